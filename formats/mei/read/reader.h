/*
 * What the files of the MEI reader share. Measures arrive one at a time. A control event may point
 * at a note of any measure, so those wait until the whole document has been read.
 */
#ifndef GMN_FORMATS_MEI_READ_READER_H
#define GMN_FORMATS_MEI_READ_READER_H

#include "core/context.h"
#include "core/format.h"
#include "core/map.h"
#include "formats/common/xml_in.h"
#include "formats/mei/marks.h"
#include "notation/page/page.h"

#define MEI_READING_OPTION "reading"

/* The signs that a <scoreDef> or <staffDef> states, in the order in which they are added. */
typedef enum { MEI_FORMAT, MEI_TRANSPOSITION, MEI_CLEF, MEI_KEY, MEI_METER, MEI_SIGNS } mei_sign;

enum { MEI_DEGREES = 7 * (MEI_HIGHEST_OCTAVE + 1), MEI_SLUR_NUMBERS = 10, MEI_MOST_COURSES = 16 };

/* A note or rest, as control events find it. */
typedef struct {
    gmn_event *event;
    gmn_note *note; /* NULL for a rest, and where an id names a whole chord */
    struct mei_staff *staff;
    int layer;
    bool implies_accidental; /* it has none of its own, so the key, the bar or a tie gives it */
    bool carries_accidental; /* one is written that holds for the rest of the bar */
    bool has_sounding_octave;
    bool is_gap;    /* a <space>, whose event is in no voice */
    uint8_t degree; /* of the written pitch */
} mei_item;

/* One end of a control event: an id, or else a beat, counted from 1, of a measure. */
typedef struct {
    const char *id;
    size_t measure;
    double beat;  /* negative if not given */
    int decimals; /* that the beat was written with */
    bool is_given;
    mei_item *item; /* that has the id, if it was known in the control event's own measure */
} mei_point;

/* A tuplet that is given by a <tupletSpan>. */
typedef struct {
    gmn_tag *tag; /* NULL if it shows nothing */
    int actual, normal;
    mei_point start, end;
    struct mei_staff *staff; /* these two count if it is placed by time; the layer may be 0 */
    int64_t layer;
    size_t measure;
    gmn_place place;
    bool has_started;
    gmn_event *first, *last;
} mei_tuplet_span;

typedef struct {
    int number;
    gmn_part_voice *voice;
    GMN_VEC(mei_tuplet_span *) spans; /* that are open */
    gmn_frac last_value;              /* for an event without @dur */
    int last_octave;
    bool in_word;       /* the last @syl ended in a hyphen */
    gmn_tag *glissando; /* that @gliss began */
} mei_layer;

typedef struct {
    size_t measure;
    int unit;
} mei_beat_unit;

typedef struct mei_staff {
    gmn_part *part;
    uint16_t index; /* in the part */
    size_t scope;   /* see mei_reader */
    gmn_tag *in_force[MEI_SIGNS], *coming[MEI_SIGNS];
    gmn_meter meter;
    float key_alters[7];
    gmn_frac usual_value; /* @dur.default, or zero */
    int usual_octave;
    GMN_VEC(mei_beat_unit) units; /* of its meters, in order */
    GMN_VEC(mei_layer *) layers;
    GMN_VEC(mei_item *) items; /* in order of measure */
    size_t first_item;         /* of this measure */
    gmn_tag *slurs[MEI_SLUR_NUMBERS];
    const mei_item *tied[MEI_DEGREES];   /* the last note that began a tie on each line or space */
    gmn_pitch courses[MEI_MOST_COURSES]; /* of a tablature; an octave of 0 is not given */
    size_t repeated_until;               /* the measure after those under the last repeat sign */
    size_t bar_fermata_after; /* the last measure, from 1, with a fermata over its bar line */
} mei_staff;

typedef struct {
    gmn_tag *tag; /* NULL for a tie or beam */
    enum { MEI_BY_ROLE, MEI_TIE, MEI_BEAM_SPAN } kind;
    mei_point start, end;
    mei_staff *staff;
    bool names_staff;  /* otherwise that of its note counts */
    int64_t layer;     /* or 0 */
    bool ends_exactly; /* an octave line stops at `end`, and not after the note there */
    /* For an ornament: the accidentals above and below it, or NULL, and how its staff sounds. */
    const mei_accidental *accidentals[2];
    gmn_tag *transposition;
    gmn_place place;
} mei_control;

/* A sign inside a layer. */
typedef struct {
    mei_staff *staff;
    gmn_tag *tag;
    gmn_frac offset;
    bool stays; /* a clef at the end of the measure is not meant for the next */
} mei_inner_sign;

typedef struct {
    mei_staff *staff;
    gmn_event *event; /* NULL if nothing is shown */
    gmn_part_voice *voice;
} mei_measure_rest;

/* A note that a beat repeat sign stands for. */
typedef struct {
    const gmn_note *model;
    gmn_note *copy;
} mei_repeated_note;

typedef struct {
    size_t measure;
    gmn_break kind;
} mei_break;

typedef struct {
    gmn_context *ctx;
    gmn_arena *arena;
    gmn_score *score;
    gmn_notation *notation;
    const char *reading; /* the option, or NULL */
    bool found_reading, keeps_layout;
    gmn_page page;
    GMN_VEC(mei_break) breaks;
    gmn_buf text;

    GMN_VEC(mei_staff *) staves;
    gmn_map staff_numbers;
    size_t scope; /* staff numbers count afresh in each <part>: its place from 1, or 0 in a score */
    mei_staff common; /* the signs and defaults of the last <scoreDef>, for staves yet to come */

    size_t measure, movement_start, movement_count;
    const char *movement_title;
    bool starts_repeat; /* the measure before ended with rptboth */
    bool has_right_bar; /* and had a bar line of its own */
    bool has_credits;
    /* libgmn wrote it, so it is known to say exactly what other files leave to be understood. */
    bool is_own_file;
    gmn_tag *coming_tempo; /* of a <scoreDef> */
    gmn_tag *tempo_change; /* the last \accel or \rit */
    GMN_VEC(mei_repeated_note) repeated_notes;
    gmn_frac reached; /* by the layers of this measure */
    GMN_VEC(mei_inner_sign) inner_signs;
    GMN_VEC(mei_measure_rest) measure_rests;
    GMN_VEC(mei_tuplet_span *) tuplet_spans; /* of this measure */
    size_t further_measures;                 /* that a <multiRest> stands for */

    gmn_map items, sounds; /* by id */
    GMN_VEC(mei_control) controls;
    uint64_t searched; /* steps taken in searches, which a limit bounds */
} mei_reader;

static inline bool gmn_mei_is_true(const gmn_xml *node, const char *attribute)
{
    return gmn_text_equal(gmn_xml_attr(node, attribute), "true");
}

static inline bool gmn_mei_is_false(const gmn_xml *node, const char *attribute)
{
    return gmn_text_equal(gmn_xml_attr(node, attribute), "false");
}

static inline bool gmn_mei_has_type(const gmn_xml *node, const char *word)
{
    return gmn_mei_has_word(gmn_xml_attr(node, "type"), word);
}

/* An attribute under its name in MEI 5, or else under its older one. */
static inline const char *gmn_mei_either(const gmn_xml *node, const char *name, const char *older)
{
    const char *value = gmn_xml_attr(node, name);
    return value ? value : gmn_xml_attr(node, older);
}

enum { MEI_STEPS_PER_EVENT = 64 };

/* Counts steps of a search, so that no input takes quadratic time. */
static inline void gmn_mei_count_steps(mei_reader *r, size_t steps, gmn_place place)
{
    r->searched += steps;
    gmn_check_limit(r->ctx, GMN_LIMIT_EVENTS, r->searched / MEI_STEPS_PER_EVENT, place);
}

/* 0 for "c"; -1 if it is no @pname. */
static inline int gmn_mei_step_named(const char *name)
{
    return name && *name >= 'a' && *name <= 'g' && !name[1] ? (*name - 'c' + 7) % 7 : -1;
}

static inline gmn_pitch gmn_mei_altered(gmn_pitch pitch, float semitones)
{
    pitch.alter = (int8_t)semitones;
    pitch.detune = semitones - (float)pitch.alter;
    return pitch;
}

static inline void gmn_mei_copy_accidental(const gmn_note *from, gmn_note *to)
{
    to->pitch.alter = from->pitch.alter;
    to->pitch.detune = from->pitch.detune;
}

/* For a clef, key or meter. */
static inline mei_sign gmn_mei_sign_of(const gmn_tag *tag)
{
    return tag->kind == GMN_TAG_CLEF ? MEI_CLEF : tag->kind == GMN_TAG_KEY ? MEI_KEY : MEI_METER;
}

/* document.c */
void gmn_mei_read_score(gmn_source *source, gmn_score *score);

/* leftovers.c */
void gmn_mei_report_unused(mei_reader *r, const gmn_xml *node);

/* editorial.c: replaces editorial markup under the node by the reading that is wanted. */
void gmn_mei_choose_readings(mei_reader *r, gmn_xml *node);

/* copies.c */
bool gmn_mei_may_have_copies(const char *data, size_t size);
/* Gives each element with @copyof, or an empty one with @sameas, the content of its model. */
void gmn_mei_expand_copies(mei_reader *r, gmn_xml *root);

/* text.c. Results live until the reader is done. */

/* All the text in an element, with line breaks for <lb>. */
GMN_NEVER_NULL char *gmn_mei_text(mei_reader *r, gmn_xml *node);
/* The same with any blanks at its ends. */
GMN_NEVER_NULL char *gmn_mei_untrimmed_text(mei_reader *r, gmn_xml *node);
/* Gives the tag the font and enclosure of the element, or of the <rend> that it starts with. */
void gmn_mei_read_font(mei_reader *r, gmn_xml *node, gmn_tag *tag);
/* The next word of a list, without a leading '#'; NULL at its end. */
const char *gmn_mei_next_word(mei_reader *r, const char **list);
/* What follows the prefix in a word of @type, or NULL. */
const char *gmn_mei_type_value(mei_reader *r, const gmn_xml *node, const char *prefix);
/* Sets the parameters that @type holds; see gmn_mei_type_keys. */
void gmn_mei_read_type(mei_reader *r, const gmn_xml *node, gmn_tag *tag);

/* page.c */
void gmn_mei_read_page(mei_reader *r, gmn_xml *definition);
/* With --keep-layout, an element's colour and offsets. */
void gmn_mei_read_look(mei_reader *r, gmn_xml *node, gmn_tag *tag);

/* header.c */
void gmn_mei_read_header(mei_reader *r, gmn_xml *head);

/* staves.c */
mei_staff *gmn_mei_find_staff(mei_reader *r, int64_t number);
/* Adds a staff to the part, or with NULL to a new part. */
GMN_NEVER_NULL mei_staff *gmn_mei_add_staff(mei_reader *r, gmn_part *part, int64_t number);
GMN_NEVER_NULL mei_layer *gmn_mei_layer(mei_reader *r, mei_staff *staff, int number);
/* At the end: puts the voices of each staff in the order of their layers' numbers. */
void gmn_mei_order_voices(mei_reader *r);
void gmn_mei_set_key(mei_staff *staff, gmn_tag *tag);
/* Adds the signs that wait for the start of this measure. */
void gmn_mei_add_coming_signs(mei_reader *r);
void gmn_mei_add_inner_signs(mei_reader *r, gmn_frac length);
/* Adds a tag to each part that is being read, for all its staves. */
void gmn_mei_add_to_parts(mei_reader *r, gmn_direction direction);
int gmn_mei_unit_at(const mei_staff *staff, size_t measure);

/* signs.c */
/* The tag for a <clef>, <keySig>, <meterSig> or their groups, or for a <barLine>; else NULL. */
gmn_tag *gmn_mei_read_sign(mei_reader *r, gmn_xml *node);
/* The signs that a definition's attributes and children give; NULL for the others. */
void gmn_mei_read_signs(mei_reader *r, gmn_xml *definition, gmn_tag *signs[MEI_SIGNS]);
/* Whether a \staffFormat that was read here says only that there are five lines. */
bool gmn_mei_is_usual_format(const gmn_tag *tag);
/* NULL if the form is NULL or unknown. */
gmn_tag *gmn_mei_bar_line(mei_reader *r, const gmn_xml *node, const char *form);

/* definitions.c */
void gmn_mei_read_score_definition(mei_reader *r, gmn_xml *node);
/* `number` is for one that has no @n. */
void gmn_mei_read_staff_definition(mei_reader *r, gmn_xml *node, int64_t number);

/* measure.c */
void gmn_mei_read_measure(mei_reader *r, gmn_xml *node);

/* A layer being read. */
typedef struct {
    mei_reader *r;
    mei_staff *staff;
    mei_layer *layer;
    gmn_frac now;
    gmn_frac ratio; /* the open tuplets together: `num` notes in the time of `den`, not reduced */
    const char *grace; /* the @grace of an enclosing <graceGrp>, or NULL */
    bool is_cue, is_hidden, in_beam, breaks_beam, has_measure_rest;
} mei_cursor;

/* layer.c */
void gmn_mei_read_layer(mei_reader *r, mei_staff *staff, gmn_xml *node, int ordinal);

/* tuplets.c */
/* NULL if it shows nothing. If it has no ratio, the two numbers are left as they are. */
gmn_tag *gmn_mei_read_tuplet(mei_reader *r, gmn_xml *node, int *actual, int *normal);
void gmn_mei_read_tuplet_span(mei_reader *r, gmn_xml *node);
/* Before an event: opens the spans that start with it, and returns the ratio of all open ones. */
gmn_frac gmn_mei_enter_spans(mei_cursor *c, const gmn_xml *node);
/* After it: marks their edges. `event` is NULL for a space. */
void gmn_mei_leave_spans(mei_cursor *c, const gmn_xml *node, gmn_event *event);
/* At the end of a measure: closes those whose end has been missed. */
void gmn_mei_close_lost_spans(mei_reader *r, mei_staff *staff);
gmn_frac gmn_mei_nest_ratio(mei_reader *r, gmn_frac outer, int actual, int normal, gmn_place place);

/* events.c: a note, chord, rest or space; and a rest that fills the measure. */
void gmn_mei_read_event(mei_cursor *c, gmn_xml *node);
void gmn_mei_read_measure_rest(mei_cursor *c, gmn_xml *node);

/* note.c */
void gmn_mei_read_note(mei_cursor *c, gmn_xml *node, gmn_event *event);
GMN_NEVER_NULL mei_item *gmn_mei_add_item(mei_cursor *c, gmn_event *event, gmn_note *note);
void gmn_mei_name_item(mei_reader *r, const gmn_xml *node, mei_item *item);
/* The index in the part of the staff that @staff names; `own` if there is none. */
uint16_t gmn_mei_cross_staff(mei_cursor *c, const gmn_xml *node, uint16_t own);

/* note_marks.c: the marks and syllables that are attributes or children of a note, chord or rest.
 */
void gmn_mei_read_note_marks(mei_cursor *c, gmn_xml *node, gmn_event *event, gmn_note *note);

/* stems.c */
/* Joins the events by a beam. Grace notes among other notes keep their own. */
void gmn_mei_beam_events(gmn_event **events, size_t count);
/* The attributes that say how stem and beam are drawn, and whether it is a cue. */
void gmn_mei_read_event_details(mei_cursor *c, gmn_xml *node, gmn_event *event);
GMN_NEVER_NULL gmn_tag *gmn_mei_tremolo(mei_reader *r, int64_t strokes);

/* accidentals.c: gives this measure's notes the accidentals that they leave to be understood. */
void gmn_mei_imply_accidentals(mei_reader *r, mei_staff *staff);

/* controls.c */
void gmn_mei_read_control(mei_reader *r, gmn_xml *node);
/* The tag for an element of the table of marks, or NULL. `artic` stands in for that attribute. */
gmn_tag *gmn_mei_read_mark(mei_reader *r, gmn_xml *node, const char *element, const char *artic);
/* Sets the side from an attribute, unless it is the usual one. */
void gmn_mei_read_side(mei_reader *r, const gmn_xml *node, gmn_tag *tag, gmn_side usual);

/* words.c. Each gives NULL if the element says nothing. */
gmn_tag *gmn_mei_read_dynamic(mei_reader *r, gmn_xml *node);
gmn_tag *gmn_mei_read_tempo(mei_reader *r, gmn_xml *node);
gmn_tag *gmn_mei_played_tempo(mei_reader *r, gmn_xml *node);
gmn_tag *gmn_mei_read_harmony(mei_reader *r, gmn_xml *node);
gmn_tag *gmn_mei_read_jump(mei_reader *r, gmn_xml *node);

/* anchors.c */
mei_point gmn_mei_read_point(mei_reader *r, const char *id, const char *time);
/* The offset of a beat in its measure. */
gmn_frac gmn_mei_offset_of(const mei_staff *staff, mei_point point);
/* Looks up the ids of the control events from `first` on, before a copy can take those ids. */
void gmn_mei_bind_controls(mei_reader *r, size_t first);
/* At the end: puts each control event in its place. */
void gmn_mei_place_controls(mei_reader *r);

#endif
