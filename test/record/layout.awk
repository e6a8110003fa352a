# awk -f layout.awk REQUESTS EXTENTS: a launch_layout of the files that the requests touch.
# EXTENTS is the output of filefrag -e -b512, on a file system with 4 KiB blocks.
function finish_file() {
    if (is_touched) printf "%s", rows
    rows = ""
    is_touched = 0
}

BEGIN { print "name,sector,size" }

NR == FNR {
    if (!/^#/ && $5 ~ /^[RW]/)
        for (block = int($3 / 8); block * 8 < $3 + $4; block++) touched[block]
    next
}

/^File size of / {
    finish_file()
    name = $0
    sub(/^File size of \./, "", name)
    sub(/ is [0-9]+ \([^(]*$/, "", name)
    if (gsub(/"/, "\"\"", name) || name ~ /,/) name = "\"" name "\""
}

# The extent's number, its first and last sector in the file and on the drive, and its length.
/^ *[0-9]+: / {
    gsub(/[.:]/, " ")
    rows = rows sprintf("%s,%d,%d\n", name, $4, $6 * 512)
    for (block = $4 / 8; block * 8 <= $5; block++) if (block in touched) is_touched = 1
}

END { finish_file() }
