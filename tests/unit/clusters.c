// The parts of the cluster engine, each against a plain second implementation.
#include "unit.h"

#include "base/digits.h"
#include "sampler/cluster/clusters.h"
#include "sampler/cluster/sweep.h"
#include "sampler/diagonal_energy.h"

#include <string.h>

enum { SITES = 12, BONDS = 20 };

static Hamiltonian random_hamiltonian(Random *random) {
  Hamiltonian h = {NEW(ctx, SiteTerm, SITES),
                   NULL,
                   NEW(ctx, BondTerm, BONDS),
                   SITES,
                   1,
                   BONDS,
                   .most_states = pick(random, 2) ? 2 : 5,
                   .field = (double)pick(random, 2)};
  for (SiteTerm *site = h.sites; site < h.sites + SITES; site++)
    *site = (SiteTerm){random_uniform(random) - 0.5, random_uniform(random) - 0.7,
                       2 + (uint32_t)pick(random, h.most_states - 1), pick(random, 2)};
  for (BondTerm *bond = h.bonds; bond < h.bonds + BONDS; bond++) {
    const uint32_t from = (uint32_t)pick(random, SITES);
    *bond = (BondTerm){random_uniform(random), 3 * random_uniform(random) - 1.5, from,
                       (from + 1 + (uint32_t)pick(random, SITES - 1)) % SITES};
  }
  return h;
}

static ClusterEngine *engine_for(const Hamiltonian *h, Random *random) {
  VectorPath path = PATH_AUTO;
  assert_ok(vector_path_resolve(ctx, &path));
  ClusterEngine *c = clusters_new(ctx, h, path, random);
  clusters_allocate(c, 5000);
  const WorldLines empty = world_lines_new(ctx, h);
  clusters_load(c, &empty);
  return c;
}

static double energy_of_states(const Hamiltonian *h, const uint8_t *states) {
  double energy = 0, spins[SITES];
  for (uint32_t site = 0; site < SITES; site++) {
    spins[site] = states[site] - site_spin(&h->sites[site]);
    energy +=
        h->sites[site].single_ion * spins[site] * spins[site] - h->sites[site].field3 * spins[site];
  }
  for (const BondTerm *bond = h->bonds; bond < h->bonds + BONDS; bond++)
    energy += bond->jz * spins[bond->from] * spins[bond->to];
  return energy;
}

// Weighs the whole energy of each stretch between two hops.
static double plain_diagonal_energy(const Hamiltonian *h, const WorldLines *lines) {
  uint8_t states[SITES];
  memcpy(states, lines->states, SITES);
  double energy = 0, time = 0;
  for (size_t k = 0; k < lines->count; time = lines->times[k++]) {
    energy += (lines->times[k] - time) * energy_of_states(h, states);
    const uint32_t place = hop_place(lines->hops[k]),
                   from = place < BONDS ? h->bonds[place].from : place - BONDS;
    states[from] = (uint8_t)(states[from] + hop_change(lines->hops[k]));
    if (place < BONDS)
      states[h->bonds[place].to] =
          (uint8_t)(states[h->bonds[place].to] - hop_change(lines->hops[k]));
  }
  return (energy + (TICKS - time) * energy_of_states(h, states)) / TICKS;
}

// Restoring follows every world line, and refuses any that does not close.
TEST(sweeps_leave_closed_world_lines_of_a_known_energy) {
  Random random = random_new(11, 0);
  for (int round = 0; round < 60; round++) {
    const Hamiltonian h = random_hamiltonian(&random);
    const DiagonalTerms terms = diagonal_terms_new(ctx, &h);
    ClusterEngine *c = engine_for(&h, &random);
    WorldLines lines = world_lines_new(ctx, &h), read = world_lines_new(ctx, &h);
    for (int sweep = 0; sweep < 20; sweep++) {
      clusters_sweep(c, 3, pick(&random, 600), NULL);
      clusters_store(c, &lines);
      diagonal_turn_idle_sites(&terms, 3, &random, &lines);
      Text bytes = text_new(ctx);
      world_lines_save(&h, &lines, &bytes);
      assert_true(
          world_lines_restore(ctx, &h, 5000, &(Bytes){bytes.data, bytes.data + bytes.size}, &read));
      assert_near(diagonal_energy(&terms, &read), plain_diagonal_energy(&h, &lines), 1e-9);
      bytes.data[bytes.size - 1] ^= (char)0x80; // turns the last hop around
      assert_false(
          world_lines_restore(ctx, &h, 5000, &(Bytes){bytes.data, bytes.data + bytes.size}, &read));
      clusters_load(c, &lines);
    }
  }
}

TEST(joins_give_the_clusters_of_a_plain_relabelling) {
  Random random = random_new(12, 0);
  const Hamiltonian h = random_hamiltonian(&random);
  ClusterEngine *c = engine_for(&h, &random);
  memset(c->current, 0, c->elements.line_count * sizeof *c->current);
  for (int round = 0; round < 200; round++) {
    uint32_t labels[600];
    c->segment_count = 1 + pick(&random, COUNT_OF(labels));
    c->join_count = pick(&random, 2 * c->segment_count);
    for (uint32_t segment = 0; segment < c->segment_count; segment++)
      labels[segment] = segment;
    for (size_t k = 0; k < c->join_count; k++) {
      const uint32_t a = labels[c->joins.first[k] = (uint32_t)pick(&random, c->segment_count)],
                     b = labels[c->joins.second[k] = (uint32_t)pick(&random, c->segment_count)];
      for (size_t segment = 0; segment < c->segment_count; segment++)
        labels[segment] =
            labels[segment] == size_max(a, b) ? (uint32_t)size_min(a, b) : labels[segment];
    }
    c->passes->find_clusters(c);
    assert_memory_equal(c->parents, labels, c->segment_count * sizeof *labels);
  }
}

TEST(candidates_fall_among_the_hops_by_their_times) {
  Random random = random_new(13, 0);
  const Hamiltonian h = random_hamiltonian(&random);
  const ClusterPasses *passes = engine_for(&h, &random)->passes;
  WorldLines lines = world_lines_new(ctx, &h);
  uint32_t times[1100];
  uint8_t marks[300];
  double sum = 0, total = 0;
  for (int round = 0; round < 500; round++) {
    const size_t count = pick(&random, round % 2 ? 1000 : 10);
    world_lines_resize(ctx, &lines, pick(&random, round % 3 ? 1000 : 10));
    passes->draw_times(&random, lines.count, lines.times);
    passes->interleave(&random, &lines, count, times, marks);
    for (size_t hop = 0, candidate = 0; hop + candidate < lines.count + count;) {
      const bool is_candidate =
          hop == lines.count || (candidate < count && times[candidate] < lines.times[hop]);
      assert_int_equal(marks[(hop + candidate) / 8] >> (hop + candidate) % 8 & 1, is_candidate);
      assert_true(!candidate || candidate == count || times[candidate] >= times[candidate - 1]);
      sum += is_candidate ? pow((double)times[candidate] / TICKS, 2) : 0;
      candidate += is_candidate, hop += !is_candidate;
    }
    total += (double)count;
  }
  assert_near(sum / total, 1.0 / 3, 4 * 0.3 / sqrt(total));
}

TEST(a_line_of_clusters_survives_its_text) {
  Random random = random_new(14, 0);
  const System system = on_square(10, (System){.beta = 1, .delta = 2});
  for (int round = 0; round < 200; round++) {
    CopyClusters written[COPIES], read[COPIES];
    double *values = (double *)written;
    const size_t count = COPIES * (sizeof *written / sizeof *values);
    for (size_t k = 0; k < count; k++)
      values[k] = (2 * random_uniform(&random) - 1) * pow(10, -(double)pick(&random, 9));
    Text text = text_new(ctx);
    cluster_line_write(written, &text);
    memset(text_reserve(&text, DIGITS_PADDING) - 1, 0, DIGITS_PADDING);
    assert_ok(cluster_line_parse(ctx, &system, text.data, read));
    for (size_t k = 0; k < count; k++)
      assert_near(((double *)read)[k], values[k], 5.1e-7 * fabs(values[k]));
    *strrchr(text.data, ' ') = '\0';
    assert_refused(cluster_line_parse(ctx, &system, text.data, read), "damaged line of clusters");
  }
}

SUITE(CLUSTERS_SUITE, CASE(sweeps_leave_closed_world_lines_of_a_known_energy),
      CASE(joins_give_the_clusters_of_a_plain_relabelling),
      CASE(candidates_fall_among_the_hops_by_their_times),
      CASE(a_line_of_clusters_survives_its_text));
