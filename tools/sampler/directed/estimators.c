#include "sampler/directed/estimators.h"

#include "sampler/directed/tuning.h"

void estimate_fields(const Engine *e, const Record records[COPIES], double fields[FIELDS]) {
  const double beta = e->run.system.beta, tries = (double)e->tries;
  const double usual = 0x1p-31 * e->usual_keep * beta * e->tables.top,
               ratio = tuning_hop_ratio(&e->tuning);
  const double slope = (1 + ratio) * tuning_hop_slope(e);
  const double lowest_m = -0.5 * system_lines(&e->run.system);
  // chi1 is half the worms' norm, times the mean time that a try's head travels.
  const double per_travel =
      worm_norm(e->tables.most_states - 1) / 2 * beta * (double)e->gate_period / tries;
  for (size_t k = 0; k < COPIES; k++) {
    const Record *record = &records[k];
    const Diagonals *d = &record->diagonals;
    const double expected = d->hops + usual + d->excess;
    fields[FIELD_VERTICES] += d->vertices;
    fields[FIELD_HOPS] += d->hops;
    fields[FIELD_CONTROL] +=
        (ratio * (d->vertices - expected) - slope * record->more_hops / tries) / beta;
    fields[FIELD_NOISE] += (d->hops + d->excess_square) / (beta * beta);
    fields[FIELD_ZEEMAN] += record->zeeman;
    fields[FIELD_CHI1] += per_travel * record->travel;
    fields[FIELD_M_SCATTER] += (record->m_square - record->m * record->m / tries) / tries;
    for (size_t axis = 0; axis < MAX_DIMENSION; axis++) {
      fields[FIELD_WINDINGS + axis] += record->windings[axis] / tries;
      fields[FIELD_PAIR_WINDINGS + axis] += record->pair_windings[axis] / tries / COPIES;
    }
    fields[FIELD_ENERGIES + k] = e->tables.shift - expected / beta;
    fields[FIELD_MAGNETIZATIONS + k] = lowest_m + (double)record->first_tally + record->m / tries;
    fields[FIELD_ORDERS + k] = record->order;
  }
  for (Field field = 0; field < FIELD_ENERGIES; field++)
    fields[field] /= COPIES;
}
