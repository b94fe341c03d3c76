#include "base/number.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool made_of(const char *text, const char *characters) {
  return *text && !text[strspn(text, characters)];
}

bool number_parse_real(const char *text, double *value) {
  if (!made_of(text, "0123456789+-.eE"))
    return false;
  char *end = NULL;
  *value = strtod(text, &end) + 0.0; // -0 becomes 0
  return !*end && isfinite(*value);
}

bool number_parse_count(const char *text, uint64_t *value) {
  if (made_of(text, "0123456789")) {
    errno = 0;
    *value = strtoull(text, NULL, 10);
    return errno == 0;
  }
  double real = 0;
  if (!number_parse_real(text, &real) || real < 0 || real >= 0x1p53 || real != floor(real))
    return false;
  *value = (uint64_t)real;
  return true;
}

NumberText number_exact(double value) {
  NumberText out;
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(out.text, sizeof out.text, "%.*g", digits, value);
    if (strtod(out.text, NULL) == value)
      break;
  }
  return out;
}
