/* MQSim's drive file as ssdsim's settings. docs/coming-from-mqsim.md has the table. */
#ifndef CORE_MQSIM_DRIVE_H
#define CORE_MQSIM_DRIVE_H

#include "core/lines.h"

/* Takes one setting, with the line of the tag that it came from. False after an error. */
typedef bool (*MqsimSetter)(void *context, const char *key, const char *value, uint64_t line);

/* False after an error. */
bool mqsim_read_drive(Diag *diag, Lines *lines, MqsimSetter set, void *context);

#endif
