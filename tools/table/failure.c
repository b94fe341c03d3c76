#include "table/failure.h"

#include "base/file.h"
#include "table/notes.h"

#include <stdlib.h>
#include <string.h>

bool table_check_complete(Context *ctx, const Table *table) {
  const char *cause = table_note(table, FAILED_NOTE);
  return !cause || FAIL_AS(ctx, FAILURE_OF_INPUT, INPUT_FAILED ": %s", cause);
}

Table table_read_header(Context *ctx, const char *path) {
  Table header = {.file = path, .notes = NEW(ctx, Note, 0)};
  FILE *file = file_is_special(path) ? NULL : fopen(path, "rb");
  if (!file)
    return header;
  char *line = NULL;
  size_t capacity = 0;
  Note note;
  while (ungetc(fgetc(file), file) == '#' && getline(&line, &capacity, file) > 0) {
    line[strcspn(line, "\n")] = '\0';
    if (!note_parse(ctx, line + 1, &note) ||
        (!header.note_count && strcmp(note.key, TABLE_KEY) != 0))
      break;
    notes_add(ctx, &header, note, true);
  }
  free(line);
  fclose(file);
  return header;
}

bool header_is_stand_in(const Table *header) {
  const char *rows = table_note(header, "rows");
  return table_note(header, FAILED_NOTE) && rows && !strcmp(rows, "0");
}
