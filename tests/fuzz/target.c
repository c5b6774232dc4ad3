/*
 * The entry for libFuzzer. GMN_FUZZ_FORMAT names the reader; "detect" leaves it to the probes, and
 * "index" is the decoder of gmnfind's index.
 */
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/index_entry.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *format = getenv("GMN_FUZZ_FORMAT"), *variant = getenv("GMN_FUZZ_VARIANT");
    /* The size picks the options, so that an input stays a plain file of its format. */
    exercise job = { .format = format && strcmp(format, "detect") != 0 ? format : NULL,
                     .data = data,
                     .size = size,
                     .variant = (variant ? strtoul(variant, NULL, 10) : size) % EXERCISE_VARIANTS };
    const char *fault = job.fault;
    if (format && !strcmp(format, "index"))
        fault = exercise_index_entry(data, size, job.variant);
    else
        exercise_run(&job);
    if (fault && *fault) {
        (void)fprintf(stderr, "FAULT in variant %u: %s\n", job.variant, fault);
        abort();
    }
    return 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* Recording where each item of an arena came from is slow. A finding can be run again with it. */
const char *__asan_default_options(void)
{
    return "malloc_context_size=0:quarantine_size_mb=16:allocator_release_to_os_interval_ms=-1";
}

/* See UNTRACED in fuzzer.mk. */
void __wrap___sanitizer_cov_trace_cmp8(void)
{
}

void __wrap___sanitizer_cov_trace_const_cmp8(void)
{
}

/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
