# shellcheck shell=sh
# No command costs a folder its finished results, or a user a file.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"
# shellcheck source=test/app/sweep/inputs.sh
. "$ROOT/test/app/sweep/inputs.sh"

released=$ROOT/test/app/sweep/format1
whole() {
    for file in results.csv means.csv sweep.json; do
        cmp "$released/$file" "$1/$file" || fail "$1/$file changed"
    done
    for file in "$released"/cells/*; do
        cmp "$file" "old/cells/${file##*/}" || fail "a record changed"
    done
}

# The command that wrote the folder, with each step that leaves cells unrun.
cp -R "$released" old
set -- sweep flat.par reads.ascii --vary ssd_read_cost=100us,150us --vary seed=1,2 --out old
refused 1 'its tables are left as they were' "$@" --collect
whole old
run "$@" --list
whole old
run "$@" --cell 1
run "$@" --part 2/2
refused 1 'run these again: 2' "$@" --collect
whole old
run sweep --collect --out old
contains err 'a later sweep is unfinished'
contains out '4 kept'
whole old
printf '0 0 x 8 1\n' >bad.ascii
cp -R old failing
refused 2 'left as they were' sweep flat.par bad.ascii --format ssdsim --out failing
whole failing

# The finished sweep takes its place, and the earlier tables are kept.
run "$@" --cell 2
run sweep --collect --out old
whole old/earlier/1
[ ! -e old/pending.json ] || fail "the sweep is still pending"
cmp -s "$released/sweep.json" old/sweep.json && fail "the plan is the earlier one"
run "$@"
contains out '0 run, 4 kept'
[ ! -e old/earlier/2 ] || fail "the same table was set aside"

# So are notes that were added to a table.
echo 'my note' >>old/results.csv
run "$@"
contains old/earlier/2/results.csv 'my note'

# A table whose records are gone is all that is left of them.
cp -R "$released" bare
rm -r bare/cells
refused 1 'left as they were' sweep --collect --out bare
whole bare

# Files of the user's own, with or without a sweep beside them.
mkdir mine
for name in results.csv means.csv; do
    for folder in mine old; do
        echo 'trace,my own' >$folder/$name
        refused 2 "$folder/$name: no sweep in this folder wrote it" \
            sweep flat.par reads.ascii --vary seed=1,2 --out $folder
        same 'trace,my own' <$folder/$name
        rm $folder/$name
    done
done
[ ! -e mine/cells ] || fail "cells ran before the refusal"
cp "$released/results.csv" mine
refused 2 'no sweep in this folder wrote it' sweep flat.par reads.ascii --out mine
echo 'my own' >old/means.csv
run sweep flat.par reads.ascii --out old
same 'my own' <old/means.csv
