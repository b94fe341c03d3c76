# The stiffness against the temperature, with T_KT and the line on which it jumps to 0.
HAS_CLOSE_UPS = 1
load figures . '/temperatures.gp'
set ylabel 'stiffness'
do for [panel in PANELS] {
  eval start(panel)
  if (is_near(panel)) { set yrange [*:*] } else { set yrange [0:1.1 * real(summary_of(input1, 'max(stiffness + stiffness_err)'))] }
  SIZES = sizes(panel)
  plot for [size in SIZES] of_size(panel, size) using 'temperature':'stiffness':'stiffness_err' \
    with yerrorlines linetype style(panel, size) title sprintf('L = %.4g', real(size)), 2 * x / pi @THEORY title '2T/π'
}
unset multiplot
