#!/usr/bin/env bash
# A Slurm job that saves before its time limit, requeues itself and resumes. See docs/clusters.md.
#
#   sbatch --nodes=8 cluster-scripts/slurm.sh gb problem.weyl
#
#SBATCH --job-name=weyl
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=4
#SBATCH --cpus-per-task=8
#SBATCH --time=24:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --output=weyl-%j.out
#SBATCH --error=weyl-%j.log
set -euo pipefail

# Slurm runs a copy of this file, so its own path does not lead to the others.
scripts=${WEYL_SCRIPTS:-$SLURM_SUBMIT_DIR/cluster-scripts}
threads=${SLURM_CPUS_PER_TASK:-1}
export WEYL_GRACE=${WEYL_GRACE:-270}
# A requeued job keeps its number. Since Slurm 22.05, srun does not inherit --cpus-per-task.
launch=(srun --mpi="${WEYL_SLURM_MPI:-pmix}" --cpus-per-task="$threads" --kill-on-bad-exit=1
    "${WEYL:-weyl}" --threads "$threads" --checkpoint "${WEYL_CHECKPOINT:-weyl-$SLURM_JOB_ID.checkpoint}" "$@")
before=$("$scripts/relaunch.sh" --progress "${launch[@]}")

# When this script ends Slurm kills the ranks, so it outlasts their last save.
job='' warned=''
stop() { [[ -z $job ]] || kill -TERM "$job" 2>/dev/null || true; }
trap 'warned=yes; stop' USR1
trap stop TERM
"$scripts/relaunch.sh" "${launch[@]}" &
job=$!
[[ -z $warned ]] || stop
while kill -0 "$job" 2>/dev/null; do
    wait "$job" || true
done
wait "$job" && status=0 || status=$?

if [[ -z $warned || $status =~ ^(0|2|3)$ ]]; then
    exit "$status"
elif [[ $("$scripts/relaunch.sh" --progress "${launch[@]}") == "$before" ]]; then
    echo "slurm.sh: the time is up, and nothing new was saved; ask for more time or more ranks" >&2
elif ((${SLURM_RESTART_COUNT:-0} < ${WEYL_REQUEUES:-20})); then
    echo "slurm.sh: the time is up; requeueing job $SLURM_JOB_ID" >&2
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
