# shellcheck shell=bash
# Each fit just outside what it assumes: it allows for that, or names the cause.

# stripes JY: the square lattice with that coupling along y.
stripes() { printf '%s\n' 'from to dx dy coupling' '0 0 1 0 1' "0 0 0 1 $1" >stripes.tsv; }

# Turns a table of size, beta and k into the windings of Gaussian integers in a box that is ASPECT times
# as long along x, and whose stiffness along y is RATIO times that along x.
as_windings() {
  awk -v aspect="$1" -v ratio="$2" '
    function square(k,   w, norm, sum) {
      for (w = -30; w <= 30; w++) { norm += exp(-w * w / 2 / k); sum += w * w * exp(-w * w / 2 / k) }
      return sum / norm
    }
    BEGIN { print "lattice cells size beta stiffness stiffness_err winding_x2 winding_x2_err winding_y2 winding_y2_err" }
    { x = square($3 / aspect / sqrt(ratio)); y = square($3 * aspect * sqrt(ratio))
      printf "square %dx%d %d %.15g %.15g 1e-5 %.15g 1e-5 %.15g 1e-5\n", $1 * sqrt(aspect), $1 / sqrt(aspect), $1, $2,
        (x * aspect + y / aspect) / 2 / $2, x, y }'
}

# The leading order's flow in closed form, with T_KT = 0.4.
planted_flow() {
  awk 'BEGIN {
    for (size = 24; size <= 384; size *= 2) for (t = -0.02; t < 0.03; t += 0.01333) {
      root = sqrt(1.3 * (t > 0 ? t : -t)); start = 0.11 + 1.5 * t; angle = 2 * root * log(size / 24)
      ratio = t > 0 ? 1 - 2 / (exp(2 * angle) + 1) : sin(angle) / cos(angle)
      x = (start + (t > 0 ? 1 : -1) * root * ratio) / (1 + start * ratio / root)
      printf "%d %.15g %.15g\n", size, 1 / (0.4 * (1 - t)), 2 / 3.141592653589793 * (1 + x)
    }
  }'
}

test_kt_takes_oblong_boxes_and_unequal_axes() { # slow
  local aspect ratio cause
  while read -r aspect ratio cause; do
    planted_flow | as_windings "$aspect" "$ratio" >table
    remarks "$cause.*geometric mean" xy-fit kt table
    near "$(cell remarked.out t_kt_one_logarithm value)" 0.4 1e-7
  done <<END
4 1 oblong
0.25 1 oblong
1 0.2 along y is 0.2 times
4 0.0625 oblong
END
  refuses 1 "oblong, so it needs winding_x2" xy-fit kt <(xy-table table --columns lattice,cells,size,beta,stiffness,stiffness_err)
  refuses 1 "too oblong.*take 9 times the cells along y" xy-fit kt <(planted_flow | as_windings 9 1)
  { planted_flow | awk '$1 < 90' | as_windings 4 1; planted_flow | awk '$1 > 90' | as_windings 1 1 | tail -n +2; } >mixed
  refuses 1 "48x12 and 384x384 differ in shape" xy-fit kt mixed
  refuses 1 "by their windings the boxes differ in shape" xy-fit kt <(cut -d ' ' -f 3- mixed)
}

# The right value is that of results/beyond/constants.tsv.
test_kt_finds_the_squares_transition_in_oblong_boxes() { # long
  local cells temperature
  for cells in 24x8 36x12 60x20; do for temperature in 0.33 0.342 0.354; do
    xy-sim --cells $cells --temperature $temperature --sweeps 12000 --redraws auto --graphs 1 | xy-obs --samples
  done; done | xy-fit kt >fit
  agrees fit t_kt 0.34385 0.01
}

# Nearly square boxes of the stretched lattice need no formula, and so test it.
test_the_constants_of_unequal_axes_do_not_depend_on_the_box() { # long
  local name
  stripes 0.25
  runs() {
    local cells
    for cells in "${@:2}"; do
      xy-sim --lattice stripes.tsv --sides "$1" --cells "$cells" --velocity 0.65 --sweeps 8000 --redraws auto -o run.zst --force
      xy-obs --samples --blocks 100 run.zst
      xy-hist --blocks 100 run.zst | xy-abel --moments
    done
  }
  runs 0.637x1.57 20x8 30x12 42x17 | xy-fit global >square
  runs 1x1 16x12 24x18 32x24 >oblong
  remarks "along y is 0.16.* times.*geometric means" xy-fit global oblong
  for name in magnetization stiffness velocity; do
    agrees remarked.out $name "$(cell square $name value)" 0.006 "$(cell square $name error)"
  done
  holds "$(cell remarked.out stiffness systematic) > 1e-4"
  for name in 16 20 24; do xy-sim --lattice stripes.tsv --size 14 --beta $name --sweeps 1e4 --redraws auto --graphs 1 | xy-obs --samples; done >scan
  remarks "geometric means" xy-fit constants scan
  agrees remarked.out velocity "$(cell square velocity value)" 0.006 0.003
  agrees remarked.out stiffness "$(cell square stiffness value)" 0.012 0.001
}

test_a_fit_without_windings_names_unequal_axes() {
  local size
  stripes 0.25
  for size in 8 12; do xy-sim --lattice stripes.tsv --size $size --velocity 0.65 --sweeps 2000 --redraws auto | xy-hist | xy-abel --moments; done >moments
  refuses 1 "axes differ in stiffness" xy-fit mean --magnetization 0.4 --stiffness 0.124 --velocity 0.645 moments
}

test_three_components_name_unequal_axes_and_oblong_boxes() { # slow
  local beta
  scan() { for beta in 4 5 6; do xy-sim --delta 1 --beta $beta --sweeps 4000 --redraws auto --graphs 1 "$@" | xy-obs --samples; done; }
  stripes 0.5
  refuses 1 "winds alike along x and y; take 2.* times the cells along y" xy-fit velocity <(scan --cells 12x6)
  lacks "stiffness along" refused.err
  for beta in 6 7 8; do xy-sim --delta 1 --beta $beta --sweeps 4000 --redraws auto --lattice stripes.tsv --cells 10x6 | xy-obs; done >stripes
  refuses 1 "along y is 0\.[34].*simulate with --sides whose side along y is 1\.[678]" xy-fit velocity stripes
  refuses 1 "extrapolation; add runs with beta/L near 0\.[56]" xy-fit velocity <(scan --size 16)
  silent xy-fit velocity <(scan --size 8)
}

test_the_theorys_fits_name_a_lattice_that_is_not_its_own() {
  local model beta
  scan() { for beta in 4 5 6; do xy-sim --beta $beta --sweeps 2000 "$@" | xy-obs --samples; done 2>/dev/null; }
  printf '%s\n' 'from to dx dy coupling' '0 0 1 0 1' '0 0 0 1 1' '0 0 -1 1 1' >oblique.tsv
  scan --lattice oblique.tsv --size 6 >oblique
  scan --lattice bilayer --coupling 0 --size 6 >layers
  scan --size 7 --delta 1 >odd
  for model in kt constants velocity global; do
    refuses 1 "oblique; cut the lattice into rectangular cells" xy-fit $model oblique
    refuses 1 "oblique" xy-fit $model <(xy-table --samples oblique)
    refuses 1 "not one magnet" xy-fit $model layers
  done
  refuses 1 "odd size 7" xy-fit constants odd
  refuses 1 "windings show no order" xy-fit velocity <(scan --lattice bilayer --coupling 8 --size 4)
  refuses 1 "ground state has no order" xy-fit kt <(scan --lattice bilayer --coupling 8 --size 4)
  printf '%s\n' 'size coupling mean mean_err' '8 1 0.46 1e-3' '16 2 0.44 1e-3' >couplings
  refuses 1 "line 3: cannot mix models: its coupling" xy-fit mean couplings
  printf '%s\n' 'size beta skewness skewness_err' '16 14 -0.3 0.1' '24 40 -0.3 0.1' '32 28 -0.3 0.1' >shapes
  remarks "differ in shape, and the errors cover" xy-fit skewness shapes
  printf '%s\n' 'size field slices energy energy_err' '4 0 8 -1 0.1' '4 0 16 -1 0.1' '4 0.1 32 -1 0.1' >fields
  refuses 1 "differ only in their slices" xy-fit trotter fields
}

# curves COLUMNS CELLS: curves that cross at 1, with `size` and `x` in the expressions of those columns.
curves() {
  awk 'BEGIN { print "size x"; for (size = 8; size <= 16; size += 4) for (k = -2; k <= 2; k++) print size, 1 + k / 200 }' |
    xy-table --set "$1" --columns "${2:-size, temperature = x}, winding_x2 = 0.5 * exp((1 - x) * size^1.4), winding_x2_err = 0.002" |
    grep -v '^#'
}

test_a_crossing_needs_a_system_that_has_a_transition() {
  local lattice cause control
  while IFS='|' read -r lattice control cause; do
    curves "$lattice" "size, lattice, delta, $control" >table
    if [[ $cause ]]; then
      refuses 1 "$cause" xy-fit crossing table
    else
      silent xy-fit crossing table
      near "$(cell silent.out critical value)" 1 1e-4
    fi
  done <<'END'
lattice = 'cubic', delta = 1|temperature = x|
lattice = 'bilayer', delta = 1|coupling = x, beta = size|
lattice = 'bilayer', delta = 1|coupling = x, beta = 4|Mermin.*beta in proportion
lattice = 'bilayer', delta = 0|coupling = x, beta = 4|Kosterlitz
lattice = 'square', delta = 1|temperature = x|Mermin
lattice = 'square', delta = 0.5|temperature = x|take xy-fit kt
lattice = 'ladder', delta = 0|temperature = x|one dimension
lattice = 'ladder', delta = 0|coupling = x, beta = size|one dimension
lattice = 'cubic', delta = 1, size = if(size == 12, 11, size)|temperature = x|odd box of size 11
END
  refuses 1 "take xy-fit kt" xy-fit crossing <(curves 'slices = 0' 'size, slices, temperature = x')
  refuses 1 "odd box of size 11" xy-fit crossing <(curves "size = if(size == 12, 11, size)" "size, lattice = 'cubic', delta = 0.95, temperature = x")
  remarks "logarithms" xy-fit crossing <(curves "beta = size" "size, lattice = 'cubic', beta, coupling = x")
  holds "$(cell remarked.out critical error) > 0.5 * 16 ^ -1.4"
  refuses 1 "beta in proportion to the square" xy-fit crossing <(curves "beta = size" "size, lattice = 'square', beta, field3 = x")
  refuses 1 "neither fixed nor" xy-fit crossing <(curves "beta = size + (size == 12)" "size, lattice = 'bilayer', beta, coupling = x")
  refuses 1 "not one magnet" xy-fit crossing <(curves "coupling = 0" "size, lattice = 'cubic', coupling, temperature = x")
  refuses 1 "differ in shape" xy-fit crossing \
    <(curves "cells = if(size == 8, '8x8x8', if(size == 12, '12x12x12', '32x16x8'))" "size, lattice = 'cubic', cells, temperature = x")
}

test_a_crossing_doubts_curves_that_are_no_critical_point() {
  curves 'y = 1' | xy-table --set 'winding_x2 = 0.5 * exp(20 * (1 - temperature) * size^0.5), winding_x2_err = 2e-4' >slow
  refuses 1 "steepen too slowly" xy-fit crossing slow
  curves 'y = 1' | xy-table --set 'winding_x2 = 0.5 + (abs(temperature - 1) - 0.005) * size, winding_x2_err = 0.002' >twice
  refuses 1 "cross more than once" xy-fit crossing twice
  remarks "error covers a step" xy-fit crossing <(curves 'y = 1' | xy-table --where 'abs(abs(temperature - 1) - 0.005) < 1e-6')
  agrees remarked.out critical 1 0.005
}

test_a_crossing_holds_the_exponent_that_it_is_given() {
  curves 'y = 1' >table
  xy-fit crossing table >free
  xy-fit crossing --nu 0.7142857 table >held
  near "$(cell held nu value)" 0.7142857 1e-7
  agrees held critical 1 1e-3
  holds "$(cell held critical dof) == $(cell free critical dof) + 1"
  warns "poor" xy-fit crossing --nu 0.4 table
}

# The curves cross at 1, which is at all places within a step.
test_the_advice_on_a_coarse_scan_holds_the_critical_point() {
  local shift low high
  for shift in 0.005 0.015 0.025 0.035 0.045; do
    awk -v shift=$shift 'BEGIN { print "size temperature winding_x2 winding_x2_err"
      for (size = 8; size <= 32; size *= 2) for (t = 0.9 + shift; t < 1.12; t += 0.05) print size, t, 1 / (1 + exp((t - 1) * size ^ 1.4)), 0.002 }' >table
    if xy-fit crossing table >fit 2>said; then near "$(cell fit critical value)" 1 "2 * $(cell fit critical error)"; fi
    read -r low high < <(sed -n 's/.*too coarse.*between \([0-9.]*\) and \([0-9.]*\),.*/\1 \2/p' said)
    holds "$low < 1 && $high > 1"
  done
}

test_an_ising_lattice_is_one_piece_and_has_onsagers_temperature() { # slow
  local size t seed=0
  printf '%s\n' 'from to dx dy jz' '0 0 1 0 -4' '0 0 0 1 -4' >ising.tsv
  for size in 8 12 16; do
    for t in 2.2 2.24 2.28 2.32; do xy-sim --lattice ising.tsv --size $size --temperature $t --sweeps 600 --seed $((++seed)) | xy-obs; done
  done >runs
  silent xy-fit crossing runs
  agrees silent.out critical 2.269185 0.01
}

test_rounded_values_at_other_temperatures_are_no_repeats() {
  local control
  for control in temperature t coupling; do
    curves 'y = 1' "size, $control = x" >first
    awk '$2 == 1 { $2 = 1.0001 } NR == 1 || $2 == 1.0001' first >further
    silent xy-fit crossing first further
  done
  refuses 1 "same run" xy-fit crossing first <(head -n 3 first)
}

test_each_model_has_a_help_of_its_own() {
  local model
  xy-fit --help | awk '/^    [a-z0-9]+  +[^ ]/ { print $1 }' >models
  (($(wc -l <models) >= 16))
  while read -r model; do
    xy-fit "$model" --help >page
    grep -q "^xy-fit $model - " page
    grep -q "^    reads " page
    grep -q "^.SH $model: " "$ROOT/tools/man/xy-fit.1"
  done <models
  xy-fit kt --help >page
  grep -q "assumes .*periodic" page
  lacks "alpha1|--terms|--magnetization" page
  refuses 2 "kt takes no --of; --of belongs to gap, crossing" xy-fit kt --of binder
}
