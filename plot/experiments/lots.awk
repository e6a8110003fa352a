# Prints what `seed`, of 1 to `seeds`, draws for the recording `name`: where it starts, as a share of
# its requests, and its place on the drive, in sectors: whole MiBs, under `room` of them. Needs random.awk.
#
# Each seed starts in its own part of the recording, so that a few of them cover it. The parts are
# dealt differently for each name, which varies the phase between recordings that run together.
BEGIN {
    state = 1
    for (i = 1; i <= length(name); i++) {
        state += index("abcdefghijklmnopqrstuvwxyz", substr(name, i, 1))
        uniform()
    }
    for (i = 1; i <= seeds; i++) part[i] = i
    shuffle(part, seeds)
    for (i = 1; i <= seed; i++) {
        start = (part[i] - uniform()) / seeds
        place = int(uniform() * room) * 2048
    }
    printf "%.9f %.0f\n", start, place
}
