/* Meters as grids of places, and a grammar of the steps from one place to the next. */
#ifndef GMN_TRANSCRIBE_LIVE_BEAT_METER_H
#define GMN_TRANSCRIBE_LIVE_BEAT_METER_H

#include "transcribe/live/recording.h"

/* The slowest pulse that falls on a place in the bar. */
typedef enum {
    GMN_LIVE_BAR,
    GMN_LIVE_HALF_BAR,
    GMN_LIVE_BEAT,
    GMN_LIVE_8TH,
    GMN_LIVE_TRIPLET_8TH,
    GMN_LIVE_16TH,
    GMN_LIVE_TRIPLET_16TH,
    GMN_LIVE_32ND,
    GMN_LIVE_TRIPLET_32ND,
    GMN_LIVE_64TH,
    GMN_LIVE_OFF_GRID
} gmn_live_level;

/* The ticks between the pulses of a level. */
static inline int gmn_live_period(gmn_live_meter meter, gmn_live_level level)
{
    static const int within_beat[] = { 24, 16, 12, 8, 6, 4, 3, 1 };

    if (level > GMN_LIVE_BEAT)
        return within_beat[level - GMN_LIVE_8TH];
    return level == GMN_LIVE_BAR    ? meter.bar
           : level == GMN_LIVE_BEAT ? meter.beat
                                    : meter.bar >> (meter.bar % (2 * meter.beat) == 0);
}

/* `place` is any count of ticks from a bar line. */
gmn_live_level gmn_live_level_at(gmn_live_meter meter, int64_t place);
/* The strongest level strictly between two places. */
gmn_live_level gmn_live_level_within(gmn_live_meter meter, int64_t from, int64_t to);

enum { GMN_LIVE_STEPS = 28, GMN_LIVE_LONGEST_STEP = 384, GMN_LIVE_RULES = 5 };

/* The ticks that can lie between two chords, rising. */
extern const int gmn_live_steps[GMN_LIVE_STEPS];

/* GMN_LIVE_STEPS if there is no such step. */
size_t gmn_live_step_index(int64_t ticks);

/*
 * Which of the grammar's weights add up to the score of a step from a place, after another step.
 * False if the step leaves the grid.
 */
bool gmn_live_rules(gmn_live_meter meter, int place, size_t before, size_t step,
                    size_t rules[GMN_LIVE_RULES]);

extern const size_t gmn_live_grammar_size; /* the number of those weights */

/* The costs of steps in one meter. A row has a number for each step, and is made when needed. */
typedef struct {
    gmn_arena *arena;
    const int16_t *weights, *corrections;
    float habit;
    float triplet_weight; /* from 0 to 1: low if the piece has shown hardly any triplets */
    gmn_live_meter meter;
    uint8_t *levels;                                /* of each place in the bar */
    uint8_t ratios[GMN_LIVE_STEPS][GMN_LIVE_STEPS]; /* the class of each step after another */
    float **scores; /* for each place: what of each step's score does not depend on the last */
    float **costs;  /* rows, for each place and previous step */
    float **seen_in_beat, **seen_in_bar; /* likewise: how often the piece took each step */
} gmn_live_grammar;

gmn_live_grammar *gmn_live_grammar_new(const gmn_live_recording *recording, gmn_live_meter meter);
/* Favours the rhythms of chords that have been tracked. */
void gmn_live_grammar_adapt(gmn_live_grammar *grammar, const gmn_live_chord *chords, size_t count);
/* Makes and keeps the row that gmn_live_step_costs() lacks. */
const float *gmn_live_make_step_costs(gmn_live_grammar *grammar, int place, size_t before);

/* The cost of each step, in nats; GMN_LIVE_NEVER or more for one that leaves the grid. */
static inline const float *gmn_live_step_costs(gmn_live_grammar *grammar, int place, size_t before)
{
    const float *row = grammar->costs[(size_t)place * GMN_LIVE_STEPS + before];

    return row ? row : gmn_live_make_step_costs(grammar, place, before);
}

#define GMN_LIVE_NEVER 1e6f

#endif
