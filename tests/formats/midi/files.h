/* Making MIDI files from hexadecimal text, and seeing what libsmf finds in one. */
#ifndef GMN_TESTS_MIDI_FILES_H
#define GMN_TESTS_MIDI_FILES_H

#include "core/buf.h"
#include "tests/support.h"

#include <smf.h>

/* The header of a file with one track and 96 ticks in a quarter note. */
#define HEADER "'MThd' 00000006 0000 0001 0060 "
#define ONE_TRACK(events) HEADER "[" events " 00 FF2F00]"

/* Pairs of digits are bytes, 'text' is itself, and [...] is a track chunk with its length. */
gmn_buf bytes_of(gmn_context *ctx, const char *text);
gmn_buf midi_of(gmn_context *ctx, const char *gmn);

/* The song lasts as long as the test. */
smf_t *song_of(gmn_context *ctx, gmn_buf file);
smf_t *kept(gmn_context *ctx, smf_t *song);

/* "tick:bytes" for each event whose digits start with prefix, with "|" between the tracks. */
char *events_in(gmn_context *ctx, const smf_t *song, const char *prefix);
/* "channel:key@start-end" for each note, in order of their ends. Fails if keys overlap or stick. */
char *notes_in(gmn_context *ctx, const smf_t *song);

#endif
