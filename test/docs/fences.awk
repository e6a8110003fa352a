# Checks the fenced blocks of a page of the manual, and prints those for one place as a script.
# Usage: awk [-v place=installed|root|checkout] -f fences.awk PAGE
#
#   sh, python      run from an installed tree
#   sh root         the same, by root: it may mount an image of its own
#   sh checkout     run in a copy of the source tree
#   ANY file=PATH   saved there, for the commands that follow
#   c row=PATH      added to the registry in that source file
#   text, c, ...    shown only, so it may hold no command
BEGIN {
    SHOWN = "^(text|c|csv|ini|json|gnuplot|cmake|xml)$"
    COMMAND = "^[ \t]*(\\$ |(\\./)?ssdsim [-a-zA-Z0-9]|(test|plot|\\.ci)/[a-z/_.]*(run|remake|draw|\\.sh)( |$)|" \
              "(cmake|ctest|cpack|fio|strace|sudo|blktrace|perf|sbatch|awk) [-a-z])"
    START = "(^|[^-_.[:alnum:]])"
    NEVER = START "(apt|apt-get|modprobe|nbd-client|trace-cmd|bpftrace|biosnoop[-a-z]*|blkdiscard|nvme|srun|ssh|curl|wget) "
    ROOT_ONLY = START "(u?mount|losetup|mkfs[.a-z0-9]*|nbdfuse) "
    STAND_INS = "(blktrace|perf|sudo|sbatch) "
}

function refuse(why) {
    printf "%s:%d: %s\n", FILENAME, FNR, why >"/dev/stderr"
    failed = 1
}

function emit(text) {
    if (is_wanted) script = script text "\n"
}

function open_block(    words, count, i, saved, registry, where) {
    count = split(substr($0, indent + 4), words, " ")
    where = "installed"
    for (i = 2; i <= count; i++) {
        if (words[i] ~ /^file=[a-z]/) saved = substr(words[i], 6)
        else if (words[i] ~ /^row=[a-z]/) registry = substr(words[i], 5)
        else if (words[i] ~ /^(checkout|root)$/) where = words[i]
        else refuse(words[i] " is none of checkout, root, file=PATH and row=PATH")
    }
    kind = saved ? "file" : registry ? "row" : words[1] ~ /^(sh|python)$/ ? words[1] : "shown"
    if (words[1] !~ /^(sh|python)$/ && words[1] !~ SHOWN)
        refuse("label the block sh or python, to have it run, or text if it holds no command")
    may_mount = where == "root"
    is_wanted = saved || (registry ? "checkout" : where) == place
    has_commands += is_wanted && !saved && !registry
    if (saved ~ /\//) emit("mkdir -p \"$(dirname " saved ")\"")
    if (saved) emit("cat >" saved " <<'END_OF_BLOCK'")
    if (registry) emit("sed -i '/^#define [A-Z_]*(ROW)/r /dev/stdin' " registry " <<'END_OF_BLOCK'")
    if (kind == "python") emit("python3 - <<'END_OF_BLOCK'")
}

# Nothing may reach this machine's disks, its kernel or the network, unless a stand-in takes it.
function check_reach(line,    rest) {
    sub(/(^| )#.*/, "", line)
    gsub(/\/dev\/(null|zero|stdin|stdout|urandom)/, "", line)
    rest = line
    if (match(line, "^" STAND_INS "[^;&|<>$`]*")) rest = substr(line, RLENGTH + 1)
    if (rest ~ /\/(dev|sys)\// || line ~ NEVER || line ~ ("/" STAND_INS))
        refuse("this reaches beyond the test's folder, and has no stand-in in test/docs/stand_ins")
    else if (line ~ ROOT_ONLY && !may_mount)
        refuse("a block that mounts is labelled `sh root`")
}

# sh -e passes over a failure before &&.
function emit_command(line) {
    emit(line)
    if (here_end != "") {
        if (line == here_end) here_end = ""
    } else if (match(line, /<<'?[A-Z]+/)) {
        here_end = substr(line, RSTART, RLENGTH)
        gsub(/[<']/, "", here_end)
    } else {
        is_list += line ~ /&&/
        if (line ~ /(\\|&&|\|)$/) return
        if (is_list) emit("[ $? = 0 ]")
        is_list = 0
    }
}

/^ *(```|~~~)/ {
    if (kind == "") {
        indent = match($0, /[`~]/) - 1
        open_block()
    } else {
        if (kind != "sh") emit(kind == "shown" ? "" : "END_OF_BLOCK")
        kind = ""
    }
    next
}
kind == "" && /^(    |\t)/ && $0 ~ COMMAND { refuse("put this command in a block labelled sh") }
kind == "shown" && $0 ~ COMMAND { refuse("this is a command, so label its block sh") }
kind == "sh" || kind == "python" { check_reach(substr($0, indent + 1)) }
kind == "sh" { emit_command(substr($0, indent + 1)) }
kind == "python" || kind == "file" || kind == "row" { emit(substr($0, indent + 1)) }

END {
    if (kind != "") refuse("the last block has no end")
    if (failed) exit 1
    if (has_commands) printf "%s", script
}
