#include "plot/lattice_drawing.h"

#include "lattice/torus.h"
#include "lattice/turn.h"
#include "plot/gnuplot.h"

enum { WIDTHS = 8, MOST_NAMES = 100 };
typedef enum { FERRO, ANTIFERRO, ISING, BOND_COLOURS } BondColour;

typedef struct {
  const Lattice *lattice;
  Text *script;
  double spacing, strongest;
  double least[BOND_COLOURS], most[BOND_COLOURS]; // of the strengths
  bool has_seam, has_open_end;
} Drawing;

// Sites without places stand on a circle. The third axis leads up and to the right.
static Vector point_of(const Lattice *lattice, uint32_t site, const int32_t wraps[MAX_DIMENSION]) {
  const uint32_t count = lattice->cell.site_count;
  Vector place = lattice_place(lattice, site);
  for (uint32_t axis = 0; wraps && axis < MAX_DIMENSION; axis++)
    place = vector_add(place, (double)wraps[axis] * lattice->cells[axis], lattice->vectors[axis]);
  if (!lattice->cell.has_places && count > 1) {
    const double angle = 2 * M_PI * (site % count) / count + 2;
    place = vector_add(place, 0.28 * lattice->sides[0], (Vector){{cos(angle), sin(angle)}});
  }
  return (Vector){{place.of[0] + 0.42 * place.of[2], place.of[1] + 0.27 * place.of[2]}};
}

static Vector span_of(const Drawing *d, const Bond *bond) {
  return vector_add(point_of(d->lattice, bond->to.site, bond->wraps), -1,
                    point_of(d->lattice, bond->from.site, NULL));
}

static BondColour colour_of(const Bond *bond) {
  return bond->exchange.jxy < 0 ? FERRO : bond->exchange.jxy > 0 ? ANTIFERRO : ISING;
}

static double strength_of(const Bond *bond) {
  return bond->coupling > 0 ? bond->coupling : fabs(bond->exchange.jz);
}

static void survey_bond(void *self, const Bond *bond) {
  Drawing *d = self;
  const double length = vector_length(span_of(d, bond)), strength = strength_of(bond);
  const BondColour colour = colour_of(bond);
  d->spacing = length > 0 ? fmin(d->spacing, length) : d->spacing;
  d->strongest = fmax(d->strongest, strength);
  d->least[colour] = d->most[colour] > 0 ? fmin(d->least[colour], strength) : strength;
  d->most[colour] = fmax(d->most[colour], strength);
}

// Styles from 1 on are widths, their negatives the same across the seam, and 0 an open end.
static void put_line(const Drawing *d, uint32_t site, Vector span, BondColour colour, int style) {
  const Vector from = point_of(d->lattice, site, NULL);
  text_printf(d->script, "%.6g\t%.6g\t%.6g\t%.6g\t%u\t%d\n", from.of[0], from.of[1], span.of[0],
              span.of[1], colour + 1, style);
}

static void put_stubs(const Drawing *d, const Bond *bond, double share, int style) {
  put_line(d, bond->from.site, vector_times(share, span_of(d, bond)), colour_of(bond), style);
  put_line(d, bond->to.site, vector_times(-share, span_of(d, bond)), colour_of(bond), style);
}

static void put_bond(void *self, const Bond *bond) {
  Drawing *d = self;
  const int width = (int)fmax(1, round(WIDTHS * strength_of(bond) / d->strongest));
  const bool wraps = bond->wraps[0] || bond->wraps[1] || bond->wraps[2];
  d->has_seam |= wraps;
  if (wraps)
    put_stubs(d, bond, 0.5, -width);
  else
    put_line(d, bond->from.site, span_of(d, bond), colour_of(bond), width);
}

// Of a bond that the box would have if it were periodic.
static void put_open_end(void *self, const Bond *bond) {
  Drawing *d = self;
  bool is_cut = false;
  for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
    is_cut |= bond->wraps[axis] && !(d->lattice->periodic >> axis & 1);
  d->has_open_end |= is_cut;
  if (is_cut)
    put_stubs(d, bond, 0.3, 0);
}

// The kinds are 0 for a vacancy, 1 for a spin, and 2 for a turned one. Returns a bit for each that
// occurs.
static uint32_t put_sites(Context *ctx, const Drawing *d) {
  const Lattice *lattice = d->lattice;
  const int8_t *signs = turn_signs(ctx, lattice);
  uint32_t kinds = 0;
  text_printf(d->script, "$sites << END\n");
  for (uint32_t site = 0; site < lattice->sites; site++) {
    const Vector at = point_of(lattice, site, NULL);
    const uint32_t twice = lattice_lines_of(lattice, site).count, kind = !twice            ? 0
                                                                         : signs[site] > 0 ? 1
                                                                                           : 2;
    kinds |= 1U << kind;
    text_printf(d->script, "%.6g\t%.6g\t%.4g\t%u\n", at.of[0], at.of[1],
                d->spacing * fmin(0.3, 0.11 * sqrt(fmax(1, twice))), kind);
  }
  text_printf(d->script, "END\n");
  for (uint32_t site = 0; lattice->cell.site_count > 1 && site < lattice->cell.site_count &&
                          lattice->cell.site_count <= MOST_NAMES;
       site++) {
    const Vector at = point_of(lattice, site, NULL);
    text_printf(d->script, "set label %s at %.6g, %.6g noenhanced front offset 0.6, 0.5\n",
                gnuplot_quote(ctx, unit_cell_site_name(ctx, &lattice->cell, site)), at.of[0],
                at.of[1]);
  }
  return kinds;
}

static void put_key(const Drawing *d, uint32_t site_kinds) {
  static const char *const BONDS[] = {"ferro, Jxy = −", "antiferro, Jxy = ", "Jz alone, |Jz| = "};
  static const char *const SITES[] = {"pointtype 2 linecolor rgb '#999999' title 'vacancy'", NULL,
                                      "pointtype 6 linecolor rgb 'black' title 'turned site'"};
  for (BondColour k = 0; k < BOND_COLOURS; k++) {
    if (d->most[k] > 0)
      text_printf(d->script, ", keyentry with lines linetype %u linewidth 3 title '%s%.3g", k + 1,
                  BONDS[k], d->least[k]);
    if (d->most[k] > 0)
      text_printf(d->script, d->least[k] < d->most[k] ? " to %s%.3g'" : "'", k == FERRO ? "−" : "",
                  d->most[k]);
  }
  if (d->has_seam)
    text_printf(
        d->script,
        ", keyentry with lines linecolor rgb 'black' dashtype (3, 3) title 'goes around the box'");
  if (d->has_open_end)
    text_printf(d->script, ", keyentry with vectors head size screen 0.008, 90 linecolor rgb "
                           "'#999999' title 'open end'");
  for (uint32_t k = 0; k < COUNT_OF(SITES); k++)
    if (SITES[k] && site_kinds >> k & 1)
      text_printf(d->script, ", keyentry with points %s", SITES[k]);
  text_printf(d->script, "\n");
}

static const char PLOT[] =
    "eval canvas(1, 1, 0.4); set size ratio -1; unset border; unset tics; set autoscale fix\n"
    "set key below center vertical maxrows 3 noenhanced\n"
    "style(k) = $6 == k ? $1 : NaN\nkind(k) = $4 == k ? $1 : NaN\n"
    // An unseen point beside the first site gives a chain's picture a height.
    "plot $sites every ::0::0 using 1:($2 + $3) with points pointtype -1 notitle, "
    "for [k = 1:WIDTHS] $bonds using (style(k)):2:3:4:5 with vectors nohead linewidth k * "
    "THICK linecolor variable notitle, "
    "for [k = 1:WIDTHS] $bonds using (style(-k)):2:3:4:5 with vectors nohead linewidth k * THICK "
    "dashtype (1, 2) linecolor variable notitle, "
    "$bonds using (style(0)):2:3:4 with vectors head size screen 0.008, 90 fixed linecolor rgb "
    "'#999999' notitle, "
    "$sites using (kind(0)):2 with points pointtype 2 pointsize 2 * THICK linecolor rgb '#999999' "
    "notitle, "
    "$sites using (kind(1)):2:3 with circles fillstyle solid 1 fillcolor rgb 'black' notitle, "
    "$sites using (kind(2)):2:3 with circles fillstyle solid 1 border linecolor rgb 'black' "
    "fillcolor rgb 'white' notitle";

bool lattice_draw(Context *ctx, const Lattice *lattice, const char *title, Text *script) {
  enum { MOST = 200000 };
  if (lattice->cell.bond_count * lattice_cell_count(lattice) + lattice->sites > MOST)
    return FAIL(ctx, "a drawing has at most %d sites and bonds; take fewer cells", MOST);
  Drawing d = {lattice, script, lattice->size};
  Lattice closed = *lattice;
  closed.periodic = (1U << lattice->cell.dimension) - 1;
  lattice_each_bond(lattice, survey_bond, &d);
  text_printf(script,
              "unset datafile; set datafile separator tab\n$bonds << END\n0\t0\t0\t0\t1\t99\n");
  lattice_each_bond(lattice, put_bond, &d);
  lattice_each_bond(&closed, put_open_end, &d);
  text_printf(script, "END\n");
  const uint32_t site_kinds = put_sites(ctx, &d);
  text_printf(script,
              "set title %s noenhanced\nset offsets %g, %g, %g, %g\nWIDTHS = %d\nTHICK = %.3g\n%s",
              gnuplot_quote(ctx, title), d.spacing / 2, d.spacing / 2, d.spacing / 2, d.spacing / 2,
              WIDTHS, fmin(0.5, 4 / sqrt(lattice->sites)), PLOT);
  put_key(&d, site_kinds);
  return true;
}
