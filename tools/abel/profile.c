#include "abel/profile.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_sf_trig.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MIN_ROWS = 5 };
static const double SAME_PLACE = 1e-3; // of the spacing
static const double MIN_SIGNAL = 3;    // in errors: below it a tail is too rare to have true errors
static const double MIN_HEIGHT = 1e-6; // of the crest: the fast fold's floor is well below
static const double MAX_LOPSIDED = 0.2; // difference of the two sides over their sum

typedef struct {
  double x, y, error;
  double *parts;
  size_t line;
} Entry;

typedef struct {
  Entry *entries;
  size_t count, blocks;
  bool by_position;
} Entries;

typedef enum { X, Y, ERROR, ROLES } Role;

// Columns with unknown names take the free roles in order, if there are at most three.
static bool find_columns(Context *ctx, const Table *table, ProfileColumns names, size_t *columns) {
  columns[X] = table_column(table, names.x);
  columns[Y] = table_column(table, names.y);
  columns[ERROR] = table_column(table, names.error);
  if (table->column_count > ROLES && (columns[X] == NO_COLUMN || columns[Y] == NO_COLUMN))
    return TABLE_FAIL(ctx, table, table->rows[0].line,
                      "%zu columns are ambiguous: give 2 or 3, or name "
                      "them %.*s and %.*s%s",
                      table->column_count, (int)strcspn(names.x, " "), names.x,
                      (int)strcspn(names.y, " "), names.y,
                      table->names ? "" : "; decimal commas need another separator than commas");
  const bool all_named = columns[X] != NO_COLUMN && columns[Y] != NO_COLUMN;
  for (size_t column = 0; column < table->column_count; column++) {
    if (column == columns[X] || column == columns[Y] || column == columns[ERROR] || all_named)
      continue;
    columns[columns[X] == NO_COLUMN ? X : columns[Y] == NO_COLUMN ? Y : ERROR] = column;
  }
  if (all_named && columns[ERROR] == NO_COLUMN && table->column_count > 2)
    context_warn(ctx, "no column is named %.*s, so the errors are taken as 0",
                 (int)strcspn(names.error, " "), names.error);
  return (columns[X] != NO_COLUMN && columns[Y] != NO_COLUMN) ||
         FAIL(ctx, "%s: needs a column %.*s", table->file, (int)strcspn(names.y, " "), names.y);
}

static bool read_entries(Context *ctx, const Table *table, ProfileColumns names, Entries *out) {
  size_t columns[ROLES], *samples = NULL;
  if (!find_columns(ctx, table, names, columns))
    return false;
  *out = (Entries){NEW(ctx, Entry, table->row_count), table->row_count,
                   table_sample_columns(ctx, table, columns[Y], &samples),
                   table_column(table, names.x) == NO_COLUMN};
  for (size_t k = 0; k < out->count; k++) {
    const Row *row = &table->rows[k];
    Entry *entry = &out->entries[k];
    *entry = (Entry){.parts = NEW(ctx, double, out->blocks), .line = row->line};
    if (!table_number(ctx, table, row, columns[X], &entry->x) ||
        !table_number(ctx, table, row, columns[Y], &entry->y) ||
        (columns[ERROR] != NO_COLUMN &&
         !table_number(ctx, table, row, columns[ERROR], &entry->error)) ||
        !table_error_parts(ctx, table, row, samples, out->blocks, entry->parts))
      return false;
    if (entry->error < 0)
      return TABLE_FAIL(ctx, table, row->line, "the error is negative");
    if (fabs(entry->x) > 1e30 || fabs(entry->y) > 1e100 || entry->error > 1e100)
      return TABLE_FAIL(ctx, table, row->line, "a number is too large");
    if (out->by_position && k > 1 && (entry->x > entry[-1].x) != (entry[-1].x > entry[-2].x))
      return TABLE_FAIL(ctx, table, row->line,
                        "the first column neither rises nor falls, so it is "
                        "ambiguous which is %.*s; name the columns",
                        (int)strcspn(names.x, " "), names.x);
  }
  return true;
}

static int by_x(const void *left, const void *right) {
  const Entry *a = left, *b = right;
  return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->line > b->line) - (a->line < b->line);
}

static bool sort_entries(Context *ctx, const Table *table, const Entries *all, double *tolerance) {
  Entry *e = all->entries;
  qsort(e, all->count, sizeof *e, by_x);
  *tolerance = INFINITY;
  for (size_t k = 1; k < all->count; k++) {
    if (e[k].x - e[k - 1].x <= 1e-30 + 1e-12 * fabs(e[k].x))
      return TABLE_FAIL(ctx, table, e[k].line, "%g is given twice, also on line %zu", e[k].x,
                        e[k - 1].line);
    *tolerance = fmin(*tolerance, SAME_PLACE * (e[k].x - e[k - 1].x));
  }
  return true;
}

// Sets one row to the weighted sum of two entries, which may be the same.
static void set_row(Profile *p, size_t row, const Entry *a, const Entry *b, double weight) {
  double *parts = p->parts + row * p->blocks;
  for (size_t k = 0; k < p->blocks; k++)
    parts[k] = weight * (a->parts[k] + b->parts[k]);
  p->y[row] = weight * (a->y + b->y);
  // Equal values are copies, not two measurements.
  const double error = a->y == b->y ? a->error + b->error : hypot(a->error, b->error);
  p->error[row] = p->blocks ? cblas_dnrm2((int)p->blocks, parts, 1) : weight * error;
}

static bool fold_sides(const Table *table, const Entries *all, double tolerance, Profile *p) {
  const Entry *first = all->entries, *end = first + all->count, *mirror = first;
  while (mirror + 1 < end && mirror[1].x <= tolerance)
    mirror++;
  double sum = 0, difference = 0;
  for (const Entry *entry = first; entry < end; entry++) {
    if (entry->x < -tolerance)
      continue;
    while (mirror > first && mirror->x > -entry->x + tolerance)
      mirror--;
    const bool paired = fabs(mirror->x + entry->x) <= 2 * tolerance;
    if (!paired && p->source > 0)
      return TABLE_FAIL(p->ctx, table, entry->line, "in a field, %g needs a row at %g too",
                        entry->x, -entry->x);
    if (paired) {
      sum += entry->y + mirror->y;
      difference += entry->y - mirror->y;
    }
    p->x[p->count] = entry->x <= tolerance ? 0 : entry->x;
    set_row(p, p->count++, entry, paired ? mirror : entry, 0.5);
  }
  return p->source > 0 || fabs(difference) <= MAX_LOPSIDED * fabs(sum) ||
         FAIL(p->ctx,
              "%s: the two sides differ by %.0f%%; a run in a field needs its header, or --source",
              table->file, 100 * fabs(difference / sum));
}

static void divide_out_field(Profile *p) {
  const double top = p->y[p->crest], reference = gsl_sf_lncosh(p->source * p->x[p->crest]);
  size_t first = p->crest;
  while (first && p->y[first - 1] > fmax(MIN_SIGNAL * p->error[first - 1], MIN_HEIGHT * top) &&
         reference - gsl_sf_lncosh(p->source * p->x[first - 1]) < 200)
    first--;
  p->x += first, p->y += first, p->error += first, p->parts += first * p->blocks;
  p->count -= first, p->crest -= first;
  for (size_t row = 0; row < p->count; row++) {
    const double factor = exp(reference - gsl_sf_lncosh(p->source * p->x[row]));
    p->y[row] *= factor;
    p->error[row] *= factor;
    cblas_dscal((int)p->blocks, factor, p->parts + row * p->blocks, 1);
  }
}

static bool inspect(const Table *table, Profile *p) {
  if (p->count < MIN_ROWS)
    return FAIL(p->ctx, "%s: too few rows: %zu at or above zero, where %d are needed", table->file,
                p->count, MIN_ROWS);
  const size_t last = p->count - 1;
  if (!(p->y[p->crest] > 1e-100))
    return FAIL(p->ctx, "%s: the density is nowhere positive", table->file);
  if (p->y[last] > 1e-4 * p->y[p->crest] + 2 * p->error[last])
    context_warn(p->ctx,
                 "the tail is clipped: at %g the table is still at %.2g of its peak, and what lies "
                 "beyond is missing from every result",
                 p->x[last], p->y[last] / p->y[p->crest]);
  if (!p->blocks && p->error[p->crest] > 0 && table_note(table, "xy-table"))
    context_warn(p->ctx, "the jackknife columns are missing, so the errors ignore the rows' "
                         "correlations and can be far too small");
  p->from_origin = p->x[0] < 0.75 * (p->x[1] - p->x[0]) ||
                   (p->source == 0 && p->x[0] < 1.01 * (p->x[1] - p->x[0]));
  return true;
}

bool profile_from_table(Context *ctx, const Table *table, ProfileColumns names, double source,
                        Profile *out) {
  Entries all;
  double tolerance = 0;
  if (!read_entries(ctx, table, names, &all) || !sort_entries(ctx, table, &all, &tolerance))
    return false;
  *out = (Profile){.ctx = ctx,
                   .x = NEW(ctx, double, all.count),
                   .y = NEW(ctx, double, all.count),
                   .error = NEW(ctx, double, all.count),
                   .blocks = all.blocks,
                   .parts = NEW(ctx, double, all.count *all.blocks),
                   .source = source};
  if (all.count >= MIN_ROWS && !fold_sides(table, &all, tolerance, out))
    return false;
  out->count = all.count < MIN_ROWS ? all.count : out->count;
  for (size_t row = 0; row < out->count; row++)
    out->crest = out->y[row] > out->y[out->crest] ? row : out->crest;
  if (source > 0)
    divide_out_field(out);
  return inspect(table, out);
}

double profile_sum(const Profile *profile, const double *weights) {
  return cblas_ddot((int)profile->count, weights, 1, profile->y, 1);
}

Estimate profile_estimate(const Profile *p, double value, const double *gradient) {
  double *samples = NEW(p->ctx, double, p->blocks), squares = 0;
  for (size_t row = 0; row < p->count; row++) {
    const double *parts = p->parts + row * p->blocks, weight = gradient[row];
    for (size_t k = 0; weight != 0 && k < p->blocks; k++)
      samples[k] += weight * parts[k];
    squares += p->blocks ? 0 : weight * p->error[row] * weight * p->error[row];
  }
  for (size_t k = 0; k < p->blocks; k++) {
    squares += samples[k] * samples[k];
    samples[k] = value + samples[k] * sqrt((double)p->blocks / (double)(p->blocks - 1));
  }
  return (Estimate){value, sqrt(squares), p->blocks, samples};
}

Estimate profile_ratio(const Profile *profile, double *top, const double *bottom) {
  const double divisor = profile_sum(profile, bottom), ratio = profile_sum(profile, top) / divisor;
  for (size_t row = 0; row < profile->count; row++)
    top[row] = (top[row] - ratio * bottom[row]) / divisor;
  return profile_estimate(profile, ratio, top);
}
