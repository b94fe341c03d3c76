#include "cli/system_options.h"

#include "base/file.h"
#include "lattice/cell_table.h"

#include <math.h>

void cli_lattice_options(LatticeDescription *words, Option options[LATTICE_OPTIONS]) {
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    options[k] =
        (Option){LATTICE_KEY_INFO[k].name, LATTICE_KEY_INFO[k].argument, LATTICE_KEY_INFO[k].help,
                 .text = &words->of[k], .unrecorded = k == KEY_LATTICE};
}

void cli_system_options(SystemOptions *values, Option options[SYSTEM_OPTIONS]) {
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++) {
    const ParameterInfo *p = &PARAMETERS[k];
    options[k] = (Option){parameter_option(k),
                          p->argument,
                          p->help,
                          .count = p->is_count ? &values->counts[k] : NULL,
                          .real = p->is_count ? NULL : &values->reals[k],
                          .min = p->min,
                          .max = p->max,
                          .positive = p->is_positive};
  }
  cli_lattice_options(&values->description, options + SYSTEM_PARAMETERS);
  options[SYSTEM_OPTIONS - 2] = (Option){
      "jxy", "X", "on a named lattice, bonds of Jxy (S1 S1 + S2 S2) + Jz S3 S3 in place of --delta",
      .real = &values->jxy, .min = -INFINITY};
  options[SYSTEM_OPTIONS - 1] =
      (Option){"jz", "X", "that Jz; either of the two is 0 if it is left out", .real = &values->jz,
               .min = -INFINITY};
}

UnitCell cli_cell(const Cli *cli, LatticeDescription words) {
  const char *name =
      words.of[KEY_LATTICE] ? words.of[KEY_LATTICE] : LATTICE_KEY_INFO[KEY_LATTICE].of_square;
  UnitCell cell;
  if (unit_cell_named(cli->ctx, name, &cell))
    return cell;
  if (cli->arguments.output && file_same(cli->arguments.output, name))
    CLI_USAGE_ERROR(cli, "-o %s would overwrite the lattice", cli->arguments.output);
  if (!cell_find(cli->ctx, name, &cell))
    cli_exit(cli, file_exists(name) || *name == '-' ? EXIT_BAD_DATA : EXIT_BAD_USAGE);
  return cell;
}

System cli_system(const Cli *cli, const SystemOptions *values) {
  System system = {0};
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    system_set(&system, k, PARAMETERS[k].is_count ? (double)values->counts[k] : values->reals[k]);
  LatticeDescription words = values->description;
  if (options_given(&cli->arguments, "jxy") || options_given(&cli->arguments, "jz")) {
    const char **name = &words.of[KEY_LATTICE];
    *name = *name ? *name : LATTICE_KEY_INFO[KEY_LATTICE].of_square;
    cli_check_usage(cli, unit_cell_name_with(cli->ctx, values->jxy, values->jz, name));
  }
  const UnitCell cell = cli_cell(cli, words);
  const uint64_t size = values->counts[PARAMETER_SIZE];
  const bool lacks_box = !size && !words.of[KEY_CELLS] && !cell.cells;
  if (lacks_box && !values->needs_no_box)
    CLI_USAGE_ERROR(cli, "--size is required, or --cells");
  if (lacks_box)
    words.of[KEY_CELLS] = context_format(cli->ctx, "%.*s", 2 * (int)cell.dimension - 1, "4x4x4");
  if (cell.is_textbook && options_given(&cli->arguments, PARAMETERS[PARAMETER_DELTA].name))
    CLI_USAGE_ERROR(cli, "--delta belongs to a cell with the column coupling; this one has the "
                         "textbook's j, or jxy and jz");
  cli_check_usage(cli, system_set_lattice(cli->ctx, &cell, words, (double)size, &system));
  return system;
}
