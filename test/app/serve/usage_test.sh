# shellcheck shell=sh
# The command line, the socket and the image, with no client.
# shellcheck source=test/app/serve/common.sh
. "$ROOT/test/app/serve/common.sh"

no() {
    no_text=$1
    shift
    refused 2 "$no_text" serve drive.par "$@"
}

no "add --socket PATH"
no "contradict" --socket s --slow 2 --unpaced
no "give a factor" --socket s --slow 0
no "whole sectors" --socket s --size 1000
no "the drive has only 96 MiB" --socket s --size 1GiB
no "with its unit" --socket s --stall-timeout 30
no "at most 107 bytes" --socket "$(printf '%0200d' 0)"
no "is not a socket" --socket drive.par
no "regular file" --socket s --image .
no "an input of the run" --socket s --image drive.par
no "an input of the run" --socket s --image new --record new
no "two outputs" --socket s --json x --record x
no "no size of its own" --socket s --set device_model=flat
no "plain text" --socket s --record x.xz
refused 1 "cannot listen" serve drive.par --socket absent/s --image new --record x
: >empty
no "never resized" --socket s --image empty
dd if=/dev/null of=large bs=1048576 seek=97 2>/dev/null
no "more than the drive's 96 MiB" --socket s --image large
[ "$(echo *)" = "drive.par empty err large out" ] || fail "refusals left files: $(echo *)"

serve drive.par --image image --json served.json
[ "$(stat -c %A socket)" = srw------- ] || fail "others may open the socket"
[ "$(stat -c '%s %b' image)" = "100663296 0" ] || fail "the image is not a sparse 96 MiB"
no "another server is listening" --socket socket
no "another program is using this image" --socket other --image image
stop INT
[ ! -e socket ] || fail "the socket is left behind"
contains summary "96 MiB in real time"
expect serve.lateness_ns.mean null served.json
for key in $(flatten served.json | sed -n 's/^serve\.\([a-z_]*\).*/\1/p'); do
    grep '`serve\.' "$ROOT/docs/result-keys.md" | grep -q "$key" || fail "serve.$key is not explained"
done

# An image of its own size, with a ragged end, and a socket that a killed server left.
head -c 5000 "$SSDSIM" >ragged
cp ragged before
no "never resized" --socket s --image ragged --size 1MiB
serve drive.par --image ragged
stop KILL 137
serve "$ROOT/parameters/8mb_4k.par" --image ragged --json -
stop HUP
contains log "last 392 bytes"
contains log "aging_model=sequential"
expect serve.bytes 4608 summary
cmp ragged before
serve "$ROOT/parameters/8mb_4k.par" --image ragged --set capacity=4GiB --set aged_ratio=1 --set aging_model=sequential
stop TERM
lacks log "starts empty"
lacks log "no effect"
