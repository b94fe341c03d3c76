// The list of observables. xy-obs's rows, columns and help, and the `error` of a run list, are made
// from it. Each has an estimator for loops, which sums over all their flips, or one for directed
// loops, or both.
#ifndef XY_OBSERVABLES_H
#define XY_OBSERVABLES_H

#include "measure/field.h"
#include "stats/time_series.h"

// The values of a run's first sweep. Taking them off keeps squares small.
typedef struct {
  double elements, energy, magnetization;
} Offsets;

Offsets sweep_offsets(const Sweep *sweep);

// What an estimator may use of one sweep.
typedef struct {
  const System *system;
  Offsets first;
  double winding2[AXES]; // the squares of the configuration's winding numbers
  double crosses, bars;  // these three with loops
  Estimators loops;
  const double *fields;         // with directed loops
  const CopyClusters *clusters; // by copy; NULL if the sweep has none
} SweepData;

SweepData sweep_data(const Run *run, const Sweep *sweep, Offsets first);

typedef struct {
  bool (*applies)(const System *system); // NULL if there is no such estimator
  // What is averaged: `term_count` numbers for each sweep, or one if that is 0.
  void (*measure)(const SweepData *sweep, double *terms);
  size_t term_count;
  // Makes the observable from the terms' means. It is NULL if the observable is the one term's
  // mean.
  Linearized (*combine)(const System *system, Offsets first, const double *means);
  bool is_thermal; // a variance, which with disorder is taken within each sample
  bool needs_clusters;
  bool is_by_copy; // the stream has it for each copy
} Estimator;

typedef struct {
  const char *name, *help;
  Estimator loops, directed;
  bool (*is_zero)(const System *system); // exactly, by its shape or symmetry; may be NULL
  // With clusters: about what turning one spin over adds to a sweep's value. It may be NULL.
  double (*grain)(const System *system, double value);
  bool ignores_loops; // so redraws do nothing for it
} Observable;

// The observables are in the order of xy-obs's rows.
extern const Observable OBSERVABLES[];
extern const size_t OBSERVABLE_COUNT;

// NULL if there is none of that name.
const Observable *observable_named(const char *name);
// NULL if the run does not measure it.
const Estimator *observable_estimator(const Observable *observable, const Run *run);
// Returns false for a sweep that lacks what the estimator needs.
bool estimator_measure(const Estimator *estimator, const SweepData *sweep, double *terms);

#endif
