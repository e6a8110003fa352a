# Prints `wanted` of the `lines` requests of a converted trace, from the share `start` of them on. At
# the end it goes on from the beginning, after a mean gap. Times start at 0, and `place` is added to
# each sector.

function put(time, request,    field) {
    split(request, field, " ")
    printf "%.0f %s %.0f %s %s\n", time - origin, field[2], field[3] + place, field[4], field[5]
}

BEGIN {
    skipped = int(start * lines)
    if (wanted > lines) wanted = lines
    wrapped = skipped + wanted - lines
}

NR == 1 { first = $1 }
NR <= wrapped { early[NR] = $0 }
NR == skipped + 1 { origin = $1 }
NR > skipped { put(last = $1, $0) }
NR == skipped + wanted { exit }

END {
    period = (last - first) * lines / (lines - 1)
    for (i = 1; i <= wrapped; i++) put(early[i] + period, early[i])
}
