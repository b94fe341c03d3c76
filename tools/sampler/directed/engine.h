// Directed loops in the series expansion. A configuration is a list of vertices in the order of
// time, and no time is ever drawn. A sweep has three parts:
//
//   turns.c     sweeps clusters, if the system needs them;
//   diagonal.h  drops all diagonal vertices, draws new ones, and links the legs;
//   worms.c     sends a fixed number of worms through them, which turn vertices into hops and back.
//
// A head's step waits for a chain of loads. So COPIES copies of the system, which know nothing of
// each other, take their steps in turn. They mostly start differently, which shows if they stick.
#ifndef XY_DIRECTED_ENGINE_H
#define XY_DIRECTED_ENGINE_H

#include "base/vector.h"
#include "sampler/directed/tables.h"
#include "sampler/random.h"
#include "sampler/world_lines.h"
#include "stream/passages.h"
#include "stream/run.h"

enum { MOST_ROUNDS = 256 }; // of steps, between two readings of the tallies
enum { ANNEALING_STAGES = 16 };

// What a diagonal update finds. p is a candidate's probability to be kept.
typedef struct {
  uint32_t hops, candidates, vertices;
  double excess, excess_square; // sums of p less the usual one, and of its square
} Diagonals;

// One sweep of one copy.
typedef struct {
  Diagonals diagonals;
  int64_t first_tally;                         // of M
  double zeeman, order;                        // at time 0, before the worms
  double m, m_square, windings[MAX_DIMENSION]; // summed over the tries; m is the change of M
  double pair_windings[MAX_DIMENSION];         // likewise, in an oblique box: along xy, xz and yz
  double more_hops;                            // likewise, the change of their number
  double travel;                               // of the worms that began at a gate, over beta
  uint64_t tries, steps;
} Record;

typedef struct {
  uint32_t first_gate, first_vertex; // its places in the engine's arrays
  uint32_t count;                    // of its vertices
  uint32_t *states;                  // by site: at time 0, times TYPE_SIZE; stale while worms run
  int64_t tallies[TALLIES];          // of M, less its lowest value; of the gates, in this worm
  // The worm under way has its tail between these two legs, and set off into the first.
  int32_t first_leg, facing_leg;
  bool began_at_gate;
  bool is_abandoned; // This sweep's worms count for nothing, and its world lines stay as they were.
  uint32_t tail_site;
  size_t sweeps_done; // in this batch
} Copy;

// A leg is 4 vertex + its number, and a worm's head is about to enter it. The links at a tail hold
// the complement of their own leg, so a head that has come home is negative. Its sums are of types
// that leave the integer registers to the steps.
typedef struct {
  Tallies tallies;
  double turns; // of the vertices' first legs, each times its turn
  int32_t leg;
} Head;

typedef struct {
  Head of[COPIES];
  uint32_t draws[MOST_ROUNDS * COPIES];
  size_t round, rounds;              // that have used their draws, and that there are
  int32_t legs[MOST_ROUNDS][COPIES]; // with snapshots or times: those that the heads have entered
  size_t unread[COPIES];             // the first such round that has not been looked at
} Heads;

// What the warm-up finds, and the measured sweeps keep fixed.
typedef struct {
  uint64_t sweeps;
  double tries[COPIES], steps[COPIES], places[COPIES]; // sums over its last part
  double hops, hop_squares, candidates, kept;
} Tuning;

typedef struct Engine Engine;
typedef struct WormTimes WormTimes;
typedef struct Turns Turns;

// Compiled once for each vector path.
typedef struct {
  // Lists the copy's hops in `hops`, marks them in `was_hop`, and returns their number.
  uint32_t (*collect_hops)(Engine *engine, const Copy *copy);
  // Makes its new list of vertices from those hops and the candidates.
  void (*redraw)(Engine *engine, Copy *copy, Diagonals *diagonals);
  void (*refill_draws)(Engine *engine);
  // Steps all heads in turn, until one is home or the draws are used up.
  void (*move_heads)(Engine *engine);
} DirectedPasses;

struct Engine {
  Context *ctx;
  Run run;
  Hamiltonian hamiltonian;
  Tables tables;
  const DirectedPasses *passes;
  Random random;
  Poisson candidates[ANNEALING_STAGES]; // at rising fractions of beta; the last is beta
  Turns *turns;                         // NULL for worms alone

  uint32_t capacity; // of a copy's vertices
  int32_t *links;    // by leg: the next one along the site's world line
  uint32_t *types, *bonds;
  Copy copies[COPIES];
  Heads heads;

  // Scratch space of the diagonal update.
  uint32_t *hops;
  uint64_t *was_hop, *is_candidate;
  int32_t *last_legs; // by site

  Tuning tuning;
  uint64_t round_length; // sweeps of the warm-up's present round
  uint64_t cooling;      // a bit for each copy that is cooled in its first half
  double visits;         // the steps that a sweep aims at, for each vertex and gate in the caches
  bool is_warming_up;    // then a sweep ends by its steps
  uint64_t tries;        // of a measured sweep
  uint64_t gate_period;  // one in so many tries is at a gate
  uint32_t usual_keep;   // the usual p, in 31 bits

  // A batch of sweeps, in which no copy waits for the others.
  size_t batch;
  Record (*records)[COPIES];
  Passages *passages; // with snapshots
  WormTimes *times;   // NULL without them, and in the warm-up
};

const DirectedPasses *directed_passes_portable(void);
const DirectedPasses *directed_passes_avx2(void);
const DirectedPasses *directed_passes_avx512(void);

#endif
