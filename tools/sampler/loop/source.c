#include "sampler/loop/source.h"

#include "sampler/loop/slice.h"

#define REAL_LANES 2
#include "base/reals.h"

bool source_new(Context *ctx, const Run *run, VectorPath path, Source *out) {
  *out = (Source){.ctx = ctx, .run = *run, .graph_lines = text_new(ctx)};
  if (!loops_new(ctx, &run->system, random_new(run->seed, run->chain), path, &out->engine))
    return false;
  loops_set_mixing(out->engine, (Mixing)run->sampler_version);
  if (run->redraws.redraws)
    loops_set_marks(out->engine, run->redraws.marks);
  if (run->snapshots) {
    loops_want_slices(out->engine);
    out->snapshot = snapshot_new(ctx, run);
    out->listed_labels = NEW(ctx, uint32_t, (size_t)system_lines(&run->system) + 1);
  }
  if (run->times)
    out->times = loop_times_new(ctx, run, out->engine);
  return true;
}

static void list_graph(void *self, const Graph *graph) {
  Source *source = self;
  configuration_from_graph(source->ctx, &source->run, graph, &source->configuration);
  sweep_write_graph(&source->configuration, &source->graph_lines);
}

// Adds the loops that meet no mark. Their tanh is our own, since the text must not depend on libm.
static Estimators combine(const Run *run, const Graph *graph, const Configuration *fixed,
                          const MarkedMeans *marked) {
  const double source = system_source(&run->system), tick = run_tick_share(run);
  const PowerSums sums = configuration_power_sums(run, fixed);
  Estimators out = {
      .phi1 = marked->phi1 + configuration_short_phi1(run, fixed, source),
      .square = sums.square + marked->square,
      .fourth = 3 * (sums.square * (sums.square + 2 * marked->square) + marked->square_squared) -
                2 * (sums.fourth + marked->fourth)};
  for (size_t k = 0; source > 0 && k < fixed->long_count; k++) {
    const double share = tick * (double)fixed->clusters[k].size;
    out.phi1 += (double)fixed->clusters[k].count * share * reals_tanh(reals_all(source * share))[0];
  }
  for (Axis axis = 0; axis < AXES; axis++)
    out.winding2[axis] = (double)graph->winding2[axis] + marked->winding2[axis];
  return out;
}

// At B = 0 a loop through one line alone says nothing, and most are such.
static void take_snapshot(Source *source, const Graph *graph) {
  const Run *run = &source->run;
  const Slice slice = loops_slice(source->engine);
  const bool in_field = run->system.field > 0;
  Snapshot *out = &source->snapshot;
  uint32_t *listed = source->listed_labels, count = 0;
  for (uint32_t label = 1; label <= slice.label_count; label++) {
    const bool is_listed = in_field | (slice.counts[label] > 1);
    count += is_listed;
    listed[label] = is_listed * count;
  }
  out->label_count = count;
  const uint32_t lines = system_lines(&run->system);
  for (uint32_t line = 0; line < lines; line++)
    out->labels[line] = (2 * slice.spins[line] - 1) * (int32_t)listed[slice.labels[line]];
  const double scale = (double)run->ticks / (double)graph->period;
  for (uint32_t label = 1; in_field && label <= count; label++)
    out->lengths[label] = (uint64_t)((double)slice.lengths[label] * scale + 0.5);
}

static void sweep_plainly(Source *source, Text *lines) {
  const Graph graph = loops_sweep(source->engine);
  if (source->run.snapshots)
    take_snapshot(source, &graph);
  configuration_from_graph(source->ctx, &source->run, &graph, &source->configuration);
  configuration_write(&source->run, &source->configuration, lines);
}

static void sweep_with_redraws(Source *source, Text *lines) {
  const Run *run = &source->run;
  Configuration *configuration = &source->configuration;
  const Graph fixed = loops_sweep_marked(source->engine);
  if (run->snapshots)
    take_snapshot(source, &fixed);
  source->graph_lines.size = 0;
  const MarkedMeans marked =
      loops_redraw(source->engine, &run->redraws, (GraphList){list_graph, source});
  configuration_from_graph(source->ctx, run, &fixed, configuration);
  const Estimators estimators = combine(run, &fixed, configuration, &marked);
  sweep_write_shared(run, configuration, &estimators, lines);
  text_append(lines, source->graph_lines.data, source->graph_lines.size);
  source->snapshot.structure = marked.structure;
}

void source_sweep(Source *source, Text *lines) {
  (source->run.redraws.redraws ? sweep_with_redraws : sweep_plainly)(source, lines);
  if (source->run.snapshots)
    snapshot_write(&source->run, &source->snapshot, lines);
  if (source->times)
    times_write(loop_times_measure(source->times), lines);
}
