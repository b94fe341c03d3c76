// Reads tables: our own, and users' in the forms that editors, spreadsheets and instruments save.
#ifndef XY_PARSE_H
#define XY_PARSE_H

#include "table/table.h"

// These add to a list that starts from zero. A file may hold several of our tables in a row.
bool tables_read(Context *ctx, const char *path, Tables *tables);
bool tables_parse(Context *ctx, const char *file, const Text *bytes, Tables *tables);
// Turns a file's bytes into UTF-8 with plain line ends, and refuses what is no text.
bool tables_decode(Context *ctx, const char *file, const Text *bytes, Text *out);

#endif
