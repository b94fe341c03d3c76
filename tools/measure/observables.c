#include "measure/observables.h"

#include "measure/field.h"
#include "stats/bins.h"

#include <math.h>

enum { FINE_BINS = 1 << 14 };

static const char *const ZERO_FIELD_NAMES[MAX_OBSERVABLES] = {
    "energy", "chi1", "chi3", "stiffness", "winding_x2", "winding_y2", "winding_t2"};
static const char *const FIELD_NAMES[] = {"energy", "phi1"};

// The exchange energy per site is linear in the numbers of crosses and bars.
typedef struct {
  double constant, per_cross, per_bar;
} Energy;

typedef struct {
  Run run;
  Energy energy;
  Bins bins;
  Spread spreads[MAX_OBSERVABLES];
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

static void add(void *self, const Configuration *c) {
  Meter *meter = self;
  const Model *model = &meter->run.model;
  const Energy *e = &meter->energy;
  // A loop of winding w adds +-w/2 to the configuration's winding number.
  const double x = (double)c->winding2[AXIS_X] / 4, y = (double)c->winding2[AXIS_Y] / 4;
  const double t = (double)c->winding2[AXIS_T] / 4;
  const double values[MAX_OBSERVABLES] = {
      e->constant + e->per_cross * (double)c->crosses + e->per_bar * (double)c->bars,
      model->field > 0 ? graph_phi1(&meter->run, c, model_source(model), LONG_LOOPS)
                       : model_volume(model) * graph_square_sum(&meter->run, c),
      model->beta * t / model_sites(model),
      (x + y) / (2 * model->beta),
      x,
      y,
      t};
  double *sums = bins_next(&meter->bins);
  for (size_t k = 0; k < MAX_OBSERVABLES; k++) {
    sums[k] += values[k];
    spread_add(&meter->spreads[k], values[k]);
  }
}

static Observable summarize(Context *ctx, const Meter *meter, const Jackknife *jackknife,
                            size_t k) {
  double *column = NEW(ctx, double, jackknife->blocks + 1);
  for (size_t sample = 0; sample <= jackknife->blocks; sample++)
    column[sample] = jackknife->means[sample * jackknife->width + k];
  const double variance = spread_variance(&meter->spreads[k]);
  const char *name = meter->run.model.field > 0 ? FIELD_NAMES[k] : ZERO_FIELD_NAMES[k];
  if (variance == 0)
    context_warn(ctx, "%s never changed, so the run is too short to give its error", name);
  return (Observable){name, estimate_from_jackknife(column, jackknife->blocks),
                      bins_autocorrelation(&meter->bins, k, variance)};
}

bool observables_measure(Context *ctx, const StreamInput *input, Observables *out) {
  Meter meter = {.bins = bins_new(ctx, MAX_OBSERVABLES, input->blocks, FINE_BINS)};
  Jackknife jackknife;
  if (!stream_read(ctx, input, (Visitor){begin_chain, add, &meter}, &out->streams) ||
      !bins_jackknife(ctx, &meter.bins, input->blocks, &jackknife))
    return false;
  out->count = meter.run.model.field > 0 ? COUNT_OF(FIELD_NAMES) : COUNT_OF(ZERO_FIELD_NAMES);
  double slowest = 0;
  for (size_t k = 0; k < out->count; k++) {
    out->items[k] = summarize(ctx, &meter, &jackknife, k);
    slowest = fmax(slowest, out->items[k].tau);
  }
  bins_check_length(ctx, &meter.bins, jackknife.blocks, slowest);
  return true;
}
