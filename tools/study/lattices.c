#include "study/lattices.h"

#include "base/file.h"
#include "lattice/cell_table.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ESCAPE = '@' }; // before two hexadecimal digits

static const char *path_of(Context *ctx, const char *run_list, const char *name) {
  UnitCell named;
  const char *slash = strrchr(run_list, '/');
  if (!slash || *name == '/' || unit_cell_named(ctx, name, &named))
    return name;
  const char *beside = context_format(ctx, "%.*s/%s", (int)(slash - run_list), run_list, name);
  return file_exists(beside) ? beside : name;
}

// Spells the text with only characters that make, the shell and sed leave alone.
static const char *plain_word(Context *ctx, const char *text, size_t length) {
  char *word = context_format(ctx, "%.*s", (int)length, text);
  for (char *c = word; *c; c++)
    *c = (char)(isalnum((unsigned char)*c) || *c & 0x80 || strchr("_.+-", *c) ? *c : '_');
  return word;
}

static const char *short_name_of(Context *ctx, const char *name, const CellSource *known) {
  const char *file = strrchr(name, '/') ? strrchr(name, '/') + 1 : name, *dot = strrchr(file, '.');
  const char *stem = plain_word(ctx, file, dot && dot > file ? (size_t)(dot - file) : strlen(file));
  UnitCell named;
  bool is_taken = dot && unit_cell_named(ctx, stem, &named);
  for (; known; known = known->next)
    is_taken |= !strcmp(known->short_name, stem);
  return is_taken ? plain_word(ctx, name, strlen(name)) : stem;
}

const char *lattices_describe(Context *ctx, const Lattice *lattice, const CellSource *source) {
  const char *text = description_text(ctx, lattice->description);
  return unit_cell_is_own(&lattice->cell)
             ? context_format(ctx, "%s%s", source->short_name, text + strlen(lattice->cell.name))
             : text;
}

bool lattices_find_cell(Context *ctx, const char *run_list, const char *name, CellSource **known,
                        const CellSource **out) {
  for (*out = *known; *out; *out = (*out)->next)
    if (!strcmp((*out)->listed, name))
      return true;
  CellSource *source = NEW(ctx, CellSource, 1);
  *source = (CellSource){name, path_of(ctx, run_list, name), short_name_of(ctx, name, *known),
                         .next = *known};
  *out = *known = source;
  return cell_find(ctx, source->name, &source->cell);
}

void lattices_spell(Context *ctx, const Lattice *lattice, const CellSource *source, Text *name,
                    Text *options) {
  const LatticeDescription words = lattice->description;
  text_printf(name, "%s-%s", description_tag(ctx, words), words.of[KEY_CELLS]);
  text_printf(options, "--lattice ");
  for (const char *c = source->name; *c; c++)
    if (isalnum((unsigned char)*c) || strchr("_./+-", *c))
      text_append(options, c, 1);
    else
      text_printf(options, "%c%02x", ESCAPE, (unsigned char)*c);
  if (unit_cell_is_own(&source->cell)) // its file may be edited meanwhile
    text_printf(options, " --expect %s", source->cell.name);
  for (LatticeKey k = KEY_CELLS; k < LATTICE_OPTIONS; k++)
    if (description_is_unusual(ctx, words, k) || (k == KEY_OPEN && source->cell.open))
      text_printf(options, " --%s %s", LATTICE_KEY_INFO[k].name, words.of[k]);
}

char *lattices_unspell(Context *ctx, const char *word) {
  char *path = context_format(ctx, "%s", word), *out = path;
  for (; *word; word++) {
    const bool is_escaped = *word == ESCAPE && word[1] && word[2];
    *out++ = (char)(is_escaped ? strtol((char[]){word[1], word[2], 0}, NULL, 16) : *word);
    word += is_escaped ? 2 : 0;
  }
  *out = '\0';
  return path;
}

bool lattices_probe(Context *ctx, const Lattice *lattice, double sites_along, System *out) {
  const UnitCell *cell = &lattice->cell;
  const double size = sites_along * lattice->size / pow(lattice->sites, 1.0 / cell->dimension);
  Dimensions cells = {cell->dimension};
  for (uint32_t axis = 0; axis < cell->dimension; axis++)
    cells.along[axis] = 2 * fmax(1, round(size / lattice->sides[axis] / 2));
  LatticeDescription words = lattice->description;
  words.of[KEY_CELLS] = description_write_dimensions(ctx, cells);
  words.of[KEY_OPEN] = NULL;
  return system_set_lattice(ctx, cell, words, 0, out);
}
