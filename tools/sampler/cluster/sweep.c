#include "sampler/cluster/sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// The lines of one site meet those of time 0 in a random order, as far as their spins allow. That
// projects them on the total spin S.
static void close_site(ClusterEngine *c, uint32_t first, uint32_t end) {
  uint32_t open[2][MAX_TWICE_SPIN] = {{0}}, counts[2] = {0};
  for (uint32_t line = first; line < end; line++)
    open[c->spins[line]][counts[c->spins[line]]++] = line;
  for (uint32_t line = first; line < end; line++) {
    const uint32_t spin = c->current[line] & 1;
    uint32_t *chosen = &open[spin][random_below(c->random, counts[spin])];
    c->joins.first[c->join_count] = c->current[line] / 2;
    c->joins.second[c->join_count++] = *chosen;
    *chosen = open[spin][--counts[spin]];
  }
}

static void close_time(ClusterEngine *c) {
  const uint32_t *first = c->elements.first_lines;
  for (uint32_t site = 0; c->elements.counts && site < c->hamiltonian->site_count; site++)
    close_site(c, first[site], first[site + 1]);
}

static double with_spin(double value, uint32_t word) {
  return value * (2 * (int32_t)(word & 1) - 1);
}

// Sums 2 S^3 times its line's factor over each cluster, as weigh.h does for the order.
static void sum_over_clusters(const ClusterEngine *c, const double *factors, double *sums) {
  memset(sums, 0, c->segment_count * sizeof *sums);
  const Junctions *j = &c->junctions;
  for (size_t k = 0; k < c->junction_count; k++) {
    const uint32_t from = j->events.from[k] >> LINE_SHIFT, to = j->events.to[k];
    const double stretch = j->events.times[k] * (factors[from] - (to != from) * factors[to]);
    sums[j->first[k] / 2] += with_spin(stretch, j->first[k]);
    sums[j->second[k] / 2] -= with_spin(stretch, j->second[k]);
  }
  for (uint32_t line = 0; line < c->elements.line_count; line++)
    sums[c->current[line] / 2] += with_spin(TICKS * factors[line], c->current[line]);
}

// The C library's last bit differs between machines. This is good to 1e-11.
static double own_tanh(double x) {
  enum { SQUARINGS = 8 };
  const double y = -2 * (fabs(x) < 16 ? fabs(x) : 16) / (1 << SQUARINGS);
  double power = 1 + y * (1 + y * (1.0 / 2 + y * (1.0 / 6 + y * (1.0 / 24 + y * (1.0 / 120)))));
  for (int round = 0; round < SQUARINGS; round++)
    power *= power;
  return copysign((1 - power) / (1 + power), x);
}

static const double PER_TICK = 0.5 / TICKS; // from a cluster's sum to the mean of S^3 over time

// The mean of the cluster's sign over its flips, if its present one is +1.
static double tilt_of(const ClusterEngine *c, double beta, uint32_t root) {
  return c->fields ? own_tanh(beta * PER_TICK * c->zeemans[root]) : 0;
}

// Of a sum of independent terms that are +-size.
typedef struct {
  double first, second, third, fourth;
} Cumulants;

static inline void cumulants_add(Cumulants *sum, double size, double tilt) {
  const double variance = size * size * (1 - tilt * tilt);
  sum->first += size * tilt;
  sum->second += variance;
  sum->third -= 2 * variance * size * tilt;
  sum->fourth += variance * size * size * (6 * tilt * tilt - 2);
}

// Returns the root of the cluster with the most order.
static uint32_t measure_clusters(const ClusterEngine *c, double beta, ClusterMeasures *out) {
  Cumulants order = {0}, moment = {0};
  uint64_t largest = 0; // its size in whole lines of the time's 2^-8, and then its root
  for (const uint32_t *root = c->roots; root < c->roots + c->cluster_count; root++) {
    const double size = PER_TICK * (double)c->orders[*root];
    const uint64_t key = (uint64_t)llabs(c->orders[*root]) >> 22 << 32 | *root;
    largest = key > largest ? key : largest;
    if (!c->fields && !c->ones) {
      order.second += size * size;
      order.fourth -= 2 * (size * size) * (size * size);
      continue;
    }
    const double tilt = tilt_of(c, beta, *root);
    cumulants_add(&order, size, tilt);
    cumulants_add(&moment, c->ones ? PER_TICK * c->moments[*root] : 0, tilt);
    out->zeeman -= c->fields ? PER_TICK * c->zeemans[*root] : 0;
  }
  const double mean = order.first, square = mean * mean;
  out->over_time[0] = order.second + square;
  out->over_time[1] = order.fourth + 4 * order.third * mean + 3 * order.second * order.second +
                      square * (6 * order.second + square);
  moment = c->is_uniform ? order : moment;
  out->m = moment.first, out->m_square = moment.second + moment.first * moment.first;
  return (uint32_t)largest;
}

static void measure_spins(const ClusterEngine *c, ClusterMeasures *out) {
  int32_t order = 0, up = 0;
  for (uint32_t line = 0; line < c->elements.line_count; line++) {
    order += c->signs[line] * (2 * (int32_t)c->spins[line] - 1);
    up += (int32_t)c->spins[line];
  }
  out->at_once[0] = 0.25 * order * order;
  out->at_once[1] = out->at_once[0] * out->at_once[0];
  if (!c->is_uniform && !c->ones) { // Without B the sum of S^3 is the same at all times.
    out->m = up - 0.5 * c->elements.line_count;
    out->m_square = out->m * out->m;
  }
  uint32_t cuts = 0;
  for (size_t k = 0; c->hamiltonian->field > 0 && k < c->kink_count; k++)
    cuts += !(c->kinks.from[k] & NEEDS_OPPOSITE);
  out->field_kinks = cuts;
}

// The choice must not depend on the clusters' present signs.
static void list_largest(const ClusterEngine *c, double beta, ListedGraph *out) {
  uint32_t largest[LISTED_CLUSTERS];
  size_t count = 0;
  int64_t rest = 0, least = 0;
  for (const uint32_t *root = c->roots; root < c->roots + c->cluster_count; root++) {
    const int64_t size = llabs(c->orders[*root]);
    rest += c->orders[*root];
    if (size <= least)
      continue;
    size_t at = count < LISTED_CLUSTERS ? count++ : count - 1;
    for (; at && llabs(c->orders[largest[at - 1]]) < size; at--)
      largest[at] = largest[at - 1];
    largest[at] = *root;
    least = count < LISTED_CLUSTERS ? 0 : llabs(c->orders[largest[count - 1]]);
  }
  *out = (ListedGraph){0};
  for (size_t k = 0; k < count; k++) {
    const int64_t order = c->orders[largest[k]];
    rest -= order;
    out->sizes[k] = PER_TICK * (double)llabs(order);
    out->tilts[k] = (order < 0 ? -1 : 1) * tilt_of(c, beta, largest[k]);
  }
  out->rest = PER_TICK * (double)rest;
}

// Any chance that depends on the graph alone is exact. To flip a giant cluster nearly always, and
// the others seldom, changes more of their relative signs than a coin for each.
static void choose_flips(ClusterEngine *c, uint32_t largest) {
  const bool has_giant =
      !c->fields && llabs(c->orders[largest]) > (int64_t)(TICKS / 32) * c->elements.line_count;
  for (size_t first = 0; first < c->cluster_count; first += 64) {
    uint64_t coins = random_word(c->random);
    if (has_giant) { // Then the chance is 3/16.
      coins &= random_word(c->random);
      const uint64_t either = random_word(c->random);
      coins &= either | random_word(c->random);
    }
    for (size_t k = first; k < size_min(first + 64, c->cluster_count); k++, coins >>= 1)
      c->flips[c->roots[k]] = coins & 1;
  }
  if (has_giant)
    c->flips[largest] = random_word(c->random) >> 59 != 0;
}

// Metropolis's rule: a flip stands if an exponential variate exceeds its cost.
static void resist_flips(ClusterEngine *c, double beta) {
  const double unit = 2 * beta * PER_TICK * (1 << GAP_BITS);
  c->passes->draw_exponentials(c->random, c->cluster_count, c->variates);
  for (size_t k = 0; k < c->cluster_count; k++)
    c->flips[c->roots[k]] &= c->variates[k] + 0.5 > unit * c->zeemans[c->roots[k]];
}

// N elements stand for the energy -N/beta, with the variance N/beta^2 beside that of H. Most of
// that is the noise of the candidates' number K, which has the mean L and knows nothing of the
// spins. So we take N - p (K - L), whose further variance is the mean of N - 2 p kept + p^2 K.
static void measure_energy(const ClusterEngine *c, double beta, size_t candidates,
                           ClusterMeasures *out) {
  const double elements = (double)c->element_count, kept = elements - (double)c->kink_count,
               mean = beta * c->elements.rate, p = c->usual_keep;
  out->energy =
      c->elements.shift - (elements - p * ((double)candidates - mean)) / beta + out->zeeman;
  out->noise = (elements - 2 * p * kept + p * p * (double)candidates) / (beta * beta);
  out->kept = mean > 0 ? kept / mean : 0;
}

ClusterMeasures clusters_sweep(ClusterEngine *c, double beta, size_t candidates,
                               ListedGraph *listed) {
  // The capacity is so many standard deviations away that it never cuts anything off.
  c->passes->make_graph(c, size_min(candidates, c->capacity - c->kink_count));
  close_time(c);
  c->passes->find_clusters(c);
  if (c->fields)
    sum_over_clusters(c, c->fields, c->zeemans);
  if (c->ones)
    sum_over_clusters(c, c->ones, c->moments);
  ClusterMeasures out = {0};
  choose_flips(c, measure_clusters(c, beta, &out));
  measure_spins(c, &out);
  measure_energy(c, beta, candidates, &out);
  if (listed)
    list_largest(c, beta, listed);
  if (c->fields)
    resist_flips(c, beta);
  c->passes->flip(c);
  return out;
}
