/*
 * An entry is what a search needs to know of one score. Files and indexes are both searched as
 * entries, which is why they give the same hits. It is stored as three blocks of bytes, so that a
 * search reads only the small ones for most scores:
 *
 *   outline  a byte for the pitch of each note, then a byte for the time to the next note
 *   words    see words.h
 *   details  the title, the voices and their notes, and the note on which each word is sung
 *
 * Each block ends with a checksum. A change to any of them needs a new INDEX_VERSION.
 */
#ifndef FIND_ENTRY_ENTRY_H
#define FIND_ENTRY_ENTRY_H

#include "find/entry/buffer.h"

#include <gmn/gmn.h>

enum {
    SEMITONES_PER_OCTAVE = 12,
    HIGHEST_KEY = 127,
    MOST_ALTERATION = 4,
    BEAT_RATE_WHOLES = 3, /* so that dotted beats fit a whole number of times too */
    /* In an outline each voice follows this many pitches of 0, which no note has. */
    VOICE_GAP = 2
};

/* The top note of an event, with any that are tied to it. */
typedef struct {
    gmn_frac length, rest; /* the rest is the silence before the next note */
    double beat;           /* from 0 */
    int32_t bar;           /* as printed */
    int32_t beat_rate;     /* beats in BEAT_RATE_WHOLES whole notes */
    uint8_t key;           /* the sounding pitch as a MIDI note, from 1 */
    uint8_t step;          /* as written */
    int8_t alter, transposition;
    bool starts_bar; /* no earlier note of the voice starts in its bar */
} entry_note;

typedef struct {
    size_t part;           /* from 0 */
    const char *part_name; /* or "" */
    size_t first_note, note_count;
    gmn_frac start; /* of its first note */
} entry_voice;

typedef struct {
    const char *title; /* or "" */
    buffer voices;     /* of entry_voice */
    buffer notes;      /* of entry_note, voice after voice */
    buffer sung_on;    /* of size_t: the index of a note for each word of the lyrics */
} entry_details;

typedef enum { BLOCK_OUTLINE, BLOCK_WORDS, BLOCK_DETAILS, BLOCK_COUNT } entry_block;

/* Appends a block, without its checksum. */
void gmnf_put_outline(buffer *out, const entry_details *details);
void gmnf_put_details(buffer *out, const entry_details *details);

/*
 * Fills `details`, reusing its buffers. Its strings point into the block.
 * Returns GMN_OK, GMN_ERR_NOMEM, or GMN_ERR_FORMAT if the block is malformed.
 */
gmn_status gmnf_read_details(bytes block, entry_details *details);
void gmnf_details_free(entry_details *details);

uint32_t gmnf_checksum(bytes data);
/* Appends the checksum of what the buffer holds. */
void gmnf_append_checksum(buffer *block);
/* Takes the checksum off the end of a block and tells whether it is right. */
bool gmnf_strip_checksum(bytes *block, uint32_t *checksum);

/* A bundle is several blocks, each after its size. This appends one. */
void gmnf_bundle_put(buffer *bundle, bytes block);
/* Takes the first block off a bundle; false if there is no whole one. */
bool gmnf_bundle_take(bytes *bundle, bytes *block);

/* The MIDI note of a written pitch, whose octave is counted as in GMN. */
int gmnf_key_of(int step, int alter, int octave);

#endif
