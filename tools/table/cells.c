#include "table/cells.h"

#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static size_t starts_with_any(const char *text, const char *const *starts) {
  for (; *starts; starts++)
    if (!strncmp(text, *starts, strlen(*starts)))
      return strlen(*starts);
  return 0;
}

static bool is_any(const char *text, const char *const *words) {
  for (; *words; words++)
    if (!strcasecmp(text, *words))
      return true;
  return false;
}

size_t cell_blank(const char *text) {
  static const char *const NO_BREAK[] = {"\u00a0", "\u202f", NULL};
  return (unsigned char)*text < 128 ? *text == ' ' || *text == '\t'
                                    : starts_with_any(text, NO_BREAK);
}

bool cell_is_missing(const char *cell) {
  static const char *const SPELLINGS[] = {"",          "nan", "-nan", "+nan", "nan(ind)",
                                          "-nan(ind)", "n/a", "#n/a", "<na>", NULL};
  return !strcmp(cell, "NA") || is_any(cell, SPELLINGS); // Na is sodium
}

// Copies a cell without outer blanks, and with a typesetter's minus as a hyphen. Fails if it is too
// long.
static bool plain_copy(const char *cell, char out[CELL_SIZE]) {
  static const char *const MINUS[] = {"\u2212", "\u2013", NULL};
  size_t length = 0, used = 0;
  for (size_t step = 0; *cell && length < CELL_SIZE - 1; cell += step) {
    const size_t blank = cell_blank(cell), minus = *cell & 128 ? starts_with_any(cell, MINUS) : 0;
    step = size_max(1, blank + minus);
    if (length || !blank)
      out[length++] = (char)(blank ? ' ' : minus ? '-' : *cell);
    used = blank ? used : length;
  }
  out[used] = '\0';
  return !*cell;
}

bool cell_split_error(const char *cell, char value[CELL_SIZE], char error[CELL_SIZE]) {
  const char *open = strchr(cell, '('), *close = open ? strchr(open, ')') : NULL;
  if (!close || strlen(cell) > CELL_SIZE / 2 || close == open + 1 ||
      open + 1 + strspn(open + 1, DIGITS ".,") != close)
    return false;
  // The exponent may stand on either side of the brackets.
  const int mantissa = (int)strcspn(cell, "eEdD("), inside = (int)(close - open - 1);
  snprintf(value, CELL_SIZE, "%.*s%s", (int)(open - cell), cell, close + 1);
  const char *point = strpbrk(value, ".,");
  const bool in_last_digits = point && (int)strspn(open + 1, DIGITS) == inside;
  const double power = (value[mantissa] ? strtod(value + mantissa + 1, NULL) : 0) -
                       (in_last_digits ? (double)strspn(point + 1, DIGITS) : 0);
  snprintf(error, CELL_SIZE, "%.*se%.0f", inside, open + 1, fmax(-999, fmin(999, power)));
  return strchr("eEdD", value[mantissa]);
}

CellKind cell_read(const char *cell, double *value) {
  static const char *const INFINITIES[] = {"inf", "infinity", NULL};
  static const char *const GAPS[] = {"-", "\u2014", "null", "none", NULL};
  char text[CELL_SIZE], bare[CELL_SIZE], error[CELL_SIZE];
  if (number_parse_real(cell, value))
    return CELL_NUMBER;
  *value = NAN;
  if (!plain_copy(cell, text))
    return CELL_WORD;
  if (cell_is_missing(text) || is_any(text, GAPS))
    return cell_is_missing(text) ? CELL_MISSING : CELL_GAP;
  if (is_any(text + (*text == '-' || *text == '+'), INFINITIES)) {
    *value = *text == '-' ? -INFINITY : INFINITY;
    return CELL_NUMBER;
  }
  char *const number = cell_split_error(text, bare, error) ? bare : text;
  for (char *c = number; *c; c++)
    *c = (char)(*c == ',' ? '.' : *c == 'd' || *c == 'D' ? 'e' : *c);
  if (number_parse_real(number, value))
    return CELL_NUMBER;
  *value = NAN;
  return CELL_WORD;
}

bool cell_may_be_grouped(const char *cell) {
  cell += strcspn(cell, DIGITS ".,"); // any sign
  const size_t lead = strspn(cell, DIGITS);
  if (lead < 1 || lead > 3 || *cell == '0' || (cell[lead] != '.' && cell[lead] != ','))
    return false;
  return strspn(cell + lead + 1, DIGITS) == 3 && !strpbrk(cell + lead + 4, "eEdD");
}

bool cell_is_spreadsheet_error(const char *text) {
  if (*text != '#')
    return false;
  const size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
  return !strncmp(text, "#N/A", 4) ||
         (length > 2 && (text[length + 1] == '!' || text[length + 1] == '?'));
}

static int folded(char c) {
  return c == ' ' || c == '-' ? '_' : tolower((unsigned char)c);
}

bool names_match(const char *name, const char *other, size_t other_length) {
  size_t k = 0;
  while (k < other_length && name[k] && folded(name[k]) == folded(other[k]))
    k++;
  return k == other_length && !name[k];
}

bool name_is_among(const char *name, const char *list) {
  for (size_t length = 0; *list; list += length + !!list[length])
    if (names_match(name, list, length = strcspn(list, " ")))
      return true;
  return false;
}
