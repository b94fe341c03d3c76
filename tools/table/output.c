#include "table/output.h"

#include "base/number.h"
#include "table/cells.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { ERROR_DIGITS = 6 };

Output output_new(Context *ctx) {
  Output out = {text_new(ctx), text_new(ctx), text_new(ctx)};
  output_note(&out, "xy-table", "%d", TABLE_VERSION);
  return out;
}

void output_note(Output *out, const char *key, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *value = NEW(out->notes.ctx, char, size);
  va_start(arguments, format);
  vsnprintf(value, size, format, arguments);
  va_end(arguments);
  for (char *c = value; *c; c++)
    if ((unsigned char)*c < ' ')
      *c = *c == '\n' ? ' ' : '?';
  text_printf(&out->notes, "# %s: %s\n", key, value);
}

static Text *next_cell(Text *line) {
  if (line->size && line->data[line->size - 1] != '\n')
    text_append(line, "\t", 1);
  return line;
}

static void put_cell(Text *line, const char *text, bool is_quoted) {
  next_cell(line);
  if (!is_quoted) {
    text_append(line, text, strlen(text));
    return;
  }
  text_append(line, "\"", 1);
  for (; *text; text++)
    text_append(line, *text == '"' ? "\"\"" : text, 1 + (*text == '"'));
  text_append(line, "\"", 1);
}

// Quotes follow RFC 4180. pandas and R would also take a bare # for the start of a comment.
static bool needs_quotes(const char *text) {
  bool ends_blank = false;
  for (size_t length = strlen(text), size = 1; size <= 3 && size <= length; size++)
    ends_blank |= cell_blank(text + length - size) == size;
  return ends_blank || cell_blank(text) || strpbrk(text, "\t\n\"#") || !text[strspn(text, ",;`")];
}

// An array that doubles is full when its count is a power of 2.
static bool is_full(size_t count) {
  return !(count & (count - 1));
}

void output_column(Output *out, const char *name, bool is_alone) {
  Context *ctx = out->names.ctx;
  put_cell(&out->names, name, needs_quotes(name) || (is_alone && strpbrk(name, ",; ")));
  if (is_full(out->column_count))
    RESIZE(ctx, out->column_names, 2 * out->column_count + 1);
  out->column_names[out->column_count++] = context_format(ctx, "%s", name);
}

void output_columns(Output *out, const char *names) {
  for (char *rest = context_format(out->names.ctx, "%s", names); rest;)
    output_column(out, strsep(&rest, " "), false);
}

void output_word(Output *out, const char *word) {
  put_cell(&out->rows, word, needs_quotes(word));
  out->cell_count++;
}

void output_exact(Output *out, double value) {
  output_word(out, number_exact(value).text);
}

static void put_real(Text *line, double value, int digits) {
  if (isfinite(value))
    text_printf(line, "%.*g", digits, value + 0.0);
  else
    text_printf(line, "NaN");
}

void output_real(Output *out, double value, int digits) {
  put_real(next_cell(&out->rows), value, digits);
  out->cell_count++;
}

static int digits_for(const Output *out, Estimate estimate) {
  const double wanted =
      estimate.error > 0 ? ERROR_DIGITS + 1 + log10(fabs(estimate.value) / estimate.error) : 10;
  return (int)fmin(17, fmax(fmax(7, out->least_digits), wanted));
}

void output_estimate(Output *out, Estimate estimate) {
  output_samples(out, estimate);
  output_real(out, estimate.value, digits_for(out, estimate));
  output_real(out, estimate.error, ERROR_DIGITS);
}

void output_samples(Output *out, Estimate estimate) {
  Context *ctx = out->rows.ctx;
  const bool has_any = estimate.sample_count && !isnan(*estimate.samples);
  out->has_samples |= has_any;
  if (!has_any || out->sample_use != SAMPLES_WRITTEN)
    return;
  CellSamples cell = {out->row_count, out->cell_count, estimate.sample_count, text_new(ctx),
                      estimate.sources};
  const int digits = digits_for(out, estimate);
  for (size_t k = 0; k < estimate.sample_count; k++) {
    text_append(&cell.text, "\t", 1);
    put_real(&cell.text, estimate.samples[k], digits);
  }
  if (is_full(out->sample_cells))
    RESIZE(ctx, out->samples, 2 * out->sample_cells + 1);
  out->samples[out->sample_cells++] = cell;
}

void output_run_id(Output *out, const char *id) {
  if (is_full(out->row_count))
    RESIZE(out->rows.ctx, out->run_ids, 2 * out->row_count + 1);
  out->run_ids[out->row_count] = id;
}

void output_limit_samples(Output *out, double count) {
  static const double MOST = 1 << 24;
  if (count > MOST && out->sample_use == SAMPLES_WRITTEN) {
    out->sample_use = SAMPLES_DROPPED;
    output_note(out, "remark", "%.3g samples are too many to write unless --samples asks", count);
  }
}

void output_end_row(Output *out) {
  if (is_full(out->row_count))
    RESIZE(out->rows.ctx, out->row_ends, 2 * out->row_count + 1);
  out->row_ends[out->row_count++] = out->rows.size;
  text_append(&out->rows, "\n", 1);
  out->cell_count = 0;
}

// The further columns that one column's samples need.
typedef struct {
  size_t count;
  bool has_sources;
} SampleColumns;

static SampleColumns *name_sample_columns(const Output *out, Text *text) {
  Context *ctx = text->ctx;
  SampleColumns *columns = NEW(ctx, SampleColumns, out->column_count);
  for (size_t k = 0; k < out->sample_cells; k++) {
    SampleColumns *own = &columns[out->samples[k].column];
    own->count = size_max(own->count, out->samples[k].count);
    own->has_sources |= out->samples[k].sources != NULL;
  }
  if (out->run_ids && out->sample_cells)
    put_cell(text, RUN_COLUMN, false);
  for (size_t column = 0; column < out->column_count; column++) {
    const char *name = out->column_names[column];
    if (columns[column].has_sources)
      put_cell(text, context_format(ctx, "%s" SOURCES_SUFFIX, name), needs_quotes(name));
    for (size_t k = 1; k <= columns[column].count; k++)
      put_cell(text, context_format(ctx, "%s" SAMPLE_SUFFIX "%zu", name, k), needs_quotes(name));
  }
  return columns;
}

static void put_samples(SampleColumns columns, const CellSamples *cell, Text *text) {
  if (columns.has_sources)
    put_cell(text, cell && cell->sources ? cell->sources : "NaN", false);
  if (cell)
    text_append(text, cell->text.data, cell->text.size);
  for (size_t k = cell ? cell->count : 0; k < columns.count; k++)
    text_append(text, "\tNaN", strlen("\tNaN"));
}

Text output_text(const Output *out) {
  Text text = text_new(out->notes.ctx);
  static const char DROPPED[] = "# " SAMPLES_NOTE ": dropped\n";
  const bool has_dropped = out->has_samples && out->sample_use == SAMPLES_DROPPED;
  text_printf(&text, "%s%s# rows: %zu\n%s", out->notes.data,
              has_dropped && !strstr(out->notes.data, DROPPED) ? DROPPED : "", out->row_count,
              out->names.data);
  const SampleColumns *columns = name_sample_columns(out, &text);
  for (size_t row = 0, start = 0, next = 0; row < out->row_count;
       start = out->row_ends[row++] + 1) {
    text_append(&text, "\n", 1);
    text_append(&text, out->rows.data + start, out->row_ends[row] - start);
    if (out->run_ids && out->sample_cells)
      put_cell(&text, out->run_ids[row], needs_quotes(out->run_ids[row]));
    for (size_t column = 0; out->sample_cells && column < out->column_count; column++) {
      const bool has_own = next < out->sample_cells && out->samples[next].row == row &&
                           out->samples[next].column == column;
      put_samples(columns[column], has_own ? &out->samples[next++] : NULL, &text);
    }
  }
  text_append(&text, "\n", 1);
  return text;
}
