# Prints `wanted` of the `lines` requests of a converted trace, from the share `start` of them on. At
# the end it goes on from the beginning, after a mean gap. Times start at 0, and `place` is added to
# each sector.

function put(delay) {
    printf "%.0f %s %.0f %s %s\n", $1 + delay - origin, $2, $3 + place, $4, $5
}

BEGIN {
    skipped = int(start * lines)
    if (wanted > lines) wanted = lines
    wrapped = skipped + wanted - lines
}

NR == 1 { first = $1 }
NR <= wrapped { early[NR] = $0 }
NR == skipped + 1 { origin = $1 }
NR > skipped { put(0); last = $1 }
NR == skipped + wanted { exit }

END {
    period = (last - first) * lines / (lines - 1)
    for (i = 1; i <= wrapped; i++) {
        $0 = early[i]
        put(period)
    }
}
