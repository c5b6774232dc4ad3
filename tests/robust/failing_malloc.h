/*
 * Makes allocations fail. The program defines malloc() itself, so that libxml2, zlib, minizip and
 * the C library meet the failures too.
 */
#ifndef GMN_TESTS_ROBUST_FAILING_MALLOC_H
#define GMN_TESTS_ROBUST_FAILING_MALLOC_H

#include <stdbool.h>
#include <stddef.h>

/* Lets `successes` allocations through and fails the next; if `lasting`, all after it as well. */
void start_failing(size_t successes, bool lasting);
/* Returns whether any allocation failed. */
bool stop_failing(void);

#endif
