#include "correlate/pairs.h"

#include "lattice/turn.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// glibc offers clang no CMPLX.
static double complex complex_of(double real, double imaginary) {
  const union {
    double parts[2];
    double complex number;
  } both = {{real, imaginary}};
  return both.number;
}

// The difference of two lines' `place` says how many cells they are apart.
typedef struct {
  uint32_t kind, point, place;
  int32_t sign; // of S^1
} LinePlace;

typedef struct {
  LinePlace at;
  int32_t spin;
} Member;

struct Pairs {
  Run run;
  const Lattice *lattice;
  const Grid *grid;
  size_t kinds, lines, longest_short;
  LinePlace *places, *site_places; // by line, and by site
  const uint32_t *point_of;        // by a difference of places, which may be negative
  uint32_t *opposite;              // by point of the grid
  uint32_t *ends;                  // by label: where its members end
  Member *members;
  double complex *fields; // [kind][point]
  double complex
      *spectra; // as the sums. Each is Re - Im of a Hermitian spectrum, as Hartley has it
  bool has_spectra;
};

static void place_sites(Context *ctx, const Lattice *lattice, bool by_site, Pairs *p) {
  const uint32_t *cells = lattice->cells;
  int32_t at[MAX_DIMENSION];
  p->point_of = grid_points_of_differences(ctx, p->grid, cells);
  const int8_t *signs = turn_signs(ctx, lattice);
  for (uint32_t cell = 0; cell < lattice_cell_count(lattice); cell++) {
    grid_steps(cells, cell, at);
    const uint32_t place = grid_place_of_cell(cells, cell);
    for (uint32_t site = 0; site < lattice->cell.site_count; site++) {
      const uint32_t number = lattice_site(lattice, cell, site).site;
      p->site_places[number] =
          (LinePlace){by_site ? site : 0, (uint32_t)grid_index(p->grid, at), place, signs[number]};
    }
  }
}

void pairs_begin_chain(Pairs *p, const Run *run, const Lattice *lattice) {
  p->run = *run;
  p->lattice = lattice;
  p->lines = 0;
  for (uint32_t site = 0; site < lattice->sites; site++)
    for (uint32_t k = lattice_lines_of(lattice, site).count; k--;)
      p->places[p->lines++] = p->site_places[site];
}

Pairs *pairs_new(Context *ctx, const Lattice *lattice, const Grid *grid, bool by_site) {
  const size_t kinds = by_site ? lattice->cell.site_count : 1, lines = lattice->lines;
  const double transform =
      (double)(kinds * grid->count) * (log2((double)grid->count) + (double)kinds);
  Pairs *p = NEW(ctx, Pairs, 1);
  *p = (Pairs){.grid = grid,
               kinds,
               lines,
               (size_t)sqrt(2 * transform),
               NEW(ctx, LinePlace, lines),
               NEW(ctx, LinePlace, lattice->sites),
               .opposite = NEW(ctx, uint32_t, grid->count),
               .ends = NEW(ctx, uint32_t, lines + 2),
               .members = NEW(ctx, Member, lines),
               .fields = NEW(ctx, double complex, kinds * grid->count),
               .spectra = NEW(ctx, double complex, kinds *kinds * grid->count)};
  place_sites(ctx, lattice, by_site, p);
  for (size_t k = 0; k < grid->count; k++) {
    int32_t at[MAX_DIMENSION];
    grid_steps(grid->points, k, at);
    p->opposite[k] = (uint32_t)grid_index(grid, (int32_t[]){-at[0], -at[1], -at[2]});
  }
  return p;
}

static void sort_by_label(Pairs *p, const Snapshot *snapshot) {
  uint32_t *ends = p->ends;
  memset(ends, 0, (snapshot->label_count + 2) * sizeof *ends);
  for (size_t line = 0; line < p->lines; line++)
    ends[abs(snapshot->labels[line]) + 1]++;
  for (size_t label = 0; label < snapshot->label_count; label++)
    ends[label + 1] += ends[label];
  for (size_t line = 0; line < p->lines; line++) {
    const int32_t label = snapshot->labels[line];
    p->members[ends[abs(label)]++] = (Member){p->places[line], label < 0 ? -1 : 1};
  }
}

typedef struct {
  const Member *first, *end;
  double weight; // of its pairs in S^1
} Loop;

static void add_selves(const Pairs *p, Loop loop, double complex *sums) {
  for (const Member *a = loop.first; a < loop.end; a++)
    sums[a->at.kind * (p->kinds + 1) * p->grid->count] += complex_of(loop.weight / 2, 0.5);
}

static void add_short_loop(const Pairs *p, Loop loop, double complex *sums) {
  const size_t points = p->grid->count;
  add_selves(p, loop, sums);
  for (const Member *a = loop.first; a < loop.end; a++) {
    double complex *row = sums + a->at.kind * p->kinds * points;
    const uint32_t *point_of = p->point_of - a->at.place;
    for (const Member *b = a + 1; b < loop.end; b++)
      row[b->at.kind * points + point_of[b->at.place]] +=
          complex_of(loop.weight * (a->at.sign * b->at.sign), a->spin * b->spin);
  }
}

static inline double hartley_product(double complex a, double complex b) {
  return creal(a) * (creal(b) - cimag(b)) + cimag(a) * (creal(b) + cimag(b));
}

// Takes the fields' real and imaginary parts apart by their symmetry in k, and clears them.
static void add_fields(Pairs *p, double weight) {
  const size_t points = p->grid->count;
  double complex *spectrum = p->spectra;
  for (size_t kind = 0; kind < p->kinds; kind++)
    grid_transform(p->grid, p->fields + kind * points);
  for (const double complex *a = p->fields; a < p->fields + p->kinds * points; a += points)
    for (const double complex *b = p->fields; b < p->fields + p->kinds * points; b += points)
      for (size_t k = 0; k < points; k++) {
        const double complex a_back = conj(a[p->opposite[k]]), b_back = conj(b[p->opposite[k]]);
        *spectrum++ += complex_of(weight * hartley_product(a[k] + a_back, b[k] + b_back),
                                  hartley_product(a[k] - a_back, b[k] - b_back));
      }
  memset(p->fields, 0, p->kinds * points * sizeof *p->fields);
  p->has_spectra = true;
}

static double bias_of(const Pairs *p, const Snapshot *snapshot, size_t label) {
  const double tilt = system_source(&p->run.system) * run_tick_share(&p->run);
  return tilt > 0 ? tanh(tilt * (double)snapshot->lengths[label]) : 0;
}

void pairs_add(Pairs *p, const Snapshot *snapshot, double complex *sums) {
  const size_t points = p->grid->count;
  sort_by_label(p, snapshot);
  add_selves(p, (Loop){p->members, p->members + p->ends[0], 1}, sums);
  for (size_t label = 1; label <= snapshot->label_count; label++) {
    const double bias = bias_of(p, snapshot, label);
    const Loop loop = {p->members + p->ends[label - 1], p->members + p->ends[label],
                       1 - bias * bias};
    if ((size_t)(loop.end - loop.first) <= p->longest_short) {
      add_short_loop(p, loop, sums);
      continue;
    }
    for (const Member *a = loop.first; a < loop.end; a++)
      p->fields[a->at.kind * points + a->at.point] += complex_of(a->at.sign, a->spin);
    add_fields(p, loop.weight);
  }
  if (p->run.system.field == 0)
    return;
  for (size_t label = 1; label <= snapshot->label_count; label++) {
    const double bias = bias_of(p, snapshot, label);
    for (const Member *a = p->members + p->ends[label - 1]; a < p->members + p->ends[label]; a++)
      p->fields[a->at.kind * points + a->at.point] += a->at.sign * bias;
  }
  add_fields(p, 1);
}

// The sums hold 4 <S S>, and half of it in each order.
void pairs_add_passages(Pairs *p, const Passages *passages, double complex *sums) {
  const size_t points = p->grid->count;
  const uint32_t sites = p->lattice->sites;
  const double weight = 2 * passage_weight(p->lattice, passages);
  for (size_t k = 0; k < passages->count; k++) {
    const LinePlace tail = p->site_places[passages->items[k].tail],
                    head = p->site_places[passages->items[k].head];
    sums[(tail.kind * p->kinds + head.kind) * points + (p->point_of - tail.place)[head.place]] +=
        tail.sign * head.sign * weight;
  }
  for (uint32_t site = 0; site < sites; site++)
    sums[p->site_places[site].kind * (p->kinds + 1) * points] +=
        2 * passages_self_correlation(p->lattice, passages, site);
  for (size_t copy = 0; copy < COPIES; copy++) {
    for (uint32_t site = 0; site < sites; site++) {
      const LinePlace at = p->site_places[site];
      p->fields[at.kind * points + at.point] +=
          complex_of(0, passages->spins[copy * sites + site] / sqrt(COPIES));
    }
    add_fields(p, 0);
  }
}

// Hartley's transform is its own inverse. Each field was doubled above, and each pair counts half.
void pairs_flush(Pairs *p, double complex *sums) {
  const size_t points = p->grid->count, count = p->kinds * p->kinds * points;
  const double unit = 1 / (8 * (double)points);
  for (size_t first = 0; p->has_spectra && first < count; first += points) {
    double complex *spectrum = p->spectra + first;
    grid_transform(p->grid, spectrum);
    for (size_t r = 0; r < points; r++)
      sums[first + r] += unit * (complex_of(0.5, 0.5) * spectrum[r] +
                                 complex_of(0.5, -0.5) * spectrum[p->opposite[r]]);
    memset(spectrum, 0, points * sizeof *spectrum);
  }
  p->has_spectra = false;
}
