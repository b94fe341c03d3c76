# The specific heat against the temperature, and T_KT.
load figures . '/temperatures.gp'
set ylabel 'specific heat per site'
do for [model in MODELS] {
  eval panel(model)
  SIZES = sizes(model)
  plot for [k = 1:words(SIZES)] of_size(model, word(SIZES, k)) \
    using 'temperature':'specific_heat':'specific_heat_err' with yerrorlines linetype k title sprintf('L = %.4g', real(word(SIZES, k)))
}
unset multiplot
