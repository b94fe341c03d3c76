#include "loop/engine.h"

static const uint32_t VISITED = UINT32_MAX;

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

static uint32_t bottom_end(const Sampler *s, uint32_t line) {
  return 2 * line + !s->spins[line];
}

// Follows the loop that starts at the bottom end of a line. A loop with cuts must start at a
// ghost, since its flip is drawn again at each one.
static void close_loop(Sampler *s, uint32_t line, Coins *coins) {
  const uint32_t start = bottom_end(s, line);
  uint32_t colour = (uint32_t)s->graph.loop_count << 1 | toss(coins), end = start;
  uint64_t length = 0, crossings = 0;
  int64_t winding = 0;
  do {
    const uint32_t index = end >> 1, tail = end & 1 ? s->tail_of[index] : index;
    const uint64_t strand = s->strands[tail];
    const uint32_t far = end & 1 ? 2 * tail : 2 * (uint32_t)(strand & HEAD_MASK) + 1;
    s->colours[end] = s->colours[far] = colour;
    length += strand >> HEAD_BITS;
    const uint32_t link = s->partner[far], next = link >> 1;
    s->partner[far] = s->partner[end] = VISITED;
    if (link & 1) {
      colour ^= toss(coins);
    } else {
      crossings++;
      winding += (next & 1) == s->spins[next >> 1] ? -1 : 1; // down through a top end
    }
    end = next;
  } while (end != start);
  length += crossings * s->graph.period;
  s->lengths[s->graph.loop_count++] = length & UINT64_MAX >> HEAD_BITS;
  if (s->model.field == 0)
    s->graph.winding2[AXIS_T] += (uint64_t)(winding * winding);
}

// A cut stays, as a kink, if its ghost's spins at the top and the bottom now differ.
static void flip_spins(Sampler *s) {
  s->kept_cuts = 0;
  for (uint32_t line = 0; line < s->lines; line++)
    s->spins[line] ^= s->colours[bottom_end(s, line)] & 1;
  for (uint32_t ghost = s->sites; ghost < s->lines; ghost++) {
    const uint32_t top = s->end_at[ghost];
    s->cut_spins[s->kept_cuts] = s->spins[ghost];
    s->kept_cuts += ((top ^ s->colours[top]) & 1) != s->spins[ghost];
  }
}

void boundary_close(Sampler *s) {
  Coins coins = {.random = &s->random};
  uint32_t *closed = s->colours + 2 * (size_t)s->lines;
  for (uint32_t loop = 0; loop < s->graph.loop_count; loop++)
    closed[loop] = loop << 1 | toss(&coins);
  for (uint32_t line = 0; line < s->lines; line++) {
    const uint32_t top = s->end_at[line], bottom = bottom_end(s, line), ghost = line >= s->sites;
    s->partner[top] = bottom << 1 | ghost;
    s->partner[bottom] = top << 1 | ghost;
  }
  for (uint32_t line = s->lines; line--;) // ghosts first
    if (s->partner[bottom_end(s, line)] != VISITED)
      close_loop(s, line, &coins);
  flip_spins(s);
}
