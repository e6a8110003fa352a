# shellcheck shell=sh
# package.sh PREFIX: the installed tree, with the main job, a figure, and programs built on the library.
. "$ROOT/test/lib.sh"
prefix=$1
export SSDSIM="$prefix/bin/ssdsim"

run parameters/8mb_4k.par traces/msn.ascii && contains out "$(cd "$prefix" && pwd -P)/share/ssdsim/traces/msn.ascii"
run 128kb_2k msn.ascii
run sweep 128kb_4k.par tatp.gen --vary dram_capacity=128KiB,1MiB --out study
[ -f "$prefix/share/man/man1/ssdsim.1" ] || fail "no man page"
if have gnuplot; then
    "$prefix/share/ssdsim/plot/draw" latency_by_buffer study/results.csv study.svg
    contains study.svg "</svg>"
    printf 'op,latency_ns\nR,1000\nR,8000\n' >requests.csv
    "$prefix/bin/ssdsim" draw latency_cdf requests.csv figure.svg || fail "draw is not installed"
    contains figure.svg 'Latency (µs)'
fi

library=$(find "$prefix" -name libssdsim.so)
foreign=$(nm -D --defined-only "$library" | awk '$3 !~ /^(ssdsim_|_init$|_fini$)/')
[ -z "$foreign" ] || fail "the library exports $foreign"

# 10,000 different pages through a buffer of 256.
check_example() {
    LD_LIBRARY_PATH=$(dirname "$library") "$1" 8mb_4k.par >out
    contains out "requests.completed = 10000"
    contains out "ssd.flash.host_programs = 9744"
}

mkdir user
cat >user/CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.16)
project(user C)
find_package(ssdsim 0.1 REQUIRED)
add_executable(example "$ROOT/test/examples/closed_loop.c")
target_link_libraries(example ssdsim::ssdsim)
END
{ cmake -S user -B user/build -DCMAKE_PREFIX_PATH="$prefix" && cmake --build user/build; } >log 2>&1 ||
    fail "$(cat log)"
check_example user/build/example

# Every link of the installed manual leads somewhere.
find "$prefix" -type f -name '*.md' | while read -r page; do
    grep -o ']([^)#:]*[)#]' "$page" | sed 's/^..//; s/.$//' | while read -r link; do
        [ -e "$(dirname "$page")/$link" ] || echo "${page#"$prefix"/} links to $link"
    done
done >dead
[ ! -s dead ] || fail "$(cat dead)"
[ -f "$prefix/share/doc/ssdsim/docs/library.md" ] || fail "the manual is not installed"
