/* Tokens. A line break is not a token but a flag on the next one, and the parser decides what it means. */
#ifndef LANG_LEXER_H
#define LANG_LEXER_H

#include "lang/source.h"

typedef enum {
    TOKEN_END_OF_INPUT,
    TOKEN_OPEN_COMMENT,
    TOKEN_INVALID,
    TOKEN_NUMBER,
    TOKEN_IMAGINARY,
    TOKEN_STRING,
    TOKEN_NAME,
    TOKEN_RESULT,
    TOKEN_HELP,
    TOKEN_OPEN_PAREN,
    TOKEN_CLOSE_PAREN,
    TOKEN_OPEN_BRACKET,
    TOKEN_CLOSE_BRACKET,
    TOKEN_OPEN_BRACE,
    TOKEN_CLOSE_BRACE,
    TOKEN_COMMA,
    TOKEN_SEMICOLON,
    TOKEN_HIDE,
    TOKEN_COLON,
    TOKEN_ASSIGN,
    TOKEN_EQUALS_SIGN,
    TOKEN_ARROW,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_DIVIDE,
    TOKEN_POWER,
    TOKEN_RANGE,
    TOKEN_DOT,
    TOKEN_TRANSPOSE,
    TOKEN_EQUAL,
    TOKEN_UNEQUAL,
    TOKEN_LESS,
    TOKEN_AT_MOST,
    TOKEN_GREATER,
    TOKEN_AT_LEAST,
    /* Keywords, in the order of `keywords`. */
    TOKEN_AND,
    TOKEN_BREAK,
    TOKEN_CONTINUE,
    TOKEN_DO,
    TOKEN_ELIF,
    TOKEN_ELSE,
    TOKEN_END,
    TOKEN_FALSE,
    TOKEN_FOR,
    TOKEN_FUNCTION,
    TOKEN_IF,
    TOKEN_IN,
    TOKEN_NOT,
    TOKEN_OR,
    TOKEN_OVER,
    TOKEN_RETURN,
    TOKEN_THEN,
    TOKEN_TRUE,
    TOKEN_WHILE,
} token_kind;

typedef struct {
    token_kind kind;
    span where;
    bool after_space, after_line_break;
    const char *problem; /* of an invalid token */
} token;

/* Ends with NULL. */
extern const char *const keywords[];

/* The first token at or after the offset. */
token lex(const source *s, slong offset);

/* Whether the whole string is a name that is no keyword. */
bool is_name(const char *string);

#endif
