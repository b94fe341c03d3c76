// The XXZ chain's limits for large L, in which it is a free boson. Its lattice adds a constant to
// chi1, which is a share L^(eta - 2) of that, and changes the moments of Phi alike. The next terms,
// from the dispersion and from umklapp, go as 1/L^2 and as L^(4 - 4/eta).
#include "eft/luttinger.h"
#include "fit/analysis.h"

#include <math.h>
#include <string.h>

typedef struct {
  const char *name, *quantity;
  double natural_size; // of each of the next terms; about the most that pilot runs allow
} Limit;

static const Limit LIMITS[] = {{"chi1_ratio", "chi1", 1},
                               {"relative_variance", "variance", 0.7},
                               {"skewness", "skewness", 40},
                               {"binder", "binder", 4}};

static double eta_of(const Point *point) {
  return luttinger_eta(point->box.magnet.delta);
}

static double approach(const Point *point, const double *constants, const double *p) {
  (void)constants;
  return p[0] + p[1] * pow(point->size, eta_of(point) - 2);
}

static bool divide_by_squared_mean(Analysis *a, Point *variance) {
  Points means;
  if (!analysis_points(a, "mean", true, &means))
    return false;
  for (const Point *mean = means.items; mean < means.items + means.count; mean++)
    if (mean->row == variance->row) {
      const Uncertain terms[] = {variance->y, mean->y};
      const double square = mean->y.value * mean->y.value, ratio = variance->y.value / square;
      variance->y =
          uncertain_sum(a->data->ctx, terms, (double[]){1 / square, -2 * ratio / mean->y.value}, 2);
      variance->y.value = ratio;
      return true;
    }
  return TABLE_FAIL(a->data->ctx, variance->table, variance->line, "a variance needs its mean");
}

// The distribution depends on the box's shape, so all must have that of the first.
static bool prepare(Analysis *a, const Limit *limit, Point *point, double *aspect) {
  Context *ctx = a->data->ctx;
  Luttinger chain;
  if (!luttinger_new(ctx, point->box, &chain))
    return TABLE_FAIL(ctx, point->table, point->line, "%s", ctx->error);
  *aspect = *aspect > 0 ? *aspect : chain.torus.aspect;
  if (!strcmp(point->quantity, "chi1"))
    point->y = uncertain_sum(ctx, &point->y, &(double){1 / luttinger_chi1(&chain)}, 1);
  else if (fabs(chain.torus.aspect / *aspect - 1) > 1e-3)
    return TABLE_FAIL(ctx, point->table, point->line,
                      "the boxes differ in beta/L, and so have different limits; simulate with the "
                      "velocity %.10g",
                      luttinger_velocity(point->box.magnet.delta));
  if (!strcmp(point->quantity, "variance") && !divide_by_squared_mean(a, point))
    return false;
  const double next[] = {limit->natural_size * pow(point->size, -2),
                         limit->natural_size * fabs(point->box.magnet.delta) *
                             pow(point->size, 4 - 4 / eta_of(point))};
  point_omit(a->data, point, next, COUNT_OF(next));
  point->quantity = limit->name;
  return true;
}

static bool fit_limit(Analysis *a, const Limit *limit) {
  Points points;
  if (!analysis_points(a, limit->quantity, true, &points))
    return false;
  points = points_from_size(points, fmax(CHAIN_LEAST_SIZE, a->options.min_size));
  double aspect = 0;
  for (size_t k = 0; k < points.count; k++)
    if (!prepare(a, limit, &points.items[k], &aspect))
      return false;
  Fit *fit = NEW(a->data->ctx, Fit, 1);
  if (!points.count)
    return true;
  if (!least_squares(a->data, &(Formula){limit->name, approach, 2, {limit->name, "correction"}},
                     points, fit))
    return false;
  analysis_add(a, (Result){limit->name, dataset_omitted_as_systematic(a->data, *fit->parameters),
                           fit, NULL, NAN});
  return true;
}

static bool fit_chain(Analysis *a) {
  for (size_t k = 0; k < COUNT_OF(LIMITS); k++)
    if (!fit_limit(a, &LIMITS[k]))
      return false;
  return a->results.count ||
         FAIL(a->data->ctx,
              "chain fit: needs xy-obs or xy-abel --moments of chains of %d sites or more",
              CHAIN_LEAST_SIZE);
}

const FitModel CHAIN_MODEL = {
    "chain",
    "the XXZ chain's distribution of Phi in the limit of large L",
    "chi1_ratio, relative_variance, skewness, binder",
    "size beta, and any of chi1, mean variance, skewness and binder",
    "  Fits a limit and a term in L^(eta - 2), where eta = 1 - arccos(delta)/pi, to chains of\n"
    "  16 sites or more. The terms in 1/L^2 and L^(4 - 4/eta) have their natural size. chi1_ratio\n"
    "  is chi1 over the theory's, and should be 1. The relative variance is over the squared "
    "mean.\n"
    "  xy-eft moments --lattice chain has what the last three should be.\n",
    "  for size in 16 24 32; do\n"
    "    xy-sim --lattice chain --size $size --beta $size --sweeps 2e4 -o L$size.zst --force\n"
    "    xy-obs L$size.zst\n"
    "    xy-hist L$size.zst | xy-abel --moments --skewness\n"
    "  done | xy-fit chain\n",
    fit_chain,
    ASSUME_CHAIN | ASSUME_NO_FIELD | ASSUME_CONTINUOUS_TIME,
    NO_INPUTS,
    "min-size",
    .needs = {NULL, .sizes = 3}};
