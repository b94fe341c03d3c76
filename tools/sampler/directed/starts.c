#include "sampler/directed/starts.h"

// Different starts show whether the copies stick. Up is where the sum of the fields points.
void starts_set(Engine *e) {
  static const Start MIXED[COPIES] = {START_POLARIZED, START_STAGGERED, START_HOT, START_HOT};
  const Hamiltonian *h = &e->hamiltonian;
  double field = 0;
  for (const SiteTerm *site = h->sites; site < h->sites + h->site_count; site++)
    field += site->field3;
  for (size_t k = 0; k < COPIES; k++) {
    const Start start = e->run.start == START_AUTO ? MIXED[k] : e->run.start;
    e->cooling |= (uint64_t)(start == START_HOT) << k;
    for (uint32_t site = 0; site < h->site_count; site++) {
      const uint32_t states = h->sites[site].states;
      const bool is_up = (field >= 0) != (start == START_STAGGERED && h->labels[site].is_odd);
      e->copies[k].states[site] =
          TYPE_SIZE *
          (start == START_HOT ? (uint32_t)random_below(&e->random, states) : is_up * (states - 1));
    }
  }
}
