#include "expression/uncertain.h"

#include <math.h>

double uncertain_error(Uncertain number) {
  return hypot(uncertainty_error(number.uncertainty), number.systematic);
}

Uncertain uncertain_sum(Context *ctx, const Uncertain *terms, const double *factors, size_t count) {
  Operand *operands = NEW(ctx, Operand, count);
  Uncertain sum = {0};
  for (size_t k = 0; k < count; k++) {
    operands[k] = (Operand){terms[k].value, factors[k], terms[k].uncertainty};
    sum.value += factors[k] * terms[k].value;
    sum.systematic = hypot(sum.systematic, factors[k] * terms[k].systematic);
  }
  sum.uncertainty = uncertainty_of_sum(ctx, sum.value, operands, count);
  context_free(ctx, operands);
  return sum;
}

void uncertain_add(Context *ctx, Uncertain *sum, double factor, Uncertain term) {
  *sum = uncertain_sum(ctx, (const Uncertain[]){*sum, term}, (const double[]){1, factor}, 2);
}

void uncertain_add_errors(Context *ctx, Uncertain *sum, double factor, Uncertain term) {
  const double value = sum->value;
  uncertain_add(ctx, sum, factor, term);
  sum->value = value;
}

void uncertain_set_sizes(Context *ctx, Uncertain *number, Sources sources, const double *sizes) {
  size_t old_count = 0, count = 0;
  const Part *old = uncertainty_parts(ctx, number->uncertainty, &old_count);
  Part *parts = NEW(ctx, Part, old_count + sources.count);
  for (size_t k = 0; k < old_count; k++)
    if (old[k].source - sources.first >= sources.count)
      parts[count++] = old[k];
  for (size_t k = 0; sizes && k < sources.count; k++)
    if (sizes[k] != 0)
      parts[count++] = (Part){sources.first + k, sizes[k]};
  number->uncertainty = uncertainty_of_parts(ctx, parts, count);
}
