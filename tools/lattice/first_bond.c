#include "lattice/first_bond.h"

#include <math.h>

// How the first bond's two sites stand among all, by the numbers of their other bonds.
typedef struct {
  uint32_t from, to;     // those numbers
  uint32_t fewest, most; // of the other sites
  bool is_repeated;
} Standing;

static Standing standing_of(Context *ctx, const UnitCell *cell) {
  const CellBond *first = cell->bonds;
  uint32_t *degrees = NEW(ctx, uint32_t, cell->site_count);
  Standing s = {.fewest = UINT32_MAX};
  for (const CellBond *bond = first + 1; bond < first + cell->bond_count; bond++) {
    degrees[bond->from]++, degrees[bond->to]++;
    s.is_repeated |= bond->from + bond->to == first->from + first->to &&
                     (bond->from == first->from || bond->to == first->from);
  }
  for (uint32_t site = 0; site < cell->site_count; site++)
    if (site != first->from && site != first->to) {
      s.fewest = degrees[site] < s.fewest ? degrees[site] : s.fewest;
      s.most = degrees[site] > s.most ? degrees[site] : s.most;
    }
  s.from = degrees[first->from], s.to = degrees[first->to];
  context_free(ctx, degrees);
  return s;
}

// 0 1 is also the usual first bond. With commas, which pandas writes, it counts as one only if the
// graph would be lame without it. 0 1 2 counts only if other bonds have that weight too.
static bool may_number_columns(const UnitCell *cell, const Row *first, size_t width,
                               Separator separator, Standing s) {
  for (size_t k = 0; k < width; k++)
    if (first->cells[k][0] != (char)('0' + k) || first->cells[k][1])
      return false;
  if (s.is_repeated || (cell->names && !s.from))
    return true;
  if (width == 2)
    return separator != BY_BLANKS && separator != BY_TAB &&
           !(s.from && (s.from < s.fewest || s.to < s.fewest));
  bool is_usual = true;
  for (size_t k = 1; k < cell->bond_count; k++)
    is_usual &= cell->bonds[k].numbers[PLANAR] == cell->bonds->numbers[PLANAR];
  return !is_usual;
}

// The count of the sites is that of the other bonds' sites, or it is the highest of their numbers.
static bool may_be_counts(const UnitCell *cell, const Row *first, size_t width, Standing s) {
  const double bonds = (double)cell->bond_count - 1, sites = cell->site_count - !s.from - !s.to;
  bool has_bonds = false, has_sites = false;
  for (size_t k = 0; k < width; k++) {
    has_bonds |= first->numbers[k] == bonds && (k + 1 == width || !k);
    has_sites |= first->numbers[k] == sites && k < 2;
  }
  return has_bonds && has_sites && bonds > 2 &&
         fmin(first->numbers[0], first->numbers[1]) >= fmin(bonds, sites);
}

bool first_bond_check(Context *ctx, const UnitCell *cell, const Row *first, size_t width,
                      Separator separator) {
  if (cell->bond_count < 2)
    return true;
  const Standing s = standing_of(ctx, cell);
  const char *what = may_number_columns(cell, first, width, separator, s)
                         ? "the numbers of the columns, as pandas writes them"
                     : width <= 3 && may_be_counts(cell, first, width, s)
                         ? "the counts of the sites and of the bonds"
                     : width <= 3 && !s.from && !s.to && s.most > 1
                         ? "names or counts, since no other bond has its sites"
                         : NULL;
  return !what || FAIL(ctx,
                       "%s: its first line may be a bond, or %s; put the names '%s' above it if it "
                       "is a bond, and else in its place",
                       first->file, what,
                       width == 2   ? "from to"
                       : width == 3 ? "from to coupling"
                                    : "from to dx ... coupling");
}
