/* What a path says about the thing behind it. */
#ifndef CORE_TRACE_FILES_STRACE_PATHS_H
#define CORE_TRACE_FILES_STRACE_PATHS_H

#include "core/base.h"

/* A file or a block device, as against /proc, a terminal and the like. */
bool path_is_stored(const char *path);

/* Under /dev, but with a name that says neither way, such as an LVM volume's. */
bool path_may_be_stored(const char *path);

#endif
