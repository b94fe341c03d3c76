#include "stream/writer.h"

#include "base/file.h"

Writer writer_new(Context *ctx, bool plain) {
  Writer writer = {.ctx = ctx,
                   .descriptor = -1,
                   .flush_size = 1 << 16,
                   .pending = text_new(ctx),
                   .packed = text_new(ctx)};
  if (!plain) {
    writer.zstd = context_require(ctx, ZSTD_createCCtx());
    // The digits are random, so all the gain is in the entropy coder, which level 1 has.
    ZSTD_CCtx_setParameter(writer.zstd, ZSTD_c_compressionLevel, 1);
    ZSTD_CCtx_setParameter(writer.zstd, ZSTD_c_minMatch, 7);
    ZSTD_CCtx_setParameter(writer.zstd, ZSTD_c_checksumFlag, 1);
  }
  return writer;
}

void writer_use_little_memory(Writer *writer) {
  writer->flush_size = 1 << 14;
  if (writer->zstd)
    ZSTD_CCtx_setParameter(writer->zstd, ZSTD_c_windowLog, 15);
}

void writer_seek_few_matches(Writer *writer) {
  if (writer->zstd)
    ZSTD_CCtx_setParameter(writer->zstd, ZSTD_c_hashLog, 8);
}

static bool compress(Writer *w, ZSTD_EndDirective directive) {
  ZSTD_inBuffer input = {w->pending.data, w->pending.size, 0};
  for (size_t left = 1; left;) {
    const size_t room = ZSTD_CStreamOutSize();
    ZSTD_outBuffer output = {text_reserve(&w->packed, room), room, 0};
    left = ZSTD_compressStream2(w->zstd, &output, &input, directive);
    if (ZSTD_isError(left))
      return FAIL(w->ctx, "cannot compress: %s", ZSTD_getErrorName(left));
    w->packed.size += output.pos;
  }
  w->in_frame = directive != ZSTD_e_end;
  return true;
}

bool writer_pack(Writer *w, bool end_frame) {
  checksum_add(&w->text, w->pending.data, w->pending.size);
  if (!w->zstd)
    text_append(&w->packed, w->pending.data, w->pending.size);
  else if ((w->pending.size || w->in_frame) && !compress(w, end_frame ? ZSTD_e_end : ZSTD_e_flush))
    return false;
  w->pending.size = 0;
  return true;
}

bool writer_flush(Writer *w, bool end_frame) {
  if (!writer_pack(w, end_frame) || !file_write_all(w->ctx, w->descriptor, w->name, &w->packed))
    return false;
  checksum_add(&w->bytes, w->packed.data, w->packed.size);
  w->packed.size = 0;
  return true;
}

void writer_free(Writer *writer) {
  ZSTD_freeCCtx(writer->zstd);
  writer->zstd = NULL;
}
