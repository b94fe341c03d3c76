# Figure 3: the distribution of the magnetization's length.
runs = note('curves', 'curves')
M = real(word(note('curves', 'constants'), 2))
set xlabel 'Φ'
set ylabel '2πΦ p(Φ)'
VISIBLE = 'potential < min(potential) + 6.5'
phi_min = lowest('phi', VISIBLE)
phi_max = highest('phi', VISIBLE)
set xrange [phi_min:phi_max]
# At most seven labels, since gnuplot's ten would touch.
decade = 10.**floor(log10((phi_max - phi_min) / 7))
least = (phi_max - phi_min) / 7 / decade
set xtics decade * (least > 5 ? 10 : least > 2 ? 5 : 2)
eval beyond_curves(VISIBLE)
set yrange [0:*]
eval legend_of_runs('top left')
set arrow from M, graph 0 to M, graph 1 nohead @GUIDE
set label 'M' at M, graph 0.95 right offset -0.5, 0
ring(p) = 2 * pi * column('phi') * column(p)
plot for [k = 1:words(runs)] run_curve(int(word(runs, k))) using 'phi':(ring('p')) with lines linetype k notitle, \
  for [k = 1:words(runs)] run_curve(int(word(runs, k))) every 10 using 'phi':(ring('p')):(ring('p_err')) \
    with yerrorbars linetype k title run_label(int(word(runs, k)))
