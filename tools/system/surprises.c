#include "system/surprises.h"

#include "lattice/caveats.h"
#include "lattice/repeats.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void warn_of_frustration(Context *ctx, const System *system) {
  if (system->delta != 1 || !system_has_odd_ring(system) || system_terms(system).has_own_deltas)
    return;
  const bool is_the_box = system->lattice->pieces.odd_rings_wind;
  context_warn(ctx,
               "this is not the Heisenberg antiferromagnet: %s, so at delta 1 the coupling stays "
               "ferromagnetic in the plane, and antiferromagnetic along S3%s",
               is_the_box ? "the box has odd rings that go around it, and is not bipartite"
                          : "the lattice has odd rings, and is not bipartite",
               is_the_box ? "; take an even box, or open ends"
                          : "; the frustrated antiferromagnet has a sign problem");
}

static void warn_of_missing_sites(Context *ctx, const UnitCell *cell) {
  const uint32_t missing = cell->numbers[cell->site_count - 1] + 1 - cell->site_count;
  uint32_t first = 0;
  while (missing && cell->numbers[first] == first)
    first++;
  if (missing)
    context_warn(ctx,
                 "no bond has site %u%s, so the cell has %u sites; they count from 0, and a free "
                 "spin needs a bond with the coupling 0",
                 first, missing > 1 ? context_format(ctx, " or %u others", missing - 1) : "",
                 cell->site_count);
}

// The list goes by the sites' numbers, and starts again when it runs out.
static void warn_of_shifted_spins(Context *ctx, const Lattice *lattice) {
  enum { SHOWN = 6 };
  const UnitCell *cell = &lattice->cell;
  Spins spins;
  if (cell->has_spins || !description_read_spins(ctx, lattice->description.of[KEY_SPIN], &spins))
    return;
  bool is_shifted = false;
  Text given = text_new(ctx);
  for (uint32_t site = 0; site < cell->site_count; site++) {
    const uint32_t twice = lattice_site(lattice, 0, site).count;
    is_shifted |= twice != spins.twice[site % spins.count];
    if (site < SHOWN)
      text_printf(&given, "%ssite %s has spin %g", site ? ", " : "",
                  unit_cell_site_name(ctx, cell, site), twice / 2.0);
  }
  if (is_shifted || cell->site_count % spins.count)
    context_warn(ctx, "the list of %zu spins starts at site 0 and repeats, so %s%s", spins.count,
                 given.data, cell->site_count > SHOWN ? ", ..." : "");
}

// As in a ladder that is asked for as a square lattice of 2 x 20 cells.
static void warn_of_doubled_rungs(Context *ctx, const Lattice *lattice) {
  const uint32_t *cells = lattice->cells;
  if (lattice->cell.site_count > 1 || (cells[0] <= 2 && cells[1] <= 2 && cells[2] <= 2))
    return;
  for (uint32_t axis = 0; axis < lattice->cell.dimension; axis++)
    if (cells[axis] == 2 && lattice->pieces.winding_axes >> axis & 1)
      context_warn(ctx,
                   "with 2 cells along %c, two bonds join each pair of sites there, which doubles "
                   "their coupling; --open %c leaves one",
                   AXIS_LETTERS[axis], AXIS_LETTERS[axis]);
}

void system_warn(Context *ctx, const System *system) {
  const Lattice *lattice = lattice_clean(system->lattice);
  warn_of_frustration(ctx, system);
  if (!cell_check_repeats(ctx, &lattice->cell)) // as a stored stream or a small sample may
    context_warn(ctx, "%s. Both count, so their couplings add up", ctx->error);
  warn_of_missing_sites(ctx, &lattice->cell);
  warn_of_shifted_spins(ctx, lattice);
  warn_of_doubled_rungs(ctx, lattice);
  if (lattice->pieces.count > 1)
    context_warn(ctx,
                 "the lattice falls into %u pieces that no bond joins; they are simulated as one "
                 "system, and each has a magnetization of its own",
                 lattice->pieces.count);
  if (!lattice->cell.has_vectors && caveats_have(lattice_caveats(ctx, lattice), CAVEAT_OBLIQUE))
    context_warn(ctx, "the cell's bonds favour a diagonal, as if its axes were oblique. They are "
                      "taken at right angles, so size, stiffness and distances are those of a "
                      "sheared lattice; for the true ones give the cell its vectors, or take a "
                      "rectangular one, with --sides");
}
