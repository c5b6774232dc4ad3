/* Checking a score by what it plays and by what its GMN holds. */
#ifndef GMN_TESTS_FORMATS_CAPELLA_HEARD_H
#define GMN_TESTS_FORMATS_CAPELLA_HEARD_H

#include "tests/support.h"

typedef struct {
    /* "key@start+length" in quarter notes, part by part, as played with the option "literal". */
    const char *notes;
    const char *texts[6]; /* each stands in the GMN */
    const char *report;   /* part of a warning, or NULL if there is none but for layout */
} expectation;

char *heard(gmn_context *ctx, gmn_score *score);
/* `notes` may be NULL. */
void assert_score(gmn_context *ctx, gmn_score *score, const expectation *wanted);
/* The data is refused as faulty, with that in the message. */
void assert_refused(gmn_context *ctx, const void *data, size_t size, const char *message);

#endif
