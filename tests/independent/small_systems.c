// A small random magnet with an easy axis, and its averages by full diagonalization. It shares no
// code with the tools. Usage: small_systems SEED CELL. Writes the cell's file. Prints the options
// of xy-sim on one line, and then "NAME VALUE" for each observable.
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SITES = 8, MOST_STATES = 256 };

typedef struct {
  size_t sites, strides[MOST_SITES + 1];
  double spins[MOST_SITES], fields[MOST_SITES], ions[MOST_SITES], signs[MOST_SITES];
  double hops[MOST_SITES][MOST_SITES], jz[MOST_SITES][MOST_SITES]; // to a site of lower number
  double beta, field;
  bool is_frustrated;
} Magnet;

static gsl_rng *generator;

static bool chance(double p) {
  return gsl_rng_uniform(generator) < p;
}

static double between(double least, double most) {
  return round(100 * gsl_ran_flat(generator, least, most)) / 100;
}

static void draw_sites(Magnet *m) {
  const size_t most_twice = chance(0.5) ? 1 : 2 + gsl_rng_uniform_int(generator, 4);
  const double field = chance(0.6) ? between(-8, 8) * between(0, 1) : 0,
               scatter = chance(0.35) ? between(0, 3) : 0, ion = chance(0.7) ? between(-10, 2) : 0;
  m->strides[0] = 1;
  for (; m->sites < MOST_SITES; m->sites++) {
    const size_t k = m->sites,
                 twice = chance(0.7) ? most_twice : 1 + gsl_rng_uniform_int(generator, most_twice);
    if ((m->strides[k + 1] = m->strides[k] * (twice + 1)) > MOST_STATES)
      break;
    m->spins[k] = (double)twice / 2;
    m->fields[k] = field + scatter * between(-1, 1);
    m->ions[k] = ion;
  }
}

// A ring, with some chords. The first bond makes S^3 the easy axis.
static void draw_bonds(Magnet *m) {
  const double delta = between(1.1, 10) * (chance(0.6) ? 1 : -1), chords = between(0, 0.4);
  const bool hops = chance(0.8), is_random = chance(0.4);
  m->signs[0] = 1;
  for (size_t a = 1; a < m->sites; a++)
    for (size_t b = a; b--;) {
      if (b + 1 < a && !(a + 1 == m->sites && !b) && !chance(chords))
        continue;
      m->hops[a][b] = hops ? (is_random ? between(0.3, 1) : 1) : 0;
      m->jz[a][b] = delta * (is_random && a > 1 ? between(0.1, 1) * (chance(0.7) ? 1 : -1) : 1);
      const double sign = m->jz[a][b] > 0 ? -m->signs[b] : m->signs[b];
      m->is_frustrated |= b + 1 < a && sign != m->signs[a];
      m->signs[a] = b + 1 < a ? m->signs[a] : sign;
    }
}

static bool write_cell(const Magnet *m, const char *path) {
  FILE *file = fopen(path, "w");
  if (!file)
    return false;
  fprintf(file, "site spin field3 single_ion\n");
  for (size_t k = 0; k < m->sites; k++)
    fprintf(file, "%zu %g %.10g %g\n", k, m->spins[k], m->fields[k], m->ions[k]);
  fprintf(file, "\nfrom to jxy jz\n");
  for (size_t a = 0; a < m->sites; a++)
    for (size_t b = 0; b < a; b++)
      if (m->jz[a][b] != 0)
        fprintf(file, "%zu %zu %g %.10g\n", a, b, 0 - m->hops[a][b], m->jz[a][b]);
  return !fclose(file);
}

static double s3(const Magnet *m, size_t state, size_t site) {
  const size_t raised = state % m->strides[site + 1] / m->strides[site];
  return (double)raised - m->spins[site];
}

// The element of S+ or S- from that state.
static double ladder(const Magnet *m, size_t state, size_t site, double sign) {
  const double spin = m->spins[site], now = s3(m, state, site);
  return sqrt(spin * (spin + 1) - now * (now + sign));
}

static void add_both_ways(gsl_matrix *matrix, size_t from, size_t to, double element) {
  if (element == 0)
    return;
  *gsl_matrix_ptr(matrix, from, to) += element;
  *gsl_matrix_ptr(matrix, to, from) += element;
}

static void fill_hamiltonian(const Magnet *m, gsl_matrix *h) {
  for (size_t state = 0; state < h->size1; state++)
    for (size_t a = 0; a < m->sites; a++) {
      const double own = s3(m, state, a), up = ladder(m, state, a, 1);
      *gsl_matrix_ptr(h, state, state) += own * (m->ions[a] * own - m->fields[a]);
      add_both_ways(h, state, state + m->strides[a], -m->field / 2 * up);
      for (size_t b = 0; b < a; b++) {
        *gsl_matrix_ptr(h, state, state) += m->jz[a][b] * own * s3(m, state, b);
        add_both_ways(h, state, state + m->strides[a] - m->strides[b],
                      -m->hops[a][b] / 2 * up * ladder(m, state, b, -1));
      }
    }
}

typedef struct {
  size_t count;
  double energies[MOST_STATES], weights[MOST_STATES];
  gsl_matrix *vectors;
} Spectrum;

// Of a sum of S^3: its mean, that of its square, and that of the square of its mean over time.
typedef struct {
  double mean, square, slow_square;
} Moments;

static Moments moments_of(const Magnet *m, const Spectrum *s, bool is_staggered) {
  double values[MOST_STATES] = {0};
  for (size_t state = 0; state < s->count; state++)
    for (size_t site = 0; site < m->sites; site++)
      values[state] += (is_staggered ? m->signs[site] : 1) * s3(m, state, site);
  Moments out = {0};
  for (size_t a = 0; a < s->count; a++)
    for (size_t b = 0; s->weights[a] > 1e-18 && b < s->count; b++) {
      double element = 0;
      for (size_t k = 0; k < s->count; k++)
        element += gsl_matrix_get(s->vectors, k, a) * values[k] * gsl_matrix_get(s->vectors, k, b);
      const double gap = m->beta * (s->energies[b] - s->energies[a]), square = element * element;
      out.mean += a == b ? s->weights[a] * element : 0;
      out.square += s->weights[a] * square;
      out.slow_square += s->weights[a] * square *
                         (fabs(gap) < 1e-6 ? 1
                          : gap > 0        ? -2 * expm1(-gap) / gap
                                           : 0);
    }
  return out;
}

static void print_averages(const Magnet *m, const Spectrum *s) {
  const double n = (double)m->sites;
  double energy = 0, square = 0, phi1 = 0;
  for (size_t k = 0; k < s->count; k++) {
    energy += s->weights[k] * s->energies[k];
    square += s->weights[k] * s->energies[k] * s->energies[k];
    for (size_t state = 0; state < s->count; state++)
      for (size_t site = 0; site < m->sites; site++)
        if (ladder(m, state, site, 1) > 0)
          phi1 += s->weights[k] * ladder(m, state, site, 1) * gsl_matrix_get(s->vectors, state, k) *
                  gsl_matrix_get(s->vectors, state + m->strides[site], k);
  }
  const Moments total = moments_of(m, s, false), order = moments_of(m, s, true);
  printf("total_energy %.10f\nspecific_heat %.10f\nm3 %.10f\nchi3 %.10f\n", energy / n,
         m->beta * m->beta * (square - energy * energy) / n, total.mean / n,
         m->beta * (total.slow_square - total.mean * total.mean) / n);
  if (m->field > 0)
    printf("phi1 %.10f\n", phi1 / n);
  if (!m->is_frustrated)
    printf("structure3 %.10f\nchi_order %.10f\n", order.square / n,
           m->beta * order.slow_square / n);
}

int main(int argc, char **argv) {
  if (argc != 3)
    return 2;
  generator = gsl_rng_alloc(gsl_rng_mt19937);
  gsl_rng_set(generator, strtoul(argv[1], NULL, 10));
  static Magnet m;
  draw_sites(&m);
  draw_bonds(&m);
  m.beta = round(100 * exp(between(log(0.5), log(20)))) / 100;
  m.field = chance(0.45) ? between(0.05, 3) : 0;
  if (!write_cell(&m, argv[2]))
    return 1;
  printf("--beta %g --field %g\n", m.beta, m.field);
  static Spectrum s;
  s.count = m.strides[m.sites];
  s.vectors = gsl_matrix_alloc(s.count, s.count);
  gsl_matrix *h = gsl_matrix_calloc(s.count, s.count);
  gsl_vector_view energies = gsl_vector_view_array(s.energies, s.count);
  gsl_eigen_symmv_workspace *space = gsl_eigen_symmv_alloc(s.count);
  fill_hamiltonian(&m, h);
  gsl_eigen_symmv(h, &energies.vector, s.vectors, space);
  double z = 0;
  for (size_t k = 0; k < s.count; k++)
    z += s.weights[k] = exp(-m.beta * (s.energies[k] - gsl_vector_min(&energies.vector)));
  for (size_t k = 0; k < s.count; k++)
    s.weights[k] /= z;
  print_averages(&m, &s);
  gsl_eigen_symmv_free(space);
  gsl_matrix_free(h);
  gsl_matrix_free(s.vectors);
  gsl_rng_free(generator);
  return 0;
}
