#include "directed/scattering.h"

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

double vertex_weight(const BondKind *bond, WeightScale scale, VertexState vertex) {
  const int32_t *s = vertex.states;
  for (size_t leg = 0; leg < LEGS; leg++)
    if (s[leg] < 0 || s[leg] >= (int32_t)bond->states[leg % 2])
      return 0;
  if (is_diagonal(vertex))
    return scale.shift - bond_energy(bond, s);
  if (abs(s[2] - s[0]) > 1)
    return 0;
  return bond->jxy / 2 * raising_element(bond->states[0], s[0] < s[2] ? s[0] : s[2]) *
         raising_element(bond->states[1], s[1] < s[3] ? s[1] : s[3]);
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
    ways.elements[leg] = raising_element(bond->states[leg % 2], vertex.states[leg] - !goes_up);
    ways.weights[leg] = ways.elements[leg] * vertex_weight(bond, scale, ways.after[leg]);
  }
  return ways;
}

// One row of the symmetric flow between four weights that has the fewest bounces. The heaviest way
// takes all that it can; what the others have left flows between the second and the third.
static void flow_from(const double weights[LEGS], uint32_t entrance, double flow[LEGS]) {
  uint32_t by_rank[LEGS] = {0}, own = 0;
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    uint32_t rank = 0;
    for (uint32_t other = 0; other < LEGS; other++)
      rank += weights[other] > weights[leg] || (weights[other] == weights[leg] && other < leg);
    by_rank[rank] = leg;
    own = leg == entrance ? rank : own;
  }
  const double a = weights[by_rank[0]], b = weights[by_rank[1]], c = weights[by_rank[2]],
               d = weights[by_rank[3]];
  const double bounce = fmax(0, a - (b + c + d)), left = fmin(c, fmax(0, b + c + d - a) / 2);
  const double flows[LEGS][LEGS] = {{bounce, b - left, c - left, d},
                                    {b - left, 0, left, 0},
                                    {c - left, left, 0, 0},
                                    {d, 0, 0, 0}};
  for (uint32_t rank = 0; rank < LEGS; rank++)
    flow[by_rank[rank]] = flows[own][rank];
}

bool vertex_exits(const BondKind *bond, WeightScale scale, VertexState vertex, uint32_t entrance,
                  Exits *out) {
  const Ways ways = ways_out(bond, scale, vertex, entrance);
  if (!(ways.weights[entrance] > 0))
    return false;
  flow_from(ways.weights, entrance, out->probabilities);
  for (uint32_t leg = 0; leg < LEGS; leg++) {
    out->after[leg] = ways.after[leg];
    out->probabilities[leg] /= ways.weights[entrance];
  }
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
  if (getenv("XSL"))
    slack += atof(getenv("XSL"));
  return (WeightScale){highest + slack, highest + slack - lowest};
}
