/* What the files of the MusicXML reader share. */
#ifndef GMN_MUSICXML_READ_READER_H
#define GMN_MUSICXML_READ_READER_H

#include "formats/musicxml/layout.h"
#include "formats/musicxml/vocabulary.h"

typedef struct {
    uint32_t measure;
    gmn_frac offset;
} mx_moment;

/* One edge of a line or span. */
typedef struct {
    const char *element; /* interned until the file ends; with `number`, it pairs the two edges */
    int64_t number;
    gmn_edge edge;
    gmn_tag *tag;
    mx_moment when;
    const gmn_event *event; /* NULL for a line */
    const gmn_part_voice *voice;
} mx_edge;

/* A time in a measure as the file's durations add up, and as it is once rounding is undone. */
typedef struct {
    gmn_frac stated, exact;
} mx_time;

/* One that the values of the notes may or may not lead to: a hook, or the start of a third. */
typedef struct {
    const gmn_part_voice *voice;
    size_t event, level;
    gmn_beam beam;
} mx_inner_beam;

/* The tip of a stem or the degree of a rest, which waits until the part's clefs are known. */
typedef struct {
    const gmn_event *event;
    gmn_tag *tag;
    double value;
} mx_height;

/* A mark on the side of the heads, which is the usual one unless its staff has several voices. */
typedef struct {
    gmn_tag *tag;
    gmn_side side;
    uint16_t staff;
} mx_usual_side;

/* Where in its measure the <direction> of a sign stood. */
typedef struct {
    size_t direction;
    gmn_frac offset;
    bool has_offset;
} mx_anchor;

typedef struct {
    gmn_part *part;
    size_t index;
    gmn_frac unit; /* one division; zero until the file says */
    size_t next_measure;
    gmn_interval transposition;
    gmn_frac meter_length; /* of the last time signature; zero if there is none */
    GMN_VEC(mx_edge) waiting;
    gmn_map sounds, drum_places, verses;
    int first_verse; /* the lowest that has a syllable, or 0 */
    gmn_tag *first_sound;
    gmn_tag *volta; /* that is open */
    /* The division that tuplets were rounded to, and which ways of rounding do not fit. */
    gmn_frac grid;
    gmn_place first_rounded;
    bool not_nearest, not_down;
    bool has_hidden_staff;
    size_t tie_edges[GMN_EDGE_STOP + 1];
    gmn_measures measures; /* as this part has them */
    GMN_VEC(mx_inner_beam) inner_beams;
    GMN_VEC(mx_height) heights;
} mx_part;

/* What an interned element name was found to be. */
typedef struct {
    const char *name;
    uint32_t id, bit;
} mx_known_name;

/* What a number of divisions was found to last. */
typedef struct {
    uint32_t count;
    gmn_frac unit, duration;
} mx_known_duration;

typedef struct {
    gmn_context *ctx;
    gmn_score *score;
    gmn_notation *notation;
    gmn_arena *arena;
    bool timewise, keeps_layout;
    bool is_from_finale;
    bool has_credits; /* on the first page */
    gmn_page page;
    double page_height;       /* in tenths, or 0 */
    GMN_VEC(double) widths;   /* of the first part's measures */
    bool has_non_controlling; /* some measure says that its bar line is not that of other parts */
    bool has_marked_movements;
    GMN_VEC(mx_part *) parts;
    size_t next_part;                            /* after the one last read */
    size_t channel_users[GMN_MIDI_CHANNELS + 1]; /* how many parts name each */
    gmn_map parts_by_id, labels, voice_names;
    int64_t label_counts[2]; /* of codas and of segnos */
    size_t next_measure;     /* of a timewise score */
    GMN_VEC(uint8_t) has_break;
    mx_known_name note_children[512];
    mx_known_duration durations[61];
    mx_mark_index marks;

    /* The measure being read. */
    mx_part *part;
    uint32_t measure;
    const char *measure_number;
    bool measure_is_implicit;
    mx_time now;
    gmn_frac length;
    GMN_VEC(mx_time) rounded_times; /* those that notes ended at, from the first rounded one on */
    gmn_event *event;               /* that a <chord> note would join */
    gmn_part_voice *voice;
    const gmn_note *last_drawn_tie; /* the last note that a <tied> started on */
    gmn_tag *repeat_start;
    gmn_frac first_jump;     /* the earliest that was moved to the bar line, or GMN_MEASURE_END */
    uint8_t second_beam;     /* the gmn_beam of the last one */
    gmn_frac figures_offset; /* where the next figures under the same note start */
    GMN_VEC(mx_usual_side) usual_sides;
    GMN_VEC(mx_anchor) anchors;
} mx_reader;

/* reader.c */
/* Says that an element that is known makes no sense, and marks it as used. */
void gmn_mx_skip(const mx_reader *r, gmn_xml *node, const char *why);
/* The index of the staff with that number, which is made if new; `absent` for NULL. */
int gmn_mx_staff(mx_reader *r, const char *number, int absent);
void gmn_mx_add(mx_reader *r, gmn_tag *tag, gmn_frac offset, int staff, gmn_edge edge);
/* Gives the tag its side, unless the writer would choose that one anyway. */
void gmn_mx_keep_side(const mx_reader *r, gmn_tag *tag, gmn_side side);
/* With --keep-layout, makes sure that the tag is written with that `placement`, or with none. */
void gmn_mx_keep_placement(const mx_reader *r, gmn_tag *tag, gmn_side side);
/* A measure starts a repeat once, whether a sign says so or a <sound> or both. */
void gmn_mx_start_repeat(mx_reader *r, gmn_tag *tag);
/* Unlinks the first mark of that kind and returns its tag, or NULL. */
gmn_tag *gmn_mx_take_mark(gmn_mark **marks, gmn_tag_kind kind);
/* False unless these, of which `alter` may be NULL, give a pitch. */
bool gmn_mx_pitch_of(gmn_xml *step, gmn_xml *alter, int64_t octave, gmn_pitch *out);
/* The same for the children of those names; without an octave name, it is in 4. */
bool gmn_mx_read_pitch(const gmn_xml *node, const char *step, const char *alter, const char *octave,
                       gmn_pitch *out);

/* An attribute that stays unused; NULL if absent. */
const char *gmn_mx_peek(const gmn_xml *node, const char *name);

/* The text of a node, which may be NULL. With --keep-layout it has the blanks round it too. */
static inline const char *gmn_mx_printed_text(const mx_reader *r, gmn_xml *node)
{
    return r->keeps_layout && node && *gmn_skip_spaces(node->text) ? node->text
                                                                   : gmn_xml_text(node);
}

/* With --keep-layout, puts the position, font and colour of a node, which may be NULL, on a tag. */
static inline void gmn_mx_keep_layout(const mx_reader *r, gmn_xml *node, gmn_tag *tag,
                                      gmn_tag_end end)
{
    if (r->keeps_layout && node && node->attribute_count)
        gmn_mx_read_layout(r->score, node, tag, end, gmn_mx_layout_groups(node->name));
}

/* page.c */
void gmn_mx_read_defaults(mx_reader *r, gmn_xml *node);
void gmn_mx_read_print(mx_reader *r, gmn_xml *node);
void gmn_mx_read_width(mx_reader *r, const gmn_xml *measure);

/* direction_layout.c */
/* For the signs of a <direction>, which are the part's directions from `first` on. */
void gmn_mx_read_direction_layout(mx_reader *r, gmn_xml *node, size_t first);
void gmn_mx_finish_anchors(mx_reader *r);
/* Once a part is whole: records the staff of each line that ends on another than it starts on. */
void gmn_mx_keep_end_staves(mx_reader *r, const gmn_part *part);

/* credits.c */
void gmn_mx_read_credit(mx_reader *r, gmn_xml *node);

/* note_layout.c. All but the <note> may be NULL, and so is `note` for a rest. */
typedef struct {
    gmn_xml *note, *rest, *type, *dot, *stem, *head;
} mx_note_elements;

void gmn_mx_read_note_layout(mx_reader *r, const mx_note_elements *elements, gmn_note *note);
/* For a note whose <tie> only sounds, since it has no <tied>. */
void gmn_mx_keep_undrawn_tie(mx_reader *r, gmn_note *note);
/* Turns the heights of stems and rests into lengths and offsets. */
void gmn_mx_finish_heights(mx_reader *r, const mx_part *part);

/* time.c */
void gmn_mx_set_divisions(mx_reader *r, gmn_xml *node);
/* A <backup> or <forward>. */
void gmn_mx_read_move(mx_reader *r, gmn_xml *node);
/* A number of divisions, which may be NULL for 0, in whole notes. */
gmn_frac gmn_mx_duration(mx_reader *r, gmn_xml *node);
void gmn_mx_advance(mx_reader *r, mx_time length);
/* The present time, moved by the node's <offset>. */
gmn_frac gmn_mx_offset_time(mx_reader *r, const gmn_xml *node);

/* score.c */
void gmn_mx_read_score(gmn_score *score, gmn_xml_input input);

/* header.c. For any child of the root but parts and measures. */
void gmn_mx_read_header(mx_reader *r, gmn_xml *node);

/* parts.c */
void gmn_mx_read_part_list(mx_reader *r, gmn_xml *list);
/* The part that a <part> stands for. */
GMN_NEVER_NULL mx_part *gmn_mx_find_part(mx_reader *r, const gmn_xml *node);
/* A program or key, counted from 0; -1 if the node is NULL or out of range. */
int gmn_mx_midi_number(const mx_reader *r, gmn_xml *node);
/* Says which sound plays a note, unless its place does; or, for NULL, which one rests. */
void gmn_mx_read_played_by(mx_reader *r, const gmn_xml *node, gmn_note *note, bool unpitched);
void gmn_mx_finish_part(mx_reader *r, mx_part *part);

/* measure.c */
void gmn_mx_read_measure(mx_reader *r, gmn_xml *content);

static inline gmn_side gmn_mx_side(const gmn_xml *node)
{
    const char *side = gmn_xml_attr(node, "placement");
    if (!side)
        return GMN_SIDE_AUTO;
    return gmn_xml_same(side, "above")   ? GMN_SIDE_ABOVE
           : gmn_xml_same(side, "below") ? GMN_SIDE_BELOW
                                         : GMN_SIDE_AUTO;
}

/* measure_list.c */
/* Makes it the present measure. In a timewise score this comes before its parts. */
void gmn_mx_enter_measure(mx_reader *r, const gmn_xml *node, size_t index);
/* Records how long the present measure is in the present part. */
void gmn_mx_leave_measure(mx_reader *r);
/* Gives the measures their lengths, and a part whose bar lines fall elsewhere its own measures. */
void gmn_mx_align_measures(mx_reader *r);

/* movements.c */
void gmn_mx_read_bookmark(mx_reader *r, gmn_xml *node);
/* Once all is read: finds where movements start, unless bookmarks have said so. */
void gmn_mx_find_movements(mx_reader *r);

/* edges.c */
/* What the `type` of a line's or span's element says; GMN_EDGE_NONE where it just goes on. */
gmn_edge gmn_mx_edge_of(const gmn_xml *node);
/* The tag that both edges share: the start's, which is copied into a stop that came before it. */
GMN_NEVER_NULL gmn_tag *gmn_mx_pair(mx_reader *r, const gmn_xml *node, gmn_edge edge, gmn_tag *tag,
                                    const gmn_event *event);
/* With --keep-layout, once a part is whole: the edges that found no partner keep their numbers. */
void gmn_mx_keep_loose_numbers(const mx_reader *r, const mx_part *part);

void gmn_mx_read_attributes(mx_reader *r, gmn_xml *node);
void gmn_mx_read_barline(mx_reader *r, gmn_xml *node);
void gmn_mx_read_harmony(mx_reader *r, gmn_xml *node);
void gmn_mx_read_figures(mx_reader *r, gmn_xml *node);
void gmn_mx_read_note(mx_reader *r, gmn_xml *node);
/* A <tie> or a <tied>. */
void gmn_mx_read_tie(mx_reader *r, const gmn_xml *node, gmn_note *note);
/* The first <beam> of a note, and those after it. */
void gmn_mx_read_beams(mx_reader *r, gmn_xml *first);
/* Reports the inner beams of a part that would be written otherwise. */
void gmn_mx_check_beams(const mx_reader *r, const mx_part *part);
void gmn_mx_read_lyric(mx_reader *r, gmn_xml *node);
/* Makes the top line of a part's lyrics verse 1, the only one that GUIDO has a tag for. */
void gmn_mx_raise_verses(mx_reader *r, const mx_part *part);

/* direction.c */
void gmn_mx_read_direction(mx_reader *r, gmn_xml *node);
/* An element of the table of marks that belongs to a moment; returns its tag, or NULL. */
gmn_tag *gmn_mx_read_sign(mx_reader *r, mx_home home, gmn_xml *node, gmn_frac offset, int staff);
GMN_NEVER_NULL gmn_tag *gmn_mx_read_dynamics(mx_reader *r, gmn_xml *node);

/* sound.c. The signs of a direction that its <sound> may be about; it takes those that are. */
typedef struct {
    gmn_xml *words, *metronome, *segno, *coda;
    gmn_tag *dynamics;
    bool has_pedal, has_blank_words;
    gmn_frac offset;
    int staff;
    gmn_side side;
} mx_signs;

/* sound may be NULL. Afterwards, only `words` may be left to add. */
void gmn_mx_read_playback(mx_reader *r, gmn_xml *sound, mx_signs *signs);
void gmn_mx_read_sound(mx_reader *r, gmn_xml *node);
/* A loudness, up to MIDI's highest; below zero if there is none. */
double gmn_mx_percent(const mx_reader *r, const gmn_xml *node, const char *attribute);

/* notations.c. note is NULL for a rest. */
void gmn_mx_read_notations(mx_reader *r, gmn_xml *node, gmn_note *note);
/* Once a chord is whole: an arpeggio on each of its notes becomes one on the event. */
void gmn_mx_finish_event(mx_reader *r);
/* Once a measure is whole: keeps the sides of marks on staves with several voices. */
void gmn_mx_finish_sides(mx_reader *r);

#endif
