# Figure 7: the first correction, and the theory with the k_0 fitted to it.
set xlabel 'ψ'
set ylabel 'U_1(ψ)'
set xrange [-0.1:0.3]
set xtics 0.1
set key top center
plot table('theory') using 'psi':'u1' @THEORY title sprintf('theory, k_0 = %.3g', real(note('theory', 'k0'))), \
  '' using 'psi':'u1_printed' with lines @GUIDE title 'with the printed first term', \
  table('potential') using 'psi':'u1':'u1_err' with yerrorbars linetype 1 title 'Monte Carlo'
