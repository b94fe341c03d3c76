# shellcheck shell=bash
# Cells as a textbook writes them, and the forms of their files.

lines() { printf '%s\n' "$@"; }
name_of() { cell <(xy-lattice "$@" --summary 2>/dev/null) lattice value; }

test_random_cells_agree_with_diagonalization_or_have_no_turn() { # slow
  local seed run s1 s3 refused=0
  for seed in {1..70}; do
    "$BUILD_DIR/tests/signs" "$seed" 1.5 0 >cell.tsv
    run=(xy-sim --lattice cell.tsv --cells "$(comment cell.tsv cells)" --beta 1.5 --sweeps 2e4 --snapshots --seed "$seed")
    if [[ $(comment cell.tsv turn) == no ]]; then
      refuses 2 "frustrated ring of [0-9]+ bonds, [A-E].* - .*sign problem" "${run[@]}"
      ((++refused))
      continue
    fi
    "${run[@]}" -o run.zst --force 2>/dev/null
    [[ $(zstd -dc run.zst | comment - method:) == "$(if ((seed % 2)); then echo directed; else echo loops; fi)" ]]
    read -r s1 s3 < <(comment cell.tsv factors)
    xy-obs run.zst 2>/dev/null | xy-table --where "observable == 'total_energy'" --check 'error < 0.01' \
      --format "[pull(value, error, $(comment cell.tsv total_energy), 0)]" >>pulls
    xy-corr --at "$(comment cell.tsv at)" run.zst 2>/dev/null | xy-table --check 's1_err + s3_err < 0.02' \
      --format "[pull(s1, s1_err, $s1, 0)]"$'\n'"[pull(s3, s3_err, $s3, 0)]" >>pulls
  done
  have_width_1 pulls
  ((refused > 15 && refused < 50))
}

test_the_textbooks_antiferromagnet_is_ours_at_delta_1() {
  sweeps() { xy-sim "$@" --beta 2 --sweeps 50 --plain | grep -v '^#'; }
  lines 'from to dx j' '0 0 1 1' '1 1 1 1' '0 1 0 0.5*g' >ladder.tsv
  cmp <(sweeps --lattice ladder.tsv --cells 6 --coupling 3) <(sweeps --lattice ladder --cells 6 --coupling 1.5 --delta 1)
  cmp <(sweeps --lattice ladder --cells 6 --coupling -1) <(sweeps --lattice ladder --cells 6)
  xy-sim --lattice ladder.tsv --cells 6 --beta 2 --sweeps 400 | xy-obs >obs
  [[ $(comment obs delta:) == 1 && $(comment obs components:) == 3 ]]
  refuses 2 "--delta belongs to a cell with the column coupling" xy-sim --lattice ladder.tsv --cells 6 --delta 1 --beta 1 --sweeps 1
  refuses 2 "ring of 5 bonds.*seam" xy-sim --lattice ladder.tsv --cells 5 --beta 1 --sweeps 1
  # Ferromagnetic rungs keep the three components, but not one delta.
  xy-lattice ladder.tsv --cells 6 --coupling -1 --summary >summary
  [[ $(cell summary components value) == 3 && $(cell summary sampler value) == directed ]]
  refuses 2 "one ratio" xy-sim --lattice ladder.tsv --cells 6 --coupling -1 --sampler loops --beta 1 --sweeps 1
}

test_an_ising_bond_needs_no_hop() {
  lines 'from to dx jz' '0 0 1 1' >ising.tsv
  xy-sim --lattice ising.tsv --cells 200 --open x --beta 3 --sweeps 4000 | xy-obs >obs 2>/dev/null
  agrees obs total_energy "-0.25 * 199 / 200 * (exp(1.5) - 1) / (exp(1.5) + 1)" 0.003
}

test_every_edge_list_is_one_cluster() {
  local file
  lines 'from to coupling' '0 1 1' '0 3 0.5' '1 2 0.5' '2 3 1' >plain
  printf "%s {'weight': %s}\n" '0 1' 1.0 '0 3' 0.5 '1 2' 'np.float64(0.5)' '2 3' 1 >weighted.1
  lines '# networkx' '0 1 1.0' '0 3 0.5' '1 2 0.5' '2 3 1.0' >weighted.2
  lines ,source,target,weight 0,0,1,1.0 1,0,3,0.5 2,1,2,0.5 3,2,3,1.0 >weighted.3
  lines '[(0, 1, 1.0), (0, 3, 0.5),' ' (1, 2, 0.5), (2, 3, 1.0)]' >weighted.4
  lines ,0,1,2 0,0,1,1.0 1,0,3,0.5 2,1,2,0.5 3,2,3,1.0 >weighted.5
  for file in weighted.*; do [[ $(name_of "$file") == "$(name_of plain)" ]]; done
  sed 's/0\.5/1/' plain >uniform
  lines '0 1 {}' '0 3 {}' '1 2 {}' '2 3 {}' >bare.1
  printf '%.18e %.18e\n' 0 1 0 3 1 2 2 3 >bare.2
  lines '[[0, 1], [0, 3], [1, 2], [2, 3]]' >bare.3
  lines '[[0 1]' ' [0 3]' ' [1 2]' ' [2 3]]' >bare.4
  lines 'EdgeView([(0, 1), (0, 3), (1, 2), (2, 3)])' >bare.5
  lines '(0, 1)' '(0, 3)' '(1, 2)' '(2, 3)' >bare.6
  lines i,j 0,1 0,3 1,2 2,3 >bare.7
  lines '[(0, 1, 0), (0, 3, 0), (1, 2, 0), (2, 3, 0)]' >bare.8
  for file in bare.*; do [[ $(name_of "$file") == "$(name_of uniform)" ]]; done
  lines '(0, 0) (0, 1) {}' '(0, 0) (1, 0) {}' '(0, 1) (1, 1) {}' '(1, 0) (1, 1) {}' >tuples
  lines source,target '"(0, 0)","(0, 1)"' '"(0, 0)","(1, 0)"' '"(0, 1)","(1, 1)"' '"(1, 0)","(1, 1)"' >tuples.csv
  [[ $(name_of tuples) == "$(name_of tuples.csv)" ]]
  lines 'a b' 'a d' 'b c' 'c d' >words
  for file in uniform tuples words; do
    xy-sim --lattice $file --beta 2 --sweeps 1e5 | xy-obs >obs
    agrees obs energy -0.228133 0.015
  done
}

test_a_bad_cell_is_named_with_its_line() {
  local text cause
  while IFS='|' read -r text cause; do
    tr '/' '\n' <<<"$text" >cell.tsv
    refuses 1 "cell.tsv: $cause" xy-lattice cell.tsv --cell
  done <<'END'
site x/A 0/B 1//from to dx j/A B 0 1/B C 1 1|line 7: site 'C' does not exist
from to dx j/A B 0 1/site x/A 0/B 1/A 2|line 6: the site 'A' is listed twice
vector x y/a1 1 1/a2 -2 -2/from to dx dy j/0 0 1 0 1|line 3: the vectors span no cell
vector x y/a1 0 0/from to dx j/0 0 1 1|line 2: .*no length
vector x y/a1 1 0/a2 0 1/from to dx j/0 0 1 1|line 5: a wrong number of axes
vector x/a1 1/from to dx dy j/0 0 1 0 1/0 0 0 1 1|line 5: a wrong number of axes
# mine/from to dx j coupling/0 0 1 1 1|line 2: the bonds have both j and coupling
from to dx j delta/0 0 1 1 1|line 1: the bonds have both j and delta
from to dx jxy jzz/0 0 1 1 1|line 1: the column 'jzz' has no place
site spin/A 0.3/from to dx j/A A 1 1|line 2: a spin is a multiple
site x h/A 0 1/from to dx j/A A 1 1|line 1: the column 'h' has no place
from to dx j/0 1 0 1/1 O 1 1|line 3: site 'O' does not exist
from to dx j/0 0 1 g*g|line 2: a coupling is g or a number
from,to,jxy,jz/0,1,1,/1,2,1,|line 2: column jz is empty
0 1 0/1 2 1/2 3 0|its third column .* colours
0 1 {'weight': 2}/1 2 {}|line 2: a coupling is
0 1 {}/1 {}|line 2: site
from to dx j/0 0 1 1/from to dx j/0 0 2 1|line 3: holds several tables of bonds
END
}

test_the_tables_may_come_in_any_order_and_form() {
  local vectors=('vector x y' 'a1 1 0' 'a2 0.5 0.75') sites=('site x y spin' 'A 0 0 1' 'B 0.5 0.25 1/2')
  local bonds=('from to dx dy jxy jz' 'A B 0 0 1 0.5*g' 'B A 1 0 -0.5 0' 'B A 0 1 g 1.5') file
  lines "${vectors[@]}" '' "${sites[@]}" '' "${bonds[@]}" >plain
  lines 'A cell of 2 sites' "${bonds[@]}" '' Sites "${sites[@]}" '# and its' "${vectors[@]}" >form.1
  tr ' ' , <plain | sed 's/$/\r/' >form.2
  tr ' .' ';,' <plain | sed 's/^$/;;;;/' >form.3
  sed -E 's/^(vector|site|from)/# &/' plain >form.4
  awk '{ for (k = NF; k; k--) printf "\"%s\"%s", $k, (k > 1 ? "\t" : ""); print "" }' plain | iconv -t UTF-16 >form.5
  xy-lattice plain --cell >form.6
  for file in form.*; do [[ $(name_of "$file" --cells 2x2) == "$(name_of plain --cells 2x2)" ]] || fail "$file is another cell"; done
}

test_a_long_file_reads_as_a_short_one_does() {
  local separator
  xy-lattice kagome --cells 20x12 --bond-disorder 1 --dilution 0.1 --field3-disorder 1 2>/dev/null | grep -v '^# [xcr]' >plain
  awk -v OFS='\t' 'NR == 1400 || NR == 3000 { $1 = "\"" $1 "\"" } 1' plain >quoted # which only the full parser takes
  [[ $(name_of quoted) == "$(name_of plain)" ]]
  for separator in ',' ';' '  '; do
    sed "s/\t/$separator/g" plain >other
    [[ $(name_of other) == "$(name_of plain)" ]]
  done
  awk -v OFS='\t' 'NR == 3000 { $2 = "nowhere" } 1' plain >bad
  refuses 1 "bad: line 3000: site 'nowhere'" xy-lattice bad
}

test_the_columns_of_version_4_bind() {
  lines 'from to dx j' '0 0 1 1' >chain.tsv
  xy-sim --lattice chain.tsv --cells 6 --beta 2 --sweeps 500 --plain >ours
  awk '/^# columns:/ { sub(/crosses bars/, "later bars crosses") } /^# end/ { next } !/^#/ { t = $1; $1 = "1.5 " $2; $2 = t } 1' ours >other
  cmp <(xy-obs ours | rows) <(xy-obs --partial other 2>/dev/null | rows)
  sed 's/ wt2 / /' other >lacking
  refuses 1 "the column wt2 is missing" xy-obs --partial lacking
}

test_the_files_of_cells_and_disorder_still_open_and_continue() {
  local run=(xy-sim --lattice cell-v2 --cells 3x2 --coupling 1.5 --beta 2 --dilution 0.1 --bond-disorder 0.5 --redraws 8 --graphs 1 --snapshots)
  cp -R "$ROOT"/tests/formats/* .
  same_sweeps stream-v4-cell.zst <("${run[@]}" --sweeps 40)
  "${run[@]}" --sweeps 70 --checkpoint checkpoint-v1-cell -o stream-v4-cell.zst
  same_sweeps stream-v4-cell.zst <("${run[@]}" --sweeps 70)
  xy-corr stream-v4-cell.zst 2>/dev/null | grep -q $'^A\tB\t0\t0\t0\t-0'
}
