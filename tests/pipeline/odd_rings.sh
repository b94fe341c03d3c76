# shellcheck shell=bash
# Odd rings near delta = 1, in systems of thousands of pieces whose exact energy is one piece's.

TRIANGLE=("0 1 1" "1 2 1" "2 0 1")
PENTAGON=("0 1 1" "1 2 1" "2 3 1" "3 4 1" "4 0 1")
DIAMOND=("0 1 1" "1 2 1" "2 3 1" "3 0 1" "0 2 1") # its even ring hides the parity from any one bond
BESIDE_A_DIMER=("${TRIANGLE[@]}" "3 4 40")

# pieces COUNT LINK DELTA BETA SPIN OPTIONS BOND...: a chain of them, whose links add under 1e-5.
pieces() {
  local sites exact spins=()
  printf '%s\n' "${@:7}" | awk '{ print $1, $2, 0, $3 }' >cell.tsv
  sites=$(awk '{ print $1; print $2 }' cell.tsv | sort -u | wc -l)
  while ((${#spins[@]} < sites)); do spins+=("$5"); done
  exact=$(awk '{ print $1, $2, 0, 0, 0, $4 }' cell.tsv | "$BUILD_DIR/tests/diagonalize" 1 1 1 xyz "$3" "$4" 0 "${spins[@]}" |
    awk '$1 == "energy" { print $2 }')
  echo "0 0 1 $2" >>cell.tsv
  # shellcheck disable=SC2086
  xy-sim --lattice cell.tsv --cells "$1" --delta "$3" --beta "$4" --spin "$5" --sweeps 500 $6 2>said | xy-obs >obs 2>/dev/null
  lacks slowly said
  agrees obs energy "$exact" 0.02
}

test_linked_triangles_have_the_energy_of_one() { pieces 1000 0.001 1 5.1 0.5 "" "${TRIANGLE[@]}"; } # slow

test_pieces_of_any_temperature_number_and_link_have_the_energy_of_one() { # long
  local beta count link
  for beta in 0.7 2 4.9 8 20; do pieces 1000 0.001 1 $beta 0.5 "" "${TRIANGLE[@]}"; done
  for count in 10 30 100 4000; do pieces $count 0.001 1 6 0.5 "" "${TRIANGLE[@]}"; done
  for link in 0 1e-9 0.003; do pieces 1000 $link 1 6 0.5 "" "${TRIANGLE[@]}"; done
}

test_pieces_of_any_shape_spin_and_delta_have_the_energy_of_one() { # long
  local delta options
  for delta in 0.8 0.9 0.95 0.999; do pieces 1000 0.001 $delta 6 0.5 "" "${TRIANGLE[@]}"; done
  for options in "--field 1e-3" "--redraws 8 --graphs 1 --snapshots"; do pieces 1000 0.001 1 6 0.5 "$options" "${TRIANGLE[@]}"; done
  pieces 1000 0.001 1 3 1 "" "${TRIANGLE[@]}"
  pieces 1000 0.001 1 8 0.5 "" "${PENTAGON[@]}"
  pieces 1000 0.001 1 4.5 0.5 "" "${DIAMOND[@]}"
  pieces 300 0 1 2 0.5 "" "${BESIDE_A_DIMER[@]}"
}

# 20 cells are far more than the correlation length, and few enough for any sampler.
test_a_long_strip_is_like_a_short_one() { # heavy
  local beta name
  for beta in 0.4 0.7 1.5; do
    xy-sim --cells 3x20 --delta 1 --beta $beta --sweeps 3e5 2>/dev/null | xy-obs >short 2>/dev/null
    xy-sim --cells 3x4000 --delta 1 --beta $beta --sweeps 1000 2>/dev/null | xy-obs >long 2>/dev/null
    for name in energy chi1; do agrees long $name "$(cell short $name value)" 0.005 "$(cell short $name error)"; done
  done
}

test_rings_that_are_slow_at_every_scale_are_named() { # long
  awk 'BEGIN { for (k = 0; k < 21; k++) print k, (k + 1) % 21, 0, 1 }' >cell.tsv
  xy-sim --lattice cell.tsv --cells 200 --delta 1 --beta 20 --warmup 0 --sweeps 1 2>said >/dev/null
  grep -q 'parities of the odd rings change slowly' said
}

# The checksums are those of sampler 1 alone.
test_a_stream_that_was_right_is_the_same() {
  local checksum options
  printf '%s\n' '0 1 0 1' '1 2 0 1' '2 0 0 1' '2 0 1 0.001' >linked
  while read -r checksum options; do
    # shellcheck disable=SC2086
    [[ $(xy-sim --delta 1 --sweeps 20 --plain $options 2>/dev/null | sweeps_of | cksum) == "$checksum "* ]] || fail "$options"
  done <<'END'
13984805 --size 5 --beta 3
3836006423 --size 15 --beta 0.5
495293089 --lattice chain --size 31 --beta 8
1886227213 --lattice cubic --size 5 --beta 1
1870659302 --lattice triangular --cells 12x7 --beta 1
3034956347 --lattice triangular --cells 12x7 --beta 4 --redraws auto
1300174075 --cells 3x400 --beta 4
2847678505 --lattice linked --cells 1000 --beta 4.9
END
}

test_a_chain_of_either_sampler_goes_on_with_it() {
  local run=(xy-sim --cells 3x300 --delta 1 --beta 0.6)
  cp "$ROOT"/tests/formats/*-sampler[12]* .
  "${run[@]}" --sweeps 30 --checkpoint checkpoint-v1-sampler1 -o stream-v3-sampler1.zst 2>said
  grep -q 'goes on with sampler 1, which is too slow' said
  [[ $(zstd -dc stream-v3-sampler1.zst | tail -n 1) == "# end: 30 651037341" ]]
  "${run[@]}" --sweeps 30 --checkpoint checkpoint-v1-sampler2 -o stream-v3-sampler2.zst 2>said
  lacks sampler said
  same_sweeps stream-v3-sampler2.zst <("${run[@]}" --sweeps 30 --vector portable)
  grep -qx '# sampler: 2' <(zstd -dc stream-v3-sampler2.zst)
}
