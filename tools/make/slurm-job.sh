#!/usr/bin/env bash
# slurm-job.sh BIN BATCH: one task of a job array, which runs its chains of the batch.
# slurm-job.sh --analysis MAKE ARGUMENT...
# Slurm's signal before the time limit stops the work at a checkpoint, and puts the job back.
set -uo pipefail

run_chains() {
  local task stream arguments status=0
  while read -r task stream _ _ arguments; do
    [[ $task == "$SLURM_ARRAY_TASK_ID" ]] || continue
    # shellcheck disable=SC2086
    PATH=$1:$PATH xy-study --simulate "$stream" -- $arguments </dev/null || status=1
  done <"$2"
  return $status
}

set -m # the work gets a process group of its own
if [[ $1 == --analysis ]]; then "${@:2}" & else run_chains "$@" & fi
work=$! out_of_time=false
trap 'out_of_time=true; kill -TERM -- -$work' USR1
trap 'kill -TERM -- -$work' TERM
wait $work
status=$?
while kill -0 -- -$work 2>/dev/null; do sleep 0.2; done
$out_of_time || exit $status
echo "requeued at the time limit"
# For one of an array's tasks, SLURM_JOB_ID names the whole array.
exec scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"
