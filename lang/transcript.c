#include "lang/transcript.h"

#include "lang/characters.h"

bool transcript_skip_result(interpreter *in, parsed_statement *statement) {
    const span label = statement->label;
    const bool is_old = label.source && in->pasted.awaits_result;
    in->pasted.awaits_result = statement->after_prompt;
    if (!is_old) {
        in->pasted.is_renumbered &= statement->after_prompt;
        in->pasted.is_running = statement->after_prompt;
        return false;
    }
    const char *code = text_string(&label.source->code);
    in->pasted.is_renumbered |= strtol(code + label.start + 1, NULL, 10) != in->results.count;
    in->signal = SIGNAL_NONE;
    if (statement->root) return true;
    statement->end = source_line_end(label.source, label.start);
    while (code[statement->end] == ' ' && !prompt_length(code + statement->end))
        statement->end = source_line_end(label.source, statement->end);
    return true;
}

static void record_lines(text *history, const source *s, slong start, slong end) {
    while (start < end) {
        const slong next = FLINT_MIN(source_line_end(s, start), end);
        text_append_bytes(history, s->code.bytes + start, next - start);
        start = next + (next < end ? prompt_length(s->code.bytes + next) : 0);
    }
}

void transcript_record(interpreter *in, const source *s, slong offset, const parsed_statement *statement) {
    const char *code = text_string(&s->code);
    for (slong line = offset, next; line < statement->start; line = next) {
        const char *words = code + line + prompt_length(code + line);
        if (!memchr(words, '\n', (size_t)FLINT_MAX(code + statement->start - words, 0))) break;
        next = source_line_end(s, line);
        if ((line == 0 || code[line - 1] == '\n') && words[strspn(words, " \t")] == '#')
            text_append_bytes(&in->history, words, code + next - words);
    }
    if (!statement->root) return;
    const char *rest = code + statement->end;
    const slong remark = rest[strspn(rest, " \t")] == '#' ? (slong)strcspn(rest, "\n") : 0;
    record_lines(&in->history, s, statement->start, statement->end + remark);
    text_append(&in->history, "\n");
}

bool transcript_may_use_results(const source *s) {
    const char *code = text_string(&s->code);
    if (!strchr(code, '%') && !strstr(code, "last") && !strstr(code, "load") && !strchr(code, '\\') &&
        display_width(code, s->code.length) == s->code.length)
        return false;
    text word = {0};
    bool found = false;
    for (token t = lex(s, 0); t.kind != TOKEN_END_OF_INPUT && !found; t = lex(s, t.where.end)) {
        text_truncate(&word, 0);
        if (t.kind == TOKEN_NAME) token_spell(&word, t);
        found = t.kind == TOKEN_RESULT || t.kind == TOKEN_UNFINISHED || strcmp(text_string(&word), "last") == 0 ||
                strcmp(text_string(&word), "load") == 0;
    }
    text_clear(&word);
    return found;
}
