#include "import/kinds.h"

#include "base/number.h"
#include "import/brackets.h"
#include "import/records.h"

#include <math.h>
#include <string.h>

// Among numbers, remarks go and gaps become missing values.
static void settle_column(Context *ctx, const Table *table, size_t column) {
  Row *const first = table->rows, *const end = first + table->row_count;
  size_t kinds[CELL_WORD + 1] = {0};
  for (Row *row = first; row < end; row++)
    kinds[record_cell_kind(row->cells[column], &row->numbers[column])]++;
  const bool is_numbers = kinds[CELL_NUMBER] && kinds[CELL_NUMBER] >= kinds[CELL_WORD];
  for (Row *row = first; row < end; row++) {
    const char **cell = &row->cells[column];
    double *number = &row->numbers[column];
    if (!is_numbers || (kinds[CELL_WORD] && strpbrk(*cell, "dD") && !strpbrk(*cell, ".,+-")))
      *number = NAN;
    else if (isnan(*number) && record_cell_kind(*cell, number) != CELL_WORD)
      *cell = **cell ? "NaN" : "";
    else if (!isnan(*number) && strchr(*cell, '#'))
      *cell = context_format(ctx, "%.*s", (int)record_before_remark(*cell), *cell);
  }
}

typedef struct {
  bool is_used, is_decimal; // the second, in a cell where it cannot be for thousands
  const char *grouped;      // the first cell where it can
  size_t line;
} Mark;

static void see_mark(Mark *mark, char sign, const char *cell, size_t line) {
  if (!strchr(cell, sign))
    return;
  mark->is_used = true;
  if (!cell_may_be_grouped(cell))
    mark->is_decimal = true;
  else if (!mark->grouped)
    *mark = (Mark){true, mark->is_decimal, cell, line};
}

static bool check_marks(Context *ctx, const Table *table) {
  Mark point = {0}, comma = {0};
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
    for (size_t k = 0; k < table->column_count; k++)
      if (!isnan(row->numbers[k])) {
        see_mark(&point, '.', row->cells[k], row->line);
        see_mark(&comma, ',', row->cells[k], row->line);
      }
  const Mark *doubt = comma.grouped && (point.is_used || !comma.is_decimal) ? &comma
                      : point.grouped && comma.is_used                      ? &point
                                                                            : NULL;
  return !doubt || TABLE_FAIL(ctx, table, doubt->line,
                              "'%s' is ambiguous, since its mark may be a decimal one or for "
                              "thousands; use decimal points, and no thousands separator",
                              doubt->grouped);
}

static void write_our_way(Context *ctx, const Table *table) {
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++)
    for (size_t k = 0; k < table->column_count; k++) {
      const char *cell = row->cells[k];
      if (isinf(row->numbers[k]))
        row->cells[k] = value_text(ctx, (Value){row->numbers[k]});
      else if (!isnan(row->numbers[k]) && cell[strspn(cell, DIGITS "+-.eE")])
        row->cells[k] = context_format(ctx, "%s", number_exact(row->numbers[k]).text);
    }
}

bool kinds_settle(Context *ctx, Table *table) {
  for (size_t column = 0; column < table->column_count; column++)
    settle_column(ctx, table, column);
  if (!check_marks(ctx, table) || !brackets_expand(ctx, table))
    return false;
  write_our_way(ctx, table);
  return true;
}

void kinds_name_strays(Context *ctx, const Table *table, const char *mixed) {
  for (size_t k = 0; k < table->column_count; k++) {
    const Row *stray = NULL;
    size_t words = 0, numbers = 0;
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
      numbers += isnan(row->numbers[k]) ? 0 : 1;
      if (value_is_word(table_value(row, k)) && !words++)
        stray = row;
    }
    if (stray && numbers && !name_is_among(table_name(ctx, table, k), mixed))
      context_warn(ctx, "%s: line %zu: '%.40s' is a word among the numbers of column %s%s",
                   stray->file, stray->line, stray->cells[k], table_name(ctx, table, k),
                   words > 1 ? context_format(ctx, ", which has %zu such", words) : "");
  }
}
