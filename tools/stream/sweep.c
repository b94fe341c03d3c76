#include "stream/sweep.h"

#include "base/digits.h"
#include "stream/decimals.h"

enum { MEANS = AXES + 3 };

Sweep sweep_new(Context *ctx, const Run *run) {
  const size_t count = size_max(1, run->redraws.graphs);
  return (Sweep){.redrawn = run->redraws.redraws > 0,
                 .graphs = NEW(ctx, Configuration, count),
                 .graph_count = count};
}

void sweep_free(Context *ctx, Sweep *sweep) {
  for (size_t k = 0; k < sweep->graph_count; k++)
    context_free(ctx, sweep->graphs[k].clusters);
  context_free(ctx, sweep->graphs);
  context_free(ctx, sweep->shared.clusters);
  context_free(ctx, sweep->snapshot.labels);
  context_free(ctx, sweep->snapshot.lengths);
  passages_free(ctx, &sweep->passages);
  times_free(ctx, &sweep->times);
  *sweep = (Sweep){0};
}

void sweep_write_shared(const Run *run, const Configuration *shared, const Estimators *e,
                        Text *text) {
  char *out = text_reserve(text, (size_t)(2 + MEANS) * DECIMAL_LENGTH);
  out = digits_put(out, shared->crosses);
  *out++ = ' ';
  out = digits_put(out, shared->bars);
  for (Axis axis = 0; axis < system_axes(&run->system); axis++)
    out = decimal_put(out, e->winding2[axis]);
  out = decimal_put(decimal_put(decimal_put(out, e->phi1), e->square), e->fourth);
  text->size = (size_t)(out - text->data);
  configuration_write_loops(shared, text);
}

void sweep_write_graph(const Configuration *graph, Text *text) {
  *text_reserve(text, 1) = GRAPH_MARK;
  text->size++;
  configuration_write_loops(graph, text);
}

static bool parse_shared(Context *ctx, const Run *run, const char *line, Sweep *out) {
  Estimators *e = &out->estimators;
  const double most = 2 * system_spin(&run->system);
  bool ok =
      digits_take(&line, &out->shared.crosses) && digits_take_after(&line, ' ', &out->shared.bars);
  for (Axis axis = 0; axis < system_axes(&run->system); axis++)
    ok = ok && decimal_take(&line, &e->winding2[axis]);
  if (!ok || !decimal_take(&line, &e->phi1) || !decimal_take(&line, &e->square) ||
      !decimal_take(&line, &e->fourth) || e->phi1 > most || e->square > most * most ||
      e->fourth > most * most * most * most)
    return FAIL(ctx, "damaged estimators of a sweep");
  return configuration_parse_loops(ctx, run, line, 0, &out->shared);
}

bool sweep_parse_line(Context *ctx, const Run *run, const char *line, size_t index, Sweep *out) {
  if (index > run->redraws.graphs + run->snapshots)
    return out->times.values
               ? times_parse(ctx, line, &out->times)
               : *line == TIMES_MARK || FAIL(ctx, "damaged: a sweep has no correlations in time");
  if (out->passages.spins && index)
    return passages_parse(ctx, system_sites(&run->system), line, &out->passages);
  if (out->columns.count && !index)
    return directed_columns_parse(ctx, &out->columns, line, out->values);
  if (index > run->redraws.graphs)
    return out->snapshot.labels
               ? snapshot_parse(ctx, run, line, &out->snapshot)
               : *line == SNAPSHOT_MARK || FAIL(ctx, "damaged: a sweep has no snapshot");
  if (!out->redrawn)
    return configuration_parse(ctx, run, line, &out->shared);
  if ((*line == GRAPH_MARK) != (index > 0))
    return FAIL(ctx, "damaged: a sweep has %s than its %zu graphs", index ? "fewer" : "more",
                out->graph_count);
  return index ? configuration_parse_loops(ctx, run, line + 1, out->shared.least_length,
                                           &out->graphs[index - 1])
               : parse_shared(ctx, run, line, out);
}
