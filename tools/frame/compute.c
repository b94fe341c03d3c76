#include "frame/compute.h"

#include "expression/propagate.h"
#include "frame/build.h"
#include "table/cells.h"
#include "table/output.h"

#include <math.h>
#include <string.h>
#include <strings.h>

// Past an expression, whose commas are those in brackets and quotes.
static const char *end_of_expression(const char *text) {
  for (int depth = 0; *text && (depth || *text != ','); text++) {
    const char *closing = strchr(QUOTES, *text) ? strchr(text + 1, *text) : NULL;
    depth += (*text == '(') - (*text == ')');
    text = closing ? closing : text;
  }
  return text;
}

// An item without a name is its own, and may have commas as in wmean(x, e).
static const char *take_item_name(Context *ctx, const Table *table, const char **text) {
  const char *start = *text, *name = list_take_name(ctx, text, ",=");
  const char *quote = strchr(name, NAME_QUOTE);
  if (table_find_column(table, name) != NO_COLUMN ||
      !(quote || (**text == ',' && strchr(name, '('))))
    return name;
  *text = end_of_expression(start);
  start = context_format(ctx, "%.*s", (int)(*text - start), start);
  return list_take_name(ctx, &start, "");
}

Calculator calculator_new(Context *ctx, Table *table, CellErrors *errors, const char *all_items) {
  Calculator c = {ctx, table, errors, frame_like(ctx, table), frame_like(ctx, table)};
  for (const char *rest = all_items; *rest; rest += !!*rest) {
    const char *name = take_item_name(ctx, table, &rest);
    frame_column(ctx, &c.listed, name);
    if (*rest == '=') {
      frame_column(ctx, &c.assigned, name);
      rest = end_of_expression(rest);
    }
  }
  return c;
}

static bool has(const Table *table, const char *name) {
  return table_find_column(table, name) != NO_COLUMN;
}

static bool is_hidden(const char *name) {
  return *name == *HIDDEN_PREFIX;
}

static void hide_copy(const Calculator *c, size_t from, const char *stem, const char *suffix) {
  const char *name = context_format(c->ctx, HIDDEN_PREFIX "%s%s", stem, suffix);
  if (has(c->table, name))
    return;
  const size_t column = frame_append_column(c->ctx, c->table, name);
  for (Row *row = c->table->rows; row < c->table->rows + c->table->row_count; row++)
    frame_put(c->ctx, row, column, table_value(row, from));
}

// Keeps the rows of a column that a mean or the like is to replace, and their errors.
static void hide_rows(const Calculator *c, size_t column) {
  const size_t error = table_error_column(c->ctx, c->table, column);
  hide_copy(c, column, c->table->names[column], "");
  if (error != NO_COLUMN) {
    hide_copy(c, error, c->table->names[column], "_err");
    hide_copy(c, error, c->table->names[error], ""); // which may be `error`
  }
}

static void forget_hidden_rows(const Calculator *c) {
  for (size_t k = 0; k < c->table->column_count; k++)
    if (is_hidden(c->table->names[k]))
      c->table->names[k] = HIDDEN_PREFIX;
}

// An expression's results in all rows. They are all found first, since they may replace a column
// that they use.
typedef struct {
  Value *values;
  const Uncertainty **uncertainties; // NULL if no errors are carried
  bool is_uncertain;
} Results;

static bool evaluate_rows(const Calculator *c, Expression *e, Groups groups, Results out) {
  const bool is_of_group = expression_scope(e) == SCOPE_GROUP;
  for (const Group *group = groups.items; group < groups.items + groups.count; group++)
    for (const Row *row = group->rows; row < group->rows + group->count; row++) {
      const ptrdiff_t k = row - c->table->rows;
      const bool repeats = is_of_group && row > group->rows;
      if (repeats)
        out.values[k] = out.values[k - 1];
      else if (!expression_value(e, *group, row, &out.values[k]))
        return false;
      out.values[k].text = value_text(c->ctx, out.values[k]);
      if (out.uncertainties && repeats)
        out.uncertainties[k] = out.uncertainties[k - 1];
      else if (out.uncertainties && !expression_uncertainty(e, *group, row, &out.uncertainties[k]))
        return false;
    }
  return true;
}

static bool is_an_error(const char *name) {
  const char *suffix = strrchr(name, '_');
  return !strcasecmp(name, "error") || !strcasecmp(name, "systematic") ||
         table_name_is_of_samples(name) ||
         (suffix && (!strcasecmp(suffix, "_err") || !strcasecmp(suffix, "_sys")));
}

// Whether a column is there, and no item sets it.
static bool is_ours(const Calculator *c, size_t column) {
  return column != NO_COLUMN && !has(&c->assigned, c->table->names[column]);
}

static size_t add_unasked(Calculator *c, const char *name) {
  column_list_push(c->ctx, &c->added, frame_append_column(c->ctx, c->table, name));
  return c->added.items[c->added.count - 1];
}

static size_t add_error_column(Calculator *c, const char *name) {
  const char *own = context_format(c->ctx, "%s_err", name);
  if (!strcasecmp(name, "value") && has(&c->listed, "error"))
    own = "error";
  return has(&c->assigned, own) ? NO_COLUMN : add_unasked(c, own);
}

static void put_errors(Calculator *c, ErrorColumns columns, Results results) {
  const bool own_error = is_ours(c, columns.error), own_shift = is_ours(c, columns.shift),
             own_bound = is_ours(c, columns.bound);
  const bool was_set = !own_error && column_list_has(c->computed, columns.error);
  bool is_bound = false;
  for (size_t k = 0; k < c->table->row_count; k++) {
    Row *row = &c->table->rows[k];
    const Uncertainty exact = {0},
                      *u = results.uncertainties[k] ? results.uncertainties[k] : &exact;
    const double known = results.is_uncertain && !isnan(results.values[k].number) ? 1 : NAN;
    const double whole = fabs(u->shift) + u->bound;
    if (own_error)
      frame_put(c->ctx, row, columns.error, (Value){known * uncertainty_error(u)});
    if (own_shift)
      frame_put(c->ctx, row, columns.shift, (Value){known * (u->bound > 0 ? whole : u->shift)});
    if (own_bound)
      frame_put(c->ctx, row, columns.bound, (Value){known * whole});
    cell_errors_set(c->errors, row, columns, results.uncertainties[k], was_set);
    is_bound = is_bound || uncertainty_is_bound(u);
  }
  if (own_error && is_bound)
    column_list_push(c->ctx, &c->bounded, columns.error);
}

static size_t sample_count_of(const Uncertainty *u) {
  return u && u->samples ? u->run->sample_count : 0;
}

// A table that has samples gets them for its new columns too.
static void put_samples(Calculator *c, size_t column, Results results) {
  Table *table = c->table;
  size_t *columns = NULL, needed = 0, stem = 0;
  bool has_samples = false;
  for (size_t k = 0; k < table->column_count; k++)
    has_samples |= table_sample_number(table->names[k], &stem) > 0;
  for (size_t k = 0; has_samples && k < table->row_count; k++)
    needed = size_max(needed, sample_count_of(results.uncertainties[k]));
  for (size_t n = 1; n <= needed; n++) {
    const char *name = context_format(c->ctx, "%s" SAMPLE_SUFFIX "%zu", table->names[column], n);
    if (!has(table, name) && !has(&c->assigned, name))
      add_unasked(c, name);
  }
  const size_t count = table_sample_columns(c->ctx, table, column, &columns);
  for (size_t n = 0; n < count; n++)
    for (size_t k = 0, rows = is_ours(c, columns[n]) ? table->row_count : 0; k < rows; k++) {
      const Uncertainty *u = results.uncertainties[k];
      const double otherwise = !u && results.is_uncertain ? results.values[k].number : NAN;
      frame_put(c->ctx, &table->rows[k], columns[n],
                (Value){n < sample_count_of(u) ? u->samples[n] : otherwise});
    }
}

static void carry_errors(Calculator *c, size_t column, Results results) {
  ErrorColumns columns = error_columns_of(c->ctx, c->table, column);
  if (is_ours(c, columns.error) && !column_list_has(c->added, columns.error))
    column_list_push(c->ctx, &c->updated, columns.error);
  if (columns.error == NO_COLUMN && results.is_uncertain)
    columns.error = add_error_column(c, c->table->names[column]);
  put_errors(c, columns, results);
  put_samples(c, column, results);
}

// A script that scales an error by hand, under another name, would now scale it twice.
static void name_updated_errors(const Calculator *c, const char *name, const Expression *e) {
  for (size_t k = 0; k < c->updated.count; k++)
    if (expression_reads(e, c->updated.items[k]))
      context_warn(c->ctx,
                   "%s reads %s, which has changed with its value; for the old error, put %s first",
                   name, c->table->names[c->updated.items[k]], name);
}

static bool add_column(Calculator *c, const char *name, Expression *e, Groups groups,
                       size_t *column) {
  Table *table = c->table;
  Results results = {NEW(c->ctx, Value, table->row_count)};
  const bool replaces = (*column = table_find_column(table, name)) != NO_COLUMN;
  results.is_uncertain = expression_bind_errors(e, c->errors);
  if (!is_an_error(name) && (results.is_uncertain || replaces))
    results.uncertainties = NEW(c->ctx, const Uncertainty *, table->row_count);
  if (!evaluate_rows(c, e, groups, results))
    return false;
  for (size_t k = 0; results.uncertainties && k < table->row_count; k++)
    results.is_uncertain |= results.uncertainties[k] != NULL;
  name_updated_errors(c, name, e);
  if (replaces && expression_scope(e) == SCOPE_GROUP)
    hide_rows(c, *column);
  *column = frame_append_column(c->ctx, table, name);
  for (size_t k = 0; k < table->row_count; k++)
    frame_put(c->ctx, &table->rows[k], *column, results.values[k]);
  if (results.uncertainties)
    carry_errors(c, *column, results);
  column_list_push(c->ctx, &c->computed, *column);
  return true;
}

// What follows an item's name: = and its expression, or nothing if the name is one itself.
static bool parse_item(Context *ctx, const Table *table, const char *name, bool is_quoted,
                       const char **rest, Expression **e) {
  if (**rest != '=')
    return expression_parse_all(ctx, table, is_quoted ? context_format(ctx, "`%s`", name) : name,
                                e);
  ++*rest;
  if (!*name)
    return FAIL(ctx, "a column needs a name before its =");
  if (!expression_parse(ctx, table, rest, e))
    return false;
  const char *const end = *rest;
  if (*end == ',' && strchr(DIGITS, end[-1]) && strspn(end + 1, DIGITS) &&
      strchr(",", end[1 + strspn(end + 1, DIGITS ".")]))
    return FAIL(ctx,
                "a comma ends %s before '%.30s'; numbers here have decimal points, and no "
                "separator for thousands",
                name, end + 1);
  return !*end || *end == ',' || FAIL(ctx, "unexpected '%.30s'", end);
}

bool calculator_run(Calculator *c, const char *items, Groups groups, ColumnList *picked) {
  forget_hidden_rows(c);
  for (*picked = (ColumnList){0}; *items; items += !!*items) {
    const bool starts_quoted = items[strspn(items, " \t\n")] == NAME_QUOTE;
    const char *name = take_item_name(c->ctx, c->table, &items);
    const bool is_quoted = starts_quoted && !strchr(name, NAME_QUOTE);
    size_t column = *items == '=' ? NO_COLUMN : table_find_column(c->table, name);
    Expression *e = NULL;
    if (column == NO_COLUMN && !(parse_item(c->ctx, c->table, name, is_quoted, &items, &e) &&
                                 add_column(c, name, e, groups, &column)))
      return false;
    column_list_push(c->ctx, picked, column);
  }
  return true;
}

ColumnList calculator_all_columns(const Calculator *c) {
  ColumnList all = {0};
  for (size_t k = 0; k < c->table->column_count; k++)
    if (!is_hidden(c->table->names[k]) && !column_list_has(c->added, k))
      column_list_push(c->ctx, &all, k);
  for (size_t k = 0; k < c->added.count; k++)
    column_list_push(c->ctx, &all, c->added.items[k]);
  return all;
}

void calculator_name_doubts(const Calculator *c, ColumnList shown) {
  for (size_t k = 0; k < c->bounded.count; k++)
    if (column_list_has(shown, c->bounded.items[k]))
      context_remark(c->ctx, "%s " BOUND_REMARK, c->table->names[c->bounded.items[k]]);
}
