#include "abel/transform.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_math.h>

// Twelve points keep the error under 1e-4 of the peak down to two rows a standard deviation. On an
// uneven grid so many would amplify noise.
enum { EVEN_STENCIL = 12, UNEVEN_STENCIL = 6, NEAR_CELLS = 4, NEAR_PANELS = 2 };

// The interval between two rows, and the rows around it that its polynomial goes through.
struct Cell {
  double low, high;
  size_t count, rows[EVEN_STENCIL];
  double x[EVEN_STENCIL], scale[EVEN_STENCIL]; // x in units of the width, from `low`
  double far[GAUSS_NODES][EVEN_STENCIL];       // the integrand's weights at the cell's own nodes
};

// Lagrange's basis at one point, or its derivative.
static void basis(const Cell *cell, double x, bool derivative, double *out) {
  const double width = cell->high - cell->low, t = (x - cell->low) / width;
  for (size_t j = 0; j < cell->count; j++) {
    double value = cell->scale[j], slope = 0;
    for (size_t k = 0; k < cell->count; k++)
      if (k != j) {
        slope = slope * (t - cell->x[k]) + value;
        value *= t - cell->x[k];
      }
    out[j] = derivative ? slope / width : value;
  }
}

// Both transforms are integrals over u = sqrt(x^2 - r^2), of -y'(x)/(pi x) and of 2 y(x).
static void integrand(const Transform *t, const Cell *cell, double x, double *out) {
  basis(cell, x, t->direction == ABEL_INVERSE, out);
  for (size_t j = 0; j < cell->count; j++)
    out[j] *= t->direction == ABEL_INVERSE ? -1 / (M_PI * x) : 2;
}

// Points of the grid mirrored about 0 have indices below 0.
static size_t row_of(const Profile *p, int64_t index) {
  return (size_t)(index >= 0 ? index : -index - (p->x[0] > 0));
}

static double x_of(const Profile *p, int64_t index) {
  return index >= 0 ? p->x[index] : -p->x[row_of(p, index)];
}

static bool is_even(const Profile *p, int64_t first, int64_t last) {
  double least = INFINITY, most = 0;
  for (int64_t k = first; k < last; k++) {
    least = fmin(least, x_of(p, k + 1) - x_of(p, k));
    most = fmax(most, x_of(p, k + 1) - x_of(p, k));
  }
  return most < 1.5 * least;
}

// The stencil stays centred, and so shrinks towards an open end. Mirror images close the inner one,
// unless a field has left the rows there unsampled.
static void fill_cell(const Transform *t, int64_t index, Cell *cell) {
  const Profile *p = t->profile;
  const int64_t above = (int64_t)p->count - 1 - index;
  const int64_t below =
      p->from_origin || p->source == 0 ? (int64_t)p->count - 1 + index : index + 1;
  int64_t half = GSL_MIN(EVEN_STENCIL / 2, GSL_MIN(above, below));
  if (!is_even(p, index + 1 - half, index + half))
    half = GSL_MIN(half, UNEVEN_STENCIL / 2);
  if (index < 0 && p->x[0] > 2 * (p->x[1] - p->x[0])) // a gap that close rows cannot foretell
    half = 1;
  *cell =
      (Cell){.low = fmax(0, x_of(p, index)), .high = p->x[index + 1], .count = 2 * (size_t)half};
  if (index == 0 && p->x[0] == 0 && half > 1) // an even polynomial, whose slope at 0 is 0
    cell->count--;
  for (size_t k = 0; k < cell->count; k++) {
    cell->rows[k] = row_of(p, index + 1 - half + (int64_t)k);
    cell->x[k] = (x_of(p, index + 1 - half + (int64_t)k) - cell->low) / (cell->high - cell->low);
  }
  for (size_t j = 0; j < cell->count; j++) {
    cell->scale[j] = 1;
    for (size_t k = 0; k < cell->count; k++)
      cell->scale[j] /= k == j ? 1 : cell->x[j] - cell->x[k];
  }
  for (size_t n = 0; n < GAUSS_NODES; n++)
    integrand(t, cell, cell->low + t->node[n] * (cell->high - cell->low), cell->far[n]);
}

Transform transform_new(const Profile *profile, Direction direction) {
  const int64_t first = profile->from_origin && profile->x[0] > 0 ? -1 : 0;
  Transform t = {profile, direction, .cell_count = (size_t)((int64_t)profile->count - 1 - first)};
  gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(GAUSS_NODES);
  for (size_t n = 0; n < GAUSS_NODES; n++)
    gsl_integration_glfixed_point(0, 1, n, &t.node[n], &t.node_weight[n], rule);
  gsl_integration_glfixed_table_free(rule);
  t.cells = NEW(profile->ctx, Cell, t.cell_count);
  for (size_t k = 0; k < t.cell_count; k++)
    fill_cell(&t, first + (int64_t)k, &t.cells[k]);
  return t;
}

static void scatter(const Cell *cell, const double *values, double factor, double *weights) {
  for (size_t j = 0; j < cell->count; j++)
    weights[cell->rows[j]] += factor * values[j];
}

// Next to the kernel's singularity the nodes are placed in u, where it is gone.
static void add_near(const Transform *t, const Cell *cell, double r, double factor,
                     double *weights) {
  const double low = sqrt(fmax(0, (cell->low - r) * (cell->low + r)));
  const double panel = (sqrt((cell->high - r) * (cell->high + r)) - low) / NEAR_PANELS;
  for (int part = 0; part < NEAR_PANELS; part++)
    for (size_t n = 0; n < GAUSS_NODES; n++) {
      double values[EVEN_STENCIL];
      integrand(t, cell, hypot(low + (part + t->node[n]) * panel, r), values);
      scatter(cell, values, factor * panel * t->node_weight[n], weights);
    }
}

static void add_far(const Transform *t, const Cell *cell, double r, double factor,
                    double *weights) {
  const double width = cell->high - cell->low;
  double values[EVEN_STENCIL] = {0};
  for (size_t n = 0; n < GAUSS_NODES; n++) {
    const double x = cell->low + t->node[n] * width;
    const double du = t->node_weight[n] * width * x / sqrt((x - r) * (x + r));
    for (size_t j = 0; j < EVEN_STENCIL; j++)
      values[j] += du * cell->far[n][j];
  }
  scatter(cell, values, factor, weights);
}

double transform_area(const Transform *t, double r) {
  return t->profile->is_spherical ? 4 * M_PI * r * r : 2 * M_PI * r;
}

// Adds the integral of factor * x^power times the profile, from `from` to the cell's end.
static void add_integral(const Transform *t, const Cell *cell, double from, int power,
                         double factor, double *weights) {
  for (size_t n = 0; n < GAUSS_NODES; n++) {
    const double width = cell->high - from, x = from + t->node[n] * width;
    double values[EVEN_STENCIL];
    basis(cell, x, false, values);
    scatter(cell, values, factor * t->node_weight[n] * width * gsl_pow_int(x, power), weights);
  }
}

static void add_spherical(const Transform *t, double r, double factor, double *weights) {
  const Cell *cell = t->cells + t->cell_count;
  for (; cell > t->cells && cell[-1].high > r; cell--)
    if (t->direction == ABEL_FORWARD)
      add_integral(t, cell - 1, fmax(r, cell[-1].low), 1, 2 * M_PI * factor, weights);
  if (t->direction == ABEL_FORWARD || cell == t->cells + t->cell_count)
    return;
  double values[EVEN_STENCIL];
  integrand(t, cell, fmax(r, 1e-4 * cell->high), values); // on the axis it is 0/0
  scatter(cell, values, factor / 2, weights);
}

void transform_add(const Transform *t, double r, double factor, double *weights) {
  r = fabs(r);
  if (r < t->cells[0].low)
    return;
  if (t->profile->is_spherical) {
    add_spherical(t, r, factor, weights);
    return;
  }
  for (const Cell *cell = t->cells + t->cell_count; cell > t->cells && cell[-1].high > r;) {
    cell--;
    if (cell->low - r < NEAR_CELLS * (cell->high - cell->low))
      add_near(t, cell, r, factor, weights);
    else
      add_far(t, cell, r, factor, weights);
  }
}

void transform_add_integral(const Transform *t, int power, double factor, double *weights) {
  for (const Cell *cell = t->cells; cell < t->cells + t->cell_count; cell++)
    add_integral(t, cell, cell->low, power, factor, weights);
}
