// Writes a stream's text to a descriptor, plain or as Zstandard frames with checksums.
#ifndef XY_WRITER_H
#define XY_WRITER_H

#include "base/checksum.h"
#include "base/text.h"

#include <zstd.h>

typedef struct {
  Context *ctx;
  int descriptor;
  const char *name;
  ZSTD_CCtx *zstd; // NULL for plain text
  bool in_frame;
  Text pending;      // callers append their text here
  size_t flush_size; // how much of it is worth a flush
  Text packed;
  Checksum text, bytes; // of all that has been packed, and of all that has been written
} Writer;

Writer writer_new(Context *ctx, bool plain);
// Before the first text: compresses in small pieces, which saves most of a megabyte.
void writer_use_little_memory(Writer *writer);
// Between frames. On lists of redrawn loops it halves the time, and adds a twentieth to the size.
void writer_seek_few_matches(Writer *writer);
// Turns `pending` into `packed`, the bytes for the file.
bool writer_pack(Writer *writer, bool end_frame);
// Packs and writes. After the end of a frame, the file is valid as it stands.
bool writer_flush(Writer *writer, bool end_frame);
void writer_free(Writer *writer);

#endif
