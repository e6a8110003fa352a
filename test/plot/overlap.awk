# Prints each pair of texts that overlap in an SVG of gnuplot's, and each text that leaves the
# picture; fails if there is one, or no text at all. Run it with LC_ALL=C.

BEGIN {
    # The advances of DejaVu Sans from the space to the tilde, in thousandths of its size.
    split("318 401 460 838 636 950 780 275 390 390 500 838 318 361 318 337 636 636 636 636 " \
          "636 636 636 636 636 636 337 337 838 838 838 531 1000 684 686 698 770 632 575 775 " \
          "752 295 295 656 557 863 748 787 603 787 695 635 611 732 684 989 685 611 685 390 " \
          "337 390 838 500 500 613 635 550 635 615 352 635 634 278 278 579 278 974 634 612 " \
          "635 635 411 521 392 634 592 818 592 592 525 636 337 636 838 ", advances, " ")
    for (i = 32; i < 127; i++) advance[sprintf("%c", i)] = advances[i - 31] / 1000
    # Any other character counts once, by its first byte: as a Latin letter, or else as a square.
    for (i = 194; i < 245; i++) advance[sprintf("%c", i)] = i < 224 ? 0.64 : 1
    ascent = 0.76
    descent = 0.2
}

function attribute(line, name) {
    return match(line, name "=\"[^\"]*") ? substr(line, RSTART + length(name) + 2, RLENGTH - length(name) - 2) : ""
}

function width_of(text,    i, sum) {
    for (i = 1; i <= length(text); i++) sum += advance[substr(text, i, 1)]
    return sum
}

# The corners of its box, clockwise, and the direction that it runs in.
function add_text(text, group,    number, size, anchor, left, right, i, u, v) {
    split(attribute(group, "transform"), number, /[^-0-9.]+/)
    size = attribute(group, "font-size")
    anchor = attribute(group, "text-anchor")
    left = -size * width_of(text) * (anchor == "end" ? 1 : anchor == "middle" ? 0.5 : 0)
    right = left + size * width_of(text)
    texts[++count] = text
    cosine[count] = cos(number[4] * atan2(1, 1) / 45)
    sine[count] = sin(number[4] * atan2(1, 1) / 45)
    for (i = 1; i <= 4; i++) {
        u = i == 1 || i == 4 ? left : right
        v = size * (i <= 2 ? -ascent : descent)
        x[count, i] = number[2] + u * cosine[count] - v * sine[count]
        y[count, i] = number[3] + u * sine[count] + v * cosine[count]
        if (i == 1 || y[count, i] < top[count]) top[count] = y[count, i]
        if (i == 1 || y[count, i] > bottom[count]) bottom[count] = y[count, i]
    }
}

function lies_before(a, b, dx, dy,    i, j) {
    for (i = 1; i <= 4; i++)
        for (j = 1; j <= 4; j++)
            if (x[a, i] * dx + y[a, i] * dy > x[b, j] * dx + y[b, j] * dy) return 0
    return 1
}

# Two boxes are apart if a line parallel to a side of one of them runs between them.
function parted_by_sides_of(a, b) {
    return lies_before(a, b, cosine[a], sine[a]) || lies_before(b, a, cosine[a], sine[a]) ||
           lies_before(a, b, -sine[a], cosine[a]) || lies_before(b, a, -sine[a], cosine[a])
}

function is_outside(a,    i) {
    for (i = 1; i <= 4; i++)
        if (x[a, i] < 0 || y[a, i] < 0 || x[a, i] > canvas[3] + 0 || y[a, i] > canvas[4] + 0) return 1
    return 0
}

function complain(message) {
    print FILENAME ": " message
    failed = 1
}

/viewBox=/ { split(attribute($0, "viewBox"), canvas, " ") }

/<g transform="translate/ { group = substr($0, index($0, "<g transform=\"translate")) }

/<text/ {
    gsub(/^[ \t]*|<[^>]*>/, "")
    gsub(/&[a-z]+;/, "=")
    if ($0 ~ /[^ ]/) add_text($0, group)
}

END {
    if (!count) complain("no text")
    for (a = 1; a <= count; a++) {
        if (is_outside(a)) complain("\"" texts[a] "\" leaves the picture")
        for (b = 1; b < a; b++)
            if (top[a] < bottom[b] && top[b] < bottom[a] &&
                !parted_by_sides_of(a, b) && !parted_by_sides_of(b, a))
                complain("\"" texts[b] "\" overlaps \"" texts[a] "\"")
    }
    exit failed
}
