/* Chords, rests and grace notes: their length, voice, staff and stem. */
#include "formats/musescore/reader.h"

enum { MOST_DOTS = 4 };

/* The children that are needed before the event can be made. Others are read after that. */
typedef struct {
    gmn_xml *value, *duration, *tuplet, *grace, *first_note;
    int64_t dots, staff_move;
    ms_beam_mode beam_mode;
    gmn_stem stem;
    bool is_rest, is_small, is_hidden, has_others;
} chord;

gmn_stem gmn_ms_stem_named(const char *name)
{
    int index = gmn_word_index("up 1 down 2", name);
    return index < 0 ? GMN_STEM_AUTO : index < 2 ? GMN_STEM_UP : GMN_STEM_DOWN;
}

static bool is_set(gmn_xml *flag)
{
    return gmn_xml_int(gmn_xml_text(flag), 1) != 0;
}

static bool read_rare_property(chord *c, gmn_xml *node)
{
    if (gmn_xml_is(node, "duration"))
        c->duration = node;
    else if (gmn_xml_is(node, "staffMove") || gmn_xml_is(node, "move"))
        c->staff_move = gmn_xml_int(gmn_xml_text(node), 0);
    else if (gmn_xml_is(node, "visible"))
        c->is_hidden = !is_set(node);
    else if (gmn_xml_is(node, "small"))
        c->is_small = is_set(node);
    else if (gmn_xml_is(node, "noStem"))
        c->stem = is_set(node) ? GMN_STEM_NONE : c->stem;
    else if (gmn_xml_is(node, "Stem"))
        c->stem = gmn_ms_flag(node, "visible", true) ? c->stem : GMN_STEM_NONE;
    else if (gmn_text_after(node->name, "grace") || gmn_xml_is(node, "appoggiatura") ||
             gmn_xml_is(node, "acciaccatura"))
        c->grace = node;
    else
        return false;
    return true;
}

/* Chords are most of a file, so the commonest children come first. */
static inline bool read_property(chord *c, gmn_xml *node)
{
    if (gmn_xml_is(node, "Note"))
        c->first_note = c->first_note ? c->first_note : node;
    else if (gmn_xml_is(node, "durationType"))
        c->value = node;
    else if (gmn_xml_is(node, "eid") || gmn_xml_is(node, "track") || gmn_xml_is(node, "Beam"))
        return true;
    else if (gmn_xml_is(node, "dots"))
        c->dots = gmn_xml_int(gmn_xml_text(node), 0);
    else if (gmn_xml_is(node, "Tuplet"))
        c->tuplet = node;
    else if (gmn_xml_is(node, "BeamMode"))
        c->beam_mode = gmn_ms_beam_mode(gmn_xml_text(node));
    else if (gmn_xml_is(node, "StemDirection"))
        c->stem = c->stem ? c->stem : gmn_ms_stem_named(gmn_xml_text(node));
    else
        return read_rare_property(c, node);
    return true;
}

static inline void read_properties(const gmn_xml *node, chord *c)
{
    *c = (chord){ .is_rest = gmn_xml_is(node, "Rest") };
    c->beam_mode = c->is_rest ? MS_BEAM_NONE : MS_BEAM_AUTO;
    GMN_EACH_LINKED(gmn_xml, child, node->children) {
        child->used = read_property(c, child);
        c->has_others |= !child->used;
    }
}

static gmn_event *add_event(ms_reader *r, gmn_frac duration)
{
    ms_staff *staff = r->staff;
    if (!staff->voices[r->voice])
        staff->voices[r->voice] = gmn_notation_voice(r->notation, staff->part->part,
                                                     MS_VOICES * staff->index + r->voice + 1);
    gmn_event *event =
        gmn_notation_add_event(r->notation, staff->voices[r->voice], r->measure, r->now, duration);
    event->staff = (uint16_t)staff->index;
    return event;
}

static void advance(ms_reader *r, gmn_event *event, const ms_tuplet *tuplet, ms_beam_mode mode)
{
    ms_voice *voice = &r->voices[r->voice];
    *GMN_PUSH(r->arena, voice->in_measure) = (ms_beamed){ event, tuplet, mode, r->beam_stem };
    voice->last = event;
    r->beam_stem = GMN_STEM_AUTO;
    r->now = gmn_frac_add(r->now, event->duration);
    if (!gmn_time_is_within_limits(r->ctx, r->now))
        gmn_check_time(r->ctx, r->now, GMN_AT_BAR(r->staff->part->part->index, r->measure));
}

static gmn_event *add_rest_of_length(ms_reader *r, gmn_frac duration)
{
    gmn_event *event = add_event(r, duration);
    event->whole_measure =
        !r->now.num && gmn_frac_equal(duration, r->measures.at[r->measure].length);
    return event;
}

gmn_event *gmn_ms_add_measure_rest(ms_reader *r)
{
    gmn_event *event = add_rest_of_length(r, r->measures.at[r->measure].length);
    advance(r, event, NULL, MS_BEAM_NONE);
    return event;
}

/* The length before tuplets, where it is not that of the note value; else zero. */
static gmn_frac read_stated_length(const ms_reader *r, gmn_xml *node)
{
    const char *top = gmn_xml_attr(node, "z"), *bottom = gmn_xml_attr(node, "n");
    const char *text = top && bottom ? gmn_arena_printf(r->arena, "%s/%s", gmn_skip_spaces(top),
                                                        gmn_skip_spaces(bottom))
                                     : gmn_xml_text(node);
    return gmn_frac_max(gmn_ms_fraction(r, text, node), GMN_FRAC_ZERO);
}

/* A rest of the value "measure" fills what is left of its measure, unless it states a length. */
static gmn_event *add_event_without_value(ms_reader *r, const chord *c, const gmn_xml *node)
{
    gmn_frac length = c->duration ? read_stated_length(r, c->duration) : GMN_FRAC_ZERO;
    gmn_frac left = gmn_frac_sub(r->measures.at[r->measure].length, r->now);
    bool fills = c->value ? gmn_text_equal(gmn_xml_text(c->value), "measure") : c->is_rest;
    length = gmn_frac_div(length, r->meter.stretch);
    if (fills && left.num > 0 && (!length.num || !r->now.num))
        length = left;
    if (!length.num)
        gmn_fail(r->ctx, GMN_ERR_SYNTAX, gmn_xml_place(c->value ? c->value : node),
                 "a chord or rest needs a <durationType> such as \"quarter\"");
    return c->is_rest ? add_rest_of_length(r, length) : add_event(r, length);
}

static gmn_frac find_length(const ms_reader *r, const chord *c, const ms_tuplet *tuplet,
                            gmn_frac drawn, int64_t *actual, int64_t *normal)
{
    *actual = r->meter.stretch.num * (tuplet ? tuplet->actual : 1);
    *normal = r->meter.stretch.den * (tuplet ? tuplet->normal : 1);
    gmn_frac stated = c->duration ? read_stated_length(r, c->duration) : GMN_FRAC_ZERO;
    /* Each chord of a two-note tremolo is drawn with the value of both. */
    if (stated.num && gmn_frac_equal(gmn_frac_add(stated, stated), drawn))
        *actual *= 2;
    else if (stated.num)
        drawn = stated;
    return gmn_frac_scale(drawn, *normal, *actual);
}

static gmn_event *add_event_with_value(ms_reader *r, const chord *c, const ms_tuplet *tuplet,
                                       gmn_frac value)
{
    int dots = (int)GMN_CLAMP(c->dots, 0, MOST_DOTS);
    int64_t actual = 1, normal = 1;
    gmn_frac length = dots ? gmn_frac_dotted(value, dots) : value;
    if (c->grace)
        length = GMN_FRAC_ZERO;
    else if (tuplet || c->duration || r->meter.stretch.num != r->meter.stretch.den)
        length = find_length(r, c, tuplet, length, &actual, &normal);
    gmn_event *event = add_event(r, length);
    if (actual > UINT16_MAX || normal > UINT16_MAX)
        return event;
    event->value = value;
    event->dots = (uint8_t)dots;
    event->actual = (uint16_t)actual;
    event->normal = (uint16_t)normal;
    return event;
}

static void move_to_staff(const ms_reader *r, gmn_event *event, int64_t move, const gmn_xml *node)
{
    int64_t count = (int64_t)r->staff->part->part->staff_count;
    if (move > -count && move < count && event->staff + move >= 0 && event->staff + move < count)
        event->staff = (uint16_t)(event->staff + move);
    else
        gmn_report(r->ctx, GMN_DIAG_REPAIRED | GMN_DIAG_MINOR | GMN_DIAG_SILENT,
                   gmn_xml_place(node), "a chord that crosses out of its part stays on its staff");
}

static void read_other_children(ms_reader *r, const gmn_xml *node, gmn_event *event)
{
    GMN_EACH_LINKED(gmn_xml, child, node->children) {
        if (child->used)
            continue;
        if (gmn_xml_is(child, "Lyrics"))
            gmn_ms_read_lyric(r, child, event);
        else if (!gmn_ms_read_chord_mark(r, child, event))
            gmn_ms_read_spanner(r, child, event, NULL);
    }
}

/* Small notes that are not played are cue notes. */
static bool is_cue(const chord *c)
{
    for (gmn_xml *note = c->first_note; note; note = gmn_xml_again(note))
        if (gmn_ms_flag(note, "play", true) || !(c->is_small || gmn_ms_flag(note, "small", false)))
            return false;
    return true;
}

static void read_notes(ms_reader *r, const chord *c, gmn_event *event)
{
    event->stem = (uint8_t)(r->is_stemless ? GMN_STEM_NONE : c->stem);
    if (!c->grace && is_cue(c))
        event->cue = gmn_tag_new(r->score, GMN_TAG_CUE);
    for (gmn_xml *note = c->first_note; note; note = gmn_xml_again(note))
        gmn_ms_read_note(r, note, event, c->is_small);
}

static void fill_event(ms_reader *r, const chord *c, const gmn_xml *node, gmn_event *event)
{
    if (c->staff_move)
        move_to_staff(r, event, c->staff_move, node);
    if (c->first_note)
        read_notes(r, c, event);
    else if (c->is_hidden)
        gmn_ms_mark(r, &event->marks, gmn_tag_new(r->score, GMN_TAG_HIDDEN));
    else if (c->is_small)
        gmn_report_layout(r->ctx, gmn_xml_place(node));
    if (c->has_others)
        read_other_children(r, node, event);
}

static void read_grace(ms_reader *r, size_t index)
{
    gmn_xml *node = r->graces.at[index].node;
    chord c;
    read_properties(node, &c);
    gmn_frac value = gmn_value_named(gmn_xml_text(c.value));
    int voice = r->voice;
    r->voice = r->graces.at[index].voice;
    r->grace_index = (int)index;
    gmn_event *event = add_event_with_value(r, &c, NULL, value.num ? value : (gmn_frac){ 1, 8 });
    event->grace = gmn_tag_new(r->score, GMN_TAG_GRACE);
    if (gmn_xml_is(c.grace, "acciaccatura") || gmn_ms_flag(node, "showStemSlash", false))
        gmn_tag_set_text(r->score, event->grace, GMN_PARAM_SLASH, "true");
    fill_event(r, &c, node, event);
    r->grace_index = -1;
    r->voice = voice;
}

/* All grace notes are stored before their chord, and those that follow it in reverse order. */
static void read_graces(ms_reader *r, bool after_chord)
{
    for (size_t i = 0; i < r->graces.count; i++) {
        size_t index = after_chord ? r->graces.count - 1 - i : i;
        if (r->graces.at[index].follows_chord == after_chord)
            read_grace(r, index);
    }
    if (after_chord)
        r->graces.count = 0;
}

void gmn_ms_flush_graces(ms_reader *r)
{
    if (!r->graces.count)
        return;
    read_graces(r, false);
    read_graces(r, true);
}

static void read_main_chord(ms_reader *r, const chord *c, const gmn_xml *node)
{
    ms_tuplet *tuplet = c->tuplet ? gmn_ms_find_tuplet(r, c->tuplet) : r->tuplet;
    gmn_frac value = gmn_value_named(gmn_xml_text(c->value));
    gmn_event *event =
        value.num ? add_event_with_value(r, c, tuplet, value) : add_event_without_value(r, c, node);
    ms_voice *voice = &r->voices[r->voice];
    if (tuplet)
        gmn_ms_join_tuplet(r, tuplet, event);
    if (voice->open_tremolo)
        gmn_notation_add_mark(r->notation, &event->marks, voice->open_tremolo, GMN_EDGE_STOP);
    voice->open_tremolo = NULL;
    fill_event(r, c, node, event);
    if (r->fermata)
        gmn_ms_read_articulation(r, r->fermata, event);
    r->fermata = NULL;
    advance(r, event, tuplet, c->beam_mode);
}

void gmn_ms_read_chord(ms_reader *r, gmn_xml *node)
{
    chord c;
    node->used = true;
    read_properties(node, &c);
    if (c.grace && c.first_note) {
        *GMN_PUSH(r->arena, r->graces) =
            (ms_grace){ node, r->voice, strstr(c.grace->name, "after") != NULL };
        r->beam_stem = GMN_STEM_AUTO;
        return;
    }
    c.grace = NULL;
    if (r->graces.count)
        read_graces(r, false);
    read_main_chord(r, &c, node);
    if (r->graces.count)
        read_graces(r, true);
}
