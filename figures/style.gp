# The one style of all figures, which is built into xy-plot. That sets `type`, the panels and the legend's lines.
# The colours are Okabe and Ito's, for the colour-blind; the symbols tell the sets apart in print.

if (GPVAL_VERSION < 5.4) {
  print sprintf('xy-plot: this is gnuplot %.1f, and 5.4 or later is needed', GPVAL_VERSION)
  exit status 1
}
set encoding utf8
# `eval nothing(text)` draws only that text, for a table that has no value to show.
nothing(text) = "unset border; unset tics; set label '" . text . "' at graph 0.5, 0.5 center; plot [0:1] [0:1] -1 notitle"
# `eval panels(n)` makes the picture as large as n panels need, and lays them out.
wide(columns) = columns * (columns > 1 ? 0.9 : 1)
high(rows) = rows * (rows > 1 ? 0.8 : 1)
canvas(columns, rows, extra) = \
  type eq 'png' ? sprintf("set terminal pngcairo size %g, %g font 'DejaVu Sans,15' linewidth 1.6; set pointsize 1.5", \
    900 * wide(columns), 600 * (high(rows) + extra)) : \
  type eq 'pdf' ? sprintf("set terminal pdfcairo size %g cm, %g cm font 'DejaVu Sans,12' linewidth 0.8; set pointsize 0.45", \
    9 * wide(columns), 6 * (high(rows) + extra)) : \
  type eq 'svg' ? sprintf("set terminal svg size %g, %g font 'DejaVu Sans,16' linewidth 1.3 background 'white'; set pointsize 0.8", \
    720 * wide(columns), 480 * (high(rows) + extra)) : sprintf('set terminal dumb nofeed size 80, %d', 24 * rows)
terminal(columns, rows) = canvas(columns, rows, 0)
panels(n) = terminal(n > 1 ? 2 : 1, (n + 1) / 2) . sprintf('; set multiplot layout %d, %d', (n + 1) / 2, n > 1 ? 2 : 1)
# A chart's legend has a strip of its own below its panels, so many lines high.
legend_height = legend_lines ? 0.06 * legend_lines + 0.03 : 0
legend_share = legend_height / (high(panel_rows) + legend_height)
place(k) = sprintf('set size %g, %g; set origin %g, %g', 1.0 / panel_columns, panel_height, \
  (k % panel_columns) * 1.0 / panel_columns, legend_share + (panel_rows - 1 - k / panel_columns) * panel_height)
eval canvas(panel_columns, panel_rows, legend_height)
set datafile separator tab
set datafile columnheaders
set border 3 linecolor rgb '#444444'
set tics nomirror out scale 0.6
set key Left reverse samplen 2
set errorbars small
set style fill transparent solid 0.3 noborder

colour(k) = word('#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #000000', (k - 1) % 7 + 1)
symbol(k) = int(word('7 5 9 13 11 6 4 8 12 10', (k - 1) % 10 + 1))
do for [k = 1:70] { set linetype k linecolor rgb colour(k) pointtype symbol(k) linewidth 1.2 }
THEORY = "with lines linecolor rgb 'black' linewidth 1.2"
GUIDE = "linecolor rgb '#666666' dashtype 2"

# For the scripts in figures/, which read the tables in `results`.
# Text for the shell that stays text.
escaped(text) = !strstrt(text, "'") ? text : text[:strstrt(text, "'") - 1] . "'\\''" . escaped(text[strstrt(text, "'") + 1:])
sh(text) = "'" . escaped(text) . "'"
table(name) = results . '/' . name . '.tsv'
# An expression of xy-table, in a table's first row or over all of it.
summary_of(file, x) = system('xy-table ' . sh(file) . ' --summary --format ' . sh('[' . x . ']'))
summary(name, x) = summary_of(table(name), x)
# The numbers that a column has where a condition holds, rising.
values_of(file, name, condition) = system(sprintf("xy-table %s --fill --where %s --sort %s --by %s --format '[%s + 0]' | xargs", \
  sh(file), sh(condition), name, name, name))
# The names of its models where a condition holds; a condition for one of them; and its title.
models_of(file, condition) = system(sprintf("xy-table %s --fill --where %s --sort model --by model --format '[model]' | xargs", \
  sh(file), sh(condition)))
is_model(model) = 'model == "' . model . '"'
model_title(model) = system(sprintf("echo %s | sed %s", sh(model), \
  sh('s/-delta/, Δ = /; s/-beta/, β = /; s/-\([Sg]\)/, \1 = /g; s/-open/, open /; s/-a/, sides /; s/= -/= −/; s/_/,/g') . \
  ' | sed -e "$(echo ' . sh(cell_names) . " | sed -E 's/([^=,]*)=([^,]*),?/s|^\\1|\\2|;/g')" . '"'))
rows_of(file, condition) = '< xy-table ' . sh(file) . ' --fill --where ' . sh(condition)
# A command for three to six numbers along x, which fit in a narrow panel however long they are.
round_step(most, unit) = unit * (most >= 5 * unit ? 5 : most >= 2 * unit ? 2 : 1)
few_xtics(span) = span > 0 ? sprintf('set xtics %g', round_step(span / 2.2, 10.0 ** floor(log10(span / 2.2)))) : 'set xtics autofreq'
span_of(file, condition, x) = real(system(rows_of(file, condition)[2:] . sprintf(" --summary --format '[max(%s) - min(%s)]'", x, x)))
# The value of a table's header line.
note(name, key) = system(sprintf("sed -n 's/^# %s: //p' %s", key, sh(table(name))))
rows(name, condition) = rows_of(table(name), condition)
singular(what) = what[1:strstrt(what . ' ', 's ') - 1] . what[strstrt(what . ' ', 's ') + 1:]
# A command that adds to the figure's corner what it leaves out, if `count` is not 0.
NOT_SHOWN = ''
left_out(count, what) = count ? sprintf("NOT_SHOWN = NOT_SHOWN . '%s %d %s'; set label 99 NOT_SHOWN at screen 0.995, screen 0 right \
  offset 0, 0.4 font ',%d' textcolor rgb '#666666' noenhanced", NOT_SHOWN eq '' ? 'not shown:' : ', and', count, \
  count == 1 ? singular(what) : what, type eq 'pdf' ? 10 : 11) : ''
count_rows(name, condition) = int(real(summary(name, 'sum(' . condition . ')') . '.0'))
# The rows of curves.tsv where p stands clear of its error: of one size, or of the k-th run.
CLEAR = 'p > 3 * p_err && p > 1e-4'
curve(size) = rows('curves', 'size == ' . size . ' && ' . CLEAR)
run_curve(k) = rows('curves', sprintf('curve == %d && ', k) . CLEAR)
run_label(k) = summary('curves', sprintf('first(if(curve == %d, label, NaN))', k))
# A command for the legend of those runs: at that place if each is named by its size alone, else below.
are_sizes_alone(unused) = summary('curves', 'sum(label ~ "*,*")') eq '0' && words(note('curves', 'curves')) <= 6
legend_of_runs(place) = are_sizes_alone(0) ? 'set key ' . place : \
  sprintf('eval canvas(1, 1, 0.06 * %d + 0.06); set key below height 1 vertical maxrows %d; unset bmargin', \
  words(note('curves', 'curves')) + 1, words(note('curves', 'curves')) + 1)
# The smallest and the largest x of those rows, where a condition holds as well.
lowest(x, condition) = real(summary('curves', sprintf('min(if(%s && %s, %s, NaN))', CLEAR, condition, x)))
highest(x, condition) = -lowest('-(' . x . ')', condition)
other_runs(unused) = note('curves', 'runs') eq '' ? 0 : int(note('curves', 'runs')) - words(note('curves', 'curves'))
beyond_curves(condition) = left_out(count_rows('curves', sprintf('!(%s && %s)', CLEAR, condition)), 'points in the tails' . \
  (other_runs(0) ? sprintf(', and %d run%s', other_runs(0), other_runs(0) > 1 ? 's' : '') : '')) . '; set bmargin 4.4'
