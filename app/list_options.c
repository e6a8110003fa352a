/* ssdsim options: every option, as text or as the manual's reference page. */
#include "app/commands.h"
#include "app/simulation.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { HELP_INDENT = 6, COLUMNS = 100 };

typedef struct {
    bool markdown;
    const char *word; /* "" lists all */
    uint32_t listed;
} Listing;

static const Flag flags[] = {{"--markdown", NULL, "Print the manual's reference page"}};

static const char preamble[] =
    "Bare sizes are bytes and bare times are ns; 8MiB, 200us and 40% also work, and KB, MB and GB\n"
    "count in 1024s, or in thousands before /s. Case is ignored, and space, _ and - in a key are\n"
    "the same.\n";

static void print_wrapped(const char *text) {
    while (*text) {
        size_t length = strlen(text);
        if (length > COLUMNS - HELP_INDENT) {
            for (length = COLUMNS - HELP_INDENT; length > 1 && text[length] != ' ';) {
                length--;
            }
        }
        printf("%*s%.*s\n", HELP_INDENT, "", (int)length, text);
        text += length + (text[length] == ' ');
    }
}

static void print_text(const Option *option, const char *values) {
    printf("  %s%s%s  (%s%s%s)\n", option->name, option->fallback ? " = " : "",
           option->fallback ? option->fallback : "", values, option->alias ? "; also named " : "",
           option->alias ? option->alias : "");
    print_wrapped(option->help);
}

static void print_row(const Option *option, const char *values) {
    printf("| `%s`", option->name);
    if (option->alias) {
        printf(", `%s`", option->alias);
    }
    printf(" | %s | %s | ", option->fallback ? option->fallback : "", values);
    for (const char *at = option->help; *at; at++) {
        printf("%s%c", strchr("|*<", *at) ? "\\" : "", *at);
    }
    puts(" |");
}

static bool mentions(const char *text, const char *word) {
    for (; text && *text; text++) {
        if (strncasecmp(text, word, strlen(word)) == 0) {
            return true;
        }
    }
    return false;
}

static bool matches(const OptionTable *table, const Option *option, const char *word) {
    return mentions(option->name, word) || mentions(option->alias, word) ||
           mentions(option->help, word) || mentions(option->choices, word) ||
           mentions(table->title, word);
}

static void print_title(const Listing *listing, const char *title) {
    if (listing->markdown) {
        printf("\n## %s\n\n| Key | Default | Values | Meaning |\n| --- | --- | --- | --- |\n",
               title);
    } else {
        printf("\n%s\n", title);
    }
}

static bool print_table(const OptionTable *table, void *context) {
    Listing *const listing = context;
    const uint32_t before = listing->listed;
    for (size_t i = 0; i < table->count; i++) {
        const Option *const option = &table->options[i];
        if (!matches(table, option, listing->word)) {
            continue;
        }
        if (listing->listed++ == before) {
            print_title(listing, table->title);
        }
        char values[512];
        option_describe(option, values, sizeof values);
        (listing->markdown ? print_row : print_text)(option, values);
    }
    return true;
}

static bool run(Diag *diag, const Arguments *arguments) {
    if (!config_open(diag, &all_options, NULL, arguments->overrides)) {
        return false;
    }
    Listing listing = {.markdown = arguments_flag(arguments, "--markdown") != NULL,
                       .word = arguments->operand_count ? arguments->operands[0] : ""};
    if (listing.markdown) {
        puts("# Options\n\n"
             "These are the keys of a [parameter file](parameter-files.md) and of `--set`. The\n"
             "[models](models/README.md) explain their terms, and `ssdsim options WORD` lists "
             "those\n"
             "that mention a word. A workload's keys are under [workloads](workloads.md).\n\n"
             "This page is made by `ssdsim options --markdown`; change the option tables, not "
             "it.\n");
    }
    if (!*listing.word) {
        fputs(preamble, stdout);
    }
    option_tables_walk(&all_options, print_table, &listing);
    return listing.listed > 0 ||
           diag_bad_input(
               diag, "no option mentions %s%s", listing.word,
               suggestion(diag->arena, listing.word, option_nearest(&all_options, listing.word)));
}

const Command command_options = {
    .name = "options",
    .operands = "[WORD]",
    .summary = "List every option, or those that mention WORD: default, unit and meaning",
    .max_operands = 1,
    .flags = flags,
    .flag_count = COUNT_OF(flags),
    .run = run,
};
