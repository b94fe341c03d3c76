# The specific heat against the temperature, and T_KT.
HAS_CLOSE_UPS = 0
load figures . '/temperatures.gp'
set ylabel 'specific heat per site'
do for [panel in PANELS] {
  eval start(panel)
  SIZES = sizes(panel)
  plot for [size in SIZES] of_size(panel, size) using 'temperature':'specific_heat':'specific_heat_err' \
    with yerrorlines linetype style(panel, size) title sprintf('L = %.4g', real(size))
}
unset multiplot
