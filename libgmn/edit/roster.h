/* The parts of a score by name, and the ones that --parts asks for. */
#ifndef GMN_EDIT_ROSTER_H
#define GMN_EDIT_ROSTER_H

#include "edit/survey.h"
#include "performance/performance.h"

typedef struct {
    const char *name; /* or NULL */
    /* In an exact score, a part is the notes of one track on one channel. */
    size_t track;
    uint8_t channel;
    bool chosen;
} gmn_member;

typedef GMN_VEC(gmn_member) gmn_roster;

gmn_roster gmn_roster_of_score(const gmn_survey *survey);
gmn_roster gmn_roster_of_sequence(const gmn_performance *performance);

bool gmn_accepts_part_list(const char *value);
/* Fails if the list names a part that is not there. Returns whether any part is left out. */
bool gmn_roster_choose(gmn_roster roster, gmn_arena *arena, const char *list);

#endif
