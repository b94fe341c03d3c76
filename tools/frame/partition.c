#include "frame/partition.h"

#include "frame/select.h"
#include "system/origin.h"
#include "table/cells.h"

#include <math.h>
#include <string.h>

static double number_in(Context *ctx, const Table *table, const Row *row, const char *name) {
  const size_t column = table_column(table, name);
  double number = 0;
  return column != NO_COLUMN                            ? row->numbers[column]
         : table_note_number(ctx, table, name, &number) ? number
                                                        : NAN;
}

static const char *papers_word(Context *ctx, const Table *table, const Row *row, LatticeKey word) {
  return description_of_square(ctx, number_in(ctx, table, row, "size"),
                               number_in(ctx, table, row, "delta"))
      .of[word];
}

// A table that names no delta is of the XY model, and one that names no lattice is on the paper's.
static Value value_in(Context *ctx, const Table *table, const Row *row, const char *name,
                      bool *found) {
  const size_t column = table_find_column(table, name);
  *found |= column != NO_COLUMN;
  if (column != NO_COLUMN && lattice_key_named(name) == LATTICE_KEYS)
    return table_value(row, column);
  // A lattice's 1 is a word in a column that has more such as 1x1, and must equal a header's.
  Value value = {NAN, column != NO_COLUMN ? row->cells[column] : table_note(table, name)};
  for (const ParameterInfo *p = PARAMETERS; p < PARAMETERS + SYSTEM_PARAMETERS; p++)
    if (names_match(p->name, name, strlen(name)))
      value.text = origin_parameter(table, p->name) ? origin_parameter(table, p->name)
                   : p->is_of_model                 ? "0"
                                                    : NULL;
  for (LatticeKey k = 0; k < LATTICE_KEYS && !value.text; k++)
    if (names_match(LATTICE_KEY_INFO[k].name, name, strlen(name)))
      value.text = table_note(table, LATTICE_KEY_INFO[k].name);
  if (!value.text && lattice_key_named(name) < LATTICE_KEYS &&
      !origin_lattice(ctx, table, row).of[KEY_LATTICE])
    value.text = papers_word(ctx, table, row, lattice_key_named(name));
  *found |= value.text != NULL;
  if (value.text)
    cell_read(value.text, &value.number);
  return value;
}

static TablePart *part_for(Context *ctx, Partition *p, const Value *key) {
  size_t place = 0;
  for (size_t high = p->count; place < high;) {
    const size_t middle = place + (high - place) / 2;
    int order = 0;
    for (size_t k = 0; !order && k < p->name_count; k++)
      order = value_compare(key[k], p->parts[middle].key[k]);
    if (!order)
      return &p->parts[middle];
    if (order < 0)
      high = middle;
    else
      place = middle + 1;
  }
  RESIZE(ctx, p->parts, p->count + 1);
  memmove(p->parts + place + 1, p->parts + place, (p->count++ - place) * sizeof *p->parts);
  p->parts[place] =
      (TablePart){memcpy(NEW(ctx, Value, p->name_count), key, p->name_count * sizeof *key)};
  return &p->parts[place];
}

static void add_row(Context *ctx, const Table *table, const Row *row, TablePart *part) {
  Tables *tables = &part->tables;
  part->first_row = part->last_source ? part->first_row : (size_t)(row - table->rows);
  if (part->last_source != table) {
    part->last_source = table;
    RESIZE(ctx, tables->items, tables->count + 1);
    Table *copy = &tables->items[tables->count++];
    *copy = *table;
    copy->notes =
        memcpy(NEW(ctx, Note, table->note_count), table->notes, table->note_count * sizeof(Note));
    copy->rows = NULL;
    copy->row_count = 0;
  }
  Table *last = &tables->items[tables->count - 1];
  RESIZE(ctx, last->rows, last->row_count + 1);
  last->rows[last->row_count++] = *row;
}

static bool split(Context *ctx, Tables tables, const char *names, bool needs_all, Partition *out) {
  *out = (Partition){NEW(ctx, const char *, strlen(names))};
  for (char *rest = *names ? context_format(ctx, "%s", names) : NULL; rest;) {
    const char *item = list_split(&rest);
    out->names[out->name_count++] = list_take_name(ctx, &item, "");
  }
  Value *key = NEW(ctx, Value, out->name_count);
  bool *found = NEW(ctx, bool, out->name_count);
  for (const Table *table = tables.items; table < tables.items + tables.count; table++)
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
      for (size_t k = 0; k < out->name_count; k++)
        key[k] = value_in(ctx, table, row, out->names[k], &found[k]);
      add_row(ctx, table, row, part_for(ctx, out, key));
    }
  for (size_t k = 0; k < out->name_count; k++)
    if (needs_all && !found[k])
      return table_lacks_column(ctx, tables.items, out->names[k]);
  return true;
}

bool partition_tables(Context *ctx, Tables tables, const char *names, Partition *out) {
  return split(ctx, tables, names, true, out);
}

bool partition_by_any(Context *ctx, Tables tables, const char *names, Partition *out) {
  return split(ctx, tables, names, false, out);
}

// Rows of one table come together again, or they would pass for the same run twice.
static void take_rows(Context *ctx, const Table *table, Tables *into) {
  Table *same = into->items;
  while (same < into->items + into->count && same->names != table->names)
    same++;
  if (same == into->items + into->count) {
    RESIZE(ctx, into->items, into->count + 1);
    into->items[into->count++] = *table;
    return;
  }
  RESIZE(ctx, same->rows, same->row_count + table->row_count);
  memcpy(same->rows + same->row_count, table->rows, table->row_count * sizeof *table->rows);
  same->row_count += table->row_count;
}

bool partition_differ_only_in(const Partition *p, const TablePart *a, const TablePart *b,
                              size_t name) {
  bool agree = true;
  for (size_t k = 0; k < p->name_count; k++)
    agree &= k == name || value_equal(a->key[k], b->key[k]);
  return agree;
}

void partition_join(Context *ctx, Partition *p, size_t into, size_t from) {
  for (size_t k = 0; k < p->parts[from].tables.count; k++)
    take_rows(ctx, &p->parts[from].tables.items[k], &p->parts[into].tables);
  memmove(p->parts + from, p->parts + from + 1, (--p->count - from) * sizeof *p->parts);
}

void partition_drop_name(Partition *p, size_t name) {
  const size_t after = --p->name_count - name;
  memmove(p->names + name, p->names + name + 1, after * sizeof *p->names);
  for (TablePart *part = p->parts; part < p->parts + p->count; part++)
    memmove(part->key + name, part->key + name + 1, after * sizeof *part->key);
}

const char *partition_describe(Context *ctx, const Partition *partition, const TablePart *part) {
  Text text = text_new(ctx);
  for (size_t k = 0; k < partition->name_count; k++) {
    static const char OF_THE_PAPER[] = "square-delta";
    const char *name = partition->names[k], *value = value_text(ctx, part->key[k]);
    double delta = 0;
    if (!strncmp(value, OF_THE_PAPER, strlen(OF_THE_PAPER)) &&
        cell_read(value + strlen(OF_THE_PAPER), &delta) == CELL_NUMBER)
      name = PARAMETERS[PARAMETER_DELTA].name, value += strlen(OF_THE_PAPER);
    text_printf(&text, "%s%s %s", k ? ", " : "", name, value);
  }
  return text.data;
}

const char *partition_tell_apart(Context *ctx, const Partition *partition, const TablePart *part) {
  Partition own = {NEW(ctx, const char *, partition->name_count)};
  const TablePart keys = {NEW(ctx, Value, partition->name_count)};
  for (size_t k = 0; k < partition->name_count; k++) {
    bool differs = false;
    for (size_t other = 0; !differs && other < partition->count; other++)
      differs = !value_equal(partition->parts[other].key[k], part->key[k]);
    own.names[own.name_count] = partition->names[k];
    keys.key[own.name_count] = part->key[k];
    own.name_count +=
        differs && !name_is_among(partition->names[k], RUN_COLUMN " sites cells model");
  }
  return partition_describe(ctx, &own, &keys);
}
