// Sums over the pairs of lines that one loop passes, by their distance in cells.
//
// 4 <S^1 S^1> is 1 on one loop, and the product of their biases t on two; 4 <S^3 S^3> is the
// product of the spins on one loop. A short loop's pairs are visited. A long loop takes one Fourier
// transform, with S^1 as the real part and S^3 as the imaginary one. S^1 is in the user's frame, so
// on a turned site it has the other sign.
#ifndef XY_PAIRS_H
#define XY_PAIRS_H

#include "lattice/grid.h"
#include "stream/passages.h"
#include "stream/snapshot.h"

typedef struct Pairs Pairs;

// Of a clean lattice. With `by_site` the sites of a cell are told apart; otherwise all are of one
// kind.
Pairs *pairs_new(Context *ctx, const Lattice *lattice, const Grid *grid, bool by_site);
// The lattice is the chain's own sample.
void pairs_begin_chain(Pairs *pairs, const Run *run, const Lattice *lattice);

// `sums` is [kind][other kind][steps to the other, on the grid], with S^1 + i S^3. Each pair counts
// in only one of its two orders, or half in both.
void pairs_add(Pairs *pairs, const Snapshot *snapshot, double complex *sums);
// Adds a snapshot of directed loops: S^1 from the worms' passages, and S^3 from the spins.
void pairs_add_passages(Pairs *pairs, const Passages *passages, double complex *sums);
// The long loops wait in Fourier space until this adds them.
void pairs_flush(Pairs *pairs, double complex *sums);

#endif
