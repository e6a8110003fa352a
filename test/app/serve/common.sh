# shellcheck shell=sh
# Shared by the tests that run a server. Whatever they leave running is ended with them.
# shellcheck source=/dev/null
. "$ROOT/test/lib.sh"

server=
# shellcheck disable=SC2034
uri='nbd+unix:///?socket=socket'
clean_up() { :; }
# shellcheck disable=SC2154
trap 'clean_up; [ -z "$server" ] || kill -9 "$server" 2>/dev/null; rm -rf "$scratch"' EXIT

# A drive of 96 MiB that soon collects garbage.
cat >drive.par <<END
channel_number = 2; chip_number = 4; die_number = 2; plane_number = 2; block_number = 64;
page_number = 32; page_capacity = 4KiB; t_R = 20us; t_PROG = 200us; t_BERS = 1.5ms; t_WC = 5; t_RC = 5;
dram_capacity = 256KiB; overprovide = 25%; gc_hard_threshold = 10%; queue_length = 16; aged_ratio = 0.85;
END

# await PID COMMAND...: until the command succeeds. That process must live meanwhile.
await() {
    awaited=$1
    shift
    until "$@"; do
        kill -0 "$awaited" 2>/dev/null || fail "a process ended early: $(cat log)"
        sleep 0.02
    done
}

# serve PARAMS [FLAG...]: starts a server on ./socket, with its output in ./summary and ./log.
serve() {
    : >log
    "$SSDSIM" serve "$@" --socket socket >summary 2>log &
    server=$!
    await "$server" grep -q serving log
}

# stop SIGNAL [STATUS]
stop() {
    kill -s "$1" "$server"
    stop_status=0
    wait "$server" 2>/dev/null || stop_status=$?
    server=
    [ "$stop_status" = "${2:-0}" ] || fail "the server exited $stop_status: $(cat log)"
}

# client COMMAND...: must succeed; leaves ./out.
client() {
    "$@" >out 2>&1 || fail "$* exited $?: $(cat out log)"
}

# replays_alike: ./recording, replayed plainly, gives the figures in ./served.json.
replays_alike() {
    run drive.par recording --json -
    flatten | grep -E '^(ssd|requests|latency_ns)\.' >replayed
    flatten served.json | grep -E '^(ssd|requests|latency_ns)\.' | diff - replayed >&2 ||
        fail "the replay differs from the served run"
}
