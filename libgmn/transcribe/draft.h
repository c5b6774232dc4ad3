/*
 * The draft is what the stages of transcription work on. Each stage fills in a few fields and
 * reads those of the stages before it; transcribe.c gives the order.
 */
#ifndef GMN_TRANSCRIBE_DRAFT_H
#define GMN_TRANSCRIBE_DRAFT_H

#include "performance/performance.h"

/* Written time. A whole note divides by 512, 9, 5, 7, 11 and 13, so tuplets are exact. */
typedef int64_t gmn_tick;
#define GMN_WHOLE ((gmn_tick)512 * 9 * 5 * 7 * 11 * 13)
#define GMN_QUARTER (GMN_WHOLE / 4)

typedef enum {
    GMN_DRAFT_NOTE,
    GMN_DRAFT_GRACE,   /* has the onset of the note it leads to; several go in order of attack */
    GMN_DRAFT_ABSORBED /* not written, since a sign or another note stands for it */
} gmn_note_role;

enum {
    GMN_SIGN_STACCATO = 1 << 0,
    GMN_SIGN_ARPEGGIO = 1 << 1,
    GMN_SIGN_TRILL = 1 << 2,
    GMN_SIGN_MORDENT = 1 << 3,          /* with the note below */
    GMN_SIGN_INVERTED_MORDENT = 1 << 4, /* with the note above */
    GMN_SIGN_TREMOLO = 1 << 5,
    GMN_SIGN_FERMATA = 1 << 6,
    GMN_SIGN_ACCENT = 1 << 7,
    GMN_SIGN_LEGATO = 1 << 8 /* joined to the next note of its voice; runs of these get a slur */
};

typedef struct {
    /* As played. */
    double attack, release; /* seconds at which the key goes down and up */
    double damped;          /* seconds at which the sound ends: later than release under pedal */
    gmn_tick from, to;      /* attack and release by the file's own clock */
    uint8_t key, velocity;
    uint8_t source; /* which of the part's tracks it came from, the highest sounding being 0 */

    /* As written. */
    uint8_t staff; /* within the part, from the top */
    uint8_t voice; /* within the staff */
    uint8_t role;  /* a gmn_note_role */
    int8_t fifths; /* the spelling, on the line of fifths: F is -1, C 0, G 1, F sharp 6 */
    uint16_t signs;
    gmn_tick onset, length;
} gmn_draft_note;

typedef struct {
    double down, up; /* seconds */
} gmn_draft_pedal;

typedef struct {
    const char *name;
    int program, channel; /* from 0 */
    bool drums;
    int staves, sources;
    /* Never empty. In order of attack until the rhythm is known, then of onset and key. */
    GMN_VEC(gmn_draft_note) notes;
    GMN_VEC(gmn_draft_pedal) pedals;
} gmn_draft_part;

typedef struct {
    gmn_tick start, length; /* a pickup is shorter than its meter */
    int beats, unit;        /* the time signature */
    int fifths;             /* the key signature */
    bool minor;
} gmn_draft_bar;

/* Ties written time to the clock. Between two anchors the tempo is steady. */
typedef struct {
    gmn_tick time;
    double seconds;
} gmn_anchor;

/* What the user asked for; zero leaves the choice to the transcription. */
typedef struct {
    gmn_tick grid;   /* --quantize */
    bool no_tuplets; /* --no-tuplets */
    int beats, unit; /* --meter */
    bool has_key, minor;
    int fifths;     /* --key */
    int split_key;  /* --split-at: the lowest key of the upper staff */
    int max_voices; /* --max-voices */
} gmn_wishes;

typedef struct {
    gmn_context *ctx;
    gmn_arena *arena; /* lives as long as the draft */
    const gmn_performance *performance;
    gmn_wishes wishes;
    GMN_VEC(gmn_draft_part) parts;
    GMN_VEC(gmn_draft_bar) bars; /* from time 0, without gaps, to the end of the last note */
    GMN_VEC(gmn_anchor) anchors; /* at least two, rising in both time and seconds */
    bool free_timing;            /* the file's clock says nothing of the beat */
    bool swing;                  /* even eighths are written for uneven ones */
} gmn_draft;

#endif
