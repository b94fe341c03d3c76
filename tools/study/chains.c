#include "study/chains.h"

#include "stream/reader.h"
#include "system/sameness.h"

#include "base/file.h"
#include "base/number.h"
#include "record/chain_pool.h"
#include "study/listing.h"

#include <dirent.h>
#include <errno.h>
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

// The names in a sampler's folder, which is read once for all runs.
typedef struct Home {
  const char *path;
  const char **names;
  size_t count;
  struct Home *next;
} Home;

static bool read_home(Context *ctx, Home *home) {
  DIR *folder = opendir(home->path);
  if (!folder)
    return !file_exists(home->path) ||
           FAIL(ctx, "%s: cannot read: %s", home->path, strerror(errno));
  for (const struct dirent *entry; (entry = readdir(folder));) {
    RESIZE(ctx, home->names, home->count + 1);
    home->names[home->count++] = context_format(ctx, "%s", entry->d_name);
  }
  closedir(folder);
  return true;
}

// All runs on disk that differ from this one only in their sweeps. A folder of version 1.1 may
// spell its seed as the list did.
static Lengths find_lengths(Context *ctx, const Home *home, const ListedRun *run) {
  Lengths found = {0};
  const size_t length = strlen(run->prefix);
  for (size_t k = 0; k < home->count; k++) {
    if (strncmp(home->names[k], run->prefix, length) != 0)
      continue;
    char *rest = NULL;
    uint64_t seed = 0;
    const uint64_t sweeps = strtoull(home->names[k] + length, &rest, 10);
    if (!strncmp(rest, "-seed", strlen("-seed")) &&
        number_parse_count(rest + strlen("-seed"), &seed) && seed == run->run.seed) {
      RESIZE(ctx, found.items, found.count + 1);
      found.items[found.count++] =
          (Length){sweeps, context_format(ctx, "%s/%s", home->path, home->names[k])};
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
static PlannedChain locate_bundle(Context *ctx, const char *home, const ListedRun *run,
                                  uint64_t first) {
  const uint64_t count = size_min(run_bundle(run), run->chains - first);
  const char *name = context_format(ctx, "chain%" PRIu64 "-%" PRIu64, first, first + count - 1),
             *folder = context_format(ctx, "%s/%s", home, runs_name(ctx, run, run->sweeps));
  return (PlannedChain){run,
                        first,
                        count,
                        name,
                        folder,
                        file_exists(context_format(ctx, "%s/%s.zst", folder, name)),
                        .seconds = (double)count * run_cost(run).simulating};
}

static PlannedChain locate(Context *ctx, const char *home, const ListedRun *run, Lengths lengths,
                           uint64_t number) {
  PlannedChain chain = {run,
                        number,
                        1,
                        context_format(ctx, "chain%" PRIu64, number),
                        context_format(ctx, "%s/%s", home, runs_name(ctx, run, run->sweeps)),
                        .seconds = run_cost(run).simulating};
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

static bool keep_header(void *self, const Run *run) {
  *(Run *)self = *run;
  return false; // which ends the reading
}

// A name is no proof of what a file holds. One that cannot be read is left to its readers to
// explain.
static bool check_header(Context *ctx, const PlannedChain *chain) {
  const char *path = context_format(ctx, "%s/%s.zst", chain->folder, chain->name);
  const Run *wanted = &chain->run->run;
  Context own = {.out_of_memory = ctx->out_of_memory};
  Run found = {0};
  FILE *file = NULL;
  if (file_open(&own, path, &file))
    stream_read_file(&own, (StreamFile){file}, &(StreamInput){.any_sampler = true},
                     (Visitor){keep_header, NULL, &found}, &(StreamSummary){0});
  file_close(file);
  const System system = system_clean(&found.system);
  const bool ok =
      !found.method || (systems_equal(&system, &wanted->system) && found.seed == wanted->seed &&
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

typedef struct {
  const char *raw;
  Home *homes; // those that have been read
} Disk;

static bool sampler_folder(Context *ctx, const Run *run, const char **name) {
  uint32_t checksum = 0;
  const bool ok = run_fingerprint(ctx, run, &checksum);
  *name = context_format(ctx, "sampler%" PRIu32, checksum);
  return ok;
}

// Finds the folder of the run's kind of sampler.
static bool find_home(Context *ctx, Disk *disk, const Run *run, Home **home) {
  const char *name = NULL;
  if (!sampler_folder(ctx, run, &name))
    return false;
  const char *path = context_format(ctx, "%s/%s", disk->raw, name);
  for (*home = disk->homes; *home; *home = (*home)->next)
    if (!strcmp((*home)->path, path))
      return true;
  *home = NEW(ctx, Home, 1);
  **home = (Home){path, .next = disk->homes};
  return read_home(ctx, disk->homes = *home);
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
static bool share_out(Context *ctx, Disk *disk, bool keeps_cores_idle, ListedRun *run) {
  const uint64_t shares = run->request.chains ? 1 : shares_of(run),
                 share = (run->sweeps + shares - 1) / shares;
  Home *home = NULL;
  if (shares == 1 || !find_home(ctx, disk, &run->run, &home))
    return shares == 1;
  const Lengths lengths = find_lengths(ctx, home, run);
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
  return true;
}

bool chains_share_out(Context *ctx, RunList list, const char *raw, uint64_t factor) {
  const double all = listing_cost(list).simulating;
  Disk disk = {raw};
  for (ListedRun *run = list.items; run < list.items + list.count; run++) {
    if (!share_out(ctx, &disk, factor == 1 && run_cost(run).simulating > 0.6 * all, run))
      return false;
    run->chains *= factor;
  }
  return true;
}

bool chains_plan(Context *ctx, RunList list, const char *raw, Chains *out) {
  *out = (Chains){0};
  Disk disk = {raw};
  if (!sampler_folder(ctx, &(Run){.method = LOOP_METHOD}, &out->sampler))
    return false;
  for (const ListedRun *run = list.items; run < list.items + list.count; run++) {
    Home *home = NULL;
    if (!find_home(ctx, &disk, &run->run, &home))
      return false;
    const Lengths lengths = find_lengths(ctx, home, run);
    RESIZE(ctx, out->items, out->count + run_files(run));
    const PlannedChain *first = &out->items[out->count];
    for (uint64_t number = 0; number < run->chains; number += run_bundle(run)) {
      PlannedChain *chain = &out->items[out->count++];
      *chain = run_bundle(run) > 1 ? locate_bundle(ctx, home->path, run, number)
                                   : locate(ctx, home->path, run, lengths, number);
      chain->rank = first->seconds;
      if (chain->exists && !check_header(ctx, chain))
        return false;
    }
  }
  if (out->count)
    qsort(out->items, out->count, sizeof *out->items, costliest_first);
  return true;
}
