// A snapshot of directed loops: S^3 at time 0, and where the worms that began there passed that
// time again. data/FORMATS.md has the format.
#ifndef XY_PASSAGES_H
#define XY_PASSAGES_H

#include "stream/directed_columns.h"

typedef struct {
  uint32_t tail, head; // sites
} HeadPassage;

typedef struct {
  uint64_t tries; // to begin such a worm, of all copies together
  int8_t *spins;  // 2 S^3, by copy and then by site
  HeadPassage *items;
  size_t count, capacity;
} Passages;

Passages passages_new(Context *ctx, size_t sites);
void passages_free(Context *ctx, Passages *passages);
void passages_push(Context *ctx, Passages *passages, HeadPassage passage);

void passages_write(const Passages *passages, size_t sites, Text *text);
// The line must be followed by DIGITS_PADDING bytes that may be read.
bool passages_parse(Context *ctx, size_t sites, const char *line, Passages *out);

// A try begins a worm in a given direction with the probability (its element of S^+)^2 over twice
// this, where `twice` is the system's largest 2S. It is the largest such square; but spin 1/2 has
// only one direction open, and so half of that.
static inline double worm_norm(uint32_t twice) {
  const uint32_t square = (twice + 1) * (twice + 1) / 4;
  return twice == 1 ? 0.5 : square;
}

// What one passage adds to <S^1 S^1> of its tail's site with its head's.
double passage_weight(const Lattice *lattice, const Passages *passages);
// The copies' mean of <(S^1)^2> on that site, given their S^3.
double passages_self_correlation(const Lattice *lattice, const Passages *passages, uint32_t site);

#endif
