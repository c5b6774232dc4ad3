/* What the fuzzer does with each input. The tests of its findings do the same. */
#ifndef GMN_TESTS_FUZZ_EXERCISE_H
#define GMN_TESTS_FUZZ_EXERCISE_H

#include <gmn/gmn.h>

/* Each variant sets other options. Variant 0 sets none but the lowered limits. */
enum { EXERCISE_VARIANTS = 8 };

typedef struct {
    const char *format; /* NULL to detect it */
    const void *data;
    size_t size;
    unsigned variant;
    char fault[512]; /* the first promise that the library broke; empty if none */
} exercise;

/*
 * Reads the input, writes each score in every format, and reads back one output, which the variant
 * picks. Any input may be refused, but with a reason; no output may be refused as faulty.
 */
void exercise_run(exercise *job);

#endif
