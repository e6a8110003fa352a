# shellcheck shell=sh
# Real fio, on its null engine, issues the requests that we do: their kinds, sizes and addresses.
. "$ROOT/test/app/jobs/fio.lib"

totals() { awk '{ n[$1]++; b[$1] += $3 } END { for (op in n) print op, n[op], b[op] }' | sort; }
offsets() { cut -d' ' -f2 | sort; }
# Whether the second half of the requests repeats the first.
halves() {
    awk '{ at[NR] = $2 } END { for (i = 1; i <= NR / 2; i++) n += at[i] == at[i + NR / 2]
        print NR, n == NR / 2 }'
}

add_case 'same cat' rw=read size=70k bs=8k offset=1m
add_case 'same cat' rw=write bs=4k,16k size=64k io_size=160k
add_case 'same cat' rw=write bs=4k-16k size=1Mi
add_case 'same cat' rw=write:4k size=32k
add_case 'same cat' rw=read:4k bs=8k size=96k io_size=200k
add_case 'same cat' rw=read:-8k size=32k
add_case 'same cat' rw=trim bs=,,8k size=64k io_size=16k loops=3
add_case 'same cat' rw=read size=16k loops=0
add_case 'same cat' rw=trimwrite size=64k number_ios=5
add_case 'same cat' rw=read filesize=1m size=25% io_size=50%
add_case 'same cat' rw=read filesize=1m size=64k loops=2
add_case 'same cat' rw=write size=64k fill_device=1
add_case 'same cat' rw=write size=64k fsync=4
add_case 'same cat' rw=write size=64k fdatasync=3 end_fsync=1 kb_base=1000 bs=4KiB
add_case 'same cat' rw=write size=16k end_fsync=1 loops=2
add_case 'same cat' rw=write size=16k fsync_on_close=1 write_hint=long
add_case 'same cat' rw=write size=16k verify=md5 do_verify=0 verify_state_save=0 serialize_overlap=1
add_case 'same uniq' rw=read size=64k iodepth=4 # fio logs a request again when it is put back
add_case 'same sort' rw=read size=16k numjobs=3 offset=8k offset_increment=1m
add_case 'same sort' rw=randwrite size=1m offset=1g loops=2
add_case 'same sort' rw=randtrimwrite size=1m bs=64k
add_case 'same sort' rw=randtrim size=256k random_generator=lfsr
add_case 'same offsets' rw=randrw size=1m
add_case 'same totals' rw=randread size=64k io_size=1m norandommap
add_case 'same totals' rw=randread size=64k number_ios=5 loops=2
add_case 'same halves' rw=randread size=256k loops=2
add_case 'same halves' rw=randread size=256k loops=2 randrepeat=0
add_case 'same halves' rw=randread size=256k loops=2 randseed=7
add_case 'same halves' rw=randread size=256k loops=2 norandommap

# alike MIB [scattered]: every share is within a point. Each hash scatters blocks its own way.
alike() {
    for side in theirs ours; do
        awk -v size=$(($1 << 20)) -v scattered="${2:-}" -f "$ROOT/test/app/jobs/shares.awk" \
            $side >$side.shares
    done
    shares_agree
}

add_case 'alike 1024' size=1g rw=randrw rwmixread=70 bssplit=4k/50:8k/:64k/,4k/20:16k/80 norandommap
add_case 'alike 512' size=512m rw=randwrite bsrange=4k-32k
add_case 'alike 256' size=256m rw=randrw rwmixwrite=20 percentage_random=30,80
add_case 'alike 1048576' size=1t number_ios=60000 rw=randread percentage_random=40 bs=32k,4k \
    bs_is_seq_rand=1 norandommap
add_case 'alike 256' size=256m rw=randread:4 rw_sequencer=identical \
    random_distribution=zoned:60/10:30/20:10/
add_case 'alike 256' size=256m rw=randread blockalign=1k random_distribution=zoned_abs:70/32m:30/128m
add_case 'alike 1024' filesize=1g size=128m rw=randread
for spread in zipf:1.2 pareto:0.3 normal:20; do
    add_case 'alike 16 scattered' size=16m rw=randread io_size=200m random_distribution=$spread
done
run_cases

printf 'rw=write\nsize=64k\n' >part
export BLOCK=16k
# shellcheck disable=SC2016
several filename=f '[global-2]' 'include part' '[first]' 'bs=${BLOCK} ; a comment' \
    '[next]' stonewall 'size=(2*$pagesize)'
same cat || fail "fio reads the syntax otherwise"

# Jobs are told apart by their block sizes. Those that share a file in fio share addresses here.
several size=64k number_ios=1 stonewall '[a]' bs=1k '[b]' bs=2k '[a]' bs=3k name=renamed \
    '[c]' bs=4k filename=b.0.0 '[d]' bs=5k filename=f directory=. '[e]' bs=6k filename=f directory=/ \
    '[f]' bs=7k filename=f directory=.:/ \
    '[g]' bs=8k numjobs=2 "filename_format=t.\$jobnum.\$filenum" \
    '[h]' bs=9k numjobs=2 "filename_format=t.\$JobNum.0" '[i]' bs=10k "filename_format=\$jobname"
sharing() { sort -k2n | awk '{ at[$1] = at[$1] " " $2 } END { for (f in at) print at[f] }' | sort; }
awk 'NF == 5 { sub(/^\.\//, "", $2); print $2, $5 }' log | sharing >wanted
run convert jobs.fio
awk '/^[0-9]/ { print $3, $4 * 512 }' out | sharing | diff wanted - || fail "fio's jobs share other files"

# The share of the writes that each placement handle gets. fio tells a handle only in debugging.
fio --cmdhelp | grep -q dataplacement || { echo "SKIPPED IN PART: fio has no dataplacement" && exit 0; }
for choice in roundrobin random; do
    printf '%s\n' '[job]' ioengine=null rw=write size=160m dataplacement=streams plids=1,4-5,1 \
        plid_select=$choice >job.fio
    real_fio job.fio --debug=io
    awk '/dspec set to/ { n++; writes[substr($NF, 3)]++ }
        END { for (handle in writes) print handle "=" 100 * writes[handle] / n }' report >theirs.shares
    run "$ROOT/parameters/8mb_4k.par" job.fio --set dram_capacity=0 --json -
    flatten | awk -F'[][ ]' '/^ssd.handles.*written_bytes/ { print $2 "=" $NF / 1677721.6 }' >ours.shares
    shares_agree || fail "fio shares out the handles otherwise"
done
