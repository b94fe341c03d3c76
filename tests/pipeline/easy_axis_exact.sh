# shellcheck shell=bash
# Clusters with binds, and the field B with any Hamiltonian, against exact values.

REFERENCE=$ROOT/tests/reference/exact-easy-axis.tsv

# row_options ROW: the options of that row of the reference, counting from 1.
row_options() {
  grep -v '^#' "$REFERENCE" | awk -v row="$1" 'NR == 1 { split($0, names) }
    NR == row + 1 { for (k = 1; k <= 11; k++) { sub("_", "-", names[k]); print "--" names[k]; print $k } }'
}

# row_pulls ROW <TABLES: NAME PULL ERROR for each row of xy-obs that the reference has, unless it is exactly 0.
row_pulls() {
  awk -v row="$1" 'NR == FNR { if (/^#/) next; if (!seen++) split($0, names); else if (seen == row + 1) for (k = 12; k <= NF; k++) exact[names[k]] = $k; next }
    $1 in exact && !($2 == 0 && $3 == 0 && exact[$1] == 0) { print $1, ($2 - exact[$1]) / $3, $3 / (1 + (exact[$1] ^ 2) ^ 0.5) }' "$REFERENCE" -
}

test_every_row_agrees_with_diagonalization() { # slow
  local row options
  for row in $(seq "$(rows "$REFERENCE" | wc -l)"); do
    mapfile -t options < <(row_options "$row")
    xy-sim "${options[@]}" --sweeps 6000 2>/dev/null | xy-obs 2>/dev/null | row_pulls "$row" | sed "s/$/ $row/"
  done >pulls
  # Row 14's Binder ratios rest on rare excitations.
  awk '/nan/ || $2 ^ 2 > 16 || $3 > ($1 == "specific_heat" || $4 == 14 ? 0.15 : 0.006) { print; bad = 1 } END { exit bad || NR < 105 }' pulls
}

test_the_pulls_of_many_seeds_have_unit_width() { # long
  local row seed name options
  for row in 1 8; do
    mapfile -t options < <(row_options $row)
    for seed in {1..100}; do xy-sim "${options[@]}" --sweeps 1000 --seed "$seed" | xy-obs; done | row_pulls $row >pulls
    for name in total_energy specific_heat structure3 binder3 chi_order binder_order; do
      awk -v name=$name '$1 == name { print $2 }' pulls | have_width_1
    done
  done
}

test_a_bind_s_rate_wrong_by_one_percent_is_seen() { # long
  local libraries options
  sed 's|(fabs(bond->jz) - bond->jxy) / 2|1.01 * &|' "$ROOT/tools/sampler/cluster/elements.c" >elements.c
  fails cmp -s elements.c "$ROOT/tools/sampler/cluster/elements.c"
  read -r -a libraries < <(pkg-config --libs gsl libzstd)
  cc -I "$ROOT/tools" elements.c "$BUILD_DIR/obj/tools/xy-sim.o" "$BUILD_DIR/obj/libxy.a" "${libraries[@]}" -lm -o faulty
  mapfile -t options < <(row_options 5)
  ./faulty "${options[@]}" --sweeps 6000 | xy-obs | row_pulls 5 | awk '$2 ^ 2 > 25 { seen++ } END { exit seen < 2 }'
}

# A value that never changed has no error, and must then be right to the rate of its events.
test_small_random_systems_are_right_or_give_no_value() { # long
  local seed options
  for seed in {1..100}; do
    "$BUILD_DIR/tests/small_systems" "$seed" cell >exact
    read -r -a options <exact
    xy-sim --lattice cell "${options[@]}" --sweeps 1000 -o run.zst --force
    # With few blocks, Student's tail would hold one of these 500 values.
    if xy-obs --blocks 50 run.zst >obs 2>/dev/null; then
      awk -v seed="$seed" 'NR == FNR { exact[$1] = $2; next } $1 in exact { print seed, $1, $2 - exact[$1], $3 }' exact obs
    else
      echo "$seed" >>refused
    fi
  done >all
  [[ ! -e refused || $(wc -l <refused) -lt 2 ]]
  awk '$3 ^ 2 > ($4 == "NaN" ? 0.005 : 4.5 * $4 + 1e-6) ^ 2 { print; bad = 1 } END { exit bad }' all
  awk '$2 == "total_energy" && $4 > 1e-7 && $4 != "NaN" { print $3 / $4 }' all | have_width_1
}

# onsager_energy BETA: per site, of spin 1/2 with Jz = -1.
onsager_energy() {
  awk -v beta="$1" 'BEGIN { e = exp(beta / 2); s = (e - 1 / e) / 2; c = (e + 1 / e) / 2
    a = 1; b = sqrt(1 - (2 * s / c ^ 2) ^ 2); for (k = 0; k < 30; k++) { mean = (a + b) / 2; b = sqrt(a * b); a = mean }
    printf "%.9f", -c / s * (1 + (2 * (s / c) ^ 2 - 1) / a) / 4 }'
}

test_the_ising_model_has_onsagers_energy_on_both_sides() { # slow
  local beta
  for beta in 1.55 1.9; do
    xy-sim --size 48 --jz -1 --beta $beta --sweeps 400 | xy-obs >obs
    agrees obs total_energy "$(onsager_energy $beta)" 0.001
  done
}

test_the_critical_binder_ratio_shows_in_the_order_s_distribution() { # slow
  xy-sim --size 24 --jz -1 --temperature 0.567296 --sweeps 4000 -o run.zst
  xy-obs run.zst >obs
  agrees obs binder_order 1.16792 0.001 0.001 # The second number is this box's correction.
  xy-hist --of order run.zst >hist
  read -r norm square fourth < <(rows hist | awk 'NR == 2 { step = $1 - last } { last = $1; p += $2; s += $2 * $1 ^ 2; f += $2 * $1 ^ 4 }
    END { printf "%.9f %.9f %.9f\n", p * step, s / p, f / p }')
  near "$norm" 1 1e-6
  near "$fourth / $square ^ 2" 1.16792 0.008
  near "$square * 576 / 0.567296 / $(cell obs chi_order value)" 1 0.015
  refuses 1 "needs no inversion" xy-abel hist
}

test_the_order_s_distribution_is_tilted_in_a_field() {
  local options
  mapfile -t options < <(row_options 8)
  xy-sim "${options[@]}" --sweeps 4000 | xy-hist --of order | rows | awk '{ p += $2; m += $2 * $1; s += $2 * $1 ^ 2 } END { print m / p, 1.5 * 9 * s / p }' >moments
  read -r mean susceptibility <moments
  near "$mean" 0.1750078 0.003
  near "$susceptibility" 1.952373 0.03
}

# Far above its finite-size gap, the ring is the infinite chain.
test_the_transverse_chain_is_one_of_free_fermions() { # slow
  local field energy phi1
  for field in 0.35 0.5 0.8; do
    xy-sim --lattice chain --size 400 --jz -1 --field $field --beta 6 --sweeps 300 | xy-obs >obs
    read -r energy phi1 < <(awk -v b=$field -v beta=6 'BEGIN { n = 4000; for (k = 0.5; k < n; k++) {
      c = cos(atan2(0, -1) * k / n); w = sqrt(b * b + 0.25 - b * c); t = 1 - 2 / (exp(beta * w) + 1); e -= w * t / 2 / n; x += t * (b - c / 2) / w / 2 / n }
      printf "%.9f %.9f\n", e, x }')
    agrees obs total_energy "$energy" 0.0005
    agrees obs phi1 "$phi1" 0.002
    agrees obs energy "($energy + $field * $phi1)" 0.003
  done
}

# Des Cloizeaux and Gaudin's energy of the ground state. A spinon costs 0.61.
test_a_cold_chain_has_the_bethe_ansatz_s_energy() { # slow
  xy-sim --lattice chain --size 128 --delta 3 --beta 24 --sweeps 400 | xy-obs >obs
  agrees obs energy "$(awk 'BEGIN { q = 3 + sqrt(8); for (n = 1; n < 20; n++) sum += 1 / (1 + q ^ (2 * n)); printf "%.9f", 0.75 - sqrt(8) * (0.5 + 2 * sum) }')" 0.0002
  holds "$(cell obs chi3 value) < 0.002"
}

test_the_textbook_s_clusters_agree() { # slow
  local system dimension size beta hop jz field
  for system in '2 8 1 1 2 0' '2 6 4 0.5 -1 1'; do
    read -r dimension size beta hop jz field <<<"$system"
    "$BUILD_DIR/tests/clusters" "$dimension" "$size" "$beta" "$hop" "$jz" "$field" 6e4 1 >plain
    xy-sim --size "$size" --beta "$beta" --jxy "-$hop" --jz "$jz" --field "$field" --sweeps 2000 | xy-obs >ours
    same_values ours plain total_energy chi_order
  done
}

test_both_samplers_agree_in_a_field_along_s1() { # slow
  xy-sim --size 12 --beta 4 --delta 0.5 --field 0.1 --spin 1 --sweeps 1e4 | xy-obs >loops
  xy-sim --size 12 --beta 4 --delta 0.5 --field 0.1 --spin 1 --sweeps 600 --sampler directed | xy-obs >ours
  same_values ours loops energy total_energy phi1
}

# Blote and Deng have B_c = 1.52219(1). The antiferromagnet's T_c = 1.0624(2) is from an independent code.
test_two_critical_points_to_a_thousandth() { # heavy
  printf '%s\n' 'role size jz velocity field sweeps' 'crossing 6+8+12+16 -1 2 1.5:1.545:0.015 700' >field.tsv
  printf '%s\n' 'role size delta temperature sweeps' 'crossing 8+12+16+24+32 2 1.04:1.085:0.015 1500' >thermal.tsv
  for list in field thermal; do xy-study $list.tsv >log 2>&1 || fail "$(<log)"; done
  grep -qx '# control: field' field/results/fit-crossing.tsv
  agrees field/results/fit-crossing.tsv critical 1.52219 0.0015
  agrees thermal/results/fit-crossing.tsv critical 1.0624 0.0012 0.0002
  [[ -s field/figures/crossing.png ]]
}

test_every_row_s_entropy_comes_from_its_curves() { # long
  local row options beta step
  for row in $(seq "$(rows "$REFERENCE" | wc -l)"); do
    mapfile -t options < <(row_options "$row" | sed '/^--beta$/,+1d')
    beta=$(row_options "$row" | sed -n '/^--beta$/{n;p;}')
    for step in {0..11}; do
      xy-sim "${options[@]}" --beta "$(awk "BEGIN { print $beta / 1.6 ^ $step }")" --sweeps 400 | xy-obs
    done 2>/dev/null | xy-fit thermal 2>/dev/null | xy-table --no-samples --columns entropy,entropy_err | rows | sed -n 1p
  done | paste - <(rows "$REFERENCE" | cut -f 14) >found
  awk '{ square = (($1 - $3) / $2) ^ 2; sum += square } /NaN/ || $2 > 0.05 || square > 16 { print; bad = 1 }
    END { exit bad || NR < 17 || sum > 2.2 * NR }' found
}
