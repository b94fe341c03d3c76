# shellcheck shell=bash
# xy-table, xy-plot, and the rows that xy-obs makes for them.

# gives EXPECTED OPTION...: the rows of xy-table, with blanks between all cells.
gives() {
  local got
  got=$(xy-table --no-samples "${@:2}" | rows | xargs)
  [[ $got == "$1" ]] || fail "got '$got'"
}

set_up() {
  printf 'kind,x,y,y_err\na,1,2.5,0.1\nb,2,1.25e-6,3e-8\na,3,NaN,NaN\n' >mine.csv
  printf 'x;z\n3;0,5\n1;7\n' >other.csv
}

test_stacked_runs_keep_their_parameters() {
  xy-sim --size 4 --beta 2 --slices 8 --sweeps 500 | xy-obs --samples >a
  xy-sim --size 8 --beta 7 --field 0.04 --sweeps 500 -o b.zst
  xy-hist b.zst | xy-abel --moments >b
  gives "4 2 0 0 8 8 7 0 0.04 0" a b --by size --columns size,beta,delta,field,slices
  xy-table a b >both
  grep -qx "# input: cksum $(cksum <b | cut -d ' ' -f 1)" <(xy-table b | xy-table --columns mean)
  cmp <(xy-table both | rows) <(rows both)
  gives "$(cell a chi1 value) $(cell a chi1 error) 500" --wide a --columns chi1,chi1_err,configurations
  [[ $(xy-table --samples a b --by run_id --format '[size]' | xargs) == "4 8" ]]
  cmp <(xy-hist b.zst | xy-table | xy-abel | rows) <(xy-hist b.zst | xy-abel | rows)
  remarks "the most that it can be" xy-abel <(xy-hist --no-samples b.zst)
}

test_rows_are_picked_joined_and_summed() {
  set_up
  gives "3 2" mine.csv --set 'minus = -x' --where 'x >= 2' --sort minus --columns x
  gives "1 7 2 NaN 3 0.5" mine.csv --join other.csv --on x --as %_other --columns x,z_other
  gives "a 2 2.5 b 1 1.25e-6" mine.csv --by kind --columns 'kind, n = sum(1), top = max(y)'
  gives "x 1 NaN y 2.5 0.1" mine.csv --long x,y --where 'x == 1' --columns quantity,value,error
  gives "-4 512 1 3 1.41 0.00" mine.csv --summary --columns "a = -2^2, b = 2^3^2, c = 1 + 2 * 3 == 7 && kind ~ '[ab]',
    d = 8 - 3 - 2, e = pull(3, 1, 1, 1), f = fixed(-1e-9, 2)"
  gives "" <(xy-table mine.csv --where 'x > 9') --columns kind
  refuses 1 "no column 'w', but: kind x y y_err" xy-table mine.csv --where 'w > 1'
  refuses 1 "compare with ==" xy-table mine.csv --where 'x = 1'
  refuses 1 "needs --on" xy-table mine.csv --join other.csv
  refuses 1 "does not hold in row 2" xy-table mine.csv --check 'x < 2'
}

test_nothing_is_dropped_merged_or_guessed_in_silence() {
  local case
  while IFS='|' read -r -a case; do
    printf '%b' "${case[0]}" >t
    warns "${case[1]}" xy-table t "${case[@]:2}"
  done <<'END'
x y\n1 2\n2 O.4\n3 5\n|line 3: 'O.4' is a word among the numbers of column y
x,y,z\n1,2,3\n4,5\n|line 3 has only 2 of 3 cells
x,y\n1,2\n#3,4\n|line 3 has the cells of a row
id,y\n#1,2\n#2,4\n|line 2 is read as a row
x y z\n8 2\n16 4\n|line 1 is taken for a title
x y\n1 2 3\n2 4 5\n|first column is taken for an index
a,b\nx,y\n1,2\n|line 1 is taken for a title
size,0.1,0.2\n8,1,2\n16,3,4\n|line 1 has numbers, but is taken for the columns' names
w n\nCo 1\nCO 2\n|'Co' and 'CO' count as equal|--by|w
t n\n1700000000.123456 1\n1700000000.123457 2\n|agree to 12 digits|--by|t
s n\n9007199254740993 1\n|more digits than arithmetic keeps|--set|m = s + 1
value x\n1 2\n|replaces the table's own column value|--long|x
x y\n1 2\n|--where is given twice|--where|x > 5|--where|x > 0
x y\n1 2\n|hold the same run|t
size,chi\n4.0,1.0\n,\n16.0,3.0\n,\n|line 3 has only empty cells, and is left out, with 1 more
size\tchi\n\t\n16.0\t3.0\n|line 2 has only empty cells
chi\n1.0\n""\n3.0\n|line 3 has only empty cells
END
}

test_a_cell_has_one_meaning() {
  printf 'Run,T,tau\n12d3,0.3,inf\na9f1,0.30000000000000004,N/A\nc07b,1,-\nA9F1,2,7\n' >t.csv
  gives "12d3 A9F1" t.csv --where 'TAU > 1' --columns run
  gives "7 Inf NaN NaN" t.csv --sort tau --columns tau
  gives "a9f1 A9F1" t.csv --where 'run == "a9F1" && run ~ "A*"' --columns run
  gives "2 Inf 7" t.csv --summary --columns 'n = sum(t <= 0.3), top = max(tau), low = min(tau)'
  gives "Inf" <(xy-table t.csv --set 'y = 1 / (t - 1)') --where 'y > 9' --columns y
  gives "1700000000003" t.csv --summary --columns 'n = 1700000000002 + 1'
  [[ $(xy-table t.csv --set 't = 2 * t' | grep -v '^#' | head -n 1 | xargs) == "Run T tau" ]]
  refuses 1 "line 3: 'a9f1' in column Run is not a number" xy-table t.csv --where 'run > 1'
  refuses 1 "cannot be chained" xy-table t.csv --where '0 < t < 1'
  refuses 1 "thousands" xy-table t.csv --set n=20,000
  refuses 1 "thousands" xy-table t.csv --set n=1,500
  refuses 2 "thousands" xy-eft moments --size 1,024
  gives "8 1 16 2" <(printf 'size a b\n8 1 5\nsize b a\n16 6 2\n') --columns size,a
}

test_a_join_keeps_values_with_their_own_errors() {
  printf 'size mean\n8 0.46\n16 0.44\n' >ours
  printf 'size mean mean_err z\n8 0.51 0.02 1\n16 0.39 0.03 2\n' >theirs
  warns "leaves out .*: mean mean_err" xy-table ours --join theirs --on size
  gives "8 0.46 1 16 0.44 2" warned.out
  gives "8 0.46 0.02 16 0.44 0.03" ours --join <(xy-table theirs --columns size,mean_err) --on size
  warns "1 of 2 rows have no partner; the first is line 3, size 16" xy-table ours --join <(head -n 2 theirs) --on size --as %2
  lacks warning <(xy-table ours --join <(head -n 2 theirs) --on size --as %2 --fill)
  warns "more than one partner" xy-table ours --join <(cat theirs; echo 8 1 1 1) --on size --as %2
  warns "only because a key is missing" xy-table ours --join <(printf 'size,z\n,5\n8,6\n') --on size
  gives "6 5" warned.out --columns z
  refuses 1 "finds energy twice" xy-table --wide <(printf 'observable value\nenergy 1\nenergy 2\n')
}

test_people_get_errors_in_brackets() {
  set_up
  diff <(xy-table mine.csv --print) - <<'END'
kind  x  y
a     1  2.50(10)
b     2  1.25(3)e-6
a     3  NaN
END
  gives "2.50 0.1 1.25e-6 3e-08" <(xy-table mine.csv --print) --where 'x < 3' --columns 'y, e = y_err * 1'
  [[ $(xy-table mine.csv --summary --format '[[[kind]] & [brackets(y, y_err, 1)]') == '[a] & 2.5(1)' ]]
}

test_each_system_gets_a_row() {
  xy-sim --size 4 --beta 2 --sweeps 900 -o a.zst
  xy-sim --size 6 --field 0.1 --sweeps 12 -o b.zst
  xy-sim --size 4 --beta 2 --sweeps 900 --chain 1 -o c.zst
  warns "size 6, beta 5.28774, field 0.1: the run is too short" xy-obs --each a.zst b.zst c.zst
  [[ $(grep -v '^#' warned.out | head -n 1 | xargs) == "energy energy_err "*" sweeps size beta delta field slices field3 "*" model "* ]]
  local columns=(--no-samples --columns "size,beta,delta,field,slices,energy,energy_err,binder,binder_err")
  cmp <(xy-table warned.out --where 'size == 4' "${columns[@]}" | rows) <(xy-obs a.zst c.zst | xy-table --wide "${columns[@]}" | rows)
  gives "NaN 1800 $(cell <(xy-obs b.zst) phi1 value) 12" warned.out --columns phi1,sweeps
  refuses 1 "given twice" xy-obs --each a.zst b.zst a.zst
}

test_the_series_is_the_history_of_each_chain() {
  xy-sim --size 4 --sweeps 5001 -o a.zst
  xy-sim --size 4 --sweeps 30 --chain 1 --plain -o b
  xy-obs --series --skip 10 a.zst b >series
  gives "0 1248 11 4991 1 20 11 20" series --by chain --columns 'chain, rows = sum(1), sweep, sweeps = sum(sweeps)'
  near "$(xy-table series --summary --format '[sum(chi1 * sweeps) / sum(sweeps)]')" "$(cell <(xy-obs --skip 10 a.zst b) chi1 value)" 1e-6
  near "$(rows series | tail -n 1 | cut -f 2)" "$(tail -n 2 b | awk 'NR == 1 { print 0.5 - ($1 + $2) * 1.1347 / 64 }')" 1e-5
}

test_the_first_sweeps_of_a_chain_are_the_shorter_chain() {
  local sweeps
  for sweeps in 700 900; do xy-sim --size 4 --sweeps $sweeps --redraws 8 | xy-hist --sweeps 700 >"hist$sweeps"; done
  cmp hist700 hist900
}

test_any_table_is_drawn() {
  local type
  set_up
  for type in png pdf svg; do xy-plot mine.csv -x x -y y --by kind -o "plot.$type"; done
  [[ $(head -c 4 plot.png | tail -c 3) == PNG && $(head -c 4 plot.pdf) == %PDF ]]
  lacks 'Date|D:20' plot.pdf
  grep -q '<svg' plot.svg
  xy-plot mine.csv -x kind -y 'x, square = x^2' 2>messages >text
  grep -qE '^ +9 ' text
  xy-sim --size 4 --sweeps 300 | xy-obs | xy-table --wide | xy-plot -x size -y energy --by beta --log x 2>>messages >text
  grep -q 'β = 3.525' text
  [[ ! -s messages ]]
  refuses 1 "no column 'w'" xy-plot mine.csv -x x -y w
  refuses 1 "no row with numbers" xy-plot mine.csv -x x -y kind
  refuses 2 "must end in" xy-plot mine.csv -x x -y y -o plot.gif
}

# shellcheck disable=SC2016
test_a_users_text_stays_text() {
  local text='a_b^c `touch hacked` '\''; system("touch hacked") # @THEORY {x} \n é'
  printf 'x\ty_`id`\tkind\n1\t2\t%s\n2\t3\tplain\n' "${text//\"/}" >odd.tsv
  xy-plot odd.tsv -x x -y 'y_`id`' --by kind --title "$text" --xlabel "$text\\" -o plot.svg
  [[ ! -e hacked ]]
  (($(grep -cF 'a_b^c `touch hacked`' plot.svg) >= 3))
  grep -qF '@THEORY {x} \n é' plot.svg
  grep -qF 'y_`id`' plot.svg
}

test_an_index_is_known_in_any_order() {
  local table
  for table in '"size" "chi"\n"3" 4 0.5\n"1" 8 0.7\n"7" 16 0.25' '"size" "chi"\n"b" 4 0.5\n"a" 8 0.7\n"a.1" 16 0.25' \
    'size chi\n3 4 0.5\n1 8 0.7\n2 16 0.25' '   size chi\n2 4 0.5\n0 8 0.7\n1 16 0.25'; do
    printf '%b\n' "$table" | tee blanks | tr -s ' ' '\t' >tabbed
    gives "4 0.5 8 0.7 16 0.25" blanks --columns size,chi
    gives "4 0.5 8 0.7 16 0.25" tabbed --columns size,chi
  done
  gives "4 0.5" <(printf '"size" "chi"\n"3" 4 0.5\n') --columns size,chi
  gives "0.5 0.7" <(printf '"chi"\n"2" 0.5\n"1" 0.7\n') --columns chi
}
