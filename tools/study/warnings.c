#include "study/warnings.h"

#include "base/file.h"
#include "base/message.h"
#include "study/listing.h"
#include "study/step.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  const char *text, *first_file, *last_file;
  size_t other_files;
} Said;

typedef struct {
  Said *items;
  size_t count;
} SaidList;

static bool ends_with(const char *text, const char *end) {
  return strlen(text) > strlen(end) && !strcmp(text + strlen(text) - strlen(end), end);
}

static bool is_of_a_run(const char *file) {
  return strstr(file, "-seed");
}

static int by_name(const void *left, const void *right) {
  return strcmp(*(const char *const *)left, *(const char *const *)right);
}

// `names` has those of the list's runs, sorted. A run's file is RUN.KIND.tsv.
static bool is_current(Context *ctx, const char *file, const char **names, size_t count) {
  if (ends_with(file, ".command") || ends_with(file, ".failed") || ends_with(file, ".next"))
    return false;
  if (!is_of_a_run(file))
    return true;
  const char *seed = strstr(file, "-seed");
  const char *run =
      context_format(ctx, "%.*s", (int)((size_t)(seed - file) + strcspn(seed, ".")), file);
  return bsearch(&run, names, count, sizeof *names, by_name);
}

// Many runs can give one warning, each with its own numbers.
static void note(Context *ctx, const char *line, const char *file, SaidList *said) {
  for (Said *old = said->items; said->count && old < said->items + said->count; old++)
    if (is_of_a_run(file) && is_of_a_run(old->first_file) ? messages_are_alike(old->text, line)
                                                          : !strcmp(old->text, line)) {
      old->other_files += old->last_file != file;
      old->last_file = file;
      return;
    }
  RESIZE(ctx, said->items, said->count + 1);
  said->items[said->count++] = (Said){line, file, file, 0};
}

typedef struct {
  SaidList too_few_runs, warnings, failures, not_made;
} Findings;

// A warning starts with its tool's name and the word "warning".
static const char *after_words(const char *line, int count) {
  for (; count && strchr(line, ' '); count--)
    line = strchr(line, ' ') + 1;
  return line;
}

static void read_log(Context *ctx, const char *path, Findings *findings) {
  const char *file = context_format(ctx, "%s", strchr(strrchr(path, '/'), '-') + 1);
  const Verdict verdict = step_verdict(ctx, path);
  const bool has_failed = verdict == VERDICT_FAILED || verdict == VERDICT_PARTLY;
  if (verdict == VERDICT_LACKS_INPUT && !is_of_a_run(file))
    note(ctx, file, file, &findings->not_made);
  bool has_cause = false;
  Text log;
  const bool is_read = file_read(ctx, path, SIZE_MAX, &log);
  for (char *rest = is_read ? log.data : context_format(ctx, "%s", ctx->error); rest;) {
    const char *line = strsep(&rest, "\n");
    const MessageKind kind = message_take_kind(&line);
    line = kind == MESSAGE_WARNING ? after_words(line, 2) : line + strspn(line, " \t");
    if (kind == MESSAGE_SKIPPED)
      note(ctx, line, file, &findings->too_few_runs);
    // The later tools of a broken pipe only find it empty.
    if (kind == MESSAGE_SKIPPED || kind == MESSAGE_OLD_WARNING || verdict > VERDICT_FAILED ||
        !*line || (has_cause && kind == MESSAGE_EMPTY_INPUT))
      continue;
    const bool is_cause = has_failed && kind != MESSAGE_WARNING;
    has_cause |= is_cause;
    note(ctx, line, file, is_cause ? &findings->failures : &findings->warnings);
  }
  if (has_failed && !has_cause)
    note(ctx, "its command failed without a word", file, &findings->failures);
}

// A tool's advice names its own options, and a study has other ways to them.
#define HOW_TO_FOLLOW_ADVICE                                                                       \
  "In a study, xy-sim's options are columns of the run list, --skip is SKIP=N, and --window is "   \
  "WINDOW='--window A,B'. For any other option, run the command in hist/logs/ yourself.\n"

static void write_said(const char *heading, SaidList said, Text *out) {
  for (size_t k = 0; k < said.count; k++) {
    const Said *item = &said.items[k];
    text_printf(out, "%s: %s [%s%s]\n", heading, item->text, item->first_file,
                item->other_files ? context_format(out->ctx, " and %zu more", item->other_files)
                                  : "");
  }
}

static Findings read_logs(Context *ctx, const char *logs, RunList list) {
  const char **names = NEW(ctx, const char *, list.count);
  for (size_t k = 0; k < list.count; k++)
    names[k] = runs_name(ctx, &list.items[k], list.items[k].sweeps);
  qsort(names, list.count, sizeof *names, by_name);
  Findings findings = {0};
  glob_t found = {0};
  glob(context_format(ctx, "%s/*-*", logs), 0, NULL, &found);
  for (size_t k = 0; k < found.gl_pathc; k++)
    if (is_current(ctx, strchr(strrchr(found.gl_pathv[k], '/'), '-') + 1, names, list.count))
      read_log(ctx, found.gl_pathv[k], &findings);
  globfree(&found);
  return findings;
}

Text warnings_summarize(Context *ctx, const char *logs, RunList list, bool *any_failed) {
  const Findings findings = read_logs(ctx, logs, list);
  Text out = text_new(ctx);
  for (size_t k = 0; k < list.count; k++) {
    const char *name = listing_cell_name(ctx, &list.items[k]);
    if (name && !strstr(out.data, context_format(ctx, " %s.\n", name)))
      text_printf(&out, "The lattice %s.\n", name);
  }
  for (size_t k = 0; k < findings.too_few_runs.count; k++)
    text_printf(&out, "%s\n", findings.too_few_runs.items[k].text);
  write_said("Warning", findings.warnings, &out);
  write_said("Failed", findings.failures, &out);
  for (size_t k = 0; k < findings.not_made.count; k++)
    text_printf(&out, "%s %s%s",
                k ? "" : "For want of that, these were not made:", findings.not_made.items[k].text,
                k + 1 == findings.not_made.count ? "\n" : "");
  if (findings.warnings.count || findings.failures.count)
    text_printf(&out, HOW_TO_FOLLOW_ADVICE);
  *any_failed = findings.failures.count > 0;
  return out;
}
