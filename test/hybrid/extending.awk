# Follows "A placement" in docs/extending.md: saves its C example, and a copy of the registry with
# its row and one for the test's own placement. Usage: awk -f extending.awk PAGE REGISTRY
NR == FNR {
    if (/^## /) in_section = $0 == "## A placement"
    else if (!in_section) next
    else if (/^```/) in_example = $0 == "```c"
    else if (in_example) print >"extending_second_miss.c"
    else if (/^ *ROW\(/) row = $0
    next
}
{ print >"extending_placement.c" }
/^#define PLACEMENTS\(ROW\)/ {
    print row "\n    ROW(\"unfinished\", unfinished_placement) \\" >"extending_placement.c"
}
