#include "base/message.h"

#include <stdlib.h>
#include <string.h>

static const char *const TAGS[MESSAGE_UNTAGGED] = {
    "[warning] ", "[old warning] ", "[skipped] ", "[failed] ", "[lacks input] ", "[empty input] "};

const char *message_tag(MessageKind kind) {
  return getenv(TAGS_VARIABLE) ? TAGS[kind] : "";
}

MessageKind message_take_kind(const char **line) {
  MessageKind kind = 0;
  while (kind < MESSAGE_UNTAGGED && strncmp(*line, TAGS[kind], strlen(TAGS[kind])) != 0)
    kind++;
  *line += kind < MESSAGE_UNTAGGED ? strlen(TAGS[kind]) : 0;
  return kind;
}
