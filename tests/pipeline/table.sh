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
