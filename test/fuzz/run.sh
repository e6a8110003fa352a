#!/bin/sh
# Usage: test/fuzz/run.sh [PARSER...]
# Fuzzes each parser (all by default) with libFuzzer, under ASan and UBSan. Needs clang.
# FUZZ_SECONDS (300) is the time for each, FUZZ_JOBS (1) how many run at once, and FUZZ_DIR
# (build-fuzz) keeps the build, the corpora, the logs and any input that failed.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
work=${FUZZ_DIR:-$here/../../build-fuzz}

if [ "${1:-}" = --one ]; then
    parser=$2
    mkdir -p "$work/corpus/$parser" "$work/scratch/$parser"
    target=fuzz_target words=words.dict
    if [ "$parser" = nbd ]; then
        target=fuzz_nbd words=nbd.dict
        cp "$here/nbd.seed" "$work/corpus/$parser"
    elif [ "$parser" = detect ]; then
        cp "$here"/seeds/* "$work/corpus/$parser"
    else
        cp "$here/seeds/$parser".* "$work/corpus/$parser"
    fi
    if SSDSIM_PARSER=$parser TMPDIR=$work/scratch/$parser "$work/test/$target" \
        -max_total_time="${FUZZ_SECONDS:-300}" -timeout=60 -max_len=2048 -dict="$here/$words" \
        -artifact_prefix="$work/$parser-" "$work/corpus/$parser" >"$work/$parser.log" 2>&1; then
        echo "$parser: clean; $(tail -n 1 "$work/$parser.log")"
        exit 0
    fi
    echo "$parser: FAILED; see $work/$parser.log"
    exit 1
fi

[ $# -gt 0 ] || set -- detect nbd $(ls "$here/seeds" | sed 's/\..*//' | sort -u)
cmake -S "$here/../.." -B "$work" -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=RelWithDebInfo \
    -DCMAKE_C_FLAGS=-fsanitize=fuzzer-no-link -DSSDSIM_SANITIZE=ON -DSSDSIM_IN_TREE=OFF >/dev/null
cmake --build "$work" --target fuzz_target fuzz_nbd >/dev/null
printf '%s\n' "$@" | xargs -n 1 -P "${FUZZ_JOBS:-1}" sh "$here/run.sh" --one
