#include "cli/predictions.h"

#include "base/checksum.h"
#include "expression/cell_errors.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

// Beyond this, a series' last order no longer bounds what follows it.
static const double MOST_DOUBT = 0.25;

typedef enum { MEAN, VARIANCE, PHI1, CHI1, CHI3 } Formula;

static double evaluate(Formula formula, const Prediction *at, const double *values) {
  const Geometry *g = &at->geometry;
  switch (formula) {
  case MEAN:
    return eft_mean(g, values);
  case VARIANCE:
    return eft_variance(g, values) +
           (isnan(at->k0) ? 0
                          : eft_alpha2(g, values, at->k0) * pow(eft_scaling(g, values).epsilon, 3));
  case PHI1:
    return eft_phi1(g, values, at->field, at->k0);
  case CHI1:
    return eft_chi1(g, values);
  default:
    return eft_chi3(g, values);
  }
}

// The samples are a pair for each of M, rho and c, as expression/samples.h describes them. So all
// rows from the same constants are known to move together.
static Estimate predict(Context *ctx, Formula formula, const Prediction *at) {
  enum { SAMPLES = 2 * INPUT_COUNT };
  if (at->doubt > MOST_DOUBT)
    return (Estimate){NAN, NAN};
  const Inputs *inputs = at->inputs;
  double *samples = NEW(ctx, double, SAMPLES);
  Estimate out = {evaluate(formula, at, inputs->value), .samples = samples};
  for (InputName name = 0; name < INPUT_COUNT; name++) {
    Inputs moved = *inputs;
    moved.value[name] += inputs->error[name];
    const double shift = evaluate(formula, at, moved.value) - out.value;
    out.error = hypot(out.error, shift);
    *samples++ = out.value + shift * sqrt(SAMPLES / (SAMPLES - 1.0) / 2);
    *samples++ = out.value - shift * sqrt(SAMPLES / (SAMPLES - 1.0) / 2);
  }
  out.sample_count = out.error > 0 ? SAMPLES : 0;
  out.error = hypot(out.error, out.value * (formula == VARIANCE ? sqrt(at->doubt) : at->doubt));
  const char *name = inputs_describe(ctx, at->magnet, inputs->value);
  out.sources =
      context_format(ctx, "%c%" PRIu32 ":%d", EXACT_MARK, checksum_of(name, strlen(name)), SAMPLES);
  return out;
}

static void put_value(Output *out, Formula formula, const Prediction *at) {
  const Estimate prediction = predict(out->rows.ctx, formula, at);
  output_samples(out, prediction);
  output_real(out, prediction.value, THEORY_DIGITS);
}

static void put_error(Output *out, Formula formula, const Prediction *at) {
  output_real(out, predict(out->rows.ctx, formula, at).error, 4);
}

static void moments_row(Output *out, const Prediction *at) {
  const Scaling scaling = eft_scaling(&at->geometry, at->inputs->value);
  put_value(out, MEAN, at), put_error(out, MEAN, at);
  put_value(out, VARIANCE, at), put_error(out, VARIANCE, at);
  output_real(out, scaling_normalization(scaling), THEORY_DIGITS);
  output_real(out, scaling.epsilon, THEORY_DIGITS);
  output_exact(out, at->geometry.beta);
  output_real(out, eft_skewness(&at->geometry), THEORY_DIGITS);
}

static void field_row(Output *out, const Prediction *at) {
  output_exact(out, at->field);
  put_value(out, PHI1, at), put_error(out, PHI1, at);
  output_real(out, sqrt(eft_xi(&at->geometry, at->inputs->value, at->field)), 6);
  output_exact(out, at->geometry.beta);
}

static void susceptibility_row(Output *out, const Prediction *at) {
  output_exact(out, at->geometry.beta);
  put_value(out, CHI1, at), put_value(out, CHI3, at);
  put_error(out, CHI1, at), put_error(out, CHI3, at);
}

const PredictionTable
    MOMENTS_TABLE = {"size mean mean_err variance variance_err normalization epsilon beta skewness",
                     moments_row},
    FIELD_TABLE = {"size field phi1 phi1_err mcl beta", field_row},
    SUSCEPTIBILITY_TABLE = {"size beta chi1 chi3 chi1_err chi3_err", susceptibility_row};

bool prediction_put_rows(Output *out, const PredictionTable *table, Prediction at, LatticeBox box,
                         Reals fields) {
  Context *ctx = out->rows.ctx;
  if (!geometry_new(ctx, box, at.inputs->value[VELOCITY], &at.geometry))
    return false;
  const double doubt = eft_doubt_of_size(ctx, &at.geometry, at.inputs->value);
  for (size_t k = 0; k < size_max(1, fields.count); k++) {
    at.field = fields.count ? fields.values[k] : 0;
    at.doubt = doubt + (fields.count ? eft_doubt_of_field(ctx, &at.geometry, at.inputs->value,
                                                          at.field, false)
                                     : 0);
    if (at.doubt > MOST_DOUBT)
      context_warn_again(ctx,
                         "there is no value at size %g, beta %g and field %g, which is too far "
                         "outside the formula's regime",
                         box.size, at.geometry.beta, at.field);
    output_exact(out, box.size);
    table->put_row(out, &at);
    output_end_row(out);
  }
  return true;
}
