#include "lattice/cell_table.h"

#include "base/file.h"
#include "base/number.h"
#include "import/long_table.h"
#include "import/parse.h"
#include "lattice/cell_builder.h"
#include "lattice/cell_columns.h"
#include "lattice/cell_parts.h"
#include "lattice/edge_list.h"
#include "lattice/first_bond.h"
#include "lattice/repeats.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

// A row, and room for those of its words that must be spelled anew.
typedef struct {
  Row row;
  char spelled[8][CELL_SIZE];
  size_t count;
} RowWords;

// A cell's word, without its remark. A number may have a decimal comma, or a Fortran exponent.
static const char *word_in(RowWords *w, size_t column) {
  double number = 0;
  const char *cell = column == NO_COLUMN ? NULL : w->row.cells[column];
  if (!cell || !cell[strspn(cell, DIGITS ".-")] || strlen(cell) >= CELL_SIZE)
    return cell;
  char *word = w->spelled[w->count++ % COUNT_OF(w->spelled)];
  snprintf(word, CELL_SIZE, "%.*s", (int)record_before_remark(cell), cell);
  if (cell_read(word, &number) == CELL_NUMBER)
    snprintf(word, CELL_SIZE, "%s", number_exact(number).text);
  else if (strpbrk(word, "*/") && strchr(word, ','))
    *strchr(word, ',') = '.';
  return word;
}

static const char *word_or(RowWords *w, size_t column, const char *otherwise) {
  const char *word = word_in(w, column);
  return word && (strspn(word, DIGITS) || !cell_is_empty(word)) ? word : otherwise;
}

// Names such as a1, a2, a3 or a, b, c differ only in their last character, which gives their order.
// Vectors with any other names keep the order of their rows.
static bool order_vectors(Context *ctx, const Table *table, size_t column) {
  Row *rows = table->rows;
  const size_t count = table->row_count, length = strlen(rows->cells[column]);
  for (size_t k = 0; k < count; k++)
    if (!length || count > MAX_DIMENSION || strlen(rows[k].cells[column]) != length ||
        strncasecmp(rows[k].cells[column], rows->cells[column], length - 1) != 0)
      return true;
  for (size_t k = 1; k < count; k++)
    for (size_t j = k; j && strcasecmp(rows[j].cells[column], rows[j - 1].cells[column]) < 0; j--) {
      const Row later = rows[j - 1];
      rows[j - 1] = rows[j], rows[j] = later;
    }
  for (size_t k = 1; k < count; k++)
    if (tolower((unsigned char)rows[k].cells[column][length - 1]) !=
        tolower((unsigned char)rows[k - 1].cells[column][length - 1]) + 1)
      return TABLE_FAIL(ctx, table, rows[k].line,
                        "the vectors %s and %s do not follow each other; name them a1, a2, a3",
                        rows[k - 1].cells[column], rows[k].cells[column]);
  return true;
}

static bool read_sites(Context *ctx, LongTable *table, bool of_vectors, CellBuilder *builder) {
  SiteColumns c;
  if (!site_columns_find(ctx, &table->head, of_vectors, &c) ||
      (of_vectors && !order_vectors(ctx, &table->head, c.name)))
    return false;
  for (RowWords w = {0}; long_table_next(table, &w.row);) {
    const SiteWords words = {
        word_in(&w, c.name),
        {word_in(&w, c.place[0]), word_in(&w, c.place[1]), word_in(&w, c.place[2])},
        word_in(&w, c.spin),
        word_or(&w, c.field3, NULL),
        word_or(&w, c.single_ion, NULL)};
    if (!(of_vectors ? cell_builder_add_vector(ctx, builder, words.place)
                     : cell_builder_add_site(ctx, builder, &words)))
      return TABLE_FAIL(ctx, &table->head, w.row.line, "%s", ctx->error);
  }
  return true;
}

static bool read_bond(Context *ctx, RowWords *w, const BondColumns *c, CellBuilder *builder) {
  BondWords words = {word_in(w, c->from), word_in(w, c->to)};
  for (uint32_t axis = 0; axis < c->axes; axis++)
    if (!(words.steps[axis] = word_or(w, c->steps[axis], NULL)))
      return FAIL(ctx, "a wrong number of axes: this bond has no d%c, and the cell has %u",
                  AXIS_LETTERS[axis], c->axes);
  const char *planar = word_in(w, c->numbers[PLANAR]), *axial = word_in(w, c->numbers[AXIAL]);
  words.numbers[PLANAR] = planar ? planar : c->is_textbook ? "0" : "1";
  words.numbers[AXIAL] = !c->is_textbook ? word_or(w, c->numbers[AXIAL], NULL)
                         : axial         ? axial
                                         : "0";
  return cell_builder_add_bond(ctx, builder, &words);
}

// NetKet numbers the kinds of edges from 0, in the place where networkx has a weight.
static bool settle_colours(Context *ctx, const char *file, UnitCell *cell) {
  bool are_whole = true, has_zero = false, has_other = false;
  for (const CellBond *bond = cell->bonds; bond < cell->bonds + cell->bond_count; bond++) {
    const double number = bond->numbers[PLANAR];
    are_whole &= !bond->is_g[PLANAR] && number >= 0 && number == floor(number);
    *(number == 0 ? &has_zero : &has_other) = true;
  }
  for (size_t k = 0; !has_other && k < cell->bond_count; k++)
    cell->bonds[k].numbers[PLANAR] = 1;
  if (!has_other)
    context_warn(ctx,
                 "%s: its third column is 0 throughout, and is taken for the edges' one colour, "
                 "with the coupling 1",
                 file);
  return !(are_whole && has_zero && has_other) ||
         FAIL(ctx,
              "%s: its third column has whole numbers from 0 on, which may be the edges' colours "
              "or their weights; give the couplings, under a first line 'from to coupling'",
              file);
}

static bool read_bonds(Context *ctx, LongTable *table, CellBuilder *builder) {
  UnitCell *cell = &builder->cell;
  BondColumns columns;
  if (!bond_columns_find(ctx, &table->head, &columns))
    return false;
  cell->is_textbook = columns.is_textbook;
  cell->dimension =
      builder->vector_count ? builder->vector_count : (uint32_t)size_max(1, columns.axes);
  if (columns.axes && columns.axes < cell->dimension)
    return TABLE_FAIL(ctx, &table->head, table->head.rows->line,
                      "a wrong number of axes: there are %u vectors, and this bond has no d%c",
                      cell->dimension, AXIS_LETTERS[columns.axes]);
  if (!columns.axes)
    cell->open = context_format(ctx, "%.*s", (int)cell->dimension, AXIS_LETTERS);
  table->next_row += columns.has_column_numbers;
  for (RowWords w = {0}; long_table_next(table, &w.row);)
    if (!read_bond(ctx, &w, &columns, builder))
      return TABLE_FAIL(ctx, &table->head, w.row.line, "%s", ctx->error);
  return !columns.may_be_colours || !cell->bond_count ||
         settle_colours(ctx, table->head.file, cell);
}

// `table` gets what was read.
static bool read_part(Context *ctx, const char *file, CellPart part, CellPartKind kind,
                      CellBuilder *builder, LongTable *table) {
  Tables wanted = {.any_shape = true,
                   .hash_is_a_comment = true,
                   .lines_before = (int64_t)part.lines_before,
                   .sure_name = part.sure_name ? part.sure_name : ENDS->from};
  if (!part.sure_name && edge_list_is_one(part.start)) {
    EdgeTable edges;
    if (!edge_list_rewrite(ctx, part.start, &edges))
      return FAIL(ctx, "%s: %s", file, ctx->error);
    part = (CellPart){edges.table.data, edges.table.data + edges.table.size};
    wanted.lines_before--;
    file = edges.is_list ? context_format(ctx, "%s, with a line for each edge", file) : file;
  }
  return long_table_open(ctx, file, part.start, part.end, wanted, table) &&
         (kind == PART_BONDS ? read_bonds(ctx, table, builder)
                             : read_sites(ctx, table, kind == PART_VECTORS, builder));
}

// Brackets and dictionaries show that a line is an edge. Plain words and numbers do not.
static bool is_bare(const CellPart *bonds) {
  return !bonds->sure_name && !strpbrk(bonds->start, "([{");
}

static const char *last_line(CellPart part) {
  const char *at = part.end;
  while (at > part.start && at[-1] == '\n')
    at--;
  while (at > part.start && at[-1] != '\n')
    at--;
  return at;
}

// NULL unless the file is a whole sample.
static const char *open_ends_of(Context *ctx, const char *text) {
  static const char START[] = "# " SAMPLE_NOTE ": " SAMPLE_WORDS;
  for (; *text == '#' && strncmp(text, START, strlen(START)) != 0; text += *text == '\n')
    text += strcspn(text, "\n");
  return *text == '#' ? context_format(ctx, "%.*s", (int)strspn(text + strlen(START), "xyzno"),
                                       text + strlen(START))
                      : NULL;
}

bool cell_parse(Context *ctx, const char *file, Text *bytes, UnitCell *out) {
  static const char *const ONE_CELL[] = {"1", "1x1", "1x1x1"};
  Text text;
  CellPart parts[CELL_PARTS];
  if (!tables_decode(ctx, file, bytes, &text))
    return false;
  context_free(ctx, bytes->data);
  if (!cell_parts_find(ctx, text.data, parts))
    return FAIL(ctx, "%s: %s", file, ctx->error);
  CellBuilder builder = {.cell.open = open_ends_of(ctx, text.data)};
  // A small box has two bonds between some sites, and so has its sample.
  const bool is_sample = builder.cell.open,
             has_bare_bonds = parts[PART_BONDS].start && is_bare(&parts[PART_BONDS]);
  const Separator separator =
      has_bare_bonds && strpbrk(last_line(parts[PART_BONDS]), ",;") ? BY_COMMA : BY_BLANKS;
  LongTable last = {0};
  for (CellPartKind kind = 0; kind < CELL_PARTS; kind++)
    if (parts[kind].start && !read_part(ctx, file, parts[kind], kind, &builder, &last))
      return false;
  if (!cell_builder_finish(ctx, &builder, out))
    return FAIL(ctx, "%s: %s", file, ctx->error);
  if (has_bare_bonds && *last.head.rows->cells[0] &&
      !first_bond_check(ctx, out, last.head.rows, last.head.column_count, separator))
    return false;
  context_free(ctx, text.data);
  if (!is_sample && !cell_check_repeats(ctx, out))
    return FAIL(ctx, "%s: %s; list it once, with the sum of the couplings if they are to add up",
                file, ctx->error);
  out->cells = out->open ? ONE_CELL[out->dimension - 1] : NULL;
  return true;
}

bool cell_find(Context *ctx, const char *name, UnitCell *out) {
  if (unit_cell_named(ctx, name, out))
    return true;
  if (strcmp(name, "-") != 0 && !file_exists(name))
    return FAIL(ctx, "the lattice '%s' is no file, and not " CELL_NAMES, name);
  Text bytes;
  return file_read(ctx, name, MAX_TABLE_SIZE, &bytes) &&
         cell_parse(ctx, file_display_name(name), &bytes, out);
}
