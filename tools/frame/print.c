#include "frame/print.h"

#include "expression/samples.h"
#include "frame/build.h"
#include "system/origin.h"

#include <float.h>
#include <math.h>
#include <string.h>

static const Row *end_of(const View *view, const Group *group) {
  return group->rows + (view->first_rows_only ? 1 : group->count);
}

static Group shown_rows(Context *ctx, const View *view) {
  Row *rows = NEW(ctx, Row, view->table->row_count);
  size_t count = 0;
  for (const Group *group = view->groups.items; group < view->groups.items + view->groups.count;
       group++)
    for (const Row *row = group->rows; row < end_of(view, group); row++)
      rows[count++] = *row;
  return (Group){rows, count};
}

// Whether its error is shown, and its samples are not among the columns anyway.
static bool brings_samples(Context *ctx, const View *view, size_t column) {
  const Table *table = view->table;
  const char *first = context_format(ctx, "%s" SAMPLE_SUFFIX "1", table->names[column]);
  return !table_name_is_of_samples(table->names[column]) &&
         column_list_has(view->columns, table_error_column(ctx, table, column)) &&
         !column_list_has(view->columns, table_find_column(table, first));
}

// The cells that bring samples, as [row][one of `places`].
typedef struct {
  ColumnList places; // among the shown columns
  Uncertain *cells;
  const Estimate *estimates;
} Sampled;

static Sampled find_sampled(Context *ctx, const View *view, Group rows, CellErrors *errors) {
  Sampled s = {0};
  const ColumnList shown = view->columns;
  for (size_t k = 0; k < shown.count; k++)
    if (brings_samples(ctx, view, shown.items[k]) &&
        !column_list_has((ColumnList){shown.items, k}, shown.items[k]))
      column_list_push(ctx, &s.places, k);
  if (!s.places.count || !cell_errors_have_samples(errors))
    return (Sampled){0};
  s.cells = NEW(ctx, Uncertain, rows.count * s.places.count);
  for (size_t k = 0; k < s.places.count; k++) {
    const ErrorColumns columns = error_columns_of(ctx, view->table, shown.items[s.places.items[k]]);
    for (size_t row = 0; row < rows.count; row++)
      s.cells[row * s.places.count + k] = (Uncertain){
          rows.rows[row].numbers[columns.value], cell_errors_get(errors, &rows.rows[row], columns)};
  }
  return s;
}

// The run whose samples a reader will take the row's for, unless they name their sources. That is
// the one of its run_id, or of the header; or else we choose one, and write it as the run_id.
static const char *run_of_row(const View *view, const Row *row, Origins origins,
                              const Uncertain *cells, size_t count) {
  const size_t id = table_column(view->table, RUN_COLUMN);
  if (column_list_has(view->columns, id))
    return row->cells[id];
  for (size_t k = 0; origins.count != 1 && k < count; k++)
    if (cells[k].uncertainty && cells[k].uncertainty->samples)
      return cells[k].uncertainty->run->name;
  return origins.count == 1 ? origins.items->id : "NaN";
}

static void add_samples(Context *ctx, const View *view, Group rows, CellErrors *errors, Sampled *s,
                        const char **runs) {
  const Origins origins = origins_of(ctx, view->table);
  const size_t width = s->places.count;
  for (size_t row = 0; row < rows.count; row++) {
    runs[row] = run_of_row(view, &rows.rows[row], origins, s->cells + row * width, width);
    for (size_t k = 0; k < width; k++)
      s->cells[row * width + k].row_run = runs[row];
  }
  s->estimates = samples_of(ctx, errors, s->cells, rows.count * width);
}

static bool needs_run_ids(Context *ctx, const View *view, const char **runs, size_t count) {
  bool has_any = false;
  for (size_t k = 0; k < count; k++)
    has_any |= runs[k] && strcmp(runs[k], "NaN") != 0;
  return has_any && origins_of(ctx, view->table).count != 1 &&
         !column_list_has(view->columns, table_column(view->table, RUN_COLUMN));
}

void view_write(const View *view, CellErrors *errors, bool all_samples, Output *out) {
  Context *ctx = out->rows.ctx;
  const Table *table = view->table;
  for (const Note *note = table->notes; note < table->notes + table->note_count; note++)
    output_note(out, note->key, "%s", note->value);
  for (size_t k = 0; k < view->columns.count; k++)
    output_column(out, table->names[view->columns.items[k]], view->columns.count == 1);
  const Group rows = shown_rows(ctx, view);
  const char **runs = NEW(ctx, const char *, rows.count);
  Sampled s = find_sampled(ctx, view, rows, errors);
  double count = 0;
  for (size_t k = 0; k < rows.count * s.places.count; k++)
    count += (double)uncertainty_part_count(s.cells[k].uncertainty);
  output_limit_samples(out, all_samples ? 0 : count);
  out->has_samples = count > 0;
  if (count > 0 && out->sample_use == SAMPLES_WRITTEN)
    add_samples(ctx, view, rows, errors, &s, runs);
  if (count > 0 && !s.estimates && out->sample_use == SAMPLES_WRITTEN)
    out->sample_use = SAMPLES_DROPPED;
  const bool has_ids = needs_run_ids(ctx, view, runs, rows.count);
  out->least_digits = DBL_DIG; // samples that were read keep all of theirs
  for (size_t row = 0; row < rows.count; row++) {
    for (size_t k = 0, next = 0; k < view->columns.count; k++) {
      if (s.estimates && next < s.places.count && s.places.items[next] == k)
        output_samples(out, s.estimates[row * s.places.count + next++]);
      output_word(out, rows.rows[row].cells[view->columns.items[k]]);
    }
    if (has_ids)
      output_run_id(out, runs[row]);
    output_end_row(out);
  }
}

// Very small and very large numbers get a power of ten, and long ones are shortened.
static const char *for_people(Context *ctx, const Row *row, size_t column, size_t errors) {
  const double value = row->numbers[column],
               error = errors == NO_COLUMN ? NAN : row->numbers[errors];
  if (!isfinite(value) || !(error > 0 && isfinite(error)))
    return !isnan(value) && strlen(row->cells[column]) > 10 && value != floor(value)
               ? context_format(ctx, "%.8g", value)
               : row->cells[column];
  const double power = floor(log10(fmax(fabs(value), error))), unit = pow(10, power);
  if (power >= -4 && error < 1e4)
    return value_in_brackets(ctx, value, error, NAN);
  return context_format(ctx, "%se%.0f", value_in_brackets(ctx, value / unit, error / unit, NAN),
                        power);
}

static void add_cell(Text *line, size_t *filled, size_t start, const char *cell) {
  text_printf(line, "%*s%s", (int)(start - *filled), "", cell);
  *filled = start + text_characters(cell);
}

Text view_print(Context *ctx, const View *view) {
  const Table *table = view->table;
  Text *lines = NEW(ctx, Text, table->row_count + 1), out = text_new(ctx);
  size_t *filled = NEW(ctx, size_t, table->row_count + 1), count = 0, start = 0;
  bool *is_error = NEW(ctx, bool, table->column_count);
  for (size_t k = 0; k <= table->row_count; k++)
    lines[k] = text_new(ctx);
  for (size_t k = 0; k < view->columns.count; k++)
    if (table_error_column(ctx, table, view->columns.items[k]) != NO_COLUMN)
      is_error[table_error_column(ctx, table, view->columns.items[k])] = true;
  for (const size_t *column = view->columns.items;
       column < view->columns.items + view->columns.count; column++) {
    const size_t errors = table_error_column(ctx, table, *column);
    if (is_error[*column])
      continue;
    add_cell(lines, filled, start, table->names[*column]);
    count = 1;
    for (const Group *group = view->groups.items; group < view->groups.items + view->groups.count;
         group++)
      for (const Row *row = group->rows; row < end_of(view, group); row++, count++)
        add_cell(lines + count, filled + count, start,
                 for_people(ctx, row, *column,
                            column_list_has(view->columns, errors) ? errors : NO_COLUMN));
    for (size_t k = 0; k < count; k++)
      start = size_max(start, filled[k] + 2);
  }
  for (size_t k = 0; k < count; k++)
    text_printf(&out, "%s\n", lines[k].data);
  return out;
}

typedef struct {
  const char *text;
  Expression *expression; // after it, or NULL
} Piece;

static bool parse_template(Context *ctx, const Table *table, const char *template, Piece *pieces) {
  for (; *template; pieces++) {
    const size_t length = strcspn(template, "[");
    const bool is_literal = template[length] && template[length + 1] == '[';
    pieces->text = context_format(ctx, "%.*s", (int)length + is_literal, template);
    template += length + (is_literal ? 2 : 0);
    if (is_literal || !*template)
      continue;
    template ++;
    if (!expression_parse(ctx, table, &template, &pieces->expression))
      return false;
    if (*template != ']')
      return FAIL(ctx, "expected ']' at '%.30s'", template);
    template ++;
  }
  return true;
}

bool view_format(Context *ctx, const View *view, const char *template, Text *out) {
  Piece *pieces = NEW(ctx, Piece, strlen(template) + 1);
  if (!parse_template(ctx, view->table, template, pieces))
    return false;
  *out = text_new(ctx);
  for (const Group *group = view->groups.items; group < view->groups.items + view->groups.count;
       group++)
    for (const Row *row = group->rows; row < end_of(view, group); row++) {
      for (const Piece *piece = pieces; piece->text; piece++) {
        Value value = {0};
        if (piece->expression && !expression_value(piece->expression, *group, row, &value))
          return false;
        text_printf(out, "%s%s", piece->text, piece->expression ? value_text(ctx, value) : "");
      }
      text_printf(out, "\n");
    }
  return true;
}
