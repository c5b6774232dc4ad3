/* Decides which stem directions are written into the score. */
#ifndef GMN_NOTATION_READ_STEMS_H
#define GMN_NOTATION_READ_STEMS_H

#include "notation/notation.h"

/* Leaves an event's stem set only where the GUIDO engine would not choose it by itself. */
void gmn_stems_simplify(gmn_notation *notation, gmn_part *part);

/*
 * For the events of one beam. If they are on two staves, this puts the beam between those, and
 * returns true: stems on the upper staff go down, and the others up.
 */
bool gmn_stems_point_inward(gmn_event *const *events, size_t count);

#endif
