# Figure 4: the constraint effective potential, which flattens below M as the volume grows.
runs = note('curves', 'curves')
M = real(word(note('curves', 'constants'), 2))
set xlabel 'Φ'
set ylabel '10^3 u(Φ)'
set xrange [lowest('phi', '1'):highest('phi', '1')]
set yrange [*:1e3 * (lowest('u', '1') + 6.5 / lowest('size', '1')**3)]
eval beyond_curves(sprintf('u < %.12g', lowest('u', '1') + 6.5 / lowest('size', '1')**3))
eval legend_of_runs('bottom left')
set arrow from M, graph 0 to M, graph 1 nohead @GUIDE
set label 'M' at M, graph 0.95 right offset -0.5, 0
plot for [k = 1:words(runs)] run_curve(int(word(runs, k))) using 'phi':(1e3 * column('u')) with lines linetype k notitle, \
  for [k = 1:words(runs)] run_curve(int(word(runs, k))) every 10 using 'phi':(1e3 * column('u')):(1e3 * column('u_err')) \
    with yerrorbars linetype k title run_label(int(word(runs, k)))
