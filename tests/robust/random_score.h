/* Seeded random scores, for the tests of laws and round trips. */
#ifndef GMN_TESTS_ROBUST_RANDOM_SCORE_H
#define GMN_TESTS_ROBUST_RANDOM_SCORE_H

#include "core/base.h"

/*
 * A few bars of GMN, the same for a seed on every machine, with only such music as every notation
 * format holds: parts, voices, changes of key, clef and meter, chords, tuplets, ties, slurs,
 * repeats, dynamics, articulations and lyrics.
 */
const char *random_score(gmn_context *ctx, uint32_t seed);

#endif
