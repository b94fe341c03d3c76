#include "expression/cell_errors.h"

#include "base/checksum.h"
#include "base/key_list.h"
#include "base/number.h"
#include "system/origin.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

// Under a value alone: its run and samples, or the uncertainty of samples that name their sources.
// Under a value with its error: its uncertainty.
typedef struct {
  const char *value, *error;
  const RunSources *run;
  const double *samples;
  const Uncertainty *uncertainty;
} Entry;

struct CellErrors {
  Context *ctx;
  Tables unread;  // inputs wait here, since most commands compute nothing of their errors
  KeyList cells;  // the addresses of a value's text and of its error's
  Entry *entries; // as those
  size_t source_count;
  KeyList run_names;
  const RunSources **runs; // as those, and so in the order of their sources
  bool has_samples;
};

static const char NO_ERROR[] = "";

ErrorColumns error_columns_of(Context *ctx, const Table *table, size_t column) {
  const char *name = table->names[column];
  return (ErrorColumns){column, table_error_column(ctx, table, column),
                        table_find_column(table, context_format(ctx, "%s_sys", name)),
                        strcasecmp(name, "value") ? NO_COLUMN : table_column(table, "systematic")};
}

CellErrors *cell_errors_new(Context *ctx) {
  CellErrors *errors = NEW(ctx, CellErrors, 1);
  *errors = (CellErrors){ctx};
  return errors;
}

// The entry is empty if the cells have none.
static Entry find(const CellErrors *errors, const char *value, const char *error) {
  const char *const key[] = {value, error};
  const uint32_t number = key_list_find(&errors->cells, key, sizeof key);
  return number < errors->cells.count ? errors->entries[number] : (Entry){0};
}

static void put(CellErrors *errors, Entry entry) {
  const char *const key[] = {entry.value, entry.error};
  const uint32_t count = errors->cells.count,
                 number = key_list_add(errors->ctx, &errors->cells, key, sizeof key);
  if (number == count && !(count & (count - 1))) // The array doubles.
    RESIZE(errors->ctx, errors->entries, 2 * (size_t)count + 1);
  errors->entries[number] = entry;
}

// A run without samples takes a source too, which tells it from all others.
const RunSources *cell_errors_run(CellErrors *errors, const char *name, size_t sample_count) {
  Context *ctx = errors->ctx;
  char *key = context_format(ctx, "%s:%zu", name, sample_count);
  const uint32_t number = key_list_find_name(&errors->run_names, key);
  if (number == errors->run_names.count) {
    if (!(number & (number - 1))) // it doubles
      errors->runs =
          context_resize(ctx, errors->runs, 2 * (size_t)number + 1, sizeof(RunSources *));
    RunSources *run = NEW(ctx, RunSources, 1);
    *run = (RunSources){errors->source_count, sample_count, name, *name == EXACT_MARK};
    errors->source_count += size_max(1, sample_count);
    errors->runs[key_list_add_name(ctx, &errors->run_names, key)] = run;
  }
  context_free(ctx, key);
  return errors->runs[number];
}

size_t cell_errors_new_source(CellErrors *errors) {
  return errors->source_count++;
}

// The tables of xy-obs, xy-reweight and xy-abel show by their columns that they are of one run,
// even without their header.
static bool is_of_one_run(const Table *table) {
  return table_column(table, "ess") != NO_COLUMN ||
         (table_column(table, "tau curvature") != NO_COLUMN &&
          table_column(table, "size l") == NO_COLUMN);
}

// Where nothing names the run, rows of one table with the same parameters are taken to share it.
static const char *name_of_run(Context *ctx, const Table *table, Origins origins, const Row *row) {
  const size_t id = table_column(table, RUN_COLUMN);
  if (id != NO_COLUMN || origins.count == 1)
    return id != NO_COLUMN ? row->cells[id] : origins.items->id;
  Text name = text_new(ctx);
  text_printf(&name, "%" PRIu32, table->checksum);
  for (size_t k = 0; k < SYSTEM_PARAMETERS && (origins.count || !is_of_one_run(table)); k++)
    if (table_column(table, PARAMETERS[k].name) != NO_COLUMN)
      text_printf(&name, " %s", row->cells[table_column(table, PARAMETERS[k].name)]);
  return context_format(ctx, "t%" PRIu32, checksum_of(name.data, name.size));
}

// The rows of one fit follow each other, and have one chi2 and different parameters.
static void name_fits(Context *ctx, const Table *table, const char **names) {
  const size_t chi2 = table_column(table, "chi2"), label = table_column(table, "parameter");
  const Row *first = table->rows;
  for (const Row *row = first; row < table->rows + table->row_count; row++) {
    if (strcmp(row->cells[chi2], first->cells[chi2]) != 0 ||
        !strcmp(row->cells[label], first->cells[label]))
      first = row;
    names[row - table->rows] =
        context_format(ctx, "f%" PRIu32 ".%zu", table->checksum, first->line);
  }
}

// By row: the run or the fit that makes its numbers correlated, if they come without samples. It is
// NULL for a user's own numbers, which are independent.
static const char **name_lost_runs(Context *ctx, const Table *table, Origins origins,
                                   const char **runs) {
  const char **names = NEW(ctx, const char *, table->row_count),
             *command = table_note(table, "command");
  const bool has_lost = table_note(table, SAMPLES_NOTE);
  const bool is_a_row_a_run = origins.count > 1 && table->row_count <= origins.count;
  if ((has_lost || (command && !strncmp(command, "xy-fit", strlen("xy-fit")))) &&
      table_column(table, "chi2") != NO_COLUMN && table_column(table, "parameter") != NO_COLUMN)
    name_fits(ctx, table, names);
  else
    for (size_t k = 0; (origins.count || has_lost || is_of_one_run(table)) && k < table->row_count;
         k++)
      names[k] = is_a_row_a_run ? context_format(ctx, "%s.%zu", runs[k], k) : runs[k];
  return names;
}

// Those up to the first that is no number; a stack's other runs may have more.
static size_t read_samples(const Row *row, const size_t *columns, size_t most, double *samples) {
  size_t count = 0;
  while (count < most && isfinite(samples[count] = row->numbers[columns[count]]))
    count++;
  return count > 1 ? count : 0;
}

// Of samples whose sources are NAME:COUNT+NAME:COUNT... NULL if those do not add up.
static const Uncertainty *of_named_sources(CellErrors *errors, const char *sources,
                                           const double *samples, size_t count) {
  Context *ctx = errors->ctx;
  Part *parts = NEW(ctx, Part, count);
  double *sizes = NEW(ctx, double, count);
  estimate_error_parts(samples, count, sizes);
  size_t placed = 0;
  for (char *rest = context_format(ctx, "%s", sources); rest;) {
    char *item = strsep(&rest, "+");
    const char *name = strsep(&item, ":");
    uint64_t blocks = 0;
    if (!item || !number_parse_count(item, &blocks) || blocks > count - placed)
      return NULL;
    const RunSources *run = cell_errors_run(errors, name, blocks);
    for (size_t k = 0; k < blocks; k++, placed++)
      parts[placed] = (Part){run->first_source + k, sizes[placed]};
  }
  context_free(ctx, sizes);
  return placed == count ? uncertainty_of_parts(ctx, parts, count) : NULL;
}

typedef struct {
  const char **runs, **lost; // their names, by row
} RowRuns;

static void read_column(CellErrors *errors, const Table *table, RowRuns names, size_t column) {
  Context *ctx = errors->ctx;
  size_t *columns = NULL;
  const size_t most = table_sample_columns(ctx, table, column, &columns),
               sources = table_sources_column(ctx, table, column);
  const bool has_errors = table_error_column(ctx, table, column) != NO_COLUMN;
  for (size_t k = 0; (most || has_errors) && k < table->row_count; k++) {
    const Row *row = &table->rows[k];
    double *samples = most ? NEW(ctx, double, most) : NULL;
    const size_t count = read_samples(row, columns, most, samples);
    Entry entry = {row->cells[column]};
    if (count && sources != NO_COLUMN && !table_is_missing(row, sources))
      entry.uncertainty = of_named_sources(errors, row->cells[sources], samples, count);
    else if (count)
      entry = (Entry){entry.value, NULL, cell_errors_run(errors, names.runs[k], count), samples};
    else if (names.lost[k])
      entry.run = cell_errors_run(errors, names.lost[k], 0);
    errors->has_samples |= count > 0;
    if (entry.run || entry.uncertainty)
      put(errors, entry);
  }
  context_free(ctx, columns);
}

static void read_input(CellErrors *errors, const Table *table) {
  Context *ctx = errors->ctx;
  const Origins origins = origins_of(ctx, table);
  RowRuns names = {NEW(ctx, const char *, table->row_count)};
  for (size_t k = 0; k < table->row_count; k++)
    names.runs[k] = name_of_run(ctx, table, origins, &table->rows[k]);
  names.lost = name_lost_runs(ctx, table, origins, names.runs);
  for (size_t column = 0; column < table->column_count; column++)
    if (!table_name_is_of_samples(table->names[column]))
      read_column(errors, table, names, column);
}

void cell_errors_add_input(CellErrors *errors, const Table *table) {
  RESIZE(errors->ctx, errors->unread.items, errors->unread.count + 1);
  errors->unread.items[errors->unread.count] = *table;
  errors->unread.count += table->names != NULL;
}

bool cell_errors_have_samples(CellErrors *errors) {
  for (size_t k = 0; k < errors->unread.count; k++)
    read_input(errors, &errors->unread.items[k]);
  errors->unread.count = 0;
  return errors->has_samples;
}

static Entry origin_of_cell(CellErrors *errors, const char *value) {
  cell_errors_have_samples(errors);
  return find(errors, value, NULL);
}

bool cell_errors_exist(CellErrors *errors, const Table *table, ErrorColumns columns) {
  bool found = columns.error != NO_COLUMN;
  for (size_t k = 0; !found && k < table->row_count; k++)
    found = origin_of_cell(errors, table->rows[k].cells[columns.value]).samples != NULL;
  return found;
}

const Uncertainty *cell_errors_independent(CellErrors *errors, double error) {
  return uncertainty_of_source(errors->ctx, (Part){errors->source_count++, error});
}

static const char *error_cell(const Row *row, ErrorColumns columns) {
  return columns.error == NO_COLUMN ? NO_ERROR : row->cells[columns.error];
}

static double number_or(const Row *row, size_t column, double otherwise) {
  return column == NO_COLUMN ? otherwise : row->numbers[column];
}

static bool do_samples_vary(Entry origin) {
  bool vary = false;
  for (size_t k = 1; origin.samples && k < origin.run->sample_count; k++)
    vary |= origin.samples[k] != origin.samples[0];
  return vary;
}

// Samples that name their sources may hold only a part of the error. The rest is the cell's own.
static Uncertainty *completed(CellErrors *errors, const Uncertainty *sampled, double error) {
  Context *ctx = errors->ctx;
  const double spread = uncertainty_error(sampled);
  const bool has_rest = error > 1.001 * spread; // beyond the error's digits
  const Operand parts[] = {
      {0, has_rest || spread == 0 ? 1 : error / spread, sampled},
      {0, 1,
       has_rest ? cell_errors_independent(errors, sqrt(error * error - spread * spread)) : NULL}};
  Uncertainty *u = NEW(ctx, Uncertainty, 1);
  *u = *uncertainty_of_sum(ctx, 0, parts, COUNT_OF(parts));
  return u;
}

const Uncertainty *cell_errors_get(CellErrors *errors, const Row *row, ErrorColumns columns) {
  const char *value = row->cells[columns.value];
  const Entry origin = origin_of_cell(errors, value);
  const Entry known = find(errors, value, error_cell(row, columns));
  if (known.value)
    return known.uncertainty;
  const double error = number_or(row, columns.error, NAN);
  const bool by_samples = origin.samples && (columns.error == NO_COLUMN || error == 0 ||
                                             (error > 0 && do_samples_vary(origin)));
  const RunSources *lost = origin.samples ? NULL : origin.run;
  Uncertainty *u =
      by_samples ? uncertainty_of_samples(errors->ctx, origin.run, row->numbers[columns.value],
                                          origin.samples, error)
      : origin.uncertainty && error >= 0
          ? completed(errors, origin.uncertainty, error)
          : uncertainty_of_source(errors->ctx, (Part){errors->source_count++, error, lost});
  if (!origin.samples)
    u->run = origin.run;
  u->shift = number_or(row, columns.shift, 0);
  u->bound = fabs(number_or(row, columns.bound, 0));
  put(errors, (Entry){value, error_cell(row, columns), .uncertainty = u});
  return u;
}

void cell_errors_set(CellErrors *errors, const Row *row, ErrorColumns columns,
                     const Uncertainty *uncertainty, bool samples_only) {
  const char *value = row->cells[columns.value];
  if (uncertainty && uncertainty->run && !origin_of_cell(errors, value).value)
    put(errors, (Entry){value, NULL, uncertainty->run, uncertainty->samples});
  if (uncertainty && !samples_only)
    put(errors, (Entry){value, error_cell(row, columns), .uncertainty = uncertainty});
}

size_t cell_errors_source_count(const CellErrors *errors) {
  return errors->source_count;
}

const RunSources *cell_errors_run_of(const CellErrors *errors, size_t source) {
  size_t low = 0;
  for (size_t high = errors->run_names.count; low < high;) {
    const size_t middle = low + (high - low) / 2;
    if (errors->runs[middle]->first_source <= source)
      low = middle + 1;
    else
      high = middle;
  }
  const RunSources *run = low ? errors->runs[low - 1] : NULL;
  return run && source - run->first_source < run->sample_count ? run : NULL;
}
