/*
 * Follows the tempo and the rhythm together: a beam search through a hidden Markov model whose
 * state is the place in the bar, with a running estimate of the tempo on each path.
 */
#ifndef GMN_TRANSCRIBE_LIVE_BEAT_TRACKER_H
#define GMN_TRANSCRIBE_LIVE_BEAT_TRACKER_H

#include "transcribe/live/beat/meter.h"

enum { GMN_LIVE_WIDEST_BEAM = 32 };

/* Further costs at one chord, by which the fitting script draws a path to the print or from it. */
typedef struct {
    float steps[GMN_LIVE_STEPS + 1]; /* the last is for joining the chord before */
    float levels[GMN_LIVE_OFF_GRID + 1];
} gmn_live_bias;

typedef struct {
    gmn_live_meter meter;
    gmn_live_grammar *grammar;
    float tempo;        /* the piece's seconds to a tick, roughly */
    int first_place;    /* of the first chord in its bar, or -1 to find it */
    size_t beam;        /* the most paths to keep, up to GMN_LIVE_WIDEST_BEAM */
    bool opens, closes; /* the chords include the piece's first, and its last */
    bool tempo_given;   /* the user has said that this is the tempo */
    bool strict;        /* times are exact at that tempo, and every beat is a multiple of it */
    const gmn_live_bias *biases; /* one for each chord, or NULL */
    /* Each level's period on the scale of a chord's period odds; gmn_live_set_tempo() sets it. */
    float periods[GMN_LIVE_OFF_GRID + 1];
} gmn_live_search;

void gmn_live_set_tempo(gmn_live_search *search, float tempo);

/* Sets each chord's tick and doubt, and returns the cost of the path. There is at least one. */
float gmn_live_track(const gmn_live_recording *recording, const gmn_live_search *search,
                     gmn_live_chord *chords, size_t count);

/* Moves the bar lines of tracked chords to where they suit best; returns the cost of that. */
float gmn_live_place_bars(const gmn_live_recording *recording, const gmn_live_search *search,
                          gmn_live_chord *chords, size_t count);

/* The cost of the first chord lying at a place. */
float gmn_live_opening_cost(const gmn_live_search *search, int place);

/* The cost of a chord lying at each level, given the weights of its two kinds of odds. */
void gmn_live_accent_costs(const gmn_live_search *search, const gmn_live_chord *chord, float period,
                           float downbeat, float costs[GMN_LIVE_OFF_GRID + 1]);

/* The log odds that a chord falls on a pulse, one of a search's `periods`, and on no slower one. */
static inline float gmn_live_period_odds(const gmn_live_chord *chord, float period)
{
    int below = (int)period;

    return chord->period[below] +
           (period - (float)below) * (chord->period[below + 1] - chord->period[below]);
}

#endif
