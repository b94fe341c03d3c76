#include "import/rows.h"

#include <string.h>

enum { MAX_CELLS = 1 << 26 };

typedef struct {
  Context *ctx;
  const Layout *layout;
  Table *table;
  Record names; // with no cells if there are none
} Filler;

static const char *comma_advice(const Filler *f) {
  return f->layout->separator == BY_COMMA
             ? "; decimal commas need another separator, and thousands have none"
             : "";
}

// A line of names may have another separator than the rows, as numpy writes it.
static Record names_in(const Filler *f, const char *text, size_t line) {
  const Separator separators[] = {f->layout->separator, BY_TAB, BY_SEMICOLON, BY_COMMA, BY_BLANKS};
  for (size_t k = 0; k < COUNT_OF(separators); k++) {
    const Record names = record_of_line(f->ctx, text, line, separators[k]);
    if (names.used == f->layout->width && !names.numbers)
      return names;
  }
  return (Record){0};
}

// Such as 20 and 000.
static bool splits_thousands(const Record *r, bool surely) {
  for (size_t k = 1; k < r->used; k++)
    if (strlen(r->cells[k]) == 3 && strspn(r->cells[k], DIGITS) == 3 && *r->cells[k - 1] &&
        strlen(r->cells[k - 1]) <= 3 && !r->cells[k - 1][strspn(r->cells[k - 1], DIGITS)] &&
        (!surely || *r->cells[k] == '0'))
      return true;
  return false;
}

static bool check_unnamed(const Filler *f) {
  const Layout *l = f->layout;
  const Record *const first = l->rows.items, *const last = first - 1;
  for (const Record *r = l->above.items; r < first; r++) {
    double unused = 0;
    if (cell_read(r->cells[0], &unused) == CELL_NUMBER)
      return TABLE_FAIL(f->ctx, f->table, r->line, "neither a title nor a row of numbers");
  }
  const bool are_names =
      l->above.count && !last->numbers &&
      (last->used > 1 ? l->separator != BY_BLANKS
                      : l->separator == BY_COMMA && splits_thousands(first, true));
  return !are_names ||
         TABLE_FAIL(f->ctx, f->table, first->line, "%zu values under %zu column names%s",
                    first->used, last->used, comma_advice(f));
}

static bool find_names(Filler *f, const Record *heading) {
  const Layout *l = f->layout;
  const Record *last = l->above.count ? &l->above.items[l->above.count - 1] : NULL;
  if (l->header)
    f->names = *l->header;
  else if (last && (l->separator == BY_BLANKS || last->used == 1))
    f->names = names_in(f, last->text, last->line);
  if (!f->names.count && !check_unnamed(f))
    return false;
  if (!f->names.count && heading)
    f->names = names_in(f, strchr(heading->text, '#') + 1, heading->line);
  return true;
}

// A title is passed over in silence only if it can be nothing else.
static void name_doubts(const Filler *f) {
  const Layout *l = f->layout;
  const char *file = f->table->file;
  for (const Record *r = l->above.items; r < l->above.items + l->above.count; r++)
    if (!f->names.count || (r->line < f->names.line && r->used > 1 && r->used == f->names.used))
      context_warn_again(f->ctx, "%s: line %zu is taken for a title, and is left out", file,
                         r->line);
  if (f->names.numbers && !f->table->note_count)
    context_warn(f->ctx, "%s: line %zu has numbers, but is taken for the columns' names", file,
                 f->names.line);
  if (f->table->names_may_be_title)
    context_warn(f->ctx,
                 "%s: line %zu has one name too few, so the first column is taken for an index",
                 file, f->names.line);
}

// A spreadsheet writes such lines as spacing, and pandas for a row whose values are all missing.
static void name_gaps(const Filler *f) {
  const Layout *l = f->layout;
  const size_t start = f->names.count ? f->names.line : l->rows.count ? l->rows.items->line : 0;
  for (size_t k = 0; k < l->gaps.count; k++)
    if (l->gaps.items[k].line > start) {
      const size_t more = l->gaps.count - k - 1;
      context_warn(f->ctx, "%s: line %zu has only empty cells, and is left out%s", f->table->file,
                   l->gaps.items[k].line,
                   more ? context_format(f->ctx, ", with %zu more like it", more) : "");
      return;
    }
}

static const char *trimmed(Context *ctx, const char *name) {
  name += strspn(name, " \t");
  size_t length = strlen(name);
  while (length && strchr(" \t", name[length - 1]))
    length--;
  return context_format(ctx, "%.*s", (int)length, name);
}

static bool set_names(const Filler *f) {
  Table *table = f->table;
  const size_t first = f->layout->has_index;
  table->names = NEW(f->ctx, const char *, table->column_count);
  table->names_may_be_title = first && !strchr("\"\t ", *f->names.text);
  for (size_t k = 0; k < table->column_count; k++) {
    const char *name = table->names[k] =
        k < first ? "" : trimmed(f->ctx, f->names.cells[k - first]);
    if (*name && table_find_column(table, name) < k) // it finds this one at the latest
      return TABLE_FAIL(f->ctx, table, f->names.line, "two columns are named '%s'",
                        table->names[table_find_column(table, name)]);
  }
  return true;
}

static bool check_width(const Filler *f, const Record *r) {
  const Layout *l = f->layout;
  const size_t width = f->table->column_count, count = r->count;
  const size_t least = f->names.count ? f->names.used + l->has_index : width;
  if (r->is_unclosed)
    return TABLE_FAIL(f->ctx, f->table, r->line,
                      "a quote is not closed; within quotes, write one as \"\"");
  // An empty last cell must not make room for a number that a comma has split.
  const bool is_split =
      l->separator == BY_COMMA && count > width && splits_thousands(r, count == l->width);
  const bool may_be_short = l->separator == BY_COMMA || l->separator == BY_SEMICOLON;
  if (r->used > width || is_split || (count < least && !may_be_short))
    return TABLE_FAIL(f->ctx, f->table, r->line, "%zu values where the table has %zu columns%s",
                      count, width, comma_advice(f));
  if (count < least)
    context_warn_again(f->ctx,
                       "%s: line %zu has only %zu of %zu cells; the last are taken as missing",
                       f->table->file, r->line, count, least);
  return true;
}

// A line like #3,0.5 is a row if the first column is of words, and else a row that was put aside.
static bool is_put_aside(const Filler *f, const Record *r, bool hash_is_a_comment) {
  if (!r->is_hashed || hash_is_a_comment)
    return r->is_hashed;
  const bool is_comment = f->layout->is_numeric[0] || cell_blank(strchr(r->text, '#') + 1);
  if (is_comment)
    context_warn_again(f->ctx, "%s: line %zu has the cells of a row, but its # makes it a comment",
                       f->table->file, r->line);
  else
    context_warn_again(f->ctx,
                       "%s: line %zu is read as a row; for a comment, put a blank after its #",
                       f->table->file, r->line);
  return is_comment;
}

static void add_row(const Filler *f, const Record *r) {
  Table *table = f->table;
  const size_t width = table->column_count;
  Row *row = &table->rows[table->row_count++];
  *row = (Row){table->file, r->line, NEW(f->ctx, const char *, width), NEW(f->ctx, double, width)};
  for (size_t k = 0; k < width; k++)
    row->cells[k] = k < r->count ? r->cells[k] : "";
}

// Drops the columns that have neither a name nor a cell: at the end, or anywhere between tabs.
static void drop_padding(const Filler *f) {
  Table *table = f->table;
  for (size_t k = table->column_count; k-- > 0;) {
    bool is_padding = (!table->names || !*table->names[k]) &&
                      (f->layout->separator == BY_TAB || k + 1 == table->column_count);
    for (size_t row = 0; is_padding && row < table->row_count; row++)
      is_padding = !*table->rows[row].cells[k];
    if (!is_padding)
      continue;
    const size_t bytes = (--table->column_count - k) * sizeof *table->names;
    if (table->names)
      memmove(table->names + k, table->names + k + 1, bytes);
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
      memmove(row->cells + k, row->cells + k + 1, bytes);
  }
}

bool rows_fill(Context *ctx, const Layout *l, const Record *heading, bool hash_is_a_comment,
               Table *table) {
  Filler f = {ctx, l, table};
  const size_t line = l->rows.count ? l->rows.items->line : l->above.items->line;
  if (!find_names(&f, heading))
    return false;
  table->column_count = f.names.count ? f.names.count + l->has_index : l->width;
  if (table->column_count > MAX_COLUMNS)
    return TABLE_FAIL(ctx, table, line, "more than %d columns", MAX_COLUMNS);
  if (l->rows.count * table->column_count > MAX_CELLS)
    return TABLE_FAIL(ctx, table, line, "more than %d cells", MAX_CELLS);
  if (f.names.count && !set_names(&f))
    return false;
  name_doubts(&f);
  if (!hash_is_a_comment) // a run list or a cell, where an empty row can mean nothing
    name_gaps(&f);
  table->rows = NEW(ctx, Row, l->rows.count);
  for (const Record *r = l->rows.items; r < l->rows.items + l->rows.count; r++) {
    if (is_put_aside(&f, r, hash_is_a_comment))
      continue;
    if (!check_width(&f, r))
      return false;
    add_row(&f, r);
  }
  drop_padding(&f);
  return true;
}
