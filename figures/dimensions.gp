# The density of psi in two, three and four Euclidean dimensions, each on its theory. The inputs are the
# chains' distribution, the cold solids', and the paper's U_0 with its theory.
eval terminal(2.3, 1)
set multiplot layout 1, 3 margins 0.075, 0.98, 0.17, 0.87 spacing 0.02
set logscale y
set yrange [0.003:20]
set xlabel 'ψ'
set ylabel 'density of ψ' offset 1
set ytics ('0.01' 0.01, '0.1' 0.1, '1' 1, '10' 10)
set key top left samplen 0.7
set pointsize type eq 'pdf' ? 0.45 : type eq 'png' ? 1.1 : 0.6

set title 'two: the XXZ chain'
set xrange [-1:0.55]
set xtics 0.5
chain(delta, shown) = rows_of(input1, sprintf('delta == %s && size == 64 && %s', delta, shown))
ring(name) = 2 * pi * (1 + column('psi')) * column(name)
DELTAS = '0 0.5'
plot for [k = 1:2] chain(word(DELTAS, k), '1') using 'psi':(ring('theory')) @THEORY notitle, \
  for [k = 1:2] chain(word(DELTAS, k), 'p > 2 * p_err') using 'psi':(ring('p')):(ring('p_err')) with yerrorbars linetype k \
    title 'Δ = ' . word(DELTAS, k)

unset ylabel
set ytics ('' 0.01, '' 0.1, '' 1, '' 10)
set title 'three: the square lattice'
set xrange [-0.25:0.45]
set xtics 0.2
norm = real(summary_of(input4, 'sum(exp(-u0)) * (max(psi) - min(psi)) / (count() - 1)'))
plot input4 using 'psi':(exp(-column('u0')) / norm) @THEORY notitle, \
  input3 using 'psi':(exp(-column('u0')) / norm):(exp(-column('u0')) / norm * column('u0_err')) with yerrorbars linetype 3 title 'L → ∞'

set title 'four: the cubic lattice'
set xrange [-0.45:0.5]
SIZES = '8 24'
solid(size, shown) = rows_of(input2, sprintf('delta == 0 && size == %s && %s', size, shown))
plot for [size in SIZES] solid(size, 'theory > 10 * theory_err') using 'psi':'theory' @THEORY notitle, \
  for [k = 1:2] solid(word(SIZES, k), 'density > 3 * density_err') using 'psi':'density':'density_err' with yerrorbars linetype k + 3 \
    title 'L = ' . word(SIZES, k)
unset multiplot
