/*
 * How a path of the tracker follows the player's tempo, and what an error of timing costs it.
 * scripts/fit replays paths through the same functions.
 */
#ifndef GMN_TRANSCRIBE_LIVE_BEAT_PACE_H
#define GMN_TRANSCRIBE_LIVE_BEAT_PACE_H

#include "transcribe/live/beat/tracker.h"

typedef struct {
    float tempo, usual; /* logarithms of the tempo now and of late, relative to the piece's */
    float spread;       /* the usual size of the errors of late */
    float lag;          /* seconds to add to the next gap */
} gmn_live_pace;

/* The gap before one chord, with the style's rules as that chord's leeway changes them. */
typedef struct {
    const gmn_live_search *search;
    gmn_live_tracking rules;
    float seconds;
    float stretch;        /* the factor by which it is expected to outlast its step */
    float looseness;      /* the factor on a path's spread */
    float lateness;       /* how much more a late chord costs than an early one, as a share */
    float faster, slower; /* the weights of a tempo on each side of the piece's */
    float joining;        /* what it costs to take the chord for a part of the one before */
} gmn_live_gap;

/* What a path expects of a gap at some tempo. */
typedef struct {
    float heard;     /* seconds, with the path's lag */
    float tick;      /* seconds to a tick */
    float precision; /* the weight of a squared error */
    float cost;      /* of that tempo and that precision, whatever the step */
} gmn_live_outlook;

/* The whole bars of silence before a chord that no step could span. */
static inline int64_t gmn_live_empty_bars(const gmn_live_search *search,
                                          const gmn_live_chord *chord)
{
    double ticks = (chord->time - chord[-1].time) / search->tempo;
    double spare = ticks - (search->strict ? search->meter.beat : 2 * search->meter.bar);

    return spare > 0 ? (int64_t)GMN_MIN(spare / search->meter.bar, 1e6) : 0;
}

/* `factors` is the chord's leeway, or a variant of it. */
static inline void gmn_live_study_gap(gmn_live_gap *gap, const gmn_live_tracking *style,
                                      const gmn_live_search *search, const gmn_live_chord *chord,
                                      const float *factors)
{
    /* How much more a stray tempo costs after --tempo, and an error of timing after --beats. */
    const float given_tempo_weight = 4, given_beats_weight = 2;
    const float joining_gain = 3; /* stands for the good timing that a step would be paid for */
    const float stretch_unit = 0.1f, joining_unit = 2; /* as a share, and in nats */
    double silence =
        (double)(gmn_live_empty_bars(search, chord) * search->meter.bar) * search->tempo;
    float late = style->late_spread * factors[GMN_LEEWAY_LATE_SPREAD];
    float drift = style->drift * (search->tempo_given ? given_tempo_weight : 1);
    gmn_live_tracking *rules = &gap->rules;

    *rules = *style;
    rules->jitter *= factors[GMN_LEEWAY_JITTER];
    rules->spread_gain = GMN_MIN(style->spread_gain * factors[GMN_LEEWAY_SPREAD_GAIN], 1.0f);
    rules->lag_kept *= factors[GMN_LEEWAY_LAG_KEPT];
    rules->tempo_memory *= factors[GMN_LEEWAY_TEMPO_MEMORY];
    rules->tempo_pull *= factors[GMN_LEEWAY_TEMPO_PULL];
    rules->tail *= factors[GMN_LEEWAY_TAIL] * (search->strict ? given_beats_weight : 1);
    rules->a_tempo *= factors[GMN_LEEWAY_A_TEMPO];
    rules->grammar *= factors[GMN_LEEWAY_GRAMMAR];
    rules->ratio *= factors[GMN_LEEWAY_RATIO];
    rules->period *= factors[GMN_LEEWAY_PERIOD];
    rules->downbeat *= factors[GMN_LEEWAY_DOWNBEAT];
    gap->search = search;
    gap->seconds = (float)GMN_MIN(chord->time - chord[-1].time - silence, 1e3);
    gap->stretch = search->strict ? 1 : 1 + stretch_unit * (factors[GMN_LEEWAY_STRETCH] - 1);
    gap->looseness = factors[GMN_LEEWAY_LOOSENESS];
    gap->lateness = 1 / (late * late) - 1;
    gap->faster = drift * factors[GMN_LEEWAY_FASTER];
    gap->slower = drift * factors[GMN_LEEWAY_SLOWER];
    gap->joining = style->joining_cost - style->joining * chord->joined - joining_gain +
                   joining_unit * (factors[GMN_LEEWAY_JOINING] - 1 / factors[GMN_LEEWAY_JOINING]);
}

/* In the first notes a player is less exact. */
static inline gmn_live_pace gmn_live_first_pace(const gmn_live_tracking *rules, float lag)
{
    return (gmn_live_pace){ .spread = 1.4f * rules->spread, .lag = lag };
}

/* Like the next two functions, this has no branch, so that loops over it use vector registers. */
GMN_ALWAYS_INLINE static inline gmn_live_outlook
gmn_live_expect(const gmn_live_gap *gap, float tempo, float spread, float lag)
{
    const float longest = 3; /* seconds beyond which a gap is no less exact */
    float heard = (gap->seconds + lag + fabsf(gap->seconds + lag)) / 2;
    float width =
        spread * (1 + gap->rules.spread_growth * (heard + longest - fabsf(heard - longest)) / 2);
    float far = tempo / gap->rules.drift_width, loose = width * gap->looseness;
    float drift =
        (gap->slower + gap->faster + copysignf(1, tempo) * (gap->slower - gap->faster)) / 2;

    return (gmn_live_outlook){ heard,
                               gap->search->tempo * gmn_live_exp_within_limit(tempo) * gap->stretch,
                               0.25f / (loose * loose),
                               gmn_live_log(width) + drift * gmn_live_log(1 + far * far) };
}

/* Close to the logarithm of the gap over what a step of so many ticks would take. */
GMN_ALWAYS_INLINE static inline float gmn_live_error(const gmn_live_gap *gap, float heard,
                                                     float tick, float ticks)
{
    float due = ticks * tick;

    return 2 * (heard - due) / (heard + 2 * gap->rules.jitter + due);
}

GMN_ALWAYS_INLINE static inline float gmn_live_error_cost(const gmn_live_gap *gap, float precision,
                                                          float error)
{
    float late = (error + fabsf(error)) / 2;

    return gap->rules.tail *
           gmn_live_log(1 + precision * (error * error + late * late * gap->lateness));
}

/* Corrects the tempo by a step's error, which is limited so that a pause changes little. */
static inline void gmn_live_follow_step(const gmn_live_gap *gap, gmn_live_pace *pace, float due,
                                        float error)
{
    const float fastest = -1.5f, slowest = 2.0f; /* as logarithms, from the piece's tempo */
    const gmn_live_tracking *rules = &gap->rules;
    float limit = 3 * pace->spread, felt = GMN_CLAMP(error, -limit, limit);
    float span = (due + rules->jitter) * pace->spread, pull = rules->tempo_pull * due;

    if (gap->search->strict) {
        pace->lag += gap->seconds - due;
        return;
    }
    pace->lag = felt * rules->jitter * rules->lag_kept;
    pace->tempo += felt * span / (span + rules->tempo_memory * rules->spread);
    pace->usual += (pace->tempo - pace->usual) * (due / (due + rules->usual_memory));
    pace->tempo += (pace->usual - pace->tempo) * (pull / (pull + 1));
    pace->tempo = GMN_CLAMP(pace->tempo, fastest, slowest);
    pace->spread +=
        rules->spread_gain * (0.75f * fabsf(felt) + 0.25f * rules->spread - pace->spread);
}

/* A chord in two parts is taken to fall half way between them. */
static inline void gmn_live_follow_joining(const gmn_live_gap *gap, gmn_live_pace *pace)
{
    pace->lag += gap->seconds * (gap->search->strict ? 1 : 0.5f);
}

/* The cost of a chord's step being in one class of ratio to the step before. */
static inline float gmn_live_ratio_cost(const gmn_live_gap *gap, const gmn_live_chord *chord,
                                        size_t ratio)
{
    const float least_odds = -9;

    return chord->ratio_costs[ratio] - gap->rules.ratio * GMN_MAX(chord->ratio[ratio], least_odds);
}

#endif
