# shellcheck shell=bash
# Systems that are seldom what their user meant are named by the run, by its tables and by a study.

cell_of() { printf '%s\n' "$@" >cell.tsv; }

# is_named PATTERN OPTION...
is_named() {
  local reader
  xy-sim "${@:2}" --beta 1 --sweeps 400 --snapshots -o run.zst --force 2>said
  grep -qE -e "^xy-sim: warning: .*$1" said
  for reader in xy-obs "xy-obs --each" "xy-corr --summary" xy-hist "xy-reweight --field 0.01"; do
    # shellcheck disable=SC2086
    warns "$1" $reader run.zst
  done
}

test_delta_1_on_odd_rings_is_not_the_antiferromagnet() {
  is_named "not the Heisenberg antiferromagnet: the lattice has odd rings" --lattice triangular --cells 3x2 --delta 1
  is_named "not the Heisenberg antiferromagnet: the box.*even box" --size 5 --delta 1
  is_named "not the Heisenberg antiferromagnet: the box" --lattice cubic --cells 4x4x3 --delta 1
}

test_a_bond_that_is_listed_twice_is_refused_and_other_terms_add_up() {
  local run=(xy-sim --lattice cell.tsv --size 3 --beta 1 --sweeps 400)
  cell_of '0 0 1 0 1' '0 0 -1 0 1' '0 0 0 1 1' '0 0 0 -1 1'
  refuses 1 "twice, as '0 0 1 0 1' and '0 0 -1 0 1', and 1 more" "${run[@]}"
  cell_of 'from to' 'a b' 'b c' 'b a' 'c b'
  refuses 1 "twice" xy-lattice cell.tsv
  cell_of '0 1 0 1' '1 0 1 1' '0 1 0 0.5'
  "${run[@]}" --sweeps 2e4 | silent xy-obs
  cell_of '0 1 0 1.5' '1 0 1 1'
  same_values silent.out <("${run[@]}" --sweeps 2e4 | xy-obs) energy
  is_named "2 cells along y.*--open y" --cells 6x2
}

test_a_list_of_spins_that_is_shifted_is_spelled_out() {
  cell_of '1 2 0 1' '1 3 0 1' '2 1 1 1'
  is_named "site 1 has spin 0.5, site 2 has spin 0.5, site 3 has spin 1$" --lattice cell.tsv --cells 2 --spin 1,1/2,1/2
  is_named "no bond has site 0" --lattice cell.tsv --cells 2
  is_named "list of 3 spins.*site 3 has spin 1$" --lattice honeycomb --cells 2x2 --spin 1,1/2,3/2
}

test_an_oblique_cell_is_named() {
  cell_of '0 0 1 0 1' '0 0 0 1 1' '0 0 -1 1 1'
  is_named "oblique" --lattice cell.tsv --size 4
  cell_of '0 1 0 0 1' '1 0 1 0 1' '1 0 0 1 1' # the honeycomb lattice
  is_named "oblique" --lattice cell.tsv --size 4
}

test_a_usual_system_gets_no_warning() {
  local options
  cell_of '0 1 0 0 1' '1 0 1 0 1' '0 2 0 0 0.5' '2 0 0 1 0.5' '0 1 0 0 0'
  while read -r -a options; do
    silent xy-sim "${options[@]}" --beta 1 --sweeps 10
  done <<'END'
--size 2 --delta 1
--size 5 --delta 0.9
--size 5 --delta 1 --open xy
--cells 6x2 --open y
--lattice triangular --cells 3x2 --delta 0.5
--lattice honeycomb --cells 3x3 --delta 1 --spin 1,1/2
--lattice dimers --cells 3x4 --delta 1 --coupling 3
--lattice cubic --size 4 --coupling 0.1
--lattice cell.tsv --size 4 --spin 1,1/2,1/2
END
}

test_a_study_warns_once_and_before_its_pilots() {
  printf '%s\n' 'role lattice size delta beta error' 'observables triangular 4+6 1 1 energy:0.1' >mine.tsv
  xy-study mine.tsv >log 2>&1
  grep -m 1 -E 'warning|simulate' log | grep 'warning: triangular: this is not the Heisenberg'
  [[ $(grep -c 'warning: ' log) == 1 ]]
  grep -q '^# warning: this is not the Heisenberg' mine/results/observables.tsv
}
