// The XXZ chain of spin 1/2 is a Luttinger liquid: a free compact boson in two Euclidean
// dimensions. All its constants are known. With gamma = arccos delta, <S1 S1> = A/(4 r^eta) and eta
// = 1 - gamma/pi. paper/dimensions.tex derives the formulas.
#ifndef XY_LUTTINGER_H
#define XY_LUTTINGER_H

#include "eft/predictions.h"

#define CHAIN_MOST_ASPECT 3.0 // of beta c/L, and of its inverse

enum { CHAIN_LEAST_SIZE = 16 }; // below it the lattice's terms do not yet fall as powers

// The boson's box has the sides 1 and `aspect`, which is beta c/L.
typedef struct {
  double eta, aspect;
} Torus;

typedef struct {
  Torus torus;
  double size, beta;
  double amplitude; // A, from Lukyanov, Phys. Rev. B 59 (1999) 11163
  double integral;  // the mean over the torus of the correlation, which starts as 1/r^eta
} Luttinger;

// The box must have passed magnet_check. Without a beta it is square.
bool luttinger_new(Context *ctx, LatticeBox box, Luttinger *out);

double luttinger_eta(double delta);
double luttinger_velocity(double delta);
// With no order, psi is the distance from the root mean square of Phi, as a share of that.
Scaling luttinger_scaling(const Luttinger *chain);
// The root of <Phi^2>.
double luttinger_root_mean_square(const Luttinger *chain);
double luttinger_chi1(const Luttinger *chain);
double luttinger_chi3(const Luttinger *chain);
// The lattice changes the moments of Phi by about this share, which is L^(eta - 2).
double luttinger_correction(const Luttinger *chain);

// The probability that the phase winds n times along the chain, and m times in time.
double torus_winding_weight(Torus torus, int n, int m);
// The constant g in the propagator without its zero mode, eta (g - ln r) at short distances.
double torus_green_constant(Torus torus);

#endif
