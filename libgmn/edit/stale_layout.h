/* Drops the exact positions that an edit has made untrue, and says so. */
#ifndef GMN_EDIT_STALE_LAYOUT_H
#define GMN_EDIT_STALE_LAYOUT_H

#include "score/score.h"

/* What an edit may change. */
typedef enum {
    GMN_CHANGES_PITCHES = 1 << 0, /* heights of notes, stems, curves and the marks on notes */
    GMN_CHANGES_SYSTEMS = 1 << 1, /* which bars or staves make a system: all spacing */
    GMN_CHANGES_START = 1 << 2,   /* the spacing of the first system alone */
    GMN_CHANGES_TIMES = 1 << 3    /* when signs fall: all spacing, and their anchors and order */
} gmn_layout_change;

/* Enough of a score to tell afterwards whether, and in which parts, an edit changed it. */
typedef struct gmn_layout_record gmn_layout_record;

/* Before the edit. NULL if the score has no exact positions. */
gmn_layout_record *gmn_record_layout(gmn_score *score, gmn_arena *arena);
/* After it. `changes` is a set of gmn_layout_change, and the record may be NULL. */
void gmn_drop_stale_layout(gmn_score *score, const gmn_layout_record *before, unsigned changes);

#endif
