# Discrete time approaches continuous time as 1/N^2.
fitted(key) = real(note('trotter', key))
set xlabel '10^3/N^2'
set ylabel 'energy per site'
set offsets graph 0.04, graph 0.04, 0, 0
plot table('trotter') using (1e3 * column('inverse_square')):(fitted('limit') + fitted('slope') * column('inverse_square')) \
    smooth unique @THEORY title sprintf('line, χ^2/dof = %.1f/%.0f', fitted('chi-squared'), fitted('dof')), \
  '' using (column('slices') > 0 ? 1e3 * column('inverse_square') : NaN):'energy':'energy_err' \
    with yerrorbars linetype 1 title 'N Trotter steps', \
  '' using (column('slices') == 0 ? 0 : NaN):'energy':'energy_err' with yerrorbars linetype 2 title 'continuous time'
