#include "lang/lexer.h"

const char *const keywords[] = {"and",   "break",  "continue", "do",   "elif",  "else", "end",
                                "false", "for",    "function", "if",   "in",    "not",  "or",
                                "over",  "return", "then",     "true", "while", NULL};

/* Longer spellings come first. Those of other languages get a hint. */
static const struct {
    const char *spelling;
    token_kind kind;
    const char *problem;
} punctuation[] = {
    {";;", TOKEN_HIDE, NULL},
    {":=", TOKEN_ASSIGN, NULL},
    {"->", TOKEN_ARROW, NULL},
    {"**", TOKEN_POWER, NULL},
    {"..", TOKEN_RANGE, NULL},
    {"==", TOKEN_EQUAL, NULL},
    {"!=", TOKEN_UNEQUAL, NULL},
    {"<=", TOKEN_AT_MOST, NULL},
    {">=", TOKEN_AT_LEAST, NULL},
    {"<>", TOKEN_INVALID, "'not equal' is written !="},
    {"~=", TOKEN_INVALID, "'not equal' is written !="},
    {"&&", TOKEN_INVALID, "write 'and' in place of &&"},
    {"||", TOKEN_INVALID, "write 'or' in place of ||"},
    {"//", TOKEN_INVALID, "there is no //: a comment starts with #, and quo_rem divides with remainder"},
    {".*", TOKEN_INVALID, "there is no entrywise product; * is the matrix product"},
    {"+=", TOKEN_INVALID, "there is no +=; write a := a + b"},
    {"(", TOKEN_OPEN_PAREN, NULL},
    {")", TOKEN_CLOSE_PAREN, NULL},
    {"[", TOKEN_OPEN_BRACKET, NULL},
    {"]", TOKEN_CLOSE_BRACKET, NULL},
    {"{", TOKEN_OPEN_BRACE, NULL},
    {"}", TOKEN_CLOSE_BRACE, NULL},
    {",", TOKEN_COMMA, NULL},
    {";", TOKEN_SEMICOLON, NULL},
    {"$", TOKEN_HIDE, NULL},
    {":", TOKEN_COLON, NULL},
    {"=", TOKEN_EQUALS_SIGN, NULL},
    {"+", TOKEN_PLUS, NULL},
    {"-", TOKEN_MINUS, NULL},
    {"*", TOKEN_TIMES, NULL},
    {"/", TOKEN_DIVIDE, NULL},
    {"^", TOKEN_POWER, NULL},
    {".", TOKEN_DOT, NULL},
    {"'", TOKEN_TRANSPOSE, NULL},
    {"<", TOKEN_LESS, NULL},
    {">", TOKEN_GREATER, NULL},
    {"!", TOKEN_INVALID, "there is no !: write 'not' to negate, or product(1..n) for a factorial"},
    {"\\", TOKEN_INVALID, "there is no \\: solve(A, B) solves A*X = B"},
};

static bool is_digit(char c) { return c >= '0' && c <= '9'; }
static bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

static const char *skip_digits(const char *c) {
    while (is_digit(*c)) c++;
    return c;
}

static const char *skip_name(const char *c) {
    while (is_letter(*c) || is_digit(*c)) c++;
    return c;
}

static token_kind word_kind(const char *start, const char *end) {
    const size_t length = (size_t)(end - start);
    for (int k = 0; keywords[k]; k++)
        if (keywords[k][0] == *start && strncmp(keywords[k], start, length) == 0 && !keywords[k][length])
            return (token_kind)(TOKEN_AND + k);
    return TOKEN_NAME;
}

bool is_name(const char *string) {
    const char *end = skip_name(string);
    return is_letter(*string) && !*end && word_kind(string, end) == TOKEN_NAME;
}

/* Stops at a comment that does not end. */
static const char *skip_blanks(token *t, const char *c, const char *end) {
    for (; c < end; c++, t->after_space = true) {
        if (*c == '#') {
            while (c + 1 < end && c[1] != '\n') c++;
        } else if (c[0] == '/' && c[1] == '*') {
            const char *close = strstr(c + 2, "*/");
            if (!close) break;
            t->after_line_break |= memchr(c, '\n', (size_t)(close - c)) != NULL;
            c = close + 1;
        } else if (strncmp(c, "\xef\xbb\xbf", 3) == 0) {
            c += 2; /* a byte-order mark */
        } else if (*c == '\n') {
            t->after_line_break = true;
        } else if (*c != ' ' && *c != '\t' && *c != '\r' && *c != '\f') {
            break;
        }
    }
    return c;
}

static const char *scan_number(token *t, const char *c) {
    c = skip_digits(c);
    if (c[0] == '.' && c[1] != '.') c = skip_digits(c + 1);
    if (*c == 'e' || *c == 'E') {
        const char *digits = c[1] == '+' || c[1] == '-' ? c + 2 : c + 1;
        if (is_digit(*digits)) c = skip_digits(digits);
    }
    const bool imaginary = (*c == 'i' || *c == 'j') && skip_name(c) == c + 1;
    t->kind = imaginary ? TOKEN_IMAGINARY : TOKEN_NUMBER;
    if (c[0] != '.' || !is_digit(c[1])) return c + imaginary;
    t->kind = TOKEN_INVALID;
    t->problem = "this number has a second decimal point";
    return skip_digits(c + 1);
}

static const char *scan_string(token *t, const char *c) {
    for (c++; *c && *c != '"' && *c != '\n'; c++)
        if (c[0] == '\\' && c[1] && c[1] != '\n') c++;
    t->kind = *c == '"' ? TOKEN_STRING : TOKEN_INVALID;
    t->problem = "this string has no closing quote on its line";
    return c + (*c == '"');
}

static const char *scan_punctuation(token *t, const char *c) {
    for (size_t i = 0; i < sizeof punctuation / sizeof *punctuation; i++) {
        const char *spelling = punctuation[i].spelling;
        if (c[0] != spelling[0] || (spelling[1] && c[1] != spelling[1])) continue;
        t->kind = punctuation[i].kind;
        t->problem = punctuation[i].problem;
        return c + strlen(spelling);
    }
    t->kind = TOKEN_INVALID;
    t->problem = (unsigned char)*c < 0x80 ? "this character has no meaning here"
                                          : "this character is not ASCII; outside strings and comments, retype it";
    do c++;
    while (((unsigned char)*c & 0xc0) == 0x80);
    return c;
}

static const char *scan(token *t, const char *c) {
    if (is_digit(c[0]) || (c[0] == '.' && is_digit(c[1]))) return scan_number(t, c);
    if (*c == '"') return scan_string(t, c);
    if (is_letter(*c)) {
        t->kind = word_kind(c, skip_name(c));
        return skip_name(c);
    }
    if (*c == '%') {
        t->kind = TOKEN_RESULT;
        return skip_digits(c + 1);
    }
    if (*c == '?') {
        t->kind = TOKEN_HELP;
        return c + strcspn(c, "\n;#");
    }
    if (c[0] != '/' || c[1] != '*') return scan_punctuation(t, c);
    t->kind = TOKEN_OPEN_COMMENT;
    return c + 2;
}

token lex(const source *s, slong offset) {
    const char *code = text_string(&s->code), *end = code + s->code.length;
    token t = {.kind = TOKEN_END_OF_INPUT};
    const char *start = skip_blanks(&t, code + offset, end);
    const char *stop = start < end ? scan(&t, start) : end;
    t.where = (span){s, start - code, stop - code};
    return t;
}
