/* The control events that start at a note: ties, slurs, ornaments, fingerings and the like. */
#include "formats/mei/write/writer.h"
#include "score/signs/ornament.h"

typedef struct {
    mei_writer *w;
    const gmn_event *event;
    const gmn_mark *marks;
    mei_anchor anchor;
    uint32_t glissandos; /* written so far from this event */
} marked;

static uint32_t count_notes(const gmn_event *event)
{
    uint32_t count = 0;
    GMN_EACH_LINKED(const gmn_note, note, event->notes)
        count++;
    return count;
}

static bool is_ornament(const gmn_tag *tag)
{
    return tag->kind == GMN_TAG_TRILL || tag->kind == GMN_TAG_MORD || tag->kind == GMN_TAG_TURN;
}

/* The accidental of an ornament's other note, where the key does not give it. */
static const char *auxiliary_accidental(const marked *m, gmn_tag *tag, bool *is_below)
{
    const mei_staff_plan *staff = &m->w->part->staves[m->anchor.staff];
    gmn_interval sounds = gmn_mei_staff_at(staff, m->event->offset)->transposition;
    gmn_pitch pitch;
    gmn_key key = { 0 };
    if (!m->event->notes || !gmn_ornament_other_note(tag, sounds, &pitch))
        return NULL;
    pitch.detune = (float)gmn_tag_real(tag, GMN_PARAM_DETUNE, 0);
    const mei_accidental *accidental = gmn_mei_accidental_for((float)pitch.alter + pitch.detune);
    if (staff->key)
        gmn_key_from_tag(staff->key, &key);
    *is_below = (pitch.step + 1) % 7 == m->event->notes->pitch.step;
    bool is_shown = gmn_ornament_shows_accidental(tag, pitch, gmn_key_alter(&key, pitch.step));
    return is_shown && accidental ? accidental->written : NULL;
}

/* An ornament takes its own accidental, and the first also those that are marks of the note. */
static void set_accidentals(const marked *m, gmn_tag *tag)
{
    const char *signs[2] = { NULL, NULL }; /* above and below */
    bool is_below = false;
    const char *own = auxiliary_accidental(m, tag, &is_below);
    signs[is_below] = own;
    GMN_EACH_LINKED(const gmn_mark, mark, m->marks) {
        gmn_param *sign = gmn_tag_peek(mark->tag, GMN_PARAM_SIGN);
        if (mark->tag->kind != GMN_TAG_ACCIDENTAL_MARK || gmn_tag_is_used(mark->tag) || !sign ||
            gmn_tag_peek(mark->tag, GMN_PARAM_ALONE))
            continue;
        const char *word = gmn_mei_word_for(gmn_mei_accidental_signs, sign->text);
        is_below = gmn_tag_side(mark->tag) == GMN_SIDE_BELOW || signs[0];
        if (!word || signs[is_below])
            continue;
        signs[is_below] = word;
        gmn_param_use(sign);
        gmn_tag_use(mark->tag);
    }
    gmn_xml_set_word(m->w->out, "accidupper", signs[0]);
    gmn_xml_set_word(m->w->out, "accidlower", signs[1]);
}

static gmn_tag *starting_wavy_line(const marked *m)
{
    GMN_EACH_LINKED(const gmn_mark, mark, m->event->marks)
        if (mark->tag->kind == GMN_TAG_WAVY_LINE && mark->edge == GMN_EDGE_START &&
            !gmn_tag_is_used(mark->tag) && gmn_mei_stop_of(m->w->part, mark->tag))
            return mark->tag;
    return NULL;
}

/* Verovio draws a line up to the start of the note that @endid names, and none to the same note. */
static void set_trill_end(const marked *m, const gmn_tag *line)
{
    mei_target end = gmn_mei_stop_of(m->w->part, line)->target;
    const gmn_event *last = gmn_mei_event(m->w->part, end.voice, end.event);
    if (last == m->event && last->duration.num)
        gmn_mei_set_end_time(m->w, "tstamp2", m->anchor.staff, last->measure,
                             gmn_frac_add(last->offset, gmn_frac_scale(last->duration, 7, 8)));
    else
        gmn_mei_set_link(m->w, "endid", end);
}

/* A trill and the line that starts with it are one element. */
static void add_wavy_line(const marked *m)
{
    gmn_tag *line = starting_wavy_line(m);
    if (!line)
        return;
    gmn_tag_use(line);
    gmn_tag_side(line);
    gmn_xml_set_word(m->w->out, "extender", "true");
    set_trill_end(m, line);
}

static void write_mark(marked *m, const gmn_mark *mark)
{
    mei_writer *w = m->w;
    gmn_tag *tag = mark->tag;
    const mei_mark *row = mark->edge == GMN_EDGE_STOP ? NULL : gmn_mei_mark_of_tag(&w->marks, tag);
    const mei_stop *stop = row && mark->edge ? gmn_mei_stop_of(w->part, tag) : NULL;
    if (!row || gmn_text_equal(row->element, "artic") || (mark->edge && (!stop || stop->direction)))
        return;
    mei_anchor anchor = m->anchor;
    mei_target end = stop ? stop->target : anchor.target;
    if (tag->kind == GMN_TAG_GLISSANDO) { /* several from a chord take one note each */
        m->glissandos++;
        anchor.target.note = GMN_MIN(m->glissandos, count_notes(m->event));
        end.note =
            GMN_MIN(m->glissandos, count_notes(gmn_mei_event(w->part, end.voice, end.event)));
    }
    gmn_mei_open_control(w, row->element, tag, anchor);
    if (stop && tag->kind == GMN_TAG_WAVY_LINE)
        set_trill_end(m, tag);
    else if (stop)
        gmn_mei_set_link(w, "endid", end);
    else if (gmn_text_equal(row->element, "lv"))
        gmn_mei_set_end_time(w, "tstamp2", anchor.staff, w->measure,
                             gmn_frac_add(m->event->offset, m->event->duration));
    gmn_mei_set_mark(w, row, tag);
    if (tag->kind == GMN_TAG_TRILL)
        add_wavy_line(m);
    if (is_ornament(tag))
        set_accidentals(m, tag);
    gmn_mei_close_mark(w, row, tag);
}

/* Those that an ornament or the note itself may have taken in. */
static bool may_be_taken(const gmn_tag *tag)
{
    const gmn_param *name =
        tag->kind == GMN_TAG_TECHNIQUE ? gmn_tag_peek(tag, GMN_PARAM_NAME) : NULL;
    return tag->kind == GMN_TAG_WAVY_LINE || tag->kind == GMN_TAG_ACCIDENTAL_MARK ||
           (name && gmn_word_index("string fret", name->text) >= 0);
}

static void write_marks(marked *m)
{
    GMN_EACH_LINKED(const gmn_mark, mark, m->marks)
        if (!may_be_taken(mark->tag))
            write_mark(m, mark);
    GMN_EACH_LINKED(const gmn_mark, mark, m->marks)
        if (may_be_taken(mark->tag) && !gmn_tag_is_used(mark->tag))
            write_mark(m, mark);
}

static void write_event_marks(mei_writer *w, mei_target target)
{
    const gmn_event *event = gmn_mei_event(w->part, target.voice, target.event);
    marked m = { w, event, event->marks, { NULL, target, event->staff }, 0 };
    if (!event->notes && !event->duration.num)
        return;
    write_marks(&m);
    GMN_EACH_LINKED(const gmn_note, note, event->notes) {
        m.anchor.target.note++;
        m.anchor.staff = note->staff;
        m.marks = note->marks;
        write_marks(&m);
    }
}

static void write_beam_span(mei_writer *w, const mei_beam_span *span)
{
    mei_target first = { (uint32_t)span->voice, (uint32_t)span->first, 0 }, each = first;
    bool is_grace = gmn_mei_event(w->part, first.voice, first.event)->grace != NULL;
    gmn_xml_open(w->out, "beamSpan");
    gmn_mei_set_link(w, "startid", first);
    gmn_mei_set_link(w, "endid", (mei_target){ first.voice, (uint32_t)span->last, 0 });
    for (w->text.size = 0; each.event <= span->last; each.event++) {
        const gmn_event *event = gmn_mei_event(w->part, each.voice, each.event);
        if (event->notes && (event->grace != NULL) == is_grace)
            gmn_mei_put_link(w, each);
    }
    gmn_xml_set(w->out, "plist", w->text.size ? gmn_buf_string(&w->text) : NULL);
    gmn_xml_close(w->out);
}

void gmn_mei_write_note_marks(mei_writer *w)
{
    mei_part *part = w->part;
    for (; part->next_tie < part->ties.count && part->ties.at[part->next_tie].measure == w->measure;
         part->next_tie++) {
        gmn_xml_open(w->out, "tie");
        gmn_mei_set_link(w, "startid", part->ties.at[part->next_tie].from);
        gmn_mei_set_link(w, "endid", part->ties.at[part->next_tie].to);
        gmn_xml_close(w->out);
    }
    for (uint32_t v = 0; v < part->part->voices.count; v++)
        for (size_t i = part->voices[v].first; i < part->voices[v].end; i++)
            write_event_marks(w, (mei_target){ v, (uint32_t)i, 0 });
    GMN_EACH(const mei_beam_span, span, w->beam_spans)
        if (span->part == part)
            write_beam_span(w, span);
}
