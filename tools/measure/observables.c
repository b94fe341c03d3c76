#include "measure/observables.h"

#include "measure/field.h"
#include "stats/bins.h"

#include <math.h>

enum { FINE_BINS = 1 << 14 };

// What is averaged over the sweeps. The excess is the number of elements less that of the first
// sweep, which keeps its square small.
typedef enum {
  ENERGY,
  ORDER,
  CHI3,
  STIFFNESS,
  WINDING_X,
  WINDING_Y,
  WINDING_T,
  EXCESS,
  EXCESS_SQUARED,
  FOURTH,
  COLUMNS
} Column;

static const char *const ZERO_FIELD_NAMES[] = {"energy",     "chi1",       "chi3",      "stiffness",
                                               "winding_x2", "winding_y2", "winding_t2"};
static const char *const FIELD_NAMES[] = {"energy", "phi1"};

// The exchange energy per site is linear in the numbers of crosses and bars.
typedef struct {
  double constant, per_cross, per_bar;
} Energy;

typedef struct {
  Run run;
  Energy energy;
  Bins bins;
  double first_elements;
  Spread spreads[COLUMNS];
  double excess_products, order_products; // as Spread's squares, with EXCESS_SQUARED and FOURTH
} Meter;

static Energy energy_of(const Model *model) {
  if (!model->slices)
    return (Energy){0.5, -1 / model_volume(model), -1 / model_volume(model)};
  // -d ln Z/d beta, from the logarithmic derivative of each plaquette's weight.
  const double x = model_trotter_step(model), none = tanh(x);
  const double cross = 1 / tanh(x), bar = 1 - 2 / expm1(-2 * x);
  const double points = (double)SUBSTEPS * model->slices * model_sites(model);
  return (Energy){(1 - none) / 2, (none - cross) / points, (none - bar) / points};
}

static bool begin_chain(void *self, const Run *run) {
  Meter *meter = self;
  meter->run = *run;
  meter->energy = energy_of(&run->model);
  return true;
}

static void add(void *self, const Sweep *sweep) {
  Meter *meter = self;
  const Model *model = &meter->run.model;
  const Energy *e = &meter->energy;
  const Estimators loops = sweep_estimators(&meter->run, sweep);
  const double crosses = (double)sweep->shared.crosses, bars = (double)sweep->shared.bars;
  if (!meter->bins.total)
    meter->first_elements = crosses + bars;
  const double excess = crosses + bars - meter->first_elements;
  // A loop of winding w adds +-w/2 to the configuration's winding number.
  const double x = loops.winding2[AXIS_X] / 4, y = loops.winding2[AXIS_Y] / 4;
  const double t = loops.winding2[AXIS_T] / 4;
  const double values[COLUMNS] = {
      [ENERGY] = e->constant + e->per_cross * crosses + e->per_bar * bars,
      [ORDER] = model->field > 0 ? loops.phi1 : model_volume(model) * loops.square,
      [CHI3] = model->beta * t / model_sites(model),
      [STIFFNESS] = (x + y) / (2 * model->beta),
      [WINDING_X] = x,
      [WINDING_Y] = y,
      [WINDING_T] = t,
      [EXCESS] = excess,
      [EXCESS_SQUARED] = excess * excess,
      [FOURTH] = loops.fourth};
  const double excess_step = excess - meter->spreads[EXCESS].mean;
  const double order_step = values[ORDER] - meter->spreads[ORDER].mean;
  double *sums = bins_next(&meter->bins);
  for (Column k = 0; k < COLUMNS; k++) {
    sums[k] += values[k];
    spread_add(&meter->spreads[k], values[k]);
  }
  meter->excess_products += excess_step * (excess * excess - meter->spreads[EXCESS_SQUARED].mean);
  meter->order_products += order_step * (loops.fourth - meter->spreads[FOURTH].mean);
}

// A function of the means of up to two columns, to first order about them.
typedef struct {
  const char *name;
  double value;
  Column columns[2];
  double slopes[2], products;
} Function;

static Function specific_heat(const Meter *meter, const double *mean) {
  const double sites = model_sites(&meter->run.model), excess = mean[EXCESS];
  return (Function){"specific_heat",
                    (mean[EXCESS_SQUARED] - excess * excess - excess - meter->first_elements) /
                        sites,
                    {EXCESS, EXCESS_SQUARED},
                    {-(2 * excess + 1) / sites, 1 / sites},
                    meter->excess_products};
}

static Function binder_ratio(const Meter *meter, const double *mean) {
  const double square = mean[ORDER] / model_volume(&meter->run.model);
  const double ratio = mean[FOURTH] / (square * square);
  return (Function){"binder",
                    ratio,
                    {ORDER, FOURTH},
                    {-2 * ratio / mean[ORDER], 1 / (square * square)},
                    meter->order_products};
}

static double linear_part(const Function *f, const double *row) {
  return f->slopes[0] * row[f->columns[0]] + f->slopes[1] * row[f->columns[1]];
}

static Observable summarize(Context *ctx, const Meter *meter, const Jackknife *jackknife,
                            Function f) {
  double *samples = NEW(ctx, double, jackknife->blocks + 1);
  const double offset = f.value - linear_part(&f, jackknife->means);
  for (size_t sample = 0; sample <= jackknife->blocks; sample++)
    samples[sample] = offset + linear_part(&f, jackknife->means + sample * jackknife->width);
  Bins series = meter->bins;
  series.width = 1;
  series.sums = NEW(ctx, double, series.used);
  for (size_t bin = 0; bin < series.used; bin++)
    series.sums[bin] = linear_part(&f, meter->bins.sums + bin * COLUMNS);
  double variance = 2 * f.slopes[0] * f.slopes[1] * f.products / (double)series.total;
  for (size_t k = 0; k < 2; k++)
    variance += f.slopes[k] * f.slopes[k] * spread_variance(&meter->spreads[f.columns[k]]);
  Observable out = {f.name, estimate_from_jackknife(samples, jackknife->blocks),
                    bins_autocorrelation(&series, 0, variance)};
  if (!(variance > 0)) {
    context_warn(ctx, "%s never changed, so the run is too short to give its error", f.name);
    out.estimate.error = out.tau = NAN;
  }
  return out;
}

bool observables_measure(Context *ctx, const StreamInput *input, Observables *out) {
  Meter meter = {.bins = bins_new(ctx, COLUMNS, input->blocks, FINE_BINS)};
  Jackknife jackknife;
  if (!stream_read(ctx, input, (Visitor){begin_chain, add, &meter}, &out->streams) ||
      !bins_jackknife(ctx, &meter.bins, input->blocks, &jackknife))
    return false;
  const bool in_field = meter.run.model.field > 0;
  Function functions[MAX_OBSERVABLES];
  out->count = in_field ? COUNT_OF(FIELD_NAMES) : COUNT_OF(ZERO_FIELD_NAMES);
  for (Column k = 0; k < out->count; k++)
    functions[k] =
        (Function){in_field ? FIELD_NAMES[k] : ZERO_FIELD_NAMES[k], jackknife.means[k], {k}, {1}};
  if (!in_field && !meter.run.model.slices)
    functions[out->count++] = specific_heat(&meter, jackknife.means);
  if (!in_field)
    functions[out->count++] = binder_ratio(&meter, jackknife.means);
  double slowest = 0;
  for (size_t k = 0; k < out->count; k++) {
    out->items[k] = summarize(ctx, &meter, &jackknife, functions[k]);
    slowest = fmax(slowest, out->items[k].tau);
  }
  bins_check_length(ctx, &meter.bins, jackknife.blocks, slowest);
  return true;
}
