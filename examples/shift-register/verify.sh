#!/bin/sh
# The Makefile's work as a shell script. A failure anywhere in a pipe reaches its last tool, so `set -e` is enough.
set -eu
: "${MOSKIT:=moskit}"
cd "$(dirname "$0")"

$MOSKIT extract shift.cif | $MOSKIT assign | $MOSKIT check --pass-through | $MOSKIT sim -f shift.src
$MOSKIT extract shift.cif | $MOSKIT assign | $MOSKIT ste -f shift.ste
