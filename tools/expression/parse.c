// Precedence climbing. Its recursion is bounded by MAX_NODES.
#include "expression/node.h"
#include "expression/propagate.h"

#include "table/cells.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_NODES = 2000, UNARY = 6, POWER = 7 };

typedef struct {
  Context *ctx;
  const Table *table;
  const char *at;
  size_t nodes;
  bool is_over_group;
  Text *unknown; // if not NULL, it gets the names that the table lacks, which are then no error
} Parser;

// Longer signs come before those that they start with.
static const struct {
  const char *sign;
  Operation operation;
  int precedence;
} BINARY[] = {{"||", OP_OR, 1},      {"&&", OP_AND, 2},     {"==", OP_EQUAL, 3},
              {"!=", OP_UNEQUAL, 3}, {"<=", OP_AT_MOST, 3}, {">=", OP_AT_LEAST, 3},
              {"<", OP_LESS, 3},     {">", OP_MORE, 3},     {"~", OP_MATCH, 3},
              {"+", OP_ADD, 4},      {"-", OP_SUBTRACT, 4}, {"*", OP_MULTIPLY, 5},
              {"/", OP_DIVIDE, 5},   {"^", OP_POWER, POWER}};

static const struct {
  const char *name;
  Operation operation;
  size_t fewest, most;
} FUNCTIONS[] = {
    {"abs", OP_ABS, 1, 1},           {"sqrt", OP_SQRT, 1, 1},         {"exp", OP_EXP, 1, 1},
    {"log", OP_LOG, 1, 1},           {"missing", OP_MISSING, 1, 1},   {"if", OP_IF, 3, 3},
    {"pull", OP_PULL, 4, 4},         {"fixed", OP_FIXED, 2, 2},       {"digits", OP_DIGITS, 2, 2},
    {"decimals", OP_DECIMALS, 1, 1}, {"brackets", OP_BRACKETS, 2, 3}, {"word", OP_WORD, 2, 2},
    {"sum", OP_SUM, 1, 1},           {"mean", OP_MEAN, 1, 1},         {"min", OP_MIN, 1, 1},
    {"max", OP_MAX, 1, 1},           {"first", OP_FIRST, 1, 1},       {"count", OP_COUNT, 0, 1},
    {"std", OP_STD, 1, 1},           {"sem", OP_SEM, 1, 1},           {"wmean", OP_WMEAN, 1, 2},
    {"sin", OP_SIN, 1, 1},           {"cos", OP_COS, 1, 1},           {"tan", OP_TAN, 1, 1},
    {"atan", OP_ATAN, 1, 1},         {"sinh", OP_SINH, 1, 1},         {"cosh", OP_COSH, 1, 1},
    {"tanh", OP_TANH, 1, 1}};

static bool take(Parser *p, const char *sign) {
  p->at += strspn(p->at, " \t\n");
  const bool found = !strncmp(p->at, sign, strlen(sign));
  p->at += found ? strlen(sign) : 0;
  return found;
}

static bool expected(const Parser *p, const char *what) {
  return *p->at ? FAIL(p->ctx, "expected %s at '%.30s'", what, p->at)
                : FAIL(p->ctx, "expected %s at the end", what);
}

static Expression *node(const Parser *p, Operation operation, Expression *first,
                        Expression *second) {
  Expression *e = NEW(p->ctx, Expression, 1);
  *e = (Expression){p->ctx,
                    p->table,
                    operation,
                    0,
                    (size_t)(first != NULL) + (second != NULL),
                    {first, second},
                    .own_error = expression_argument_error};
  return e;
}

// A comma in quotes is no decimal mark.
static Expression *constant(const Parser *p, const char *text) {
  Expression *e = node(p, OP_CONSTANT, NULL, NULL);
  e->value = (Value){NAN, text};
  if (!strchr(text, ','))
    cell_read(text, &e->value.number);
  return e;
}

static const char *header_value(const Table *table, const char *name) {
  for (size_t k = 0; k < table->note_count; k++)
    if (names_match(table->notes[k].key, name, strlen(name)))
      return table->notes[k].value;
  return NULL;
}

static bool parse_name(const Parser *p, const char *name, Expression **out) {
  *out = node(p, OP_COLUMN, NULL, NULL);
  const size_t hidden =
      p->is_over_group
          ? table_find_column(p->table, context_format(p->ctx, HIDDEN_PREFIX "%s", name))
          : NO_COLUMN;
  if (((*out)->column = hidden != NO_COLUMN ? hidden : table_find_column(p->table, name)) !=
      NO_COLUMN)
    return true;
  (*out)->operation = OP_ROW;
  if (!strcasecmp(name, "row"))
    return true;
  const char *text = !strcasecmp(name, "NaN")   ? "NaN"
                     : !strcasecmp(name, "Inf") ? "Inf"
                                                : header_value(p->table, name);
  text = !text && !strcasecmp(name, "pi") ? "3.141592653589793" : text;
  *out = constant(p, text ? text : "");
  if (!text && p->unknown)
    text_printf(p->unknown, "%s%s", p->unknown->size ? "\n" : "", name);
  return text || p->unknown || p->table->unknown_is_nan ||
         table_lacks_column(p->ctx, p->table, name);
}

// Reads a number with its sign, so that a long whole number keeps its digits.
static bool parse_number(Parser *p, const char *start, Expression **out) {
  char *end = NULL;
  strtod(start, &end);
  *out = constant(p, context_format(p->ctx, "%.*s", (int)(end - start), start));
  p->at = end;
  if (end == start || isnan((*out)->value.number)) {
    p->at = start;
    return expected(p, "a number");
  }
  const bool is_grouped = *end == ',' && end[1] == '0' && strspn(end + 1, DIGITS) == 3;
  return !is_grouped || FAIL(p->ctx, "'%.*s' has a comma for thousands, which numbers here do not",
                             (int)(end + 4 - start), start);
}

static bool is_negative_whole(const char *text) {
  const size_t digits = *text == '-' ? strspn(text + 1, DIGITS) : 0;
  return digits > 15 && text[1 + digits + strspn(text + 1 + digits, " ")] != '^';
}

// NOLINTBEGIN(misc-no-recursion)
static bool parse_above(Parser *p, int precedence, Expression **out);

static bool parse_call(Parser *p, const char *name, Expression **out) {
  const Callable *given = p->table->callable;
  if (given && !strcasecmp(given->name, name)) {
    Expression *call = *out = node(p, OP_CALL, NULL, NULL);
    do
      if (!parse_above(p, 0, &call->arguments[call->count++]))
        return false;
    while (call->count < given->argument_count && take(p, ","));
    return (call->count == given->argument_count && take(p, ")")) ||
           FAIL(p->ctx, "%s takes %zu argument%s, as in --function", name, given->argument_count,
                given->argument_count > 1 ? "s" : "");
  }
  size_t k = 0;
  while (k < COUNT_OF(FUNCTIONS) && strcasecmp(FUNCTIONS[k].name, name) != 0)
    k++;
  if (k == COUNT_OF(FUNCTIONS))
    return FAIL(p->ctx, "there is no function %s; a column's name with brackets stands in `quotes`",
                name);
  Expression *call = *out = node(p, FUNCTIONS[k].operation, NULL, NULL);
  if (!FUNCTIONS[k].fewest && take(p, ")"))
    return true;
  const bool was_over_group = p->is_over_group;
  p->is_over_group |= is_over_group(call->operation);
  do
    if (!parse_above(p, 0, &call->arguments[call->count++]))
      return false;
  while (call->count < FUNCTIONS[k].most && take(p, ","));
  p->is_over_group = was_over_group;
  if (call->count < FUNCTIONS[k].fewest)
    return FAIL(p->ctx, "%s needs %zu arguments", name, FUNCTIONS[k].fewest);
  return take(p, ")") || expected(p, "')'");
}

static bool parse_operand(Parser *p, Expression **out) {
  if (++p->nodes > MAX_NODES)
    return FAIL(p->ctx, "the expression is too long");
  if (take(p, "("))
    return parse_above(p, 0, out) && (take(p, ")") || expected(p, "')'"));
  if (isdigit((unsigned char)*p->at) || *p->at == '.' || is_negative_whole(p->at))
    return parse_number(p, p->at, out);
  if (take(p, "-") || take(p, "!")) {
    *out = node(p, p->at[-1] == '-' ? OP_NEGATE : OP_NOT, NULL, NULL);
    return parse_above(p, UNARY, &(*out)->arguments[(*out)->count++]);
  }
  const char *const start = p->at;
  const char *end = NULL;
  if (*start && strchr(QUOTES, *start)) {
    if (!(end = strchr(start + 1, *start)))
      return expected(p, "a closing quote");
    const char *text = context_format(p->ctx, "%.*s", (int)(end - start - 1), start + 1);
    p->at = end + 1;
    *out = constant(p, text);
    // A mistyped name in quotes must not become a fit's parameter.
    return *start != NAME_QUOTE ||
           parse_name(&(Parser){p->ctx, p->table, .is_over_group = p->is_over_group}, text, out);
  }
  while (isalnum((unsigned char)*p->at) || *p->at == '_' || (unsigned char)*p->at > 127)
    p->at++;
  char *name = context_format(p->ctx, "%.*s", (int)(p->at - start), start);
  return !*name         ? expected(p, "a name or a number")
         : take(p, "(") ? parse_call(p, name, out)
                        : parse_name(p, name, out);
}

static bool parse_above(Parser *p, int precedence, Expression **out) {
  if (!parse_operand(p, out))
    return false;
  bool has_compared = false;
  for (size_t k = 0; k < COUNT_OF(BINARY);) {
    if (BINARY[k].precedence <= precedence || !take(p, BINARY[k].sign)) {
      k++;
      continue;
    }
    if (has_compared && is_comparison(BINARY[k].operation))
      return FAIL(p->ctx, "comparisons cannot be chained; write a < x && x < b");
    has_compared = is_comparison(BINARY[k].operation);
    Expression *right = NULL;
    if (!parse_above(p, BINARY[k].precedence - (BINARY[k].precedence == POWER), &right))
      return false;
    *out = node(p, BINARY[k].operation, *out, right);
    k = 0;
  }
  return true;
}
// NOLINTEND(misc-no-recursion)

bool expression_parse(Context *ctx, const Table *table, const char **text, Expression **out) {
  Parser parser = {ctx, table, *text};
  const bool ok = parse_above(&parser, 0, out);
  *text = parser.at + strspn(parser.at, " \t\n");
  return ok;
}

bool expression_parse_all(Context *ctx, const Table *table, const char *text, Expression **out) {
  return expression_parse(ctx, table, &text, out) &&
         (!*text ||
          FAIL(ctx, "unexpected '%.30s'%s", text, *text == '=' ? "; compare with ==" : ""));
}

bool expression_unknown_names(Context *ctx, const Table *table, const char *text, Text *names) {
  Parser parser = {ctx, table, text, .unknown = names};
  Expression *unused = NULL;
  return parse_above(&parser, 0, &unused);
}
