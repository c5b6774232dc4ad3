/* Turns timed notes into readable notation; docs/transcription.md describes how. */
#ifndef GMN_TRANSCRIBE_TRANSCRIBE_H
#define GMN_TRANSCRIBE_TRANSCRIBE_H

#include "performance/performance.h"

extern const gmn_option_spec gmn_transcribe_options[];

/*
 * Fills the empty score. Programs, the sustain pedal, meters, keys, lyrics and other text are
 * taken from the tracks' messages, and the messages that notation has no place for are reported.
 */
void gmn_transcribe(gmn_performance *performance, gmn_score *score);

#endif
