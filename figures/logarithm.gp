# The variance of psi in cold solids against ln L, on lines whose slope the theory fixes.
MODELS = system("xy-table " . sh(input1) . " --by series --format '[series]' | xargs")
of_model(k) = rows_of(input1, 'series == "' . word(MODELS, k) . '"')
set xlabel 'L'
set ylabel 'variance of ψ'
set logscale x
set xtics () nologscale
do for [size in values_of(input1, 'size', '1')] { set xtics add (sprintf('%.3g', real(size)) real(size)) }
set xrange [0.9 * real(summary_of(input1, 'min(size)')):1.1 * real(summary_of(input1, 'max(size)'))]
set yrange [0:*]
set key top left
set offsets 0, 0, graph 0.2, 0
plot for [k = 1:words(MODELS)] of_model(k) using 'size':'psi_variance':'psi_variance_err' with yerrorbars linetype k \
    title model_title(word(MODELS, k)), \
  for [k = 1:words(MODELS)] of_model(k) using 'size':'psi_variance_theory' @THEORY title (k == 1 ? '(N − 1) ln(L/L_0)/16π²' : '')
