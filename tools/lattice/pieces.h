// The pieces of a lattice, and the rings of its bonds.
#ifndef XY_PIECES_H
#define XY_PIECES_H

#include "lattice/lattice.h"

// lattice_new keeps this in `pieces`.
Pieces pieces_find(Context *ctx, const Lattice *lattice);

// What a bond asks of the two colours of its sites.
typedef enum { ANY_COLOURS, SAME_COLOUR, OTHER_COLOUR } Demand;
typedef Demand (*ColourRule)(const Bond *bond);

// Every bond joins the two sublattices.
Demand rule_of_sublattices(const Bond *bond);
// S^3 is opposite where Jz > 0, and equal where Jz < 0.
Demand rule_of_order3(const Bond *bond);

// Whether a ring has an odd number of bonds that ask for the other colour.
bool pieces_are_frustrated(Context *ctx, const Lattice *lattice, ColourRule rule);
// Asks that only of the rings that do not cross the seam.
bool pieces_are_frustrated_inside(Context *ctx, const Lattice *lattice, ColourRule rule);

typedef struct {
  uint32_t piece; // counted from 0; only bonds that ask something join sites
  bool is_odd;    // its colour, if the piece is not frustrated. That of its first site is even
} SiteLabel;

SiteLabel *pieces_label_sites(Context *ctx, const Lattice *lattice, ColourRule rule);

#endif
