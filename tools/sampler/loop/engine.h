// The sampler's insides, shared by the sources of events and the passes over them.
//
// Spins are in the S^3 basis. A kink, where two antiparallel spins swap, becomes a cross or a bar
// by a coin. Fresh events come at rate 1/4 on every bond and are never rejected: a cross on
// parallel spins, a bar on antiparallel ones.
//
// With delta, crosses and bars have different rates. The coin is biased, and fresh events come at
// the larger rate. Their surplus is one-sided: it is rejected on the spins of the rarer kind.
//
// The field adds B/2 (1 + sigma^1) on each site: a cut, across which a loop's two sides flip
// independently. Summed over its cuts a loop weighs 2 cosh(B l/2). A cut is an ordinary event
// between its site and a ghost site of its own, whose ends in time are free.
//
// No graph's weight depends on the times, so they are drawn afresh to measure each graph. Nor does
// that of the XY model's spins, whose configuration is only an ordered list of kinks. With delta it
// does, and each kink also keeps its place among all events of the last sweep, in place of a time.
//
// Here a site is one line of spin 1/2. The lines of a higher spin are permuted at the boundary of
// time. Only the bond of an event, and its winding, know the lattice.
//
// A marked event ends the strands of both its sites, and starts two lines of its own. The loops
// through marks are then known strand by strand, which is all that a redraw needs.
#ifndef XY_ENGINE_H
#define XY_ENGINE_H

#include "sampler/loop/bonds.h"
#include "sampler/loop/redraw_state.h"
#include "system/graph.h"

typedef struct LoopEngine LoopEngine;
typedef struct Slicer Slicer;

// An event is site << EVENT_SHIFT | flags. On the paper's lattice its bond leads from the site in
// the + direction. On any other, all but cuts have the index of their bond in place of the site.
enum {
  EVENT_ALONG_Y = 1,
  EVENT_WRAPS = 2, // the bond crosses the lattice's seam
  EVENT_CUT = 4,
  EVENT_KINK = 8,
  // A bar if the spins are antiparallel, and otherwise a cross. A kink without it is a cross, and a
  // fresh event without it is one-sided, until the ascent has accepted it or taken it out.
  EVENT_MAY_BAR = 16,
  EVENT_SHIFT = 5
};

enum {
  CHUNK = 512,         // events a step: its scratch arrays stay in the first-level cache
  PADDING = 2 * CHUNK, // arrays may be read, written and prefetched this far beyond their end
  HEAD_BITS = 24,      // a strand is length << HEAD_BITS | head
  HEAD_MASK = (1 << HEAD_BITS) - 1
};

// The passes that are compiled once for each instruction set.
typedef struct {
  void (*draw_events)(LoopEngine *engine, size_t fresh);
  void (*choose_marks)(LoopEngine *engine);
  void (*join_strands)(LoopEngine *engine);
  void (*find_kinks)(LoopEngine *engine);
  RedrawPasses redraw;
} Passes;

// Each is NULL if the compiler could not build it.
const Passes *passes_portable(void);
const Passes *passes_avx2(void);
const Passes *passes_avx512(void);

typedef struct {
  uint32_t event; // its index
  Pairing pairing;
  uint64_t time;
} Mark;

// An event is marked if a 31-bit random number is under its limit.
typedef struct {
  uint32_t kink_limit, fresh_limit, idle_limit;
  Poisson idle_marks;
} Marking;

typedef struct {
  Poisson fresh_bonds;
  uint32_t bar_limit, two_sided_limit; // of 31-bit random numbers, for kinks and for fresh events
} Rates;

// One kind of mixing sweep. odd_rings.c says what these are for.
typedef struct {
  Rates rates;
  Marking marking;
} MixingSweep;

enum { MOST_MIXING_SWEEPS = 16 };

typedef struct {
  double true_share; // of the crosses
  bool at_all_scales, is_mixing;
  MixingSweep sweeps[MOST_MIXING_SWEEPS];
  size_t sweep_count;
} OddRings;

// With --times, this notes which loop passes each line at equal steps of time.
typedef struct {
  size_t steps;
  uint32_t *places; // by step: the events before it
  uint32_t *labels; // [step][line]: loop << 1 | spin
} History;

struct LoopEngine {
  Context *ctx;
  System system;
  const Passes *passes;
  Rates rates;
  Poisson fresh_cuts;
  OddRings odd_rings;
  uint32_t sites;
  bool has_higher_spins;
  // The plain square has a tuned pass, which finds a bond from its site and needs only the side.
  uint32_t side;
  Bonds bonds; // of every other lattice

  // The configuration. Kinks fill the top of their arrays, from first_kink to event_capacity.
  Random random;
  uint8_t *spins;
  uint32_t *kinks, *kink_times;
  size_t first_kink;
  uint64_t *was_kink; // with delta: a bit for each of the last sweep's events
  size_t place_count;
  uint8_t *cut_spins; // the spin just after each cut that is a kink
  uint32_t kept_cuts;

  // These arrays have an entry for each event, in order of time.
  size_t event_count, event_capacity, bar_count;
  uint32_t *events, *times;
  uint32_t *first_end, *second_end; // the ends that arrive at the event's two sites
  uint64_t *is_fresh;               // one bit an event
  uint32_t *colour_source;          // by bar: the index in `colours` of the loop below it

  // These arrays have an entry for each mark, in order of time.
  Marking marking;
  size_t mark_count, mark_capacity;
  Mark *marks;
  uint32_t unit_bits; // an extent's length is in units of 2^unit_bits of the graph's
  Strands cut_loops;
  Skeleton skeleton;
  uint32_t *scratch;
  RedrawState redraw;
  Slicer *slicer;
  History history;

  // By line: the sites, the ghosts, and two for each mark. Line s has two ends, the head 2s + 1 and
  // the tail 2s.
  uint32_t lines, first_mark_line, line_capacity;
  uint32_t *end_at;  // the open end now at a site; its low bit is the spin
  uint32_t *tail_of; // by head
  uint64_t *strands; // by tail
  uint32_t *partner; // by end: the end it meets across the boundary of time
  uint32_t *trail;   // in a field: the ends that a walk has entered since its last mark

  // By loop. `colours` holds loop << 1 | flip for each end, and then for each closed loop.
  // There and in `windings`, the strands of `cut_loops` count as the first loops.
  uint64_t *lengths;
  uint32_t *colours;
  int64_t *windings; // as bonds.h packs them

  Graph graph;
};

// Makes room for so many events and lines, keeping the configuration.
void engine_reserve(LoopEngine *engine, size_t events, size_t lines);
void engine_reserve_marks(LoopEngine *engine, size_t marks);

// As ?:, for a condition that is a coin: the compiler would branch on it.
static inline uint32_t choose(bool condition, uint32_t yes, uint32_t no) {
  return no ^ (-(uint32_t)condition & (yes ^ no));
}

// A 31-bit random number is under this limit with that probability.
static inline uint32_t engine_limit(double probability) {
  return (uint32_t)(0x1p31 * probability);
}

static inline size_t engine_kink_count(const LoopEngine *engine) {
  return engine->event_capacity - engine->first_kink;
}

static inline uint32_t engine_loop_colour(const LoopEngine *engine, size_t loop) {
  return (uint32_t)(2 * engine->mark_count + loop) << 1;
}

// The sites at the ends of an event's bond.
LinePair engine_pair(const LoopEngine *engine, uint32_t event);
// On the paper's lattice.
uint32_t engine_bond(const LoopEngine *engine, uint32_t site, Axis axis);

// Prepares these rates on a bond of J = 1, with fresh events at the rate `fresh`.
Rates engine_rates(const LoopEngine *engine, double cross, double bar, double fresh);
// Draws a graph with the sampler's rates, and flips its loops.
void engine_flip(LoopEngine *engine);
// Flips a graph that has marks, in continuous time.
void engine_flip_marked(LoopEngine *engine);

// Returns the rate of crosses to sample with.
double odd_rings_prepare(LoopEngine *engine);
void odd_rings_set_scales(LoopEngine *engine, bool at_all_scales);
void odd_rings_mix(LoopEngine *engine);
// Whether the last graph may be measured.
bool odd_rings_accept(LoopEngine *engine);

// Fills `events` and `times` in discrete time.
void trotter_draw_events(LoopEngine *engine);
// Whether an event can occur in the given sub-step.
bool trotter_allows(const LoopEngine *engine, uint32_t event, uint32_t time);

// Closes the strands that reach the boundary of time, and chooses every flip.
void boundary_close(LoopEngine *engine);
// Builds the skeleton from `cut_loops`. The loops that then meet no mark are added to the graph.
void skeleton_build(LoopEngine *engine);

#endif
