// The lattices of a run list: from its words to a system, and from that to a run's name and
// options.
#ifndef XY_STUDY_LATTICES_H
#define XY_STUDY_LATTICES_H

#include "system/system.h"

// A cell, and the name or path that finds it again.
typedef struct CellSource {
  const char *listed, *name;
  const char *short_name; // for people: its file's, without folder or ending if that tells it from
                          // the others
  UnitCell cell;
  struct CellSource *next;
} CellSource;

// A file is looked for beside the run list, and then in the current folder. Each is read once, and
// added to `known`.
bool lattices_find_cell(Context *ctx, const char *run_list, const char *name, CellSource **known,
                        const CellSource **out);

// Describes a lattice as description_text does, but with the short name.
const char *lattices_describe(Context *ctx, const Lattice *lattice, const CellSource *source);

// Both have only characters that make and the shell leave alone.
void lattices_spell(Context *ctx, const Lattice *lattice, const CellSource *source, Text *name,
                    Text *options);
// The path that such a --lattice stands for.
char *lattices_unspell(Context *ctx, const char *word);

// Makes the same lattice in a periodic box of even cells, with about so many sites along each axis.
bool lattices_probe(Context *ctx, const Lattice *lattice, double sites_along, System *out);

#endif
