# What the figures against the temperature share: a panel for each model of the observables in input1,
# with its T_KT from input2 if that has one.
ALIKE = 'field == 0 && slices == 0'
at(model) = ALIKE . ' && ' . is_model(model)
ALL = models_of(input1, ALIKE)
MODELS = ''
do for [model in ALL] { if (span_of(input1, at(model), 'temperature') > 0) { MODELS = MODELS . ' ' . model } }
if (words(MODELS) == 0) { MODELS = ALL }
eval left_out(words(ALL) - words(MODELS), 'models at one temperature')
sizes(model) = values_of(input1, 'size', at(model))
of_size(model, size) = rows_of(input1, at(model) . ' && size == ' . size) . ' --sort temperature'
t_kt(model) = !exists('input2') ? '' : \
  values_of(input2, 'value', "parameter == 't_kt' && " . is_model(model))
# A command that starts a panel.
panel(model) = few_xtics(span_of(input1, at(model), 'temperature')) . '; ' . (words(MODELS) > 1 ? sprintf("set title '%s'; ", model_title(model)) : '') . (t_kt(model) eq '' ? 'unset arrow 1' : \
  sprintf('set arrow 1 from %s, graph 0 to %s, graph 1 nohead %s', t_kt(model), t_kt(model), GUIDE))
eval left_out(int(summary_of(input1, 'sum(!(' . ALIKE . '))')), 'runs in a field or in discrete time')
set xlabel 'T'
set key outside right top samplen 0.7
set autoscale xfix
set offsets graph 0.03, graph 0.03, 0, 0
eval panels(words(MODELS))
