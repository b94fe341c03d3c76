// What a fit model may assume of its systems and boxes. Each assumption is one entry, with the
// sentence that the model's help shows and the check that holds the data to it.
#ifndef XY_ASSUMPTIONS_H
#define XY_ASSUMPTIONS_H

#include "fit/dataset.h"

typedef enum {
  ASSUME_GOLDSTONE_BOSONS = 1 << 0,
  ASSUME_TWO_DIMENSIONS = 1 << 1,
  ASSUME_ORDER = 1 << 2,
  ASSUME_NO_FIELD = 1 << 3,
  ASSUME_ONE_SHAPE = 1 << 4,
  ASSUME_CONTINUOUS_TIME = 1 << 5,
  ASSUME_EQUAL_AXES = 1 << 6, // which a stretch of the box can bring about
  ASSUME_LARGE_COLD_BOX = 1 << 7,
  ASSUME_THREE_DIMENSIONS = 1 << 8, // Euclidean
  ASSUME_GROUND_STATE = 1 << 9,
  ASSUME_CHAIN = 1 << 10,
  ASSUME_MAGNONS = ASSUME_GOLDSTONE_BOSONS | ASSUME_ORDER | ASSUME_CONTINUOUS_TIME |
                   ASSUME_EQUAL_AXES | ASSUME_LARGE_COLD_BOX,
  ASSUME_THEORY = ASSUME_MAGNONS | ASSUME_THREE_DIMENSIONS
} Assumption;

// A model's name, the sum of its assumptions, and the size from which it takes lattices.
typedef struct {
  const char *model;
  uint32_t assumed;
  double min_size;
} Premises;

// These fail, with the cause and a way out, unless an error on the points can cover what is amiss.
// The first needs no constants. The second comes before the fit, and may give the data a stretch.
// The third comes for each quantity that the fit reads.
bool assumptions_check_magnet(Context *ctx, Magnet magnet, Premises premises);
bool assumptions_check_data(Dataset *data, Premises premises);
bool assumptions_check_points(const Dataset *data, Premises premises, Points points);

typedef struct {
  const char *name, *sentence;
} AssumptionText;

// Puts those assumptions into words, for a help page. The last entry has no name.
const AssumptionText *assumptions_texts(Context *ctx, uint32_t assumed);

#endif
