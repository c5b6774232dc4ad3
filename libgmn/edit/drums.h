/* Tells drums from notes that have a pitch, as playback does, while going through a voice. */
#ifndef GMN_EDIT_DRUMS_H
#define GMN_EDIT_DRUMS_H

#include "edit/survey.h"

/* `(gmn_drum_watch){ survey }` is the start of a voice. */
typedef struct {
    const gmn_survey *survey;
    int pitched, unpitched; /* open ranges */
    gmn_tag_kind for_next;  /* such a tag with no range */
    bool on_drum_channel;
    /* The signs last looked at, and what they said. */
    const gmn_sign_change *signs[3];
    bool say_drums;
} gmn_drum_watch;

/* Takes each node in turn, and returns whether it is the note of a drum. */
bool gmn_drum_watch_see(gmn_drum_watch *watch, const gmn_node *node, const gmn_site *site);

/* Whether the clef or instrument in force is one for drums. */
bool gmn_staff_has_drums(gmn_drum_watch *watch, int staff, gmn_frac time);

/* The key of the top staff that starts in one and is not for drums, or NULL. */
const gmn_sign_change *gmn_opening_key(const gmn_survey *survey);

#endif
