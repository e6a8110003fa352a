# Keys in words, with their units, for titles and axes. Needs csv.awk.

function learn(pairs,    item, i, part) {
    for (i = split(pairs, item, /; */); i > 0; i--) {
        split(item[i], part, ": ")
        known[part[1]] = part[2]
    }
}

BEGIN {
    learn("dram_capacity: buffer size; page_capacity: page size; aged_ratio: aged share of the drive")
    learn("time_scale: arrival rate (× the trace's own); queue_length: queue length (requests)")
    learn("iodepth: queue depth (requests); numjobs: jobs; bs: block size; rw: pattern")
    learn("rwmixread: reads (%); rate: rate (requests a second); rate_iops: rate (requests a second)")
    learn("t_r: page read time; t_prog: page program time; t_bers: block erase time")
    learn("overprovide: spare share of the flash; host_cache: host cache size; trend_beta: decay")
    learn("channel_number: channels; chip_number: chips; die_number: dies in a chip")
    learn("plane_number: planes in a die; block_number: blocks in a plane; page_number: pages in a block")
    learn("hdd_rpm: spindle speed (rpm); parameters: parameter file; include: included file")
    learn("throughput.iops: throughput (IOPS); iops: throughput (IOPS); elapsed_ns: elapsed time")
    learn("throughput.bytes_per_second: throughput; ssd.write_amplification: write amplification")
    learn("ssd.byte_amplification: bytes programmed for each written; ssd.flash.erases: erases (blocks)")
    learn("ssd.flash.rmw_reads: read-modify-write reads (pages); ssd.flash.gc_reads: GC reads (pages)")
    learn("ssd.flash.gc_programs: GC programs (pages); ssd.flash.host_programs: host programs (pages)")
    learn("ssd.flash.host_reads: host reads (pages); host_cache.io_cost: I/O cost (page reads)")
    learn("hybrid.ssd_hit_ratio: SSD hit ratio; tiers.q: share of intervals within target")
    learn("host_queue: host queue; die_wait: wait for die; bus_wait: wait for bus")
    learn("gc: garbage collection; rmw: read-modify-write; array: flash array")
    learn("transfer: bus transfer; link: host link")
}

function latency_words(key,    part) {
    split(key, part, ".")
    sub(/p999/, "p99.9", part[3])
    sub(/max/, "maximum", part[3])
    return part[3] " " (part[2] == "all" ? "" : part[2] " ") "latency"
}

function spelled_out(key,    word, count, i, text) {
    gsub(/_(ns|joules)\./, ".", key)
    sub(/_(ns|joules|bytes)$/, "", key)
    gsub(/\]/, "", key)
    count = split(key, word, /[._[]/)
    for (i = 1; i <= count; i++)
        text = joining(text, " ", word[i] ~ /^(ssd|hdd|gc|dram|slc|rmw|iops)$/ ? toupper(word[i]) : word[i])
    return text
}

# With any unit that does not depend on the values, in brackets.
function phrase(key,    stream) {
    sub(/^config\./, "", key)
    if (key in known) return known[key]
    if (key ~ /^latency_ns\.[a-z]+\.[a-z0-9]+$/) return latency_words(key)
    if (key ~ /^ssd\.breakdown_ns\./) return phrase(substr(key, length("ssd.breakdown_ns.") + 1))
    if (match(key, /^streams\[[0-9]+\]\./)) {
        stream = substr(key, 9, RLENGTH - 10)
        return "stream " stream "'s " phrase(substr(key, RLENGTH + 1))
    }
    return spelled_out(key)
}

function noun(key,    text) {
    text = phrase(key)
    sub(/ \(.*\)$/, "", text)
    return text
}

function capitalised(text) {
    return text ~ /^p[0-9]/ ? text : toupper(substr(text, 1, 1)) substr(text, 2)
}

# Returns the unit that suits values of up to `largest`, and sets `divisor` to give them in it.
function unit_of(key, largest,    power, text) {
    divisor = 1
    if (key ~ /_ns(\.|$)/) {
        divisor = largest >= 1e10 ? 1e9 : largest >= 1e7 ? 1e6 : 1e3
        return divisor == 1e9 ? "s" : divisor == 1e6 ? "ms" : "µs"
    }
    if (key ~ /(_ratio|_share)$|\.utilisation\./) {
        divisor = 0.01
        return "%"
    }
    if (key ~ /bytes_per_second$/) {
        divisor = 1e6
        return "MB/s"
    }
    if (key ~ /(^|\.)bytes(\.|$)|_bytes$/) {
        for (power = 0; largest >= 10240 * divisor && power < 4; power++) divisor *= 1024
        return power ? substr("KMGT", power, 1) "iB" : "bytes"
    }
    if (key ~ /_joules(\.|$)/) return "J"
    text = phrase(key)
    return match(text, /\(.*\)$/) ? substr(text, RSTART + 1, RLENGTH - 2) : ""
}
