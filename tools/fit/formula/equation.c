#include "fit/formula/equation.h"

#include "frame/build.h"
#include "frame/select.h"
#include "table/cells.h"

#include <math.h>
#include <string.h>

static const char *trimmed(Context *ctx, const char *text, size_t length) {
  while (length && strchr(" \t\n", text[length - 1]))
    length--;
  const size_t blanks = size_min(length, strspn(text, " \t\n"));
  return context_format(ctx, "%.*s", (int)(length - blanks), text + blanks);
}

static bool add_parameters(Context *ctx, const Table *data, const char *right, Equation *e) {
  Text names = text_new(ctx);
  if (!expression_unknown_names(ctx, data, right, &names))
    return false;
  e->table = frame_with_columns_of(ctx, data);
  e->table.callable = data->callable;
  e->first = data->column_count;
  for (char *rest = names.size ? names.data : NULL; rest;) {
    const char *name = strsep(&rest, "\n");
    const size_t column = frame_column(ctx, &e->table, name);
    if (strcmp(name, e->table.names[column]) != 0)
      return FAIL(ctx, "%s and %s would be one parameter, since names have no case",
                  e->table.names[column], name);
  }
  e->count = e->table.column_count - e->first;
  for (const Row *row = data->rows; row < data->rows + data->row_count; row++)
    frame_copy_row(ctx, data, row, &e->table);
  if (!e->count)
    return FAIL(ctx, "the formula has no parameter: all its names are columns or header keys");
  return e->count <= MAX_PARAMETERS ||
         FAIL(ctx, "%zu parameters are more than the limit of %d", e->count, MAX_PARAMETERS);
}

static bool read_start(Context *ctx, const char *start, Equation *e) {
  for (size_t k = 0; k < e->count; k++)
    e->start[k] = NAN;
  for (char *rest = start ? context_format(ctx, "%s", start) : NULL; rest;) {
    const char *item = list_split(&rest), *sign = strrchr(item, '=');
    double value = NAN;
    if (!sign || cell_read(trimmed(ctx, sign + 1, strlen(sign + 1)), &value) != CELL_NUMBER ||
        !isfinite(value))
      return FAIL(ctx, "--start takes NAME=X with a number X, not '%.40s'", item);
    const char *name = list_take_name(ctx, &item, "=");
    const size_t column = table_find_column(&e->table, name);
    if (column == NO_COLUMN || column < e->first)
      return FAIL(ctx, "--start: %.40s is %s", name,
                  column == NO_COLUMN ? "no parameter of the formula"
                                      : "a column, and so no parameter; give that another name");
    e->start[column - e->first] = value;
  }
  return true;
}

// No parameter may pass for the error of a column, or have one.
static bool check_parameters(Context *ctx, const Equation *e) {
  for (size_t column = 0; column < e->table.column_count; column++) {
    const ErrorColumns errors = error_columns_of(ctx, &e->table, column);
    const size_t others[] = {errors.error, errors.shift};
    for (size_t k = 0; k < COUNT_OF(others); k++)
      if (others[k] != NO_COLUMN && (others[k] >= e->first || column >= e->first))
        return FAIL(ctx, "%s would be an error of %s; give the parameter another name",
                    e->table.names[others[k]], e->table.names[column]);
    if (column >= e->first && !expression_check_smooth(e->right, column))
      return false;
  }
  return true;
}

bool equation_new(Context *ctx, const Table *table, CellErrors *errors, const char *text,
                  const char *start, Equation *out) {
  *out = (Equation){0};
  const char *rest = text;
  if (!expression_parse(ctx, table, &rest, &out->left))
    return false;
  expression_calls(out->left, &out->calls);
  if (out->calls.count)
    return FAIL(ctx, "%s may stand only on the right side", table->callable->name);
  if (*rest != '=')
    return FAIL(ctx, "the formula needs the form Y = EXPRESSION, with one =");
  out->left_text = trimmed(ctx, text, (size_t)(rest - text));
  const char *right = rest + 1;
  if (!add_parameters(ctx, table, right, out) || !read_start(ctx, start, out) ||
      !expression_parse_all(ctx, &out->table, right, &out->right) || !check_parameters(ctx, out))
    return false;
  expression_bind_errors(out->right, errors);
  expression_measured_parts(out->right, out->first, &out->measured);
  expression_calls(out->right, &out->calls);
  out->lacks_errors = !expression_bind_errors(out->left, errors);
  return out->calls.count || !table->callable ||
         FAIL(ctx, "the formula does not call %s, which --function gives", table->callable->name);
}

void equation_set(Equation *e, const double *parameters) {
  for (Row *row = e->table.rows; row < e->table.rows + e->table.row_count; row++)
    for (size_t k = 0; k < e->count; k++) {
      row->numbers[e->first + k] = parameters[k];
      row->cells[e->first + k] = NULL;
    }
}

double equation_right(Equation *e, const Row *row) {
  Value value;
  return expression_value(e->right, frame_rows(&e->table), row, &value) ? value.number : NAN;
}

double equation_slope(Equation *e, const Row *row, size_t parameter) {
  return expression_slope(e->right, frame_rows(&e->table), row, e->first + parameter);
}
