// The parts of directed loops, and the text of their streams.
#include "unit.h"

#include "base/digits.h"
#include "sampler/directed/chain.h"
#include "sampler/directed/state.h"

#include <stdlib.h>
#include <string.h>

static BondKind random_kind(Random *random) {
  BondKind kind = {random_uniform(random), 4 * random_uniform(random) - 2,
                   .has_odd_ring = (uint32_t)pick(random, 2)};
  for (size_t side = 0; side < 2; side++) {
    kind.field3[side] = 2 * random_uniform(random) - 1;
    kind.single_ion[side] = random_uniform(random) - 0.5;
    kind.states[side] = 2 + (uint32_t)pick(random, 5);
  }
  if (!pick(random, 4)) // a site with the ghost, in a field B
    kind = (BondKind){.states = {kind.states[0], 1}, .field = 2 * random_uniform(random)};
  kind.slack = (double)pick(random, 3);
  return kind;
}

// From the textbook's S(S + 1) - m m', between the leg's state and the one that the head leaves.
static double head_element(const BondKind *kind, VertexState vertex, uint32_t leg) {
  const double spin = (kind->states[leg % 2] - 1) / 2.0, m = vertex.states[leg] - spin;
  if (kind->field > 0 && leg % 2)
    return 1;
  return sqrt(fmax(0, spin * (spin + 1) - m * (m + (leg < UPPER_LEG ? 1 : -1))));
}

// A head that leaves at a leg is the state of one that enters there, with the vertex that stays.
static void check_balance(const BondKind *kind, WeightScale scale, VertexState vertex,
                          uint32_t entrance) {
  Exits exits, others;
  if (!vertex_exits(kind, scale, vertex, entrance, &exits))
    return;
  const double weight = vertex_weight(kind, scale, vertex) * head_element(kind, vertex, entrance);
  double outflow = 0, inflow = 0;
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    assert_true(exits.flows[leg] >= 0);
    outflow += exits.flows[leg];
    inflow +=
        vertex_exits(kind, scale, exits.after[leg], leg, &others) ? others.flows[entrance] : 0;
  }
  assert_near(outflow, weight, 1e-12);
  assert_near(inflow, weight, 1e-12);
}

TEST(as_much_flows_into_each_way_as_out_of_it) {
  Random random = random_new(1, 0);
  for (int round = 0; round < 300; round++) {
    const BondKind kind = random_kind(&random);
    const WeightScale scale = bond_scale(&kind);
    for (int32_t a = 0; a < (int32_t)kind.states[0]; a++)
      for (int32_t b = 0; b < (int32_t)kind.states[1]; b++) {
        const double diagonal = vertex_weight(&kind, scale, (VertexState){{a, b, a, b}});
        assert_true(diagonal >= 0 && diagonal <= scale.top + 1e-12);
        for (int32_t way = 0; way < 3 * LEGS; way++)
          check_balance(&kind, scale, (VertexState){{a, b, a + way / LEGS - 1, b - way / LEGS + 1}},
                        (uint32_t)(way % LEGS));
      }
  }
}

TEST(a_survival_has_its_exponential_probability) {
  enum { DRAWS = 200000 };
  static const double EXPONENTS[] = {-1, 0, 0.3, 1, 2.6};
  Random random = random_new(2, 0);
  for (size_t k = 0; k < COUNT_OF(EXPONENTS); k++) {
    const double p = fmin(1, exp(-EXPONENTS[k]));
    double count = 0;
    for (int draw = 0; draw < DRAWS; draw++)
      count += random_survives(&random, EXPONENTS[k]);
    assert_near(count / DRAWS, p, 4 * sqrt(p * (1 - p) / DRAWS));
  }
}

TEST(fields_are_written_and_read_as_the_c_library_would) {
  Random random = random_new(3, 0);
  Text text = text_new(ctx);
  Columns columns;
  directed_columns_write_names(DIRECTED_COLUMNS, &text);
  text.data[text.size - 1] = '\0';
  assert_ok(directed_columns_read_names(ctx, text.data, DIRECTED_COLUMNS, &columns));
  for (int round = 0; round < 2000; round++) {
    double values[DIRECTED_COLUMNS], read[DIRECTED_COLUMNS];
    for (size_t k = 0; k < DIRECTED_COLUMNS; k++) {
      values[k] = gaussian_variate(&random) * pow(10, (double)pick(&random, 34) - 19);
      values[k] = pick(&random, 3) ? values[k] : round % 2 ? rint(4 * values[k]) / 4 : 0;
    }
    text.size = 0;
    directed_columns_write(values, DIRECTED_COLUMNS, &text);
    memset(text_reserve(&text, DIGITS_PADDING) - 1, 0, DIGITS_PADDING);
    assert_ok(directed_columns_parse(ctx, &columns, text.data, read));
    char *rest = text.data;
    for (size_t k = 0; k < DIRECTED_COLUMNS; k++) {
      assert_near(strtod(rest, &rest), read[k], 1e-15 * fabs(read[k]));
      assert_near(read[k], values[k], 5.1e-10 * fabs(values[k]) + 5.1e-17);
    }
  }
}

TEST(passages_survive_their_text) {
  Random random = random_new(4, 0);
  for (size_t sites = 1; sites < 300; sites += 37) {
    Passages written = passages_new(ctx, sites), read = passages_new(ctx, sites + 1);
    written.tries = 1 + pick(&random, 1000);
    for (size_t k = 0; k < COPIES * sites; k++)
      written.spins[k] = (int8_t)((int32_t)pick(&random, 41) - 20);
    for (size_t k = 0; k < sites; k++)
      passages_push(ctx, &written,
                    (HeadPassage){(uint32_t)pick(&random, sites), (uint32_t)(sites - 1 - k)});
    Text text = text_new(ctx);
    passages_write(&written, sites, &text);
    memset(text_reserve(&text, DIGITS_PADDING) - 1, 0, DIGITS_PADDING);
    assert_ok(passages_parse(ctx, sites, text.data, &read));
    assert_true(read.tries == written.tries && read.count == written.count);
    assert_memory_equal(read.spins, written.spins, COPIES * sites);
    assert_memory_equal(read.items, written.items, sites * sizeof *read.items);
    assert_refused(passages_parse(ctx, sites + 1, text.data, &read), "damaged snapshot");
  }
}

static void start_chain(DirectedChain *chain) {
  Run run = {
      on_square(3, (System){.beta = 2, .delta = -0.5, .perturbations.of[PARAMETER_FIELD3] = 0.05}),
      20, .seed = 5};
  assert_ok(run_complete(ctx, WITH_TRIALS, &run) &&
            directed_chain_new(ctx, &run, PATH_AUTO, chain));
}

// Restoring follows every world line and counts the windings anew.
TEST(the_tallies_stay_those_of_the_world_lines) {
  static DirectedChain chain, twin;
  Text lines = text_new(ctx);
  start_chain(&chain);
  for (int round = 0; round < 200; round++) {
    for (size_t sweep = 0; sweep < chain.engine.batch; sweep++)
      round < 20 && !sweep ? directed_chain_warm_up(&chain) : directed_chain_sweep(&chain, &lines);
    Text bytes = text_new(ctx);
    directed_chain_save(&chain, &bytes);
    start_chain(&twin);
    assert_ok(directed_chain_restore(&twin, (Bytes){bytes.data, bytes.data + bytes.size}));
    for (size_t k = 0; k < COPIES; k++)
      assert_memory_equal(twin.engine.copies[k].tallies + TALLY_WINDINGS,
                          chain.engine.copies[k].tallies + TALLY_WINDINGS,
                          MAX_DIMENSION * sizeof(int64_t));
    bytes.data[sizeof(Random) + sizeof(Tuning) + sizeof(uint64_t)] = 2; // no state of spin 1/2
    start_chain(&twin);
    assert_refused(directed_chain_restore(&twin, (Bytes){bytes.data, bytes.data + bytes.size}),
                   "damaged");
  }
}

SUITE(DIRECTED_SUITE, CASE(as_much_flows_into_each_way_as_out_of_it),
      CASE(a_survival_has_its_exponential_probability),
      CASE(fields_are_written_and_read_as_the_c_library_would), CASE(passages_survive_their_text),
      CASE(the_tallies_stay_those_of_the_world_lines));
