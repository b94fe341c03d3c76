# shellcheck shell=bash
# A plot shows every point or says which it left out, and has numbers on every axis.

# texts OPTION...: those of the picture of the table t.
texts() { xy-plot t --type svg "$@" 2>said | sed -n 's/.*<text>\(<tspan[^>]*>\)\? *\([^<]*\)<.*/\2/p'; }

test_points_that_cannot_be_drawn_are_named() {
  printf 'x y z\n1 0.2 NaN\n2 -0.1 NaN\n3 inf NaN\n4 NaN NaN\n5 0 NaN\n6 1 NaN\n' >t
  texts -x x -y y,z --log y >/dev/null
  grep -q "2 of the 6 points of y are left out as not positive.* line 3" said
  grep -q "1 of the 6 points of y are left out as infinite.* line 4" said
  grep -q "1 of the 6 points of y are left out as missing.* line 5" said
  grep -q "z has no point to draw" said
  texts -x x -y y,z --fill >/dev/null
  lacks missing said
  printf 'x y\n1 2\n2 O.3\n3 4\n' >t
  refuses 1 "line 3: 'O.3' in column y" xy-plot t -x x -y y
}

test_every_axis_has_different_numbers() {
  local case
  for case in "12 16 0.453 0.444 xy" "1 1 5 5 xy" "1 90 2e-9 3e-9 xy" "1 2 1700000000001 1700000000003 none" "0 1e-200 0 0 none" \
    "3 1e9 1.0000001 1.0000002 xy"; do
    read -r -a case <<<"$case"
    printf 'x y\n%s %s\n%s %s\n' "${case[0]}" "${case[2]}" "${case[1]}" "${case[3]}" >t
    xy-plot t -x x -y y --log "${case[4]}" --type svg >picture
    # Numbers along y are set flush right, and those along x centred.
    for anchor in end middle; do
      (($(grep -A 1 "text-anchor=\"$anchor\"" picture | sed 's/<[^>]*>//g' | grep '[0-9]' | sort -u | wc -l) >= 2))
    done
  done
}

# shellcheck disable=SC2016
test_words_and_titles_stay_as_written() {
  printf 'cut y\nlow5%% 1\ntop%%s 2\n' >t
  texts -x cut -y y --title 'run #1;2 $3' >shown
  grep -qxF 'low5%' shown
  grep -qxF 'top%s' shown
  grep -qxF 'run #1;2 $3' shown
}

test_many_points_look_the_same_in_any_order_and_keep_their_band() {
  local step
  for step in 1 37; do
    awk -v step=$step 'BEGIN { print "x y y_err"; for (k = 0; k < 120; k++) { x = k * step % 120; print x, exp(-x / 20), 0.02 } }' >t
    xy-plot t -x x -y y --log y --type svg >"picture$step"
  done
  cmp picture1 picture37
  xy-plot <(xy-table t --set 'y_err = if(x > 80, 0.2, y_err)') -x x -y y --log y --type svg >wider
  fails cmp -s picture1 wider
}

test_ranges_and_a_curve() {
  printf 'x y\n1 10\n2 20\n3 3000\n' >t
  printf 'X,Y\n0,0\n2,28\n9,1e6\n' >theory
  [[ $(texts -x x -y y --x-range :2.5 | sort -g | tail -n 1) == 20 ]]
  [[ $(texts -x x -y y --x-range 1:2 --curve theory | sort -g | tail -n 1) == 28 ]]
  [[ $(texts -x x -y y --y-range 0:50 | sort -g | tail -n 1) == 50 ]]
  refuses 2 "A < B" xy-plot t -x x -y y --x-range 2:1
  refuses 2 "must be positive" xy-plot t -x x -y y --log y --y-range 0:5
  refuses 1 "no row with numbers" xy-plot t -x x -y y --x-range 5:
  refuses 1 "has no column 'y'" xy-plot t -x x -y y --curve <(echo x z; echo 1 2)
}

test_a_figure_names_all_that_it_leaves_out() {
  printf 'x y\n1 10\n2 20\n' >t
  printf '%s\n' "eval left_out(1, 'points in the tails')" "eval left_out(0, 'sizes')" "eval left_out(2, 'other scans')" \
    "plot x" >figure.gp
  xy-plot --script figure.gp t --type svg >picture
  grep -q '>not shown: 1 point in the tails, and 2 other scans<' picture
}

# shellcheck disable=SC2016
test_file_names_never_reach_a_shell() {
  local figure folder='<a b'\''; touch hacked; $(touch hacked) `touch hacked`"'
  cp -r "$ROOT/results" "$folder"
  for figure in comparison histogram u0; do
    xy-plot --script "$ROOT/figures/$figure.gp" "$folder/moments.tsv" --type svg >picture
  done
  xy-plot --script "$ROOT/figures/distributions.gp" "$folder/moments.tsv" --type svg | grep "not shown: .* and 5 runs" >/dev/null
  xy-plot --script "$ROOT/figures/variances.gp" "$folder"/{moments,fit-moments}.tsv "$ROOT/data/published.tsv" --type svg >picture
  xy-plot --script "$ROOT/figures/trotter.gp" "$folder"/{trotter,fit-trotter}.tsv --type svg >picture
  for figure in flow specific-heat; do
    xy-plot --script "$ROOT/figures/$figure.gp" "$folder"/beyond/{observables,fit-kt,residuals-kt}.tsv --type svg >picture
  done
  xy-plot --script "$ROOT/figures/universality.gp" "$folder"/beyond/{potential,theory}.tsv --type svg >picture
  [[ ! -e hacked ]]
}

test_each_panel_has_a_label_of_its_own() {
  printf 'size aaa bbb\n8 1 5\n16 2 6\n' >t
  labels() { xy-plot t -x size -y "$1" --ylabel "$2" --type svg | sed -n 's/.*>\([^<]*One[^<]*\|Two\)<.*/[\1]/p' | xargs; }
  [[ $(labels aaa,bbb 'One, Two') == "[One] [Two]" ]]
  [[ $(labels aaa,bbb One) == "[One: aaa] [One: bbb]" ]]
  [[ $(labels aaa 'One, Two') == "[One, Two]" ]]
  labels aaa,bbb One,2,3 2>said
  grep -q 'ylabel has 3 labels for 2 panels' said
}
