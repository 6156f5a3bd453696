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

launch=(mpirun -n "$(wc -l <"$PBS_NODEFILE")" --hostfile "$PBS_NODEFILE" --bind-to none
    "${WEYL:-weyl}" --threads "${OMP_NUM_THREADS:-1}" --checkpoint "$WEYL_CHECKPOINT" "$@")
before=$("$scripts/relaunch.sh" --progress "${launch[@]}")
WEYL_GRACE=${WEYL_GRACE:-300} "$scripts/relaunch.sh" "${launch[@]}" &
job=$!
stop() { kill -TERM "$job" 2>/dev/null || true; }
trap stop TERM

expired=''
while kill -0 "$job" 2>/dev/null; do
    if [[ -z $expired ]] && ((SECONDS >= seconds)); then
        expired=yes
        stop
    fi
    sleep 0.2 || true
done
wait "$job" && status=0 || status=$?

left=${WEYL_REQUEUES:-20}
if [[ -z $expired ]] || ((status != 130)); then
    exit "$status"
elif [[ $("$scripts/relaunch.sh" --progress "${launch[@]}") == "$before" ]]; then
    echo "pbs.sh: the time is up, and nothing new was saved; ask for more time or more ranks" >&2
elif ((left > 0)); then
    echo "pbs.sh: the time is up; submitting the next job" >&2
    WEYL_REQUEUES=$((left - 1)) qsub "$scripts/pbs.sh" >&2
fi
exit "$status"
