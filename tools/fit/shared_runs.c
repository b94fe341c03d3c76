#include "fit/shared_runs.h"

#include "table/cells.h"

#include <string.h>

size_t count_blocks(const Table *table) {
  size_t last = 0;
  for (size_t k = 0, stem = 0; table->names && k < table->column_count; k++)
    last = size_max(last, table_sample_number(table->names[k], &stem));
  return size_min(last, table->column_count);
}

static bool share_a_row(const Table *a, size_t names_a, const Table *b, size_t names_b) {
  for (const Row *ours = a->rows; ours < a->rows + a->row_count; ours++)
    for (const Row *its = b->rows; its < b->rows + b->row_count; its++)
      if (value_equal(table_value(ours, names_a), table_value(its, names_b)))
        return true;
  return false;
}

// The tables of xy-obs and xy-corr --summary name their quantities in rows.
static bool share_a_quantity(Context *ctx, const Table *a, const Table *b) {
  const size_t names_a = table_column(a, "observable"), names_b = table_column(b, "observable");
  if (names_a != NO_COLUMN || names_b != NO_COLUMN)
    return names_a != NO_COLUMN && names_b != NO_COLUMN && share_a_row(a, names_a, b, names_b);
  for (size_t k = 0; a->names && k < a->column_count; k++)
    if (table_error_column(ctx, a, k) != NO_COLUMN &&
        table_find_column(b, a->names[k]) != NO_COLUMN)
      return true;
  return false;
}

static bool have_same_blocks(const Table *a, Origins runs_a, const Table *b, Origins runs_b) {
  return count_blocks(a) && count_blocks(a) == count_blocks(b) && runs_a.count == 1 &&
         runs_b.count == 1 && !strcmp(runs_a.items->id, runs_b.items->id);
}

// The fit warns of that itself.
static bool has_lost_samples(const Table *table) {
  return !count_blocks(table) && table_note(table, SAMPLES_NOTE);
}

bool shared_runs_check(Context *ctx, Tables tables, const Origins *runs, size_t index) {
  const Table *table = &tables.items[index];
  for (size_t k = 0; k < index; k++) {
    const Table *other = &tables.items[k];
    if (other->checksum != table->checksum && !origins_share_a_chain(runs[k], runs[index]))
      continue;
    if (other->checksum == table->checksum || share_a_quantity(ctx, other, table))
      return FAIL(ctx, "%s and %s hold the same run, which would count twice", other->file,
                  table->file);
    if (has_lost_samples(other) || has_lost_samples(table))
      continue;
    if (!have_same_blocks(other, runs[k], table, runs[index]))
      return FAIL(ctx,
                  "%s and %s hold the same run, but not in the same jackknife blocks; use "
                  "the same streams, --skip and --blocks for both",
                  other->file, table->file);
  }
  return true;
}
