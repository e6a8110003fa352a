# shellcheck shell=sh
# page.sh PREFIX PAGE: runs the page's blocks marked sh and python, in order and as printed, as a
# user who has installed into ~/.local and deleted the checkout. A block that needs the checkout,
# root, a cluster or minutes is marked shell instead.
. "$ROOT/test/lib.sh"
page=$2

# Building and testing are what got us here.
awk '/^ *```/ {
        if (kind == "```python") print "END_OF_PYTHON"
        kind = kind ? "" : $1
        if (kind == "```python") print "python3 - <<\"END_OF_PYTHON\""
        next
    }
    kind == "```sh" || kind == "```python"' "$ROOT/$page" |
    sed 's/^cmake .* && \.\//.\//; /^test\/run/d' >commands
[ -s commands ] || fail "$page has no commands"

# Whatever reaches beyond the scratch folder is refused before anything runs.
outside=$(sed 's,/dev/\(null\|zero\|stdin\|stdout\|urandom\),,g' commands |
    grep -E '/dev/|(^|[^-_./[:alnum:]])(sudo|apt|apt-get|u?mount|losetup|modprobe|nbd-client|blktrace|perf|sbatch|ssh|curl|wget) ' || :)
[ -z "$outside" ] || fail "$page: mark the block shell, not sh, that has: $outside"

for program in fio gzip pkg-config python3; do
    ! grep -qE "(^|[(|] *)$program " commands || need "$program"
done
! grep -qE 'draw |\.svg' commands || need gnuplot
! grep -q '\.xz' commands || need xz

mkdir home home/work
cp -R "$1" home/.local
ln -s ../.local/bin/ssdsim home/work/ssdsim
(cd home/work && sh "$ROOT/test/docs/users_files.sh" "$page")

# The checkout is hidden by an empty folder, which only these commands see.
# shellcheck disable=SC2016
hide='for folder in "$BUILD" "$ROOT"; do mount -t tmpfs tmpfs "$folder" || exit; done'
case $PWD/ in "$ROOT"/* | "$BUILD"/*) hide=false ;; esac
if unshare -rm sh -c "$hide" 2>/dev/null; then
    set -- unshare -rm sh -c "$hide; exec \"\$@\"" sh
else
    echo "SKIPPED IN PART: the checkout cannot be hidden, which takes unshare -rm"
    set --
fi
# Python's own files may be under the real home.
[ "$(grep -c '^python3 ' commands)" = 0 ] ||
    PATH=$(python3 -c 'import os, sys; print(os.path.dirname(sys.executable))'):$PATH
here=$PWD
(cd home/work && "$@" env -u ROOT -u BUILD -u SSDSIM -u SSDSIM_DATA HOME="$here/home" \
    PATH="$here/home/.local/bin:$PATH" sh -e "$here/commands") >out 2>err </dev/null ||
    fail "$page: $(tail -n 5 out) $(cat err)"

# The pages for other tools' files describe the warnings that those give.
case $page in docs/coming-from-*) exit 0 ;; esac
! grep -E 'warning|error' err || fail "$page: a command complains"
