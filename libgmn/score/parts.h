/*
 * GUIDO has staves but no parts. Staves make one part where a brace joins them (unless it says
 * joins="parts", or they name different instruments) or where a voice crosses between them.
 */
#ifndef GMN_SCORE_PARTS_H
#define GMN_SCORE_PARTS_H

#include "score/score.h"

typedef struct {
    int number;   /* as \staff gives it */
    size_t part;  /* from 0, top down */
    size_t index; /* within the part */
} gmn_staff;

typedef struct {
    size_t part_count;
    GMN_VEC(gmn_staff) staves; /* top down */
    int *voice_staff;          /* the number of the staff that each voice's first event is on */
} gmn_parts;

GMN_NEVER_NULL gmn_parts *gmn_parts_of(gmn_arena *arena, const gmn_score *plain);

/* The staff with that number, or the nearest if no event or voice lies on it. */
GMN_NEVER_NULL const gmn_staff *gmn_parts_staff(const gmn_parts *parts, int number);

/* The number that a \staff tag gives, or `current` if it gives none. */
int gmn_staff_number(gmn_tag *tag, int current);
/* The staff numbers that an \accol joins; false if it names none. */
bool gmn_accolade_range(gmn_tag *tag, int *first, int *last);
bool gmn_accolade_is_brace(gmn_tag *tag);

#endif
