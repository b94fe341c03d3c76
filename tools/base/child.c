#include "base/child.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>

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
