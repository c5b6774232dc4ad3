/* Lining up two runs of bars or parts, in time that grows hardly faster than their length. */
#ifndef GMN_COMPARE_ALIGN_H
#define GMN_COMPARE_ALIGN_H

#include "core/context.h"

enum { GMN_SKETCH_SIZE = 64 };

/* Equal hashes mean equal content; counts that are near mean content that is alike. */
typedef struct {
    uint64_t hash;
    uint16_t counts[GMN_SKETCH_SIZE];
} gmn_sketch;

#define GMN_UNPAIRED SIZE_MAX

uint64_t gmn_hash_mix(uint64_t hash, uint64_t value);
void gmn_sketch_count(gmn_sketch *sketch, uint64_t feature);

/* For each item of a, the index of its partner in b, or GMN_UNPAIRED. The indexes rise. */
GMN_NEVER_NULL size_t *gmn_align(gmn_context *ctx, const gmn_sketch *a, size_t a_count,
                                 const gmn_sketch *b, size_t b_count);

#endif
