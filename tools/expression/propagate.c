#include "expression/propagate.h"

#include "expression/node.h"

#include <math.h>

static double function_at(int operation, double a, double b) {
  return operation_on_numbers((Operation)operation, a, b);
}

static bool is_rounding(Operation operation) {
  return operation == OP_FIXED || operation == OP_DIGITS || operation == OP_BRACKETS;
}

// Whether the error of that argument goes into that of the result.
static bool passes_error(Operation operation, size_t argument) {
  if (is_rounding(operation) || operation == OP_WMEAN)
    return argument == 0;
  if (operation == OP_IF)
    return argument > 0;
  return is_arithmetic(operation) || operation == OP_CALL || operation == OP_SUM ||
         operation == OP_MEAN || picks_a_row(operation);
}

// NOLINTBEGIN(misc-no-recursion): the parser bounds the depth.
bool expression_bind_errors(Expression *e, CellErrors *errors) {
  e->errors = errors;
  if (e->operation == OP_COLUMN) {
    e->error_columns = error_columns_of(e->ctx, e->table, e->column);
    return e->is_uncertain = cell_errors_exist(errors, e->table, e->error_columns);
  }
  e->is_uncertain = e->operation == OP_WMEAN;
  for (size_t k = 0; k < e->count; k++)
    e->is_uncertain |=
        expression_bind_errors(e->arguments[k], errors) && passes_error(e->operation, k);
  return e->is_uncertain && e->operation != OP_BRACKETS; // whose text has its error already
}

bool expression_argument_error(Expression *e, Group group, const Row *row, double *error) {
  const Uncertainty *own = NULL;
  if (!e->errors)
    expression_bind_errors(e, cell_errors_new(e->ctx));
  if (!expression_uncertainty(e->arguments[0], group, row, &own))
    return false;
  *error = own ? uncertainty_error(own) : NAN;
  return true;
}

static bool operand_of(Expression *e, Group group, const Row *row, Operand *out) {
  Value value;
  if (!expression_value(e, group, row, &value))
    return false;
  *out = (Operand){value.number, 1};
  return expression_uncertainty(e, group, row, &out->uncertainty);
}

// A sum or a mean is linear in the rows.
static bool of_sum(Expression *e, Group group) {
  Operand *operands = NEW(e->ctx, Operand, group.count);
  size_t count = 0;
  double weights = 0;
  for (const Row *row = group.rows; row < group.rows + group.count; row++) {
    Operand *o = &operands[count];
    double error = 1;
    if (!operand_of(e->arguments[0], group, row, o))
      return false;
    if (isnan(o->value))
      continue;
    if (e->operation == OP_WMEAN && !weighted_mean_error(e, group, row, &error))
      return false;
    if (e->operation == OP_WMEAN && !o->uncertainty)
      o->uncertainty = cell_errors_independent(e->errors, error);
    weights += o->slope = 1 / (error * error);
    count++;
  }
  for (size_t k = 0; e->operation != OP_SUM && k < count; k++)
    operands[k].slope /= weights;
  e->uncertainty = uncertainty_of_sum(e->ctx, e->value.number, operands, count);
  e->propagated = group.rows;
  context_free(e->ctx, operands);
  return true;
}

static bool over_group(Expression *e, Group group, const Row *row, const Uncertainty **out) {
  Value unused;
  if (!expression_value(e, group, row, &unused))
    return false;
  if (picks_a_row(e->operation))
    return !e->picked || expression_uncertainty(e->arguments[0], group, e->picked, out);
  if (e->propagated != group.rows && !of_sum(e, group))
    return false;
  *out = e->uncertainty;
  return true;
}

// What the first order misses where the slopes are small, as in the square of 0 +- 1. For a
// Gaussian x, the square has the variance 2 error^4, and a product error^2 error'^2 + covariance^2.
static double higher_orders(const Expression *e, Operand a, Operand b) {
  const double error_a = uncertainty_error(a.uncertainty),
               error_b = uncertainty_error(b.uncertainty);
  if (a.uncertainty && b.uncertainty)
    return e->operation == OP_MULTIPLY
               ? hypot(error_a * error_b, uncertainty_covariance(a.uncertainty, b.uncertainty))
               : 0;
  const double up = operation_on_numbers(e->operation, a.value + error_a, b.value + error_b),
               down = operation_on_numbers(e->operation, a.value - error_a, b.value - error_b),
               middle = operation_on_numbers(e->operation, a.value, b.value),
               linear = a.uncertainty ? a.slope * error_a : b.slope * error_b;
  return hypot(M_SQRT2 * ((up + down) / 2 - middle), (up - down) / 2 - linear);
}

// The higher orders count from half of the first on; below that they add less than an eighth.
static const Uncertainty *of_arithmetic(const Expression *e, Operand a, Operand b) {
  operation_slopes(e->operation, &a, &b);
  const Uncertainty *first =
      uncertainty_of_function(e->ctx, (Function){function_at, (int)e->operation}, a, b);
  const bool is_linear = e->operation == OP_NEGATE || e->operation == OP_ADD ||
                         e->operation == OP_SUBTRACT || e->operation == OP_ABS;
  const double higher = first && !is_linear ? higher_orders(e, a, b) : 0,
               value = operation_on_numbers(e->operation, a.value, b.value);
  if (!(higher > 1e-12 * fabs(value) && higher > uncertainty_error(first) / 2))
    return first;
  const Operand both[] = {{value, 1, first}, {0, 1, cell_errors_independent(e->errors, higher)}};
  return uncertainty_of_sum(e->ctx, value, both, COUNT_OF(both));
}

bool expression_uncertainty(Expression *e, Group group, const Row *row, const Uncertainty **out) {
  *out = NULL;
  if (!e->is_uncertain)
    return true;
  if (e->operation == OP_COLUMN) {
    *out = cell_errors_get(e->errors, row, e->error_columns);
    return true;
  }
  if (is_over_group(e->operation))
    return over_group(e, group, row, out);
  if (is_rounding(e->operation))
    return expression_uncertainty(e->arguments[0], group, row, out);
  bool holds = false;
  if (e->operation == OP_IF)
    return expression_holds(e->arguments[0], group, row, &holds) &&
           expression_uncertainty(e->arguments[holds ? 1 : 2], group, row, out);
  Operand a, b = {0};
  if (!operand_of(e->arguments[0], group, row, &a) ||
      (e->count > 1 && !operand_of(e->arguments[1], group, row, &b)))
    return false;
  *out = of_arithmetic(e, a, b);
  return true;
}
// NOLINTEND(misc-no-recursion)
