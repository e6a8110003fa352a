/* Logs of strace, as strace(1) describes them. This file puts split calls together again and
 * follows threads and forks. A log shows what a program asked of the kernel: not what the page
 * cache absorbed, nor which pages of a mapping were touched. */
#include "core/index_map.h"
#include "core/trace/files/strace_calls.h"

#include <string.h>

enum { CALLS_TO_DETECT = 2, LINES_TO_DETECT = 200 };

/* A thread. */
typedef struct {
    Process *process; /* NULL once it has exited */
    char *unfinished; /* the first half of a call */
    uint32_t parent;
} Task;

typedef struct {
    StraceLog log;
    Arena *arena;
    IndexMap by_pid;
    Task *tasks;
    uint32_t task_count;
    /* On standard error strace shows no pid while only one task runs. This is that task. */
    uint32_t lone;
    bool lone_has_pid;
    uint32_t *forking; /* tasks in an unfinished fork whose child has not shown itself */
    uint32_t forking_count;
    char *interrupted; /* a line that one of strace's own notices broke into */
    bool started;
} Reader;

static bool is_fork(const char *call) {
    return starts_with(call, "clone(") || starts_with(call, "clone3(") ||
           starts_with(call, "fork(") || starts_with(call, "vfork(");
}

static bool detect(const char *head) {
    uint32_t calls = 0;
    uint32_t lines = 0;
    for (const char *at = head; *at && lines < LINES_TO_DETECT; lines++) {
        const char *const call = at + strace_prefix(at).length;
        const char *const end = call + strcspn(call, "\n");
        const char *const equals = strace_call_name(call) ? strstr(call, " = ") : NULL;
        calls += equals && equals < end;
        at = end + (*end != '\0');
    }
    return calls >= CALLS_TO_DETECT || (calls > 0 && lines <= CALLS_TO_DETECT + 1);
}

static void set_unfinished(Reader *reader, uint32_t index, char *text) {
    arena_release(reader->arena, reader->tasks[index].unfinished);
    reader->tasks[index].unfinished = text;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < reader->forking_count; i++) {
        if (reader->forking[i] != index) {
            reader->forking[kept++] = reader->forking[i];
        }
    }
    reader->forking_count = kept;
    if (text && is_fork(text)) {
        ARENA_GROW(reader->arena, reader->forking, kept + 1);
        reader->forking[reader->forking_count++] = index;
    }
}

static void end_task(Reader *reader, uint32_t index) {
    set_unfinished(reader, index, NULL);
    if (reader->tasks[index].process) {
        process_leave(reader->tasks[index].process);
        reader->tasks[index].process = NULL;
    }
}

/* `fork` is the text of the parent's call. With no parent, nothing is known of the task. */
static uint32_t start_task(Reader *reader, uint64_t pid, uint32_t parent, const char *fork) {
    uint32_t index = index_map_get(&reader->by_pid, pid);
    if (index == NO_INDEX) {
        index = reader->task_count++;
        ARENA_GROW(reader->arena, reader->tasks, reader->task_count);
        index_map_put(&reader->by_pid, pid, index);
    }
    Process *process = parent == NO_INDEX ? NULL : reader->tasks[parent].process;
    if (process && strstr(fork, "CLONE_FILES")) {
        process->users++;
    } else {
        process = process_new(reader->arena, process, pid);
    }
    if (reader->tasks[index].process) {
        process_leave(reader->tasks[index].process);
    }
    reader->tasks[index].process = process;
    reader->tasks[index].parent = parent;
    return index;
}

static bool is_running(const Reader *reader, uint32_t index) {
    return index != NO_INDEX && reader->tasks[index].process;
}

static uint32_t lone_task(Reader *reader) {
    for (uint32_t i = reader->task_count; i > 0 && !is_running(reader, reader->lone); i--) {
        reader->lone = i - 1;
        reader->lone_has_pid = true;
    }
    if (!is_running(reader, reader->lone)) {
        reader->lone = start_task(reader, 0, NO_INDEX, NULL);
        reader->lone_has_pid = false;
    }
    return reader->lone;
}

/* A child often shows itself before its parent's fork returns. */
static uint32_t task_of(Reader *reader, uint64_t pid, bool resumes) {
    if (pid == 0) {
        return lone_task(reader);
    }
    const uint32_t known = index_map_get(&reader->by_pid, pid);
    if (is_running(reader, known)) {
        return known;
    }
    if (!resumes && reader->forking_count > 0) {
        const uint32_t parent = reader->forking[0];
        memmove(reader->forking, reader->forking + 1, --reader->forking_count * sizeof(uint32_t));
        return start_task(reader, pid, parent, reader->tasks[parent].unfinished);
    }
    if (is_running(reader, reader->lone) && !reader->lone_has_pid) {
        reader->lone_has_pid = true;
        reader->tasks[reader->lone].process->pid = pid;
        index_map_put(&reader->by_pid, pid, reader->lone);
        return reader->lone;
    }
    return start_task(reader, pid, NO_INDEX, NULL);
}

/* `early`: the call was split, so that the child may have started, or even ended, already. */
static void finish_fork(Reader *reader, uint32_t parent, const StraceCall *call, uint64_t pid,
                        bool early) {
    const uint32_t child = index_map_get(&reader->by_pid, pid);
    if (pid == 0 || child == parent ||
        (early && child != NO_INDEX && reader->tasks[child].parent == parent)) {
        return;
    }
    const bool second = strstr(call->arguments[1], "CLONE_");
    start_task(reader, pid, parent, call->arguments[second]);
}

static void skip(const Reader *reader, const char *reason) {
    loader_skip(reader->log.trace.source->loader, reason, reader->log.trace.line);
}

static bool finish_call(Reader *reader, uint32_t task, char *text, bool was_split) {
    const size_t length = strace_call_name(text);
    const Syscall *const syscall = syscall_named(text, length);
    if (!syscall && !is_fork(text)) {
        return true;
    }
    StraceCall call;
    uint64_t result = 0;
    if (!strace_split(text + length, &call)) {
        skip(reader, "a call cut short (strace -o FILE keeps the program's output apart)");
        return true;
    }
    if (*call.result == '-' || *call.result == '?') {
        return true;
    }
    if (!strace_number(call.result, &result)) {
        return FILE_TRACE_REFUSE(&reader->log.trace,
                                 "the result \"%.40s\" is not a number; is the line damaged?",
                                 call.result);
    }
    if (!syscall) {
        finish_fork(reader, task, &call, result, was_split);
        return true;
    }
    return syscall_apply(syscall, &reader->log, reader->tasks[task].process, &call, result);
}

static bool finish_joined(Reader *reader, uint32_t task, const char *start, const char *end) {
    char *const whole = arena_format(reader->arena, "%s%s", start, end);
    set_unfinished(reader, task, NULL);
    const bool good = finish_call(reader, task, whole, true);
    arena_release(reader->arena, whole);
    return good;
}

static bool resume_call(Reader *reader, uint32_t task, const char *text) {
    static const char mark[] = " resumed>";
    const char *const name = text + strlen("<... ");
    const char *const rest = strstr(name, mark);
    const char *const start = reader->tasks[task].unfinished;
    if (rest && start && strncmp(start, name, (size_t)(rest - name)) == 0) {
        return finish_joined(reader, task, start, rest + strlen(mark));
    }
    if (rest && !starts_with(name, "close ") && syscall_named(name, (size_t)(rest - name))) {
        skip(reader, "the end of a call whose start is not in the log");
    }
    return true;
}

static bool start_call(Reader *reader, uint32_t task, char *text) {
    char *const mark = strrchr(text, '<');
    if (!mark || !(starts_with(mark, "<unfinished ...>") || starts_with(mark, "<detached ...>")) ||
        strpbrk(mark, "=\"")) {
        return finish_call(reader, task, text, false);
    }
    mark[mark[-1] == ' ' ? -1 : 0] = '\0';
    /* Another thread may be handed the same descriptor before the close returns. */
    if (starts_with(text, "close(") && !starts_with(text, "close(-")) {
        return finish_joined(reader, task, text, ") = 0");
    }
    set_unfinished(reader, task, arena_text(reader->arena, text, strlen(text)));
    return true;
}

static void keep_time(Reader *reader, const StracePrefix *prefix) {
    FileTrace *const trace = &reader->log.trace;
    if (!reader->started && prefix->stamp != STAMP_NONE) {
        trace->source->info->pacing = PACING_TIMED;
        trace->source->info->time_unit = "s";
        trace->source->tick_ns = prefix->whole_seconds ? SECOND : 0;
    }
    reader->started = true;
    if (prefix->stamp == STAMP_CLOCK) {
        file_trace_clock(trace, prefix->time_ns, DAY);
    } else if (prefix->stamp == STAMP_EPOCH) {
        trace->now_ns = prefix->time_ns;
    } else {
        trace->now_ns += prefix->time_ns;
    }
}

/* Blank, a notice, a stack frame (-k) or a dump of data (-e read=). */
static bool is_remark(const char *text) {
    return !*text || strchr("#;>|*[", *text) || starts_with(text, "strace: ");
}

static bool read_line(Reader *reader, char *line) {
    const StracePrefix prefix = strace_prefix(line);
    char *const text = line + prefix.length;
    const bool resumes = starts_with(text, "<... ");
    const bool exits = starts_with(text, "+++ ");
    if (!resumes && !exits && !starts_with(text, "--- ") && !strace_call_name(text)) {
        if (!is_remark(text)) {
            skip(reader, "not a system call");
        }
        return true;
    }
    keep_time(reader, &prefix);
    const uint32_t task = task_of(reader, prefix.pid, resumes);
    Process *const process = reader->tasks[task].process;
    if (prefix.command && !*process->name) {
        memcpy(process->name, prefix.command,
               min_u64(prefix.command_length, PROCESS_NAME_BYTES - 1));
        process->name[min_u64(prefix.command_length, PROCESS_NAME_BYTES - 1)] = '\0';
    }
    if (exits && !starts_with(text, "+++ superseded")) {
        end_task(reader, task);
    }
    if (resumes) {
        return resume_call(reader, task, text);
    }
    return !strace_call_name(text) || start_call(reader, task, text);
}

/* On standard error, "strace: Process N attached" lands in the middle of a line. */
static bool mend_line(Reader *reader, char *line) {
    char *const notice = strstr(line, "strace: Process ");
    const bool broken = notice && !strchr(notice, '"');
    char *const before = reader->interrupted;
    if (!broken && !before) {
        return read_line(reader, line);
    }
    if (broken) {
        *notice = '\0';
    }
    char *const whole = arena_format(reader->arena, "%s%s", before ? before : "", line);
    arena_release(reader->arena, before);
    reader->interrupted = broken && strlen(whole) < MAX_LINE_BYTES ? whole : NULL;
    const bool good = broken || read_line(reader, whole);
    if (!reader->interrupted) {
        arena_release(reader->arena, whole);
    }
    return good;
}

static bool read_log(TraceSource *source) {
    Reader reader = {.lone = NO_INDEX};
    if (!file_trace_open(&reader.log.trace, source) ||
        !config_read(source->config, &mapping_options, &reader.log.mapped_share)) {
        return false;
    }
    reader.arena = reader.log.trace.arena;
    index_map_init(&reader.by_pid, reader.arena);
    Line line;
    for (bool good = true; good && lines_next(source->lines, &line);) {
        reader.log.trace.line = line.number;
        /* The table of -C ends the log. */
        good = !starts_with(line.text, "% time") && mend_line(&reader, line.text);
    }
    return file_trace_close(&reader.log.trace);
}

const Format format_strace = {
    .name = "strace",
    .summary = "a log of system calls, best from strace -f -y -o FILE",
    .detect = detect,
    .read = read_log,
};
