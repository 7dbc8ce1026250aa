/* The files that builtins read and write. */
#ifndef STDLIB_FILES_H
#define STDLIB_FILES_H

#include "lang/interpreter.h"

/* A path to read: a relative one is looked up beside the script that names it first. The string is a temporary. */
const char *resolve_path(interpreter *in, const char *path);

/* Replaces the file all at once, so that a failure leaves the old one as it was. */
bool write_file(interpreter *in, const char *path, const text *contents);

#endif
