// Runs a program to its end, and passes on to it any signal to stop.
#ifndef XY_PROCESS_H
#define XY_PROCESS_H

#include "base/context.h"

// Files for its standard output and error; with them it has no input. NULL leaves it ours.
typedef struct {
  const char *output, *errors;
} Redirection;

// The words end with NULL. Fails, with its fate, unless it ends well.
bool process_run(Context *ctx, const char *const *words, Redirection redirection);
// Whether such a signal has come, and whether it was Ctrl-C.
bool process_was_stopped(void);
bool process_was_interrupted(void);

#endif
