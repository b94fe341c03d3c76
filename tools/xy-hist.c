#include "cli/cli.h"
#include "fold/order.h"

static const char *const METHODS[] = {[FOLD_FAST] = "fast", [FOLD_EXACT] = "exact", NULL};

typedef enum { OF_PHI1, OF_ORDER } Quantity;
static const char *const QUANTITIES[] = {[OF_PHI1] = "phi1", [OF_ORDER] = "order", NULL};

static StreamInput input;
static FoldOptions fold;
static uint32_t method = UINT32_MAX, path, quantity;

static const Option OPTIONS[] = {
    {"of", "NAME", "the quantity", .choice = &quantity, .choices = QUANTITIES},
    {"method", "NAME", "how to fold (default fast)", .choice = &method, .choices = METHODS},
    {"divisor", "D", "the exact method on sizes divided by D, which is lossy",
     .count = &fold.divisor, .min = 1},
    {"configuration", "K", "the histogram of sweep K alone, counting from 1",
     .count = &fold.configuration, .min = 1},
    STREAM_OPTIONS(input),
    VECTOR_OPTION(path),
    {0}};

static const Tool TOOL = {
    "xy-hist",
    "the distribution of the magnetization's first component, or of an easy axis's order",
    "  xy-hist [OPTION...] [STREAM...]\n",
    "  Sums over all flips of each configuration's loops, and prints the columns\n"
    "  phi1, density and density_err, and then the density's jackknife samples.\n"
    "  Phi_1 is the space-time average of S1, per site, from -S to S, and the density\n"
    "  integrates to 1 over it. For a run in a field it is the density in that field.\n"
    "  With redraws, each sweep gives the mean over its listed graphs.\n"
    "\n"
    "  The fast method multiplies characteristic functions. Where the histogram has\n"
    "  spikes, or a peak too narrow for xy-sim's --resolution, it smooths.\n"
    "  What that takes off a peak is in density_err, and xy-abel undoes it.\n"
    "\n"
    "  The exact method is the recursion of Gerber et al., with four values to a bin;\n"
    "  it needs xy-sim --slices --all-clusters. With --divisor it serves continuous\n"
    "  time too. Sizes are in the stream's ticks.\n"
    "\n"
    "  --of order prints order, p and p_err for an easy axis. The order is the space-time\n"
    "  average of S3, per site, staggered as in xy-obs. It has one component, so p needs no\n"
    "  inversion. Each value is shared between its two nearest rows.\n",
    "  xy-sim --size 16 --sweeps 1e4 --redraws auto | xy-hist | cut -f 1-3\n",
    OPTIONS,
    .has_samples = true};

int main(int argc, char **argv) {
  (void)argc;
  Cli cli = cli_start(&TOOL, argv);
  cli_streams(&cli, &input);
  if (fold.divisor && method == FOLD_FAST)
    CLI_USAGE_ERROR(&cli, "--divisor belongs to --method exact");
  if (quantity == OF_ORDER && (method != UINT32_MAX || fold.divisor || fold.configuration))
    CLI_USAGE_ERROR(&cli, "--method, --divisor and --configuration belong to --of phi1");
  fold.method = fold.divisor || method == FOLD_EXACT ? FOLD_EXACT : FOLD_FAST;
  fold.path = (VectorPath)path;
  Histogram histogram;
  input.keeps_start = fold.configuration > 0;
  CLI_READ(&cli, &input,
           quantity == OF_ORDER ? order_histogram_measure(cli.ctx, &input, &histogram)
                                : histogram_measure(cli.ctx, &input, &fold, &histogram));

  Output out = cli_output(&cli);
  cli_note_streams(&out, &histogram.streams);
  // Undoing a smoothing magnifies the last digits ten million times.
  const bool is_smoothed = histogram.smoothing > 0 && histogram.last_mode > 0;
  output_note(&out, "smoothing", "%.*g", is_smoothed ? 15 : 6, histogram.smoothing);
  if (histogram.last_mode > 0)
    output_note(&out, "last-mode", "%.6g", histogram.last_mode);
  if (histogram.has_spikes)
    output_note(&out, "spikes", "yes");
  if (is_smoothed)
    output_note(&out, "blocks", "%zu", histogram.density[0].sample_count);
  out.least_digits = is_smoothed ? 15 : 0;
  output_columns(&out, quantity == OF_ORDER ? "order p p_err" : "phi1 density density_err");
  for (size_t row = 0; row <= 2 * histogram.half_count; row++) {
    output_exact(&out, ((double)row - (double)histogram.half_count) * histogram.step);
    output_estimate(&out, histogram.density[row]);
    output_end_row(&out);
  }
  return cli_finish(&cli, &out);
}
