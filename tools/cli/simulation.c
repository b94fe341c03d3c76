#include "cli/simulation.h"

#include "base/file.h"
#include "record/chain_pool.h"

#include <inttypes.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

// A process has one simulation, and its signal handler and its workers must reach it.
static Cli cli;
static Simulation wanted;
static volatile sig_atomic_t stop_signal;

static void request_stop(int number) {
  stop_signal = number;
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double start; // of the whole command
static pid_t parent; // of several chains, which must not outlive it

// Until the last sweep, a signal or the time limit, which always allows one sweep.
static bool run(Recorder *recorder, bool shows_progress) {
  const bool on_terminal = shows_progress && !wanted.quiet && isatty(STDERR_FILENO) &&
                           (wanted.plan.output || !isatty(STDOUT_FILENO));
  const uint64_t first = recorder->done, total = recorder_total(recorder);
  const double own_start = seconds();
  double elapsed = 0, shown = 0;
  bool ok = true;
  while (ok && recorder->done < total && !stop_signal &&
         (wanted.time_limit == 0 || !recorder->plan.checkpoint ||
          (recorder->done == first && !recorder->further) ||
          own_start - start + elapsed < wanted.time_limit) &&
         (wanted.chains == 1 || getppid() == parent)) {
    ok = recorder_sweep(recorder);
    elapsed = seconds() - own_start;
    if (on_terminal && elapsed > shown + 0.5) {
      const double rate = (double)(recorder->done - first) / elapsed;
      fprintf(stderr,
              "\rxy-sim: %" PRIu64 " of %" PRIu64 " sweeps, %.4g a second, %.0f s left\033[K",
              recorder->done, total, rate, (double)(total - recorder->done) / rate);
      shown = elapsed;
    }
  }
  if (shown > 0)
    fputs("\r\033[K", stderr);
  return ok;
}

static void check(const Cli *own, Recorder *recorder, bool ok) {
  if (!ok)
    recorder_abandon(recorder);
  cli_check(own, ok);
}

// A study says in one line of its own that Ctrl-C has stopped it.
static void say_stopped(const char *place) {
  if (!(wanted.quiet && stop_signal == SIGINT))
    fprintf(stderr, "xy-sim: stopped by %s%s; %s\n", stop_signal ? "a signal" : "the time limit",
            place,
            wanted.plan.checkpoint ? "the same command continues"
                                   : "--partial reads the unfinished stream");
}

static int end_as_signalled(void) {
  if (stop_signal) {
    signal(stop_signal, SIG_DFL);
    raise(stop_signal);
  }
  return EXIT_BAD_DATA;
}

static int run_chain(const Plan *own, bool shows_progress) {
  static Recorder recorder;
  static Context memory; // a process may run thousands of chains
  memory = (Context){.out_of_memory = cli.ctx->out_of_memory};
  const Cli chain = {&memory, cli.arguments};
  cli_print_warnings(&cli);
  check(&chain, &recorder, recorder_open(&memory, own, &recorder));
  cli_print_warnings(&chain);
  check(&chain, &recorder, run(&recorder, shows_progress));
  if (recorder.done == recorder_total(&recorder)) {
    check(&chain, &recorder, recorder_finish(&recorder));
    context_release(&memory);
    return 0;
  }
  check(&chain, &recorder, recorder_save(&recorder));
  if (wanted.chains == 1)
    say_stopped(context_format(cli.ctx, " after %" PRIu64 " of %" PRIu64 " sweeps", recorder.done,
                               recorder_total(&recorder)));
  recorder_abandon(&recorder);
  return end_as_signalled();
}

static bool is_overdue(void) {
  return wanted.time_limit > 0 && seconds() - start >= wanted.time_limit;
}

static int run_chains(void) {
  parent = getpid();
  cli_print_warnings(&cli);
  const bool ok = chain_pool_run(cli.ctx, &(ChainPool){wanted.plan, wanted.chains, wanted.jobs,
                                                       run_chain, &stop_signal, is_overdue});
  if (!ok && (stop_signal || is_overdue())) {
    say_stopped("");
    return end_as_signalled();
  }
  cli_check(&cli, ok);
  cli_print_warnings(&cli);
  context_release(cli.ctx);
  return 0;
}

int simulation_run(const Cli *own, const Simulation *simulation) {
  cli = *own;
  wanted = *simulation;
  if (wanted.plan.output &&
      !file_is_special(wanted.plan.output)) { // a blocked pipe must not delay a signal
    const struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
  }
  start = seconds();
  return wanted.chains == 1 ? run_chain(&wanted.plan, true) : run_chains();
}
