// A table in memory: its header, its named columns and its rows.
#ifndef XY_TABLE_H
#define XY_TABLE_H

#include "base/text.h"
#include "table/value.h"

static const size_t MAX_TABLE_SIZE = (size_t)1 << 31; // bytes
static const size_t NO_COLUMN = SIZE_MAX;

typedef struct {
  const char *key, *value;
} Note;

typedef struct {
  const char *file;
  size_t line;
  const char **cells;
  double *numbers; // NaN where the cell is not a number
} Row;

typedef struct {
  const char *file;
  uint32_t checksum;
  bool unknown_is_nan;             // in an expression
  const struct Callable *callable; // a function that an expression may call, or NULL
  bool is_piped;                   // it is no file that the checksum could be held against
  // A header runs from "# xy-table:" to "# rows:". Any other "# key: value" is a user's comment.
  Note *notes, *comments;
  size_t note_count, comment_count;
  const char **names; // as written; NULL if the table has no header. An index column's is empty.
  bool names_may_be_title; // they are one too few, as in a table with an index from R or pandas
  size_t column_count;
  Row *rows;
  size_t row_count;
} Table;

typedef struct {
  Table *items;
  size_t count;
  bool any_shape;         // accept tables with one column or no numbers, and ours with no rows
  bool stand_ins;         // accept those of failure.h, as any_shape does
  bool hash_is_a_comment; // even before a line that has the cells of a row
  const char *sure_name;  // a line that has this word has the names, however the rows look; or NULL
  int64_t lines_before;   // in the file, if the bytes are only a part of it
} Tables;

// The value of a "# key: value" line, or NULL.
const char *table_note(const Table *table, const char *key);
// For a table that cannot do without the keys `needed`, which spaces separate: if it has no header
// but numeric comments with all of them, its comments stand in, with a warning.
void table_adopt_comments(Context *ctx, Table *table, const char *needed);
// Leaves `value` as it is if there is no such note.
bool table_note_number(Context *ctx, const Table *table, const char *key, double *value);
// The first column with one of the names, which are separated by spaces. See names_match.
size_t table_column(const Table *table, const char *names);
// The same for one name, which may have blanks.
size_t table_find_column(const Table *table, const char *name);
// column3 for a third column without one.
const char *table_name(Context *ctx, const Table *table, size_t column);
// Fails, and lists the columns that there are.
bool table_lacks_column(Context *ctx, const Table *table, const char *name);
// NAME_err, or `error` beside `value`.
size_t table_error_column(Context *ctx, const Table *table, size_t column);
// The K of a name that ends in _jkK, or else 0. `stem` gets the length before that.
size_t table_sample_number(const char *name, size_t *stem);
// Whether a column of that name holds a sample, or says whose the samples are.
bool table_name_is_of_samples(const char *name);
// The column NAME_jk_from, or NO_COLUMN.
size_t table_sources_column(Context *ctx, const Table *table, size_t column);
// The jackknife samples of a column are the columns NAME_jk1, NAME_jk2, ... Returns their number.
size_t table_sample_columns(Context *ctx, const Table *table, size_t column, size_t **columns);

static inline Value table_value(const Row *row, size_t column) {
  return (Value){row->numbers[column], row->cells[column]};
}

static inline bool table_is_missing(const Row *row, size_t column) {
  return value_is_missing(table_value(row, column));
}

// Fails, and names the word in this cell, or the one that makes its column one of words.
bool table_refuse_word(Context *ctx, const Table *table, const Row *row, size_t column);
// Fails, naming the line, unless the cell is a finite number.
bool table_number(Context *ctx, const Table *table, const Row *row, size_t column, double *value);
// The parts of a row's error, one for each sample column.
bool table_error_parts(Context *ctx, const Table *table, const Row *row, const size_t *columns,
                       size_t count, double *parts);

#define TABLE_FAIL(ctx, table, at, ...)                                                            \
  (context_error(ctx, __VA_ARGS__), FAIL(ctx, "%s: line %zu: %s", (table)->file, at, (ctx)->error))

#endif
