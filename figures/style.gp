# The one style of all figures. The caller sets `results`, a folder, and `type`, png or pdf.
# The colours are Okabe and Ito's, for the colour-blind; the symbols tell the sets apart in print.

set encoding utf8
if (type eq 'png') {
  set terminal pngcairo size 900, 600 font 'DejaVu Sans,15' linewidth 1.6
  set pointsize 1.5
} else {
  set terminal pdfcairo size 9cm, 6cm font 'DejaVu Sans,12' linewidth 0.8
  set pointsize 0.45
}
set datafile separator tab
set datafile columnheaders
set border 3 linecolor rgb '#444444'
set tics nomirror out scale 0.6
set key Left reverse samplen 2
set errorbars small
set style fill transparent solid 0.3 noborder

set linetype 1 linecolor rgb '#0072b2' pointtype 7 linewidth 1.2
set linetype 2 linecolor rgb '#d55e00' pointtype 5 linewidth 1.2
set linetype 3 linecolor rgb '#009e73' pointtype 9 linewidth 1.2
set linetype 4 linecolor rgb '#cc79a7' pointtype 13 linewidth 1.2
set linetype 5 linecolor rgb '#e69f00' pointtype 11 linewidth 1.2
THEORY = "with lines linecolor rgb 'black' linewidth 1.2"
GUIDE = "linecolor rgb '#666666' dashtype 2"

table(name) = results . '/' . name . '.tsv'
# The value of a table's header line.
note(name, key) = system(sprintf("sed -n 's/^# %s: //p' %s", key, table(name)))
# The rows of one size where p stands clear of its error.
curve(size) = sprintf("< awk '/^size/ || ($1 == %s && $4 > 3 * $5 && $4 > 1e-4)' %s", size, table('curves'))
