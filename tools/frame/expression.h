// Expressions over a table's rows. xy-table's manual has the language.
#ifndef XY_EXPRESSION_H
#define XY_EXPRESSION_H

#include "table/table.h"

// A cell keeps its text, so that no digit changes on the way.
typedef struct {
  double number;    // NaN for a word
  const char *text; // NULL for a number that was computed
} Value;

const char *value_text(Context *ctx, Value value);
bool value_is_missing(Value value);
bool value_equal(Value a, Value b);

// The rows that sum, mean, min, max and first run over.
typedef struct {
  const Row *rows;
  size_t count;
} Group;

typedef struct Expression Expression;

// Reads one expression and moves `*text` past it. Names must be the table's columns or header keys.
bool expression_parse(Context *ctx, const Table *table, const char **text, Expression **out);
// The same for a text that has nothing else.
bool expression_parse_all(Context *ctx, const Table *table, const char *text, Expression **out);
Value expression_value(Expression *expression, Group group, const Row *row);
bool expression_holds(Expression *expression, Group group, const Row *row);

// 0.46205(3). With `decimals` NaN, the error has two digits if they are below 30, and else one.
const char *value_in_brackets(Context *ctx, double value, double error, double decimals);

#endif
