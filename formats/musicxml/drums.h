/* In GMN a note under a percussion clef is unpitched, and its place and head say which drum. */
#ifndef GMN_FORMATS_MUSICXML_DRUMS_H
#define GMN_FORMATS_MUSICXML_DRUMS_H

#include "notation/notation.h"

typedef struct {
    int staff;
    uint32_t measure;
    gmn_frac offset;
    bool percussion;
} mx_clef_change;

/* Empty if the part has no percussion clef. */
typedef GMN_VEC(mx_clef_change) mx_drum_clefs;

mx_drum_clefs gmn_mx_find_drum_clefs(gmn_arena *arena, const gmn_part *part);
bool gmn_mx_under_drum_clef(const mx_drum_clefs *clefs, const gmn_event *event,
                            const gmn_note *note);

/* The style of a note's \noteFormat, or NULL. */
const char *gmn_mx_head_of(const gmn_note *note);
/* The entry for the drum that is drawn so. */
GMN_NEVER_NULL gmn_map_entry *gmn_mx_drum_place(gmn_map *places, gmn_pitch position,
                                                const char *head);

#endif
