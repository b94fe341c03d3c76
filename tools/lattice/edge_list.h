// A graph's edges as Python prints them, with brackets:
//
//   0 1 {'weight': 0.5}        networkx's write_edgelist; a node may be a tuple, as (0, 1)
//   [(0, 1), (1, 2, 0.5)]      a list of edges, also as JSON or as numpy prints it
//
// Lines of two or three words, among which is no number, are taken too.
#ifndef XY_EDGE_LIST_H
#define XY_EDGE_LIST_H

#include "base/text.h"

#define UNNAMED_WEIGHT "third" // the column of a number after the nodes

bool edge_list_is_one(const char *text);

typedef struct {
  Text table;   // tab-separated. Its first line has the names; then come the file's lines
  bool is_list; // then it has a line for each edge instead
} EdgeTable;

// A dictionary's keys become columns.
bool edge_list_rewrite(Context *ctx, const char *text, EdgeTable *out);

#endif
