// The cells that have a name. All are rectangles, and every bond has the length 1.
#include "lattice/cell.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define G                                                                                          \
  {true}, false, {                                                                                 \
    1                                                                                              \
  }
#define ONE                                                                                        \
  {false}, false, {                                                                                \
    1                                                                                              \
  }

// clang-format off
static const struct {
  const char *name, *sides;
  uint32_t dimension;
  size_t count;
  CellBond bonds[12];
  Vector places[6];
} NAMED[] = {
  {"chain", "1", 1, 1, {{0, 0, {1}, ONE}}},
  {"ladder", "1", 1, 3, {{0, 0, {1}, ONE}, {1, 1, {1}, ONE}, {0, 1, {0}, G}},
   {{{0}}, {{0, 1}}}},
  {"square", "1x1", 2, 2, {{0, 0, {1, 0}, ONE}, {0, 0, {0, 1}, ONE}}},
  {"dimers", "2x1", 2, 4, {{0, 1, {0, 0}, G}, {1, 0, {1, 0}, ONE}, {0, 0, {0, 1}, ONE},
                           {1, 1, {0, 1}, ONE}},
   {{{0}}, {{0.5}}}},
  {"bilayer", "1x1", 2, 5, {{0, 0, {1, 0}, ONE}, {0, 0, {0, 1}, ONE}, {1, 1, {1, 0}, ONE},
                            {1, 1, {0, 1}, ONE}, {0, 1, {0, 0}, G}},
   {{{0}}, {{0, 0, 1}}}},
  {"triangular", "1x1.732050808", 2, 6, {{0, 0, {1, 0}, ONE}, {1, 1, {1, 0}, ONE},
                                         {0, 1, {0, 0}, ONE}, {1, 0, {1, 0}, ONE},
                                         {1, 0, {0, 1}, ONE}, {1, 0, {1, 1}, ONE}},
   {{{0}}, {{0.5, 0.5}}}},
  {"honeycomb", "3x1.732050808", 2, 6, {{0, 1, {0, 0}, ONE}, {1, 2, {0, 0}, ONE},
                                        {2, 1, {0, 1}, ONE}, {2, 3, {0, 0}, ONE},
                                        {3, 0, {1, 0}, ONE}, {3, 0, {1, 1}, ONE}},
   {{{0}}, {{1.0 / 3}}, {{0.5, 0.5}}, {{5.0 / 6, 0.5}}}},
  {"kagome", "2x3.464101615", 2, 12, {{0, 1, {0, 0}, ONE}, {0, 2, {0, 0}, ONE}, {1, 0, {1, 0}, ONE},
                                      {1, 2, {0, 0}, ONE}, {2, 3, {0, 0}, ONE}, {2, 4, {0, 0}, ONE},
                                      {3, 4, {0, 0}, ONE}, {3, 4, {1, 0}, ONE}, {3, 5, {0, 0}, ONE},
                                      {5, 0, {1, 1}, ONE}, {5, 1, {0, 1}, ONE}, {5, 4, {1, 0}, ONE}},
   {{{0}}, {{0.5}}, {{0.25, 0.25}}, {{0.5, 0.5}}, {{0, 0.5}}, {{0.75, 0.75}}}},
  {"cubic", "1x1x1", 3, 3, {{0, 0, {1, 0, 0}, ONE}, {0, 0, {0, 1, 0}, ONE}, {0, 0, {0, 0, 1}, G}}}};
// clang-format on

static UnitCell cell_number(Context *ctx, size_t k) {
  UnitCell cell = {NAMED[k].name,  NAMED[k].dimension,
                   NAMED[k].sides, NEW(ctx, CellBond, NAMED[k].count),
                   NAMED[k].count, .has_places = true};
  memcpy(cell.bonds, NAMED[k].bonds, cell.bond_count * sizeof *cell.bonds);
  for (const CellBond *bond = cell.bonds; bond < cell.bonds + cell.bond_count; bond++)
    cell.site_count = (uint32_t)size_max(cell.site_count, 1 + size_max(bond->from, bond->to));
  cell.numbers = NEW(ctx, uint32_t, cell.site_count);
  cell.sites = NEW(ctx, CellSite, cell.site_count);
  for (uint32_t site = 0; site < cell.site_count; site++) {
    cell.numbers[site] = site;
    cell.sites[site].place = NAMED[k].places[site];
  }
  return cell;
}

static size_t number_of(const char *name, size_t length) {
  size_t k = 0;
  while (k < COUNT_OF(NAMED) &&
         (strlen(NAMED[k].name) != length || strncasecmp(name, NAMED[k].name, length) != 0))
    k++;
  return k;
}

static const char *name_with(Context *ctx, size_t k, const double numbers[BOND_PARTS]) {
  return context_format(ctx, "%s-jxy%.12g-jz%.12g", NAMED[k].name, numbers[PLANAR] + 0.0,
                        numbers[AXIAL] + 0.0);
}

bool unit_cell_name_with(Context *ctx, double jxy, double jz, const char **name) {
  const size_t k = number_of(*name, strlen(*name));
  const double numbers[] = {jxy, jz};
  if (k == COUNT_OF(NAMED))
    return FAIL(ctx,
                "jxy and jz belong to a lattice with a name; a cell's file has them as columns");
  if (fmax(fabs(numbers[PLANAR]), fabs(numbers[AXIAL])) > MAX_COUPLING)
    return FAIL(ctx, "jxy and jz must be numbers up to %g", MAX_COUPLING);
  *name = name_with(ctx, k, numbers);
  return true;
}

// Reads what follows a cell's own name.
static bool read_couplings(const char *text, double numbers[BOND_PARTS]) {
  static const char *const STARTS[] = {"-jxy", "-jz"};
  for (BondPart part = 0; part < BOND_PARTS; part++) {
    if (strncmp(text, STARTS[part], strlen(STARTS[part])) != 0)
      return false;
    char *end = NULL;
    numbers[part] = strtod(text + strlen(STARTS[part]), &end);
    text = end;
  }
  return fabs(numbers[PLANAR]) <= MAX_COUPLING && fabs(numbers[AXIAL]) <= MAX_COUPLING;
}

bool unit_cell_named(Context *ctx, const char *name, UnitCell *out) {
  const size_t length = strcspn(name, "-"), k = number_of(name, length);
  double numbers[BOND_PARTS] = {0};
  if (k == COUNT_OF(NAMED) || (name[length] && (!read_couplings(name + length, numbers) ||
                                                strcmp(name, name_with(ctx, k, numbers)) != 0)))
    return false;
  *out = cell_number(ctx, k);
  if (!name[length])
    return true;
  out->name = name_with(ctx, k, numbers);
  out->is_textbook = true;
  for (CellBond *bond = out->bonds; bond < out->bonds + out->bond_count; bond++) {
    bond->has_axial = true;
    const bool is_g = bond->is_g[PLANAR];
    for (BondPart part = 0; part < BOND_PARTS; part++)
      bond->is_g[part] = is_g && numbers[part] != 0, bond->numbers[part] = numbers[part];
  }
  return true;
}
