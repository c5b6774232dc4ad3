/* All that is fitted to data. scripts/fit/fit_live.py reads this file and writes fitted/live_*.c.
 */
#ifndef GMN_TRANSCRIBE_LIVE_MODEL_H
#define GMN_TRANSCRIBE_LIVE_MODEL_H

#include "transcribe/live/classifier.h"

/* How the tracker expects a player to keep time, and how far it trusts each kind of evidence. */
typedef struct {
    float jitter;        /* seconds added to a gap before it is compared with the expected one */
    float spread;        /* the usual error of a gap, as a logarithm */
    float spread_gain;   /* how quickly a path adapts that to the errors it meets */
    float spread_growth; /* how much less exact a gap is for each second of its length */
    float late_spread;   /* how much more readily a note comes late than early */
    float tail;          /* the weight of a large error */
    float lag_kept;      /* the share of an error that the next gap makes up for */
    float tempo_memory;  /* seconds over which the present tempo is averaged */
    float usual_memory;  /* the same for the tempo that the player returns to */
    float tempo_pull;    /* how quickly the first returns to the second */
    float a_tempo;       /* the cost of returning at once */
    float drift;         /* the cost of a tempo far from the piece's */
    float drift_width;   /* and what counts as far */
    float grammar;       /* the weights of the rhythm grammar, */
    float ratio;         /* of the classified ratio of two steps, */
    float period;        /* of the classified metrical weight, */
    float downbeat;      /* of the odds of a downbeat, */
    float joining;       /* and of the odds that two chords are one */
    float joining_cost;  /* what joining them costs besides */
    float habit;         /* how many sightings outweigh the grammar in a piece's own rhythms */
    float bar_grammar;   /* when the bars are placed: the weights of the grammar, */
    float bar_period;    /* of the metrical weight, */
    float bar_downbeat;  /* of the odds of a downbeat, */
    float opening;       /* and of where pieces usually begin */
    float closing;       /* and end */
    float other_step;    /* the cost of changing a step that was tracked, */
    float hesitation;    /* of shortening a long one to a note with a fermata, */
    float short_bar;     /* and of cutting a bar short */
} gmn_live_tracking;

/* What is fitted separately for each texture of music. */
typedef struct {
    gmn_live_classifier accents; /* gives each chord the odds of its place in the bar */
    gmn_live_classifier choice;  /* scores a reading from its evidence */
    gmn_live_classifier leeway;  /* bends the tracker's rules at each chord; may have no weights */
    const int16_t *grammar;      /* how often each rhythm is printed */
    const int16_t *corrections;  /* further costs of the same rules, which mend errors; or NULL */
    gmn_live_tracking tracking;
} gmn_live_style;

/* Several voices or chords; one note at a time; a drum kit, alone or in a band. */
typedef enum {
    GMN_LIVE_HARMONY,
    GMN_LIVE_LINE,
    GMN_LIVE_DRUMS,
    GMN_LIVE_TEXTURES
} gmn_live_texture;

extern const gmn_live_style gmn_fitted_harmony, gmn_fitted_line, gmn_fitted_drums;

/* The classifiers of notes into chords and ornaments, of note values, and of doubtful bars. */
extern const gmn_live_classifier gmn_fitted_notes, gmn_fitted_values, gmn_fitted_doubts;

#endif
