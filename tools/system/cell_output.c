#include "system/cell_output.h"

#include "lattice/cell_table.h"
#include "lattice/torus.h"

typedef struct {
  const System *system;
  const Lattice *lattice;
  bool is_tiled, keeps_g;
  uint32_t sites, parts; // the second counts the Cartesian components that are needed
  bool has_axial;        // a column for it
  Output out;
  Text text, word;
} CellWriter;

static void end_table(CellWriter *w, bool is_last) {
  Context *ctx = w->text.ctx;
  text_printf(&w->text, "%s# rows: %zu\n%s\n", w->out.notes.data, w->out.row_count,
              w->out.names.data);
  text_append(&w->text, w->out.rows.data, w->out.rows.size);
  text_append(&w->text, "\n", !is_last);
  context_free(ctx, w->out.rows.data);
  w->out = output_new(ctx);
}

static void put_vector(CellWriter *w, Vector vector) {
  for (uint32_t k = 0; k < w->parts; k++)
    if (vector.of[k] == floor(vector.of[k]))
      output_exact(&w->out, vector.of[k] + 0.0);
    else
      output_real(&w->out, vector.of[k], 12);
}

static void put_name(CellWriter *w, uint32_t site) {
  w->word.size = 0;
  if (w->sites > w->lattice->cell.site_count) {
    output_exact(&w->out, site);
    return;
  }
  unit_cell_write_name(&w->lattice->cell, site, &w->word);
  output_word(&w->out, w->word.data);
}

static void put_vectors(CellWriter *w) {
  const Lattice *lattice = w->lattice;
  output_columns(&w->out, context_format(w->text.ctx, "vector%.*s", 2 * (int)w->parts, " x y z"));
  for (uint32_t axis = 0; axis < lattice->cell.dimension; axis++) {
    output_word(&w->out, context_format(w->text.ctx, "a%u", axis + 1));
    put_vector(w, vector_times(w->is_tiled ? lattice->cells[axis] : 1, lattice->vectors[axis]));
    output_end_row(&w->out);
  }
  end_table(w, false);
}

// It gives no places to sites that have none.
static void put_sites(CellWriter *w) {
  const UnitCell *cell = &w->lattice->cell;
  const bool has_places = cell->has_places || w->sites > cell->site_count || cell->site_count == 1;
  bool has_field3 = false, has_single_ion = false;
  for (uint32_t site = 0; site < w->sites; site++) {
    has_field3 |= system_site_fields(w->system, site).field3 != 0;
    has_single_ion |= system_site_fields(w->system, site).single_ion != 0;
  }
  output_columns(&w->out,
                 context_format(w->text.ctx, "site%.*s spin%s%s",
                                has_places ? 2 * (int)w->parts : 0, " x y z",
                                has_field3 ? " field3" : "", has_single_ion ? " single_ion" : ""));
  for (uint32_t site = 0; site < w->sites; site++) {
    const SiteFields fields = system_site_fields(w->system, site);
    put_name(w, site);
    if (has_places)
      put_vector(w, lattice_place(w->lattice, site));
    output_exact(&w->out, lattice_lines_of(w->lattice, site).count / 2.0);
    if (has_field3)
      output_real(&w->out, fields.field3, 15);
    if (has_single_ion)
      output_real(&w->out, fields.single_ion, 15);
    output_end_row(&w->out);
  }
  end_table(w, false);
}

static void put_bond(void *self, const Bond *tiled) {
  CellWriter *w = self;
  const Lattice *lattice = w->lattice;
  CellBond bond = *tiled->in_cell;
  put_name(w, tiled->from.site);
  put_name(w, tiled->to.site);
  for (uint32_t axis = 0; axis < size_min(lattice->cell.dimension, MAX_DIMENSION); axis++)
    output_exact(&w->out, tiled->wraps[axis]);
  bond.numbers[AXIAL] = bond.has_axial ? bond.numbers[AXIAL] : lattice->delta;
  for (BondPart part = PLANAR; part <= (w->has_axial ? AXIAL : PLANAR); part++) {
    bond.numbers[part] *= (bond.is_g[part] && !w->keeps_g ? lattice->coupling : 1) *
                          (part == PLANAR || lattice->cell.is_textbook ? tiled->factor : 1);
    bond.numbers[part] += 0.0; // -0 becomes 0
    bond.is_g[part] &= w->keeps_g;
    w->word.size = 0;
    unit_cell_write_number(&bond, part, &w->word);
    output_word(&w->out,
                part == AXIAL && !bond.has_axial && lattice->delta == 0 ? "-" : w->word.data);
  }
  output_end_row(&w->out);
}

static void put_bonds(CellWriter *w) {
  const UnitCell *cell = &w->lattice->cell;
  const CellBond *const end = cell->bonds + cell->bond_count;
  w->has_axial = !cell->is_textbook && w->lattice->delta != 0;
  for (const CellBond *b = cell->bonds; b < end; b++)
    w->has_axial |= cell->is_textbook ? b->numbers[PLANAR] != b->numbers[AXIAL] ||
                                            b->is_g[PLANAR] != b->is_g[AXIAL]
                                      : b->has_axial;
  output_columns(&w->out, context_format(w->text.ctx, "from to%.*s %s", 3 * (int)cell->dimension,
                                         " dx dy dz",
                                         cell->is_textbook ? (w->has_axial ? "jxy jz" : "j")
                                         : w->has_axial    ? "coupling delta"
                                                           : "coupling"));
  if (w->is_tiled)
    lattice_each_bond(w->lattice, put_bond, w);
  for (const CellBond *b = cell->bonds; !w->is_tiled && b < end; b++)
    put_bond(w,
             &(Bond){{b->from}, {b->to}, {b->steps[0], b->steps[1], b->steps[2]}, .factor = 1, b});
  end_table(w, true);
}

static Text write_tables(Output first, const System *system, bool is_tiled, bool keeps_g) {
  Context *ctx = first.notes.ctx;
  const Lattice *lattice = system->lattice;
  CellWriter w = {system,
                  lattice,
                  is_tiled,
                  keeps_g,
                  is_tiled ? lattice->sites : lattice->cell.site_count,
                  lattice->cell.dimension,
                  .out = first,
                  text_new(ctx),
                  text_new(ctx)};
  for (uint32_t k = w.parts; k < MAX_DIMENSION; k++) {
    bool is_needed = lattice->vectors[0].of[k] != 0 || lattice->vectors[1].of[k] != 0;
    for (uint32_t site = 0; site < lattice->cell.site_count; site++)
      is_needed |= lattice_place(lattice, site).of[k] != 0;
    w.parts = is_needed ? k + 1 : w.parts;
  }
  if (is_tiled || lattice->cell.cells)
    output_note(&w.out, SAMPLE_NOTE, SAMPLE_WORDS "%s", lattice->description.of[KEY_OPEN]);
  put_vectors(&w);
  put_sites(&w);
  put_bonds(&w);
  return w.text;
}

Text cell_output_sample(Output first, const System *system) {
  return write_tables(first, system, true, false);
}

Text cell_output_cell(Output first, const System *system, bool keeps_g) {
  return write_tables(first, system, false, keeps_g);
}
