// Makes a user's cell from words, which come from its file or from a stream's header: first its
// vectors, then its sites, and then its bonds. Only the bonds are needed. A word that is left out
// is NULL.
#ifndef XY_CELL_BUILDER_H
#define XY_CELL_BUILDER_H

#include "base/key_list.h"
#include "lattice/cell.h"

// It starts from zero. The caller sets the cell's dimension and `is_textbook` before the first
// bond.
typedef struct {
  UnitCell cell;
  uint32_t vector_count;
  KeyList names;
} CellBuilder;

typedef struct {
  const char *name, *place[MAX_DIMENSION], *spin, *field3, *single_ion;
} SiteWords;

typedef struct {
  const char *from, *to, *steps[MAX_DIMENSION], *numbers[BOND_PARTS];
} BondWords;

bool cell_builder_add_vector(Context *ctx, CellBuilder *builder,
                             const char *const parts[MAX_DIMENSION]);
bool cell_builder_add_site(Context *ctx, CellBuilder *builder, const SiteWords *words);
bool cell_builder_add_bond(Context *ctx, CellBuilder *builder, const BondWords *words);
// Numbers the sites, and names the cell.
bool cell_builder_finish(Context *ctx, CellBuilder *builder, UnitCell *out);

#endif
