/* Notes and rests: their time, voice, pitch, head and stem. */
#include "formats/musicxml/read/reader.h"

#include <math.h>

/* The children of a <note> and of its <pitch>. */
/* clang-format off */
#define CHILDREN(X) \
    X(PITCH, "pitch") X(STEP, "step") X(ALTER, "alter") X(OCTAVE, "octave") \
    X(DURATION, "duration") X(VOICE, "voice") X(TYPE, "type") X(STEM, "stem") X(BEAM, "beam") \
    X(STAFF, "staff") X(NOTATIONS, "notations") X(REST, "rest") X(DOT, "dot") X(CHORD, "chord") \
    X(TIE, "tie") X(ACCIDENTAL, "accidental") X(RATIO, "time-modification") X(LYRIC, "lyric") \
    X(GRACE, "grace") X(CUE, "cue") X(UNPITCHED, "unpitched") X(HEAD, "notehead") \
    X(INSTRUMENT, "instrument")
/* clang-format on */
#define CHILD_ID(id, name) id,
#define CHILD_NAME(id, name) name,
enum { CHILDREN(CHILD_ID) CHILD_COUNT };
static const char *const child_names[] = { CHILDREN(CHILD_NAME) };

#define BIT(id) (1U << (id))
enum { OF_PITCH = BIT(STEP) | BIT(ALTER) | BIT(OCTAVE), OF_NOTE = BIT(CHILD_COUNT) - 1 - OF_PITCH };

/* The first child of each name. Notes are most of a file, so they are looked through only once. */
typedef struct {
    unsigned present;
    gmn_xml *first[CHILD_COUNT]; /* set only for those that are present */
} children;

static inline bool has(const children *c, unsigned id)
{
    return c->present & BIT(id);
}

static inline gmn_xml *child(const children *c, unsigned id)
{
    return has(c, id) ? c->first[id] : NULL;
}

GMN_NOT_INLINE static void learn_name(mx_known_name *known, const char *name)
{
    *known = (mx_known_name){ name, 0, 0 };
    while (known->id < CHILD_COUNT && !gmn_xml_same(name, child_names[known->id]))
        known->id++;
    known->bit = BIT(known->id);
}

static inline void find_children(mx_reader *r, const gmn_xml *node, unsigned wanted, children *c)
{
    unsigned missing = wanted;
    GMN_EACH_LINKED(gmn_xml, at, node->children) {
        mx_known_name *known =
            &r->note_children[(uintptr_t)at->name % GMN_COUNTOF(r->note_children)];
        if (known->name != at->name)
            learn_name(known, at->name);
        if (missing & known->bit) {
            missing ^= known->bit;
            c->first[known->id] = at;
            at->used = true;
        }
    }
    c->present |= wanted ^ missing;
}

/* Further ones are left unused. */
static uint8_t count_dots(const gmn_xml *dot)
{
    uint8_t dots = 1;
    while (dots < MX_MOST_DOTS && (dot = gmn_xml_again(dot)))
        dots++;
    return dots;
}

static void add_head_mark(mx_reader *r, gmn_note *note, gmn_tag *tag)
{
    gmn_notation_add_mark(r->notation, note ? &note->marks : &r->event->marks, tag, GMN_EDGE_NONE);
}

/* How a note is drawn; the fields are those of a gmn_event. */
typedef struct {
    gmn_frac value;
    uint16_t actual, normal;
    uint8_t dots;
} rhythm;

static void read_ratio(const mx_reader *r, gmn_xml *node, rhythm *event)
{
    int64_t actual = gmn_xml_int(gmn_xml_child_text(node, "actual-notes"), 1);
    int64_t normal = gmn_xml_int(gmn_xml_child_text(node, "normal-notes"), 1);
    if (actual >= 1 && actual <= MX_LARGEST_TUPLET && normal >= 1 && normal <= MX_LARGEST_TUPLET) {
        event->actual = (uint16_t)actual;
        event->normal = (uint16_t)normal;
    } else {
        gmn_mx_skip(r, node, "that is no ratio");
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
static void choose_value(rhythm *event, gmn_frac duration)
{
    gmn_frac value;
    uint8_t dots = 0;
    if (event->actual != event->normal || gmn_value_of(duration, &value, &dots) ||
        gmn_value_of(gmn_frac_scale(duration, 3, 2), &value, &dots))
        return;
    event->value = (gmn_frac){ 8, 1 };
    while (gmn_frac_less(duration, event->value) &&
           gmn_value_name(gmn_frac_scale(event->value, 1, 2)))
        event->value = gmn_frac_scale(event->value, 1, 2);
}

/* Fills in how the note is drawn, and returns how long it is. */
static mx_time read_rhythm(mx_reader *r, const children *c, rhythm *event)
{
    event->value = gmn_value_named(gmn_xml_text(child(c, TYPE)));
    if (!event->value.num && has(c, TYPE) && *child(c, TYPE)->text)
        gmn_mx_skip(r, child(c, TYPE), "that is no note value");
    uint8_t dots = has(c, DOT) ? count_dots(child(c, DOT)) : 0;
    event->dots = event->value.num ? dots : 0;
    if (has(c, RATIO))
        read_ratio(r, child(c, RATIO), event);
    if (has(c, GRACE)) {
        event->value = event->value.num ? event->value : (gmn_frac){ 1, 8 };
        return (mx_time){ GMN_FRAC_ZERO, GMN_FRAC_ZERO };
    }
    gmn_frac stated = gmn_mx_duration(r, child(c, DURATION)), drawn = event->value;
    if (event->dots)
        drawn = gmn_frac_dotted(drawn, event->dots);
    if (has(c, RATIO))
        drawn = gmn_frac_scale(drawn, event->normal, event->actual);
    if (!drawn.num && stated.num > 0 && !has(c, REST))
        choose_value(event, stated);
    if (gmn_frac_equal(stated, drawn) || !drawn.num)
        return (mx_time){ stated, stated };
    if (stated.num <= 0) {
        gmn_report(r->ctx, GMN_DIAG_REPAIRED, gmn_xml_place(child(c, TYPE)),
                   "a note without a duration lasts as long as its type");
        return (mx_time){ drawn, drawn };
    }
    if (!has(c, RATIO) || !is_rounded(r, stated, drawn))
        return (mx_time){ stated, stated };
    if (!r->part->grid.num) {
        r->part->grid = r->part->unit;
        r->part->first_rounded = gmn_xml_place(child(c, DURATION));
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

static void describe_event(mx_reader *r, const children *c, const rhythm *drawn)
{
    gmn_event *event = r->event;
    event->value = drawn->value;
    event->dots = drawn->dots;
    event->actual = drawn->actual;
    event->normal = drawn->normal;
    if (has(c, GRACE)) {
        event->grace = gmn_tag_new(r->score, GMN_TAG_GRACE);
        gmn_mx_read_fields(r->score, child(c, GRACE), gmn_mx_grace_fields, event->grace);
    }
    if (has(c, CUE))
        event->cue = gmn_tag_new(r->score, GMN_TAG_CUE);
}

/* Older files show a measure's rest by giving no type, or a whole one whatever the meter. */
static void read_rest(mx_reader *r, const children *c)
{
    gmn_event *event = r->event;
    const char *measure = gmn_xml_attr(child(c, REST), "measure");
    bool untrue_whole = gmn_frac_equal(event->value, GMN_FRAC_ONE) && !event->dots &&
                        !has(c, RATIO) && !gmn_frac_equal(event->duration, GMN_FRAC_ONE);
    const gmn_xml *next = child(c, REST)->parent->next;
    event->whole_measure = !event->grace && !event->offset.num && !gmn_xml_is(next, "note") &&
                           (gmn_text_equal(measure, "yes") || !event->value.num || untrue_whole);
    if (event->whole_measure) {
        event->value = GMN_FRAC_ZERO;
        event->dots = 0;
    }
    if (r->keeps_layout && has(c, INSTRUMENT)) /* programs print a change of instrument there */
        gmn_mx_read_played_by(r, child(c, INSTRUMENT), NULL, false);
    if (gmn_text_equal(gmn_xml_attr(child(c, TYPE), "size"), "cue") && !has(c, CUE)) {
        gmn_tag *format = gmn_tag_new(r->score, GMN_TAG_REST_FORMAT);
        gmn_tag_set_real(r->score, format, GMN_PARAM_SIZE, MX_CUE_SIZE);
        add_head_mark(r, NULL, format);
    }
}

/* A cue note in a chord of ordinary notes is small and silent. */
static void mark_as_cue_head(mx_reader *r, gmn_note *note)
{
    gmn_tag *format = gmn_marks_find(note->marks, GMN_TAG_NOTE_FORMAT);
    if (!format)
        add_head_mark(r, note, format = gmn_tag_new(r->score, GMN_TAG_NOTE_FORMAT));
    gmn_tag_set_real(r->score, format, GMN_PARAM_SIZE, MX_CUE_SIZE);
    gmn_mx_take_mark(&note->marks, GMN_TAG_VELOCITY);
    gmn_tag *silence = gmn_tag_new(r->score, GMN_TAG_VELOCITY);
    gmn_tag_set_int(r->score, silence, GMN_PARAM_VALUE, 0);
    add_head_mark(r, note, silence);
}

/* For a note that differs from its chord in being a cue note or not. */
static void mix_cue_notes(mx_reader *r, gmn_note *note)
{
    if (!r->event->cue) {
        mark_as_cue_head(r, note);
        return;
    }
    r->event->cue = NULL;
    for (gmn_note *earlier = r->event->notes; earlier != note; earlier = earlier->next)
        mark_as_cue_head(r, earlier);
}

static void read_head(mx_reader *r, const children *c, gmn_note *note)
{
    gmn_xml *node = child(c, HEAD);
    const char *size = gmn_xml_attr(child(c, TYPE), "size");
    bool small = gmn_text_equal(size, "cue") && !has(c, GRACE) && !has(c, CUE);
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
        gmn_tag_set_real(r->score, tag, GMN_PARAM_SIZE, MX_CUE_SIZE);
    gmn_mx_read_fields(r->score, node, gmn_mx_head_fields, tag);
    if (tag->params)
        add_head_mark(r, note, tag);
}

/* Whether a cautionary accidental has parentheses is up to the program, unless the file says. */
static void read_parentheses(mx_reader *r, const gmn_xml *node, gmn_tag *tag)
{
    const char *parentheses = gmn_xml_attr(node, "parentheses");
    if (gmn_text_equal(parentheses, "yes")) {
        gmn_xml_attr(node, "cautionary");
        gmn_tag_set_text(r->score, tag, GMN_PARAM_STYLE, "cautionary");
    } else if ((!parentheses || r->keeps_layout) &&
               gmn_text_equal(gmn_xml_attr(node, "cautionary"), "yes")) {
        gmn_tag_set_text(r->score, tag, GMN_PARAM_COURTESY, parentheses ? "bare" : "true");
    }
}

static void read_accidental(mx_reader *r, gmn_xml *node, gmn_note *note)
{
    const char *sign = gmn_xml_text(node);
    bool usual = gmn_text_equal(sign, gmn_mx_accidental_name(note->pitch));
    note->accidental = r->notation->accidentals_given = true;
    if (usual && !node->attribute_count)
        return;
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_ACCIDENTAL);
    read_parentheses(r, node, tag);
    if (!usual && *sign)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_SIGN, sign);
    gmn_mx_read_fields(r->score, node, gmn_mx_accidental_fields, tag);
    gmn_mx_keep_layout(r, node, tag, GMN_FIRST_END);
    if (tag->params)
        add_head_mark(r, note, tag);
}

static void read_stem(mx_reader *r, gmn_xml *node)
{
    const char *text = gmn_xml_text(node);
    uint8_t stem = GMN_STEM_NONE;
    while (stem && !gmn_xml_same(text, gmn_mx_stems[stem]))
        stem--;
    if (!stem)
        gmn_report_layout(r->ctx, gmn_xml_place(node));
    r->event->stem = r->event->stem ? r->event->stem : stem;
}

/* NULL for a rest, or for a pitch that makes no sense. */
static gmn_note *read_pitch(mx_reader *r, children *c, int staff)
{
    gmn_pitch pitch = { .step = 6, .octave = 4 }; /* the middle line */
    if (has(c, UNPITCHED)) {
        gmn_mx_read_pitch(child(c, UNPITCHED), "display-step", NULL, "display-octave", &pitch);
    } else if (has(c, PITCH)) {
        find_children(r, child(c, PITCH), OF_PITCH, c);
        if (!gmn_mx_pitch_of(child(c, STEP), child(c, ALTER),
                             gmn_xml_int(gmn_xml_text(child(c, OCTAVE)), -1), &pitch)) {
            gmn_mx_skip(r, child(c, PITCH), "that is none, and left a rest");
            return NULL;
        }
    } else {
        return NULL;
    }
    gmn_note *note = gmn_notation_add_note(r->notation, r->event, pitch);
    note->staff = (uint16_t)staff;
    if (has(c, UNPITCHED))
        add_head_mark(r, note, gmn_tag_new(r->score, GMN_TAG_UNPITCHED));
    return note;
}

static void read_note_details(mx_reader *r, const children *c, gmn_note *note)
{
    for (gmn_xml *tie = child(c, TIE); tie; tie = gmn_xml_again(tie))
        gmn_mx_read_tie(r, tie, note);
    if (has(c, ACCIDENTAL))
        read_accidental(r, child(c, ACCIDENTAL), note);
    if (has(c, STEM))
        read_stem(r, child(c, STEM));
    if (has(c, HEAD) || (has(c, TYPE) && child(c, TYPE)->attribute_count))
        read_head(r, c, note);
    if (has(c, INSTRUMENT))
        gmn_mx_read_played_by(r, child(c, INSTRUMENT), note, has(c, UNPITCHED));
}

static void read_note_attributes(mx_reader *r, const gmn_xml *node, gmn_note *note)
{
    if (gmn_text_equal(gmn_xml_attr(node, "print-object"), "no"))
        add_head_mark(r, note, gmn_tag_new(r->score, GMN_TAG_HIDDEN));
    if (note && gmn_text_equal(gmn_xml_attr(node, "pizzicato"), "yes"))
        add_head_mark(r, note, gmn_tag_new(r->score, GMN_TAG_PLUCKED));
    for (size_t i = 0; i < GMN_COUNTOF(gmn_mx_velocities); i++) {
        double percent = gmn_mx_percent(r, node, gmn_mx_velocities[i].attribute);
        if (percent < 0 || !note)
            continue;
        gmn_tag *tag = gmn_tag_new(r->score, gmn_mx_velocities[i].kind);
        gmn_tag_set_real(r->score, tag, GMN_PARAM_VALUE, round(percent / MX_DYNAMICS_PER_VELOCITY));
        add_head_mark(r, note, tag);
    }
}

/* False if the note takes no time and is no grace note. A chord's shorter note stands alone. */
static bool place_note(mx_reader *r, const children *c, int staff)
{
    rhythm drawn = { .actual = 1, .normal = 1 };
    mx_time length = read_rhythm(r, c, &drawn);
    const gmn_event *before = child(c, CHORD) ? r->event : NULL;
    if (length.exact.num <= 0 && !has(c, GRACE))
        return false;
    bool follows = !before || (before->grace != NULL) != has(c, GRACE);
    if (!follows && gmn_frac_equal(before->duration, length.exact) && before->notes &&
        !has(c, REST)) {
        gmn_xml_use_all(child(c, GRACE));
        return true;
    }
    if (r->event && r->event->notes && r->event->notes->marks)
        gmn_mx_finish_event(r);
    choose_voice(r, gmn_xml_text(child(c, VOICE)), staff);
    r->event = gmn_notation_add_event(r->notation, r->voice, r->measure,
                                      follows ? r->now.exact : before->offset, length.exact);
    r->event->staff = (uint16_t)staff;
    describe_event(r, c, &drawn);
    if (follows)
        gmn_mx_advance(r, length);
    return true;
}

void gmn_mx_read_note(mx_reader *r, gmn_xml *node)
{
    children c;
    c.present = 0;
    find_children(r, node, OF_NOTE, &c);
    int staff = has(&c, STAFF) ? gmn_mx_staff(r, gmn_xml_text(child(&c, STAFF)), 0) : 0;
    if (!place_note(r, &c, staff)) {
        gmn_mx_skip(r, node, "that takes no time");
        return;
    }
    gmn_note *note = read_pitch(r, &c, staff);
    if (note)
        read_note_details(r, &c, note);
    else if (has(&c, REST))
        read_rest(r, &c);
    if (node->attribute_count)
        read_note_attributes(r, node, note);
    if (note && (r->event->cue != NULL) != has(&c, CUE))
        mix_cue_notes(r, note);
    if (r->keeps_layout)
        gmn_mx_read_note_layout(r,
                                &(mx_note_elements){ node, child(&c, REST), child(&c, TYPE),
                                                     child(&c, DOT), child(&c, STEM),
                                                     child(&c, HEAD) },
                                note);
    if (has(&c, BEAM))
        gmn_mx_read_beams(r, child(&c, BEAM));
    for (gmn_xml *at = child(&c, NOTATIONS); at; at = gmn_xml_again(at))
        gmn_mx_read_notations(r, at, note);
    if (r->keeps_layout && note && note->tie_start && note != r->last_drawn_tie)
        gmn_mx_keep_undrawn_tie(r, note);
    for (gmn_xml *at = child(&c, LYRIC); at; at = gmn_xml_again(at))
        gmn_mx_read_lyric(r, at);
}
