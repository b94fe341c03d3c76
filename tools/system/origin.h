// Which runs a table's numbers come from. A tool that reads streams names them in its header, and a
// stack hands that on in a line for each run. The line is kept short: it has no perturbation that
// is 0, and no lattice for the plain square.
//
//   # run: ID size 8 beta 2 delta 0 field 0 slices 0 [lattice ...] chains SEED:FIRST-LAST,...
#ifndef XY_ORIGIN_H
#define XY_ORIGIN_H

#include "lattice/caveats.h"
#include "system/lattice_box.h"
#include "system/system.h"
#include "table/output.h"
#include "table/table.h"

#define RUN_NOTE "run"

typedef struct {
  uint64_t seed, first, last;
} ChainRange;

typedef struct {
  const char *id; // the same for the same sweeps of the same chains
  Note *system;
  size_t parameter_count;
  ChainRange *chains;
  size_t range_count;
} Origin;

typedef struct {
  Origin *items;
  size_t count;
} Origins;

// A parameter of the run in a table's header, or NULL if that does not say.
const char *origin_parameter(const Table *table, const char *name);
// What a stack takes from a table's header into columns, in their order: the sweeps, the parameters
// and the lattice. The value is NULL if the header lacks it.
enum { HEADER_COLUMNS = 1 + SYSTEM_PARAMETERS + LATTICE_KEYS };
Note origin_header_column(Context *ctx, const Table *table, size_t index);
// The lattice of a row, or with NULL of the header. If it names none, only the components are set.
LatticeDescription origin_lattice(Context *ctx, const Table *table, const Row *row);
// The perturbations of a row or of the header. One that is not there, or is no number, is 0.
Perturbations origin_perturbations(const Table *table, const Row *row);
// A bit for each Caveat that the header names for the lattice of those words.
uint32_t origin_caveats(Context *ctx, const Table *table, LatticeDescription words);
// Whether its header or any row names a lattice.
bool origin_has_lattice(Context *ctx, const Table *table);

bool origins_are_named(const Table *table);
Origins origins_of(Context *ctx, const Table *table);
// Whether the line of any run has that key, with a value other than 0.
bool origins_name(Origins origins, const char *key);
// Adds the lines that the header lacks.
void origins_note(Context *ctx, Origins origins, Table *table);
bool origins_share_a_chain(Origins a, Origins b);
// So many of them have no chain in common.
size_t origins_independent(Origins origins);
// Those that the row may be from, by its run_id or else by its parameters.
Origins origins_of_row(Context *ctx, Origins all, const Table *table, const Row *row);

#endif
