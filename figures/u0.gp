# Figure 6: the universal function, extrapolated from the data, and its difference from the theory.
set multiplot
set lmargin at screen 0.17
set rmargin at screen 0.97
set xrange [-0.1:0.3]
set xtics 0.1
set bmargin at screen 0.44
set format x ''
set ylabel 'U_0(ψ)'
set ytics 1
set key top center
plot table('theory') using 'psi':'u0' @THEORY title 'theory, no free parameter', \
  table('potential') using 'psi':'u0':'u0_err' with yerrorbars linetype 1 title 'Monte Carlo, L → ∞'
set tmargin at screen 0.39
set bmargin at screen 0.17
set format x '%g'
set xlabel 'ψ'
set ylabel 'difference'
reach = ceil(100 * real(summary('potential', 'max(abs(u0 - u0_theory) + u0_err)'))) / 100.0
set yrange [-reach:reach]
set ytics reach
plot 0 @THEORY notitle, \
  table('potential') using 'psi':(column('u0') - column('u0_theory')):'u0_err' with yerrorbars linetype 1 notitle
unset multiplot
