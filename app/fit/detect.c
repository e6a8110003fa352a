#include "app/fit/detect.h"

#include "app/fit/readers.h"

#include <string.h>

/* fio may print notes before its JSON. */
static bool is_json(const char *head) {
    return head[strspn(head, " \t\n")] == '{' || strstr(head, "\n{");
}

/* By the first line that is neither blank nor a comment. */
static bool is_sheet(const char *head) {
    for (head += strspn(head, " \t\n"); *head == '#'; head += strspn(head, " \t\n")) {
        head += strcspn(head, "\n");
    }
    return head[strcspn(head, "=\n")] == '=';
}

bool evidence_read(Evidence *evidence, const char *path) {
    Lines *const lines = lines_open(evidence->diag, path);
    const char *const head = lines ? lines_head(lines) : NULL;
    if (!head) {
        return false;
    }
    if (strstr(head, "Run status group") && !is_json(head)) {
        return diag_bad_input(evidence->diag,
                              "%s: this is fio's text report; run fio with --output-format=json",
                              lines_name(lines));
    }
    const bool good = is_json(head)    ? evidence_read_fio(evidence, lines)
                      : is_sheet(head) ? evidence_read_sheet(evidence, lines)
                                       : evidence_read_csv(evidence, lines);
    lines_close(lines);
    return good;
}
