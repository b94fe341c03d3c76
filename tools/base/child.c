#include "base/child.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>

extern char **environ;

bool child_start(Context *ctx, const char *const *words, ChildStreams streams, pid_t *child) {
  size_t count = 0;
  while (words[count])
    count++;
  char **copies = NEW(ctx, char *, count + 1);
  for (size_t k = 0; k < count; k++)
    copies[k] = context_format(ctx, "%s", words[k]);
  const int descriptors[] = {streams.input, streams.output, streams.errors};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int standard = 0; standard < (int)COUNT_OF(descriptors); standard++)
    if (descriptors[standard] >= 0)
      posix_spawn_file_actions_adddup2(&actions, descriptors[standard], standard);
  const int cause = !count ? ENOENT : posix_spawnp(child, *copies, &actions, NULL, copies, environ);
  posix_spawn_file_actions_destroy(&actions);
  return !cause || FAIL(ctx, "cannot run %s: %s", count ? *words : "nothing", strerror(cause));
}

const char *child_fate(Context *ctx, int status) {
  if (!WIFSIGNALED(status))
    return context_format(ctx, "failed with status %d", WEXITSTATUS(status));
  const int number = WTERMSIG(status);
  return context_format(ctx, "was killed by signal %d (%s)%s", number, strsignal(number),
                        number == SIGKILL ? ", perhaps for lack of memory" : "");
}

bool child_wait(Context *ctx, pid_t child, const char *name) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR)
      return FAIL(ctx, "cannot wait for %s: %s", name, strerror(errno));
  return status == 0 || FAIL(ctx, "%s %s", name, child_fate(ctx, status));
}
