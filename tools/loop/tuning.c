// The defaults of the redraws.
//
// A sweep's variance is about a/R + b/K, and its cost V + c R K + d K + e G, so both R and K
// grow as sqrt(V). The factors are from runs at L = 16 to 64, where half or twice a value costs
// about a fifth.
#include "loop/redraw.h"

#include <inttypes.h>
#include <math.h>

enum { STEP = 8 }; // redraws that cost no more than one

// In whole steps, and in IEEE operations only: the header must be the same on every machine.
static uint64_t rounded(double value, double least, double most) {
  return STEP * (uint64_t)ceil(fmin(most, fmax(least, value)) / STEP);
}

bool redraws_complete(Context *ctx, const Model *model, Redraws *r) {
  if (model->slices)
    return FAIL(ctx, "--redraws needs continuous time, and does not work with --slices");
  const double root = sqrt(model_volume(model));
  const bool for_histograms = r->graphs == REDRAWS_AUTO || r->graphs >= STEP;
  if (r->redraws == REDRAWS_AUTO) {
    r->redraws = rounded(for_histograms ? root / 2 : 2.2 * root, STEP, MAX_GRAPHS);
    if (r->graphs != REDRAWS_AUTO && r->graphs > r->redraws)
      r->redraws = r->graphs;
  }
  if (r->graphs == REDRAWS_AUTO)
    r->graphs = size_min(r->redraws, MAX_GRAPHS);
  if (r->marks == REDRAWS_AUTO)
    r->marks = rounded(for_histograms ? 3 * root : 1.6 * root, STEP, MAX_MARKS);
  return redraws_check(ctx, model, r);
}

bool redraws_check(Context *ctx, const Model *model, const Redraws *r) {
  if (!r->redraws || r->redraws > MAX_REDRAWS || model->slices)
    return FAIL(ctx, "redraws are 1 to %d, in continuous time", MAX_REDRAWS);
  if (!r->graphs || r->graphs > r->redraws || r->graphs > MAX_GRAPHS)
    return FAIL(ctx,
                "--graphs %" PRIu64 " must be from 1 to --redraws, which is %" PRIu64
                ", and at most %d",
                r->graphs, r->redraws, MAX_GRAPHS);
  return fmin((double)r->marks, sampler_most_marks(model)) <= MAX_MARKS ||
         FAIL(ctx, "--marks %" PRIu64 " is above the limit of %d", r->marks, MAX_MARKS);
}
