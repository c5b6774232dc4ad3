/*
 * Finds the beat, the bars and the note values of music that was played with no click.
 * docs/live-transcription.md describes the method.
 */
#ifndef GMN_TRANSCRIBE_LIVE_H
#define GMN_TRANSCRIBE_LIVE_H

#include "transcribe/draft.h"

extern const gmn_option_spec gmn_live_options[];

/*
 * Sets the bars and anchors, and each note's time, role and signs. The draft has a part at least,
 * and its notes have their staves.
 */
void gmn_live_find_rhythm(gmn_draft *draft);

#endif
