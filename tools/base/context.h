// The memory and the messages of one task. The library neither prints nor exits: a function
// that fails leaves its reason here and returns false, and the main decides what to do.
#ifndef XY_CONTEXT_H
#define XY_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MESSAGE_SIZE = 1024 };

typedef struct Allocation Allocation;
typedef struct Cleanup Cleanup;

typedef struct {
  char text[MESSAGE_SIZE];
  const char *kind;   // the format of a warning that may repeat, or NULL
  size_t more;        // further ones of its kind, for which it stands
  size_t name_length; // of the name that context_name_warnings has put before the text
  bool is_remark;
  bool is_old; // It has come with an input.
} Warning;

// The kinds of failure that some caller treats apart.
typedef enum {
  FAILURE_PLAIN,
  FAILURE_TOO_FEW_POINTS, // a fit has no degree of freedom
  FAILURE_OF_INPUT,       // an input stands in for a table that could not be made
  FAILURE_EMPTY_INPUT
} Failure;

typedef struct {
  Allocation *allocations;
  void (*out_of_memory)(size_t bytes); // must not return
  char error[MESSAGE_SIZE];
  Failure failure; // It stays while callers add the place to the error; whoever goes on resets it.
  Warning *warnings;
  size_t warning_count;
  Cleanup *cleanups;
} Context;

#define PRINTF_LIKE(string) __attribute__((format(printf, (string), (string) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// Zeroed memory that lives until it is freed or the context is released. Never NULL.
void *context_alloc(Context *ctx, size_t count, size_t size) __attribute__((returns_nonnull));
// Allocates zeroed memory that starts on a cache line. It cannot be resized or freed on its own.
void *context_alloc_aligned(Context *ctx, size_t count, size_t size)
    __attribute__((returns_nonnull));
// The same, for an array that is large and read at random: it asks for the system's large pages.
void *context_alloc_large(Context *ctx, size_t count, size_t size) __attribute__((returns_nonnull));
// Like realloc, this keeps the contents and leaves the new part unset. `memory` may be NULL.
void *context_resize(Context *ctx, void *memory, size_t count, size_t size)
    __attribute__((returns_nonnull));
void context_free(Context *ctx, void *memory);
void context_release(Context *ctx);
// Has context_release call the function first, for an object that holds another library's memory.
void context_on_release(Context *ctx, void (*clean_up)(void *object), void *object);
// Passes on a pointer from another library's allocator, or reports that it failed.
void *context_require(const Context *ctx, void *memory) __attribute__((returns_nonnull));

#define NEW(ctx, type, count) ((type *)context_alloc(ctx, count, sizeof(type)))
#define RESIZE(ctx, array, count) ((array) = context_resize(ctx, array, count, sizeof *(array)))

char *context_format(Context *ctx, const char *format, ...) PRINTF_LIKE(2);
// The arguments may include the previous error, so that a caller can add the place.
void context_error(Context *ctx, const char *format, ...) PRINTF_LIKE(2);
// Every different warning is kept.
void context_warn(Context *ctx, const char *format, ...) PRINTF_LIKE(2);
// For one that may come for every row. The first is kept, and the others are only counted.
void context_warn_again(Context *ctx, const char *format, ...) PRINTF_LIKE(2);
// A remark explains a result that is right as it stands. It goes into a table's header, and not to
// standard error. Remarks are kept among the warnings, and repeat as in context_warn_again.
void context_remark(Context *ctx, const char *format, ...) PRINTF_LIKE(2);
// Puts a name before the warnings from number `first` on. One that an earlier name has had too, but
// for its numbers, is only counted there.
void context_name_warnings(Context *ctx, size_t first, const char *name);
// Whether they differ only in their numbers.
bool messages_are_alike(const char *a, const char *b);
// With that count.
const char *context_warning(Context *ctx, size_t index);

#define FAIL(ctx, ...) (context_error(ctx, __VA_ARGS__), false)
#define FAIL_AS(ctx, kind, ...) ((ctx)->failure = (kind), FAIL(ctx, __VA_ARGS__))

static inline size_t size_min(size_t a, size_t b) {
  return a < b ? a : b;
}

static inline size_t size_max(size_t a, size_t b) {
  return a > b ? a : b;
}

#endif
