// Random tables, written in every accepted form by a writer of their own, must read back the same.
#include "unit.h"

#include "frame/print.h"
#include "frame/stack.h"
#include "import/parse.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_COLUMNS = 6, MOST_ROWS = 9 };

static const char *const NAMES[] = {"L", "Energy", "chi_1", "my note", "E/N",
                                    "Δ", "f(u,v)", "T (K)", "p;q",     "try #"};
static const char *const WORDS[] = {
    "hot",    "Cold",   "run 2",    "a,b",   "x;y", "5\" disk", "\"so\"", "two\nlines", "tab\there",
    "run #2", "#first", " padded ", "été–2", "Na",  "0.4x5",    "1,2,3",  "\U0001f600"};
static const char *const NUMBERS[] = {"0",      "8",       "-17",           "0.5",
                                      "-0.125", "2.5e-07", "1700000000001", "18446744073709551615",
                                      "Inf",    "-Inf"};
static const char *const GAPS[] = {"", "NaN", "NA", "N/A", "-nan", "#N/A"};

typedef struct {
  size_t columns, rows;
  const char *names[MOST_COLUMNS], *cells[MOST_ROWS][MOST_COLUMNS]; // NULL if missing
  bool is_words[MOST_COLUMNS];
} Sheet;

typedef struct {
  char separator;
  bool quotes_all, decimal_commas, has_title, has_comments, is_padded, is_wide;
  const char *line_end;
} Form;

static Sheet random_sheet(Random *random) {
  Sheet s = {2 + pick(random, MOST_COLUMNS - 1), 1 + pick(random, MOST_ROWS)};
  const size_t first_name = pick(random, COUNT_OF(NAMES)), numeric = pick(random, s.columns);
  for (size_t k = 0; k < s.columns; k++) {
    s.names[k] = NAMES[(first_name + k) % COUNT_OF(NAMES)];
    s.is_words[k] = k != numeric && !pick(random, 3);
  }
  for (size_t row = 0; row < s.rows; row++) {
    const size_t filled = row + 1 == s.rows ? numeric : pick(random, s.columns);
    for (size_t k = 0; k < s.columns; k++)
      if (k == filled || pick(random, 4))
        s.cells[row][k] = s.is_words[k] ? WORDS[pick(random, COUNT_OF(WORDS))]
                                        : NUMBERS[pick(random, COUNT_OF(NUMBERS))];
  }
  return s;
}

static Form random_form(Random *random) {
  static const char *const LINE_ENDS[] = {"\n", "\r\n", "\r"};
  const size_t bits = pick(random, 64);
  return (Form){
      "\t,; "[pick(random, 4)],  bits & 1, bits & 2, bits & 4, bits & 8, bits & 16, bits & 32,
      LINE_ENDS[pick(random, 3)]};
}

static void write_cell(Text *out, Form form, size_t column, const char *cell) {
  const bool is_quoted = form.quotes_all || strchr(cell, form.separator) || strpbrk(cell, "\"\n") ||
                         *cell == ' ' || (*cell == '#' && !column) ||
                         (form.separator == ' ' && (!*cell || strpbrk(cell, "\t#")));
  if (column)
    text_printf(out, "%c%s", form.separator, form.is_padded ? "  " : "");
  text_printf(out, "%s", is_quoted ? "\"" : "");
  for (; *cell; cell++)
    text_printf(out, "%.*s", *cell == '\n' || *cell == '"' ? 2 : 1,
                *cell == '\n'  ? form.line_end
                : *cell == '"' ? "\"\""
                               : cell);
  text_printf(out, "%s", is_quoted ? "\"" : "");
}

static Text as_utf16(const Text *text) {
  Text out = text_new(ctx);
  text_append(&out, "\xff\xfe", 2);
  for (const uint8_t *c = (const uint8_t *)text->data; *c;) {
    const int more = *c >= 0xf0 ? 3 : *c >= 0xe0 ? 2 : *c >= 0x80;
    uint32_t code = *c++ & (more ? 0x3fU >> more : 0x7f);
    for (int k = 0; k < more; k++)
      code = code << 6 | (*c++ & 63);
    const uint16_t pair[] = {(uint16_t)(code > 0xffff ? 0xd7c0 + (code >> 10) : code),
                             (uint16_t)(0xdc00 + (code & 1023))};
    text_append(&out, pair, code > 0xffff ? 4 : 2);
  }
  return out;
}

static Text write_sheet(Random *random, const Sheet *s, Form form) {
  Text out = text_new(ctx);
  Form quoting = form; // a bare separator among the names is the table's own
  quoting.quotes_all = true;
  text_printf(&out, "%s%s", form.has_title ? "Measurements" : "",
              form.has_title ? form.line_end : "");
  for (size_t k = 0; k < s->columns; k++)
    write_cell(&out, strpbrk(s->names[k], ",;") ? quoting : form, k, s->names[k]);
  for (size_t row = 0; row < s->rows; row++) {
    if (form.has_comments && !pick(random, 3))
      text_printf(&out, "%s# it's a \"remark; so, what%s", form.line_end, form.line_end);
    text_printf(&out, "%s", form.line_end);
    for (size_t k = 0; k < s->columns; k++) {
      char *cell = context_format(
          ctx, "%s", s->cells[row][k] ? s->cells[row][k] : GAPS[pick(random, COUNT_OF(GAPS))]);
      if (form.decimal_commas && !s->is_words[k] && strchr(cell, '.'))
        *strchr(cell, '.') = ',';
      write_cell(&out, form, k, cell);
    }
  }
  text_printf(&out, "%s", pick(random, 2) ? form.line_end : "");
  return form.is_wide ? as_utf16(&out) : out;
}

static bool is_sheet(const Table *table, const Sheet *s) {
  bool same = table->column_count == s->columns && table->row_count == s->rows;
  for (size_t k = 0; same && k < s->columns; k++) {
    same = !strcmp(table->names[k], s->names[k]);
    for (size_t row = 0; same && row < s->rows; row++) {
      const Value got = table_value(&table->rows[row], k);
      const char *cell = s->cells[row][k];
      same = !cell ? value_is_missing(got)
                   : !strcmp(got.text, cell) &&
                         (s->is_words[k] ? value_is_word(got) : got.number == strtod(cell, NULL));
    }
  }
  return same;
}

// As xy-table writes it.
static Text written(Table *table) {
  View view = {table};
  for (size_t k = 0; k < table->column_count; k++)
    column_list_push(ctx, &view.columns, k);
  view.groups = frame_group_by(ctx, (ColumnList){0}, table);
  Output out = output_new(ctx);
  view_write(&view, cell_errors_new(ctx), false, &out);
  return output_text(&out);
}

TEST(random_tables_read_back_in_every_form) {
  Random random = random_new(17, 0);
  for (int trial = 0; trial < 20000; trial++) {
    const Sheet sheet = random_sheet(&random);
    Text text = write_sheet(&random, &sheet, random_form(&random));
    for (int pass = 0; pass < 2; pass++) { // the second time in our own form
      Tables tables = {.any_shape = true};
      Table table;
      const bool ok = tables_parse(ctx, "test", &text, &tables) &&
                      frame_stack(ctx, tables, (StackOptions){0}, &table);
      if (!ok || ctx->warning_count || !is_sheet(&table, &sheet)) {
        fail_msg("trial %d: %s\n%s", trial,
                 !ok                  ? ctx->error
                 : ctx->warning_count ? ctx->warnings->text
                                      : "misread",
                 text.data);
        return;
      }
      text = written(&table);
    }
    context_release(ctx);
  }
}

SUITE(FORMS_SUITE, CASE(random_tables_read_back_in_every_form));
