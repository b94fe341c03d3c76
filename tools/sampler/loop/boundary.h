// The steps of a walk along a loop after the ascent, from strand to strand.
#ifndef XY_BOUNDARY_H
#define XY_BOUNDARY_H

#include "sampler/loop/engine.h"

// An entry of `partner` is end << LINK_SHIFT | kind, where no kind means the boundary of time.
enum { LINK_CUT = 1, LINK_MARK = 2, LINK_SHIFT = 2 };
static const uint32_t VISITED = UINT32_C(1) << 31;

// Random bits, taken one at a time.
typedef struct {
  Random *random;
  uint64_t bits;
  uint32_t left;
} Coins;

static inline uint32_t toss(Coins *coins) {
  if (!coins->left) {
    coins->bits = random_word(coins->random);
    coins->left = 64;
  }
  return coins->bits >> --coins->left & 1;
}

static inline uint32_t bottom_end(const LoopEngine *s, uint32_t line) {
  return 2 * line + !s->spins[line];
}

static inline uint32_t tail_behind(const LoopEngine *s, uint32_t end) {
  const uint32_t line = end >> 1;
  return choose(end & 1, s->tail_of[line], line);
}

typedef struct {
  uint32_t far; // the strand's other end
  uint64_t length;
} Passage;

static inline Passage pass_through(const LoopEngine *s, uint32_t end) {
  const uint32_t tail = tail_behind(s, end);
  const uint64_t strand = s->strands[tail];
  return (Passage){choose(end & 1, 2 * tail, 2 * (uint32_t)(strand & HEAD_MASK) + 1),
                   strand >> HEAD_BITS};
}

// Across the boundary of time into `end`: down through a top end, up through a bottom one.
static inline int32_t time_direction(const LoopEngine *s, uint32_t end) {
  return 2 * (int32_t)((end & 1) ^ s->spins[end >> 1]) - 1;
}

// Closes the loops through marks and cuts, and fills `cut_loops` but for the spatial windings.
void cut_at_marks(LoopEngine *engine, Coins *coins);

#endif
