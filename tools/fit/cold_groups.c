#include "fit/cold_groups.h"

#include "fit/dataset.h"

#include <math.h>
#include <string.h>

// The group's box if it has only one; else that of a plane. A fault of the tables is left to the
// fit.
static LatticeBox only_box(Context *ctx, Tables tables) {
  const LatticeBox none = {XY_MAGNET};
  Dataset data;
  Points points;
  if (!dataset_new(ctx, tables, XY_MAGNET, &PAPER_INPUTS, &data) ||
      !dataset_places(&data, NULL, &points) || !points.count)
    return none;
  const Point *last = &points.items[points.count - 1];
  return points.items->size == last->size && points.items->beta == last->beta ? last->box : none;
}

void partition_join_cold_solids(Context *ctx, Partition *p) {
  size_t model = 0;
  while (model < p->name_count && strcmp(p->names[model], LATTICE_KEY_INFO[KEY_MODEL].name) != 0)
    model++;
  if (model == p->name_count)
    return;
  Context own = {.out_of_memory = ctx->out_of_memory};
  LatticeBox *boxes = NEW(&own, LatticeBox, p->count);
  for (size_t k = 0; k < p->count; k++)
    boxes[k] = only_box(&own, p->parts[k].tables);
  for (size_t first = 0; first < p->count; first++)
    for (size_t k = first + 1; k < p->count; k++)
      if (lattice_boxes_cool_alike(&boxes[first], &boxes[k]) &&
          partition_differ_only_in(p, &p->parts[first], &p->parts[k], model)) {
        p->parts[first].key[model] =
            (Value){NAN, magnet_model(ctx, magnet_cooled(boxes[k].magnet))};
        partition_join(ctx, p, first, k);
        memmove(boxes + k, boxes + k + 1, (p->count - k) * sizeof *boxes);
        k--;
      }
  context_release(&own);
}
