// The uncertainty of a number that is computed from others. It remembers where each part of it came
// from, so that x - x has none, and a number that stands in many rows counts once.
#ifndef XY_UNCERTAINTY_H
#define XY_UNCERTAINTY_H

#include "base/context.h"

// Sources of noise are independent, and have variance 1. A cell with a plain error is one source. A
// run with K jackknife samples is K of them, which all its cells share.
typedef struct {
  size_t first_source;
  size_t sample_count; // 0 if the run came without its samples
  const char *name;
  bool is_exact; // its sources are no blocks, but stand for a covariance that is known
} RunSources;

// Some sources in a row.
typedef struct {
  size_t first, count;
} Sources;

typedef struct Term Term;

// Wherever a pointer to one is NULL, the number is exact.
typedef struct {
  Context *ctx;
  Term *terms;
  size_t term_count;
  const RunSources *run; // if the number comes from one run alone
  // If that run has samples: those of the number, and the same spread out to match the stated
  // errors.
  const double *samples, *matched;
  double shift;       // the systematic error that is common to all rows, with its sign
  double bound;       // the sum of all other systematic errors
  bool is_unknown;    // an input's error is missing
  bool lacks_samples; // it has numbers of a run that came without its samples
} Uncertainty;

// How much of one source a number has.
typedef struct {
  size_t source;
  double size;
  const RunSources *lost; // the run of a cell that came without its samples, or NULL
} Part;

// The parts come in any order, and may repeat a source. It keeps their array.
Uncertainty *uncertainty_of_parts(Context *ctx, Part *parts, size_t count);
Uncertainty *uncertainty_of_source(Context *ctx, Part part);
// With `error` NaN, the samples give it.
Uncertainty *uncertainty_of_samples(Context *ctx, const RunSources *run, double value,
                                    const double *samples, double error);

// An argument of a function, and the function's derivative by it.
typedef struct {
  double value, slope;
  const Uncertainty *uncertainty;
} Operand;

// Of a function that has this value: exact if it is linear, and else to first order.
const Uncertainty *uncertainty_of_sum(Context *ctx, double value, const Operand *operands,
                                      size_t count);

typedef struct {
  double (*at)(int which, double a, double b);
  int which;
} Function;

// The error of a function comes from the jackknife if both operands are of one run with samples,
// and else from the first order.
const Uncertainty *uncertainty_of_function(Context *ctx, Function f, Operand a, Operand b);

// Numbers of a run that came without its samples may be correlated in any way, so their errors add
// up without squares. That is the most that the error can be.
double uncertainty_error(const Uncertainty *u);
// This takes such numbers for independent.
double uncertainty_covariance(const Uncertainty *a, const Uncertainty *b);
// Whether the error is such a bound.
#define BOUND_REMARK                                                                               \
  "is the most that the error can be, since numbers of one run have come without their samples"
bool uncertainty_is_bound(const Uncertainty *u);

// An upper bound on the number of its sources.
size_t uncertainty_part_count(const Uncertainty *u);
// Each source once, in their order. They last as long as the context.
const Part *uncertainty_parts(Context *ctx, const Uncertainty *u, size_t *count);
// How much it has of each of these sources.
void uncertainty_sizes(const Uncertainty *u, Sources sources, double *sizes);

#endif
