/* Edits as rows of a table. */
#ifndef GMN_TESTS_EDITED_H
#define GMN_TESTS_EDITED_H

#include "tests/support.h"

typedef struct {
    const char *options; /* such as "bars=2-3;unfold=true" */
    const char *gmn, *wanted;
    const char *reported; /* part of a message, or NULL if there must be none */
} edit_row;

/* The GMN after the edit, with its white space squeezed, is what the row wants. */
void assert_edit(gmn_context *ctx, const edit_row *row);
/* The edit is refused as wrong usage, with the row's `wanted` in its message. */
void assert_refused(gmn_context *ctx, const edit_row *row);

#endif
