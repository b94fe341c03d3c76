// What a tool says on standard error. A study must know the kind of each line, so it sets a
// variable of the environment, and then each line starts with its kind in brackets.
#ifndef XY_MESSAGE_H
#define XY_MESSAGE_H

#define TAGS_VARIABLE "XY_TAG_MESSAGES"

typedef enum {
  MESSAGE_WARNING,
  MESSAGE_OLD_WARNING, // It has come with an input, whose own tool has said it.
  MESSAGE_SKIPPED,     // A fit has too few runs, which is no fault.
  MESSAGE_FAILED,
  MESSAGE_LACKS_INPUT, // An input stands in for a table that could not be made.
  MESSAGE_EMPTY_INPUT, // The tool before it in the pipe has probably failed.
  MESSAGE_UNTAGGED     // Another program has written it.
} MessageKind;

// What goes before a line of that kind. It is empty outside a study.
const char *message_tag(MessageKind kind);
// Moves the line's start past its tag.
MessageKind message_take_kind(const char **line);

#endif
