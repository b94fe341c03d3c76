#include "abel/symmetry.h"

#include <math.h>

enum { PROBES = 256, TRIALS = 64, REFINEMENTS = 4 };
static const double NOTICEABLE = 0.02; // asymmetry
static const double MIN_COVERED = 0.6; // of the curve's weight, by the part that has a mirror image

typedef struct {
  double sum, difference, mismatch; // integrals of |right + left|, right - left and its size
  double covered, variance;         // the share of the weight; and of `difference`
} Comparison;

static Comparison compare_about(const Entries *all, double axis) {
  const Entry *first = all->items, *last = first + all->count - 1;
  const size_t stride = all->count / (4 * (size_t)PROBES) + 1;
  Comparison c = {0};
  double total = 0;
  for (const Entry *e = first; e < last; e += size_min(stride, (size_t)(last - e))) {
    const double width = e[1].x - e->x, mirror = 2 * axis - e->x;
    total += width * fabs(e->y);
    if (mirror < first->x || mirror > last->x)
      continue;
    const double other = entries_value_at(all, mirror);
    c.covered += width * fabs(e->y);
    c.sum += width * fabs(e->y + other);
    c.difference += width * (e->x > axis ? e->y - other : other - e->y);
    c.mismatch += width * fabs(e->y - other);
    c.variance += 4 * width * e->error * width * e->error;
  }
  c.covered /= total;
  return c;
}

static double mismatch_about(const Entries *all, double axis) {
  const Comparison c = compare_about(all, axis);
  return c.covered > MIN_COVERED ? c.mismatch / c.sum : INFINITY;
}

// Starts from the centroid, which a narrow curve needs, and from a scan of the whole range.
static double best_axis(const Entries *all) {
  double weight = 0, moment = 0;
  for (const Entry *e = all->items; e + 1 < all->items + all->count; e++) {
    weight += e->y * e->y * (e[1].x - e->x);
    moment += e->y * e->y * (e[1].x - e->x) * e->x;
  }
  double reach = (all->items[all->count - 1].x - all->items->x) / 2, centre = all->items->x + reach;
  double best = weight > 0 ? moment / weight : centre, least = mismatch_about(all, best);
  for (int round = 0; round < REFINEMENTS; round++, centre = best, reach *= 4.0 / TRIALS)
    for (int trial = 1; trial < TRIALS; trial++) {
      const double axis = centre + reach * (2.0 * trial / TRIALS - 1),
                   mismatch = mismatch_about(all, axis);
      best = mismatch < least ? axis : best;
      least = fmin(least, mismatch);
    }
  return best;
}

// One side of a projection can look like a hill too, but never falls evenly to both of its ends.
static bool falls_to_both_sides(const Entries *all, double axis) {
  const Entry *peak = all->items, *inner = axis > 0 ? all->items : all->items + all->count - 1;
  for (const Entry *e = all->items; e < all->items + all->count; e++)
    peak = fabs(e->y) > fabs(peak->y) ? e : peak;
  return fabs(inner->y) < 0.5 * fabs(peak->y) && fabs(peak->x - axis) < fabs(inner->x - axis) &&
         compare_about(all, axis).covered > 0.85 && mismatch_about(all, axis) < 0.15;
}

Symmetry symmetry_of(const Entries *all) {
  const Comparison c = compare_about(all, 0);
  const bool two_sided = all->items[1].x < 0 && all->items[all->count - 2].x > 0;
  Symmetry out = {two_sided && c.sum > 0 ? fabs(c.difference) / c.sum : 0, false, NAN};
  out.significant = out.lopsided > NOTICEABLE && fabs(c.difference) > 5 * sqrt(c.variance);
  if (c.covered > MIN_COVERED && !out.significant)
    return out;
  const double axis = best_axis(all);
  if (c.covered > MIN_COVERED
          ? mismatch_about(all, axis) < 0.5 * c.mismatch / c.sum
          : falls_to_both_sides(all, axis) && fabs(axis) > all->items[1].x - all->items->x)
    out.axis = axis;
  return out;
}
