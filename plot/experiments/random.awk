# Random numbers that every awk computes alike. Set `state` to a positive whole number first.

# Park and Miller's generator.
function uniform() {
    state = state * 16807 % 2147483647
    return state / 2147483647
}

function shuffle(items, count,    i, j, kept) {
    for (i = count; i > 1; i--) {
        j = 1 + int(uniform() * i)
        kept = items[i]; items[i] = items[j]; items[j] = kept
    }
}
