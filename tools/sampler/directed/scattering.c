#include "sampler/directed/scattering.h"

#include <math.h>
#include <stdlib.h>

double raising_element(uint32_t states, int32_t state) {
  const int32_t above = (int32_t)states - 1 - state;
  return state < 0 || above < 0 ? 0 : sqrt((state + 1) * above);
}

static double bond_energy(const BondKind *bond, const int32_t states[2]) {
  double energy = 0, product = bond->jz;
  for (size_t side = 0; side < 2; side++) {
    const double spin = spin_of_state(bond->states[side], states[side]);
    energy += spin * (bond->single_ion[side] * spin - bond->field3[side]);
    product *= spin;
  }
  return energy + product;
}

static bool is_diagonal(VertexState vertex) {
  return vertex.states[0] == vertex.states[UPPER_LEG];
}

static bool is_ghost(const BondKind *bond, size_t leg) {
  return bond->field > 0 && leg % 2;
}

static double element_at(const BondKind *bond, size_t leg, int32_t state) {
  return is_ghost(bond, leg) ? 1 : raising_element(bond->states[leg % 2], state);
}

double vertex_weight(const BondKind *bond, WeightScale scale, VertexState vertex) {
  const int32_t *s = vertex.states;
  for (size_t leg = 0; leg < LEGS; leg++)
    if (!is_ghost(bond, leg) && (s[leg] < 0 || s[leg] >= (int32_t)bond->states[leg % 2]))
      return 0;
  if (is_diagonal(vertex))
    return scale.shift - bond_energy(bond, s);
  if (abs(s[2] - s[0]) > 1)
    return 0;
  return (bond->jxy + bond->field) / 2 * element_at(bond, 0, s[0] < s[2] ? s[0] : s[2]) *
         element_at(bond, 1, s[1] < s[3] ? s[1] : s[3]);
}

// The four ways out, before the head chooses. Each weighs its vertex times the head's own element.
typedef struct {
  VertexState after[LEGS];
  double elements[LEGS], weights[LEGS];
} Ways;

static Ways ways_out(const BondKind *bond, WeightScale scale, VertexState vertex,
                     uint32_t entrance) {
  Ways ways;
  vertex.states[entrance] += entrance & UPPER_LEG ? -1 : 1;
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    const bool goes_up = leg & UPPER_LEG;
    ways.after[leg] = vertex;
    ways.after[leg].states[leg] += goes_up ? 1 : -1;
    ways.elements[leg] = element_at(bond, leg, vertex.states[leg] - !goes_up);
    ways.weights[leg] = ways.elements[leg] * vertex_weight(bond, scale, ways.after[leg]);
  }
  return ways;
}

// One row of the flow between four weights, by Suwa and Todo, Phys. Rev. Lett. 105 (2010) 120603.
// The ways lie around a circle, each as long as its weight, and the circle is turned on by the
// largest. That has the fewest bounces, and no detailed balance: heads undo less of their own work.
static void flow_from(const double weights[LEGS], uint32_t entrance, double flow[LEGS]) {
  double starts[LEGS], largest = 0, circle = 0;
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    starts[leg] = circle;
    circle += weights[leg];
    largest = fmax(largest, weights[leg]);
  }
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    flow[leg] = 0;
    for (int lap = 0; lap < 2; lap++) {
      const double from = starts[entrance] + largest - lap * circle;
      flow[leg] += fmax(0, fmin(from + weights[entrance], starts[leg] + weights[leg]) -
                               fmax(from, starts[leg]));
    }
  }
}

bool vertex_exits(const BondKind *bond, WeightScale scale, VertexState vertex, uint32_t entrance,
                  Exits *out) {
  const Ways ways = ways_out(bond, scale, vertex, entrance);
  if (!(ways.weights[entrance] > 0))
    return false;
  flow_from(ways.weights, entrance, out->flows);
  double sum = 0;
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    out->after[leg] = ways.after[leg];
    sum += out->flows[leg];
  }
  out->flows[entrance] += sum == 0; // its weight is lost in the others' rounding
  return true;
}

// What all diagonal weights must gain, so that a head which enters this hop need not bounce.
static double slack_against_bounces(const BondKind *bond, WeightScale scale, VertexState hop) {
  double slack = 0;
  for (uint32_t entrance = 0; entrance < LEGS; entrance++) {
    const Ways ways = ways_out(bond, scale, hop, entrance);
    double excess = 2 * ways.weights[entrance], gain = 0;
    for (uint32_t leg = 0; leg < LEGS; leg++) {
      excess -= ways.weights[leg];
      gain += is_diagonal(ways.after[leg]) ? ways.elements[leg] : 0;
    }
    slack = gain > 0 ? fmax(slack, excess / gain) : slack;
  }
  return slack;
}

// The slack is the least diagonal weight. It removes bounces, and costs vertices. Without any,
// heads may only ever turn back in time, and then keep the parity of the hops around an odd ring.
// Where terms compete, heads must also pass vertices against their bond's wish. A field's vertices
// need as much weight as its hops.
WeightScale bond_scale(const BondKind *bond) {
  double highest = -INFINITY, lowest = INFINITY, slack = bond->has_odd_ring ? bond->jxy / 8 : 0;
  for (int32_t a = 0; a < (int32_t)bond->states[0]; a++)
    for (int32_t b = 0; b < (int32_t)bond->states[1]; b++) {
      highest = fmax(highest, bond_energy(bond, (int32_t[]){a, b}));
      lowest = fmin(lowest, bond_energy(bond, (int32_t[]){a, b}));
    }
  for (int32_t a = 1; a < (int32_t)bond->states[0]; a++)
    for (int32_t b = 1; b < (int32_t)bond->states[1]; b++)
      slack = fmax(slack, slack_against_bounces(bond, (WeightScale){highest},
                                                (VertexState){{a - 1, b, a, b - 1}}));
  const double largest = (double)size_max(bond->states[0], bond->states[1]) - 1;
  slack = fmax(slack, bond->slack * fabs(bond->jz) * largest / 2);
  slack = fmax(slack, bond->field / 4 * bond->states[0]);
  return (WeightScale){highest + slack, highest + slack - lowest};
}
