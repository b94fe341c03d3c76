#include "fit/critical/scan_groups.h"

#include "fit/critical/scan.h"

#include <math.h>
#include <string.h>

#define FIXED_NAMES "lattice,sides,open,spin"
enum { FIXED = 4 }; // the others may be scanned, and are tried in their order

static bool scans_temperature(Context *ctx, Tables tables) {
  Context own = {.out_of_memory = ctx->out_of_memory};
  Dataset data;
  Points points = {0};
  bool found = false;
  if (dataset_new(&own, tables, XY_MAGNET, &PAPER_INPUTS, &data) &&
      dataset_places(&data, NULL, &points))
    for (size_t k = 1; k < points.count; k++)
      found |= points.items[k].size == points.items[k - 1].size &&
               points.items[k].beta != points.items[k - 1].beta;
  context_release(&own);
  return found;
}

// Joins the parts that are no scans yet, and differ only in that name. It becomes their control.
static void join_along(Context *ctx, size_t name, bool *is_scan, Partition *p) {
  for (size_t first = 0; first < p->count; first++) {
    if (is_scan[first])
      continue;
    for (size_t k = first + 1; k < p->count; k++)
      if (!is_scan[k] && partition_differ_only_in(p, &p->parts[first], &p->parts[k], name)) {
        partition_join(ctx, p, first, k);
        memmove(is_scan + k, is_scan + k + 1, (p->count - k) * sizeof *is_scan);
        is_scan[first] = true;
        k--;
      }
    if (is_scan[first])
      p->parts[first].key[name] = (Value){NAN, "NaN"};
  }
}

// A name that differs only because one scan varies it tells nothing either.
static void drop_common_names(Partition *p) {
  for (size_t name = p->name_count; name--;) {
    const Value *known = NULL;
    bool is_needed = false;
    for (size_t k = 0; k < p->count; k++) {
      const Value *value = &p->parts[k].key[name];
      is_needed |= known && !value_is_missing(*value) && !value_equal(*known, *value);
      known = value_is_missing(*value) ? known : value;
      for (size_t j = 0; j < k; j++)
        is_needed |= partition_differ_only_in(p, &p->parts[j], &p->parts[k], name);
    }
    if (!is_needed)
      partition_drop_name(p, name);
  }
}

bool partition_scans(Context *ctx, Tables tables, Partition *out) {
  Text names = text_new(ctx);
  text_printf(&names, FIXED_NAMES ",%s", LATTICE_KEY_INFO[KEY_COUPLING].name);
  for (SystemParameter k = 0; k < SYSTEM_PARAMETERS; k++)
    if (parameter_is_control(k))
      text_printf(&names, ",%s", PARAMETERS[k].name);
  if (!partition_by_any(ctx, tables, names.data, out))
    return false;
  bool *is_scan = NEW(ctx, bool, out->count);
  for (size_t k = 0; k < out->count; k++)
    is_scan[k] = scans_temperature(ctx, out->parts[k].tables);
  for (size_t name = FIXED; name < out->name_count; name++)
    join_along(ctx, name, is_scan, out);
  drop_common_names(out);
  return true;
}
