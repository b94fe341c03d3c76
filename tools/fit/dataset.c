#include "fit/dataset.h"

#include "fit/shared_runs.h"
#include "frame/stack.h"
#include "table/cells.h"
#include "table/output.h"

#include <gsl/gsl_cblas.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_ROWS = 3000, MAX_QUANTITIES = 5 };

void points_push(Context *ctx, Points *points, Point point) {
  RESIZE(ctx, points->items, points->count + 1);
  points->items[points->count++] = point;
}

Points points_from_size(Points points, double size) {
  while (points.count && points.items->size < size)
    points = (Points){points.items + 1, points.count - 1};
  return points;
}

static bool place_blocks(Dataset *data, size_t index) {
  const Table *table = &data->tables.items[index];
  size_t partner;
  data->runs[index] = origins_of(data->ctx, table);
  if (!find_partner(data->ctx, data->tables, data->runs, index, &partner))
    return false;
  data->first_block[index] = partner < index ? data->first_block[partner] : data->sources;
  if (partner == index && count_blocks(table) > 1)
    data->block_sets[data->block_set_count++] = (BlockSet){
        data->sources, count_blocks(table),
        data->runs[index].count == 1 ? data->runs[index].items->id
                                     : context_format(data->ctx, "t%" PRIu32, table->checksum)};
  data->sources += partner == index ? count_blocks(table) : 0;
  return true;
}

bool dataset_new(Context *ctx, Tables tables, Magnet magnet, const Inputs *inputs, Dataset *out) {
  size_t rows = 0, own_sources = 0;
  for (size_t k = 0; k < tables.count; k++)
    rows += tables.items[k].row_count;
  if (rows > MAX_ROWS)
    return FAIL(ctx, "%zu rows are more than the limit of %d", rows, MAX_ROWS);
  tables = frame_unstack(ctx, tables);
  *out = (Dataset){ctx,
                   tables,
                   NEW(ctx, Origins, tables.count),
                   NEW(ctx, BlockSet, tables.count),
                   .magnet = magnet,
                   .sources = FIRST_TABLE_SOURCE,
                   .first_block = NEW(ctx, size_t, tables.count)};
  for (size_t k = 0; k < tables.count; k++) {
    Table *table = &tables.items[k];
    if (table_column(table, "size l") == NO_COLUMN)
      table_adopt_comments(ctx, table, "size");
    if (!place_blocks(out, k))
      return false;
    own_sources += size_min(MAX_QUANTITIES, table->column_count) * table->row_count;
  }
  out->next_source = out->sources;
  out->sources += own_sources;
  out->lost_runs = NEW(ctx, const void *, out->sources);
  for (InputName name = 0; name < INPUT_COUNT; name++) {
    out->constants[name] = inputs->value[name];
    out->input[name] = measured_new(ctx, out->sources, inputs->value[name]);
    out->input[name].shifts[name] = inputs->error[name];
  }
  return true;
}

Dataset dataset_copy(Context *ctx, const Dataset *data) {
  Dataset copy = *data;
  copy.ctx = ctx;
  copy.lost_runs = NEW(ctx, const void *, data->sources);
  copy.skips_zeros = true;
  return copy;
}

typedef struct {
  size_t label, value, error, systematic; // `label` is NO_COLUMN unless rows name their quantity
  size_t *samples, blocks;
} Columns;

static Columns find_columns(Context *ctx, const Table *table, const char *quantity) {
  Columns c = {.label = table_column(table, "observable")};
  const bool by_row = c.label != NO_COLUMN;
  c.value = table_column(table, by_row ? "value" : quantity);
  c.error = table_column(table, by_row ? "error" : context_format(ctx, "%s_err", quantity));
  const size_t unnamed = table_column(table, "error err sigma"); // belongs to the column before it
  if (c.error == NO_COLUMN && c.value != NO_COLUMN &&
      (unnamed == c.value + 1 || table->column_count == 3))
    c.error = unnamed;
  c.systematic = table_column(table, context_format(ctx, "%s_sys", quantity));
  // Samples that name their sources are not the blocks of the row's run.
  if (c.value != NO_COLUMN && table_sources_column(ctx, table, c.value) == NO_COLUMN)
    c.blocks = table_sample_columns(ctx, table, c.value, &c.samples);
  return c;
}

static bool read_coordinate(Context *ctx, const Table *table, const Row *row, const char *names,
                            double *value) {
  const size_t column = table_column(table, names);
  const char *key = context_format(ctx, "%.*s", (int)strcspn(names, " "), names);
  return column == NO_COLUMN ? table_note_number(ctx, table, key, value)
                             : table_number(ctx, table, row, column, value);
}

static bool read_beta(Context *ctx, const Table *table, const Row *row, double *beta) {
  double temperature = 0;
  if (!read_coordinate(ctx, table, row, "beta", beta) ||
      (*beta == 0 && !read_coordinate(ctx, table, row, "temperature", &temperature)))
    return false;
  *beta = temperature != 0 ? 1 / temperature : *beta;
  return true;
}

bool dataset_coordinate(Context *ctx, const Point *point, const char *names, double *value) {
  return read_coordinate(ctx, point->table, point->row, names, value);
}

bool points_share_a_run(const Point *a, const Point *b) {
  if (a->row == b->row || a->table != b->table || table_column(a->table, "observable") == NO_COLUMN)
    return a->row == b->row;
  bool same = true;
  for (size_t k = 0; k < a->table->column_count; k++) {
    const char *name = a->table->names[k];
    same &= (parameter_named(name) == SYSTEM_PARAMETERS &&
             !name_is_among(name, "coupling temperature")) ||
            value_equal(table_value(a->row, k), table_value(b->row, k));
  }
  return same;
}

static bool read_lattice_box(Context *ctx, const Table *table, const Row *row, double size,
                             LatticeBox *out) {
  StatedBox said = {origin_lattice(ctx, table, row), size};
  said.perturbations = origin_perturbations(table, row);
  said.caveats = origin_caveats(ctx, table, said.description);
  return (!said.description.of[KEY_LATTICE] || read_beta(ctx, table, row, &said.beta)) &&
         read_coordinate(ctx, table, row, "delta", &said.delta) &&
         (lattice_box_new(ctx, said, out) || TABLE_FAIL(ctx, table, row->line, "%s", ctx->error));
}

// A user's table may have these columns without naming a lattice.
static bool check_one_value(Context *ctx, const Table *table, const Row *row, const char *name) {
  const size_t column = table_column(table, name);
  return column == NO_COLUMN || table_is_missing(row, column) ||
         table_is_missing(table->rows, column) ||
         value_equal(table_value(row, column), table_value(table->rows, column)) ||
         TABLE_FAIL(ctx, table, row->line,
                    "cannot mix models: its %s is not that of line %zu; --by %s fits each", name,
                    table->rows->line, name);
}

bool dataset_magnet(Context *ctx, Tables tables, Magnet *out) {
  const Table *first = NULL;
  *out = XY_MAGNET;
  for (const Table *table = tables.items; table < tables.items + tables.count; table++)
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
      LatticeBox own;
      if (!read_lattice_box(ctx, table, row, 0, &own))
        return false;
      // An odd box of the paper's lattice is refused where it is used, and by its size.
      if (own.magnet.material->is_square && own.magnet.delta == 1 &&
          !perturbations_any(&own.magnet.perturbations))
        own.magnet.components = 3;
      if (first && !magnets_equal(own.magnet, *out))
        return TABLE_FAIL(ctx, table, row->line, "cannot mix models: this has %s, and %s has %s",
                          magnet_describe(ctx, own.magnet), first->file,
                          magnet_describe(ctx, *out));
      if (own.magnet.material->is_square && !(check_one_value(ctx, table, row, "coupling") &&
                                              check_one_value(ctx, table, row, "spin")))
        return false;
      first = first ? first : table;
      *out = own.magnet;
    }
  return true;
}

static bool read_coordinates(Context *ctx, const Table *table, const Row *row, Point *point) {
  if (!read_coordinate(ctx, table, row, "size l", &point->size) ||
      !read_beta(ctx, table, row, &point->beta) ||
      !table_note_number(ctx, table, "simulated-field", &point->field) ||
      !read_coordinate(ctx, table, row, "field b", &point->field) ||
      !read_coordinate(ctx, table, row, "psi", &point->psi) ||
      !read_coordinate(ctx, table, row,
                       strncmp(point->quantity, BROAD, strlen(BROAD)) ? "slope" : BROAD "slope",
                       &point->slope) ||
      !read_coordinate(ctx, table, row, "slices", &point->slices) ||
      !read_coordinate(ctx, table, row, "delta", &point->delta))
    return false;
  if (point->size == 0 && table_column(table, "size l") == NO_COLUMN)
    return FAIL(ctx, "%s: needs a column size, or the header of the tool that wrote it",
                table->file);
  const bool is_sized =
      point->size >= (origin_lattice(ctx, table, row).of[KEY_LATTICE] ? 1e-12 : 1);
  if (!(is_sized && point->size < 1e9 && point->beta >= 0))
    return TABLE_FAIL(ctx, table, row->line, "needs a positive size, and beta if given");
  if (!read_lattice_box(ctx, table, row, point->size, &point->box))
    return false;
  point->box.beta = point->beta;
  return true;
}

// The first table of the row's run; or the row itself in a table of several runs; or NULL for a
// user's own numbers, which are independent.
static const void *run_without_samples(const Dataset *data, const Table *table, const Row *row) {
  const size_t index = (size_t)(table - data->tables.items);
  for (size_t k = 0; data->runs[index].count == 1 && k <= index; k++)
    if (origins_share_a_chain(data->runs[k], data->runs[index]))
      return &data->tables.items[k];
  const bool is_one_run = table_column(table, "ess") != NO_COLUMN ||
                          (table_column(table, "tau curvature") != NO_COLUMN &&
                           table_column(table, "size l") == NO_COLUMN);
  if (is_one_run && !data->runs[index].count)
    return table;
  return data->runs[index].count || table_note(table, SAMPLES_NOTE) ? row : NULL;
}

// The error column gives the size of the error, and the samples its correlations.
static bool read_value(Dataset *data, const Table *table, const Row *row, Columns columns,
                       Measured *y) {
  Context *ctx = data->ctx;
  const Columns *c = &columns;
  while (c->blocks && table_is_missing(row, c->samples[c->blocks - 1])) // another row has more
    columns.blocks--;
  double error = 0, *parts = y->shifts + data->first_block[table - data->tables.items];
  if (!table_number(ctx, table, row, c->value, &y->value) ||
      !table_number(ctx, table, row, c->error, &error) ||
      !table_error_parts(ctx, table, row, c->samples, c->blocks, parts) ||
      (c->systematic != NO_COLUMN &&
       !table_number(ctx, table, row, c->systematic, &y->shifts[SYSTEMATIC_SOURCE])))
    return false;
  const double spread = cblas_dnrm2((int)c->blocks, parts, 1);
  if (error <= 0 || (c->blocks && spread == 0))
    return TABLE_FAIL(ctx, table, row->line, "%s error, so the point cannot be weighted",
                      error < 0 ? "a negative" : "a zero");
  if (error < 1e-100 || error > 1e100 || fabs(y->value) > 1e100)
    return TABLE_FAIL(ctx, table, row->line, "a number is too large or too small");
  if (!c->blocks && data->next_source == data->sources)
    return TABLE_FAIL(ctx, table, row->line, "more than %d measured columns", MAX_QUANTITIES);
  if (c->blocks) {
    cblas_dscal((int)c->blocks, error / spread, parts, 1);
  } else {
    data->lost_runs[data->next_source] = run_without_samples(data, table, row);
    y->shifts[data->next_source++] = error;
  }
  return true;
}

// Far out in a tail of ours, a value may be missing, or have no error since it is all rounding.
static bool is_usable(const Table *table, const Row *row, const Columns *c) {
  if (table_is_missing(row, c->value))
    return false;
  bool varies = !c->blocks;
  for (size_t k = 1; k < c->blocks; k++)
    varies |= row->numbers[c->samples[k]] != row->numbers[c->samples[0]];
  return !origins_are_named(table) || (varies && row->numbers[c->error] > 0);
}

static bool read_table(Dataset *data, const Table *table, const char *quantity, bool optional,
                       Points *out) {
  Context *ctx = data->ctx;
  const Columns c = find_columns(ctx, table, quantity);
  if (c.value == NO_COLUMN || c.error == NO_COLUMN)
    return (optional && c.value == NO_COLUMN) ||
           FAIL(ctx, "%s: needs a header that names the columns %s and %s_err", table->file,
                quantity, quantity);
  bool has_row = false;
  for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
    if (c.label != NO_COLUMN && strcasecmp(row->cells[c.label], quantity) != 0)
      continue;
    if (optional && !value_is_word(table_value(row, c.value)) && !is_usable(table, row, &c))
      continue;
    has_row = true;
    if (data->skips_zeros && row->numbers[c.value] == 0 && table_is_missing(row, c.error)) {
      context_remark(ctx, "a run is left out, since its %s stayed 0", quantity);
      continue;
    }
    Point point = {quantity,          measured_new(ctx, data->sources, 0),
                   .field = NAN,      .psi = NAN,
                   .slope = NAN,      .table = table,
                   .line = row->line, .row = row};
    if (!read_coordinates(ctx, table, row, &point) || !read_value(data, table, row, c, &point.y))
      return false;
    points_push(ctx, out, point);
  }
  return optional || has_row || FAIL(ctx, "%s: has no row %s", table->file, quantity);
}

static int by_coordinates(const void *left, const void *right) {
  const Point *a = left, *b = right;
  const double keys[][2] = {{a->size, b->size},
                            {a->beta, b->beta},
                            {a->field, b->field},
                            {a->psi, b->psi},
                            {(double)(a->table - b->table), 0},
                            {(double)a->line, (double)b->line}};
  for (size_t k = 0; k < COUNT_OF(keys); k++)
    if (keys[k][0] < keys[k][1] || keys[k][0] > keys[k][1])
      return keys[k][0] < keys[k][1] ? -1 : 1;
  return 0;
}

bool dataset_places(const Dataset *data, const char *quantity, Points *out) {
  Context *ctx = data->ctx;
  *out = (Points){NEW(ctx, Point, 0), 0};
  for (const Table *table = data->tables.items; table < data->tables.items + data->tables.count;
       table++) {
    const Columns c = quantity ? find_columns(ctx, table, quantity) : (Columns){NO_COLUMN};
    for (const Row *row = table->rows; c.value != NO_COLUMN && row < table->rows + table->row_count;
         row++) {
      Point point = {quantity ? quantity : "", .table = table, .line = row->line, .row = row};
      if (c.label != NO_COLUMN && strcasecmp(row->cells[c.label], point.quantity) != 0)
        continue;
      if (!read_coordinates(ctx, table, row, &point))
        return false;
      points_push(ctx, out, point);
    }
  }
  qsort(out->items, out->count, sizeof *out->items, by_coordinates);
  return true;
}

static bool same_number(double a, double b) {
  return value_equal((Value){a}, (Value){b});
}

// In a user's table, which may have these without a lattice.
static bool agree_in_other_columns(const Point *a, const Point *b) {
  static const char *const NAMES[] = {"t", "coupling g", "spin", "cells"};
  bool agree = true;
  for (size_t k = 0; k < COUNT_OF(NAMES); k++) {
    const size_t ours = table_column(a->table, NAMES[k]), its = table_column(b->table, NAMES[k]);
    agree &= ours == NO_COLUMN || its == NO_COLUMN ||
             value_equal(table_value(a->row, ours), table_value(b->row, its));
  }
  return agree;
}

static bool same_place(const Point *a, const Point *b) {
  return agree_in_other_columns(a, b) && same_number(a->size, b->size) &&
         same_number(a->beta, b->beta) && same_number(fmax(0, a->field), fmax(0, b->field)) &&
         same_number(a->psi, b->psi) && a->slices == b->slices &&
         same_number(a->box.lengths[0], b->box.lengths[0]) &&
         magnets_equal(a->box.magnet, b->box.magnet);
}

// Within a stack, or without a header, only its runs and its digits show that a row repeats
// another.
static bool check_repeats(const Dataset *data, Points points, const Point *point) {
  const size_t index = (size_t)(point->table - data->tables.items);
  size_t in_table = 1;
  for (const Point *other = points.items; other < point; other++) {
    const bool is_in_stack = other->table == point->table && table_note(point->table, RUN_NOTE);
    if (!same_place(other, point) ||
        (!is_in_stack && other->table == point->table && count_blocks(point->table)))
      continue;
    const bool is_copy = other->y.value == point->y.value &&
                         same_number(measured_error(other->y), measured_error(point->y));
    in_table += other->table == point->table;
    const bool is_sure =
        other->table == point->table
            ? data->runs[index].count && in_table > origins_independent(data->runs[index])
            : is_copy;
    if (is_sure)
      return TABLE_FAIL(data->ctx, point->table, point->line,
                        "this is the same run as line %zu of %s, and would count twice",
                        other->line, other->table->file);
    if (is_copy)
      context_warn_again(data->ctx, "%s: line %zu repeats line %zu, and counts twice",
                         point->table->file, point->line, other->line);
  }
  return true;
}

double stretch_along(const BoxStretch *stretch, uint32_t axis) {
  double mean = 0;
  for (uint32_t k = 0; k < stretch->axes; k++)
    mean += stretch->log_ratio[k] / stretch->axes;
  return axis < stretch->axes ? exp((mean - stretch->log_ratio[axis]) / 2) : 1;
}

// A table's stiffness is the arithmetic mean over the axes.
static void stretch_point(const BoxStretch *stretch, Point *point) {
  double over_geometric = 0;
  for (uint32_t axis = 0; axis < stretch->axes; axis++) {
    point->box.lengths[axis] *= stretch_along(stretch, axis);
    over_geometric += pow(stretch_along(stretch, axis), -2) / stretch->axes;
  }
  if (!strcmp(point->quantity, "stiffness"))
    measured_add(&point->y, 1 / over_geometric - 1, point->y);
}

bool dataset_points(Dataset *data, const char *quantity, bool optional, Points *out) {
  *out = (Points){NEW(data->ctx, Point, 0), 0};
  for (size_t k = 0; k < data->tables.count; k++)
    if (!read_table(data, &data->tables.items[k], quantity, optional || data->is_mixed, out))
      return false;
  if (!optional && !out->count)
    return FAIL(data->ctx, "no table has %s", quantity);
  qsort(out->items, out->count, sizeof *out->items, by_coordinates);
  for (Point *point = out->items; point < out->items + out->count; point++)
    if (!check_repeats(data, *out, point))
      return false;
  for (size_t k = 0; data->stretch.axes && k < out->count; k++)
    stretch_point(&data->stretch, &out->items[k]);
  return true;
}

void point_doubt(Point *point, double share) {
  const double size = !isnan(point->psi) ? fmax(1, fabs(point->y.value)) : fabs(point->y.value);
  const bool is_of_shape =
      !isnan(point->psi) || name_is_among(point->quantity, "variance skewness");
  point->y.systematic = fmax(point->y.systematic, size * (is_of_shape ? sqrt(share) : share));
}

static bool place(Dataset *data, Point *point) {
  const double velocity = data->constants[VELOCITY];
  const double beta = point->beta > 0 ? point->beta : point->size / velocity;
  for (const Placed *known = data->placed; known && known < data->placed + data->geometry_count;
       known++)
    if (known->geometry->size == point->size && known->geometry->beta == beta &&
        known->lengths[0] == point->box.lengths[0] && known->lengths[1] == point->box.lengths[1]) {
      point->geometry = known->geometry;
      point_doubt(point, known->doubt);
      return true;
    }
  Geometry *geometry = NEW(data->ctx, Geometry, 1);
  LatticeBox box = point->box;
  box.size = point->size;
  box.magnet = data->magnet;
  if (!geometry_new(data->ctx, box, velocity, geometry))
    return TABLE_FAIL(data->ctx, point->table, point->line, "%s", data->ctx->error);
  RESIZE(data->ctx, data->placed, data->geometry_count + 1);
  Placed *last = &data->placed[data->geometry_count++];
  memcpy(last->lengths, box.lengths, sizeof last->lengths);
  point->geometry = last->geometry = geometry;
  last->doubt = data->is_guessing ? 0 : eft_doubt_of_size(data->ctx, geometry, data->constants);
  point_doubt(point, last->doubt);
  return true;
}

bool dataset_place(Dataset *data, Points points) {
  for (size_t k = 0; k < points.count; k++)
    if (!place(data, &points.items[k]))
      return false;
  return true;
}

Measured dataset_omitted_as_systematic(Measured result) {
  for (size_t source = FIRST_OMITTED_SOURCE; source < FIRST_TABLE_SOURCE; source++) {
    result.systematic = hypot(result.systematic, result.shifts[source]);
    result.shifts[source] = 0;
  }
  return result;
}

double dataset_lost_correlations(const Dataset *data, Measured result) {
  const double *shifts = result.shifts;
  double variance = 0;
  for (size_t a = FIRST_TABLE_SOURCE; a < result.sources; a++) {
    if (!data->lost_runs[a] || shifts[a] == 0)
      continue;
    for (size_t b = FIRST_TABLE_SOURCE; b < a; b++)
      variance += data->lost_runs[b] == data->lost_runs[a] ? 2 * fabs(shifts[a] * shifts[b]) : 0;
  }
  return sqrt(variance);
}

Measured points_mean(const Dataset *data, Points points) {
  Measured mean = measured_new(data->ctx, data->sources, 0);
  for (size_t k = 0; k < points.count; k++)
    measured_add(&mean, 1 / (double)points.count, points.items[k].y);
  return mean;
}
