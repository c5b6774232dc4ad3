/* ABC's text strings: backslash mnemonics, entities and Unicode escapes. */
#ifndef GMN_ABC_ESCAPES_H
#define GMN_ABC_ESCAPES_H

#include "core/buf.h"

/* Appends the character or escape at `at`, which lies before end, and returns what follows it. */
const char *gmn_abc_unescape_one(gmn_buf *out, const char *at, const char *end);
/* What a string says, without the white space typed around it. */
GMN_NEVER_NULL const char *gmn_abc_unescape(gmn_arena *arena, const char *text, size_t length);
/* The same for a whole string that is trimmed already; it is not copied if it has no escapes. */
GMN_NEVER_NULL const char *gmn_abc_unescape_value(gmn_arena *arena, const char *trimmed);

/* The quote that ends the string whose text starts at `at`, or else the NUL. */
const char *gmn_abc_closing_quote(const char *at);

/* Where a string stands decides which of its characters would be taken for syntax. */
typedef enum { ABC_IN_FIELD, ABC_IN_MUSIC, ABC_IN_LYRICS } abc_text_place;

/* Appends a string that gmn_abc_unescape() gives back unchanged. */
void gmn_abc_escape(gmn_buf *out, const char *text, size_t length, abc_text_place place);

#endif
