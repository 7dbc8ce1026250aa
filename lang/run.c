#include "lang/run.h"

#include "lang/builtin.h"
#include "lang/evaluate.h"
#include "lang/parser.h"
#include "lang/scope.h"

/* Prints the lines up to the one that holds `end`. Those after the one that holds `start` continue a statement. */
static void echo_lines(interpreter *in, script *s, slong start, slong end) {
    const char *code = text_string(&s->source->code);
    while (s->presenter->line && s->echoed < FLINT_MIN(end, s->source->code.length)) {
        const char *line = code + s->echoed;
        const slong next = source_line_end(s->source, s->echoed), indent = (slong)strspn(line, " \t");
        slong length = next - s->echoed;
        while (length > 0 && strchr("\r\n", line[length - 1])) length--;
        const line_kind kind = s->echoed > start     ? LINE_CONTINUATION
                               : indent >= length    ? LINE_BLANK
                               : line[indent] == '#' ? LINE_COMMENT
                                                     : LINE_CODE;
        if (s->echoed > 0 || strncmp(code, "#!", 2) != 0) s->presenter->line(in, line, (int)length, kind);
        s->echoed = next;
    }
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
    if (!statement->hidden && (s->as_typed || root->kind != NODE_ASSIGN))
        s->presenter->value(in, v, s->as_typed && outermost);
}

/* Leaves the signal raised. */
static void run_statements(interpreter *in, script *s) {
    bool more = true;
    while (more && !in->signal) {
        const slong mark = pool_mark(in), start = lex(s->source, s->offset).where.start;
        if (in->checkpoint && in->loads == 0 && start < s->source->code.length && !in->checkpoint(in, !s->source->name))
            return;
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

bool run_nested(interpreter *in, script *s) {
    const span where = in->where;
    in->loads++;
    run_statements(in, s);
    in->loads--;
    in->where = where;
    return in->signal == SIGNAL_NONE;
}

static const value *run_library_code(interpreter *in, const char *code, bool is_definition) {
    const span where = in->where;
    source *s = source_new(NULL);
    syntax_tree *tree = syntax_tree_new(s);
    s->is_library = true;
    text_append(&s->code, code);
    parsed_statement statement;
    const value *v = NULL;
    if (parse_top_level(&statement, in, tree, 0))
        v = evaluate(in, is_definition ? statement.root->children[1] : statement.root,
                     scope_new(in, SCOPE_LIBRARY, NULL));
    syntax_tree_release(tree);
    source_release(s);
    in->where = where;
    return v;
}

const value *run_definition(interpreter *in, const char *code) { return run_library_code(in, code, true); }

/* A default is kept under its own spelling, which no variable can have. */
const value *run_default(interpreter *in, const char *code) {
    symbol *key = intern(in, code);
    if (!key->library) key->library = value_retain(run_library_code(in, code, false));
    return key->library;
}
