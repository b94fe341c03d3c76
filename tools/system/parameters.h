// The list of a system's parameters. Options, stream headers, tables, sameness, models, run lists,
// folders and legends are all made from it. Those of a lattice are no plain numbers, and
// description.h lists them.
#ifndef XY_PARAMETERS_H
#define XY_PARAMETERS_H

#include "base/context.h"

enum { MAX_SLICES = 100000 };

// The parameters are in the order of a table's columns. The default of each is 0. A sample of
// disorder depends on their numbers, so a new one goes last.
typedef enum {
  PARAMETER_SIZE,
  PARAMETER_BETA,
  PARAMETER_DELTA,
  PARAMETER_FIELD,
  PARAMETER_SLICES,
  // The perturbations are the terms on sites, and disorder.
  PARAMETER_FIELD3,
  PARAMETER_SINGLE_ION,
  PARAMETER_DILUTION,
  PARAMETER_BOND_DISORDER,
  PARAMETER_FIELD3_DISORDER,
  SYSTEM_PARAMETERS
} SystemParameter;

enum { FIRST_PERTURBATION = PARAMETER_SLICES + 1 };

typedef struct {
  const char *name;            // of its header line and column; its option has - for _
  const char *symbol, *tag;    // in a legend, and in the name of a run's folder
  const char *aliases;         // what else people call it, with blanks between
  const char *argument, *help; // of its option
  bool is_count;
  double min, max; // that the option takes; max 0 means no limit
  bool is_positive;
  bool is_always_tagged; // even if it is 0
  bool is_of_model;      // the theory's constants depend on it, so one fit has one value
} ParameterInfo;

extern const ParameterInfo PARAMETERS[SYSTEM_PARAMETERS];

// SYSTEM_PARAMETERS if there is none of that name.
SystemParameter parameter_named(const char *name);
// The parameter's option, without the two hyphens before it.
const char *parameter_option(SystemParameter parameter);

// The values of the perturbations; the places of the others are 0.
typedef struct {
  double of[SYSTEM_PARAMETERS];
} Perturbations;

bool perturbations_any(const Perturbations *values);
bool perturbations_equal(const Perturbations *a, const Perturbations *b);
// Whether they leave only the rotations about S^3. For spin 1/2, (S^3)^2 is a constant.
bool perturbations_have_axis(const Perturbations *values, bool is_spin_half);
// With 0 for all but the terms on sites, which loops cannot have.
Perturbations perturbations_fields(const Perturbations *values);
bool perturbations_have_disorder(const Perturbations *values);
// Sets to 0 the values that do not tell models apart.
Perturbations perturbations_of_model(const Perturbations *values);
// Those that are not 0: for a message, as ", field3 0.5", and for a name, as "-h0.5".
const char *perturbations_describe(Context *ctx, const Perturbations *values);
const char *perturbations_tag(Context *ctx, const Perturbations *values);

#endif
