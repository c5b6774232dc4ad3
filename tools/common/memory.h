/* A tool that runs out of memory for its own small needs says so and exits. */
#ifndef TOOLS_MEMORY_H
#define TOOLS_MEMORY_H

#include <stddef.h>

/* Returns its argument, the result of an allocation. */
__attribute__((returns_nonnull)) void *must_have(void *allocated);

/* A new string to free(). */
__attribute__((format(printf, 1, 2), returns_nonnull)) char *new_text(const char *format, ...);

/* The same, of the texts before the NULL, end to end. */
__attribute__((sentinel, returns_nonnull)) char *joined(const char *first, ...);

#endif
