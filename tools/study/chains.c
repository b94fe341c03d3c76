#include "study/chains.h"

#include "stream/reader.h"
#include "system/sameness.h"

#include "base/file.h"
#include "base/number.h"
#include "record/chain_pool.h"
#include "study/listing.h"

#include <glob.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  uint64_t sweeps;
  const char *folder;
} Length;

typedef struct {
  Length *items;
  size_t count;
} Lengths;

// The folders of all runs on disk, which are RAW/SAMPLER/RUN. Any folder of RAW may hold a run, and
// a new chain goes into that of its sampler.
typedef struct {
  const char *raw;
  const char **folders;
  size_t count;
} Disk;

static bool read_disk(Context *ctx, const char *raw, Disk *out) {
  glob_t found = {0};
  const int status = glob(context_format(ctx, "%s/*/*-seed*", raw), 0, NULL, &found);
  *out = (Disk){raw, NEW(ctx, const char *, found.gl_pathc), found.gl_pathc};
  for (size_t k = 0; k < out->count; k++)
    out->folders[k] = context_format(ctx, "%s", found.gl_pathv[k]);
  globfree(&found);
  return !status || status == GLOB_NOMATCH || FAIL(ctx, "%s: cannot be read", raw);
}

static const char *home_of(Context *ctx, const Disk *disk, const ListedRun *run) {
  return context_format(ctx, "%s/sampler-%s/", disk->raw, run->run.method);
}

static bool keep_header(void *self, const Run *run) {
  *(Run *)self = *run;
  return false; // which ends the reading
}

// The run has no method if the header cannot be read. Its readers will explain that.
static Run read_header(Context *ctx, const char *path) {
  Run found = {0};
  FILE *file = NULL;
  if (file_open(ctx, path, &file))
    stream_read_file(ctx, (StreamFile){file}, &(StreamInput){.any_sampler = true},
                     (Visitor){keep_header, NULL, &found}, &(StreamSummary){0});
  file_close(file);
  return found;
}

static bool holds_unsound_chains(Context *ctx, const char *folder) {
  Context own = {.out_of_memory = ctx->out_of_memory};
  Run stored = read_header(&own, context_format(&own, "%s/chain0.zst", folder));
  if (!stored.method)
    stored = read_header(&own, context_format(&own, "%s/chain0.part", folder));
  const SamplerType *type = stored.method ? run_sampler(&stored) : NULL;
  const bool is_unsound = type && type->is_unsound && type->is_unsound(&own, &stored);
  context_release(&own);
  return is_unsound;
}

// All runs on disk that differ from this one only in their sweeps. A folder may spell its seed as
// the list did.
static Lengths find_lengths(Context *ctx, const Disk *disk, const ListedRun *run) {
  Lengths found = {0};
  const char *home = home_of(ctx, disk, run);
  const size_t length = strlen(run->prefix);
  for (size_t k = 0; k < disk->count; k++) {
    const char *folder = disk->folders[k], *name = strrchr(folder, '/') + 1;
    if (strncmp(name, run->prefix, length) != 0)
      continue;
    char *rest = NULL;
    uint64_t seed = 0;
    const uint64_t sweeps = strtoull(name + length, &rest, 10);
    if (!strncmp(rest, "-seed", strlen("-seed")) &&
        number_parse_count(rest + strlen("-seed"), &seed) && seed == run->run.seed &&
        (!strncmp(folder, home, strlen(home)) || !holds_unsound_chains(ctx, folder))) {
      RESIZE(ctx, found.items, found.count + 1);
      found.items[found.count++] = (Length){sweeps, folder};
    }
  }
  return found;
}

static bool has_file(Context *ctx, const char *folder, uint64_t chain, const char *ending) {
  return file_exists(context_format(ctx, "%s/chain%" PRIu64 ".%s", folder, chain, ending));
}

uint64_t run_bundle(const ListedRun *run) {
  return chains_a_bundle(&run->run, run->sweeps);
}

uint64_t run_files(const ListedRun *run) {
  return (run->chains - 1) / run_bundle(run) + 1;
}

// A bundle has no checkpoint, and so is never extended.
static PlannedChain locate_bundle(Context *ctx, const char *folder, const ListedRun *run,
                                  Lengths lengths, uint64_t first) {
  const uint64_t count = size_min(run_bundle(run), run->chains - first);
  const char *name = context_format(ctx, "chain%" PRIu64 "-%" PRIu64, first, first + count - 1);
  PlannedChain chain = {run,  first,  count,
                        name, folder, .seconds = (double)count * run_cost(run).simulating};
  for (size_t k = 0; k < lengths.count && !chain.exists; k++) {
    const Length *stored = &lengths.items[k];
    chain.exists = stored->sweeps == run->sweeps &&
                   file_exists(context_format(ctx, "%s/%s.zst", stored->folder, name));
    chain.folder = chain.exists ? stored->folder : folder;
  }
  return chain;
}

static PlannedChain locate(Context *ctx, const char *own_folder, const ListedRun *run,
                           Lengths lengths, uint64_t number) {
  PlannedChain chain = {run,        number,
                        1,          context_format(ctx, "chain%" PRIu64, number),
                        own_folder, .seconds = run_cost(run).simulating};
  uint64_t shortest_whole = UINT64_MAX, longest_short = 0;
  for (size_t k = 0; k < lengths.count; k++) {
    const uint64_t sweeps = lengths.items[k].sweeps;
    const char *folder = lengths.items[k].folder;
    const bool is_whole = has_file(ctx, folder, number, "zst");
    if (sweeps >= run->sweeps && sweeps < shortest_whole && is_whole) {
      shortest_whole = sweeps;
      chain.folder = folder;
      chain.exists = true;
    }
    if (sweeps <= run->sweeps && sweeps > longest_short && strcmp(folder, chain.folder) != 0 &&
        has_file(ctx, folder, number, "checkpoint") &&
        (is_whole || has_file(ctx, folder, number, "part"))) {
      longest_short = sweeps;
      chain.donor = folder;
    }
  }
  return chain;
}

// A name is no proof of what a file holds.
static bool check_header(Context *ctx, const PlannedChain *chain) {
  const char *path = context_format(ctx, "%s/%s.zst", chain->folder, chain->name);
  const Run *wanted = &chain->run->run;
  Context own = {.out_of_memory = ctx->out_of_memory};
  const Run found = read_header(&own, path);
  const bool ok =
      !found.method || (systems_equal(&wanted->system, (System[]){system_clean(&found.system)}) &&
                        !strcmp(found.method, wanted->method) && found.seed == wanted->seed &&
                        found.chain == chain->number && found.times == wanted->times &&
                        found.snapshots == wanted->snapshots);
  context_release(&own);
  return ok || FAIL(ctx, "%s holds another run than its name says; move it away", path);
}

static int costliest_first(const void *left, const void *right) {
  const PlannedChain *a = left, *b = right;
  if (a->rank != b->rank)
    return a->rank > b->rank ? -1 : 1;
  return a->run != b->run ? (a->run > b->run) - (a->run < b->run)
                          : (a->number > b->number) - (a->number < b->number);
}

// A run of some seconds is shared among as many chains as keep the warm-up under a twentieth.
static uint64_t shares_of(const ListedRun *run) {
  enum { MOST = 16, WARMUPS = 20, SECONDS = 10 };
  uint64_t shares = 1;
  while (run_cost(run).simulating > SECONDS && shares < MOST &&
         run->sweeps / (2 * shares) >= WARMUPS * run->run.warmup)
    shares *= 2;
  return shares;
}

// A list that gives the sweeps means one chain, unless that would leave the other cores idle. What
// is on disk wins, so that nothing is simulated again when the list or CHAINS grows.
static void share_out(Context *ctx, const Disk *disk, bool keeps_cores_idle, ListedRun *run) {
  const uint64_t shares = run->request.chains ? 1 : shares_of(run),
                 share = (run->sweeps + shares - 1) / shares;
  if (shares == 1)
    return;
  const Lengths lengths = find_lengths(ctx, disk, run);
  bool is_whole = false, is_shared = false;
  for (const Length *l = lengths.items; lengths.count && l < lengths.items + lengths.count; l++) {
    is_shared |= l->sweeps == share && has_file(ctx, l->folder, 1, "checkpoint");
    is_whole |= l->sweeps == run->sweeps ||
                (l->sweeps > share && !has_file(ctx, l->folder, 1, "checkpoint"));
  }
  if (!is_whole && (is_shared || keeps_cores_idle || run->request.target_count)) {
    run->chains = shares;
    run->sweeps = share;
  }
}

bool chains_share_out(Context *ctx, RunList list, const char *raw, uint64_t factor) {
  const double all = listing_cost(list).simulating;
  Disk disk;
  if (!read_disk(ctx, raw, &disk))
    return false;
  for (ListedRun *run = list.items; run < list.items + list.count; run++) {
    share_out(ctx, &disk, factor == 1 && run_cost(run).simulating > 0.6 * all, run);
    run->chains *= factor;
  }
  return true;
}

bool chains_plan(Context *ctx, RunList list, const char *raw, Chains *out) {
  *out = (Chains){0};
  Disk disk;
  if (!read_disk(ctx, raw, &disk))
    return false;
  for (const ListedRun *run = list.items; run < list.items + list.count; run++) {
    const Lengths lengths = find_lengths(ctx, &disk, run);
    const char *folder =
        context_format(ctx, "%s%s", home_of(ctx, &disk, run), runs_name(ctx, run, run->sweeps));
    RESIZE(ctx, out->items, out->count + run_files(run));
    const PlannedChain *first = &out->items[out->count];
    for (uint64_t number = 0; number < run->chains; number += run_bundle(run)) {
      PlannedChain *chain = &out->items[out->count++];
      *chain = run_bundle(run) > 1 ? locate_bundle(ctx, folder, run, lengths, number)
                                   : locate(ctx, folder, run, lengths, number);
      chain->rank = first->seconds;
      if (chain->exists && !check_header(ctx, chain))
        return false;
    }
  }
  if (out->count)
    qsort(out->items, out->count, sizeof *out->items, costliest_first);
  return true;
}
