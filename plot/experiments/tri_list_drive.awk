# Each policy's time and flash programs as changes from LRU's. Needs seeds.awk.
# Reads: trace, policy, elapsed time, programs. LRU comes first within a trace.

$2 == "lru" { time = $3; programs = $4; next }

{
    list("policy", $2)
    sample("time" $2, 100 * ($3 / time - 1))
    sample("programs" $2, 100 * ($4 / programs - 1))
}

function print_row(label, what,    p, line) {
    for (p = 1; p <= count["policy"]; p++) line = line " " change_text(what names["policy", p]) " |"
    print "| " label " |" line
}

END {
    print "\nOn nvme_4t.par:\n"
    print_head("Change from `lru` in", "policy", "`", "`")
    print_row("Time to finish", "time")
    print_row("Flash pages programmed", "programs")
}
