# p(O) of the critical Ising chain, with O in units of its root mean square. input2 has that, by chi_order.
SIZES = values_of(input2, 'size', '1')
unit(size) = real(summary_of(input2, sprintf('first(if(size == %s, sqrt(chi_order / beta / sites), NaN))', size)))
set xlabel 'O / √⟨O²⟩'
set ylabel 'p(O) √⟨O²⟩'
set xrange [-1.7:1.7]
set yrange [0:*]
set key top center
plot for [k = 1:words(SIZES)] u = unit(word(SIZES, k)), rows_of(input1, 'size == ' . word(SIZES, k)) \
  using (column('order') / u):(column('p') * u) with lines linetype k linewidth 2 dashtype k title 'L = ' . word(SIZES, k)
