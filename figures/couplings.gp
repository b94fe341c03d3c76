# What the figures of several models share. MODELS lists those that have a fit in the first table.
MODELS = models_of(input1, '!missing(u0) || !missing(epsilon)')
of_model(file, k) = rows_of(file, is_model(word(MODELS, k)))
eval left_out(words(models_of(input1, '1')) - words(MODELS), 'couplings without a fit')
name(k) = model_title(word(MODELS, k))
# The first of them with two components, and the first with three; 0 if there is none.
SPHERES = ' ' . models_of(input1, 'components == 3') . ' '
is_spherical(k) = strstrt(SPHERES, ' ' . word(MODELS, k) . ' ') > 0
first_with(spherical, k) = k > words(MODELS) ? 0 : is_spherical(k) == spherical ? k : first_with(spherical, k + 1)
PLANAR = first_with(0, 1)
SPHERICAL = first_with(1, 1)
# A command that makes room below the plot for a legend of so many entries.
legend_below(entries) = sprintf('eval canvas(1, 1, 0.06 * %d + 0.06); set key below height 1 vertical maxrows %d', lines_for(entries), lines_for(entries))
# Short names stand two a line.
lines_for(entries) = summary_of(input1, 'sum(!(model ~ "square-delta*"))') eq '0' ? (entries + 1) / 2 : entries
