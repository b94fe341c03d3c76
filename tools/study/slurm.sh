#!/usr/bin/env bash
# slurm.sh BIN CHAIN_LIST RAW SBATCH_OPTIONS [MAKE_VARIABLE=VALUE...]
# Submits the chains that are neither done nor queued as job arrays, and then the analysis.
# A job's number is kept beside its stream, and counts only while Slurm lists it under our name.
set -euo pipefail

readonly LARGEST_ARRAY=1000 LONGEST_MINUTES=1440 # common site limits; a longer chain requeues
bin=$1 chain_list=$2 folder=$3/slurm
mapfile -t site_options < <(xargs -r printf '%s\n' <<<"$4")
shift 4
"$(dirname "$0")/need.sh" programs sbatch squeue scancel
unset MAKEFLAGS MAKELEVEL MFLAGS
mkdir -p "$folder"
name=xy-$(cd "$folder" && pwd -P | cksum | cut -d ' ' -f 1)
queued=$(squeue --noheader --array --name="$name" --format=%i)

is_queued() { [[ -f $1 ]] && grep -qxF -f "$1" <<<"$queued"; }

# submit SBATCH_OPTION... -- SCRIPT ARGUMENT...; the site's options come last, and so win.
submit() {
  local own=()
  while [[ $1 != -- ]]; do own+=("$1") && shift; done
  sbatch --parsable --job-name="$name" --ntasks=1 --open-mode=append "${own[@]}" "${site_options[@]}" "${@:2}" |
    cut -d ';' -f 1
}

# Three times the planned cost, and five minutes more for the signal before the limit.
submit_array() {
  local batch minutes megabytes job task=0 line stream
  batch=$(mktemp "$folder/batch-XXXXXX")
  printf '%s\n' "$@" >"$batch"
  read -r minutes megabytes < <(awk -F '\t' -v longest=$LONGEST_MINUTES '
    $2 > time { time = $2 } $3 > memory { memory = $3 }
    END { time = int(time / 20) + 5; print (time < longest ? time : longest), memory }' "$batch")
  job=$(submit --array="1-$#" --time="$minutes" --mem="${megabytes}M" --requeue --signal=B:USR1@120 \
    --output="$folder/%A_%a.log" -- tools/study/slurm-job.sh "$bin" "$batch")
  for line; do
    stream=${line%%$'\t'*}
    mkdir -p "${stream%/*}"
    echo "${job}_$((++task))" >"${stream%.zst}.job"
  done
  awaited[$job]=
  echo "Submitted $# chains as job $job, asking for $minutes min and $megabytes MB each."
}

missing=()
declare -A awaited=()
while IFS= read -r line; do
  stream=${line%%$'\t'*}
  if [[ -e $stream ]]; then
    continue
  elif is_queued "${stream%.zst}.job"; then
    awaited[$(cut -d _ -f 1 "${stream%.zst}.job")]=
  else
    missing+=("$line")
  fi
done < <(tail -n +2 "$chain_list")

for ((first = 0; first < ${#missing[@]}; first += LARGEST_ARRAY)); do
  submit_array "${missing[@]:first:LARGEST_ARRAY}"
done

if is_queued "$folder/analysis.job"; then
  ((${#missing[@]})) || { echo "Nothing to submit: all is done or queued." && exit; }
  scancel "$(<"$folder/analysis.job")" # it would not wait for the new chains
elif ((${#awaited[@]} == 0)) && make --question study "$@"; then
  echo "Nothing to submit: the results are up to date."
  exit
fi

after=()
((${#awaited[@]} == 0)) || after=("--dependency=afterok$(printf ':%s' "${!awaited[@]}")" --kill-on-invalid-dep=yes)
minutes=$(awk -F '\t' 'NR > 1 { sum += $2 } END { print int(sum / 120) + 15 }' "$chain_list")
job=$(submit --time="$minutes" --mem=1G --output="$folder/analysis-%j.log" "${after[@]}" -- \
  tools/study/slurm-job.sh make JOBS=1 "$@")
echo "$job" >"$folder/analysis.job"
echo "Submitted the analysis as job $job. Logs are in $folder."
