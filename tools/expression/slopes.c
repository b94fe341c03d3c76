#include "expression/slopes.h"

#include "expression/node.h"

#include <math.h>

void operation_slopes(Operation operation, Operand *a, Operand *b) {
  const double x = a->value, y = b->value, f = operation_on_numbers(operation, x, y);
  // clang-format off
  switch (operation) {
  case OP_NEGATE:   a->slope = -1; break;
  case OP_ADD:      a->slope = 1;     b->slope = 1; break;
  case OP_SUBTRACT: a->slope = 1;     b->slope = -1; break;
  case OP_MULTIPLY: a->slope = y;     b->slope = x; break;
  case OP_DIVIDE:   a->slope = 1 / y; b->slope = -f / y; break;
  case OP_POWER:    a->slope = y == 0 ? 0 : y * pow(x, y - 1); b->slope = f == 0 ? 0 : f * log(x); break;
  case OP_ABS:      a->slope = x < 0 ? -1 : 1; break;
  case OP_SQRT:     a->slope = 0.5 / f; break;
  case OP_EXP:      a->slope = f; break;
  case OP_SIN:      a->slope = cos(x); break;
  case OP_COS:      a->slope = -sin(x); break;
  case OP_TAN:      a->slope = 1 + f * f; break;
  case OP_ATAN:     a->slope = 1 / (1 + x * x); break;
  case OP_SINH:     a->slope = cosh(x); break;
  case OP_COSH:     a->slope = sinh(x); break;
  case OP_TANH:     a->slope = 1 - f * f; break;
  default:          a->slope = 1 / x; // of the logarithm
  }
  // clang-format on
}

// NOLINTBEGIN(misc-no-recursion): the parser bounds the depth.
bool expression_check_smooth(const Expression *e, size_t column) {
  if (e->operation == OP_COLUMN || !expression_reads(e, column))
    return true;
  if (!is_arithmetic(e->operation) && e->operation != OP_IF && e->operation != OP_CALL)
    return FAIL(e->ctx,
                "the parameter %s may stand only in arithmetic, functions of one number and if()",
                e->table->names[column]);
  for (size_t k = e->operation == OP_IF; k < e->count; k++)
    if (!expression_check_smooth(e->arguments[k], column))
      return false;
  return true;
}

typedef struct {
  size_t column;
  const Expression *part;
} Variable;

// An operand that does not change adds nothing, even where the slope by it is infinite.
static Operand differentiate(Expression *e, Group group, const Row *row, Variable by) {
  bool holds = false;
  Value value = {NAN};
  if (e != by.part && e->operation == OP_IF &&
      expression_holds(e->arguments[0], group, row, &holds))
    return differentiate(e->arguments[holds ? 1 : 2], group, row, by);
  if (e == by.part || !(is_arithmetic(e->operation) || e->operation == OP_CALL)) {
    expression_value(e, group, row, &value);
    return (Operand){value.number,
                     e == by.part || (e->operation == OP_COLUMN && e->column == by.column)};
  }
  Operand inner[2] = {{0}};
  for (size_t k = 0; k < e->count; k++)
    inner[k] = differentiate(e->arguments[k], group, row, by);
  if (e->operation == OP_CALL) {
    const Callable *f = e->table->callable;
    double slopes[2] = {0};
    const double result = f->at(f->self, (double[]){inner[0].value, inner[1].value}, slopes);
    return (Operand){result, slopes[0] * inner[0].slope + slopes[1] * inner[1].slope};
  }
  Operand out = {operation_on_numbers(e->operation, inner[0].value, inner[1].value)};
  if (inner[0].slope == 0 && inner[1].slope == 0)
    return out;
  Operand outer[2] = {inner[0], inner[1]};
  operation_slopes(e->operation, &outer[0], &outer[1]);
  for (size_t k = 0; k < COUNT_OF(inner); k++)
    out.slope += inner[k].slope != 0 && outer[k].slope != 0 ? inner[k].slope * outer[k].slope : 0;
  return out;
}

// A call counts as one, since its errors are no operand's.
static bool has_parameter(const Expression *e, size_t first) {
  bool found = e->operation == OP_CALL || (e->operation == OP_COLUMN && e->column >= first);
  for (size_t k = 0; k < e->count; k++)
    found |= has_parameter(e->arguments[k], first);
  return found;
}

void expression_measured_parts(Expression *e, size_t first, Expressions *out) {
  if (e->is_uncertain && !has_parameter(e, first)) {
    out->items = context_resize(e->ctx, out->items, out->count + 1, sizeof(Expression *));
    out->items[out->count++] = e;
    return;
  }
  for (size_t k = e->operation == OP_IF; e->is_uncertain && k < e->count; k++)
    expression_measured_parts(e->arguments[k], first, out);
}

void expression_calls(Expression *e, Expressions *out) {
  if (e->operation == OP_CALL) {
    out->items = context_resize(e->ctx, out->items, out->count + 1, sizeof(Expression *));
    out->items[out->count++] = e;
  }
  for (size_t k = 0; k < e->count; k++)
    expression_calls(e->arguments[k], out);
}

Expression *expression_argument(const Expression *call, size_t number) {
  return call->arguments[number];
}

bool expression_is_linear(const Expression *e, size_t first) {
  if (e->operation == OP_COLUMN || !has_parameter(e, first))
    return true;
  bool is_linear =
      e->operation == OP_NEGATE || e->operation == OP_ADD || e->operation == OP_SUBTRACT;
  if (e->operation == OP_MULTIPLY || e->operation == OP_DIVIDE || e->operation == OP_IF)
    is_linear = !has_parameter(e->arguments[e->operation != OP_IF], first) ||
                (e->operation == OP_MULTIPLY && !has_parameter(e->arguments[0], first));
  for (size_t k = e->operation == OP_IF; is_linear && k < e->count; k++)
    is_linear = expression_is_linear(e->arguments[k], first);
  return is_linear;
}

Expression *expression_phase(Expression *e, size_t parameter) {
  if (e->operation >= OP_SIN && e->operation <= OP_TAN && expression_reads(e, parameter))
    return e->arguments[0];
  Expression *found = NULL;
  for (size_t k = 0; !found && k < e->count; k++)
    found = expression_phase(e->arguments[k], parameter);
  return found;
}

static Expression *find_shifted(Expression *e, size_t first, size_t parameter, bool is_inside) {
  const bool is_sum = e->operation == OP_ADD || e->operation == OP_SUBTRACT;
  Expression *found = NULL;
  for (size_t k = 0; !found && k < e->count; k++) {
    const Expression *own = e->arguments[k];
    if (is_sum && is_inside && own->operation == OP_COLUMN && own->column == parameter &&
        !has_parameter(e->arguments[!k], first) && expression_scope(e->arguments[!k]) == SCOPE_ROW)
      return e->arguments[!k];
    found = find_shifted(e->arguments[k], first, parameter, is_inside || !is_sum);
  }
  return found;
}
// NOLINTEND(misc-no-recursion)

Expression *expression_shifted(Expression *e, size_t first, size_t parameter) {
  return find_shifted(e, first, parameter, false);
}

double expression_slope_by_part(Expression *e, Group group, const Row *row,
                                const Expression *part) {
  return differentiate(e, group, row, (Variable){NO_COLUMN, part}).slope;
}

double expression_slope(Expression *e, Group group, const Row *row, size_t column) {
  return differentiate(e, group, row, (Variable){column}).slope;
}
