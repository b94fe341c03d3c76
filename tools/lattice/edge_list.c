#include "lattice/edge_list.h"

#include "base/key_list.h"

#include <ctype.h>
#include <string.h>

#define BLANKS " \t\n"
enum { MOST_KEYS = 32 };

typedef struct {
  const char *start, *end;
} Item;

static const char *after_comments(const char *text) {
  for (text += strspn(text, BLANKS); *text == '#'; text += strspn(text, BLANKS))
    text += strcspn(text, "\n");
  return text;
}

bool edge_list_is_one(const char *text) {
  bool has_number = false;
  text = after_comments(text);
  const size_t first_line = strcspn(text, "\n");
  if (*text == '[' || *text == '(' || strcspn(text, "{") < first_line ||
      strstr(text, "View([") == text + strcspn(text, "V"))
    return true;
  for (const char *c = text; *c && !has_number; c++)
    has_number = isdigit((unsigned char)*c) && (c == text || strchr(BLANKS ",;\"-.", c[-1]));
  return *text && !has_number;
}

// Takes the next of the items that `separators` part, outside all brackets and quotes.
static bool take_item(Item *rest, const char *separators, Item *out) {
  while (rest->start < rest->end && strchr(separators, *rest->start))
    rest->start++;
  const char *at = out->start = rest->start;
  int depth = 0;
  for (char quote = 0; at < rest->end && (depth > 0 || quote || !strchr(separators, *at)); at++) {
    if (quote
            ? *at == quote
            : (*at == '\'' || *at == '"') && (at == out->start || !isalnum((unsigned char)at[-1])))
      quote = (char)(quote ? 0 : *at);
    depth += quote ? 0 : !!strchr("([{", *at) - !!strchr(")]}", *at);
  }
  out->end = rest->start = at;
  return at > out->start && *out->start != '#';
}

// What is between its first bracket and its last character, if that closes one; else it stays.
static Item inside(Item item) {
  const char *open = item.start;
  while (open < item.end && !strchr("([{", *open))
    open++;
  return item.end - open >= 2 && strchr(")]}", item.end[-1]) ? (Item){open + 1, item.end - 1}
                                                             : item;
}

// Writes an item without its quotes, or the np.float64() around it.
static void put_cell(Item item, Text *line) {
  if (item.end - item.start > 3 && !strncmp(item.start, "np.", 3))
    item = inside(item);
  if (item.end - item.start > 1 && strchr("'\"", *item.start) && item.end[-1] == *item.start)
    item = (Item){item.start + 1, item.end - 1};
  for (const char *c = item.start; c < item.end; c++)
    text_append(line, strchr("\t\n\"#", *c) ? "_" : c, 1);
}

typedef struct {
  Context *ctx;
  KeyList keys;
  Text word, rows;
  bool has_third;  // an edge has a number after its nodes
  bool is_writing; // the first pass only finds that, and the keys
} Rewriter;

static bool put_attributes(Rewriter *r, Item rest) {
  Item values[MOST_KEYS] = {0}, key, value;
  while (take_item(&rest, BLANKS ",:", &key)) {
    if (!take_item(&rest, BLANKS ",:", &value))
      return FAIL(r->ctx, "a dictionary's key has no value");
    r->word.size = 0;
    put_cell(key, &r->word);
    text_append(&r->word, "", 0);
    uint32_t number = key_list_find_name(&r->keys, r->word.data);
    if (number == MOST_KEYS)
      return FAIL(r->ctx, "the edges have more than %d attributes", MOST_KEYS);
    number = number < r->keys.count ? number : key_list_add_name(r->ctx, &r->keys, r->word.data);
    values[number] = value;
  }
  for (uint32_t k = 0; r->is_writing && k < r->keys.count; k++) {
    text_append(&r->rows, "\t-", values[k].start ? 1 : 2);
    put_cell(values[k], &r->rows);
  }
  return true;
}

static bool put_edge(Rewriter *r, Item rest) {
  Item items[4];
  size_t count = 0;
  while (count < COUNT_OF(items) && take_item(&rest, BLANKS ",;", &items[count]))
    count++;
  const bool has_dictionary = count == 3 && *items[2].start == '{' && items[2].end[-1] == '}';
  if (count &&
      (count < 2 || count > 3 || (count == 3 && *items[2].start == '{' && !has_dictionary)))
    return FAIL(r->ctx, "an edge is two nodes, and perhaps a weight or a dictionary");
  r->has_third |= count == 3 && !has_dictionary;
  for (size_t k = 0; r->is_writing && k < count - has_dictionary; k++) {
    text_append(&r->rows, "\t", k > 0);
    put_cell(items[k], &r->rows);
  }
  const bool ok = !has_dictionary || put_attributes(r, inside(items[2]));
  text_append(&r->rows, "\n", r->is_writing);
  return ok;
}

// Whether it is one item in brackets, and so no row of them.
static bool is_single(Item all, Item *first) {
  Item second;
  return take_item(&all, BLANKS ",;", first) && !take_item(&all, BLANKS ",;", &second) &&
         inside(*first).start != first->start;
}

static bool put_edges(Rewriter *r, const char *text, bool *is_list) {
  const char *start = after_comments(text);
  Item list, edge;
  size_t number = 1;
  *is_list = *start != '(' && is_single((Item){start, start + strlen(start)}, &list);
  if (*is_list) {
    list = *list.start == '[' ? inside(list) : inside(inside(list));
    for (; take_item(&list, BLANKS ",", &edge); number++)
      if (!put_edge(r, inside(edge)))
        return FAIL(r->ctx, "edge %zu: %s", number, r->ctx->error);
    return true;
  }
  for (; *text; text += *text == '\n', number++) {
    const Item line = {text, text + strcspn(text, "\n")};
    if (!put_edge(r, is_single(line, &edge) ? inside(edge) : line))
      return FAIL(r->ctx, "line %zu: %s", number, r->ctx->error);
    text = line.end;
  }
  return true;
}

bool edge_list_rewrite(Context *ctx, const char *text, EdgeTable *out) {
  Rewriter r = {ctx, .word = text_new(ctx), .rows = text_new(ctx)};
  if (!put_edges(&r, text, &out->is_list))
    return false;
  Text names = text_new(ctx);
  for (uint32_t k = 0; k < r.keys.count; k++)
    text_printf(&names, "\t%s", r.keys.bytes.data + r.keys.starts[k]);
  text_printf(&r.rows, "from\tto%s%s\n", r.has_third ? "\t" UNNAMED_WEIGHT : "", names.data);
  r.is_writing = true;
  put_edges(&r, text, &out->is_list);
  out->table = r.rows;
  return true;
}
