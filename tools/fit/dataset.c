#include "fit/dataset.h"

#include "fit/shared_runs.h"
#include "frame/stack.h"
#include "table/cells.h"
#include "table/output.h"

#include <gsl/gsl_cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_ROWS = 3000 };
static const Sources OMITTED = {FIRST_OMITTED_SOURCE, OMITTED_TERMS};

void points_push(Context *ctx, Points *points, Point point) {
  RESIZE(ctx, points->items, points->count + 1);
  points->items[points->count++] = point;
}

Points points_from_size(Points points, double size) {
  while (points.count && points.items->size < size)
    points = (Points){points.items + 1, points.count - 1};
  return points;
}

// The samples of a prediction only repeat the errors of M, rho and c, which a fit has as its
// inputs.
static bool is_prediction(Context *ctx, const Table *table) {
  bool names_sources = false;
  for (size_t k = 0; table->names && k < table->column_count; k++)
    names_sources |= table_sources_column(ctx, table, k) != NO_COLUMN;
  return names_sources && !origins_are_named(table);
}

bool dataset_new(Context *ctx, Tables tables, Magnet magnet, const Inputs *inputs, Dataset *out) {
  size_t rows = 0;
  for (size_t k = 0; k < tables.count; k++)
    rows += tables.items[k].row_count;
  if (rows > MAX_ROWS)
    return FAIL(ctx, "%zu rows are more than the limit of %d", rows, MAX_ROWS);
  tables = frame_unstack(ctx, tables);
  *out = (Dataset){ctx, tables, NEW(ctx, Origins, tables.count), cell_errors_new(ctx), magnet};
  for (size_t source = 0; source < FIRST_TABLE_SOURCE; source++)
    cell_errors_new_source(out->errors);
  for (size_t k = 0; k < tables.count; k++) {
    Table *table = &tables.items[k];
    if (table_column(table, "size l") == NO_COLUMN)
      table_adopt_comments(ctx, table, "size");
    out->runs[k] = origins_of(ctx, table);
    if (!shared_runs_check(ctx, tables, out->runs, k))
      return false;
    if (!is_prediction(ctx, table))
      cell_errors_add_input(out->errors, table);
  }
  for (InputName name = 0; name < INPUT_COUNT; name++) {
    out->constants[name] = inputs->value[name];
    out->input[name] = (Uncertain){inputs->value[name],
                                   uncertainty_of_source(ctx, (Part){name, inputs->error[name]})};
  }
  return true;
}

Dataset dataset_copy(Context *ctx, const Dataset *data) {
  Dataset copy = *data;
  copy.ctx = ctx;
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
  if (c.value != NO_COLUMN)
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

// Whether all the boxes are of one solid, and their beta grows with their size.
static bool is_cold_series(Context *ctx, Tables tables) {
  Context own = {.out_of_memory = ctx->out_of_memory};
  Points points = {0};
  const bool is_read = dataset_places(&(Dataset){&own, tables}, NULL, &points) && points.count;
  bool is_cold = is_read && points.items->size < points.items[points.count - 1].size;
  for (const Point *point = points.items; is_cold && point < points.items + points.count; point++) {
    const Point *other =
        point->size > points.items->size ? points.items : &points.items[points.count - 1];
    is_cold = lattice_boxes_cool_alike(&point->box, &other->box);
  }
  context_release(&own);
  return is_cold;
}

bool dataset_magnet(Context *ctx, Tables tables, Magnet *out) {
  const bool is_cold = is_cold_series(ctx, tables);
  const Table *first = NULL;
  *out = XY_MAGNET;
  for (const Table *table = tables.items; table < tables.items + tables.count; table++)
    for (const Row *row = table->rows; row < table->rows + table->row_count; row++) {
      LatticeBox own;
      if (!read_lattice_box(ctx, table, row, 0, &own))
        return false;
      own.magnet = is_cold ? magnet_cooled(own.magnet) : own.magnet;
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

// The error column gives the size of the error, and the samples its correlations.
static bool read_value(const Dataset *data, const Columns *c, Point *point) {
  Context *ctx = data->ctx;
  const Table *table = point->table;
  const Row *row = point->row;
  double error = 0, shift = 0, sample = 0;
  if (!table_number(ctx, table, row, c->value, &point->y.value) ||
      !table_number(ctx, table, row, c->error, &error) ||
      (c->systematic != NO_COLUMN && !table_number(ctx, table, row, c->systematic, &shift)))
    return false;
  if (c->blocks == 1)
    return FAIL(ctx, "%s: one block gives no error; at least 2 are needed", table->file);
  for (const size_t *column = c->samples; c->blocks && column < c->samples + c->blocks; column++)
    if (!table_is_missing(row, *column) && !table_number(ctx, table, row, *column, &sample))
      return false;
  if (error <= 0)
    return TABLE_FAIL(ctx, table, row->line, "%s error, so the point cannot be weighted",
                      error < 0 ? "a negative" : "a zero");
  if (error < 1e-100 || error > 1e100 || fabs(point->y.value) > 1e100)
    return TABLE_FAIL(ctx, table, row->line, "a number is too large or too small");
  point->y.uncertainty =
      cell_errors_get(data->errors, row, (ErrorColumns){c->value, c->error, NO_COLUMN, NO_COLUMN});
  if (shift != 0)
    point_shift(data, point, shift);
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
    Point point = {quantity,       .field = NAN,      .psi = NAN, .slope = NAN,
                   .table = table, .line = row->line, .row = row};
    if (!read_coordinates(ctx, table, row, &point) || !read_value(data, &c, &point))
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
                         same_number(uncertain_error(other->y), uncertain_error(point->y));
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
static void stretch_point(const Dataset *data, Point *point) {
  const BoxStretch *stretch = &data->stretch;
  double over_geometric = 0;
  for (uint32_t axis = 0; axis < stretch->axes; axis++) {
    point->box.lengths[axis] *= stretch_along(stretch, axis);
    over_geometric += pow(stretch_along(stretch, axis), -2) / stretch->axes;
  }
  if (!strcmp(point->quantity, "stiffness"))
    uncertain_add(data->ctx, &point->y, 1 / over_geometric - 1, point->y);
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
    stretch_point(data, &out->items[k]);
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

void point_shift(const Dataset *data, Point *point, double shift) {
  const Uncertain unit = {0, uncertainty_of_source(data->ctx, (Part){SYSTEMATIC_SOURCE, 1})};
  uncertain_add_errors(data->ctx, &point->y, shift, unit);
}

void point_omit(const Dataset *data, Point *point, const double *shifts, size_t count) {
  uncertain_set_sizes(data->ctx, &point->y, (Sources){FIRST_OMITTED_SOURCE, count}, shifts);
}

Uncertain dataset_omitted_as_systematic(const Dataset *data, Uncertain result) {
  double shifts[OMITTED_TERMS];
  uncertainty_sizes(result.uncertainty, OMITTED, shifts);
  result.systematic = hypot(result.systematic, cblas_dnrm2(OMITTED_TERMS, shifts, 1));
  uncertain_set_sizes(data->ctx, &result, OMITTED, NULL);
  return result;
}

const Uncertainty *dataset_noise(const Dataset *data, Uncertain number) {
  uncertain_set_sizes(data->ctx, &number, (Sources){0, FIRST_TABLE_SOURCE}, NULL);
  return number.uncertainty;
}

Uncertain points_mean(const Dataset *data, Points points) {
  Uncertain mean = {0};
  for (size_t k = 0; k < points.count; k++)
    uncertain_add(data->ctx, &mean, 1 / (double)points.count, points.items[k].y);
  return mean;
}
