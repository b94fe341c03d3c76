#include "system/lattice_box.h"

#include "base/number.h"
#include "lattice/caveats.h"
#include "system/system.h"

#include <math.h>
#include <string.h>

LatticeBox lattice_box_of_square(Magnet magnet, double size, double beta) {
  return (LatticeBox){magnet, size, beta, size * size, {size, size}};
}

bool lattice_boxes_cool_alike(const LatticeBox *a, const LatticeBox *b) {
  static const double MOST = 0.3; // of the logarithm of the ratio of their shapes
  return a->magnet.material->dimension == 3 && a->beta != b->beta && a->size != b->size &&
         magnets_equal(magnet_cooled(a->magnet), magnet_cooled(b->magnet)) &&
         fabs(log(a->beta / a->size * b->size / b->beta)) < MOST;
}

bool lattice_name_is_known(Context *ctx, const char *name) {
  UnitCell cell;
  uint64_t checksum = 0;
  return unit_cell_named(ctx, name, &cell) ||
         (!strncmp(name, OWN_CELL, strlen(OWN_CELL)) &&
          number_parse_count(name + strlen(OWN_CELL), &checksum));
}

// Fills in the words, in their one spelling. Without a box, a small even one stands in.
static bool complete_words(Context *ctx, const UnitCell *cell, StatedBox *said) {
  static const char *const EVEN_BOXES[] = {"4", "4x4", "4x4x4"};
  const char *const *given = said->description.of;
  const bool has_box = given[KEY_CELLS] || said->size > 0;
  LatticeDescription words = said->description;
  words.of[KEY_CELLS] = has_box ? given[KEY_CELLS] : EVEN_BOXES[cell->dimension - 1];
  Lattice lattice;
  if (!lattice_new(ctx, cell, words, words.of[KEY_CELLS] ? 0 : said->size, said->delta, &lattice))
    return false;
  const bool is_isotropic = lattice_components(&lattice) == 3;
  said->delta = lattice.delta;
  lattice.description.of[KEY_COMPONENTS] = given[KEY_COMPONENTS] ? given[KEY_COMPONENTS]
                                           : is_isotropic        ? "3"
                                                                 : "2";
  lattice.description.of[KEY_CELLS] = has_box ? lattice.description.of[KEY_CELLS] : NULL;
  said->description = lattice.description;
  said->caveats |= lattice_caveats(ctx, &lattice);
  return true;
}

static Magnet read_magnet(Context *ctx, const StatedBox *said, uint32_t axes) {
  Material *material = NEW(ctx, Material, 1);
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    material->description.of[k] = lattice_key_is_of_material(k) ? said->description.of[k] : NULL;
  material->name = description_text(ctx, material->description);
  material->dimension = axes;
  material->caveats = said->caveats;
  material->is_open = description_is_unusual(ctx, said->description, KEY_OPEN);
  material->is_square = !strcmp(material->name, SQUARE_MATERIAL.name);
  const char *components = said->description.of[KEY_COMPONENTS];
  return (Magnet){said->delta,
                  !components          ? magnet_of(said->delta, 0).components
                  : *components == '3' ? 3
                                       : 2,
                  material, axes == 3 ? said->beta : 0,
                  perturbations_of_model(&said->perturbations)};
}

static bool read_box(Context *ctx, LatticeDescription words, Dimensions sides, LatticeBox *out) {
  Dimensions cells;
  if (!description_read_dimensions(ctx, KEY_CELLS, words.of[KEY_CELLS], sides.count, &cells))
    return false;
  double volume = 1;
  for (uint32_t axis = 0; axis < sides.count; axis++)
    volume *= out->lengths[axis] = cells.along[axis] * sides.along[axis];
  out->size = lattice_size(ctx, volume, sides.count);
  return (words.of[KEY_SITES] && number_parse_real(words.of[KEY_SITES], &out->sites) &&
          out->sites >= 1) ||
         FAIL(ctx, "the lattice %.40s needs its number of sites", words.of[KEY_LATTICE]);
}

static bool says_everything(LatticeDescription words) {
  bool all = true;
  for (LatticeKey k = 0; k < KEY_MODEL; k++)
    all &= words.of[k] != NULL;
  return all;
}

bool lattice_box_new(Context *ctx, StatedBox said, LatticeBox *out) {
  const char *const *words = said.description.of;
  const bool is_half = !description_is_unusual(ctx, said.description, KEY_SPIN);
  if (!words[KEY_COMPONENTS] && perturbations_have_axis(&said.perturbations, is_half))
    said.description.of[KEY_COMPONENTS] = "2";
  if (!words[KEY_LATTICE]) {
    *out = lattice_box_of_square(magnet_of(said.delta, said.size), said.size, said.beta);
    out->magnet.perturbations = perturbations_of_model(&said.perturbations);
    out->magnet.components = words[KEY_COMPONENTS] && *words[KEY_COMPONENTS] == '3' ? 3
                             : perturbations_have_axis(&said.perturbations, true)
                                 ? 2
                                 : out->magnet.components;
    return true;
  }
  UnitCell named;
  const UnitCell *cell = said.cell                                          ? said.cell
                         : unit_cell_named(ctx, words[KEY_LATTICE], &named) ? &named
                                                                            : NULL;
  if (cell && !says_everything(said.description) && !complete_words(ctx, cell, &said))
    return false;
  if (!words[KEY_SIDES] || (said.size > 0 && !words[KEY_CELLS]))
    return FAIL(ctx, "the lattice %.40s needs its sides and cells, or its file",
                words[KEY_LATTICE]);
  Dimensions sides;
  *out = (LatticeBox){.beta = said.beta};
  if (!description_read_dimensions(ctx, KEY_SIDES, words[KEY_SIDES], 0, &sides))
    return false;
  out->magnet = read_magnet(ctx, &said, sides.count);
  if (words[KEY_CELLS] && !read_box(ctx, said.description, sides, out))
    return false;
  if (caveats_have(said.caveats, CAVEAT_SLANTED) &&
      said.size > 0) // the sides do not give its volume
    out->size = said.size;
  return true;
}
