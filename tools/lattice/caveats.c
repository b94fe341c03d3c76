#include "lattice/caveats.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <string.h>

const char *const CAVEAT_NAMES[CAVEATS] = {"oblique",   "anisotropic",  "disjoint", "slanted",
                                           "own-terms", "joined-by-jz", "odd-seam"};

// Both enter rho, M and c to second order, and so by under 5e-4. A random sample has some of each.
static const double MOST_SHEAR = 0.03, MOST_ANISOTROPY = 0.03;
// Bonds times steps, about a second's worth: it ends the solution for a sample of a million sites.
static const double MOST_WORK = 1e8;

const char *caveat_line(Context *ctx, Caveat caveat, LatticeDescription words) {
  return context_format(ctx, "%s: %s", CAVEAT_NAMES[caveat], description_text(ctx, words));
}

static double conductance(const Lattice *lattice, const CellBond *bond) {
  return fabs(lattice_exchange(lattice, bond).jxy) * lattice_site(lattice, 0, bond->from).count *
         lattice_site(lattice, 0, bond->to).count;
}

// Along the bond, in the sites' potentials and a uniform field of that strength along the axis.
static double voltage(const Lattice *lattice, const CellBond *bond, const double *potentials,
                      uint32_t axis, double field) {
  return potentials[bond->to] - potentials[bond->from] +
         field * bond->steps[axis] * lattice->sides[axis];
}

// The net current into each site.
static void find_inflow(const Lattice *lattice, const double *potentials, uint32_t axis,
                        double field, double *inflow) {
  const UnitCell *cell = &lattice->cell;
  memset(inflow, 0, cell->site_count * sizeof *inflow);
  for (const CellBond *bond = cell->bonds; bond < cell->bonds + cell->bond_count; bond++) {
    const double current =
        conductance(lattice, bond) * voltage(lattice, bond, potentials, axis, field);
    inflow[bond->to] += current;
    inflow[bond->from] -= current;
  }
}

// The potentials at which no site has a net current, by conjugate gradients. GSL's sparse solver
// has no such method, and this matrix is singular.
static double *solve_network(Context *ctx, const Lattice *lattice, uint32_t axis) {
  const int sites = (int)lattice->cell.site_count;
  double *potentials = NEW(ctx, double, (size_t)sites),
         *residual = NEW(ctx, double, 3 * (size_t)sites);
  double *direction = residual + sites, *change = direction + sites;
  find_inflow(lattice, potentials, axis, -1, residual);
  cblas_dcopy(sites, residual, 1, direction, 1);
  double square = cblas_ddot(sites, residual, 1, residual, 1);
  const double enough = 1e-16 * square;
  const size_t steps = (size_t)fmin(4.0 * sites, MOST_WORK / (double)lattice->cell.bond_count);
  for (size_t step = 0; step < steps && square > enough; step++) {
    find_inflow(lattice, direction, axis, 0, change);
    const double curvature = cblas_ddot(sites, direction, 1, change, 1), previous = square;
    if (!(curvature > 0))
      break;
    cblas_daxpy(sites, square / curvature, direction, 1, potentials, 1);
    cblas_daxpy(sites, -square / curvature, change, 1, residual, 1);
    square = cblas_ddot(sites, residual, 1, residual, 1);
    cblas_dscal(sites, square / previous, direction, 1);
    cblas_daxpy(sites, 1, residual, 1, direction, 1);
  }
  context_free(ctx, residual);
  return potentials;
}

Conductivity lattice_conductivity(Context *ctx, const Lattice *lattice) {
  const UnitCell *cell = &lattice->cell;
  double *potentials[MAX_DIMENSION] = {0};
  Conductivity out = {0};
  for (uint32_t a = 0; a < cell->dimension; a++) {
    potentials[a] = solve_network(ctx, lattice, a);
    for (uint32_t b = 0; b <= a; b++)
      for (const CellBond *bond = cell->bonds; bond < cell->bonds + cell->bond_count; bond++)
        out.of[b][a] = out.of[a][b] += conductance(lattice, bond) *
                                       voltage(lattice, bond, potentials[a], a, 1) *
                                       voltage(lattice, bond, potentials[b], b, 1);
  }
  for (uint32_t axis = 0; axis < cell->dimension; axis++)
    context_free(ctx, potentials[axis]);
  return out;
}

uint32_t lattice_caveats(Context *ctx, const Lattice *lattice) {
  const uint32_t axes = lattice->cell.dimension;
  const Terms terms = lattice->terms;
  lattice = lattice_clean(lattice);
  uint32_t caveats =
      (uint32_t)(terms.has_site_axis || (terms.has_own_deltas && terms.delta != lattice->delta))
      << CAVEAT_OWN_TERMS;
  if (axes == 1 || lattice->periodic != (1U << axes) - 1)
    return 0;
  if (lattice->pieces.spanning != 1)
    return caveats |
           1U << (lattice->pieces.spanning_with_jz == 1 ? CAVEAT_JOINED_BY_JZ : CAVEAT_DISJOINT);
  caveats |= (uint32_t)(lattice->pieces.odd_rings_wind && terms.delta == 1 &&
                        unit_cell_is_own(&lattice->cell))
             << CAVEAT_ODD_SEAM;
  if (lattice->is_oblique)
    return caveats | 1U << CAVEAT_SLANTED;
  const Conductivity sigma = lattice_conductivity(ctx, lattice);
  for (uint32_t a = 0; a < axes; a++)
    for (uint32_t b = 0; b < a; b++) {
      const double first = sigma.of[a][a], second = sigma.of[b][b];
      caveats |= (uint32_t)(fabs(sigma.of[a][b]) > MOST_SHEAR * sqrt(first * second))
                 << CAVEAT_OBLIQUE;
      caveats |= (uint32_t)(fabs(log(first / second)) > MOST_ANISOTROPY) << CAVEAT_ANISOTROPIC;
    }
  return caveats;
}
