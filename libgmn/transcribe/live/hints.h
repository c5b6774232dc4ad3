/* What the user says of a performance in advance. */
#ifndef GMN_TRANSCRIBE_LIVE_HINTS_H
#define GMN_TRANSCRIBE_LIVE_HINTS_H

#include "transcribe/live/live.h"

typedef struct {
    double per_minute; /* --tempo, or 0 */
    gmn_tick pickup;   /* --pickup, or -1 */
    /* --beats: a quarter note of written time to each; none, or two at least */
    gmn_anchors taps;
} gmn_live_hints;

/* Fails if the file of beats cannot be read, or the pickup does not fit the meter. */
gmn_live_hints gmn_live_read_hints(const gmn_draft *draft);

/* The beats since the first tap; outside the taps, the nearest tempo holds. */
double gmn_live_beats_at(const gmn_anchors *taps, double seconds);

#endif
