#include "stream/directed_columns.h"

#include "base/digits.h"

#include <math.h>

static const char *const NAMES[DIRECTED_COLUMNS] = {
    "vertices", "hops",    "control", "noise",   "zeeman",  "chi1", "m_scatter", "wx2", "wy2",
    "wz2",      "energy0", "energy1", "energy2", "energy3", "m0",   "m1",        "m2",  "m3",
    "order0",   "order1",  "order2",  "order3",  "wxy2",    "wxz2", "wyz2"};

enum { MOST_DECIMALS = 16, NUMBER_LENGTH = 48 };
static const double LEAST_DIGITS = 1e9, MOST_DIGITS = 1e18;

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

// Ten digits, without an exponent or zeros at the end. printf would take longer than a small sweep.
static char *put_number(char *out, double value) {
  const double size = fabs(value);
  size_t decimals = 0;
  double scale = 1;
  for (; size * scale < LEAST_DIGITS && size * scale != floor(size * scale) &&
         decimals < MOST_DECIMALS;
       decimals++)
    scale *= 10;
  const uint64_t whole = (uint64_t)fmin(size * scale + 0.5, MOST_DIGITS);
  char digits[NUMBER_LENGTH];
  memset(digits, '0', sizeof digits);
  const char *const end = digits_put(digits + MOST_DECIMALS, whole), *const point = end - decimals;
  const char *first = point > digits + MOST_DECIMALS ? digits + MOST_DECIMALS : point - 1,
             *last = end;
  while (last > point && last[-1] == '0')
    last--;
  *out = '-';
  out += value < 0 && whole;
  while (first < point)
    *out++ = *first++;
  *out = '.';
  for (out += last > point; first < last;)
    *out++ = *first++;
  return out;
}

void directed_columns_write(const double values[DIRECTED_COLUMNS], DirectedColumn count,
                            Text *text) {
  char *out = text_reserve(text, (size_t)DIRECTED_COLUMNS * NUMBER_LENGTH);
  for (DirectedColumn kind = 0; kind < count; kind++) {
    out = put_number(out, values[kind]);
    *out++ = kind + 1 < count ? ' ' : '\n';
  }
  *out = '\0';
  text->size = (size_t)(out - text->data);
}

static bool take_number(const char **cursor, double *value) {
  static const double POWERS[MAX_DIGITS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                                1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                                1e14, 1e15, 1e16, 1e17, 1e18};
  const bool is_negative = **cursor == '-';
  uint64_t whole = 0, fraction = 0;
  *cursor += is_negative;
  if (!digits_take(cursor, &whole))
    return false;
  const char *const point = *cursor;
  if (*point == '.' && !digits_take_after(cursor, '.', &fraction))
    return false;
  const double size =
      (double)whole + (fraction ? (double)fraction / POWERS[*cursor - point - 1] : 0);
  *value = is_negative ? -size : size;
  return true;
}

bool directed_columns_parse(Context *ctx, const Columns *columns, const char *line,
                            double values[DIRECTED_COLUMNS]) {
  for (size_t column = 0; column < columns->count; column++) {
    double value = 0;
    if (!take_number(&line, &value) || *line++ != (column + 1 < columns->count ? ' ' : '\0'))
      return FAIL(ctx, "damaged: a sweep's line does not have the %zu numbers of its columns",
                  columns->count);
    if (columns->kinds[column] < DIRECTED_COLUMNS)
      values[columns->kinds[column]] = value;
  }
  return true;
}
