/*
 * Performances for tests, written as words, at 480 ticks to a quarter:
 *
 *   60 64,67     keys, one after the other or together      _       a silent step
 *   s240 g200    the step, and how long a key is held       @960    go to that tick
 *   v90 c9 p40   velocity, channel, program                 t100    tempo
 *   m3/4 k-2     time and key signature                     x64=127 controller
 *   "la~ 'Name   a syllable (~ is a blank); the track's name
 *   =Text #Mark  a text and a marker                        y7E,7F  system exclusive bytes
 *   |            the next track                             (...)8  that many times
 */
#ifndef GMN_TESTS_TRANSCRIBE_PLAYING_H
#define GMN_TESTS_TRANSCRIBE_PLAYING_H

#include "core/buf.h"
#include "tests/support.h"
#include "transcribe/stages.h"

/* A word such as --key=Eb sets an option. Timing is "grid" unless one says otherwise. */
gmn_performance *performance_of(gmn_context *ctx, const char *words);
gmn_draft *draft_of(gmn_context *ctx, const char *words);
/* The transcription as GMN, squeezed. */
char *transcribed(gmn_context *ctx, const char *words);

typedef void (*note_printer)(gmn_buf *out, const gmn_draft_note *note);
/* What print makes of each note of the first part, with blanks between. */
char *notes_of(const gmn_draft *draft, note_printer print);

#define TICKS(time) ((long)((time)*480 / GMN_QUARTER))

typedef struct {
    const char *played, *wanted;
} example;

#endif
