// Any bytes as a table, through the inversion and the fits.
#include "abel/report.h"
#include "fit/models.h"
#include "import/parse.h"

#include <gsl/gsl_errno.h>

static void invert(Context *ctx, const Table *table, double source) {
  Profile profile;
  Output out = output_new(ctx);
  const ProfileOptions options = {{{"phi1", "density", "density_err"}}, {source / 1e3, 0, source}};
  if (profile_from_table(ctx, table, &options, &profile))
    report_moments(
        &(Report){&out, ring_new(&profile), {WINDOW_AUTO, DEFAULT_RAMP}, .normalize = true});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const FITS[] = {"variance",       "field",    "potential", "velocity",
                                     "susceptibility", "skewness", "kt",        "crossing"};
  static Context ctx;
  ctx = (Context){0};
  gsl_set_error_handler_off();
  Text bytes = text_new(&ctx);
  text_append(&bytes, data, size);
  Tables tables = {0};
  if (tables_parse(&ctx, "fuzz", &bytes, &tables)) {
    invert(&ctx, tables.items, size % 4 ? 0 : 10);
    Dataset dataset;
    Magnet magnet;
    for (size_t k = 0; k < COUNT_OF(FITS); k++)
      if (dataset_magnet(&ctx, tables, &magnet) &&
          dataset_new(&ctx, tables, magnet, &PAPER_INPUTS, &dataset))
        fit_model_named(FITS[k])->fit(&(Analysis){fit_model_named(FITS[k]), &dataset});
  }
  context_release(&ctx);
  return 0;
}
