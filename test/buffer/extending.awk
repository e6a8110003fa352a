# Follows docs/extending.md: saves its C example, and a copy of the registry with its row added.
# Usage: awk -f extending.awk PAGE REGISTRY
NR == FNR {
    if (/^## /) in_section = $0 == "## A replacement policy"
    else if (!in_section) next
    else if (/^```/) in_example = $0 == "```c"
    else if (in_example) print >"extending_clock.c"
    else if (/^ *ROW\(/) row = $0
    next
}
{ print >"extending_policies.c" }
/^#define POLICIES\(ROW\)/ { print row >"extending_policies.c" }
