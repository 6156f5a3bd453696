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
threads=${SLURM_CPUS_PER_TASK:-1} warned=''
trap 'warned=yes' USR1

# A requeued job keeps its number. Since Slurm 22.05, srun does not inherit --cpus-per-task.
"$scripts/relaunch.sh" srun --mpi="${WEYL_SLURM_MPI:-pmix}" --cpus-per-task="$threads" --kill-on-bad-exit=1 \
    "${WEYL:-weyl}" --threads "$threads" --checkpoint "${WEYL_CHECKPOINT:-weyl-$SLURM_JOB_ID.checkpoint}" "$@" &
job=$!

while kill -0 "$job" 2>/dev/null; do
    # This reaches the ranks, which save and stop. It is repeated, since they may be between two launches.
    [[ -z $warned ]] || scancel --signal=TERM "$SLURM_JOB_ID" || true
    sleep 1
done
wait "$job" && status=0 || status=$?

if [[ $warned && ! $status =~ ^(0|2|3)$ ]] && ((${SLURM_RESTART_COUNT:-0} < ${WEYL_REQUEUES:-20})); then
    echo "slurm.sh: the time is up; requeueing job $SLURM_JOB_ID" >&2
    scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
