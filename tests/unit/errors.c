// The errors that expressions carry, against a plain second way: move one input at a time, and
// compute the value again.
#include "unit.h"

#include "frame/compute.h"
#include "frame/stack.h"
#include "import/parse.h"

#include <string.h>

enum { MOST_ROWS = 24, INPUTS = 2, SAMPLES = 6, TRIALS = 300 };

typedef struct {
  size_t rows;
  double value[MOST_ROWS][INPUTS], error[MOST_ROWS][INPUTS];
  double samples[SAMPLES][MOST_ROWS][INPUTS];
} Numbers;

// Positive whatever its arguments, and smooth.
// NOLINTNEXTLINE(misc-no-recursion)
static const char *random_expression(Random *random, int depth) {
  static const char *const LEAVES[] = {"a", "b", "a", "b", "1.5", "c"};
  static const char *const FORMS[][3] = {{"(", " + ", ")"},
                                         {"(", " * ", ")"},
                                         {"(", " / ", ")"},
                                         {"exp(-", " / (1 + ", "))"},
                                         {"sqrt(1 + (", " - ", ")^2)"},
                                         {"log(1 + ", " + abs(-", "))"},
                                         {"((1 + ", ")^(1 / (1 + ", ")))"},
                                         {"if(row < 3, ", ", ", ")"},
                                         {"(mean(", ") * ", ")"},
                                         {"(sum(", ") / ", ")"},
                                         {"(first(", ") + ", ")"},
                                         {"(wmean(", " * a, row) + ", ")"}};
  if (!depth)
    return LEAVES[pick(random, COUNT_OF(LEAVES))];
  const char *const *form = FORMS[pick(random, COUNT_OF(FORMS))];
  const char *first = random_expression(random, depth - 1);
  return context_format(ctx, "%s%s%s%s%s", form[0], first, form[1],
                        random_expression(random, depth - 1), form[2]);
}

static Numbers random_numbers(Random *random) {
  Numbers in = {1 + pick(random, MOST_ROWS)};
  for (size_t row = 0; row < in.rows; row++)
    for (size_t k = 0; k < INPUTS; k++) {
      in.value[row][k] = 1 + (double)pick(random, 1000) / 500;
      in.error[row][k] = 1e-3 * (double)(1 + pick(random, 50));
      for (size_t n = 0; n < SAMPLES; n++)
        in.samples[n][row][k] = in.value[row][k] + 0.02 * gaussian_variate(random);
    }
  return in;
}

typedef enum { BARE, WITH_ERRORS, WITH_SAMPLES } Kind;

static Table table_of(const Numbers *in, Kind kind, CellErrors *errors) {
  Text text = text_new(ctx);
  text_printf(&text, "g a b%s", kind == WITH_ERRORS ? " a_err b_err" : "");
  for (size_t n = 1; kind == WITH_SAMPLES && n <= SAMPLES; n++)
    text_printf(&text, " a_jk%zu b_jk%zu", n, n);
  for (size_t row = 0; row < in->rows; row++) {
    text_printf(&text, "\n%zu %.17g %.17g", row / 20, in->value[row][0], in->value[row][1]);
    if (kind == WITH_ERRORS)
      text_printf(&text, " %.17g %.17g", in->error[row][0], in->error[row][1]);
    for (size_t n = 0; kind == WITH_SAMPLES && n < SAMPLES; n++)
      text_printf(&text, " %.17g %.17g", in->samples[n][row][0], in->samples[n][row][1]);
  }
  text_printf(&text, "\n");
  Tables tables = {.any_shape = true};
  Table table;
  assert_ok(tables_parse(ctx, "test", &text, &tables));
  assert_ok(frame_stack(ctx, tables, (StackOptions){.errors = errors}, &table));
  return table;
}

// That column after the items, or zeros if there is none.
static const double *computed(const Numbers *in, Kind kind, const char *items, const char *name) {
  CellErrors *errors = cell_errors_new(ctx);
  Table table = table_of(in, kind, errors);
  Calculator calculator = calculator_new(ctx, &table, errors, items);
  Groups groups;
  ColumnList unused;
  assert_ok(frame_group(ctx, "g", &table, &groups));
  assert_ok(calculator_run(&calculator, items, groups, &unused));
  double *numbers = NEW(ctx, double, in->rows);
  const size_t column = table_column(&table, name);
  for (size_t row = 0; column != NO_COLUMN && row < in->rows; row++)
    numbers[row] = table.rows[row].numbers[column];
  return numbers;
}

// y shares its inputs with c, which is a column of its own.
static const char *random_items(Random *random) {
  const char *y = random_expression(random, 1 + (int)pick(random, 3));
  return context_format(ctx, "c = b, c = a * %s, y = %s", random_expression(random, 1), y);
}

static void add_square_of_one_input(Numbers in, size_t row, size_t k, const char *items,
                                    double *variances) {
  const double step = 1e-5;
  in.value[row][k] += step;
  const double *above = computed(&in, BARE, items, "y");
  in.value[row][k] -= 2 * step;
  const double *below = computed(&in, BARE, items, "y");
  for (size_t n = 0; n < in.rows; n++)
    variances[n] += pow((above[n] - below[n]) / (2 * step) * in.error[row][k], 2);
}

// Where a slope nearly vanishes the second order joins, so a few rows have another error, which
// is hardly ever smaller.
static bool differs(double error, double expected, double tolerance) {
  assert_true(error >= 0.9 * expected - tolerance);
  return fabs(error - expected) > tolerance;
}

TEST(first_order_errors_agree_with_finite_differences) {
  Random random = random_new(251, 0);
  size_t others = 0, rows = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Numbers in = random_numbers(&random);
    const char *items = random_items(&random);
    const double *values = computed(&in, BARE, items, "y");
    const double *errors = computed(&in, WITH_ERRORS, items, "y_err");
    double variances[MOST_ROWS] = {0};
    for (size_t k = 0; k < in.rows * INPUTS; k++)
      add_square_of_one_input(in, k / INPUTS, k % INPUTS, items, variances);
    for (size_t row = 0; row < in.rows; row++)
      others += differs(errors[row], sqrt(variances[row]), 1e-6 * errors[row] + 1e-8 * values[row]);
    rows += in.rows;
    context_release(ctx);
  }
  assert_in_range(others, 0, rows / 20);
}

TEST(errors_by_samples_are_those_of_the_jackknife) {
  Random random = random_new(252, 0);
  size_t others = 0, rows = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Numbers in = random_numbers(&random);
    const char *items = random_items(&random);
    const double *errors = computed(&in, WITH_SAMPLES, items, "y_err"), *of_samples[SAMPLES];
    for (size_t n = 0; n < SAMPLES; n++) {
      Numbers sample = in;
      memcpy(sample.value, in.samples[n], sizeof sample.value);
      of_samples[n] = computed(&sample, BARE, items, "y");
    }
    for (size_t row = 0; row < in.rows; row++) {
      double mean = 0, squares = 0;
      for (size_t n = 0; n < SAMPLES; n++)
        mean += of_samples[n][row] / SAMPLES;
      for (size_t n = 0; n < SAMPLES; n++)
        squares += pow(of_samples[n][row] - mean, 2);
      others += differs(errors[row], sqrt(squares * (SAMPLES - 1) / SAMPLES), 1e-8 * mean);
    }
    rows += in.rows;
    context_release(ctx);
  }
  assert_in_range(others, 0, rows / 20);
}

SUITE(ERRORS_SUITE, CASE(first_order_errors_agree_with_finite_differences),
      CASE(errors_by_samples_are_those_of_the_jackknife));
