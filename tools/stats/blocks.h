// How many blocks a series allows, and what their errors lack where it is short or its events rare.
#ifndef XY_BLOCKS_H
#define XY_BLOCKS_H

#include "stats/bins.h"
#include "stats/estimate.h"

// With `wanted` 0, up to MAX_DEFAULT_BLOCKS. Where those would be shorter than 10 autocorrelation
// times, it takes blocks of 20, but no fewer than 8.
uint64_t blocks_choose(const Bins *bins, uint64_t wanted, double tau);

// The factor on the error of so many blocks that allows for the correlation between them. It is
// infinite if the series is too short to show its autocorrelation time. Samples of disorder have 1.
double blocks_widening(const Bins *bins, size_t blocks, double tau);
// Warns, with the cause, that the named errors are unknown.
void blocks_warn_too_short(Context *ctx, const Bins *bins, const char *names);

// The factor by which two errors cover as much with few blocks as they do with many.
double blocks_student_factor(size_t blocks);

// The factor on an error that rests on so many rare events. A run that sees too few finds too small
// an error as well.
double rare_events_factor(double events);
// Widens an error that its samples show to rest on a few events.
Estimate estimate_allowing_for_rare_events(Context *ctx, Estimate estimate);
// Among values of one kind, one that never changed has met no event, and is not exact. It gets the
// least error of the others, which is at least one event's; or NaN if none has changed. Returns
// their number.
size_t estimates_bound_unreached(Estimate *estimates, size_t count);

#endif
