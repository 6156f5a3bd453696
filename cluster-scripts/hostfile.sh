#!/usr/bin/env bash
# Runs one worker on all cores of each host in a file, without a scheduler. See docs/clusters.md.
#
#   hostfile.sh hosts.txt gb problem.weyl
set -euo pipefail

if (($# < 2)) || ! hosts=$(grep -cvE '^\s*(#|$)' "$1"); then
    echo "usage: hostfile.sh FILE ARGUMENT.., with one host a line in FILE" >&2
    exit 2
fi

# The coordinator is mostly idle, so it shares the first host with a worker.
exec "$(dirname "${BASH_SOURCE[0]}")/relaunch.sh" \
    mpirun --hostfile "$1" -n $((hosts + 1)) --map-by node --oversubscribe --bind-to none \
    "${WEYL:-weyl}" --checkpoint "${WEYL_CHECKPOINT:-weyl.checkpoint}" "${@:2}"
