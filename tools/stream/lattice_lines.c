#include "stream/lattice_lines.h"

#include <string.h>

#define BOND_KEY "bond"

void lattice_lines_write(const Lattice *lattice, Text *text) {
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    text_printf(text, "# %s: %s\n", LATTICE_KEY_INFO[k].name, lattice->description.of[k]);
  for (size_t k = 0; k < lattice->cell.bond_count; k++) {
    text_printf(text, "# " BOND_KEY ": ");
    unit_cell_write_bond(&lattice->cell, k, text);
    text_append(text, "\n", 1);
  }
}

bool lattice_lines_have(const char *key) {
  return !strcmp(key, BOND_KEY) || lattice_key_named(key) < LATTICE_OPTIONS;
}

static bool read_bond(Context *ctx, UnitCell *cell, char *rest) {
  const char *words[BOND_WORDS + MAX_DIMENSION];
  uint32_t count = 0;
  while (rest && count < COUNT_OF(words))
    words[count++] = strsep(&rest, " ");
  if (rest || count <= BOND_WORDS || (cell->bond_count && count != BOND_WORDS + cell->dimension))
    return FAIL(ctx, "a bond has a wrong number of axes");
  cell->dimension = count - BOND_WORDS;
  return unit_cell_add(ctx, cell, words);
}

bool lattice_lines_read(Context *ctx, LatticeLines *lines, const char *key, char *value) {
  if (!strcmp(key, BOND_KEY))
    return read_bond(ctx, &lines->cell, value);
  lines->description.of[lattice_key_named(key)] = context_format(ctx, "%s", value);
  return true;
}

bool lattice_lines_finish(Context *ctx, LatticeLines *lines, System *system) {
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    if (!lines->description.of[k])
      return FAIL(ctx, "no %s", LATTICE_KEY_INFO[k].name);
  if (!lines->cell.bond_count)
    return FAIL(ctx, "no " BOND_KEY);
  const char *name = lines->description.of[KEY_LATTICE];
  unit_cell_finish(ctx, &lines->cell);
  UnitCell named;
  const bool is_named = unit_cell_named(ctx, name, &named);
  if (is_named ? !unit_cells_equal(&named, &lines->cell) : strcmp(name, lines->cell.name) != 0)
    return FAIL(ctx, "the bonds are not those of the lattice '%.40s'", name);
  return system_set_lattice(ctx, is_named ? &named : &lines->cell, lines->description, system);
}
