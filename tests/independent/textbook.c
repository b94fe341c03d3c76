// The loop algorithm as the textbooks have it: continuous time, the S^1 basis, and union-find.
// It shares no code with the tools, and serves as a check of their physics and a scale of speed.
// Usage: textbook L beta B sweeps
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { BLOCKS = 100, WARMUP = 100 };

typedef struct {
  double time;
  uint32_t i, j;
  uint32_t below, above; // a segment that ends here on site i, and the one that starts here
  bool is_bar;
} Vertex;

// A piece of a world line between two vertices.
typedef struct {
  uint32_t parent;
  double length;
  bool up;
} Segment;

typedef struct {
  uint32_t size, sites;
  double beta, field;
  gsl_rng *rng;
  bool *spins;
  Vertex *kinks, *vertices;
  size_t kink_count, vertex_count, segment_count;
  Segment *segments;
  uint32_t *open; // the segment now at each site
} Lattice;

static uint32_t find(Segment *segments, uint32_t s) {
  while (segments[s].parent != s)
    s = segments[s].parent = segments[segments[s].parent].parent;
  return s;
}

static void unite(Segment *segments, uint32_t a, uint32_t b) {
  a = find(segments, a);
  b = find(segments, b);
  segments[a > b ? a : b].parent = a > b ? b : a;
}

static uint32_t start_segment(Lattice *l, uint32_t site, double time) {
  const uint32_t s = (uint32_t)l->segment_count++;
  l->segments[s] = (Segment){s, -time, false};
  return l->open[site] = s;
}

static void add_vertex(Lattice *l, Vertex v) {
  const uint32_t a = l->open[v.i], b = l->open[v.j];
  l->segments[a].length += v.time;
  l->segments[b].length += v.time;
  const uint32_t c = start_segment(l, v.i, v.time), d = start_segment(l, v.j, v.time);
  unite(l->segments, a, v.is_bar ? b : d);
  unite(l->segments, c, v.is_bar ? d : b);
  v.below = a;
  v.above = c;
  l->vertices[l->vertex_count++] = v;
}

// Kinks stay. New vertices come at rate 1/2 on each bond of parallel spins.
static void build_graph(Lattice *l) {
  l->vertex_count = l->segment_count = 0;
  for (uint32_t site = 0; site < l->sites; site++)
    start_segment(l, site, 0);
  size_t kink = 0;
  double time = 0;
  while (time < l->beta) {
    time += gsl_ran_exponential(l->rng, 1.0 / l->sites);
    for (; kink < l->kink_count && l->kinks[kink].time < time; kink++) {
      add_vertex(l, l->kinks[kink]);
      l->spins[l->kinks[kink].i] ^= 1;
      l->spins[l->kinks[kink].j] ^= 1;
    }
    const uint32_t choice = (uint32_t)gsl_rng_uniform_int(l->rng, 4UL * l->sites), i = choice / 4;
    const uint32_t j =
        choice & 1 ? (i + l->size) % l->sites : i / l->size * l->size + (i + 1) % l->size;
    if (time < l->beta && l->spins[i] == l->spins[j])
      add_vertex(l, (Vertex){.time = time, .i = i, .j = j, .is_bar = choice & 2});
  }
  for (uint32_t site = 0; site < l->sites; site++) {
    l->segments[l->open[site]].length += l->beta;
    unite(l->segments, l->open[site], site);
  }
}

// Returns chi_1 at B = 0, and Phi_1 in a field.
static double flip_loops(Lattice *l) {
  const double volume = l->beta * l->sites;
  Segment *segments = l->segments;
  for (uint32_t s = 0; s < l->segment_count; s++)
    if (find(segments, s) != s)
      segments[find(segments, s)].length += segments[s].length;
  double sum = 0;
  for (uint32_t s = 0; s < l->segment_count; s++)
    if (segments[s].parent == s) {
      const double length = segments[s].length,
                   bias = l->field > 0 ? tanh(l->field * length / 2) : 0;
      segments[s].up = 2 * gsl_rng_uniform(l->rng) < 1 + bias;
      sum += length / (2 * volume) * (l->field > 0 ? bias : length / 2);
    }
  l->kink_count = 0;
  for (const Vertex *v = l->vertices; v < l->vertices + l->vertex_count; v++)
    if (segments[find(segments, v->below)].up != segments[find(segments, v->above)].up)
      l->kinks[l->kink_count++] = *v;
  for (uint32_t site = 0; site < l->sites; site++)
    l->spins[site] = segments[find(segments, site)].up;
  return sum;
}

static void report(const char *name, const double *blocks) {
  printf("%s\t%.10g\t%.6g\n", name, gsl_stats_mean(blocks, 1, BLOCKS),
         gsl_stats_sd(blocks, 1, BLOCKS) / sqrt(BLOCKS));
}

int main(int argc, char **argv) {
  if (argc != 5)
    return 2;
  Lattice l = {.size = (uint32_t)strtoul(argv[1], NULL, 10),
               .beta = strtod(argv[2], NULL),
               .field = strtod(argv[3], NULL),
               .rng = gsl_rng_alloc(gsl_rng_taus2)};
  const int64_t per_block = strtol(argv[4], NULL, 10) / BLOCKS;
  l.sites = l.size * l.size;
  const double volume = l.beta * l.sites;
  const size_t most = (size_t)(2 * volume) + 1000;
  l.spins = calloc(l.sites, sizeof *l.spins);
  l.open = calloc(l.sites, sizeof *l.open);
  l.kinks = calloc(most, sizeof *l.kinks);
  l.vertices = calloc(most, sizeof *l.vertices);
  l.segments = calloc(2 * most + l.sites, sizeof *l.segments);
  const bool ok = l.spins && l.open && l.kinks && l.vertices && l.segments && per_block > 0;
  double energy[BLOCKS] = {0}, order[BLOCKS] = {0};
  for (int64_t sweep = -WARMUP; ok && sweep < per_block * BLOCKS; sweep++) {
    build_graph(&l);
    const double value = flip_loops(&l);
    if (sweep >= 0) {
      energy[sweep / per_block] += (0.5 - (double)l.vertex_count / volume) / (double)per_block;
      order[sweep / per_block] += value / (double)per_block;
    }
  }
  printf("observable\tvalue\terror\n");
  report("energy", energy);
  report(l.field > 0 ? "phi1" : "chi1", order);
  free(l.spins), free(l.open), free(l.kinks), free(l.vertices), free(l.segments);
  gsl_rng_free(l.rng);
  return !ok;
}
