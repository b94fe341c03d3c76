#include "stream/times.h"

#include "stream/decimals.h"

#include <inttypes.h>
#include <math.h>

// A sweep's own noise is far above the last digit, and so rounding has no bias. Means keep more,
// since they enter through their scatter alone.
static const double SIX_DIGITS = 1e5, TWELVE_DIGITS = 1e11;

static bool find_waves(Context *ctx, const Run *run, WaveVectors *out) {
  if (run->at)
    return wave_vectors_parse(ctx, lattice_clean(run->system.lattice), run->at, out);
  *out = (WaveVectors){NEW(ctx, Vector, 1), 1};
  return true;
}

bool times_check(Context *ctx, const Run *run) {
  static const double MOST_VALUES = 1e6, MOST_SPINS = 2.5e8, MOST_PHASES = 2e7;
  if (!run->times)
    return !run->at || FAIL(ctx, "--at belongs to --times; xy-corr takes it for snapshots");
  if (run->times < 2 || run->times > MAX_TIMES)
    return FAIL(ctx, "--times %" PRIu64 " must be from 2 to %d", run->times, MAX_TIMES);
  const char *other = run->system.field != 0 ? "a --field along S^1"
                      : run->system.slices   ? "--slices"
                      : run->redraws.redraws ? "--redraws"
                                             : NULL;
  if (other)
    return FAIL(ctx, "--times does not work with %s", other);
  if (run->at && strpbrk(run->at, "\n\r#"))
    return FAIL(ctx, "--at has a line's end or a #");
  WaveVectors waves;
  if (!find_waves(ctx, run, &waves))
    return FAIL(ctx, "--at: %s", ctx->error);
  const bool has_phases = !wave_vectors_suit_grid(lattice_clean(run->system.lattice), waves);
  context_free(ctx, waves.items);
  const double times = (double)run->times, count = (double)waves.count,
               lines = system_lines(&run->system);
  if (times * count > MOST_VALUES || (has_phases && lines * count > MOST_PHASES))
    return FAIL(ctx,
                "%zu wave vectors are too many: the limits are %g over --times, and %g over the "
                "sum of 2S",
                waves.count, MOST_VALUES, MOST_PHASES);
  return times * lines <= MOST_SPINS ||
         FAIL(ctx, "--times, times the sum of 2S, is %.3g, which is above the limit of %g",
              times * lines, MOST_SPINS);
}

TimeCorrelations times_new(Context *ctx, const Run *run) {
  TimeCorrelations out = {
      .lags = run->times / 2 + 1, .has_means = run_is_directed(run), run_has_direction(run)};
  find_waves(ctx, run, &out.waves);
  out.values = NEW(ctx, double, times_width(&out));
  return out;
}

void times_free(Context *ctx, TimeCorrelations *times) {
  context_free(ctx, times->waves.items);
  context_free(ctx, times->values);
  *times = (TimeCorrelations){0};
}

void times_write(const TimeCorrelations *times, Text *text) {
  char *out = text_reserve(text, (times_width(times) + 1) * DECIMAL_LENGTH);
  *out++ = TIMES_MARK;
  for (size_t wave = 0; wave < times->waves.count; wave++) {
    const double *value = times->values + times_place(times, wave, OF_S1);
    for (size_t k = 0; k < COMPONENTS * times->lags; k++)
      out = decimal_put_signed(out, *value++, SIX_DIGITS);
    for (size_t k = 0; times->has_means && k < 2; k++)
      out = decimal_put_signed(out, *value++, TWELVE_DIGITS);
    for (size_t k = 0; times->has_direction && k < times->lags; k++)
      out = decimal_put_signed(out, *value++, SIX_DIGITS);
  }
  *out++ = '\n';
  *out = '\0';
  text->size = (size_t)(out - text->data);
}

bool times_parse(Context *ctx, const char *line, TimeCorrelations *out) {
  const size_t count = times_of_a_wave(out) - (out->has_means ? 0 : 2);
  bool ok = *line++ == TIMES_MARK;
  for (size_t wave = 0; wave < out->waves.count; wave++) {
    double *values = out->values + times_place(out, wave, OF_S1);
    for (size_t k = 0; ok && k < count; k++)
      ok = decimal_take_signed(&line, &values[k]);
  }
  return (ok && !*line) || FAIL(ctx, "damaged correlations in time");
}
