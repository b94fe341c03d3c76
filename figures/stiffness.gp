# The stiffness against the temperature, with T_KT and the line on which it jumps to 0.
load figures . '/temperatures.gp'
set ylabel 'stiffness'
set yrange [0:1.1 * real(summary_of(input1, 'max(stiffness + stiffness_err)'))]
do for [model in MODELS] {
  eval panel(model)
  SIZES = sizes(model)
  plot for [k = 1:words(SIZES)] of_size(model, word(SIZES, k)) using 'temperature':'stiffness':'stiffness_err' \
    with yerrorlines linetype k title sprintf('L = %.4g', real(word(SIZES, k))), 2 * x / pi @THEORY title '2T/π'
}
unset multiplot
