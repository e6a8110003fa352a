/* ssdsim draw: plot/draw, from wherever the program is installed. */
#include "app/commands.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { MOST_WORDS = 10000 };

static const Flag flags[] = {{"--list", NULL, "List the scripts and the settings"}};

static bool run(Diag *diag, const Arguments *arguments) {
    Arena *const arena = diag->arena;
    const char *const script = shipped_file(arena, "plot/draw");
    if (!script) {
        return diag_failed(diag, "cannot find plot/draw, beside the program or in share/ssdsim; "
                                 "install ssdsim with cmake --install");
    }
    const char *const listing[] = {"--help", NULL};
    const char *const *const lists[] = {
        (const char *const[]){"sh", script, NULL},
        arguments_flag(arguments, "--list") ? listing : arguments->operands, arguments->overrides};
    char **words = NULL;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (const char *const *word = lists[i]; *word; word++) {
            ARENA_GROW(arena, words, count + 2);
            words[count++] = arena_format(arena, "%s", *word);
        }
    }
    signal(SIGPIPE, SIG_DFL); /* an ignored signal would stay so in awk and gnuplot */
    execv("/bin/sh", words);
    return diag_failed(diag, "cannot run /bin/sh: %s", strerror(errno));
}

const Command command_draw = {
    .name = "draw",
    .operands = "SCRIPT CSV... OUTPUT [NAME=VALUE...]",
    .summary = "Draw results with gnuplot, as .svg, .png or .pdf",
    .max_operands = MOST_WORDS,
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run,
};
