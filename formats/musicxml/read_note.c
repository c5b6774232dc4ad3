/* Notes and rests: their time, voice, pitch, head, stem and beam. */
#include "formats/musicxml/reader.h"

#include <math.h>

enum { MOST_DOTS = 4, LARGEST_TUPLET = 9999 };

/* The children of a <note>, the commonest first. */
#define CHILDREN(X)                                                                                \
    X(PITCH, "pitch")                                                                              \
    X(DURATION, "duration")                                                                        \
    X(VOICE, "voice")                                                                              \
    X(TYPE, "type")                                                                                \
    X(STEM, "stem")                                                                                \
    X(BEAM, "beam")                                                                                \
    X(STAFF, "staff")                                                                              \
    X(NOTATIONS, "notations")                                                                      \
    X(REST, "rest")                                                                                \
    X(DOT, "dot")                                                                                  \
    X(CHORD, "chord")                                                                              \
    X(TIE, "tie")                                                                                  \
    X(ACCIDENTAL, "accidental")                                                                    \
    X(RATIO, "time-modification")                                                                  \
    X(LYRIC, "lyric")                                                                              \
    X(GRACE, "grace")                                                                              \
    X(CUE, "cue") X(UNPITCHED, "unpitched") X(HEAD, "notehead") X(INSTRUMENT, "instrument")
#define CHILD_ID(id, name) id,
#define CHILD_NAME(id, name) name,
enum { CHILDREN(CHILD_ID) CHILD_COUNT };
static const char *const child_names[] = { CHILDREN(CHILD_NAME) };

/* The first child of each name. Notes are most of a file, so they are looked through only once. */
typedef struct {
    gmn_xml *of[CHILD_COUNT];
    int dots;
} children;

static size_t child_id(mx_reader *r, const char *name)
{
    mx_known_name *known = &r->note_children[(uintptr_t)name / 2 % GMN_COUNTOF(r->note_children)];
    if (known->name != name) {
        *known = (mx_known_name){ name, 0 };
        while (known->id < CHILD_COUNT && !gmn_text_equal(child_names[known->id], name))
            known->id++;
    }
    return known->id;
}

static void sort_children(mx_reader *r, const gmn_xml *node, children *found)
{
    memset(found, 0, sizeof *found);
    GMN_EACH_LINKED(gmn_xml, child, node->children) {
        size_t id = child_id(r, child->name);
        if (id == CHILD_COUNT)
            continue;
        found->dots += id == DOT && found->dots < MOST_DOTS;
        child->used |= !found->of[id] || id == DOT;
        found->of[id] = found->of[id] ? found->of[id] : child;
    }
}

static void add_head_mark(mx_reader *r, gmn_note *note, gmn_tag *tag)
{
    gmn_notation_add_mark(r->notation, note ? &note->marks : &r->event->marks, tag, GMN_EDGE_NONE);
}

static void read_ratio(const gmn_xml *node, gmn_event *event)
{
    int64_t actual = gmn_xml_int(gmn_xml_child_text(node, "actual-notes"), 1);
    int64_t normal = gmn_xml_int(gmn_xml_child_text(node, "normal-notes"), 1);
    if (actual >= 1 && actual <= LARGEST_TUPLET && normal >= 1 && normal <= LARGEST_TUPLET) {
        event->actual = (uint16_t)actual;
        event->normal = (uint16_t)normal;
    }
}

/*
 * Where the divisions cannot hold a value, programs round its duration, and may put what is left
 * over on the last note of a tuplet.
 */
static bool is_rounded(const mx_reader *r, gmn_frac stated, gmn_frac exact)
{
    enum { MOST_DIVISIONS = 4 };
    if (!r->part->unit.num || gmn_frac_div(exact, r->part->unit).den == 1)
        return false;
    double error = fabs(gmn_frac_real(stated) - gmn_frac_real(exact));
    return error < MOST_DIVISIONS * gmn_frac_real(r->part->unit) &&
           error < gmn_frac_real(exact) / 8;
}

/* A note without a type stays one note, even if no value fits it alone or in a triplet. */
static void choose_value(gmn_event *event, gmn_frac duration)
{
    gmn_frac value;
    uint8_t dots = 0;
    if (event->actual != event->normal || gmn_value_of(duration, &value, &dots) ||
        gmn_value_of(gmn_frac_scale(duration, 3, 2), &value, &dots))
        return;
    event->value = (gmn_frac){ 8, 1 };
    while (gmn_frac_less(duration, event->value) &&
           gmn_mx_value_name(gmn_frac_scale(event->value, 1, 2)))
        event->value = gmn_frac_scale(event->value, 1, 2);
}

/* Fills in how the note is drawn, and returns how long it is. */
static mx_time read_rhythm(mx_reader *r, const children *c, gmn_event *event)
{
    event->value = gmn_mx_value_named(gmn_xml_text(c->of[TYPE]));
    event->dots = (uint8_t)(event->value.num ? c->dots : 0);
    if (c->of[RATIO])
        read_ratio(c->of[RATIO], event);
    if (c->of[GRACE]) {
        event->value = event->value.num ? event->value : (gmn_frac){ 1, 8 };
        return (mx_time){ GMN_FRAC_ZERO, GMN_FRAC_ZERO };
    }
    gmn_frac stated = gmn_mx_duration(r, c->of[DURATION]), drawn = event->value;
    if (event->dots || c->of[RATIO])
        drawn = gmn_frac_scale(gmn_frac_dotted(drawn, event->dots), event->normal, event->actual);
    if (!drawn.num && stated.num > 0 && !c->of[REST])
        choose_value(event, stated);
    if (gmn_frac_equal(stated, drawn) || !drawn.num)
        return (mx_time){ stated, stated };
    if (stated.num <= 0) {
        gmn_report(r->ctx, GMN_DIAG_REPAIRED, gmn_xml_place(c->of[TYPE]),
                   "a note without a duration lasts as long as its type");
        return (mx_time){ drawn, drawn };
    }
    if (!c->of[RATIO] || !is_rounded(r, stated, drawn))
        return (mx_time){ stated, stated };
    if (!r->part->grid.num) {
        r->part->grid = r->part->unit;
        r->part->first_rounded = gmn_xml_place(c->of[DURATION]);
    }
    return (mx_time){ stated, drawn };
}

/* Notes that name no voice have one for each staff. Any text may name a voice. */
static void choose_voice(mx_reader *r, const char *name, int staff)
{
    enum { FIRST_NAMED = 1000000 };
    int64_t id = name && *name ? gmn_xml_int(name, -1) : 4 * (int64_t)staff + 1;
    if (name && (id < 0 || id >= FIRST_NAMED)) {
        gmn_map_entry *entry = gmn_map_put(&r->voice_names, name, strlen(name));
        if (!entry->value)
            *(size_t *)(entry->value = GMN_NEW(r->arena, size_t)) = r->voice_names.count;
        id = FIRST_NAMED + (int64_t) * (size_t *)entry->value;
    }
    if (!r->voice || r->voice->id != id)
        r->voice = gmn_notation_voice(r->notation, r->part->part, (int)id);
}

static void start_event(mx_reader *r, const children *c, const gmn_event *drawn, gmn_frac offset)
{
    gmn_mx_finish_event(r);
    choose_voice(r, gmn_xml_text(c->of[VOICE]), drawn->staff);
    gmn_event *event = r->event =
        gmn_notation_add_event(r->notation, r->voice, r->measure, offset, drawn->duration);
    event->staff = drawn->staff;
    event->value = drawn->value;
    event->dots = drawn->dots;
    event->actual = drawn->actual;
    event->normal = drawn->normal;
    if (c->of[GRACE]) {
        event->grace = gmn_tag_new(r->score, GMN_TAG_GRACE);
        gmn_mx_read_fields(r->score, c->of[GRACE], gmn_mx_grace_fields, event->grace);
    }
    if (c->of[CUE])
        event->cue = gmn_tag_new(r->score, GMN_TAG_CUE);
}

/* Older files show a measure's rest by giving no type, or a whole one whatever the meter. */
static void read_rest(mx_reader *r, const children *c)
{
    gmn_event *event = r->event;
    const char *measure = gmn_xml_attr(c->of[REST], "measure");
    bool untrue_whole = gmn_frac_equal(event->value, GMN_FRAC_ONE) && !event->dots &&
                        !c->of[RATIO] && !gmn_frac_equal(event->duration, GMN_FRAC_ONE);
    const gmn_xml *next = c->of[REST]->parent->next;
    event->whole_measure = !event->grace && !event->offset.num && !gmn_xml_is(next, "note") &&
                           (gmn_text_equal(measure, "yes") || !event->value.num || untrue_whole);
    if (event->whole_measure) {
        event->value = GMN_FRAC_ZERO;
        event->dots = 0;
    }
}

static void read_head(mx_reader *r, const children *c, gmn_note *note)
{
    gmn_xml *node = c->of[HEAD];
    const char *size = gmn_xml_attr(c->of[TYPE], "size");
    bool small = gmn_text_equal(size, "cue") && !c->of[GRACE] && !c->of[CUE];
    if (!node && !small)
        return;
    const char *name = node ? gmn_xml_text(node) : "normal";
    const char *style =
        gmn_mx_is_one_of(gmn_mx_other_heads, name) ? name : gmn_mx_value_for(gmn_mx_heads, name);
    if (!style && *name)
        gmn_mx_skip(r, node, "of an unknown kind");
    style = style ? style : "";
    if (gmn_text_equal(gmn_xml_attr(node, "parentheses"), "yes"))
        style = gmn_arena_printf(r->arena, "(%s)", style);
    gmn_tag *tag = *style ? gmn_tag_with_text(r->score, GMN_TAG_NOTE_FORMAT, style)
                          : gmn_tag_new(r->score, GMN_TAG_NOTE_FORMAT);
    if (small)
        gmn_tag_set_real(r->score, tag, "size", MX_CUE_SIZE);
    gmn_mx_read_fields(r->score, node, gmn_mx_head_fields, tag);
    if (tag->params)
        add_head_mark(r, note, tag);
}

static void read_accidental(mx_reader *r, gmn_xml *node, gmn_note *note)
{
    const char *sign = gmn_xml_text(node);
    bool usual = gmn_text_equal(sign, gmn_mx_accidental_name(note->pitch));
    note->accidental = true;
    if (usual && !node->attribute_count)
        return;
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_ACCIDENTAL);
    /* Without parentheses, a cautionary accidental looks like any other. */
    if (gmn_text_equal(gmn_xml_attr(node, "parentheses"), "yes")) {
        gmn_xml_attr(node, "cautionary");
        gmn_tag_set_text(r->score, tag, "style", "cautionary");
    }
    if (!usual && *sign)
        gmn_tag_set_text(r->score, tag, "sign", sign);
    gmn_mx_read_fields(r->score, node, gmn_mx_accidental_fields, tag);
    if (tag->params)
        add_head_mark(r, note, tag);
}

static void read_stem(mx_reader *r, gmn_xml *node)
{
    const char *text = gmn_xml_text(node);
    uint8_t stem = GMN_STEM_NONE;
    while (stem && !gmn_text_equal(text, gmn_mx_stems[stem]))
        stem--;
    if (!stem)
        gmn_report_layout(r->ctx, gmn_xml_place(node));
    r->event->stem = r->event->stem ? r->event->stem : stem;
}

static void read_beams(mx_reader *r, gmn_xml *first)
{
    gmn_event *event = r->event;
    r->notation->beams_given = true;
    uint8_t inner_before = r->inner_beam;
    r->inner_beam = GMN_BEAM_NONE;
    for (gmn_xml *node = first; node; node = gmn_xml_seek(node->next, "beam")) {
        const char *text = gmn_xml_text(node);
        int64_t number = gmn_xml_int(gmn_xml_attr(node, "number"), 1);
        uint8_t beam = GMN_BEAM_END;
        while (beam && !gmn_text_equal(text, gmn_mx_beams[beam]))
            beam--;
        if (number == 1)
            event->beam = beam;
        else if (number == 2 && beam == GMN_BEAM_BEGIN && event->beam > GMN_BEAM_BEGIN)
            event->beam_break = inner_before == GMN_BEAM_END;
        if (number == 2)
            r->inner_beam = beam;
    }
}

/* NULL for a rest, or for a pitch that makes no sense. */
static gmn_note *read_pitch(mx_reader *r, const children *c, int staff)
{
    gmn_pitch pitch = { .step = 6, .octave = 4 }; /* the middle line */
    if (c->of[UNPITCHED]) {
        gmn_mx_read_pitch(c->of[UNPITCHED], "display-step", NULL, "display-octave", &pitch);
    } else if (!gmn_mx_read_pitch(c->of[PITCH], "step", "alter", "octave", &pitch)) {
        if (c->of[PITCH])
            gmn_mx_skip(r, c->of[PITCH], "that is none, and left a rest");
        return NULL;
    }
    gmn_note *note = gmn_notation_add_note(r->notation, r->event, pitch);
    note->staff = (uint16_t)staff;
    if (c->of[UNPITCHED])
        add_head_mark(r, note, gmn_tag_new(r->score, GMN_TAG_UNPITCHED));
    return note;
}

void gmn_mx_read_tie(mx_reader *r, const gmn_xml *node, gmn_note *note)
{
    gmn_edge edge = gmn_mx_edge_of(node);
    /* <tie> and <tied> say the same, and count once. */
    r->part->tie_edges[edge] += !(edge == GMN_EDGE_START ? note->tie_start : note->tie_stop);
    note->tie_start |= edge == GMN_EDGE_START;
    note->tie_stop |= edge == GMN_EDGE_STOP;
}

static void read_note_details(mx_reader *r, const children *c, gmn_note *note)
{
    for (gmn_xml *tie = c->of[TIE]; tie; tie = gmn_xml_seek(tie->next, "tie"))
        gmn_mx_read_tie(r, tie, note);
    if (c->of[ACCIDENTAL])
        read_accidental(r, c->of[ACCIDENTAL], note);
    if (c->of[STEM])
        read_stem(r, c->of[STEM]);
    read_head(r, c, note);
    if (c->of[INSTRUMENT])
        gmn_mx_read_played_by(r, c->of[INSTRUMENT], note, c->of[UNPITCHED] != NULL);
}

static void read_note_attributes(mx_reader *r, const gmn_xml *node, gmn_note *note)
{
    if (gmn_text_equal(gmn_xml_attr(node, "print-object"), "no"))
        add_head_mark(r, note, gmn_tag_new(r->score, GMN_TAG_HIDDEN));
    for (size_t i = 0; i < GMN_COUNTOF(gmn_mx_velocities); i++) {
        double percent = gmn_xml_real(gmn_xml_attr(node, gmn_mx_velocities[i].attribute), -1);
        if (percent < 0 || !note)
            continue;
        gmn_tag *tag = gmn_tag_new(r->score, gmn_mx_velocities[i].kind);
        gmn_tag_set_real(r->score, tag, "value",
                         round(GMN_MIN(percent / MX_DYNAMICS_PER_VELOCITY, 127)));
        add_head_mark(r, note, tag);
    }
}

/* False if the note takes no time and is no grace note. A chord's shorter note stands alone. */
static bool place_note(mx_reader *r, const children *c, gmn_event *drawn)
{
    mx_time length = read_rhythm(r, c, drawn);
    drawn->duration = length.exact;
    const gmn_event *before = c->of[CHORD] ? r->event : NULL;
    if (length.exact.num <= 0 && !c->of[GRACE])
        return false;
    if (!before || (before->grace != NULL) != (c->of[GRACE] != NULL)) {
        start_event(r, c, drawn, r->now.exact);
        gmn_mx_advance(r, length);
    } else if (!gmn_frac_equal(before->duration, length.exact) || !before->notes || c->of[REST] ||
               (before->cue != NULL) != (c->of[CUE] != NULL)) {
        start_event(r, c, drawn, before->offset);
    } else {
        gmn_xml_use_all(c->of[GRACE]);
    }
    return true;
}

void gmn_mx_read_note(mx_reader *r, gmn_xml *node)
{
    children c;
    sort_children(r, node, &c);
    int staff = gmn_mx_staff(r, gmn_xml_text(c.of[STAFF]), 0);
    gmn_event drawn = { .staff = (uint16_t)staff, .actual = 1, .normal = 1 };
    if (!place_note(r, &c, &drawn)) {
        gmn_mx_skip(r, node, "that takes no time");
        return;
    }
    gmn_note *note = read_pitch(r, &c, staff);
    if (note)
        read_note_details(r, &c, note);
    else if (c.of[REST])
        read_rest(r, &c);
    if (node->attribute_count)
        read_note_attributes(r, node, note);
    if (c.of[BEAM])
        read_beams(r, c.of[BEAM]);
    for (gmn_xml *at = c.of[NOTATIONS]; at; at = gmn_xml_seek(at->next, "notations"))
        gmn_mx_read_notations(r, at, note);
    for (gmn_xml *at = c.of[LYRIC]; at; at = gmn_xml_seek(at->next, "lyric"))
        gmn_mx_read_lyric(r, at);
}
