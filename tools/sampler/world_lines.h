// A configuration without its diagonal vertices, and with real times. Clusters, worms and the other
// moves hand it to each other in this form.
#ifndef XY_WORLD_LINES_H
#define XY_WORLD_LINES_H

#include "base/bytes.h"
#include "base/text.h"
#include "sampler/hamiltonian.h"

enum { TICKS = 1 << 29 }; // in beta
enum { HOP_SHIFT = 30 };

// A hop is a place, with what it adds to S^3 of the place's first site in the two top bits. The
// places are the bonds, and after them the sites, where B acts.
static inline uint32_t hop_place(uint32_t hop) {
  return hop & ((1U << HOP_SHIFT) - 1);
}

static inline int32_t hop_change(uint32_t hop) {
  return (int32_t)hop >> HOP_SHIFT;
}

typedef struct {
  uint8_t *states;        // by site: at time 0, counting from 0 at -S
  uint32_t *times, *hops; // in the order of time
  size_t count, capacity;
} WorldLines;

// All sites are in the state 0, and there is no hop.
WorldLines world_lines_new(Context *ctx, const Hamiltonian *hamiltonian);
// Sets the count, and leaves the hops unset. The arrays have room for a few vectors more.
void world_lines_resize(Context *ctx, WorldLines *lines, size_t count);
void world_lines_copy(Context *ctx, const Hamiltonian *hamiltonian, const WorldLines *from,
                      WorldLines *to);

void world_lines_save(const Hamiltonian *hamiltonian, const WorldLines *lines, Text *bytes);
// False unless the bytes hold closed world lines of this Hamiltonian, with at most `most` hops.
bool world_lines_restore(Context *ctx, const Hamiltonian *hamiltonian, size_t most, Bytes *bytes,
                         WorldLines *out);

#endif
