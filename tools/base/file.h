// Whole-file input and output that notices every error.
#ifndef XY_FILE_H
#define XY_FILE_H

#include "base/text.h"

#include <stdio.h>

// "-" is standard input.
const char *file_display_name(const char *path);
bool file_open(Context *ctx, const char *path, FILE **file);
void file_close(FILE *file);
bool file_read(Context *ctx, const char *path, size_t max_size, Text *contents);
bool file_read_open(Context *ctx, FILE *file, const char *name, size_t max_size, Text *contents);

// False only if it surely does not: a failing disk must not pass for an empty one.
bool file_exists(const char *path);
bool file_same(const char *path, const char *other);
bool file_is_standard_output(const char *path);
// Where a symbolic link leads, even if nothing is there yet: a rename must not replace the link.
const char *file_follow_links(Context *ctx, const char *path);
// True for a device, pipe or socket, which must be written to and not replaced.
bool file_is_special(const char *path);
bool file_write_all(Context *ctx, int descriptor, const char *name, const Text *contents);
// For scratch files, which need not survive a crash.
bool file_write_plainly(Context *ctx, const char *path, const Text *contents);
// Makes the folders above a file. Whoever writes the file will notice a failure.
void file_make_folders(Context *ctx, const char *path);
// Replaces the file in one step: after a crash it has the old contents or the new.
bool file_replace(Context *ctx, const char *path, const Text *contents);
// The same for a file that must not exist yet.
bool file_create(Context *ctx, const char *path, const Text *contents);
// A file that `path` replaces hands on its permissions.
bool file_rename(Context *ctx, const char *from, const char *path);
// Fails if `path` exists.
bool file_rename_new(Context *ctx, const char *from, const char *path);

#endif
