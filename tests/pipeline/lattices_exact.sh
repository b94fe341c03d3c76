# shellcheck shell=bash
# Other lattices and spins: the sampler against exact, independent and published values.

REDRAWS=(--redraws 8 --marks 10 --graphs 1)

# named_cell NAME: its bonds as a user's table.
named_cell() { xy-table "$ROOT/tests/reference/lattices.tsv" --where "lattice == '$1'" --columns from,to,dx,dy,dz,coupling; }

# same_observables TABLE OTHER LARGEST_RELATIVE_ERROR NAME...
same_observables() {
  local name
  for name in "${@:4}"; do agrees "$1" "$name" "$(cell "$2" "$name" value)" "$3" "$(cell "$2" "$name" error)"; done
}

# against_diagonalization OPTION...
against_diagonalization() {
  local -A largest=([energy]=0.003 [specific_heat]=0.25 [chi1]=0.003 [chi3]=0.01 [stiffness]=0.03 [winding_x2]=0.03
    [winding_y2]=0.015 [winding_z2]=0.015 [phi1]=0.002 [structure_factor]=0.003)
  local names values k checked=0
  read -r -a names < <(grep -v '^#' "$ROOT/tests/reference/exact-lattices.tsv")
  while read -r -a values; do
    local options=()
    for k in {0..7}; do options+=("--${names[k]}" "${values[k]}"); done
    xy-sim "${options[@]}" --sweeps 3e5 --snapshots "$@" -o run.zst --force
    { xy-obs run.zst; xy-corr --summary run.zst | rows; } >obs
    for k in "${!names[@]}"; do
      [[ -v largest[${names[k]}] ]] || continue
      if [[ ${values[k]} != NaN ]]; then
        agrees obs "${names[k]}" "${values[k]}" "${largest[${names[k]}]}"
        ((++checked))
      elif [[ ${names[k]} == winding* ]]; then
        lacks "^${names[k]}" obs
      fi
    done
    [[ ${values[2]} != x ]] || [[ $(cell obs stiffness value) == NaN ]]
  done < <(rows "$ROOT/tests/reference/exact-lattices.tsv")
  ((checked > 100))
}

test_every_lattice_agrees_with_diagonalization() { against_diagonalization; }                           # long
test_every_lattice_agrees_with_diagonalization_in_redraws() { against_diagonalization "${REDRAWS[@]}"; } # heavy

test_every_lattice_agrees_with_alps() { # long
  local lattice cells coupling spin delta beta energy energy_err chi1 chi1_err chi3 chi3_err options
  while read -r lattice cells coupling spin delta beta energy energy_err chi1 chi1_err chi3 chi3_err _; do
    for options in "--sweeps 4e4" "--sweeps 1e4 --redraws auto --graphs 1"; do
      # shellcheck disable=SC2086
      xy-sim --lattice "$lattice" --cells "$cells" --coupling "$coupling" --spin "$spin" --delta "$delta" --beta "$beta" \
        $options | xy-obs >obs
      agrees obs energy "$energy" 0.001 "$energy_err"
      agrees obs chi1 "$chi1" 0.006 "$chi1_err"
      [[ $chi3 == NaN ]] || agrees obs chi3 "$chi3" 0.012 "$chi3_err"
    done
  done < <(rows "$ROOT/tests/reference/alps-lattices.tsv")
}

# published LATTICE CELLS OPEN: the ground state's energy.
published() {
  awk -v key="$1 $2 $3 energy" '$1 " " $2 " " $3 " " $5 == key { print $6 }' "$ROOT/tests/reference/published-lattices.tsv"
}

# Each beta is 12 or more over the gap, and each chain 10 correlation lengths.
test_ground_states_have_their_published_energies() { # long
  energy_of() { xy-sim --delta 1 "$@" | xy-obs >obs; }
  energy_of --cells 6x6 --beta 60 --sweeps 6e4
  agrees obs energy "$(published square 6x6 -)" 0.00025
  energy_of --cells 12x12 --beta 160 --sweeps 8e3
  agrees obs energy "$(published square 12x12 -)" 0.00025
  energy_of --cells 32x32 --beta 256 --sweeps 800 --warmup 60
  agrees obs energy "$(published square 32x32 -)" 0.00025
  energy_of --cells 6x6 --open xy --beta 60 --sweeps 1e5
  agrees obs energy "$(published square 6x6 xy)" 0.00025
  energy_of --lattice ladder --size 48 --beta 32 --sweeps 5e4
  agrees obs energy "$(published ladder - -)" 0.00025
  energy_of --lattice chain --spin 1 --size 64 --beta 32 --sweeps 4e4
  agrees obs energy "$(published chain - -)" 0.00025
}

test_a_coupling_wrong_by_one_percent_shows() {
  local energy
  energy=$(awk '$1 == "ladder" && $4 == 1.7 { print $9 }' "$ROOT/tests/reference/exact-lattices.tsv")
  xy-sim --lattice ladder --cells 6 --coupling 1.717 --delta 1 --beta 2 --sweeps 3e5 | xy-obs >obs
  holds "abs($(cell obs energy value) - ($energy)) > 6 * $(cell obs energy error)"
}

test_the_named_cells_are_those_of_the_reference() {
  local name sides box
  while read -r name sides; do
    box=(--size 6 --beta 2 --spin 1 --sweeps 20 --plain)
    xy-sim --lattice "$name" "${box[@]}" | grep -v '^# \(lattice\|end\)' >named
    named_cell "$name" >cell.tsv
    xy-sim --lattice cell.tsv --sides "$sides" "${box[@]}" | grep -v '^# \(lattice\|end\)' | cmp - named
  done < <(rows "$ROOT/tests/reference/lattices.tsv" | cut -f 1,2 | uniq)
}

test_the_square_lattice_is_the_same_in_any_cell() { # long
  local lattice delta
  named_cell square >one.tsv
  four_sites() {
    printf '%s\n' "from to dx dy coupling" "$1 $2 0 0 1" "$2 $1 1 0 1" "$3 $4 0 0 1" "$3 $4 -1 0 1" \
      "$1 $3 0 0 1" "$3 $1 0 1 1" "$4 $2 0 0 1" "$2 $4 0 -1 1"
  }
  four_sites 0 1 2 3 >four.tsv
  four_sites 2 0 3 1 >renumbered.tsv
  for delta in 0 1; do
    xy-sim --size 8 --beta 6 --delta $delta --sweeps 2e5 | xy-obs >built-in
    for lattice in "one.tsv --cells 8x8" "four.tsv --cells 4x4 --sides 2x2" "renumbered.tsv --size 8 --sides 2x2"; do
      # shellcheck disable=SC2086
      xy-sim --lattice $lattice --beta 6 --delta $delta --sweeps 2e5 | xy-obs >own
      same_observables own built-in 0.007 energy chi1 chi3 stiffness winding_x2 winding_y2 binder
      grep -q '^# size: 8$' own
    done
  done
}

test_the_papers_lattice_in_other_words_is_the_released_stream() {
  same_sweeps "$ROOT/tests/formats/stream-v1.zst" <(xy-sim --lattice square --cells 8x8 --spin 1/2 --open - --field 0.04 --sweeps 300)
  same_sweeps "$ROOT/tests/formats/stream-v1-all.zst" <(xy-sim --lattice square --size 4 --slices 8 --sweeps 50 --all-clusters)
}

test_the_triangular_antiferromagnet_does_not_slow_down() { # long
  local cells
  for cells in 6x4 12x7 26x15; do
    xy-sim --lattice triangular --cells $cells --delta 1 --beta 3 --sweeps 1e4 | xy-obs >obs
    holds "$(cell obs chi1 tau) < 3 && $(cell obs energy tau) < 6"
    grep -q '^# components: 2$' obs
  done
}

# A triangle at delta 1 has the levels -5/4, 1/4 and 3/4, twice, four times and twice.
test_every_odd_ring_finds_its_own_parity() { # slow
  local beta options z
  printf '0 1 0 1\n1 2 0 1\n2 0 0 1\n' >triangle
  for beta in 0.3 6; do
    z="(exp(1.25 * $beta) + 2 * exp(-0.25 * $beta) + exp(-0.75 * $beta))"
    for options in "" "${REDRAWS[*]}" "--field 1e-3"; do
      # shellcheck disable=SC2086
      xy-sim --lattice triangle --cells 200 --delta 1 --beta $beta --sweeps 1e4 $options 2>log | xy-obs >obs 2>/dev/null
      grep -q 'falls into 200 pieces' log
      agrees obs energy "(-1.25 * exp(1.25 * $beta) + 0.5 * exp(-0.25 * $beta) + 0.75 * exp(-0.75 * $beta)) / $z / 3" 0.025
    done
  done
}

# Two spins S at delta 1 have the levels j(j + 1)/2 - S(S + 1). Lines that were not permuted would
# bring in smaller spins.
test_a_pair_of_higher_spins_has_only_their_levels() { # slow
  local spin
  for spin in 1 1.5 2.5; do
    xy-sim --lattice chain --cells 2 --open x --spin $spin --delta 1 --beta 0.5 --sweeps 3e5 | xy-obs >obs
    agrees obs energy "$(awk -v s=$spin 'BEGIN {
      for (j = 0; j <= 2 * s; j++) { e = j * (j + 1) / 2 - s * (s + 1); w = (2 * j + 1) * exp(-e / 2); z += w; sum += w * e }
      print sum / z / 2 }')" 0.025
  done
}
