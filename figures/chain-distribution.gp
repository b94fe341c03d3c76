# p(Phi) of each chain beside the free boson's, at the size that has it sharpest.
MODELS = models_of(input1, '1')
sharpest(k) = system(rows_of(input1, is_model(word(MODELS, k)) . ' && psi < -0.5')[2:] . \
  " --by size --columns 'size, noise = mean(p_err)' | xy-table --sort noise --summary --format '[size]'")
of_model(k, shown) = rows_of(input1, is_model(word(MODELS, k)) . ' && size == ' . sharpest(k) . ' && ' . shown)
set xlabel 'Φ / √⟨Φ²⟩'
set ylabel 'p(Φ) ⟨Φ²⟩'
set logscale y
set format y '10^{%T}'
set xrange [0:1.5]
set yrange [1e-3:1]
eval canvas(1, 1, 0.06 * words(MODELS) + 0.12)
set key below height 1 vertical maxrows words(MODELS) + 1
plot for [k = 1:words(MODELS)] of_model(k, 'p > 2 * p_err') using (1 + column('psi')):'p':'p_err' with yerrorbars linetype k \
    title model_title(word(MODELS, k)) . ', L = ' . sharpest(k), \
  for [k = 1:words(MODELS)] of_model(k, '1') using (1 + column('psi')):'theory' @THEORY title (k == 1 ? 'free boson' : '')
