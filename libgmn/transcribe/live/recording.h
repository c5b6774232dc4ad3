/* The notes and chords of a recording, and the stages of live transcription that work on them. */
#ifndef GMN_TRANSCRIBE_LIVE_RECORDING_H
#define GMN_TRANSCRIBE_LIVE_RECORDING_H

#include "transcribe/draft.h"
#include "transcribe/live/approx.h"
#include "transcribe/live/model.h"

/* No search for a neighbour looks past this many notes or chords, which keeps time linear. */
enum { GMN_LIVE_LOOK_LIMIT = 32 };

enum {
    GMN_LIVE_RATIOS = 15,     /* classes of the ratio of a step to the one before */
    GMN_LIVE_METER_KINDS = 4, /* two or four beats, or three; each simple or compound */
    GMN_LIVE_PERIODS = 8      /* classes of metrical weight: pulses of 1/16 s, 1/8 s and so on */
};

typedef enum {
    GMN_LIVE_PLAIN,
    GMN_LIVE_GRACE,    /* gets the onset of the note that it leads to */
    GMN_LIVE_ABSORBED, /* a turn of a trill, for which its leader's sign stands */
    GMN_LIVE_SHAKEN    /* a turn of a shake too short for a trill, until ornaments are placed */
} gmn_live_role;

/* A shake of fewer notes than this after its first is written out as grace notes. */
enum { GMN_LIVE_TRILL_TURNS = 7 };

/* A note's staff is its part's index times this, plus its staff within the part. */
enum { GMN_LIVE_PART = 4 };

typedef struct {
    /* Given. */
    double on, off; /* seconds at which the key went down and came up */
    int pitch, velocity;
    int staff;
    bool is_drum;
    /* Found. */
    int64_t onset, value; /* ticks from the start of the first bar, taken as full */
    gmn_live_role role;
    unsigned signs; /* as in the draft */
    size_t leader;  /* the note that starts its trill or shake */
} gmn_live_note;

static inline bool gmn_live_same_part(const gmn_live_note *a, const gmn_live_note *b)
{
    return a->staff / GMN_LIVE_PART == b->staff / GMN_LIVE_PART;
}

/* While tracking, every beat is a quarter note or a dotted one. */
enum { GMN_LIVE_QUARTER = 48, GMN_LIVE_DOTTED = 72 };

typedef struct {
    int beat, bar; /* in ticks */
} gmn_live_meter;

static inline size_t gmn_live_kind_of(gmn_live_meter meter)
{
    return 2U * (meter.beat == GMN_LIVE_DOTTED) + (meter.bar == 3 * meter.beat);
}

/*
 * The factors by which a chord changes the rules of gmn_live_tracking and gmn_live_gap that have
 * these names. Those before GMN_LEEWAY_LOOSENESS also change the tempo that a path goes on with.
 */
enum {
    GMN_LEEWAY_JITTER,
    GMN_LEEWAY_SPREAD_GAIN,
    GMN_LEEWAY_LAG_KEPT,
    GMN_LEEWAY_TEMPO_MEMORY,
    GMN_LEEWAY_TEMPO_PULL,
    GMN_LEEWAY_STRETCH,
    GMN_LEEWAY_LOOSENESS,
    GMN_LEEWAY_LATE_SPREAD,
    GMN_LEEWAY_TAIL,
    GMN_LEEWAY_A_TEMPO,
    GMN_LEEWAY_FASTER,
    GMN_LEEWAY_SLOWER,
    GMN_LEEWAY_GRAMMAR,
    GMN_LEEWAY_RATIO,
    GMN_LEEWAY_PERIOD,
    GMN_LEEWAY_DOWNBEAT,
    GMN_LEEWAY_JOINING,
    GMN_LEEWAYS
};

/* Notes struck together, or a single note. */
typedef struct {
    size_t first, end; /* its notes, among which ornaments may lie */
    double time;
    int low, high;
    float joined; /* log odds that it belongs to the chord before after all */
    /* Log odds, relative to what is usual around it. */
    float ratio[GMN_LIVE_RATIOS], period[GMN_LIVE_PERIODS], downbeat;
    float downbeat_share;                   /* the plain probability */
    float meter_kind[GMN_LIVE_METER_KINDS]; /* log probabilities */
    float leeway[GMN_LEEWAYS], ratio_costs[GMN_LIVE_RATIOS];
    /* From the tracker. */
    int64_t tick;
    gmn_live_meter meter;
    int place;      /* ticks since the bar line */
    float doubt;    /* the cost of the step that leads here */
    bool a_tempo;   /* that step went back to the usual tempo */
    bool rebarred;  /* that step was changed, or its bar cut short, to put the bar lines right */
    bool retracked; /* the second pass of tracking gave that step another length than the first */
} gmn_live_chord;

typedef struct {
    gmn_context *ctx;
    gmn_arena *arena;
    const gmn_live_style *style; /* that of the texture */
    gmn_live_note *notes;
    size_t note_count;
    const gmn_draft_pedal *pedals;
    size_t pedal_count;
    gmn_live_chord *chords;
    size_t chord_count;
    gmn_live_texture texture;
} gmn_live_recording;

/* Copies a list of features into a row, whose length it must have. */
#define GMN_LIVE_FILL(row, count, ...)                                                             \
    do {                                                                                           \
        const float listed_[] = { __VA_ARGS__ };                                                   \
        _Static_assert(GMN_COUNTOF(listed_) == (count), "wrong number of features");               \
        memcpy(row, listed_, sizeof listed_);                                                      \
    } while (0)

/* series.c */

/* A running mean to both sides, in which a value's weight falls off over `reach` places. */
float *gmn_live_smooth(gmn_arena *arena, const float *values, size_t count, float reach);
/* The first pedalling that ends after `time`, or one that never begins. */
gmn_draft_pedal gmn_live_pedal_at(const gmn_live_recording *recording, double time);
/* The most common time between two of `count` chords. */
float gmn_live_pulse(const gmn_live_chord *chords, size_t count);

/* The logarithm of the gap before a tracked chord, over what the tempo around it would give. */
float gmn_live_timing_error(const gmn_live_chord *chords, size_t count, size_t index);
/* When a tick, not before the chord at `index`, falls. */
double gmn_live_time_of(const gmn_live_recording *recording, size_t index, int64_t tick);

/* chords.c */

gmn_live_table gmn_live_note_features(const gmn_live_recording *recording);
/* Sets ornaments aside as grace notes and gathers the other notes into chords. Sets the texture. */
void gmn_live_find_chords(gmn_live_recording *recording, const gmn_live_classifier *classifier);
/* The second half of that, given each note's log odds of sounding with the one before. */
void gmn_live_gather_chords(gmn_live_recording *recording, const float *joined);

/* accents.c */

gmn_live_table gmn_live_chord_features(const gmn_live_recording *recording);
/* Fills in the chords' odds and leeway. */
void gmn_live_weigh_chords(gmn_live_recording *recording);
size_t gmn_live_ratio_class(float ratio);

/* leeway.c */

/* The first columns of the chords' features, which tell of timing and touch. */
enum { GMN_LIVE_TOUCH_FEATURES = 29 };

/* For chords that have their odds. */
gmn_live_table gmn_live_leeway_features(const gmn_live_recording *recording,
                                        const gmn_live_table *chord_features);
/* From the outputs of the style's classifier, or from NULL to leave the rules as they are. */
void gmn_live_set_leeway(gmn_live_recording *recording, const float *outputs);

/* tonality.c, outer_voices.c, hands.c and drums.c each fill some columns of the chords' features,
 * from `column` on. */

enum {
    GMN_LIVE_TONAL_FEATURES = 12,
    GMN_LIVE_VOICE_FEATURES = 8,
    GMN_LIVE_HAND_FEATURES = 18,
    GMN_LIVE_DRUM_FEATURES = 26
};

void gmn_live_describe_tonality(const gmn_live_recording *recording, gmn_live_table *table,
                                size_t column);
void gmn_live_describe_voices(const gmn_live_recording *recording, gmn_live_table *table,
                              size_t column);
void gmn_live_describe_hands(const gmn_live_recording *recording, gmn_live_table *table,
                             size_t column);
void gmn_live_describe_drums(const gmn_live_recording *recording, gmn_live_table *table,
                             size_t column);

/* values.c */

/* Gives each plain note its onset and value. */
void gmn_live_find_values(gmn_live_recording *recording, const gmn_live_classifier *classifier);

/* doubts.c */

/* A row for each tracked bar that has chords. */
gmn_live_table gmn_live_doubt_features(const gmn_live_recording *recording);
/* The index of the first chord after the bar of the one at `index`. */
size_t gmn_live_next_bar(const gmn_live_recording *recording, size_t index);

/* touch.c */

/* Tells the trills and short shakes among the grace notes. */
void gmn_live_find_shakes(gmn_live_recording *recording);
/* Makes grace notes of chords that the rhythm shows to be such. */
void gmn_live_find_late_graces(gmn_live_recording *recording);
/* Where dotted figures are the rule and triplets are not, takes a lone 2:1 for a lazy one. */
void gmn_live_sharpen_dots(gmn_live_recording *recording);
/* Staccato, legato, arpeggios and fermatas, once the values are known. */
void gmn_live_mark_touch(gmn_live_recording *recording);
/* Gives the grace notes their onsets. This comes last, as it leaves the chords out of date. */
void gmn_live_place_ornaments(gmn_live_recording *recording);

#endif
