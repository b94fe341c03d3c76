// A hash table that numbers distinct keys in the order in which they come. A key is any bytes, so
// a struct that serves as one must have no padding.
#ifndef XY_KEY_LIST_H
#define XY_KEY_LIST_H

#include "base/text.h"

// It starts from zero.
typedef struct {
  Text bytes;      // the keys, one after the other
  size_t *starts;  // of each key in those, and then their end
  uint32_t *slots; // the keys' numbers plus 1
  uint32_t count, slot_count;
} KeyList;

// The key's number, or `count` if the list lacks it.
uint32_t key_list_find(const KeyList *list, const void *key, size_t size);
// The key's number. A key that the list lacks is added, and gets the next.
uint32_t key_list_add(Context *ctx, KeyList *list, const void *key, size_t size);
void key_list_free(Context *ctx, KeyList *list);

// The same for keys that are strings.
uint32_t key_list_find_name(const KeyList *list, const char *name);
uint32_t key_list_add_name(Context *ctx, KeyList *list, const char *name);
// All those strings by number. The list is empty afterwards.
const char **key_list_names(Context *ctx, KeyList *list);

#endif
