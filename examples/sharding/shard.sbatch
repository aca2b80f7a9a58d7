#!/bin/sh
#SBATCH --job-name=moskit-shard
#SBATCH --cpus-per-task=1
# One task of the array that slurm.sh submits.
exec $MOSKIT "$@" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --json -o "$RESULTS/shard-$SLURM_ARRAY_TASK_ID.json"
