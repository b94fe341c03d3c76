#include "frame/system_columns.h"

#include "frame/build.h"
#include "frame/select.h"
#include "system/origin.h"
#include "table/cells.h"

#include <string.h>

// The names of a system's columns, in the order that tables have them.
static const char *system_names(Context *ctx, bool with_box) {
  Text names = text_new(ctx);
  for (size_t k = 0; k < SYSTEM_PARAMETERS; k++)
    if (with_box || PARAMETERS[k].is_of_model)
      text_printf(&names, "%s,", PARAMETERS[k].name);
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    if (with_box || (k != KEY_CELLS && k != KEY_SITES))
      text_printf(&names, "%s,", LATTICE_KEY_INFO[k].name);
  return names.data;
}

static const char *measured_names(Context *ctx, const Table *table) {
  Text names = text_new(ctx);
  for (size_t k = 0; k < table->column_count; k++) {
    const size_t errors = table_error_column(ctx, table, k);
    if (errors != NO_COLUMN)
      text_printf(&names, "`%s`,`%s`,", table_name(ctx, table, k), table_name(ctx, table, errors));
  }
  return names.data;
}

// The list of columns that an item stands for, or NULL if it is none of our words.
static const char *names_for(Context *ctx, const Table *table, const char *item) {
  if (!strcmp(item, "@measured"))
    return measured_names(ctx, table);
  if (!strcmp(item, "@key"))
    return LATTICE_KEY_INFO[KEY_MODEL].name;
  return !strcmp(item, "@system")  ? system_names(ctx, true)
         : !strcmp(item, "@model") ? system_names(ctx, false)
                                   : NULL;
}

// The name that an item starts with.
static const char *name_of(Context *ctx, const char *item) {
  return list_take_name(ctx, &item, "=,");
}

// `left_out` has further names, with blanks between them.
static const char *expand(Context *ctx, const Table *table, const char *list,
                          const char *left_out) {
  Text out = text_new(ctx);
  Table named = frame_like(ctx, table); // has them as its columns
  for (char *rest = context_format(ctx, "%s", list); rest;)
    frame_column(ctx, &named, name_of(ctx, list_split(&rest)));
  for (char *rest = context_format(ctx, "%s", list); rest;) {
    const char *item = list_split(&rest), *names = names_for(ctx, table, name_of(ctx, item));
    if (!names)
      text_printf(&out, ",%s", item);
    for (char *more = names ? context_format(ctx, "%s", names) : NULL; more;) {
      const char *word = list_split(&more), *name = name_of(ctx, word);
      if (!*name || name_is_among(name, left_out) || table_find_column(&named, name) != NO_COLUMN ||
          table_find_column(table, name) == NO_COLUMN)
        continue;
      text_printf(&out, ",%s", word);
      frame_column(ctx, &named, name);
    }
  }
  return out.data + (out.size > 0);
}

const char *system_columns_expand(Context *ctx, const Table *table, const char *list) {
  return list && strchr(list, '@') ? expand(ctx, table, list, "") : list;
}

// Whether the boxes may be cubic: no beta is found at two sizes, and no size has two betas in one
// model.
static bool beta_follows_size(const Table *table) {
  const size_t size = table_column(table, "size"), beta = table_column(table, "beta");
  const size_t model =
      table_column(table, table_column(table, "model") == NO_COLUMN ? "delta" : "model");
  bool follows = size != NO_COLUMN && beta != NO_COLUMN;
  for (const Row *a = table->rows; follows && a < table->rows + table->row_count; a++)
    for (const Row *b = table->rows; b < a; b++)
      follows &= (a->numbers[size] == b->numbers[size]) == (a->numbers[beta] == b->numbers[beta]) ||
                 (model != NO_COLUMN && !value_equal(table_value(a, model), table_value(b, model)));
  return follows;
}

const char *system_columns_of_curves(Context *ctx, const Table *table, const char *x,
                                     const char *list) {
  if (!strchr(list, '@'))
    return list;
  const char *name = name_of(ctx, x);
  const bool is_size = name_is_among(name, "size sites");
  const bool has_beta = name_is_among(name, "temperature") || beta_follows_size(table);
  return expand(ctx, table, list,
                context_format(ctx, "%s sites components model%s%s", name,
                               is_size ? " size cells" : "", has_beta ? " beta" : ""));
}
