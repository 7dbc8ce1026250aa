#include "lang/run.h"

#include "lang/builtin.h"
#include "lang/evaluate.h"
#include "lang/format.h"
#include "lang/parser.h"
#include "lang/scope.h"

/* Prints the lines up to the one that holds `end`. Those after the one that holds `start` continue a statement. */
static void echo_lines(const interpreter *in, script *s, slong start, slong end) {
    const char *code = text_string(&s->source->code);
    while (s->echo && s->echoed < FLINT_MIN(end, s->source->code.length)) {
        const slong next = source_line_end(s->source, s->echoed);
        slong length = next - s->echoed;
        while (length > 0 && strchr("\r\n", code[s->echoed + length - 1])) length--;
        const char *prompt = s->echoed > start ? CONTINUATION_PROMPT : length > 0 ? PROMPT : "";
        if (s->echoed > 0 || strncmp(code, "#!", 2) != 0)
            fprintf(in->out, "%s%.*s\n", prompt, (int)length, code + s->echoed);
        s->echoed = next;
    }
}

static void show(interpreter *in, const value *v, bool labelled) {
    text line = {0};
    if (labelled) text_printf(&line, "%%%ld = ", in->results.count);
    const int label = (int)line.length;
    format_display(in, &line, v);
    const bool coloured = labelled && in->colour;
    if (keep_going(in))
        fprintf(in->out, "%s%.*s%s%s\n", coloured ? "\033[36m" : "", label, text_string(&line),
                coloured ? "\033[0m" : "", text_string(&line) + label);
    text_clear(&line);
}

static void run_statement(interpreter *in, const script *s, const parsed_statement *statement) {
    const node *root = statement->root;
    const bool outermost = in->loads == 0;
    if (outermost) in->statement = root;
    const value *v = evaluate(in, root, NULL);
    if (v && root->kind == NODE_NAME && v == root->name->library && v->kind == VALUE_BUILTIN && v->builtin->is_command)
        v = call_function(in, v, NULL, 0);
    if (outermost) scope_settle(in, v != NULL);
    if (!v || v->kind == VALUE_NOTHING || root->kind == NODE_IF) return;
    if (outermost) value_append(&in->results, NULL, v);
    if (!statement->hidden && (s->as_typed || root->kind != NODE_ASSIGN)) show(in, v, s->as_typed);
}

/* Leaves the signal raised. */
static void run_statements(interpreter *in, script *s) {
    bool more = true;
    while (more && !in->signal) {
        const slong mark = pool_mark(in), start = lex(s->source, s->offset).where.start;
        syntax_tree *tree = syntax_tree_new(s->source);
        parsed_statement statement;
        parse_top_level(&statement, in, tree, s->offset);
        more = statement.root != NULL;
        if (statement.unfinished && s->may_grow) {
            in->signal = SIGNAL_NONE;
        } else {
            echo_lines(in, s, start, statement.end + !more);
            s->offset = statement.end;
        }
        if (more) run_statement(in, s, &statement);
        pool_drain(in, mark, NULL);
        in->where = (span){0};
        syntax_tree_release(tree);
    }
}

unwinding run_script(interpreter *in, script *s) {
    run_statements(in, s);
    const unwinding outcome = in->signal;
    in->signal = SIGNAL_NONE;
    return outcome;
}

bool script_is_waiting(const script *s) { return s->offset < s->source->code.length; }

bool run_nested(interpreter *in, source *s) {
    const span where = in->where;
    script nested = {.source = s};
    in->loads++;
    run_statements(in, &nested);
    in->loads--;
    in->where = where;
    return in->signal == SIGNAL_NONE;
}

const value *run_default(interpreter *in, const char *code) {
    const span where = in->where;
    symbol *key = intern(in, code);
    if (key->library) return key->library;
    source *s = source_new(NULL);
    syntax_tree *tree = syntax_tree_new(s);
    text_append(&s->code, code);
    parsed_statement statement;
    const value *v = parse_top_level(&statement, in, tree, 0) ? evaluate(in, statement.root, NULL) : NULL;
    syntax_tree_release(tree);
    source_release(s);
    in->where = where;
    return key->library = value_retain(v); /* kept under its own spelling, which no variable can have */
}
