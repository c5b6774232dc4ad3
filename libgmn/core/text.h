/* Characters, words and numbers, the same in every locale. */
#ifndef GMN_CORE_TEXT_H
#define GMN_CORE_TEXT_H

#include "core/arena.h"

static inline bool gmn_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool gmn_is_upper(char c)
{
    return c >= 'A' && c <= 'Z';
}

static inline bool gmn_is_lower(char c)
{
    return c >= 'a' && c <= 'z';
}

static inline bool gmn_is_letter(char c)
{
    return gmn_is_upper(c) || gmn_is_lower(c);
}

static inline bool gmn_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline char gmn_lower(char c)
{
    return (char)(gmn_is_upper(c) ? c - 'A' + 'a' : c);
}

static inline char gmn_upper(char c)
{
    return (char)(gmn_is_lower(c) ? c - 'a' + 'A' : c);
}

/* Either text may be NULL, which equals only NULL. */
static inline bool gmn_text_equal(const char *a, const char *b)
{
    return a == b || (a && b && *a == *b && strcmp(a, b) == 0);
}

/* For text that need not end in NUL. */
static inline bool gmn_bytes_start_with(const char *at, const char *end, const char *prefix)
{
    size_t length = strlen(prefix);
    return (size_t)(end - at) >= length && memcmp(at, prefix, length) == 0;
}

bool gmn_text_equal_any_case(const char *a, const char *b);
/* What follows prefix in text, or NULL if text does not start with it. */
const char *gmn_text_after(const char *text, const char *prefix);
const char *gmn_text_after_any_case(const char *text, const char *prefix);
const char *gmn_skip_spaces(const char *text);
/* A copy without white space at either end. */
GMN_NEVER_NULL char *gmn_text_trimmed(gmn_arena *arena, const char *text, size_t length);
/* The place, from 0, of word among words separated by blanks or '|'; -1 if absent or NULL. */
int gmn_word_index(const char *words, const char *word);

/* Each reads a signed number and moves *text past it; false, with nothing moved, if none is. */
bool gmn_scan_int(const char **text, int64_t *out); /* saturates */
bool gmn_scan_real(const char **text, double *out); /* "1", "-.5", "2."; no exponent */

/* Reads one character and moves on; a bad byte is passed over and gives -1. Needs *text < end. */
int32_t gmn_utf8_next(const char **text, const char *end);
bool gmn_utf8_is_valid(const char *text, size_t size);

#endif
