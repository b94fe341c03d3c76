#include "expression/node.h"

#include "base/number.h"

#include <ctype.h>
#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DECIMALS = 30 };

static int clamp_digits(double digits) {
  return (int)fmin(MAX_DECIMALS, fmax(0, digits));
}

const char *value_in_brackets(Context *ctx, double value, double error, double decimals) {
  if (!isfinite(value) || !(error > 0 && isfinite(error)))
    return value_text(ctx, (Value){value});
  if (isnan(decimals)) {
    decimals = 1 - floor(log10(error) + 1e-6);
    decimals -= error * pow(10, decimals) >= 29.5;
  }
  const int shown = clamp_digits(decimals);
  return context_format(ctx, "%.*f(%.0f)", shown, value, error * pow(10, shown));
}

static Value printed(Context *ctx, Operation form, double number, double digits) {
  if (!isfinite(number))
    return (Value){number};
  const char *text =
      context_format(ctx, form == OP_FIXED ? "%.*f" : "%.*g", clamp_digits(digits), number);
  const double rounded = strtod(text, NULL);
  return (Value){rounded, text + (rounded == 0 && *text == '-')};
}

// The place of a number's last digit, as it is written.
static double decimals_of(const char *text) {
  const char *point = strchr(text, '.'), *exponent = strpbrk(text, "eE");
  return (point ? (double)strspn(point + 1, "0123456789") : 0) -
         (exponent ? strtod(exponent + 1, NULL) : 0);
}

static Value word_of(Context *ctx, const char *text, double number) {
  for (int k = 1; k < number && *text; k++) {
    text += strcspn(text, " ");
    text += strspn(text, " ");
  }
  const char *word = context_format(ctx, "%.*s", (int)strcspn(text, " "), text);
  double value = 0;
  return (Value){number_parse_real(word, &value) ? value : NAN, word};
}

static bool is_true(Value v) {
  return v.number != 0 && !isnan(v.number);
}

static const char *in_lower_case(Context *ctx, Value v) {
  char *text = context_format(ctx, "%s", value_text(ctx, v));
  for (char *c = text; *c; c++)
    *c = (char)tolower((unsigned char)*c);
  return text;
}

// In a column of words, 8 is a word. It still equals the 8 of an expression.
static bool are_equal(Context *ctx, Value a, Value b) {
  if (value_is_word(a) == value_is_word(b) || value_is_missing(a) || value_is_missing(b))
    return value_equal(a, b);
  return value_equal((Value){NAN, value_text(ctx, a)}, (Value){NAN, value_text(ctx, b)});
}

// A missing value is neither less nor more than any other.
static bool compare(const Expression *e, Value a, Value b) {
  if (e->operation == OP_MATCH)
    return !fnmatch(in_lower_case(e->ctx, b), in_lower_case(e->ctx, a), 0);
  if (e->operation == OP_EQUAL || e->operation == OP_UNEQUAL)
    return are_equal(e->ctx, a, b) == (e->operation == OP_EQUAL);
  if (value_is_missing(a) || value_is_missing(b))
    return false;
  const int order = value_compare(a, b);
  return order ? (order < 0) == (e->operation == OP_LESS || e->operation == OP_AT_MOST)
               : e->operation == OP_AT_MOST || e->operation == OP_AT_LEAST;
}

double operation_on_numbers(Operation operation, double a, double b) {
  // clang-format off
  switch (operation) {
  case OP_NEGATE: return -a;
  case OP_ADD: return a + b;
  case OP_SUBTRACT: return a - b;
  case OP_MULTIPLY: return a * b;
  case OP_DIVIDE: return a / b;
  case OP_POWER: return pow(a, b);
  case OP_ABS: return fabs(a);
  case OP_SQRT: return sqrt(a);
  case OP_EXP: return exp(a);
  case OP_SIN: return sin(a);
  case OP_COS: return cos(a);
  case OP_TAN: return tan(a);
  case OP_ATAN: return atan(a);
  case OP_SINH: return sinh(a);
  case OP_COSH: return cosh(a);
  case OP_TANH: return tanh(a);
  case OP_LOG: return log(a);
  default: return NAN;
  }
  // clang-format on
}

static Value apply(const Expression *e, const Value *v) {
  Context *ctx = e->ctx;
  if (is_comparison(e->operation))
    return (Value){compare(e, v[0], v[1])};
  switch (e->operation) {
  case OP_CALL:
    return (Value){e->table->callable->at(e->table->callable->self,
                                          (double[]){v[0].number, v[1].number}, (double[2]){0})};
  case OP_NOT:
    return (Value){!is_true(v[0])};
  case OP_MISSING:
    return (Value){value_is_missing(v[0])};
  case OP_PULL:
    return printed(ctx, OP_FIXED, (v[0].number - v[2].number) / hypot(v[1].number, v[3].number), 2);
  case OP_FIXED:
  case OP_DIGITS:
    return printed(ctx, e->operation, v[0].number, v[1].number);
  case OP_DECIMALS:
    return (Value){decimals_of(value_text(ctx, v[0]))};
  case OP_BRACKETS:
    return (Value){v[0].number, value_in_brackets(ctx, v[0].number, v[1].number,
                                                  e->count > 2 ? v[2].number : NAN)};
  case OP_WORD:
    return word_of(ctx, value_text(ctx, v[0]), v[1].number);
  default:
    return (Value){operation_on_numbers(e->operation, v[0].number, v[1].number)};
  }
}

// Words have an order among themselves, but no arithmetic.
static bool takes_word(const Expression *e, const Value v[MAX_ARGUMENTS], size_t argument) {
  const Operation operation = e->operation;
  if (operation >= OP_AT_MOST && operation <= OP_MORE)
    return isnan(v[!argument].number);
  return is_comparison(operation) || operation == OP_MISSING || operation == OP_DECIMALS ||
         (operation == OP_WORD && !argument) || operation == OP_COUNT || picks_a_row(operation);
}

// `source` has given `v` in this row.
static bool check_number(const Expression *source, const Row *row, Value v) {
  if (!value_is_word(v))
    return true;
  return source->operation == OP_COLUMN
             ? table_refuse_word(source->ctx, source->table, row, source->column)
             : FAIL(source->ctx, "%s: line %zu: '%.40s' is not a number", row->file, row->line,
                    v.text);
}

static bool check_argument(const Expression *e, const Row *row, const Value *v, size_t k) {
  if (takes_word(e, v, k))
    return true;
  if (!is_comparison(e->operation) && value_is_too_long(v[k]))
    context_warn_again(e->ctx, "%.40s has more digits than arithmetic keeps", v[k].text);
  return check_number(e->arguments[k], row, v[k]);
}

// The sums over the rows of a group. The scatter is summed by Welford's rule, which does not
// cancel.
typedef struct {
  double weight, sum, mean, scatter;
} Totals;

static void add_to_totals(Totals *t, double x, double weight) {
  const double step = x - t->mean;
  t->weight += weight;
  t->sum += weight * x;
  t->mean += step * weight / t->weight;
  t->scatter += weight * step * (x - t->mean);
}

static double result_of_totals(Operation operation, Totals t) {
  const double variance = t.weight > 1 ? t.scatter / (t.weight - 1) : NAN;
  // clang-format off
  switch (operation) {
  case OP_SUM: return t.sum;
  case OP_COUNT: return t.weight;
  case OP_STD: return sqrt(variance);
  case OP_SEM: return sqrt(variance / t.weight);
  default: return t.sum / t.weight;
  }
  // clang-format on
}

// Keeps this row's value if it is the least, the greatest or the first so far.
static bool pick_row(Expression *e, const Row *row, Value v) {
  if (e->picked && e->operation != OP_FIRST && value_is_word(v) != value_is_word(e->value))
    return check_number(e->arguments[0], row, value_is_word(v) ? v : e->value);
  if (!e->picked || (e->operation == OP_MIN && value_compare(v, e->value) < 0) ||
      (e->operation == OP_MAX && value_compare(v, e->value) > 0)) {
    e->value = v;
    e->picked = row;
  }
  return true;
}

// NOLINTBEGIN(misc-no-recursion): the parser bounds the depth.
bool weighted_mean_error(Expression *e, Group group, const Row *row, double *error) {
  Value given = {NAN};
  if (e->count > 1 ? !expression_value(e->arguments[1], group, row, &given)
                   : !e->own_error(e, group, row, &given.number))
    return false;
  *error = given.number;
  return (*error > 0 && isfinite(*error)) ||
         FAIL(e->ctx, "%s: line %zu: wmean needs a positive error for each value, not %s",
              row->file, row->line, value_text(e->ctx, (Value){*error, given.text}));
}

// Missing values are passed over.
static bool over_group(Expression *e, Group group) {
  Value arguments[MAX_ARGUMENTS] = {{0}};
  Totals totals = {0};
  e->value = (Value){NAN};
  e->picked = NULL;
  for (const Row *row = group.rows; row < group.rows + group.count; row++) {
    double error = 1;
    if (e->count && (!expression_value(e->arguments[0], group, row, arguments) ||
                     !check_argument(e, row, arguments, 0)))
      return false;
    if (value_is_missing(*arguments))
      continue;
    if ((picks_a_row(e->operation) && !pick_row(e, row, *arguments)) ||
        (e->operation == OP_WMEAN && !weighted_mean_error(e, group, row, &error)))
      return false;
    add_to_totals(&totals, arguments->number, 1 / (error * error));
  }
  if (!picks_a_row(e->operation))
    e->value = (Value){result_of_totals(e->operation, totals)};
  e->summed = group.rows;
  return true;
}

// Only what is needed is found, so that a condition can keep words away from arithmetic.
static bool choose(const Expression *e, Group group, const Row *row, Value *out) {
  bool holds = false;
  if (!expression_holds(e->arguments[0], group, row, &holds))
    return false;
  if (e->operation == OP_IF)
    return expression_value(e->arguments[holds ? 1 : 2], group, row, out);
  if (holds == (e->operation == OP_AND) && !expression_holds(e->arguments[1], group, row, &holds))
    return false;
  *out = (Value){holds};
  return true;
}

bool expression_value(Expression *e, Group group, const Row *row, Value *out) {
  if (e->operation == OP_IF || e->operation == OP_AND || e->operation == OP_OR)
    return choose(e, group, row, out);
  if (is_over_group(e->operation) && e->summed != group.rows && !over_group(e, group))
    return false;
  if (e->operation <= OP_ROW || is_over_group(e->operation)) {
    *out = e->operation == OP_COLUMN ? table_value(row, e->column)
           : e->operation == OP_ROW  ? (Value){(double)(row - group.rows + 1)}
                                     : e->value;
    return true;
  }
  Value arguments[MAX_ARGUMENTS] = {{0}};
  for (size_t k = 0; k < e->count; k++)
    if (!expression_value(e->arguments[k], group, row, &arguments[k]))
      return false;
  for (size_t k = 0; k < e->count; k++)
    if (!check_argument(e, row, arguments, k))
      return false;
  *out = apply(e, arguments);
  return true;
}

bool expression_holds(Expression *e, Group group, const Row *row, bool *out) {
  Value v;
  if (!expression_value(e, group, row, &v) || !check_number(e, row, v))
    return false;
  *out = is_true(v);
  return true;
}

bool expression_reads(const Expression *e, size_t column) {
  bool reads = e->operation == OP_COLUMN && e->column == column;
  for (size_t k = 0; k < e->count; k++)
    reads |= expression_reads(e->arguments[k], column);
  return reads;
}

Scope expression_scope(const Expression *e) {
  if (is_over_group(e->operation))
    return SCOPE_GROUP;
  Scope scope = e->operation == OP_COLUMN || e->operation == OP_ROW ? SCOPE_ROW : SCOPE_CONSTANT;
  for (size_t k = 0; k < e->count; k++) {
    const Scope part = expression_scope(e->arguments[k]);
    scope = part > scope ? part : scope;
  }
  return scope;
}
// NOLINTEND(misc-no-recursion)
