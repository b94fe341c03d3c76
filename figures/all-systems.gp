# U_0 of every system of two studies on the two universal curves, and below it their differences.
# input1 and input2 are the studies' u0.tsv, and input3 has the theory.
both(rest) = sprintf("xy-table %s %s %s", sh(input1), sh(input2), rest)
MODELS = models_of(input1, 'delta < 1') . ' ' . models_of(input2, 'components == 2')
PLANAR = words(MODELS)
MODELS = MODELS . ' ' . models_of(input1, 'delta == 1') . ' ' . models_of(input2, 'components == 3')
of_model(k) = '< ' . both('--where ' . sh(is_model(word(MODELS, k))))
name(k) = system(sprintf("echo %s | sed %s", sh(model_title(word(MODELS, k))), \
  sh('s/\(.\{9,\}\), Δ = 0$/\1/; s/, Δ = 0, β = 2/, T = ½/')))
theory(delta) = rows_of(input3, sprintf('delta == %d && u0 < -1.9', delta))
nudge(k) = k <= PLANAR ? 0.0045 * (k - (PLANAR + 1) / 2.0) : 0.0045 * (2 * (k - PLANAR) - (words(MODELS) - PLANAR) - 1)
point(k) = int(word('5 7 9 11 13 15 2 4 6 8', (k - 1) % 10 + 1))
do for [k = 1:9] { set linetype k linewidth 2 linecolor rgb word('#004c99 #c43c00 #00704a #a0287a #8a6100 #0088a8 #000000 #004c99 #c43c00', k) }
eval terminal(1.85, 2.2)
set pointsize type eq 'pdf' ? 0.65 : type eq 'png' ? 2 : 1.1
set multiplot
set margins screen 0.1, screen 0.985, screen 0.47, screen 0.985
set xrange [-0.03:0.43]
set yrange [-4.85:-1.5]
set xtics 0.1
set ytics 1
set ylabel 'U_0(ψ)'
set key at graph 0.13, 1 left top maxrows 4 width -2 samplen 1.2
set label 1 'O(2) theory' at 0.242, -2.9 left
set label 2 'O(3) theory' at 0.33, -4.45 left
plot theory(0) using 'psi':(column('u0') < -2.6 ? column('u0') : NaN) @THEORY notitle, theory(1) using 'psi':'u0' @THEORY dashtype 2 notitle, \
  for [k = 1:words(MODELS)] of_model(k) using 'psi':'u0' with points linetype k pointtype point(k) title name(k)
unset label
unset key
set ylabel 'difference' offset 1.5
reach = ceil(50 * real(system(both("--summary --format '[max(abs(u0 - u0_theory) + u0_err)]'")))) / 50.0
set yrange [-reach:reach]
set ytics reach / 2
set xlabel 'ψ'
set pointsize type eq 'pdf' ? 0.45 : type eq 'png' ? 1.4 : 0.8
difference(first, last) = sprintf("plot 0 %s, for [k = %d:%d] of_model(k) using (column('psi') + nudge(k)):\
  (column('u0') - column('u0_theory')):'u0_err' with yerrorbars linetype k pointtype point(k)", THEORY, first, last)
set margins screen 0.1, screen 0.56, screen 0.12, screen 0.38
set xrange [-0.03:0.23]
set label 1 'O(2)' at graph 0.5, 0.97 center
eval difference(1, PLANAR)
set margins screen 0.6, screen 0.985, screen 0.12, screen 0.38
set xrange [-0.03:0.43]
set label 1 'O(3)'
set format y ''
unset ylabel
eval difference(PLANAR + 1, words(MODELS))
unset multiplot
