// Builds a table in memory, so that a tool prints all of it or nothing.
#ifndef XY_OUTPUT_H
#define XY_OUTPUT_H

#include "base/text.h"
#include "stats/estimate.h"

enum { TABLE_VERSION = 1 };
#define SAMPLE_SUFFIX "_jk"

#define SOURCES_SUFFIX "_jk_from"
#define RUN_COLUMN "run_id"
#define SAMPLES_NOTE "samples" // the table has been parted from jackknife samples

typedef enum {
  SAMPLES_WRITTEN,
  SAMPLES_HIDDEN, // from a reader at a terminal
  SAMPLES_DROPPED // and the header says so
} SampleUse;

// The jackknife samples of one cell, which wait for the end of its row.
typedef struct {
  size_t row, column, count;
  Text text; // each after a tab
  const char *sources;
} CellSamples;

typedef struct {
  Text notes, names, rows;
  size_t row_count;
  int least_digits; // of estimates and their samples, if they need more than their errors say
  SampleUse sample_use;
  bool has_samples; // whatever becomes of them
  const char **column_names;
  size_t column_count, cell_count; // the second counts in the row at hand
  size_t *row_ends;
  const char **run_ids; // by row, if any row has been given one
  CellSamples *samples;
  size_t sample_cells;
} Output;

Output output_new(Context *ctx);
// A "# key: value" line. Control characters in the value become '?'.
void output_note(Output *out, const char *key, const char *format, ...) PRINTF_LIKE(3);
// Adds columns, named with spaces between them.
void output_columns(Output *out, const char *names);
// One with any name. If it `is_alone`, no tab will show the reader which separator we use.
void output_column(Output *out, const char *name, bool is_alone);

void output_word(Output *out, const char *word);
// A parameter, which reads back exactly.
void output_exact(Output *out, double value);
// A computed number, to so many digits.
void output_real(Output *out, double value, int digits);
// Two cells: the value, to far below its error, and the error. Its samples follow after the table's
// other columns, as NAME_jk1, NAME_jk2, ...
void output_estimate(Output *out, Estimate estimate);
// Gives the next cell those samples.
void output_samples(Output *out, Estimate estimate);
// In a table of several runs, this names the run of the row at hand. It is written with the
// samples.
void output_run_id(Output *out, const char *id);
// Drops the samples of a table that is about to get more of them than is practical to read.
void output_limit_samples(Output *out, double count);
void output_end_row(Output *out);

Text output_text(const Output *out);

#endif
