#include "app/output.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct Output {
    Diag *diag;
    const char *name; /* as the user gave it */
    const char *path; /* with a link followed */
    char *draft;      /* what is being written; NULL for a stream, or once committed */
    FILE *file;
    pid_t process;
    Output *next;
};

/* Signal handlers can reach nothing but a global. */
static Output *volatile open_outputs;

void output_discard_all(void) {
    for (const Output *output = open_outputs; output; output = output->next) {
        if (output->draft && output->process == getpid()) {
            unlink(output->draft);
        }
    }
}

static void discard(void *context) {
    Output *const output = context;
    Output *volatile *link = &open_outputs;
    while (*link != output) {
        link = &(*link)->next;
    }
    *link = output->next;
    if (output->file && output->file != stdout) {
        fclose(output->file);
    }
    if (output->draft && output->process == getpid()) {
        unlink(output->draft);
    }
}

/* A reader of standard output that has seen enough, such as head, is owed no message. */
static bool cannot_write(const Output *output) {
    if (errno == EPIPE) {
        return output->file == stdout
                   ? diag_failed(output->diag, "%s", "")
                   : diag_failed(output->diag,
                                 "%s: cannot write: the program that read it has ended",
                                 output->name);
    }
    return diag_failed(output->diag, "%s: cannot write: %s; check the folder and its free space",
                       output->name, strerror(errno));
}

static bool is_an_input(const struct stat *target, const char *const *inputs) {
    for (; inputs && *inputs; inputs++) {
        struct stat input;
        const int found =
            strcmp(*inputs, "-") ? stat(*inputs, &input) : fstat(STDIN_FILENO, &input);
        if (found == 0 && input.st_dev == target->st_dev && input.st_ino == target->st_ino) {
            return true;
        }
    }
    return false;
}

bool output_spares(const Output *output, const char *const *inputs) {
    struct stat target;
    return strcmp(output->name, "-") == 0 || stat(output->name, &target) != 0 ||
           !S_ISREG(target.st_mode) || !is_an_input(&target, inputs) ||
           diag_bad_input(output->diag,
                          "%s: this is an input of the run; name another file to write",
                          output->name);
}

static bool is_standard_output(const struct stat *target) {
    struct stat out;
    return fstat(STDOUT_FILENO, &out) == 0 && out.st_dev == target->st_dev &&
           out.st_ino == target->st_ino;
}

static const char *resolved(Arena *arena, const char *path) {
    char real[PATH_MAX];
    return realpath(path, real) ? arena_text(arena, real, strlen(real)) : NULL;
}

/* With links followed; the file itself need not exist yet. */
static const char *real_path(Arena *arena, const char *path) {
    const char *const whole = resolved(arena, path);
    if (whole) {
        return whole;
    }
    const char *const slash = strrchr(path, '/');
    const char *const folder =
        resolved(arena, slash ? arena_text(arena, path, (size_t)(slash - path) + 1) : ".");
    return folder ? arena_format(arena, "%s/%s", folder, slash ? slash + 1 : path) : path;
}

static bool is_unclaimed(const Output *output) {
    for (const Output *other = output->next; other; other = other->next) {
        if (other->file && other->path && strcmp(other->path, output->path) == 0) {
            return diag_bad_input(output->diag, "two outputs both name %s; give each its own file",
                                  output->name);
        }
    }
    return true;
}

static bool open_draft(Output *output, const struct stat *existing) {
    output->path = real_path(output->diag->arena, output->name);
    if (!is_unclaimed(output)) {
        return false;
    }
    char *const draft = arena_format(output->diag->arena, "%s.part-XXXXXX", output->path);
    const int descriptor = mkstemp(draft);
    if (descriptor < 0) {
        return cannot_write(output);
    }
    output->draft = draft;
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(descriptor, existing ? existing->st_mode & 0777 : 0666 & ~mask);
    output->file = fdopen(descriptor, "w");
    return output->file || cannot_write(output);
}

Output *output_open(Diag *diag, const char *path, const char *const *inputs) {
    Output *const output = ARENA_NEW(diag->arena, Output);
    *output = (Output){.diag = diag, .process = getpid(), .next = open_outputs};
    output->name = arena_text(diag->arena, path, strlen(path));
    arena_defer(diag->arena, discard, output);
    open_outputs = output;
    struct stat target;
    const bool is_stream = strcmp(path, "-") == 0;
    const bool exists = !is_stream && stat(path, &target) == 0;
    if (!output_spares(output, inputs)) {
        return NULL;
    }
    if (is_stream || (exists && is_standard_output(&target))) {
        output->name = output->path = "standard output";
        output->file = stdout;
        return is_unclaimed(output) ? output : NULL;
    }
    if (exists && !S_ISREG(target.st_mode)) {
        output->file = fopen(path, "w"); /* a pipe or device cannot be replaced */
        return output->file || cannot_write(output) ? output : NULL;
    }
    return open_draft(output, exists ? &target : NULL) ? output : NULL;
}

FILE *output_file(const Output *output) {
    return output->file;
}

const char *output_draft(const Output *output) {
    return output->draft;
}

bool output_flush(Output *output) {
    return (fflush(output->file) == 0 && !ferror(output->file)) || cannot_write(output);
}

bool output_flush_standard(Diag *diag) {
    return output_flush(&(Output){.diag = diag, .name = "standard output", .file = stdout});
}

bool output_commit(Output *output) {
    if (!output_flush(output)) {
        return false;
    }
    FILE *const file = output->file;
    output->file = NULL;
    if ((file != stdout && fclose(file) != 0) ||
        (output->draft && rename(output->draft, output->path) != 0)) {
        return cannot_write(output);
    }
    output->draft = NULL;
    return true;
}
