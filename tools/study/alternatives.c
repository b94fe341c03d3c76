#include "study/alternatives.h"

#include "base/range.h"
#include "table/cells.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static bool add(Context *ctx, const char *item, size_t most, Alternatives *out) {
  if (out->count == most)
    return FAIL(ctx, "more than %zu runs", most);
  RESIZE(ctx, out->items, out->count + 1);
  out->items[out->count++] = item;
  return true;
}

// A number of a run list may have a decimal comma.
static bool parse_cell(const char *text, double *value) {
  return cell_read(text, value) == CELL_NUMBER && isfinite(*value) &&
         !(strchr(text, ',') && cell_may_be_grouped(text));
}

static bool add_range(Context *ctx, const char *item, size_t most, Alternatives *out) {
  Range range;
  bool ok = range_parse(ctx, item, parse_cell, &range);
  for (size_t k = 0; ok && (double)k < range_count(range); k++)
    ok = add(ctx, context_format(ctx, "%.15g", range_value(range, k)), most, out);
  return ok;
}

// A + at the start of a number or of its exponent is a sign.
static size_t item_length(const char *text) {
  size_t length = *text != '\0';
  while (text[length] &&
         (text[length] != '+' || text[length - 1] == ':' ||
          (strchr("eEdD", text[length - 1]) && strspn(text, DIGITS "+-.,:eEdD") > length)))
    length++;
  return length;
}

bool alternatives_of(Context *ctx, const char *cell, size_t most, Alternatives *out) {
  *out = (Alternatives){0};
  for (const char *rest = cell;; rest++) {
    rest += strspn(rest, " ");
    const size_t whole = item_length(rest);
    size_t length = whole;
    while (length && isspace((unsigned char)rest[length - 1]))
      length--;
    const char *item = context_format(ctx, "%.*s", (int)length, rest);
    if (!length || (rest > cell && *item == '+'))
      return FAIL(ctx, "a list has values with + between them, and not '%.40s'", cell);
    if (!(strchr(item, ':') ? add_range(ctx, item, most, out) : add(ctx, item, most, out)))
      return false;
    if (!*(rest += whole))
      return true;
  }
}
