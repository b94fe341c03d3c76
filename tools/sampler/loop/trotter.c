// The paper's discrete time, as a source of events. Sub-step t = 0, 1, 2, 3 (mod 4) holds the
// x-even, y-even, x-odd and y-odd plaquettes, and then the field's factor on every site.
#include "sampler/loop/engine.h"

#include <math.h>

// Independent trials of one small probability, visited by geometric jumps.
typedef struct {
  double log_miss;
  uint64_t skip;
} Trials;

typedef struct {
  LoopEngine *engine;
  Trials plaquettes, points;
  double cross_per_trial, bar_per_kink;
  uint32_t time, layer;
  size_t kinks_left;
} Builder;

static uint64_t draw_skip(const Trials *trials, Random *random) {
  if (trials->log_miss == 0)
    return UINT64_MAX;
  return (uint64_t)fmin(log(1 - random_uniform(random)) / trials->log_miss, 0x1p60);
}

static Trials trials_new(double probability, Random *random) {
  Trials trials = {log1p(-probability), 0};
  trials.skip = draw_skip(&trials, random);
  return trials;
}

// The next hit among `count` trials. After the last, the rest of the jump goes to the next layer.
static bool next_hit(Trials *trials, Random *random, uint32_t count, uint32_t *hit) {
  if (trials->skip >= count) {
    trials->skip -= count;
    return false;
  }
  *hit = (uint32_t)trials->skip;
  trials->skip += 1 + draw_skip(trials, random);
  return true;
}

static uint32_t plaquette(const LoopEngine *s, uint32_t time, uint32_t index) {
  const uint32_t size = s->side, across = index % size;
  const uint32_t along = 2 * (index / size) + time / 2 % 2;
  return time % 2 ? engine_bond(s, along * size + across, AXIS_Y)
                  : engine_bond(s, across * size + along, AXIS_X);
}

bool trotter_allows(const LoopEngine *s, uint32_t event, uint32_t time) {
  const uint32_t site = event >> EVENT_SHIFT, size = s->side;
  const uint32_t along = time % 2 ? site / size : site % size;
  return time < SUBSTEPS * s->system.slices &&
         (event & EVENT_CUT || ((event & EVENT_ALONG_Y) == time % 2 && along % 2 == time / 2 % 2));
}

static void emit(Builder *b, uint32_t event) {
  LoopEngine *s = b->engine;
  s->lines += !!(event & EVENT_CUT);
  engine_reserve(s, s->event_count + 1, s->lines);
  s->times[s->event_count] = b->time;
  s->events[s->event_count++] = event;
}

// Starts a layer with its kinks. `end_at` is free until the strands are joined, and marks their
// places, which take no fresh event.
static void emit_kinks(Builder *b, uint32_t cut_flag) {
  LoopEngine *s = b->engine;
  b->layer++;
  for (; b->kinks_left; b->kinks_left--) {
    const size_t k = s->event_capacity - b->kinks_left;
    const uint32_t event = s->kinks[k], site = event >> EVENT_SHIFT;
    if (s->kink_times[k] != b->time || (event & EVENT_CUT) != cut_flag)
      return;
    s->end_at[site] = b->layer;
    s->spins[site] ^= 1;
    if (!cut_flag)
      s->spins[engine_pair(s, event).second] ^= 1;
    const bool bar = !cut_flag && random_uniform(&s->random) < b->bar_per_kink;
    emit(b, bar ? event | EVENT_MAY_BAR : event);
  }
}

static void emit_substep(Builder *b) {
  LoopEngine *s = b->engine;
  uint32_t hit = 0;
  emit_kinks(b, 0);
  while (next_hit(&b->plaquettes, &s->random, s->sites / 2, &hit)) {
    const uint32_t bond = plaquette(s, b->time, hit), site = bond >> EVENT_SHIFT;
    const bool parallel = s->spins[site] == s->spins[engine_pair(s, bond).second];
    if (s->end_at[site] != b->layer &&
        (!parallel || random_uniform(&s->random) < b->cross_per_trial))
      emit(b, bond | EVENT_MAY_BAR);
  }
  emit_kinks(b, EVENT_CUT);
  while (next_hit(&b->points, &s->random, s->sites, &hit))
    if (s->end_at[hit] != b->layer)
      emit(b, hit << EVENT_SHIFT | EVENT_CUT);
}

void trotter_draw_events(LoopEngine *s) {
  const double x = system_trotter_step(&s->system);
  const double none = cosh(x), cross = sinh(x), bar = exp(x) * expm1(2 * x) / 2;
  const double trial = bar / (none + bar);
  Builder b = {.engine = s,
               .cross_per_trial = cross / (none + cross) / trial,
               .bar_per_kink = bar / (cross + bar),
               .kinks_left = s->event_capacity - s->first_kink};
  b.plaquettes = trials_new(trial, &s->random);
  b.points = trials_new(tanh(s->system.field * x / 2), &s->random);
  s->event_count = 0;
  s->lines = s->sites;
  for (uint32_t site = 0; site < s->sites; site++)
    s->end_at[site] = 0;
  for (b.time = 0; b.time < SUBSTEPS * s->system.slices; b.time++)
    emit_substep(&b);
}
