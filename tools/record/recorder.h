// Runs a chain into its stream, such that a stop at any moment loses nothing but time.
//
// A checkpoint is written only after the stream is on disk up to the end of a frame, and names that
// place with its checksum. To continue is to verify the stream that far, drop the rest and go on.
#ifndef XY_RECORDER_H
#define XY_RECORDER_H

#include "record/samplers.h"
#include "stream/destination.h"
#include "stream/writer.h"

typedef struct {
  Run run;
  uint64_t sweeps;
  VectorPath path;
  const char *output;     // NULL for standard output
  const char *checkpoint; // NULL for none; needs `output`
  uint64_t save_every;    // sweeps; 0 for every few seconds of work
  bool plain, force;
} Plan;

typedef struct {
  Context *ctx;
  Plan plan;
  const SamplerType *sampler;
  void *chain; // the sampler's
  Writer writer;
  Destination destination;
  bool has_checkpoint;
  uint32_t checkpoint_checksum; // of the file as this run last saw it
  uint64_t done;                // sweeps, with those of the warm-up that was asked for
  uint64_t further;             // sweeps of warm-up that the sampler has added, since this start
} Recorder;

// The bytes that its stream starts with.
bool recorder_header(Context *ctx, const Plan *plan, Text *out);
// Starts the chain, or continues it if its checkpoint exists. A refusal changes no data.
bool recorder_open(Context *ctx, const Plan *plan, Recorder *recorder);
bool recorder_sweep(Recorder *recorder);
// Puts all sweeps so far on disk, and then the checkpoint if there is one.
bool recorder_save(Recorder *recorder);
// Writes the end line, and gives the file its final name.
bool recorder_finish(Recorder *recorder);
// Ends a run that is not finished, after any of the above.
void recorder_abandon(Recorder *recorder);

static inline uint64_t recorder_total(const Recorder *recorder) {
  return recorder->plan.run.warmup + recorder->plan.sweeps;
}

#endif
