/* A performance as short texts to compare. Tracks are separated by " | ". */
#ifndef GMN_TESTS_PERFORMANCE_PLAYED_H
#define GMN_TESTS_PERFORMANCE_PLAYED_H

#include "performance/performance.h"
#include "tests/support.h"

typedef struct {
    const char *gmn, *wanted;
} played_case;

/* Plays the text and reports what was not played, as a writer would. */
gmn_performance *play(gmn_context *ctx, const char *gmn);

/* "c d e": pitch classes in order of onset, with sharps. */
const char *melody(gmn_performance *performance);
/* "60@0+1 62@1+1/2": key, onset and length, in quarter notes. */
const char *timing(gmn_performance *performance);
const char *velocities(gmn_performance *performance);
/* "60 62-14c d38": the key, with cents if detuned, after a 'd' if it is on the drum channel. */
const char *keys(gmn_performance *performance);
/* "120@0 60@4": rounded quarter notes a minute, and from which quarter note. */
const char *tempos(gmn_performance *performance);
/* Those of one kind and number, or any number if that is -1: "value@quarter" or "text@quarter". */
const char *messages(gmn_performance *performance, int kind, int number);

#define PLAYED_TEST(name, table, view)                                                             \
    TABLE_TEST(name, table)                                                                        \
    {                                                                                              \
        const char *got = view(play(ctx, table[row].gmn));                                         \
        ck_assert_msg(!strcmp(got, table[row].wanted), "%s\n plays %s\n   not %s", table[row].gmn, \
                      got, table[row].wanted);                                                     \
    }

#endif
