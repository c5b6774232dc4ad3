/* Signs that bring back what holds at the start of a score, for music that now follows other music.
 */
#ifndef GMN_EDIT_COMPOSE_DEFAULT_SIGNS_H
#define GMN_EDIT_COMPOSE_DEFAULT_SIGNS_H

#include "score/score.h"

/*
 * The sign that cancels a clef, key, transposition, tempo, dynamic or chord symbol; the last three
 * are hidden. NULL for any other tag, and for one that says what holds anyway.
 */
gmn_tag *gmn_cancelling_sign(gmn_score *score, gmn_tag *sign);

/* Whether it is one of those hidden signs, which is not needed where nothing comes before it. */
bool gmn_is_hidden_default(gmn_score *score, gmn_tag *sign);

#endif
