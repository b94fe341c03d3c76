# Figure 5: the extensive potential in the scaling variable.
sizes = note('curves', 'sizes')
set xlabel 'ψ'
set ylabel 'U(ψ)'
set xrange [-0.15:0.35]
set yrange [-5:5]
set key top center
plot table('theory') using 'psi':'u0' @THEORY title 'theory, U_0', \
  for [k = 1:words(sizes)] curve(word(sizes, k)) using 'psi':'potential' with lines linetype k linewidth 0.7 notitle, \
  for [k = 1:words(sizes)] curve(word(sizes, k)) every 10::2 * k using 'psi':'potential':'potential_err' \
    with yerrorbars linetype k title 'L = ' . word(sizes, k)
