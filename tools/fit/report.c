#include "fit/report.h"

#include "expression/samples.h"
#include "system/origin.h"
#include "table/cells.h"

#include <math.h>
#include <string.h>

// Only the fits of the potential have a psi.
static const char *columns_of(const FitReport *s) {
  const bool has_psi = s->model->has_psi;
  if (s->columns)
    return s->columns;
  if (s->kind == OF_RESIDUALS)
    return has_psi ? "quantity size beta field psi " RESIDUAL_COLUMNS " delta slices"
                   : "quantity size beta field " RESIDUAL_COLUMNS " delta slices";
  if (s->kind == OF_CANDIDATES)
    return "parameter value error chi2 dof p_value terms min_size weight";
  return has_psi && !s->model->has_predictions ? PARAMETER_COLUMNS " psi" : PARAMETER_COLUMNS;
}

static bool has_column(const FitReport *s, const char *name) {
  bool found = name_is_among(name, columns_of(s));
  for (const char *const *own = s->own_columns; own && *own; own++)
    found |= names_match(*own, name, strlen(name));
  return found;
}

static bool lacks_column(const FitReport *s, const char *name) {
  bool lacks = !has_column(s, name);
  for (size_t k = 0; k < s->groups->name_count; k++)
    lacks &= !name_is_among(s->groups->names[k], name);
  return lacks;
}

// Lists the columns that name the model at hand, with their cells, and returns their number. It
// leaves out those that the table has anyway.
static size_t model_cells(const FitReport *s, Magnet magnet, Note cells[HEADER_COLUMNS]) {
  Context *ctx = s->out->rows.ctx;
  Perturbations values = magnet.perturbations;
  values.of[PARAMETER_DELTA] = magnet.delta;
  values.of[PARAMETER_BETA] = magnet.beta > 0 ? magnet.beta : NAN;
  LatticeDescription words = magnet.material->description;
  words.of[KEY_COMPONENTS] = magnet.components == 3 ? "3" : "2";
  words.of[KEY_MODEL] = magnet_model(ctx, magnet);
  size_t count = 0;
  for (size_t k = 0; s->names_models && k < SYSTEM_PARAMETERS; k++)
    if ((k == PARAMETER_BETA ? s->names_beta : PARAMETERS[k].is_of_model) &&
        lacks_column(s, PARAMETERS[k].name))
      cells[count++] =
          (Note){PARAMETERS[k].name,
                 isnan(values.of[k]) ? "NaN" : context_format(ctx, "%.12g", values.of[k])};
  for (LatticeKey k = 0; s->names_models && k < LATTICE_KEYS; k++)
    if (k != KEY_CELLS && k != KEY_SITES && lacks_column(s, LATTICE_KEY_INFO[k].name))
      cells[count++] = (Note){LATTICE_KEY_INFO[k].name, words.of[k] ? words.of[k] : "NaN"};
  return count;
}

void fit_report_columns(const FitReport *s) {
  for (const char *const *own = s->own_columns; own && *own; own++)
    output_column(s->out, *own, false);
  if (*columns_of(s))
    output_columns(s->out, columns_of(s));
  if (s->model->is_scan && s->kind == OF_RESIDUALS)
    output_columns(s->out, "control scaled correction");
  if (s->model->has_predictions && s->kind == OF_PARAMETERS)
    output_columns(s->out, "predicted");
  Note cells[HEADER_COLUMNS];
  for (size_t k = 0, count = model_cells(s, XY_MAGNET, cells); k < count; k++)
    output_columns(s->out, cells[k].key);
  for (size_t k = 0; k < s->groups->name_count; k++)
    if (!has_column(s, s->groups->names[k]))
      output_column(s->out, s->groups->names[k], false);
}

void fit_report_end_row(const FitReport *s) {
  Note cells[HEADER_COLUMNS];
  for (size_t k = 0, count = s->names_models ? model_cells(s, s->magnet, cells) : 0; k < count; k++)
    output_word(s->out, cells[k].value);
  for (size_t k = 0; k < s->groups->name_count; k++)
    if (!has_column(s, s->groups->names[k]))
      output_word(s->out, value_text(s->out->rows.ctx, s->group->key[k]));
  output_end_row(s->out);
}

static const char *label(const FitReport *s, const Result *result) {
  Context *ctx = s->out->rows.ctx;
  if (s->magnet.components == 3 && !strncmp(result->name, "k0", strlen("k0")))
    return context_format(ctx, "kappa%s", result->name + strlen("k0"));
  return isnan(result->psi) ? result->name
                            : context_format(ctx, "%s(%g)", result->name, result->psi);
}

static void put_parameter(const FitReport *s, const Result *result, Estimate estimate,
                          const Fit *fit) {
  Output *out = s->out;
  output_word(out, label(s, result));
  output_estimate(out, estimate);
  output_real(out, fit->chi2, 5);
  output_exact(out, (double)fit->dof);
  output_real(out, fit->p_value, 3);
}

static void print_parameter(const FitReport *s, const Result *result, Estimate estimate) {
  Output *out = s->out;
  put_parameter(s, result, estimate, result->fit);
  output_real(out, result->measured.systematic, 3);
  if (s->model->has_psi && !s->model->has_predictions)
    output_real(out, result->psi, 8);
  if (s->model->has_predictions)
    output_real(out, result->predicted, 8);
}

void fit_report_parameter(const FitReport *s, const char *name, Estimate estimate,
                          double systematic, const Fit *fit) {
  print_parameter(s, &(Result){name, {.systematic = systematic}, fit, .psi = NAN}, estimate);
}

static const Estimate *with_samples(const Dataset *data, Results results) {
  Uncertain *numbers = NEW(data->ctx, Uncertain, results.count);
  for (size_t k = 0; k < results.count; k++)
    numbers[k] = results.items[k].measured;
  return samples_of(data->ctx, data->errors, numbers, results.count);
}

static void print_candidates(const FitReport *s, const Result *result) {
  Output *out = s->out;
  for (size_t k = 0; result->series && k < result->series->count; k++) {
    const Candidate *candidate = &result->series->candidates[k];
    const Uncertain first = candidate->fit.parameters[0];
    put_parameter(s, result, (Estimate){first.value, uncertain_error(first)}, &candidate->fit);
    output_exact(out, (double)candidate->fit.count);
    output_exact(out, candidate->fit.points.items->size);
    output_real(out, candidate->weight, 3);
    fit_report_end_row(s);
  }
}

void fit_report_residual(const FitReport *s, Estimate point, double fit) {
  output_estimate(s->out, point);
  output_real(s->out, fit, 10);
  output_real(s->out, point.value - fit, 4);
  output_real(s->out, (point.value - fit) / point.error, 3);
}

static void print_residuals(const FitReport *s, const Result *result) {
  Output *out = s->out;
  const Fit *fit = result->fit;
  for (size_t k = 0; k < fit->points.count; k++) {
    const Point *point = &fit->points.items[k];
    const double coordinates[] = {point->size, point->beta > 0 ? point->beta : NAN, point->field,
                                  point->psi};
    output_word(out, point->quantity);
    for (size_t n = 0; n < COUNT_OF(coordinates) - !s->model->has_psi; n++)
      output_real(out, coordinates[n], 8);
    fit_report_residual(s, (Estimate){point->y.value, fit->errors[k]}, fit->predictions[k]);
    output_real(out, point->delta, 8);
    output_real(out, point->slices, 8);
    const double of_crossing[] = {point->control, point->scaled, point->correction};
    for (size_t n = 0; s->model->is_scan && n < COUNT_OF(of_crossing); n++)
      output_real(out, of_crossing[n], 10);
    fit_report_end_row(s);
  }
}

void fit_report_rows(const FitReport *s, const Analysis *analysis) {
  const Results results = analysis->results;
  const Estimate *sampled = s->kind == OF_PARAMETERS ? with_samples(analysis->data, results) : NULL;
  for (size_t k = 0; k < results.count; k++) {
    const Result *result = &results.items[k];
    if (s->kind == OF_PARAMETERS) {
      print_parameter(s, result,
                      sampled
                          ? sampled[k]
                          : (Estimate){result->measured.value, uncertain_error(result->measured)});
      fit_report_end_row(s);
    } else if (!k || result->fit != result[-1].fit) {
      (s->kind == OF_RESIDUALS ? print_residuals : print_candidates)(s, result);
    }
  }
}
