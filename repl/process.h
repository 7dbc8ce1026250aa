/* Signals, limits and the terminal: everything that concerns the process as a whole. */
#ifndef REPL_PROCESS_H
#define REPL_PROCESS_H

#include "lang/interpreter.h"

enum { EXIT_ERROR = 1, EXIT_USAGE = 2, EXIT_INTERRUPTED = 130 };

/* Connects the interpreter to Ctrl-C, gives it a large stack, and makes a failed allocation end with a message. Unless
 * the session is interactive, Ctrl-C also ends the process if the computation has not stopped within a second. */
void process_start(interpreter *in, bool interactive);

/* Whether Ctrl-C was pressed since the last process_resume. */
bool process_interrupted(void);
void process_resume(void);

/* Waits until standard input can be read, or a signal has been handled; returns true in the first case. No signal is
 * missed between the call of `has_pending_signal`, which may be NULL, and the wait. */
bool process_wait_for_input(int (*has_pending_signal)(void));

int process_core_count(void);

/* Whether the stream is a terminal that may be sent colours. */
bool terminal_has_colour(FILE *stream);

/* The width of standard output: the terminal's, or else that in COLUMNS, or else 0. */
slong terminal_width(void);

#endif
