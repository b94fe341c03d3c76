#include "correlate/decay.h"

#include "measure/observables.h"
#include "stats/ensemble.h"

#include <math.h>

static const double MAX_SUMS = 1.5e8; // of all blocks

typedef struct {
  Context *ctx;
  uint64_t blocks, steps;
  Decays *out;
  Bins bins;
  Bins means;        // with disorder: those of S^3(k) in the sample at hand
  Ensemble integral; // the sums of s1 and of s3 over all lags and wave vectors
  TimeSeries slow;   // sums that show the autocorrelation times
  Run run;
  Spread energy, magnetization; // with loops, the second is of M^2; with disorder, of one sample
  Spread variance;              // of M, over the samples that have ended
} Reader;

static bool are_same_waves(WaveVectors a, WaveVectors b) {
  bool same = a.count == b.count;
  for (size_t k = 0; same && k < a.count; k++)
    same = vector_length(vector_add(a.items[k], -1, b.items[k])) < 1e-9;
  return same;
}

static bool check_same_steps(const Reader *r, const Run *run) {
  const Run *first = &r->out->streams.chains->run;
  TimeCorrelations own = times_new(r->ctx, run);
  const bool same = run->times == first->times && !run->at == !first->at &&
                    are_same_waves(own.waves, r->out->shape.waves);
  times_free(r->ctx, &own);
  return same ||
         FAIL(r->ctx, "cannot mix different runs: --times or --at differ from the first stream's");
}

static void end_magnetization(Reader *r) {
  if (r->magnetization.count > 0)
    spread_add(&r->variance, run_is_directed(&r->run) ? spread_variance(&r->magnetization)
                                                      : r->magnetization.mean);
  r->magnetization = (Spread){0};
}

static void add_warmth(Reader *r, const Sweep *sweep) {
  const SweepData data = sweep_data(&r->run, sweep, (Offsets){0});
  double energy = 0;
  estimator_measure(observable_estimator(OBSERVABLES, &r->run), &data, &energy);
  spread_add(&r->energy, energy);
  for (size_t copy = 0; data.fields && copy < COPIES; copy++)
    spread_add(&r->magnetization, data.fields[COLUMN_MAGNETIZATIONS + copy]);
  if (!data.fields)
    spread_add(&r->magnetization, data.winding2[AXIS_T]);
}

// Each magnon changes M by 1, and has an energy of about T.
static Warmth warmth_of(Reader *r) {
  const System *system = &r->out->streams.chains->run.system;
  end_magnetization(r);
  const double excited = r->variance.mean / system_sites(system);
  return (Warmth){excited, fmin(1, excited) * fmin(1, 1 / (system->beta * fabs(r->energy.mean)))};
}

static bool prepare(Reader *r, const Run *run) {
  Context *ctx = r->ctx;
  const TimeCorrelations *shape = &r->out->shape;
  Run newest = *run; // its sums have room for all that any chain may have
  newest.sampler_version = SAMPLER_WITH_DIRECTION;
  r->out->shape = times_new(ctx, &newest);
  const double width = (double)times_width(shape);
  if (width * (double)(r->blocks ? r->blocks : MAX_DEFAULT_BLOCKS) > MAX_SUMS)
    return FAIL(ctx,
                "%.3g values times the blocks are above the limit of %.2g; take fewer --blocks",
                width, MAX_SUMS);
  r->steps = run->times;
  r->bins = width > 1e4 ? bins_new_few(ctx, times_width(shape), r->blocks)
                        : bins_new(ctx, times_width(shape), r->blocks, 0);
  if (system_has_disorder(&run->system) && shape->has_means)
    r->means = bins_new_few(ctx, 2 * shape->waves.count, 8);
  r->integral = ensemble_new(ctx, COMPONENTS, r->blocks);
  r->slow = time_series_new(ctx, COMPONENTS, r->blocks);
  return true;
}

// The product of the means of a chain's two halves has no bias from their noise, which the square
// of its one mean would have. So s3 becomes connected within the sample.
static void connect_sample(Reader *r) {
  const TimeCorrelations *shape = &r->out->shape;
  const size_t used = r->means.used, width = r->means.width;
  double *halves = NEW(r->ctx, double, 2 * width), *sums = bins_last(&r->bins);
  bins_average(&r->means, 0, size_max(1, used / 2), halves);
  bins_average(&r->means, used / 2, used, halves + width);
  for (size_t k = 0; k < width; k++)
    for (size_t lag = 0; lag < shape->lags; lag++)
      sums[times_place(shape, k / 2, OF_S3) + lag] -=
          (double)r->means.total * halves[k] * halves[width + k];
  context_free(r->ctx, halves);
  bins_clear(&r->means);
}

static void end_sample(Reader *r) {
  if (r->means.total)
    connect_sample(r);
  bins_end_sample(r->ctx, &r->bins);
}

static bool begin_chain(void *self, const Run *run) {
  Reader *r = self;
  r->run = *run;
  r->out->has_direction &= run_has_direction(run);
  if (!r->steps)
    return prepare(r, run);
  if (system_has_disorder(&run->system)) {
    end_magnetization(r);
    end_sample(r);
    ensemble_end_sample(r->ctx, &r->integral);
  }
  return check_same_steps(r, run);
}

static void add(void *self, const Sweep *sweep) {
  Reader *r = self;
  const TimeCorrelations *times = &sweep->times;
  double *all = bins_next(&r->bins), *means = r->means.width ? bins_next(&r->means) : NULL;
  double totals[COMPONENTS] = {0};
  for (size_t wave = 0; wave < times->waves.count; wave++) {
    const size_t at_mean = times_place(times, wave, COMPONENTS);
    // The sums may have a longer stride than this chain's values.
    double *sums = all + times_place(&r->out->shape, wave, OF_S1) - times_place(times, wave, OF_S1);
    const double *mean = times->values + at_mean, square = mean[0] * mean[0] + mean[1] * mean[1];
    for (Component component = 0; component < COMPONENTS; component++)
      for (size_t k = times_place(times, wave, component), end = k + times->lags; k < end; k++) {
        const double value = times->values[k] + (component == OF_S3 ? square : 0);
        sums[k] += value;
        totals[component] += value;
      }
    for (size_t k = at_mean; k < times_place(times, wave + 1, OF_S1); k++)
      sums[k] += times->values[k];
    for (size_t part = 0; means && part < 2; part++)
      means[2 * wave + part] += mean[part];
  }
  time_series_add(&r->slow, totals);
  time_series_add(&r->integral.sweeps, totals);
  add_warmth(r, sweep);
}

static void connect(const TimeCorrelations *shape, double *values) {
  for (size_t wave = 0; wave < shape->waves.count; wave++) {
    const double *mean = values + times_place(shape, wave, COMPONENTS);
    double *s3 = values + times_place(shape, wave, OF_S3);
    for (size_t lag = 0; lag < shape->lags; lag++) {
      const double connected = s3[lag] - mean[0] * mean[0] - mean[1] * mean[1];
      s3[lag] = fabs(connected) < 1e-10 * fabs(s3[lag]) ? 0 : connected;
    }
  }
}

static bool check_samples(Reader *r) {
  Jackknife jackknife;
  if (!ensemble_jackknife(r->ctx, &r->integral, r->out->streams.blocks, &jackknife))
    return false;
  Average *averages = NEW(r->ctx, Average, COMPONENTS);
  for (Component c = 0; c < COMPONENTS; c++) {
    Linearized sum = {jackknife.means[c]};
    sum.slopes[c] = 1;
    averages[c] = ensemble_average(r->ctx, &r->integral, &jackknife, c == OF_S1 ? "s1" : "s3", sum);
  }
  r->out->integral = (Averages){.items = averages, .count = COMPONENTS};
  return true;
}

bool decays_measure(Context *ctx, const StreamInput *input, Decays *out) {
  *out = (Decays){.has_direction = true};
  Reader r = {ctx, input->blocks, .out = out};
  StreamInput own = *input;
  own.times = own.any_sampler = true;
  if (!stream_read(ctx, &own, (Visitor){begin_chain, add, &r}, &out->streams))
    return false;
  const bool has_samples = r.bins.sample;
  if (has_samples)
    end_sample(&r);
  const double tau = fmax(time_series_tau(&r.slow, OF_S1), time_series_tau(&r.slow, OF_S3));
  if (!stream_jackknife(ctx, &out->streams, &r.bins, tau, &out->jackknife))
    return false;
  out->warmth = warmth_of(&r);
  for (size_t k = 0; !has_samples && k <= out->jackknife.blocks; k++)
    connect(&out->shape, out->jackknife.means + k * out->jackknife.width);
  return !has_samples || check_samples(&r);
}

enum { OF_S_PLUS = COMPONENTS, QUANTITIES };

static Estimate estimate_at(Context *ctx, const Decays *d, size_t wave, size_t quantity,
                            size_t step) {
  static const double ROUNDING = 1e-11, DIGITS_OF_STREAM = 1e-5;
  const size_t steps = d->streams.chains->run.times, lag = size_min(step, steps - step);
  double *samples = NEW(ctx, double, d->jackknife.blocks + 1);
  for (size_t k = 0; k <= d->jackknife.blocks; k++) {
    const double *means = d->jackknife.means + k * d->jackknife.width;
    const double even =
        means[times_place(&d->shape, wave, quantity == OF_S3 ? OF_S3 : OF_S1) + lag];
    samples[k] =
        quantity == OF_S_PLUS
            ? 2 * (even + (lag == step ? 1 : -1) * means[times_place_of_odd(&d->shape, wave) + lag])
            : even;
    samples[k] = fabs(samples[k]) < DIGITS_OF_STREAM * fabs(even) ? 0 : samples[k];
  }
  Estimate estimate = estimate_from_jackknife(samples, d->jackknife.blocks);
  estimate.error = estimate.error < ROUNDING * fabs(estimate.value) ? 0 : estimate.error;
  return estimate_allowing_for_rare_events(ctx, estimate);
}

// A value at time 0 that is not 0 and never changed is exact, as is the 1/4 of a single spin.
static const Estimate *estimates_of(Context *ctx, const Decays *d, size_t wave, size_t quantity) {
  const size_t steps = d->streams.chains->run.times;
  Estimate *all = NEW(ctx, Estimate, steps);
  for (size_t step = 0; step < steps; step++)
    all[step] = estimate_at(ctx, d, wave, quantity, step);
  const size_t exact = all->error == 0 && all->value != 0;
  if (estimates_bound_unreached(all + exact, steps - exact))
    context_remark(ctx,
                   "a value that never changed has the least error of its other times, or NaN");
  return all;
}

void decays_report(Output *out, const Decays *d) {
  Context *ctx = out->rows.ctx;
  const Run *run = &d->streams.chains->run;
  output_note(out, "blocks", "%zu", d->jackknife.blocks);
  output_columns(out, "kx ky kz time s1 s1_err s3 s3_err");
  output_columns(out, d->has_direction ? "s_plus s_plus_err excited heat" : "excited heat");
  const size_t count = d->has_direction ? QUANTITIES : COMPONENTS;
  for (size_t wave = 0; wave < d->shape.waves.count; wave++) {
    const Estimate *estimates[QUANTITIES];
    for (size_t k = 0; k < count; k++)
      estimates[k] = estimates_of(ctx, d, wave, k);
    for (size_t step = 0; step < run->times; step++) {
      for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
        output_real(out, d->shape.waves.items[wave].of[axis], 12);
      output_real(out, run->system.beta * (double)step / (double)run->times, 12);
      for (size_t k = 0; k < count; k++)
        output_estimate(out, estimates[k][step]);
      output_real(out, d->warmth.excited, 3);
      output_real(out, d->warmth.heat, 3);
      output_end_row(out);
    }
  }
}
