#include "base/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

struct Allocation {
  _Alignas(max_align_t) Allocation *next;
  Allocation **link; // the pointer that points here
};

static _Noreturn void exhausted(const Context *ctx, size_t bytes) {
  if (ctx->out_of_memory)
    ctx->out_of_memory(bytes);
  abort();
}

static size_t total_bytes(const Context *ctx, size_t count, size_t size) {
  if (size && count > SIZE_MAX / 2 / size)
    exhausted(ctx, SIZE_MAX);
  return sizeof(Allocation) + count * size;
}

static void *attach(Context *ctx, Allocation *block, size_t bytes) {
  if (!block)
    exhausted(ctx, bytes);
  *block = (Allocation){ctx->allocations, &ctx->allocations};
  if (block->next)
    block->next->link = &block->next;
  ctx->allocations = block;
  return block + 1;
}

static Allocation *detach(void *memory) {
  if (!memory)
    return NULL;
  Allocation *block = (Allocation *)memory - 1;
  *block->link = block->next;
  if (block->next)
    block->next->link = block->link;
  return block;
}

void *context_alloc(Context *ctx, size_t count, size_t size) {
  const size_t bytes = total_bytes(ctx, count, size);
  return attach(ctx, calloc(1, bytes), bytes);
}

void *context_alloc_aligned(Context *ctx, size_t count, size_t size) {
  enum { CACHE_LINE = 64 };
  char *memory = context_alloc(ctx, total_bytes(ctx, count, size) + CACHE_LINE, 1);
  return memory + -(uintptr_t)memory % CACHE_LINE;
}

void *context_alloc_large(Context *ctx, size_t count, size_t size) {
#ifdef MADV_HUGEPAGE
  enum { LARGE_PAGE = 2 << 20 };
  const size_t bytes = total_bytes(ctx, count, size);
  if (bytes > LARGE_PAGE / 8) {
    char *memory = context_alloc(ctx, bytes + (size_t)2 * LARGE_PAGE, 1);
    memory += -(uintptr_t)memory % LARGE_PAGE;
    (void)madvise(memory, bytes + -bytes % LARGE_PAGE, MADV_HUGEPAGE); // it is only advice
    return memory;
  }
#endif
  return context_alloc_aligned(ctx, count, size);
}

void *context_resize(Context *ctx, void *memory, size_t count, size_t size) {
  const size_t bytes = total_bytes(ctx, count, size);
  return attach(ctx, realloc(detach(memory), bytes), bytes);
}

void context_free(Context *ctx, void *memory) {
  (void)ctx;
  free(detach(memory));
}

struct Cleanup {
  void (*clean_up)(void *object);
  void *object;
  Cleanup *next;
};

void context_on_release(Context *ctx, void (*clean_up)(void *object), void *object) {
  Cleanup *cleanup = NEW(ctx, Cleanup, 1);
  *cleanup = (Cleanup){clean_up, object, ctx->cleanups};
  ctx->cleanups = cleanup;
}

void context_release(Context *ctx) {
  for (; ctx->cleanups; ctx->cleanups = ctx->cleanups->next)
    ctx->cleanups->clean_up(ctx->cleanups->object);
  for (Allocation *block = ctx->allocations, *next = NULL; block; block = next) {
    next = block->next;
    free(block);
  }
  ctx->allocations = NULL;
  ctx->warnings = NULL;
  ctx->warning_count = 0;
}

void *context_require(const Context *ctx, void *memory) {
  if (!memory)
    exhausted(ctx, 0);
  return memory;
}

char *context_format(Context *ctx, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *text = NEW(ctx, char, size);
  va_start(arguments, format);
  vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return text;
}

// Messages quote users' file names and data, whose control characters must not break a line.
static void compose(char *message, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
static void compose(char *message, const char *format, va_list arguments) {
  char text[MESSAGE_SIZE] = "";
  vsnprintf(text, sizeof text, format, arguments);
  for (char *c = text; *c; c++)
    if ((unsigned char)*c < ' ')
      *c = '?';
  memcpy(message, text, sizeof text);
}

void context_error(Context *ctx, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  compose(ctx->error, format, arguments);
  va_end(arguments);
}

static void add_warning(Context *ctx, const Warning *warning) {
  for (Warning *old = ctx->warnings; ctx->warning_count && old < ctx->warnings + ctx->warning_count;
       old++) {
    if (!strcmp(old->text, warning->text))
      return;
    if (warning->kind && old->kind == warning->kind) {
      old->more++;
      return;
    }
  }
  RESIZE(ctx, ctx->warnings, ctx->warning_count + 1);
  ctx->warnings[ctx->warning_count++] = *warning;
}

void context_warn(Context *ctx, const char *format, ...) {
  Warning warning = {0};
  va_list arguments;
  va_start(arguments, format);
  compose(warning.text, format, arguments);
  va_end(arguments);
  add_warning(ctx, &warning);
}

void context_warn_again(Context *ctx, const char *format, ...) {
  Warning warning = {.kind = format};
  va_list arguments;
  va_start(arguments, format);
  compose(warning.text, format, arguments);
  va_end(arguments);
  add_warning(ctx, &warning);
}

void context_remark(Context *ctx, const char *format, ...) {
  Warning warning = {.kind = format, .is_remark = true};
  va_list arguments;
  va_start(arguments, format);
  compose(warning.text, format, arguments);
  va_end(arguments);
  add_warning(ctx, &warning);
}

const char *context_warning(Context *ctx, size_t index) {
  const Warning *warning = &ctx->warnings[index];
  return warning->more
             ? context_format(ctx, "%s (and %zu more like it)", warning->text, warning->more)
             : warning->text;
}

bool messages_are_alike(const char *a, const char *b) {
  static const char NUMBER[] = "0123456789.";
  for (;; a++, b++) {
    a += strspn(a, NUMBER);
    b += strspn(b, NUMBER);
    if (*a != *b || !*a)
      return *a == *b;
  }
}

void context_name_warnings(Context *ctx, size_t first, const char *name) {
  const size_t count = ctx->warning_count;
  ctx->warning_count = first;
  for (size_t k = first; k < count; k++) {
    Warning own = ctx->warnings[k], *old = ctx->warnings;
    while (old < ctx->warnings + first &&
           !messages_are_alike(old->text + old->name_length, own.text + own.name_length))
      old++;
    if (old < ctx->warnings + first) {
      old->more += 1 + own.more;
      continue;
    }
    snprintf(own.text, sizeof own.text, "%s", context_format(ctx, "%s: %s", name, own.text));
    own.name_length = size_min(strlen(own.text), own.name_length + strlen(name) + strlen(": "));
    own.kind = NULL;
    ctx->warnings[ctx->warning_count++] = own;
  }
}
