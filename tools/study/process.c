#include "study/process.h"

#include "base/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <unistd.h>

extern char **environ;

static volatile sig_atomic_t child, stop_wanted;

static void pass_on(int number) {
  stop_wanted = number;
  if (child)
    kill(child, number == SIGINT ? SIGINT : SIGTERM);
}

static int spawn(Context *ctx, const char *const *words, Redirection to, pid_t *started) {
  size_t count = 0;
  while (words[count])
    count++;
  char **copies = NEW(ctx, char *, count + 1);
  for (size_t k = 0; k < count; k++)
    copies[k] = context_format(ctx, "%s", words[k]);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (to.output) {
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, to.errors,
                                     O_WRONLY | O_CREAT | O_TRUNC, 0666);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, to.output,
                                     O_WRONLY | O_CREAT | O_TRUNC, 0666);
  }
  const int cause =
      !count ? ENOENT : posix_spawnp(started, *copies, &actions, NULL, copies, environ);
  posix_spawn_file_actions_destroy(&actions);
  return cause;
}

bool process_run(Context *ctx, const char *const *words, Redirection redirection) {
  const struct sigaction action = {.sa_handler = pass_on, .sa_flags = SA_RESTART};
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  sigaction(SIGUSR1, &action, NULL);
  pid_t started = 0;
  const int cause = spawn(ctx, words, redirection, &started);
  if (cause)
    return FAIL(ctx, "cannot run %s: %s", *words, strerror(cause));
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
