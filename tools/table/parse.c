#include "table/table.h"

#include "base/checksum.h"
#include "base/file.h"
#include "stream/lines.h"
#include "stream/run.h"
#include "table/brackets.h"
#include "table/notes.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TABLE_SIZE = 1 << 29, MAX_COLUMNS = 8192, MAX_CELLS = 1 << 25 };
#define DIGITS "0123456789"

typedef struct {
  const char *text;
  size_t number;
} Line;

typedef struct {
  Context *ctx;
  Table *table;
  Delimiter delimiter;
  Line title, comment; // the last of each before the data: either may be the header
  size_t half_row;     // a line before the data that starts like a row
  bool has_point, has_comma;
  Line grouped; // the first cell that may have a thousands separator
  size_t row_capacity;
  bool in_header, any_shape;
  bool is_strict;   // as we write it: a line of names, and tabs
  const char *rest; // the text after the present line
} Parser;

// The line as column names, if it has no numbers.
static Cells names_in(const Parser *p, Line line, size_t wanted) {
  if (!line.text)
    return (Cells){0};
  Cells names = cells_split(p->ctx, line.text, p->delimiter);
  if (names.count != wanted && (p->delimiter == BY_SPACE || names.count < 2))
    names = cells_split(p->ctx, line.text, cells_guess_delimiter(p->ctx, line.text));
  return cells_count_numbers(names) ? (Cells){0} : names;
}

static bool set_names(Parser *p, Cells names, size_t line) {
  for (size_t k = 0; k < names.count; k++) {
    table_normalize_name(names.items[k]);
    for (size_t earlier = 0; earlier < k && *names.items[k]; earlier++)
      if (!strcmp(names.items[earlier], names.items[k]))
        return TABLE_FAIL(p->ctx, p->table, line, "two columns are named '%s'", names.items[k]);
  }
  p->table->names = names.items;
  p->table->column_count = names.count;
  return true;
}

static bool has_blank_delimiter(const Parser *p) {
  return p->delimiter == BY_SPACE || p->delimiter == BY_TAB;
}

// Of the next line that is no comment.
static Cells next_cells(const Parser *p) {
  const char *line = p->rest;
  while (*line == '\n' || *line == '#')
    line += strcspn(line, "\n"), line += !!*line;
  return cells_split(p->ctx, context_format(p->ctx, "%.*s", (int)strcspn(line, "\n"), line),
                     p->delimiter);
}

// Whether the first column starts by counting the rows.
static bool is_index(const Parser *p, const char *first) {
  const Cells next = next_cells(p);
  return !first[strspn(first, DIGITS)] && next.count &&
         !next.items[0][strspn(next.items[0], DIGITS)] &&
         strtod(next.items[0], NULL) > strtod(first, NULL);
}

// R and pandas write no name over their index. Quotes or a leading blank show that it is theirs.
static bool set_names_after_index(Parser *p, Cells names) {
  static char empty[] = "";
  Cells all = {NEW(p->ctx, char *, names.count + 1), names.count + 1};
  all.items[0] = empty;
  memcpy(all.items + 1, names.items, names.count * sizeof *names.items);
  p->table->names_may_be_title = !strchr("\"\t ", *p->title.text);
  return set_names(p, all, p->title.number);
}

// Decides whether this is the first row, and if so finds its header.
static bool find_start(Parser *p, Line line, bool *started) {
  p->delimiter = cells_guess_delimiter(p->ctx, line.text);
  const Cells cells = cells_split(p->ctx, line.text, p->delimiter);
  const size_t numbers = cells_count_numbers(cells);
  const Cells title = names_in(p, p->title, cells.count);
  const Cells comment = names_in(p, p->comment, cells.count);
  if (size_max(cells.count, size_max(title.count, comment.count)) > MAX_COLUMNS)
    return TABLE_FAIL(p->ctx, p->table, line.number, "more than %d columns", MAX_COLUMNS);
  const bool named = title.count == cells.count ||
                     (title.count > cells.count && numbers > 1 && !has_blank_delimiter(p));
  *started = cells.count > 1 && (numbers == cells.count || (named && 2 * numbers >= cells.count) ||
                                 (named && numbers > !p->any_shape));
  if (!*started) {
    if (cells.count && !p->half_row && cells_count_numbers((Cells){cells.items, 1}))
      p->half_row = line.number;
    if (!p->title.text || numbers || !cells.count || !strchr("[(-", *cells.items[0]))
      p->title = line; // a row of units leaves the names above it in force
    return true;
  }
  if (named)
    return set_names(p, title, p->title.number);
  if (title.count > 1 && title.count + 1 == cells.count && has_blank_delimiter(p) &&
      is_index(p, cells.items[0]))
    return set_names_after_index(p, title);
  if (p->half_row)
    return TABLE_FAIL(p->ctx, p->table, p->half_row, "neither a title nor a row of numbers");
  if (p->title.text && title.count > 1 && (!has_blank_delimiter(p) || strchr(p->title.text, '\t')))
    return TABLE_FAIL(p->ctx, p->table, line.number, "%zu values under %zu column names%s",
                      cells.count, title.count,
                      p->delimiter == BY_COMMA ? "; decimal commas need another separator" : "");
  p->table->column_count = cells.count;
  return comment.count != cells.count || set_names(p, comment, p->comment.number);
}

// Like 12,345 or 12.345, which could be a whole number with a thousands separator.
static bool may_be_grouped(const char *cell) {
  cell += *cell == '-' || *cell == '+';
  const size_t lead = strspn(cell, DIGITS);
  return lead >= 1 && lead <= 3 && *cell != '0' && strlen(cell) == lead + 4 &&
         strspn(cell + lead + 1, DIGITS) == 3 && strchr(".,", cell[lead]);
}

// Such a cell is a fraction only if the table has no other decimal mark.
static bool check_decimal_mark(Parser *p, const char *cell, size_t line) {
  p->has_point |= strchr(cell, '.') != NULL;
  p->has_comma |= strchr(cell, ',') != NULL;
  if (!p->grouped.text && may_be_grouped(cell))
    p->grouped = (Line){cell, line};
  return !p->has_point || !p->has_comma || !p->grouped.text ||
         TABLE_FAIL(p->ctx, p->table, p->grouped.number,
                    "'%s' is ambiguous, since the numbers have both points and commas; use one "
                    "decimal mark and no thousands separator",
                    p->grouped.text);
}

// Without names, the first row has set the width, and may itself be the wrong one.
static bool wrong_width(const Parser *p, Line line, size_t count) {
  const Table *table = p->table;
  const bool first_is_wrong =
      !table->names && table->row_count == 1 &&
      (next_cells(p).count == count || names_in(p, p->title, count).count == count);
  return TABLE_FAIL(p->ctx, table, first_is_wrong ? table->rows->line : line.number,
                    "%zu values where the table has %zu columns%s",
                    first_is_wrong ? table->column_count : count,
                    first_is_wrong ? count : table->column_count,
                    p->delimiter == BY_COMMA ? "; decimal commas need another separator" : "");
}

static bool add_row(Parser *p, Line line) {
  Table *table = p->table;
  const size_t width = table->column_count;
  Cells cells = cells_split(p->ctx, line.text, p->delimiter);
  if (cells.count != width && has_blank_delimiter(p))
    cells = cells_split(p->ctx, line.text, p->delimiter == BY_TAB ? BY_SPACE : BY_TAB);
  if (cells.count > width || (cells.count < width && has_blank_delimiter(p)))
    return wrong_width(p, line, cells_split(p->ctx, line.text, p->delimiter).count);
  if (table->row_count * width > MAX_CELLS)
    return TABLE_FAIL(p->ctx, table, line.number, "more than %d cells", MAX_CELLS);
  if (table->row_count == p->row_capacity) {
    p->row_capacity = 2 * p->row_capacity + 64;
    RESIZE(p->ctx, table->rows, p->row_capacity);
  }
  Row *row = &table->rows[table->row_count++];
  *row = (Row){line.number, NEW(p->ctx, const char *, width), NEW(p->ctx, double, width)};
  for (size_t k = 0; k < width; k++) {
    row->cells[k] = k < cells.count ? cells.items[k] : "";
    if (cell_number(row->cells[k], &row->numbers[k]) &&
        !check_decimal_mark(p, row->cells[k], line.number))
      return false;
  }
  return true;
}

// Such as #DIV/0! or #N/A: a missing number, not a comment.
static bool is_spreadsheet_error(const char *text) {
  const size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
  return !strncmp(text, "#N/A", 4) ||
         (length > 2 && (text[length + 1] == '!' || text[length + 1] == '?'));
}

static bool starts_as_ours(const Parser *p, Line line) {
  return table_note(p->table, "rows") && !strpbrk(line.text, " ,;\"") &&
         !cells_count_numbers(cells_split(p->ctx, line.text, BY_TAB));
}

// A # after a blank starts a remark, outside quotes.
static const char *without_remark(Context *ctx, const char *text) {
  bool quoted = false;
  for (const char *c = text; *c; c++) {
    quoted ^= *c == '"';
    if (*c == '#' && !quoted && c > text && isblank((unsigned char)c[-1]) &&
        !is_spreadsheet_error(c))
      return context_format(ctx, "%.*s", (int)(c - text), text);
  }
  return text;
}

static bool parse_line(Parser *p, Line line) {
  const char *start = line.text + strspn(line.text, " \t\"");
  if (!start[strspn(start, " \t,;\"`")])
    return true;
  if (*start == '#' && !is_spreadsheet_error(start)) {
    Note note;
    if (!note_parse(p->ctx, start, &note)) {
      p->comment = (Line){start + 1, line.number};
      return true;
    }
    p->in_header |= !strcmp(note.key, TABLE_KEY);
    notes_add(p->ctx, p->table, note, p->in_header);
    p->in_header &= strcmp(note.key, "rows") != 0;
    return true;
  }
  p->in_header = false;
  if (p->is_strict)
    return add_row(p, line);
  if (p->any_shape && !p->title.text && !p->table->row_count && starts_as_ours(p, line)) {
    p->is_strict = true;
    p->delimiter = BY_TAB;
    return set_names(p, cells_split(p->ctx, line.text, BY_TAB), line.number);
  }
  line.text = without_remark(p->ctx, line.text);
  bool started = p->table->row_count > 0;
  return (started || find_start(p, line, &started)) && (!started || add_row(p, line));
}

static bool finish(const Parser *p, size_t last_line, bool ends_in_newline) {
  Table *table = p->table;
  if (!notes_check_whole(p->ctx, table, last_line, ends_in_newline))
    return false;
  if (table->row_count || p->is_strict)
    return brackets_expand(p->ctx, table);
  if (p->title.text)
    return TABLE_FAIL(p->ctx, table, p->half_row ? p->half_row : p->title.number,
                      "no rows of at least two numbers are found");
  return table->note_count
             ? TABLE_FAIL(p->ctx, table, last_line, "the table is cut off in its header")
             : FAIL(p->ctx, "%s: empty input; expected a table", table->file);
}

// The next table starts at a mark that has another mark, or a row, above it.
static const char *end_of_table(const char *text) {
  for (bool begun = false; *text; text += strcspn(text, "\n"), text += !!*text) {
    const char *start = text + strspn(text, " \t\"");
    const bool is_mark = !strncmp(start, "# " TABLE_KEY ":", strlen("# " TABLE_KEY ":"));
    if (is_mark && begun)
      break;
    begun |= is_mark || (*start != '#' && isdigit((unsigned char)start[strspn(start, "+-.")]));
  }
  return text;
}

// Parses one table, and moves `*text` and `*number` to the next.
static bool parse_table(Context *ctx, Table *table, bool any_shape, char **text, size_t *number) {
  Parser parser = {.ctx = ctx, .table = table, .any_shape = any_shape};
  const char *end = end_of_table(*text);
  const bool ends_in_newline = end > *text && end[-1] == '\n';
  table->checksum = checksum_of(*text, (size_t)(end - *text));
  while (*text < end) {
    const Line line = {*text, ++*number};
    *text += strcspn(*text, "\n");
    if (**text)
      *(*text)++ = '\0';
    parser.rest = *text;
    // Whatever is wrong with the last line of ours, the cause is the cut.
    if (!parse_line(&parser, line))
      return table->note_count && *text == end && !ends_in_newline &&
             TABLE_FAIL(ctx, table, line.number, "the table is cut off");
  }
  return finish(&parser, *number, ends_in_newline);
}

bool tables_parse(Context *ctx, const char *file, const Text *bytes, Tables *tables) {
  const char *packer = lines_compression(bytes->data, bytes->size);
  if (packer)
    return FAIL(ctx,
                "%s: this is packed; if it is a cluster stream, not a table, pass it through "
                "xy-hist or xy-obs, and else through %s",
                file, packer);
  if (!strncmp(bytes->data, STREAM_MARK, strlen(STREAM_MARK)))
    return FAIL(ctx, "%s: this is a cluster stream, not a table; pass it through xy-hist or xy-obs",
                file);
  Text text;
  if (!cells_decode(ctx, bytes, &text))
    return FAIL(ctx, "%s: %s", file, ctx->error);
  size_t number = 0;
  char *rest = text.data;
  do {
    RESIZE(ctx, tables->items, tables->count + 1);
    Table *table = &tables->items[tables->count++];
    *table = (Table){.file = file, .notes = NEW(ctx, Note, 0)};
    if (!parse_table(ctx, table, tables->any_shape, &rest, &number))
      return false;
  } while (*rest);
  return true;
}

bool tables_read(Context *ctx, const char *path, Tables *tables) {
  Text bytes;
  return file_read(ctx, path, MAX_TABLE_SIZE, &bytes) &&
         tables_parse(ctx, file_display_name(path), &bytes, tables);
}
