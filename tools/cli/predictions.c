#include "cli/predictions.h"

#include "base/checksum.h"
#include "eft/universal.h"
#include "expression/cell_errors.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

// Beyond this, a series' last order no longer bounds what follows it.
static const double MOST_DOUBT = 0.25;

// Where it is not given, the XY model's L_0 stands in, with an error. It enters chi1 only at the
// order epsilon^2.
static const double USUAL_L0 = 2.5;

typedef enum { MEAN, VARIANCE, PHI1, CHI1, CHI3, GAP } Formula;

static double evaluate(Formula formula, const Prediction *at, const double *values) {
  const Geometry *g = &at->geometry;
  const double k0 = at->constants->k0;
  switch (formula) {
  case MEAN:
    return eft_mean(g, values);
  case VARIANCE:
    return eft_variance(g, values) +
           (isnan(k0) ? 0 : eft_alpha2(g, values, k0) * pow(eft_scaling(g, values).epsilon, 3));
  case PHI1:
    return eft_phi1(g, values, at->field, k0);
  case CHI1:
    return eft_chi1(g, values);
  case GAP:
    return eft_rotor_gap(g, values);
  default:
    return eft_chi3(g, values);
  }
}

static double error_from_l0(Formula formula, const Prediction *at, double value) {
  const Constants *c = at->constants;
  if (!geometry_is_cold_solid(&at->geometry))
    return 0;
  Prediction moved = *at;
  moved.geometry =
      geometry_with_logarithm(at->geometry, log(c->l0 > 0 ? c->l0 + c->l0_error : 2 * USUAL_L0));
  return evaluate(formula, &moved, c->inputs.value) - value;
}

// The samples are a pair for each of M, rho and c, as expression/samples.h describes them. So all
// rows from the same constants are known to move together.
static Estimate predict(Context *ctx, Formula formula, const Prediction *at) {
  enum { SAMPLES = 2 * INPUT_COUNT };
  if (at->doubt > MOST_DOUBT)
    return (Estimate){NAN, NAN};
  const Inputs *inputs = &at->constants->inputs;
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
  out.error = hypot(out.error, error_from_l0(formula, at, out.value));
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
  const Scaling scaling = eft_scaling(&at->geometry, at->constants->inputs.value);
  put_value(out, MEAN, at), put_error(out, MEAN, at);
  put_value(out, VARIANCE, at), put_error(out, VARIANCE, at);
  output_real(out, scaling_normalization(scaling), THEORY_DIGITS);
  output_real(out, scaling.epsilon, THEORY_DIGITS);
  output_exact(out, at->geometry.beta);
  output_real(out, eft_skewness(&at->geometry), THEORY_DIGITS);
  output_real(out, scaling.magnetization, THEORY_DIGITS);
}

static void field_row(Output *out, const Prediction *at) {
  output_exact(out, at->field);
  put_value(out, PHI1, at), put_error(out, PHI1, at);
  output_real(out, sqrt(eft_xi(&at->geometry, at->constants->inputs.value, at->field)), 6);
  output_exact(out, at->geometry.beta);
}

static void susceptibility_row(Output *out, const Prediction *at) {
  output_exact(out, at->geometry.beta);
  put_value(out, CHI1, at), put_value(out, CHI3, at);
  put_error(out, CHI1, at), put_error(out, CHI3, at);
}

static void rotor_row(Output *out, const Prediction *at) {
  put_value(out, GAP, at), put_error(out, GAP, at);
}

const PredictionTable MOMENTS_TABLE = {MOMENTS_COLUMNS, moments_row},
                      FIELD_TABLE = {"size field phi1 phi1_err mcl beta", field_row},
                      SUSCEPTIBILITY_TABLE = {SUSCEPTIBILITY_COLUMNS, susceptibility_row},
                      ROTOR_TABLE = {"size gap gap_err", rotor_row, .is_at_zero_temperature = true};

bool prediction_geometry(Context *ctx, const Constants *c, LatticeBox box, Geometry *out) {
  if (!geometry_new(ctx, box, c->inputs.value[VELOCITY], out))
    return false;
  if (!geometry_is_cold_solid(out))
    return true;
  *out = geometry_with_logarithm(*out, log(c->l0 > 0 ? c->l0 : USUAL_L0));
  return !(c->l0 > 0) || out->beta2 > 0 ||
         FAIL(ctx, "no theory applies at size %g, which must be well above L_0 = %g", box.size,
              c->l0);
}

bool prediction_put_rows(Output *out, const PredictionTable *table, Prediction at, LatticeBox box,
                         Reals fields) {
  enum { LONG_TIME = 4 }; // in lengths of the box; a magnon then has the weight exp(-8 pi)
  Context *ctx = out->rows.ctx;
  const double *inputs = at.constants->inputs.value;
  if (!prediction_geometry(ctx, at.constants, box, &at.geometry))
    return false;
  const double doubt = eft_doubt_of_size(ctx, &at.geometry, inputs);
  box.beta =
      LONG_TIME * fmax(box.lengths[0], fmax(box.lengths[1], box.lengths[2])) / inputs[VELOCITY];
  if (table->is_at_zero_temperature && !geometry_new(ctx, box, inputs[VELOCITY], &at.geometry))
    return false;
  for (size_t k = 0; k < size_max(1, fields.count); k++) {
    at.field = fields.count ? fields.values[k] : 0;
    at.doubt =
        doubt + (fields.count ? eft_doubt_of_field(ctx, &at.geometry, inputs, at.field, false) : 0);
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

void prediction_put_potential(Output *out, Geometry geometry, Reals psis, double k0,
                              bool as_printed) {
  static const double MOST_ERROR = 0.25; // beyond it, the logarithm's error has no bound
  const bool has_error = geometry_is_cold_solid(&geometry);
  output_columns(out, has_error ? "psi u0 u1 u0_err" : "psi u0 u1");
  for (const double *psi = psis.values; psi < psis.values + psis.count; psi++) {
    Universal u = universal_at(&geometry, *psi);
    if (!(u.u0_error < MOST_ERROR && isfinite(u.u0)))
      u = (Universal){NAN, NAN, NAN, NAN};
    output_exact(out, *psi);
    output_real(out, u.u0, THEORY_DIGITS + 1);
    output_real(out, u.u1 + k0 * u.u1_per_k0 + (as_printed ? *psi / 2 : 0), THEORY_DIGITS);
    if (has_error)
      output_real(out, u.u0_error, 3);
    output_end_row(out);
  }
}
