# shellcheck shell=sh
# A drive that never catches up is reported; one that is merely busy, or replayed closed, is not.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"

# A read every 1000 units of time: a million a second in ns, a thousand in us.
awk 'BEGIN { for (i = 0; i < 2000; i++) print 1000 * i, 0, i * 63352 % 800000, 8, 1 }' >t
simulate() {
    run "$ROOT/parameters/128kb_4k.par" "$@" --set aged=0 --set capacity=8GiB
}
simulate t
contains err 'the drive never catches up'
contains err time_unit
contains err time_scale
for setting in time_unit=us time_scale=0.001 replay=closed; do
    simulate t --set $setting
    lacks err 'catches up'
done

# 200 requests at once, at the end of a quiet trace, are a burst.
awk 'BEGIN { for (i = 0; i < 1000; i++) print 50000 * (i < 800 ? i : 800), 0, i * 63352 % 800000, 8, 1 }' >t
simulate t
lacks err 'catches up'
