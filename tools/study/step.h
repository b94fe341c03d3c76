// Makes one table or figure of a study, from a command that prints it.
//
// The output gets its name only when it is whole. What the command says goes to a log, for the
// closing summary. Beside the log are
//
//   LOG.next      from make: a title, further text that the file depends on, the prerequisites
//                 that the command does not name, and the command; a line each
//   LOG.command   the command and that text, once the file is made
//   LOG.failed    why the file is not made, or not whole. It is a table with no rows, and later
//                 commands read it in the file's place
#ifndef XY_STEP_H
#define XY_STEP_H

#include "base/text.h"

typedef struct {
  const char *file, *log;
  bool goes_on; // a failure stops nothing else
  bool is_goal; // the user has asked for this very file
} Step;

// False if make is to stop.
bool step_run(Context *ctx, const Step *step);

typedef enum {
  VERDICT_MADE,
  VERDICT_INCOMPLETE,   // made without an input that has failed
  VERDICT_PARTLY,       // a table that lacks some of its groups
  VERDICT_FAILED,       // by its own command
  VERDICT_LACKS_INPUT,  // because another has failed
  VERDICT_TOO_FEW_RUNS, // which is no failure
} Verdict;

Verdict step_verdict(Context *ctx, const char *log);

#endif
