#include "correlate/correlations.h"

#include "correlate/pairs.h"

#include <string.h>

static const double MAX_SUMS = 1.5e8; // of all blocks: 7 GB with their samples

typedef struct {
  Context *ctx;
  CorrelationForm form;
  uint64_t blocks;
  Correlations *out;
  Summary summary;
  Pairs *pairs;
  Bins bins;
} Correlator;

static bool begin_chain(void *self, const Run *run) {
  Correlator *c = self;
  Correlations *out = c->out;
  if (out->lattice)
    return true;
  out->lattice = system_lattice(c->ctx, &run->system);
  c->summary = summary_new(c->ctx, run, out->lattice, c->blocks);
  if (c->form == IN_SUMMARY)
    return true;
  out->grid = grid_for_pairs(c->ctx, out->lattice);
  out->kinds = c->form == BY_DISTANCE ? out->lattice->cell.site_count : 1;
  const double rows = (double)out->kinds * (double)out->kinds * (double)out->grid.count;
  if (rows * (double)(c->blocks ? c->blocks : MAX_DEFAULT_BLOCKS) > MAX_SUMS)
    return FAIL(c->ctx,
                "%.3g distances times the blocks are above the limit of %.2g; take fewer --blocks, "
                "or %s--summary",
                rows, MAX_SUMS, out->kinds > 1 ? "--momentum or " : "");
  c->pairs = pairs_new(c->ctx, run, out->lattice, &out->grid, c->form == BY_DISTANCE);
  c->bins = bins_new_few(c->ctx, 2 * (size_t)rows, c->blocks);
  // So that a lack of memory shows at once.
  memset(c->bins.sums, 0, c->bins.capacity * c->bins.width * sizeof *c->bins.sums);
  return true;
}

static void flush(const Correlator *c) {
  pairs_flush(c->pairs, (double complex *)(c->bins.sums + (c->bins.used - 1) * c->bins.width));
}

static void add(void *self, const Sweep *sweep) {
  Correlator *c = self;
  summary_add(&c->summary, sweep);
  if (!c->pairs)
    return;
  if (c->bins.used && bins_last_is_full(&c->bins))
    flush(c);
  double complex *sums = (double complex *)bins_next(&c->bins);
  if (sweep->passages.spins)
    pairs_add_passages(c->pairs, &sweep->passages, sums);
  else
    pairs_add(c->pairs, &sweep->snapshot, sums);
}

bool correlations_measure(Context *ctx, const StreamInput *input, CorrelationForm form,
                          Correlations *out) {
  *out = (Correlations){0};
  Correlator c = {ctx, form, input->blocks, out};
  StreamInput own = *input;
  own.snapshots = own.any_sampler = true;
  if (!stream_read(ctx, &own, (Visitor){begin_chain, add, &c}, &out->streams))
    return false;
  if (!c.pairs)
    return summary_finish(ctx, &c.summary, input->blocks, &out->summary);
  flush(&c);
  if (!bins_jackknife(ctx, &c.bins, input->blocks, &out->pairs))
    return false;
  context_free(ctx, c.bins.sums);
  bins_check_length(ctx, &c.bins, out->pairs.blocks, summary_slowest(&c.summary));
  return true;
}

void correlations_free(Correlations *correlations) {
  grid_free(&correlations->grid);
}
