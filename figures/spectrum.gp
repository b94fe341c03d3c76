# The rotor's gap in the theory's unit and over the theory, and the magnon's energy over the theory.
eval terminal(2.3, 1)
set multiplot layout 1, 3 margins 0.075, 0.99, 0.17, 0.95 spacing 0.11
rotors(n) = rows_of(input1, sprintf('k == 0 && components == %d', n))
level(n, epsilon) = n == 2 ? 0.5 : 1 / (1 + 0.310373 * epsilon)
over_theory(name) = column(name) / column('gap_theory')
set xlabel 'ε = c/(ρL)'
set xrange [0:1.25]
set xtics 0.5
set ylabel 'E ρL²/c²' offset 1
set yrange [0.45:1.05]
set key top right samplen 0.7
plot for [n = 2:3] level(n, x) @THEORY notitle, for [n = 2:3] rotors(n) using 'epsilon': \
  (over_theory('gap') * level(n, column('epsilon'))) with points linetype n - 1 title sprintf('Δ = %d', n - 2)

set ylabel 'E / theory'
set yrange [0.97:1.03]
set ytics 0.02
plot 1 @THEORY notitle, for [n = 2:3] rotors(n) using 'epsilon':(over_theory('gap')):(over_theory('gap_err')) \
  with yerrorbars linetype n - 1 notitle

set xlabel 'k'
set xrange [0:1.7]
set xtics ('0' 0, 'π/6' pi / 6, 'π/3' pi / 3, 'π/2' pi / 2)
set ylabel 'E / (2c sin(k/2))'
set yrange [0.95:1.02]
set key bottom left
plot 1 @THEORY notitle, for [h = 0:1] rows_of(input2, 'field3 == ' . h) using 'k':(column('gap') / column('theory')): \
  (column('gap_err') / column('theory')) with yerrorbars linetype 3 + h title 'h = ' . h
unset multiplot
