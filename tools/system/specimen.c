#include "system/specimen.h"

#include "base/number.h"
#include "system/caveats.h"

#include <math.h>
#include <string.h>

Specimen specimen_of_square(Coupling coupling, double size, double beta) {
  return (Specimen){coupling, size, beta, size * size, {size, size}};
}

bool specimen_knows_lattice(Context *ctx, const char *name) {
  UnitCell cell;
  uint64_t checksum = 0;
  return unit_cell_named(ctx, name, &cell) ||
         (!strncmp(name, OWN_CELL, strlen(OWN_CELL)) &&
          number_parse_count(name + strlen(OWN_CELL), &checksum));
}

// Fills in the words, in their one spelling. Without a box, a small even one stands in.
static bool complete_words(Context *ctx, const UnitCell *cell, SpecimenWords *said) {
  static const char *const EVEN_BOXES[] = {"4", "4x4", "4x4x4"};
  const char *const *given = said->words.of;
  const bool has_box = given[WORD_CELLS] || said->size > 0;
  LatticeWords words = said->words;
  words.of[WORD_CELLS] = has_box ? given[WORD_CELLS] : EVEN_BOXES[cell->dimension - 1];
  Lattice lattice;
  if (!lattice_new(ctx, cell, words, words.of[WORD_CELLS] ? 0 : said->size, &lattice))
    return false;
  const bool is_isotropic =
      coupling_of(said->delta, !!lattice.pieces.with_odd_ring).components == 3;
  lattice.words.of[WORD_COMPONENTS] = given[WORD_COMPONENTS] ? given[WORD_COMPONENTS]
                                      : is_isotropic         ? "3"
                                                             : "2";
  lattice.words.of[WORD_CELLS] = has_box ? lattice.words.of[WORD_CELLS] : NULL;
  said->words = lattice.words;
  said->caveats |= lattice_caveats(ctx, &lattice);
  return true;
}

static Coupling read_coupling(Context *ctx, const SpecimenWords *said, uint32_t axes) {
  Material *material = NEW(ctx, Material, 1);
  for (LatticeWord k = 0; k < LATTICE_WORDS; k++)
    material->words.of[k] = word_is_of_material(k) ? said->words.of[k] : NULL;
  material->name = words_describe(ctx, material->words);
  material->dimension = axes;
  material->caveats = said->caveats;
  material->is_open = words_is_unusual(ctx, said->words, WORD_OPEN);
  const char *components = said->words.of[WORD_COMPONENTS];
  return (Coupling){said->delta,
                    !components          ? coupling_of(said->delta, 0).components
                    : *components == '3' ? 3
                                         : 2,
                    strcmp(material->name, WORD_INFO[WORD_LATTICE].of_square) ? material : NULL,
                    axes == 3 ? said->beta : 0};
}

static bool read_box(Context *ctx, LatticeWords words, Dimensions sides, Specimen *out) {
  Dimensions cells;
  if (!words_read_dimensions(ctx, WORD_CELLS, words.of[WORD_CELLS], sides.count, &cells))
    return false;
  double volume = 1;
  for (uint32_t axis = 0; axis < sides.count; axis++)
    volume *= out->lengths[axis] = cells.along[axis] * sides.along[axis];
  out->size = lattice_size(ctx, volume, sides.count);
  return (words.of[WORD_SITES] && number_parse_real(words.of[WORD_SITES], &out->sites) &&
          out->sites >= 1) ||
         FAIL(ctx, "the lattice %.40s needs its number of sites", words.of[WORD_LATTICE]);
}

static bool says_everything(LatticeWords words) {
  bool all = true;
  for (LatticeWord k = 0; k < WORD_MODEL; k++)
    all &= words.of[k] != NULL;
  return all;
}

bool specimen_new(Context *ctx, SpecimenWords said, Specimen *out) {
  const char *const *words = said.words.of;
  if (!words[WORD_LATTICE]) {
    *out = specimen_of_square(coupling_of(said.delta, said.size), said.size, said.beta);
    out->coupling.components =
        words[WORD_COMPONENTS] && *words[WORD_COMPONENTS] == '3' ? 3 : out->coupling.components;
    return true;
  }
  UnitCell named;
  const UnitCell *cell = said.cell                                           ? said.cell
                         : unit_cell_named(ctx, words[WORD_LATTICE], &named) ? &named
                                                                             : NULL;
  if (cell && !says_everything(said.words) && !complete_words(ctx, cell, &said))
    return false;
  if (!words[WORD_SIDES] || (said.size > 0 && !words[WORD_CELLS]))
    return FAIL(ctx, "the lattice %.40s needs its sides and cells, or its file",
                words[WORD_LATTICE]);
  Dimensions sides;
  *out = (Specimen){.beta = said.beta};
  if (!words_read_dimensions(ctx, WORD_SIDES, words[WORD_SIDES], 0, &sides))
    return false;
  out->coupling = read_coupling(ctx, &said, sides.count);
  return !words[WORD_CELLS] || read_box(ctx, said.words, sides, out);
}
