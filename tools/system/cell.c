#include "system/cell.h"

#include "base/checksum.h"
#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define G true, 0
#define ONE false, 1
// clang-format off
static const struct {
  const char *name, *sides;
  uint32_t dimension;
  size_t count;
  CellBond bonds[12];
} NAMED[] = {
  {"chain", "1", 1, 1, {{0, 0, {1}, ONE}}},
  {"ladder", "1", 1, 3, {{0, 0, {1}, ONE}, {1, 1, {1}, ONE}, {0, 1, {0}, G}}},
  {"square", "1x1", 2, 2, {{0, 0, {1, 0}, ONE}, {0, 0, {0, 1}, ONE}}},
  {"dimers", "2x1", 2, 4, {{0, 1, {0, 0}, G}, {1, 0, {1, 0}, ONE}, {0, 0, {0, 1}, ONE},
                           {1, 1, {0, 1}, ONE}}},
  {"bilayer", "1x1", 2, 5, {{0, 0, {1, 0}, ONE}, {0, 0, {0, 1}, ONE}, {1, 1, {1, 0}, ONE},
                            {1, 1, {0, 1}, ONE}, {0, 1, {0, 0}, G}}},
  {"triangular", "1x1.732050808", 2, 6, {{0, 0, {1, 0}, ONE}, {1, 1, {1, 0}, ONE},
                                         {0, 1, {0, 0}, ONE}, {1, 0, {1, 0}, ONE},
                                         {1, 0, {0, 1}, ONE}, {1, 0, {1, 1}, ONE}}},
  {"honeycomb", "3x1.732050808", 2, 6, {{0, 1, {0, 0}, ONE}, {1, 2, {0, 0}, ONE},
                                        {2, 1, {0, 1}, ONE}, {2, 3, {0, 0}, ONE},
                                        {3, 0, {1, 0}, ONE}, {3, 0, {1, 1}, ONE}}},
  {"kagome", "2x3.464101615", 2, 12, {{0, 1, {0, 0}, ONE}, {0, 2, {0, 0}, ONE}, {1, 0, {1, 0}, ONE},
                                      {1, 2, {0, 0}, ONE}, {2, 3, {0, 0}, ONE}, {2, 4, {0, 0}, ONE},
                                      {3, 4, {0, 0}, ONE}, {3, 4, {1, 0}, ONE}, {3, 5, {0, 0}, ONE},
                                      {5, 0, {1, 1}, ONE}, {5, 1, {0, 1}, ONE}, {5, 4, {1, 0}, ONE}}},
  {"cubic", "1x1x1", 3, 3, {{0, 0, {1, 0, 0}, ONE}, {0, 0, {0, 1, 0}, ONE}, {0, 0, {0, 0, 1}, G}}}};
// clang-format on

static void number_sites(Context *ctx, UnitCell *cell) {
  CellBond *const end = cell->bonds + cell->bond_count;
  size_t count = 0;
  for (const CellBond *bond = cell->bonds; bond < end; bond++)
    count = size_max(count, 1 + size_max(bond->from, bond->to));
  uint32_t *site_of = NEW(ctx, uint32_t, count);
  for (const CellBond *bond = cell->bonds; bond < end; bond++)
    site_of[bond->from] = site_of[bond->to] = 1;
  cell->numbers = NEW(ctx, uint32_t, size_min(count, 2 * cell->bond_count));
  for (uint32_t number = 0; number < count; number++)
    if (site_of[number]) {
      cell->numbers[cell->site_count] = number;
      site_of[number] = cell->site_count++;
    }
  for (CellBond *bond = cell->bonds; bond < end; bond++) {
    bond->from = site_of[bond->from];
    bond->to = site_of[bond->to];
  }
  context_free(ctx, site_of);
}

bool unit_cell_named(Context *ctx, const char *name, UnitCell *out) {
  for (size_t k = 0; k < COUNT_OF(NAMED); k++)
    if (!strcasecmp(name, NAMED[k].name)) {
      *out = (UnitCell){NAMED[k].name, NAMED[k].dimension, NAMED[k].sides,
                        NEW(ctx, CellBond, NAMED[k].count), NAMED[k].count};
      memcpy(out->bonds, NAMED[k].bonds, out->bond_count * sizeof *out->bonds);
      number_sites(ctx, out);
      return true;
    }
  return false;
}

static bool parse_whole(const char *word, double least, double most, double *value) {
  return number_parse_real(word, value) && *value == floor(*value) && *value >= least &&
         *value <= most;
}

static bool parse_site(Context *ctx, const char *word, uint32_t *site) {
  double number = 0;
  if (!parse_whole(word, 0, MAX_SITE_NUMBER, &number))
    return FAIL(ctx, "site '%.40s' does not exist: sites have whole numbers from 0 to %d", word,
                MAX_SITE_NUMBER);
  *site = (uint32_t)number;
  return true;
}

static bool parse_coupling(Context *ctx, const char *word, CellBond *bond) {
  bond->is_g = !strcasecmp(word, "g");
  if (bond->is_g)
    return true;
  if (!number_parse_real(word, &bond->coupling) || bond->coupling > MAX_COUPLING)
    return FAIL(ctx, "a coupling is g or a number up to %g, not '%.40s'", MAX_COUPLING, word);
  bond->coupling += 0.0; // -0 would be another cell
  return bond->coupling >= 0 || FAIL(ctx, "the coupling %.40s " NEGATIVE_COUPLING, word);
}

bool unit_cell_add(Context *ctx, UnitCell *cell, const char *const *words) {
  CellBond bond = {0};
  if (!parse_site(ctx, words[0], &bond.from) || !parse_site(ctx, words[1], &bond.to))
    return false;
  bool leaves = bond.from != bond.to;
  for (uint32_t axis = 0; axis < cell->dimension; axis++) {
    double step = 0;
    if (!parse_whole(words[2 + axis], -MAX_STEP, MAX_STEP, &step))
      return FAIL(ctx, "d%c counts cells, from -%d to %d, and cannot be '%.40s'",
                  AXIS_LETTERS[axis], MAX_STEP, MAX_STEP, words[2 + axis]);
    bond.steps[axis] = (int32_t)step;
    leaves |= step != 0;
  }
  if (!leaves)
    return FAIL(ctx, "a bond leads from site %u to itself", bond.from);
  if (!parse_coupling(ctx, words[2 + cell->dimension], &bond))
    return false;
  if (!(cell->bond_count & (cell->bond_count - 1))) // doubles
    RESIZE(ctx, cell->bonds, 2 * cell->bond_count + 1);
  cell->bonds[cell->bond_count++] = bond;
  return true;
}

void unit_cell_finish(Context *ctx, UnitCell *cell) {
  number_sites(ctx, cell);
  Checksum sum = {0};
  Text line = text_new(ctx);
  for (size_t k = 0; k < cell->bond_count; k++, line.size = 0) {
    unit_cell_write_bond(cell, k, &line);
    text_append(&line, "\n", 1);
    checksum_add(&sum, line.data, line.size);
  }
  cell->name = context_format(ctx, OWN_CELL "%" PRIu32, checksum_value(sum));
  cell->sides = cell->dimension == 1 ? "1" : cell->dimension == 2 ? "1x1" : "1x1x1";
}

bool unit_cell_is_own(const UnitCell *cell) {
  return !strncmp(cell->name, OWN_CELL, strlen(OWN_CELL));
}

void unit_cell_write_bond(const UnitCell *cell, size_t index, Text *text) {
  const CellBond *bond = &cell->bonds[index];
  text_printf(text, "%u %u", cell->numbers[bond->from], cell->numbers[bond->to]);
  for (uint32_t axis = 0; axis < cell->dimension; axis++)
    text_printf(text, " %d", bond->steps[axis]);
  text_printf(text, " %s", bond->is_g ? "g" : number_exact(bond->coupling).text);
}

bool unit_cells_equal(const UnitCell *a, const UnitCell *b) {
  bool equal = a->dimension == b->dimension && a->bond_count == b->bond_count;
  for (size_t k = 0; equal && k < a->bond_count; k++) {
    const CellBond *x = &a->bonds[k], *y = &b->bonds[k];
    equal = a->numbers[x->from] == b->numbers[y->from] && a->numbers[x->to] == b->numbers[y->to] &&
            !memcmp(x->steps, y->steps, sizeof x->steps) && x->is_g == y->is_g &&
            x->coupling == y->coupling;
  }
  return equal;
}
