# The gap against 1/L, for each model: the order parameter's, or else the lowest of a run's wave vectors.
HAS_ORDER = summary_of(input1, 'sum(kx == 0 && ky == 0 && kz == 0 && !missing(gap))') ne '0'
SHOWN = '!missing(gap)' . (HAS_ORDER ? ' && kx == 0 && ky == 0 && kz == 0' : '')
if (summary_of(input1, 'count(gap)') eq '0') { eval nothing('no run gives a gap'); exit }
MODELS = models_of(input1, SHOWN)
lowest_gaps(k) = rows_of(input1, SHOWN . ' && ' . is_model(word(MODELS, k))) . \
  " --sort gap | xy-table --fill --by curve --columns 'x = 1 / size, gap, gap_err, theory = gap_theory' | xy-table --sort x"
HAS_THEORY = system(rows_of(input1, SHOWN)[2:] . " --summary --format '[count(gap_theory)]'") ne '0'
set xlabel '1/L'
set ylabel 'gap'
set xrange [0:*]
set offsets 0, graph 0.05, graph 0.1, graph 0.05
set key top left noenhanced
if (HAS_THEORY) { set yrange [0:*] }
plot for [k = 1:words(MODELS)] lowest_gaps(k) using 'x':'gap':'gap_err' with yerrorbars linetype k title model_title(word(MODELS, k)), \
  for [k = 1:words(MODELS) * HAS_THEORY] lowest_gaps(k) using 'x':'theory' @THEORY title (k == 1 ? 'from the static constants' : '')
