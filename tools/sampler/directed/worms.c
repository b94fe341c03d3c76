#include "sampler/directed/worms.h"

#include "sampler/directed/times.h"
#include "sampler/directed/tuning.h"
#include "sampler/directed/turns.h"

static Record *record_of(const Engine *e, size_t k) {
  return &e->records[e->copies[k].sweeps_done][k];
}

static void measure_time_zero(const Engine *e, size_t k, Copy *copy) {
  const Hamiltonian *h = &e->hamiltonian;
  int8_t *snapshot = e->passages ? e->passages[copy->sweeps_done].spins + k * h->site_count : NULL;
  int64_t sum = 0, order = 0;
  double zeeman = 0;
  for (uint32_t site = 0; site < h->site_count; site++) {
    const int32_t state = (int32_t)(copy->states[site] / TYPE_SIZE),
                  twice = 2 * state + 1 - (int32_t)h->sites[site].states;
    sum += state;
    order += h->sites[site].is_opposite ? -twice : twice;
    zeeman -= h->sites[site].field3 * twice;
    if (snapshot)
      snapshot[site] = (int8_t)twice;
  }
  copy->tallies[TALLY_M] = sum;
  copy->tallies[TALLY_HOPS] = 0;
  *record_of(e, k) = (Record){.first_tally = sum, .zeeman = zeeman / 2, .order = (double)order / 2};
}

static void begin_sweep(Engine *e, size_t k) {
  Copy *copy = &e->copies[k];
  const uint32_t hops = e->turns ? turns_take(e, k) : e->passes->collect_hops(e, copy);
  const Poisson *law = e->turns ? turns_candidates(e, k) : &e->candidates[tuning_stage(e, k)];
  measure_time_zero(e, k, copy);
  // The capacity is so many standard deviations away that it never cuts anything off.
  const size_t candidates = size_min(poisson_draw(law, &e->random), e->capacity - hops);
  if (e->turns)
    turns_interleave(e, k, candidates);
  Diagonals *diagonals = &record_of(e, k)->diagonals;
  *diagonals = (Diagonals){hops, (uint32_t)candidates};
  e->passes->redraw(e, copy, diagonals);
  if (e->times)
    worm_times_begin_sweep(e, k);
}

static void end_sweep(Engine *e, size_t k) {
  Copy *copy = &e->copies[k];
  const uint32_t *types = e->types + copy->first_gate, sites = e->tables.site_count;
  for (uint32_t site = 0; site < sites; site++)
    copy->states[site] = types[site] - e->tables.gates[site];
  if (e->turns && !copy->is_abandoned)
    turns_keep(e, k);
  copy->is_abandoned = false;
  copy->sweeps_done++;
}

// To end a measured sweep by its steps would bias it.
static bool is_sweep_over(const Engine *e, const Copy *copy, const Record *record) {
  return copy->is_abandoned || (e->is_warming_up ? tuning_work(record) >= tuning_steps(e, copy)
                                                 : record->tries == e->tries);
}

// Every try leaves an exact sample, whether it began a worm or not.
static void count_try(const Engine *e, const Copy *copy, Record *record) {
  const double m = (double)(copy->tallies[TALLY_M] - record->first_tally);
  record->tries++;
  record->m += m;
  record->more_hops += (double)copy->tallies[TALLY_HOPS];
  record->m_square += m * m;
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++) {
    const double winding = (double)copy->tallies[TALLY_WINDINGS + axis];
    record->windings[axis] += winding * winding;
    for (uint32_t other = 0; other < axis && system_is_oblique(&e->run.system); other++) {
      const double sum = winding + (double)copy->tallies[TALLY_WINDINGS + other];
      record->pair_windings[axis_of_pair(axis, other) - AXIS_XY] += sum * sum;
    }
  }
}

static uint32_t start_limit(const Engine *e, uint32_t leg) {
  return e->tables.start_limits[e->types[leg / LEGS] / sizeof(Scattering) + leg % LEGS];
}

// Some tries put the tail just above a gate, and send the head up or down. Those measure the
// correlations of S^1. The others take any leg, and so reach all times.
static bool try_to_begin(Engine *e, size_t k, const Record *record) {
  Copy *copy = &e->copies[k];
  const uint64_t bits = random_word(&e->random);
  const uint32_t sites = e->tables.site_count;
  uint32_t leg = LEGS * copy->first_gate;
  copy->began_at_gate = record->tries % e->gate_period == 0;
  if (copy->began_at_gate) {
    copy->tail_site = (uint32_t)random_below(&e->random, sites);
    leg += LEGS * copy->tail_site + UPPER_LEG;
    leg = bits & 1 ? (uint32_t)e->links[leg] : leg;
  } else
    leg += (uint32_t)random_below(&e->random, LEGS * ((size_t)sites + 1 + copy->count));
  // With spin 1/2 alone, a head can set off in just one of the two directions, and takes that.
  if (e->tables.most_states == 2 && !start_limit(e, leg) &&
      !(leg < LEGS * copy->first_vertex && leg % 2))
    leg = (uint32_t)e->links[leg];
  if (bits >> 33 >= start_limit(e, leg))
    return false;
  e->heads.of[k].leg = copy->first_leg = (int32_t)leg;
  copy->facing_leg = e->links[leg];
  if (e->times && !copy->began_at_gate)
    worm_times_begin_worm(e, k);
  e->links[copy->first_leg] = ~copy->first_leg;
  e->links[copy->facing_leg] = ~copy->facing_leg;
  e->heads.of[k].turns = 0;
  copy->tallies[TALLY_GATES] = 0;
  return true;
}

static void list_passages(Engine *e, size_t k) {
  const Copy *copy = &e->copies[k];
  for (size_t round = e->heads.unread[k]; round < e->heads.round; round++) {
    const HeadPassage passage = {copy->tail_site,
                                 (uint32_t)e->heads.legs[round][k] / LEGS - copy->first_gate};
    if (passage.head <= e->tables.site_count && passage.head != passage.tail)
      passages_push(e->ctx, &e->passages[copy->sweeps_done], passage);
  }
}

static void read_tallies(Engine *e, size_t k) {
  Copy *copy = &e->copies[k];
  Heads *heads = &e->heads;
  for (Tally tally = 0; tally < TALLIES; tally++)
    copy->tallies[tally] += heads->of[k].tallies[tally];
  heads->of[k].tallies = (Tallies){0};
  if (e->passages && copy->began_at_gate)
    list_passages(e, k);
  if (e->times)
    worm_times_follow(e, k);
  heads->unread[k] = heads->round;
}

// N vertices and time 0 cut beta into N + 1 gaps of equal mean. The head has crossed twice the
// ranks of its turns down, less twice those of its turns up, and N + 1 for every gate.
static void end_worm(Engine *e, size_t k) {
  Copy *copy = &e->copies[k];
  read_tallies(e, k);
  e->links[copy->first_leg] = copy->facing_leg;
  e->links[copy->facing_leg] = copy->first_leg;
  if (copy->began_at_gate) {
    const int64_t began_up = !(copy->first_leg & UPPER_LEG),
                  ended_up = (~e->heads.of[k].leg & UPPER_LEG) != 0;
    const int64_t ranks = 2 * ((int64_t)e->heads.of[k].turns / LEGS -
                               (began_up - ended_up) * (copy->first_vertex - 1));
    record_of(e, k)->travel +=
        (double)ranks / (copy->count + 1) + (double)copy->tallies[TALLY_GATES];
  }
  count_try(e, copy, record_of(e, k));
}

// Goes on until the copy has a worm under way. False if its last sweep is over instead.
static bool launch(Engine *e, size_t k, size_t sweeps) {
  Copy *copy = &e->copies[k];
  for (;;) {
    Record *record = record_of(e, k);
    for (; !is_sweep_over(e, copy, record); count_try(e, copy, record))
      if (try_to_begin(e, k, record))
        return true;
    if (e->times)
      worm_times_end_sweep(e, k);
    end_sweep(e, k);
    if (copy->sweeps_done == sweeps)
      break;
    begin_sweep(e, k);
  }
  const int32_t parking = (int32_t)(LEGS * copy->first_vertex - 1); // the ghost's spare leg
  e->heads.of[k].leg = e->links[parking] = parking;
  copy->began_at_gate = false;
  return false;
}

// A worm that begins in a state of tiny weight can open the way to a far better one, from which it
// hardly ever comes home. In equilibrium a worm takes a few steps for each vertex, and so the limit
// of a measured sweep is out of its reach.
static bool is_lost(const Engine *e, const Copy *copy, uint64_t steps) {
  return e->turns && steps > (e->is_warming_up ? 100 : 100000) *
                                 ((uint64_t)copy->count + e->tables.site_count + 1000);
}

static void abandon_worm(Engine *e, size_t k) {
  const Record before = *record_of(e, k);
  e->heads.of[k].leg = ~e->copies[k].facing_leg;
  end_worm(e, k);
  *record_of(e, k) = before;
  record_of(e, k)->tries++;
  e->copies[k].is_abandoned = true;
}

void worms_run(Engine *e, size_t sweeps) {
  Heads *heads = &e->heads;
  uint64_t now = 0, began[COPIES] = {0};
  size_t running = 0;
  if (e->turns)
    turns_begin_batch(e, sweeps);
  for (size_t k = 0; k < COPIES; k++) {
    e->copies[k].sweeps_done = 0;
    heads->unread[k] = heads->rounds;
    begin_sweep(e, k);
    running += launch(e, k, sweeps);
  }
  for (heads->round = heads->rounds; running;) {
    if (heads->round == heads->rounds) {
      for (size_t k = 0; k < COPIES; k++)
        read_tallies(e, k);
      e->passes->refill_draws(e);
      memset(heads->unread, 0, sizeof heads->unread);
    }
    now -= heads->round;
    e->passes->move_heads(e);
    now += heads->round;
    for (size_t k = 0; k < COPIES; k++) {
      const bool is_home = heads->of[k].leg < 0;
      if (!is_home &&
          (!is_lost(e, &e->copies[k], now - began[k]) || e->copies[k].sweeps_done == sweeps))
        continue;
      record_of(e, k)->steps += is_home ? now - began[k] : 0;
      began[k] = now;
      (is_home ? end_worm : abandon_worm)(e, k);
      running -= !launch(e, k, sweeps);
    }
  }
}
