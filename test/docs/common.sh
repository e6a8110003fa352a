# shellcheck shell=sh
# Shared by the tests that run the manual's commands. fences.awk says which blocks run where.
. "$ROOT/test/lib.sh"
here=$PWD
cp -R "$ROOT/test/docs/stand_ins" stand_ins
mkdir samples
cp "$ROOT/test/fuzz/seeds/blktrace.v1.bin" "$ROOT/test/fuzz/seeds/perf.txt" samples
: >stood_in

# commands_of PAGE PLACE: leaves them in ./commands. False if there are none, or a program is missing.
commands_of() {
    awk -v place="$2" -f "$ROOT/test/docs/fences.awk" "$1" >commands || fail "$1 has a bad block"
    [ -s commands ] || return
    for program in fio gzip parallel pkg-config python3 strace nbdfuse losetup mkfs.ext4; do
        ! grep -qE "(^|[(|] *|^sudo .* )$program " commands || have "$program" || return
    done
    ! grep -qE 'draw |\.svg|remake' commands || have gnuplot || return
    ! grep -qE '\.xz|bench/run' commands || have xz
}

# as_reader FOLDER [WRAPPER...]: runs ./commands there, with ./home as the reader's home.
as_reader() {
    folder=$1
    shift
    path=$here/stand_ins:$here/home/.local/bin:$PATH
    # Python's own files may be under the real home.
    if grep -q '^python3 ' commands; then
        path=$here/stand_ins:$(python3 -c 'import os, sys; print(os.path.dirname(sys.executable))'):$path
    fi
    (cd "$folder" && "$@" env -u ROOT -u BUILD -u SSDSIM HOME="$here/home" PATH="$path" \
        SAMPLES="$here/samples" STOOD_IN="$here/stood_in" sh -e "$here/commands") >out 2>err </dev/null
}

# quiet PAGE: ./err has no complaint but those that the page describes.
quiet() {
    case $1 in
    docs/coming-from-*) described='warning' ;;
    docs/trace-formats.md | docs/workloads.md) described='warning: .*skipped' ;;
    *) described='warning: this machine did not keep up' ;;
    esac
    ! grep -v "$described" err | grep -E 'warning|error|not found|No such' || fail "$1: a command complains"
}

# So that test/run lists what did not run for real.
name_stand_ins() {
    sort -u stood_in | sed 's/^/SKIPPED IN PART: /'
}
