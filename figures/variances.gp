# The variance of Phi over its leading order, beside the published values.
alpha2 = real(system("awk '$1 == \"alpha2\" { print $2 }' " . table('constants')))
stats table('moments') using (column('variance_theory') / column('epsilon')**2):(column('epsilon') * column('size')) nooutput
leading = STATS_mean_x
length = STATS_mean_y
scaled(name) = column(name) / (leading * (length / column('size'))**2)
set xlabel 'L'
set ylabel 'variance of Φ / leading order'
set logscale x 2
set xtics (4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)
stats table('moments') using 'size' nooutput
set xrange [STATS_min / 1.12:STATS_max * 1.12]
set yrange [0:2.5]
set key top left opaque
plot "< grep -E '^(quantity|variance)\\>' data/published.tsv" using (1.025 * column('size')):(scaled('value')):(scaled('error')) \
    with yerrorbars linecolor rgb '#999999' pointtype 4 title 'Gerber et al.', \
  1 with lines @GUIDE notitle, \
  1 + alpha2 * length / x / leading @THEORY title 'theory, fitted α_2', \
  table('moments') using 'size':(scaled('variance')):(scaled('variance_err')) with yerrorbars linetype 1 title 'this work'
