// Events go through the passes a chunk at a time, in short loops free of branches: vector loops for
// all that is independent from event to event, and scalar ones for the three recurrences.
#ifndef XY_CHUNK_H
#define XY_CHUNK_H

#include "sampler/lanes.h"

// From this many sites on, the arrays by line outgrow the caches and the loops fetch AHEAD.
enum { LARGE_LATTICE = 8192, AHEAD = 16 };
#define RECURRENCE static __attribute__((noinline)) // inlined, its pointers would be spilled

static inline bool is_large(const LoopEngine *s) {
  return s->sites >= LARGE_LATTICE;
}

typedef struct {
  size_t start, count;
} Span;

// The answer is in the top bit of each lane.
static inline Lanes are_bars(Lanes first_end, Lanes second_end, Lanes events) {
  return (first_end ^ second_end) << 31 & lanes_lift(events, EVENT_MAY_BAR);
}

static inline LanePairs square_pairs(Lanes event, uint32_t size, uint32_t sites) {
  const Lanes site = event >> EVENT_SHIFT;
  const Lanes along_y = lanes_spread(lanes_lift(event, EVENT_ALONG_Y));
  const Lanes wraps = lanes_spread(lanes_lift(event, EVENT_WRAPS));
  const Lanes step = 1 + (along_y & (size - 1)), around = size + (along_y & (sites - size));
  return (LanePairs){site, site + step - (wraps & around)};
}

#endif
