#include "base/key_list.h"

#include <string.h>

static size_t size_of_key(const KeyList *list, uint32_t number) {
  return list->starts[number + 1] - list->starts[number];
}

// The hash is FNV-1a, and the search goes on through the next slots.
static uint32_t *slot_of(const KeyList *list, const void *key, size_t size) {
  uint32_t hash = 2166136261U;
  for (size_t k = 0; k < size; k++)
    hash = (hash ^ ((const uint8_t *)key)[k]) * 16777619U;
  for (hash ^= hash >> 15;; hash++) {
    uint32_t *slot = &list->slots[hash & (list->slot_count - 1)];
    if (!*slot || (size_of_key(list, *slot - 1) == size &&
                   !memcmp(list->bytes.data + list->starts[*slot - 1], key, size)))
      return slot;
  }
}

uint32_t key_list_find(const KeyList *list, const void *key, size_t size) {
  const uint32_t entry = list->count ? *slot_of(list, key, size) : 0;
  return entry ? entry - 1 : list->count;
}

static void grow(Context *ctx, KeyList *list) {
  if (!list->count)
    list->bytes = text_new(ctx);
  context_free(ctx, list->slots);
  list->slot_count = list->count ? 2 * list->slot_count : 16;
  list->slots = NEW(ctx, uint32_t, list->slot_count);
  RESIZE(ctx, list->starts, list->slot_count / 2 + 1);
  list->starts[0] = 0;
  for (uint32_t k = 0; k < list->count; k++)
    *slot_of(list, list->bytes.data + list->starts[k], size_of_key(list, k)) = k + 1;
}

uint32_t key_list_add(Context *ctx, KeyList *list, const void *key, size_t size) {
  if (2 * list->count == list->slot_count)
    grow(ctx, list);
  uint32_t *slot = slot_of(list, key, size);
  if (!*slot) {
    text_append(&list->bytes, key, size);
    list->starts[ *slot = ++list->count] = list->bytes.size;
  }
  return *slot - 1;
}

void key_list_free(Context *ctx, KeyList *list) {
  context_free(ctx, list->bytes.data);
  context_free(ctx, list->starts);
  context_free(ctx, list->slots);
  *list = (KeyList){0};
}

uint32_t key_list_find_name(const KeyList *list, const char *name) {
  return key_list_find(list, name, strlen(name) + 1);
}

uint32_t key_list_add_name(Context *ctx, KeyList *list, const char *name) {
  return key_list_add(ctx, list, name, strlen(name) + 1);
}

const char **key_list_names(Context *ctx, KeyList *list) {
  const char **names = NEW(ctx, const char *, list->count);
  for (uint32_t k = 0; k < list->count; k++)
    names[k] = list->bytes.data + list->starts[k];
  list->bytes.data = NULL; // The names keep it.
  key_list_free(ctx, list);
  return names;
}
