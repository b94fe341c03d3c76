// The instruction sets that the hot loops are compiled for. All give the very same numbers.
#ifndef XY_VECTOR_H
#define XY_VECTOR_H

#include "base/context.h"

typedef enum { PATH_AUTO, PATH_PORTABLE, PATH_AVX2, PATH_AVX512 } VectorPath;
extern const char *const VECTOR_PATH_NAMES[]; // ends with NULL

// Turns PATH_AUTO into the best path of this processor, and fails on one that it lacks.
bool vector_path_resolve(Context *ctx, VectorPath *path);

#endif
