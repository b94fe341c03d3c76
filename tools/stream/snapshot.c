#include "stream/snapshot.h"

#include "base/digits.h"
#include "stream/decimals.h"

#include <stdlib.h>

enum { LABEL_LENGTH = 10, SHORT_LABELS = 999 };

Snapshot snapshot_new(Context *ctx, const Run *run) {
  const size_t lines = system_lines(&run->system);
  return (Snapshot){.labels = NEW(ctx, int32_t, lines),
                    .lengths = NEW(ctx, uint64_t, run->system.field > 0 ? lines + 1 : 0)};
}

// A blank and the digits, with their number in the last byte.
typedef struct {
  char bytes[8];
} ShortLabel;

static char *put_label(char *out, int32_t label) {
  *out++ = ' ';
  *out = '-';
  return digits_put(out + (label < 0), (uint64_t)abs(label));
}

static const ShortLabel *short_labels(void) {
  static ShortLabel table[2 * SHORT_LABELS + 1];
  for (int32_t label = -SHORT_LABELS; !table[COUNT_OF(table) - 1].bytes[0]; label++) {
    char text[LABEL_LENGTH + DIGITS_PADDING];
    text[sizeof(ShortLabel) - 1] = (char)(put_label(text, label) - text);
    memcpy(&table[label + SHORT_LABELS], text, sizeof(ShortLabel));
  }
  return table + SHORT_LABELS;
}

void snapshot_write(const Run *run, const Snapshot *snapshot, Text *text) {
  const size_t lines = system_lines(&run->system);
  const size_t lengths = run->system.field > 0 ? snapshot->label_count : 0;
  char *out = text_reserve(text, lines * LABEL_LENGTH + (lengths + 3) * DECIMAL_LENGTH);
  *out++ = SNAPSHOT_MARK;
  if (run->redraws.redraws)
    out = decimal_put(decimal_put(out, snapshot->structure.at_zero), snapshot->structure.at_least);
  const ShortLabel *known = short_labels();
  const int32_t *const end = snapshot->labels + lines;
  for (const int32_t *label = snapshot->labels; label < end; label++) {
    if (abs(*label) > SHORT_LABELS) {
      out = put_label(out, *label);
      continue;
    }
    const ShortLabel word = known[*label];
    memcpy(out, &word, sizeof word);
    out += word.bytes[sizeof word - 1];
  }
  for (size_t label = 1; label <= lengths; label++) {
    *out++ = ' ';
    out = digits_put(out, snapshot->lengths[label]);
  }
  *out++ = '\n';
  *out = '\0';
  text->size = (size_t)(out - text->data);
}

// A label may be at most one more than any before it.
static bool parse_labels(const Run *run, const char **cursor, Snapshot *out) {
  const char *at = *cursor;
  const uint64_t least = run->system.field > 0;
  uint64_t count = 0;
  int32_t *const end = out->labels + system_lines(&run->system);
  for (int32_t *label = out->labels; label < end; label++) {
    uint64_t size = 0;
    if (*at != ' ')
      return false;
    const int32_t is_down = at[1] == '-';
    at += 1 + is_down;
    if (!digits_take(&at, &size) || size > count + 1 || size < least)
      return false;
    count += size > count;
    *label = (1 - 2 * is_down) * (int32_t)size;
  }
  out->label_count = (uint32_t)count;
  *cursor = at;
  return true;
}

bool snapshot_parse(Context *ctx, const Run *run, const char *line, Snapshot *out) {
  bool ok = *line++ == SNAPSHOT_MARK &&
            (!run->redraws.redraws || (decimal_take(&line, &out->structure.at_zero) &&
                                       decimal_take(&line, &out->structure.at_least))) &&
            parse_labels(run, &line, out);
  for (size_t label = 1; ok && run->system.field > 0 && label <= out->label_count; label++)
    ok = digits_take_after(&line, ' ', &out->lengths[label]) &&
         (double)out->lengths[label] <= run_total_ticks(run);
  return (ok && !*line) || FAIL(ctx, "damaged snapshot");
}
