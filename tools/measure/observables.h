// The list of observables. xy-obs's rows, columns and help, and the `error` of a run list, are made
// from it. Each comes from improved estimators, which sum over all flips of the loops.
#ifndef XY_OBSERVABLES_H
#define XY_OBSERVABLES_H

#include "measure/field.h"
#include "stats/time_series.h"

// What an estimator may use of one sweep.
typedef struct {
  const System *system;
  double crosses, bars;
  double first_elements; // crosses and bars of the run's first sweep
  Estimators loops;
} SweepData;

SweepData sweep_data(const Run *run, const Sweep *sweep);

typedef struct {
  const char *name, *help;
  bool (*applies)(const System *system);
  // What is averaged: `term_count` numbers for each sweep, or one if that is 0.
  void (*measure)(const SweepData *sweep, double *terms);
  size_t term_count;
  // From their means and the first sweep; NULL if the observable is the one term's mean.
  Linearized (*combine)(const SweepData *first, const double *means);
  bool (*is_zero)(const System *system); // exactly, by the lattice's shape; may be NULL
  bool ignores_loops;                    // so redraws do nothing for it
} Observable;

// In the order of xy-obs's rows.
extern const Observable OBSERVABLES[];
extern const size_t OBSERVABLE_COUNT;

// NULL if there is none of that name.
const Observable *observable_named(const char *name);

#endif
