// A small box of any cell, by full diagonalization of its spin-S Hamiltonian.
// Usage: diagonalize A B C OPEN DELTA BETA FIELD SPIN... <BONDS
// FIELD is B, or B,h,D. A bond is "from to dx dy dz coupling", and there is a spin for each site of
// the cell. Prints "NAME VALUE" for the observables, and "from to x y z c1 c3" for each separation.
#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { AXES = 3, MOST_SITES = 16, FIRST_SPIN = 8 };

static int32_t cells[AXES], kinds, sites;
static bool is_open[AXES];
static double spins[MOST_SITES];
static size_t strides[MOST_SITES + 1], states;

static double s3(size_t state, int32_t site) {
  const size_t raised = state % strides[site + 1] / strides[site];
  return (double)raised - spins[site];
}

// Applies S+ or S- to the state, and returns the matrix element.
static double ladder(size_t *state, int32_t site, int32_t sign) {
  const double m = s3(*state, site), square = spins[site] * (spins[site] + 1) - m * (m + sign);
  if (square > 0)
    *state = sign > 0 ? *state + strides[site] : *state - strides[site];
  return sqrt(square);
}

// Adds c1 S1 S1 + c2 S2 S2 + c3 S3 S3 of two sites.
static void add_pair(gsl_matrix *matrix, int32_t a, int32_t b, const double c[AXES]) {
  for (size_t state = 0; state < states; state++) {
    *gsl_matrix_ptr(matrix, state, state) += c[2] * s3(state, a) * s3(state, b);
    for (int32_t first = -1; first <= 1; first += 2)
      for (int32_t second = -1; second <= 1; second += 2) {
        size_t next = state;
        double element = ladder(&next, a, first);
        element *= ladder(&next, b, second);
        *gsl_matrix_ptr(matrix, next, state) += element * (c[0] - first * second * c[1]) / 4;
      }
  }
}

static gsl_matrix *total_s1(void) {
  gsl_matrix *matrix = gsl_matrix_calloc(states, states);
  for (size_t state = 0; state < states; state++)
    for (int32_t k = 0; k < 2 * sites; k++) {
      size_t next = state;
      const double element = ladder(&next, k / 2, k % 2 ? 1 : -1);
      *gsl_matrix_ptr(matrix, next, state) += element / 2;
    }
  return matrix;
}

// The sum of that power of S3 over the sites, times a factor, on the diagonal.
static gsl_matrix *add_s3(gsl_matrix *matrix, double power, double factor) {
  for (size_t state = 0; state < states; state++)
    for (int32_t site = 0; site < sites; site++)
      *gsl_matrix_ptr(matrix, state, state) += factor * pow(s3(state, site), power);
  return matrix;
}

// The cell so many steps on, or -1 beyond an open end.
static int32_t step(int32_t cell, const int32_t steps[AXES]) {
  int32_t other = 0, stride = 1;
  for (int32_t axis = 0; axis < AXES; stride *= cells[axis++]) {
    const int32_t place = cell / stride % cells[axis] + steps[axis];
    if (is_open[axis] && (place < 0 || place >= cells[axis]))
      return -1;
    other += stride * ((place % cells[axis] + cells[axis]) % cells[axis]);
  }
  return other;
}

typedef struct {
  int32_t from, to, steps[AXES];
} Separation;

// Returns how many such pairs the box has.
static int32_t add_everywhere(gsl_matrix *matrix, Separation s, const double c[AXES]) {
  int32_t count = 0;
  for (int32_t cell = 0; cell < sites / kinds; cell++)
    if (step(cell, s.steps) >= 0) {
      add_pair(matrix, cell * kinds + s.from, step(cell, s.steps) * kinds + s.to, c);
      count++;
    }
  return count;
}

static gsl_matrix *read_exchange(double delta) {
  gsl_matrix *matrix = gsl_matrix_calloc(states, states);
  for (char line[200]; fgets(line, sizeof line, stdin);) {
    char *rest = line;
    int32_t n[2 + AXES];
    for (int32_t k = 0; k < 2 + AXES; k++)
      n[k] = (int32_t)strtol(rest, &rest, 10);
    const double j = strtod(rest, NULL);
    add_everywhere(matrix, (Separation){n[0], n[1], {n[2], n[3], n[4]}},
                   (double[]){-j, -j, j * delta});
  }
  return matrix;
}

// Uses up the Hamiltonian.
static gsl_matrix *density_matrix(gsl_matrix *h, double beta) {
  gsl_vector *energies = gsl_vector_alloc(states);
  gsl_matrix *vectors = gsl_matrix_alloc(states, states);
  gsl_eigen_symmv_workspace *space = gsl_eigen_symmv_alloc(states);
  gsl_eigen_symmv(h, energies, vectors, space);
  double z = 0;
  for (size_t k = 0; k < states; k++) {
    gsl_vector_view vector = gsl_matrix_column(vectors, k);
    gsl_vector_scale(&vector.vector, exp(-beta * energies->data[k] / 2));
    z += exp(-beta * energies->data[k]);
  }
  gsl_blas_dgemm(CblasNoTrans, CblasTrans, 1 / z, vectors, vectors, 0, h);
  gsl_eigen_symmv_free(space);
  gsl_matrix_free(vectors);
  gsl_vector_free(energies);
  return h;
}

// Frees the operator.
static double mean(const gsl_matrix *density, gsl_matrix *matrix) {
  double sum = 0;
  for (size_t k = 0; k < states * states; k++)
    sum += density->data[k] * matrix->data[k];
  gsl_matrix_free(matrix);
  return sum;
}

static double correlation(const gsl_matrix *density, Separation s, const double c[AXES]) {
  gsl_matrix *matrix = gsl_matrix_calloc(states, states);
  const int32_t count = add_everywhere(matrix, s, c);
  return mean(density, matrix) / count;
}

static void print_correlations(const gsl_matrix *density) {
  const int32_t low[AXES] = {is_open[0] * (1 - cells[0]), is_open[1] * (1 - cells[1]),
                             is_open[2] * (1 - cells[2])};
  for (int32_t pair = 0; pair < kinds * kinds; pair++)
    for (int32_t z = low[2]; z < cells[2]; z++)
      for (int32_t y = low[1]; y < cells[1]; y++)
        for (int32_t x = low[0]; x < cells[0]; x++) {
          const Separation s = {pair / kinds, pair % kinds, {x, y, z}};
          printf("%d %d %d %d %d %.9f %.9f\n", s.from, s.to, x, y, z,
                 correlation(density, s, (double[]){1, 0, 0}),
                 correlation(density, s, (double[]){0, 0, 1}));
        }
}

int main(int argc, char **argv) {
  if (argc <= FIRST_SPIN)
    return 2;
  sites = kinds = argc - FIRST_SPIN;
  for (int32_t axis = 0; axis < AXES; axis++) {
    sites *= cells[axis] = (int32_t)strtol(argv[1 + axis], NULL, 10);
    is_open[axis] = strchr(argv[4], "xyz"[axis]) != NULL;
  }
  if (sites > MOST_SITES)
    return 2;
  strides[0] = 1;
  for (int32_t site = 0; site < sites; site++) {
    spins[site] = strtod(argv[FIRST_SPIN + site % kinds], NULL);
    states = strides[site + 1] = strides[site] * (size_t)(2 * spins[site] + 1);
  }
  gsl_matrix *exchange = read_exchange(strtod(argv[5], NULL)), *h = total_s1();
  char *rest = NULL;
  gsl_matrix_scale(h, -strtod(argv[7], &rest));
  add_s3(h, 1, *rest ? -strtod(rest + 1, &rest) : 0);
  gsl_matrix_add(h, add_s3(exchange, 2, *rest ? strtod(rest + 1, NULL) : 0));
  gsl_matrix *density = density_matrix(h, strtod(argv[6], NULL));
  printf("energy %.9f\nphi1 %.9f\n", mean(density, exchange) / sites,
         mean(density, total_s1()) / sites);
  print_correlations(density);
  gsl_matrix_free(density);
  return 0;
}
