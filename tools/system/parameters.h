// A system's parameters, by name. Options, stream headers, tables, run lists, folders and legends
// all take them from here, so a new one is added to this list, to System, and where it acts.
// Those of a lattice are no plain numbers, and description.h lists them.
#ifndef XY_PARAMETERS_H
#define XY_PARAMETERS_H

#include "system/system.h"

// In the order of a table's columns.
typedef enum {
  PARAMETER_SIZE,
  PARAMETER_BETA,
  PARAMETER_DELTA,
  PARAMETER_FIELD,
  PARAMETER_SLICES,
  SYSTEM_PARAMETERS
} SystemParameter;

typedef struct {
  const char *name;            // of its option, header line and column
  const char *symbol, *tag;    // in a legend, and in the name of a run's folder
  const char *aliases;         // what else people call it, with blanks between
  const char *argument, *help; // of its option
  size_t offset;               // in System
  bool is_count;
  double min, max; // that the option takes; max 0 means no limit
  bool is_positive;
  bool is_always_tagged;   // even if it is 0
  uint32_t stream_version; // the first that has it
} ParameterInfo;

extern const ParameterInfo PARAMETERS[SYSTEM_PARAMETERS];

// SYSTEM_PARAMETERS if there is none of that name.
SystemParameter parameter_named(const char *name);
double system_get(const System *system, SystemParameter parameter);
// A count is cut off at 2^32 - 1, which system_check refuses.
void system_set(System *system, SystemParameter parameter, double value);

bool systems_equal(const System *a, const System *b);

typedef struct {
  const char *name, *values[2];
} Difference;

// The first thing in which two systems differ; without a name if they are equal.
Difference system_difference(Context *ctx, const System *a, const System *b);

#endif
