// Which columns of a table are a profile's abscissa, values and errors.
#ifndef XY_COLUMNS_H
#define XY_COLUMNS_H

#include "table/table.h"

typedef enum { ROLE_X, ROLE_Y, ROLE_ERROR, ROLES } Role;

// The names that each role's column may have, separated by spaces.
typedef struct {
  const char *of[ROLES];
} RoleNames;

// By name, or all by position. A mixture is accepted only where it leaves no doubt. The error's
// column may be NO_COLUMN.
bool columns_find(Context *ctx, const Table *table, RoleNames names, size_t columns[ROLES]);

#endif
