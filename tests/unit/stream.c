#include "unit.h"

#include "base/digits.h"
#include "record/checkpoint.h"
#include "stream/reader.h"
#include "stream/writer.h"

#include <inttypes.h>
#include <string.h>

enum { SWEEPS = 12 };

typedef enum { PLAIN = 1, REDRAWN = 2, KINDS = 4 } Kind;

// A whole stream, in several frames if it is compressed.
static Text make_stream(Kind kind) {
  Run run = {.system = on_square(4, (System){.beta = 3}),
             .warmup = 10,
             .redraws = kind & REDRAWN ? (Redraws){8, 9, 2} : (Redraws){0}};
  Source source = warm_source(&run, PATH_AUTO);
  Writer writer = writer_new(ctx, kind & PLAIN);
  run_write_header(&run, &writer.pending);
  for (int sweep = 0; sweep < SWEEPS; sweep++) {
    source_sweep(&source, &writer.pending);
    assert_ok(writer_pack(&writer, sweep % 4 == 3));
  }
  text_printf(&writer.pending, STREAM_END "%d %" PRIu32 "\n", SWEEPS, checksum_value(writer.text));
  assert_ok(writer_pack(&writer, true));
  writer_free(&writer);
  return writer.packed;
}

static bool ignore_chain(void *self, const Run *run) {
  (void)self, (void)run;
  return true;
}

static void copy_line(void *self, const Sweep *sweep) {
  const Run plane = {on_square(4, (System){0})};
  sweep_write_shared(&plane, &sweep->shared, &sweep->estimators, self);
  configuration_write(&plane, &sweep->shared, self);
  for (size_t k = 0; k < sweep->graph_count; k++)
    sweep_write_graph(&sweep->graphs[k], self);
}

static bool read_bytes(const Text *bytes, size_t size, bool partial, Text *lines) {
  FILE *file = fmemopen(bytes->data, size, "rb");
  StreamSummary summary = {0};
  *lines = text_new(ctx);
  const bool ok = stream_read_file(ctx, (StreamFile){file}, &(StreamInput){.partial = partial},
                                   (Visitor){ignore_chain, copy_line, lines}, &summary);
  fclose(file);
  return ok;
}

TEST(a_stream_cut_anywhere_is_refused_or_read_in_part) {
  for (Kind kind = 0; kind < KINDS; kind++) {
    const Text stream = make_stream(kind);
    Text whole, part = {0};
    assert_ok(read_bytes(&stream, stream.size, false, &whole));
    for (size_t size = 1; size < stream.size; size++) {
      assert_refused(read_bytes(&stream, size, false, &part), "cut off");
      assert_non_null(strstr(ctx->error, "line "));
      assert_ok(read_bytes(&stream, size, true, &part));
      assert_true(part.size <= whole.size && !strncmp(part.data, whole.data, part.size));
    }
    assert_int_equal(part.size, whole.size);
  }
}

// A few bits of a frame's header only size the decoder's window, and change no text.
TEST(a_flipped_bit_never_changes_what_is_read) {
  for (Kind kind = 0; kind < KINDS; kind++) {
    const Text stream = make_stream(kind);
    Text whole, flipped;
    assert_ok(read_bytes(&stream, stream.size, false, &whole));
    size_t harmless = 0;
    for (size_t bit = 0; bit < 8 * stream.size; bit++) {
      ((uint8_t *)stream.data)[bit / 8] ^= (uint8_t)(1 << bit % 8);
      if (read_bytes(&stream, stream.size, false, &flipped)) {
        assert_string_equal(flipped.data, whole.data);
        harmless++;
      }
      ((uint8_t *)stream.data)[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    assert_true(kind & PLAIN ? harmless == 0 : harmless < stream.size / 8);
  }
}

TEST(counts_beyond_32_bits_survive_a_line_and_a_checkpoint) {
  Run run = {.system = on_square(1024, (System){.beta = 16}),
             .all_clusters = true,
             .warmup = UINT64_C(6) << 32};
  assert_ok(run_complete(ctx, WITH_TRIALS, &run));
  run.ticks = 1 << 20;
  const char line[128] = "5000000000 6000000000 7000000000 0 0 4 3 2 1 8000000000 2*9000000000";
  Configuration c = {0};
  assert_ok(configuration_parse(ctx, &run, line, &c));
  assert_int_equal(c.clusters[1].count, 9000000000);
  Text text = text_new(ctx), bytes = text_new(ctx);
  configuration_write(&run, &c, &text);
  assert_memory_equal(text.data, line, strlen(line));

  Checkpoint saved = {UINT64_C(7) << 32, .bytes = {1, UINT64_C(9) << 32}}, loaded;
  saved.state = (Bytes){line, line};
  checkpoint_encode(&run, &saved, &bytes);
  assert_ok(checkpoint_decode(ctx, &run, &bytes, &loaded));
  assert_int_equal(loaded.sweeps, saved.sweeps);
  assert_int_equal(loaded.bytes.size, saved.bytes.size);
}

// The counts lie on both sides of that at which the method of sorting changes.
TEST(loops_are_listed_longest_first_and_equal_ones_together) {
  enum { MOST_LOOPS = 600, SIZES = 200 };
  Random random = random_new(7, 0);
  Configuration listed = {0};
  for (size_t loops = 0; loops <= MOST_LOOPS; loops++) {
    const uint64_t unit = UINT64_C(1) << random_below(&random, 43);
    const Run run = {.ticks = 1, .cut = 20.0 * (double)unit, .all_clusters = loops % 2};
    uint64_t lengths[MOST_LOOPS], counted[SIZES] = {0};
    for (size_t k = 0; k < loops; k++) {
      const uint64_t size = random_below(&random, SIZES);
      lengths[k] = size * unit;
      counted[size]++;
    }
    const Graph graph = {.period = 1, .loop_count = loops, .lengths = lengths};
    configuration_from_graph(ctx, &run, &graph, &listed);
    size_t place = 0;
    for (uint64_t size = SIZES - 1; size >= (run.all_clusters ? 1 : 20); size--)
      if (counted[size]) {
        assert_true(place < listed.cluster_count);
        assert_int_equal(listed.clusters[place].size, size * unit);
        assert_int_equal(listed.clusters[place++].count, counted[size]);
      }
    assert_int_equal(listed.cluster_count, place);
  }
}

TEST(a_checkpoint_cut_or_flipped_anywhere_is_refused) {
  Run run = {.system = on_square(4, (System){.beta = 3, 0.2, 6}), .warmup = 10};
  Source source = warm_source(&run, PATH_AUTO);
  Text saved = text_new(ctx), bytes = text_new(ctx);
  run_sampler(&run)->save(&source, &saved);
  for (size_t size = 0; size < saved.size; size++)
    assert_refused(run_sampler(&run)->restore(&source, (Bytes){saved.data, saved.data + size}),
                   "wrong size");
  Checkpoint checkpoint = {.state = {saved.data, saved.data + saved.size}};
  checkpoint_encode(&run, &checkpoint, &bytes);
  for (size_t at = 0; at < bytes.size; at++) {
    Text cut = text_new(ctx);
    text_append(&cut, bytes.data, at);
    assert_refused(checkpoint_decode(ctx, &run, &cut, &checkpoint), "checkpoint");
    ((uint8_t *)bytes.data)[at] ^= (uint8_t)(1 << at % 8);
    assert_refused(checkpoint_decode(ctx, &run, &bytes, &checkpoint), "checkpoint");
    ((uint8_t *)bytes.data)[at] ^= (uint8_t)(1 << at % 8);
  }
  assert_ok(checkpoint_decode(ctx, &run, &bytes, &checkpoint));
}

TEST(numbers_of_every_length_are_written_as_by_printf_and_read_back) {
  Random random = random_new(8, 0);
  for (uint64_t trial = 0, power = 1; trial < 20000; trial++, power = trial % 20 ? 10 * power : 1) {
    const uint64_t value = trial < 60 ? power + trial / 20 - 1 : random_word(&random) >> trial % 64;
    char ours[32] = "", theirs[32];
    *digits_put(ours, value) = '\0';
    const int length = snprintf(theirs, sizeof theirs, "%" PRIu64, value);
    assert_string_equal(ours, theirs);
    const char *cursor = ours;
    uint64_t read = 0;
    assert_int_equal(digits_take(&cursor, &read), length <= MAX_DIGITS);
    assert_true(length > MAX_DIGITS || (read == value && cursor == ours + length));
  }
}

TEST(estimators_keep_eight_digits_at_any_size) {
  Run run = {.system = on_square(4, (System){.beta = 3}), .redraws = {8, 9, 1}};
  assert_ok(run_complete(ctx, WITH_TRIALS, &run));
  Sweep sweep = sweep_new(ctx, &run);
  for (int power = -14; power < 12; power++) {
    const double value = 1.23456789 * pow(10, power);
    Text text = text_new(ctx);
    sweep_write_shared(&run, &(Configuration){0}, &(Estimators){{value, 0, 9.99999999}}, &text);
    memset(text_reserve(&text, DIGITS_PADDING) - 1, 0, DIGITS_PADDING);
    assert_ok(sweep_parse_line(ctx, &run, text.data, 0, &sweep));
    assert_near(sweep.estimators.winding2[AXIS_X], value, 5e-8 * value);
    assert_near(sweep.estimators.winding2[AXIS_T], 10, 0);
  }
}

// The check value of CRC-32/CKSUM, with the length appended as POSIX asks.
TEST(the_checksum_is_that_of_cksum) {
  assert_int_equal(checksum_of("123456789", 9), 930766865);
  assert_int_equal(checksum_of("", 0), 4294967295);
}

SUITE(STREAM_SUITE, CASE(a_stream_cut_anywhere_is_refused_or_read_in_part),
      SLOW_CASE(a_flipped_bit_never_changes_what_is_read),
      CASE(counts_beyond_32_bits_survive_a_line_and_a_checkpoint),
      CASE(loops_are_listed_longest_first_and_equal_ones_together),
      CASE(a_checkpoint_cut_or_flipped_anywhere_is_refused),
      CASE(numbers_of_every_length_are_written_as_by_printf_and_read_back),
      CASE(estimators_keep_eight_digits_at_any_size), CASE(the_checksum_is_that_of_cksum));
