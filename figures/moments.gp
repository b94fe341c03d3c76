# The variance of Phi over the theory's leading order, for every coupling.
load figures . '/couplings.gp'
set xlabel 'ε = c/(ρL)'
set ylabel 'variance of Φ / leading order'
set xrange [0:*]
eval legend_below(words(MODELS))
plot 1 @GUIDE notitle, for [k = 1:words(MODELS)] of_model(input1, k) using 'epsilon': \
  (column('variance') / column('variance_theory')):(column('variance_err') / column('variance_theory')) \
  with yerrorbars linetype k title name(k)
