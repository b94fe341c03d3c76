// A lattice as text: how options, stream headers, tables and run lists have it.
#ifndef XY_DESCRIPTION_H
#define XY_DESCRIPTION_H

#include "lattice/cell.h"

// The keys are in the order of a table's columns. Those from LATTICE_OPTIONS on follow from the
// others.
typedef enum {
  KEY_LATTICE,
  KEY_CELLS,
  KEY_SIDES,
  KEY_OPEN,
  KEY_COUPLING,
  KEY_SPIN,
  LATTICE_OPTIONS,
  KEY_SITES = LATTICE_OPTIONS,
  KEY_COMPONENTS,
  KEY_MODEL, // one word for all that the theory's constants depend on
  LATTICE_KEYS
} LatticeKey;

typedef struct {
  const char *name;
  const char *of_square;       // the paper's lattice; NULL if it depends on the box
  const char *tag, *aliases;   // as in ParameterInfo
  const char *argument, *help; // of its option
} LatticeKeyInfo;

extern const LatticeKeyInfo LATTICE_KEY_INFO[LATTICE_KEYS];

static inline bool lattice_key_is_of_material(LatticeKey word) {
  return LATTICE_KEY_INFO[word].of_square != NULL;
}

// NULL for what is not said.
typedef struct {
  const char *of[LATTICE_KEYS];
} LatticeDescription;

static inline bool description_is_given(LatticeDescription words) {
  bool any = false;
  for (LatticeKey k = 0; k < LATTICE_OPTIONS; k++)
    any |= words.of[k] != NULL;
  return any;
}

// LATTICE_KEYS if there is none of that name.
LatticeKey lattice_key_named(const char *name);
// The number of components of Phi on the paper's periodic square lattice at spin 1/2.
uint32_t square_components(double delta, double size);
LatticeDescription description_of_square(Context *ctx, double size, double delta);
// Whether it must be said.
bool description_is_unusual(Context *ctx, LatticeDescription words, LatticeKey word);
// The lattice apart from its box, with only what is unusual: "honeycomb, spin 1".
const char *description_text(Context *ctx, LatticeDescription words);
// Describes a lattice for a file's name, as in "honeycomb-S1".
const char *description_tag(Context *ctx, LatticeDescription words);
// With delta, and with beta unless that is 0.
const char *description_model(Context *ctx, LatticeDescription words, double delta, double beta);

// A positive number for each axis, as in 4x3.
typedef struct {
  uint32_t count;
  double along[MAX_DIMENSION];
} Dimensions;

// If `axes` is 0, any number of them serves.
bool description_read_dimensions(Context *ctx, LatticeKey word, const char *text, uint32_t axes,
                                 Dimensions *out);
// A bit for each open axis.
bool description_read_open(Context *ctx, const char *text, uint32_t axes, uint32_t *out);

#define OWN_SPINS "own" // the word for those of a cell whose sites differ in their own

// Reads a spin from 0 on, which is written as 1.5 or 3/2.
bool description_read_spin(const char *word, uint8_t *twice);

typedef struct {
  uint8_t *twice; // the shortest list that repeats to the same
  size_t count;
} Spins;

bool description_read_spins(Context *ctx, const char *text, Spins *out);

const char *description_write_dimensions(Context *ctx, Dimensions dimensions);
const char *description_write_open(Context *ctx, uint32_t open);
const char *description_write_spins(Context *ctx, Spins spins);

#endif
