#include "study/columns.h"

#include "system/system.h"
#include "table/cells.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  const char *name, *aliases; // what else people call it
} Column;

// Beside the system's parameters.
static const Column OWN[] = {{"role", "analysis"},
                             {"temperature", "t temp kt kbt t/j"},
                             {"velocity", "c"},
                             {"jxy", "jx j_xy"},
                             {"jz", "j_z"},
                             {"sweeps", "steps mcs samples"},
                             {"error", "err precision accuracy tolerance"},
                             {"chains", ""},
                             {"seed", "rng"},
                             {"redraws", "r"},
                             {"marks", "k"},
                             {"graphs", ""},
                             {"resolution", "cut"},
                             {"snapshots", ""},
                             {"times", ""},
                             {"at", ""},
                             {"sampler", "method algorithm"},
                             {"start", ""}};

enum { OF_SYSTEM = SYSTEM_PARAMETERS + LATTICE_OPTIONS, KNOWN = OF_SYSTEM + COUNT_OF(OWN) };

static Column known(size_t k) {
  if (k < SYSTEM_PARAMETERS)
    return (Column){PARAMETERS[k].name, PARAMETERS[k].aliases};
  const size_t word = k - SYSTEM_PARAMETERS;
  return k < OF_SYSTEM ? (Column){LATTICE_KEY_INFO[word].name, LATTICE_KEY_INFO[word].aliases}
                       : OWN[k - OF_SYSTEM];
}

// Options of xy-sim and variables of make, which a list cannot set.
static const struct {
  const char *names, *advice;
} ELSEWHERE[] = {{"warmup skip thermalization", "SKIP=N drops more sweeps from every chain"},
                 {"all_clusters blocks", "run the tools in a pipe for that"}};

// One letter added, left out or changed, or two swapped. `right` is in lower case.
static bool is_a_slip(const char *name, const char *right) {
  while (*name && tolower((unsigned char)*name) == *right)
    name++, right++;
  const size_t length = strlen(right);
  if (!*name || !*right)
    return strlen(name) + length == 1;
  const bool is_swap = tolower((unsigned char)name[0]) == right[1] && right[1] &&
                       tolower((unsigned char)name[1]) == right[0];
  return names_match(name + 1, right, length) || names_match(name, right + 1, length - 1) ||
         names_match(name + 1, right + 1, length - 1) ||
         (is_swap && names_match(name + 2, right + 2, length - 2));
}

// Whether a name has the column's word, as in "beta (1/J)" or n_sweeps. An alias counts only before
// a unit, as in "T [J]".
static bool has_word(Context *ctx, const char *name, Column column) {
  const char *stem = context_format(ctx, "%.*s", (int)strcspn(name, "(["), name);
  bool found =
      *stem && strcmp(stem, name) != 0 &&
      name_is_among(context_format(ctx, "%.*s", (int)strcspn(stem, " "), stem), column.aliases);
  for (char *rest = context_format(ctx, "%s", name); rest && !found;)
    found = name_is_among(strsep(&rest, " _-./()[]"), column.name);
  return found;
}

// The column that this one looks meant for, or NULL.
static const char *meant_for(Context *ctx, const Table *table, const char *name) {
  for (size_t k = 0; k < KNOWN; k++)
    if (name_is_among(name, known(k).aliases) || is_a_slip(name, known(k).name) ||
        (table_column(table, known(k).name) == NO_COLUMN && has_word(ctx, name, known(k))))
      return known(k).name;
  return NULL;
}

bool column_is_known(const char *name) {
  bool found = false;
  for (size_t k = 0; k < KNOWN; k++)
    found |= name_is_among(name, known(k).name);
  return found;
}

static bool check_column(Context *ctx, const Table *table, const char *name) {
  if (column_is_known(name))
    return true;
  const char *meant = meant_for(ctx, table, name);
  if (meant)
    return FAIL(ctx,
                "%s: no study knows the column '%s'. If it means %s, name it so; a column of notes "
                "needs a name less like it",
                table->file, name, meant);
  for (size_t k = 0; k < COUNT_OF(ELSEWHERE); k++)
    if (name_is_among(name, ELSEWHERE[k].names))
      return FAIL(ctx, "%s: no study knows the column '%s'; %s", table->file, name,
                  ELSEWHERE[k].advice);
  context_warn(ctx, "%s: the column '%s' is unknown, and is taken for notes", table->file, name);
  return true;
}

bool columns_check_run_list(Context *ctx, const Table *table) {
  for (size_t k = 0; table->names && k < table->column_count; k++)
    if (!check_column(ctx, table, table_name(ctx, table, k)))
      return false;
  return table->names ||
         FAIL(ctx,
              "%s: needs a first line with a name for each column, as in: role size sweeps seed",
              table->file);
}
