// Chooses the events that a redraw may change, compiled once for each vector path.
//
// Every element is marked with one probability, whatever its type. Fresh events come a little
// faster than in a plain sweep, and the surplus become the idle marks.
#ifndef XY_MARKS_H
#define XY_MARKS_H

#include "sampler/loop/chunk.h"

typedef struct {
  uint32_t event[CHUNK + LANES], draw[CHUNK + LANES];
  size_t count;
} Candidates;

static void draw_candidates(LoopEngine *s, Span span, Candidates *out) {
  const uint32_t limit = s->marking.fresh_limit, end = (uint32_t)(span.start + span.count);
  LaneRandom random = lane_random_take(&s->random);
  Lanes index = LANE_INDEX + (uint32_t)span.start;
  size_t count = 0;
  for (size_t k = 0; k < span.count; k += LANES, index += LANES) {
    const Lanes draw = lane_random_next(&random) >> 1;
    const uint32_t mask = lanes_top_bits((draw - limit) & (index - end));
    lanes_store(out->event + count, lanes_compress(mask, index));
    lanes_store(out->draw + count, lanes_compress(mask, draw));
    count += lanes_count(mask);
  }
  out->count = count;
  lane_random_return(&s->random, &random);
}

static void choose_marks(LoopEngine *s) {
  const Marking *marking = &s->marking;
  Candidates candidates;
  for (size_t start = 0; start < s->event_count; start += CHUNK) {
    draw_candidates(s, (Span){start, size_min(CHUNK, s->event_count - start)}, &candidates);
    engine_reserve_marks(s, s->mark_count + candidates.count);
    Mark *mark = s->marks + s->mark_count;
    for (size_t k = 0; k < candidates.count; k++) {
      const uint32_t event = s->events[candidates.event[k]], draw = candidates.draw[k];
      const bool fresh = !(event & EVENT_KINK), idle = fresh & (draw < marking->idle_limit);
      *mark = (Mark){candidates.event[k], idle ? PAIR_IDLE : PAIR_CROSS};
      s->events[candidates.event[k]] = event | idle * EVENT_MAY_BAR; // never to be rejected
      mark += ((event & EVENT_CUT) == 0) & (fresh | (draw < marking->kink_limit));
    }
    s->mark_count = (size_t)(mark - s->marks);
  }
}

#endif
