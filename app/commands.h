/* The commands of the ssdsim program, one file each. */
#ifndef APP_COMMANDS_H
#define APP_COMMANDS_H

#include "app/command.h"

extern const Command command_simulate; /* runs when no other is named */
extern const Command command_sweep;
extern const Command command_inspect;
extern const Command command_convert;
extern const Command command_mine;
extern const Command command_fit;
extern const Command command_compare;
extern const Command command_serve;
extern const Command command_draw;
extern const Command command_options;

#endif
