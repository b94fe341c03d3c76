#include "plot/gnuplot.h"

#include "base/child.h"
#include "base/file.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *const PLOT_TYPE_NAMES[] = {"png", "pdf", "svg", "text", NULL};

// gnuplot looks for backquotes, macros and quotes before it reads a string, so all that could mean
// anything goes in as an octal code. So does a digit after one, which would lengthen it.
const char *gnuplot_quote(Context *ctx, const char *text) {
  Text out = text_new(ctx);
  text_printf(&out, "\"");
  bool is_code = false;
  for (const unsigned char *c = (const unsigned char *)text; *c; c++)
    if ((is_code = strchr("\"'`@\\#$;", *c) || (is_code && *c >= '0' && *c <= '9')))
      text_printf(&out, "\\%03o", *c);
    else
      text_printf(&out, "%c", *c < ' ' ? ' ' : *c);
  text_printf(&out, "\"");
  return out.data;
}

const char *gnuplot_quote_tic(Context *ctx, const char *text) {
  Text out = text_new(ctx);
  for (; *text; text++)
    text_append(&out, *text == '%' ? "%%" : text, 1 + (*text == '%'));
  return gnuplot_quote(ctx, out.data);
}

const char *gnuplot_quote_path(Context *ctx, const char *path) {
  const bool is_plain = isalnum((unsigned char)*path) || *path == '/' || *path == '.';
  return gnuplot_quote(ctx, context_format(ctx, "%s%s", is_plain ? "" : "./", path));
}

// Blanks keep every offset in the file as it is.
static void blank_date(Text *pdf) {
  static const char KEY[] = "/CreationDate (";
  char *const end = pdf->data + pdf->size;
  for (char *at = pdf->data; (at = memchr(at, '/', (size_t)(end - at))); at++) {
    char *close = strncmp(at, KEY, strlen(KEY)) ? NULL : strchr(at, ')');
    if (close)
      memset(at, ' ', (size_t)(close + 1 - at));
  }
}

static bool spawn(Context *ctx, FILE *input, FILE *output) {
  static const char *const WORDS[] = {"gnuplot", "-d", "/dev/stdin", NULL};
  setenv("LC_ALL", "C.UTF-8", 1);
  setenv("TZ", "UTC", 1);
  setenv("CAIRO_DEBUG_PDF", "1", 1); // or cairo 1.18 would hide the date in a compressed stream
  pid_t child = 0;
  return child_start(ctx, WORDS, (ChildStreams){fileno(input), fileno(output), -1}, &child) &&
         child_wait(ctx, child, *WORDS);
}

bool gnuplot_run(Context *ctx, const Text *script, PlotType type, Text *picture) {
  FILE *input = tmpfile(), *output = tmpfile();
  const bool ok =
      ((input && output) || FAIL(ctx, "cannot make a temporary file: %s", strerror(errno))) &&
      file_write_all(ctx, fileno(input), "a temporary file", script) &&
      !lseek(fileno(input), 0, SEEK_SET) && spawn(ctx, input, output) &&
      !lseek(fileno(output), 0, SEEK_SET) &&
      file_read_open(ctx, output, "gnuplot's output", SIZE_MAX, picture);
  file_close(input);
  file_close(output);
  if (ok && type == PLOT_PDF)
    blank_date(picture);
  return ok;
}
