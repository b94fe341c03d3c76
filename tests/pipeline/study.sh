# shellcheck shell=bash
# Studies of a user's own, through xy-study.

list() { printf '%s\n' "role size beta field slices sweeps seed" "$@" >mine.tsv; }
study() { xy-study mine.tsv "$@" >log 2>&1 || fail "$(<log)"; }
# column TABLE NAME
column() { xy-table "mine/results/$1.tsv" --by "$2" --format "[$2]" | xargs; }

test_a_temperature_scan_has_its_table_and_plots() {
  printf '%s\r\n' '"Role","Size","Beta","Field","Sweeps","Seed","Redraws","Remark"' 'observables,4,2,,2000,1,auto,"hot, small"' \
    'observables,6,2,,2000,1,auto,' 'observables,6,4,,2000,1,,' 'observables,6,4,"0,1",2000,1,,' | iconv -t UTF-16 >mine.csv
  xy-study mine.csv >log
  [[ $(column observables temperature) == "0.5 0.25" && $(column observables field) == "0 0.1" ]]
  xy-table mine/results/observables.tsv --where 'size == 4' --check 'abs(chi1 - 3.50803) < 4 * chi1_err' >/dev/null
  [[ -s mine/figures/observables-temperature.png && -s mine/figures/observables-size.pdf ]]
  lacks 'Skipped|Warning' log
}

test_runs_of_one_size_stay_apart_and_get_their_own_theory() { # slow
  list "moments 8 16 0.01 0 5000 1 # a remark" "moments 8 24 0.01 0 5000 2" "moments 12 2.5 0 0 5000 3"
  study
  [[ $(column moments beta) == "16 24 2.5" && $(column curves label) == "L = 8, β = 16 L = 8, β = 24 L = 12, β = 2.5" ]]
  near "$(cell mine/results/moments.tsv 8 mean_theory)" "$(cell <(xy-eft moments --size 8 --beta 16) 8 mean)" 0
  [[ -z $(grep Warning log | sed 's/ \[.*//' | sort | uniq -d) ]]
  xy-plot --script "$ROOT/figures/scaled-potentials.gp" mine/results/curves.tsv --type svg >potentials
  xy-plot --script "$ROOT/figures/variances.gp" mine/results/{moments,fit-moments}.tsv "$ROOT/data/published.tsv" --type svg >variances
  grep -q 'β = 24' potentials
  grep -q 'β = 24' variances
  lacks 'theory|cubic' potentials
  lacks 'Gerber' variances
}

test_the_constants_of_another_coupling_are_stacked_once() {
  printf '%s\n' "role size beta delta sweeps" "constants 6+8 4+6 0.5 1000" >mine.tsv
  study
  [[ $(column constants delta) == 0.5 ]]
  lacks 'twice' log
}

test_a_replica_has_other_seeds_and_its_pulls() { # slow
  local before
  list "observables+moments 8 - 0 0 4000 1" "observables 8 3 0 0 4000 1"
  refuses 2 "without REPLICA first" xy-study mine.tsv REPLICA=2
  refuses 2 "REPLICA must be" xy-study mine.tsv REPLICA=../x
  study
  before=$(cat mine/results/* | cksum)
  study REPLICA=2
  [[ $(cat mine/results/* | cksum) == "$before" ]]
  grep -q 'seed 2000000001' mine/replicas/2/hist/*.hist.tsv
  grep -q '14 pulls' log
  xy-table mine/replicas/2/results/replica.tsv --where 'quantity == "chi1" && beta == 3' \
    --join <(xy-table mine/results/observables.tsv --where 'beta == 3' --columns chi1,chi1_err) \
    --check 'original == chi1 && value != chi1 && abs(pull - (value - chi1) / sqrt(error^2 + chi1_err^2)) < 0.01' \
    --format '[beta]' | grep -qx 3
}

test_a_replica_is_compared_with_its_own_system_only() { # slow
  local name pair
  printf '%s\n' "role size beta sweeps" "observables+constants 6+8 4+6 1000" >plain.tsv
  sed '1s/$/ delta/; 2s/$/ 0.5/' plain.tsv >coupled.tsv
  sed '1s/$/ spin/; 2s/$/ 1/' plain.tsv >larger.tsv
  for name in plain coupled larger; do xy-study "$name.tsv" >/dev/null 2>&1; done
  for pair in coupled:plain larger:plain plain:larger; do
    xy-study "${pair%:*}.tsv" REPLICA=1 AGAINST="${pair#*:}/results" >log 2>&1
    xy-table "${pair%:*}/replicas/1/results/replica.tsv" --check 'missing(original)' --format '[table]' | grep -x constants >/dev/null
    grep -qE '^Not compared: [1-9][0-9]* numbers' log
  done
  xy-study larger.tsv REPLICA=1 >log 2>&1
  xy-table larger/replicas/1/results/replica.tsv --check '!missing(pull)' >/dev/null
  lacks 'Not compared' log
}

test_a_replica_has_the_pulls_of_the_theorys_coefficients() { # long
  printf '%s\n' "role size sweeps redraws" "moments+global 8+10+12+16 4000 auto" >mine.tsv
  study
  study REPLICA=1
  xy-table mine/replicas/1/results/replica.tsv --where 'table == "fit-theory" && quantity == "one_loop"' \
    --check "original == $(cell mine/results/fit-theory.tsv one_loop value) && value != original && abs(pull) < 4" \
    --format '[quantity]' | grep -qx one_loop
  rm mine/results/fit-theory.tsv
  study REPLICA=1
  grep -q '^Not compared: ' log
  xy-table mine/replicas/1/results/replica.tsv --where 'table == "fit-theory"' --check 'missing(pull)' >/dev/null
}

test_thousands_of_chains_work() { # long
  local folder chain
  list "observables 2 - 0 0 16 1"
  folder=$(xy-study --plan missing --raw a/rather/long/name/for/the/folder/of/a/study/raw mine.tsv | sed 's|/chain0.*||')
  mkdir -p "$folder"
  for chain in {0..1499}; do xy-sim --size 2 --sweeps 16 --chain "$chain" >"$folder/chain$chain.zst"; done
  study CHAINS=1502 OUT="${folder%/raw/*}"
  [[ $(grep -c simulate log) == 2 && $(xy-table a/*/*/*/*/*/*/*/*/study/results/observables.tsv --format '[sweeps]') == 24032 ]]
}

# A Slurm that only takes notes, with a limit of 20 jobs and a second cluster.
mock_slurm() {
  mkdir mock
  touch mock/queue mock/queuefar mock/calls
  cat >mock/sbatch <<'END'
#!/bin/bash
cluster= tasks=0 id=$((100 + $(wc -l <mock/calls)))
for word; do case $word in --array=*) tasks=${word##*-} ;; --clusters=*) cluster=${word#*=} ;; esac; done
(($(wc -l <"mock/queue$cluster") + (tasks ? tasks : 1) <= 20)) || { echo "error: QOSMaxSubmitJobPerUserLimit" >&2; exit 1; }
if ((tasks)); then seq -f "${id}_%.0f" "$tasks"; else echo $id; fi >>"mock/queue$cluster"
echo "$*" >>mock/calls
echo "$id${cluster:+;$cluster}"
END
  cat >mock/squeue <<'END'
#!/bin/bash
[[ -n $SQUEUE_PARTITION ]] || cat "mock/queue$([[ $1 != --clusters=* ]] || echo "${1#*=}")"
END
  cat >mock/scancel <<'END'
#!/bin/bash
sed -i -E "/^${*: -1}(_|$)/d" mock/queue*
END
  chmod +x mock/s*
  PATH=$PWD/mock:$PATH
}

test_slurm_gets_what_fits_once_and_within_its_limits() {
  mock_slurm
  list "moments 256 - 0 0 1e6 1"
  study slurm SKIP=7 CHAINS=40 SLURM_OPTIONS=--clusters=far
  grep -q "Submitted 40 chains in 10 tasks" log # 20 left no room for the analysis
  [[ $(grep -o -e '--time=[0-9]*' mock/calls | sort -u) == --time=1440 ]]
  grep -q -e "--dependency=afterany:101 .* SKIP=7" mock/calls
  SQUEUE_PARTITION=other study slurm CHAINS=40
  grep -q "Nothing to submit" log
  sed -i /^101_3/d mock/queuefar
  study slurm CHAINS=40 SLURM_OPTIONS='--clusters=far --mem-per-cpu=2G'
  grep -q "Submitted 4 chains in 4 tasks" log
  tail -n 2 mock/calls | lacks '--mem=' -
  [[ $(grep -vc _ mock/queuefar) == 1 ]]
}

test_the_scripts_are_posix_awk() { # slow
  local awk target
  awk=$(command -v original-awk || command -v awk)
  mkdir bin
  ln -s "$awk" bin/awk
  PATH=$PWD/bin:$PATH
  mock_slurm
  list "moments 8 - 0.04 0 100 1" "example 8 - 0 0 100 2" "observables 8 8 0 0 16 3" "observables 8 6 0 0 16 4"
  for target in slurm slurm help; do study $target; done
  study
  grep -q "^Warning: the run is too short" log
  [[ -s mine/figures/configurations.png && -s mine/figures/distributions.png ]]
}

test_the_manuals_example_adds_an_analysis() {
  copy_project
  awk '/^```$/ { inside = 0 } inside; /^```make$/ { inside = 1 }' tools/README.md >tools/make/roles/binder.mk
  makes_binder_plots
}

test_explain_prints_a_script_that_makes_the_same_file() { # slow
  local file
  list "moments 8 - 0.04 0 3000 1" "moments 10 - 0.025 0 3000 2"
  refuses 2 "not simulated yet" bash -c 'xy-study mine.tsv explain FILE=mine/results/moments.tsv >/dev/null'
  study
  for file in results/moments.tsv results/constants.tsv figures/variances.png; do
    xy-study mine.tsv explain FILE=mine/$file >script
    grep -q 'xy-hist .*/raw/.*\.zst' script
    mv mine/$file kept
    rm -r mine/hist/*.tsv
    bash script
    cmp mine/$file kept
    study
  done
  refuses 2 "FILE must be a table or a figure of this study" xy-study mine.tsv explain FILE=absent.tsv
}

makes_binder_plots() {
  list "binder 4 2 0 0 2000 1" "binder 6 2 0 0 2000 1"
  ln -s "$BUILD_DIR/bin" bin
  make INSTALLED=bin STUDY=mine.tsv >log
  [[ $(column binder size) == "4 6" && -s mine/figures/binder.png ]]
  list "binder 4 2 0.1 0 2000 1"
  fails make INSTALLED=bin STUDY=mine.tsv >log 2>&1
  grep -q "line 2: a binder run needs field 0" log
}

test_a_run_list_names_the_columns_that_it_does_not_know() {
  local name
  for name in T B detla temprature 'beta (1/J)' 'T [J]' Δ redraw chain warmup errors; do
    printf 'role,size,sweeps,seed,%s\nobservables,4,100,1,1\n' "$name" >mine.tsv
    refuses 1 "no study knows the column" xy-study mine.tsv
  done
  printf 'Role\tSize\tSweeps\tSeed\tRemarks\nObservables\t4\t100\t01\trun #2, again\n#observables\t6\t100\t1\t\n' >mine.tsv
  xy-study mine.tsv --plan make >plan 2>said
  grep -q "column 'Remarks' is unknown" said
  [[ $(grep -o 'RUNS := [^|]*' plan) == "RUNS := L4-B0-n100-seed1" ]]
  for name in 20,000 20.000; do
    list "observables 8 2 0 0 $name 1"
    refuses 1 "line 2: .*'$name'" xy-study mine.tsv
  done
}

test_a_folder_that_spells_its_seed_otherwise_is_reused() {
  local folder
  list "observables 4 2 0 0 100 1e3"
  study
  folder=$(echo mine/raw/*/*-seed1000)
  mv "$folder" "${folder%000}e3"
  study
  lacks simulate log
}

test_two_run_lists_never_share_a_folder() { # slow
  local size lists=(α.tsv β.tsv a/α.tsv α.csv)
  mkdir a
  for size in 0 1 2 3 0; do
    printf 'role size beta sweeps seed\nobservables %d 2 100 1\n' $((size + 2)) >"${lists[size]}"
    xy-study "./${lists[size]}" >log
  done
  lacks simulate log
  [[ $(xy-table __*/results/observables.tsv --sort size --format '[size]' | xargs) == "2 3 4 5" ]]
}

test_the_analysis_gets_time_to_fold_and_the_same_make() {
  local folder chain
  mock_slurm
  list "distribution 32 - 0 0 1e7 1"
  folder=$(xy-study --plan missing --chains 100 --raw mine/raw mine.tsv | sed -n 's|/chain0.*||p')
  mkdir -p "$folder"
  for chain in {0..99}; do touch "$folder/chain$chain.zst"; done
  ln -s "$(command -v make)" mock/other-make
  MAKE=other-make study slurm CHAINS=100
  grep -qE -e '--time=1[0-9]{2} .*--analysis other-make ' mock/calls
}

test_the_newer_of_make_and_gmake_is_taken() {
  local old
  printf '%s\n' 'role size beta sweeps' 'observables 4 2 2000' >mine.tsv
  for old in gmake make; do
    mkdir "only-$old"
    ln -s "$(command -v make)" "only-$old/make"
    ln -s "$(command -v make)" "only-$old/gmake"
    rm "only-$old/$old"
    printf '#!/bin/sh\necho GNU Make 3.82\n' >"only-$old/$old"
    chmod +x "only-$old/$old"
    env -u MAKE PATH="$PWD/only-$old:$PATH" xy-study mine.tsv --dry-run | grep simulate
  done
}

test_the_help_names_every_role() {
  local role roles
  printf '%s\n' 'role size beta sweeps' 'nonesuch 4 2 1000' >mine.tsv
  refuses 2 "is none of" xy-study mine.tsv --dry-run
  read -r -a roles < <(sed -n 's/.*is none of: \(.*\)\. .*/\1/p' refused.err)
  ((${#roles[@]} > 10))
  for role in "${roles[@]}"; do xy-study --help | grep -E " $role([,; ]|$)"; done
}
