# The Kosterlitz-Thouless flow of the stiffness with L, and its fit, from the residuals in input3.
MODELS = models_of(input3, '1')
at(model, k) = rows_of(input3, sprintf('%s && beta == %s', is_model(model), word(BETAS, words(BETAS) + 1 - k))) . ' --sort size'
excess(name) = pi / 2 * column('beta') * column(name) - 1
set xlabel 'L'
set ylabel 'πρ/(2T) − 1'
set logscale x 2
set offsets graph 0.03, graph 0.03, 0, 0
set autoscale xfix
set key outside right top samplen 0.7
eval panels(words(MODELS))
do for [model in MODELS] {
  if (words(MODELS) > 1) { set title model_title(model) }
  BETAS = values_of(input3, 'beta', is_model(model))
  SIZES = values_of(input3, 'size', is_model(model))
  gap = (real(word(SIZES, words(SIZES))) / real(word(SIZES, 1))) ** 0.12
  last = 0
  set xtics ()
  do for [size in SIZES] { if (real(size) > gap * last) { last = real(size); set xtics add (sprintf('%.3g', last) last) } }
  plot for [k = 1:words(BETAS)] at(model, k) using 'size':(excess('fit')) with lines linetype k notitle, \
    for [k = 1:words(BETAS)] at(model, k) using 'size':(excess('value')):(pi / 2 * column('beta') * column('error')) \
    with yerrorbars linetype k title sprintf('T = %.4g', 1 / real(word(BETAS, words(BETAS) + 1 - k)))
}
unset multiplot
