// A table's text as records of cells, by one separator. With tabs, commas and semicolons it follows
// RFC 4180. libcsv would do that part, but knows no comments, runs of blanks or line numbers.
#ifndef XY_RECORDS_H
#define XY_RECORDS_H

#include "table/cells.h"

typedef enum { BY_TAB = '\t', BY_SEMICOLON = ';', BY_COMMA = ',', BY_BLANKS = ' ' } Separator;

// Whole lines of a file.
typedef struct {
  const char *start, *end;
  size_t first_line;
  const char *sure_name; // a word that only the line of names has; or NULL
} Passage;

typedef struct {
  const char *text; // where it starts in the file
  size_t line;
  const char **cells;    // trimmed or unquoted
  size_t count, used;    // `used` leaves out the empty ones at the end
  size_t numbers, words; // among the cells
  bool is_hashed;        // it starts with #, but has the cells of a row
  bool is_misquoted;     // a cell has a quote, but is not in quotes
  bool is_unclosed;      // one that starts with a quote has no end in its line
} Record;

typedef struct {
  Record *items;
  size_t count;
} Records;

// Comments are apart, and so are `gaps`, whose cells are all empty. Blank lines are passed over.
void records_split(Context *ctx, Passage text, Separator separator, Records *records,
                   Records *comments, Records *gaps);
// The record that starts there, whether or not it is a comment, up to the end of its line.
Record record_of_line(Context *ctx, const char *start, size_t line, Separator separator);

// The length of a cell before a remark, which starts with a # after a blank.
size_t record_before_remark(const char *cell);
// What the cell is, if a remark follows a number or a missing value in it.
CellKind record_cell_kind(const char *cell, double *value);

#endif
