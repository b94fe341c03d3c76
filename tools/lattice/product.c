#include "lattice/product.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool take(const char **at, const char *word) {
  *at += strspn(*at, " ");
  const bool is_there = !strncasecmp(*at, word, strlen(word));
  *at += is_there ? strlen(word) : 0;
  return is_there;
}

static bool take_number(const char **at, double *value) {
  char *end = NULL;
  if (!**at || !strchr("0123456789.", **at))
    return false;
  *value = strtod(*at, &end);
  const size_t length = (size_t)(end - *at);
  const bool is_decimal = length && strspn(*at, "0123456789.eE+-") >= length;
  *at = end;
  return is_decimal;
}

static bool take_factor(const char **at, double *value) {
  if (take(at, "pi") || take(at, "π")) {
    *value = M_PI;
    return true;
  }
  if (!take(at, "sqrt") && !take(at, "√"))
    return take_number(at, value);
  const bool has_bracket = take(at, "("), ok = take_number(at, value);
  *value = sqrt(*value);
  return ok && (!has_bracket || take(at, ")"));
}

// A factor may follow another without a sign, as in 2pi, unless it is a number or would leave it
// open how far a division reaches.
bool product_parse(const char *at, Product *out) {
  *out = (Product){0};
  if (number_parse_real(at, &out->factor))
    return true;
  out->factor = take(&at, "-") ? -1 : (take(&at, "+"), 1);
  for (bool divides = false, in_brackets = false;;) {
    double value = 1;
    if (!divides && !out->has_g && take(&at, "g"))
      out->has_g = true;
    else if (!take_factor(&at, &value))
      return false;
    out->factor = (divides ? out->factor / value : out->factor * value) + 0.0; // -0 becomes 0
    const bool closes = in_brackets && take(&at, ")");
    in_brackets &= !closes;
    if (take(&at, "*"))
      divides = in_brackets;
    else if (!*at)
      return !in_brackets && isfinite(out->factor);
    else if (!in_brackets && take(&at, "/")) {
      divides = true;
      in_brackets = take(&at, "(");
    } else if ((divides && !in_brackets) || strchr("0123456789.", *at))
      return false;
  }
}
