#!/bin/sh
# ssd_split.sh DATA OUT: divides each drive's measurements in DATA/ssds between OUT/DRIVE/fit, which a
# fit may see, and OUT/DRIVE/judge. The rules look at a row's load, never at its results.
set -eu
from=$1/ssds out=$2

# halve DRIVE FOLDER CONDITION: the rows for which the awk condition holds are fitted.
halve() {
    mkdir -p "$out/$2/fit" "$out/$2/judge"
    awk -F, -v fit="$out/$2/fit/$1.csv" -v judge="$out/$2/judge/$1.csv" '
        function doublings(x) { return int(log(x) / log(2) + 0.5) }
        NR == 1 { print >fit; print >judge; next }
        { row = NR - 1; print >('"$3"' ? fit : judge) }' "$from/$1.csv"
    [ ! -f "$from/$1.sheet" ] || cp "$from/$1.sheet" "$out/$2/fit"
}

# A chessboard over depth, size and pattern.
for drive in zn540 sn640 980pro; do
    # shellcheck disable=SC2016
    halve $drive $drive '(doublings($4) + doublings($3) + ($1 == "seq")) % 2 == 0'
done
mkdir -p "$out/s4610/fit" "$out/s4610/judge"
for depth in 1 4 16 64; do cp "$from"/s4610/*-$depth.json "$out/s4610/fit"; done
for depth in 2 8 32; do cp "$from"/s4610/*-$depth.json "$out/s4610/judge"; done

# Seven rising loads, then the top write rate. That is the only row of its kind, so a second split
# holds it out.
for drive in pm9a3 pe8110; do
    halve $drive $drive 'row % 3 == 1 || row == 8'
    halve $drive ${drive}_top 'row % 2 == 1'
done

# shellcheck disable=SC2016
halve 7450max 7450max '$7 == 1'

# What is on the label of the drives that come without a sheet. The 980 PRO's writes were measured by
# TechPowerUp, and its read rate is Samsung's.
echo 'capacity = 1TB;' >"$out/zn540/fit/zn540.sheet"
echo 'capacity = 960GB; host link rate = 3500MB/s;' >"$out/sn640/fit/sn640.sheet"
echo 'capacity = 480GB; host link rate = 560MB/s; queue length = 32;' >"$out/s4610/fit/s4610.sheet"
cat >"$out/980pro/fit/980pro.sheet" <<END
capacity = 1TB; sequential read = 7000MB/s;
slc cache dynamic = 113GB; sequential write = 4GB/s; sustained write = 1.5GB/s;
END
