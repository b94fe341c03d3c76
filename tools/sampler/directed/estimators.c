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

// With B the windings and the worms' travel mean nothing, and M changes in time.
void estimate_with_clusters(const Engine *e, const TurnRecord records[COPIES],
                            double fields[DIRECTED_COLUMNS], CopyClusters copies[COPIES]) {
  const double beta = e->run.system.beta, field = e->hamiltonian.field,
               sites = e->hamiltonian.site_count;
  const bool leads = e->turns->share >= LEADING_SHARE, has_m = leads || field > 0;
  for (size_t axis = 0; field > 0 && axis < MAX_DIMENSION; axis++)
    fields[COLUMN_WINDINGS + axis] = fields[COLUMN_PAIR_WINDINGS + axis] = fields[COLUMN_CHI1] = 0;
  if (leads)
    fields[COLUMN_CONTROL] = fields[COLUMN_NOISE] = 0;
  if (has_m)
    fields[COLUMN_ZEEMAN] = fields[COLUMN_M_SCATTER] = 0;
  for (size_t k = 0; k < COPIES; k++) {
    const ClusterMeasures *m = &records[k].means;
    copies[k] = (CopyClusters){{field > 0 ? m->field_kinks / (beta * field * sites) : 0,
                                m->at_once[0] / sites, m->at_once[1] / (sites * sites),
                                m->over_time[0] / sites, m->over_time[1] / (sites * sites)},
                               records[k].graph};
    if (leads) {
      fields[COLUMN_ENERGIES + k] = m->energy;
      fields[COLUMN_NOISE] -= records[k].energy_square / COPIES;
    }
    if (has_m) {
      fields[COLUMN_MAGNETIZATIONS + k] = m->m;
      fields[COLUMN_M_SCATTER] += (m->m_square - m->m * m->m) / COPIES;
      fields[COLUMN_ZEEMAN] += (m->zeeman - m->field_kinks / beta) / COPIES;
    }
  }
}
