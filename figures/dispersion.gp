# The gaps of S^1 and of S^3 along each run's wave vectors, against |k| of the first plus the way from there.
if (summary_of(input1, 'count(gap)') eq '0') { eval nothing('no run gives a gap'); exit }
CURVES = system("xy-table " . sh(input1) . " --by curve --format '[curve] [sum(kx^2 + ky^2 + kz^2 > 0)]' | awk '$2 { print $1 }' | xargs")
CURVES = words(CURVES) ? CURVES : values_of(input1, 'curve', '1')
along(k, name) = rows_of(input1, 'curve == ' . word(CURVES, k)) . \
  sprintf(" --format '[kx] [ky] [kz] [%s_gap] [%s_gap_err] [gap_theory]'", name, name) . \
  " | awk -v 'OFS=\\t' 'BEGIN { print \"x\", \"y\", \"e\", \"theory\" } { way += sqrt(($1 - x)^2 + ($2 - y)^2 + ($3 - z)^2);" . \
  " x = $1; y = $2; z = $3; print way / 3.14159265, $4, $5, $6 }'"
label(k) = summary_of(input1, sprintf('first(if(curve == %s, label, NaN))', word(CURVES, k)))
has(name) = system(rows_of(input1, '1')[2:] . " --summary --format '[count(" . name . ")]'") ne '0'
NAMES = has('s3_gap') && has('s1_gap') ? 's1 s3' : has('s3_gap') ? 's3' : 's1'
LINES = words(CURVES) + has('gap_theory')
set xlabel 'way along the wave vectors, over π'
set xrange [0:*]
set yrange [0:*]
set offsets 0, graph 0.03, graph 0.03, 0
eval terminal(words(NAMES), 1.1 + 0.08 * LINES)
set multiplot layout 1, words(NAMES) margins 0.19 / words(NAMES), 0.97, 1 - 0.85 / (1.1 + 0.08 * LINES), 0.97 spacing 0.09
set key at screen 0.08, screen 0.01 bottom left noenhanced
do for [name in NAMES] {
  IS_LAST = name eq word(NAMES, words(NAMES))
  set ylabel 'gap of ' . (name eq 's1' ? 'S¹' : 'S³')
  plot for [k = 1:words(CURVES)] along(k, name) using 'x':'y':'e' with yerrorlines linetype k title (IS_LAST ? label(k) : ''), \
    for [k = 1:words(CURVES) * (name eq 's3' && has('gap_theory'))] along(k, name) using 'x':'theory' with lines @GUIDE \
      title (k == 1 ? 'c|k|, from the static constants' : '')
}
unset multiplot
