# What the figures against the temperature share: a panel for each model of the observables in input1,
# with its T_KT from input2 if that has one.
ALIKE = 'field == 0 && slices == 0'
at(model) = ALIKE . ' && ' . is_model(model)
ALL = models_of(input1, ALIKE)
MODELS = ''
do for [model in ALL] { if (span_of(input1, at(model), 'temperature') > 0) { MODELS = MODELS . ' ' . model } }
if (words(MODELS) == 0) { MODELS = ALL }
eval left_out(words(ALL) - words(MODELS), 'models at one temperature')
t_kt(model) = !exists('input2') ? '' : \
  values_of(input2, 'value', "parameter == 't_kt' && " . is_model(model))
# The runs within 3% of T_KT would clump among the others, and so get a panel of their own if HAS_CLOSE_UPS.
near(model) = t_kt(model) eq '' ? '0' : sprintf('abs(temperature / %s - 1) < 0.03', t_kt(model))
temperatures(model, condition) = words(values_of(input1, 'temperature', at(model) . ' && ' . condition))
has_close_up(model) = HAS_CLOSE_UPS && is_crowded(model)
is_crowded(model) = temperatures(model, near(model)) > 1 && temperatures(model, '!(' . near(model) . ')') > 2
PANELS = ''
do for [model in MODELS] { PANELS = PANELS . (is_crowded(model) ? ' far:' : ' all:') . model . (has_close_up(model) ? ' near:' . model : '') }
model_of(panel) = panel[strstrt(panel, ':') + 1:]
is_near(panel) = panel[1:5] eq 'near:'
# The wide panel keeps the temperature that is nearest to T_KT, at the sizes that it has elsewhere.
among(model, x, condition) = summary_of(input1, sprintf('min(if(%s && %s, %s, NaN))', at(model), condition, x))
distance(model) = sprintf('abs(temperature - %s)', t_kt(model))
far(model) = sprintf('(!(%s) || %s < 1.001 * %s && -size >= %s)', near(model), distance(model), among(model, distance(model), '1'), \
  among(model, '-size', '!(' . near(model) . ')'))
shown(panel) = at(model_of(panel)) . ' && ' . (panel[1:4] eq 'all:' ? '1' : is_near(panel) ? near(model_of(panel)) : far(model_of(panel)))
sizes(panel) = values_of(input1, 'size', shown(panel))
# A size keeps its colour in both panels.
style(panel, size) = words(values_of(input1, 'size', at(model_of(panel)) . ' && size <= ' . size))
of_size(panel, size) = rows_of(input1, shown(panel) . ' && size == ' . size) . ' --sort temperature'
# A command that starts a panel.
start(panel) = few_xtics((is_near(panel) ? 1.5 : 1) * span_of(input1, shown(panel), 'temperature')) . '; ' . \
  (words(MODELS) > 1 ? sprintf("set title '%s'; ", model_title(model_of(panel))) : '') . (t_kt(model_of(panel)) eq '' ? 'unset arrow 1' : \
  sprintf('set arrow 1 from %s, graph 0 to %s, graph 1 nohead %s', t_kt(model_of(panel)), t_kt(model_of(panel)), GUIDE))
eval left_out(int(summary_of(input1, 'sum(!(' . ALIKE . '))')), 'runs in a field or in discrete time')
set xlabel 'T'
set key outside right top samplen 0.7
set autoscale xfix
set offsets graph 0.04, graph 0.04, 0, 0
eval panels(words(PANELS))
