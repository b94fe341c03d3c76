#!/usr/bin/env bash
# slurm-job.sh BIN BATCH: one task of a job array, which runs its line of the batch.
# slurm-job.sh make ARGUMENT...: the analysis.
set -euo pipefail

[[ $1 != make ]] || exec "$@"

stream=$(awk -F '\t' -v task="$SLURM_ARRAY_TASK_ID" 'NR == task { print $1 }' "$2")
tools/study/chain.sh "$1" "$2" "$stream" &
chain=$!
out_of_time=false
trap 'out_of_time=true; kill -TERM $chain 2>/dev/null || true' USR1
trap 'kill -TERM $chain 2>/dev/null || true' TERM
while kill -0 $chain 2>/dev/null; do wait $chain || true; done

[[ ! -e $stream ]] || exit 0
$out_of_time || exit 1
echo "requeued at the time limit"
# Not SLURM_JOB_ID: for one of the tasks that names the whole array.
exec scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
