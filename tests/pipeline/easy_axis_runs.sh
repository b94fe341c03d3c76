# shellcheck shell=bash
# An easy axis as a user meets it: systems in which worms alone stick, phases that compete, and studies.

FLOP=(--size 12 --delta 2 --beta 8) # Its spin flop is at h = 2.99.

test_a_crystal_has_no_domains_from_any_start() { # slow
  local options
  for options in '--seed 2' '--seed 7' '--start hot' '--start polarized' '--field3-disorder 0.01 --chains 8 --jobs 1'; do
    # shellcheck disable=SC2086
    xy-sim --size 12 --delta 3 --beta 2 --sweeps 150 --snapshots $options -o run.zst --force
    near "$(cell <(xy-obs run.zst) structure3 value)" 34.24 0.1
    xy-corr --at pi,pi run.zst | xy-table --check 'abs(s3 - 34.24) < 0.4' >/dev/null
  done
}

# At K = 0.1 the Ising model's series gives 2.19 S^2, and D = -1 leaves nearly all weight at m = +-S.
test_high_spins_cross_their_barrier() { # slow
  xy-sim --lattice cubic --size 6 --jz -0.005 --spin 10 --single-ion -1 --beta 0.2 --sweeps 400 | xy-obs >obs
  agrees obs structure3 218 0.04 3
  xy-sim --lattice chain --size 6 --spin 1 --single-ion -10 --beta 2 --sweeps 2000 | xy-obs >obs
  agrees obs chi3 1.80069 0.03
}

# The isotropic ferromagnet responds alike along S1 and S3.
test_a_high_spin_ferromagnet_follows_a_weak_field() { # slow
  local system=(--lattice cubic --size 4 --spin 7/2 --delta -1 --beta 0.3)
  xy-sim "${system[@]}" --field 0.02 --sweeps 1e4 | xy-obs >loops
  xy-sim "${system[@]}" --field3 0.02 --sweeps 500 | xy-obs >ours
  agrees ours m3 "$(cell loops phi1 value)" 0.005 "$(cell loops phi1 error)"
}

# Nine sites are diagonalized. The supersolid's energy is from an independent code, and the plateau is at m3 = 1/6.
test_the_triangular_lattice_does_not_freeze() { # slow
  printf '%s\n' 'from to dx dy coupling' 'A A 1 0 1' 'A A 0 1 1' 'A A -1 1 1' >triangular.tsv
  xy-sim --lattice triangular.tsv --cells 3x3 --delta 5 --beta 3 --sweeps 5000 --start hot | xy-obs >obs
  agrees obs chi3 0.0837012 0.01
  xy-sim --lattice triangular.tsv --cells 6x6 --delta 5 --beta 10 --sweeps 200 | xy-obs >obs
  agrees obs total_energy -1.574 0.005 0.003
  xy-sim --lattice triangular --cells 18x9 --beta 2 --delta 5 --field3 6 --sweeps 100 | xy-obs >obs
  near "$(cell obs m3 value)" 0.16664 0.0002
}

test_the_warm_up_leaves_a_metastable_phase_behind() { # long
  xy-sim --size 24 --delta 1.5 --field3 1.87 --beta 24 --sweeps 100 | xy-obs >flopped
  agrees flopped m3 0.1168 0.005 0.0002
  # Blume and Capel's model has its first-order transition at D = 1.988 here.
  xy-sim --size 32 --jz -1 --spin 1 --beta 2 --single-ion 1.96 --sweeps 100 | xy-obs >ordered
  xy-sim --size 32 --jz -1 --spin 1 --beta 2 --single-ion 2.01 --sweeps 100 | xy-obs >empty
  holds "$(cell ordered structure3 value) > 900 && $(cell empty structure3 value) < 1"
}

test_coexisting_phases_have_no_average_but_branches() { # slow
  xy-sim "${FLOP[@]}" --field3 2.99 --warmup 100 --sweeps 100 --snapshots -o run.zst
  for reader in xy-obs 'xy-obs --each' 'xy-obs --series' xy-corr 'xy-corr --summary' 'xy-hist --of order'; do
    # shellcheck disable=SC2086
    refuses 1 "no average, since the run's 4 copies of the system disagree.*--copies" $reader run.zst
  done
  xy-obs --copies run.zst | xy-table --where 'observable == "m3"' --summary --columns 'n = count(), least = min(value), most = max(value)' \
    --check 'n == 4 && least < 0.02 && most > 0.12' >/dev/null
}

test_a_study_draws_the_branches_and_keeps_its_other_runs() { # slow
  printf '%s\n' 'role size delta beta field3 sweeps' 'magnetization 12 2 8 2.5+2.99+4.2 100' >mine.tsv
  fails xy-study mine.tsv >log 2>&1
  [[ $(grep -c '^Failed' log) == 1 && -s mine/figures/copies.png ]]
  grep -q '^Failed: .*copies of the system disagree' log
  [[ $(xy-table mine/results/magnetization.tsv --format '[field3]' 2>/dev/null | xargs) == '2.5 4.2' ]]
  [[ $(xy-table mine/results/copies.tsv --where 'observable == "m3"' | rows | wc -l) == 12 ]]
}

test_a_run_that_stops_all_through_a_contest_is_the_same() { # slow
  local options=("${FLOP[@]}" --field3 2.99 --warmup 40 --sweeps 20) stops=0
  until xy-sim "${options[@]}" --checkpoint state --time-limit 0.02 -o run.zst 2>/dev/null; do ((++stops < 2000)); done
  ((stops > 1))
  same_text run.zst <(xy-sim "${options[@]}")
}

test_a_tempered_run_that_stops_is_the_same() {
  local options=(--lattice triangular --cells 3x2 --delta 5 --beta 2 --field 0.2 --warmup 10 --sweeps 30) stops=0
  until xy-sim "${options[@]}" --checkpoint state --time-limit 1e-9 -o run.zst 2>/dev/null; do ((++stops < 100)); done
  same_text run.zst <(xy-sim "${options[@]}" 2>/dev/null)
}

test_jxy_and_jz_are_a_cell_s_columns() {
  local box=(--cells 6 --coupling 1.5 --beta 2 --field 0.3 --sweeps 20)
  printf '%s\n' 'from to dx jxy jz' '0 0 1 0.5 2' '1 1 1 0.5 2' '0 1 0 0.5*g 2*g' >ladder.tsv
  same_sweeps <(xy-sim --lattice ladder --jxy 0.5 --jz 2 "${box[@]}") <(xy-sim --lattice ladder.tsv "${box[@]}")
  same_sweeps <(xy-sim --lattice ladder --jxy -1 --jz 2 "${box[@]}") <(xy-sim --lattice ladder --delta 2 "${box[@]}")
  refuses 2 "--delta belongs to" xy-sim --lattice ladder --jz 1 --delta 1 "${box[@]}"
  refuses 2 "belong to a lattice with a name" xy-sim --lattice ladder.tsv --jz 1 "${box[@]}"
  refuses 2 "sign problem" xy-sim --lattice triangular --size 6 --jxy 1 --beta 1 --sweeps 1
  refuses 2 "no bond with a coupling" xy-sim --size 4 --jxy 0 --jz 0 --beta 1 --sweeps 1
}

test_a_study_takes_the_order_for_its_distribution() {
  printf '%s\n' 'role lattice size jxy jz beta field sweeps' 'distribution+observables chain 8 0 -1 8 0.3+0.7 300' >mine.tsv
  xy-study mine.tsv >log 2>&1 || fail "$(<log)"
  grep -q binder_order log
  xy-table mine/results/distribution.tsv --by field --columns 'field, square = sum(p * order^2) / sum(p)' \
    --check 'if(field < 0.5, square > 0.15, square < 0.08)' >/dev/null
  [[ -s mine/figures/distribution.png && -s mine/figures/observables-field.png ]]
  # The complete list is a run list, of the same chains.
  cp mine/results/runs.tsv mine.tsv
  xy-study mine.tsv >log 2>&1 || fail "$(<log)"
  lacks simulate log
}
