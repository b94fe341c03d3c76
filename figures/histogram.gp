# Figure 2: the distribution of the first component, beside its limit in infinite volume.
M = real(word(note('histogram', 'constants'), 2))
set xlabel 'Φ_1'
set ylabel 'density of Φ_1'
set xrange [-0.5:0.5]
set yrange [0:1.1 * real(summary('histogram', 'max(density)'))]
set samples 2001
set key top center
plot table('histogram') using 'phi1':(column('density') - column('density_err')):(column('density') + column('density_err')) \
    with filledcurves linetype 1 notitle, \
  '' using 'phi1':'density' with lines linetype 1 title 'L = ' . note('histogram', 'size') . ', with error band', \
  abs(x) < M ? 1 / (pi * sqrt(M**2 - x**2)) : NaN with lines @GUIDE title 'L = ∞, T = 0'
