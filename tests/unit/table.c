#include "unit.h"

#include "table/table.h"

#include <string.h>

static bool parse(const char *bytes, size_t size, Table *table) {
  Text text = text_new(ctx);
  text_append(&text, bytes, size);
  Tables tables = {0};
  const bool ok = tables_parse(ctx, "test", &text, &tables);
  *table = ok ? tables.items[0] : (Table){0};
  return ok;
}

static void expect_clean(const char *bytes, size_t size) {
  Table table;
  assert_ok(parse(bytes, size, &table));
  const size_t x = table_column(&table, "x"), y = table_column(&table, "y_err");
  if (x == NO_COLUMN || y == NO_COLUMN || table.row_count != 2) {
    fail_msg("misread: %s", bytes);
    return;
  }
  const double expected[2][2] = {{0, 0.001}, {-1.5, 2}};
  for (size_t row = 0; row < 2; row++) {
    assert_near(table.rows[row].numbers[x], expected[row][0], 0);
    assert_near(table.rows[row].numbers[y], expected[row][1], 0);
  }
}

TEST(every_dialect_reads_like_the_clean_table) {
  static const char *const dialects[] = {
      "x\ty_err\n0\t0.001\n-1.5\t2\n",
      "  x    y_err\n  0  1.0D-3\n -1.5\t  2",
      "x,y_err\r\n0,0.001\r\n-1.5,2\r\n",
      "x, y_err\r0, 0.001\r-1.5, 2\r",
      "x;y_err\n0;0,001\n-1,5;2\n",
      "x y_err\n0 0,001\n-1,5 2\n",
      "x\ty err\n0\t0,001\n-1,5\t2\n",
      "\"x\",\"y_err\"\n\"0\",\"0,001\"\n\"-1,5\",\"2\"\n",
      "\357\273\277X,Y_ERR,\n\n0,1e-3,\n,,\n\342\210\2221.5,+2,\n\n",
      "Run 16, d\351cembre\n\ny_err x\n0.001 0\n2 -1.5\n",
      "x;y_err\n[J];[-]\n0;1.0e-3\n-1,5;2\n",
      "sep=;\nx;y_err;remark\n0;0.001;\n-1.5;2;second try\n",
      "# from numpy\n# x y_err\n0 0.001\n# a remark\n-1.5 2\n"};
  for (size_t k = 0; k < COUNT_OF(dialects); k++)
    expect_clean(dialects[k], strlen(dialects[k]));
  for (size_t form = 0; form < 4; form++) { // UTF-16 in both byte orders, with and without a mark
    const size_t low = form % 2, start = form / 2 * 2;
    char wide[128] = {0};
    wide[low] = (char)(start ? 0xff : 0), wide[!low] = (char)(start ? 0xfe : 0);
    for (size_t k = 0; dialects[2][k]; k++)
      wide[start + 2 * k + low] = dialects[2][k];
    expect_clean(wide, start + 2 * strlen(dialects[2]));
  }
}

TEST(an_ambiguous_table_is_refused_by_line_and_cause) {
  static const char *const cases[][2] = {
      {"x,y\n0,5,1,25\n", "line 2: 4 values under 2 column names; decimal commas"},
      {"x;y\n0.5;1,250\n", "line 2: '1,250' is ambiguous"},
      {"x y\n1 2\n3\n", "line 3: 1 values where the table has 2"},
      {"0.1 abc\n1 2\n", "line 1: neither a title nor a row"},
      {"x X\n1 2\n", "line 1: two columns are named 'x'"},
      {"", "empty input"},
      {"# xy-table: 2\nx y\n1 2\n", "version 2 is newer"},
      {"# xy-table: 1\n# rows: 2\nx y\n1 2.5", "line 4: the table is cut off"},
      {"# xy-stream: 1\n", "a cluster stream, not a table"}};
  Table table;
  for (size_t k = 0; k < COUNT_OF(cases); k++)
    assert_refused(parse(cases[k][0], strlen(cases[k][0]), &table), cases[k][1]);
}

SUITE(TABLE_SUITE, CASE(every_dialect_reads_like_the_clean_table),
      CASE(an_ambiguous_table_is_refused_by_line_and_cause));
