# Figure 5: the extensive potential in the scaling variable.
runs = note('curves', 'curves')
set xlabel 'ψ'
set ylabel 'U(ψ)'
VISIBLE = 'potential < min(potential) + 9'
set xrange [lowest('psi', VISIBLE):highest('psi', VISIBLE)]
set yrange [lowest('potential', '1') - 0.5:lowest('potential', '1') + 9.5]
eval beyond_curves(VISIBLE)
eval legend_of_runs('top center')
# The theory's curve is that of a cube.
cubes = real(summary('curves', 'sum(abs(beta * word(constants, 6) / size - 1) < 0.015) / sum(1)'))
CUBE = cubes == 0 ? '' : "table('theory') using 'psi':'u0' " . THEORY . " title cubes < 1 ? 'U_0 of a cubic box' : 'theory, U_0',"
plot @CUBE \
  for [k = 1:words(runs)] run_curve(int(word(runs, k))) using 'psi':'potential' with lines linetype k linewidth 0.7 notitle, \
  for [k = 1:words(runs)] run_curve(int(word(runs, k))) every 10::2 * k using 'psi':'potential':'potential_err' \
    with yerrorbars linetype k title run_label(int(word(runs, k)))
