#include "import/form.h"

#include "table/notes.h"

#include <string.h>

#define SEPARATORS "\t;, "

static const char *next_line(const char *line) {
  line += strcspn(line, "\n");
  return line + !!*line;
}

static bool is_mark(const char *line) {
  return !strncmp(line + strspn(line, " \t\""), "# " TABLE_KEY ":", strlen("# " TABLE_KEY ":"));
}

// Our header ends with the number of rows. A spreadsheet or awk may have changed the separator.
static bool starts_as_ours(Passage text) {
  const char *line = text.start, *last = line;
  for (; line < text.end && *line == '#'; line = next_line(line))
    last = line;
  const size_t length = strcspn(line, "\n");
  return line < text.end && !strncmp(last, "# rows:", strlen("# rows:")) &&
         (memchr(line, '\t', length) || strcspn(line, ";, \n") == length ||
          (*line == '"' && line + 1 + strcspn(line + 1, "\"") == line + length - 1));
}

static bool is_named(const Layout *l) {
  return l->header && !l->header->numbers && l->width > 1;
}

// Whether `l` is better than `best`, which wins a tie.
static bool is_better(const Layout *l, const Layout *best) {
  if (is_named(l) != is_named(best))
    return is_named(l);
  if (is_named(l) && l->is_regular != best->is_regular)
    return l->is_regular;
  if (l->is_misquoted != best->is_misquoted)
    return best->is_misquoted;
  if (is_named(l) && l->header->line != best->header->line)
    return l->header->line < best->header->line;
  return l->score > best->score;
}

// A word that ends in a comma or a semicolon shows that this is the separator, however irregular.
static bool is_plain_to_see(const Layout *blanks) {
  bool is_plain = is_named(blanks) && blanks->is_regular && !blanks->is_misquoted;
  for (size_t k = 0; is_plain && k < blanks->header->count; k++) {
    const char *name = blanks->header->cells[k];
    is_plain = !*name || !strchr(",;", name[strlen(name) - 1]);
  }
  return is_plain;
}

static bool has_words(const Layout *l) {
  bool found = false;
  for (size_t k = 0; k < l->rows.count; k++)
    found |= l->rows.items[k].words > 0;
  return found;
}

// Where another separator gives names too. Tabs may only line the columns up, as blanks do.
static bool blanks_are_better(const Layout *blanks, const Layout *other) {
  if (!is_plain_to_see(blanks))
    return false;
  bool has_gap = false;
  for (size_t k = 1; other->separator == BY_TAB && k < other->header->used; k++)
    has_gap |= !*other->header->cells[k];
  return has_gap || other->is_misquoted ||
         (!other->is_regular && (other->separator == BY_TAB || blanks->score > other->score)) ||
         (!has_words(blanks) && has_words(other) && blanks->score > other->score);
}

static bool uses(Passage text, Separator separator) {
  for (const char *line = text.start; line < text.end; line = next_line(line))
    if (*line != '#' && memchr(line, (int)separator, strcspn(line, "\n")))
      return true;
  return false;
}

Layout form_decide(Context *ctx, Passage text) {
  if (!strncmp(text.start, "sep=", 4) && text.start[4] && strchr(SEPARATORS, text.start[4])) {
    const Passage rest = {next_line(text.start), text.end, text.first_line + 1, text.sure_name};
    return layout_find(ctx, rest, (Separator)text.start[4], false);
  }
  Layout best = starts_as_ours(text) ? layout_find(ctx, text, BY_TAB, true) : (Layout){0};
  if (best.is_regular)
    return best;
  for (const char *separator = SEPARATORS; *separator != BY_BLANKS; separator++) {
    const Layout l = uses(text, (Separator)*separator)
                         ? layout_find(ctx, text, (Separator)*separator, false)
                         : (Layout){0};
    if (l.width > 1 && (!best.width || is_better(&l, &best)))
      best = l;
  }
  const Layout blanks = layout_find(ctx, text, BY_BLANKS, false);
  if (is_named(&best))
    return blanks_are_better(&blanks, &best) ? blanks : best;
  if (best.separator == BY_TAB && !best.is_regular && blanks.is_regular)
    return blanks;
  return !best.width || (blanks.width > 1 && is_better(&blanks, &best)) ? blanks : best;
}

// The next line that does not start inside a quoted cell.
static const char *next_record(const char *line) {
  for (const char *c = line; *c; c++) {
    if (*c == '\n')
      return c + 1;
    if (*c != '"' || (c > line && !strchr(SEPARATORS, c[-1])))
      continue;
    const char *close = strchr(c + 1, '"');
    while (close && close[1] == '"')
      close = strchr(close + 2, '"');
    c = close && strchr(SEPARATORS "\n", close[1]) ? close : c;
  }
  return line + strlen(line);
}

// A record whose separator is not known yet, so that any of them ends a word.
typedef struct {
  const char *at, *end;
  size_t length; // of the word at hand
} Words;

static bool next_word(Words *w) {
  w->at += w->length;
  w->at += strspn(w->at, SEPARATORS "\"\n");
  w->length = strcspn(w->at, SEPARATORS "\"\n");
  return w->at < w->end;
}

static bool has_kind(Words w, CellKind kind) {
  while (next_word(&w)) {
    char word[CELL_SIZE] = "";
    double unused = 0;
    if (w.length < CELL_SIZE && cell_read(memcpy(word, w.at, w.length), &unused) == kind)
      return true;
  }
  return false;
}

static size_t count_words(Words w) {
  size_t count = 0;
  while (next_word(&w))
    count++;
  return count;
}

static bool has_word(Words w, const char *word) {
  bool found = false;
  while (!found && next_word(&w))
    found = names_match(word, w.at, w.length);
  return found;
}

// At least half of the words of either are in both.
static bool repeats_names(Context *ctx, Words line, Words names) {
  const size_t most = size_max(count_words(line), count_words(names));
  size_t shared = 0;
  while (most <= MAX_COLUMNS && next_word(&line)) {
    char *word = context_format(ctx, "%.*s", (int)line.length, line.at);
    shared += has_word(names, word);
    context_free(ctx, word);
  }
  return most && shared >= size_min(2, most) && 2 * shared >= most;
}

static size_t count_separators(Words w) {
  size_t count = 0;
  for (; w.at < w.end; w.at++)
    count += *w.at == '\t' || *w.at == ';' || *w.at == ',';
  return count;
}

// A row of words and empty cells has the separators of the names above it, and perhaps more.
static bool is_gap_row(Words line, Words above) {
  return count_words(above) > count_separators(above) && count_separators(above) > 0 &&
         count_separators(line) >= count_separators(above);
}

const char *form_end_of_table(Context *ctx, const char *text, const char *sure_name) {
  Words line = {text, text}, names = line;
  bool is_marked = false, has_rows = false;
  for (; *line.at; line.at = line.end) {
    line.end = *line.at == '#' ? next_line(line.at) : next_record(line.at);
    if (is_mark(line.at) && (is_marked || has_rows))
      break;
    is_marked |= is_mark(line.at);
    const char first = line.at[strspn(line.at, SEPARATORS "\"")];
    if (first == '#' || first == '\n')
      continue;
    if (sure_name) {
      const bool has_names =
          has_word(line, sure_name) && (!has_rows || repeats_names(ctx, line, names));
      names = has_rows ? names : line;
      if (has_names && has_rows)
        break;
      has_rows |= has_names;
    } else if (has_kind(line, CELL_NUMBER) || has_kind(line, CELL_MISSING)) {
      has_rows = true;
    } else if (has_rows && repeats_names(ctx, line, names)) {
      break;
    } else if (!has_rows && !strchr("[(-=", first) && !is_gap_row(line, names)) {
      names = line;
    }
  }
  return line.at;
}
