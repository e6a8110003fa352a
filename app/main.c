/* Parses the command line and runs one command. */
#include "app/commands.h"
#include "app/output.h"
#include "app/simulation.h"
#include "core/lines.h"
#include "core/trace/workload/keys.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

static const Command *const commands[] = {
    &command_simulate, &command_sweep,   &command_inspect, &command_convert, &command_mine,
    &command_fit,      &command_compare, &command_serve,   &command_draw,    &command_options};

static const Flag set_flag = {"--set", "KEY=VALUE", "Override the parameter file; repeatable"};

typedef struct {
    Diag *diag;
    char **words;
    uint32_t count;
} Invocation;

static void print_usage(const Command *command) {
    printf("  ssdsim %s%s%s\n      %s\n", command->name, *command->name ? " " : "",
           command->operands, command->summary);
}

static void print_flag(const Flag *flag) {
    const int used = printf("  %s %s", flag->name, flag->value ? flag->value : "");
    printf("%*s%s\n", used < 26 ? 26 - used : 1, "", flag->help);
}

static void print_help(const Command *command) {
    const bool overview = command == &command_simulate;
    puts("Usage:");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (overview || commands[i] == command) {
            print_usage(commands[i]);
        }
    }
    puts("\nFlags:");
    print_flag(&set_flag);
    for (size_t i = 0; i < command->flag_count; i++) {
        print_flag(&command->flags[i]);
    }
    if (overview) {
        print_flag(&(Flag){"--help", NULL, "This text; after a command, that command's flags"});
        print_flag(&(Flag){"--version", NULL, "The program's version"});
        puts("\nTRACE may be - (standard input) or a .gen workload. Shipped presets and traces can "
             "be"
             "\nnamed from any folder. Exit status: 0 done, 1 the run failed, 2 bad usage or input."
             "\n\nExamples:\n  ssdsim parameters/8mb_4k.par traces/msn.ascii\n"
             "  ssdsim sweep 128kb_4k.par msn.ascii --vary buffer_policy=lru,pc-lru");
    }
}

/* The flag that `word` names, with `*value` set if it is attached: "--json=FILE" or "-j2". */
static const Flag *find_flag(const Command *command, const char *word, const char **value) {
    for (size_t i = 0; i <= command->flag_count; i++) {
        const Flag *const flag = i < command->flag_count ? &command->flags[i] : &set_flag;
        const size_t length = strlen(flag->name);
        if (strncmp(word, flag->name, length) != 0) {
            continue;
        }
        const char *const rest = word + length;
        if (!*rest || (flag->value && (*rest == '=' || length == 2))) {
            *value = *rest ? rest + (*rest == '=') : NULL;
            return flag;
        }
    }
    return NULL;
}

/* The key of "--dram-capacity=8M" or "dram_capacity=8M", if --set would take it. */
static const char *settable_key(Arena *arena, const char *word) {
    Settings one = {.diag = &(Diag){.arena = arena}};
    const char *const text = arena_format(arena, "set %.*s=1", (int)strcspn(word, "="), word);
    const char *const key =
        settings_add_override(&one, text) ? strchr(one.items[0].key, '_') : NULL;
    return key && (option_find(&all_options, option_declared_name(arena, key + 1)) ||
                   workload_has_key(key + 1))
               ? key + 1
               : NULL;
}

static bool unknown_flag(Diag *diag, const Command *command, const char *word) {
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const Flag *const flag = find_flag(commands[i], word, &(const char *){NULL});
        if (flag) {
            return diag_bad_input(diag, "%s is not a flag of %s; write ssdsim %s%s%s", flag->name,
                                  *command->name ? command->name : "a single run",
                                  commands[i]->name, *commands[i]->name ? " " : "",
                                  commands[i]->operands);
        }
    }
    const char *const key = settable_key(diag->arena, word);
    if (key) {
        return diag_bad_input(diag, "%s is a key, not a flag; write --set %s=VALUE", key, key);
    }
    const char *const name = arena_text(diag->arena, word, strcspn(word, "="));
    const char *nearest = set_flag.name;
    for (size_t i = 0; i < command->flag_count; i++) {
        if (edit_distance(name, command->flags[i].name) < edit_distance(name, nearest)) {
            nearest = command->flags[i].name;
        }
    }
    const char *const guess = suggestion(diag->arena, name, nearest);
    return diag_bad_input(diag, "unknown flag %s%s See `ssdsim %s%s--help`", word,
                          *guess ? guess : ".", command->name, *command->name ? " " : "");
}

/* A setting that lacks its --set would otherwise be taken for a file. */
static bool check_operands(Diag *diag, const Command *command, const Arguments *arguments) {
    for (uint32_t i = 0; i < arguments->operand_count; i++) {
        const char *const word = arguments->operands[i];
        if (strchr(word, '=') && !input_exists(word) && settable_key(diag->arena, word) &&
            (i >= command->min_operands || command == &command_sweep)) {
            return diag_bad_input(
                diag, "%s is a setting, not a file; write %s %s", word,
                command == &command_sweep && strchr(word, ',') ? "--vary" : "--set", word);
        }
    }
    return true;
}

static bool parse(const Invocation *call, const Command *command, Arguments *arguments) {
    uint32_t overrides = 0;
    bool flags_ended = false;
    for (uint32_t i = command == &command_simulate ? 1 : 2; i < call->count; i++) {
        const char *const word = call->words[i];
        if (flags_ended || word[0] != '-' || !word[1]) {
            arguments->operands[arguments->operand_count++] = word;
            continue;
        }
        if (strcmp(word, "--") == 0) {
            flags_ended = true;
            continue;
        }
        const char *value = NULL;
        const Flag *const flag = find_flag(command, word, &value);
        if (!flag) {
            return unknown_flag(call->diag, command, word);
        }
        if (flag->value && !value && ++i < call->count) {
            value = call->words[i];
        }
        if (flag->value && (!value || !*value || strncmp(value, "--", 2) == 0)) {
            return diag_bad_input(call->diag, "%s needs a value: %s %s", flag->name, flag->name,
                                  flag->value);
        }
        if (flag == &set_flag) {
            arguments->overrides[overrides++] = value;
        } else {
            arguments->flags[arguments->flag_count++] = (GivenFlag){flag->name, value ? value : ""};
        }
    }
    return true;
}

static bool has_word(const Invocation *call, const char *word) {
    for (uint32_t i = 1; i < call->count && strcmp(call->words[i], "--") != 0; i++) {
        if (strcmp(call->words[i], word) == 0) {
            return true;
        }
    }
    return false;
}

static const Command *choose_command(const Invocation *call) {
    for (size_t i = 1; i < COUNT_OF(commands) && call->count > 1; i++) {
        if (strcmp(call->words[1], commands[i]->name) == 0) {
            return commands[i];
        }
    }
    return &command_simulate;
}

/* `ssdsim inpsect TRACE` would otherwise be told that a parameter file is missing. */
static bool check_spelling(Diag *diag, const Command *command, const Arguments *arguments) {
    for (size_t i = 1; command == &command_simulate && i < COUNT_OF(commands); i++) {
        const char *const word = arguments->operands[0];
        if (edit_distance(word, commands[i]->name) <= 2 && lines_unreadable(word)) {
            return diag_bad_input(diag, "%s: no such file or command; did you mean %s?", word,
                                  commands[i]->name);
        }
    }
    return true;
}

static bool named_as_parameters(Arena *arena, const char *operand) {
    const char *const suffix = strrchr(locate_input(arena, operand), '.');
    return suffix && (strcmp(suffix, ".par") == 0 || strcmp(suffix, ".parameters") == 0);
}

/* Names prove nothing, so this only adds to the error of a run that has been refused. */
static void hint_if_swapped(Diag *diag, const Command *command, const Arguments *arguments) {
    const bool takes_both = command == &command_simulate || command == &command_sweep;
    if (diag->status != STATUS_BAD_INPUT || !takes_both || arguments->operand_count < 2) {
        return;
    }
    const char *const last = arguments->operands[arguments->operand_count - 1];
    if (named_as_parameters(diag->arena, last) &&
        !named_as_parameters(diag->arena, arguments->operands[0])) {
        const size_t used = strlen(diag->error);
        snprintf(diag->error + used, sizeof diag->error - used,
                 " (the arguments look swapped: put %s first)", last);
    }
}

static bool dispatch(void *context) {
    const Invocation *const call = context;
    const Command *const command = choose_command(call);
    if (has_word(call, "--help") || has_word(call, "-h")) {
        print_help(command);
        return true;
    }
    if (has_word(call, "--version")) {
        puts("ssdsim " SSDSIM_VERSION);
        return true;
    }
    Arena *const arena = call->diag->arena;
    Arguments arguments = {.program = call->words[0],
                           .operands = ARENA_ARRAY(arena, const char *, call->count + 1),
                           .overrides = ARENA_ARRAY(arena, const char *, call->count + 1),
                           .flags = ARENA_ARRAY(arena, GivenFlag, call->count)};
    if (!parse(call, command, &arguments) || !check_operands(call->diag, command, &arguments)) {
        return false;
    }
    if (arguments.operand_count < command->min_operands ||
        arguments.operand_count > command->max_operands) {
        return diag_bad_input(call->diag, "usage: ssdsim %s%s%s; `ssdsim --help` tells more",
                              command->name, *command->name ? " " : "", command->operands);
    }
    const bool done =
        check_spelling(call->diag, command, &arguments) && command->run(call->diag, &arguments);
    hint_if_swapped(call->diag, command, &arguments);
    return done;
}

static void interrupted(int number) {
    output_discard_all(); /* NOLINT(bugprone-signal-handler): it calls only getpid and unlink */
    signal(number, SIG_DFL);
    raise(number);
}

static void handle_signals(void) {
    /* A closed pipe or a file size limit then shows as a write error, like a full disk. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, a decompressor's status would be lost */
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (signal(endings[i], interrupted) == SIG_IGN) {
            signal(endings[i], SIG_IGN); /* as under nohup */
        }
    }
}

int main(int argc, char **argv) {
    handle_signals();
    Arena arena = {0};
    Diag diag = {.arena = &arena};
    diag_guard(&diag, dispatch, &(Invocation){&diag, argv, (uint32_t)argc});
    output_flush_standard(&diag);
    print_warnings(&diag);
    if (*diag.error) {
        fprintf(stderr, "ssdsim: error: %s\n", diag.error);
    }
    arena_close(&arena);
    return (int)diag.status;
}
