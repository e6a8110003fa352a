# shellcheck shell=sh
# python.sh LIBRARY: the Python module of the source tree, over that library.
. "$ROOT/test/lib.sh"
need python3
SSDSIM_LIBRARY=$1 PYTHONPATH=$ROOT/app/python python3 -B "$ROOT/test/app/python_test.py"
