#include "cli/options.h"

#include "base/number.h"
#include "base/range.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MAX_OPTIONS = 64, MAX_LIST = 100000, HELP_COLUMN = 28, LINE_WIDTH = 80 };

static bool in_range(const Option *option, double value) {
  return value >= option->min && (option->max == 0 || value <= option->max) &&
         (!option->positive || value > 0);
}

static bool check_range(Context *ctx, const Option *option, const char *text, double value) {
  if (in_range(option, value))
    return true;
  if (option->positive && value <= 0)
    return FAIL(ctx, "--%s must be positive, not %s", option->name, text);
  return value < option->min
             ? FAIL(ctx, "--%s must be at least %g, not %s", option->name, option->min, text)
             : FAIL(ctx, "--%s %s is above the limit of %g", option->name, text, option->max);
}

static bool parse_real(Context *ctx, const Option *option, const char *text, double *value) {
  if (!number_parse_real(text, value))
    return FAIL(ctx, "--%s needs a finite number, not '%s'", option->name, text);
  return check_range(ctx, option, text, *value);
}

// One number, or a range.
static bool parse_item(Context *ctx, const Option *option, const char *text) {
  Range range = {.step = 1};
  if (!strchr(text, ':')) {
    if (!parse_real(ctx, option, text, &range.first))
      return false;
    range.last = range.first;
  } else if (!range_parse(ctx, text, number_parse_real, &range)) {
    return FAIL(ctx, "--%s: %s", option->name, ctx->error);
  }
  if (!check_range(ctx, option, number_exact(range.first).text, range.first) ||
      !check_range(ctx, option, number_exact(range.last).text, range.last))
    return false;
  Reals *list = option->reals;
  if (range_count(range) + (double)list->count > MAX_LIST)
    return FAIL(ctx, "--%s has more than %d values", option->name, MAX_LIST);
  const size_t count = (size_t)range_count(range);
  RESIZE(ctx, list->values, list->count + count);
  for (size_t k = 0; k < count; k++)
    list->values[list->count++] = range_value(range, k);
  return true;
}

static bool parse_list(Context *ctx, const Option *option, const char *text) {
  *option->reals = (Reals){0};
  for (const char *comma = text; (comma = strstr(comma, ",0")); comma++)
    if (strspn(comma + 1, "0123456789") == 3)
      return FAIL(ctx, "--%s: a comma separates values, and not thousands, as in '%s'",
                  option->name, text);
  for (char *rest = context_format(ctx, "%s", text); rest;)
    if (!parse_item(ctx, option, strsep(&rest, ",")))
      return false;
  return true;
}

static const char *list_choices(Context *ctx, const Option *option) {
  Text text = text_new(ctx);
  for (const char *const *choice = option->choices; *choice; choice++)
    text_printf(&text, "%s%s", text.size ? choice[1] ? ", " : " or " : "", *choice);
  return text.data;
}

static bool parse_count(Context *ctx, const Option *option, const char *text) {
  if (option->may_be_auto && !strcmp(text, "auto")) {
    *option->count = OPTION_AUTO;
    return true;
  }
  if (!number_parse_count(text, option->count))
    return FAIL(ctx, "--%s needs %sa whole number from 0 to 2^64 - 1, not '%s'", option->name,
                option->may_be_auto ? "auto or " : "", text);
  return check_range(ctx, option, text, (double)*option->count);
}

static bool parse_value(Context *ctx, const Option *option, const char *text) {
  if (option->real && option->may_be_auto && !strcmp(text, "auto")) {
    *option->real = NAN;
    return true;
  }
  if (option->real)
    return parse_real(ctx, option, text, option->real);
  if (option->reals && option->may_be_auto && !strcmp(text, "auto")) {
    *option->reals = (Reals){NEW(ctx, double, 1), 1};
    *option->reals->values = NAN;
    return true;
  }
  if (option->reals)
    return parse_list(ctx, option, text);
  if (option->count)
    return parse_count(ctx, option, text);
  if (option->text) {
    *option->text = text;
    return true;
  }
  if (option->path) {
    *option->path = text;
    return *text || FAIL(ctx, "--%s needs a file name", option->name);
  }
  for (*option->choice = 0; option->choices[*option->choice]; ++*option->choice)
    if (!strcmp(text, option->choices[*option->choice]))
      return true;
  return FAIL(ctx, "--%s must be %s, not '%s'", option->name, list_choices(ctx, option), text);
}

const Option *options_all(Context *ctx, const Tool *tool, Arguments *arguments) {
  Option *options = NEW(ctx, Option, MAX_OPTIONS);
  size_t count = 0;
  for (; tool->options[count].name; count++)
    options[count] = tool->options[count];
  if (tool->has_samples) {
    options[count++] = (Option){"samples", NULL, "show the jackknife samples, even on a terminal",
                                .flag = &arguments->samples};
    options[count++] = (Option){"no-samples", NULL, "leave them out, even of a file or a pipe",
                                .flag = &arguments->no_samples};
  }
  options[count++] = (Option){"output", "FILE",
                              "write to FILE, which appears only when it is "
                              "whole; short form -o",
                              .path = &arguments->output};
  options[count++] = (Option){"help", NULL, "show this help", .flag = &arguments->help};
  options[count++] = (Option){"man", NULL, "print it as a man page", .flag = &arguments->manual};
  options[count] = (Option){"version", NULL, "show the version", .flag = &arguments->version};
  return options;
}

// As make takes it: -j N, or -jN.
static bool is_jobs(const char *word) {
  return !strncmp(word, "-j", 2) && !word[2 + strspn(word + 2, "0123456789")];
}

static const Option *find(const Option *options, const char *word) {
  word = !strcmp(word, "-o")   ? "--output"
         : !strcmp(word, "-h") ? "--help"
         : is_jobs(word)       ? "--jobs"
                               : word;
  for (const Option *option = options; option->name; option++)
    if (!option->name[1] && !strcmp(word + 1, option->name)) // a name of one letter takes one dash
      return option;
  const size_t length = strcspn(word, "=");
  for (; options->name; options++)
    if (word[1] == '-' && length == strlen(options->name) + 2 &&
        !strncmp(word + 2, options->name, length - 2))
      return options;
  return NULL;
}

// Takes the option's value from its own word or the next, and moves `*word` on to the last it used.
static bool take(Context *ctx, const Option *option, char ***word, Text *recorded) {
  const char *equals = is_jobs(**word) && (**word)[2] ? **word + 1 : strchr(**word, '=');
  if (option->flag) {
    text_printf(recorded, " --%s", option->name);
    *option->flag = true;
    return !equals || FAIL(ctx, "--%s takes no value", option->name);
  }
  if (!equals && !(*word)[1])
    return FAIL(ctx, "--%s needs a value", option->name);
  const char *value = equals ? equals + 1 : *++*word;
  if (!option->path && !option->unrecorded)
    text_printf(recorded, option->text ? " --%s '%s'" : " --%s %s", option->name, value);
  return parse_value(ctx, option, value);
}

bool options_parse(Context *ctx, const Tool *tool, char **argv, Arguments *out) {
  *out = (Arguments){.recorded = text_new(ctx)};
  const Option *options = out->options = options_all(ctx, tool, out);
  bool operands_only = false;
  for (char **word = argv + 1; *word; word++) {
    if (operands_only || **word != '-' || !(*word)[1]) {
      RESIZE(ctx, out->operands, out->operand_count + 1);
      out->operands[out->operand_count++] = *word;
    } else if (!strcmp(*word, "--")) {
      operands_only = true;
    } else {
      const Option *option = find(options, *word);
      if (!option)
        return FAIL(ctx, "unknown option %s", *word);
      if (out->given >> (option - options) & 1 && (option->text || option->reals || option->path))
        context_warn(ctx, "--%s is given twice, and only the last counts", option->name);
      if (!take(ctx, option, &word, &out->recorded))
        return false;
      out->given |= UINT64_C(1) << (option - options);
    }
  }
  for (size_t k = 0; options[k].name && !out->help && !out->manual && !out->version; k++)
    if (options[k].required && !options_given(out, options[k].name))
      return FAIL(ctx, "--%s is required", options[k].name);
  return true;
}

bool options_given(const Arguments *arguments, const char *name) {
  for (size_t k = 0; arguments->options[k].name; k++)
    if (!strcmp(arguments->options[k].name, name))
      return arguments->given >> k & 1;
  return false;
}

const char *option_heading(Context *ctx, const Option *option) {
  return context_format(ctx, "-%s%s%s%s", option->name[1] ? "-" : "", option->name,
                        option->argument ? " " : "", option->argument ? option->argument : "");
}

const char *option_describe(Context *ctx, const Option *option) {
  if (option->choice)
    return context_format(ctx, "%s: %s", option->help, list_choices(ctx, option));
  if (option->required)
    return context_format(ctx, "%s (required)", option->help);
  if (option->may_be_auto && option->count && *option->count == OPTION_AUTO)
    return context_format(ctx, "%s (default auto)", option->help);
  if (option->count && in_range(option, (double)*option->count))
    return context_format(ctx, "%s (default %" PRIu64 ")", option->help, *option->count);
  if (option->real && in_range(option, *option->real))
    return context_format(ctx, "%s (default %g)", option->help, *option->real);
  return option->help;
}

void text_hanging(Text *text, const char *start, size_t indent, const char *words) {
  text_printf(text, "%s", start);
  size_t column = strlen(start);
  for (char *rest = context_format(text->ctx, "%s", words); rest;) {
    const char *word = strsep(&rest, " ");
    if (column + 1 + strlen(word) > LINE_WIDTH) {
      text_printf(text, "\n");
      column = 0;
    }
    const size_t gap = column < indent ? indent - column : 1;
    text_printf(text, "%*s%s", (int)gap, "", word);
    column += gap + strlen(word);
  }
  text_printf(text, "\n");
}

const char *tool_description(Context *ctx, const Tool *tool) {
  Text text = text_new(ctx);
  text_printf(&text, "%s", tool->description);
  if (tool->write_list)
    tool->write_list(&text);
  return text.data;
}

Text options_help(Context *ctx, const Tool *tool) {
  Text text = text_new(ctx);
  text_printf(&text, "%s - %s\n\nUsage:\n%s\nDescription:\n%s\nOptions:\n", tool->name,
              tool->summary, tool->usage,
              tool->details
                  ? context_format(ctx, "%s\n%s", tool_description(ctx, tool), tool->details)
                  : tool_description(ctx, tool));
  for (const Option *option = options_all(ctx, tool, NEW(ctx, Arguments, 1)); option->name;
       option++)
    if (!option->is_hidden)
      text_hanging(&text, context_format(ctx, "  %s", option_heading(ctx, option)), HELP_COLUMN,
                   option_describe(ctx, option));
  text_printf(&text, "\nExample:\n%s\nExit status:\n" EXIT_STATUS_TEXT, tool->example);
  return text;
}
