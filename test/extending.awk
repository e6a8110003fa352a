# Follows a section of docs/extending.md: saves its C example as PREFIX_example.c, and as
# PREFIX_registry.c the registry with the section's row and the test's own rows added.
# Usage: awk -v section=TITLE -v prefix=PREFIX -v rows=ROWS -f extending.awk PAGE REGISTRY
NR == FNR {
    if (/^## /) in_section = $0 == "## " section
    else if (!in_section) next
    else if (/^```/) in_example = $0 ~ /^```c file=/
    else if (in_example) print >(prefix "_example.c")
    else if (/^ *ROW\(/) row = $0
    next
}
{ print >(prefix "_registry.c") }
/^#define [A-Z_]*\(ROW\)/ { print row "\n" rows " \\" >(prefix "_registry.c") }
