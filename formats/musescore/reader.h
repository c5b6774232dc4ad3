/*
 * What the files of the MuseScore reader share.
 *
 * A file lists its parts, and then the music staff by staff. The first staff says how long each
 * measure is, and holds what belongs to the whole score. What can point forward, such as a slur or
 * a jump, is collected and placed once all is read.
 */
#ifndef GMN_FORMATS_MUSESCORE_READER_H
#define GMN_FORMATS_MUSESCORE_READER_H

#include "core/context.h"
#include "core/map.h"
#include "formats/common/value_names.h"
#include "formats/common/xml_in.h"
#include "notation/page/page.h"

enum {
    MS_VOICES = 4,   /* on each staff */
    MS_KEYS = 128,   /* of MIDI */
    MS_TPC_OF_C = 14 /* a "tonal pitch class" is a place on the line of fifths */
};

/* How much smaller MuseScore draws a small note or staff, unless the style says otherwise. */
#define MS_SMALL 0.7

#define MS_SEGNO_SIGN "𝄋"
#define MS_CODA_SIGN "𝄌"

typedef struct {
    uint32_t measure;
    gmn_frac offset;
} ms_moment;

#define MS_START ((ms_moment){ 0, GMN_FRAC_ZERO })

typedef struct {
    const char *name; /* NULL if the instrument has no drum on this key */
    const char *head; /* a style of \noteFormat, or NULL */
    int line;         /* lines and spaces below the top line */
    gmn_stem stem;
    gmn_tag *sound; /* made when it is first played */
} ms_drum;

typedef struct {
    ms_moment from;
    gmn_interval transposition; /* from written to sounding pitch */
    ms_drum *drums;             /* MS_KEYS of them, or NULL if it is pitched */
    size_t string_count;
    const char *tuning; /* as \staffFormat has it, or NULL */
} ms_instrument;

typedef struct {
    gmn_part *part;
    GMN_VEC(ms_instrument) instruments; /* the first, and each that the player changes to */
    gmn_map drum_places, drum_names;
    bool is_sung;
} ms_part;

typedef struct {
    ms_part *part;
    size_t number; /* in the score, from 0 */
    int index;     /* in the part */
    int lines;
    bool is_tablature, is_percussion, is_stemless, is_read;
    gmn_tag *opening_clef; /* stands until the music gives another at its very start */
    gmn_part_voice *voices[MS_VOICES];
} ms_staff;

typedef struct {
    gmn_tag *tag;
    size_t first_staff, staff_count; /* in the score */
} ms_bracket;

/* What the first staff says about a measure. */
typedef struct {
    gmn_frac start, length;
    int64_t repeat_count; /* 0 if no repeat ends here */
    bool starts_repeat, ends_section, has_bar_line, has_fermata;
    bool has_copy; /* a multi-bar rest follows it in each staff, and is no further measure */
    gmn_break line_break;
} ms_measure;

typedef struct ms_tuplet {
    struct ms_tuplet *outer, *earlier; /* `earlier` lists all those of a measure */
    int64_t id;
    uint16_t actual, normal; /* together with those of the outer ones */
    size_t depth;
    gmn_tuplet sign;
    bool has_bracket_if_unbeamed, is_below;
    gmn_tag *tag;
    gmn_event *first, *last;
} ms_tuplet;

typedef enum {
    MS_BEAM_AUTO,
    MS_BEAM_BEGIN,
    MS_BEAM_JOIN,
    MS_BEAM_JOIN_OUTER, /* only the outermost beam joins it to the note before */
    MS_BEAM_END,
    MS_BEAM_NONE
} ms_beam_mode;

/* A chord or rest of the present measure, with what decides its beam. */
typedef struct {
    gmn_event *event;
    const ms_tuplet *tuplet;
    ms_beam_mode mode;
    gmn_stem beam_stem; /* of a beam that starts here */
} ms_beamed;

typedef struct {
    gmn_xml *node;
    int voice;
    bool follows_chord;
} ms_grace;

/* One voice of the staff being read. */
typedef struct {
    GMN_VEC(ms_beamed) in_measure;
    gmn_event *last;      /* not counting grace notes */
    gmn_event *open_beam; /* the last note, if the next may be beamed to it */
    gmn_stem beam_stem;
    gmn_tag *open_tremolo;
} ms_voice;

/* Where beams break, for each 32nd of a bar: four bits each for eighths, 16ths and shorter notes.
 */
enum { MS_MOST_BEAM_PLACES = 128 };
typedef struct {
    int beats, unit;
    gmn_frac stretch; /* how much longer its notes are written than they last */
    uint16_t beam_breaks[MS_MOST_BEAM_PLACES];
} ms_meter;

static inline gmn_frac gmn_ms_meter_length(const ms_meter *meter)
{
    return gmn_frac_div(gmn_frac_make(meter->beats, meter->unit), meter->stretch);
}

typedef enum {
    MS_UNKNOWN_SPANNER,
    MS_TIE,
    MS_BETWEEN_NOTES, /* a slur or glissando */
    MS_OVER_NOTES,    /* a trill or vibrato, which has times but is drawn on the notes there */
    MS_LINE,
    MS_VOLTA
} ms_spanner_kind;

typedef struct {
    ms_staff *staff; /* NULL until this end is found */
    int voice;
    ms_moment when;
    gmn_event *event;
    gmn_note *note;
} ms_anchor;

/* Anything with two ends. Of a line, `tag` is at both, and `first` and `last` at one each. */
typedef struct ms_spanner {
    struct ms_spanner *next_alike; /* waits for the same kind of partner */
    ms_spanner_kind kind;
    gmn_tag *tag, *first, *last;
    ms_anchor start, end;
    gmn_place place;
} ms_spanner;

/* A jump, or a marker that jumps refer to by its label. */
typedef struct {
    uint32_t measure;
    const char *text;
    const char *label;                         /* of a marker; NULL for a jump */
    const char *target, *until, *continuation; /* of a jump */
    bool plays_repeats;
    gmn_tag *look; /* holds its side and layout */
} ms_jump;

typedef struct {
    gmn_context *ctx;
    gmn_score *score;
    gmn_notation *notation;
    gmn_arena *arena;
    int version;          /* 2, 3 or 4 */
    bool places_dynamics; /* by the kind of instrument, from 4.4 on */
    bool marks_courtesy;  /* signs as such, from 4.5 on */
    bool has_score, keeps_layout;
    size_t skipped_depth; /* of the element being passed over, or 0 */
    int64_t ticks_per_quarter;

    /* The style. */
    gmn_page page;
    bool is_concert_pitch;
    int64_t tuplet_number_type, tuplet_bracket_type;
    gmn_map alignments; /* of text styles */
    gmn_tag *swing;

    GMN_VEC(ms_staff *) staves;
    GMN_VEC(ms_measure) measures;
    GMN_VEC(ms_spanner *) spanners;
    GMN_VEC(ms_bracket) brackets;
    gmn_map waiting_spanners;
    size_t shifted_events; /* by octave lines, so far */
    GMN_VEC(ms_jump) jumps;
    int64_t measure_number, uncounted_measures;
    bool numbers_go_on; /* after the last section */
    int page_number;
    bool has_credits;
    /* What frames have said since the last measure. */
    const char *section_title;
    GMN_VEC(const char *) frame_texts;

    /* The staff being read. */
    ms_staff *staff;
    size_t staves_read;
    size_t next_measure;
    bool skips_next_measure;
    ms_meter meter;
    ms_voice voices[MS_VOICES];
    GMN_VEC(gmn_tag *) signs_for_next_measure;
    gmn_tag *bar_repeat; /* the sign of the measures before, which may go on */
    uint32_t bar_repeat_end;

    /* The measure being read. */
    uint32_t measure;
    gmn_frac now;
    int voice;
    bool is_stemless;
    bool length_is_open;     /* it is new, and takes the length of its meter */
    int64_t place_in_repeat; /* from 1, in a group of measures under one repeat sign */
    ms_tuplet *tuplet, *tuplets;
    gmn_xml *fermata; /* for the next chord, rest or bar line */
    gmn_stem beam_stem;
    int grace_index;          /* among those of its chord, or -1 outside a grace note */
    GMN_VEC(ms_grace) graces; /* those since the last chord */
    gmn_tag *harmony;         /* the last chord symbol or diagram, and its time */
    gmn_frac harmony_offset;

    gmn_buf text; /* for gmn_ms_text() */
} ms_reader;

/* One row of a table that hands elements to the functions that read them. */
typedef struct {
    const char *name;
    void (*read)(ms_reader *r, gmn_xml *node);
} ms_element;

/* reader.c */
/* Reads the node and marks it as used, if the table, which ends in zeros, has a row for it. */
bool gmn_ms_dispatch(ms_reader *r, const ms_element *table, gmn_xml *node);
/* A child that is looked at and stays unused, or NULL. */
const gmn_xml *gmn_ms_peek(const gmn_xml *node, const char *child);
int64_t gmn_ms_int(const gmn_xml *node, const char *child, int64_t absent);
double gmn_ms_real(const gmn_xml *node, const char *child, double absent);
/* Version 2 writes some flags as empty elements. */
bool gmn_ms_flag(const gmn_xml *node, const char *child, bool absent);
/* "3/4"; zero for NULL. Fails on a time past the limits. */
gmn_frac gmn_ms_fraction(const ms_reader *r, const char *text, const gmn_xml *node);
int gmn_ms_compare_moments(ms_moment a, ms_moment b);
/* Adds a tag to the present staff at the present time. */
void gmn_ms_add(ms_reader *r, gmn_tag *tag);
void gmn_ms_add_to_staff(ms_reader *r, const ms_staff *staff, gmn_tag *tag, ms_moment when,
                         gmn_edge edge);
void gmn_ms_add_to_all_parts(ms_reader *r, gmn_tag *tag, ms_moment when, gmn_edge edge);
void gmn_ms_mark(ms_reader *r, gmn_mark **marks, gmn_tag *tag);

static inline ms_moment gmn_ms_now(const ms_reader *r)
{
    return (ms_moment){ r->measure, r->now };
}

/* leftovers.c */
void gmn_ms_report_unused(const ms_reader *r, gmn_xml *node);
/* Says that a known element makes no sense, as in "skipped a clef of an unknown kind". */
void gmn_ms_skip(const ms_reader *r, gmn_xml *node, const char *why);
/* Whether the node is a sign for the whole score, which a lower staff only shows again. */
bool gmn_ms_is_copy(const ms_reader *r, const gmn_xml *node);
void gmn_ms_skip_copy(const ms_reader *r, gmn_xml *node);

/* text.c */
/* Whether text and markup are mixed in the elements of that name. */
bool gmn_ms_holds_markup(const char *name);
/* Without markup and trimmed, with symbols as Unicode; "" for NULL. Valid until the next call. */
const char *gmn_ms_text(ms_reader *r, gmn_xml *rich);
/* That of the node's <text>. */
const char *gmn_ms_text_of(ms_reader *r, const gmn_xml *node);
/* Sets `fattrib` if the node's words are bold or italic. */
void gmn_ms_read_emphasis(ms_reader *r, const gmn_xml *node, bool is_italic, gmn_tag *tag);

/* look.c */
/* Above or below the staff, or `usual` if the node does not say. */
gmn_side gmn_ms_side(const ms_reader *r, const gmn_xml *node, gmn_side usual);
/* Whether the element is hidden and, with --keep-layout, its position, colour and font. */
void gmn_ms_read_look(ms_reader *r, gmn_xml *node, gmn_tag *tag);
/* Both of those, for a direction that is usually on that side. */
void gmn_ms_place(ms_reader *r, gmn_xml *node, gmn_tag *tag, gmn_side usual);
/* With --keep-layout, sets the colour of a note or rest. */
void gmn_ms_read_color(ms_reader *r, const gmn_xml *node, gmn_tag *tag);

/* document.c */
GMN_NEVER_NULL ms_reader *gmn_ms_new_reader(gmn_score *score);
/* A score, or a style sheet before it. */
void gmn_ms_read_document(ms_reader *r, gmn_xml_input input);
/* Fills the score and releases the reader. */
void gmn_ms_finish(ms_reader *r);

/* style.c */
/* Once the parts are read: sets the page and the swing. */
void gmn_ms_finish_style(ms_reader *r);
/* Such as "center,top"; NULL if the style, which may be NULL, is not known. */
const char *gmn_ms_alignment_of_style(const ms_reader *r, const char *style);
void gmn_ms_read_style(ms_reader *r, gmn_xml *style);

/* header.c */
void gmn_ms_read_field(ms_reader *r, gmn_xml *node);
void gmn_ms_read_frame(ms_reader *r, gmn_xml *frame);
/* Texts in frames between the measures become words above the next measure. */
void gmn_ms_place_frame_texts(ms_reader *r);
void gmn_ms_finish_header(ms_reader *r);

/* parts.c */
void gmn_ms_read_part(ms_reader *r, gmn_xml *node);
void gmn_ms_read_staff_type_change(ms_reader *r, gmn_xml *node);
/* Turns the staves that brackets span into parts. */
void gmn_ms_finish_groups(ms_reader *r);

/* instruments.c */
/* Names the part and gives it its first instrument. */
void gmn_ms_read_instrument(ms_reader *r, ms_part *part, const gmn_xml *part_node);
void gmn_ms_read_instrument_change(ms_reader *r, gmn_xml *node);
/* The one that is played at the present time. */
GMN_NEVER_NULL const ms_instrument *gmn_ms_instrument(const ms_reader *r);

/* notes/drums.c */
GMN_NEVER_NULL ms_drum *gmn_ms_read_drums(ms_reader *r, const gmn_xml *instrument);
/* Adds the note that the drum on that key is written as. */
GMN_NEVER_NULL gmn_note *gmn_ms_add_drum_note(ms_reader *r, gmn_event *event, ms_drum *drums,
                                              int key);

/* Once the note has its head: says which drum plays it, unless its place and head do. */
void gmn_ms_name_drum(ms_reader *r, gmn_note *note, const ms_drum *drum);

/* measure.c */
void gmn_ms_start_staff(ms_reader *r, const gmn_xml *node);
void gmn_ms_read_measure(ms_reader *r, gmn_xml *node);
void gmn_ms_end_staff(ms_reader *r);

/* bars.c */
/* What the first staff says of a new measure: its number, repeat signs and breaks. */
void gmn_ms_read_measure_properties(ms_reader *r, gmn_xml *node);
void gmn_ms_read_breaks(ms_reader *r, const gmn_xml *node);
void gmn_ms_read_bar_line(ms_reader *r, gmn_xml *node);
void gmn_ms_read_bar_repeat(ms_reader *r, gmn_xml *node);
void gmn_ms_end_bar_repeat(ms_reader *r);
void gmn_ms_finish_bars(ms_reader *r);

/* marks/jumps.c */
void gmn_ms_read_jump(ms_reader *r, gmn_xml *node);
void gmn_ms_place_jumps(ms_reader *r);

/* signs.c */
/* NULL for an unknown name. */
gmn_tag *gmn_ms_clef_named(ms_reader *r, const char *name);
void gmn_ms_read_clef(ms_reader *r, gmn_xml *node);
void gmn_ms_read_key(ms_reader *r, gmn_xml *node);
void gmn_ms_read_meter(ms_reader *r, gmn_xml *node);

/* notes/beams.c */
/* Fills in where the beams of the meter break: as its <Groups> say, or else as usual. */
void gmn_ms_find_beam_breaks(ms_meter *meter, gmn_xml *groups);
ms_beam_mode gmn_ms_beam_mode(const char *name);
/* Beams the voice's chords of the present measure. */
void gmn_ms_beam_voice(const ms_reader *r, ms_voice *voice);

/* notes/tuplets.c */
void gmn_ms_read_tuplet(ms_reader *r, gmn_xml *node);
void gmn_ms_end_tuplet(ms_reader *r, gmn_xml *node);
/* The tuplet whose id is the node's text, as version 2 refers to one; or NULL. */
ms_tuplet *gmn_ms_find_tuplet(const ms_reader *r, gmn_xml *node);
void gmn_ms_join_tuplet(ms_reader *r, ms_tuplet *tuplet, gmn_event *event);
void gmn_ms_close_tuplets(ms_reader *r);

/* notes/chord.c */
/* A <Chord> or a <Rest>. */
void gmn_ms_read_chord(ms_reader *r, gmn_xml *node);
GMN_NEVER_NULL gmn_event *gmn_ms_add_measure_rest(ms_reader *r);
/* Reads grace notes that no chord has followed. */
void gmn_ms_flush_graces(ms_reader *r);
gmn_stem gmn_ms_stem_named(const char *name);

/* notes/note.c */
void gmn_ms_read_note(ms_reader *r, gmn_xml *node, gmn_event *event, bool is_small);

/* notes/vocabulary.c */
/* A style of \noteFormat: "" for the usual head, and NULL for an unknown one. */
const char *gmn_ms_head_named(const char *name);
typedef struct {
    const char *names;
    const char *sign; /* as \acc has it; NULL for those that the pitch implies */
    float detune;     /* in semitones */
} ms_accidental;
const ms_accidental *gmn_ms_accidental_named(const char *name);

/* marks/articulations.c */
/* Any child of a chord or rest that is a sign on it; false if the node is none. */
bool gmn_ms_read_chord_mark(ms_reader *r, gmn_xml *node, gmn_event *event);
bool gmn_ms_read_note_mark(ms_reader *r, gmn_xml *node, gmn_note *note);
/* An <Articulation>, <Ornament> or <Fermata>. */
void gmn_ms_read_articulation(ms_reader *r, gmn_xml *node, gmn_event *event);
/* The first tag of the articulation or ornament with that name, or NULL. */
gmn_tag *gmn_ms_tag_for_symbol(ms_reader *r, const char *name);
void gmn_ms_read_breath(ms_reader *r, gmn_xml *node);

/* notes/lyrics.c */
void gmn_ms_read_lyric(ms_reader *r, gmn_xml *node, gmn_event *event);

/* marks/directions.c. False if the node is no direction. */
bool gmn_ms_read_direction(ms_reader *r, gmn_xml *node);
/* Words above or below the staff, with the look of the node. */
GMN_NEVER_NULL gmn_tag *gmn_ms_tag_for_words(ms_reader *r, gmn_xml *node, const char *words,
                                             gmn_side usual);
/* Where dynamics and hairpins go on the present staff unless they say. */
gmn_side gmn_ms_side_of_dynamics(const ms_reader *r);
/* A \swing for a unit such as "eighth" and a percentage; straight for any other unit. */
GMN_NEVER_NULL gmn_tag *gmn_ms_tag_for_swing(ms_reader *r, const char *unit, int64_t percent);

/* marks/tempo.c */
void gmn_ms_read_tempo(ms_reader *r, gmn_xml *node);

/* marks/harmony.c */
void gmn_ms_read_harmony(ms_reader *r, gmn_xml *node);
void gmn_ms_read_fret_diagram(ms_reader *r, gmn_xml *node);
void gmn_ms_read_figures(ms_reader *r, gmn_xml *node);

/* marks/lines.c */
/* That of the element with this name. */
ms_spanner_kind gmn_ms_spanner_kind(const char *name);
/* Fills in the kind and the tags, if the node is a spanner. */
void gmn_ms_describe_spanner(ms_reader *r, gmn_xml *node, ms_spanner *spanner);

/* marks/spanners.c. Reads either end of one; false if the node is neither. Event and note may be
 * NULL. */
bool gmn_ms_read_spanner(ms_reader *r, gmn_xml *node, gmn_event *event, gmn_note *note);

/* marks/place_spanners.c */
void gmn_ms_place_spanners(ms_reader *r);

#endif
