// A sweep's line of correlations in imaginary time. data/FORMATS.md has the format.
#ifndef XY_TIMES_H
#define XY_TIMES_H

#include "lattice/wave_vectors.h"
#include "stream/run.h"

enum { TIMES_MARK = '~' }; // starts that line
enum { MAX_TIMES = 1 << 14 };

typedef enum { OF_S1, OF_S3, COMPONENTS } Component;

// s(k, tau) is even about beta/2, so only the lags up to there are kept.
typedef struct {
  WaveVectors waves;
  size_t lags;
  // Directed loops have a mean of S^3(k)/sqrt(n), over the times and the copies. s3 lacks its
  // square.
  bool has_means;
  bool has_direction; // then <S^-(tau) S^+> is 2 (s1 + odd) at tau, and 2 (s1 - odd) at beta - tau
  // Each wave vector has s1 by lag, s3 by lag, the mean's real and imaginary part, and `odd` by
  // lag.
  double *values;
} TimeCorrelations;

// Refuses, by name, the --times and --at that no sampler serves.
bool times_check(Context *ctx, const Run *run);
// All 0, for a run that has passed that check.
TimeCorrelations times_new(Context *ctx, const Run *run);
void times_free(Context *ctx, TimeCorrelations *times);

static inline size_t times_of_a_wave(const TimeCorrelations *times) {
  return (COMPONENTS + times->has_direction) * times->lags + 2;
}

static inline size_t times_width(const TimeCorrelations *times) {
  return times->waves.count * times_of_a_wave(times);
}

// Where the lags start among the values. The mean follows the last component.
static inline size_t times_place(const TimeCorrelations *times, size_t wave, Component component) {
  return wave * times_of_a_wave(times) + component * times->lags;
}

static inline size_t times_place_of_odd(const TimeCorrelations *times, size_t wave) {
  return times_place(times, wave, COMPONENTS) + 2;
}

void times_write(const TimeCorrelations *times, Text *text);
// See configuration_parse.
bool times_parse(Context *ctx, const char *line, TimeCorrelations *out);

#endif
