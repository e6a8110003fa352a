# shellcheck shell=sh
# Each part of a request's latency in a case that is worked out, and the summary's lists.
# shellcheck source=test/lib.sh
. "$ROOT/test/lib.sh"

# last_has PARAMETERS TRACE PARTS: the last request has these parts and no other. TRACE has a
# semicolon between requests.
last_has() {
    echo "$1" >drive.par
    echo "$2" | tr ';' '\n' >trace
    run drive.par trace --format ssdsim --set time_unit=ns --verify --explain --requests requests.csv
    got=$(awk -F , 'NR == 1 { gsub(/_ns/, ""); split($0, name) }
        END { for (i = 9; i <= NF; i++) if ($i) printf "%s=%s ", name[i], $i }' requests.csv)
    [ "$got" = "$3 " ] || fail "$1 on $2: $got"
}

# With 2 KiB pages a command takes 175, a page over the bus 51,200, t_R 20,000 and t_PROG 200,000.
# Sector 4 is on the other channel, 8 on the other die of channel 0, and 32 on sector 0's plane.
ssd='channel_number=2; chip_number=2; die_number=2; plane_number=2; block_number=64;
    allocation=static; static_allocation=1; advanced_command=8;'
read='transfer=51375 array=20000'
last_has "$ssd" '0 0 0 4 1' "$read"
last_has "$ssd" '0 0 0 4 1;0 0 32 4 1' "die_wait=71375 $read"
last_has "$ssd" '0 0 0 4 1;0 0 8 4 1' "bus_wait=51200 $read"
last_has "$ssd queue_length=1;" '0 0 0 4 1;0 0 4 4 1' "host_queue=71375 $read"
last_has "$ssd write_ack=program;" '0 0 0 4 0' 'transfer=51375 array=200000'
last_has "$ssd dram_capacity=1MiB;" '0 0 0 4 0' 'dram=1000'
# The second read waits for the first's 2,048 bytes, at one a ns.
last_has "$ssd host_link_rate=1e9;" '0 0 0 4 1;0 0 4 4 1' "$read link=4096"
last_has "$ssd t_controller_read=3us; t_command=5us;" '0 0 0 4 1;0 0 4 4 1' "controller=11000 $read"
# Three old sectors come out first: 175 + 20,000 + 3 x 12,800.
last_has "$ssd initial_data=touched;" '0 0 1 1 0' 'rmw=58575 transfer=51375'
# The buffer keeps one page and has room for one more, so the third waits until one is in its die.
last_has "$ssd dram_capacity=4KiB; buffer_flush=background; flush_threshold=50%;" '0 0 0 12 0' \
    'buffer_wait=51375'
# The write at 20 ms sets off GC. After its own 251,375 come a read, a program and an erase of
# 71,375, 251,375 and 1,500,175, which end 1,074,300 after the read has arrived.
last_has 'channel_number=1; chip_number=1; die_number=1; plane_number=1; block_number=4;
    page_number=2; overprovide=50%; gc_hard_threshold=0; initial_data=none;' \
    '0 0 0 16 0;10000000 0 4 4 0;20000000 0 12 4 0;21000000 0 0 4 1' "gc=1074300 $read"

# A turn takes 10 ms, and sector s of cylinder c begins at (3c + s/10) mod 10 ms. A seek over 26
# cylinders takes 5 ms, a sector 100 us under the head and 10 us on the bus.
disk='storage=hdd; hdd_rpm=6000; hdd_heads=2; hdd_zone[0]=101 100 10 20; hdd_zone[1]=101 50 5 10;
    hdd_seek_track=2ms; hdd_seek_average=6.8ms; hdd_seek_full=14ms; hdd_seek_knee=50%;
    hdd_head_switch=1ms; hdd_bus_rate=51.2e6; hdd_read_overhead=0.2ms; hdd_media_setup=0; hdd_cache=0;'
last_has "$disk" '0 0 5200 1 1' 'disk_overhead=200000 seek=5000000 rotation=2800000 disk_transfer=110000'
# The first read leaves the arm at 3.4 ms and the bus at 3.41. Sector 50 begins at 5 ms.
last_has "$disk hdd_queue_depth=2;" '0 0 30 4 1;0 0 50 1 1' \
    'disk_queue=3200000 disk_overhead=200000 rotation=1600000 disk_transfer=110000'
last_has "$disk hdd_queue_depth=1;" '0 0 30 4 1;0 0 50 1 1' \
    'host_queue=3410000 disk_overhead=200000 rotation=1390000 disk_transfer=110000'

# A host cache of one page. The read of page 1 writes page 0 back first, and ends at 1.4 ms.
flat='device_model=flat; ssd_read_cost=100us; ssd_write_cost=300us; host_cache=4KiB; host_hit_time=2us;'
evicts='0 0 0 8 0;1000000 0 8 8 1'
last_has "$flat" "$evicts" 'flat_ssd=100000 writeback=300000'
last_has "$flat" "$evicts;1050000 0 8 8 1" 'cache_wait=350000'
last_has "$flat" "$evicts;2000000 0 8 8 1" 'cache_hit=2000'
last_has "$flat" '0 0 0 8 1;1000000 0 8 8 0;2000000 0 16 8 0' 'writeback=300000'
last_has "$ssd host_cache=4KiB; host_page=2KiB;" '0 0 0 4 1;0 0 32 4 1' "die_wait=71375 $read"

# Page 0 leaves the cache for the SSD before page 1 comes from the disk.
hybrid="$flat storage=hybrid; hdd_read_cost=5ms; hdd_write_cost=6ms; ssd_space=1MiB;"
last_has "$hybrid placement=lru-cache;" '0 0 0 8 1;10000000 0 8 8 1' 'flat_hdd=5000000 migration=300000'
last_has "$hybrid placement=disk-only; host_cache=0;" '0 0 0 8 0' 'flat_hdd=6000000'
last_has "$hybrid placement=size; host_cache=0;" '0 0 0 8 1' 'flat_ssd=100000'

# A hit on a block that is still being fetched waits for that, and then takes its own 1 us.
tiers="include=$ROOT/test/options/tiers_flat.par; level0_size=4KiB; level1_size=4KiB; level2_size=4KiB;"
last_has "$tiers" '0 0 0 8 1' 'flat_ssd=100000'
last_has "$tiers" '0 0 0 8 1;30000 0 0 8 1' 'cache_hit=1000 cache_wait=70000'
last_has "$tiers" '0 0 0 8 1;1000000 0 0 8 1' 'cache_hit=1000'
# Each level holds one block. Block 2 lies on the last and is missed most, so at 1.2 s it is read from
# there, for 8 ms, and goes to the SSD.
last_has "$tiers tier_epoch=1.2s;" \
    '0 0 0 8 1;100000000 0 8 8 1;200000000 0 16 8 1;300000000 0 0 8 1;400000000 0 16 8 1;500000000 0 8 8 1;600000000 0 16 8 1;700000000 0 0 8 1;
    800000000 0 16 8 1;900000000 0 8 8 1;1203000000 0 16 8 1' 'flat_ssd=100000 migration=5000000'

# Of 300 reads, 3 are the slowest 1%. They wait for one, two and three reads on their die.
awk 'BEGIN { for (i = 0; i < 300; i++) print (i < 297 ? i : 296) * 1000000, 0, 0, 4, 1 }' >trace
echo "$ssd" >drive.par
run drive.par trace --set time_unit=ns --explain --json results.json --requests requests.csv
contains out 'die wait             1.43 us   2%          143 us  67%'
contains out '0.296000 s R    2 KiB   286 us = die wait 214 us + transfer 51.4 us + rest 20 us'
expect explain.tail.requests 3 results.json
expect explain.tail.parts_ns.die_wait $((2 * 71375)) results.json
expect explain.tail.latency_ns $((3 * 71375)) results.json
near "$(figure explain.all.parts_ns.die_wait results.json)" "6 * 71375 / 300" 1e-12
expect 'explain.slowest[0].parts_ns.die_wait' $((3 * 71375)) results.json
expect 'explain.slowest[2].latency_ns' $((2 * 71375)) results.json
expect 'explain.slowest[9].latency_ns' 71375 results.json

# The columns and the lists come with the flag alone.
run drive.par trace --set time_unit=ns --requests requests.csv --perfetto window.json
[ "$(head -n 1 requests.csv)" = arrival_ns,device,sector,sectors,op,start_ns,finish_ns,latency_ns ] ||
    fail "--requests has other columns"
lacks out Causes
