# A name stays text, whatever it holds: in CSV, JSON, printed commands and figures.
. "$ROOT/test/lib.sh"
. "$ROOT/test/app/sweep/inputs.sh"

name='=a,b "c" `touch ran` $(touch ran) '\''d'\'' @e_f^g <h&i> \n.ascii'
cp reads.ascii "./$name"
cp flat.par './-x; touch ran.par'
set -- --vary time_scale=1,2 --out '<touch ran' -- '-x; touch ran.par' "$name"

run sweep "$@"
contains out "$name"
cp '<touch ran/results.csv' results.csv
contains results.csv '"'\''=a,b ""c"" `touch ran` $(touch ran) '\''d'\'' @e_f^g <h&i> \n.ascii",1,'
! grep -E '(^|,)"?[=@]' results.csv || fail "a field starts as a formula does"
columns results.csv trace time_scale | head -n 1 | same "$name 1"
contains '<touch ran/sweep.json' \
    '"=a,b \"c\" `touch ran` $(touch ran) '\''d'\'' @e_f^g <h&i> \\n.ascii"'
run sweep --collect --out '<touch ran'
cmp results.csv '<touch ran/results.csv' || fail "the name did not come back from sweep.json"

run sweep --list "$@"
sh -c "$(head -n 1 out | cut -f 2) --json alone.json --requests '|touch ran, \`x\`.csv'" >/dev/null
expect latency_ns.all.mean 100000 alone.json

if have gnuplot; then
    label='=a,b "c" `touch ran` $(touch ran) '\''d'\'' @e_f^g &lt;h&amp;i> \n.ascii'
    # The name as a panel's title, as a label on the axis and in the legend.
    for settings in x=time_scale x=trace 'series=trace panel= x=time_scale'; do
        # shellcheck disable=SC2086
        "$ROOT/plot/draw" compare '<touch ran/results.csv' '|touch ran.svg' $settings
        contains '|touch ran.svg' "$label"
        lacks '|touch ran.svg' '<h&i>'
    done
    cp '|touch ran, `x`.csv' "./$name.csv"
    "$ROOT/plot/draw" latency_cdf '|touch ran, `x`.csv' "$name.csv" cdf.svg 'title=`touch ran`'
    contains cdf.svg "$label"
    contains cdf.svg '>`touch ran`<'
fi
[ ! -e ran ] && [ ! -e "$ROOT/plot/ran" ] || fail "a name was run as a command"
