# Figure 3: the distribution of the magnetization's length.
sizes = note('curves', 'sizes')
M = real(word(note('curves', 'constants'), 2))
set xlabel 'Φ'
set ylabel '2πΦ p(Φ)'
set xrange [0.41:0.5]
set xtics 0.02
set yrange [0:*]
set arrow from M, graph 0 to M, graph 1 nohead @GUIDE
set label 'M' at M, graph 0.95 right offset -0.5, 0
ring(p) = 2 * pi * column('phi') * column(p)
plot for [k = 1:words(sizes)] curve(word(sizes, k)) using 'phi':(ring('p')) with lines linetype k notitle, \
  for [k = 1:words(sizes)] curve(word(sizes, k)) every 10 using 'phi':(ring('p')):(ring('p_err')) \
    with yerrorbars linetype k title 'L = ' . word(sizes, k)
