/* Scores as short texts that a test can compare. */
#ifndef GMN_TESTS_ABC_LISTING_H
#define GMN_TESTS_ABC_LISTING_H

#include "tests/support.h"

/* A tune in 4/4 with a unit of 1/4. It is in C unless the text has a K: field on a line. */
char *tune_of(gmn_context *ctx, const char *text);
gmn_score *read_tune(gmn_context *ctx, const char *text);

/*
 * The written notes as MIDI keys. Each voice is "60 62:1/2 | {60 64}- z", with lengths in quarter
 * notes where they are not 1, and voices are parted by " // ". A grace note has length 0.
 */
char *written_notes(gmn_score *score);
/* The keys of each track in turn, as --literal plays them. */
char *played_keys(gmn_score *score);
/* The same, each with its onset and length. */
char *played_notes(gmn_score *score);
/* The syllables of a verse of the first voice, with '*' for a note that has none. */
char *sung_words(gmn_score *score, int verse);
char *as_gmn(gmn_score *score);

#endif
