#include "engine/text.h"

#include "engine/memory.h"

void text_clear(text *t) {
    flint_free(t->bytes);
    *t = (text){0};
}

const char *text_string(const text *t) { return t->bytes ? t->bytes : ""; }

/* Makes room for `extra` bytes and a terminator, and returns where they go. */
static char *room(text *t, slong extra) {
    t->bytes = memory_reserve(t->bytes, &t->capacity, t->length + extra + 1, 1);
    return t->bytes + t->length;
}

void text_truncate(text *t, slong length) {
    t->length = length;
    *room(t, 0) = '\0';
}

void text_append_bytes(text *t, const char *bytes, slong length) {
    if (length > 0) memcpy(room(t, length), bytes, (size_t)length);
    text_truncate(t, t->length + length);
}

void text_append(text *t, const char *string) { text_append_bytes(t, string, (slong)strlen(string)); }

void text_repeat(text *t, char c, slong count) {
    if (count <= 0) return;
    memset(room(t, count), c, (size_t)count);
    text_truncate(t, t->length + count);
}

void text_append_fmpz(text *t, const fmpz_t n) {
    t->length += (slong)strlen(fmpz_get_str(room(t, (slong)fmpz_sizeinbase(n, 10) + 1), 10, n));
}

void text_append_list(text *t, const slong *numbers, slong count, slong offset) {
    text_append(t, "[");
    for (slong i = 0; i < count; i++) text_printf(t, "%s%ld", i ? ", " : "", numbers[i] + offset);
    text_append(t, "]");
}

void text_vprintf(text *t, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, arguments);
    if (length >= 0) t->length += vsnprintf(room(t, length), (size_t)length + 1, format, again);
    va_end(again);
}

void text_printf(text *t, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(t, format, arguments);
    va_end(arguments);
}

const char *plural(slong count) { return count == 1 ? "" : "s"; }
