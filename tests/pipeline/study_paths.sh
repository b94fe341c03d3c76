# shellcheck shell=bash
# A study runs in any folder, under any name, and with make's flags.

small_list() { printf '%s\n' 'role size beta sweeps' 'observables 4 1+2 500' >"$1"; }

test_every_spelling_of_a_folder_is_one_study() { # slow
  local folder
  small_list list.tsv
  xy-study list.tsv OUT=out >log
  for folder in out/ ./out ./out//. "$PWD/out" "../${PWD##*/}/out"; do
    xy-study list.tsv OUT="$folder" >log
    lacks 'simulate' log
  done
  for folder in 'a b' 'run-10:57' '50%' 'größe'; do
    xy-study list.tsv OUT="$folder" >log
    diff -r "$folder/results" out/results
  done
}

test_a_study_finds_its_programs_from_a_folder_with_a_colon() {
  local program
  program=$(command -v xy-study)
  mkdir 'at 10:57'
  small_list 'at 10:57/list.tsv'
  PATH=${PATH#*:} env -C 'at 10:57' "$program" list.tsv >log
  [[ -s 'at 10:57/list/results/observables.tsv' ]]
}

test_a_list_or_a_cell_may_have_any_name() { # slow
  local name
  printf '%s\n' 'from to dx dy j' 'A A 1 0 1' 'A A 0 1 1' >xy-model.tsv
  for name in xy-scan 'my list' results; do
    printf '%s\n' 'role lattice cells beta sweeps' 'observables xy-model.tsv 4x4 1 500' >"$name.tsv"
    xy-study "$name.tsv" >log
    [[ -s $(sed -n 's/^Tables: \(.*\)   Figures.*/\1/p' log)/observables.tsv ]]
  done
}

test_make_may_have_flags_and_the_jobs_reach_it() {
  small_list list.tsv
  # shellcheck disable=SC2016 # The script expands them.
  printf '%s\n' '#!/bin/sh' 'echo "$@" >>calls' 'exec make "$@"' >spy
  chmod +x spy
  MAKE='./spy -s' xy-study -j 1 list.tsv >log
  grep -q -e '^-s -j1 ' calls
  [[ -s list/results/observables.tsv ]]
  refuses 2 'jobs' xy-study -j 0 list.tsv
}
