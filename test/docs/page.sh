# shellcheck shell=sh
# page.sh PREFIX PAGE: runs the page's commands, in order and as printed, as a user who has installed
# into ~/.local and deleted the checkout.
. "$ROOT/test/docs/common.sh"
page=$2 text=$ROOT/$2

mkdir home home/work
cp -R "$1" home/.local
ln -s ../.local/bin/ssdsim home/work/ssdsim
(cd home/work && sh "$ROOT/test/docs/users_files.sh" "$page")
if [ "$page" = docs/ssdsim.1 ]; then
    # shellcheck disable=SC2016
    sed -n '/^\.SH EXAMPLES/,/^\.fi/{s/^\.nf/```sh/; s/^\.fi/```/; s/\\-/-/g; p;}' "$text" >examples
    text=examples
fi

# The checkout is hidden by an empty folder, which only these commands see. Whatever they leave
# running ends with them.
# shellcheck disable=SC2016
hide='for folder in "$BUILD" "$ROOT"; do mount -t tmpfs tmpfs "$folder" || exit; done'
case $PWD/ in "$ROOT"/* | "$BUILD"/*) hide=: ;; esac
apart() {
    flags=$1
    shift
    timeout 200 unshare "$flags" --kill-child sh -c "$hide; exec \"\$@\"" sh "$@"
}

lacks_data() {
    [ -z "${SSDSIM_DATA:-}" ] && grep -q SSDSIM_DATA commands &&
        echo "SKIPPED IN PART: SSDSIM_DATA does not name the public data"
}

if commands_of "$text" installed && ! lacks_data; then
    set -- apart -rmpf
    "$@" true 2>/dev/null || set -- timeout 200
    if [ "$1" != apart ] || [ "$hide" = : ]; then
        echo "SKIPPED IN PART: the checkout cannot be hidden, which takes unshare -rm"
    fi
    as_reader home/work "$@" || fail "$page: $(tail -n 5 out) $(cat err)"
    quiet "$page"
fi

if commands_of "$text" root; then
    if [ -w /dev/fuse ] && [ -w /dev/loop-control ] && apart -mpf true 2>/dev/null; then
        # A loop device would outlive the commands, if they stopped half way.
        # shellcheck disable=SC2016
        sed -i '1i trap '\''for file in */*; do losetup -nO NAME -j "$file"; done | xargs -r losetup -d'\'' EXIT' commands
        as_reader home/work apart -mpf || fail "$page: $(tail -n 5 out) $(cat err)"
        quiet "$page"
    else
        echo "SKIPPED IN PART: no right to mount, or to use FUSE and loop devices"
    fi
fi
name_stand_ins
