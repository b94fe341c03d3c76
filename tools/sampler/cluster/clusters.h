// Makes a cluster engine, and moves world lines into it and out of it.
#ifndef XY_CLUSTERS_H
#define XY_CLUSTERS_H

#include "sampler/cluster/engine.h"

// The path is resolved. The engine keeps the pointers, and has no memory for graphs yet.
ClusterEngine *clusters_new(Context *ctx, const Hamiltonian *hamiltonian, VectorPath path,
                            Random *random);
// Makes room for so many kinks and candidates together.
void clusters_allocate(ClusterEngine *engine, size_t capacity);

// Gives each hop to one of the lines that can take it, at random.
void clusters_load(ClusterEngine *engine, const WorldLines *lines);
void clusters_store(ClusterEngine *engine, WorldLines *lines);

#endif
