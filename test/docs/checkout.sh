# shellcheck shell=sh
# checkout.sh PAGE...: runs the pages' blocks labelled `sh checkout`, in order and as printed, in a
# copy of the source tree. What would take minutes is cut short, and the test says how.
. "$ROOT/test/docs/common.sh"
mkdir home source
(cd "$ROOT" && cp -R CMakeLists.txt LICENSE README.md app buffer core docs ftl hybrid parameters plot \
    ssd test traces "$here/source")

# Sources that a page leaves alone are not compiled again, and nothing is optimised at link time.
export CMAKE_BUILD_TYPE=None CMAKE_C_COMPILER_LAUNCHER="$here/stand_ins/reuse_object"
export BUILT_FROM="$ROOT" BUILT_IN="$BUILD"
unset MAKEFLAGS SSDSIM_DATA
echo "a whole build takes minutes, so the manual's builds reused objects, without LTO" >>stood_in

echo "test/run is what runs this test, so the README's call of it ran an empty stand-in" >>stood_in
grep -q '^test/run' "$ROOT/.ci/run" || fail "CI does not run test/run"
echo '#!/bin/sh' >source/test/run

echo "the experiments take minutes, so plot/remake ran empty stand-ins of their names" >>stood_in
for experiment in source/plot/experiments/*.sh; do
    echo '# A stand-in' >"$experiment"
done

# The benchmark's peers are not ours to build, so the words that stand for them name idle programs.
shrink_benchmark() {
    echo "the benchmark takes minutes, so it ran once on small inputs, with stand-ins for its peers" >>stood_in
    sed -i 's/000000\([^0-9]\|$\)/000\1/' source/test/bench/inputs.sh
    sed -i '1a export ROUNDS=1 SSDSIM='"$here"'/stand_ins/brief_ssdsim' source/test/bench/run
    for peer in OLD_SSDSIM:0 MQSIM_PROGRAM:0 SSDSIM_PROGRAM:1; do
        printf '#!/bin/sh\nexit %s\n' "${peer#*:}" >"source/${peer%:*}"
        chmod +x "source/${peer%:*}"
    done
    mkdir source/BENCH
    cp source/test/bench/drive.par source/BENCH/bench.par
    echo 'echo 0 0 0 8 0' >source/BENCH/make-trace
}

for page; do
    commands_of "$ROOT/$page" checkout || continue
    ! grep -q '^test/bench/run' commands || shrink_benchmark
    (cd source && sh "$ROOT/test/docs/users_files.sh" "$page")
    as_reader source || fail "$page: $(tail -n 5 out) $(cat err)"
    quiet "$page"
done

# A sample that a page has added must pass the test that it is for.
for sample in source/test/plot/*.sample; do
    [ -f "$ROOT/${sample#source/}" ] ||
        ROOT=$here/source SSDSIM=$here/source/ssdsim sh source/test/plot/render.sh "$(basename "$sample" .sample)"
done
name_stand_ins
