#include "record/chain_pool.h"

#include "base/child.h"
#include "base/cores.h"
#include "base/file.h"
#include "record/checkpoint.h"
#include "record/salvage.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define CHAINS_MARK CHECKPOINT_MARK "chains\n"

enum { AHEAD = 2 }; // workers a core, which may be under way or wait for their turn

typedef struct {
  pid_t process; // 0 once it has ended
  int spool;     // its stream, in a file without a name; -1 with a checkpoint
  bool has_failed;
} Worker;

typedef struct {
  Context *ctx;
  const ChainPool *pool;
  uint64_t bundle, count; // the chains of a worker, and the workers
  Worker *workers;
  uint64_t started, running, copied;
  bool is_stopping, has_forked;
  const char *cause; // how the first chain that failed by itself has ended
  Text header;       // the bytes that the first chain starts with
  Destination destination;
  Checksum written;
} PoolState;

// About so much work, in the unit of run_work.
static uint64_t chains_for(double work, const Run *run, uint64_t sweeps) {
  static const double START = 1e4, MOST = 4096;
  return (uint64_t)fmax(
      1, fmin(MOST, work / (START + run_work(run) * ((double)sweeps + (double)run->warmup))));
}

uint64_t chains_a_bundle(const Run *run, uint64_t sweeps) {
  return system_has_disorder(&run->system) ? chains_for(4e8, run, sweeps) : 1;
}

static uint64_t first_chain(const PoolState *f, uint64_t index) {
  return f->pool->plan.run.chain + index * f->bundle;
}

static uint64_t last_chain(const PoolState *f, uint64_t index) {
  return f->pool->plan.run.chain + size_min((index + 1) * f->bundle, f->pool->count) - 1;
}

static bool keeps_bundles(const PoolState *f) {
  return f->pool->plan.checkpoint && f->bundle > 1;
}

static const char *piece_of(const PoolState *f, uint64_t index) {
  const Plan *plan = &f->pool->plan;
  const char *stem = context_format(f->ctx, "%s.%" PRIu64, plan->checkpoint, first_chain(f, index));
  return keeps_bundles(f)
             ? context_format(f->ctx, "%s-%" PRIu64 ".n%" PRIu64 "%s.zst", stem,
                              last_chain(f, index), plan->sweeps, plan->plain ? ".plain" : "")
             : context_format(f->ctx, "%s.zst", stem);
}

static Plan plan_of(const PoolState *f, uint64_t index) {
  Plan plan = f->pool->plan;
  const bool has_own_files = plan.checkpoint && !keeps_bundles(f);
  plan.run.chain = first_chain(f, index);
  plan.output = has_own_files ? piece_of(f, index) : NULL;
  plan.checkpoint =
      has_own_files ? context_format(f->ctx, "%s.%" PRIu64, plan.checkpoint, plan.run.chain) : NULL;
  return plan;
}

// Beside the output if there is one, since that disk must have room anyway.
static bool open_spool(const PoolState *f, int *spool) {
  const char *chosen = getenv("TMPDIR"), *folder = chosen && *chosen ? chosen : "/tmp";
  char *name = f->destination.is_file || f->pool->plan.checkpoint
                   ? context_format(f->ctx, "%s.XXXXXX", f->pool->plan.output)
                   : context_format(f->ctx, "%s/xy-sim.XXXXXX", folder);
  return ((*spool = mkstemp(name)) >= 0 && !unlink(name)) ||
         FAIL(f->ctx, "cannot make the temporary file %s: %s", name, strerror(errno));
}

static _Noreturn void work(const PoolState *f, Plan plan, int spool) {
  if (f->destination.is_file) // or its lock would outlive the run
    close(f->destination.locked.descriptor);
  if (spool >= 0)
    dup2(spool, STDOUT_FILENO);
  f->ctx->warning_count = 0; // they are the parent's to print
  int status = f->pool->run_chain(&plan, !f->running);
  while (!status && plan.run.chain++ < last_chain(f, f->started))
    status = f->pool->run_chain(&plan, false);
  exit(status);
}

static bool start_worker(PoolState *f) {
  Worker *worker = &f->workers[f->started];
  const Plan plan = plan_of(f, f->started);
  worker->spool = -1;
  if (keeps_bundles(f) && file_exists(piece_of(f, f->started))) {
    f->started++;
    return true;
  }
  if (keeps_bundles(f) && f->has_forked && f->pool->is_overdue()) {
    f->is_stopping = true; // those under way may finish
    return true;
  }
  if (!plan.checkpoint && !open_spool(f, &worker->spool))
    return false;
  if ((worker->process = fork()) < 0)
    return FAIL(f->ctx, "cannot start a chain: %s", strerror(errno));
  if (!worker->process)
    work(f, plan, worker->spool);
  f->started++, f->running++;
  return f->has_forked = true;
}

static void stop_chains(PoolState *f) {
  for (uint64_t k = f->copied; !f->is_stopping && k < f->started; k++)
    if (f->workers[k].process > 0)
      kill(f->workers[k].process, SIGTERM);
  f->is_stopping = true;
}

// Until one ends. A signal may come just before a wait, so it polls.
static void await_chain(PoolState *f) {
  int status = 0;
  pid_t ended = 0;
  while (!(ended = waitpid(-1, &status, WNOHANG))) {
    if (*f->pool->stop_signal)
      stop_chains(f);
    nanosleep(&(struct timespec){0, 2000000}, NULL);
  }
  for (uint64_t k = f->copied; k < f->started; k++)
    if (f->workers[k].process > 0 && (f->workers[k].process == ended || ended < 0)) {
      f->workers[k].process = 0;
      f->running--;
      f->workers[k].has_failed = status || ended < 0;
      if (f->workers[k].has_failed && !f->is_stopping)
        f->cause = context_format(f->ctx, "chain %" PRIu64 "%s %s", first_chain(f, k),
                                  f->bundle > 1 ? ", or one of the next," : "",
                                  ended < 0 ? "was lost" : child_fate(f->ctx, status));
      if (f->workers[k].has_failed)
        stop_chains(f);
    }
}

static bool copy_out(PoolState *f, int from, const char *name) {
  const LockedFile source = {f->ctx, name, from}, *out = &f->destination.locked;
  char buffer[1 << 16];
  Text piece = {.data = buffer, .size = 1};
  bool ok = from >= 0 || FAIL(f->ctx, "%s: cannot open: %s", name, strerror(errno));
  for (uint64_t offset = 0; ok && piece.size; offset += piece.size) {
    piece.size = sizeof buffer;
    ok = locked_file_read(&source, offset, buffer, &piece.size) &&
         file_write_all(f->ctx, out->descriptor, out->path, &piece);
    checksum_add(&f->written, buffer, ok ? piece.size : 0);
  }
  if (from >= 0)
    close(from);
  return ok;
}

static bool copy_whole_lines(PoolState *f, int spool) {
  FILE *torn = fdopen(spool, "rb");
  if (!torn || fseek(torn, 0, SEEK_SET))
    return FAIL(f->ctx, "cannot read a chain's temporary file: %s", strerror(errno));
  Writer writer = writer_new(f->ctx, f->pool->plan.plain);
  writer.descriptor = f->destination.locked.descriptor;
  writer.name = f->destination.locked.path;
  const bool ok = salvage_lines(f->ctx, torn, &writer);
  writer_free(&writer);
  fclose(torn);
  return ok;
}

static bool keep_bundle(const PoolState *f, uint64_t index) {
  const Worker *worker = &f->workers[index];
  FILE *spool = fdopen(worker->spool, "rb");
  Text bytes = {0};
  const bool ok = worker->has_failed ||
                  (((spool && !fseek(spool, 0, SEEK_SET)) ||
                    FAIL(f->ctx, "cannot read a chain's temporary file: %s", strerror(errno))) &&
                   file_read_open(f->ctx, spool, "a chain's temporary file", SIZE_MAX, &bytes) &&
                   file_replace(f->ctx, piece_of(f, index), &bytes));
  context_free(f->ctx, bytes.data);
  file_close(spool);
  return ok;
}

static bool copy_spool(PoolState *f, uint64_t index) {
  const Worker *worker = &f->workers[index];
  return keeps_bundles(f)     ? keep_bundle(f, index)
         : worker->has_failed ? copy_whole_lines(f, worker->spool)
                              : copy_out(f, worker->spool, "a chain's temporary file");
}

static bool explain_stop(const PoolState *f) {
  const char *cause = f->cause ? f->cause : "the chains did not finish";
  if (f->pool->plan.checkpoint)
    return FAIL(f->ctx, "%s; the same command continues all chains", cause);
  return FAIL(f->ctx, "%s; what the chains have done is in %s, which --partial reads", cause,
              f->destination.locked.path);
}

static size_t cores_for(Context *ctx, const ChainPool *pool) {
  return size_min(pool->jobs ? pool->jobs : SIZE_MAX, cores_available(ctx));
}

// Without checkpoints each chain goes out in its turn, also one that was stopped.
static bool run_chains(PoolState *f) {
  const size_t cores = cores_for(f->ctx, f->pool);
  bool ok = true;
  while (f->running || f->copied < f->started || (f->started < f->count && !f->is_stopping)) {
    if (f->copied < f->started && f->workers[f->copied].process <= 0 &&
        (f->running == cores || f->is_stopping || f->started == f->count ||
         f->started - f->copied >= AHEAD * cores)) {
      ok = ok && (f->workers[f->copied].spool < 0 || copy_spool(f, f->copied));
      f->copied++;
    } else if (!f->is_stopping && f->started < f->count && f->running < cores &&
               f->started - f->copied < AHEAD * cores) {
      ok = start_worker(f);
    } else {
      await_chain(f);
    }
    if (!ok || *f->pool->stop_signal)
      stop_chains(f);
  }
  return ok && (!f->is_stopping || explain_stop(f));
}

static bool open_output(PoolState *f, bool force) {
  const char *path = f->pool->plan.output;
  const OutputRequest target = {path ? file_follow_links(f->ctx, path) : NULL, false, force};
  return destination_create(f->ctx, target, &f->header, &f->destination);
}

// A bundle's name says nothing of the system, so one that is there already may be another run's.
static bool check_bundles(const PoolState *f) {
  for (uint64_t k = 0; keeps_bundles(f) && k < f->count; k++) {
    const Plan plan = plan_of(f, k);
    const char *piece = piece_of(f, k);
    if (file_exists(piece) &&
        !salvage_check_bundle(f->ctx, piece, &plan, last_chain(f, k) - first_chain(f, k) + 1) &&
        (!plan.force || unlink(piece)))
      return false;
  }
  return true;
}

static bool mark_checkpoint(const PoolState *f) {
  const Plan *plan = &f->pool->plan;
  Text wanted = text_new(f->ctx), found;
  text_printf(&wanted, CHAINS_MARK "# output: %s\n",
              strrchr(plan->output, '/') ? strrchr(plan->output, '/') + 1 : plan->output);
  const size_t opening = wanted.size;
  run_write_header(&plan->run, &wanted);
  if (!file_exists(plan->checkpoint))
    return (plan->force || !file_exists(plan->output) ||
            FAIL(f->ctx, "%s exists and its checkpoint does not; use --force to overwrite it",
                 plan->output)) &&
           check_bundles(f) && file_create(f->ctx, plan->checkpoint, &wanted);
  Run stored;
  return file_read(f->ctx, plan->checkpoint, SIZE_MAX, &found) &&
         ((!strncmp(found.data, wanted.data, opening) &&
           checkpoint_read_run(f->ctx, &found, &stored) &&
           run_check_same(f->ctx, &stored, &plan->run)) ||
          FAIL(f->ctx, "%s: parameters changed: it is the checkpoint of %s", plan->checkpoint,
               strncmp(found.data, CHAINS_MARK, strlen(CHAINS_MARK))
                   ? "a run without --chains"
                   : "another run, or of another -o")) &&
         check_bundles(f);
}

// Before the work, and again after it, since the output may have grown meanwhile.
static bool check_replaceable(const PoolState *f) {
  return salvage_check_replaceable(f->ctx, &f->pool->plan, f->pool->count);
}

static bool gather_pieces(PoolState *f) {
  if (!check_replaceable(f) || !open_output(f, true))
    return false;
  for (uint64_t k = 0; k < f->count; k++) {
    const char *piece = piece_of(f, k);
    if (!copy_out(f, open(piece, O_RDONLY), piece))
      return false;
  }
  return true;
}

// Without checkpoints it changes no byte, and only has to be worth a process and keep all cores
// busy.
static uint64_t choose_bundle(Context *ctx, const ChainPool *pool) {
  const Plan *plan = &pool->plan;
  return plan->checkpoint ? chains_a_bundle(&plan->run, plan->sweeps)
                          : size_max(1, size_min(chains_for(2e7, &plan->run, plan->sweeps),
                                                 pool->count / (8 * cores_for(ctx, pool))));
}

bool chain_pool_run(Context *ctx, const ChainPool *pool) {
  const uint64_t bundle = choose_bundle(ctx, pool), count = (pool->count - 1) / bundle + 1;
  PoolState f = {ctx, pool, bundle, count, NEW(ctx, Worker, count)};
  const bool ok = recorder_header(ctx, &pool->plan, &f.header) &&
                  (pool->plan.checkpoint ? mark_checkpoint(&f) && check_replaceable(&f) &&
                                               run_chains(&f) && gather_pieces(&f)
                                         : open_output(&f, pool->plan.force) && run_chains(&f)) &&
                  destination_finish(&f.destination, f.written);
  destination_abandon(&f.destination);
  return ok;
}
