#!/bin/sh
# A CI job for a cell library: check each cell, then prove them all against their Liberty descriptions.
# It goes on after a failure, leaves JUnit reports in the folder named (by default, reports), and fails at the end.
set -u
: "${MOSKIT:=moskit}"
library=$(dirname "$0")
reports=${1:-reports}
mkdir -p "$reports"
status=0

for cell in $(awk 'tolower($1) == ".subckt" { print $2 }' "$library/cells.sp"); do
  $MOSKIT run "$library/cells.sp" --top "$cell" --junit "$reports/$cell.xml" || status=1
done
$MOSKIT ste "$library/cells.sp" --liberty "$library/cells.lib" --junit "$reports/proofs.xml" || status=1
exit $status
