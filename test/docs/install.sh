# shellcheck shell=sh
# install.sh PREFIX: installs elsewhere and moves the tree there, so that no path to it is built in.
. "$ROOT/test/lib.sh"
rm -rf "$1"
cmake --install "$BUILD" --prefix "$PWD/first" >log 2>&1 || fail "$(cat log)"
mv first "$1"
