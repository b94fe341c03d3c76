#include "eft/predictions.h"

#include <math.h>

static const double LOOP_CONSTANT = 1 / (64 * M_PI * M_PI);

static bool find_slopes(Context *ctx, Geometry *g) {
  Box stretched = g->box, near;
  double *time = &stretched.sides[stretched.axes - 1];
  const double factor = *time < 1 ? 1 + 3e-6 : 1 - 3e-6;
  *time *= factor;
  if (!box_with_sides(ctx, stretched.axes, stretched.sides, &near))
    return false;
  g->beta0_slope = (box_beta(&near, 0) - g->beta0) / log(factor);
  g->beta1_slope = (box_beta(&near, 1) - g->beta1) / log(factor);
  return true;
}

static bool check_theory(Context *ctx, LatticeBox box, double velocity) {
  if (magnet_is_thermal(box.magnet) && !(box.beta > 0))
    return FAIL(ctx, "in three dimensions the theory needs beta, and M and rho at that "
                     "temperature; or for a cold box c");
  return !box.magnet.is_cold_solid || !(box.beta > 0) ||
         box.beta * velocity >= COLD_FROM * box.size ||
         FAIL(ctx,
              "no theory applies at size %g and beta %g, a box between three dimensions and four: "
              "the constants at T = 0 need beta c >= %g L, with c = %.4g, and a thermal magnet "
              "needs "
              "M and rho at its own temperature",
              box.size, box.beta, COLD_FROM, velocity);
}

bool geometry_new(Context *ctx, LatticeBox box, double velocity, Geometry *out) {
  const double size = box.size, beta = box.beta;
  const uint32_t axes = magnet_dimensions(box.magnet);
  double sides[MAX_BOX_AXES] = {box.lengths[0], box.lengths[1], box.lengths[2]};
  *out = (Geometry){size, beta > 0 ? beta : size / velocity, box.sites,
                    magnet_is_thermal(box.magnet), .components = box.magnet.components};
  if (!out->is_thermal)
    sides[axes - 1] = beta > 0 ? beta * velocity : size;
  if (!check_theory(ctx, box, velocity) ||
      !(sides[0] == sides[1] && box.magnet.material->dimension == 2
            ? box_new(ctx, cbrt(sides[2] / size), &out->box)
            : box_with_sides(ctx, axes, sides, &out->box)))
    return false;
  out->beta0 = box_beta(&out->box, 0);
  out->beta1 = box_beta(&out->box, 1);
  out->beta2 = box_beta(&out->box, 2);
  out->beta3 = box_beta(&out->box, 3);
  // The stretches along all axes add up to nothing, and in a cube each is nothing.
  return out->is_thermal ||
         (sides[0] == sides[1] && sides[1] == sides[2] && sides[2] == sides[axes - 1]) ||
         find_slopes(ctx, out);
}

// The geometric mean of the box's sides.
static double mean_side(const Geometry *g) {
  return g->size * pow(g->box.sides[3], 1.0 / 3);
}

Geometry geometry_with_logarithm(Geometry g, double log_l0) {
  const double logarithm = (log(mean_side(&g)) - log_l0) / (8 * M_PI * M_PI);
  g.beta2 += logarithm - g.logarithm;
  g.logarithm = logarithm;
  return g;
}

Geometry geometry_of_cube(Context *ctx, uint32_t components) {
  Geometry cube;
  geometry_new(ctx, lattice_box_of_square((Magnet){0, components, &SQUARE_MATERIAL}, 1, 0), 1,
               &cube);
  return cube;
}

bool geometries_differ_in_shape(const Geometry *a, const Geometry *b) {
  return box_distance(&a->box, &b->box) > 0.05;
}

static double volume(const Geometry *g) {
  return g->sites * g->beta;
}

// The lattice's area, or its volume in three dimensions.
static double extent(const Geometry *g) {
  return g->size * g->size * (g->is_thermal || geometry_is_cold_solid(g) ? g->size : 1);
}

static double epsilon(const Geometry *g, const double *constants) {
  if (g->is_thermal)
    return 1 / (g->beta * constants[STIFFNESS] * g->size);
  const double box = extent(g) * g->beta * constants[VELOCITY];
  return constants[VELOCITY] /
         (constants[STIFFNESS] * (geometry_is_cold_solid(g) ? sqrt(box) : cbrt(box)));
}

Scaling eft_scaling(const Geometry *g, const double *constants) {
  return (Scaling){constants[MAGNETIZATION], epsilon(g, constants), g->beta0, g->components};
}

// The sphere of Phi has the area 2 pi or 4 pi.
double scaling_normalization(Scaling s) {
  const double n = s.components;
  return 1 / (4 * M_PI * M_PI * (n - 1) * pow(s.magnetization, n) * s.epsilon *
              exp((n - 1) * s.beta0 / 2));
}

double eft_kappa(uint32_t components, double k0) {
  return components == 2 ? k0 - LOOP_CONSTANT : k0;
}

double geometry_kappa(const Geometry *g, double k0) {
  return geometry_is_cold_solid(g) ? k0 : eft_kappa(g->components, k0);
}

double eft_one_loop(const Geometry *g) {
  return (g->components - 1) * g->beta1 / 2;
}

double eft_two_loops(const Geometry *g) {
  return geometry_is_cold_solid(g) ? 0 : g->components == 2 ? g->beta1 * g->beta1 / 8 : g->beta2;
}

double eft_mean(const Geometry *g, const double *constants) {
  const double e = epsilon(g, constants);
  return constants[MAGNETIZATION] * (1 + e * (eft_one_loop(g) + e * eft_two_loops(g)));
}

double eft_psi_variance(const Geometry *g) {
  return (g->components - 1) * g->beta2 / 2;
}

double eft_variance(const Geometry *g, const double *constants) {
  const double unit = constants[MAGNETIZATION] * epsilon(g, constants);
  return unit * unit * eft_psi_variance(g);
}

double eft_alpha2(const Geometry *g, const double *constants, double k0) {
  const double m = constants[MAGNETIZATION];
  return m * m *
         ((g->components == 2 ? g->beta1 * g->beta2 / 2 : g->beta3) + geometry_kappa(g, k0));
}

double eft_skewness(const Geometry *g) {
  return (g->components - 1) * g->beta3 / 2 / pow(eft_psi_variance(g), 1.5);
}

// V <Phi^2>/N
double eft_chi1(const Geometry *g, const double *constants) {
  const double m = constants[MAGNETIZATION], e = epsilon(g, constants), first = eft_one_loop(g);
  return m * m * volume(g) / g->components *
         (1 + 2 * e * first + e * e * (first * first + 2 * eft_two_loops(g) + eft_psi_variance(g)));
}

// The response to a twist, along an axis by whose logarithm beta_1 has that slope.
static double twist_response(const Geometry *g, const double *constants, double slope) {
  const double loop = epsilon(g, constants) * (2 * g->beta1 / g->box.axes + slope);
  return constants[STIFFNESS] * (g->components == 2 ? 1 : 2 * (1 + loop) / 3);
}

double eft_stiffness(const Geometry *g, const double *constants) {
  return twist_response(g, constants, -g->beta1_slope / (g->box.axes - 1));
}

static double bulk_chi3(const Geometry *g, const double *constants) {
  return constants[STIFFNESS] / (constants[VELOCITY] * constants[VELOCITY]) *
         (extent(g) / g->sites);
}

double eft_chi3(const Geometry *g, const double *constants) {
  return g->is_thermal ? NAN
                       : twist_response(g, constants, g->beta1_slope) / constants[STIFFNESS] *
                             bulk_chi3(g, constants);
}

// In d dimensions epsilon goes as beta^(2/d - 1).
double eft_magnon_energy(const Geometry *g, const double *constants) {
  const double power = 1 - 2.0 / g->box.axes;
  const double two_loops =
      (g->components - 2) * epsilon(g, constants) * (g->beta1_slope - power * g->beta1);
  return -(power + g->beta0_slope + two_loops) * (g->components - 1) / (2 * volume(g));
}

// It is the moment of inertia that has a series in epsilon. Its loop is that of the modes that vary
// in space, so the rotor's own part of beta_1 is taken out.
double eft_rotor_gap(const Geometry *g, const double *constants) {
  const double time = g->box.sides[g->box.axes - 1];
  const double loop = (g->components - 2) * epsilon(g, constants) * (g->beta1 + time * time / 12);
  return (g->components - 1) / (2 * bulk_chi3(g, constants) * g->sites * (1 + loop));
}

double eft_natural_epsilon(const Geometry *g, const double *constants) {
  static const double LATTICE_EPSILON = 4; // the XY model has epsilon = 4.2/L
  if (geometry_is_cold_solid(g))           // it has 5.0/L^2 there
    return fmax(epsilon(g, constants), LATTICE_EPSILON / pow(cbrt(g->sites), 2));
  return fmax(epsilon(g, constants), LATTICE_EPSILON / (g->is_thermal ? cbrt : sqrt)(g->sites));
}

double eft_xi(const Geometry *g, const double *constants, double field) {
  return constants[MAGNETIZATION] * field * volume(g) * epsilon(g, constants);
}

double eft_magnon_mass(const Geometry *g, const double *constants, double field) {
  return epsilon(g, constants) * sqrt(eft_xi(g, constants, field));
}

// The paper's sums are (xi omega^2)', 2 omega' and omega, which hold beyond their radius.
double eft_phi1(const Geometry *g, const double *constants, double field, double k0) {
  const double e = epsilon(g, constants), xi = eft_xi(g, constants, field);
  const double omega = creal(box_omega(&g->box, xi)), slope = box_omega_slope(&g->box, xi);
  const double two_loops = (omega * omega + 2 * xi * omega * slope - 2 * slope - 1 / (xi * xi)) / 8;
  const double second = (g->components == 2 ? two_loops : 0) + eft_kappa(g->components, k0) * xi;
  return constants[MAGNETIZATION] *
         (1 + e * (g->components - 1) * (omega - 1 / xi) / 2 + e * e * second);
}

// A twist costs 2 pi^2 times the stiffness, which heat lowers by up to a quarter, and size a
// little.
double eft_twisted_weight(const LatticeBox *box, const double *constants) {
  const bool is_thermal = magnet_is_thermal(box->magnet);
  const double cost = 2 * M_PI * M_PI * constants[STIFFNESS], beta = box->beta;
  const uint32_t axes = box->magnet.material->dimension;
  const double space = pow(box->size, axes), c = constants[VELOCITY];
  double weight = is_thermal ? 0 : 2 * exp(-0.9 * cost * space / (c * c * beta));
  for (uint32_t axis = 0; axis < axes; axis++)
    weight += 2 * exp(-0.75 * cost * beta * space / pow(box->lengths[axis], 2));
  return weight;
}

#define COVERED ", which widens the errors"

// By spin waves on the cubic lattice, c is about 2.5 rho/M.
static double doubt_of_static(Context *ctx, const Geometry *g, const double *constants) {
  const double density = g->sites / pow(g->size, 3),
               ratio = g->beta * 2.5 * constants[STIFFNESS] /
                       (constants[MAGNETIZATION] * density * g->size);
  if (ratio <= 1)
    return 0;
  context_remark(
      ctx,
      "beta %g is too cold for size %g: in three dimensions the theory needs L >> beta c" COVERED,
      g->beta, g->size);
  return epsilon(g, constants) * ratio / 8;
}

// The magnons must be cold. Vortices unbind at T = 1.27 rho, where a quarter of the stiffness is
// gone.
static double doubt_of_heat(Context *ctx, const Geometry *g, const double *constants) {
  const double heat = 1 / (g->beta * constants[STIFFNESS]);
  if (heat <= 0.75)
    return 0;
  context_remark(ctx,
                 "beta %g is too hot for the theory: T = %.2g rho, and it needs T << rho" COVERED,
                 g->beta, heat);
  return pow(heat - 0.5, 2) / 2;
}

// Below about L = 6 the lattice is not much longer than L_0, and its own terms are as large as the
// logarithm.
static double doubt_of_cold_solid(Context *ctx, const Geometry *g, const double *constants) {
  const double e = eft_natural_epsilon(g, constants) * fmax(1, fabs(g->beta1) / 0.15);
  if (e <= 0.3 && g->sites >= 6 * 6 * 6)
    return 0;
  context_remark(ctx,
                 "at size %g and beta %g the box is too small or too far from cubic for the "
                 "expansion in c/(rho L^2)" COVERED,
                 g->size, g->beta);
  return e * e / 8;
}

double eft_doubt_of_size(Context *ctx, const Geometry *g, const double *constants) {
  if (geometry_is_cold_solid(g))
    return doubt_of_cold_solid(ctx, g, constants);
  const double e = epsilon(g, constants),
               doubt = (g->is_thermal ? doubt_of_static : doubt_of_heat)(ctx, g, constants);
  if (!(e > 0.6 || e * fabs(g->beta1) > 0.15 || e * e * g->beta2 > 0.004))
    return doubt;
  context_remark(ctx,
                 "at size %g and beta %g the box is too small or too far from cubic for the "
                 "expansion in %s/(rho L)" COVERED,
                 g->size, g->beta, g->is_thermal ? "T" : "c");
  return doubt + e * e * (g->beta1 * g->beta1 / 8 + g->beta2 / 2);
}

double eft_doubt_of_field(Context *ctx, const Geometry *g, const double *constants, double field,
                          bool has_higher_terms) {
  const double mass = sqrt(eft_xi(g, constants, field)), u = eft_magnon_mass(g, constants, field);
  if (mass < 3) {
    context_remark(ctx,
                   "at size %g the field %g is too weak: mcL = %.2g is outside the formula's "
                   "regime, mcL >> 1" COVERED,
                   g->size, field, mass);
    return pow(epsilon(g, constants) / (mass * mass), 2) / 2;
  }
  if (u <= (has_higher_terms ? M_PI : M_PI / 2))
    return 0;
  context_remark(ctx,
                 "the field %g is too strong: the magnon's mass is outside the formula's regime, "
                 "mc^2 << 2 pi rho" COVERED,
                 field);
  return pow(u / (4 * M_PI), 2);
}
