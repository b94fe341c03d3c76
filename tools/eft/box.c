// omega is minus the propagator of mass^2 xi at the origin, without the zero mode:
//   -omega = int dt exp(-xi t) (heat kernel - 1).
// Above the split the kernel is a short sum over momenta. Below it, it is (4 pi t)^(-d/2), and the
// integral, dimensionally regularized, is a series in xi t.
#include "eft/box.h"

#include "base/number.h"
#include "base/text.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_expint.h>
#include <gsl/gsl_sf_gamma.h>
#include <stdlib.h>
#include <string.h>

static const double DECAY = 40;       // terms below exp(-DECAY) are dropped
static const double SERIES_REACH = 4; // of |xi| split; beyond it the box's images are negligible
// In four dimensions the integral of dt/t starts at exp(-LOG_ORIGIN), so that the hypercube has
// beta_2 = 0.
static const double LOG_ORIGIN = 2.783617005539927;

static int by_square(const void *left, const void *right) {
  const double a = ((const Shell *)left)->square, b = ((const Shell *)right)->square;
  return (a > b) - (a < b);
}

static void list_momenta(Context *ctx, Box *box) {
  const double most = DECAY / box->split;
  size_t numbers[MAX_BOX_AXES], count = 1;
  for (uint32_t axis = 0; axis < box->axes; axis++)
    count *= numbers[axis] = (size_t)(sqrt(most) * box->sides[axis] / (2 * M_PI)) + 1;
  box->shells = NEW(ctx, Shell, count);
  for (size_t k = 1; k < count; k++) { // its digits are a momentum's numbers, without their signs
    Shell shell = {0, 1};
    for (size_t axis = 0, rest = k; axis < box->axes; rest /= numbers[axis++]) {
      shell.square += gsl_pow_2(2 * M_PI / box->sides[axis] * (double)(rest % numbers[axis]));
      shell.count *= rest % numbers[axis] ? 2 : 1;
    }
    if (shell.square < most)
      box->shells[box->shell_count++] = shell;
  }
}

static void merge_shells(Box *box) {
  qsort(box->shells, box->shell_count, sizeof *box->shells, by_square);
  size_t count = 1;
  for (size_t k = 1; k < box->shell_count; k++)
    if (box->shells[k].square < box->shells[count - 1].square * (1 + 1e-14))
      box->shells[count - 1].count += box->shells[k].count;
    else
      box->shells[count++] = box->shells[k];
  box->shell_count = count;
}

bool box_new(Context *ctx, double aspect, Box *out) {
  if (!(aspect >= MIN_ASPECT && aspect <= MAX_ASPECT))
    return FAIL(ctx, "the box's aspect (beta c/L)^(1/3) = %.3g is outside the limits %g to %g",
                aspect, MIN_ASPECT, MAX_ASPECT);
  return box_with_sides(ctx, 3, (double[]){1, 1, aspect * aspect * aspect}, out);
}

double box_distance(const Box *a, const Box *b) {
  double distance = 0;
  for (uint32_t axis = 0; axis < a->axes; axis++)
    distance = fmax(distance, fabs(log(a->sides[axis] / b->sides[axis])) / 2);
  return distance;
}

bool box_with_sides(Context *ctx, uint32_t axes, const double *sides, Box *out) {
  const double least = axes == 3 ? MIN_ASPECT * MIN_ASPECT : 0.5;
  double volume = 1, shortest = INFINITY;
  Text text = text_new(ctx);
  for (uint32_t axis = 0; axis < axes; axis++) {
    volume *= sides[axis];
    text_printf(&text, "%s%.3g", axis ? " x " : "", sides[axis]);
  }
  *out = (Box){axes};
  for (uint32_t axis = 0; axis < axes; axis++) {
    out->sides[axis] = sides[axis] / (axes == 3 ? cbrt(volume) : sqrt(sqrt(volume)));
    shortest = fmin(shortest, out->sides[axis]);
  }
  if (!(shortest >= 0.999 * least && volume > 0))
    return FAIL(ctx,
                "the box of %s is too far from a cube: its shortest side must be %g of their "
                "geometric mean",
                text.data, least);
  out->split = shortest * shortest / (4 * DECAY);
  list_momenta(ctx, out);
  merge_shells(out);
  RESIZE(ctx, out->shells, out->shell_count);
  out->damping = NEW(ctx, double, out->shell_count);
  for (size_t k = 0; k < out->shell_count; k++)
    out->damping[k] = out->shells[k].count * exp(-out->shells[k].square * out->split);
  return true;
}

bool box_parse(Context *ctx, const char *text, Box *out) {
  double sides[MAX_BOX_AXES] = {0};
  uint32_t axes = 0;
  bool ok = true;
  for (char *rest = context_format(ctx, "%s", text); ok && rest; axes++)
    ok = axes < MAX_BOX_AXES && number_parse_real(strsep(&rest, "xX"), &sides[axes]) &&
         sides[axes] > 0;
  return ok && axes >= 3
             ? box_with_sides(ctx, axes, sides, out)
             : FAIL(ctx, "a box needs 3 or 4 positive sides, as in 1x1x2, not '%.40s'", text);
}

// The integral of t^(n-1) (4 pi t)^(-d/2) up to the split, over split^n.
static double infinite_part(const Box *box, int n) {
  const double t = box->split, heat = 1 / (4 * M_PI * t), power = n - box->axes / 2.0;
  return heat * (box->axes == 3 ? sqrt(heat) : heat) *
         (power == 0 ? log(t) + LOG_ORIGIN : 1 / power);
}

// beta_n = (-1)^n int dt t^(n-1) (heat kernel - 1)
double box_beta(const Box *box, int n) {
  const double t = box->split;
  double sum = pow(t, n) * infinite_part(box, n) - (n ? pow(t, n) / n : log(t) + M_EULER);
  for (const Shell *shell = box->shells; shell < box->shells + box->shell_count; shell++) {
    // The incomplete gamma function of a whole n, by its recurrence.
    const double x = shell->square * t, edge = exp(-x);
    double term = n ? edge / shell->square : gsl_sf_expint_E1(x);
    for (int m = 1; m < n; m++)
      term = (m * term + gsl_pow_int(t, m) * edge) / shell->square;
    sum += shell->count * term;
  }
  return n % 2 ? -sum : sum;
}

// The nearest images contribute exp(-Re sqrt(xi) * side) < 2e-8 where this takes over.
static double complex omega_far(const Box *box, double complex xi) {
  const double complex mass = csqrt(xi);
  double complex sum =
      1 / xi + (box->axes == 3 ? mass / (4 * M_PI)
                               : xi * (LOG_ORIGIN + 1 - M_EULER - clog(xi)) / (16 * M_PI * M_PI));
  for (const double *side = box->sides; side < box->sides + box->axes; side++)
    sum -= cexp(-mass * *side) / (2 * M_PI * *side) *
           (box->axes == 3 ? 1 : csqrt(mass / (2 * M_PI * *side)));
  return sum;
}

double complex box_omega(const Box *box, double complex xi) {
  const double t = box->split;
  if (cabs(xi) * t > SERIES_REACH)
    return omega_far(box, xi);
  double re = 0, im = 0;
  for (size_t k = 0; k < box->shell_count; k++) {
    const double x = box->shells[k].square + creal(xi), y = cimag(xi);
    const double weight = box->damping[k] / (x * x + y * y);
    re += weight * x;
    im -= weight * y;
  }
  double complex sum = cexp(-xi * t) * (re + I * im), term = 1;
  for (int m = 0; m < DECAY; m++) {
    sum += term * t * (infinite_part(box, m + 1) - 1.0 / (m + 1));
    term *= -xi * t / (m + 1);
  }
  return -sum;
}

// A complex step has no cancellation, so it gives the derivative to full precision.
double box_omega_slope(const Box *box, double xi) {
  const double step = 1e-30;
  return cimag(box_omega(box, xi + I * step)) / step;
}
