#include "lattice/cell_builder.h"

#include "base/number.h"
#include "lattice/description.h"
#include "lattice/product.h"

#include <inttypes.h>
#include <string.h>

enum { LONGEST_NAME = 63 };

static bool parse_whole(const char *word, double least, double most, double *value) {
  return number_parse_real(word, value) && *value == floor(*value) && *value >= least &&
         *value <= most;
}

// One that is left out is 0.
static bool parse_real(Context *ctx, const char *name, const char *word, double *value) {
  static const double MOST = 1e9;
  Product product = {0};
  if (word && (!product_parse(word, &product) || product.has_g || fabs(product.factor) > MOST))
    return FAIL(ctx, "%s must be a number up to %g, not '%.40s'", name, MOST, word);
  *value = product.factor;
  return true;
}

static bool parse_vector(Context *ctx, const char *const parts[MAX_DIMENSION], Vector *out) {
  static const char *const NAMES[] = {"x", "y", "z"};
  for (size_t k = 0; k < MAX_DIMENSION; k++)
    if (!parse_real(ctx, NAMES[k], parts[k], &out->of[k]))
      return false;
  return true;
}

bool cell_builder_add_vector(Context *ctx, CellBuilder *b, const char *const parts[MAX_DIMENSION]) {
  static const double SHORTEST = 1e-12, LEAST_SINE = 1e-6;
  if (b->vector_count == MAX_DIMENSION)
    return FAIL(ctx, "a cell has at most %d vectors", MAX_DIMENSION);
  Vector *vector = &b->cell.vectors[b->vector_count];
  if (!parse_vector(ctx, parts, vector))
    return false;
  const double length = vector_length(*vector);
  if (length < SHORTEST || vector_length(vector_across_all(*vector, b->cell.vectors,
                                                           b->vector_count)) < LEAST_SINE * length)
    return FAIL(ctx, "the vectors span no cell: this one %s",
                length < SHORTEST      ? "has no length"
                : b->vector_count == 1 ? "is parallel to the first"
                                       : "lies in the plane of the other two");
  b->cell.has_vectors = true;
  b->vector_count++;
  return true;
}

// Gives a name its one spelling: without blanks, and a number as 1 and not as 1.0.
static bool spell_name(Context *ctx, const char *word, char name[LONGEST_NAME + 1]) {
  double number = 0;
  if (!word || !*word || strlen(word) > LONGEST_NAME)
    return FAIL(ctx, "a site needs a name of 1 to %d characters", LONGEST_NAME);
  const NumberText digits =
      number_parse_real(word, &number) ? number_exact(number) : (NumberText){""};
  for (word = *digits.text ? digits.text : word; *word; word++) {
    *name++ = (char)((unsigned char)*word > ' ' ? *word : '_');
    word += *word == ',' && word[1] == ' '; // as in Python's (0, 1)
  }
  *name = '\0';
  return true;
}

bool cell_builder_add_site(Context *ctx, CellBuilder *b, const SiteWords *words) {
  UnitCell *cell = &b->cell;
  CellSite site = {0};
  char name[LONGEST_NAME + 1];
  if (!spell_name(ctx, words->name, name) || !parse_vector(ctx, words->place, &site.place) ||
      !parse_real(ctx, "field3", words->field3, &site.field3) ||
      !parse_real(ctx, "single_ion", words->single_ion, &site.single_ion))
    return false;
  if (words->spin && !description_read_spin(words->spin, &site.twice_spin))
    return FAIL(ctx, "a spin is a multiple of 1/2 up to %d, or 0 for a vacancy; not '%.40s'",
                MAX_TWICE_SPIN / 2, words->spin);
  if (key_list_find_name(&b->names, name) < b->names.count)
    return FAIL(ctx, "the site '%s' is listed twice", name);
  const uint32_t count = key_list_add_name(ctx, &b->names, name);
  const bool has_place = words->place[0] || words->place[1] || words->place[2];
  if (count && (cell->has_places != has_place || cell->has_spins != !!words->spin))
    return FAIL(ctx, "either every site has a %s, or none",
                cell->has_places != has_place ? "place" : "spin");
  cell->has_places = has_place;
  cell->has_spins = words->spin;
  if (!(count & (count - 1))) // doubles
    RESIZE(ctx, cell->sites, 2 * (size_t)count + 1);
  cell->sites[count] = site;
  return true;
}

// Unless the sites are listed, the first bond decides whether they have numbers or names.
static bool find_site(Context *ctx, CellBuilder *b, const char *word, uint32_t *site) {
  char name[LONGEST_NAME + 1];
  double number = 0;
  if (!spell_name(ctx, word, name))
    return false;
  const bool is_listed = b->cell.sites, is_number = !is_listed && number_parse_real(word, &number);
  if (!is_listed && !b->names.count && (is_number || b->cell.site_count)) {
    const bool ok = parse_whole(word, 0, MAX_SITE_NUMBER, &number);
    *site = ok ? (uint32_t)number : 0;
    b->cell.site_count = (uint32_t)size_max(b->cell.site_count, *site + 1);
    return ok || FAIL(ctx,
                      "site '%.40s' does not exist: sites have whole numbers from 0 to %d, or all "
                      "have names",
                      word, MAX_SITE_NUMBER);
  }
  if ((*site = key_list_find_name(&b->names, name)) < b->names.count)
    return true;
  if (is_listed || is_number)
    return FAIL(ctx, "site '%s' does not exist: %s", name,
                is_listed ? "the table of sites lacks it"
                          : "the others have names; to mix those with numbers, list the sites");
  key_list_add_name(ctx, &b->names, name);
  return true;
}

static bool parse_numbers(Context *ctx, const BondWords *words, CellBond *bond) {
  bond->has_axial = words->numbers[AXIAL];
  for (BondPart part = PLANAR; part <= (bond->has_axial ? AXIAL : PLANAR); part++) {
    Product product;
    if (!product_parse(words->numbers[part], &product) || fabs(product.factor) > MAX_COUPLING)
      return FAIL(ctx,
                  "a coupling is g or a number up to %g, or a product as in 0.5*g; not '%.40s'",
                  MAX_COUPLING, words->numbers[part]);
    bond->is_g[part] = product.has_g;
    bond->numbers[part] = product.factor;
  }
  return true;
}

bool cell_builder_add_bond(Context *ctx, CellBuilder *b, const BondWords *words) {
  UnitCell *cell = &b->cell;
  CellBond bond = {0};
  if (!find_site(ctx, b, words->from, &bond.from) || !find_site(ctx, b, words->to, &bond.to))
    return false;
  bool leaves = bond.from != bond.to;
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++) {
    double step = 0;
    if (words->steps[axis] && !parse_whole(words->steps[axis], -MAX_STEP, MAX_STEP, &step))
      return FAIL(ctx, "d%c counts cells, from -%d to %d, and cannot be '%.40s'",
                  AXIS_LETTERS[axis], MAX_STEP, MAX_STEP, words->steps[axis]);
    if (step != 0 && axis >= cell->dimension)
      return FAIL(ctx, "a wrong number of axes: this bond has a step d%c, and the cell has %u",
                  AXIS_LETTERS[axis], cell->dimension);
    bond.steps[axis] = (int32_t)step;
    leaves |= step != 0;
  }
  if (!leaves)
    return FAIL(ctx, "a bond leads from site %.40s to itself", words->from);
  if (!parse_numbers(ctx, words, &bond))
    return false;
  if (!(cell->bond_count & (cell->bond_count - 1))) // doubles
    RESIZE(ctx, cell->bonds, 2 * cell->bond_count + 1);
  cell->bonds[cell->bond_count++] = bond;
  return true;
}

// Until now the bonds have the user's numbers, and `site_count` is one more than the largest.
static void close_gaps(Context *ctx, UnitCell *cell) {
  CellBond *const end = cell->bonds + cell->bond_count;
  const uint32_t count = cell->site_count;
  uint32_t *site_of = NEW(ctx, uint32_t, count);
  for (const CellBond *bond = cell->bonds; bond < end; bond++)
    site_of[bond->from] = site_of[bond->to] = 1;
  cell->numbers = NEW(ctx, uint32_t, size_min(count, 2 * cell->bond_count));
  cell->site_count = 0;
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

static void keep_names(Context *ctx, CellBuilder *b) {
  UnitCell *cell = &b->cell;
  cell->numbers = NEW(ctx, uint32_t, cell->site_count = b->names.count);
  for (uint32_t site = 0; site < cell->site_count; site++)
    cell->numbers[site] = site;
  cell->names = key_list_names(ctx, &b->names);
}

// Those of a slanted vector have the noise of its components' last digits, and name models.
static const char *sides_of(Context *ctx, const UnitCell *cell) {
  Text text = text_new(ctx);
  for (uint32_t axis = 0; axis < cell->dimension; axis++) {
    const double length = cell->has_vectors ? vector_length(cell->vectors[axis]) : 1;
    text_printf(&text, "%s%.*g", axis ? "x" : "",
                length == fabs(cell->vectors[axis].of[axis]) ? 12 : 6, length);
  }
  return text.data;
}

bool cell_builder_finish(Context *ctx, CellBuilder *b, UnitCell *out) {
  UnitCell *cell = &b->cell;
  if (!cell->bond_count)
    return FAIL(ctx, "has no bonds");
  if (cell->has_vectors && b->vector_count != cell->dimension)
    return FAIL(ctx, "a wrong number of axes: there are %u vectors, and the bonds have %u steps",
                b->vector_count, cell->dimension);
  b->names.count ? keep_names(ctx, b) : close_gaps(ctx, cell);
  cell->sides = sides_of(ctx, cell);
  cell->name = context_format(ctx, OWN_CELL "%" PRIu32, unit_cell_checksum(ctx, cell));
  *out = *cell;
  return true;
}
