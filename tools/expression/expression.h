// Expressions over a table's rows. xy-table's manual has the language.
#ifndef XY_EXPRESSION_H
#define XY_EXPRESSION_H

#include "table/table.h"

// The rows that a function such as sum or mean runs over.
typedef struct {
  const Row *rows;
  size_t count;
} Group;

// Words stand between the first two, and a column of any name between the last.
#define QUOTES "\"'`"
enum { NAME_QUOTE = '`' };

typedef struct Expression Expression;

// A smooth function of one number or two, which is given by name.
typedef struct Callable {
  const char *name;
  size_t argument_count;
  double (*at)(void *self, const double arguments[2], double slopes[2]);
  void *self;
} Callable;

// Reads one expression and moves `*text` past it. Names must be the table's columns or header keys.
bool expression_parse(Context *ctx, const Table *table, const char **text, Expression **out);
// The same for a text that has nothing else.
bool expression_parse_all(Context *ctx, const Table *table, const char *text, Expression **out);
// Appends the names that the table lacks, a line each, as often as they come.
bool expression_unknown_names(Context *ctx, const Table *table, const char *text, Text *names);
// These fail, naming the cell, where a word stands for a number.
bool expression_value(Expression *expression, Group group, const Row *row, Value *out);
bool expression_holds(Expression *expression, Group group, const Row *row, bool *out);

bool expression_reads(const Expression *expression, size_t column);

// What a value depends on.
typedef enum { SCOPE_CONSTANT, SCOPE_GROUP, SCOPE_ROW } Scope;
Scope expression_scope(const Expression *expression);

// Within a function over a group, a name means the column with this before it, if there is one.
// That holds the rows of a column that has been replaced by its mean or the like. No name that was
// read starts so.
#define HIDDEN_PREFIX "\t"

// 0.46205(3). With `decimals` NaN, the error has two digits if they are below 30, and else one.
const char *value_in_brackets(Context *ctx, double value, double error, double decimals);

#endif
