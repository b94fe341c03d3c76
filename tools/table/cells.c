#include "table/cells.h"

#include "base/number.h"
#include "table/brackets.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef struct {
  size_t width; // bytes in a unit
  bool big_endian;
} Encoding;

// By the byte-order mark, or else by the zero bytes of the first character.
static Encoding detect_encoding(const uint8_t *b, size_t size) {
  if (size >= 4 && !b[2] && !b[3] && (b[0] || b[1]))
    return (Encoding){4, false};
  if (size >= 4 && !b[0] && !b[1] && b[3])
    return (Encoding){4, true};
  if (size >= 2 && ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1])))
    return (Encoding){2, false};
  if (size >= 2 && ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1])))
    return (Encoding){2, true};
  return (Encoding){1, false};
}

static uint32_t next_character(const uint8_t **cursor, const uint8_t *end, Encoding encoding) {
  const uint8_t *b = *cursor;
  uint32_t code = 0;
  size_t width = encoding.width;
  for (size_t k = 0; k < width; k++)
    code |= (uint32_t)b[k] << 8 * (encoding.big_endian ? width - 1 - k : k);
  // UTF-8, or else one byte of Latin-1.
  const size_t length = width > 1 || code < 0xc2 || code > 0xf4 ? 1
                        : code < 0xe0                           ? 2
                        : code < 0xf0                           ? 3
                                                                : 4;
  uint32_t wide = code & 0xffU >> (length + 1);
  size_t taken = 1;
  for (; taken < length && b + taken < end && b[taken] >> 6 == 2; taken++)
    wide = wide << 6 | (b[taken] & 63);
  if (length > 1 && taken == length && wide > 127) {
    code = wide;
    width = length;
  }
  *cursor += width;
  return code;
}

// 0 for what is left out: byte-order marks, zero-width spaces and DOS's end of file.
static uint32_t plain_character(uint32_t code) {
  switch (code) {
  case 0xfeff:
  case 0x200b:
  case 0x1a:
    return 0;
  case 0x2212: // minus sign
  case 0x2013: // en dash
    return '-';
  case 0xa0: // no-break spaces
  case 0x202f:
    return ' ';
  case '\r':
    return '\n';
  default:
    return code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? '?' : code;
  }
}

static void append_character(Text *text, uint32_t code) {
  const size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  char *out = text_reserve(text, length);
  for (size_t k = length - 1; k; k--, code >>= 6)
    out[k] = (char)(0x80 | (code & 63));
  *out = (char)(length == 1 ? code : code | 0xff00U >> length);
  text->size += length;
}

bool cells_decode(Context *ctx, const Text *bytes, Text *out) {
  const uint8_t *at = (const uint8_t *)bytes->data, *end = at + bytes->size;
  const Encoding encoding = detect_encoding(at, bytes->size);
  *out = text_new(ctx);
  text_reserve(out, bytes->size);
  size_t line = 1;
  for (uint32_t previous = 0, code = 0; (size_t)(end - at) >= encoding.width; previous = code) {
    code = next_character(&at, end, encoding);
    if (!code)
      return FAIL(ctx, "line %zu: binary data, not a table", line);
    if (plain_character(code) && !(code == '\n' && previous == '\r')) {
      append_character(out, plain_character(code));
      line += plain_character(code) == '\n';
    }
  }
  out->data[out->size] = '\0';
  return at == end || FAIL(ctx, "line %zu: cut off inside a character", line);
}

static bool is_blank(char c) {
  return c == ' ' || c == '\t';
}

// Copies one cell to *out, and returns what follows its delimiter.
static const char *take_cell(const char *in, Delimiter delimiter, char **out) {
  char *const start = *out, *to = start;
  bool quoted = false;
  while (is_blank(*in) && *in != (char)delimiter)
    in++;
  for (; *in && (quoted || (delimiter == BY_SPACE ? !is_blank(*in) : *in != (char)delimiter)); in++)
    if (*in == '"')
      quoted = !quoted;
    else if (to > start || !is_blank(*in))
      *to++ = *in;
  while (to > start && is_blank(to[-1]))
    to--;
  *to = '\0';
  *out = to + 1;
  return in + !!*in;
}

Cells cells_split(Context *ctx, const char *line, Delimiter delimiter) {
  size_t most = 1;
  for (const char *c = line; *c; c++)
    most += is_blank(*c) || *c == (char)delimiter;
  Cells cells = {NEW(ctx, char *, most), 0};
  char *store = NEW(ctx, char, strlen(line) + 2);
  while (*line) {
    cells.items[cells.count] = store;
    line = take_cell(line, delimiter, &store);
    // Runs of blanks only line the columns up.
    cells.count += *cells.items[cells.count] || !is_blank((char)delimiter);
  }
  while (cells.count && !*cells.items[cells.count - 1])
    cells.count--;
  return cells;
}

bool cell_number(const char *cell, double *value) {
  char text[CELL_SIZE], bare[CELL_SIZE], error[CELL_SIZE];
  if (brackets_split(cell, bare, error))
    cell = bare;
  size_t length = 0;
  for (; cell[length] && length < sizeof text - 1; length++) {
    const char c = cell[length];
    text[length] = (char)(c == ',' ? '.' : c == 'd' || c == 'D' ? 'e' : c);
  }
  text[length] = '\0';
  if (!cell[length] && number_parse_real(text, value))
    return true;
  *value = NAN;
  cell += *cell == '-' || *cell == '+';
  return !strcasecmp(cell, "nan") || !strcasecmp(cell, "inf") || !strcmp(cell, "NA");
}

size_t cells_count_numbers(Cells cells) {
  size_t count = 0;
  double unused = 0;
  for (size_t k = 0; k < cells.count; k++)
    count += cell_number(cells.items[k], &unused);
  return count;
}

// In "0,5 1,25" the commas are decimal; in "0, 5" and "0.5,1.25" they separate.
static bool commas_are_decimal(Cells words) {
  double unused = 0;
  for (size_t k = 0; k < words.count; k++) {
    const char *word = words.items[k], *comma = strchr(word, ',');
    if (comma && (comma == word || !comma[1] || !cell_number(word, &unused)))
      return false;
  }
  return words.count > 1;
}

Delimiter cells_guess_delimiter(Context *ctx, const char *line) {
  const Cells words = cells_split(ctx, line, BY_SPACE), tabbed = cells_split(ctx, line, BY_TAB);
  const Cells parts = cells_split(ctx, line, BY_SEMICOLON);
  if (parts.count > 1 &&
      (tabbed.count < 2 || cells_count_numbers(parts) >= cells_count_numbers(tabbed)))
    return BY_SEMICOLON;
  const Cells fields = cells_split(ctx, line, BY_COMMA);
  if (fields.count > 1 && !commas_are_decimal(words) &&
      cells_count_numbers(fields) >= cells_count_numbers(tabbed))
    return BY_COMMA;
  return tabbed.count > 1 && cells_count_numbers(words) < words.count ? BY_TAB : BY_SPACE;
}
