#include "fit/minimize.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <math.h>
#include <string.h>

enum { LAST_STEPS = 8 };
static const double MIN_SINGULAR_VALUE = 1e-11; // of the design, with unit columns
static const double SETTLED = 1e-3;             // a Gauss-Newton step, in errors
static const double FAR = 1e60;                 // stands for a residual that is not finite

typedef struct {
  const Squares *squares;
  size_t held;
  double held_at;
} Problem;

static void load(const Problem *p, const gsl_vector *x, double *parameters) {
  for (size_t k = 0; k < x->size; k++)
    parameters[k] = k == p->held ? p->held_at : gsl_vector_get(x, k);
}

static int residuals_for_gsl(const gsl_vector *x, void *self, gsl_vector *out) {
  const Problem *p = self;
  double parameters[MAX_PARAMETERS];
  load(p, x, parameters);
  p->squares->residuals(p->squares->self, parameters, out);
  if (!(gsl_blas_dasum(out) < FAR))
    gsl_vector_set_all(out, FAR);
  return GSL_SUCCESS;
}

static int slopes_for_gsl(const gsl_vector *x, void *self, gsl_matrix *out) {
  const Problem *p = self;
  double parameters[MAX_PARAMETERS];
  load(p, x, parameters);
  p->squares->design(p->squares->self, parameters, out);
  for (size_t k = 0; k < x->size; k++) {
    gsl_vector_view column = gsl_matrix_column(out, k);
    if (k != p->held && gsl_blas_dasum(&column.vector) < FAR)
      gsl_vector_scale(&column.vector, -1);
    else
      gsl_vector_set_zero(&column.vector);
  }
  return GSL_SUCCESS;
}

double descend(Context *ctx, const Squares *s, Descent descent, double *parameters) {
  Problem problem = {s, descent.held, descent.held == NONE_HELD ? 0 : parameters[descent.held]};
  size_t steps = descent.steps;
  gsl_multifit_nlinear_fdf functions = {residuals_for_gsl, slopes_for_gsl, NULL,
                                        s->count,          s->parameters,  &problem};
  gsl_multifit_nlinear_parameters method = gsl_multifit_nlinear_default_parameters();
  method.scale = descent.is_unscaled ? gsl_multifit_nlinear_scale_levenberg : method.scale;
  gsl_multifit_nlinear_workspace *work =
      context_require(ctx, gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &method, s->count,
                                                      s->parameters));
  const gsl_vector_view start = gsl_vector_view_array(parameters, s->parameters);
  gsl_error_handler_t *handler = gsl_set_error_handler_off(); // no slope at all just ends it
  gsl_multifit_nlinear_init(&start.vector, &functions, work);
  for (int reason = 0; steps && gsl_multifit_nlinear_iterate(work) == GSL_SUCCESS; steps--)
    if (gsl_multifit_nlinear_test(1e-13, 0, 0, &reason, work) == GSL_SUCCESS)
      break;
  gsl_set_error_handler(handler);
  load(&problem, gsl_multifit_nlinear_position(work), parameters);
  const double chi2 = pow(gsl_blas_dnrm2(gsl_multifit_nlinear_residual(work)), 2);
  gsl_multifit_nlinear_free(work);
  return chi2;
}

static bool refuse_direction(Context *ctx, const Squares *s, const double *direction) {
  Text names = text_new(ctx);
  size_t count = 0;
  for (size_t k = 0; k < s->parameters; k++)
    if (!(fabs(direction[k]) < 0.05))
      text_printf(&names, "%s%s", count++ ? ", " : "", s->names[k]);
  return FAIL(ctx, "the data leave the parameter%s %s undetermined; %s", count > 1 ? "s" : "",
              names.data,
              count > 1 ? "only a combination of them counts"
                        : "the formula does not change with it, or it needs another --start");
}

double minimum_linearize(Context *ctx, const Squares *s, Minimum *m, double *weakest) {
  const size_t count = s->parameters;
  if (!m->gain.matrix.data) {
    m->gain = gsl_matrix_view_array(NEW(ctx, double, count * s->count), count, s->count);
    m->basis = gsl_matrix_view_array(NEW(ctx, double, count * s->count), s->count, count);
  }
  double norms[MAX_PARAMETERS], singular[MAX_PARAMETERS], work[MAX_PARAMETERS],
      turn[MAX_PARAMETERS * MAX_PARAMETERS];
  gsl_matrix_view v = gsl_matrix_view_array(turn, count, count);
  gsl_vector_view values = gsl_vector_view_array(singular, count),
                  space = gsl_vector_view_array(work, count);
  s->design(s->self, m->parameters, &m->basis.matrix);
  for (size_t k = 0; k < count; k++) {
    gsl_vector_view column = gsl_matrix_column(&m->basis.matrix, k);
    norms[k] = gsl_blas_dnrm2(&column.vector);
    weakest[k] = !isfinite(norms[k]);
    if (!isfinite(norms[k]))
      return NAN;
    gsl_vector_scale(&column.vector, norms[k] > 1e-100 ? 1 / norms[k] : 0);
  }
  gsl_linalg_SV_decomp(&m->basis.matrix, &v.matrix, &values.vector, &space.vector);
  for (size_t k = 0; k < count; k++)
    weakest[k] = gsl_matrix_get(&v.matrix, k, count - 1);
  for (size_t k = 0; k < count * count; k++)
    turn[k] /= norms[k / count] * singular[k % count];
  gsl_blas_dgemm(CblasNoTrans, CblasTrans, 1, &v.matrix, &m->basis.matrix, 0, &m->gain.matrix);
  return singular[count - 1];
}

static bool find_gain(Context *ctx, const Squares *s, Minimum *m) {
  double weakest[MAX_PARAMETERS] = {0};
  const double least = minimum_linearize(ctx, s, m, weakest);
  if (isnan(least))
    return FAIL(
        ctx, "does not converge: it ends where the slope by %s is not finite; give another --start",
        s->names[cblas_idamax((int)s->parameters, weakest, 1)]);
  return least > MIN_SINGULAR_VALUE || refuse_direction(ctx, s, weakest);
}

double minimum_error(const Minimum *m, size_t parameter) {
  const gsl_vector_const_view row = gsl_matrix_const_row(&m->gain.matrix, parameter);
  return gsl_blas_dnrm2(&row.vector);
}

// GSL stops where rounding hides the fall of chi2. Steps by the slopes alone get further, and show
// whether this is a minimum at all.
static bool settle(Context *ctx, const Squares *s, Minimum *m) {
  gsl_vector_view residuals = gsl_vector_view_array(NEW(ctx, double, s->count), s->count);
  m->gain.matrix.data = NULL;
  for (size_t round = 0;; round++) {
    if (!find_gain(ctx, s, m))
      return false;
    double steps[MAX_PARAMETERS], largest = 0;
    size_t moving = 0;
    gsl_vector_view step = gsl_vector_view_array(steps, s->parameters);
    s->residuals(s->self, m->parameters, &residuals.vector);
    m->chi2 = pow(gsl_blas_dnrm2(&residuals.vector), 2);
    gsl_blas_dgemv(CblasNoTrans, 1, &m->gain.matrix, &residuals.vector, 0, &step.vector);
    for (size_t k = 0; k < s->parameters; k++) {
      const double size = fabs(steps[k]) / (minimum_error(m, k) + 1e-10 * fabs(m->parameters[k]));
      if (!(size <= largest))
        largest = size, moving = k;
    }
    if (largest < SETTLED * sqrt(1 + m->chi2) && round)
      return true;
    if (round == LAST_STEPS || !(largest < 1e3 * SETTLED * sqrt(1 + m->chi2)))
      return FAIL(ctx,
                  "does not converge: the parameter %s is still moving at %.6g; give a better "
                  "--start, or more data",
                  s->names[moving], m->parameters[moving]);
    for (size_t k = 0; k < s->parameters; k++)
      m->parameters[k] += steps[k];
  }
}

bool minimize(Context *ctx, const Squares *s, Minimum *m) {
  descend(ctx, s, (Descent){NONE_HELD, MOST_STEPS}, m->parameters);
  return settle(ctx, s, m);
}

// A walk along the profile: chi2 at one parameter's value, with the others fitted anew.
typedef struct {
  Context *ctx;
  const Squares *squares;
  const Minimum *minimum;
  size_t parameter;
  double error;                  // the parabola's, with the sign of the walk's direction
  double inside[MAX_PARAMETERS]; // the last place under the level, from which the next starts
} Walk;

static bool is_under(Walk *w, double errors, double rise) {
  double parameters[MAX_PARAMETERS];
  memcpy(parameters, w->inside, sizeof parameters);
  parameters[w->parameter] = w->minimum->parameters[w->parameter] + errors * w->error;
  const bool is_low = descend(w->ctx, w->squares, (Descent){w->parameter, TRIAL_STEPS},
                              parameters) < w->minimum->chi2 + rise;
  if (is_low)
    memcpy(w->inside, parameters, sizeof parameters);
  return is_low;
}

// Finds the distance, in errors, at which chi2 has risen by 4. It is beyond `inside`.
static double find_rise(Walk *w, double inside) {
  enum { HALVINGS = 6 };
  static const double FARTHEST = 1e3;
  double outside = 2 * inside;
  while (outside < FARTHEST && is_under(w, outside, 4))
    inside = outside, outside *= 2;
  for (int k = 0; outside < FARTHEST && k < HALVINGS; k++) {
    const double middle = (inside + outside) / 2;
    *(is_under(w, middle, 4) ? &inside : &outside) = middle;
  }
  return outside < FARTHEST ? outside : INFINITY;
}

// A parabola has risen by 4 at two errors. A profile that does so before three is taken for one.
double minimum_profile_factor(Context *ctx, const Squares *s, const Minimum *m, size_t parameter) {
  const double error = minimum_error(m, parameter);
  double factor = 1;
  if (s->is_linear || !(m->chi2 < 1e9) || error < 1e-10 * fabs(m->parameters[parameter]))
    return factor;
  for (int side = -1; side <= 1; side += 2) {
    Walk w = {ctx, s, m, parameter, side * error};
    memcpy(w.inside, m->parameters, sizeof w.inside);
    if (is_under(&w, 1.5, 4) && is_under(&w, 3, 4))
      factor = fmax(factor, find_rise(&w, 3) / 2);
  }
  return factor;
}
