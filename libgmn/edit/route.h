/* The form of a score and the way through it, as playback finds them. */
#ifndef GMN_EDIT_ROUTE_H
#define GMN_EDIT_ROUTE_H

#include "performance/form.h"

/* A player with the signs of the score, ready for gmn_form_read() or gmn_plan_route(). */
GMN_NEVER_NULL gmn_player *gmn_player_with_signs(gmn_score *score, gmn_arena *arena);

#endif
