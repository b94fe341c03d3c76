# shellcheck shell=bash
# xy-table, xy-plot, and the rows that xy-obs makes for them.

# gives EXPECTED OPTION...: the rows of xy-table, with blanks between all cells.
gives() {
  local got
  got=$(xy-table "${@:2}" | rows | xargs)
  [[ $got == "$1" ]] || { echo "got '$got'" && return 1; }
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
  lacks _jk both
  grep -qx "# input: cksum $(cksum <b | cut -d ' ' -f 1)" <(xy-table b | xy-table --columns mean)
  cmp <(xy-table both | rows) <(rows both)
  gives "$(cell a chi1 value) $(cell a chi1 error) 500" --wide a --columns chi1,chi1_err,configurations
  refuses 1 "--samples takes one table" xy-table --samples a b
  warns "jackknife columns are missing" xy-abel <(xy-hist b.zst | xy-table)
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
  xy-sim --size 6 --field 0.1 --sweeps 90 -o b.zst
  xy-sim --size 4 --beta 2 --sweeps 900 --chain 1 -o c.zst
  warns "size 6, beta 5.28774, field 0.1: the run is too short" xy-obs --each a.zst b.zst c.zst
  [[ $(grep -v '^#' warned.out | head -n 1 | cut -f 1-8 | xargs) == "size beta delta field energy energy_err chi1 chi1_err" ]]
  local columns=(--columns "size,beta,delta,field,slices,energy,energy_err,binder,binder_err")
  cmp <(xy-table warned.out --where 'size == 4' "${columns[@]}" | rows) <(xy-obs a.zst c.zst | xy-table --wide "${columns[@]}" | rows)
  gives "NaN 1800 $(cell <(xy-obs b.zst) phi1 value) 90" warned.out --columns phi1,sweeps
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
