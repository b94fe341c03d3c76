# shellcheck shell=bash
# Snapshots and xy-corr, against exact values and their own sum rules.

REDRAWS=(--redraws 8 --marks 10 --graphs 1)

# same_correlations EXACT TABLE: EXACT has "from to x y z c1 c3". Within 4.5 errors, each under LARGEST.
same_correlations() {
  rows "$2" | awk -v largest="${LARGEST:-0.005}" '
    function check(value, error, exact) {
      if (error > largest || (value - exact) ^ 2 > (4.5 * error + 1e-5) ^ 2) { print $0 ", exactly " exact; bad = 1 }
    }
    { key = $1 " " $2 " " $3 " " $4 " " $5 }
    NR == FNR { if (NF == 7) { c1[key] = $6; c3[key] = $7; wanted++ }; next }
    key in c1 { check($6, $7, c1[key]); check($8, $9, c3[key]); found++ }
    END { exit bad || !wanted || found != wanted }' "$1" -
}

test_correlations_agree_with_the_reference() { # slow
  local lattice cells spin delta beta options reference=$ROOT/tests/reference/exact-correlations.tsv
  while read -r lattice cells spin delta beta; do
    awk -v key="$lattice $cells" '$1 " " $2 == key { print 0, 0, $6, $7, 0, $8, $9 }' "$reference" >exact
    for options in "" "${REDRAWS[*]}"; do
      # shellcheck disable=SC2086
      xy-sim --lattice "$lattice" --cells "$cells" --spin "$spin" --delta "$delta" --beta "$beta" --sweeps 2e5 --snapshots \
        $options | xy-corr >table
      same_correlations exact table
    done
  done < <(rows "$reference" | cut -f 1-5 | uniq)
}

# Prints a cell of up to three sites, and writes its box, spins, delta, beta and field to `system`.
random_cell() {
  awk -v state="$1" '
    function below(n) { state = state * 16807 % 2147483647; return int(state / 2147483647 * n) }
    BEGIN {
      below(1); below(1)
      do {
        axes = 1 + below(3); kinds = 1 + below(3); states = 1; spins = open = ""
        for (k = 0; k < kinds; k++) { twice = below(2) ? 1 : 2 + below(4); states *= twice + 1; spins = spins " " twice / 2 }
        for (a = 1; a <= 3; a++) { cells[a] = a <= axes ? 1 + below(5) : 1; states ^= cells[a] }
      } while (states < 30 || states > 330 || cells[1] == 1)
      for (a = 1; a <= axes; a++) if (!below(3)) open = open substr("xyz", a, 1)
      for (k = 0; k < kinds; k++) print k, (k + 1) % kinds, k == kinds - 1, 0, 0, 0.5 + below(100) / 100
      for (extra = below(4); extra > 0;) {
        from = below(kinds); to = below(kinds); leaves = from != to
        for (a = 1; a <= 3; a++) { d[a] = a <= axes ? below(5) - 2 : 0; leaves += d[a] % cells[a] != 0 }
        if (leaves) { print from, to, d[1], d[2], d[3], below(150) / 100; extra-- }
      }
      print cells[1], cells[2], cells[3], open ? open : "-", below(3) ? below(21) / 10 - 1 : 1, 0.3 + below(20) / 10, \
        below(3) ? 0 : 0.1 + below(10) / 10, spins >"system"
    }'
}

test_random_cells_agree_with_diagonalization() { # long
  local seed a b c open delta beta field spins options
  for seed in {1..24}; do
    random_cell "$seed" >cell
    read -r a b c open delta beta field spins <system
    # shellcheck disable=SC2086
    "$BUILD_DIR/tests/diagonalize" "$a" "$b" "$c" "$open" "$delta" "$beta" "$field" $spins <cell >exact
    options=()
    ((seed % 2)) || options=("${REDRAWS[@]}")
    xy-sim --lattice cell --cells "${a}x${b}x$c" --open "$open" --spin "${spins// /,}" --delta "$delta" --beta "$beta" \
      --field "$field" --sweeps 2e5 --seed "$seed" --snapshots "${options[@]}" -o "$seed.zst"
    xy-obs "$seed.zst" >obs
    agrees obs energy "$(awk '$1 == "energy" { print $2 }' exact)" 0.05
    [[ $field == 0 ]] || agrees obs phi1 "$(awk '$1 == "phi1" { print $2 }' exact)" 0.003
    xy-corr "$seed.zst" >table
    same_correlations exact table
    (($(rows table | wc -l) == $(wc -l <exact) - 2))
  done
}

test_directed_loops_give_the_correlations_of_the_reference() { # slow
  local lattice cells spin delta beta reference=$ROOT/tests/reference/exact-correlations.tsv
  while read -r lattice cells spin delta beta; do
    awk -v key="$lattice $cells" '$1 " " $2 == key { print 0, 0, $6, $7, 0, $8, $9 }' "$reference" >exact
    xy-sim --lattice "$lattice" --cells "$cells" --spin "$spin" --delta "$delta" --beta "$beta" --sweeps 1e5 --snapshots \
      --sampler directed | xy-corr >table
    same_correlations exact table
  done < <(rows "$reference" | cut -f 1-5 | uniq)
}

test_random_cells_in_a_field_along_s3_agree_with_diagonalization() { # heavy
  local seed a b c open delta beta spins field3 ion
  for seed in {31..50}; do
    random_cell "$seed" >cell
    read -r a b c open delta beta _ spins <system
    delta=$(awk "BEGIN { print $delta * (1 + $seed % 2 / 2) }") beta=$(awk "BEGIN { print $beta / 2 }")
    field3=$((seed % 7 - 3)).3 ion=$((seed % 3 - 1))e-1
    # shellcheck disable=SC2086
    "$BUILD_DIR/tests/diagonalize" "$a" "$b" "$c" "$open" "$delta" "$beta" "0,$field3,$ion" $spins <cell >exact
    xy-sim --lattice cell --cells "${a}x${b}x$c" --open "$open" --spin "${spins// /,}" --delta "$delta" --beta "$beta" \
      --field3 "$field3" --single-ion "$ion" --sweeps 3e5 --seed "$seed" --snapshots -o run.zst --force
    xy-obs run.zst >obs
    near "$(cell obs energy value)" "$(awk '$1 == "energy" { print $2 }' exact)" "4 * $(cell obs energy error)"
    holds "$(cell obs energy error) < 0.01"
    xy-corr run.zst >table
    LARGEST=0.02 same_correlations exact table
  done
}

test_the_structure_factor_is_sandviks() { # heavy
  local options published
  read -r -a published < <(grep structure_factor "$ROOT/tests/reference/published-lattices.tsv" | cut -f 6,7)
  for options in "" "--redraws auto --graphs 1"; do
    # shellcheck disable=SC2086
    xy-sim --size 8 --delta 1 --beta 64 --sweeps 1.2e5 --snapshots $options | xy-corr --summary >summary
    agrees summary structure_factor "${published[0]}" 0.002 "${published[1]}"
    grep -q '^# remark: .*staggered' summary
  done
}

total() { xy-table "$1" --summary --format "[$2]"; }

test_the_three_outputs_keep_their_sum_rules() {
  local system sites kinds wave first
  while read -r sites kinds wave system; do
    # shellcheck disable=SC2086
    xy-sim $system --beta 4 --sweeps 3000 --snapshots -o run.zst --force
    xy-corr run.zst >distances
    xy-corr --momentum run.zst >momenta
    xy-corr --summary run.zst >summary
    near "$(total distances "sum(c1) / $kinds")" "$(cell summary structure_factor value)" 1e-5
    near "$(total momenta 'first(s1)')" "$(cell summary structure_factor value)" 1e-5
    near "$(total momenta 'mean(s3)')" "$(total distances "sum(if(distance == 0, c3, 0)) / $kinds")" 1e-6
    near "$(total momenta '4 * first(s3)')" "$(cell <(xy-obs run.zst) chi3 value)" 1e-6
    first=$(xy-corr --at "$wave" run.zst | xy-table --format '[s1]')
    near "$(cell summary correlation_length value)" "sqrt($(cell summary structure_factor value) / $first - 1) / (2 * sin(${wave%%,*} / 2))" 1e-4
    grep -q "^# sites: $sites$" momenta
  done <<END
64 1 1.5707963,0,0 --lattice cubic --size 4
52 2 0.24166097,0 --lattice ladder --size 26 --delta 1 --spin 1,0.5
112 4 0.52359878,0 --lattice honeycomb --cells 4x7 --delta -0.3
END
}

# S1 and S2 are alike, so the two nearest correlations give the energy.
test_the_neighbours_correlations_are_the_energy() { # slow
  xy-sim --size 12 --beta 4 --delta 0.6 --sweeps 4e4 --snapshots -o run.zst
  xy-corr run.zst | xy-table --where 'distance == 1' >nearest
  xy-obs run.zst >obs
  agrees obs energy "$(total nearest 'sum(0.6 * c3 - 2 * c1) / 2')" 0.001 "$(total nearest '4 * max(c1_err)')"
}

test_errors_are_the_scatter_of_100_seeds() { # long
  local seed options
  for options in "" "--redraws auto --graphs 1"; do
    for seed in {1..100}; do
      # shellcheck disable=SC2086
      xy-sim --size 8 --beta 2.5 --delta 0.5 --sweeps 3000 --snapshots --seed "$seed" $options -o run.zst --force
      xy-corr --summary run.zst | rows | cut -f 1-3
      xy-corr run.zst | awk '$3 == 2 && $4 == 1 { print "c1", $6, $7; print "c3", $8, $9 }'
      xy-corr --momentum run.zst | rows | awk 'NR == 10 { print "s1", $4, $5; print "s3", $6, $7 }'
    done | awk '{ n[$1]++; sum[$1] += $2; squares[$1] += $2 ^ 2; errors[$1] += $3 ^ 2 }
      END {
        for (k in n) {
          width = sqrt((squares[k] - sum[k] ^ 2 / n[k]) / (n[k] - 1) / (errors[k] / n[k]))
          print k, width
          good += width > 0.8 && width < 1.2
        }
        exit good != 6
      }'
  done
}

test_snapshots_change_no_other_number() {
  local system reader
  for system in "--size 8" "--size 8 --redraws auto" "--size 5 --beta 3 --delta 1 --field 0.1 --redraws 8" \
    "--lattice honeycomb --cells 2x3 --spin 1,1.5 --beta 4 --field 0.05" "--size 4 --slices 8 --all-clusters"; do
    read -r -a system <<<"$system --sweeps 500 --plain"
    xy-sim "${system[@]}" >without
    xy-sim "${system[@]}" --snapshots >with
    (($(grep -c '^=' with) == 500))
    cmp <(grep '^[0-9+]' without) <(grep '^[0-9+]' with)
    for reader in xy-obs xy-hist "xy-reweight --field 0.01"; do
      cmp <($reader without | rows) <($reader with | rows)
    done
  done
}

test_awk_finds_the_structure_factor_in_the_stream() {
  xy-sim --size 6 --sweeps 2000 --snapshots --plain >run
  near "$(cell <(xy-corr --summary run) structure_factor value)" "$(awk '/^=/ {
      split("", size); n++
      for (k = 2; k <= NF; k++) { label = $k < 0 ? -$k : $k; sum += label ? 2 * size[label]++ + 1 : 1 }
    } END { printf "%.8f", sum / n / 36 / 4 }' run)" 1e-6
}

test_a_stream_without_snapshots_is_refused_with_the_option() {
  xy-sim --size 4 --sweeps 100 -o without.zst
  xy-sim --size 4 --sweeps 100 --chain 1 --snapshots -o with.zst
  refuses 1 --snapshots xy-corr without.zst
  refuses 1 --snapshots xy-corr with.zst without.zst
  refuses 2 "one of --momentum, --summary" xy-corr --momentum --summary with.zst
  grep -q '^# configurations: 200$' <(xy-obs with.zst without.zst)
}
