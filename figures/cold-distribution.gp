# The density of psi in cold solids, a panel for each model, beside the theory's leading order.
MODELS = system("xy-table " . sh(input1) . " --by series --format '[series]' | xargs")
is_series(model) = 'series == "' . model . '"'
of_size(model, size, shown) = rows_of(input1, is_series(model) . ' && size == ' . size . ' && ' . shown)
set xlabel 'ψ'
set ylabel 'density of ψ'
set logscale y
set yrange [0.03:10]
set key top left samplen 0.7
eval panels(words(MODELS))
do for [model in MODELS] {
  SIZES = values_of(input1, 'size', is_series(model))
  set title model_title(model)
  set xtics 0.2
  set autoscale xfix
  set offsets graph 0.22, 0, 0, 0
  plot for [size in SIZES] of_size(model, size, 'theory > 0.03 && theory > 20 * theory_err') using 'psi':'theory' @THEORY notitle, \
    for [k = 1:words(SIZES)] of_size(model, word(SIZES, k), 'density > 0.03 && density > 4 * density_err') using 'psi':'density':'density_err' \
      with yerrorbars linetype k title sprintf('L = %.4g', real(word(SIZES, k)))
}
unset multiplot
