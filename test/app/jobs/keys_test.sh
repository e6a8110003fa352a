# shellcheck shell=sh
# Each key that shapes a job's I/O is in the manual, and in a test that runs real fio.
. "$ROOT/test/lib.sh"
awk -F'"' '/shaping\[\]\[2\]/ { inside = 1 } /^};/ { inside = 0 } inside && NF > 1 { print $2 }' \
    "$ROOT/core/trace/workload/fio_keys.c" >keys
holds "$(wc -l <keys) > 60"
sed 's/ *# .*//' "$ROOT"/test/app/jobs/fio_*_test.sh >compared
while read -r key; do
    contains "$ROOT/docs/fio-jobs.md" "\`$key\`"
    # fio takes these two only from an engine that sends commands to a real device.
    case $key in fdp | writefua) continue ;; esac
    grep -Eq "[ '\"]$key(=| |'|\$)" compared || fail "no test gives fio the key $key"
done <keys
