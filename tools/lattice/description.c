#include "lattice/description.h"

#include "base/checksum.h"
#include "base/number.h"
#include "lattice/product.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

const LatticeKeyInfo LATTICE_KEY_INFO[LATTICE_KEYS] = {
    {"lattice", "square", "", "geometry", "NAME|FILE",
     CELL_NAMES "; or a cell's file, which xy-lattice --help describes"},
    {"cells", NULL, "", "", "A[xB[xC]]", "cells along each axis, in place of --size"},
    {"sides", "1x1", "a", "", "A[xB[xC]]",
     "the lengths of a cell without vectors (default 1 for your own)"},
    {"open", "no", "open", "boundary boundaries bc obc", "AXES", "open ends, as in xy"},
    {"coupling", "1", "g", "g j2 j' jp jperp", "G",
     "the value of g in the cell's bonds (default 1)"},
    {"spin", "0.5", "S", "s", "S[,S...]",
     "1/2, 1, 3/2, ..., repeated over the cell's sites (default 0.5)"},
    {"sites"},
    {"components"},
    {"model"}};

LatticeKey lattice_key_named(const char *name) {
  LatticeKey word = 0;
  while (word < LATTICE_KEYS && strcmp(LATTICE_KEY_INFO[word].name, name) != 0)
    word++;
  return word;
}

uint32_t square_components(double delta, double size) {
  return delta == -1 || (delta == 1 && fmod(size, 2) == 0) ? 3 : 2;
}

LatticeDescription description_of_square(Context *ctx, double size, double delta) {
  LatticeDescription words = {0};
  for (LatticeKey k = 0; k < LATTICE_KEYS; k++)
    words.of[k] = LATTICE_KEY_INFO[k].of_square;
  if (size > 0) {
    words.of[KEY_CELLS] = description_write_dimensions(ctx, (Dimensions){2, {size, size}});
    words.of[KEY_SITES] = context_format(ctx, "%s", number_exact(size * size).text);
  }
  words.of[KEY_COMPONENTS] = square_components(delta, size) == 3 ? "3" : "2";
  words.of[KEY_MODEL] = description_model(ctx, words, delta, 0);
  return words;
}

bool description_is_unusual(Context *ctx, LatticeDescription words, LatticeKey word) {
  const char *text = words.of[word];
  UnitCell cell;
  if (!text || word != KEY_SIDES)
    return text && (!LATTICE_KEY_INFO[word].of_square ||
                    strcmp(text, LATTICE_KEY_INFO[word].of_square) != 0);
  return unit_cell_named(ctx, words.of[KEY_LATTICE], &cell)
             ? strcmp(text, cell.sides) != 0
             : strncmp(text, "1x1x1", strlen(text)) != 0;
}

const char *description_text(Context *ctx, LatticeDescription words) {
  Text text = text_new(ctx);
  text_printf(&text, "%s", words.of[KEY_LATTICE]);
  for (LatticeKey k = KEY_SIDES; k < LATTICE_OPTIONS; k++)
    if (description_is_unusual(ctx, words, k))
      text_printf(&text, ", %s %s", LATTICE_KEY_INFO[k].name, words.of[k]);
  return text.data;
}

const char *description_tag(Context *ctx, LatticeDescription words) {
  enum { LONGEST = 24 };
  Text text = text_new(ctx);
  text_printf(&text, "%s", words.of[KEY_LATTICE]);
  for (LatticeKey k = KEY_SIDES; k < LATTICE_OPTIONS; k++) {
    const char *word = words.of[k];
    if (description_is_unusual(ctx, words, k))
      text_printf(&text, "-%s%s", LATTICE_KEY_INFO[k].tag,
                  strlen(word) > LONGEST
                      ? context_format(ctx, "%u", checksum_of(word, strlen(word)))
                      : word);
  }
  for (char *comma = text.data; (comma = strchr(comma, ','));)
    *comma = '_';
  return text.data;
}

const char *description_model(Context *ctx, LatticeDescription words, double delta, double beta) {
  return context_format(ctx, "%s-delta%.12g%s", description_tag(ctx, words), delta,
                        beta > 0 ? context_format(ctx, "-beta%.12g", beta) : "");
}

bool description_read_dimensions(Context *ctx, LatticeKey word, const char *text, uint32_t axes,
                                 Dimensions *out) {
  const bool is_whole = word == KEY_CELLS;
  *out = (Dimensions){0};
  for (char *rest = context_format(ctx, "%s", text); rest;) {
    double value = 0;
    if (out->count == MAX_DIMENSION || !number_parse_real(strsep(&rest, "xX"), &value) ||
        !(value >= 1e-12 && value <= 1e12) || (is_whole && value != floor(value)))
      return FAIL(ctx,
                  "%s needs a positive %snumber for each of up to 3 axes, as in 4x3, not '%.40s'",
                  LATTICE_KEY_INFO[word].name, is_whole ? "whole " : "", text);
    out->along[out->count++] = value;
  }
  return !axes || out->count == axes ||
         FAIL(ctx, "%s '%.40s' has %u ax%s, and the lattice has %u", LATTICE_KEY_INFO[word].name,
              text, out->count, out->count == 1 ? "is" : "es", axes);
}

bool description_read_open(Context *ctx, const char *text, uint32_t axes, uint32_t *out) {
  *out = 0;
  if (!strcmp(text, "-") || !strcasecmp(text, "no") || !strcasecmp(text, "none"))
    return true;
  for (const char *c = text; *c; c++) {
    const char *letter = memchr(AXIS_LETTERS, tolower((unsigned char)*c), axes);
    if (!letter && *c != ',')
      return FAIL(ctx, "open '%.40s' must be among the lattice's axes, which are %.*s", text,
                  (int)axes, AXIS_LETTERS);
    *out |= letter ? 1U << (letter - AXIS_LETTERS) : 0;
  }
  return true;
}

bool description_read_spin(const char *word, uint8_t *twice) {
  Product spin;
  if (!product_parse(word, &spin) || spin.has_g)
    return false;
  *twice = (uint8_t)fmin(MAX_TWICE_SPIN, fmax(0, 2 * spin.factor));
  return *twice == 2 * spin.factor;
}

bool description_read_spins(Context *ctx, const char *text, Spins *out) {
  *out = (Spins){NEW(ctx, uint8_t, strlen(text) + 1), 0};
  for (char *rest = context_format(ctx, "%s", text); rest;)
    if (!description_read_spin(strsep(&rest, ","), &out->twice[out->count]) ||
        !out->twice[out->count++])
      return FAIL(ctx,
                  "a spin is a multiple of 1/2 from 0.5 to %d, and several have commas between "
                  "them; not '%.40s'",
                  MAX_TWICE_SPIN / 2, text);
  size_t period = 1;
  while (out->count % period || memcmp(out->twice, out->twice + period, out->count - period) != 0)
    period++;
  out->count = period;
  return true;
}

const char *description_write_dimensions(Context *ctx, Dimensions dimensions) {
  Text text = text_new(ctx);
  for (uint32_t axis = 0; axis < dimensions.count; axis++)
    text_printf(&text, "%s%.12g", axis ? "x" : "", dimensions.along[axis]);
  return text.data;
}

const char *description_write_open(Context *ctx, uint32_t open) {
  return open ? context_format(ctx, "%s%s%s", open & 1 ? "x" : "", open & 2 ? "y" : "",
                               open & 4 ? "z" : "")
              : LATTICE_KEY_INFO[KEY_OPEN].of_square;
}

// A table's reader would take 1,2 for a number with a decimal comma.
const char *description_write_spins(Context *ctx, Spins spins) {
  Text text = text_new(ctx);
  for (size_t k = 0; k < spins.count; k++)
    text_printf(&text, spins.count > 1 ? "%s%.1f" : "%s%g", k ? "," : "", spins.twice[k] / 2.0);
  return text.data;
}
