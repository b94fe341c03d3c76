#include "sampler/loop/settings.h"

#include "sampler/loop/loops.h"
#include "sampler/loop/parity.h"
#include "sampler/loop/redraw_trial.h"

#include <math.h>

static const double MAX_LISTED_VOLUME = 2e7;     // keeps a line under MAX_LINE_LENGTH
static const double CUT_SHARE_TIMES_SIZE = .018; // 0.01 in psi: about ten loops are longer
static const double TINY_CUT_SHARE = 4e-4;       // below L = 8, where the histogram has spikes
static const double MAX_CUT_SHARE = 5e-3;

enum { STEP = 8 }; // redraws that cost no more than one

// Rounds in whole steps, and in IEEE operations only: the header must be the same on every machine.
static uint64_t rounded(double value, double least, double most) {
  return STEP * (uint64_t)ceil(fmin(most, fmax(least, value)) / STEP);
}

// Factors on the square lattice's choice; with 0, redraws would only cost.
typedef struct {
  double redraws, marks;
} Effort;

static const Effort AS_ON_THE_SQUARE = {1, 1};

// A mark counts where two long loops pass it, so the fewer those are, the more marks it takes.
static bool choose_effort(Context *ctx, const System *system, Effort *out) {
  static const double SQUARE_SHARE = 0.38, NO_GAIN = 0.75, LITTLE_GAIN = 0.3;
  const double root = sqrt(system_square_volume(system));
  RedrawTrial trial;
  if (!redraw_trial_run(ctx, system, rounded(3 * root, STEP, MAX_MARKS), &trial))
    return false;
  const double scarcity = fmin(3, fmax(1, SQUARE_SHARE / trial.long_share));
  *out = trial.left > NO_GAIN       ? (Effort){0, 1}
         : trial.left > LITTLE_GAIN ? (Effort){0.12, 1}
                                    : (Effort){1 / scarcity, scarcity};
  return true;
}

// A sweep's variance is about a/R + b/K, and its cost V + c R K + d K + e G, so both R and K
// grow as sqrt(V). The factors are from runs at L = 16 to 64, where half or twice a value costs
// about a fifth.
static bool redraws_complete(Context *ctx, const System *system, Effort effort, Redraws *r) {
  if (system->slices)
    return FAIL(ctx, "--redraws needs continuous time, and does not work with --slices");
  const double root = sqrt(system_square_volume(system));
  const bool for_histograms = r->graphs == REDRAWS_AUTO || r->graphs >= STEP;
  if (effort.redraws == 0 && r->marks == REDRAWS_AUTO) {
    *r = (Redraws){0};
    return true;
  }
  if (r->redraws == REDRAWS_AUTO) {
    r->redraws =
        rounded(effort.redraws * (for_histograms ? root / 2 : 2.2 * root), STEP, MAX_GRAPHS);
    if (r->graphs != REDRAWS_AUTO && r->graphs > r->redraws)
      r->redraws = r->graphs;
  }
  if (r->graphs == REDRAWS_AUTO)
    r->graphs = size_min(r->redraws, MAX_GRAPHS);
  if (r->marks == REDRAWS_AUTO)
    r->marks = rounded(effort.marks * (for_histograms ? 3 * root : 1.6 * root), STEP, MAX_MARKS);
  return redraws_check(ctx, system, r);
}

static bool is_tiny(const System *system) {
  return system_lines(system) < 64;
}

// The couplings of one line together, in units of the square lattice's.
static double line_coupling(const System *system) {
  return system_square_volume(system) / (system->beta * system_lines(system));
}

// In one dimension there is no ring to resolve, only a width of at least sqrt(chi1/V).
static double choose_cut_share(const System *system) {
  if (is_tiny(system))
    return TINY_CUT_SHARE;
  const double share = fmin(MAX_CUT_SHARE, CUT_SHARE_TIMES_SIZE / sqrt(system_sites(system)));
  const double least_chi1 = fmin(system->beta, 1 / line_coupling(system)) / 4;
  return system_dimension(system) > 1
             ? share
             : fmax(share, fmin(MAX_CUT_SHARE, 0.3 * sqrt(least_chi1 / system_volume(system))));
}

static uint64_t choose_ticks(const System *system) {
  if (system->slices)
    return (uint64_t)SUBSTEPS * system->slices;
  uint64_t ticks = is_tiny(system) ? 8192 : 1024;
  while ((double)ticks < 128 * system->beta * fmax(fmax(1, line_coupling(system)), system->field))
    ticks *= 2; // rounding then changes the short loops' sums by 5e-6 of themselves
  return ticks;
}

// The usual mixing is several times quicker, and stays wherever it is seen to work.
static bool choose_mixing(Context *ctx, Run *run) {
  static const double REMEMBERS = 4; // errors
  double memory = 0;
  if (!parity_memory(ctx, &run->system, MIXING_USUAL, &memory))
    return false;
  if (memory < REMEMBERS)
    return true;
  run->sampler_version = MIXING_AT_ALL_SCALES;
  if (!parity_memory(ctx, &run->system, MIXING_AT_ALL_SCALES, &memory))
    return false;
  if (memory >= REMEMBERS)
    context_warn(ctx,
                 "the parities of the odd rings change slowly, and may not be in equilibrium "
                 "after the warm-up; compare with a run of ten times the --warmup and --sweeps");
  return true;
}

bool settings_complete(Context *ctx, Trials trials, Run *run) {
  const System *system = &run->system;
  if (run->all_clusters && system_square_volume(system) > MAX_LISTED_VOLUME)
    return FAIL(ctx, "--all-clusters: %s = %g is above the limit of %g",
                system_is_plain_square(system) ? "beta * size^2" : "the number of elements",
                system_square_volume(system), MAX_LISTED_VOLUME);
  Effort effort = AS_ON_THE_SQUARE;
  if (trials == WITH_TRIALS && run_adapts(run) && !choose_effort(ctx, system, &effort))
    return false;
  if (run->redraws.redraws && !redraws_complete(ctx, system, effort, &run->redraws))
    return false;
  run->sampler_version = MIXING_USUAL;
  if (parity_may_stick(system) &&
      system_has_disorder(system)) // no trial could speak for all samples
    run->sampler_version = MIXING_AT_ALL_SCALES;
  else if (trials == WITH_TRIALS && parity_may_stick(system) && !choose_mixing(ctx, run))
    return false;
  run->ticks = choose_ticks(system);
  double share = choose_cut_share(system);
  if (share * system_source(system) > MAX_CUT_TILT)
    share = MAX_CUT_TILT / system_source(system);
  run->cut = share / run_tick_share(run) / fmax(1, (double)run->resolution);
  if (run->cut >= 100)
    run->cut = floor(run->cut);
  return true;
}
