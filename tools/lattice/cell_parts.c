#include "lattice/cell_parts.h"

#include "table/cells.h"

#include <ctype.h>
#include <string.h>

#define SEPARATORS " \t,;\"#"
#define SITE_COLUMNS "x y z spin field3 single_ion"
#define OTHER_COLUMNS "vector site dx dy dz coupling weight delta j jxy jz"

const EndNames ENDS[END_NAMES] = {{"from", "to"},     {"source", "target"}, {"site1", "site2"},
                                  {"node1", "node2"}, {"u", "v"},           {"i", "j"}};

// A line's words up to its remark, with blanks between them; unless it has a number.
typedef struct {
  char text[256];
  size_t count, known; // the second counts the names of a cell's columns
  bool has_number, starts_with_numbers, is_comment;
} Line;

static bool is_column(const char *word) {
  bool found = name_is_among(word, SITE_COLUMNS " " OTHER_COLUMNS);
  for (size_t k = 0; k < END_NAMES; k++)
    found |= name_is_among(word, ENDS[k].from) || name_is_among(word, ENDS[k].to);
  return found;
}

static bool starts_as_number(const char *word) {
  return isdigit((unsigned char)word[strspn(word, "+-.")]);
}

static void read_line(const char *at, Line *line) {
  size_t size = line->count = line->known = 0;
  line->is_comment = at[strspn(at, " \t\"")] == '#';
  line->has_number = line->starts_with_numbers = false;
  *line->text = '\0';
  while (*(at += strspn(at, SEPARATORS)) && *at != '\n' && (!line->count || at[-1] != '#')) {
    const size_t length = strcspn(at, SEPARATORS "\n");
    line->has_number = starts_as_number(at);
    line->starts_with_numbers = line->has_number && !size &&
                                starts_as_number(at + length + strspn(at + length, SEPARATORS));
    if (line->has_number || size + length + 2 > sizeof line->text)
      return;
    char *word = memcpy(line->text + size + (size > 0), at, length);
    line->text[size] = (char)(size ? ' ' : *word);
    word[length] = '\0';
    size += length + (size > 0);
    line->known += is_column(word);
    line->count++;
    at += length;
  }
}

static bool has_any(const Line *line, const char *names) {
  bool found = false;
  for (const char *word = line->text; *word && !found; word += *word == ' ') {
    char copy[sizeof line->text] = "";
    const size_t length = strcspn(word, " ");
    found = name_is_among(memcpy(copy, word, length), names);
    word += length;
  }
  return found;
}

// CELL_PARTS unless the line has the names of a table. Sites may be called u and v, or i and j.
static CellPartKind kind_named(const Line *line, bool in_bonds, const char **sure_name) {
  if (line->has_number || (line->is_comment && line->known < size_max(2, line->count)))
    return CELL_PARTS;
  for (size_t k = 0; k < END_NAMES; k++)
    if (has_any(line, *sure_name = ENDS[k].from) && has_any(line, ENDS[k].to) &&
        (ENDS[k].from[1] || !in_bonds))
      return PART_BONDS;
  if (has_any(line, *sure_name = "vector") && has_any(line, "x y z"))
    return PART_VECTORS;
  return has_any(line, *sure_name = "site") && (line->count == 1 || has_any(line, SITE_COLUMNS))
             ? PART_SITES
             : CELL_PARTS;
}

typedef struct {
  CellPart part;
  CellPartKind kind;
  bool has_rows;
  bool is_apart; // a blank line has come since the last of them
  CellPart next; // where another table would start: after that row
} Finder;

static bool close_part(Context *ctx, Finder *f, char *end, CellPart parts[CELL_PARTS]) {
  static const char *const NAMES[] = {"vectors", "sites", "bonds"};
  if (parts[f->kind].start)
    return FAIL(ctx, "line %zu: holds several tables of %s, and a cell has one",
                f->part.lines_before + 1, NAMES[f->kind]);
  f->part.end = end;
  parts[f->kind] = f->part;
  return true;
}

// A table starts with the comments and the title above its names. Before the first names, a row
// must start with two numbers, since a title may have one.
static bool is_row(const Finder *f, const Line *line) {
  if (line->is_comment || !f->part.sure_name)
    return !line->is_comment && line->starts_with_numbers;
  return line->has_number ||
         (line->count && !(f->is_apart && (line->count == 1 || f->kind != PART_BONDS)));
}

bool cell_parts_find(Context *ctx, char *text, CellPart parts[CELL_PARTS]) {
  Finder f = {{text}, PART_BONDS, .next = {text}};
  memset(parts, 0, CELL_PARTS * sizeof *parts);
  Line line;
  for (size_t number = 1; *text; number++) {
    const char *sure_name = NULL;
    read_line(text, &line);
    const CellPartKind kind = kind_named(&line, f.has_rows && f.kind == PART_BONDS, &sure_name);
    text += strcspn(text, "\n");
    text += *text == '\n';
    if (kind < CELL_PARTS) {
      if (f.has_rows && !close_part(ctx, &f, f.next.start, parts))
        return false;
      const CellPart *from = f.has_rows ? &f.next : &f.part;
      f = (Finder){{from->start, NULL, from->lines_before, sure_name}, kind};
    } else if (is_row(&f, &line)) {
      f = (Finder){f.part, f.kind, true, .next = {text, .lines_before = number}};
    } else {
      f.is_apart |= !line.count && !line.has_number;
    }
  }
  return close_part(ctx, &f, text, parts);
}
