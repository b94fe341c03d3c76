// Fills in what a run list leaves open, from short runs with seeds of their own.
//
// A pilot is a run like any other, so make simulates it, keeps it and resumes it. This only reads
// the pilots' tables, and says which ones it lacks. make asks again once it has those, until none
// is lacking. Each result is rounded far above any machine's last digits.
#ifndef XY_PILOTS_H
#define XY_PILOTS_H

#include "study/runs.h"

typedef struct {
  Context *ctx;
  const char *folder; // of the tables, which are named RUN.KIND.tsv
  RunList lacking;
  const char **tables;          // those that are lacking
  size_t table_count, requests; // the second counts every time that one was wanted
} Pilots;

// While any pilot is lacking, stand-ins take the place of what it is to find.
bool pilots_complete(Pilots *pilots, RunRequests requests, Variation variation, RunList *out);
// A line for each finished run whose error is well above the one that it asked for.
void pilots_report_misses(const Pilots *pilots, RunList list, Text *out);

#endif
