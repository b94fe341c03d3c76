// A sweep's line in a stream of directed loops: numbers that the header's `columns` line names.
// data/FORMATS.md has their meanings.
#ifndef XY_FIELDS_H
#define XY_FIELDS_H

#include "base/text.h"
#include "system/system.h"

// So many copies of the system take part in each sweep, from different starts.
enum { COPIES = 4 };

// Means over the copies, and then those that each copy has for itself.
typedef enum {
  FIELD_VERTICES,
  FIELD_HOPS,
  FIELD_CONTROL,
  FIELD_NOISE,
  FIELD_ZEEMAN,
  FIELD_CHI1,
  FIELD_M_SCATTER,
  FIELD_WINDINGS, // squared, one for each axis
  FIELD_ENERGIES = FIELD_WINDINGS + MAX_DIMENSION,
  FIELD_MAGNETIZATIONS = FIELD_ENERGIES + COPIES,
  FIELD_ORDERS = FIELD_MAGNETIZATIONS + COPIES,
  FIELD_PAIR_WINDINGS = FIELD_ORDERS + COPIES, // along xy, xz and yz; only in an oblique box
  FIELDS = FIELD_PAIR_WINDINGS + MAX_DIMENSION
} Field;

enum { MAX_COLUMNS = 256 };

// The field of each column, or FIELDS for a column that is unknown here.
typedef struct {
  uint8_t fields[MAX_COLUMNS];
  size_t count;
} Columns;

// So many of the first fields does the system's stream have.
static inline Field system_fields(const System *system) {
  return system_is_oblique(system) ? FIELDS : FIELD_PAIR_WINDINGS;
}

void fields_write_names(Field count, Text *text);
// Fails unless the names have each of the first `count` fields once.
bool fields_read_names(Context *ctx, const char *names, Field count, Columns *out);
void fields_write(const double values[FIELDS], Field count, Text *text);
// The line must be followed by DIGITS_PADDING bytes that may be read.
bool fields_parse(Context *ctx, const Columns *columns, const char *line, double values[FIELDS]);

static inline double fields_mean_of_copies(const double values[FIELDS], Field first) {
  double sum = 0;
  for (size_t copy = 0; copy < COPIES; copy++)
    sum += values[first + copy];
  return sum / COPIES;
}

#endif
