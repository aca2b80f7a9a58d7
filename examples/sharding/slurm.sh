#!/bin/sh
# Submits a fault or ste command as a Slurm job array, and a job that merges the shards into FOLDER/merged.json.
#   slurm.sh FOLDER 64 fault chip.ntk --vectors chip.vec
# FOLDER must be new, and the nodes must share it and the inputs. Slurm's own SBATCH_* variables choose the rest.
set -eu
export MOSKIT="${MOSKIT:-moskit}" RESULTS="$1" SHARDS="$2"
shift 2
mkdir "$RESULTS"
here=$(dirname "$0")

array=$(sbatch --parsable --array="1-$SHARDS" --output="$RESULTS/%a.log" "$here/shard.sbatch" "$@")
# After any ending: merge names the shards that are missing. This waits for it, and exits as it does.
sbatch --wait --job-name=moskit-merge --dependency="afterany:${array%%;*}" --output="$RESULTS/merge.log" \
  --wrap='$MOSKIT merge "$RESULTS"/shard-*.json -o "$RESULTS/merged.json"'
