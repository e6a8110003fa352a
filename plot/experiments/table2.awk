# Writes a synthetic launch, as strace would log it, to Table 2 of the Informed Mining paper.
# Usage: awk -v app=A -v seed=1 -v group=5 -v run=2 -v request=16384 -f random.awk -f table2.awk
#
# From the paper: the numbers of files and of accesses, the sizes' minimum, quartiles and maximum, and
# that the five most used files are small and take about 20% of the accesses, or over half.
# Ours: sizes are log-uniform between those quantiles, and the other files are used equally. A visit
# to a file makes `run` sequential reads on average, of `request` bytes each. Files come in groups
# of `group` that are always visited together and in order; 1 means no correlation.

function between(low, high, along) {
    return low * exp(along * log(high / low))
}

function size_at(share) {
    if (share < 0.25) return between(least, q1, share / 0.25)
    if (share < 0.75) return between(q1, q3, (share - 0.25) / 0.5)
    return between(q3, most, (share - 0.75) / 0.25)
}

# Files are numbered by size. Leaves order[] shuffled.
function plan_files(    i, top) {
    for (i = 1; i <= files; i++) {
        size[i] = int(size_at((i - 1) / (files - 1)) + 0.5)
        order[i] = i
    }
    shuffle(order, int(0.75 * files))
    top = int(top_share * accesses / 5 + 0.5)
    for (i = 1; i <= 5; i++) left[order[i]] = top
    for (i = 0; i < accesses - 5 * top; i++) left[order[6 + i % (files - 5)]]++
    shuffle(order, files)
}

function visit(file,    bytes) {
    while (left[file] > 0) {
        if (offset[file] >= size[file]) offset[file] = 0
        bytes = size[file] - offset[file] < request ? size[file] - offset[file] : request
        printf "1 pread64(%d, \"\", %d, %d) = %d\n", file + 2, bytes, offset[file], bytes
        offset[file] += bytes
        left[file]--
        accesses--
        if (uniform() * run < 1) return
    }
}

# The group of an access that is drawn from those left.
function next_group(    at, i) {
    at = int(uniform() * accesses)
    for (i = 1; at >= left[order[i]]; i++) at -= left[order[i]]
    return int((i - 1) / group)
}

BEGIN {
    # Files, accesses, least bytes, Q1 and Q3 in KiB, most in MiB, the top five's share.
    table["A"] = "46 946 582 8 653 17 0.2"
    table["B"] = "13 283 803 5 624 11 0.55"
    table["C"] = "68 1581 154 8 486 5 0.2"
    table["D"] = "50 1168 552 48 528 11 0.2"
    table["E"] = "28 536 582 8 899 16 0.55"
    table["F"] = "57 1293 582 140 7617 16 0.2"
    split(table[app], row, " ")
    files = row[1] + 0; accesses = row[2] + 0; least = row[3] + 0; top_share = row[7] + 0
    q1 = row[4] * 1024; q3 = row[5] * 1024; most = row[6] * 1048576

    state = 1000 * seed + index("ABCDEF", app)
    for (i = 0; i < 10; i++) uniform()
    plan_files()
    for (i = 1; i <= files; i++) {
        printf "1 open(\"/%s/%d\", O_RDONLY) = %d\n", app, i, i + 2
        printf "1 fstat(%d, {st_mode=S_IFREG, st_size=%d}) = 0\n", i + 2, size[i]
    }
    while (accesses > 0) {
        first = next_group() * group
        for (i = first + 1; i <= first + group && i <= files; i++) visit(order[i])
    }
}
