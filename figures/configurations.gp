# Figure 1: the improved estimator of two single configurations, which has no statistical error.
set multiplot layout 2, 1 margins 0.13, 0.97, 0.17, 0.96 spacing 0.08
set xrange [-0.5:0.5]
set yrange [0:*]
set ytics 2
set key top center samplen 0
set offsets 0, 0, graph 0.25, 0
set ylabel 'density'
set format x ''
plot table('examples') using 'phi1':'one_loop' with filledcurves y=0 linetype 1 notitle, \
  '' using 'phi1':'one_loop' with lines linetype 1 notitle, keyentry title 'one dominant loop'
set format x '%g'
set xlabel 'Φ_1'
plot table('examples') using 'phi1':'two_loops' with filledcurves y=0 linetype 2 notitle, \
  '' using 'phi1':'two_loops' with lines linetype 2 notitle, keyentry title 'two loops of like length'
unset multiplot
