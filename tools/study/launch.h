// Starts make on the study's files, wherever they are installed.
#ifndef XY_LAUNCH_H
#define XY_LAUNCH_H

#include "base/context.h"

typedef struct {
  const char *program;         // as it was called
  const char *installed_files; // where `make install` was to put them
  const char *run_list;
  const char *const *arguments; // variables and targets
  size_t argument_count;
  bool dry_run;
  uint64_t jobs; // at once; 0 leaves that to the study
} Launch;

// Returns only if it fails. make cannot take blanks in a path, so it reaches the installation
// through links in .xy-study/ in the current folder.
bool launch_make(Context *ctx, const Launch *launch);

#endif
