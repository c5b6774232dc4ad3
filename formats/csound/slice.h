/* Scanning a stretch of a score's text, which need not end in NUL. */
#ifndef GMN_FORMATS_CSOUND_SLICE_H
#define GMN_FORMATS_CSOUND_SLICE_H

#include "core/base.h"

typedef struct {
    const char *start, *end;
} cs_slice;

static inline size_t cs_length(cs_slice text)
{
    return (size_t)(text.end - text.start);
}

/* Where one of the characters next stands, or the end. */
const char *gmn_cs_find(const char *at, const char *end, const char *characters);

/* Just past the next `mark` that has no backslash before it; NULL if there is none. */
const char *gmn_cs_past(const char *at, const char *end, char mark);

/* The end of the comment at `at`, or `at` itself. */
const char *gmn_cs_past_comment(const char *at, const char *end, bool starts_line);

/* Just past the comment, string, definition or single character at `at`. */
const char *gmn_cs_past_item(const char *at, const char *end, bool starts_line);

cs_slice gmn_cs_trimmed(cs_slice text);

#endif
