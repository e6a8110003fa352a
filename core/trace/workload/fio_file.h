/* The syntax of fio's job files: sections, keys, includes and variables. An include is the only
 * thing in one that is ever opened. */
#ifndef CORE_TRACE_WORKLOAD_FIO_FILE_H
#define CORE_TRACE_WORKLOAD_FIO_FILE_H

#include "core/settings.h"
#include "core/trace/workload/fio_keys.h"

typedef struct {
    Setting setting; /* a key that stands alone has the value "" */
    FioKey key;
    const char *unknown; /* a variable in it that has no value, or NULL */
    bool is_global;
} FioSetting;

typedef struct {
    const char *name;
    uint64_t line;
    uint32_t first; /* its own settings; the global ones before them hold too */
    uint32_t end;
} FioHeading;

typedef struct {
    FioSetting *settings;
    uint32_t setting_count;
    FioHeading *headings; /* of the jobs, not of [global] */
    uint32_t heading_count;
    const char **includes;
    uint32_t include_count;
    const char *environment; /* "NAME=value ..." for the variables that it uses, or NULL */
} FioFile;

bool fio_file_detect(const char *head);

/* False after an error. */
bool fio_file_read(FioFile *file, Diag *diag, Lines *lines);

#endif
