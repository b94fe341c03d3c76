// A tool's man page, from the same texts as its --help.
#include "cli/options.h"

#include <ctype.h>
#include <string.h>

static const char *const TOOLS[] = {"xy-lattice",  "xy-sim",   "xy-obs",  "xy-corr",
                                    "xy-reweight", "xy-hist",  "xy-abel", "xy-eft",
                                    "xy-fit",      "xy-table", "xy-plot", "xy-study"};

static void put_line(Text *page, const char *request, const char *text) {
  text_printf(page, "%s%s", request, *text == '.' ? "\\&" : "");
  for (; *text && *text != '\n'; text++) {
    const char *escape = *text == '\\'   ? "\\e"
                         : *text == '-'  ? "\\-"
                         : *text == '\'' ? "\\(aq"
                         : *text == '^'  ? "\\(ha"
                         : *text == '~'  ? "\\(ti"
                                         : NULL;
    text_append(page, escape ? escape : text, escape ? strlen(escape) : 1);
  }
  text_printf(page, "\n");
}

// Lines that are indented further are kept as they are.
static void put_section(Text *page, const char *title, const char *text, bool all_verbatim) {
  text_printf(page, ".SH %s\n", title);
  bool verbatim = false;
  for (; *text; text += strcspn(text, "\n") + 1) {
    const bool wanted = *text == '\n' ? verbatim : all_verbatim || !strncmp(text, "    ", 4);
    if (wanted != verbatim)
      text_printf(page, wanted ? ".nf\n" : ".fi\n");
    verbatim = wanted;
    put_line(page, *text == '\n' ? ".PP" : "", *text == '\n' ? "" : text + 2);
  }
  if (verbatim)
    text_printf(page, ".fi\n");
}

Text options_manual(Context *ctx, const Tool *tool) {
  Text page = text_new(ctx);
  char *title = context_format(ctx, "%s 1 \"\" ", tool->name);
  for (char *c = title; *c; c++)
    *c = (char)toupper((unsigned char)*c);
  text_printf(&page, ".\\\" Made from %s --man by `make man`.\n", tool->name);
  put_line(&page, ".TH ", context_format(ctx, "%sxy-potential", title));
  put_line(&page, ".SH NAME\n", context_format(ctx, "%s - %s", tool->name, tool->summary));
  put_section(&page, "SYNOPSIS", tool->usage, true);
  put_section(&page, "DESCRIPTION", tool_description(ctx, tool), false);
  if (tool->details)
    put_section(&page, "DETAILS", tool->details, false);
  text_printf(&page, ".SH OPTIONS\n");
  for (const Option *option = options_all(ctx, tool, NEW(ctx, Arguments, 1)); option->name;
       option++) {
    if (option->is_hidden)
      continue;
    put_line(&page, ".TP\n.B ", option_heading(ctx, option));
    put_line(&page, "", option_describe(ctx, option));
  }
  for (const Tool *own = tool->subcommands ? tool->subcommands(ctx) : NULL; own && own->name; own++)
    put_section(&page, context_format(ctx, "%s: %s", strchr(own->name, ' ') + 1, own->summary),
                own->brief ? own->brief : own->description, false);
  if (tool->write_appendix) {
    Text appendix = text_new(ctx);
    tool->write_appendix(&appendix);
    put_section(&page, "ASSUMPTIONS", appendix.data, false);
  }
  put_section(&page, "EXAMPLE", tool->example, true);
  put_section(&page, "EXIT STATUS", EXIT_STATUS_TEXT, false);
  text_printf(&page, ".SH SEE ALSO\n");
  for (size_t k = 0, listed = 0; k < COUNT_OF(TOOLS); k++)
    if (strcmp(TOOLS[k], tool->name) != 0)
      put_line(
          &page, ".BR ",
          context_format(ctx, "%s (1)%s", TOOLS[k], ++listed + 1 < COUNT_OF(TOOLS) ? "," : ""));
  return page;
}
