#include "frame/node.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_DECIMALS = 30 };

const char *value_text(Context *ctx, Value v) {
  if (v.text)
    return *v.text ? v.text : "NaN";
  return isfinite(v.number) ? context_format(ctx, "%.12g", v.number + 0.0) : "NaN";
}

bool value_is_missing(Value v) {
  return !isfinite(v.number) &&
         (!v.text || !*v.text || !strcasecmp(v.text, "nan") || !strcmp(v.text, "NA"));
}

// Numbers may have been printed to different lengths.
bool value_equal(Value a, Value b) {
  if (!isnan(a.number) || !isnan(b.number))
    return fabs(a.number - b.number) <= 1e-11 * fabs(a.number);
  return a.text && b.text && !value_is_missing(a) && !strcmp(a.text, b.text);
}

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
    return (Value){NAN};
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
  char *word = context_format(ctx, "%.*s", (int)strcspn(text, " "), text), *end = NULL;
  const double value = strtod(word, &end);
  return (Value){*word && !*end ? value : NAN, word};
}

static bool is_true(Value v) {
  return v.number != 0 && !isnan(v.number);
}

static double arithmetic(Operation operation, const Value *v) {
  const double a = v[0].number, b = v[1].number;
  // clang-format off
  switch (operation) {
  case OP_NEGATE: return -a;
  case OP_NOT: return !is_true(v[0]);
  case OP_OR: return is_true(v[0]) || is_true(v[1]);
  case OP_AND: return is_true(v[0]) && is_true(v[1]);
  case OP_EQUAL: return value_equal(v[0], v[1]);
  case OP_UNEQUAL: return !value_equal(v[0], v[1]);
  case OP_AT_MOST: return a <= b;
  case OP_AT_LEAST: return a >= b;
  case OP_LESS: return a < b;
  case OP_MORE: return a > b;
  case OP_ADD: return a + b;
  case OP_SUBTRACT: return a - b;
  case OP_MULTIPLY: return a * b;
  case OP_DIVIDE: return a / b;
  case OP_POWER: return pow(a, b);
  case OP_ABS: return fabs(a);
  case OP_SQRT: return sqrt(a);
  case OP_EXP: return exp(a);
  case OP_LOG: return log(a);
  case OP_MISSING: return value_is_missing(v[0]);
  default: return NAN;
  }
  // clang-format on
}

static Value apply(const Expression *e, const Value *v) {
  Context *ctx = e->ctx;
  switch (e->operation) {
  case OP_MATCH:
    return (Value){!fnmatch(value_text(ctx, v[1]), value_text(ctx, v[0]), 0)};
  case OP_IF:
    return is_true(v[0]) ? v[1] : v[2];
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
    return (Value){arithmetic(e->operation, v)};
  }
}

// NOLINTBEGIN(misc-no-recursion): the parser bounds the depth.
// Missing values are passed over.
static Value over_group(const Expression *e, Group group) {
  Value best = {NAN};
  double sum = 0, count = 0;
  for (const Row *row = group.rows; row < group.rows + group.count; row++) {
    const Value v = expression_value(e->arguments[0], group, row);
    if (value_is_missing(v))
      continue;
    if (count++ == 0 || (e->operation == OP_MIN && v.number < best.number) ||
        (e->operation == OP_MAX && v.number > best.number))
      best = v;
    sum += v.number;
  }
  return e->operation == OP_SUM    ? (Value){sum}
         : e->operation == OP_MEAN ? (Value){sum / count}
                                   : best;
}

Value expression_value(Expression *e, Group group, const Row *row) {
  if (e->operation == OP_CONSTANT)
    return e->value;
  if (e->operation == OP_COLUMN)
    return (Value){row->numbers[e->column], row->cells[e->column]};
  if (e->operation == OP_ROW)
    return (Value){(double)(row - group.rows + 1)};
  if (e->operation >= OP_SUM) {
    if (e->summed != group.rows)
      e->value = over_group(e, group);
    e->summed = group.rows;
    return e->value;
  }
  Value arguments[MAX_ARGUMENTS] = {{0}};
  for (size_t k = 0; k < e->count; k++)
    arguments[k] = expression_value(e->arguments[k], group, row);
  return apply(e, arguments);
}
// NOLINTEND(misc-no-recursion)

bool expression_holds(Expression *e, Group group, const Row *row) {
  return is_true(expression_value(e, group, row));
}
