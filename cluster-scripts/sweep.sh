#!/usr/bin/env bash
# Measures the speed-up on 1, 2, 4, .. worker ranks, for each size of a rank. See docs/clusters.md.
#
#   WEYL_THREADS='1 4 16' sweep.sh 64 results problem.weyl --repeat 5
set -euo pipefail

if (($# < 2)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: sweep.sh CORES DIRECTORY [ARGUMENT of weyl speedup].." >&2
    exit 2
fi
cores=$1 directory=$2

for threads in ${WEYL_THREADS:-1}; do
    if ((threads > cores)); then
        echo "sweep.sh: $threads threads do not fit $cores cores; skipped" >&2
        continue
    fi
    echo "# threads in each rank: $threads"
    # The coordinator is mostly idle, so it gets no core of its own.
    mpirun -n $((cores / threads + 1)) --map-by node --oversubscribe --bind-to none \
        "${WEYL:-weyl}" speedup --threads "$threads" --output "$directory/threads-$threads" "${@:3}"
done
