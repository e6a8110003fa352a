# shellcheck shell=sh
# Every block of the manual is run or holds no command, and the check of that finds planted faults.
. "$ROOT/test/lib.sh"
fences=$ROOT/test/docs/fences.awk

status=0
for page in "$ROOT"/*.md "$ROOT"/*/*.md "$ROOT"/docs/*/*.md; do
    awk -f "$fences" "$page" || status=1
done
[ "$status" = 0 ] || fail "see test/docs/fences.awk for the labels"

# block LABEL LINE: a page of that one block.
block() {
    # shellcheck disable=SC2016
    printf '```%s\n%s\n```\n' "$1" "$2" >page.md
}

# refuses WHY: ./page.md is refused, and none of it is printed to be run.
refuses() {
    ! awk -v place=installed -f "$fences" page.md >out 2>err || fail "this passes: $(cat page.md)"
    contains err "$1"
    [ ! -s out ] || fail "this would run: $(cat out)"
}

for label in '' shell bash console; do
    block "$label" 'echo 1'
    refuses 'page.md:1: label the block'
done
block 'sh skip' 'echo 1' && refuses 'skip is none of'
block text './ssdsim a.par b.trace' && refuses 'page.md:2: this is a command'
block text 'plot/remake' && refuses 'this is a command'
printf 'Run:\n\n    ssdsim a.par b.trace\n' >page.md && refuses 'page.md:3: put this command'
block sh 'mount image folder' && refuses 'sh root'
for line in 'fio --filename=/dev/none job.fio' 'cat /sys/none' '/none/blktrace -o a' \
    'sudo true >/dev/none' 'blktrace -o a && cat /dev/none' 'trace-cmd --help'; do
    block sh "$line"
    refuses 'reaches beyond'
done

block sh 'false && true
true'
awk -v place=installed -f "$fences" page.md >commands
! sh -e commands || fail "a failure before && goes unseen"
