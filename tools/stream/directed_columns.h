// A sweep's line in a stream of directed loops: numbers that the header's `columns` line names.
// data/FORMATS.md has their meanings.
#ifndef XY_DIRECTED_COLUMNS_H
#define XY_DIRECTED_COLUMNS_H

#include "base/text.h"
#include "system/system.h"

// So many copies of the system take part in each sweep, from different starts.
enum { COPIES = 4 };

// Means over the copies, and then those that each copy has for itself.
typedef enum {
  COLUMN_VERTICES,
  COLUMN_HOPS,
  COLUMN_CONTROL,
  COLUMN_NOISE,
  COLUMN_ZEEMAN,
  COLUMN_CHI1,
  COLUMN_M_SCATTER,
  COLUMN_WINDINGS, // squared, one for each axis
  COLUMN_ENERGIES = COLUMN_WINDINGS + MAX_DIMENSION,
  COLUMN_MAGNETIZATIONS = COLUMN_ENERGIES + COPIES,
  COLUMN_ORDERS = COLUMN_MAGNETIZATIONS + COPIES,
  COLUMN_PAIR_WINDINGS = COLUMN_ORDERS + COPIES, // along xy, xz and yz; only in an oblique box
  DIRECTED_COLUMNS = COLUMN_PAIR_WINDINGS + MAX_DIMENSION
} DirectedColumn;

enum { MAX_COLUMNS = 256 };

// The field of each column, or FIELDS for a column that is unknown here.
typedef struct {
  uint8_t kinds[MAX_COLUMNS];
  size_t count;
} Columns;

// So many of the first fields does the system's stream have.
static inline DirectedColumn system_directed_columns(const System *system) {
  return system_is_oblique(system) ? DIRECTED_COLUMNS : COLUMN_PAIR_WINDINGS;
}

void directed_columns_write_names(DirectedColumn count, Text *text);
// Fails unless the names have each of the first `count` fields once.
bool directed_columns_read_names(Context *ctx, const char *names, DirectedColumn count,
                                 Columns *out);
void directed_columns_write(const double values[DIRECTED_COLUMNS], DirectedColumn count,
                            Text *text);
// The line must be followed by DIGITS_PADDING bytes that may be read.
bool directed_columns_parse(Context *ctx, const Columns *columns, const char *line,
                            double values[DIRECTED_COLUMNS]);

static inline double directed_columns_mean_of_copies(const double values[DIRECTED_COLUMNS],
                                                     DirectedColumn first) {
  double sum = 0;
  for (size_t copy = 0; copy < COPIES; copy++)
    sum += values[first + copy];
  return sum / COPIES;
}

#endif
