#include "fit/enough.h"

#include "fit/dataset.h"
#include "table/failure.h"

#include <math.h>

static double size_of(const Point *point) {
  return point->size;
}

static double beta_of(const Point *point) {
  return point->beta;
}

static double aspect_of(const Point *point) {
  return point->beta / point->size;
}

static size_t count_values(Points points, double (*value)(const Point *)) {
  size_t count = 0;
  for (size_t k = 0; k < points.count; k++) {
    bool is_new = true;
    for (size_t j = 0; j < k; j++)
      is_new &=
          fabs(value(&points.items[j]) - value(&points.items[k])) > 1e-4 * value(&points.items[k]);
    count += is_new;
  }
  return count;
}

static bool check(Context *ctx, size_t count, size_t needed, const char *what) {
  return count >= needed ||
         FAIL(ctx, TOO_FEW_RUNS ": it needs %zu %s, and has %zu", needed, what, count);
}

bool enough_runs(Context *ctx, Tables tables, Needs needs) {
  Context own = {.out_of_memory = ctx->out_of_memory};
  Dataset data;
  Points points;
  const bool is_read =
      dataset_new(&own, tables, XY_MAGNET, &PAPER_INPUTS, &data) &&
      dataset_places(&data, needs.quantity, &points) &&
      (points.count || !needs.or_else || dataset_places(&data, needs.or_else, &points));
  const bool ok =
      !is_read || (check(ctx, count_values(points, size_of), needs.sizes, "sizes") &&
                   check(ctx, points.count, needs.runs, "runs") &&
                   check(ctx, count_values(points, beta_of), needs.temperatures, "temperatures") &&
                   check(ctx, count_values(points, aspect_of), needs.aspects, "values of beta/L"));
  context_release(&own);
  return ok;
}
