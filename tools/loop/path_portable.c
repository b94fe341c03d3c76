#include "loop/engine.h"
#include "sampling/lanes_portable.h"

#include "loop/passes.h"

const Passes *passes_portable(void) {
  lanes_prepare();
  return &PASSES;
}
