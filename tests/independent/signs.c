// Draws a random cell with couplings of both signs, and solves its box in the frame in which it is
// written, by full diagonalization. It shares no code with the tools.
// Usage: signs SEED BETA TIMES >CELL
// Comments in the cell's file give its box, whether any turn of sites removes the signs, and exact
// values. Even seeds have one delta and no fields, so that loops apply.
#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SITES = 6, MOST_BONDS = 8 };
static const double SIDE = 1.5, KY = 0.7;

typedef struct {
  double x, y, spin, field3, single_ion;
} Site;

typedef struct {
  size_t from, to, step;
  double jxy, jz;
} Bond;

static Site sites[MOST_SITES];
static Bond bonds[MOST_BONDS];
static size_t kinds, cells, bond_count, strides[MOST_SITES + 1], states;
static gsl_rng *rng;

static double tenths(double least, double most) {
  return round(10 * (least + (most - least) * gsl_rng_uniform(rng))) / 10;
}

static void draw_cell(bool for_loops) {
  cells = 1 + gsl_rng_uniform_int(rng, 3);
  kinds = cells == 1 ? 4 + gsl_rng_uniform_int(rng, 2) : MOST_SITES / cells;
  for (size_t k = 0; k < kinds; k++)
    sites[k] = (Site){(double)k / 4, tenths(0, 1), !k && gsl_rng_uniform_int(rng, 2) ? 1 : 0.5,
                      for_loops ? 0 : tenths(-0.6, 0.6), for_loops ? 0 : tenths(-0.5, 0.5)};
  const double delta = tenths(-1, 1);
  bond_count = kinds + gsl_rng_uniform_int(rng, 3);
  for (size_t k = 0; kinds && k < bond_count; k++) {
    const size_t from = k % kinds, hop = k < kinds ? 1 : 1 + gsl_rng_uniform_int(rng, kinds - 1);
    const double size = !for_loops && k == 1 && gsl_rng_uniform_int(rng, 2) ? 0 : tenths(0.3, 1.2);
    bonds[k] = (Bond){from, (from + hop) % kinds, cells > 1 && (k + 1 == kinds || k == kinds + 1),
                      gsl_rng_uniform_int(rng, 2) ? size : -size,
                      for_loops ? delta * size : tenths(-1.5, 1.5)};
  }
}

static void print_cell(void) {
  printf("# cells %zu\nvector x y\na1 %g 0\n\nsite x y spin field3 single_ion\n", cells, SIDE);
  for (size_t k = 0; k < kinds; k++)
    printf("%c %g %g %g %g %g\n", 'A' + (int)k, sites[k].x, sites[k].y, sites[k].spin,
           sites[k].field3, sites[k].single_ion);
  printf("\nfrom to dx jxy jz\n");
  for (const Bond *b = bonds; b < bonds + bond_count; b++)
    printf("%c %c %zu %g %g\n", 'A' + (int)b->from, 'A' + (int)b->to, b->step, b->jxy, b->jz);
}

static size_t far_end(const Bond *bond, size_t cell) {
  return (cell + bond->step) % cells * kinds + bond->to;
}

static bool has_turn(void) {
  bool found = false;
  for (uint32_t turned = 0; !found && turned < 1U << kinds * cells; turned++) {
    found = true;
    for (size_t cell = 0; cell < cells; cell++)
      for (const Bond *b = bonds; b < bonds + bond_count; b++)
        found &=
            ((turned >> (cell * kinds + b->from) ^ turned >> far_end(b, cell)) & 1 ? -b->jxy
                                                                                   : b->jxy) <= 0;
  }
  return found;
}

static double s3(size_t state, size_t site) {
  const size_t raised = state % strides[site + 1] / strides[site];
  return (double)raised - sites[site % kinds].spin;
}

// The element of S+ from that state.
static double raising(size_t state, size_t site) {
  const double m = s3(state, site), spin = sites[site % kinds].spin;
  return sqrt(spin * (spin + 1) - m * (m + 1));
}

static void add_symmetric(gsl_matrix *matrix, size_t row, size_t column, double value) {
  *gsl_matrix_ptr(matrix, row, column) += value;
  *gsl_matrix_ptr(matrix, column, row) += value;
}

static gsl_matrix *hamiltonian(void) {
  gsl_matrix *h = gsl_matrix_calloc(states, states);
  for (size_t state = 0; state < states; state++)
    for (size_t cell = 0; cell < cells; cell++) {
      for (size_t k = 0; k < kinds; k++) {
        const double m = s3(state, cell * kinds + k);
        *gsl_matrix_ptr(h, state, state) += (sites[k].single_ion * m - sites[k].field3) * m;
      }
      for (const Bond *b = bonds; b < bonds + bond_count; b++) {
        const size_t i = cell * kinds + b->from, j = far_end(b, cell);
        *gsl_matrix_ptr(h, state, state) += b->jz * s3(state, i) * s3(state, j);
        if (raising(state, i) > 0 && raising(state, j) > 0)
          add_symmetric(h, state + strides[i], state + strides[j],
                        b->jxy / 2 * raising(state, i) * raising(state, j));
      }
    }
  return h;
}

typedef enum { S1, S3, S_PLUS } Operator;

// The sum over the sites of the operator times cos(kr - shift), between the eigenvectors.
static gsl_matrix *wave_operator(const gsl_matrix *vectors, Operator of, double kx, double shift) {
  gsl_matrix *plain = gsl_matrix_calloc(states, states), *half = gsl_matrix_alloc(states, states);
  for (size_t site = 0; site < kinds * cells; site++) {
    const size_t cell = site / kinds;
    const double factor = cos(kx * (SIDE * (double)cell + sites[site % kinds].x) +
                              KY * sites[site % kinds].y - shift);
    for (size_t state = 0; state < states; state++)
      if (of == S3)
        *gsl_matrix_ptr(plain, state, state) += factor * s3(state, site);
      else if (of == S_PLUS && raising(state, site) > 0)
        *gsl_matrix_ptr(plain, state + strides[site], state) += factor * raising(state, site);
      else if (raising(state, site) > 0)
        add_symmetric(plain, state, state + strides[site], factor * raising(state, site) / 2);
  }
  gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, plain, vectors, 0, half);
  gsl_blas_dgemm(CblasTrans, CblasNoTrans, 1, vectors, half, 0, plain);
  gsl_matrix_free(half);
  return plain;
}

typedef struct {
  gsl_matrix *vectors;
  const double *energies;
  double beta, z;
} Spectrum;

// With `is_connected`, less the product of the means.
static double correlation(Spectrum s, Operator of, double kx, double time, bool is_connected) {
  double sum = 0;
  for (int part = 0; part < 2; part++) {
    gsl_matrix *matrix = wave_operator(s.vectors, of, kx, part * M_PI_2);
    double mean = 0;
    for (size_t a = 0; a < states; a++) {
      mean += exp(-s.beta * s.energies[a]) / s.z * gsl_matrix_get(matrix, a, a);
      for (size_t b = 0; b < states; b++)
        sum += exp((time - s.beta) * s.energies[a] - time * s.energies[b]) / s.z *
               pow(gsl_matrix_get(matrix, b, a), 2);
    }
    sum -= is_connected * mean * mean;
    gsl_matrix_free(matrix);
  }
  return sum / (double)(kinds * cells);
}

static void solve(double beta, size_t times) {
  gsl_matrix *h = hamiltonian();
  gsl_vector *energies = gsl_vector_alloc(states);
  gsl_eigen_symmv_workspace *space = gsl_eigen_symmv_alloc(states);
  Spectrum s = {gsl_matrix_alloc(states, states), energies->data, beta, 0};
  gsl_eigen_symmv(h, energies, s.vectors, space);
  double energy = 0;
  for (size_t a = 0; a < states; a++) {
    s.z += exp(-beta * s.energies[a]);
    energy += exp(-beta * s.energies[a]) * s.energies[a];
  }
  const double kx = 2 * M_PI / (SIDE * (double)cells);
  printf("# total_energy %.9f\n# at %.9f,%g\n", energy / s.z / (double)(kinds * cells), kx, KY);
  printf("# factors %.9f %.9f\n", correlation(s, S1, kx, 0, false),
         correlation(s, S3, kx, 0, false));
  for (size_t step = 0; step < times; step++) {
    const double time = beta * (double)step / (double)times;
    printf("# time %.9f %.9f\n", correlation(s, S1, kx, time, true),
           correlation(s, S3, kx, time, true));
    printf("# s_plus %.9f\n", correlation(s, S_PLUS, kx, time, true));
  }
  gsl_eigen_symmv_free(space);
  gsl_matrix_free(s.vectors), gsl_matrix_free(h), gsl_vector_free(energies);
}

int main(int argc, char **argv) {
  if (argc != 4)
    return 2;
  const uint64_t seed = strtoull(argv[1], NULL, 10);
  rng = gsl_rng_alloc(gsl_rng_mt19937);
  gsl_rng_set(rng, seed);
  draw_cell(seed % 2 == 0);
  strides[0] = 1;
  for (size_t site = 0; site < kinds * cells; site++)
    states = strides[site + 1] = strides[site] * (size_t)(2 * sites[site % kinds].spin + 1);
  print_cell();
  printf("# turn %s\n", has_turn() ? "yes" : "no");
  if (has_turn())
    solve(strtod(argv[2], NULL), strtoul(argv[3], NULL, 10));
  gsl_rng_free(rng);
  return 0;
}
