# The table and the CSV files, against figures worked out here.
. "$ROOT/test/lib.sh"
. "$ROOT/test/app/sweep/inputs.sh"

run sweep flat.par reads.ascii mixed.ascii --vary ssd_read_cost=100us,150us --vary 'Time Scale=1,2'
[ "$(ls)" = "$(printf '%s\n' err flat.par mixed.ascii out random.gen reads.ascii)" ] ||
    fail "a sweep without --out wrote a file"
awk '/ascii/ { print $1, $2, $3, $4, $5, ($6 ~ /%/ ? $6 : "base") }' out | same "\
reads.ascii 1 100us 100 us base
reads.ascii 1 150us 150 us +50.0%
reads.ascii 2 100us 100 us base
reads.ascii 2 150us 150 us +50.0%
mixed.ascii 1 100us 200 us base
mixed.ascii 1 150us 225 us +12.5%
mixed.ascii 2 100us 200 us base
mixed.ascii 2 150us 225 us +12.5%"
contains out 'Changes are from ssd_read_cost=100us'

run sweep flat.par mixed.ascii --vary repeat=2..4 --show requests.reads,elapsed_nz --out new/deep
awk '/ascii/ { $1 = $1; print }' out | same "\
mixed.ascii 2 2
mixed.ascii 3 3 +50.0%
mixed.ascii 4 4 +100.0%"
contains err 'did you mean elapsed_ns?'
head -n 1 new/deep/results.csv | cut -d, -f1-3 | same trace,repeat,schema
[ ! -e new/deep/means.csv ] || fail "means without seeds"

# Cells differ in their keys; a figure that a cell lacks, or that is null, is an empty field.
run sweep flat.par reads.ascii --vary host_cache=0,1MiB --out keys
columns keys/results.csv host_cache host_cache.misses latency_ns.write.mean | same "\
0  
1MiB 2 "

# Three seeds: Student's t for two degrees of freedom is 4.303.
run sweep flat.par random.gen --vary seed=1..3 --vary repeat=1,2 --show requests.reads --out seeds
columns seeds/results.csv repeat requests.reads |
    awk '$1 == 1 { sum += $2; squares += $2 * $2 }
         END { print sum / 3, 4.303 * sqrt((squares - sum * sum / 3) / 2 / 3) }' >wanted
read -r mean margin <wanted
columns seeds/means.csv seeds requests.reads requests.reads.ci95 >got
read -r seeds got_mean got_margin <got
holds "$seeds == 3 && $margin > 0 && $(wc -l <got) == 2"
near "$got_mean" "$mean" 0.0001
near "$got_margin" "$margin" 0.001
contains out 'means of 3 seeds'
# Two passes double the reads of every seed, so that change has no spread, though the reads have.
contains out '+100.0% +/- 0.0'

# A warning comes once, with the cells that gave it.
run sweep flat.par reads.ascii --vary hdd_rpm=5400,7200,10000
grep -c 'no effect.*hdd_rpm (cell 1 and 2 more)' err | same 1

# A key that some cell uses is not warned about, even beside one that none does.
run sweep flat.par reads.ascii --vary host_cache=0,1MiB --set host_policy=lru
[ ! -s err ] || fail "warned: $(cat err)"
contains out 'cache hits' && contains out 'I/O cost'
run sweep flat.par reads.ascii --vary storage=ssd,hdd --set hdd_read_cost=1ms --set t_r=1us
contains err 'uses it: t_r (cell' && lacks err read_cost

refused 2 'did you mean latency_ns.all.mean?' sweep flat.par reads.ascii --show latency
[ ! -s out ] || fail "an empty table was printed"

# The table shortens paths as far as they stay distinct; the CSV keeps them whole.
mkdir -p long/a long/b && cp reads.ascii long/a && cp reads.ascii long/b
run sweep flat.par "$PWD/long/a/reads.ascii" "$PWD/mixed.ascii"
awk '/ascii/ { printf "%s ", $1 }' out | same 'reads.ascii mixed.ascii '
run sweep flat.par long/a/reads.ascii long/b/reads.ascii --out paths
awk '/ascii/ { printf "%s ", $1 }' out | same 'a/reads.ascii b/reads.ascii '
contains paths/results.csv long/b/reads.ascii

# A usual column that no cell has a figure for is left out, unless it is asked for.
echo '0 0 0 8 1' >read.ascii
run sweep 8mb_4k.par read.ascii --vary t_r=20us,40us
contains out 'mean latency'
lacks out 'amp.'
run sweep 8mb_4k.par read.ascii --vary t_r=20us,40us --show ssd.byte_amplification
contains out ssd.byte_amplification
