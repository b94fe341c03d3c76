#include "study/launch.h"

#include "base/file.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LINKS ".xy-study"

static char *folder_of_program(Context *ctx, const char *program) {
  char *path = NEW(ctx, char, PATH_MAX);
  bool found =
      realpath("/proc/self/exe", path) || (strchr(program, '/') && realpath(program, path));
  for (char *rest = context_format(ctx, "%s", getenv("PATH") ? getenv("PATH") : "");
       rest && !found;)
    found = realpath(context_format(ctx, "%s/%s", strsep(&rest, ":"), program), path);
  if (found)
    *strrchr(path, '/') = '\0';
  return found ? path : NULL;
}

static bool has_study(Context *ctx, const char *folder) {
  return file_exists(context_format(ctx, "%s/tools/make/rules.mk", folder));
}

// Beside the programs, in a source tree above them, or where the installation put them.
static const char *find_files(Context *ctx, const char *bin, const char *installed) {
  const char *beside = context_format(ctx, "%s/../share/xy-potential", bin);
  if (has_study(ctx, beside))
    return beside;
  for (char *above = context_format(ctx, "%s", bin), *slash; (slash = strrchr(above, '/'));) {
    *slash = '\0';
    if (has_study(ctx, above))
      return above;
  }
  return has_study(ctx, installed) ? installed : NULL;
}

// In one step, since another study in this folder may be using it.
static bool set_link(Context *ctx, const char *name, const char *target) {
  if (file_same(name, target))
    return true;
  const char *temporary = context_format(ctx, "%s.%ld", name, (long)getpid());
  return (!symlink(target, temporary) && !rename(temporary, name)) ||
         FAIL(ctx, "cannot make the link %s: %s", name, strerror(errno));
}

// The study needs GNU Make 4.3. It may be either of these, and the other may be older, or not
// GNU's.
static const char *choose_make(void) {
  static const char *const NAMES[] = {"gmake", "make"};
  static const char *const QUESTIONS[] = {"gmake --version 2>/dev/null",
                                          "make --version 2>/dev/null"};
  static const char ANSWER[] = "GNU Make ";
  const char *newest = "make";
  long best = 0;
  for (size_t k = 0; k < COUNT_OF(NAMES); k++) {
    char line[64] = "", *minor = NULL;
    FILE *answer = popen(QUESTIONS[k], "r");
    const bool is_gnu =
        answer && fgets(line, sizeof line, answer) && !strncmp(line, ANSWER, strlen(ANSWER));
    const long major = is_gnu ? strtol(line + strlen(ANSWER), &minor, 10) : 0;
    const long version = is_gnu ? 1000 * major + strtol(minor + (*minor == '.'), NULL, 10) : 0;
    newest = version > best ? NAMES[k] : newest;
    best = version > best ? version : best;
    if (answer)
      pclose(answer);
  }
  return newest;
}

// A make that calls us hands down its own command line's variables, which may share a name with
// ours.
static void forget_parents_variables(Context *ctx) {
  const char *flags = getenv("MAKEFLAGS"), *variables = flags ? strstr(flags, "-- ") : NULL;
  if (variables)
    setenv("MAKEFLAGS", context_format(ctx, "%.*s", (int)(variables - flags), flags), 1);
  unsetenv("MAKEOVERRIDES");
}

// MAKE may have flags after the program, unless all of it is a file's name.
static size_t put_make(Context *ctx, const char *chosen, char **words) {
  char *rest = context_format(ctx, "%s", chosen);
  size_t count = 0;
  for (const char *blanks = file_exists(chosen) ? "" : " \t"; rest;)
    count += *(words[count] = strsep(&rest, blanks)) != '\0';
  if (!count)
    words[count++] = context_format(ctx, "%s", choose_make());
  unsetenv("MAKE"); // the study calls make by the name that it was started with
  return count;
}

bool launch_make(Context *ctx, const Launch *launch) {
  const char *bin = folder_of_program(ctx, launch->program);
  const char *files = bin ? find_files(ctx, bin, launch->installed_files) : NULL;
  if (!files)
    return FAIL(ctx, "cannot find the study's files, which `make install` puts in %s",
                launch->installed_files);
  mkdir(LINKS, 0777);
  if (!set_link(ctx, LINKS "/bin", bin) || !set_link(ctx, LINKS "/share", files))
    return false;
  const char *const stated = getenv("MAKE"), *const chosen = stated ? stated : "";
  const char *const own[] = {"--file=" LINKS "/share/Makefile", "INSTALLED=" LINKS "/bin",
                             launch->dry_run ? "--dry-run" : "--no-print-directory",
                             context_format(ctx, "STUDY=%s", launch->run_list)};
  char **words = NEW(ctx, char *, strlen(chosen) + COUNT_OF(own) + launch->argument_count + 3);
  size_t count = put_make(ctx, chosen, words);
  if (launch->jobs)
    words[count++] = context_format(ctx, "-j%" PRIu64, launch->jobs);
  for (size_t k = 0; k < COUNT_OF(own) + launch->argument_count; k++)
    words[count++] = context_format(
        ctx, "%s", k < COUNT_OF(own) ? own[k] : launch->arguments[k - COUNT_OF(own)]);
  forget_parents_variables(ctx);
  execvp(*words, words);
  return FAIL(ctx, "cannot run %s: %s", *words, strerror(errno));
}
