#include "frame/join.h"

#include "frame/build.h"
#include "frame/select.h"
#include "system/origin.h"
#include "table/cells.h"
#include "table/notes.h"

#include <string.h>
#include <strings.h>

enum { MAX_KEYS = 64 };

typedef uint64_t KeySet; // a bit for each key

// An index has those rows of the other table that lack just the keys `lacking`, sorted by all but
// `ignored`.
typedef struct {
  KeySet lacking, ignored;
  ColumnList ours, theirs;
  Table rows;
} Index;

// How often something happened, and where first.
typedef struct {
  size_t count;
  const Row *row;
} Tally;

typedef struct {
  Context *ctx;
  const Table *table, *other;
  ColumnList ours, theirs;
  KeySet *gaps; // the different sets that the other's rows lack
  Index *indices;
  size_t gap_count, index_count;
  Tally alone, by_gap, ambiguous;
} Joiner;

static void tally(Tally *t, const Row *row) {
  t->row = t->count++ ? t->row : row;
}

static KeySet missing_keys(const Row *row, ColumnList keys) {
  KeySet set = 0;
  for (size_t k = 0; k < keys.count; k++)
    set |= (KeySet)table_is_missing(row, keys.items[k]) << k;
  return set;
}

static void find_gaps(Joiner *j) {
  j->gaps = NEW(j->ctx, KeySet, j->other->row_count);
  for (const Row *row = j->other->rows; row < j->other->rows + j->other->row_count; row++) {
    size_t k = 0;
    j->gaps[j->gap_count] = missing_keys(row, j->theirs);
    while (j->gaps[k] != j->gaps[j->gap_count])
      k++;
    j->gap_count += k == j->gap_count;
  }
}

static const Index *index_for(Joiner *j, KeySet lacking, KeySet ignored) {
  for (size_t k = 0; k < j->index_count; k++)
    if (j->indices[k].lacking == lacking && j->indices[k].ignored == ignored)
      return &j->indices[k];
  Index index = {lacking, ignored, .rows.rows = NEW(j->ctx, Row, j->other->row_count)};
  for (size_t k = 0; k < j->ours.count; k++)
    if (!(ignored >> k & 1)) {
      column_list_push(j->ctx, &index.ours, j->ours.items[k]);
      column_list_push(j->ctx, &index.theirs, j->theirs.items[k]);
    }
  for (const Row *row = j->other->rows; row < j->other->rows + j->other->row_count; row++)
    if (missing_keys(row, j->theirs) == lacking)
      index.rows.rows[index.rows.row_count++] = *row;
  frame_sort_by(j->ctx, index.theirs, &index.rows);
  RESIZE(j->ctx, j->indices, j->index_count + 1);
  j->indices[j->index_count] = index;
  return &j->indices[j->index_count++];
}

// The rank of the first row that is not below ours, or with `past` of the first that is above.
static size_t bisect(const Index *index, const Row *row, bool past) {
  size_t low = 0;
  for (size_t high = index->rows.row_count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (rows_compare(row, index->ours, &index->rows.rows[middle], index->theirs) + past > 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static Group partners_in(const Index *index, const Row *row) {
  const size_t first = bisect(index, row, false);
  return (Group){index->rows.rows + first, bisect(index, row, true) - first};
}

static const Row *find_partner(Joiner *j, const Row *row) {
  const KeySet own = missing_keys(row, j->ours);
  Group found = partners_in(index_for(j, own, own), row);
  const bool is_exact = found.count > 0;
  for (size_t k = 0; !is_exact && k < j->gap_count; k++) {
    const Group more = partners_in(index_for(j, j->gaps[k], j->gaps[k] | own), row);
    if (more.count && (!found.count || more.rows->line < found.rows->line))
      found.rows = more.rows;
    found.count += more.count;
  }
  if (!found.count || !is_exact)
    tally(found.count ? &j->by_gap : &j->alone, row);
  if (found.count > 1)
    tally(&j->ambiguous, row);
  for (size_t k = 0; is_exact && k < j->ours.count; k++)
    frame_name_likeness(j->ctx, table_value(row, j->ours.items[k]),
                        table_value(found.rows, j->theirs.items[k]));
  return found.count ? found.rows : NULL;
}

// The length of a name without the ending of an error or a sample.
static size_t stem_of(const char *name) {
  size_t length = strlen(name);
  if (length > 4 &&
      (!strcasecmp(name + length - 4, "_err") || !strcasecmp(name + length - 4, "_sys")))
    return length - 4;
  size_t stem = 0;
  return table_sample_number(name, &stem) ? stem : length;
}

// An error's name keeps its ending: mean_err becomes mean_theory_err.
static const char *renamed(Context *ctx, const char *pattern, const char *name) {
  const size_t length = strlen(name),
               stem = length - (length > 4 && !strcasecmp(name + length - 4, "_err") ? 4 : 0);
  const size_t before = strcspn(pattern, "%");
  return context_format(ctx, "%.*s%.*s%s%s", (int)before, pattern, (int)stem, name,
                        pattern + before + 1, name + stem);
}

// What a column is the value, the error or a sample of.
static const char *quantity_of(Context *ctx, const char *name) {
  return strcasecmp(name, "error") ? context_format(ctx, "%.*s", (int)stem_of(name), name)
                                   : "value";
}

static bool has_quantity(Context *ctx, const Table *table, const char *quantity) {
  for (size_t k = 0; k < table->column_count; k++)
    if (names_match(quantity_of(ctx, table->names[k]), quantity, strlen(quantity)))
      return true;
  return false;
}

// Whether the table has that column, with what its partners have there.
static bool repeats_ours(const Joiner *j, const Row **partners, const char *name, size_t theirs) {
  const size_t ours = table_find_column(j->table, name);
  bool same = ours != NO_COLUMN;
  for (size_t k = 0; same && k < j->table->row_count; k++)
    same = !partners[k] ||
           value_equal(table_value(&j->table->rows[k], ours), table_value(partners[k], theirs));
  return same;
}

// By column of the other table: its place in `out`, or NO_COLUMN. An error may join a value only if
// that is its own: if the other table has none, or the very same.
static size_t *place_columns(const Joiner *j, const Row **partners, const char *pattern,
                             Table *out) {
  Context *ctx = j->ctx;
  const Table *other = j->other;
  size_t *places = NEW(ctx, size_t, other->column_count);
  Text lost = text_new(ctx);
  for (size_t k = 0; k < other->column_count; k++) {
    const char *name = renamed(ctx, pattern, other->names[k]), *quantity = quantity_of(ctx, name);
    const size_t value = table_find_column(other, quantity_of(ctx, other->names[k]));
    const bool is_key = column_list_has(j->theirs, k);
    const bool is_foreign = value != NO_COLUMN && has_quantity(ctx, j->table, quantity) &&
                            !repeats_ours(j, partners, quantity, value);
    const bool is_new = !is_key && !is_foreign && table_find_column(out, name) == NO_COLUMN;
    places[k] = is_new ? frame_column(ctx, out, name) : NO_COLUMN;
    if (!is_new && !is_key && !repeats_ours(j, partners, name, k))
      text_printf(&lost, " %s", other->names[k]);
  }
  if (lost.size)
    context_warn(ctx, "the join leaves out what the table has its own values of:%s; --as renames",
                 lost.data);
  return places;
}

static void warn_of(const Joiner *j, Tally t, const char *what) {
  Text keys = text_new(j->ctx);
  for (size_t k = 0; t.count && k < j->ours.count; k++)
    text_printf(&keys, ", %s %.40s", j->table->names[j->ours.items[k]],
                t.row->cells[j->ours.items[k]]);
  if (t.count)
    context_warn(j->ctx, "in the join, %zu of %zu rows have %s; the first is line %zu%s", t.count,
                 j->table->row_count, what, t.row->line, keys.data);
}

static void join_notes(Context *ctx, const Table *other, Table *out) {
  for (const Note *note = other->notes; note < other->notes + other->note_count; note++)
    if (!strcmp(note->key, "input") || !strcmp(note->key, "warning"))
      notes_add(ctx, out, *note, true);
    else if (!strcmp(note->key, RUN_NOTE) || !strcmp(note->key, SAMPLES_NOTE) ||
             !strcmp(note->key, CAVEAT_NOTE) ||
             (!strcmp(note->key, "constants") && !table_note(out, note->key)))
      notes_add_once(ctx, out, *note);
}

static bool read_keys(Joiner *j, JoinOptions options) {
  if (!strchr(options.pattern, '%'))
    return FAIL(j->ctx, "the pattern '%s' needs a %% for the columns' names", options.pattern);
  if (!frame_list_columns(j->ctx, j->table, options.keys, &j->ours) ||
      !frame_list_columns(j->ctx, j->other, options.keys, &j->theirs))
    return false;
  if (j->ours.count > MAX_KEYS)
    return FAIL(j->ctx, "a join has at most %d keys", MAX_KEYS);
  return j->ours.count || j->other->row_count < 2 ||
         FAIL(j->ctx, "%s has several rows, so the join needs --on", j->other->file);
}

bool frame_join(Context *ctx, const Table *other, JoinOptions options, Table *table) {
  Joiner j = {ctx, table, other};
  if (!read_keys(&j, options))
    return false;
  find_gaps(&j);
  const Row **partners = NEW(ctx, const Row *, table->row_count);
  for (size_t k = 0; k < table->row_count; k++)
    partners[k] = find_partner(&j, &table->rows[k]);
  Table out = frame_with_columns_of(ctx, table);
  const size_t *places = place_columns(&j, partners, options.pattern, &out);
  for (size_t row = 0; row < table->row_count; row++) {
    Row *copy = frame_copy_row(ctx, table, &table->rows[row], &out);
    for (size_t k = 0; partners[row] && k < other->column_count; k++)
      if (places[k] != NO_COLUMN)
        frame_put(ctx, copy, places[k], table_value(partners[row], k));
  }
  if (!options.expects_gaps) {
    warn_of(&j, j.alone, "no partner");
    warn_of(&j, j.by_gap, "a partner only because a key is missing");
  }
  warn_of(&j, j.ambiguous, "more than one partner, and take the first");
  join_notes(ctx, other, &out);
  *table = out;
  return true;
}
