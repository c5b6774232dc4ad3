/*
 * Finds the tags of a voice and their times. The times are the walk's, but it does not look at the
 * notes, so it is several times as fast and reports nothing.
 */
#ifndef GMN_PERFORMANCE_SKIM_H
#define GMN_PERFORMANCE_SKIM_H

#include "performance/player.h"

typedef struct {
    gmn_arena *arena;
    bool wanted[GMN_TAG_KINDS];
    /* Voice by voice. A fermata over a range is one sign for each of its events. */
    gmn_signs signs;
    gmn_signs ends;
    size_t *note_counts; /* by voice; may be NULL */
} gmn_skim;

/* Adds to the signs, marks the bar lines as used, and returns the voice's length. */
gmn_frac gmn_skim_voice(gmn_skim *skim, const gmn_score *plain, size_t voice);
/* Once all voices are skimmed: whether a range of role SPAN ends in the voice that it starts in. */
static inline bool gmn_span_is_whole(const gmn_tag *tag)
{
    return tag->form == GMN_FORM_RANGE || (tag->partner && tag->scratch == tag->partner->scratch);
}

/* Gives ranges their ends. After all voices, since one may end in an earlier voice. */
void gmn_skim_close(gmn_skim *skim);

#endif
