// Loop clusters with binds, in continuous time. A sweep has these parts:
//
//   graph.h  draws elements, and follows the spins and the segments through them;
//   join.h   joins the segments into clusters;
//   sweep.c  measures, and chooses the clusters that flip;
//   weigh.h  sums the order over the clusters before that, and finds the new kinks after it.
//
// A segment is a piece of loop. Its word is twice its number, plus 1 if its spin is up.
#ifndef XY_CLUSTER_ENGINE_H
#define XY_CLUSTER_ENGINE_H

#include "base/vector.h"
#include "sampler/cluster/elements.h"
#include "sampler/random.h"
#include "sampler/world_lines.h"

// Elements in the order of time. `from` and `to` are as in ElementTerm.
typedef struct {
  uint32_t *times, *from, *to, *terms;
} Events;

// The elements that are no binds, with two segments' words. One is a kink if their spins differ.
typedef struct {
  Events events;
  uint32_t *first, *second;
} Junctions;

// Pairs of segments, by their numbers.
typedef struct {
  uint32_t *first, *second;
} Joins;

typedef struct ClusterEngine ClusterEngine;

// Compiled once for each vector path.
typedef struct {
  // Uniform times in their order. The array must have room for two vectors more.
  void (*draw_times)(Random *random, size_t count, uint32_t *times);
  void (*draw_exponentials)(Random *random, size_t count, uint32_t *variates);
  // Sets a bit for each of `count` candidates at random times, among the hops. `times` is scratch
  // space.
  void (*interleave)(Random *random, WorldLines *lines, size_t count, uint32_t *times,
                     uint8_t *is_candidate);
  // Makes the junctions and the joins.
  void (*make_graph)(ClusterEngine *engine, size_t candidates);
  // Finds the clusters and their `orders`, and puts their roots into the junctions.
  void (*find_clusters)(ClusterEngine *engine);
  void (*flip)(ClusterEngine *engine);
} ClusterPasses;

struct ClusterEngine {
  Context *ctx;
  const Hamiltonian *hamiltonian;
  Elements elements;
  const ClusterPasses *passes;
  Random *random;
  size_t capacity; // of kinks and candidates together

  int32_t *signs;  // by line: in the order parameter
  double *fields;  // by line: h; NULL if all are 0
  double *ones;    // by line; NULL unless the clusters' magnetizations must be summed
  bool is_uniform; // the order parameter is the magnetization

  double usual_keep; // the share of the candidates that the energy's estimator expects to stay

  uint32_t *spins; // by line: at time 0
  Events kinks, candidates;
  size_t kink_count;

  // The present graph.
  uint32_t *current; // by line: its segment's word
  Junctions junctions;
  Joins joins;
  size_t element_count, junction_count, join_count, segment_count, cluster_count;
  uint32_t *parents; // by segment
  uint32_t *roots;   // by cluster
  // By root: the integrals of 2 S^3 over the cluster, in ticks, times the signs, h and 1.
  int64_t *orders;
  double *zeemans, *moments;
  uint32_t *flips;    // by root
  uint32_t *variates; // scratch space
};

const ClusterPasses *cluster_passes_portable(void);
const ClusterPasses *cluster_passes_avx2(void);
const ClusterPasses *cluster_passes_avx512(void);

#endif
