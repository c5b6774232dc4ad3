/* What the files of the MusicXML writer share. */
#ifndef GMN_MUSICXML_WRITE_WRITER_H
#define GMN_MUSICXML_WRITE_WRITER_H

#include "formats/musicxml/drums.h"
#include "formats/musicxml/layout.h"
#include "formats/musicxml/vocabulary.h"
#include "score/tag_map.h"

/* Which of a line's or span's edges the part has. */
enum { MX_HAS_START = 1 << GMN_EDGE_START, MX_HAS_STOP = 1 << GMN_EDGE_STOP };

/* The <score-instrument> elements of a part. */
typedef struct {
    GMN_VEC(gmn_tag *) tags; /* \sound tags */
    gmn_tag_map indexes;     /* of each in `tags` */
    gmn_map by_name, by_place;
    mx_drum_clefs drum_clefs;
} mx_sounds;

/* The open lines or spans of one kind, by their number. */
typedef struct {
    gmn_tag *open[MX_MOST_NUMBERS];
    int highest; /* that has been used, from 1 */
} mx_numbers;

typedef struct {
    gmn_context *ctx;
    gmn_arena *arena;
    gmn_score *score; /* owns the tags that the writer makes for itself */
    gmn_notation *notation;
    gmn_xml_out *out;
    mx_sounds *sounds; /* for each part */
    gmn_page page;
    const gmn_break *breaks;
    double *widths; /* of the first part's measures, or NULL */
    gmn_middle_lines middle_lines;
    const gmn_part *middle_lines_of;
    mx_mark_index marks;
    size_t movement_count; /* written so far */

    gmn_part *part;
    const gmn_measures *measures; /* of that part */
    size_t part_index, measure, next_direction;
    size_t *next_event;  /* for each voice */
    double *staff_sizes; /* for each staff, the factor last written, or 0 */
    int64_t per_whole;   /* four times <divisions> */
    bool rounds;         /* times are not all whole numbers of them */
    bool rounds_down;    /* rather than to the nearest */
    bool new_divisions;  /* not yet written */
    int64_t now;         /* in divisions from the start of the measure */
    int64_t reached;
    int64_t repeat_times; /* that the last \repeatBegin asked for */
    gmn_key key;
    gmn_interval to_written;          /* from sounding pitch */
    GMN_VEC(gmn_tag *) note_dynamics; /* that go into the next note */
    gmn_tag_map edges;        /* MX_HAS_START and MX_HAS_STOP, for each line and span of the part */
    gmn_tag_map half_written; /* 1 for a line or span with a `pair`, between its two edges */
    size_t *undrawn_ties;     /* for each MIDI key, the staff (from 1) that has one open; or NULL */
    mx_numbers *numbered[GMN_TAG_KINDS];
} mx_writer;

/* Directions of one measure, in order. */
typedef struct {
    const gmn_direction **at;
    size_t count;
} mx_run;

/* A direction, and the voice or bar line that it is written with. */
typedef struct {
    const gmn_direction *direction;
    int host;
    /* For gmn_mx_restore_order(): */
    gmn_frac time; /* that its voice has reached when it is written */
    int64_t order;
} mx_hosted;

typedef GMN_VEC(mx_hosted) mx_hosted_list;

/* The voice's next event to be written, or NULL if it has no more in this measure. */
static inline const gmn_event *gmn_mx_next_event(const mx_writer *w, size_t voice)
{
    const gmn_part_voice *events = w->part->voices.at[voice];
    size_t next = w->next_event[voice];
    return next < events->events.count && events->events.at[next]->measure == w->measure
               ? events->events.at[next]
               : NULL;
}

static inline gmn_place gmn_mx_here(const mx_writer *w)
{
    return GMN_AT_BAR(w->part_index, w->measure);
}

static inline const char *gmn_mx_placement(gmn_side side)
{
    return side == GMN_SIDE_AUTO ? NULL : side == GMN_SIDE_ABOVE ? "above" : "below";
}

static inline void gmn_mx_write_staff(mx_writer *w, int staff)
{
    if (w->part->staff_count > 1 && staff != GMN_ALL_STAVES)
        gmn_xml_put_int(w->out, "staff", staff + 1);
}

/* score.c */
void gmn_mx_write_score(gmn_score *score, gmn_buf *out);

/* header.c */
void gmn_mx_write_header(mx_writer *w);

/* credits.c */
void gmn_mx_write_credits(mx_writer *w);

/* page.c. A run here is all the directions of the measure. */
double gmn_mx_tenths(const mx_writer *w, double millimetres);
void gmn_mx_write_defaults(mx_writer *w, bool has_credits);
void gmn_mx_set_width(mx_writer *w, mx_run run);
void gmn_mx_write_print(mx_writer *w, mx_run run);

/* layout.c. The first two take NULL for no tag. */
void gmn_mx_put_layout(mx_writer *w, gmn_tag *tag, gmn_tag_end end);
void gmn_mx_put_layout_groups(mx_writer *w, gmn_tag *tag, gmn_tag_end end, unsigned groups);
void gmn_mx_put_curve_side(mx_writer *w, gmn_tag *tag);
void gmn_mx_put_note_layout(mx_writer *w, const gmn_mark *marks, bool is_rest);
/* The children of a <rest>. */
void gmn_mx_put_rest_height(mx_writer *w, const gmn_event *event);
void gmn_mx_write_marked_stem(mx_writer *w, const gmn_event *event, gmn_tag *tag);
/* The rest, or a copy that fills its measure or not as its \restFormat says. */
GMN_NEVER_NULL const gmn_event *gmn_mx_centre_rest(mx_writer *w, const gmn_event *rest);
/* Whether a rest that fills its measure is drawn as its value, and not as a whole rest. */
bool gmn_mx_rest_shows_value(const gmn_event *rest);
/* Applies the event's \beamLevel marks to its `count` beams, and returns their new count. */
size_t gmn_mx_override_beams(const gmn_event *event, gmn_beam beams[GMN_MOST_BEAMS], size_t count);
/* The first dot of a note or rest that has those marks. */
void gmn_mx_write_dot(mx_writer *w, const gmn_mark *marks);

/* Whether the tag has shown="auto": its source had no text for it, so each program makes its own.
 */
static inline bool gmn_mx_is_left_to_program(gmn_tag *tag)
{
    return gmn_text_equal(gmn_tag_text(tag, GMN_PARAM_SHOWN), "auto");
}

static inline gmn_tag_end gmn_mx_end_of(gmn_edge edge)
{
    return edge == GMN_EDGE_STOP ? GMN_SECOND_END : GMN_FIRST_END;
}

/* sounds.c */
void gmn_mx_write_sounds(mx_writer *w, gmn_tag *instrument);
void gmn_mx_write_program_change(mx_writer *w, int64_t program);
bool gmn_mx_is_unpitched(mx_writer *w, const gmn_event *event, const gmn_note *note);
/* For a note, or for NULL a rest, that has those marks. */
void gmn_mx_write_played_by(mx_writer *w, const gmn_mark *marks, const gmn_note *note,
                            bool unpitched);

/* part.c */
void gmn_mx_write_part(mx_writer *w);

/* order.c */
/* The parameter that says how long before its moment the sign is anchored, or NULL. */
gmn_param *gmn_mx_lead_of(const gmn_direction *sign);
/* False unless the sign has a `lead` that anchors it in the present measure. */
bool gmn_mx_find_anchor(const mx_writer *w, const gmn_direction *sign, gmn_frac *anchor);
/* Sorts a measure's signs as they are to be written. False, and does not, if none asks for it. */
bool gmn_mx_restore_order(const mx_writer *w, mx_hosted_list *signs);

/* divisions.c */
/* False if each measure needs gmn_mx_divide_measure(). */
bool gmn_mx_divide_part(mx_writer *w);
void gmn_mx_divide_measure(mx_writer *w);

/* marks.c */
/* Finds which lines and spans of the part have both edges, and puts slurs in their `order`. */
void gmn_mx_find_edges(mx_writer *w);
/* Sets the `number` that pairs the two edges of a line or span. */
void gmn_mx_set_number(mx_writer *w, gmn_tag *tag, gmn_tag_kind family);
/* Opens the element of a row, with its `type` and `number` if it is an edge. */
void gmn_mx_open_mark(mx_writer *w, const mx_mark *mark, gmn_tag *tag, gmn_edge edge);
/* Writes its fields and closes it. */
void gmn_mx_close_mark(mx_writer *w, const mx_mark *mark, gmn_tag *tag, gmn_edge edge);

/* attributes.c */
bool gmn_mx_is_attribute(const gmn_tag *tag);
/* One element for a run that shares its time, and for new divisions. */
void gmn_mx_write_attributes(mx_writer *w, mx_run run, bool first);
/* The step, alteration and octave of a tuned string. */
void gmn_mx_write_tuning(mx_writer *w, gmn_pitch pitch);

/* barline.c */
bool gmn_mx_is_barline(const gmn_tag *tag);
void gmn_mx_write_barline(mx_writer *w, mx_run run, const char *location);

/* direction.c */
/* Writes the first of the run, or more, `late` divisions from now; says how many. */
size_t gmn_mx_write_direction(mx_writer *w, mx_run run, int64_t late);
/* The children of a <dynamics> for an \intens. */
void gmn_mx_write_dynamics(mx_writer *w, gmn_tag *tag);

/* harmony.c */
void gmn_mx_write_harmony(mx_writer *w, const gmn_direction *direction, int64_t late);
/* A duration of 0 is left out. */
void gmn_mx_write_figures(mx_writer *w, gmn_tag *tag, int64_t duration);

/* note.c */
void gmn_mx_write_event(mx_writer *w, const gmn_part_voice *voice, size_t index, int voice_number,
                        int64_t duration);

/* notations.c. For one note of the event, or NULL for a rest. */
void gmn_mx_write_notations(mx_writer *w, const gmn_event *event, const gmn_note *note,
                            size_t note_index);
void gmn_mx_write_fermata(mx_writer *w, gmn_tag *tag);

#endif
