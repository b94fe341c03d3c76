#include "stream/lattice_lines.h"

#include "base/number.h"

#include <string.h>

typedef enum { LINE_OF_FORM, LINE_OF_VECTOR, LINE_OF_SITE, LINE_OF_BOND, CELL_LINES } CellLine;
static const char *const STARTS[CELL_LINES] = {"bonds", "vector", "site", "bond"};

// The words of a bond, by [is_textbook][dimension - 1].
static const char *const FORMS[2][MAX_DIMENSION] = {
    {"from to dx coupling delta", "from to dx dy coupling delta",
     "from to dx dy dz coupling delta"},
    {"from to dx jxy jz", "from to dx dy jxy jz", "from to dx dy dz jxy jz"}};

static Text *start_line(CellLine line, Text *text) {
  text_append(text, "# ", 2);
  text_append(text, STARTS[line], strlen(STARTS[line]));
  text_append(text, ": ", 2);
  return text;
}

static void write_all_but_bonds(const UnitCell *cell, Text *text) {
  text_printf(start_line(LINE_OF_FORM, text), "%s\n",
              FORMS[cell->is_textbook][cell->dimension - 1]);
  for (const Vector *v = cell->vectors; cell->has_vectors && v < cell->vectors + cell->dimension;
       v++)
    text_printf(start_line(LINE_OF_VECTOR, text), "%s %s %s\n", number_exact(v->of[0]).text,
                number_exact(v->of[1]).text, number_exact(v->of[2]).text);
  for (uint32_t site = 0; cell->sites && unit_cell_is_own(cell) && site < cell->site_count;
       site++) {
    unit_cell_write_site(cell, site, start_line(LINE_OF_SITE, text));
    text_append(text, "\n", 1);
  }
}

void lattice_lines_write(const Lattice *lattice, Text *text) {
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    text_printf(text, "# %s: %s\n", LATTICE_KEY_INFO[k].name, lattice->description.of[k]);
  if (!unit_cell_is_plain(&lattice->cell))
    write_all_but_bonds(&lattice->cell, text);
  for (size_t k = 0; k < lattice->cell.bond_count; k++) {
    unit_cell_write_bond(&lattice->cell, k, start_line(LINE_OF_BOND, text));
    text_append(text, "\n", 1);
  }
}

static CellLine line_named(const char *key) {
  CellLine line = 0;
  while (line < CELL_LINES && strcmp(key, STARTS[line]) != 0)
    line++;
  return line;
}

bool lattice_lines_have(const char *key) {
  return line_named(key) < CELL_LINES || lattice_key_named(key) < LATTICE_OPTIONS;
}

typedef struct {
  const char *of[8];
  uint32_t count; // all 8 if there are more than any line has
} Words;

// Splits a line into words. From word `first_gap` on, a - stands for none.
static Words split(char *rest, uint32_t first_gap) {
  Words words = {0};
  for (; rest && words.count < COUNT_OF(words.of); words.count++) {
    const char *word = strsep(&rest, " ");
    words.of[words.count] = words.count >= first_gap && !strcmp(word, "-") ? NULL : word;
  }
  return words;
}

static bool read_form(Context *ctx, LatticeLines *lines, const char *value) {
  UnitCell *cell = &lines->builder.cell;
  for (uint32_t k = 0; k < 2 * MAX_DIMENSION && !cell->bond_count; k++)
    if (!strcmp(value, FORMS[k % 2][k / 2])) {
      cell->is_textbook = k % 2;
      cell->dimension = k / 2 + 1;
      return lines->has_form = true;
    }
  return FAIL(ctx, "unknown bonds '%.40s'", value);
}

static bool read_bond(Context *ctx, LatticeLines *lines, Words words) {
  enum { BESIDE_STEPS = 3 };
  UnitCell *cell = &lines->builder.cell;
  if (!lines->has_form && !cell->bond_count)
    cell->dimension =
        (uint32_t)size_min(MAX_DIMENSION, size_max(words.count, BESIDE_STEPS + 1) - BESIDE_STEPS);
  const uint32_t least = BESIDE_STEPS + cell->dimension;
  if (words.count < least + cell->is_textbook || words.count > least + lines->has_form)
    return FAIL(ctx, "a bond has a wrong number of axes");
  BondWords bond = {words.of[0], words.of[1], .numbers = {words.of[least - 1], words.of[least]}};
  memcpy(bond.steps, words.of + 2, cell->dimension * sizeof *bond.steps);
  return cell_builder_add_bond(ctx, &lines->builder, &bond);
}

bool lattice_lines_read(Context *ctx, LatticeLines *lines, const char *key, char *value) {
  const CellLine line = line_named(key);
  if (line == CELL_LINES) {
    lines->description.of[lattice_key_named(key)] = context_format(ctx, "%s", value);
    return true;
  }
  if (line == LINE_OF_FORM)
    return read_form(ctx, lines, value);
  const Words w = split(value, line == LINE_OF_SITE ? 1 : UINT32_MAX);
  if (line == LINE_OF_BOND)
    return read_bond(ctx, lines, w);
  if (lines->builder.cell.bond_count || w.count != (line == LINE_OF_SITE ? 7 : MAX_DIMENSION))
    return FAIL(ctx, "a bad %s", key);
  return line == LINE_OF_VECTOR
             ? cell_builder_add_vector(ctx, &lines->builder, w.of)
             : cell_builder_add_site(
                   ctx, &lines->builder,
                   &(SiteWords){w.of[0], {w.of[1], w.of[2], w.of[3]}, w.of[4], w.of[5], w.of[6]});
}

bool lattice_lines_finish(Context *ctx, LatticeLines *lines, System *system) {
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    if (!lines->description.of[k])
      return FAIL(ctx, "no %s", LATTICE_KEY_INFO[k].name);
  if (!lines->builder.cell.bond_count)
    return FAIL(ctx, "no bond");
  const char *name = lines->description.of[KEY_LATTICE];
  UnitCell cell, named;
  if (!cell_builder_finish(ctx, &lines->builder, &cell))
    return false;
  const bool is_named = unit_cell_named(ctx, name, &named);
  if (is_named ? !unit_cells_equal(&named, &cell) : strcmp(name, cell.name) != 0)
    return FAIL(ctx, "the bonds are not those of the lattice '%.40s'", name);
  return system_set_lattice(ctx, is_named ? &named : &cell, lines->description, 0, system);
}
