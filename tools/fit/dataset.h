// The measurements in a set of tables, as points to fit.
#ifndef XY_DATASET_H
#define XY_DATASET_H

#include "eft/predictions.h"
#include "eft/validity.h"
#include "expression/cell_errors.h"
#include "expression/uncertain.h"
#include "system/origin.h"

#define BROAD "broad_" // starts the names of xy-abel's broadened columns

// The sources of error: M, rho and c; the tables' systematic error; the terms that a formula leaves
// out; and the tables' statistical errors.
enum {
  OMITTED_TERMS = 8,
  SYSTEMATIC_SOURCE = INPUT_COUNT,
  FIRST_OMITTED_SOURCE,
  FIRST_TABLE_SOURCE = FIRST_OMITTED_SOURCE + OMITTED_TERMS
};

typedef struct Ansatz Ansatz;

typedef struct {
  const char *quantity;
  Uncertain y;
  double size, beta, field, psi; // beta is 0, and the last two are NaN, if not given
  double delta, slices;
  double slope; // dU/dpsi of a potential; NaN if not given
  LatticeBox box;
  const Geometry *geometry;
  const Geometry *faster; // for a slightly larger c; only where c is fitted along
  const Table *table;
  size_t line;
  const Row *row;
  // Only for a crossing: the temperature or coupling; and once it is fitted, the point's place on
  // the common curve, and how far it is off by corrections to scaling.
  const Ansatz *ansatz;
  double control, scaled, correction;
} Point;

typedef struct {
  Point *items;
  size_t count;
} Points;

typedef struct {
  double lengths[MAX_DIMENSION];
  const Geometry *geometry;
  double doubt; // as eft_doubt_of_size has it
} Placed;

// Makes the stiffnesses of the axes equal: each side is divided by the root of its axis's stiffness
// over their geometric mean, which keeps the volume.
typedef struct {
  uint32_t axes;                                         // 0 for none
  double log_ratio[MAX_DIMENSION], error[MAX_DIMENSION]; // of its stiffness to that of x
} BoxStretch;

// The factor on that axis's side.
double stretch_along(const BoxStretch *stretch, uint32_t axis);

typedef struct {
  Context *ctx;
  Tables tables; // a stack is split into its runs
  Origins *runs; // by table
  CellErrors *errors;
  Magnet magnet;
  Uncertain input[INPUT_COUNT];
  double constants[INPUT_COUNT]; // the inputs' values
  Placed *placed;
  size_t geometry_count;
  BoxStretch stretch; // of every point's box
  bool is_variant;    // its fit only measures a shift, so its tables may have other M, rho and c
  bool skips_zeros;   // a value that stayed 0, and so has no error, is left out with a remark
  bool is_guessing;   // its constants are too rough to tell which boxes are in the theory's regime
  bool is_mixed;      // a table need not have the quantity that is asked for
} Dataset;

// That of all the tables, which must be one. A table that names none is of the XY model.
bool dataset_magnet(Context *ctx, Tables tables, Magnet *out);
// Refuses a run that is given twice, but correlates its observables, moments and potential.
bool dataset_new(Context *ctx, Tables tables, Magnet magnet, const Inputs *inputs, Dataset *out);

// A copy allows a look at the points, whose messages go to another context. It passes over zeros.
Dataset dataset_copy(Context *ctx, const Dataset *data);

// A quantity is a column NAME with NAME_err, perhaps with NAME_sys, an error common to all rows,
// and jackknife samples; or it is a row of a table from xy-obs. Coordinates are columns or header
// lines. The points come sorted by them. With `optional`, tables without the quantity and rows
// where it is NaN are passed over.
bool dataset_points(Dataset *data, const char *quantity, bool optional, Points *out);
// Only the coordinates, of each row that has the quantity; or with NULL of every row.
bool dataset_places(const Dataset *data, const char *quantity, Points *out);
// A further coordinate, by any of its names. Leaves `value` as it is if the point has none.
bool dataset_coordinate(Context *ctx, const Point *point, const char *names, double *value);
// Whether they are two quantities of one row, or of one table from xy-obs.
bool points_share_a_run(const Point *a, const Point *b);
// Gives the point at least the error of a formula that is off by that share in the first moments.
// The shape of the distribution is then off by about its root.
void point_doubt(Point *point, double share);
// Sets each point's geometry for the present velocity, and doubts those outside the theory's
// regime.
bool dataset_place(Dataset *data, Points points);

// Sets how far each of the first `count` terms that the formula omits would shift the point.
void point_omit(const Dataset *data, Point *point, const double *shifts, size_t count);
// Makes a result's error from the omitted terms its systematic one.
Uncertain dataset_omitted_as_systematic(const Dataset *data, Uncertain result);
// The part of a number's error that comes from the tables' statistics.
const Uncertainty *dataset_noise(const Dataset *data, Uncertain number);
// Adds to the error that all tables have in common.
void point_shift(const Dataset *data, Point *point, double shift);

Uncertain points_mean(const Dataset *data, Points points);
// Of points that are sorted by size.
Points points_from_size(Points points, double size);
void points_push(Context *ctx, Points *points, Point point);

#endif
