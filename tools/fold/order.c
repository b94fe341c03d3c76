// A value is shared between the two nearest points of a fine grid. Such grids nest, so the rows can
// be merged once the distribution's width is known.
#include "fold/order.h"

#include <math.h>

enum { MOST_STEPS = 2048, ROWS_IN_A_WIDTH = 20 }; // steps on each side of 0

typedef struct {
  Context *ctx;
  uint64_t blocks;
  size_t half_count;
  double step; // of the sum over the box
  double sites;
  Bins bins;
} Folder;

static bool has_hops(const System *system) {
  return system->field > 0 || lattice_clean(system->lattice)->weight > 0;
}

// Without hops the sum is a whole or a half number, and only steps of whole numbers give each row
// the same share of those.
static bool begin_chain(void *self, const Run *run) {
  Folder *f = self;
  const System *system = &run->system;
  if (!run_is_directed(run) || !system_has_order3(system))
    return FAIL(f->ctx,
                "--of order needs an easy axis, at |delta| > 1 or D < 0, and a pattern of S3 "
                "that suits all bonds");
  if (f->bins.sums && system_has_disorder(system))
    bins_end_sample(f->ctx, &f->bins);
  if (f->bins.sums)
    return true;
  f->sites = system_sites(system);
  const double most = system_spin(system) * f->sites;
  f->step = has_hops(system) ? most / MOST_STEPS : ceil(most / MOST_STEPS);
  f->half_count = (size_t)ceil(most / f->step) + 2;
  f->bins = bins_new_few(f->ctx, 2 * f->half_count + 1, f->blocks);
  return true;
}

static void add_graph(const Folder *f, const ListedGraph *graph, double *sums) {
  double places[1 << LISTED_CLUSTERS] = {graph->rest / f->step + (double)f->half_count},
                     weights[1 << LISTED_CLUSTERS] = {1.0 / COPIES};
  size_t count = 1;
  for (size_t cluster = 0; cluster < LISTED_CLUSTERS; cluster++, count *= 2) {
    const double size = graph->sizes[cluster] / f->step, up = (1 + graph->tilts[cluster]) / 2;
    for (size_t k = 0; k < count; k++) {
      places[count + k] = places[k] - size, weights[count + k] = weights[k] * (1 - up);
      places[k] += size, weights[k] *= up;
    }
  }
  for (size_t k = 0; k < count; k++) {
    const size_t row = (size_t)places[k];
    const double above = weights[k] * (places[k] - (double)row);
    sums[row] += weights[k] - above;
    sums[row + 1] += above;
  }
}

static void add(void *self, const Sweep *sweep) {
  Folder *f = self;
  double *sums = sweep->has_clusters ? bins_next(&f->bins) : NULL;
  for (size_t copy = 0; sums && copy < COPIES; copy++)
    add_graph(f, &sweep->clusters[copy].graph, sums);
}

// So many steps make a row, by the width of the order's size, which is that of a peak. `reach`
// becomes the farthest step with any weight.
static size_t steps_of_a_row(const Folder *f, const double *means, size_t *reach) {
  Spread spread = {0};
  for (size_t row = 0; row <= 2 * f->half_count; row++) {
    const double place = fabs((double)row - (double)f->half_count);
    spread.mean += means[row] * place, spread.squares += means[row] * place * place;
    *reach = means[row] > 0 ? size_max(*reach, (size_t)place) : *reach;
  }
  const double width = sqrt(fmax(0, spread.squares - spread.mean * spread.mean));
  return (size_t)fmax(1, width / ROWS_IN_A_WIDTH);
}

static void merge_rows(const Folder *f, const Jackknife *jackknife, Histogram *out) {
  size_t reach = 0;
  const size_t merged = steps_of_a_row(f, jackknife->means, &reach), stride = jackknife->blocks + 1;
  out->half_count = reach / merged + 1;
  out->step = (double)merged * f->step / f->sites;
  out->smoothing = out->step / sqrt(6);
  const size_t rows = 2 * out->half_count + 1, first = out->half_count * merged - reach;
  double *table = NEW(f->ctx, double, (rows + 1) * stride);
  for (size_t sample = 0; sample < stride; sample++)
    for (size_t k = 0; k <= 2 * reach; k++) {
      const double density =
          jackknife->means[sample * jackknife->width + f->half_count - reach + k] / out->step;
      const double above = density * (double)((first + k) % merged) / (double)merged;
      table[(first + k) / merged * stride + sample] += density - above;
      table[((first + k) / merged + 1) * stride + sample] += above;
    }
  out->density = NEW(f->ctx, Estimate, rows);
  for (size_t row = 0; row < rows; row++)
    out->density[row] = estimate_from_jackknife(table + row * stride, jackknife->blocks);
  estimates_bound_unreached(out->density, rows);
}

bool order_histogram_measure(Context *ctx, const StreamInput *input, Histogram *out) {
  Folder f = {ctx, input->blocks};
  StreamInput own = *input;
  own.any_sampler = true;
  *out = (Histogram){0};
  if (!stream_read(ctx, &own, (Visitor){begin_chain, add, &f}, &out->streams))
    return false;
  if (f.bins.sample)
    bins_end_sample(ctx, &f.bins);
  if (!f.bins.total)
    return FAIL(ctx, "these sweeps have no clusters; extend the run, or simulate it again");
  Jackknife jackknife;
  if (!stream_jackknife(ctx, &out->streams, &f.bins, monitor_axial_tau(&out->streams.monitor),
                        &jackknife))
    return false;
  merge_rows(&f, &jackknife, out);
  return true;
}
