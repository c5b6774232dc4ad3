/* Readings of a passage: a meter and a tempo to track it in, and how well they suit it. */
#ifndef GMN_TRANSCRIBE_LIVE_BEAT_READING_H
#define GMN_TRANSCRIBE_LIVE_BEAT_READING_H

#include "transcribe/live/beat/tracker.h"

enum { GMN_LIVE_EVIDENCE = 56 };

typedef struct {
    gmn_live_grammar *grammar;
    gmn_live_meter meter;
    float tempo; /* seconds to a tick */

    float heard_tempo; /* what tracking the first excerpt made of that */
    float score;       /* log odds */
} gmn_live_reading;

typedef GMN_VEC(gmn_live_reading) gmn_live_readings;

/* What is known beforehand. */
typedef struct {
    gmn_live_meter meter;    /* zeros if not known */
    float beat_seconds;      /* or 0 */
    int pickup;              /* ticks before the first bar line, or -1 */
    bool tapped;             /* the chords' times are in strict tempo, with a beat at time 0 */
    gmn_live_reading before; /* that of the section before, or zeros */
} gmn_live_known;

/* The evidence of chords tracked in a reading, given what tracking and barring them cost. */
void gmn_live_list_evidence(float *evidence, const gmn_live_search *search,
                            const gmn_live_chord *chords, size_t count, float cost, float bar_cost);

/* The readings that the chords' commonest step and what is known allow; at least one. */
gmn_live_readings gmn_live_propose_readings(const gmn_live_recording *recording,
                                            const gmn_live_known *known);

/* Tracks a copy of `count` chords from `first` in `tracked`, and lists the evidence. */
void gmn_live_try_reading(const gmn_live_recording *recording, const gmn_live_known *known,
                          const gmn_live_reading *reading, size_t first, size_t count,
                          gmn_live_chord *tracked, float *evidence);

/* At least one reading of the chords, the best first. */
gmn_live_readings gmn_live_rank_readings(const gmn_live_recording *recording,
                                         const gmn_live_known *known);

/* Tracks the chords twice: the second time with the tempo and the rhythms found the first. */
void gmn_live_track_reading(gmn_live_recording *recording, const gmn_live_known *known,
                            const gmn_live_reading *reading);

#endif
