#include "study/kinds.h"

#include "system/lattice_box.h"
#include "table/cells.h"

#include <string.h>

static bool always(const ListedRun *run) {
  (void)run;
  return true;
}

static bool is_chain(const ListedRun *run) {
  return system_dimension(&run->run.system) == 1;
}

static bool is_solid(const ListedRun *run) {
  return system_dimension(&run->run.system) == 3;
}

// Its theory is that of T = 0 in any box.
static bool is_cold(const ListedRun *run) {
  return !is_solid(run);
}

static bool has_cubic_box(const ListedRun *run) {
  return run_is_cubic(run) || is_solid(run);
}

static bool is_in_field(const ListedRun *run) {
  return run->run.system.field > 0;
}

static bool is_at_zero_field(const ListedRun *run) {
  return !is_in_field(run);
}

static bool has_clusters(const ListedRun *run) {
  return run_is_directed(&run->run) && system_needs_clusters(&run->run.system);
}

static bool is_axial(const ListedRun *run) {
  return run_is_directed(&run->run) && system_has_order3(&run->run.system);
}

static bool has_snapshots(const ListedRun *run) {
  return run->run.snapshots;
}

static bool is_of_other_model(const ListedRun *run) {
  const System *system = &run->run.system;
  return !system_is_plain_square(system) || perturbations_any(&system->perturbations) ||
         system->delta != 0;
}

// Each kind of a role's runs is listed in the variable runs.ROLE.KIND.
static const struct {
  const char *ending;
  bool (*holds)(const ListedRun *run);
} KINDS[] = {{"", always},
             {".cubic", has_cubic_box},
             {".chain", is_chain},
             {".cold", is_cold},
             {".zero_field", is_at_zero_field},
             {".other_model", is_of_other_model},
             {".in_field", is_in_field},
             {".axial", is_axial},
             {".clusters", has_clusters},
             {".snapshots", has_snapshots}};

static void list_kinds(Context *ctx, RunList list, const char *role, Text *out) {
  for (size_t k = 0; k < COUNT_OF(KINDS); k++) {
    text_printf(out, "runs.%s%s :=", role, KINDS[k].ending);
    for (const ListedRun *run = list.items; run < list.items + list.count; run++)
      if (request_has_role(&run->request, role) && KINDS[k].holds(run))
        text_printf(out, " %s", runs_name(ctx, run, run->sweeps));
    text_printf(out, "|");
  }
}

static LatticeBox box_of(Context *ctx, const ListedRun *run) {
  const System *system = &run->run.system;
  LatticeBox box = {XY_MAGNET};
  lattice_box_new(ctx,
                  (StatedBox){system_lattice_description(ctx, system), system_size(system),
                              system->beta, system->delta, .perturbations = system->perturbations},
                  &box);
  return box;
}

// As xy-fit groups them: its beta is that of no other size, and grows with the size.
static bool is_cold_solid(Context *ctx, RunList list, const char *role, const ListedRun *run) {
  const LatticeBox own = box_of(ctx, run);
  bool has_partner = run_is_cubic(run);
  for (const ListedRun *other = list.items; other < list.items + list.count; other++) {
    if (!request_has_role(&other->request, role) || !is_solid(other))
      continue;
    const LatticeBox its = box_of(ctx, other);
    if (its.size != own.size && magnets_equal(its.magnet, own.magnet))
      return false;
    has_partner |= lattice_boxes_cool_alike(&own, &its);
  }
  return has_partner;
}

static void list_cold_solids(Context *ctx, RunList list, Text *out) {
  text_printf(out, "runs.universal.cold_solid :=");
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    if (request_has_role(&run->request, "universal") && is_solid(run) &&
        is_cold_solid(ctx, list, "universal", run))
      text_printf(out, " %s", runs_name(ctx, run, run->sweeps));
  text_printf(out, "|");
}

static double coupling_of_run(const ListedRun *run) {
  return run->run.system.lattice->coupling;
}

// The first run of each model; and which of the coupling, the perturbations, and with an easy axis
// B, take several values.
static void list_variety(Context *ctx, RunList list, const char *role, Text *out) {
  Text models = text_new(ctx);
  const ListedRun *first = NULL;
  bool coupling_varies = false, varies[SYSTEM_PARAMETERS] = {false};
  text_printf(out, "runs.%s.one_a_model :=", role);
  for (const ListedRun *run = list.items; run < list.items + list.count; run++) {
    if (!request_has_role(&run->request, role))
      continue;
    const char *model = context_format(
        ctx, " %s ", system_lattice_description(ctx, &run->run.system).of[KEY_MODEL]);
    if (!strstr(models.data, model)) {
      text_printf(&models, "%s", model);
      text_printf(out, " %s", runs_name(ctx, run, run->sweeps));
    }
    first = first ? first : run;
    coupling_varies |= coupling_of_run(run) != coupling_of_run(first);
    for (size_t k = FIRST_PERTURBATION; k < SYSTEM_PARAMETERS; k++)
      varies[k] |= run->run.system.perturbations.of[k] != first->run.system.perturbations.of[k];
    varies[PARAMETER_FIELD] |=
        has_clusters(run) && run->run.system.field != first->run.system.field;
  }
  text_printf(out, "|varied.%s := %s", role,
              coupling_varies ? LATTICE_KEY_INFO[KEY_COUPLING].name : "");
  for (size_t k = 0; k < SYSTEM_PARAMETERS; k++)
    if (varies[k])
      text_printf(out, " %s", PARAMETERS[k].name);
  text_printf(out, "|");
}

void kinds_describe(Context *ctx, RunList list, Text *out) {
  Text roles = text_new(ctx);
  text_printf(out, "RUNS :=");
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    text_printf(out, " %s", runs_name(ctx, run, run->sweeps));
  text_printf(out, "|");
  for (const ListedRun *run = list.items; run < list.items + list.count; run++)
    for (char *rest = context_format(ctx, "%s", run->request.roles); rest;) {
      const char *role = strsep(&rest, " ");
      if (!*role || name_is_among(role, roles.data))
        continue;
      text_printf(&roles, "%s%s", roles.size ? " " : "", role);
      list_kinds(ctx, list, role, out);
      list_variety(ctx, list, role, out);
    }
  list_cold_solids(ctx, list, out);
  text_printf(out, "LISTED_ROLES := %s|", roles.data);
}
