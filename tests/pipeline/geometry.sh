# shellcheck shell=bash
# Cells with vectors and places, true distances and wave vectors, and xy-lattice.

lines() { printf '%s\n' "$@"; }

# measure NAME OPTION...: its observables, and S(k) as rows s1K and s3K.
measure() {
  xy-sim "${@:2}" --beta 1.5 --delta 0.5 --snapshots -o "$1.zst" --force
  {
    xy-obs "$1.zst"
    xy-corr --summary "$1.zst" | rows
    xy-corr --at "$WAVES" "$1.zst" | rows | awk '{ printf "s1%d\t%s\t%s\ns3%d\t%s\t%s\n", NR, $4, $5, NR, $6, $7 }'
  } >"$1"
}

# A triangular torus with the sides (4, 0) and (0, 4 sqrt 3). In oblique cells its second side is (-4, 4 sqrt 3).
test_one_lattice_cut_three_ways_is_one_system() { # slow
  local options name WAVES='0,0+pi/2,0+pi,pi/(2*sqrt(3))+2pi,0'
  lines 'vector x y' 'a1 1 0' 'a2 -1/2 sqrt(3)/2' 'from to dx dy coupling' '0 0 1 0 1' '0 0 0 1 1' '0 0 1 1 1' >smallest.tsv
  xy-lattice triangular --cells 2x1 | grep -v whole-sample >doubled.tsv
  measure named --lattice triangular --cells 4x4 --sweeps 6e4
  for options in "--sweeps 4e4" "--sweeps 5000 --redraws 16 --graphs 1" "--sweeps 3e4 --sampler directed"; do
    read -r -a options <<<"$options"
    measure oblique --lattice smallest.tsv --cells 4x8 "${options[@]}"
    measure double --lattice doubled.tsv --cells 2x4 "${options[@]}"
    for name in oblique double; do
      same_values $name named energy stiffness chi1 structure_factor correlation_length s11 s12 s13 s14 s32 s33
    done
  done
  # The windings alone are those of another pair of axes.
  holds "$(cell oblique winding_x2 value) > 1.1 * $(cell named winding_x2 value)"
}

test_a_cell_of_two_sites_cut_three_ways_is_one_system() { # slow
  local name WAVES='0,0+2pi/3,0+4pi/3,2pi/(3*sqrt(3))'
  lines 'vector x y' 'a1 3/2 sqrt(3)/2' 'a2 0 sqrt(3)' 'site x y' 'A 0 0' 'B 1 0' \
    'from to dx dy coupling' 'A B 0 0 1' 'B A 1 0 1' 'B A 1 -1 1' >smallest.tsv
  xy-lattice honeycomb --cells 1x3 | grep -v whole-sample >tripled.tsv
  measure named --lattice honeycomb --cells 3x3 --sweeps 6e4
  measure triple --lattice tripled.tsv --cells 3x1 --sweeps 1e4 --redraws 16 --graphs 1
  measure oblique --lattice smallest.tsv --cells 6x3 --sweeps 6e4
  for name in oblique triple; do same_values $name named energy chi1 structure_factor s11 s12 s13 s32 s33; done
  same_values triple named correlation_length
}

test_the_named_cells_have_the_references_places_and_bonds_of_length_1() {
  local name
  for name in chain ladder square dimers bilayer triangular honeycomb kagome cubic; do
    xy-lattice $name --cell >cell.tsv
    awk -v name=$name 'NR == FNR { if ($1 == name) { sites++; for (k = 0; k < 3; k++) want[$2, k] = $(3 + k) }; next }
      /^#|^$/ { next } $1 ~ /^(vector|site|from)$/ { table = $1; width = NF; next }
      table == "vector" { axes++; for (k = 0; k < 3; k++) vector[axes, k] = $(2 + k) }
      table == "site" { sites--; for (k = 0; k < 3; k++) bad += ((at[$1, k] = k + 2 < width ? $(2 + k) : 0) - want[$1, k]) ^ 2 > 1e-15 }
      table == "from" { bonds++; square = 0
        for (k = 0; k < 3; k++) { d = at[$2, k] - at[$1, k]; for (a = 1; a <= axes; a++) d += $(2 + a) * vector[a, k]; square += d * d }
        bad += (square - 1) ^ 2 > 1e-15 }
      END { exit bad || sites || !bonds }' "$ROOT/tests/reference/places.tsv" cell.tsv
  done
}

test_neighbours_are_one_apart_and_the_neel_peak_is_at_pi_pi() {
  xy-sim --lattice honeycomb --cells 2x3 --beta 2 --sweeps 2000 --snapshots | xy-corr >pairs
  [[ $(grep -v '^#' pairs | awk 'NR == 1 { print $10, $11 }') == "distance r" ]]
  [[ $(xy-table pairs --where 'abs(r - 1) < 1e-6' --summary --format '[count(r)] [min(c1) > 0.9 * max(c1)]') == "12 1" ]]
  lines 'from to dx dy j' '0 0 1 0 1' '0 0 0 1 1' >heisenberg.tsv
  xy-sim --lattice heisenberg.tsv --size 6 --beta 4 --sweeps 2e4 --snapshots -o run.zst
  xy-corr --at pi,pi+0,0 run.zst >peak
  near "$(cell peak 3.14159265359 s1)" "$(cell <(xy-corr --summary run.zst) structure_factor value)" 1e-6
  near "$(cell peak 3.14159265359 s3)" "$(cell peak 3.14159265359 s1)" 1e-6
  holds "$(cell peak 0 s1) < 0.02 && $(cell peak 3.14159265359 s1) > 2"
  holds "$(xy-corr run.zst | xy-table --where 'r == 1' --summary --format '[max(c1)]') < -0.1"
}

test_all_wave_vectors_are_those_of_a_list() {
  local options list
  lines 'vector x y' 'a1 3/2 sqrt(3)/2' 'a2 0 sqrt(3)' 'site x y' 'A 0 0' 'B 1 0' \
    'from to dx dy jxy jz' 'A B 0 0 1 0.5' 'B A 1 0 1 0.5' 'B A 1 -1 1 0.5' >cell.tsv
  for options in "--lattice cell.tsv --cells 4x3" "--lattice cell.tsv --cells 3x3 --open y --field3 0.3" \
    "--lattice ladder --cells 23 --spin 1,1/2 --field 0.1" "--lattice kagome --cells 2x1 --dilution 0.3 --chains 16"; do
    read -r -a options <<<"$options"
    xy-sim "${options[@]}" --beta 2 --sweeps 400 --snapshots -o run.zst --force
    xy-corr --no-samples --at=all run.zst | rows >all
    list=$(awk '{ printf "%s%s,%s,%s", (NR > 1 ? "+" : ""), $1, $2, $3 }' all)
    xy-corr --at "$list" run.zst | rows | paste all - |
      awk '{ for (k = 1; k <= 7; k++) bad += ($k - $(k + 7)) ^ 2 > 1e-11 } END { exit bad || NR < 30 }'
  done
}

test_a_wave_vector_must_fit_the_box() {
  xy-sim --size 6 --beta 1 --sweeps 400 --snapshots -o run.zst
  refuses 1 "does not allow the wave vector pi/2,0.1; the nearest that it does is (1.047198|2.094395),0$" xy-corr --at pi/2,0.1 run.zst
  refuses 1 "needs 2 components" xy-corr --at pi run.zst
  refuses 1 "up to three numbers" xy-corr --at pi,tau run.zst
  [[ $(xy-corr --at 0,0:pi,pi:3.1416,0 run.zst | rows | wc -l) == 7 && $(xy-corr --at all run.zst | rows | wc -l) == 169 ]]
  xy-sim --size 6 --open y --beta 1 --sweeps 400 --snapshots | xy-corr --at pi,0.1 | grep -q $'^3.14159265359\t0.1\t'
}

test_sites_without_places_are_named() {
  lines 'from to dx coupling' 'A B 0 1' 'B A 1 0.5' >cell.tsv
  xy-sim --lattice cell.tsv --cells 4 --beta 1 --sweeps 1000 --snapshots -o run.zst
  warns "no places.*correlation_length depends" xy-corr --summary run.zst
  warns "no places.*r depends" xy-corr run.zst
  grep -q $'^A\tB\t' warned.out
}

test_the_theory_refuses_an_oblique_box() { # slow
  local size
  lines 'vector x y' 'a1 1 0' 'a2 1/2 sqrt(3)/2' 'from to dx dy coupling' '0 0 1 0 1' '0 0 0 1 1' '0 0 -1 1 1' >cell.tsv
  for size in 6 8 12 16; do silent xy-sim --lattice cell.tsv --cells ${size}x$size --beta $size --sweeps 500; xy-obs --samples silent.out; done >tables 2>/dev/null
  refuses 1 "this box is oblique" xy-fit constants tables
  refuses 1 "this box is oblique" xy-eft moments --lattice cell.tsv --size 8 --beta 8 --magnetization 0.4 --stiffness 0.4 --velocity 1.6
}

test_a_written_sample_is_the_chains_own() {
  local system=(--cells 3x2 --open y --spin "1,1/2" --delta 0.5 --dilution 0.2 --bond-disorder 0.5 --beta 2 --seed 7 --chain 3)
  xy-lattice honeycomb "${system[@]}" --field3-disorder 1 --field3 0.25 >sample.tsv
  xy-sim --lattice honeycomb "${system[@]}" --field3-disorder 1 --field3 0.25 --sweeps 4e4 | xy-obs >drawn 2>/dev/null
  xy-sim --lattice sample.tsv --beta 2 --sweeps 4e4 2>/dev/null | xy-obs >written 2>/dev/null
  same_values written drawn total_energy chi1 chi3
  [[ $(xy-lattice sample.tsv 2>/dev/null | grep -v '^#') == "$(grep -v '^#' sample.tsv)" ]]
  xy-lattice honeycomb "${system[@]}" --summary >summary
  [[ $(cell summary sites value) == 24 && $(cell summary vacancies value) == "$(xy-lattice honeycomb "${system[@]}" | awk 'NF == 4 && $4 == "0"' | wc -l)" ]]
  refuses 2 "takes no size" xy-sim --lattice sample.tsv --size 4 --beta 1 --sweeps 1
  refuses 2 "contradicts the cell" xy-sim --lattice sample.tsv --delta 1 --beta 1 --sweeps 1
  head -n -2 sample.tsv >cut.tsv
  refuses 1 "cut off" xy-sim --lattice cut.tsv --beta 1 --sweeps 1
}

test_the_summary_and_the_drawing_show_the_lattice() {
  property() { cell <(xy-lattice "${@:2}" --summary 2>/dev/null) "$1" value; }
  [[ $(property bonds kagome --cells 3x2) == 72 && $(property coordination kagome --cells 3x2) == 4 ]]
  [[ $(property bipartite kagome --cells 3x2) == no && $(property bipartite square --size 5 --open xy) == yes ]]
  [[ $(property sampler chain --size 4) == loops && $(property sampler chain --size 4 --field3 1) == directed ]]
  [[ $(property turned ladder --size 4 --coupling -1) == 4 ]]
  xy-lattice ladder --size 4 --coupling -0.5 --open x --dilution 0.2 --draw picture.svg 2>/dev/null
  grep -q 'antiferro, Jxy = 0.5' picture.svg
  grep -q 'open end' picture.svg
  refuses 2 "must end in" xy-lattice chain --size 4 --draw picture
}

test_a_million_sites_are_read_in_little_memory() { # long
  xy-lattice square --cells 1000x1000 --bond-disorder 0.5 --dilution 0.01 -o sample.tsv
  (ulimit -v 800000; xy-lattice sample.tsv --summary 2>/dev/null >summary)
  [[ $(cell summary bonds value) == "$(xy-lattice square --cells 1000x1000 --bond-disorder 0.5 --dilution 0.01 --summary | awk '$1 == "bonds" { print $2 }')" ]]
}

test_a_study_names_a_cell_after_its_file() { # slow
  lines 'vector x y' 'a1 1 0' 'a2 1/2 sqrt(3)/2' 'site x y' 'A 0 0' 'B 1/2 0.288675' \
    'from to dx dy j' 'A B 0 0 1' 'B A 1 0 1' 'B A 0 1 g' >bricks.tsv
  lines '0 1' '1 2' '2 3' '3 0' >ring.txt
  lines 'role lattice cells coupling beta sweeps' 'correlations+observables bricks.tsv 4x4+6x6 0.5 2 1000' \
    'observables ring.txt - - 1+2 1000' >list.tsv
  xy-study list.tsv >log 2>&1
  grep -q '^bricks-g0.5-delta1 ' log
  [[ $(xy-table list/results/observables.tsv --by lattice_name --format '[lattice_name]' | xargs) == "ring bricks" ]]
  grep -q 'bricks, coupling 0.5, 6x6' list/results/wave-vectors.tsv
  [[ -s list/figures/correlations.png && -s list/figures/structure-factors.pdf ]]
  cp list/results/runs.tsv again.tsv
  xy-study again.tsv pilot >/dev/null
}
