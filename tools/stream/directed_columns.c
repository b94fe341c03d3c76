#include "stream/directed_columns.h"

#include "stream/decimals.h"

#include <string.h>

static const char *const NAMES[DIRECTED_COLUMNS] = {
    "vertices", "hops",    "control", "noise",   "zeeman",  "chi1", "m_scatter", "wx2", "wy2",
    "wz2",      "energy0", "energy1", "energy2", "energy3", "m0",   "m1",        "m2",  "m3",
    "order0",   "order1",  "order2",  "order3",  "wxy2",    "wxz2", "wyz2"};

void directed_columns_write_names(DirectedColumn count, Text *text) {
  for (DirectedColumn kind = 0; kind < count; kind++)
    text_printf(text, "%s%c", NAMES[kind], kind + 1 < count ? ' ' : '\n');
}

static DirectedColumn column_named(const char *name, size_t length) {
  DirectedColumn kind = 0;
  while (kind < DIRECTED_COLUMNS &&
         (strlen(NAMES[kind]) != length || memcmp(NAMES[kind], name, length) != 0))
    kind++;
  return kind;
}

bool directed_columns_read_names(Context *ctx, const char *names, DirectedColumn count,
                                 Columns *out) {
  size_t counts[DIRECTED_COLUMNS + 1] = {0};
  for (out->count = 0; *names; names += *names == ' ') {
    const size_t length = strcspn(names, " ");
    if (out->count == MAX_COLUMNS)
      return FAIL(ctx, "more than %d columns", MAX_COLUMNS);
    const DirectedColumn kind = column_named(names, length);
    counts[kind]++;
    out->kinds[out->count++] = (uint8_t)kind;
    names += length;
  }
  for (DirectedColumn kind = 0; kind < count; kind++)
    if (counts[kind] != 1)
      return FAIL(ctx, "the column %s is %s", NAMES[kind], counts[kind] ? "repeated" : "missing");
  return true;
}

void directed_columns_write(const double values[DIRECTED_COLUMNS], DirectedColumn count,
                            Text *text) {
  char *out = text_reserve(text, (size_t)DIRECTED_COLUMNS * DECIMAL_LENGTH);
  for (DirectedColumn kind = 0; kind < count; kind++) {
    out = decimal_put_short(out, values[kind]);
    *out++ = kind + 1 < count ? ' ' : '\n';
  }
  *out = '\0';
  text->size = (size_t)(out - text->data);
}

bool directed_columns_parse(Context *ctx, const Columns *columns, const char *line,
                            double values[DIRECTED_COLUMNS]) {
  for (size_t column = 0; column < columns->count; column++) {
    double value = 0;
    if (!decimal_take_short(&line, &value) || *line++ != (column + 1 < columns->count ? ' ' : '\0'))
      return FAIL(ctx, "damaged: a sweep's line does not have the %zu numbers of its columns",
                  columns->count);
    if (columns->kinds[column] < DIRECTED_COLUMNS)
      values[columns->kinds[column]] = value;
  }
  return true;
}
