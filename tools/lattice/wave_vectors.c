#include "lattice/wave_vectors.h"

#include "lattice/product.h"

#include <string.h>
#include <strings.h>

enum { MAX_WAVES = 3000000 };

typedef struct {
  Context *ctx;
  const Lattice *lattice;
  Basis periods, extents;
  double bond; // the shortest, or else a cell's side
  WaveVectors *out;
} Parser;

static Vector without_rounding(const Parser *p, Vector wave) {
  for (size_t k = 0; k < MAX_DIMENSION; k++)
    wave.of[k] = fabs(wave.of[k]) * p->bond < 1e-9 ? 0 : wave.of[k];
  return wave;
}

static void append(const Parser *p, Vector wave) {
  WaveVectors *out = p->out;
  if (!(out->count & (out->count - 1))) // doubles
    RESIZE(p->ctx, out->items, 2 * out->count + 1);
  out->items[out->count++] = without_rounding(p, wave);
}

static void append_once(const Parser *p, Vector wave) {
  for (size_t k = 0; k < p->out->count; k++)
    if (vector_length(vector_add(wave, -1, p->out->items[k])) * p->bond < 1e-9)
      return;
  append(p, wave);
}

static const char *text_of(const Parser *p, Vector wave, size_t parts) {
  Text text = text_new(p->ctx);
  wave = without_rounding(p, wave);
  for (size_t k = 0; k < MAX_DIMENSION && (k < parts || wave.of[k] != 0); k++)
    text_printf(&text, "%s%.7g", k ? "," : "", wave.of[k]);
  return text.data;
}

// Four digits serve to name an allowed one, unless the box is so long that they would name any.
static bool snap(const Parser *p, const char *text, size_t parts, Vector *wave) {
  const Vector nearest = torus_nearest_wave(&p->periods, *wave);
  double tolerance = 1e-3 / p->bond;
  for (uint32_t a = 0; a < p->periods.count; a++)
    tolerance = fmin(tolerance, 0.02 * vector_length(p->periods.waves[a]));
  if (vector_length(vector_add(nearest, -1, *wave)) > tolerance)
    return FAIL(
        p->ctx,
        "the box of %s cells does not allow the wave vector %.40s; the nearest that it does is %s",
        p->lattice->description.of[KEY_CELLS], text, text_of(p, nearest, parts));
  *wave = nearest;
  return true;
}

static bool parse_wave(const Parser *p, const char *text, Vector *out) {
  static const double MOST = 1e6;
  size_t parts = 0;
  *out = (Vector){0};
  for (char *rest = context_format(p->ctx, "%s", text); rest; parts++) {
    Product part;
    if (parts == MAX_DIMENSION || !product_parse(strsep(&rest, ","), &part) || part.has_g ||
        fabs(part.factor) * p->bond > MOST)
      return FAIL(p->ctx,
                  "a wave vector is up to three numbers, as in pi,2pi/3 or 0.5,0; not '%.40s'",
                  text);
    out->of[parts] = part.factor;
  }
  if (parts < p->lattice->cell.dimension)
    return FAIL(p->ctx, "the wave vector %.40s needs %u components", text,
                p->lattice->cell.dimension);
  return snap(p, text, parts, out);
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
  while (b) {
    const uint64_t rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

// How many steps of that basis's waves the line spans along one of its sides.
static uint64_t steps_along(const Basis *basis, uint32_t side, Vector line) {
  return (uint64_t)round(fabs(vector_dot(line, basis->sides[side])) / (2 * M_PI));
}

static bool append_line(const Parser *p, Vector from, Vector to) {
  enum { LONGEST = 10000 };
  const Vector line = vector_add(to, -1, from);
  uint64_t steps = 0;
  for (uint32_t a = 0; a < p->periods.count; a++)
    steps = common_divisor(steps, steps_along(&p->periods, a, line));
  const bool is_open = !steps;
  for (uint32_t a = 0; is_open && a < p->extents.count; a++)
    steps = size_max(steps, steps_along(&p->extents, a, line));
  if (steps > LONGEST)
    return FAIL(p->ctx, "a line has more than %d wave vectors", LONGEST);
  for (uint64_t step = 1; step < steps; step++)
    append_once(p, vector_add(from, (double)step / (double)steps, line));
  return true;
}

static bool parse_path(const Parser *p, char *rest) {
  Vector from = {0}, to;
  for (bool is_first = true; rest; is_first = false, from = to) {
    if (!parse_wave(p, strsep(&rest, ":"), &to) || (!is_first && !append_line(p, from, to)))
      return false;
    append_once(p, to);
  }
  return true;
}

// The first side's wave runs fastest.
static bool append_all(const Parser *p) {
  const double limit = 2 * M_PI / p->bond * (1 + 1e-6);
  double reach[MAX_DIMENSION] = {0}, count = 1;
  for (uint32_t a = 0; a < p->extents.count; a++) {
    const double *side = p->extents.sides[a].of;
    reach[a] = floor(limit * (fabs(side[0]) + fabs(side[1]) + fabs(side[2])) / (2 * M_PI));
    count *= 2 * reach[a] + 1;
  }
  if (count > MAX_WAVES)
    return FAIL(p->ctx, "all would be about %.2g wave vectors, which is above the limit of %d",
                count, MAX_WAVES);
  for (size_t number = 0; number < (size_t)count; number++) {
    Vector wave = {0};
    for (size_t a = 0, rest = number; a < p->extents.count; rest /= (size_t)(2 * reach[a++] + 1))
      wave = vector_add(wave, (double)(rest % (size_t)(2 * reach[a] + 1)) - reach[a],
                        p->extents.waves[a]);
    if (fmax(fabs(wave.of[0]), fmax(fabs(wave.of[1]), fabs(wave.of[2]))) <= limit)
      append(p, wave);
  }
  return true;
}

// A + after an exponent's e, or at the start of a number, is a sign.
static size_t path_length(const char *text) {
  size_t length = *text != '\0';
  while (text[length] && (text[length] != '+' || strchr("eE,:", text[length - 1])))
    length++;
  return length;
}

bool wave_vectors_parse(Context *ctx, const Lattice *lattice, const char *text, WaveVectors *out) {
  const double bond = lattice_shortest_bond(lattice);
  const Parser p = {ctx,
                    lattice,
                    torus_periods(lattice),
                    torus_extents(lattice),
                    bond > 0 ? bond : lattice->sides[0],
                    out};
  *out = (WaveVectors){0};
  if (!strcasecmp(text, ALL_WAVES))
    return append_all(&p);
  for (;; text++) {
    if (!parse_path(&p, context_format(ctx, "%.*s", (int)path_length(text), text)))
      return false;
    if (!*(text += path_length(text)))
      return true;
  }
}

double wave_vector_turns(const Lattice *lattice, Vector wave, uint32_t axis) {
  return vector_dot(wave, lattice->vectors[axis]) * lattice->cells[axis] / (2 * M_PI);
}

bool wave_vectors_suit_grid(const Lattice *lattice, WaveVectors waves) {
  enum { MANY = 48 };
  bool suit = waves.count >= MANY &&
              2 * waves.count >= (size_t)lattice->cell.site_count * lattice->sites / 8 &&
              waves.count >= (size_t)4 * lattice->cell.site_count * lattice->cell.site_count;
  for (size_t k = 0; suit && k < waves.count; k++)
    for (uint32_t axis = 0; axis < MAX_DIMENSION; axis++)
      suit &= lattice->cells[axis] == 1 ||
              fabs(remainder(wave_vector_turns(lattice, waves.items[k], axis), 1)) < 1e-9;
  return suit;
}
