#include "unit.h"

#include "lattice/caveats.h"
#include "lattice/cell_table.h"
#include "lattice/repeats.h"
#include "sampler/loop/bonds.h"

#include <string.h>

// A chain along x through all its sites, and a few bonds more.
static UnitCell random_cell(Random *random) {
  UnitCell cell = {.dimension = 1 + (uint32_t)pick(random, MAX_DIMENSION)};
  CellBuilder builder = {cell};
  const size_t sites = 1 + pick(random, 4), bonds = sites + pick(random, 6);
  const bool is_uniform = !pick(random, 3);
  for (size_t k = 0; k < bonds; k++) {
    const size_t from = k < sites ? k : pick(random, sites),
                 to = k < sites ? (k + 1) % sites : pick(random, sites);
    BondWords words = {context_format(ctx, "%zu", from), context_format(ctx, "%zu", to)};
    for (uint32_t axis = 0; axis < cell.dimension; axis++)
      words.steps[axis] = context_format(ctx, "%d",
                                         k < sites             ? !axis && !to
                                         : !axis && from == to ? 1
                                                               : (int)pick(random, 3) - 1);
    words.numbers[PLANAR] = is_uniform ? "1"
                            : pick(random, 5)
                                ? context_format(ctx, "%.2f", 0.1 + 2 * random_uniform(random))
                                : "g";
    assert_ok(cell_builder_add_bond(ctx, &builder, &words));
  }
  assert_ok(cell_builder_finish(ctx, &builder, &cell));
  return cell;
}

static System random_system(Random *random) {
  const UnitCell cell = random_cell(random);
  Dimensions cells = {cell.dimension};
  for (uint32_t axis = 0; axis < cell.dimension; axis++)
    cells.along[axis] = (double)(2 + pick(random, cell.dimension == 1 ? 40 : 4));
  static const char *const SPINS[] = {"0.5", "1", "2.5", "1.5,0.5"};
  LatticeDescription words = {{[KEY_CELLS] = description_write_dimensions(ctx, cells),
                               [KEY_OPEN] = pick(random, 3) ? NULL : "x",
                               [KEY_SPIN] = SPINS[pick(random, cell.site_count > 1 ? 4 : 3)]}};
  System system = {.beta = exp(4 * random_uniform(random) - 2.5),
                   .delta = fmax(-1, fmin(1, 3 * random_uniform(random) - 1.2))};
  system.field = pick(random, 2) ? 0 : exp(6 * random_uniform(random) - 5);
  assert_ok(system_set_lattice(ctx, &cell, words, 0, &system));
  return system;
}

typedef struct {
  const char *separator, *line_end;
  bool has_names, is_reversed, has_decimal_comma;
} Form;

static void write_row(Text *text, Form form, char *words) {
  char *cells[3 + MAX_DIMENSION];
  size_t count = 0;
  while (words)
    cells[count++] = strsep(&words, " ");
  for (size_t k = 0; k < count; k++) {
    char *cell = cells[form.is_reversed ? count - 1 - k : k], *point = strchr(cell, '.');
    if (point && form.has_decimal_comma)
      *point = ',';
    text_printf(text, "%s%s", cell, k + 1 < count ? form.separator : form.line_end);
  }
}

TEST(a_cell_reads_back_from_any_form) {
  static const char *const SEPARATORS[] = {"\t", ",", "  ", ";"};
  Random random = random_new(21, 0);
  for (int trial = 0; trial < 2000; trial++) {
    const UnitCell cell = random_cell(&random);
    const bool has_repeats = !cell_check_repeats(ctx, &cell);
    Form form = {SEPARATORS[pick(&random, 4)], pick(&random, 2) ? "\n" : "\r\n", pick(&random, 2)};
    form.is_reversed = form.has_names && pick(&random, 2);
    form.has_decimal_comma = *form.separator == ';' && pick(&random, 2);
    Text text = text_new(ctx);
    text_printf(&text, "%s", pick(&random, 2) ? "# my cell\n" : "");
    if (form.has_names)
      write_row(&text, form,
                context_format(ctx, "from To %.*scoupling", 3 * (int)cell.dimension, "dx dy DZ "));
    for (size_t k = 0; k < cell.bond_count; k++) {
      Text words = text_new(ctx);
      unit_cell_write_bond(&cell, k, &words);
      write_row(&text, form, words.data);
    }
    const char *copy = context_format(ctx, "%s", text.data);
    UnitCell read = {0};
    if (has_repeats) {
      assert_false(cell_parse(ctx, "test", &text, &read));
    } else {
      assert_ok(cell_parse(ctx, "test", &text, &read) || FAIL(ctx, "%s in %s", ctx->error, copy));
      assert_ok(unit_cells_equal(&cell, &read) || FAIL(ctx, "another cell from %s", copy));
    }
    release_context(NULL);
  }
}

typedef struct {
  double *shares; // by pair of lines
  const Lattice *lattice;
} Tally;

static void tally_bond(void *self, const Bond *bond) {
  const Tally *t = self;
  for (uint32_t i = 0; i < bond->from.count; i++)
    for (uint32_t j = 0; j < bond->to.count; j++)
      t->shares[(bond->from.first + i) * t->lattice->lines + bond->to.first + j] +=
          bond->coupling / t->lattice->weight;
}

TEST(a_bond_is_drawn_in_proportion_to_its_coupling) {
  Random random = random_new(22, 0);
  for (int trial = 0; trial < 200; trial++) {
    const System system = random_system(&random);
    const Lattice *lattice = system.lattice;
    const size_t lines = lattice->lines;
    Tally tally = {NEW(ctx, double, lines *lines), lattice};
    lattice_each_bond(lattice, tally_bond, &tally);
    const Bonds bonds = bonds_new(ctx, lattice);
    for (uint32_t k = 0; k < bonds.count; k++) {
      const Alias alias = bonds.aliases ? bonds.aliases[k] : (Alias){0, k};
      const LinePair own = bonds.pairs[k], other = bonds.pairs[alias.other];
      tally.shares[own.first * lines + own.second] -= 0x1p-31 * alias.limit / bonds.count;
      tally.shares[other.first * lines + other.second] -= (1 - 0x1p-31 * alias.limit) / bonds.count;
    }
    double worst = 0;
    for (size_t k = 0; k < lines * lines; k++)
      worst = fmax(worst, fabs(tally.shares[k]));
    assert_near(worst * bonds.count, 0, 1e-7);
    release_context(NULL);
  }
}

typedef struct {
  const Lattice *lattice;
  int32_t (*places)[MAX_DIMENSION + 1]; // by site: the seams and the bonds on a way from its root
  uint32_t *roots, *rings;
  bool has_changed;
} Flood;

// The lower root spreads along the bond; within one piece, a mismatch is a ring.
static void flood_bond(void *self, const Bond *bond) {
  Flood *f = self;
  const uint32_t from = bond->from.site, to = bond->to.site;
  for (uint32_t k = 0; k <= MAX_DIMENSION; k++) {
    const int32_t step = k < MAX_DIMENSION ? bond->wraps[k] : 1;
    const int32_t gap = f->places[from][k] + step - f->places[to][k];
    if (f->roots[from] == f->roots[to])
      f->rings[f->roots[to]] |= (uint32_t)(k < MAX_DIMENSION ? gap != 0 : gap % 2 != 0) << k;
    else if (f->roots[from] < f->roots[to])
      f->places[to][k] += gap;
    else
      f->places[from][k] -= gap;
  }
  f->has_changed |= f->roots[from] != f->roots[to];
  f->roots[from] = f->roots[to] = (uint32_t)size_min(f->roots[from], f->roots[to]);
}

TEST(pieces_and_their_rings_are_those_of_a_flood) {
  Random random = random_new(24, 0);
  for (int trial = 0; trial < 1000; trial++) {
    const System system = random_system(&random);
    const Lattice *lattice = system.lattice;
    const size_t sites = lattice->sites;
    Flood f = {lattice, context_alloc(ctx, sites, sizeof *f.places), NEW(ctx, uint32_t, sites),
               NEW(ctx, uint32_t, sites), true};
    for (uint32_t site = 0; site < sites; site++)
      f.roots[site] = site;
    while (f.has_changed) {
      f.has_changed = false;
      memset(f.rings, 0, sites * sizeof *f.rings);
      lattice_each_bond(lattice, flood_bond, &f);
    }
    Pieces plain = {0};
    for (uint32_t site = 0; site < sites; site++) {
      plain.count += f.roots[site] == site;
      plain.with_odd_ring += f.rings[site] >> MAX_DIMENSION;
      plain.spanning += f.roots[site] == site && f.rings[site] % 8 == lattice->periodic;
      plain.winding_axes |= f.rings[site] % 8;
    }
    assert_int_equal(lattice->pieces.count, plain.count);
    assert_int_equal(lattice->pieces.with_odd_ring, plain.with_odd_ring);
    assert_int_equal(lattice->pieces.spanning, plain.spanning);
    assert_int_equal(lattice->pieces.winding_axes, plain.winding_axes);
    release_context(NULL);
  }
}

// The least power that the cell's bonds dissipate in a field, by relaxing one site after another.
static double least_power(const Lattice *lattice, const double field[MAX_DIMENSION]) {
  const UnitCell *cell = &lattice->cell;
  double *potentials = NEW(ctx, double, cell->site_count), power = 0;
  for (uint32_t step = 0; step < 3000 * cell->site_count; step++) {
    const uint32_t site = step % cell->site_count;
    double slope = 0, curvature = 0;
    power = 0;
    for (const CellBond *b = cell->bonds; b < cell->bonds + cell->bond_count; b++) {
      const double weight = b->numbers[PLANAR] * lattice_site(lattice, 0, b->from).count *
                            lattice_site(lattice, 0, b->to).count;
      const double sign = (b->to == site) - (b->from == site);
      double drop = potentials[b->to] - potentials[b->from];
      for (uint32_t axis = 0; axis < cell->dimension; axis++)
        drop += field[axis] * b->steps[axis];
      power += weight * drop * drop;
      slope += weight * drop * sign;
      curvature += weight * sign * sign;
    }
    potentials[site] -= curvature > 0 ? slope / curvature : 0;
  }
  return power;
}

TEST(the_conductivity_gives_the_least_power_in_any_field) {
  Random random = random_new(25, 0);
  for (int trial = 0; trial < 100; trial++) {
    const System system = random_system(&random);
    const Lattice *lattice = system.lattice;
    const Conductivity sigma = lattice_conductivity(ctx, lattice);
    const double field[] = {gaussian_variate(&random), gaussian_variate(&random),
                            gaussian_variate(&random)};
    double power = 0;
    for (size_t k = 0; k < (size_t)MAX_DIMENSION * MAX_DIMENSION; k++)
      power += field[k / 3] * sigma.of[k / 3][k % 3] * field[k % 3];
    assert_near(power, least_power(lattice, field), 1e-6);
    release_context(NULL);
  }
}

static const char *lines_of(Source *source) {
  Text text = text_new(ctx);
  for (int sweep = 0; sweep < 3; sweep++)
    source_sweep(source, &text);
  return context_format(ctx, "%.*s", (int)text.size, text.data);
}

// Restoring replays every kink, so it also proves that the sweeps left a valid configuration.
TEST(any_lattice_gives_one_text_on_every_path_and_after_restoring) {
  Random random = random_new(23, 0);
  for (int trial = 0; trial < 150; trial++) {
    Run run = {random_system(&random), .warmup = 5, .seed = random_word(&random),
               .snapshots = pick(&random, 2)};
    run.redraws = pick(&random, 2) ? (Redraws){9, 1 + pick(&random, 100), 2} : (Redraws){0};
    Source portable = warm_source(&run, PATH_PORTABLE), emulated = warm_source(&run, PATH_PORTABLE);
    const char *expected = lines_of(&portable);
    use_emulated_avx512(emulated.engine);
    assert_string_equal(lines_of(&emulated), expected);
    for (VectorPath path = PATH_AVX2; path <= PATH_AVX512; path++) {
      Source vector = warm_source(&run, path);
      if (vector.engine)
        assert_string_equal(lines_of(&vector), expected);
    }
    Source restored = warm_source(&run, PATH_AUTO);
    const LoopState saved = loops_state(portable.engine);
    assert_ok(loops_restore(restored.engine, &saved));
    assert_string_equal(lines_of(&restored), lines_of(&portable));
    release_context(NULL);
  }
}

SUITE(LATTICE_SUITE, CASE(a_cell_reads_back_from_any_form),
      CASE(a_bond_is_drawn_in_proportion_to_its_coupling),
      CASE(pieces_and_their_rings_are_those_of_a_flood),
      CASE(the_conductivity_gives_the_least_power_in_any_field),
      CASE(any_lattice_gives_one_text_on_every_path_and_after_restoring));
