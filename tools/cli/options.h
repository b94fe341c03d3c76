// One table of options drives a tool's parsing, its --help and, through that, its man page.
#ifndef XY_OPTIONS_H
#define XY_OPTIONS_H

#include "base/text.h"

typedef struct {
  double *values;
  size_t count;
} Reals;

static const uint64_t OPTION_AUTO = UINT64_MAX;

// Exactly one target is set. It holds the default, which --help shows unless it is out of range.
typedef struct {
  const char *name, *argument, *help;
  bool *flag;
  uint64_t *count;
  double *real;
  Reals *reals;
  const char **text;
  const char **path; // kept out of the recorded command: tables do not depend on file names
  uint32_t *choice;  // an index into `choices`
  const char *const *choices;
  double min, max; // of numbers; max 0 means no limit
  bool positive;   // zero is refused too
  bool required;
  bool unrecorded;  // it changes no result, and stays out of the recorded command too
  bool may_be_auto; // it may be the word auto, which gives OPTION_AUTO, or for reals one NaN
  bool is_hidden;   // for our own scripts, and not in the help
} Option;

typedef struct Tool {
  const char *name, *summary, *usage, *description, *example;
  const Option *options; // ends with an entry that has no name
  const char *details;   // go on with the description, or NULL: C limits a string's length
  // These may be NULL. The first ends the description with a list that the library holds.
  void (*write_list)(Text *text);
  // Those that have a help of their own, named as in "xy-fit kt"; the last has no name.
  const struct Tool *(*subcommands)(Context *ctx);
  bool has_samples; // it prints errors, and so takes --samples and --no-samples
  // The man page says once, after the subcommands, what the help of each repeats. There a
  // subcommand has its brief description. Both may be NULL.
  void (*write_appendix)(Text *text);
  const char *brief;
} Tool;

typedef struct {
  const char **operands;
  size_t operand_count;
  const char *output; // -o
  Text recorded;      // the options as given, for a table's header
  const Option *options;
  uint64_t given; // a bit for each of those
  bool help, manual, version, samples, no_samples;
} Arguments;

bool options_parse(Context *ctx, const Tool *tool, char **argv, Arguments *out);
// Whether the command line has that option.
bool options_given(const Arguments *arguments, const char *name);
Text options_help(Context *ctx, const Tool *tool);
Text options_manual(Context *ctx, const Tool *tool);

// The help and the man page share these. The list has the tool's options, and then those that every
// tool has.
#define EXIT_STATUS_TEXT "  0 on success, 1 for bad data or a failure, 2 for bad usage.\n"
const Option *options_all(Context *ctx, const Tool *tool, Arguments *arguments);
const char *tool_description(Context *ctx, const Tool *tool);
// Writes `start`, and then the words in a column of their own, in lines of at most 80 characters.
void text_hanging(Text *text, const char *start, size_t indent, const char *words);
const char *option_heading(Context *ctx, const Option *option);
const char *option_describe(Context *ctx, const Option *option);

#endif
