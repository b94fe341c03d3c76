// Decides once, from all of a table's text, which separator it has.
#ifndef XY_FORM_H
#define XY_FORM_H

#include "import/layout.h"

// A separator that gives every column a name wins; else the one that gives most numbers.
Layout form_decide(Context *ctx, Passage text);

// The end of the first table: where the mark of one of ours, or a second line of names, starts
// the next.
const char *form_end_of_table(Context *ctx, const char *text, const char *sure_name);

#endif
