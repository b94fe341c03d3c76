#include "study/process.h"

#include "base/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static volatile sig_atomic_t child, stop_wanted;

static void pass_on(int number) {
  stop_wanted = number;
  if (child)
    kill(child, number == SIGINT ? SIGINT : SIGTERM);
}

static bool start(Context *ctx, const char *const *words, Redirection to, pid_t *started) {
  if (!to.output)
    return child_start(ctx, words, (ChildStreams){-1, -1, -1}, started);
  const int writing = O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC;
  const ChildStreams streams = {open("/dev/null", O_RDONLY | O_CLOEXEC),
                                open(to.output, writing, 0666), open(to.errors, writing, 0666)};
  const bool ok = streams.input < 0 || streams.output < 0 || streams.errors < 0
                      ? FAIL(ctx, "cannot write %s or its log: %s", to.output, strerror(errno))
                      : child_start(ctx, words, streams, started);
  close(streams.input), close(streams.output), close(streams.errors);
  return ok;
}

bool process_run(Context *ctx, const char *const *words, Redirection redirection) {
  const struct sigaction action = {.sa_handler = pass_on, .sa_flags = SA_RESTART};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  sigaction(SIGUSR1, &action, NULL);
  pid_t started = 0;
  if (!start(ctx, words, redirection, &started))
    return false;
  child = started;
  if (stop_wanted)
    pass_on(stop_wanted);
  return child_wait(ctx, started, *words);
}

bool process_was_stopped(void) {
  return stop_wanted;
}

bool process_was_interrupted(void) {
  return stop_wanted == SIGINT;
}
