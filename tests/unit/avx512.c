// The AVX-512 path compiled over SIMDe's portable versions of its instructions.
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx2.h>
#include <simde/x86/avx512/compress.h>
#include <simde/x86/avx512/expand.h>

#define XY_EMULATED_X86
#define passes_avx512 passes_avx512_emulated
#include "sampler/loop/path_avx512.c" // NOLINT(bugprone-suspicious-include)
