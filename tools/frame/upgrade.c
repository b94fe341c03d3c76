#include "frame/upgrade.h"

#include "frame/build.h"
#include "system/origin.h"
#include "table/cells.h"
#include "table/notes.h"

#include <math.h>
#include <string.h>

// If its runs have a value, a stack has only lost that column.
static bool says_nothing_of(const Table *table, Origins runs, const char *name) {
  return !origin_parameter(table, name) && table_column(table, name) == NO_COLUMN &&
         !origins_name(runs, name);
}

static double number_of(Context *ctx, const Table *table, const Row *row, const char *name) {
  const size_t column = table_column(table, name);
  double value = 0;
  if (row && column != NO_COLUMN && isfinite(row->numbers[column]))
    return row->numbers[column];
  return table_note_number(ctx, table, name, &value) ? value : 0;
}

static LatticeDescription square_of(Context *ctx, const Table *table, const Row *row) {
  return description_of_square(ctx, number_of(ctx, table, row, "size"),
                               number_of(ctx, table, row, "delta"));
}

// In a stack the box and the model differ from row to row.
static void add_square_columns(Context *ctx, Table *table) {
  Table out = frame_like(ctx, table);
  for (size_t k = 0; k < table->column_count; k++)
    frame_column(ctx, &out, table_name(ctx, table, k));
  const LatticeDescription first = square_of(ctx, table, table->rows);
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    if (first.of[k])
      frame_column(ctx, &out, LATTICE_KEY_INFO[k].name);
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    Row *copy = frame_add_row(ctx, &out, row);
    const LatticeDescription words = square_of(ctx, table, row);
    for (LatticeKey k = 0; k < LATTICE_KEYS; k++) {
      Value value = {.text = words.of[k]};
      if (value.text && first.of[k] && cell_read(value.text, &value.number) != CELL_MISSING)
        frame_put(ctx, copy, table_column(&out, LATTICE_KEY_INFO[k].name), value);
    }
    for (size_t k = 0; k < table->column_count; k++)
      frame_put(ctx, copy, k, table_value(row, k));
  }
  *table = out;
}

void frame_upgrade(Context *ctx, Table *table) {
  if (!table_note(table, "slices")) // Every run's header has them.
    return;
  const Origins runs = origins_of(ctx, table);
  // The caller's copy keeps its own header.
  table->notes =
      memcpy(NEW(ctx, Note, table->note_count), table->notes, table->note_count * sizeof(Note));
  for (const ParameterInfo *p = &PARAMETERS[PARAMETER_DELTA]; p < PARAMETERS + SYSTEM_PARAMETERS;
       p++)
    if (says_nothing_of(table, runs, p->name))
      notes_add(ctx, table, (Note){p->name, "0"}, true);
  if (!says_nothing_of(table, runs, "lattice") || !says_nothing_of(table, runs, "model"))
    return;
  if (table_note(table, RUN_NOTE)) {
    if (table_note(table, "delta") || table_column(table, "delta") != NO_COLUMN)
      add_square_columns(ctx, table);
    return;
  }
  const LatticeDescription words = square_of(ctx, table, NULL);
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    if (words.of[k] && !table_note(table, LATTICE_KEY_INFO[k].name))
      notes_add(ctx, table, (Note){LATTICE_KEY_INFO[k].name, words.of[k]}, true);
}
