// The elements of a Hamiltonian's graphs, and their rates (Evertz, Adv. Phys. 52 (2003) 1; Todo and
// Kato, Phys. Rev. Lett. 87 (2001) 047203). Spin S is 2S lines of spin 1/2.
//
// clang-format off
//     |       |_|      \ /      | |
//             ___       X       |-|       A bond has bars or crosses at the rate Jxy/2 in all, and binds
//     |       | |      / \      | |       at (|Jz| - Jxy)/2 if that is positive. D (S^3)^2 is Jz = D
//    cut      bar     cross     bind      from each line of a site to each. B has cuts at the rate B/2.
// clang-format on
//
// A bar needs opposite spins, a cross equal ones, and a bind those that Jz favours. A kink is an
// element at which the spins change.
#ifndef XY_ELEMENTS_H
#define XY_ELEMENTS_H

#include "sampler/alias.h"
#include "sampler/hamiltonian.h"

// An element's first word has its first line, and these flags below it.
enum {
  NEEDS_OPPOSITE = 1,
  IS_KINK = 2,
  BEGINS = 4, // a new segment of loop
  SWAPS = 8,  // the two lines' segments
  JOINS = 16, // those
  CUT = BEGINS,
  BAR = BEGINS | JOINS | NEEDS_OPPOSITE,
  CROSS = SWAPS,
  ORDER_SHIFT = 5, // three bits: 2 + its first line's sign in the order, less its second line's
  LINE_SHIFT = 8
};

// A term has the elements of one kind between all lines of two sites.
typedef struct {
  uint32_t from; // an element's first word, for the first line
  uint32_t to;   // the other site's first line; for a cut, the same site's
} ElementTerm;

typedef struct {
  uint32_t from, to; // `to` is 0 for a cut
} LineCounts;

typedef struct {
  uint32_t line_count, term_count;
  uint32_t *first_lines; // by site, and then the number of lines
  ElementTerm *terms;
  LineCounts *counts;    // by term; NULL if no site has several lines
  uint32_t *places;      // by term: the place of its hops
  uint32_t *first_terms; // by place: its bar, and then its cross; or its cut
  Alias *aliases;        // by the terms' rates; NULL if all are equal
  double rate;           // of all together
  double shift;          // H is this, less the elements times their rates, less h S^3
} Elements;

Elements elements_new(Context *ctx, const Hamiltonian *hamiltonian);

// The share of the bond's kinks that are bars.
double bond_bar_share(const BondTerm *bond);

#endif
