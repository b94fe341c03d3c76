# Figure 4: the constraint effective potential, which flattens below M as the volume grows.
sizes = note('curves', 'sizes')
M = real(word(note('curves', 'constants'), 2))
set xlabel 'Φ'
set ylabel '10^3 u(Φ)'
set xrange [0.39:0.51]
set xtics 0.02
set yrange [*:4]
set key bottom left
set arrow from M, graph 0 to M, graph 1 nohead @GUIDE
set label 'M' at M, graph 0.95 right offset -0.5, 0
plot for [k = 1:words(sizes)] curve(word(sizes, k)) using 'phi':(1e3 * column('u')) with lines linetype k notitle, \
  for [k = 1:words(sizes)] curve(word(sizes, k)) every 10 using 'phi':(1e3 * column('u')):(1e3 * column('u_err')) \
    with yerrorbars linetype k title 'L = ' . word(sizes, k)
