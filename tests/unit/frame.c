// Stack, join, group, sort and filter against plain loops. Each cell is drawn from a list in which
// its rank is written down by hand, so the second implementation shares no comparison with the
// first.
#include "unit.h"

#include "frame/join.h"
#include "frame/pivot.h"
#include "frame/select.h"
#include "frame/stack.h"
#include "import/parse.h"

#include <string.h>

typedef struct {
  const char *text;
  int rank;
} Key;

enum { MISSING = 99, MOST_ROWS = 40, KEYS = 2, TRIALS = 1500 };

static const Key NUMBERS[] = {{"-inf", 0},
                              {"-9007199254740993", 1},
                              {"-9007199254740992", 2},
                              {"0", 3},
                              {"-0.0", 3},
                              {"0.3", 4},
                              {"0.30000000000000004", 4},
                              {"0.300000000001", 5},
                              {"8", 6},
                              {"8e0", 6},
                              {"1700000000001", 7},
                              {"1700000000002", 8},
                              {"9007199254740992", 9},
                              {"9007199254740993", 10},
                              {"Inf", 11},
                              {"", MISSING},
                              {"N/A", MISSING}};
static const Key WORDS[] = {
    {"alpha", 0}, {"ALPHA", 0}, {"Beta", 1}, {"gamma ray", 2}, {"NaN", MISSING}};

// The columns n and w are keys, and `id` counts the rows from `first_id`.
typedef struct {
  size_t count, first_id;
  Key keys[MOST_ROWS][KEYS];
} Plain;

static Plain random_plain(Random *random, size_t first_id) {
  Plain p = {1 + pick(random, MOST_ROWS), first_id};
  for (size_t row = 0; row < p.count; row++) {
    p.keys[row][0] = NUMBERS[pick(random, COUNT_OF(NUMBERS))];
    p.keys[row][1] = WORDS[pick(random, COUNT_OF(WORDS))];
  }
  return p;
}

static void add_text(const Text *text, Tables *tables) {
  tables->any_shape = true;
  assert_ok(tables_parse(ctx, "test", text, tables));
}

static Table table_of(const Plain *p, const char *id) {
  Text text = text_new(ctx);
  text_printf(&text, "%s,n,w\n", id);
  for (size_t row = 0; row < p->count; row++)
    text_printf(&text, "%zu,%s,%s\n", p->first_id + row, p->keys[row][0].text,
                p->keys[row][1].text);
  Tables tables = {0};
  add_text(&text, &tables);
  return *tables.items;
}

static int plain_order(const Key *a, const Key *b) {
  return a[0].rank != b[0].rank ? a[0].rank - b[0].rank : a[1].rank - b[1].rank;
}

TEST(sorts_and_groups_agree_with_plain_loops) {
  Random random = random_new(171, 0);
  for (int trial = 0; trial < TRIALS; trial++) {
    const Plain p = random_plain(&random, 0);
    Table sorted = table_of(&p, "id"), grouped = table_of(&p, "id");
    Groups groups;
    assert_ok(frame_sort(ctx, "N,W", &sorted));
    assert_ok(frame_group(ctx, "n,w", &grouped, &groups));
    size_t group_count = 0;
    for (size_t row = 0; row < p.count; row++) {
      size_t before = 0, equal_before = 0, members = 0;
      for (size_t other = 0; other < p.count; other++) {
        before += plain_order(p.keys[other], p.keys[row]) < 0;
        equal_before += other < row && !plain_order(p.keys[other], p.keys[row]);
      }
      assert_near(sorted.rows[before + equal_before].numbers[0], (double)row, 0);
      for (size_t other = row; !equal_before && other < p.count; other++)
        if (!plain_order(p.keys[other], p.keys[row]))
          assert_near(groups.items[group_count].rows[members++].numbers[0], (double)other, 0);
      if (!equal_before)
        assert_int_equal(groups.items[group_count++].count, members);
    }
    assert_int_equal(groups.count, group_count);
    context_release(ctx);
  }
}

TEST(filters_agree_with_the_order_of_sorts) {
  static const char *const SIGNS[] = {"==", "!=", "<", "<=", ">", ">="};
  Random random = random_new(172, 0);
  for (int trial = 0; trial < TRIALS; trial++) {
    const Plain p = random_plain(&random, 0);
    const Key bound = NUMBERS[pick(&random, COUNT_OF(NUMBERS) - 1)];
    const size_t sign = pick(&random, COUNT_OF(SIGNS));
    Table table = table_of(&p, "id");
    assert_ok(frame_filter(
        ctx, context_format(ctx, "n %s %s", SIGNS[sign], *bound.text ? bound.text : "NaN"),
        &table));
    size_t kept = 0;
    for (size_t row = 0; row < p.count; row++) {
      const int a = p.keys[row][0].rank, b = bound.rank;
      const bool holds[] = {a == b, a != b, (a < b), a <= b, (a > b), a >= b};
      if (holds[sign] && (sign < 2 || (a != MISSING && b != MISSING)))
        assert_near(table.rows[kept++].numbers[0], (double)row, 0);
    }
    assert_int_equal(table.row_count, kept);
    context_release(ctx);
  }
}

static double plain_partner(const Key *keys, const Plain *other) {
  for (int lenient = 0; lenient < 2; lenient++)
    for (size_t row = 0; row < other->count; row++) {
      bool agrees = true;
      for (size_t k = 0; k < KEYS; k++) {
        const int a = keys[k].rank, b = other->keys[row][k].rank;
        agrees &= a == b || (lenient && (a == MISSING || b == MISSING));
      }
      if (agrees)
        return (double)(other->first_id + row);
    }
  return -1;
}

TEST(joins_agree_with_plain_loops) {
  Random random = random_new(173, 0);
  for (int trial = 0; trial < TRIALS; trial++) {
    const Plain p = random_plain(&random, 0), q = random_plain(&random, 100);
    Table table = table_of(&p, "id");
    const Table other = table_of(&q, "partner");
    assert_ok(frame_join(ctx, &other, (JoinOptions){"n,w", "%"}, &table));
    assert_int_equal(table.row_count, p.count);
    bool any_alone = false, said_so = false;
    for (size_t row = 0; row < p.count; row++) {
      assert_near(fmax(-1, table.rows[row].numbers[3]), plain_partner(p.keys[row], &q), 0);
      any_alone |= plain_partner(p.keys[row], &q) < 0;
    }
    for (size_t k = 0; k < ctx->warning_count; k++)
      said_so |= strstr(ctx->warnings[k].text, "no partner") != NULL;
    assert_int_equal(said_so, any_alone);
    context_release(ctx);
  }
}

enum { PARTS = 4, PART_ROWS = 3 };
static const char *const STACKED[][2] = {{"mean", "Mean"},
                                         {"mean_err", "mean err"},
                                         {"mean_jk1", "MEAN_JK1"},
                                         {"mean_jk2", "mean_jk2"},
                                         {"size", "SIZE"}};

// Cell (row, column) of a part is its own address: 100 part + 10 row + column.
static void write_part(Random *random, size_t part, bool *has, Text *text) {
  const size_t turn = pick(random, COUNT_OF(STACKED)),
               count = 2 + pick(random, COUNT_OF(STACKED) - 1);
  const char separator = "\t,;"[pick(random, 3)];
  for (size_t row = 0; row <= PART_ROWS; row++)
    for (size_t k = 0; k < count; k++) {
      const size_t column = (turn + k) % COUNT_OF(STACKED);
      has[column] = true;
      text_printf(text, "%s%c",
                  row ? context_format(ctx, "%zu", 100 * part + 10 * (row - 1) + column)
                      : STACKED[column][pick(random, 2)],
                  k + 1 < count ? separator : '\n');
    }
}

TEST(a_stack_keeps_every_cell_in_its_row_and_column) {
  Random random = random_new(174, 0);
  for (int trial = 0; trial < TRIALS; trial++) {
    Tables tables = {0};
    bool has[PARTS][COUNT_OF(STACKED)] = {{false}};
    for (size_t part = 0; part < PARTS; part++) {
      Text text = text_new(ctx);
      write_part(&random, part, has[part], &text);
      add_text(&text, &tables);
    }
    Table stack;
    assert_ok(frame_stack(ctx, tables, (StackOptions){.samples = true, .run_ids = true}, &stack));
    const Tables parts = frame_unstack(ctx, (Tables){&stack, 1});
    assert_int_equal(stack.row_count, PARTS * PART_ROWS);
    assert_int_equal(parts.count, PARTS);
    for (size_t row = 0; row < stack.row_count; row++)
      for (size_t k = 0; k < COUNT_OF(STACKED); k++) {
        const size_t part = row / PART_ROWS, column = table_column(&stack, STACKED[k][0]);
        const size_t own = table_column(&parts.items[part], STACKED[k][0]);
        const double expected =
            has[part][k] ? (double)(100 * part + 10 * (row % PART_ROWS) + k) : -1;
        assert_near(column == NO_COLUMN ? -1 : fmax(-1, stack.rows[row].numbers[column]), expected,
                    0);
        assert_near(own == NO_COLUMN ? -1 : parts.items[part].rows[row % PART_ROWS].numbers[own],
                    expected, 0);
      }
    context_release(ctx);
  }
}

// Shuffled rows of several runs, each with its address as above.
TEST(pivots_keep_each_value_with_its_error_samples_and_run) {
  static const char *const QUANTITIES[] = {"energy", "chi1", "chi3"};
  Random random = random_new(175, 0);
  for (int trial = 0; trial < TRIALS / 10; trial++) {
    const size_t runs = 2 + pick(&random, 3), turn = pick(&random, 3 * runs);
    Text text = text_new(ctx);
    text_printf(&text, "observable value error value_jk1 value_jk2 L\n");
    for (size_t k = 0; k < 3 * runs; k++) {
      const size_t row = (7 * k + turn) % (3 * runs), address = 100 * (row / 3) + 10 * (row % 3);
      text_printf(&text, "%s %zu %zu %zu %zu %zu\n", QUANTITIES[row % 3], address, address + 1,
                  address + 2, address + 3, row / 3);
    }
    Tables tables = {0};
    add_text(&text, &tables);
    Table *table = tables.items;
    assert_ok(frame_widen(ctx, true, table));
    assert_int_equal(table->row_count, runs);
    assert_ok(frame_lengthen(ctx, "energy,chi1,chi3", table));
    const char *const columns[] = {"value", "error", "value_jk1", "value_jk2"};
    for (size_t row = 0; row < 3 * runs; row++)
      for (size_t k = 0, quantity = row / runs; k < COUNT_OF(columns); k++)
        assert_near(table->rows[row].numbers[table_column(table, columns[k])],
                    100 * table->rows[row].numbers[table_column(table, "l")] +
                        (double)(10 * quantity + k),
                    0);
    context_release(ctx);
  }
}

SUITE(FRAME_SUITE, CASE(sorts_and_groups_agree_with_plain_loops),
      CASE(filters_agree_with_the_order_of_sorts), CASE(joins_agree_with_plain_loops),
      CASE(a_stack_keeps_every_cell_in_its_row_and_column),
      CASE(pivots_keep_each_value_with_its_error_samples_and_run));
