// A chain's state as bytes, for its checkpoint. data/FORMATS.md has the format.
#ifndef XY_DIRECTED_STATE_H
#define XY_DIRECTED_STATE_H

#include "base/bytes.h"
#include "sampler/directed/chain.h"

void directed_chain_save(const DirectedChain *chain, Text *bytes);
// Into a new chain of the same run. Refuses whatever is no state of it.
bool directed_chain_restore(DirectedChain *chain, Bytes bytes);

#endif
