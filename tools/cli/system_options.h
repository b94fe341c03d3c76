// What the command line says of a system.
#ifndef XY_SYSTEM_OPTIONS_H
#define XY_SYSTEM_OPTIONS_H

#include "cli/cli.h"
#include "system/system.h"

enum { SYSTEM_OPTIONS = SYSTEM_PARAMETERS + LATTICE_OPTIONS + BOND_PARTS };

typedef struct {
  uint64_t counts[SYSTEM_PARAMETERS];
  double reals[SYSTEM_PARAMETERS];
  LatticeDescription description;
  double jxy, jz;
  bool needs_no_box; // then one of even cells stands in
} SystemOptions;

// These fill in an option for each parameter and word, or for each word.
void cli_system_options(SystemOptions *values, Option options[SYSTEM_OPTIONS]);
void cli_lattice_options(LatticeDescription *words, Option options[LATTICE_OPTIONS]);

// The square lattice's if they name none. Exits if it is bad.
UnitCell cli_cell(const Cli *cli, LatticeDescription words);
// Exits if its lattice is bad.
System cli_system(const Cli *cli, const SystemOptions *values);

#endif
