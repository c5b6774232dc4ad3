/* A stretch of a performance in one meter and about one tempo, and how it enters the draft. */
#ifndef GMN_TRANSCRIBE_LIVE_SECTION_H
#define GMN_TRANSCRIBE_LIVE_SECTION_H

#include "transcribe/live/recording.h"

/* How a tracked meter is written. */
typedef struct {
    int beats, unit;
    int whole; /* tracked ticks to a written whole note */
} gmn_live_signature;

typedef struct {
    gmn_live_recording recording; /* its own notes and chords */
    gmn_draft_note **written;     /* for each note, the draft's */
    gmn_live_signature signature;
    bool pickup_given;
    double silent_until; /* the seconds at which the next section starts */
} gmn_live_section;

typedef GMN_VEC(size_t) gmn_live_bar_list;

/* Adds its bars and anchors to the draft's, and lists the bars whose rhythm is doubtful. */
void gmn_live_write_section(gmn_draft *draft, const gmn_live_section *section,
                            gmn_live_bar_list *doubtful);

void gmn_live_report_doubts(gmn_draft *draft, const gmn_live_bar_list *doubtful);

/* tuplets.c: evens out quintuplets and their like, and drops the doubts that they account for. */
void gmn_live_find_tuplets(gmn_draft *draft, gmn_live_bar_list *doubtful);

#endif
