#include "sampler/directed/estimators.h"

#include "sampler/directed/tuning.h"

void estimate_fields(const Engine *e, const Record records[COPIES],
                     double fields[DIRECTED_COLUMNS]) {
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
    fields[COLUMN_VERTICES] += d->vertices;
    fields[COLUMN_HOPS] += d->hops;
    fields[COLUMN_CONTROL] +=
        (ratio * (d->vertices - expected) - slope * record->more_hops / tries) / beta;
    fields[COLUMN_NOISE] += (d->hops + d->excess_square) / (beta * beta);
    fields[COLUMN_ZEEMAN] += record->zeeman;
    fields[COLUMN_CHI1] += per_travel * record->travel;
    fields[COLUMN_M_SCATTER] += (record->m_square - record->m * record->m / tries) / tries;
    for (size_t axis = 0; axis < MAX_DIMENSION; axis++) {
      fields[COLUMN_WINDINGS + axis] += record->windings[axis] / tries;
      fields[COLUMN_PAIR_WINDINGS + axis] += record->pair_windings[axis] / tries / COPIES;
    }
    fields[COLUMN_ENERGIES + k] = e->tables.shift - expected / beta;
    fields[COLUMN_MAGNETIZATIONS + k] = lowest_m + (double)record->first_tally + record->m / tries;
    fields[COLUMN_ORDERS + k] = record->order;
  }
  for (DirectedColumn field = 0; field < COLUMN_ENERGIES; field++)
    fields[field] /= COPIES;
}
