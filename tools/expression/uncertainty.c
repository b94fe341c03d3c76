#include "expression/uncertainty.h"

#include "stats/estimate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEW_TERMS = 16, LONG_PATTERN = 256 };

typedef struct Product {
  const struct Pattern *partner;
  double value;
  struct Product *next;
} Product;

// How much of each source a number has. That of a mean is long, and all rows of the group share it.
typedef struct Pattern {
  Context *ctx;
  Part *parts; // in the order of their sources
  size_t count;
  double square;     // its product with itself
  double bound;      // the most that its error can be
  Product *products; // those with other long ones, which many rows would repeat
  size_t place;      // 1 + its place in the list of terms that is being made, or 0
} Pattern;

struct Term {
  double factor;
  Pattern *pattern;
};

static int by_source(const void *left, const void *right) {
  const Part *a = left, *b = right;
  return (a->source > b->source) - (a->source < b->source);
}

static int by_lost_run(const void *left, const void *right) {
  const Part *a = left, *b = right;
  return (a->lost->first_source > b->lost->first_source) -
         (a->lost->first_source < b->lost->first_source);
}

static double bound_of(Context *ctx, const Pattern *pattern) {
  Part *lost = NEW(ctx, Part, pattern->count);
  size_t count = 0;
  double variance = 0, sum = 0;
  for (const Part *part = pattern->parts; part < pattern->parts + pattern->count; part++)
    if (part->lost)
      lost[count++] = *part;
    else
      variance += part->size * part->size;
  qsort(lost, count, sizeof *lost, by_lost_run);
  for (size_t k = 0; k < count; k++) {
    sum += fabs(lost[k].size);
    if (k + 1 == count || lost[k + 1].lost != lost[k].lost)
      variance += sum * sum, sum = 0;
  }
  context_free(ctx, lost);
  return sqrt(variance);
}

// The parts come in any order, and may repeat a source.
static void set_parts(Context *ctx, Uncertainty *u, Part *parts, size_t count) {
  Pattern *pattern = NEW(ctx, Pattern, 1);
  *pattern = (Pattern){ctx, parts};
  u->ctx = ctx;
  qsort(parts, count, sizeof *parts, by_source);
  for (size_t k = 0; k < count; k++)
    if (pattern->count && parts[pattern->count - 1].source == parts[k].source)
      parts[pattern->count - 1].size += parts[k].size;
    else
      parts[pattern->count++] = parts[k];
  for (size_t k = 0; k < pattern->count; k++)
    pattern->square += parts[k].size * parts[k].size;
  pattern->bound = u->lacks_samples ? bound_of(ctx, pattern) : sqrt(pattern->square);
  u->terms = NEW(ctx, Term, 1);
  *u->terms = (Term){1, pattern};
  u->term_count = 1;
}

Uncertainty *uncertainty_of_parts(Context *ctx, Part *parts, size_t count) {
  Uncertainty *u = NEW(ctx, Uncertainty, 1);
  for (size_t k = 0; k < count; k++) {
    u->is_unknown |= isnan(parts[k].size);
    u->lacks_samples |= parts[k].lost != NULL;
  }
  set_parts(ctx, u, parts, count);
  return u;
}

Uncertainty *uncertainty_of_source(Context *ctx, Part part) {
  Part *own = NEW(ctx, Part, 1);
  *own = (Part){part.source, part.size >= 0 ? part.size : NAN, part.lost};
  return uncertainty_of_parts(ctx, own, 1);
}

static void set_parts_of_samples(Context *ctx, Uncertainty *u) {
  const size_t count = u->run->sample_count;
  double *sizes = NEW(ctx, double, count);
  Part *parts = NEW(ctx, Part, count);
  estimate_error_parts(u->matched, count, sizes);
  for (size_t k = 0; k < count; k++)
    parts[k] = (Part){u->run->first_source + k, sizes[k]};
  set_parts(ctx, u, parts, count);
  context_free(ctx, sizes);
}

Uncertainty *uncertainty_of_samples(Context *ctx, const RunSources *run, double value,
                                    const double *samples, double error) {
  Uncertainty *u = NEW(ctx, Uncertainty, 1);
  *u = (Uncertainty){.run = run, .samples = samples, .matched = samples};
  set_parts_of_samples(ctx, u);
  if (isnan(error))
    return u;
  const double widening = error > 0 ? error / uncertainty_error(u) : 0;
  double *matched = NEW(ctx, double, run->sample_count);
  for (size_t k = 0; k < run->sample_count; k++)
    matched[k] = value + widening * (samples[k] - value);
  u->matched = matched;
  u->terms->factor = widening;
  return u;
}

// Terms of the same pattern become one.
static void gather_terms(Context *ctx, const Operand *operands, size_t count, Uncertainty *out) {
  size_t room = 0;
  for (size_t k = 0; k < count; k++)
    room += operands[k].uncertainty ? operands[k].uncertainty->term_count : 0;
  out->terms = NEW(ctx, Term, room);
  for (const Operand *o = operands; o < operands + count; o++)
    for (size_t k = 0; o->uncertainty && k < o->uncertainty->term_count; k++) {
      const Term term = o->uncertainty->terms[k];
      if (!term.pattern->place) {
        out->terms[out->term_count].pattern = term.pattern;
        term.pattern->place = ++out->term_count;
      }
      out->terms[term.pattern->place - 1].factor += o->slope * term.factor;
    }
  for (size_t k = 0; k < out->term_count; k++)
    out->terms[k].pattern->place = 0;
}

size_t uncertainty_part_count(const Uncertainty *u) {
  size_t count = 0;
  for (size_t k = 0; u && k < u->term_count; k++)
    count += u->terms[k].pattern->count;
  return count;
}

static void merge_terms(Context *ctx, Uncertainty *u) {
  const size_t count = uncertainty_part_count(u);
  Part *parts = NEW(ctx, Part, count), *next = parts;
  for (const Term *term = u->terms; term < u->terms + u->term_count; term++)
    for (size_t k = 0; k < term->pattern->count; k++, next++) {
      *next = term->pattern->parts[k];
      next->size *= term->factor;
    }
  set_parts(ctx, u, parts, count);
}

const Part *uncertainty_parts(Context *ctx, const Uncertainty *u, size_t *count) {
  Uncertainty merged = u ? *u : (Uncertainty){ctx};
  if (merged.term_count != 1 || merged.terms->factor != 1)
    merge_terms(ctx, &merged);
  *count = merged.terms->pattern->count;
  return merged.terms->pattern->parts;
}

void uncertainty_sizes(const Uncertainty *u, Sources sources, double *sizes) {
  memset(sizes, 0, sources.count * sizeof *sizes);
  for (size_t term = 0; u && term < u->term_count; term++)
    for (size_t k = 0; k < sources.count; k++) {
      const Pattern *pattern = u->terms[term].pattern;
      const Part *part = bsearch(&(Part){sources.first + k}, pattern->parts, pattern->count,
                                 sizeof *part, by_source);
      sizes[k] += part ? u->terms[term].factor * part->size : 0;
    }
}

// All but the samples. NULL if all operands are exact.
static Uncertainty *to_first_order(Context *ctx, const Operand *operands, size_t count) {
  const Uncertainty *last = NULL;
  Uncertainty *out = NULL;
  for (const Operand *o = operands; o < operands + count; o++) {
    const Uncertainty *u = o->uncertainty;
    if (!u)
      continue;
    out = out ? out : NEW(ctx, Uncertainty, 1);
    out->ctx = ctx;
    out->run = !last || out->run == u->run ? u->run : NULL;
    out->shift += o->slope * u->shift;
    out->bound += fabs(o->slope) * u->bound;
    out->is_unknown |= u->is_unknown;
    out->lacks_samples |= u->lacks_samples;
    last = u;
  }
  if (out)
    gather_terms(ctx, operands, count, out);
  if (out && out->term_count > FEW_TERMS)
    merge_terms(ctx, out);
  return out;
}

static double sample_of(const Operand *o, size_t k, bool matched) {
  return !o->uncertainty ? o->value
                         : (matched ? o->uncertainty->matched : o->uncertainty->samples)[k];
}

const Uncertainty *uncertainty_of_sum(Context *ctx, double value, const Operand *operands,
                                      size_t count) {
  Uncertainty *out = to_first_order(ctx, operands, count);
  if (!out || !out->run || !out->run->sample_count)
    return out;
  const size_t samples = out->run->sample_count;
  double *both = NEW(ctx, double, 2 * samples);
  for (size_t k = 0; k < 2 * samples; k++) {
    both[k] = value;
    for (const Operand *o = operands; o < operands + count; o++)
      both[k] += o->slope * (sample_of(o, k % samples, k >= samples) - o->value);
  }
  out->samples = both;
  out->matched = both + samples;
  return out;
}

const Uncertainty *uncertainty_of_function(Context *ctx, Function f, Operand a, Operand b) {
  Uncertainty *out = to_first_order(ctx, (const Operand[]){a, b}, 2);
  if (!out || !out->run || !out->run->sample_count)
    return out;
  const size_t samples = out->run->sample_count;
  double *both = NEW(ctx, double, 2 * samples);
  for (size_t k = 0; k < 2 * samples; k++)
    both[k] = f.at(f.which, sample_of(&a, k % samples, k >= samples),
                   sample_of(&b, k % samples, k >= samples));
  out->samples = both;
  out->matched = both + samples;
  set_parts_of_samples(ctx, out);
  return out;
}

static double product(Pattern *a, Pattern *b) {
  if (a == b)
    return a->square;
  Pattern *shorter = a->count <= b->count ? a : b;
  const Pattern *longer = shorter == a ? b : a;
  for (const Product *known = shorter->products; known; known = known->next)
    if (known->partner == longer)
      return known->value;
  Product found = {longer, 0, shorter->products};
  for (const Part *part = shorter->parts; part < shorter->parts + shorter->count; part++) {
    const Part *other = bsearch(part, longer->parts, longer->count, sizeof *part, by_source);
    found.value += other ? part->size * other->size : 0;
  }
  if (shorter->count > LONG_PATTERN && a->ctx == b->ctx) // Then neither outlives the other.
    *(shorter->products = NEW(a->ctx, Product, 1)) = found;
  return found.value;
}

double uncertainty_covariance(const Uncertainty *a, const Uncertainty *b) {
  double sum = 0;
  for (size_t i = 0; a && i < a->term_count; i++)
    for (size_t j = 0; b && j < b->term_count; j++)
      sum += a->terms[i].factor * b->terms[j].factor *
             product(a->terms[i].pattern, b->terms[j].pattern);
  return sum;
}

// To merge long patterns in every row would take too long, so there the terms' bounds add up.
static double bound_without_samples(const Uncertainty *u) {
  Uncertainty merged = *u;
  if (u->term_count > 1 && uncertainty_part_count(u) <= LONG_PATTERN)
    merge_terms(u->ctx, &merged);
  double sum = 0;
  for (size_t k = 0; k < merged.term_count; k++)
    sum += fabs(merged.terms[k].factor) * merged.terms[k].pattern->bound;
  return sum;
}

double uncertainty_error(const Uncertainty *u) {
  if (!u || u->is_unknown)
    return u ? NAN : 0;
  if (u->lacks_samples)
    return bound_without_samples(u);
  const double variance = uncertainty_covariance(u, u);
  return variance < 0 ? 0 : sqrt(variance); // rounding can make it negative
}

bool uncertainty_is_bound(const Uncertainty *u) {
  return u && u->lacks_samples &&
         pow(uncertainty_error(u), 2) > 1.001 * uncertainty_covariance(u, u);
}
