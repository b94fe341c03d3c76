#include "fit/shared_runs.h"

#include "table/output.h"

#include <stdlib.h>
#include <string.h>

size_t count_sample_columns(const Table *table) {
  size_t count = 0;
  for (size_t k = 0; table->names && k < table->column_count; k++)
    count += strstr(table->names[k], SAMPLE_SUFFIX) != NULL;
  return count;
}

static size_t count_blocks(const Table *table) {
  size_t last = 0;
  for (size_t k = 0; table->names && k < table->column_count; k++) {
    const char *suffix = strstr(table->names[k], SAMPLE_SUFFIX);
    if (suffix)
      last = size_max(last, strtoul(suffix + strlen(SAMPLE_SUFFIX), NULL, 10));
  }
  return last;
}

static bool same_note(const Table *a, const Table *b, const char *key) {
  const char *left = table_note(a, key), *right = table_note(b, key);
  return left && right ? !strcmp(left, right) : left == right;
}

static const char *field_of_run(const Table *table) {
  const char *simulated = table_note(table, "simulated-field"), *field = table_note(table, "field");
  return simulated ? simulated : field ? field : "0";
}

// A "stream" note starts with the seed and the chain, up to the word warmup.
static bool share_a_chain(const Table *a, const Table *b) {
  if (!same_note(a, b, "size") || !same_note(a, b, "beta") || !same_note(a, b, "slices") ||
      strcmp(field_of_run(a), field_of_run(b)) != 0)
    return false;
  for (const Note *left = a->notes; left < a->notes + a->note_count; left++)
    for (const Note *right = b->notes; right < b->notes + b->note_count; right++)
      if (!strcmp(left->key, "stream") && !strcmp(right->key, "stream") &&
          !strncmp(left->value, right->value, strcspn(left->value, "w") + 1))
        return true;
  return false;
}

static const char *all_streams(Context *ctx, const Table *table) {
  Text text = text_new(ctx);
  for (const Note *note = table->notes; note < table->notes + table->note_count; note++)
    if (!strcmp(note->key, "stream"))
      text_printf(&text, "%s\n", note->value);
  return text.data;
}

static bool have_same_blocks(Context *ctx, const Table *a, const Table *b) {
  const size_t blocks = count_blocks(a);
  return blocks && blocks == count_blocks(b) && blocks <= count_sample_columns(a) &&
         same_note(a, b, "configurations") && !strcmp(all_streams(ctx, a), all_streams(ctx, b));
}

typedef enum { OBSERVABLES, POTENTIAL, OTHER } Kind;

static Kind kind_of(const Table *table) {
  return table_column(table, "observable") != NO_COLUMN  ? OBSERVABLES
         : table_column(table, "potential") != NO_COLUMN ? POTENTIAL
                                                         : OTHER;
}

bool find_partner(Context *ctx, Tables tables, size_t index, size_t *partner) {
  const Table *table = &tables.items[index];
  *partner = index;
  for (size_t k = 0; k < index; k++) {
    const Table *other = &tables.items[k];
    if (other->checksum != table->checksum && !share_a_chain(other, table))
      continue;
    if (kind_of(other) == kind_of(table))
      return FAIL(ctx, "%s and %s hold the same run, which would count twice", other->file,
                  table->file);
    if (!have_same_blocks(ctx, other, table))
      return FAIL(ctx,
                  "%s and %s hold the same run, but not in the same jackknife blocks; use xy-obs "
                  "--samples, and the same streams, --skip and --blocks for both",
                  other->file, table->file);
    *partner = k;
  }
  return true;
}
