# shellcheck shell=bash disable=SC2016,SC2034
# Numbers and the rows of tables for a report, as \N{name}. [X] is an expression of xy-table.

# define NAME TEXT OPTION...: from the first row, or over all. each TEXT OPTION...: from every row.
define() { xy-table "${@:3}" --summary --format "\\Define{$1}{$2}"; }
each() { xy-table "${@:2}" --format "$1"; }
# rows NAME CELL...: a table's body from standard input, with every cell in math mode.
rows() {
  local cells
  cells=$(printf ' & $%s$' "${@:2}")
  echo "\\Define{$1}{%" && each "${cells# & } \\\\" | sed 's/\$NaN\$//g' && echo '}'
}
# b NAME [SCALE]: a value with its error.
b() { echo "[brackets(${2:-1} * $1, ${2:-1} * $1_err)]"; }
readonly VALUE='[brackets(value, error)]' CHI2='[fixed(chi2, 1)]/[dof]'
