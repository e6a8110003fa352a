# shellcheck shell=sh
# What a fit makes of the top write rate, when steady writes were measured only at set rates. The
# drive is made up, and given few dies and large units so that its runs are short.
. "$ROOT/test/lib.sh"

cat >maker.sheet <<END
capacity = 30GB; random write = 2500;
chip number = 4; channel number = 4; plane number = 2; program pages = 1; overprovide = 30%;
dram capacity = 2MiB; mapping unit = 16KiB; queue length = 256;
END

# fit_with ROW: beside a light load. It leaves the top rate in $top.
fit_with() {
    printf '%s\n' pattern,read_share,block_bytes,depth,rate,state,iops,write_mean_us \
        rand,0,4096,,500,steady,500,12 "$1" >runs.csv
    run fit maker.sheet runs.csv --out drive.par --json -
    top=$(figure 'points[0].iops.simulated')
}

# The drive kept up with more than its sheet states. Its writes were waiting, so it could do little more.
fit_with rand,0,4096,,3500,steady,3500,60
near "$top" 3570 0.03
contains err 'the data does not determine the top rate of steady writes. The drive kept up with 3,500'
contains drive.par 'Warning: the data does not determine'

# A measured top rate outranks the sheet, and leaves no doubt.
fit_with rand,0,4096,64,,steady,5000,
near "$top" 5000 0.03
lacks err 'does not determine'
