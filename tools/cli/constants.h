// M, rho, c, and k_0 or L_0 for one system: from options, from a fit's table, or else the paper's.
#ifndef XY_CONSTANTS_H
#define XY_CONSTANTS_H

#include "cli/cli.h"
#include "eft/inputs.h"
#include "system/lattice_box.h"
#include "table/table.h"

// What the command line says.
typedef struct {
  Inputs inputs; // start them as PAPER_INPUTS
  const char *path;
  Table table;   // of --constants, once it is read
  bool may_lack; // a table that could not be made counts as not given
  double l0;     // 0 if it is not given
} ConstantOptions;

typedef struct {
  Inputs inputs;
  bool is_given[INPUT_COUNT];
  double k0;           // kappa for three components; NaN unless the table has it
  double l0, l0_error; // of a cold solid; 0 if it is not known
} Constants;

void constants_read(const Cli *cli, ConstantOptions *options);
// The delta or beta of all of the table's rows, or NaN if they have several.
double constants_only(const ConstantOptions *options, const char *name);
// The lattice of the constants' table. It has no words if there are several, or the paper's.
LatticeDescription constants_only_lattice(Context *ctx, const ConstantOptions *options);
// The box's magnet. One of three dimensions is cold if the constants are those at T = 0, or if c is
// given and the box is long enough in time.
Magnet constants_choose_theory(const Cli *cli, const ConstantOptions *options, LatticeBox box);
// An option wins over the table. Fails if that has nothing for this coupling, or a constant twice.
bool constants_find(const Cli *cli, const ConstantOptions *options, Magnet magnet, Constants *out);
// For another model than the paper's, those from `first` on must be given.
bool constants_check(Context *ctx, const Constants *constants, Magnet magnet, InputName first);
// Notes the constants in the header, with the checksum of their table.
void constants_note(Output *out, const ConstantOptions *options, Magnet magnet,
                    const Inputs *inputs);

// clang-format off
#define INPUT_OPTION(options, input, name, letter, help) \
  {name, letter, help, .real = &(options).inputs.value[input], .min = 1e-6, .max = 1e6}
#define INPUT_OPTIONS(options) \
  {"constants", "TABLE", "take M, rho, c, and k_0 or L_0 from a fit's table, from the rows of the system " \
   "at hand; the options below win", .path = &(options).path}, \
  INPUT_OPTION(options, MAGNETIZATION, "magnetization", "M", "magnetization per site"), \
  INPUT_OPTION(options, STIFFNESS, "stiffness", "RHO", "spin stiffness"), \
  INPUT_OPTION(options, VELOCITY, "velocity", "C", "spin-wave velocity")
#define INPUT_ERROR_OPTIONS(options) \
  {"magnetization-err", "X", "error of M", .real = &(options).inputs.error[MAGNETIZATION], .max = 1}, \
  {"stiffness-err", "X", "error of rho", .real = &(options).inputs.error[STIFFNESS], .max = 1}, \
  {"velocity-err", "X", "error of c", .real = &(options).inputs.error[VELOCITY], .max = 1}
// clang-format on

#endif
