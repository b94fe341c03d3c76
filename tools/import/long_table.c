#include "import/long_table.h"

#include "base/number.h"
#include "import/parse.h"
#include "table/notes.h"

#include <string.h>

enum { HEAD_LINES = 100, LONG_BYTES = 50000 };

static char *next_line(char *line, char *end) {
  char *newline = memchr(line, '\n', (size_t)(end - line));
  return newline ? newline + 1 : end;
}

static bool is_row(const char *line) {
  return *line != '\n' && (*line != '#' || line[1] != ' ');
}

// Counts a line's cells, and with `cells` also ends each with a NUL. Returns 0 unless it is plain:
// ASCII without quotes, remarks, empty cells or decimal commas.
static size_t cut_line(char *at, Separator separator, const char **cells) {
  const char *blanks = separator == BY_BLANKS ? " \t" : " ";
  size_t count = 0;
  for (bool is_last = false; !is_last; count++) {
    char *const start = at += strspn(at, blanks);
    for (; *at && *at != '\n' && *at != (char)separator && (separator != BY_BLANKS || *at != '\t');
         at++)
      if (*at == '"' || *at == '#' || *at == ';' || *at == '\t' || (*at == ',' && *start != '(') ||
          *at & 0x80)
        return 0;
    char *stop = at;
    while (stop > start && stop[-1] == ' ')
      stop--;
    at += strspn(at, blanks);
    is_last = !*at || *at == '\n';
    at += !is_last && separator != BY_BLANKS;
    if (stop == start)
      return 0;
    if (cells) {
      cells[count] = start;
      *stop = '\0';
    }
  }
  return count;
}

static bool parse_part(Context *ctx, const char *file, const char *start, const char *end,
                       Tables wanted, Table *out) {
  Text part = text_new(ctx);
  text_append(&part, start, (size_t)(end - start));
  const bool ok =
      tables_parse(ctx, file, &part, &wanted) &&
      (wanted.count == 1 || FAIL(ctx, "%s: holds several tables with the same columns", file));
  context_free(ctx, part.data);
  *out = ok ? *wanted.items : (Table){0};
  return ok;
}

// The number of rows from `line` on, or 0 unless all are plain and so wide.
static size_t count_plain_rows(char *line, char *end, Separator separator, size_t width) {
  size_t count = 0;
  for (; line < end; line = next_line(line, end)) {
    if (is_row(line) && cut_line(line, separator, NULL) != width)
      return 0;
    count += is_row(line);
  }
  return count;
}

static bool has_gaps(const Table *table) {
  bool has = false;
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
    for (size_t k = 0; k < table->column_count; k++) {
      double unused = 0;
      const CellKind kind = cell_read(row->cells[k], &unused);
      has |= kind == CELL_MISSING || kind == CELL_GAP;
    }
  return has;
}

// Our header's count of the rows must hold for the whole table, and not for its head.
static double take_out_count(Context *ctx, Text *head) {
  char *line = strstr(head->data, "# rows:");
  Note note;
  double count = -1;
  if (line && note_parse(ctx, line, &note) && number_parse_real(note.value, &count))
    line[strlen("# rows")] = ' ';
  return count;
}

static bool try_plainly(Context *ctx, const char *file, const char *start, Tables wanted,
                        LongTable *t) {
  static const Separator SEPARATORS[] = {BY_TAB, BY_SEMICOLON, BY_COMMA, BY_BLANKS};
  Text head = text_new(ctx);
  text_append(&head, start, (size_t)(t->rest - start));
  const double stated = take_out_count(ctx, &head);
  if (!parse_part(ctx, file, head.data, head.data + head.size, wanted, &t->head) ||
      has_gaps(&t->head))
    return false;
  t->cells = NEW(ctx, const char *, t->head.column_count);
  size_t count = 0;
  for (size_t k = 0; k < COUNT_OF(SEPARATORS) && !count; k++)
    count = count_plain_rows(t->rest, t->end, t->separator = SEPARATORS[k], t->head.column_count);
  return count &&
         (stated < 0 || (stated == (double)(count + t->head.row_count) && t->end[-1] == '\n'));
}

bool long_table_open(Context *ctx, const char *file, char *start, char *end, Tables wanted,
                     LongTable *out) {
  *out = (LongTable){.rest = start, .end = end, .line = (size_t)wanted.lines_before};
  for (size_t rows = 0; rows < HEAD_LINES && out->rest < end; out->line++) {
    rows += is_row(out->rest);
    out->rest = next_line(out->rest, end);
  }
  const size_t warnings = ctx->warning_count;
  if (end - out->rest > LONG_BYTES && try_plainly(ctx, file, start, wanted, out))
    return true;
  ctx->warning_count = warnings;
  out->rest = end;
  return parse_part(ctx, file, start, end, wanted, &out->head);
}

bool long_table_next(LongTable *t, Row *row) {
  if (t->next_row < t->head.row_count) {
    *row = t->head.rows[t->next_row++];
    return true;
  }
  while (t->rest < t->end) {
    char *line = t->rest;
    t->rest = next_line(line, t->end);
    *row = (Row){t->head.file, ++t->line, t->cells};
    if (is_row(line))
      return cut_line(line, t->separator, t->cells);
  }
  return false;
}
