#include "sampler/lanes_portable.h"
#include "sampler/loop/engine.h"

#include "sampler/loop/passes.h"

const Passes *passes_portable(void) {
  lanes_prepare();
  return &PASSES;
}
