// What a sampler offers. record/ and study/ know one only through this, and record/samplers.c lists
// them all.
#ifndef XY_SAMPLER_TYPE_H
#define XY_SAMPLER_TYPE_H

#include "base/bytes.h"
#include "base/vector.h"
#include "stream/run.h"

// Whether `complete` may make some trial sweeps. Without them it only guesses what they decide.
typedef enum { WITHOUT_TRIALS, WITH_TRIALS } Trials;

typedef struct {
  const char *name, *help;

  // Fails, with the reason, for a system or an option that it cannot serve.
  bool (*accepts)(Context *ctx, const Run *run);
  // Chooses what the run leaves open. Refuses, by name, what is beyond its limits.
  bool (*complete)(Context *ctx, Trials trials, Run *run);
  // The run continues a chain that an older version of the algorithm began. This may give it that
  // version again, with a warning. It may be NULL.
  void (*keep_version)(Context *ctx, uint64_t version, Run *run);
  // Whether a stored chain is of a version that samples its system wrongly. It may be NULL.
  bool (*is_unsound)(Context *ctx, const Run *stored);

  // A new chain of a complete run, for the functions below. Fails if the processor lacks the path.
  bool (*start)(Context *ctx, const Run *run, VectorPath path, void **chain);
  void (*warm_up)(void *chain); // one sweep
  // Whether it needs no more of those than the run asks for. It may be NULL.
  bool (*is_warm)(const void *chain);
  void (*sweep)(void *chain, Text *lines); // one more, whose lines it appends
  // All that one sweep hands to the next. `restore` distrusts the bytes, and must use up all of
  // them.
  void (*save)(const void *chain, Text *bytes);
  bool (*restore)(void *chain, Bytes bytes);
} SamplerType;

#endif
