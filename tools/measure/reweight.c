#include "measure/reweight.h"

#include "measure/field.h"
#include "stats/bins.h"

#include <math.h>

static const double MAX_SERIES_TILT = 0.6; // of h s: ln cosh is then good to 2e-5 a loop
static const double MIN_EFFECTIVE_SIZE = 200, MIN_EFFECTIVE_SHARE = 0.01;

typedef enum { WEIGHT, WEIGHTED_PHI1, COLUMNS } Column;

// Weights are kept relative to the largest so far, so that none overflows.
typedef struct {
  double log_unit, squares;
} Scale;

typedef struct {
  Context *ctx;
  Reweighted *targets;
  size_t count;
  Run run;
  Detail detail;
  Bins bins;
  Scale *scales;
  double *own;  // the log weights in the run's field: of the shared loops, then of each graph
  Bins samples; // with disorder: each sample's own Phi_1 and ln Z, which do not share its weights
} Reweighter;

enum { OWN_PHI1, OWN_LOG_Z };

// The ratio and the logarithm of a short chain's means have a bias in 1/sweeps, which is twice as
// large in its halves.
static void end_sample(Reweighter *r) {
  Bins *bins = &r->bins;
  if (!r->samples.sample)
    bins_end_sample(r->ctx, &r->samples);
  if (!bins->total)
    return;
  const size_t half = bins->used / 2,
               bounds[][2] = {{0, bins->used}, {0, half}, {half, bins->used}};
  double *sums = bins_next_whole(&r->samples), *means = NEW(r->ctx, double, bins->width);
  for (size_t part = 0; part < (half ? 3 : 1); part++) {
    const double factor = !half  ? 1
                          : part ? -0.5
                                 : 2,
                 count = bins_average(bins, bounds[part][0], bounds[part][1], means);
    for (size_t k = 0; k < r->count; k++) {
      const double *mean = means + k * COLUMNS, sum = mean[WEIGHT] * count;
      sums[k * COLUMNS + OWN_PHI1] += factor * mean[WEIGHTED_PHI1] / mean[WEIGHT];
      sums[k * COLUMNS + OWN_LOG_Z] += factor * (r->scales[k].log_unit + log(mean[WEIGHT]));
      r->targets[k].effective_size += part ? 0 : sum * sum / r->scales[k].squares;
    }
  }
  context_free(r->ctx, means);
  bins_clear(bins);
}

static bool begin_chain(void *self, const Run *run) {
  Reweighter *r = self;
  const double reach = MAX_SERIES_TILT / (run_cut_share(run) * system_volume(&run->system));
  if (r->own && system_has_disorder(&run->system))
    end_sample(r);
  r->run = *run;
  r->detail = LONG_LOOPS;
  RESIZE(r->ctx, r->own, 2 + run->redraws.graphs);
  for (size_t k = 0; k < r->count; k++) {
    if (r->targets[k].field <= reach)
      continue;
    if (!run->all_clusters)
      return FAIL(r->ctx, // with a limit that does not round up
                  "the sums of short loops reach only to field %.3g, not %.10g; simulate "
                  "nearer to it, or with --all-clusters",
                  0.995 * reach, r->targets[k].field);
    r->detail = ALL_LOOPS;
  }
  return true;
}

static void rescale(Reweighter *r, size_t target, double log_unit) {
  Scale *scale = &r->scales[target];
  const double factor = r->bins.total > 1 ? exp(scale->log_unit - log_unit) : 0;
  for (size_t bin = 0; bin < r->bins.used; bin++)
    for (Column column = 0; column < COLUMNS; column++)
      r->bins.sums[bin * r->bins.width + target * COLUMNS + column] *= factor;
  *scale = (Scale){log_unit, scale->squares * factor * factor};
}

// The mean weight of a sweep's listed graphs at another source, and their Phi_1 under it.
typedef struct {
  double log_weight, phi1;
} Moved;

static Moved move_sweep(const Reweighter *r, const Sweep *sweep, double source) {
  double top = -INFINITY, weight = 0, phi1 = 0;
  for (size_t k = 0; k < sweep->graph_count; k++) {
    const Configuration *graph = &sweep->graphs[k];
    const double log_weight = graph_log_weight(&r->run, graph, source, r->detail) - r->own[k + 1];
    const double new_top = fmax(top, log_weight), old = exp(top - new_top);
    const double added = exp(log_weight - new_top);
    weight = old * weight + added;
    phi1 = old * phi1 + added * graph_phi1(&r->run, graph, source, r->detail);
    top = new_top;
  }
  const double shared = graph_log_weight(&r->run, &sweep->shared, source, r->detail) - r->own[0];
  return (Moved){shared + top + log(weight / (double)sweep->graph_count),
                 graph_phi1(&r->run, &sweep->shared, source, r->detail) + phi1 / weight};
}

static void add(void *self, const Sweep *sweep) {
  Reweighter *r = self;
  for (size_t k = 0; k <= sweep->graph_count; k++)
    r->own[k] = graph_log_weight(&r->run, k ? &sweep->graphs[k - 1] : &sweep->shared,
                                 system_source(&r->run.system), r->detail);
  double *sums = bins_next(&r->bins);
  for (size_t k = 0; k < r->count; k++, sums += COLUMNS) {
    const Moved moved = move_sweep(r, sweep, r->targets[k].field * system_volume(&r->run.system));
    if (r->bins.total == 1 || moved.log_weight > r->scales[k].log_unit)
      rescale(r, k, moved.log_weight);
    const double weight = exp(moved.log_weight - r->scales[k].log_unit);
    sums[WEIGHT] += weight;
    sums[WEIGHTED_PHI1] += weight * moved.phi1;
    r->scales[k].squares += weight * weight;
  }
}

// The ratio and the logarithm are taken to first order about the means, which stays finite when
// one block holds nearly all the weight.
static void summarize(const Reweighter *r, const Jackknife *jackknife, size_t k) {
  Reweighted *target = &r->targets[k];
  double *phi1 = NEW(r->ctx, double, jackknife->blocks + 1);
  double *log_z = NEW(r->ctx, double, jackknife->blocks + 1);
  const double *mean = jackknife->means + k * COLUMNS, ratio = mean[WEIGHTED_PHI1] / mean[WEIGHT];
  for (size_t sample = 0; sample <= jackknife->blocks; sample++) {
    const double *row = mean + sample * jackknife->width;
    phi1[sample] = ratio + (row[WEIGHTED_PHI1] - ratio * row[WEIGHT]) / mean[WEIGHT];
    log_z[sample] = r->scales[k].log_unit + log(mean[WEIGHT]) + (row[WEIGHT] / mean[WEIGHT] - 1);
  }
  const double total = (double)r->bins.total, sum = mean[WEIGHT] * total;
  target->phi1 = estimate_from_jackknife(phi1, jackknife->blocks);
  target->log_z = estimate_from_jackknife(log_z, jackknife->blocks);
  target->effective_size = sum * sum / r->scales[k].squares;
  // Near the run's own field nearly all sweeps count, however few they are.
  if (target->effective_size >=
      fmin(total / 2, fmax(MIN_EFFECTIVE_SIZE, MIN_EFFECTIVE_SHARE * total)))
    return;
  target->phi1 = target->log_z = (Estimate){NAN, NAN};
  context_warn_again(r->ctx,
                     "at field %g there is no value, since the effective sample size is only %.0f "
                     "of %.0f; simulate nearer to it",
                     target->field, target->effective_size, total);
}

static bool average_samples(Reweighter *r, const StreamSummary *streams) {
  static const double MIN_IN_SAMPLE = 20;
  Jackknife jackknife;
  end_sample(r);
  if (!stream_jackknife(r->ctx, streams, &r->samples, 0, &jackknife))
    return false;
  for (size_t k = 0; k < r->count * COLUMNS; k++) {
    Reweighted *target = &r->targets[k / COLUMNS];
    double *samples = NEW(r->ctx, double, jackknife.blocks + 1);
    for (size_t sample = 0; sample <= jackknife.blocks; sample++)
      samples[sample] = jackknife.means[sample * jackknife.width + k];
    *(k % COLUMNS == OWN_PHI1 ? &target->phi1 : &target->log_z) =
        estimate_from_jackknife(samples, jackknife.blocks);
    const double size = target->effective_size / (double)r->samples.total;
    if (size >= fmin(MIN_IN_SAMPLE, 0.9 * (double)streams->used / (double)r->samples.total))
      continue;
    target->phi1 = target->log_z = (Estimate){NAN, NAN};
    context_warn_again(
        r->ctx,
        "at field %g there is no value, since the effective sample size is only %.1f "
        "in each chain; simulate nearer to it",
        target->field, size);
  }
  return true;
}

bool reweight(Context *ctx, const StreamInput *input, Reweighted *targets, size_t count,
              StreamSummary *streams) {
  Reweighter r = {.ctx = ctx, .targets = targets, .count = count, .scales = NEW(ctx, Scale, count)};
  for (size_t k = 0; k < count; k++)
    targets[k].effective_size = 0;
  r.bins = bins_new(ctx, count * COLUMNS, input->blocks, 1024);
  r.samples = bins_new(ctx, count * COLUMNS, input->blocks, 1024);
  Jackknife jackknife;
  if (!stream_read(ctx, input, (Visitor){begin_chain, add, &r}, streams))
    return false;
  if (r.samples.sample)
    return average_samples(&r, streams);
  if (!stream_jackknife(ctx, streams, &r.bins, monitor_order_tau(&streams->monitor), &jackknife))
    return false;
  for (size_t k = 0; k < count; k++)
    summarize(&r, &jackknife, k);
  return true;
}
