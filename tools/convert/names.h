/*
 * Output names. Each input claims a stem, in the order of the inputs, so the names do not depend
 * on threads. Its outputs are STEM.EXT or, from a file of several scores, STEM.12.EXT and for a
 * repeated number STEM.12-2.EXT.
 */
#ifndef GCONVERT_NAMES_H
#define GCONVERT_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Only hashes are kept: a chance match costs an input its first choice of name, nothing more. */
typedef struct {
    uint64_t *slots;
    size_t count, capacity;
} claims;

/* The stem, to free(), for an input that would be at `relative` in the output folder. */
char *claim_stem(claims *taken, const char *relative, bool keep_extension);

/* "12" or "12-2", to free(), among the scores of one input. */
char *claim_number(claims *taken, size_t number);

void claims_free(claims *taken);

#endif
