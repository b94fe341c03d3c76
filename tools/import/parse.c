// From a file to its tables: form.h decides how each is written, rows.h reads it by that, and
// kinds.h says what its cells are.

#include "import/parse.h"

#include "base/checksum.h"
#include "base/file.h"
#include "base/magic.h"
#include "import/decode.h"
#include "import/form.h"
#include "import/kinds.h"
#include "import/rows.h"
#include "table/failure.h"
#include "table/notes.h"

#include <string.h>
#include <strings.h>

// Returns the last comment above the rows that is no note.
static const Record *read_notes(Context *ctx, const Layout *l, Table *table) {
  const Record *heading = NULL;
  const size_t first_line = l->above.count  ? l->above.items->line
                            : l->rows.count ? l->rows.items->line
                                            : SIZE_MAX;
  bool in_header = false;
  for (size_t k = 0; k < l->comments.count; k++) {
    const Record *comment = &l->comments.items[k];
    Note note;
    if (!note_parse(ctx, comment->text, &note)) {
      heading = l->rows.count && comment->line < l->rows.items->line ? comment : heading;
      continue;
    }
    in_header = (in_header || !strcmp(note.key, TABLE_KEY)) && comment->line < first_line;
    notes_add(ctx, table, note, in_header);
    in_header &= strcmp(note.key, "rows") != 0;
  }
  return heading;
}

static bool has_rows(const Layout *l, const Table *table, bool any_shape, const char *sure_name) {
  bool has_numbers = false;
  for (size_t k = 0; k < l->rows.count; k++)
    has_numbers |= l->rows.items[k].numbers > 0;
  if (!any_shape)
    return has_numbers && l->width > 1;
  return has_numbers ||
         (l->header && l->is_regular && (l->width > 1 || sure_name || table_note(table, "rows")));
}

static bool parse_table(Context *ctx, Passage text, size_t last_line, const Tables *wanted,
                        Table *table) {
  const bool ends_in_newline = text.end > text.start && text.end[-1] == '\n';
  const Layout layout = form_decide(ctx, text);
  const Record *heading = read_notes(ctx, &layout, table);
  table->checksum = checksum_of(text.start, (size_t)(text.end - text.start));
  if (!layout.above.count && !layout.rows.count)
    return table->note_count
               ? TABLE_FAIL(ctx, table, last_line, "the table is cut off in its header")
               : FAIL_AS(ctx, FAILURE_EMPTY_INPUT, "%s: empty input; expected a table",
                         table->file);
  if (header_is_stand_in(table) && !wanted->any_shape && !wanted->stand_ins)
    return table_check_complete(ctx, table);
  if (!has_rows(&layout, table, wanted->any_shape || header_is_stand_in(table), wanted->sure_name))
    return (layout.rows.count || notes_check_whole(ctx, table, last_line, ends_in_newline)) &&
           TABLE_FAIL(ctx, table, last_line, "no rows of at least two numbers are found");
  // Whatever is wrong with one of ours that lacks its last newline, the cause is the cut.
  if (!rows_fill(ctx, &layout, heading, wanted->hash_is_a_comment, table))
    return table->note_count && !ends_in_newline &&
           TABLE_FAIL(ctx, table, last_line, "the table is cut off");
  return notes_check_whole(ctx, table, last_line, ends_in_newline) && kinds_settle(ctx, table);
}

static size_t count_lines(Passage text) {
  size_t count = 0;
  for (const char *c = text.start; c < text.end; c++)
    count += *c == '\n' || c + 1 == text.end;
  return count;
}

bool tables_decode(Context *ctx, const char *file, const Text *bytes, Text *out) {
  const char *packer = magic_packer(bytes->data, bytes->size);
  if (packer)
    return FAIL(ctx,
                "%s: this is packed; if it is a cluster stream, not a table, pass it through "
                "xy-hist or xy-obs, and else through %s",
                file, packer);
  if (!strncmp(bytes->data, STREAM_MARK, strlen(STREAM_MARK)))
    return FAIL(ctx, "%s: this is a cluster stream, not a table; pass it through xy-hist or xy-obs",
                file);
  return decode_text(ctx, bytes, out) || FAIL(ctx, "%s: %s", file, ctx->error);
}

// An instrument's file has sections, of which [Data] has the table. A spreadsheet that saves it
// again pads the lines above until they look like rows.
static Passage from_data_section(Passage text) {
  static const char MARK[] = "[Data]", PADDING[] = " \t,;\"";
  size_t number = text.first_line;
  for (const char *line = text.start; *line; number++) {
    const char *word = line + (*line == '"'), *end = line + strcspn(line, "\n");
    line = end + !!*end;
    if (!strncasecmp(word, MARK, strlen(MARK)) &&
        word + strlen(MARK) + strspn(word + strlen(MARK), PADDING) == end)
      return (Passage){line, NULL, number + 1, text.sure_name};
  }
  return text;
}

bool tables_parse(Context *ctx, const char *file, const Text *bytes, Tables *tables) {
  Text decoded;
  if (!tables_decode(ctx, file, bytes, &decoded))
    return false;
  Passage text = {decoded.data, NULL, (size_t)(tables->lines_before + 1), tables->sure_name};
  if (strncmp(text.start, "# " TABLE_KEY, strlen("# " TABLE_KEY)) != 0)
    text = from_data_section(text);
  do {
    text.end = form_end_of_table(ctx, text.start, text.sure_name);
    const size_t next_line = text.first_line + count_lines(text);
    RESIZE(ctx, tables->items, tables->count + 1);
    Table *table = &tables->items[tables->count++];
    *table = (Table){.file = file, .notes = NEW(ctx, Note, 0)};
    if (!parse_table(ctx, text, next_line - 1, tables, table))
      return false;
    text = (Passage){text.end, NULL, next_line, text.sure_name};
  } while (*text.start);
  return true;
}

bool tables_read(Context *ctx, const char *path, Tables *tables) {
  Text bytes;
  return file_read(ctx, path, MAX_TABLE_SIZE, &bytes) &&
         tables_parse(ctx, file_display_name(path), &bytes, tables);
}
