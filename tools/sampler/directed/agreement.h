// With clusters the warm-up has rounds, and ends when the copies agree in one. The first round is
// the warm-up that was asked for, and up to three longer ones follow.
//
// Copies that still differ are in different phases. Then there is a contest: each copy starts again
// half in one phase and half in the other, and the walls move towards the one of lower free energy.
// If the same phase wins in all copies of three such trials, the chain goes on in it. Otherwise, as
// at coexistence, it goes back to the copies that differ, so that readers see them.
#ifndef XY_AGREEMENT_H
#define XY_AGREEMENT_H

#include "sampler/directed/turns.h"
#include "stream/copies.h"

enum { AGREEMENT_BLOCKS = 8 };
enum { LEAST_ROUND = 100, MOST_ROUNDS_OF_WARMUP = 64 }; // sweeps; and the bound, in first rounds

typedef enum { SETTLING, CONTESTING, SETTLED } Progression;

// It has no pointers and no padding, and is saved as it is.
typedef struct {
  uint64_t progression;
  uint64_t length, spent; // sweeps of this round, and of the earlier ones
  uint64_t rounds;        // that are over, in this settling or this trial
  uint64_t wins, winner;  // the trials that one rival has won, and which: 0 or 1
  uint64_t quantity;      // in which the rivals differ most
  uint64_t rivals[2];     // among the copies
  double rival_values[2];
  double sums[COPY_QUANTITIES][COPIES][AGREEMENT_BLOCKS]; // over the round's second half
} Verdict;

typedef struct {
  Verdict verdict;
  WorldLines before[COPIES]; // the copies as the contest found them
  bool holds_contests;
} Agreement;

Agreement agreement_new(const Engine *engine, bool holds_contests);
// Begins the rounds again, for a chain that has had none.
void agreement_restart(Agreement *agreement, Engine *engine);
// Call this after each sweep of the warm-up, and its tuning. It begins the next round if one is
// due.
void agreement_add(Agreement *agreement, Engine *engine);
bool verdict_is_valid(const Verdict *verdict, const Engine *engine);

#endif
