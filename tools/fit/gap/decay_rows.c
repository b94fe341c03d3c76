#include "fit/gap/decay_rows.h"

#include "fit/few_blocks.h"
#include "fit/formula/covariance.h"
#include "system/origin.h"

#include <gsl/gsl_blas.h>
#include <math.h>
#include <stdlib.h>

// Later times rest on a few rare loops, whose errors are neither normal nor well known.
static const double LEAST_SIGNAL = 8; // errors
enum { FEWEST_TIMES = 3, BLOCKS_A_TIME = 5, FEWEST_BLOCKS = 10 };

typedef struct {
  double time, value, error;
  double *parts; // by block; their squares add up to 1
} Sample;

typedef struct {
  Context *ctx;
  const char *quantity;
  Sample *items;
  size_t count, blocks;
  double beta;
} Samples;

static int by_time(const void *left, const void *right) {
  const Sample *a = left, *b = right;
  return a->time != b->time ? (a->time > b->time) - (a->time < b->time)
                            : (a->parts > b->parts) - (a->parts < b->parts);
}

static bool read_beta(const Table *table, Samples *s) {
  const size_t column = table_column(table, "beta");
  if (column != NO_COLUMN)
    return table_number(s->ctx, table, table->rows, column, &s->beta) &&
           (s->beta > 0 || FAIL(s->ctx, "beta must be positive"));
  // The rows of a whole period end with the mirror image of the second.
  const Sample *last = &s->items[s->count - 1], *second = &s->items[s->count > 1];
  s->beta = s->count > 3 &&
                    fabs(last->value - second->value) <
                        4 * hypot(last->error, second->error) + 1e-9 * fabs(last->value) &&
                    s->items->time == 0
                ? last->time + second->time
                : INFINITY;
  if (isinf(s->beta))
    context_warn(s->ctx, "the table has no beta, and is no whole period, so T is taken as 0");
  return true;
}

static bool read_samples(const Table *table, Samples *s) {
  Context *ctx = s->ctx;
  const size_t time = table_column(table, "time"), value = table_find_column(table, s->quantity),
               error = table_error_column(ctx, table, value);
  size_t *columns = NULL;
  s->blocks = table_sample_columns(ctx, table, value, &columns);
  const Row *full = table->rows; // the first with samples
  while (s->blocks && full + 1 < table->rows + table->row_count && table_is_missing(full, *columns))
    full++;
  while (s->blocks && table_is_missing(full, columns[s->blocks - 1])) // another run has more
    s->blocks--;
  s->items = NEW(ctx, Sample, s->count = table->row_count);
  double *parts = NEW(ctx, double, s->count * s->blocks + 1);
  for (size_t k = 0; k < s->count; k++) {
    const Row *row = &table->rows[k];
    Sample *own = &s->items[k];
    own->parts = parts + k * s->blocks;
    if (!table_number(ctx, table, row, time, &own->time) ||
        !table_number(ctx, table, row, value, &own->value) ||
        (!table_is_missing(row, error) && !table_number(ctx, table, row, error, &own->error)) ||
        (s->blocks && !table_is_missing(row, *columns) &&
         !table_error_parts(ctx, table, row, columns, s->blocks, own->parts)))
      return false;
    if (own->error < 0 || own->time < 0)
      return TABLE_FAIL(ctx, table, row->line, "a negative time or error");
    const double spread = cblas_dnrm2((int)s->blocks, own->parts, 1);
    cblas_dscal((int)s->blocks, spread > 0 ? 1 / spread : 0, own->parts, 1);
    own->error = s->blocks && spread == 0 ? 0 : own->error;
  }
  qsort(s->items, s->count, sizeof *s->items, by_time);
  return read_beta(table, s);
}

// A time beyond beta/2 is one before it. If both have one value it is a copy, and else they are
// averaged, as equals.
static bool fold(Samples *s) {
  if (s->items[s->count - 1].time > s->beta * (1 + 1e-9))
    return FAIL(s->ctx, "the time %g is beyond beta", s->items[s->count - 1].time);
  for (Sample *own = s->items; own < s->items + s->count; own++)
    own->time = fmax(0, fmin(own->time, s->beta - own->time));
  qsort(s->items, s->count, sizeof *s->items, by_time);
  size_t kept = 1, merged = 1;
  for (const Sample *own = s->items + 1; own < s->items + s->count; own++) {
    Sample *last = &s->items[kept - 1];
    merged = own->time - last->time > 1e-7 * s->items[s->count - 1].time ? 1 : merged + 1;
    if (merged > 2)
      return FAIL(s->ctx, "the time %g comes more than twice; tell the runs apart with --by",
                  own->time);
    if (merged == 1)
      s->items[kept++] = *own;
    if (merged == 1 || own->value == last->value)
      continue;
    cblas_dscal((int)s->blocks, last->error / 2, last->parts, 1);
    cblas_daxpy((int)s->blocks, own->error / 2, own->parts, 1, last->parts, 1);
    last->value = (last->value + own->value) / 2;
    last->error = s->blocks ? cblas_dnrm2((int)s->blocks, last->parts, 1)
                            : hypot(last->error, own->error) / 2;
    cblas_dscal((int)s->blocks, last->error > 0 ? 1 / last->error : 0, last->parts, 1);
  }
  s->count = kept;
  return true;
}

static double correlation(const Samples *s, const Sample *a, const Sample *b) {
  return a == b ? 1 : cblas_ddot((int)s->blocks, a->parts, 1, b->parts, 1);
}

static bool falls(const Samples *s, const Sample *a, const Sample *b) {
  const double variance =
      a->error * a->error + b->error * b->error - 2 * a->error * b->error * correlation(s, a, b);
  return a->value - b->value >
         4 * sqrt(fmax(0, variance)) + 1e-5 * fabs(a->value) + 1e-3 * a->error;
}

static bool keep_signal(Samples *s) {
  const Sample *first = s->items;
  const bool decays =
      falls(s, first, first + s->count - 1) || falls(s, first, first + s->count / 2);
  if (s->count >= FEWEST_TIMES && !decays &&
      (first->error == 0 || first->value > LEAST_SIGNAL * first->error))
    return FAIL(s->ctx, "%s has no decay, and so no gap: it is conserved, or beta is far too small",
                s->quantity);
  const bool is_exact = first->error == 0; // as 1/4 of a single spin; it has no weight to give
  const size_t all = s->count -= is_exact;
  s->items += is_exact;
  for (s->count = 0; s->count < all && s->items[s->count].error > 0 &&
                     s->items[s->count].value > LEAST_SIGNAL * s->items[s->count].error;)
    s->count++;
  if (s->count >= FEWEST_TIMES)
    return true;
  if (s->count < all && s->items[s->count].error == 0 && s->items[s->count].value != 0)
    return FAIL(s->ctx,
                "%s has a zero error, or none, at the time %g, so the point cannot be weighted",
                s->quantity, s->items[s->count].time);
  if (all < FEWEST_TIMES || first[1].value + 2 * first[1].error < 0.1 * first->value)
    return FAIL(s->ctx,
                "the steps are too coarse: %s has a signal at only %zu time%s; take more times",
                s->quantity, s->count, s->count == 1 ? "" : "s");
  return FAIL(s->ctx,
              "the signal is lost in noise: %s is clear of it at only %zu time%s; take more sweeps",
              s->quantity, s->count, s->count == 1 ? "" : "s");
}

// One end of a decay: its times up to beta/2, counted from 0 or back from beta.
static Samples one_end(const Samples *all, bool is_late) {
  Samples end = *all;
  end.items = NEW(all->ctx, Sample, all->count);
  end.count = 0;
  for (size_t k = 0; k < all->count; k++) {
    Sample own = all->items[is_late ? all->count - 1 - k : k];
    own.time = is_late ? all->beta - own.time : own.time;
    if (own.time <= all->beta * 0.500001)
      end.items[end.count++] = own;
  }
  return end;
}

// Over the later half of the times that have a signal, or that come before the least value.
static double late_decay(const Samples *s) {
  const Sample *last = s->items;
  for (const Sample *own = s->items; own < s->items + s->count; own++)
    last = own->value < last->value ? own : last;
  const Sample *middle = s->items + (last - s->items) / 2;
  return last > middle ? log(middle->value / last->value) / (last->time - middle->time) : INFINITY;
}

// An end that has no signal, as in a saturated magnet, has no weight either. The end whose decay
// lasts beyond the middle has the slower one, although the other may seem to as it meets that.
static bool keep_slower_end(Samples *s) {
  if (!isfinite(s->beta))
    return keep_signal(s);
  Samples ends[] = {one_end(s, false), one_end(s, true)};
  const size_t halves[] = {ends[0].count, ends[1].count};
  const bool has_late = ends[1].count && keep_signal(&ends[1]),
             has_early = ends[0].count && keep_signal(&ends[0]);
  if (!has_early || !has_late) {
    *s = ends[has_late];
    return has_early || has_late;
  }
  const Sample *early = ends[0].items + ends[0].count - 2,
               *late = ends[1].items + ends[1].count - 2;
  const bool do_meet = ends[0].count + 1 >= halves[0] && ends[1].count + 1 >= halves[1];
  *s = ends[do_meet ? late->value > early->value : late_decay(&ends[1]) < late_decay(&ends[0])];
  return true;
}

// The excited states need the early times, so the steps widen as the time grows.
static void thin(Samples *s, size_t most) {
  if (s->count <= most)
    return;
  const double last = (double)s->count - 1;
  size_t place = 0;
  for (size_t k = 1; k < most; k++) {
    place =
        size_max(place + 1,
                 (size_t)lround(last * pow((double)k / (double)(most - 1), s->blocks ? 1.7 : 1.3)));
    s->items[k] = s->items[place];
  }
  s->count = most;
}

static bool weigh(const Samples *s, bool is_one_sided, DecayRows *out) {
  Decay *d = &out->decay;
  *out = (DecayRows){{s->count, .beta = s->beta, .chi2_unit = 1, is_one_sided}, s->blocks};
  for (size_t k = 0; k < s->count; k++) {
    d->times[k] = s->items[k].time;
    d->values[k] = s->items[k].value;
    d->errors[k] = s->items[k].error;
    out->parts[k] = s->items[k].parts;
  }
  if (!s->blocks)
    return true;
  d->chi2_unit = few_blocks_variance((double)s->blocks - 1, (double)s->count - 1);
  out->factor = gsl_matrix_view_array(NEW(s->ctx, double, s->count * s->count), s->count, s->count);
  d->factor = &out->factor.matrix;
  // What the table's last digits round off is a noise too, which keeps the matrix regular.
  for (size_t i = 0; i < s->count; i++)
    for (size_t j = 0; j <= i; j++)
      gsl_matrix_set(&out->factor.matrix, i, j,
                     correlation(s, &s->items[i], &s->items[j]) + (i == j ? 1e-9 : 0));
  return correlations_factor(&out->factor.matrix) ||
         FAIL(s->ctx, "singular covariance; give xy-corr more --blocks");
}

bool decay_rows_read(Context *ctx, const Table *table, const char *quantity, bool is_one_sided,
                     DecayRows *out) {
  enum { MOST_WITH_SAMPLES = 20 };
  Samples s = {ctx, quantity};
  if (!read_samples(table, &s) ||
      !(is_one_sided ? keep_slower_end(&s) : fold(&s) && keep_signal(&s)))
    return false;
  if (s.blocks && s.blocks < FEWEST_BLOCKS)
    return FAIL(ctx,
                "%zu jackknife blocks are too few to tell the covariance of the times; it needs %d",
                s.blocks, FEWEST_BLOCKS);
  if (!s.blocks && origins_are_named(table))
    return FAIL(ctx,
                "the times are from one run but have lost their jackknife samples, without which "
                "their correlations are unknown; take the table as xy-corr writes it");
  thin(&s, s.blocks ? size_min(MOST_WITH_SAMPLES, size_max(5, s.blocks / BLOCKS_A_TIME))
                    : MAX_EQUATIONS);
  return weigh(&s, is_one_sided, out);
}
