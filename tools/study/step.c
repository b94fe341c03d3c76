#include "study/step.h"

#include "base/file.h"
#include "base/message.h"
#include "study/process.h"
#include "table/failure.h"
#include "table/notes.h"
#include "table/output.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *const VERDICTS[] = {"made",   "incomplete", "partly",
                                       "failed", "skipped",    "too few runs"};
#define PATH_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_./+@-"

typedef struct {
  Context *ctx;
  const Step *step;
  const char *title, *also, *prerequisites, *command;
  const char *output; // until it is whole
  bool has_faulty_input;
  Table causes; // its header has a line `failed` for all that the inputs and the output lack
} Work;

static const char *beside_log(const Work *w, const char *ending) {
  return context_format(w->ctx, "%s.%s", w->step->log, ending);
}

// The log of FOLDER/NAME is FOLDER-NAME, in the folder of all logs.
static const char *stand_in_for(const Work *w, const char *path) {
  const char *name = strrchr(path, '/'), *folder = name;
  if (!name)
    return "";
  while (folder > path && folder[-1] != '/')
    folder--;
  return context_format(w->ctx, "%.*s/%.*s-%s.failed",
                        (int)(strrchr(w->step->log, '/') - w->step->log), w->step->log,
                        (int)(name - folder), folder, name + 1);
}

static void add_causes(Work *w, const char *path) {
  const Table header = table_read_header(w->ctx, path);
  for (size_t k = 0; k < header.note_count; k++)
    if (!strcmp(header.notes[k].key, FAILED_NOTE))
      notes_add_once(w->ctx, &w->causes, header.notes[k]);
}

static Verdict verdict_in(Context *ctx, const char *stand_in) {
  if (!file_exists(stand_in))
    return VERDICT_MADE;
  const Table header = table_read_header(ctx, stand_in);
  const char *word = table_note(&header, "verdict");
  for (Verdict k = 0; word && k < COUNT_OF(VERDICTS); k++)
    if (!strcmp(word, VERDICTS[k]))
      return k;
  return VERDICT_FAILED;
}

// Calls `visit` for each table that the text names, and puts what that returns in its place.
static const char *each_table(Work *w, const char *text,
                              const char *(*visit)(Work *, const char *)) {
  Text out = text_new(w->ctx);
  while (*text) {
    const size_t length = size_max(1, strspn(text, PATH_LETTERS));
    const char *word = context_format(w->ctx, "%.*s", (int)length, text), *dot = strrchr(word, '.');
    text_printf(&out, "%s", dot && !strcmp(dot, ".tsv") ? visit(w, word) : word);
    text += length;
  }
  return out.data;
}

static const char *or_stand_in(Work *w, const char *path) {
  const char *stand_in = stand_in_for(w, path);
  return file_exists(path) || !file_exists(stand_in) ? path : stand_in;
}

static const char *note_fault(Work *w, const char *path) {
  const Verdict verdict = verdict_in(w->ctx, stand_in_for(w, path));
  w->has_faulty_input |= verdict != VERDICT_MADE && verdict != VERDICT_TOO_FEW_RUNS;
  return path;
}

static const char *note_causes(Work *w, const char *path) {
  add_causes(w, or_stand_in(w, path));
  return path;
}

// Nothing can stand in for one that the command does not name.
static bool lacks_prerequisite(Work *w) {
  for (char *rest = context_format(w->ctx, "%s", w->prerequisites); rest;) {
    const char *path = strsep(&rest, " ");
    if (or_stand_in(w, path) != path)
      add_causes(w, stand_in_for(w, note_fault(w, path)));
  }
  return w->causes.note_count > 0;
}

static bool read_order(Work *w) {
  Text order;
  if (!file_read(w->ctx, beside_log(w, "next"), SIZE_MAX, &order))
    return false;
  const char **parts[] = {&w->title, &w->also, &w->prerequisites};
  char *rest = order.data;
  for (size_t k = 0; k < COUNT_OF(parts) && rest; k++)
    *parts[k] = strsep(&rest, "\n");
  w->command = rest;
  return rest || FAIL(w->ctx, "%s is cut off", beside_log(w, "next"));
}

// The command goes through its file, since it can be longer than an argument may be.
static bool run_command(Work *w, bool *succeeded) {
  Context *ctx = w->ctx;
  Text script = text_new(ctx);
  text_printf(&script, "%s", each_table(w, w->command, or_stand_in));
  const char *path = beside_log(w, "next");
  const char *const words[] = {"bash", "-eu", "-o", "pipefail", path, NULL};
  if (!file_write_plainly(ctx, path, &script))
    return false;
  setenv(TAGS_VARIABLE, "1", 1);
  *succeeded = process_run(ctx, words, (Redirection){w->output, w->step->log});
  unsetenv(TAGS_VARIABLE);
  return !process_was_stopped();
}

// xy-fit says what it skips, and the title says what that was for. A command lacks input if that is
// all that its tools have failed for.
static bool read_log(const Work *w, bool *lacks_input) {
  static const char FROM_FIT[] = "xy-fit: skipped";
  Text said, out = text_new(w->ctx);
  if (!file_read(w->ctx, w->step->log, SIZE_MAX, &said))
    return false;
  const char *title = *w->title ? w->title : strrchr(w->step->file, '/') + 1;
  bool has_failed = false;
  for (char *rest = said.data; rest && *rest;) {
    const char *line = strsep(&rest, "\n"), *text = line;
    const MessageKind kind = message_take_kind(&text);
    *lacks_input |= kind == MESSAGE_LACKS_INPUT;
    has_failed |= kind == MESSAGE_FAILED;
    if (kind == MESSAGE_SKIPPED)
      text_printf(&out, "%.*sSkipped %s%s\n", (int)(text - line), line, title,
                  text + strnlen(text, strlen(FROM_FIT)));
    else
      text_printf(&out, "%s\n", line);
  }
  *lacks_input &= !has_failed;
  return !said.size || file_write_plainly(w->ctx, w->step->log, &out);
}

static Verdict verdict_without_input(const Work *w) {
  return w->has_faulty_input ? VERDICT_LACKS_INPUT : VERDICT_TOO_FEW_RUNS;
}

static Verdict judge(Work *w, bool succeeded, bool lacks_input) {
  each_table(w, w->command, note_fault);
  const Table header = table_read_header(w->ctx, w->output);
  if (succeeded ? header_is_stand_in(&header) : lacks_input) {
    add_causes(w, w->output);
    each_table(w, w->command, note_causes);
    return verdict_without_input(w);
  }
  if (succeeded)
    return w->has_faulty_input ? VERDICT_INCOMPLETE : VERDICT_MADE;
  return table_note(&header, FAILED_NOTE) && !header_is_stand_in(&header) ? VERDICT_PARTLY
                                                                          : VERDICT_FAILED;
}

static bool write_stand_in(const Work *w, Verdict verdict) {
  Output out = output_new(w->ctx);
  for (size_t k = 0; k < w->causes.note_count; k++)
    output_note(&out, FAILED_NOTE, "%s", w->causes.notes[k].value);
  if (!w->causes.note_count)
    output_note(&out, FAILED_NOTE, "%s could not be made", strrchr(w->step->file, '/') + 1);
  output_note(&out, "verdict", "%s", VERDICTS[verdict]);
  output_columns(&out, "nothing");
  const Text text = output_text(&out);
  // One that is the same keeps its time, so that nothing is made again for its sake.
  const char *path = beside_log(w, "failed");
  Text old;
  return (file_exists(path) && file_read(w->ctx, path, SIZE_MAX, &old) &&
          !strcmp(old.data, text.data)) ||
         file_write_plainly(w->ctx, path, &text);
}

// The file of an earlier build steps aside as FILE.old, lest it pass for this one's.
static bool settle(const Work *w, Verdict verdict) {
  Context *ctx = w->ctx;
  const char *file = w->step->file, *old = context_format(ctx, "%s.old", file);
  if (verdict == VERDICT_MADE)
    unlink(beside_log(w, "failed"));
  else if (!write_stand_in(w, verdict))
    return false;
  if (verdict == VERDICT_TOO_FEW_RUNS)
    unlink(file);
  if (verdict > VERDICT_PARTLY)
    return !file_exists(file) || file_rename(ctx, file, old);
  unlink(old);
  Text record = text_new(ctx);
  text_printf(&record, "%.*s %s", (int)strcspn(w->command, "\n"), w->command, w->also);
  return (!rename(w->output, file) || FAIL(ctx, "%s: cannot be written", file)) &&
         (verdict != VERDICT_MADE || file_write_plainly(ctx, beside_log(w, "command"), &record));
}

static bool carry_out(Work *w) {
  const Step *step = w->step;
  const Text nothing = text_new(w->ctx);
  bool succeeded = false, lacks_input = false;
  const bool is_blocked = lacks_prerequisite(w);
  if (is_blocked ? !file_write_plainly(w->ctx, step->log, &nothing)
                 : !run_command(w, &succeeded) || !read_log(w, &lacks_input))
    return false;
  const Verdict verdict = is_blocked ? verdict_without_input(w) : judge(w, succeeded, lacks_input);
  const bool is_fault = verdict == VERDICT_FAILED || verdict == VERDICT_PARTLY;
  if (!step->goes_on && (is_fault || (verdict > VERDICT_INCOMPLETE && step->is_goal)))
    return FAIL(w->ctx, "%s is not made: %s", step->file,
                is_fault               ? context_format(w->ctx, "see above, or %s", step->log)
                : w->causes.note_count ? w->causes.notes->value
                                       : INPUT_FAILED);
  return settle(w, verdict);
}

bool step_run(Context *ctx, const Step *step) {
  Work w = {ctx, step, .output = context_format(ctx, "%s.%ld.tmp", step->file, (long)getpid())};
  file_make_folders(ctx, step->file);
  unlink(beside_log(&w, "command"));
  const bool ok = read_order(&w) && carry_out(&w);
  if (!ok)
    unlink(beside_log(&w, "failed"));
  unlink(w.output);
  unlink(beside_log(&w, "next"));
  return ok;
}

Verdict step_verdict(Context *ctx, const char *log) {
  return verdict_in(ctx, context_format(ctx, "%s.failed", log));
}
