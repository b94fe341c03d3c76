// Loop clusters with binds as the textbooks have them (Evertz, Adv. Phys. 52 (2003) 1), for spin
// 1/2: one list of elements in the order of time, union-find, and a coin for each cluster. It
// shares no code with the tools. Usage: clusters DIMENSION L BETA HOP JZ B SWEEPS SEED, with |JZ|
// >= HOP and an even L. Prints a table.
#include <gsl/gsl_rng.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { BLOCKS = 200, WARMUP = 300 };

typedef struct {
  double time;
  uint32_t from, to;     // sites; they are equal for a cut
  uint32_t below, above; // the two segments whose signs differ at a kink
} Element;

// A sign is that of the order parameter, and so all of a cluster has one.
typedef struct {
  uint32_t parent;
  bool sign;
  double length;
} Segment;

static uint32_t dimension, side, sites, segment_count, *current;
static double beta, hop, jz, field;
static bool *signs;
static Segment *segments;
static Element *kinks, *elements;
static size_t kink_count, element_count, bind_count;
static gsl_rng *generator;

static uint32_t root_of(uint32_t segment) {
  while (segments[segment].parent != segment)
    segment = segments[segment].parent = segments[segments[segment].parent].parent;
  return segment;
}

static void join(uint32_t a, uint32_t b) {
  const uint32_t first = root_of(a), second = root_of(b);
  segments[first > second ? first : second].parent = first > second ? second : first;
}

static uint32_t new_segment(double length) {
  segments[segment_count] = (Segment){segment_count, false, length};
  return segment_count++;
}

static void insert(Element e) {
  e.below = current[e.from];
  if (e.from != e.to && jz < 0) { // a cross
    e.above = current[e.from] = current[e.to];
    current[e.to] = e.below;
  } else { // a cut, or a bar
    const double length = e.from == e.to ? e.time : 2 * e.time;
    join(e.below, current[e.to]);
    segments[e.below].length += length;
    e.above = current[e.from] = current[e.to] = new_segment(-length);
  }
  elements[element_count++] = e;
}

static void offer(double time, double rate) {
  const double pick = gsl_rng_uniform(generator) * rate / sites - field / 2;
  const uint32_t from = (uint32_t)gsl_rng_uniform_int(generator, sites);
  if (pick < 0) {
    insert((Element){time, from, from});
    return;
  }
  const double axis = floor(pick / (fabs(jz) / 2));
  const uint32_t step = axis < 1 ? 1 : side,
                 to = from / step % side + 1 < side ? from + step : from - (side - 1) * step;
  if (signs[from] != signs[to])
    return;
  if (pick - axis * fabs(jz) / 2 < hop / 2)
    insert((Element){time, from, to});
  else
    join(current[from], current[to]), bind_count++;
}

static void make_graph(void) {
  const double rate = sites * (field + dimension * fabs(jz)) / 2;
  segment_count = 0, element_count = bind_count = 0;
  for (uint32_t site = 0; site < sites; site++)
    current[site] = new_segment(0);
  size_t kink = 0;
  for (double time = 0; time < beta;) {
    time -= log(gsl_rng_uniform_pos(generator)) / rate;
    for (; kink < kink_count && kinks[kink].time < time; kink++) {
      insert(kinks[kink]);
      signs[kinks[kink].from] ^= true;
      signs[kinks[kink].to] ^= kinks[kink].from != kinks[kink].to;
    }
    if (time < beta)
      offer(time, rate);
  }
  for (uint32_t site = 0; site < sites; site++)
    segments[current[site]].length += beta, join(current[site], site);
}

// Returns the sum of the clusters' squared lengths.
static double flip_clusters(void) {
  for (uint32_t k = 0; k < segment_count; k++) {
    Segment *root = &segments[root_of(k)];
    segments[k].sign = root == &segments[k] ? gsl_rng_get(generator) & 1 : root->sign;
    if (root != &segments[k])
      root->length += segments[k].length, segments[k].length = 0;
  }
  kink_count = 0;
  for (size_t k = 0; k < element_count; k++)
    if (segments[elements[k].below].sign != segments[elements[k].above].sign)
      kinks[kink_count++] = elements[k];
  double squares = 0;
  for (uint32_t k = 0; k < segment_count; k++)
    squares += segments[k].length * segments[k].length;
  for (uint32_t site = 0; site < sites; site++)
    signs[site] = segments[site].sign;
  return squares;
}

static void print_row(const char *name, const double *blocks) {
  printf("%s\t%.9g\t%.4g\n", name, gsl_stats_mean(blocks, 1, BLOCKS),
         gsl_stats_sd(blocks, 1, BLOCKS) / sqrt(BLOCKS));
}

int main(int argc, char **argv) {
  if (argc != 9)
    return 2;
  dimension = (uint32_t)strtoul(argv[1], NULL, 10), side = (uint32_t)strtoul(argv[2], NULL, 10);
  beta = strtod(argv[3], NULL), hop = strtod(argv[4], NULL);
  jz = strtod(argv[5], NULL), field = strtod(argv[6], NULL);
  const int64_t length = (int64_t)strtod(argv[7], NULL) / BLOCKS;
  sites = dimension == 1 ? side : side * side;
  const size_t room = (size_t)(2 * beta * sites * (field + dimension * hop)) + sites + 1000;
  current = calloc(sites, sizeof *current), signs = calloc(sites, sizeof *signs);
  segments = calloc(room, sizeof *segments);
  kinks = calloc(room, sizeof *kinks), elements = calloc(room, sizeof *elements);
  generator = gsl_rng_alloc(gsl_rng_taus2);
  gsl_rng_set(generator, strtoul(argv[8], NULL, 10));
  double energies[BLOCKS] = {0}, susceptibilities[BLOCKS] = {0};
  for (int64_t sweep = -WARMUP; sweep < length * BLOCKS; sweep++) {
    make_graph();
    const double squares = flip_clusters(), volume = beta * sites;
    if (sweep < 0)
      continue;
    energies[sweep / length] +=
        (dimension * fabs(jz) / 4 + field / 2 - (double)(element_count + bind_count) / volume) /
        (double)length;
    susceptibilities[sweep / length] += squares / (4 * volume) / (double)length;
  }
  printf("observable\tvalue\terror\n");
  print_row("total_energy", energies);
  print_row("chi_order", susceptibilities);
  gsl_rng_free(generator);
  return 0;
}
