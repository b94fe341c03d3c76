#include "correlate/correlations.h"

#include "correlate/factors.h"
#include "correlate/pairs.h"

#include <string.h>
#include <strings.h>

static const double MAX_SUMS = 1.5e8; // of all blocks: 7 GB with their samples

typedef struct {
  Context *ctx;
  CorrelationForm form;
  const char *waves;
  uint64_t blocks;
  Correlations *out;
  Summary summary;
  Pairs *pairs;
  Factors factors;
  Bins bins;
} Correlator;

static bool prepare_pairs(Correlator *c) {
  Correlations *out = c->out;
  const bool by_site = c->form != BY_MOMENTUM;
  out->grid = grid_for_pairs(c->ctx, out->lattice);
  out->kinds = by_site ? out->lattice->cell.site_count : 1;
  const double rows = (double)out->kinds * (double)out->kinds * (double)out->grid.count;
  if (rows * (double)(c->blocks ? c->blocks : MAX_DEFAULT_BLOCKS) > MAX_SUMS)
    return FAIL(c->ctx,
                "%.3g distances times the blocks are above the limit of %.2g; take fewer --blocks, "
                "or %s--summary",
                rows, MAX_SUMS, out->kinds > 1 ? "--at some wave vectors, --momentum or " : "");
  c->pairs = pairs_new(c->ctx, out->lattice, &out->grid, by_site);
  c->bins = bins_new_few(c->ctx, 2 * (size_t)rows, c->blocks);
  // So that a lack of memory shows at once.
  memset(c->bins.sums, 0, c->bins.capacity * c->bins.width * sizeof *c->bins.sums);
  return true;
}

// For all wave vectors, Fourier transforms of the pairs are far quicker, unless the cell is large.
static bool prepare_waves(Correlator *c) {
  enum { LARGE_CELL = 32 };
  Correlations *out = c->out;
  if (!wave_vectors_parse(c->ctx, out->lattice, c->waves, &out->waves))
    return false;
  if (!strcasecmp(c->waves, ALL_WAVES) && out->lattice->cell.site_count < LARGE_CELL)
    return prepare_pairs(c);
  c->bins = bins_new_few(c->ctx, 2 * out->waves.count, c->blocks);
  return factors_new(c->ctx, out->lattice, out->waves, &c->factors);
}

static void flush(const Correlator *c) {
  if (c->pairs && (c->bins.used || c->bins.sample))
    pairs_flush(c->pairs, (double complex *)bins_last(&c->bins));
}

static bool begin_chain(void *self, const Run *run) {
  Correlator *c = self;
  const bool is_first = !c->out->lattice;
  summary_begin_chain(c->ctx, &c->summary, run, c->blocks);
  c->out->lattice = c->summary.clean;
  if (c->form == IN_SUMMARY)
    return true;
  if (is_first && !(c->form == AT_WAVES ? prepare_waves : prepare_pairs)(c))
    return false;
  if (!is_first && system_has_disorder(&run->system)) {
    flush(c);
    bins_end_sample(c->ctx, &c->bins);
  }
  if (c->pairs)
    pairs_begin_chain(c->pairs, run, c->summary.lattice);
  else
    factors_begin_chain(&c->factors, run, c->summary.lattice);
  return true;
}

static void add(void *self, const Sweep *sweep) {
  Correlator *c = self;
  summary_add(&c->summary, sweep);
  if (c->form == IN_SUMMARY)
    return;
  if (!c->bins.sample && bins_last_is_full(&c->bins))
    flush(c);
  double *sums = bins_next(&c->bins);
  if (!c->pairs)
    factors_add(&c->factors, sweep, sums);
  else if (sweep->passages.spins)
    pairs_add_passages(c->pairs, &sweep->passages, (double complex *)sums);
  else
    pairs_add(c->pairs, &sweep->snapshot, (double complex *)sums);
}

static void warn_of_places(Context *ctx, const Lattice *lattice, CorrelationForm form) {
  const UnitCell *cell = &lattice->cell;
  if (!cell->has_places && cell->site_count > 1 && form != BY_MOMENTUM)
    context_warn(ctx,
                 "the cell gives its sites no places, so all stand at its origin, and %s on how "
                 "the lattice is cut into cells; list them in a table 'site x y'",
                 form == BY_DISTANCE ? "r depends"
                 : form == AT_WAVES  ? "S(k) depends"
                                     : "correlation_length depends");
}

bool correlations_measure(Context *ctx, const StreamInput *input, CorrelationForm form,
                          const char *waves, Correlations *out) {
  *out = (Correlations){0};
  Correlator c = {ctx, form, waves, input->blocks, out};
  StreamInput own = *input;
  own.snapshots = own.any_sampler = true;
  if (!stream_read(ctx, &own, (Visitor){begin_chain, add, &c}, &out->streams))
    return false;
  warn_of_places(ctx, out->lattice, form);
  out->summary.streams = &out->streams;
  if (form == IN_SUMMARY)
    return summary_finish(&c.summary, &out->summary);
  flush(&c);
  if (c.bins.sample)
    bins_end_sample(ctx, &c.bins);
  if (!stream_jackknife(ctx, &out->streams, &c.bins, summary_slowest(&c.summary), &out->pairs))
    return false;
  context_free(ctx, c.bins.sums);
  return !c.bins.sample || summary_finish_factor(&c.summary, &out->summary);
}

void correlations_free(Correlations *correlations) {
  grid_free(&correlations->grid);
}
