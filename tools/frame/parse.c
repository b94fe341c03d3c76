// Precedence climbing. Its recursion is bounded by MAX_NODES.
#include "frame/node.h"

#include "table/cells.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NODES = 2000, UNARY = 6, POWER = 7 };

typedef struct {
  Context *ctx;
  const Table *table;
  const char *at;
  size_t nodes;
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
    {"max", OP_MAX, 1, 1},           {"first", OP_FIRST, 1, 1}};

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
  *e = (Expression){
      p->ctx, operation, 0, (size_t)(first != NULL) + (second != NULL), {first, second}};
  return e;
}

static Expression *constant(const Parser *p, const char *text) {
  Expression *e = node(p, OP_CONSTANT, NULL, NULL);
  e->value.text = text;
  cell_number(text, &e->value.number);
  return e;
}

static bool parse_name(const Parser *p, char *name, Expression **out) {
  *out = node(p, OP_COLUMN, NULL, NULL);
  if (((*out)->column = table_find_column(p->ctx, p->table, name)) != NO_COLUMN)
    return true;
  (*out)->operation = OP_ROW;
  if (!strcmp(name, "row"))
    return true;
  const char *key = context_format(p->ctx, "%s", name);
  for (char *c = name; *c; c++)
    *c = (char)(*c == '_' ? '-' : *c);
  const char *text = !strcmp(name, "NaN") ? name : table_note(p->table, name);
  *out = constant(p, text ? text : "");
  return text || p->table->unknown_is_nan || table_lacks_column(p->ctx, p->table, key);
}

// NOLINTBEGIN(misc-no-recursion)
static bool parse_above(Parser *p, int precedence, Expression **out);

static bool parse_call(Parser *p, const char *name, Expression **out) {
  size_t k = 0;
  while (k < COUNT_OF(FUNCTIONS) && strcmp(FUNCTIONS[k].name, name) != 0)
    k++;
  if (k == COUNT_OF(FUNCTIONS))
    return FAIL(p->ctx, "there is no function %s", name);
  Expression *call = *out = node(p, FUNCTIONS[k].operation, NULL, NULL);
  do
    if (!parse_above(p, 0, &call->arguments[call->count++]))
      return false;
  while (call->count < FUNCTIONS[k].most && take(p, ","));
  if (call->count < FUNCTIONS[k].fewest)
    return FAIL(p->ctx, "%s needs %zu arguments", name, FUNCTIONS[k].fewest);
  return take(p, ")") || expected(p, "')'");
}

static bool parse_operand(Parser *p, Expression **out) {
  if (++p->nodes > MAX_NODES)
    return FAIL(p->ctx, "the expression is too long");
  if (take(p, "("))
    return parse_above(p, 0, out) && (take(p, ")") || expected(p, "')'"));
  if (take(p, "-") || take(p, "!")) {
    *out = node(p, p->at[-1] == '-' ? OP_NEGATE : OP_NOT, NULL, NULL);
    return parse_above(p, UNARY, &(*out)->arguments[(*out)->count++]);
  }
  const char *const start = p->at;
  char *end = NULL;
  if (*start == '"' || *start == '\'') {
    if (!(end = strchr(start + 1, *start)))
      return expected(p, "a closing quote");
    *out = constant(p, context_format(p->ctx, "%.*s", (int)(end - start - 1), start + 1));
    p->at = end + 1;
    return true;
  }
  if (isdigit((unsigned char)*start) || *start == '.') {
    strtod(start, &end);
    *out = constant(p, context_format(p->ctx, "%.*s", (int)(end - start), start));
    p->at = end;
    return end > start || expected(p, "a number");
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
  for (size_t k = 0; k < COUNT_OF(BINARY);) {
    if (BINARY[k].precedence <= precedence || !take(p, BINARY[k].sign)) {
      k++;
      continue;
    }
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
