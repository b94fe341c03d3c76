#include "cli/fit_help.h"

#include "fit/models.h"
#include "fit/table_model.h"
#include "table/cells.h"

#include <string.h>

enum { TEXT_COLUMN = 20 };

void fit_help_list_models(Text *text) {
  for (const FitModel *const *model = FIT_MODELS; *model; model++)
    text_hanging(text, context_format(text->ctx, "    %s", (*model)->name), TEXT_COLUMN,
                 (*model)->summary);
}

void fit_help_list_assumptions(Text *text) {
  for (const AssumptionText *a = assumptions_texts(text->ctx, UINT32_MAX); a->name; a++)
    text_hanging(text, context_format(text->ctx, "    %s", a->name), TEXT_COLUMN, a->sentence);
}

static bool has_use_for(const FitModel *model, const char *option) {
  const InputName first = model_first_input(model);
  for (InputName name = 0; name < INPUT_COUNT; name++)
    if (!strncmp(option, INPUT_NAMES[name], strlen(INPUT_NAMES[name])))
      return name >= first;
  if (name_is_among(option, "constants"))
    return first < INPUT_COUNT;
  if (name_is_among(option, "global-inputs"))
    return first == MAGNETIZATION;
  if (name_is_among(option, "candidates"))
    return !model->of_tables;
  return name_is_among(option, "components") ? !model->is_scan && !model->of_tables
                                             : fit_model_takes(model, option);
}

static const Option *options_of(Context *ctx, const FitModel *model, const Option *all) {
  size_t count = 0, kept = 0;
  while (all[count].name)
    count++;
  Option *own = NEW(ctx, Option, count + 1);
  for (size_t k = 0; k < count; k++)
    if (has_use_for(model, all[k].name))
      own[kept++] = all[k];
  return own;
}

// The brief description only names the assumptions.
static const char *describe(Context *ctx, const FitModel *model, bool is_brief) {
  Text text = text_new(ctx);
  text_printf(&text, "%s\n", model->help);
  text_hanging(&text, "    reads", TEXT_COLUMN, model->columns);
  text_hanging(&text, "    prints", TEXT_COLUMN, model->rows);
  const AssumptionText *assumed = assumptions_texts(ctx, model->assumes);
  Text names = text_new(ctx);
  for (size_t k = 0; assumed[k].name; k++) {
    text_printf(&names, "%s%s", k ? ", " : "", assumed[k].name);
    if (!is_brief)
      text_hanging(&text, k ? "    and" : "    assumes", TEXT_COLUMN, assumed[k].sentence);
  }
  if (is_brief && names.size)
    text_hanging(&text, "    assumes", TEXT_COLUMN, names.data);
  return text.data;
}

const Tool *fit_help_of_models(Context *ctx, const Option *options) {
  size_t count = 0;
  while (FIT_MODELS[count])
    count++;
  Tool *tools = NEW(ctx, Tool, count + 1);
  for (size_t k = 0; k < count; k++) {
    const FitModel *model = FIT_MODELS[k];
    const char *operand = model->of_tables ? model->of_tables->operand : NULL;
    tools[k] = (Tool){
        context_format(ctx, "xy-fit %s", model->name),
        model->summary,
        context_format(ctx, "  xy-fit %s %s%s[OPTION...] [TABLE...]\n", model->name,
                       operand ? operand : "", operand ? " " : ""),
        describe(ctx, model, false),
        model->example,
        options_of(ctx, model, options),
        "  xy-fit --help tells what all models share: the tables, and the columns printed.\n",
        .has_samples = true,
        .brief = describe(ctx, model, true)};
  }
  return tools;
}
