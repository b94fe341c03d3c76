# shellcheck shell=bash
# Redraws: exact, honest in their errors, and safe to interrupt.

# exact_rows: size beta energy specific_heat chi1 chi3 stiffness, at delta = 0.
exact_rows() { rows "$ROOT/tests/reference/exact-xxz.tsv" | awk '$1 == 0' | cut -f 2-; }
# more QUANTITY: its value at delta = 0.
more() { awk -v name="$1" '$1 == name && $2 == 0 { print $6 }' "$ROOT/tests/reference/exact-xxz-more.tsv"; }

# against_diagonalization OPTION...
against_diagonalization() {
  local size beta energy specific_heat chi1 chi3 stiffness
  while read -r size beta energy specific_heat chi1 chi3 stiffness; do
    xy-sim --size "$size" --beta "$beta" --sweeps 5e5 "$@" | xy-obs >"obs-$size-$beta"
    agrees "obs-$size-$beta" energy "$energy" 0.007
    agrees "obs-$size-$beta" specific_heat "$specific_heat" 0.03
    agrees "obs-$size-$beta" chi1 "$chi1" 0.0013
    agrees "obs-$size-$beta" chi3 "$chi3" 0.005
    agrees "obs-$size-$beta" stiffness "$stiffness" 0.012
  done < <(exact_rows)
  agrees obs-3-1 binder "$(more binder)" 0.001 1e-4
}

test_the_plain_sweep_gives_the_specific_heat_and_the_binder_ratio() { # slow
  against_diagonalization
  [[ $(xy-sim --size 4 --slices 4 --sweeps 999 | xy-obs | rows | cut -f 1 | tail -n 3 | xargs) == "winding_t2 binder total_energy" ]]
  [[ $(xy-sim --size 4 --field 1 --sweeps 999 | xy-obs | rows | cut -f 1 | xargs) == "energy phi1 total_energy" ]]
}

# With a mean of 1.0, more than a third of the sweeps have no mark at all.
test_one_mark_agrees_with_diagonalization() { against_diagonalization --redraws 3 --marks 1 --graphs 1; } # slow
test_few_marks_agree_with_diagonalization() { against_diagonalization --redraws 16 --marks 6 --graphs 1; } # long
test_all_elements_marked_agree_with_diagonalization() { # long
  against_diagonalization --redraws 16 --marks 1e9 --graphs 1
}

test_marks_beyond_the_elements_change_nothing() {
  local marks
  for marks in 1e8 1e9; do
    xy-sim --size 4 --beta 2 --sweeps 3000 --redraws 16 --marks $marks --graphs 1 | xy-obs | rows >"obs-$marks"
  done
  grep -q chi1 obs-1e9
  cmp obs-1e8 obs-1e9
}

test_cold_lattices_agree_with_diagonalization() { # long
  local size beta energy chi1 chi3 stiffness
  while read -r size beta energy chi1 chi3 stiffness; do
    xy-sim --size "$size" --beta "$beta" --sweeps 3e5 --redraws auto --graphs 1 | xy-obs >obs
    agrees obs energy "$energy" 0.008
    agrees obs chi1 "$chi1" 0.002
    agrees obs chi3 "$chi3" 0.003
    agrees obs stiffness "$stiffness" 0.015
  done < <(rows "$ROOT/tests/reference/exact.tsv")
}

test_a_field_and_ln_z_agree_with_diagonalization() { # long
  local marks field ln_z phi1 run
  for marks in 0 4 1e9; do
    run=(xy-sim --size 3 --beta 2 --redraws 8 --marks "$marks" --graphs 2)
    "${run[@]}" --sweeps 6e4 --all-clusters -o "zero$marks.zst"
    xy-hist "zero$marks.zst" >fast
    xy-hist --divisor 200 "zero$marks.zst" >exact
    while read -r _ _ field ln_z phi1; do
      "${run[@]}" --field "$field" --sweeps 4e5 | xy-obs >obs
      agrees obs phi1 "$phi1" 0.0007
      log_mean_exp fast "18 * $field" >whole
      agrees whole ln_z "$ln_z" 0.003
      log_mean_exp exact "18 * $field" >whole
      agrees whole ln_z "$ln_z" 0.003
      xy-reweight --field "$field" "zero$marks.zst" >moved
      near "$(cell moved "$field" phi1)" "$phi1" "4 * $(cell moved "$field" phi1_err)"
      near "$(cell moved "$field" ln_z)" "$ln_z" "4 * $(cell moved "$field" ln_z_err)"
    done < <(rows "$ROOT/tests/reference/exact-field.tsv")
    "${run[@]}" --field 0.2 --sweeps 4e5 | xy-obs >obs
    agrees obs phi1 "$(more phi1)" 0.0005
  done
}

test_redraws_agree_with_the_plain_sweep_at_size_16() { # long
  local field name
  for field in 0 0.01; do
    xy-sim --size 16 --field $field --sweeps 1e5 --seed 2 -o "plain$field.zst"
    xy-sim --size 16 --field $field --sweeps 2e4 --redraws auto -o "redrawn$field.zst"
    xy-obs "plain$field.zst" >plain
    xy-obs "redrawn$field.zst" >obs
    for name in $(rows obs | cut -f 1 | grep -v specific_heat); do
      agrees obs "$name" "$(cell plain "$name" value)" 0.006 "$(cell plain "$name" error)"
    done
    xy-hist "redrawn$field.zst" | xy-abel --moments >moments
    same_moments moments <(xy-hist "plain$field.zst" | xy-abel --moments) 16
    same_moments moments "$ROOT/tests/reference/lattice.tsv" 16
  done
}

# A reader that took the graphs of a sweep for independent would give widths near 2.
test_the_pulls_of_a_hundred_seeds_have_unit_width() { # long
  local seed
  for seed in {1..100}; do
    xy-sim --size 16 --sweeps 1000 --warmup 50 --redraws auto --seed "$seed" >run.zst
    xy-obs --blocks 25 run.zst | awk '$1 == "chi1" || $1 == "stiffness" || $1 == "binder" { print $1, $2, $3 }'
    xy-hist --blocks 25 run.zst | xy-abel --moments | awk 'END { print "mean", $2, $3; print "variance", $4, $5 }'
  done >values
  awk 'NR == FNR { mean[$1] += $2 / 100; next }
    { squares[$1] += (($2 - mean[$1]) / $3) ^ 2 / 99 }
    END {
      for (name in squares) { print name, sqrt(squares[name]); good += squares[name] > 0.64 && squares[name] < 1.44 }
      exit good != 5
    }' values values
}

test_readers_count_sweeps() {
  local run=(xy-sim --size 6 --redraws 8 --sweeps 900) tool
  "${run[@]}" --plain >run
  # The same chain without its first 300 sweeps of 9 lines, and without an end.
  awk '/^# end/ { exit } /^#/ || ++line > 2700' run >rest
  for tool in xy-obs xy-hist "xy-reweight --field 0.01"; do
    $tool --skip 300 run >skipped
    grep -qx '# configurations: 600' skipped
    cmp <(rows skipped) <($tool --partial rest | rows)
  done
  near "$(cell <(xy-reweight --field 0 run) 0 ess)" 900 1e-6
  grep -qx '# configurations: 599' <(head -n -1 rest | xy-obs --partial)
  refuses 1 "--blocks 901 is more than the 900" xy-hist --blocks 901 run
  refuses 1 "line 60: damaged: a sweep has fewer than its 8 graphs" xy-obs <(sed 56d run)
  refuses 1 "line 61: damaged: a sweep has more" xy-obs <(sed 56p run)
  refuses 1 "delta 5 is outside" xy-obs <(sed 's/^# delta: 0/&5/' run)
  remarks "differ in their redraws" xy-hist run <(xy-sim --size 6 --sweeps 900 --chain 1)
  grep -qx '# configurations: 1800' remarked.out
}

test_the_folds_agree_on_the_listed_graphs() {
  xy-sim --size 8 --field 0.03 --sweeps 600 --redraws 16 --graphs 4 --all-clusters -o run.zst
  xy-hist run.zst >hist
  xy-hist --vector portable run.zst | cmp - hist
  xy-abel --moments hist >fast
  xy-hist --method exact --divisor 16 run.zst | xy-abel --moments >slow
  near "$(cell slow 8 mean)" "$(cell fast 8 mean)" "0.2 * $(cell fast 8 mean_err)"
  near "$(cell slow 8 variance)" "$(cell fast 8 variance)" "0.2 * $(cell fast 8 variance_err)"
}

test_wrong_options_are_named() {
  local run=(xy-sim --size 4 --sweeps 9)
  refuses 2 "--redraws .*--slices" "${run[@]}" --redraws auto --slices 4
  refuses 2 "belong to --redraws" "${run[@]}" --marks 5
  refuses 2 "belong to --redraws" "${run[@]}" --graphs 1
  refuses 2 "--graphs 9 must be from 1 to --redraws" "${run[@]}" --redraws 8 --graphs 9
  refuses 2 "--redraws must be at least 1" "${run[@]}" --redraws 0
  refuses 2 "--redraws needs auto or a whole number" "${run[@]}" --redraws many
  refuses 2 "--marks .* above the limit" "${run[@]}" --redraws 8 --marks 1e7 --size 256
  grep -qx '# redraws: 99' <("${run[@]}" --redraws auto --graphs 99 --plain)
}

test_an_interrupted_run_gives_the_same_text() {
  local run=(xy-sim --size 8 --field 0.02 --sweeps 8000) saved=(--checkpoint run.ck -o run.zst) pause change
  for pause in 0.002 0.01 0.02 0.03 0.05; do
    "${run[@]}" --redraws auto "${saved[@]}" --checkpoint-every 300 &
    sleep $pause
    kill -KILL $! 2>/dev/null || true
    wait $! || true
  done
  "${run[@]}" --redraws auto "${saved[@]}" --vector portable
  same_text run.zst <("${run[@]}" --redraws auto)
  refuses 1 "parameters changed.*redraws: 0" "${run[@]}" "${saved[@]}"
  for change in redraws=64 marks=3 graphs=9; do
    refuses 1 "parameters changed.*${change%=*}" "${run[@]}" --redraws auto "${saved[@]}" "--$change"
  done
}
