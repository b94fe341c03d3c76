#!/usr/bin/env bash
# slurm.sh BIN FOLDER MINUTES SBATCH_OPTIONS SECONDS_TO_FOLD MAKE MAKE_ARGUMENT... <MISSING_CHAINS
# Submits the chains that are not queued as one job array, and then the analysis. FOLDER/JOB[;CLUSTER]
# .batch lists an array's chains by task, and counts for as long as Slurm lists that task.
set -euo pipefail
shopt -s nullglob

readonly MOST_TASKS=999 STEPD_MEGABYTES=256 LIMIT_HIT='job array|Submit|submit limit'
here=$(dirname "$0") bin=$1 folder=$2 most_minutes=$3 folding=$5
mapfile -t site < <(xargs -r printf '%s\n' <<<"$4")
analysis=("$6" JOBS=1 "${@:7}")
"$here/need.sh" sbatch squeue scancel
unset MAKEFLAGS MAKELEVEL MFLAGS "${!SQUEUE_@}" # the last would filter the queue
mkdir -p "$folder"
chains=$(cat)

# on COMMAND JOB[;CLUSTER] ARGUMENT...: runs a Slurm command on that job's cluster.
on() { if [[ $2 == *\;* ]]; then "$1" --clusters="${2#*;}" "${@:3}"; else "$1" "${@:3}"; fi; }
# Those of a job's tasks that are waiting or running, in any partition.
queued() {
  on squeue "$1" --noheader --all --array --user="$(id -u)" --format=%i | awk -F _ -v job="${1%;*}" '$1 == job'
}
has_own() { [[ " ${site[*]} " =~ \ ($1) || -n $2 ]]; }

# submit MINUTES MEGABYTES SBATCH_OPTION... -- SCRIPT_ARGUMENT...; the site's options win over ours.
submit() {
  local own=(--parsable --job-name=xy-study --ntasks=1 --open-mode=append --requeue --signal=B:USR1@120)
  has_own '--time[= ]|-t' "${SBATCH_TIMELIMIT-}" || own+=(--time="$(($1 < most_minutes ? $1 : most_minutes))")
  has_own '--mem[= ]|--mem-per' "${SBATCH_MEM_PER_CPU-}${SBATCH_MEM_PER_NODE-}" ||
    own+=(--mem="$(($2 + STEPD_MEGABYTES))M")
  for ((k = 3; k <= $#; k++)); do [[ ${!k} != -- ]] || break; done
  sbatch "${own[@]}" "${site[@]}" "${@:3:k-3}" "$here/slurm-job.sh" "${@:k+1}" 2>"$folder/refusal"
}
limit_was_hit() { grep -qE "$LIMIT_HIT" "$folder/refusal" || { cat "$folder/refusal" >&2 && exit 1; }; }

# Deals the chains, which come costliest first, to so many tasks. Asks for three times their cost.
submit_array() {
  local batch minutes
  batch=$(mktemp "$folder/chains-XXXXXX")
  awk -v tasks="$1" '{ print (NR - 1) % tasks + 1, $0 }' <<<"$chains" >"$batch"
  minutes=$(awk '$1 == 1 { time += $3 } END { printf "%.0f", time / 20 + 5 }' "$batch")
  array=$(submit "$minutes" "$largest" --array="1-$1" --output="$folder/%A_%a.log" -- "$bin" "$batch") ||
    { rm "$batch" && return 1; }
  ln -sf "${batch##*/}" "$folder/$array.batch"
}

# It waits for any end of the arrays, and itself simulates what a failed task has left. It asks for
# three times the cost of folding all chains, old and new, since the analysis of any may be out of date.
submit_analysis() {
  local job after=() last=${*: -1}
  for job; do [[ ${job#"${job%;*}"} != "${last#"${last%;*}"}" ]] || after+=("${job%;*}"); done
  ((${#after[@]} == 0)) || after=("--dependency=afterany$(printf :%s "${after[@]}")")
  [[ $* != *\;* ]] || after+=(--clusters="${last#*;}")
  job=$(submit $((folding / 20 + seconds / 120 + 15)) $((largest + 768)) --output="$folder/analysis-%j.log" "${after[@]}" \
    -- --analysis "${analysis[@]}") || return
  echo "$job" >"$folder/analysis.job"
  echo "Submitted the analysis as job $job. Logs are in $folder."
}

read -r seconds largest < <(awk '{ time += $2 } $3 > most { most = $3 }
  END { printf "%.0f %d\n", time, most }' <<<"$chains")
awaited=()
for batch in "$folder"/*.batch; do
  job=$(basename "$batch" .batch)
  tasks=$(queued "$job")
  [[ -n $tasks ]] || { rm "$batch" && continue; }
  awaited+=("$job")
  chains=$(awk 'FILENAME == ARGV[1] { sub(/.*_/, ""); live[$0] } FILENAME == ARGV[2] && $1 in live { taken[$2] }
    FILENAME == "-" && !($1 in taken)' <(echo "$tasks") "$batch" - <<<"$chains")
done

waiting=$([[ ! -e $folder/analysis.job ]] || queued "$(<"$folder/analysis.job")")
if [[ -z $chains && -n $waiting ]]; then
  echo "Nothing to submit: all is done or queued."
elif [[ -z $chains && ${#awaited[@]} == 0 ]] && "${analysis[@]}" --question study; then
  echo "Nothing to submit: the results are up to date."
elif [[ -z $chains ]]; then
  submit_analysis "${awaited[@]}" || { cat "$folder/refusal" >&2 && exit 1; }
else
  [[ -z $waiting ]] || on scancel "$(<"$folder/analysis.job")" "$waiting" # it would not wait for the new chains
  # A site's MaxArraySize and MaxSubmitJobs show in its refusals: halve the tasks until both jobs fit.
  count=$(wc -l <<<"$chains")
  for ((tasks = count < MOST_TASKS ? count : MOST_TASKS; tasks > 0; tasks /= 2)); do
    if submit_array $tasks; then
      report=$(submit_analysis "${awaited[@]}" "$array") && break
      on scancel "$array" "${array%;*}" && rm "$folder/$array.batch"
    fi
    limit_was_hit
  done
  ((tasks > 0)) || { cat "$folder/refusal" >&2 && exit 1; }
  printf 'Submitted %d chains in %d tasks as job %s.\n%s\n' "$count" $tasks "$array" "$report"
fi
