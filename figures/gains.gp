# What redraws gain in error^2 x CPU time, as `make gains` has measured it.
QUANTITIES = 'chi1 stiffness variance'
NAMES = 'χ_1 stiffness "variance of Φ"'
set xlabel 'L'
set ylabel 'times faster'
set logscale xy
set xrange [14:73]
set yrange [1:1000]
set xtics (16, 32, 64)
set key bottom right
plot for [k = 1:3] rows('gains', sprintf("quantity == '%s'", word(QUANTITIES, k))) using 'size':'gain':'gain_err' \
  with yerrorlines linetype k title word(NAMES, k)
