/* Running top-level statements: showing and numbering their values, and undoing one that fails. */
#ifndef LANG_RUN_H
#define LANG_RUN_H

#include "lang/interpreter.h"

#define PROMPT "mgcd> "
#define CONTINUATION_PROMPT " ...> "

typedef struct {
    source *source;
    slong offset, echoed; /* how far it has been run, and echoed */
    bool as_typed;        /* values are labelled, and assignments show theirs */
    bool echo;            /* each line is printed after a prompt before it runs */
    bool may_grow;        /* an unfinished statement at the end waits for more text */
} script;

/* Runs from s->offset to the end, or to an unfinished statement that may still grow. Returns SIGNAL_NONE, or the error,
 * interrupt or quit that stopped it. The interpreter is then ready for more. */
unwinding run_script(interpreter *in, script *s);

/* Whether run_script stopped at an unfinished statement. */
bool script_is_waiting(const script *s);

/* Runs a whole source as a part of the current statement. */
bool run_nested(interpreter *in, source *s);

/* The value of a builtin's default: a literal, or a name of the library. */
const value *run_default(interpreter *in, const char *code);

#endif
