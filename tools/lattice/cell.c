#include "lattice/cell.h"

#include "base/checksum.h"
#include "base/number.h"

#include <string.h>

bool unit_cell_is_own(const UnitCell *cell) {
  return !strncmp(cell->name, OWN_CELL, strlen(OWN_CELL));
}

// A cell that is being built has no name yet.
static bool lists_sites(const UnitCell *cell) {
  return cell->sites && (!cell->name || unit_cell_is_own(cell));
}

bool unit_cell_is_plain(const UnitCell *cell) {
  bool is_plain = !cell->names && !lists_sites(cell) && !cell->has_vectors && !cell->is_textbook;
  for (const CellBond *b = cell->bonds; is_plain && b < cell->bonds + cell->bond_count; b++)
    is_plain =
        !b->has_axial && (b->is_g[PLANAR] ? b->numbers[PLANAR] == 1 : b->numbers[PLANAR] >= 0);
  return is_plain;
}

bool unit_cell_has_own_deltas(const UnitCell *cell) {
  bool all = true;
  for (size_t k = 0; all && k < cell->bond_count; k++)
    all = cell->bonds[k].has_axial;
  return all;
}

bool unit_cell_has_g(const UnitCell *cell) {
  bool has = false;
  for (size_t k = 0; !has && k < cell->bond_count; k++)
    has = cell->bonds[k].is_g[PLANAR] || cell->bonds[k].is_g[AXIAL];
  return has;
}

// printf would take seconds for a large sample.
static void put(Text *text, const char *before, const char *word) {
  text_append(text, before, strlen(before));
  text_append(text, word, strlen(word));
}

void unit_cell_write_name(const UnitCell *cell, uint32_t site, Text *text) {
  put(text, "", cell->names ? cell->names[site] : number_exact(cell->numbers[site]).text);
}

const char *unit_cell_site_name(Context *ctx, const UnitCell *cell, uint32_t site) {
  return cell->names ? cell->names[site] : context_format(ctx, "%u", cell->numbers[site]);
}

void unit_cell_write_number(const CellBond *bond, BondPart part, Text *text) {
  if (bond->is_g[part] && bond->numbers[part] == 1)
    put(text, "", "g");
  else
    put(text, number_exact(bond->numbers[part]).text, bond->is_g[part] ? "*g" : "");
}

void unit_cell_write_bond(const UnitCell *cell, size_t index, Text *text) {
  const CellBond *bond = &cell->bonds[index];
  unit_cell_write_name(cell, bond->from, text);
  put(text, " ", "");
  unit_cell_write_name(cell, bond->to, text);
  for (uint32_t axis = 0; axis < cell->dimension; axis++)
    put(text, " ", number_exact(bond->steps[axis]).text);
  for (BondPart part = PLANAR; part <= (bond->has_axial ? AXIAL : PLANAR); part++) {
    put(text, " ", "");
    unit_cell_write_number(bond, part, text);
  }
}

void unit_cell_write_site(const UnitCell *cell, uint32_t site, Text *text) {
  const CellSite *own = &cell->sites[site];
  unit_cell_write_name(cell, site, text);
  for (size_t axis = 0; axis < MAX_DIMENSION; axis++)
    put(text, " ", cell->has_places ? number_exact(own->place.of[axis]).text : "-");
  put(text, " ", cell->has_spins ? number_exact(own->twice_spin / 2.0).text : "-");
  put(text, " ", number_exact(own->field3).text);
  put(text, " ", number_exact(own->single_ion).text);
}

// All of a bond or a site, as numbers without padding between them.
typedef struct {
  double of[10];
} Traits;

static Traits bond_traits(const UnitCell *cell, size_t index) {
  const CellBond *b = &cell->bonds[index];
  return (Traits){{cell->numbers[b->from], cell->numbers[b->to], b->steps[0], b->steps[1],
                   b->steps[2], b->is_g[PLANAR], b->is_g[AXIAL], b->has_axial, b->numbers[PLANAR],
                   b->numbers[AXIAL]}};
}

static Traits site_traits(const UnitCell *cell, size_t index) {
  const CellSite *s = &cell->sites[index];
  return (Traits){
      {s->place.of[0], s->place.of[1], s->place.of[2], s->field3, s->single_ion, s->twice_spin}};
}

static Traits cell_traits(const UnitCell *cell) {
  const bool lists = lists_sites(cell);
  return (Traits){{cell->dimension, cell->site_count, (double)cell->bond_count, cell->is_textbook,
                   cell->has_vectors, cell->names != NULL, lists, lists && cell->has_places,
                   cell->has_spins}};
}

static void add_traits(Checksum *sum, Traits traits) {
  checksum_add(sum, &traits, sizeof traits);
}

// Streams and tables name a plain cell after the text of its bonds.
static uint32_t checksum_of_text(Context *ctx, const UnitCell *cell) {
  Checksum sum = {0};
  Text line = text_new(ctx);
  for (size_t k = 0; k < cell->bond_count; k++, line.size = 0) {
    unit_cell_write_bond(cell, k, &line);
    text_append(&line, "\n", 1);
    checksum_add(&sum, line.data, line.size);
  }
  return checksum_value(sum);
}

uint32_t unit_cell_checksum(Context *ctx, const UnitCell *cell) {
  if (unit_cell_is_plain(cell))
    return checksum_of_text(ctx, cell);
  Checksum sum = {0};
  add_traits(&sum, cell_traits(cell));
  checksum_add(&sum, cell->vectors, sizeof cell->vectors);
  for (size_t k = 0; k < cell->bond_count; k++)
    add_traits(&sum, bond_traits(cell, k));
  for (size_t k = 0; cell->sites && k < cell->site_count; k++)
    add_traits(&sum, site_traits(cell, k));
  for (size_t k = 0; cell->names && k < cell->site_count; k++)
    checksum_add(&sum, cell->names[k], strlen(cell->names[k]) + 1);
  return checksum_value(sum);
}

static bool are_equal(Traits a, Traits b) {
  bool equal = true;
  for (size_t k = 0; k < COUNT_OF(a.of); k++)
    equal &= a.of[k] == b.of[k];
  return equal;
}

bool unit_cells_equal(const UnitCell *a, const UnitCell *b) {
  bool equal = are_equal(cell_traits(a), cell_traits(b));
  for (size_t k = 0; equal && k < a->dimension; k++)
    equal = vector_length(vector_add(a->vectors[k], -1, b->vectors[k])) == 0;
  for (size_t k = 0; equal && k < a->bond_count; k++)
    equal = are_equal(bond_traits(a, k), bond_traits(b, k));
  for (size_t k = 0; equal && lists_sites(a) && k < a->site_count; k++)
    equal = are_equal(site_traits(a, k), site_traits(b, k));
  for (size_t k = 0; equal && a->names && k < a->site_count; k++)
    equal = !strcmp(a->names[k], b->names[k]);
  return equal;
}
