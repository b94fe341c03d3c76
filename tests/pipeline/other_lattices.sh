# shellcheck shell=bash
# Other lattices through the tools: bad cells, checkpoints, readers, tables and the theory.

MIXED=(--lattice honeycomb --cells 2x3 --spin "1,1.5" --beta 3 --delta 0.4)

test_a_bad_bond_is_named_with_its_row() {
  local bond cause
  while IFS='|' read -r bond cause; do
    printf 'from,to,dx,dy,coupling\n0,1,0,0,1\n%s\n1,0,1,0,1\n0,0,0,1,1\n' "$bond" >cell.csv
    refuses 1 "cell.csv: line 3: .*$cause" xy-sim --lattice cell.csv --size 4 --beta 1 --sweeps 10
  done <<'END'
0,-1,1,0,1|site '-1' does not exist
0,0.5,1,0,1|site '0.5' does not exist
1,1,0,0,1|from site 1 to itself
0,1,1,,1|wrong number of axes
0,1,0.5,0,1|dx counts cells
0,1,1,0,J|a coupling is g or a number
END
}

test_a_bad_box_is_refused_at_once() {
  local options cause
  while IFS='|' read -r options cause; do
    # shellcheck disable=SC2086
    refuses 2 "$cause" xy-sim --sweeps 10 $options
  done <<'END'
--lattice pyrochlore --size 4 --beta 1|is no file, and not chain
--lattice cubic --cells 4x4 --beta 1|has 2 axes, and the lattice has 3
--lattice chain --size 4 --open y --beta 1|open
--lattice chain --cells 1 --beta 1|around to itself
--lattice dimers --cells 3x2 --coupling -1 --beta 1|frustrated ring of 6 bonds.*sign problem.*seam
--lattice honeycomb --size 8 --coupling 2 --beta 1|no bond g
--lattice ladder --size 4 --spin 1,1,2 --beta 1|does not exist
--size 4 --spin 0.7 --beta 1|spin
--size 4 --spin 1 --beta 1 --slices 8|slices
--lattice chain --size 4 --beta 1 --slices 8|slices
--lattice cubic --size 1000 --beta 1|above the limit
--lattice cubic --size 60 --spin 10 --beta 1|bonds.*above the limit
--lattice cubic --size 100 --beta 1000|above the limit
--lattice chain --size 8|--beta
END
}

test_a_million_sites_work() { # long
  xy-sim --lattice cubic --size 100 --temperature 4 --warmup 24 --sweeps 8 | xy-obs >obs 2>/dev/null
  near "$(cell obs energy value)" "-3 / 32" 0.002 # to first order in beta
}

test_a_lattice_goes_on_from_its_checkpoint_and_in_chains() {
  local options
  for options in "--field 0.1" "--redraws auto --snapshots" "--lattice triangular --spin 0.5 --delta 1 --redraws 8"; do
    read -r -a options <<<"$options"
    rm -f run.*
    xy-sim "${MIXED[@]}" "${options[@]}" --sweeps 100 --chains 2 --checkpoint run.ck -o run.zst
    xy-sim "${MIXED[@]}" "${options[@]}" --sweeps 250 --chains 2 --checkpoint run.ck -o run.zst
    same_text run.zst <(for k in 0 1; do xy-sim "${MIXED[@]}" "${options[@]}" --sweeps 250 --chain $k --vector portable; done)
  done
  xy-sim --lattice ladder --size 4 --beta 1 --sweeps 10 --checkpoint ladder.ck -o ladder.zst
  refuses 1 coupling xy-sim --lattice ladder --size 4 --beta 1 --coupling 2 --sweeps 20 --checkpoint ladder.ck -o ladder.zst
}

test_the_files_of_version_3_still_open_and_continue() {
  local run=(xy-sim --lattice cell-v1 --cells 3x2 --sides 2x1 --open y --coupling 1.5 --spin "1,0.5" --delta 0.5 --beta 2
    --field 0.1 --snapshots)
  cp -R "$ROOT"/tests/formats/* .
  same_sweeps stream-v3.zst <("${run[@]}" --sweeps 60)
  same_sweeps stream-v3-redraws.zst <(xy-sim --lattice cubic --size 3 --beta 1 --delta 1 --redraws 8 --marks 12 --graphs 2 \
    --snapshots --sweeps 40)
  near "$(cell <(xy-corr --summary stream-v3-redraws.zst) structure_factor value)" \
    "$(zstd -dc stream-v3-redraws.zst | awk '/^=/ { sum += $2 } END { printf "%.8f", sum / 40 }')" 1e-6
  "${run[@]}" --sweeps 90 --checkpoint checkpoint-v1-lattice -o stream-v3.zst
  same_sweeps stream-v3.zst <("${run[@]}" --sweeps 90)
}

test_two_lattices_are_never_merged_or_fitted_as_one() { # slow
  local size other
  ladder() { xy-sim --lattice ladder --size 4 --beta 1 --sweeps 100 "$@"; }
  for other in "coupling 2" "spin 1" "open x" "sides 1.1" "lattice chain"; do
    # shellcheck disable=SC2086
    refuses 1 "${other% *}" xy-obs <(ladder) <(ladder --chain 1 --$other)
  done
  for size in 8 12 16; do
    for other in 0.5 1; do
      xy-sim --size $size --spin $other --velocity 1.5 --sweeps 1000 --redraws auto -o run.zst --force
      xy-obs --samples run.zst
      xy-hist run.zst | xy-abel --moments
    done
  done >both 2>/dev/null
  refuses 1 "cannot mix" xy-fit global both
  xy-fit global --by model both >apart
  near "$(xy-table apart --where "parameter == 'magnetization' && spin == 1" --format '[value]')" 0.938 0.003
  near "$(xy-table apart --where "parameter == 'magnetization' && spin == 0.5" --format '[value]')" 0.4356 0.002
}

# <Phi^2> is N <Phi_1^2>, and the histogram's tilt is the magnetization in a field.
test_every_reader_serves_any_lattice() { # long
  local components volume system chi1
  while read -r components volume system; do
    read -r -a system <<<"$system"
    xy-sim "${system[@]}" --sweeps 1e4 --redraws auto -o run.zst --force
    xy-obs run.zst >obs
    xy-hist run.zst | xy-abel --moments >moments
    chi1=$(xy-table moments --format "[(mean ^ 2 + variance) * $volume / $components]")
    agrees obs chi1 "$chi1" 0.003
    xy-sim "${system[@]}" --sweeps 2e4 --field 0.002 | xy-obs >direct
    xy-reweight --field 0.002 run.zst >reweighted
    agrees direct phi1 "$(xy-table reweighted --format '[phi1]')" 0.02 "$(xy-table reweighted --format '[phi1_err]')"
  done <<END
2 864 --lattice cubic --size 6 --beta 4
3 896 --lattice honeycomb --cells 4x7 --delta 1 --beta 8
2 144 --size 6 --spin 2.5 --beta 4
3 384 --lattice bilayer --size 8 --spin 1,0.5 --coupling 0.3 --delta 1 --beta 3
2 672 --lattice triangular --cells 12x7 --delta 1 --beta 4
END
}

test_the_theory_says_where_it_does_not_apply() { # slow
  local options cause size
  while IFS='|' read -r options cause; do
    for size in 8 12 16 24; do
      # shellcheck disable=SC2086
      xy-sim $options --size $size --beta $size --sweeps 500 -o run.zst --force
      xy-obs --samples run.zst
      xy-hist run.zst | xy-abel --moments --no-window
    done >tables 2>/dev/null
    refuses 1 "no theory applies.*$cause" xy-fit global tables
  done <<'END'
--lattice ladder|one dimension
--open x|open ends
--lattice bilayer --coupling 4 --delta 1|no order
END
}

test_a_stack_of_the_papers_lattice_keeps_each_rows_model() {
  run() { xy-sim --beta 1 --sweeps 100 "$@" | xy-obs; }
  xy-table --wide <(run --size 4 --delta 0.5) <(run --size 6 --delta 1) >square
  xy-table square <(run --lattice chain --size 5 | xy-table --wide) --fill --format '[model] [cells] [components]' |
    diff - <(printf '%s\n' "square-delta0.5 4x4 2" "square-delta1 6x6 3" "chain-delta0 5 2")
}
