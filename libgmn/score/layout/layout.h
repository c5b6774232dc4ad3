/*
 * Exact layout: positions, sizes, fonts and colours, held as parameters of any tag.
 *
 * A reader sets them only if gmn_keeps_layout(). A writer always asks for them, and as with every
 * parameter, what it does not ask for is reported. These functions choose Advanced GUIDO's own
 * parameter where there is one, so a format need not know how the engine counts.
 *
 * Lengths are in half spaces of the score's staves. x grows to the right and y upwards.
 */
#ifndef GMN_SCORE_LAYOUT_LAYOUT_H
#define GMN_SCORE_LAYOUT_LAYOUT_H

#include "score/score.h"

bool gmn_keeps_layout(const gmn_context *ctx);
/* A quick test for a writer: false if the tag has no position, font, colour or alignment. */
bool gmn_tag_has_layout(const gmn_tag *tag);

/* length.c */

/* What is needed to compare units. gmn_notation_page() gives a score's own. */
typedef struct {
    double half_space;     /* in millimetres */
    const char *bare_unit; /* that \units gives to numbers without one, or NULL */
} gmn_scale;

/* The unit is "hs", "mm" or "pt", or "" where the parameter counts in half spaces anyway. */
void gmn_tag_set_length(gmn_score *score, gmn_tag *tag, const char *key, double value,
                        const char *unit);
/*
 * Reads a length in the `wanted` unit. A bare number has the unit `usual`. False, with the
 * parameter left unused, if it is absent or no length.
 */
bool gmn_tag_length_in(const gmn_scale *scale, gmn_tag *tag, const char *key, const char *usual,
                       const char *wanted, double *out);

static inline bool gmn_tag_length(const gmn_scale *scale, gmn_tag *tag, const char *key,
                                  double *half_spaces)
{
    return gmn_tag_length_in(scale, tag, key, "hs", "hs", half_spaces);
}

/*
 * The engine scales most lengths with the staff, but not a stem's `length` or the `dy` of an
 * \intens. Returns that key for such a tag, else NULL. A reader that knows the staff size gives
 * them in mm.
 */
const char *gmn_unscaled_key(const gmn_tag *tag);
/* Restates that parameter in "mm" or "hs", if it is an exact length. The tag keeps its side. */
void gmn_tag_restate_unscaled(gmn_score *score, const gmn_scale *scale, gmn_tag *tag,
                              const char *unit);
/* Takes from a length in half spaces the error of having been rounded in millimetres. */
double gmn_round_half_spaces(double length);

/* position.c */

typedef enum {
    GMN_X,       /* from the note or moment of a mark; for a note, from the start of its bar */
    GMN_Y,       /* from the top line of the staff */
    GMN_SHIFT_X, /* how far it was moved from there, or from where a program would put it */
    GMN_SHIFT_Y,
    GMN_BEND_X, /* from this end of a curve to its control point */
    GMN_BEND_Y,
    GMN_COORDINATES
} gmn_coordinate;

typedef struct {
    unsigned given; /* a bit for each coordinate */
    double at[GMN_COORDINATES];
} gmn_position;

static inline void gmn_position_set(gmn_position *position, gmn_coordinate which, double value)
{
    position->given |= 1U << which;
    position->at[which] = value;
}

static inline bool gmn_position_has(const gmn_position *position, gmn_coordinate which)
{
    return position->given >> which & 1;
}

/* The second end is the stop of a line or span, or the metronome mark of a tempo that has words. */
typedef enum { GMN_FIRST_END, GMN_SECOND_END } gmn_tag_end;

/* Set the tag's side first. A note's position goes on an \at mark, which is made for it. */
void gmn_tag_set_position(gmn_score *score, gmn_tag *tag, gmn_tag_end end,
                          const gmn_position *position);
/* Reads the coordinates that have a bit in `wanted`. */
gmn_position gmn_tag_position(const gmn_scale *scale, gmn_tag *tag, gmn_tag_end end,
                              unsigned wanted);

/* color.c. A colour is 0xRRGGBBAA, where an AA of 0xFF is opaque. */

void gmn_tag_set_color(gmn_score *score, gmn_tag *tag, uint32_t color);
bool gmn_tag_color(gmn_tag *tag, uint32_t *color);

/*
 * Text has the parameters `font` (a family), `fsize` (a length, usually in "pt"), `fattrib` (the
 * letters b, i and u), `textformat` (l, c or r, then t, c or b; "-" leaves one open) and `justify`.
 */

#endif
