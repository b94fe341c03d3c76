#include "base/vector.h"

const char *const VECTOR_PATH_NAMES[] = {"auto", "portable", "avx2", "avx512", NULL};

static VectorPath best_path(void) {
#ifdef XY_X86_PATHS // build.mk has compiled them
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    return __builtin_cpu_supports("avx512vl") ? PATH_AVX512 : PATH_AVX2;
#endif
  return PATH_PORTABLE;
}

bool vector_path_resolve(Context *ctx, VectorPath *path) {
  if (*path == PATH_AUTO)
    *path = best_path();
  return *path <= best_path() ||
         FAIL(ctx, "this processor or build has no %s path", VECTOR_PATH_NAMES[*path]);
}
