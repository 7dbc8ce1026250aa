/* A growing string. `text t = {0}` is empty. */
#ifndef ENGINE_TEXT_H
#define ENGINE_TEXT_H

#include "engine/flint_compat.h"

#define PRINTF_LIKE(format_index, first_argument) __attribute__((format(printf, format_index, first_argument)))

typedef struct {
    char *bytes;
    slong length, capacity;
} text;

void text_clear(text *t);

/* The terminated contents, valid until `t` changes. */
const char *text_string(const text *t);

void text_truncate(text *t, slong length);
void text_append(text *t, const char *string);
void text_append_bytes(text *t, const char *bytes, slong length);
void text_repeat(text *t, char c, slong count);
void text_append_fmpz(text *t, const fmpz_t n);

/* Appends "[1, 2, 3]", with `offset` added to each number. */
void text_append_list(text *t, const slong *numbers, slong count, slong offset);

void text_printf(text *t, const char *format, ...) PRINTF_LIKE(2, 3);
void text_vprintf(text *t, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* "" for a count of one and "s" otherwise. */
const char *plural(slong count);

#endif
