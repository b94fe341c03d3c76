#include "expression/samples.h"

#include "base/checksum.h"
#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// So many numbers may share one factored covariance, and so many samples may one number have.
enum { MOST_FACTORED = 256, MOST_SAMPLES = 1024 };

// A number that is not of its row's run alone.
typedef struct {
  const Uncertainty *uncertainty;
  Estimate *out;
  const Part *parts;
  size_t part_count;
} Mixed;

typedef struct {
  Context *ctx;
  const CellErrors *errors;
  Mixed *items;
  size_t count;
  size_t *shared, shared_count; // in order: the sources of no run that several numbers have
  uint32_t checksum;            // it tells their exact sources from those of other tables
} Writer;

static int by_number(const void *left, const void *right) {
  const size_t *a = left, *b = right;
  return (*a > *b) - (*a < *b);
}

static void find_shared(Writer *w) {
  size_t count = 0;
  for (Mixed *m = w->items; m < w->items + w->count; m++) {
    m->parts = uncertainty_parts(w->ctx, m->uncertainty, &m->part_count);
    count += m->part_count;
  }
  size_t *all = w->shared = NEW(w->ctx, size_t, count);
  count = 0;
  for (const Mixed *m = w->items; m < w->items + w->count; m++)
    for (size_t k = 0; k < m->part_count; k++)
      if (!cell_errors_run_of(w->errors, m->parts[k].source))
        all[count++] = m->parts[k].source;
  qsort(all, count, sizeof *all, by_number);
  for (size_t k = 1; k < count; k++)
    if (all[k] == all[k - 1] && (k + 1 == count || all[k + 1] != all[k]))
      w->shared[w->shared_count++] = all[k];
}

// One number's parts of the error, and the names of their sources.
typedef struct {
  double *sizes; // NULL to count them only
  size_t count, runs, plain;
  Text names;
} Layout;

static void add_pair(Layout *l, double size) {
  if (l->sizes)
    l->sizes[l->count] = size / M_SQRT2, l->sizes[l->count + 1] = -size / M_SQRT2;
  l->count += 2;
}

static void lay_out(const Writer *w, const Mixed *m, Layout *l) {
  const RunSources *last = NULL;
  for (const Part *part = m->parts; part < m->parts + m->part_count; part++) {
    const RunSources *run = cell_errors_run_of(w->errors, part->source);
    if (run && run != last) {
      l->count += run->sample_count, l->runs++;
      if (l->sizes)
        text_printf(&l->names, "+%s:%zu", run->name, run->sample_count);
    }
    if (run && l->sizes)
      l->sizes[l->count - run->sample_count + part->source - run->first_source] = part->size;
    if (!run && bsearch(&part->source, w->shared, w->shared_count, sizeof(size_t), by_number)) {
      add_pair(l, part->size), l->plain++;
      if (l->sizes)
        text_printf(&l->names, "+%c%" PRIu32 ".%zu:2", EXACT_MARK, w->checksum, part->source);
    }
    last = run;
  }
}

// The inverse of estimate_error_parts.
static void set_samples(const Layout *l, Estimate *out) {
  const double count = (double)l->count;
  for (size_t k = 0; k < l->count; k++)
    l->sizes[k] = out->value + sqrt(count / (count - 1)) * l->sizes[k];
  *out = (Estimate){out->value, out->error, l->count, l->sizes, l->names.data + 1};
}

static void name_each_source(const Writer *w) {
  for (const Mixed *m = w->items; m < w->items + w->count; m++) {
    Layout counted = {0};
    lay_out(w, m, &counted);
    Layout l = {NEW(w->ctx, double, counted.count), .names = text_new(w->ctx)};
    lay_out(w, m, &l);
    if (l.count)
      set_samples(&l, m->out);
  }
}

// Cholesky's factor of their covariance, which may be singular. GSL's pivoted one takes no such
// matrix. Each column of it is one exact source.
static void factor_covariance(const Writer *w) {
  const size_t n = w->count;
  double *factor = NEW(w->ctx, double, n *n), *left = NEW(w->ctx, double, n); // of each variance
  for (size_t k = 0; k < n; k++)
    left[k] = w->items[k].out->error > 0;
  size_t rank = 0;
  for (size_t pivot = 0; rank < n && left[pivot] > 1e-12; rank++) {
    const double unit = w->items[pivot].out->error * sqrt(left[pivot]), *own = factor + pivot * n;
    const Uncertainty *chosen = w->items[pivot].uncertainty;
    for (size_t k = 0; k < n; k++) {
      double *row = factor + k * n,
             sum = k == pivot ? pow(w->items[k].out->error, 2) // with its systematic error
                              : uncertainty_covariance(w->items[k].uncertainty, chosen);
      for (size_t j = 0; j < rank; j++)
        sum -= row[j] * own[j];
      row[rank] = sum / unit;
      left[k] -= left[k] > 0 ? pow(row[rank] / w->items[k].out->error, 2) : 0;
    }
    for (size_t k = 0; k < n; k++)
      pivot = left[k] > left[pivot] ? k : pivot;
  }
  for (size_t k = 0; rank && k < n; k++) {
    Layout l = {NEW(w->ctx, double, 2 * rank), .names = text_new(w->ctx)};
    for (size_t j = 0; j < rank; j++)
      add_pair(&l, factor[k * n + j]);
    text_printf(&l.names, "+%c%" PRIu32 "-%zu:%zu", EXACT_MARK, w->checksum,
                w->items->parts->source, l.count);
    set_samples(&l, w->items[k].out);
  }
}

// Runs keep their names where that is affordable, since those also correlate different tables.
static bool write_mixed(Writer *w) {
  find_shared(w);
  bool is_short = true, fits = true;
  for (const Mixed *m = w->items; m < w->items + w->count; m++) {
    Layout l = {0};
    lay_out(w, m, &l);
    is_short &= l.runs < 2
                    ? 2 * l.plain <= size_max(2 * w->count, l.count / 2) && l.plain <= MOST_FACTORED
                    : l.count <= MOST_FACTORED;
    fits &= l.count <= MOST_SAMPLES;
  }
  if (is_short || (fits && w->count > MOST_FACTORED))
    name_each_source(w);
  else if (w->count > MOST_FACTORED)
    return false;
  else if (w->count > 1)
    factor_covariance(w);
  return true;
}

Estimate *samples_of(Context *ctx, const CellErrors *errors, const Uncertain *numbers,
                     size_t count) {
  Estimate *out = NEW(ctx, Estimate, count);
  Writer w = {ctx, errors, NEW(ctx, Mixed, count)};
  Checksum checksum = {0};
  for (size_t k = 0; k < count; k++) {
    const Uncertainty *u = numbers[k].uncertainty;
    out[k] = (Estimate){numbers[k].value, uncertain_error(numbers[k])};
    if (!u || u->lacks_samples || !isfinite(out[k].value + out[k].error))
      continue;
    if (u->samples && numbers[k].row_run && !strcmp(u->run->name, numbers[k].row_run)) {
      out[k] = (Estimate){out[k].value, out[k].error, u->run->sample_count, u->samples};
    } else if (uncertainty_error(u) > 0) {
      w.items[w.count++] = (Mixed){u, &out[k]};
      char digits[32]; // fewer than a machine can change
      checksum_add(
          &checksum, digits,
          (size_t)snprintf(digits, sizeof digits, "%.8g %.4g", out[k].value, out[k].error));
    }
  }
  w.checksum = checksum_value(checksum);
  return write_mixed(&w) ? out : NULL;
}
