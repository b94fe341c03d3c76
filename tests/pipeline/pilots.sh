# shellcheck shell=bash
# Studies that fill in their own run list, share it among roles, and go on past a failure.

list() { printf '%s\n' "$@" >mine.tsv; }
study() { xy-study mine.tsv "$@" >log 2>&1 || fail "$(<log)"; }
# column TABLE NAME
column() { xy-table "mine/results/$1.tsv" --by "$2" --format "[$2]" | xargs; }
# constant TABLE PARAMETER EXPECTED: within 4 errors, which are under 2%.
constant() {
  xy-table "mine/results/$1.tsv" --where "parameter == '$2'" --columns 'parameter, value, error' >constant
  agrees constant "$2" "$3" 0.02
}

# The second implementation counts in whole thousandths.
test_lists_and_ranges_give_every_combination() {
  local seed
  for seed in {1..25}; do
    awk -v seed="$seed" '
      function pick(n) { return int(n * rand()) }
      function cell(values, last, unit, step, parts, text, part, first, count, k) {
        for (part = pick(3) + 1; part > 0; part--) {
          first = last + 1 + pick(5); count = pick(4); step = 1 + pick(9)
          text = text (text == "" ? "" : "+") first / unit
          if (count) text = text ":" (first + count * step + pick(step)) / unit ":" step / unit
          for (k = 0; k <= count; k++) values[++values[0]] = (last = first + k * step) / unit
        }
        return text
      }
      BEGIN {
        srand(seed)
        print "role size delta beta sweeps\nobservables", cell(sizes, 2, 1), cell(deltas, -pick(60), 1000), "1e+0+2 100" >"mine.tsv"
        for (s = 1; s <= sizes[0]; s++) for (d = 1; d <= deltas[0]; d++) for (beta = 1; beta <= 2; beta++) print sizes[s], deltas[d], beta
      }' | sort >expected
    xy-study mine.tsv --plan runs >listed
    xy-table listed --format '[size] [delta] [beta]' | sort | cmp - expected
    [[ -z $(xy-table listed --format '[seed]' | sort | uniq -d) ]]
  done
}

test_a_bad_open_cell_is_named_before_any_pilot() {
  local line
  while IFS='|' read -r line cause; do
    list "role delta size velocity temperature sweeps error" "$line"
    refuses 1 "line 2: .*$cause" xy-study mine.tsv
  done <<'END'
observables 0 4+ - 1 100 -|a list has values
observables 0 8:4:2 - 1 100 -|rising
observables 0 4 - 0.1:1:1e-9 100 -|more than 10000 runs
observables 0 4 - auto 100 -|belongs to the role kt
kt 1 4 - auto 100 -|no T_KT
universal -1 4 auto - 100 -|no velocity
observables 0 4 - 1 100 chi1:0.1|or else in one named error
observables 0 4 - 1 - chi:0.1|NAME of .*chi1
observables 0 4 - 1 - chi1:0|between 0 and 1
observables 0 4+4 - 1 100 -|seed
END
  [[ ! -e mine ]]
}

test_three_lines_give_the_constants_and_the_transition() { # long
  list "role size velocity temperature error" "universal 8+12+16 auto - mean:5e-4" "kt 8+16+32 - auto stiffness:7e-3"
  xy-study mine.tsv pilot >complete 2>log
  [[ ! -e mine/results ]]
  grep -q '^# time: about .* CPU' complete
  xy-table complete --where 'role == "universal"' --check 'abs(velocity / 1.1347 - 1) < 0.015' >/dev/null
  study
  lacks pilot log
  cmp complete mine/results/runs.tsv
  xy-table mine/results/streams.tsv --check 'seed < 1e9' >/dev/null
  constant constants magnetization 0.43561
  constant constants velocity 1.1347
  constant constants t_kt 0.3427
  xy-table mine/results/universality.tsv --check 'p_value > 0.001' >/dev/null

  cp complete mine.tsv
  study
  lacks 'simulate|fold' log
}

test_errors_come_out_as_asked() { # long
  list "role size beta seed error" "observables 4 2 1:20:1 chi1:5e-3"
  study mine/results/observables.tsv
  xy-table mine/results/observables.tsv --set 'ratio = chi1_err / chi1 / 5e-3' |
    xy-table --summary --check 'sum(1) == 20 && min(ratio) > 0.6 && max(ratio) < 1.2' >/dev/null
}

test_a_pilot_takes_all_its_blocks() {
  xy-sim --size 4 --sweeps 640 -o run.zst
  [[ $(xy-obs --pilot --blocks 80 run.zst | comment - blocks:) == 80 ]]
  holds "$(xy-obs --blocks 80 run.zst | comment - blocks:) < 40"
}

test_an_error_that_is_missed_is_named() {
  list "role size beta error" "observables 4 2 chi1:2e-3"
  study
  lacks 'error asked' log
  study SKIP="$(xy-table mine/results/runs.tsv --format '[fixed(0.9 * sweeps, 0)]')"
  grep -q '^Warning: line 2 has .* times the error asked of chi1' log
}

test_an_error_that_takes_days_is_said_to() {
  list "role size beta error" "observables 4 2 chi1:1e-6"
  xy-study mine.tsv pilot >complete 2>log
  grep -q 'takes about .* CPU days.*line 2' log
  grep -q '^# time: about .* CPU days' complete
}

test_one_long_run_is_shared_among_chains() {
  list "role size sweeps" "observables 32 1e6"
  [[ $(xy-study mine.tsv --plan runs | xy-table --format '[chains] [chains * sweeps]') == "16 1000000" ]]
  cmp <(xy-study mine.tsv --plan missing) <(taskset -c "$(awk '/Cpus_allowed_list/ { print $2 + 0 }' /proc/self/status)" xy-study mine.tsv --plan missing)
  list "role size sweeps" "observables 32+33 1e6"
  [[ $(xy-study mine.tsv --plan runs | xy-table --format '[chains]' | xargs) == "1 1" ]]
}

test_a_failed_analysis_costs_no_other() { # slow
  local status=0 figure
  list "role delta size temperature sweeps" "kt+observables 0 8+16+24 0.33+0.35 2000" "kt 0.5 8+12+16 0.1+0.9 200"
  xy-study mine.tsv >log 2>&1 || status=$?
  ((status))
  grep -q '^Failed: .*delta 0.5: .*temperature auto' log
  [[ $(column observables delta) == "0 0.5" && $(column fit-kt delta 2>/dev/null) == 0 ]]
  for figure in observables-size stiffness specific-heat flow; do [[ -s mine/figures/$figure.png ]]; done
  sed -i '$d' mine.tsv
  study
  lacks Failed log
}

test_any_roles_share_a_list() { # long
  list "role delta size velocity sweeps redraws" "moments+universal 0 8+10+12 - 1000 auto" \
    "universal+distribution 0.5 8+10+12 1.41 1000 auto"
  study
  [[ $(column universal-constants delta) == "0 0.5" && $(column moments size) == "8 10 12" ]]
  [[ $(column constants parameter) == *alpha1* && $(column distribution delta) == 0.5 ]]
  [[ -s mine/figures/universality.png && -s mine/figures/u0.png ]]
}

test_any_run_has_a_distribution() {
  list "role delta size beta field sweeps redraws" "distribution 0 8 1+8 0 2000 auto" "distribution 1 8 5 0 2000 auto" \
    "distribution 0 8 8 0.03 4000 -"
  study
  xy-table mine/results/distribution.tsv --by label --columns \
    'norm = sum(p * if(max(delta) == 1, 4 * phi^2, 2 * phi)) * 3.14159265 * (max(phi) - min(phi)) / (sum(1) - 1)' \
    --check 'abs(norm - 1) < 0.01' >norms
  [[ $(rows norms | wc -l) == 4 && -s mine/figures/distribution.png && -s mine/figures/distribution-potential.pdf ]]
}

test_a_study_of_other_lattices_keeps_them_apart() { # long
  printf 'from to dx dy coupling\n0 0 1 0 1\n0 0 0 1 1\n0 0 1 1 g\n' >"my cell.tsv"
  list "role,lattice,coupling,spin,size,velocity,temperature,sweeps,error" \
    "universal,honeycomb,,,12+18+24,auto,,,mean:3e-4" "universal,cubic,,,6+8+12,,0.5,4000," \
    "correlations+observables,chain,,0.5+1,16,,0.25,,structure_factor:0.01" "observables,my cell.tsv,0.5,,6,,1,2000,"
  study
  xy-table mine/results/constants.tsv --where "parameter == 'magnetization'" --columns 'lattice, value, error' >constants
  agrees constants honeycomb 0.4134 0.002
  agrees constants cubic 0.4564 0.002
  [[ $(column universality lattice) == *honeycomb* && $(column correlation-lengths spin) == "0.5 1" ]]
  [[ $(column observables lattice) == *cell[0-9]* ]]
  [[ -s mine/figures/correlations.png && -s mine/figures/structure-factors.pdf && -s mine/figures/universality.png ]]
  lacks "^Failed" log
}

test_a_crossing_study_finds_the_critical_point_or_says_where_to_look() { # long
  list "role lattice delta size temperature sweeps snapshots" "crossing cubic 1 4+6+8+12 0.9:1:0.025 6000 yes"
  study
  agrees mine/results/fit-crossing.tsv critical 0.946 0.008 0.001
  agrees mine/results/fit-crossing.tsv critical_correlation_length 0.946 0.02 0.001
  [[ -s mine/figures/crossing.png ]]
  refuses 1 "look at a temperature above 0.925" xy-fit crossing mine/hist/*-beta1.{11,08}*.obs.tsv
  refuses 1 "needs 3 sizes" xy-fit crossing --min-size 8 mine/hist/*.obs.tsv
}
