# Reads "OP OFFSET BYTES" lines and prints "NAME PERCENT" for each trait of them. Set `size`.
$1 == "F" { next }
{
    n++
    trait["op " $1]++
    trait["size " $1 " " $3]++
    trait["follows"] += $2 == end[$1]
    trait["repeats"] += $2 == start[$1]
    if (!scattered) trait["on 8k"] += $2 % 8192 == 0
    if (!scattered) trait["tenth " int(10 * $2 / size)]++
    start[$1] = $2
    end[$1] = $2 + $3
    visits[$2]++
}
END {
    for (offset in visits) {
        trait["distinct"]++
        blocks[visits[offset]]++
        if (visits[offset] > most) most = visits[offset]
    }
    # The shares of the 1, 10, 100 and 1000 most popular blocks.
    for (count = most; count > 0; count--)
        for (i = 0; i < blocks[count] && rank < 1000; i++) {
            rank++
            for (top = 1; top <= 1000; top *= 10) if (rank <= top) trait["top " top] += count
        }
    for (name in trait) print name "=" 100 * trait[name] / n
}
