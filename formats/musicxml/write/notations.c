/* The <notations> of a note: ties, slurs, tuplets, articulations, ornaments, technical marks. */
#include "formats/musicxml/write/writer.h"
#include "notation/write/tremolo.h"
#include "score/signs/ornament.h"

typedef struct {
    mx_writer *w;
    const gmn_event *event;
    const gmn_note *note; /* NULL for a rest */
    size_t note_index;
    mx_home home; /* that is open inside <notations> */
    size_t per_note_seen[GMN_EDGE_STOP + 1];
    bool writes_hidden, has_hidden; /* hidden marks have a <notations> of their own */
} notations;

static void enter(notations *n, mx_home home)
{
    if (home == n->home)
        return;
    if (n->home != MX_NOTATIONS)
        gmn_xml_close(n->w->out);
    if (home != MX_NOTATIONS)
        gmn_xml_open(n->w->out, gmn_mx_home_names[home]);
    n->home = home;
}

static void set_edge(const notations *n, gmn_edge edge)
{
    gmn_xml_set_word(n->w->out, "type", edge == GMN_EDGE_STOP ? "stop" : "start");
}

/* Whether the tag, which may be NULL, belongs in the <notations> that is open. */
static bool is_due(notations *n, gmn_tag *tag)
{
    bool is_hidden = tag && tag->params && !gmn_tag_bool(tag, GMN_PARAM_PRINTED, true);
    n->has_hidden |= is_hidden;
    return is_hidden == n->writes_hidden;
}

/* A tie with shown="none" has a <tie> for its sound, and no <tied> at either end. */
static bool is_drawn(const notations *n, gmn_tag *shape, gmn_edge edge)
{
    mx_writer *w = n->w;
    bool starts_undrawn = shape && gmn_text_equal(gmn_tag_text(shape, GMN_PARAM_SHOWN), "none");
    if (starts_undrawn && !w->undrawn_ties)
        w->undrawn_ties = GMN_NEW_ARRAY(w->arena, size_t, MX_MIDI_NUMBERS);
    if (!w->undrawn_ties)
        return true;
    size_t *staff = &w->undrawn_ties[(size_t)gmn_pitch_key(n->note->pitch) % MX_MIDI_NUMBERS];
    bool stops_undrawn = edge == GMN_EDGE_STOP && *staff == n->note->staff + 1U;
    if (starts_undrawn || stops_undrawn)
        *staff = starts_undrawn ? n->note->staff + 1U : 0;
    return !starts_undrawn && !stops_undrawn;
}

static void write_tied(notations *n, gmn_edge edge)
{
    const gmn_mark *marks = edge == GMN_EDGE_START ? n->note->marks : NULL;
    gmn_tag *shape = gmn_marks_find(marks, GMN_TAG_TIE);
    shape = shape ? shape : gmn_marks_find(marks, GMN_TAG_TIE_START);
    if (!is_due(n, shape) || !is_drawn(n, shape, edge))
        return;
    gmn_xml_open(n->w->out, "tied");
    set_edge(n, edge);
    if (shape) {
        gmn_mx_write_fields(n->w->out, gmn_mx_tie_fields, shape);
        gmn_mx_put_curve_side(n->w, shape);
        gmn_mx_put_layout(n->w, shape, GMN_FIRST_END);
    }
    gmn_xml_close(n->w->out);
}

void gmn_mx_write_fermata(mx_writer *w, gmn_tag *tag)
{
    const char *type =
        tag->kind == GMN_TAG_SHORT_FERMATA ? "short" : gmn_tag_text(tag, GMN_PARAM_TYPE);
    gmn_tag_use(tag);
    gmn_xml_open(w->out, "fermata");
    gmn_xml_set(w->out, "type", gmn_tag_side(tag) == GMN_SIDE_BELOW ? "inverted" : "upright");
    gmn_mx_put_layout(w, tag, GMN_FIRST_END);
    gmn_xml_put_text(w->out, gmn_mx_is_one_of(gmn_mx_other_fermatas, type)
                                 ? type
                                 : gmn_mx_name_for(gmn_mx_fermatas, type));
    gmn_xml_close(w->out);
}

static void put_tuplet_number(gmn_xml_out *out, const char *element, int number)
{
    gmn_xml_open(out, element);
    gmn_xml_put_int(out, "tuplet-number", number);
    gmn_xml_close(out);
}

static void write_tuplet(notations *n, const gmn_mark *mark)
{
    gmn_xml_out *out = n->w->out;
    gmn_tuplet tuplet;
    gmn_tuplet_from_tag(mark->tag, &tuplet);
    gmn_tag_use(mark->tag);
    /* A hidden one may say what it would show. */
    const char *format = n->writes_hidden ? gmn_tag_text(mark->tag, GMN_PARAM_SHOWN) : NULL;
    if (format) {
        gmn_tag *shown = gmn_tag_copy(n->w->score, mark->tag);
        gmn_tag_set_text(n->w->score, shown, GMN_PARAM_FORMAT, format);
        gmn_tuplet_from_tag(shown, &tuplet);
    }
    /* One that shows nothing is said by the notes' <time-modification> alone. */
    if (!gmn_tag_bool(mark->tag, GMN_PARAM_GROUPED, false) && !tuplet.bracket &&
        !tuplet.shows_actual)
        return;
    enter(n, MX_NOTATIONS);
    gmn_xml_open(out, "tuplet");
    set_edge(n, mark->edge);
    gmn_mx_set_number(n->w, mark->tag, GMN_TAG_TUPLET);
    gmn_mx_put_layout(n->w, mark->tag, gmn_mx_end_of(mark->edge));
    if (mark->edge != GMN_EDGE_STOP) {
        gmn_xml_set(out, "bracket", tuplet.bracket ? "yes" : "no");
        gmn_xml_set(out, "show-number",
                    !tuplet.shows_actual  ? "none"
                    : tuplet.shows_normal ? "both"
                                          : NULL);
        gmn_xml_set(out, "placement", gmn_mx_placement(gmn_tag_side(mark->tag)));
        gmn_mx_write_fields(out, gmn_mx_tuplet_fields, mark->tag);
        if (tuplet.actual > 0 && tuplet.normal > 0 &&
            (tuplet.actual != n->event->actual || tuplet.normal != n->event->normal)) {
            put_tuplet_number(out, "tuplet-actual", tuplet.actual);
            put_tuplet_number(out, "tuplet-normal", tuplet.normal);
        }
    }
    gmn_xml_close(out);
}

static void write_tremolo(notations *n, const gmn_mark *mark)
{
    gmn_xml_out *out = n->w->out;
    bool unmeasured = gmn_tag_bool(mark->tag, GMN_PARAM_UNMEASURED, false);
    int64_t strokes = gmn_tremolo_strokes(mark->tag, n->event);
    gmn_tag_use(mark->tag);
    enter(n, MX_ORNAMENTS);
    gmn_xml_open(out, "tremolo");
    if (mark->edge)
        set_edge(n, mark->edge);
    else
        gmn_xml_set(out, "type", unmeasured ? "unmeasured" : "single");
    gmn_mx_put_layout(n->w, mark->tag, gmn_mx_end_of(mark->edge));
    gmn_xml_set_word(out, "placement", gmn_mx_placement(gmn_tag_side(mark->tag)));
    strokes = unmeasured ? 0 : GMN_CLAMP(strokes, 0, MX_MOST_STROKES);
    gmn_xml_put_text(out, (char[]){ (char)('0' + strokes), '\0' });
    gmn_xml_close(out);
}

/* The accidental of an ornament's other note, where the key does not give it. */
static void write_auxiliary(const notations *n, gmn_tag *tag)
{
    gmn_interval sounds = { -n->w->to_written.steps, -n->w->to_written.semitones };
    gmn_pitch pitch;
    if (!gmn_ornament_other_note(tag, sounds, &pitch))
        return;
    pitch.detune = (float)gmn_tag_real(tag, GMN_PARAM_DETUNE, 0);
    if (gmn_ornament_shows_accidental(tag, pitch, gmn_key_alter(&n->w->key, pitch.step)))
        gmn_xml_put(n->w->out, "accidental-mark", gmn_mx_accidental_name(pitch));
}

static void write_listed(notations *n, const gmn_mark *mark, const mx_mark *row)
{
    gmn_tag *tag = mark->tag;
    /* Inside <ornaments>, an accidental must follow an ornament. */
    bool stray = tag->kind == GMN_TAG_ACCIDENTAL_MARK && n->home != MX_ORNAMENTS;
    enter(n, stray ? MX_NOTATIONS : row->home);
    gmn_mx_open_mark(n->w, row, tag, mark->edge);
    if (tag->params && mark->edge != GMN_EDGE_STOP && tag->kind == GMN_TAG_SLUR)
        gmn_mx_put_curve_side(n->w, tag);
    else if (tag->params && mark->edge != GMN_EDGE_STOP && !(row->flags & MX_NO_PLACEMENT))
        gmn_xml_set_word(n->w->out, "placement", gmn_mx_placement(gmn_tag_side(tag)));
    gmn_mx_close_mark(n->w, row, tag, mark->edge);
    if (tag->params && row->home == MX_ORNAMENTS && !stray)
        write_auxiliary(n, tag);
}

static void write_dynamics(mx_writer *w, gmn_tag *tag)
{
    gmn_tag_use(tag);
    gmn_xml_open(w->out, "dynamics");
    if (!gmn_mx_side_is_open(tag))
        gmn_xml_set(w->out, "placement", gmn_mx_placement(gmn_tag_side(tag)));
    gmn_mx_put_layout(w, tag, GMN_FIRST_END);
    gmn_mx_write_dynamics(w, tag);
    gmn_xml_close(w->out);
}

/* Several glissandos from a chord take one note each. */
static bool is_this_notes_turn(notations *n, gmn_edge edge)
{
    size_t turn = n->per_note_seen[edge]++;
    return turn == n->note_index || (turn > n->note_index && !(n->note && n->note->next));
}

static void write_mark(notations *n, const gmn_mark *mark, bool of_event)
{
    gmn_tag_kind kind = mark->tag->kind;
    if (gmn_role(mark->tag) == GMN_ROLE_HEAD || !is_due(n, mark->tag))
        return;
    const mx_mark *row =
        kind == GMN_TAG_TUPLET ? NULL : gmn_mx_mark_of_tag(&n->w->marks, mark->tag);
    if (row && mark->edge && (row->flags & MX_PER_NOTE)) {
        if (!is_this_notes_turn(n, mark->edge))
            return;
    } else if (of_event && n->note_index && kind != GMN_TAG_ARPEGGIO) {
        return;
    }
    if (kind == GMN_TAG_TUPLET) {
        write_tuplet(n, mark);
    } else if (kind == GMN_TAG_TREM || kind == GMN_TAG_TREMOLO_PAIR) {
        write_tremolo(n, mark);
    } else if (kind == GMN_TAG_FERMATA || kind == GMN_TAG_SHORT_FERMATA) {
        enter(n, MX_NOTATIONS);
        gmn_mx_write_fermata(n->w, mark->tag);
    } else if (row && row->home < MX_DIRECTION_TYPE) {
        write_listed(n, mark, row);
    }
}

/* Whether the span starts at this event too, in which case its stop must come last. */
static bool starts_here(const gmn_event *event, const gmn_mark *stop)
{
    enum { FARTHEST = 64 };
    size_t seen = 0;
    for (const gmn_mark *mark = event->marks; mark && seen++ < FARTHEST; mark = mark->next)
        if (mark->tag == stop->tag && mark->edge == GMN_EDGE_START)
            return true;
    return false;
}

static void write_element(notations *n)
{
    const gmn_event *event = n->event;
    const gmn_note *note = n->note;
    gmn_xml_open(n->w->out, "notations");
    gmn_xml_set_word(n->w->out, "print-object", n->writes_hidden ? "no" : NULL);
    if (note && note->tie_stop)
        write_tied(n, GMN_EDGE_STOP);
    if (note && note->tie_start)
        write_tied(n, GMN_EDGE_START);
    GMN_EACH_LINKED(const gmn_mark, mark, event->marks)
        if (mark->edge == GMN_EDGE_STOP && !starts_here(event, mark))
            write_mark(n, mark, true);
    GMN_EACH_LINKED(const gmn_mark, mark, event->marks)
        if (mark->edge != GMN_EDGE_STOP)
            write_mark(n, mark, true);
    GMN_EACH_LINKED(const gmn_mark, mark, event->marks)
        if (mark->edge == GMN_EDGE_STOP && starts_here(event, mark))
            write_mark(n, mark, true);
    GMN_EACH_LINKED(const gmn_mark, mark, note ? note->marks : NULL)
        write_mark(n, mark, false);
    enter(n, MX_NOTATIONS);
    GMN_EACH(gmn_tag *, tag, n->w->note_dynamics)
        if (*tag && is_due(n, *tag))
            write_dynamics(n->w, *tag);
    gmn_xml_close_if_filled(n->w->out);
}

void gmn_mx_write_notations(mx_writer *w, const gmn_event *event, const gmn_note *note,
                            size_t note_index)
{
    notations n = { w, event, note, note_index, .home = MX_NOTATIONS };
    write_element(&n);
    if (n.has_hidden)
        write_element(&(notations){ w, event, note, note_index, .home = MX_NOTATIONS,
                                    .writes_hidden = true });
    w->note_dynamics.count = 0;
}
