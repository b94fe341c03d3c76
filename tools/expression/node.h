// The tree that parse.c builds of an expression, and that evaluate.c and propagate.c walk.
#ifndef XY_NODE_H
#define XY_NODE_H

#include "expression/cell_errors.h"
#include "expression/expression.h"

// clang-format off
typedef enum {
  OP_CONSTANT, OP_COLUMN, OP_ROW, OP_NEGATE, OP_NOT,
  OP_OR, OP_AND, OP_EQUAL, OP_UNEQUAL, OP_AT_MOST, OP_AT_LEAST, OP_LESS, OP_MORE, OP_MATCH,
  OP_ADD, OP_SUBTRACT, OP_MULTIPLY, OP_DIVIDE, OP_POWER,
  OP_ABS, OP_SQRT, OP_EXP, OP_SIN, OP_COS, OP_TAN, OP_ATAN, OP_SINH, OP_COSH, OP_TANH, OP_LOG,
  OP_CALL, OP_MISSING, OP_IF, OP_PULL, // The first is of the table's callable.
  OP_FIXED, OP_DIGITS, OP_DECIMALS, OP_BRACKETS, OP_WORD,
  OP_SUM, OP_MEAN, OP_WMEAN, OP_STD, OP_SEM, OP_COUNT, OP_MIN, OP_MAX, OP_FIRST // over a group
} Operation;
// clang-format on

enum { MAX_ARGUMENTS = 4 };

struct Expression {
  Context *ctx;
  const Table *table;
  Operation operation;
  size_t column, count;
  Expression *arguments[MAX_ARGUMENTS];
  Value value;                // a constant, or the result for the group that starts at `summed`
  const Row *summed, *picked; // the row that min, max or first has taken

  // A wmean without a second argument weighs by the errors of its first, which this finds. The
  // parser sets it, so that values need not know how errors are carried.
  bool (*own_error)(Expression *wmean, Group group, const Row *row, double *error);

  // expression_bind_errors sets the rest.
  CellErrors *errors;
  ErrorColumns error_columns;
  bool is_uncertain;
  const Uncertainty *uncertainty; // of the group that starts at `propagated`
  const Row *propagated;
};

static inline bool is_comparison(Operation operation) {
  return operation >= OP_EQUAL && operation <= OP_MATCH;
}

static inline bool is_arithmetic(Operation operation) {
  return operation == OP_NEGATE || (operation >= OP_ADD && operation <= OP_LOG);
}

static inline bool is_over_group(Operation operation) {
  return operation >= OP_SUM;
}

static inline bool picks_a_row(Operation operation) {
  return operation >= OP_MIN;
}

double operation_on_numbers(Operation operation, double a, double b);
// Sets the derivatives of an arithmetic operation by its operands.
void operation_slopes(Operation operation, Operand *a, Operand *b);
// The error by which wmean weighs a row. Fails unless it is positive.
bool weighted_mean_error(Expression *wmean, Group group, const Row *row, double *error);

#endif
