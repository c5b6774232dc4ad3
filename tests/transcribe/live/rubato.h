/* Performances in the words of playing.h, played with no click. */
#ifndef GMN_TESTS_TRANSCRIBE_LIVE_RUBATO_H
#define GMN_TESTS_TRANSCRIBE_LIVE_RUBATO_H

#include "tests/transcribe/playing.h"

/* Tunes written for these tests. */
#define WALTZ                                                                                      \
    "(s480 41,69 57,60,72 57,60,77 36,76 55,58 s240 55,58,74 72 s480 43,70 55,58,74 55,58,79 "     \
    "g1400 41,77 g300 57,60 57,60)4 g1440 41,53,65"
#define MARCH                                                                                      \
    "(s720 36,48,64,72 s240 74 s480 55,76 55,72 41,53,69,77 s240 57,76 74 s960 43,55,71,74 "       \
    "s240 36,48,76 77 79 76 s480 53,81 53,77 43,55,74 43,71 s960 36,48,64,72)4"
#define JIG                                                                                        \
    "p73 (s480 74 s240 71 67 69 71 s480 72 s240 69 s480 66 s240 69 s480 71 s240 67 64 66 67 "      \
    "s720 69 62)2"
#define SONG                                                                                       \
    "p53 (s480 62 s720 67 s240 69 s480 71 67 72 s240 71 69 s960 71 s720 69 s240 71 s480 72 69 "    \
    "s1440 67)2"

/* A seeded number from -1 to 1. */
double wobble(unsigned *seed);

/* When a time, in whole notes, falls: about `quarter` seconds to a quarter, swaying by a tenth. */
double swayed_seconds(double wholes, double quarter);

/* The words at that tempo, each note up to 12 ms early or late. Timing is left to be detected. */
gmn_performance *played_freely(gmn_context *ctx, const char *words, double quarter);

#endif
