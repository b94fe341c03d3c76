// With clusters the warm-up has rounds, and ends with one in which the copies agree and do not
// drift. The first round is the warm-up that was asked for. In every other later one, copies of
// clearly higher energy are melted and cooled again, which frees them of domain walls.
//
// Copies that still differ are in different phases, and these hold a contest. Each copy starts half
// in one phase and half in the other, and its walls move towards the higher free energy. Walls that
// are near each other add a bias, so the phase that leads must also win from a quarter of the box,
// time after time. Then it takes over all copies. Otherwise, as at coexistence, the chain goes back
// to the copies that differ, so that readers see them.
#ifndef XY_AGREEMENT_H
#define XY_AGREEMENT_H

#include "sampler/directed/turns.h"
#include "stream/copies.h"

enum { AGREEMENT_BLOCKS = 8 };
enum { COPY_WINDINGS = COPY_QUANTITIES, COMPARED }; // The warm-up compares the windings too.
// A round lasts the warm-up that was asked for, or LEAST_ROUND sweeps if that is more. All rounds
// together last at most LONGEST_WARMUP times that.
enum { LEAST_ROUND = 100, LONGEST_WARMUP = 64 };

typedef enum { SETTLING, CONTESTING, LAST_ROUND, SETTLED } Progression;

typedef struct {
  uint64_t copy;
  double value, energy;
} Rival;

// It has no pointers and no padding, and is saved as it is.
typedef struct {
  uint64_t progression;
  uint64_t length, spent;          // sweeps of this round, and of the earlier ones
  uint64_t cooling;                // a bit for each copy that is cooled in this round
  uint64_t rounds;                 // that are over, of the settling or of this trial
  uint64_t quantity;               // in which the rivals differ most
  uint64_t trials, leader, losses; // The last two count from the second trial on.
  Rival rivals[2];                 // the lower value comes first
  double sums[COMPARED][COPIES][AGREEMENT_BLOCKS]; // over the round's second half
} Verdict;

typedef struct {
  Verdict verdict;
  WorldLines before[COPIES]; // the copies as the contest found them
  bool is_tempered;          // Then the copies only need time.
} Agreement;

Agreement agreement_new(const Engine *engine, bool is_tempered);
// Begins the rounds, for a chain that has had none.
void agreement_restart(Agreement *agreement, Engine *engine);
// Call this after each sweep of the warm-up, and its tuning. It begins the next round if one is
// due.
void agreement_add(Agreement *agreement, Engine *engine);
bool verdict_is_valid(const Verdict *verdict, const Engine *engine);

#endif
