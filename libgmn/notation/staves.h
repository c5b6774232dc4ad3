/* Follows the clefs, keys and transposition of a part through time. */
#ifndef GMN_NOTATION_STAVES_H
#define GMN_NOTATION_STAVES_H

#include "notation/notation.h"

typedef struct {
    gmn_clef clef;
    float key_alters[7]; /* by step */
    size_t key_changes;
} gmn_staff_state;

typedef struct {
    const gmn_part *part;
    size_t next; /* direction */
    gmn_staff_state *staves;
    gmn_interval transposition;
} gmn_staves;

gmn_staves gmn_staves_begin(gmn_arena *arena, const gmn_part *part);
/* Takes in the directions up to and at that moment, which must not be before the last. */
void gmn_staves_advance(gmn_staves *staves, uint32_t measure, gmn_frac offset);

#endif
