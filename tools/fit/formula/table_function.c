#include "fit/formula/table_function.h"

#include "fit/modes.h"
#include "frame/select.h"
#include "frame/stack.h"
#include "import/parse.h"
#include "system/origin.h"
#include "table/cells.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_interp.h>
#include <math.h>
#include <string.h>

enum { MOST_ROWS = 20000, MOST_COEFFICIENTS = 500, MEMORY = 1 << 12 };

// A fit asks for one value again with each slope.
struct Remembered {
  bool is_set;
  double arguments[MOST_VARIABLES], value, slopes[MOST_VARIABLES];
};

typedef struct {
  double arguments[MOST_VARIABLES], value, error;
  const Uncertainty *noise;
} Sample;

typedef struct {
  Context *ctx;
  TableFunction *function;
  CellErrors *errors;
  Sample *samples;
  SplineRow *rows; // as those
  size_t count;
} Builder;

static double place_of(const FunctionVariable *v, double argument) {
  return v->is_logarithmic ? log(argument) : argument;
}

static size_t size_of(const FunctionVariable *v) {
  return v->basis ? gsl_bspline_ncoeffs(v->basis) : 1;
}

// The function's value in its coefficients. `slopes` may be NULL, or gets those by each argument.
static SplineRow row_at(const TableFunction *f, const double *arguments, SplineRow *slopes) {
  BasisValues b[MOST_VARIABLES] = {{0}, {0, 1, {1}}};
  for (size_t n = 0; n < table_function_variables(f); n++) {
    const FunctionVariable *v = &f->variables[n];
    b[n] = spline_at(v->basis, place_of(v, arguments[n]));
    for (size_t k = 0; v->is_logarithmic && k < b[n].count; k++)
      b[n].slopes[k] /= arguments[n];
  }
  SplineRow row = {b[0].count * b[1].count};
  for (size_t k = 0; k < row.count; k++) {
    const size_t i = k / b[1].count, j = k % b[1].count;
    row.places[k] = (b[0].first + i) * size_of(&f->variables[1]) + b[1].first + j;
    row.factors[k] = b[0].values[i] * b[1].values[j];
    for (size_t n = 0; slopes && n < MOST_VARIABLES; n++) {
      slopes[n].count = row.count, slopes[n].places[k] = row.places[k];
      slopes[n].factors[k] = n ? b[0].values[i] * b[1].slopes[j] : b[0].slopes[i] * b[1].values[j];
    }
  }
  return row;
}

static double value_at(void *self, const double arguments[2], double slopes[2]) {
  const TableFunction *f = self;
  for (size_t n = 0; n < table_function_variables(f); n++)
    if (!isfinite(place_of(&f->variables[n], arguments[n])))
      return slopes[0] = slopes[1] = NAN;
  uint64_t bits[MOST_VARIABLES];
  memcpy(bits, arguments, sizeof bits);
  Remembered *known = &f->remembered[((bits[0] + 3 * bits[1]) * 0x9e3779b97f4a7c15 >> 40) % MEMORY];
  if (!known->is_set || known->arguments[0] != arguments[0] ||
      known->arguments[1] != arguments[1]) {
    SplineRow rows[MOST_VARIABLES];
    const SplineRow row = row_at(f, arguments, rows);
    *known = (Remembered){
        true,
        {arguments[0], arguments[1]},
        spline_row_times(&row, f->coefficients),
        {spline_row_times(&rows[0], f->coefficients), spline_row_times(&rows[1], f->coefficients)}};
  }
  memcpy(slopes, known->slopes, sizeof known->slopes);
  return known->value;
}

void table_function_add_shifts(const TableFunction *f, const double arguments[MOST_VARIABLES],
                               double factor, double *shifts) {
  const SplineRow row = row_at(f, arguments, NULL);
  for (size_t k = 0; k < row.count; k++)
    cblas_daxpy((int)f->modes.matrix.size2, factor * row.factors[k],
                gsl_matrix_const_ptr(&f->modes.matrix, row.places[k], 0), 1, shifts, 1);
}

bool table_function_has_hole_at(const TableFunction *f, double argument) {
  const FunctionVariable *v = f->variables;
  const double *below =
      v->places.values +
      gsl_interp_bsearch(v->places.values, place_of(v, argument), 0, v->places.count - 1);
  bool has = false;
  for (size_t k = 0; k < f->holes.count; k++)
    has |=
        place_of(v, f->holes.values[k]) >= below[0] && place_of(v, f->holes.values[k]) <= below[1];
  return has;
}

static bool read_text(Context *ctx, const char *text, TableFunction *f, const char **path) {
  const char *rest = text;
  f->callable = (Callable){list_take_name(ctx, &rest, "("), 0, value_at, f};
  for (char before = '('; *rest == before && f->callable.argument_count < MOST_VARIABLES;
       before = ',') {
    rest++;
    f->variables[f->callable.argument_count++].name = list_take_name(ctx, &rest, ",)");
  }
  *path = rest + strspn(rest, ") =");
  return (*rest == ')' && rest[1 + strspn(rest + 1, " ")] == '=' && **path && *f->callable.name &&
          f->callable.argument_count) ||
         FAIL(ctx, "it is NAME(X)=FILE or NAME(X,Y)=FILE, and not '%.60s'", text);
}

static bool is_variable(const TableFunction *f, const char *name) {
  bool found = false;
  for (size_t n = 0; n < table_function_variables(f); n++)
    found |= name_is_among(f->variables[n].name, name) ||
             (!strcmp(name, "beta") && name_is_among(f->variables[n].name, "temperature"));
  return found;
}

static bool check_one_system(Context *ctx, const TableFunction *f, const Table *table) {
  for (size_t k = 0; k < SYSTEM_PARAMETERS + LATTICE_OPTIONS; k++) {
    const char *name =
        k < SYSTEM_PARAMETERS ? PARAMETERS[k].name : LATTICE_KEY_INFO[k - SYSTEM_PARAMETERS].name;
    const size_t column = table_column(table, name);
    if (column == NO_COLUMN || is_variable(f, name) ||
        (!strcmp(name, "cells") && is_variable(f, "size")))
      continue;
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
      if (!value_equal(table_value(row, column), table_value(table->rows, column)))
        return TABLE_FAIL(ctx, table, row->line,
                          "its %s differs from the first row's, and is no variable of the "
                          "function; pick one with xy-table --where",
                          name);
  }
  return true;
}

// A table of runs has beta, which serves for the temperature.
static bool read_argument(Context *ctx, const Table *table, const Row *row, const char *name,
                          double *out) {
  const size_t own = table_find_column(table, name),
               column = own == NO_COLUMN && name_is_among(name, "temperature")
                            ? table_column(table, "beta")
                            : own;
  if (column == NO_COLUMN)
    return table_lacks_column(ctx, table, name);
  const bool ok = table_number(ctx, table, row, column, out);
  *out = column == own ? *out : 1 / *out;
  return ok;
}

// A value without an error is exact, or has never changed. It weighs as the best of the others.
// A row that counted twice would make the errors too small.
static bool check_repeats(const Builder *b, const Table *table, const Row *row, const Sample *s) {
  for (const Sample *other = b->samples; s->error > 0 && other < s; other++)
    if (other->value == s->value && other->error == s->error &&
        other->arguments[0] == s->arguments[0] && other->arguments[1] == s->arguments[1])
      return TABLE_FAIL(b->ctx, table, row->line, "this row is there twice; give each run once");
  return true;
}

static bool read_samples(Builder *b, const Table *table) {
  Context *ctx = b->ctx;
  TableFunction *f = b->function;
  const size_t column = table_find_column(table, f->callable.name);
  if (column == NO_COLUMN)
    return table_lacks_column(ctx, table, f->callable.name);
  const ErrorColumns columns = error_columns_of(ctx, table, column);
  double *holes = NEW(ctx, double, table->row_count), least = INFINITY, largest = 0;
  size_t hole_count = 0;
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    Sample *s = &b->samples[b->count];
    for (size_t n = 0; n < table_function_variables(f); n++)
      if (!read_argument(ctx, table, row, f->variables[n].name, &s->arguments[n]))
        return false;
    if (table_is_missing(row, column)) {
      holes[hole_count++] = s->arguments[0];
      continue;
    }
    if (!table_number(ctx, table, row, column, &s->value))
      return false;
    s->noise = cell_errors_get(b->errors, row, columns);
    s->error = uncertainty_error(s->noise);
    if (!check_repeats(b, table, row, s))
      return false;
    least = s->error > 0 ? fmin(least, s->error) : least, largest = fmax(largest, fabs(s->value));
    b->count++;
  }
  for (Sample *s = b->samples; s < b->samples + b->count; s++)
    if (!(s->error > 0))
      s->noise = cell_errors_independent(b->errors,
                                         s->error = isinf(least) ? 1e-7 * largest + 1e-100 : least);
  f->holes = abscissas_of(holes, hole_count);
  return true;
}

static bool find_variable(Builder *b, size_t n) {
  static const double WIDE = 5; // the ratio of its ends from which it counts by its logarithm
  FunctionVariable *v = &b->function->variables[n];
  double *places = NEW(b->ctx, double, b->count);
  v->least = INFINITY, v->most = -INFINITY;
  for (const Sample *s = b->samples; s < b->samples + b->count; s++)
    v->least = fmin(v->least, s->arguments[n]), v->most = fmax(v->most, s->arguments[n]);
  v->is_logarithmic = v->least > 0 && v->most > WIDE * v->least;
  for (size_t k = 0; k < b->count; k++)
    places[k] = place_of(v, b->samples[k].arguments[n]);
  v->places = abscissas_of(places, b->count);
  return v->places.count >= 3 || FAIL(b->ctx, "%s needs values at 3 or more of %s, and has %zu",
                                      b->function->callable.name, v->name, v->places.count);
}

// Gives the function bases of those sizes, and fits it.
static bool fit_with(Builder *b, const size_t sizes[MOST_VARIABLES], SplineFit *out) {
  TableFunction *f = b->function;
  for (size_t n = 0; n < table_function_variables(f); n++) {
    if (sizes[n] < 2 || sizes[n] > f->variables[n].places.count ||
        sizes[0] * sizes[1] > MOST_COEFFICIENTS)
      return false;
    f->variables[n].basis = spline_basis(b->ctx, f->variables[n].places, sizes[n]);
  }
  for (size_t k = 0; k < b->count; k++) {
    b->rows[k] = row_at(f, b->samples[k].arguments, NULL);
    cblas_dscal((int)b->rows[k].count, 1 / b->samples[k].error, b->rows[k].factors, 1);
    b->rows[k].value = b->samples[k].value / b->samples[k].error;
  }
  return spline_fit(b->ctx, b->rows, b->count, sizes[0] * sizes[1], out);
}

// Grows one variable's basis for as long as that helps. Returns whether it has.
static bool grow(Builder *b, size_t n, size_t sizes[MOST_VARIABLES], double *information) {
  enum { PATIENCE = 4 };
  size_t tried[] = {sizes[0], sizes[1]};
  const size_t before = sizes[n];
  for (size_t failures = 0; failures < PATIENCE; failures++) {
    SplineFit fit;
    tried[n] = spline_next_size(tried[n]);
    if (fit_with(b, tried, &fit) && spline_information(&fit) < *information)
      sizes[n] = tried[n], *information = spline_information(&fit), failures = 0;
  }
  return sizes[n] > before;
}

// What the last function of a variable's basis has changed, as a shift of the present coefficients.
static void find_last_change(Builder *b, const size_t sizes[MOST_VARIABLES], size_t n,
                             double *change) {
  size_t fewer[] = {sizes[0], sizes[1]};
  SplineFit fit;
  fewer[n]--;
  if (!fit_with(b, fewer, &fit))
    return;
  double *residuals = NEW(b->ctx, double, b->count);
  for (size_t k = 0; k < b->count; k++)
    residuals[k] = b->rows[k].value - spline_row_times(&b->rows[k], fit.coefficients);
  fit_with(b, sizes, &fit);
  for (size_t k = 0; k < b->count; k++)
    for (size_t i = 0; i < b->rows[k].count; i++)
      change[b->rows[k].places[i]] += b->rows[k].factors[i] * residuals[k];
  spline_solve(&fit, change);
}

// Each run's blocks count as one source, unless it has several rows.
static size_t *number_sources(Builder *b, size_t *count) {
  const size_t sources = cell_errors_source_count(b->errors);
  size_t *users = NEW(b->ctx, size_t, sources), *numbers = NEW(b->ctx, size_t, sources),
         part_count = 0;
  for (size_t k = 0; k < b->count; k++)
    for (const Part *part = uncertainty_parts(b->ctx, b->samples[k].noise, &part_count); part_count;
         part_count--, part++)
      users[part->source]++;
  *count = b->count;
  for (size_t source = 0; source < sources; source++)
    numbers[source] = users[source] > 1 ? (*count)++ : SIZE_MAX;
  return numbers;
}

// `changes` has a row for each variable.
static void find_modes(Builder *b, const SplineFit *fit, const double *changes) {
  const double dof = (double)(b->count - fit->count),
               excess = dof > 0 && fit->chi2 > dof ? sqrt(fit->chi2 / dof) : 1;
  size_t width = 0, part_count = 0;
  const size_t *numbers = number_sources(b, &width), size = fit->count;
  double *by_source = NEW(b->ctx, double, (width + MOST_VARIABLES) * size);
  for (size_t k = 0; k < b->count; k++) {
    const SplineRow *row = &b->rows[k];
    const Part *parts = uncertainty_parts(b->ctx, b->samples[k].noise, &part_count);
    double own = 0;
    for (size_t n = 0; n <= part_count; n++) {
      const size_t source = n < part_count ? numbers[parts[n].source] : k;
      const double shift = n < part_count ? parts[n].size : sqrt(own);
      own += source == SIZE_MAX ? shift * shift : 0;
      for (size_t i = 0; source != SIZE_MAX && i < row->count; i++)
        by_source[source * size + row->places[i]] +=
            row->factors[i] * excess * shift / b->samples[k].error;
    }
  }
  for (size_t source = 0; source < width; source++)
    spline_solve(fit, by_source + source * size);
  memcpy(by_source + width * size, changes, MOST_VARIABLES * size * sizeof *changes);
  width += MOST_VARIABLES;
  const gsl_matrix_view found = gsl_matrix_view_array(by_source, width, size);
  gsl_matrix_view shifts = gsl_matrix_view_array(NEW(b->ctx, double, size *width), size, width);
  gsl_matrix_transpose_memcpy(&shifts.matrix, &found.matrix);
  b->function->modes = modes_of(b->ctx, &shifts.matrix, 1e-5, size);
}

// A basis that has a function for each value cannot grow, and so nothing tests it. A third of its
// last change then stands for the next.
static bool fit_function(Builder *b) {
  TableFunction *f = b->function;
  const size_t variables = table_function_variables(f);
  size_t sizes[] = {3, variables > 1 ? 3 : 1};
  SplineFit fit;
  if (!fit_with(b, sizes, &fit))
    return FAIL(b->ctx, "the rows do not cover the plane of its two variables");
  double information = spline_information(&fit);
  for (size_t n = 0, idle = 0; idle < variables; n = (n + 1) % variables)
    idle = grow(b, n, sizes, &information) ? 1 : idle + 1;
  bool is_full[MOST_VARIABLES] = {false};
  for (size_t n = 0; n < variables; n++) {
    const size_t best = sizes[n];
    for (sizes[n] += 1 + best / 5; sizes[n] > best && !fit_with(b, sizes, &fit);)
      sizes[n]--;
    is_full[n] = sizes[n] == best;
  }
  double *changes = NEW(b->ctx, double, MOST_VARIABLES *sizes[0] * sizes[1]);
  for (size_t n = 0; n < variables; n++)
    if (is_full[n])
      find_last_change(b, sizes, n, changes + n * sizes[0] * sizes[1]);
  cblas_dscal((int)(MOST_VARIABLES * sizes[0] * sizes[1]), 1.0 / 3, changes, 1);
  fit_with(b, sizes, &fit);
  f->coefficients = fit.coefficients;
  find_modes(b, &fit, changes);
  return true;
}

bool table_function_new(Context *ctx, const char *text, TableFunction **out) {
  TableFunction *f = *out = NEW(ctx, TableFunction, 1);
  Builder b = {ctx, f, cell_errors_new(ctx)};
  const char *path = NULL;
  Tables tables = {0};
  Table table;
  if (!read_text(ctx, text, f, &path) || !tables_read(ctx, path, &tables) ||
      !frame_stack(
          ctx, tables,
          (StackOptions){table_column(tables.items, "observable") != NO_COLUMN, .errors = b.errors},
          &table))
    return false;
  if (table.row_count > MOST_ROWS)
    return FAIL(ctx, "%zu rows are more than the limit of %d", table.row_count, MOST_ROWS);
  b.samples = NEW(ctx, Sample, table.row_count);
  b.rows = NEW(ctx, SplineRow, table.row_count);
  f->remembered = NEW(ctx, Remembered, MEMORY);
  return read_samples(&b, &table) && check_one_system(ctx, f, &table) && find_variable(&b, 0) &&
         (f->callable.argument_count < 2 || find_variable(&b, 1)) && fit_function(&b);
}
