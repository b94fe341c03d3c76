# For each scan, the sizes' curves with their fit and the critical point, and beside them their collapse
# onto one curve. input1 has the residuals, and input2 the fit.
first_of(file, condition, x) = system(rows_of(file, condition)[2:] . ' --summary --format ' . sh('[first(' . x . ')]'))
# The columns after psi tell the scans apart, and the header names each one's control.
KEYS = system(sprintf("grep -v '^#' %s | head -n 1 | cut -f 9- | xargs", sh(input2)))
CONTROLS = system(sprintf("sed -n 's/^# control: //p' %s | xargs", sh(input2)))
key_of(n, name) = system(rows_of(input2, 'parameter == "critical"')[2:] . sprintf(" --format '[%s]' | sed -n %dp", name, n))
symbol_of(control) = control eq 'temperature' ? 'T' : control eq 'coupling' ? 'g' : control eq 'delta' ? 'Δ' : \
  control eq 'field3' ? 'h' : control eq 'single_ion' ? 'D' : control
eval left_out(int(system(sprintf("sed -n 's/.*leaves out \\([0-9]*\\) points whose .*/\\1/p' %s | awk '{ n += $1 } END { print n + 0 }'", sh(input2)))), \
  'points far from the crossing')
set offsets graph 0.04, graph 0.04, graph 0.04, graph 0.04
set autoscale fix
set key outside right top samplen 0.7
eval panels(2 * words(CONTROLS))
do for [n = 1:words(CONTROLS)] {
  ITS = '1'
  TITLE = ''
  do for [name in KEYS] {
    if (key_of(n, name) ne 'NaN') {
      ITS = ITS . sprintf(' && %s ~ "%s"', name, key_of(n, name))
      TITLE = TITLE . (name eq 'lattice' ? '' : symbol_of(name) . ' = ') . key_of(n, name) . ', '
    }
  }
  QUANTITY = first_of(input1, ITS, 'quantity')
  SCAN = ITS . ' && quantity == "' . QUANTITY . '"'
  SIZES = values_of(input1, 'size', SCAN)
  of_size(k) = rows_of(input1, SCAN . ' && size == ' . word(SIZES, k))
  fitted(name, x) = first_of(input2, ITS . ' && parameter == "' . name . '"', x)
  CONTROL = symbol_of(word(CONTROLS, n))
  NAME = QUANTITY eq 'winding' ? '⟨W²⟩' : QUANTITY eq 'correlation_length' ? 'ξ/L' : \
    QUANTITY eq 'binder3' ? 'Binder ratio of S³' : QUANTITY eq 'binder_order' ? 'Binder ratio of O' : 'Binder ratio'
  critical = real(fitted('critical', 'value'))
  error = real(fitted('critical', 'error'))

  set title sprintf('%s%s_c = %s', TITLE, CONTROL, fitted('critical', 'brackets(value, error)'))
  set xlabel CONTROL
  set ylabel NAME
  eval few_xtics(span_of(input1, SCAN, 'control'))
  set object 1 rectangle from critical - error, graph 0 to critical + error, graph 1 behind fillcolor rgb '#bbbbbb' fillstyle solid noborder
  set arrow 1 from critical, graph 0 to critical, graph 1 nohead @GUIDE
  plot for [k = 1:words(SIZES)] of_size(k) using 'control':'fit' with lines linetype k notitle, \
    for [k = 1:words(SIZES)] of_size(k) using 'control':'value':'error' with yerrorbars linetype k \
    title sprintf('L = %.4g', real(word(SIZES, k)))
  unset object 1
  unset arrow 1

  set title sprintf('ν = %s, χ² = %s', fitted('nu', 'brackets(value, error)'), fitted('nu', 'fixed(chi2, 1)') . '/' . fitted('nu', 'dof'))
  set xlabel sprintf('(%s − %s_c) L^{1/ν}', CONTROL, CONTROL)
  set ylabel NAME . ' less its correction'
  eval few_xtics(span_of(input1, SCAN, 'scaled'))
  plot rows_of(input1, SCAN) . ' --sort scaled' using 'scaled':(column('fit') - column('correction')) @THEORY notitle, \
    for [k = 1:words(SIZES)] of_size(k) using 'scaled':(column('value') - column('correction')):'error' with yerrorbars linetype k notitle
}
unset multiplot
