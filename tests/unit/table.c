#include "unit.h"

#include "base/number.h"
#include "import/parse.h"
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
      "x,y_err\n-,-\n0,0.001\n-1.5,2\n",
      "sep=;\nx;y_err;remark\n0;0.001;\n-1.5;2;second try\n",
      ",x,y_err\n0,0,0.001\n1,-1.5,2\n",
      "\tx\ty_err\n0\t0\t0.001\n1\t-1.5\t2\n",
      "\"x\" \"y_err\"\n\"1\" 0 0.001\n\"2\" -1.5 2\n",
      "x y\n0 0.462(1)\n-1.5 1.90(20)e1\n",
      "x;y\n0;4,6e-2(1)\n-1,5;30,5(2,0)\n",
      "# rows: 7\n# size: large\nx y_err\n0 0.001\n-1.5 2\n",
      "# note\n# xy-table: 1\n# rows: 2\n# rows: as measured\nx y_err\n0 0.001\n-1.5 2\n",
      "x\t\ty_err\n0\t\t\t0.001\n-1.5\t2\n",
      "x,y_err\n0,0.001 # a remark, with a comma\n-1.5,2,# another\n",
      "x,y_err\n0,0.001,\n-1.5,2,\n",
      "# from numpy\n# x y_err\n0 0.001\n# a remark\n-1.5 2\n"};
  for (size_t k = 0; k < COUNT_OF(dialects); k++)
    expect_clean(dialects[k], strlen(dialects[k]));
  for (size_t low = 0; low < 2; low++) { // UTF-16 in both byte orders
    char wide[128] = {0};
    wide[low] = (char)0xff, wide[!low] = (char)0xfe;
    for (size_t k = 0; dialects[2][k]; k++)
      wide[2 + 2 * k + low] = dialects[2][k];
    expect_clean(wide, 2 + 2 * strlen(dialects[2]));
  }
}

TEST(an_ambiguous_table_is_refused_by_line_and_cause) {
  static const char *const cases[][2] = {
      {"x,y\n0,5,1,25\n", "line 2: 4 values under 2 column names; decimal commas"},
      {"x;y\n0.5;1,250\n", "line 2: '1,250' is ambiguous"},
      {"x y\n1 2\n3\n", "line 3: 1 values where the table has 2"},
      {"a b c\n1 2\n3 4 5\n", "line 2: 2 values where the table has 3"},
      {"1 2\n3 4 5\n6 7 8\n", "line 1: 2 values where the table has 3"},
      {"x y y_err\n1 2(1) 1\n",
       "line 2: '2(1)' has its error in brackets, and in the column y_err"},
      {"# xy-table: 1\n# rows: 2\nx y\n1 2.5\n",
       "line 4: the table is cut off, with 1 of the 2 rows"},
      {"# xy-table: 1\n# rows: 2\nx y\n1 2.5\n3", "line 5: the table is cut off"},
      {"# xy-table: 1\n# size: 8\n", "cut off in its header"},
      {"0.1 abc\n1 2\n", "line 1: neither a title nor a row"},
      {"x X\n1 2\n", "line 1: two columns are named 'x'"},
      {"", "empty input"},
      {"x n\n1 20,000\n", "line 2: '20,000' is ambiguous"},
      {"x,n\n0.5,\"20,000\"\n", "line 2: '20,000' is ambiguous"},
      {"x,n,note\n1,20,000,\n", "line 2: 4 values where the table has 3"},
      {"n\n20,000\n", "line 2: 2 values under 1 column names"},
      {"x,note\n1,\"open\n2,b\n", "line 2: a quote is not closed"},
      {"x\ty\tz\n1\t2\t3\n4\t5\n", "line 3: 2 values where the table has 3"},
      {"# xy-table: 2\nx y\n1 2\n", "version 2 is newer"},
      {"# xy-table: 1\n# rows: 2\nx y\n1 2.5", "line 4: the table is cut off"},
      {"# xy-stream: 1\n", "a cluster stream, not a table"}};
  Table table;
  for (size_t k = 0; k < COUNT_OF(cases); k++)
    assert_refused(parse(cases[k][0], strlen(cases[k][0]), &table), cases[k][1]);
}

TEST(counts_are_read_exactly_in_any_notation) {
  const struct {
    const char *text;
    uint64_t value;
  } good[] = {{"1e19", 10000000000000000000U},
              {"1.8446744073709551615e19", UINT64_MAX},
              {"2.50e1", 25},
              {"1200e-2", 12},
              {"+7.", 7},
              {"0e999", 0},
              {"007", 7},
              {"0.001e3", 1}};
  const char *const bad[] = {"18446744073709551616",  "1e20", "2.5", "1e-1", "1e-999", "-1",
                             "1.0000000000000000001", ""};
  uint64_t value = 0;
  for (size_t k = 0; k < COUNT_OF(good); k++) {
    assert_true(number_parse_count(good[k].text, &value));
    assert_int_equal(value, good[k].value);
  }
  for (size_t k = 0; k < COUNT_OF(bad); k++)
    assert_false(number_parse_count(bad[k], &value));
}

TEST(no_warning_is_lost_behind_repeated_ones) {
  for (int k = 0; k < 100; k++) {
    context_warn_again(ctx, "row %d", k);
    context_warn(ctx, "fit %d", k / 2);
  }
  assert_int_equal(ctx->warning_count, 1 + 50);
  assert_string_equal(context_warning(ctx, 0), "row 0 (and 99 more like it)");
  assert_string_equal(context_warning(ctx, ctx->warning_count - 1), "fit 49");
}

SUITE(TABLE_SUITE, CASE(counts_are_read_exactly_in_any_notation),
      CASE(no_warning_is_lost_behind_repeated_ones), CASE(every_dialect_reads_like_the_clean_table),
      CASE(an_ambiguous_table_is_refused_by_line_and_cause));
