#!/bin/sh
# Runs a fault or ste command in shards with GNU parallel, and prints the merged JSON.
#   parallel.sh 8 fault chip.ntk --vectors chip.vec
set -eu
: "${MOSKIT:=moskit}"
shards=$1
shift
results=$(mktemp -d shards.XXXXXX)
trap 'rm -rf "$results"' EXIT

# A shard exits 1 if its part of the design is at fault, and leaves no file if it could not run. Merge judges both.
seq "$shards" | parallel --quote $MOSKIT "$@" --shard "{}/$shards" --json -o "$results/{}.json" || true
$MOSKIT merge "$results"/*.json
