// The effective theory's predictions, from section 2 of the paper, and for N = 3 components from
// Hasenfratz and Leutwyler, Nucl. Phys. B 343 (1990) 241. paper/beyond.tex derives them for any N.
//
// The constant k0 is the paper's for N = 2, where kappa = k_0 - 1/(64 pi^2). For N = 3 it is kappa.
//
// In four Euclidean dimensions the same formulas hold, as paper/dimensions.tex shows. There beta_2
// grows as ln(L/L_0)/(8 pi^2), and the term in epsilon^2 of <Phi> has a constant of its own.
#ifndef XY_PREDICTIONS_H
#define XY_PREDICTIONS_H

#include "eft/box.h"
#include "eft/inputs.h"
#include "system/lattice_box.h"

// A cold solid's box has at least this beta c/L. In a thermal one that is small.
#define COLD_FROM 0.7

// A lattice as the theory sees it. A plane's box is (L1, L2, beta c), and a cold solid's is
// (L1, L2, L3, beta c). In a thermal solid only the static modes are soft, so its box is
// (L1, L2, L3), and no formula has c.
typedef struct {
  double size, beta, sites;
  bool is_thermal;
  Box box;
  double beta0, beta1, beta2, beta3;
  uint32_t components;
  double beta0_slope, beta1_slope; // by the logarithm of the side in time
  double logarithm;                // the part of beta2 that depends on L/L_0
} Geometry;

static inline bool geometry_is_cold_solid(const Geometry *geometry) {
  return geometry->box.axes == 4;
}

// The box must have passed coupling_check.
bool geometry_new(Context *ctx, LatticeBox box, double velocity, Geometry *out);
// A cold solid's geometry is complete once its beta2 has the term in ln(L/L_0).
Geometry geometry_with_logarithm(Geometry geometry, double log_l0);
// A cubic box of no particular size.
Geometry geometry_of_cube(Context *ctx, uint32_t components);
// Whether terms beyond the theory's may differ between them.
bool geometries_differ_in_shape(const Geometry *a, const Geometry *b);

// What turns Phi into psi, and p into U.
typedef struct {
  double magnetization;
  // The expansion parameter. In a cubic box it is c/(rho L) for a plane, T/(rho L) for a thermal
  // solid, and c/(rho L^2) for a cold one.
  double epsilon;
  double beta0;
  uint32_t components;
} Scaling;

// `constants` holds M, rho and c, by InputName. The shape coefficients stay those of the geometry,
// which is exact to first order in a change of c for a cubic box.
Scaling eft_scaling(const Geometry *geometry, const double *constants);

static inline double scaling_phi(Scaling scaling, double psi) {
  return scaling.magnetization * (1 + scaling.epsilon * psi);
}

double scaling_normalization(Scaling scaling); // eq. (2.13)

double eft_kappa(uint32_t components, double k0);
// The same, but that in four dimensions k0 always stands for kappa.
double geometry_kappa(const Geometry *geometry, double k0);
// The coefficients of epsilon and epsilon^2 in <Phi>/M, and of epsilon^2 in its variance over M^2.
double eft_one_loop(const Geometry *geometry);
double eft_two_loops(const Geometry *geometry); // 0 in four dimensions, where it is not known
double eft_psi_variance(const Geometry *geometry);
double eft_mean(const Geometry *geometry, const double *constants);     // eq. (2.25)
double eft_variance(const Geometry *geometry, const double *constants); // eq. (2.25)
// The variance's term in epsilon^3 is M^2 (beta_1 beta_2/2 + kappa), or M^2 (beta_3 + kappa).
double eft_alpha2(const Geometry *geometry, const double *constants, double k0);
// The skewness at the leading order in epsilon.
double eft_skewness(const Geometry *geometry);
double eft_chi1(const Geometry *geometry, const double *constants); // eq. (2.28)
// For three components these two are means over the directions of Phi, to first order in epsilon.
double eft_stiffness(const Geometry *geometry, const double *constants);
// Eq. (2.30); NaN for a thermal solid, where it is a constant of its own.
double eft_chi3(const Geometry *geometry, const double *constants);
// What the magnons of a cold box add to the energy per site, to two loops.
double eft_magnon_energy(const Geometry *geometry, const double *constants);
// The first level of the order parameter, which turns as a rotor. The geometry must be many times
// longer in time than in space. Hasenfratz and Niedermayer, Z. Phys. B 92 (1993) 91.
double eft_rotor_gap(const Geometry *long_box, const double *constants);
// The epsilon by which to judge omitted terms. The lattice's own go as 1/L, however small c/rho is.
double eft_natural_epsilon(const Geometry *geometry, const double *constants);
// xi = (m c L l)^2
double eft_xi(const Geometry *geometry, const double *constants, double field);
// u = m c^2/rho = epsilon sqrt(xi), the parameter of the expansion in a field.
double eft_magnon_mass(const Geometry *geometry, const double *constants, double field);
double eft_phi1(const Geometry *geometry, const double *constants, double field,
                double k0); // (2.24)

// A generous bound on the weight of configurations in which the magnetization turns by 2 pi across
// the box. They have Phi near 0, and matter only far from a cube.
double eft_twisted_weight(const LatticeBox *box, const double *constants);

// These are 0 where the expansions hold. Elsewhere they remark on the cause, and return the share
// by which the first moments may be off: about the last order that is kept. That in u reaches
// further with its higher terms.
double eft_doubt_of_size(Context *ctx, const Geometry *geometry, const double *constants);
double eft_doubt_of_field(Context *ctx, const Geometry *geometry, const double *constants,
                          double field, bool has_higher_terms);

#endif
