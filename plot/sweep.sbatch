#!/bin/sh
# One part of a sweep for each task of a Slurm job array. From a folder that all nodes share:
#
#   export PARTS=100
#   job=$(sbatch --parsable --array=1-$PARTS sweep.sbatch study.sweep --out study)
#   sbatch --dependency=afterany:$job --wrap 'ssdsim sweep study.sweep --out study --collect'
#
# The arguments are those of `ssdsim sweep`. Set SSDSIM if the program is not on the path. Without
# PARTS, task N runs the one cell OFFSET + N.
#
#SBATCH --job-name=ssdsim
#SBATCH --cpus-per-task=1
#SBATCH --mem=1G
#SBATCH --time=01:00:00
task=${SLURM_ARRAY_TASK_ID:?submit this with --array}
[ -z "${PARTS:-}" ] || exec "${SSDSIM:-ssdsim}" sweep --part "$task/$PARTS" "$@"
exec "${SSDSIM:-ssdsim}" sweep --cell "$((${OFFSET:-0} + task))" "$@"
