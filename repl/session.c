#include "repl/session.h"

#include "repl/process.h"
#include "repl/terminal.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

/* How long a pipe gets to deliver more of an unfinished statement before that is parsed again. */
#define PATIENCE_MS 20

static void print_error(const char *report_text) {
    const char *label = strstr(report_text, "error:");
    if (terminal_has_colour(stderr))
        fprintf(stderr, "%.*s\033[1;31merror:\033[0m%s", (int)(label - report_text), report_text,
                label + strlen("error:"));
    else
        fputs(report_text, stderr);
}

unwinding session_run(interpreter *in, script *s) {
    in->width = terminal_width();
    process_set_busy(true);
    unwinding outcome = run_script(in, s);
    if (outcome == SIGNAL_NONE && process_interrupted()) outcome = SIGNAL_INTERRUPT;
    fflush(in->out);
    process_set_busy(false);
    if (outcome == SIGNAL_ERROR) print_error(text_string(&in->error));
    if (outcome == SIGNAL_INTERRUPT) fputs(isatty(STDERR_FILENO) ? "\ninterrupted\n" : "interrupted\n", stderr);
    return outcome;
}

unwinding session_run_source(interpreter *in, source *s, const presenter *shown) {
    const unwinding outcome =
        session_run(in, &(script){.source = s, .as_typed = shown->line != NULL, .presenter = shown});
    source_release(s);
    return outcome;
}

unwinding session_run_file(interpreter *in, const char *path, const presenter *shown) {
    source *s = source_read(path);
    if (s) return session_run_source(in, s, shown);
    fprintf(stderr, "mgcd: error: cannot read %s: %s\n", path, strerror(errno));
    return SIGNAL_ERROR;
}

/* Reads what has arrived, waiting for the first of it. False at the end of the input. */
static bool read_available(text *pending, int patience) {
    while (!process_wait_for_input(NULL))
        if (process_interrupted()) return true;
    char buffer[65536];
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    const slong enough = pending->length + ((slong)16 << 20);
    do {
        const ssize_t count = read(STDIN_FILENO, buffer, sizeof buffer);
        if (count <= 0) return false;
        text_append_bytes(pending, buffer, count);
    } while (pending->length < enough && poll(&input, 1, patience) > 0);
    return pending->length <= LIMIT_STRING;
}

unwinding session_run_stream(interpreter *in, const presenter *shown) {
    script s = {.source = source_new("<stdin>"), .as_typed = shown->line != NULL, .presenter = shown, .may_grow = true};
    text pending = {0};
    unwinding outcome = SIGNAL_NONE;
    while (s.may_grow && outcome == SIGNAL_NONE) {
        s.may_grow = read_available(&pending, script_is_waiting(&s) ? PATIENCE_MS : 0);
        slong whole_lines = pending.length;
        while (s.may_grow && whole_lines > 0 && pending.bytes[whole_lines - 1] != '\n') whole_lines--;
        text_append_bytes(&s.source->code, text_string(&pending), whole_lines);
        if (whole_lines > 0)
            memmove(pending.bytes, pending.bytes + whole_lines, (size_t)(pending.length - whole_lines));
        text_truncate(&pending, pending.length - whole_lines);
        outcome = session_run(in, &s);
    }
    text_clear(&pending);
    source_release(s.source);
    return outcome;
}
