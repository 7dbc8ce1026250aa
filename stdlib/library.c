#include "stdlib/library.h"

#include "lang/collections.h"

const library_section library_sections[] = {
    {"Common divisors and multiples of matrices", divisor_builtins},
    {"Normal forms and kernels", form_builtins},
    {"Smith forms", smith_builtins},
    {"Zeros", zeros_builtins},
    {"Approximate GCDs by coefficients", approximate_builtins},
    {"Approximate GCDs by zeros", delta_builtins},
    {"Structured matrices and series", structured_builtins},
    {"Matrices", matrix_builtins},
    {"Linear algebra", linear_builtins},
    {"Polynomials", polynomial_builtins},
    {"Division and factors", gcd_builtins},
    {"Variables and parameters", symbol_builtins},
    {"Numbers", number_builtins},
    {"Finite fields", field_builtins},
    {"Lists and records", list_builtins},
    {"Output, help and scripts", session_builtins},
    {NULL, NULL},
};

interpreter *library_interpreter(FILE *out) {
    interpreter *in = interpreter_new(out);
    for (const library_section *section = library_sections; section->title; section++) {
        for (const builtin *b = section->builtins; b->name; b++) {
            value *function = value_new(in, VALUE_BUILTIN);
            function->builtin = b;
            intern(in, b->name)->library = value_retain(function);
        }
    }
    pool_drain(in, 0, NULL);
    return in;
}

const value *make_record(interpreter *in, const char *names, const value *const *values) {
    value *record = value_new(in, VALUE_RECORD);
    for (size_t length; *names; names += length + (names[length] != '\0')) {
        length = strcspn(names, " ");
        if (!container_add(in, record, symbol_intern_bytes(&in->symbols, names, (slong)length), *values++)) return NULL;
    }
    return record;
}

value *call_scalar(const call *c) { return algebraic_scalar(c->in, c->where); }

const poly *call_poly(const call *c, int position) { return value_poly(c->arguments[position]); }

const value *call_items(const call *c, const value *arguments) {
    return arguments->count == 1 && is_iterable(arguments->items[0]) ? as_list(c->in, arguments->items[0]) : arguments;
}
