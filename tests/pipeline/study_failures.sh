# shellcheck shell=bash
# What the tools decide for a study: which columns name a system, which fits have enough runs, and
# what follows from a step that failed.

study() { xy-study mine.tsv "$@" >log 2>&1 || fail "$(<log)"; }
names() { grep -v '^#' | sed -n 1p | xargs; }

test_one_word_stands_for_the_columns_of_a_system() {
  xy-sim --size 4 --beta 2 --sweeps 2000 | xy-obs >square
  xy-sim --lattice chain --size 4 --beta 2 --sweeps 2000 | xy-obs >ring
  local rest="field slices field3 single_ion dilution bond_disorder field3_disorder"
  rest+=" lattice cells sides open coupling spin sites components model"
  [[ $(xy-table --wide square --columns 'chi1, @system' | names) == "chi1 size beta delta $rest" ]]
  [[ $(xy-table --wide ring --columns 'beta, @system' | names) == "beta size delta $rest" ]]
  [[ $(xy-table --wide square ring --columns '@key' | rows | xargs) == "square-delta0 chain-delta0" ]]
  # A stored table names the square, and parameters of 0, by leaving them out.
  [[ $(xy-table "$ROOT/tests/formats/table-v1.tsv" --summary --columns '@system' | rows | cut -f 3- | xargs) == \
    "0 0.04 0 0 0 0 0 0 square 8x8 1x1 no 1 0.5 64 2 square-delta0" ]]
  # A stack that has lost a column does not get it back as 0.
  xy-sim --size 4 --beta 2 --field3 1 --sweeps 2000 | xy-obs >in-field
  xy-table --wide ring in-field --columns chi1 | xy-table | names >kept
  lacks 'field3 |lattice|model' kept
  xy-table --wide square --columns '@measured' | names | grep -q '^energy energy_err '
}

test_a_fit_leaves_out_the_groups_that_have_too_few_runs() { # slow
  local size
  for size in 6 12 24; do
    xy-sim --size $size --temperature 0.33 --sweeps 2e4 --redraws auto --graphs 1 | xy-obs
    xy-sim --size $size --temperature 0.37 --sweeps 2e4 --redraws auto --graphs 1 | xy-obs
  done >enough 2>/dev/null
  xy-sim --size 6 --delta 0.5 --temperature 0.3 --sweeps 2000 | xy-obs >few
  fails xy-fit kt --by model enough few >/dev/null 2>&1
  xy-fit kt --where-possible --by model enough few >fit 2>said
  [[ $(xy-table fit --by delta --format '[delta]' 2>/dev/null) == 0 ]]
  grep -q '0\.5' said
}

test_a_study_says_what_it_skips_and_makes_the_rest() {
  printf '%s\n' 'role size temperature sweeps' 'kt 4+6 0.34 1000' >mine.tsv
  study
  grep -q '^Skipped.*T_KT' log
  [[ $(rows mine/results/observables.tsv | wc -l) == 2 && -z $(find mine/results -name 'fit-*') ]]
}

test_each_scan_of_a_list_gets_its_own_crossing() { # slow
  printf '%s\n' 'role lattice coupling size temperature sweeps' \
    'crossing cubic 1 4+6+8 0.92:1.10:0.06 6000' 'crossing cubic 0.5 4+6+8 0.72:0.90:0.06 6000' >mine.tsv
  study
  xy-table mine/results/fit-crossing.tsv --where 'parameter == "critical"' \
    --check 'abs(value - if(coupling == 1, 1, 0.8)) < 0.07' --format '[coupling]' 2>/dev/null | sort | xargs | grep -x '0.5 1'
}

test_results_name_the_file_of_a_cell() {
  printf '%s\n' 'from to dx coupling' '0 0 1 2' >doubled.tsv
  printf '%s\n' 'role lattice cells beta sweeps' 'observables doubled.tsv 4 4 2000' >mine.tsv
  study
  grep -q "$(xy-table mine/results/observables.tsv --format '[lattice]') is doubled.tsv" mine/results/runs.tsv log
}

test_a_cell_that_is_edited_under_way_stops_its_runs() {
  local study
  printf '%s\n' 'from to dx coupling' '0 0 1 1' >cell.tsv
  printf '%s\n' 'role lattice cells beta sweeps seed' 'observables cell.tsv 32 8 1e5 1' 'observables cell.tsv 4 2 1000 2' >mine.tsv
  xy-study mine.tsv JOBS=1 >log 2>&1 &
  study=$!
  eventually compgen -G 'mine/raw/*/*seed1/chain0.part' >/dev/null
  printf '%s\n' 'from to dx coupling' '0 0 1 3' >new
  mv new cell.tsv
  fails wait "$study"
  grep -q 'changed' log
  fails compgen -G 'mine/raw/*/*seed2/chain0.zst'
}

test_the_variables_of_a_parent_make_are_not_the_studys() {
  printf '%s\n' 'role size beta sweeps seed' 'observables 4 2 4000 1' >mine.tsv
  printf 'all:\n\t@xy-study mine.tsv OUT=inside\n' >own.mk
  study
  make -f own.mk SKIP=2000 >log 2>&1
  cmp mine/results/observables.tsv inside/results/observables.tsv
}

test_a_list_of_two_thousand_runs_is_planned() { # slow
  awk 'BEGIN { print "role size beta sweeps"; for (k = 1; k <= 2000; k++) print "observables 4", 1 + k / 1000, 1000 }' >mine.tsv
  study --dry-run
  [[ $(grep -c -e '--simulate' log) == 2000 ]]
}

test_the_energies_behind_the_ground_state_stay_in_the_results() { # slow
  printf '%s\n' 'role size velocity sweeps redraws' 'universal 6+8+10+12 1.135 2000 auto' >mine.tsv
  study
  study clean
  [[ $(rows mine/results/residuals-energy.tsv | wc -l) == 4 ]]
  lacks '--terms [0-9]+( \[.*)?$' log
}

test_the_range_of_psi_follows_the_components() {
  local planar spherical
  xy-sim --size 12 --sweeps 2000 --redraws auto | xy-hist >two
  xy-sim --size 12 --delta 1 --velocity 1.659 --sweeps 2000 --redraws auto | xy-hist >three
  planar=$(xy-abel --potential --psi auto two 2>/dev/null | xy-table --summary --format '[max(psi)]')
  spherical=$(xy-abel --potential --psi auto --magnetization 0.307 --stiffness 0.181 --velocity 1.659 three 2>/dev/null |
    xy-table --summary --format '[max(psi)]')
  holds "$spherical > $planar"
}

test_a_long_legend_takes_no_room_from_the_plot() {
  local long=a-label-that-goes-on-for-much-longer-than-any-plot-would-like-it-to
  frame() { printf '%s\n' 'x y name' "1 1 $1" "2 2 $1" '1 2 b' | xy-plot -x x -y y --by name --type svg | grep -m 1 -o "d='M[0-9.]*,[0-9.]* L[0-9.]*,[0-9.]* L[0-9.,]*"; }
  [[ $(frame a) == *,* && $(frame a | sed 's/,[0-9.]*//g') == "$(frame $long | sed 's/,[0-9.]*//g')" ]]
}
