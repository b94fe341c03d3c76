#include "import/records.h"

#include <string.h>

size_t record_before_remark(const char *cell) {
  const char *hash = cell;
  while ((hash = strchr(hash, '#')) &&
         (hash == cell || !cell_blank(hash - 1) || cell_is_spreadsheet_error(hash)))
    hash++;
  if (!hash)
    return strlen(cell);
  while (hash > cell && cell_blank(hash - 1))
    hash--;
  return (size_t)(hash - cell);
}

CellKind record_cell_kind(const char *cell, double *value) {
  const size_t length = record_before_remark(cell);
  if (!cell[length] || !length || length >= CELL_SIZE)
    return cell_read(cell, value);
  char bare[CELL_SIZE] = "";
  return cell_read(memcpy(bare, cell, length), value);
}

typedef struct {
  const char *at, *end;
  Separator separator;
  size_t line;
  Text cells; // those of the present record, each with its NUL
} Cursor;

static bool starts_comment(const char *text) {
  return *text == '#' && !cell_is_spreadsheet_error(text);
}

static bool ends_line(const Cursor *c, const char *at) {
  return at == c->end || *at == '\n';
}

static bool ends_cell(const Cursor *c, const char *at) {
  return ends_line(c, at) ||
         (c->separator == BY_BLANKS ? cell_blank(at) > 0 : *at == (char)c->separator);
}

static const char *after_padding(const Cursor *c, const char *at) {
  while (!ends_cell(c, at) && cell_blank(at))
    at += cell_blank(at);
  return at;
}

// NULL if there is none.
static const char *closing_quote(const Cursor *c) {
  for (const char *at = c->at + 1; (at = memchr(at, '"', (size_t)(c->end - at))); at += 2)
    if (at + 1 == c->end || at[1] != '"')
      return at;
  return NULL;
}

static void take_quoted(Cursor *c, const char *close) {
  for (const char *at = c->at + 1; at < close; at += 1 + (*at == '"')) {
    text_append(&c->cells, at, 1);
    c->line += *at == '\n';
  }
  c->at = after_padding(c, close + 1);
}

static void take_plain(Cursor *c) {
  const char *const start = c->at, *last = start;
  while (!ends_cell(c, c->at)) {
    const size_t blank = cell_blank(c->at);
    c->at += size_max(1, blank);
    last = blank ? last : c->at;
  }
  text_append(&c->cells, start, (size_t)(last - start));
}

// A cell that only starts with a quotation, as in "cold" start, is taken as it is written.
static void take_cell(Cursor *c, Record *record) {
  c->at = after_padding(c, c->at);
  const bool opens = c->at < c->end && *c->at == '"';
  const char *close = opens ? closing_quote(c) : NULL;
  if (close && ends_cell(c, after_padding(c, close + 1))) {
    take_quoted(c, close);
  } else {
    record->is_unclosed |= opens && (!close || memchr(c->at, '\n', (size_t)(close - c->at)));
    const char *const start = c->at;
    take_plain(c);
    record->is_misquoted |= memchr(start, '"', (size_t)(c->at - start)) != NULL;
  }
  text_append(&c->cells, "", 1);
  record->count++;
}

// Moves to the next cell, if the record has one. Among blanks a # starts a remark.
static bool find_cell(Cursor *c, bool is_first) {
  if (c->separator != BY_BLANKS) {
    const bool found = is_first || !ends_line(c, c->at);
    c->at += found && !is_first;
    return found;
  }
  while (!ends_line(c, c->at) && cell_blank(c->at))
    c->at += cell_blank(c->at);
  if (!is_first && !ends_line(c, c->at) && starts_comment(c->at))
    while (!ends_line(c, c->at))
      c->at++;
  return !ends_line(c, c->at);
}

// A remark may follow the last of a row's cells, and have separators in it.
static void drop_remark(Record *r, size_t width) {
  if (width < 2 || r->count <= width)
    return;
  double unused = 0;
  const char *last = r->cells[width - 1], *next = "";
  for (size_t k = width; !*next && k < r->count; k++)
    next = r->cells[k];
  if (starts_comment(next) ||
      (last[record_before_remark(last)] && record_cell_kind(last, &unused) != CELL_WORD))
    r->count = width;
}

// `width` is that of the record above, or 0.
static Record take_record(Context *ctx, Cursor *c, size_t width) {
  Record record = {c->at, c->line};
  for (c->cells.size = 0; find_cell(c, !record.count);)
    take_cell(c, &record);
  c->at += c->at < c->end;
  c->line++;
  const char *cell = memcpy(NEW(ctx, char, c->cells.size), c->cells.data, c->cells.size);
  record.cells = NEW(ctx, const char *, record.count);
  for (size_t k = 0; k < record.count; k++, cell += strlen(cell) + 1)
    record.cells[k] = cell;
  drop_remark(&record, c->separator == BY_BLANKS ? 0 : width);
  for (size_t k = 0; k < record.count; k++) {
    double unused = 0;
    const CellKind kind = record_cell_kind(record.cells[k], &unused);
    record.numbers += kind == CELL_NUMBER;
    record.words += kind == CELL_WORD;
    record.used = *record.cells[k] ? k + 1 : record.used;
  }
  return record;
}

Record record_of_line(Context *ctx, const char *start, size_t line, Separator separator) {
  Cursor cursor = {start, start + strcspn(start, "\n"), separator, line, text_new(ctx)};
  const Record record = take_record(ctx, &cursor, 0);
  context_free(ctx, cursor.cells.data);
  return record;
}

static void push(Context *ctx, Records *records, Record record) {
  if ((records->count & (records->count - 1)) == 0)
    RESIZE(ctx, records->items, 2 * records->count + 1);
  records->items[records->count++] = record;
}

// Between tabs, a tab before a #word ends an empty cell, and is no indentation.
static bool starts_with_hash(const Cursor *c, const Record *above) {
  const size_t indent = strspn(c->at, " \t");
  return starts_comment(c->at + indent) &&
         (c->separator != BY_TAB || !above || !memchr(c->at, '\t', indent) ||
          cell_blank(c->at + indent + 1));
}

// A spreadsheet puts a comment in quotes, as a row's only cell.
static bool is_quoted_comment(const Record *record, const Record *above) {
  return record->used == 1 && starts_comment(record->cells[0]) &&
         (!above || (above->count > 1 && cell_blank(record->cells[0] + 1)));
}

void records_split(Context *ctx, Passage text, Separator separator, Records *records,
                   Records *comments, Records *gaps) {
  Cursor c = {text.start, text.end, separator, text.first_line, text_new(ctx)};
  *records = *comments = *gaps = (Records){0};
  while (c.at < c.end) {
    const Record *above = records->count ? &records->items[records->count - 1] : NULL;
    const bool is_hashed = starts_with_hash(&c, above);
    const char *const line_end = c.at + strcspn(c.at, "\n");
    const bool is_blank = c.at + strspn(c.at, " \t,;`") == line_end;
    c.end = is_hashed && *line_end ? line_end + 1 : text.end; // its quotes end with its line
    Record record = take_record(ctx, &c, above ? above->count : 0);
    c.end = text.end;
    record.is_hashed = is_hashed && separator != BY_BLANKS && above && record.count > 1 &&
                       record.count == above->count && record.numbers;
    if (is_hashed ? !record.is_hashed : is_quoted_comment(&record, above))
      push(ctx, comments, record);
    else if (record.used && !is_blank)
      push(ctx, records, record);
    else if (!record.used && (record.count > 1 || *record.text == '"'))
      push(ctx, gaps, record);
  }
}
