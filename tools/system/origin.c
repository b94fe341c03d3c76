#include "system/origin.h"

#include "base/checksum.h"
#include "table/cells.h"
#include "table/notes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// xy-abel renames the field that it has divided out.
const char *origin_parameter(const Table *table, const char *name) {
  const char *text = table_note(table, name);
  return !text && !strcmp(name, "field") ? table_note(table, "simulated-field") : text;
}

Note origin_header_column(Context *ctx, const Table *table, size_t index) {
  if (!index--)
    return (Note){"sweeps", table_note(table, "configurations")};
  if (index < SYSTEM_PARAMETERS) {
    const char *text = origin_parameter(table, PARAMETERS[index].name);
    double number = 0;
    return (Note){PARAMETERS[index].name,
                  text && cell_read(text, &number) == CELL_NUMBER ? text : NULL};
  }
  const LatticeDescription words = origin_lattice(ctx, table, NULL);
  index -= SYSTEM_PARAMETERS;
  return (Note){LATTICE_KEY_INFO[index].name, words.of[KEY_LATTICE] ? words.of[index] : NULL};
}

static const char *word_of(const Table *table, const Row *row, const char *name) {
  const size_t column = row ? table_column(table, name) : NO_COLUMN;
  return column == NO_COLUMN             ? table_note(table, name)
         : table_is_missing(row, column) ? NULL
                                         : row->cells[column];
}

LatticeDescription origin_lattice(Context *ctx, const Table *table, const Row *row) {
  LatticeDescription words = {0};
  const char *lattice = word_of(table, row, LATTICE_KEY_INFO[KEY_LATTICE].name);
  const bool is_known = lattice && lattice_name_is_known(ctx, lattice);
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    if (is_known || k == KEY_COMPONENTS)
      words.of[k] = word_of(table, row, LATTICE_KEY_INFO[k].name);
  return words;
}

Perturbations origin_perturbations(const Table *table, const Row *row) {
  Perturbations out = {0};
  for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++) {
    const char *text = word_of(table, row, PARAMETERS[k].name);
    double value = 0;
    out.of[k] = text && cell_read(text, &value) == CELL_NUMBER ? value : 0;
  }
  return out;
}

uint32_t origin_caveats(Context *ctx, const Table *table, LatticeDescription words) {
  if (!words.of[KEY_LATTICE] || !table_note(table, CAVEAT_NOTE))
    return 0;
  uint32_t caveats = 0;
  for (Caveat k = 0; k < CAVEATS; k++)
    caveats |= (uint32_t)notes_have(table, (Note){CAVEAT_NOTE, caveat_line(ctx, k, words)}) << k;
  return caveats;
}

bool origin_has_lattice(Context *ctx, const Table *table) {
  const size_t rows =
      table_column(table, LATTICE_KEY_INFO[KEY_LATTICE].name) == NO_COLUMN ? 0 : table->row_count;
  bool found = origin_lattice(ctx, table, NULL).of[KEY_LATTICE];
  for (size_t k = 0; k < rows && !found; k++)
    found = origin_lattice(ctx, table, &table->rows[k]).of[KEY_LATTICE];
  return found;
}

bool origins_are_named(const Table *table) {
  return table_note(table, RUN_NOTE) || table_note(table, "stream");
}

static void add_parameter(Context *ctx, Origin *origin, Note parameter) {
  RESIZE(ctx, origin->system, origin->parameter_count + 1);
  origin->system[origin->parameter_count++] = parameter;
}

static void add_chains(Context *ctx, Origin *origin, ChainRange range) {
  ChainRange *last = origin->range_count ? &origin->chains[origin->range_count - 1] : NULL;
  if (last && last->seed == range.seed && last->last + 1 == range.first) {
    last->last = range.last;
    return;
  }
  RESIZE(ctx, origin->chains, origin->range_count + 1);
  origin->chains[origin->range_count++] = range;
}

// The next whole number in the text.
static uint64_t take_count(const char **text) {
  char *end = NULL;
  const uint64_t count = strtoull(*text + strcspn(*text, DIGITS), &end, 10);
  *text = end;
  return count;
}

static bool is_on_square(Context *ctx, LatticeDescription words) {
  return !words.of[KEY_LATTICE] ||
         !strcmp(description_text(ctx, words), LATTICE_KEY_INFO[KEY_LATTICE].of_square);
}

static bool is_plain_square(Context *ctx, LatticeDescription words,
                            const Perturbations *perturbations) {
  Dimensions cells = {0};
  return !perturbations_any(perturbations) && is_on_square(ctx, words) &&
         (!words.of[KEY_CELLS] ||
          (description_read_dimensions(ctx, KEY_CELLS, words.of[KEY_CELLS], 2, &cells) &&
           cells.along[0] == cells.along[1]));
}

// A line "stream" starts with the seed and the chain.
static Origin from_streams(Context *ctx, const Table *table) {
  Origin origin = {0};
  Checksum sum = {0};
  const Perturbations perturbations = origin_perturbations(table, NULL);
  for (size_t k = 0; k < SYSTEM_PARAMETERS; k++) {
    const char *text = origin_parameter(table, PARAMETERS[k].name);
    if (k < FIRST_PERTURBATION ? text || k > PARAMETER_BETA : perturbations.of[k] != 0)
      add_parameter(ctx, &origin, (Note){PARAMETERS[k].name, text ? text : "0"});
  }
  const LatticeDescription words = origin_lattice(ctx, table, NULL);
  const bool is_plain = is_plain_square(ctx, words, &perturbations);
  for (LatticeKey k = 0; !is_plain && k < LATTICE_OPTIONS; k++)
    if (words.of[k])
      add_parameter(ctx, &origin, (Note){LATTICE_KEY_INFO[k].name, words.of[k]});
  for (const Note *note = table->notes; note < table->notes + table->note_count; note++) {
    if (strcmp(note->key, "stream") != 0)
      continue;
    const char *text = note->value;
    const uint64_t seed = take_count(&text), chain = take_count(&text);
    add_chains(ctx, &origin, (ChainRange){seed, chain, chain});
    checksum_add(&sum, note->value, strlen(note->value));
  }
  const char *used = table_note(table, "configurations");
  checksum_add(&sum, used ? used : "", used ? strlen(used) : 0);
  origin.id = context_format(ctx, "%" PRIu32, checksum_value(sum));
  return origin;
}

static Origin from_line(Context *ctx, const char *line) {
  char *rest = context_format(ctx, "%s", line);
  Origin origin = {strsep(&rest, " ")};
  while (rest) {
    const char *key = strsep(&rest, " "), *value = rest ? strsep(&rest, " ") : "";
    if (strcmp(key, "chains") != 0)
      add_parameter(ctx, &origin, (Note){key, value});
    else
      while (strpbrk(value, DIGITS)) {
        const uint64_t seed = take_count(&value), first = take_count(&value);
        add_chains(ctx, &origin, (ChainRange){seed, first, take_count(&value)});
      }
  }
  return origin;
}

static void push(Context *ctx, Origins *origins, Origin origin) {
  RESIZE(ctx, origins->items, origins->count + 1);
  origins->items[origins->count++] = origin;
}

Origins origins_of(Context *ctx, const Table *table) {
  Origins out = {0};
  for (size_t k = 0; k < table->note_count; k++)
    if (!strcmp(table->notes[k].key, RUN_NOTE))
      push(ctx, &out, from_line(ctx, table->notes[k].value));
  if (!out.count && table_note(table, "stream"))
    push(ctx, &out, from_streams(ctx, table));
  return out;
}

void origins_note(Context *ctx, Origins origins, Table *table) {
  for (size_t n = 0; n < origins.count; n++) {
    const Origin *o = &origins.items[n];
    Text line = text_new(ctx);
    text_printf(&line, "%s", o->id);
    for (size_t k = 0; k < o->parameter_count; k++)
      text_printf(&line, " %s %s", o->system[k].key, o->system[k].value);
    for (size_t k = 0; k < o->range_count; k++)
      text_printf(&line, "%s%" PRIu64 ":%" PRIu64 "-%" PRIu64, k ? "," : " chains ",
                  o->chains[k].seed, o->chains[k].first, o->chains[k].last);
    notes_add_once(ctx, table, (Note){RUN_NOTE, line.data});
  }
}

static Value value_of(const char *text) {
  Value value = {.text = text};
  cell_read(text, &value.number);
  return value;
}

static bool share_a_chain(const Origin *a, const Origin *b) {
  if (a->parameter_count != b->parameter_count)
    return false;
  for (size_t k = 0; k < a->parameter_count; k++)
    if (strcmp(a->system[k].key, b->system[k].key) != 0 ||
        !value_equal(value_of(a->system[k].value), value_of(b->system[k].value)))
      return false;
  for (size_t i = 0; i < a->range_count; i++)
    for (size_t j = 0; j < b->range_count; j++)
      if (a->chains[i].seed == b->chains[j].seed && a->chains[i].first <= b->chains[j].last &&
          b->chains[j].first <= a->chains[i].last)
        return true;
  return false;
}

bool origins_share_a_chain(Origins a, Origins b) {
  for (size_t i = 0; i < a.count; i++)
    for (size_t j = 0; j < b.count; j++)
      if (share_a_chain(&a.items[i], &b.items[j]))
        return true;
  return false;
}

size_t origins_independent(Origins all) {
  size_t count = 0;
  for (size_t k = 0; k < all.count; k++)
    count += !origins_share_a_chain((Origins){all.items, k}, (Origins){all.items + k, 1});
  return count;
}

bool origins_name(Origins origins, const char *key) {
  for (size_t n = 0; n < origins.count; n++)
    for (size_t k = 0; k < origins.items[n].parameter_count; k++) {
      const Note *said = &origins.items[n].system[k];
      if (!strcmp(said->key, key) && strcmp(said->value, "0") != 0)
        return true;
    }
  return false;
}

static bool names_parameter(const Origin *origin, const char *name) {
  bool found = false;
  for (size_t k = 0; k < origin->parameter_count; k++)
    found |= !strcmp(origin->system[k].key, name);
  return found;
}

static bool fits_row(Context *ctx, const Origin *o, const Table *table, const Row *row,
                     bool with_field) {
  const size_t id = table_column(table, RUN_COLUMN);
  if (id != NO_COLUMN && !table_is_missing(row, id))
    return !strcmp(row->cells[id], o->id);
  for (size_t k = 0; k < o->parameter_count; k++) {
    const size_t column = table_find_column(table, o->system[k].key);
    if (column != NO_COLUMN && (with_field || strcmp(o->system[k].key, "field") != 0) &&
        strcmp(row->cells[column], o->system[k].value) != 0 &&
        !value_equal(table_value(row, column), value_of(o->system[k].value)))
      return false;
  }
  const Perturbations perturbations = origin_perturbations(table, row);
  for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++)
    if (perturbations.of[k] != 0 && !names_parameter(o, PARAMETERS[k].name))
      return false;
  return names_parameter(o, LATTICE_KEY_INFO[KEY_LATTICE].name) ||
         is_on_square(ctx, origin_lattice(ctx, table, row));
}

// A row that was reweighted has another field than its run.
Origins origins_of_row(Context *ctx, Origins all, const Table *table, const Row *row) {
  Origins out = {0};
  for (int round = 0; round < 2 && !out.count; round++)
    for (size_t k = 0; k < all.count; k++)
      if (fits_row(ctx, &all.items[k], table, row, !round))
        push(ctx, &out, all.items[k]);
  return out;
}
