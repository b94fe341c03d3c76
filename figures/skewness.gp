# The skewness of Phi against 1/L, its extrapolations at 0, and the theory's limits.
load figures . '/couplings.gp'
limit(k) = system(sprintf("%s --summary --format '[skewness_theory + 0]'", of_model(input1, k)[2:]))
line(k, title) = !k ? '' : sprintf("%s %s dashtype %d title '%s',", limit(k), THEORY, k == PLANAR ? 1 : 2, title)
LIMITS = line(PLANAR, 'O(2) limit') . line(SPHERICAL, 'O(3) limit')
extrapolated(k) = of_model(input2, k) . " | xy-table --where 'parameter == \"skewness\"'"
reach = real(summary_of(input1, 'max(1 / size)'))
set xlabel '1/L'
set ylabel 'skewness of Φ'
set xrange [-0.06 * reach:1.05 * reach]
eval legend_below(words(MODELS) + 2)
plot @LIMITS for [k = 1:words(MODELS)] of_model(input1, k) \
  using (1 / column('size') + 0.004 * reach * k):'skewness':'skewness_err' with yerrorbars linetype k title name(k), \
  for [k = 1:words(MODELS)] extrapolated(k) using (0.015 * reach * (k - words(MODELS) / 2.0 - 0.5)):'value':'error' \
  with yerrorbars linetype k pointtype symbol(k) - 1 notitle
