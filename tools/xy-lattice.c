#include "base/file.h"
#include "cli/system_options.h"
#include "lattice/pieces.h"
#include "lattice/torus.h"
#include "lattice/turn.h"
#include "plot/lattice_drawing.h"
#include "plot/style.h"
#include "record/samplers.h"
#include "system/cell_output.h"
#include "system/surprises.h"

static SystemOptions parameters;
static Run run = {.seed = 1};
static bool wants_cell, wants_summary;
static const char *picture_path;
static double temperature;

// The system's own come first.
static Option options[] = {
    [SYSTEM_OPTIONS] = {"temperature", "T", "in place of beta, 1/T", .real = &temperature,
                        .positive = true},
    {"seed", "S", "with disorder: xy-sim's, for the sample", .count = &run.seed},
    {"chain", "K", "likewise", .count = &run.chain},
    {"cell", NULL, "print the cell itself; it needs no box", .flag = &wants_cell},
    {"summary", NULL, "print rows of property and value instead", .flag = &wants_summary},
    {"draw", "FILE", "draw the box into a .png, .pdf, .svg or .txt instead", .path = &picture_path},
    {0}};

static const Tool TOOL = {
    "xy-lattice",
    "show the lattice that xy-sim would simulate: its bonds, a summary or a drawing",
    "  xy-lattice NAME|FILE [--cell | --summary] [--draw FILE] [OPTION...]\n",
    "  Takes xy-sim's options for a system, and prints its whole box as a cell's file, which\n"
    "  xy-sim reads without --cells. The spins, delta, field3, single_ion and the disorder\n"
    "  are in its rows, so do not give them again. A vacancy has the spin 0. With all the\n"
    "  system's options the same, beta too, it is the very sample of that chain of xy-sim.\n"
    "\n"
    "  A cell's file holds up to three tables, in any order and any form that xy-table\n"
    "  reads. Only the last is needed.\n"
    "\n"
    "    vector  x    y                the lattice vectors, in place of --sides\n"
    "    a1      1    0\n"
    "    a2      0.5  sqrt(3)/2\n"
    "\n"
    "    site  x    y          spin    also z; and field3 and single_ion, which add\n"
    "    A     0    0          1/2     to the options'. Every listed site counts in n.\n"
    "    B     0.5  0.2886751  1/2\n"
    "\n"
    "    from  to  dx  dy  j           from a site of one cell to a site of the cell\n"
    "    A     B   0   0   1           so many steps away\n"
    "    B     A   1   0   1\n"
    "    B     A   0   1   0.5*g       g is --coupling\n"
    "\n"
    "  A bond's term in H is given in one of three ways, with numbers of either sign:\n"
    "\n"
    "    coupling [delta]   J [-(S1 S1 + S2 S2) + delta S3 S3]; by default --delta's\n"
    "    j                  j (S1 S1 + S2 S2 + S3 S3)\n"
    "    jxy jz             jxy (S1 S1 + S2 S2) + jz S3 S3; one that is left out is 0\n"
    "\n",
    "  xy-lattice honeycomb --cells 3x4 --open y --dilution 0.1 --summary\n"
    "  xy-lattice kagome --cell\n",
    options,
    "  The last two refuse --delta. The samplers need every jxy negative or 0, so some sites\n"
    "  are turned by pi about S3. If a ring of bonds has an odd number of positive jxy, that\n"
    "  fails, and the ring is named. chi1, Phi, B, structure_factor and the correlation length\n"
    "  belong to the order parameter, in the turned frame; xy-corr's other tables are in yours.\n"
    "  Tables have as delta the jz/|jxy| that all bonds share, or else 0.\n"
    "\n"
    "  Without a table of sites they have names, or numbers from 0 on, of which one that no\n"
    "  bond has is no site. Without places they all stand at the cell's origin. Where two\n"
    "  cells wrap onto one pair of sites, both bonds count. A bond that the file lists twice "
    "alike,\n"
    "  as in both directions, is refused. Vectors named a1, a2 or a, b go by their names.\n"
    "\n"
    "  Without steps the file is one finite cluster, and needs no --cells. So is a graph's edge\n"
    "  list, as networkx, pandas and NetKet save it: two nodes and perhaps a weight, which is\n"
    "  the coupling, or a dictionary whose keys are columns. NetKet's colours must be turned\n"
    "  into couplings first. A first line that may be names or counts is refused.\n"
    "\n"
    "  In a drawing, a bond's width is its |jxy| and its colour the sign. A site's area is its\n"
    "  spin.\n"};

static void put_word(Output *out, const char *property, const char *word) {
  output_word(out, property);
  output_word(out, word);
  output_end_row(out);
}

static void put_number(Output *out, const char *property, double value) {
  put_word(out, property, context_format(out->rows.ctx, "%.10g", value));
}

static void count_bond(void *self, const Bond *bond) {
  (void)bond;
  ++*(double *)self;
}

static void summarize(Context *ctx, const System *system, Output *out) {
  const Lattice *lattice = system->lattice;
  const int8_t *signs = turn_signs(ctx, lattice);
  double bonds = 0, spins = 0, turned = 0;
  lattice_each_bond(lattice, count_bond, &bonds);
  for (uint32_t site = 0; site < lattice->sites; site++) {
    spins += lattice_lines_of(lattice, site).count > 0;
    turned += lattice_lines_of(lattice, site).count > 0 && signs[site] < 0;
  }
  output_columns(out, "property value");
  put_number(out, "sites", lattice->sites);
  put_number(out, "vacancies", lattice->sites - spins);
  put_number(out, "bonds", bonds);
  put_number(out, "coordination", spins > 0 ? 2 * bonds / spins : 0);
  put_word(out, "bipartite",
           pieces_are_frustrated(ctx, lattice, rule_of_sublattices) ? "no" : "yes");
  put_number(out, "pieces", lattice->pieces.count);
  put_number(out, "turned", turned);
  put_number(out, "components", system_components(system));
  put_word(out, "sampler", run.method);
  put_number(out, "dimension", lattice->cell.dimension);
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    put_word(out, LATTICE_KEY_INFO[k].name, lattice->description.of[k]);
  put_word(out, "oblique", lattice->is_oblique ? "yes" : "no");
  put_number(out, "size", lattice->size);
  put_number(out, "volume", lattice->volume);
  put_number(out, "shortest_bond", lattice_shortest_bond(lattice));
}

static void draw(const Cli *cli, const System *system) {
  Context *ctx = cli->ctx;
  const Lattice *lattice = system->lattice;
  const char *name = parameters.description.of[KEY_LATTICE];
  Text script = text_new(ctx), picture;
  const char *title = context_format(ctx, "%s, cells %s", name ? name : lattice->cell.name,
                                     lattice->description.of[KEY_CELLS]);
  if (name && file_same(picture_path, name))
    CLI_USAGE_ERROR(cli, "--draw %s would overwrite the lattice", picture_path);
  cli_check(cli, lattice_draw(ctx, lattice, title, &script) &&
                     style_draw(ctx, &script, (ChartLayout){1, 1}, plot_type_of_path(picture_path),
                                &picture) &&
                     file_replace(ctx, picture_path, &picture));
}

static void read_system(Cli *cli) {
  const Arguments *arguments = &cli->arguments;
  const char **name = &parameters.description.of[KEY_LATTICE];
  if (arguments->operand_count > !*name)
    CLI_USAGE_ERROR(cli, "unexpected argument '%s'", arguments->operands[!*name]);
  *name = arguments->operand_count ? *arguments->operands : *name;
  if (wants_cell && wants_summary)
    CLI_USAGE_ERROR(cli, "choose one of --cell and --summary");
  if (picture_path && plot_type_of_path(picture_path) == PLOT_TYPES)
    CLI_USAGE_ERROR(cli, "--draw must end in .png, .pdf, .svg or .txt");
  parameters.needs_no_box = wants_cell;
  run.system = cli_system(cli, &parameters);
  if (temperature > 0 && run.system.beta > 0)
    CLI_USAGE_ERROR(cli, "--temperature excludes --beta");
  run.system.beta = temperature > 0 ? 1 / temperature : run.system.beta;
  if (wants_cell && system_has_disorder(&run.system))
    CLI_USAGE_ERROR(cli, "disorder belongs to a whole box, and not to --cell");
  cli_check_usage(cli, run_choose_sampler(cli->ctx, &run));
  system_warn(cli->ctx, &run.system);
}

int main(int argc, char **argv) {
  (void)argc;
  cli_system_options(&parameters, options);
  Cli cli = cli_start(&TOOL, argv);
  read_system(&cli);
  const System sample = run_with_sample(cli.ctx, &run).system;
  Output out = cli_output(&cli);
  if (picture_path)
    draw(&cli, &sample);
  if (wants_summary) {
    summarize(cli.ctx, &sample, &out);
    return cli_finish(&cli, &out);
  }
  if (picture_path && !wants_cell && !cli.arguments.output)
    return cli_finish_text(&cli, &(Text){0});
  const Text text = wants_cell
                        ? cell_output_cell(out, &sample, !parameters.description.of[KEY_COUPLING])
                        : cell_output_sample(out, &sample);
  return cli_finish_text(&cli, &text);
}
