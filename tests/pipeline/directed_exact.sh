# shellcheck shell=bash
# Directed loops against exact values: of small systems, of many copies of them, and of free fermions.

REFERENCE=$ROOT/tests/reference

# exact_row FIRST_COLUMNS NAME: from exact-field3.tsv; the first nine columns are joined by blanks.
exact_row() {
  awk -v key="$1" -v name="$2" '$1 == "lattice" { for (k = 1; k <= NF; k++) if ($k == name) column = k }
    $1 " " $2 " " $3 " " $4 " " $5 " " $6 " " $7 " " $8 " " $9 == key { print $column; found = 1 } END { exit !found }' "$REFERENCE/exact-field3.tsv"
}

# within TABLE NAME EXACT LARGEST_ERROR: within 4 errors, which must be known and small enough.
within() {
  holds "$(cell "$1" "$2" error) > 0 && $(cell "$1" "$2" error) < $4"
  near "$(cell "$1" "$2" value)" "$3" "4 * $(cell "$1" "$2" error)"
}

# against_reference FILE OPTION_COUNT SWEEPS OPTION...: each row without B, and each of its numbers.
against_reference() {
  local -A largest=([energy]=0.002 [total_energy]=0.002 [m3]=0.002 [chi1]=0.009 [chi3]=0.004 [specific_heat]=0.06
    [stiffness]=0.008 [winding_x2]=0.01 [winding_y2]=0.01 [winding_z2]=0.01 [structure_factor]=0.008)
  local names values k options checked=0
  read -r -a names < <(grep -v '^#' "$REFERENCE/$1")
  while read -r -a values; do
    options=()
    for ((k = 0; k < $2; k++)); do options+=("--${names[k]//_/-}" "${values[k]}"); done
    [[ " ${options[*]} " != *" --field "* || " ${options[*]} " == *" --field 0 "* ]] || continue
    xy-sim "${options[@]}" --sweeps "$3" "${@:4}" -o run.zst --force
    xy-obs run.zst >obs
    [[ ${*:4} != *--snapshots* ]] || xy-corr --summary run.zst | rows >>obs
    for k in "${!names[@]}"; do
      [[ -v largest[${names[k]}] && ${values[k]} != NaN ]] || continue
      within obs "${names[k]}" "${values[k]}" "${largest[${names[k]}]} * (1 + abs(${values[k]}))"
      ((++checked))
    done
  done < <(rows "$REFERENCE/$1")
  ((checked > 80))
}

test_every_field_and_anisotropy_agrees_with_diagonalization() { against_reference exact-field3.tsv 9 6e4; } # heavy
test_every_lattice_agrees_with_diagonalization() { against_reference exact-lattices.tsv 8 6e4 --sampler directed --snapshots; } # long

SPIN_ONE=(--lattice chain --size 6 --spin 1 --beta 4 --delta 1 --sweeps 1e5)

agrees_at_spin_one() {
  local name
  for name in total_energy m3 chi3 chi1 stiffness; do
    agrees "$1" $name "$(exact_row 'chain 6 - 1 1 4 1 1 0' $name)" 0.006 || return
  done
}

test_a_field_wrong_by_one_percent_is_seen() { # slow
  xy-sim "${SPIN_ONE[@]}" --field3 1 | xy-obs >right
  xy-sim "${SPIN_ONE[@]}" --field3 1.01 | xy-obs >wrong
  agrees_at_spin_one right
  holds "abs($(cell wrong m3 value) - $(exact_row 'chain 6 - 1 1 4 1 1 0' m3)) > 5 * $(cell wrong m3 error)"
}

# At spin 1 the head's elements are all equal, unless a fault tells them apart.
test_a_wrong_element_of_the_worm_is_seen() { # long
  local libraries
  sed 's/\(ways.weights\[leg\] = \)ways.elements\[leg\]/\1(ways.elements[leg] * (1 + (vertex.states[leg] - !goes_up)))/' \
    "$ROOT/tools/sampler/directed/scattering.c" >scattering.c
  fails cmp -s scattering.c "$ROOT/tools/sampler/directed/scattering.c"
  read -r -a libraries < <(pkg-config --libs gsl libzstd)
  cc -I "$ROOT/tools" scattering.c "$BUILD_DIR/obj/tools/xy-sim.o" "$BUILD_DIR/obj/libxy.a" "${libraries[@]}" -lm -o faulty
  ./faulty "${SPIN_ONE[@]}" --field3 1 | xy-obs >wrong
  fails agrees_at_spin_one wrong
}

test_an_open_chain_is_one_of_free_fermions() { # slow
  local name value
  xy-sim --lattice chain --size 300 --open x --beta 10 --field3 0.6 --sweeps 1e4 | xy-obs >obs
  while read -r name value; do agrees obs "$name" "$value" "$(if [[ $name == chi3 ]]; then echo 0.1; else echo 0.001; fi)"; done < <(
    awk -v n=300 -v beta=10 -v h=0.6 'BEGIN {
      for (k = 1; k <= n; k++) {
        e = -cos(atan2(0, -1) * k / (n + 1)) - h; f = 1 / (exp(beta * e) + 1)
        m += (f - 0.5) / n; total += (e * f + h / 2) / n; chi += beta * f * (1 - f) / n
      }
      printf "m3 %.9f\ntotal_energy %.9f\nenergy %.9f\nchi3 %.9f\n", m, total, total + h * m, chi
    }')
}

# A ferromagnet, whose pieces must each turn over; an odd ring; a single-ion term.
test_thousands_of_sites_in_small_rings_are_like_one_ring() { # slow
  local key cells spin beta delta field3 ion name
  printf '%s\n' 'from to dx dy coupling' '0 0 1 0 1' >rings.tsv
  for key in '10 - 1 0.5 2 -1.6 0.1 0' '9 - 1 0.5 3 1 0.7 0' '6 - 1 1 2 1 0.4 -0.5'; do
    read -r cells _ _ spin beta delta field3 ion <<<"$key"
    xy-sim --lattice rings.tsv --cells "${cells}x300" --spin "$spin" --beta "$beta" --delta "$delta" --field3 "$field3" \
      --single-ion "$ion" --sweeps "$(if [[ $cells == 9 ]]; then echo 1500; else echo 400; fi)" 2>/dev/null | xy-obs >obs 2>said
    for name in energy total_energy m3; do within obs $name "$(exact_row "chain $key" $name)" 0.0008; done
    agrees obs chi1 "$(exact_row "chain $key" chi1)" 0.01
    lacks equilibrium said
  done
}

test_free_spins_follow_their_own_terms() {
  printf '%s\n' 'from to dx coupling' '0 1 0 0' '2 3 0 1e-9' >free.tsv
  xy-sim --lattice free.tsv --cells 5 --spin 1 --beta 1 --field3 0.7 --single-ion 0.4 --sweeps 2e4 2>/dev/null | xy-obs >obs 2>/dev/null
  within obs m3 "(exp(0.3) - exp(-1.1)) / (exp(0.3) + 1 + exp(-1.1))" 0.002
  within obs total_energy "(1.1 * exp(-1.1) - 0.3 * exp(0.3)) / (exp(0.3) + 1 + exp(-1.1))" 0.002
}

test_both_samplers_agree_on_a_large_lattice() { # slow
  local name delta
  for delta in 0 1; do
    xy-sim --size 32 --beta 4 --delta $delta --sweeps 2e4 | xy-obs >loops
    xy-sim --size 32 --beta 4 --delta $delta --sweeps 5000 --sampler directed | xy-obs >worms
    for name in energy:0.0005 total_energy:0.0005 chi1:0.03 chi3:0.03 stiffness:0.03; do
      agrees worms "${name%:*}" "$(cell loops "${name%:*}" value)" "${name#*:}" "$(cell loops "${name%:*}" error)"
    done
  done
}

test_the_textbook_algorithm_agrees() { # slow
  local system size twice beta delta field name
  for system in '8 1 6 0.5 1.2' '6 2 3 1.2 3' '4 3 2 -0.5 0.5'; do
    read -r size twice beta delta field <<<"$system"
    "$BUILD_DIR/tests/worms" "$size" "$twice" "$beta" "$delta" "$field" 4e4 1 >plain
    xy-sim --size "$size" --spin "$twice/2" --beta "$beta" --delta "$delta" --field3 "$field" --sweeps 8000 | xy-obs >ours
    for name in total_energy:0.001 m3:0.006 stiffness:0.02; do
      agrees ours "${name%:*}" "$(cell plain "${name%:*}" value)" "${name#*:}" "$(cell plain "${name%:*}" error)"
    done
  done
}

test_m3_is_odd_in_the_field() {
  xy-sim --size 6 --beta 4 --delta 0.5 --field3 0.8 --sweeps 1e4 | xy-obs >up
  xy-sim --size 6 --beta 4 --delta 0.5 --field3 -0.8 --sweeps 1e4 | xy-obs >down
  holds "$(cell up m3 value) > 0.1"
  agrees down m3 "-$(cell up m3 value)" 0.005 "$(cell up m3 error)"
  agrees down energy "$(cell up energy value)" 0.002 "$(cell up energy error)"
}

test_the_pulls_of_many_seeds_have_unit_width() { # long
  local seed name key='square 4x3 - 1 0.5 3 0 1 0'
  for seed in {1..300}; do xy-sim --cells 4x3 --beta 3 --field3 1 --sweeps 6400 --seed "$seed" | xy-obs 2>/dev/null; done | grep -v '^#' >all
  for name in energy total_energy m3 chi3 chi1 stiffness specific_heat; do
    awk -v name=$name -v exact="$(exact_row "$key" $name)" '$1 == name { pull = ($2 - exact) / $3; n++; sum += pull; squares += pull ^ 2 }
      END { print name, n, sum / n, sqrt(squares / n); exit n != 300 || (sum / n) ^ 2 > 0.22 ^ 2 || (sqrt(squares / n) - 1) ^ 2 > 0.14 ^ 2 }' all
  done
}

test_a_cold_ferromagnet_turns_over_as_one_spin() { # slow
  xy-sim --size 40 --beta 2 --delta -4 --field3 0.000288 --sweeps 600 | xy-obs >obs 2>said
  within obs m3 "0.5 * (exp(2 * 0.4608) - 1) / (exp(2 * 0.4608) + 1)" 0.03
  lacks equilibrium said
}

test_a_crystal_shows_in_the_structure_factor() {
  xy-sim --size 16 --beta 2 --delta 3 --field3 1 --sweeps 2000 --snapshots -o run.zst
  xy-obs run.zst >obs 2>said
  xy-corr --momentum run.zst 2>>said | xy-table --sort s3 | rows | tail -n 1 >peak
  read -r qx qy _ _ _ s3 _ <peak
  near "$qx + $qy" 6.283185 1e-5
  holds "$s3 > 0.23 * 256"
  near "$s3" "$(cell obs structure3 value)" "4 * $(cell obs structure3 error)"
  holds "$(cell obs binder3 value) < 1.01"
  lacks equilibrium said
}
