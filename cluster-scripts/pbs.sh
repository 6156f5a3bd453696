#!/usr/bin/env bash
# A PBS job that saves before its walltime, submits its successor and resumes. See docs/clusters.md.
#
#   WEYL_ARGUMENTS='gb problem.weyl' qsub cluster-scripts/pbs.sh
#
#PBS -N weyl
#PBS -S /bin/bash
#PBS -l select=2:ncpus=32:mpiprocs=4:ompthreads=8
#PBS -l place=scatter
#PBS -l walltime=24:00:00
#PBS -r y
#PBS -V
set -euo pipefail

# PBS gives no warning, so keep this ten minutes below the walltime.
seconds=${WEYL_SECONDS:-85800}

cd "$PBS_O_WORKDIR"
scripts=${WEYL_SCRIPTS:-cluster-scripts}
export WEYL_CHECKPOINT=${WEYL_CHECKPOINT:-weyl-${PBS_JOBID%%.*}.checkpoint}
# qsub passes a script no arguments, so they come as a line of shell words.
eval "set -- ${WEYL_ARGUMENTS:?must hold the words after weyl}"

"$scripts/relaunch.sh" mpirun -n "$(wc -l <"$PBS_NODEFILE")" --hostfile "$PBS_NODEFILE" --bind-to none \
    "${WEYL:-weyl}" --threads "${OMP_NUM_THREADS:-1}" --checkpoint "$WEYL_CHECKPOINT" "$@" &
job=$!

# Succeeds if the job still runs after this many seconds.
outlasts() {
    local end=$((SECONDS + $1))
    while kill -0 "$job" 2>/dev/null; do
        ((SECONDS < end)) || return 0
        sleep 1
    done
    return 1
}

expired=''
if outlasts "$seconds"; then
    expired=yes
    # mpirun leaves the ranks only a second after SIGTERM, so they save first.
    kill -USR1 "$job" || true
    if outlasts "${WEYL_GRACE:-300}"; then
        kill -TERM "$job" || true
    fi
fi
wait "$job" && status=0 || status=$?

left=${WEYL_REQUEUES:-20}
if [[ $expired ]] && ((status == 130 && left > 0)); then
    echo "pbs.sh: the time is up; submitting the next job" >&2
    WEYL_REQUEUES=$((left - 1)) qsub "$scripts/pbs.sh" >&2
fi
exit "$status"
