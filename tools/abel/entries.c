#include "abel/entries.h"

#include "stats/blocks.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { HALF_STENCIL = 5 };
static const double SAME_PLACE = 1e-3; // of the spacing

static bool read_entry(Context *ctx, const Table *table, const Row *row, const size_t *columns,
                       Entry *entry) {
  if (!table_number(ctx, table, row, columns[ROLE_X], &entry->x) ||
      !table_number(ctx, table, row, columns[ROLE_Y], &entry->y))
    return false;
  if (columns[ROLE_ERROR] != NO_COLUMN && table_is_missing(row, columns[ROLE_ERROR]))
    entry->error = NAN;
  else if (columns[ROLE_ERROR] != NO_COLUMN &&
           !table_number(ctx, table, row, columns[ROLE_ERROR], &entry->error))
    return false;
  if (entry->error < 0)
    return TABLE_FAIL(ctx, table, row->line, "the error is negative");
  return !(fabs(entry->x) > 1e30 || fabs(entry->y) > 1e100 || entry->error > 1e100) ||
         TABLE_FAIL(ctx, table, row->line, "a number is too large");
}

static int by_x(const void *left, const void *right) {
  const Entry *a = left, *b = right;
  return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->line > b->line) - (a->line < b->line);
}

static bool sort(Context *ctx, const Table *table, const char *unnamed_x, const Entries *all) {
  Entry *e = all->items;
  for (size_t k = 2; unnamed_x && k < all->count; k++)
    if ((e[k].x > e[k - 1].x) != (e[k - 1].x > e[k - 2].x) && e[k].x != e[k - 1].x)
      return TABLE_FAIL(ctx, table, e[k].line,
                        "the first column neither rises nor falls, so it is ambiguous which is "
                        "%.*s; name the columns",
                        (int)strcspn(unnamed_x, " "), unnamed_x);
  qsort(e, all->count, sizeof *e, by_x);
  for (size_t k = 1; k < all->count; k++)
    if (e[k].x - e[k - 1].x <= 1e-30 + 1e-12 * fabs(e[k].x))
      return TABLE_FAIL(ctx, table, e[k].line, "%g is given twice, also on line %zu", e[k].x,
                        e[k - 1].line);
  return true;
}

// Our own curves end in a row without an error. Any other gap makes all errors unknown.
static void settle_errors(Context *ctx, const Table *table, Entries *all) {
  Entry *const first = all->items, *const end = first + all->count;
  if (all->count > 1 && isnan(end[-1].error))
    end[-1].error = end[-2].error;
  const Entry *gap = NULL;
  for (const Entry *e = first; e < end; e++) {
    gap = !gap && isnan(e->error) ? e : gap;
    all->has_errors |= e->error > 0;
  }
  if (gap && all->has_errors && !all->blocks)
    context_warn(ctx, "%s: line %zu has no error, so those of the results are unknown", table->file,
                 gap->line);
  all->has_errors = all->blocks || (all->has_errors && !gap);
  for (Entry *e = first; gap && e < end; e++)
    e->error = 0;
}

// `cut` may have left only some of the samples, whose spread is then too small.
static void settle_samples(Context *ctx, const Table *table, Entries *all) {
  double stated = 0, sampled = 0;
  for (const Entry *e = all->items; e < all->items + all->count; e++) {
    stated += e->error * e->error;
    sampled += cblas_ddot((int)all->blocks, e->parts, 1, e->parts, 1);
  }
  all->lacks_samples = !all->blocks && stated > 0 && table_note(table, "stream");
  if (all->lacks_samples)
    context_remark(
        ctx,
        "each error is the most that it can be, since the histogram has come without its samples");
  double blocks = 0; // a header has them if the stated errors hold more than the samples' spread
  if (all->blocks && table_note_number(ctx, table, "blocks", &blocks) && blocks > 0)
    stated = sampled * blocks / (double)all->blocks;
  if (!(sampled > 0 && stated > 1.001 * sampled))
    return;
  const bool is_cut = stated > 1.1 * sampled;
  if (is_cut)
    context_remark(
        ctx, "only %zu of the jackknife columns are left, and the errors are widened for that",
        all->blocks);
  for (Entry *e = all->items; e < all->items + all->count; e++)
    cblas_dscal((int)all->blocks,
                sqrt(stated / sampled) * (is_cut ? blocks_student_factor(all->blocks) : 1),
                e->parts, 1);
}

bool entries_read(Context *ctx, const Table *table, RoleNames names, Entries *out) {
  size_t columns[ROLES], *samples = NULL;
  if (!columns_find(ctx, table, names, columns))
    return false;
  *out = (Entries){NEW(ctx, Entry, table->row_count), table->row_count,
                   table_sample_columns(ctx, table, columns[ROLE_Y], &samples)};
  for (size_t k = 0; k < out->count; k++) {
    const Row *row = &table->rows[k];
    out->items[k] = (Entry){.parts = NEW(ctx, double, out->blocks), .line = row->line};
    // xy-table passes on no samples of a row that has no error, or that never changed.
    const size_t blocks = out->blocks && table_is_missing(row, *samples) &&
                                  table_is_missing(row, samples[out->blocks - 1])
                              ? 0
                              : out->blocks;
    if (!read_entry(ctx, table, row, columns, &out->items[k]) ||
        !table_error_parts(ctx, table, row, samples, blocks, out->items[k].parts))
      return false;
  }
  if (!sort(ctx, table,
            table_column(table, names.of[ROLE_X]) == NO_COLUMN ? names.of[ROLE_X] : NULL, out))
    return false;
  settle_errors(ctx, table, out);
  settle_samples(ctx, table, out);
  return true;
}

typedef struct {
  const Entry *rows;
  size_t count;
  double weights[2 * HALF_STENCIL];
} Stencil;

// Lagrange's, centred on the interval. On an uneven grid many points would amplify noise.
static Stencil stencil_at(const Entries *all, double x) {
  size_t low = 0;
  for (size_t span = all->count - 1; span > 1; span -= span / 2)
    low += all->items[low + span / 2].x <= x ? span / 2 : 0;
  const Entry *e = all->items + low;
  const double step = e[1].x - e->x;
  if (fmin(x - e->x, e[1].x - x) < SAME_PLACE * step)
    return (Stencil){x - e->x < e[1].x - x ? e : e + 1, 1, {1}};
  size_t half = 1;
  while (half < HALF_STENCIL && half <= low && low + half + 1 < all->count &&
         fabs(e[half + 1].x - (e - half)->x - (double)(2 * half + 1) * step) < step)
    half++;
  Stencil s = {e + 1 - half, 2 * half};
  for (size_t j = 0; j < s.count; j++) {
    s.weights[j] = 1;
    for (size_t k = 0; k < s.count; k++)
      s.weights[j] *= k == j ? 1 : (x - s.rows[k].x) / (s.rows[j].x - s.rows[k].x);
  }
  return s;
}

// Independent errors are interpolated like values: any smooth sum of the rows then has its true
// error.
void entries_at(const Entries *all, double x, Entry *out) {
  const Stencil s = stencil_at(all, x);
  *out = (Entry){.x = x,
                 .error = (s.rows[(s.count - 1) / 2].error + s.rows[s.count / 2].error) / 2,
                 .parts = out->parts};
  memset(out->parts, 0, all->blocks * sizeof *out->parts);
  for (size_t j = 0; j < s.count; j++) {
    out->y += s.weights[j] * s.rows[j].y;
    cblas_daxpy((int)all->blocks, s.weights[j], s.rows[j].parts, 1, out->parts, 1);
  }
}

double entries_value_at(const Entries *all, double x) {
  const Stencil s = stencil_at(all, x);
  double y = 0;
  for (size_t j = 0; j < s.count; j++)
    y += s.weights[j] * s.rows[j].y;
  return y;
}
