#include "app/fit/figure.h"

#include "core/shipped.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* plot/draw reads its table more than once, so it needs a file. */
static const char script[] = "folder=$(mktemp -d) || exit; trap 'rm -rf \"$folder\"' EXIT; "
                             "cat >\"$folder/fit.csv\" && sh \"$0\" fit \"$folder/fit.csv\" \"$1\"";

bool figure_check(Diag *diag, const char *path) {
    const char *const suffix = strrchr(path, '.');
    if (!suffix || (strcmp(suffix, ".svg") != 0 && strcmp(suffix, ".png") != 0 &&
                    strcmp(suffix, ".pdf") != 0)) {
        return diag_bad_input(diag, "--figure %s: give a name that ends in .svg, .png or .pdf",
                              path);
    }
    return shipped_file(diag->arena, "plot/draw") ||
           diag_failed(diag, "cannot find plot/draw, beside the program or in share/ssdsim; "
                             "install ssdsim with cmake --install");
}

bool figure_draw(const Comparison *comparison, const char *path) {
    Diag *const diag = comparison->evidence->diag;
    const char *const draw = shipped_file(diag->arena, "plot/draw");
    int ends[2];
    const pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0) {
        return diag_failed(diag, "cannot start a process to draw %s: %s", path, strerror(errno));
    }
    if (child == 0) {
        signal(SIGPIPE, SIG_DFL);
        dup2(ends[0], STDIN_FILENO);
        dup2(STDERR_FILENO, STDOUT_FILENO); /* which may hold JSON */
        close(ends[1]);
        execl("/bin/sh", "sh", "-c", script, draw, path, (char *)NULL);
        _exit(STATUS_FAILED);
    }
    close(ends[0]);
    FILE *const table = fdopen(ends[1], "w");
    if (table) {
        comparison_print_csv(table, comparison);
        fclose(table);
    } else {
        close(ends[1]);
    }
    int status = 0;
    return (waitpid(child, &status, 0) == child && status == 0) ||
           diag_failed(diag, "%s was not drawn", path);
}
