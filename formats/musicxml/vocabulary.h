/* MusicXML's words for heads, bar lines, jumps and the like, for the reader and writer. */
#ifndef GMN_FORMATS_MUSICXML_VOCABULARY_H
#define GMN_FORMATS_MUSICXML_VOCABULARY_H

#include "formats/common/value_names.h"
#include "formats/musicxml/marks.h"
#include "notation/notation.h"
#include "score/names/instruments.h"

#define MX_ELISION "\xE2\x80\xBF"
#define MX_NO_WORDS "\xC2\xA0"     /* a no-break space, where a direction must have some */
#define MX_MOVEMENT_ID "movement-" /* and a number: the id of a <bookmark> that starts one */
#define MX_CUE_SIZE 0.7
/* <sound dynamics> is a percentage of velocity 90; a tag's `level` is a share of 127. */
#define MX_DYNAMICS_PER_VELOCITY (100.0 / 90)
#define MX_DYNAMICS_PER_LEVEL (127 * MX_DYNAMICS_PER_VELOCITY)

enum { MX_MIDI_NUMBERS = 128 };
enum { MX_MOST_DOTS = 4, MX_MOST_STROKES = 8, MX_MOST_STRINGS = 32, MX_LARGEST_TUPLET = 9999 };

/* The MIDI channel of a part that names none, or 0. Drums have their own. */
static inline int64_t gmn_mx_usual_channel(size_t part_index, bool is_drum)
{
    return is_drum                                    ? GMN_DRUM_CHANNEL_NUMBER
           : part_index + 1 < GMN_DRUM_CHANNEL_NUMBER ? (int64_t)part_index + 1
                                                      : 0;
}

/* Where a direction goes whose tag does not say. */
static inline gmn_side gmn_mx_usual_side(gmn_tag_kind kind)
{
    bool below = kind == GMN_TAG_PEDAL_ON || kind == GMN_TAG_PEDAL_OFF || kind == GMN_TAG_CRESC ||
                 kind == GMN_TAG_DIM;
    return below ? GMN_SIDE_BELOW : GMN_SIDE_ABOVE;
}

/* A note's attributes for how hard it is struck and let go. */
typedef struct {
    const char *attribute;
    gmn_tag_kind kind;
} mx_velocity;

extern const mx_velocity gmn_mx_velocities[2];

/* NULL if there is none. */
const char *gmn_mx_accidental_name(gmn_pitch pitch);

static inline const char *gmn_mx_step_name(int step)
{
    static const char names[7][2] = { "C", "D", "E", "F", "G", "A", "B" };
    return names[step];
}

/* Pairs of MusicXML's name and the tag's value, ending with zeros. These give NULL for none. */
const char *gmn_mx_value_for(const mx_pair *pairs, const char *name);
const char *gmn_mx_name_for(const mx_pair *pairs, const char *value);

extern const mx_pair gmn_mx_heads[], gmn_mx_fermatas[], gmn_mx_group_symbols[];
extern const mx_pair gmn_mx_figure_signs[], gmn_mx_font_styles[];
extern const char gmn_mx_other_heads[], gmn_mx_other_fermatas[], gmn_mx_bar_styles[];
extern const char gmn_mx_creators[];
extern const char *const gmn_mx_clef_signs[GMN_CLEF_NONE + 1];
extern const char *const gmn_mx_stems[GMN_STEM_NONE + 1];
extern const char *const gmn_mx_beams[GMN_BEAM_HOOK_BACK + 1];

/* The bar-style that a kind of tag stands for, or NULL. */
const char *gmn_mx_bar_style_of(gmn_tag_kind kind);

typedef struct {
    gmn_tag_kind kind;
    const char *sound; /* the attribute of <sound> */
    const char *value; /* and what it says, unless the tag has an id */
    const char *sign;  /* the element that can show it, or NULL */
    const char *words; /* what is usually printed; NULL for the sign */
} mx_jump;

enum { MX_JUMPS = 8 };
extern const mx_jump gmn_mx_jumps[MX_JUMPS];

extern const mx_field gmn_mx_grace_fields[], gmn_mx_accidental_fields[], gmn_mx_head_fields[];
extern const mx_field gmn_mx_sign_fields[], gmn_mx_time_fields[], gmn_mx_words_fields[];
extern const mx_field gmn_mx_repeat_fields[], gmn_mx_tuplet_fields[], gmn_mx_parentheses_fields[];
extern const mx_field gmn_mx_staff_fields[], gmn_mx_capo_fields[], gmn_mx_frame_fields[];
extern const mx_field gmn_mx_inversion_fields[], gmn_mx_swing_fields[];
extern const mx_field gmn_mx_instrument_fields[], gmn_mx_virtual_fields[], gmn_mx_mixer_fields[];
extern const mx_field gmn_mx_channel_fields[], gmn_mx_device_fields[], gmn_mx_group_fields[];

/* What the stop of a line says that its start does not, or NULL. */
const mx_field *gmn_mx_stop_fields(gmn_tag_kind kind);

#endif
