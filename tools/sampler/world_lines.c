#include "sampler/world_lines.h"

#include <string.h>

WorldLines world_lines_new(Context *ctx, const Hamiltonian *h) {
  WorldLines lines = {NEW(ctx, uint8_t, h->site_count)};
  world_lines_resize(ctx, &lines, 0);
  return lines;
}

void world_lines_resize(Context *ctx, WorldLines *lines, size_t count) {
  enum { PADDING = 32 };
  lines->count = count;
  if (count + PADDING <= lines->capacity)
    return;
  lines->capacity = count + count / 4 + PADDING;
  context_free(ctx, lines->times);
  context_free(ctx, lines->hops);
  lines->times = NEW(ctx, uint32_t, lines->capacity);
  lines->hops = NEW(ctx, uint32_t, lines->capacity);
}

void world_lines_copy(Context *ctx, const Hamiltonian *h, const WorldLines *from, WorldLines *to) {
  world_lines_resize(ctx, to, from->count);
  memcpy(to->states, from->states, h->site_count);
  memcpy(to->times, from->times, from->count * sizeof *to->times);
  memcpy(to->hops, from->hops, from->count * sizeof *to->hops);
}

void world_lines_save(const Hamiltonian *h, const WorldLines *lines, Text *bytes) {
  text_append(bytes, &(uint64_t){lines->count}, sizeof(uint64_t));
  text_append(bytes, lines->states, h->site_count);
  text_append(bytes, lines->times, lines->count * sizeof *lines->times);
  text_append(bytes, lines->hops, lines->count * sizeof *lines->hops);
}

static bool change_state(const Hamiltonian *h, uint32_t site, int32_t change, uint8_t *states) {
  states[site] = (uint8_t)(states[site] + change);
  return states[site] < h->sites[site].states;
}

static bool follow_hop(const Hamiltonian *h, uint32_t hop, uint8_t *states) {
  const uint32_t place = hop_place(hop);
  const int32_t change = hop_change(hop);
  if (change != 1 && change != -1)
    return false;
  if (place >= h->bond_count)
    return h->field > 0 && place - h->bond_count < h->site_count &&
           change_state(h, place - h->bond_count, change, states);
  const BondTerm *bond = &h->bonds[place];
  return bond->jxy > 0 && change_state(h, bond->from, change, states) &&
         change_state(h, bond->to, -change, states);
}

static bool are_closed(Context *scratch, const Hamiltonian *h, const WorldLines *lines) {
  uint8_t *states = memcpy(NEW(scratch, uint8_t, h->site_count), lines->states, h->site_count);
  bool ok = true;
  for (uint32_t site = 0; ok && site < h->site_count; site++)
    ok = states[site] < h->sites[site].states;
  for (size_t k = 0; ok && k < lines->count; k++)
    ok = lines->times[k] <= TICKS && (!k || lines->times[k] >= lines->times[k - 1]) &&
         follow_hop(h, lines->hops[k], states);
  return ok && !memcmp(states, lines->states, h->site_count);
}

bool world_lines_restore(Context *ctx, const Hamiltonian *h, size_t most, Bytes *bytes,
                         WorldLines *out) {
  Context scratch = {.out_of_memory = ctx->out_of_memory};
  WorldLines stored = {.count =
                           *(const uint64_t *)bytes_take(&scratch, bytes, 1, sizeof(uint64_t))};
  stored.states = bytes_take(&scratch, bytes, h->site_count, 1);
  stored.times = bytes_take(&scratch, bytes, stored.count, sizeof *stored.times);
  stored.hops = bytes_take(&scratch, bytes, stored.count, sizeof *stored.hops);
  const bool ok = bytes->at && stored.count <= most && are_closed(&scratch, h, &stored);
  if (ok)
    world_lines_copy(ctx, h, &stored, out);
  context_release(&scratch);
  return ok;
}
