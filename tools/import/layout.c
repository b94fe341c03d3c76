#include "import/layout.h"

#include <stdlib.h>
#include <string.h>

static bool may_be_short(const Layout *l) {
  return l->separator == BY_COMMA || l->separator == BY_SEMICOLON;
}

// The most frequent among records with numbers, if there are any. A tie goes to the later one.
static size_t usual_width(Context *ctx, Records all) {
  size_t widest = 0, best = 0;
  bool has_numbers = false;
  for (const Record *r = all.items; r < all.items + all.count; r++) {
    widest = size_max(widest, r->count);
    has_numbers |= r->numbers > 0;
  }
  size_t *votes = NEW(ctx, size_t, widest + 1);
  for (const Record *r = all.items; r < all.items + all.count; r++)
    if ((r->numbers || !has_numbers) && ++votes[r->count] + (r->count > best) > votes[best])
      best = r->count;
  return best;
}

static void find_numeric_columns(Context *ctx, Records all, Layout *l) {
  size_t *numbers = NEW(ctx, size_t, l->width), *words = NEW(ctx, size_t, l->width);
  for (const Record *r = all.items; r < all.items + all.count; r++)
    for (size_t k = 0; r->numbers && r->count == l->width && k < l->width; k++) {
      double unused = 0;
      const CellKind kind =
          r->numbers == r->count ? CELL_NUMBER : record_cell_kind(r->cells[k], &unused);
      numbers[k] += kind == CELL_NUMBER;
      words[k] += kind == CELL_WORD && !r->is_hashed;
    }
  l->is_numeric = NEW(ctx, bool, l->width);
  for (size_t k = 0; k < l->width; k++)
    l->is_numeric[k] = numbers[k] && numbers[k] >= words[k];
}

static bool has_word_over_numbers(const Layout *l, const Record *r) {
  double unused = 0;
  for (size_t k = r->is_hashed; k < size_min(r->count, l->width); k++)
    if (l->is_numeric[k] && record_cell_kind(r->cells[k], &unused) == CELL_WORD)
      return true;
  return false;
}

static bool could_name(const Layout *l, const Record *r) {
  if (r->used < size_min(2, l->width))
    return false;
  return r->count == l->width || (may_be_short(l) && r->used > l->width) ||
         (l->separator != BY_BLANKS && r->used <= l->width && l->width <= r->count);
}

// Rows may end in a separator that the names lack.
static bool names_all(const Layout *l, const Record *names, const Record *row) {
  return could_name(l, names) || (l->separator != BY_BLANKS && names->used > 1 &&
                                  names->count < l->width && row->used <= names->count);
}

static bool is_first_row(const Layout *l, Records all, const Record *r) {
  const Record *above = r > all.items ? r - 1 : NULL;
  const Record *below = r + 1 < all.items + all.count ? r + 1 : NULL;
  if (above && !above->numbers && could_name(l, above))
    return r->numbers > 0;
  if (r->words && below && !below->numbers && could_name(l, below) &&
      has_word_over_numbers(l, below))
    return false; // a title with a number in it
  return r->numbers && !has_word_over_numbers(l, r) &&
         (r->count == l->width || (!r->words && r->count > 1));
}

static bool is_only_dashes(const Record *r) {
  bool is_only = true;
  for (size_t k = 0; k < r->count; k++)
    is_only &= !r->cells[k][strspn(r->cells[k], "-")];
  return is_only;
}

static bool is_row_without_numbers(const Layout *l, const Record *r) {
  return !r->numbers && !is_only_dashes(r) && !has_word_over_numbers(l, r) &&
         (r->count == l->width || may_be_short(l));
}

static bool is_units(const Record *r) {
  size_t k = 0;
  while (!*r->cells[k])
    k++;
  return !r->numbers && strchr("[(-=", *r->cells[k]);
}

static size_t find_first_row(const Layout *l, Records all) {
  size_t first = 0;
  while (first < all.count && !is_first_row(l, all, &all.items[first]))
    first++;
  if (first < all.count) {
    while (first && is_row_without_numbers(l, &all.items[first - 1]))
      first--;
    return first;
  }
  for (first = 0; first < all.count; first++) // a table of words
    if (all.items[first].used == l->width)
      return first + 1;
  return all.count;
}

static bool is_quoted(const Record *r) {
  return *r->text == '"';
}

// R quotes its names, and those of its rows, which may then be anything.
static bool has_row_names(const Layout *l, const Record *names) {
  bool all = is_quoted(names);
  for (size_t k = 0; k < l->rows.count; k++)
    all &= is_quoted(&l->rows.items[k]);
  return all;
}

// R and pandas write no name over their index, which counts the rows, in any order once they are
// sorted. It may have gaps if it rises, and a quote or a blank before the names shows that they
// wrote it.
static bool is_index(Context *ctx, const Layout *l, const Record *names) {
  if (has_row_names(l, names))
    return true;
  const size_t count = l->rows.count;
  bool *seen = NEW(ctx, bool, count + 1), rises = true, counts = true;
  double last = -1;
  for (const Record *r = l->rows.items; r < l->rows.items + count; r++) {
    if (!*r->cells[0] || r->cells[0][strspn(r->cells[0], DIGITS)])
      return false;
    const double number = strtod(r->cells[0], NULL);
    rises &= number > last;
    counts = counts && number <= (double)count && !seen[(size_t)number];
    if (counts)
      seen[(size_t)number] = true;
    last = number;
  }
  return ((counts && !(seen[0] && seen[count])) || (rises && strchr("\"\t ", *names->text))) &&
         count > 1 && (!may_be_short(l) || is_quoted(l->rows.items));
}

// Names may be numbers, as in size,0.1,0.2.
static bool has_numeric_names(const Layout *l, const Record *r) {
  double unused = 0;
  return l->separator != BY_BLANKS && r->count == l->width &&
         cell_read(r->cells[0], &unused) == CELL_WORD && !strpbrk(r->cells[0], DIGITS);
}

static void find_header(Context *ctx, Layout *l) {
  if (!l->above.count || !l->rows.count)
    return;
  const Record *names = l->above.items + l->above.count - 1;
  while (names > l->above.items && is_units(names))
    names--;
  const bool fits =
      names->numbers ? has_numeric_names(l, names) : names_all(l, names, l->rows.items);
  if (!fits && !names->numbers && (names->count > 1 || has_row_names(l, names)) &&
      names->count + 1 == l->width)
    l->has_index = is_index(ctx, l, names);
  if (fits || l->has_index)
    l->header = names;
}

static void judge_rows(Layout *l) {
  const size_t least = l->header ? l->header->used + l->has_index : l->width;
  const size_t most = l->header ? l->header->count + l->has_index : l->width;
  l->is_regular = true;
  l->is_misquoted = l->header && l->header->is_misquoted;
  for (const Record *r = l->rows.items; r < l->rows.items + l->rows.count; r++) {
    l->is_regular &= r->count >= least && r->used <= most && !r->is_unclosed;
    l->is_misquoted |= r->is_misquoted;
    l->score += (int64_t)r->numbers - (int64_t)r->words;
  }
}

// The index of the record that has that name, or else the number of records.
static size_t find_sure_names(Records all, const char *name) {
  for (size_t row = 0; name && row < all.count; row++)
    for (size_t k = 0; k < all.items[row].count && !all.items[row].numbers; k++)
      if (names_match(all.items[row].cells[k], name, strlen(name)))
        return row;
  return all.count;
}

// Where names would have the sure one, words among a row's numbers do not make it a title.
static bool is_like_a_row(const Layout *l, const Record *r) {
  return r->count == l->width && r->numbers > 0;
}

Layout layout_find(Context *ctx, Passage text, Separator separator, bool is_ours) {
  Layout l = {separator};
  Records all;
  records_split(ctx, text, separator, &all, &l.comments, &l.gaps);
  if (!all.count)
    return l;
  const size_t names = is_ours ? 0 : find_sure_names(all, text.sure_name);
  l.width = names < all.count ? all.items[names].count : usual_width(ctx, all);
  find_numeric_columns(ctx, all, &l);
  size_t first = names < all.count ? names + 1 : find_first_row(&l, all);
  while (text.sure_name && first && is_like_a_row(&l, &all.items[first - 1]))
    first--;
  while (!is_ours && names < first && first < all.count && is_only_dashes(&all.items[first]))
    first++;
  l.above = (Records){all.items, first};
  l.rows = (Records){all.items + first, all.count - first};
  if (names < all.count)
    l.header = all.items + names;
  else
    find_header(ctx, &l);
  judge_rows(&l);
  return l;
}
