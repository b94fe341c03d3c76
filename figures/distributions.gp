# Figure 3: the distribution of the magnetization's length.
runs = note('curves', 'curves')
M = real(word(note('curves', 'constants'), 2))
set xlabel 'Φ'
set ylabel '2πΦ p(Φ)'
VISIBLE = 'potential < min(potential) + 6.5'
set xrange [lowest('phi', VISIBLE):highest('phi', VISIBLE)]
set yrange [0:*]
set key top left
set arrow from M, graph 0 to M, graph 1 nohead @GUIDE
set label 'M' at M, graph 0.95 right offset -0.5, 0
ring(p) = 2 * pi * column('phi') * column(p)
plot for [k = 1:words(runs)] run_curve(int(word(runs, k))) using 'phi':(ring('p')) with lines linetype k notitle, \
  for [k = 1:words(runs)] run_curve(int(word(runs, k))) every 10 using 'phi':(ring('p')):(ring('p_err')) \
    with yerrorbars linetype k title run_label(int(word(runs, k)))
