#include "study/choices.h"

typedef bool (*RunTest)(const ListedRun *run);

static bool has(const ListedRun *run, const char *role) {
  return request_has_role(&run->request, role);
}

static bool gives_global_moments(const ListedRun *run) {
  return has(run, "global") && has(run, "moments");
}

static bool has_ring_at_zero_field(const ListedRun *run) {
  return gives_global_moments(run) && run->run.system.field == 0;
}

static bool is_for_constants(const ListedRun *run) {
  return has(run, "constants");
}

static bool is_in_table_3(const ListedRun *run) {
  return has(run, "field");
}

static bool has_stronger_field(const ListedRun *run) {
  return has(run, "global") && !has(run, "field") && run->run.system.field > 0;
}

static bool gives_potential(const ListedRun *run) {
  return has(run, "moments") && run_is_cubic(run);
}

static size_t count_runs(RunList list, RunTest test) {
  size_t count = 0;
  for (size_t k = 0; k < list.count; k++)
    count += test(&list.items[k]);
  return count;
}

// The list is sorted by size.
static size_t count_sizes(RunList list, RunTest test) {
  size_t count = 0;
  double last = 0;
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    if (test(run)) {
      count += system_size(&run->run.system) > last;
      last = system_size(&run->run.system);
    }
  return count;
}

static void list_runs(Context *ctx, RunList list, const char *name, RunTest test, Text *out) {
  text_printf(out, "%s :=", name);
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    if (test(run))
      text_printf(out, " %s", runs_name(ctx, run, run->sweeps));
  text_printf(out, "|");
}

static bool has_box_of_example(RunList list, const System *system) {
  bool found = false;
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    found |= has(run, "example") && system_size(&run->run.system) == system_size(system) &&
             run->run.system.beta == system->beta && run->run.system.slices == system->slices;
  return found;
}

bool choices_describe(Context *ctx, RunList list, InputsChoice inputs, Text *out) {
  const bool has_global = count_sizes(list, has_ring_at_zero_field) >= 3;
  const bool takes_ours = inputs == INPUTS_OURS || (inputs == INPUTS_DEFAULT && has_global);
  const bool has_strong_fields =
      count_runs(list, is_in_table_3) >= 2 && count_runs(list, has_stronger_field) >= 3;
  if (takes_ours && !has_global && count_runs(list, is_for_constants) < 3)
    return FAIL(ctx, "INPUTS=ours needs the runs that measure M, rho and c");
  text_printf(out, "INPUTS_FIT := %s|",
              !takes_ours  ? "paper"
              : has_global ? "global"
                           : "constants");
  text_printf(out, "HAS_FIVE_SIZES := %s|", count_sizes(list, gives_potential) >= 5 ? "yes" : "");
  text_printf(out, "HAS_STRONG_FIELDS := %s|", has_strong_fields ? "yes" : "");
  list_runs(ctx, list, "runs.global.with_moments", gives_global_moments, out);
  list_runs(ctx, list, "runs.global.stronger_field", has_stronger_field, out);
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    if (has(run, "reweight") && !has_box_of_example(list, &run->run.system))
      text_printf(out, "runs.reweight.without_example += %s|", runs_name(ctx, run, run->sweeps));
  return true;
}
