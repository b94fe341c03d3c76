// Numbers with their errors in brackets, as papers print them: 0.46205(3), 1.90(7)e-4, 12.3(1.4).
#ifndef XY_BRACKETS_H
#define XY_BRACKETS_H

#include "table/table.h"

// Moves the errors in brackets to columns NAME_err at the table's end.
bool brackets_expand(Context *ctx, Table *table);

#endif
