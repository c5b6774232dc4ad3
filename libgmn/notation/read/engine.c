/* Adds the tags and parameters that the GUIDO engine needs in order to draw a score well. */
#include "notation/read/engine.h"

#include "core/text.h"
#include "notation/page/page.h"

/*
 * Past this far into a measure, the engine breaks systems inside the notes of some voices, and
 * aborts if another has a chord there.
 */
#define LONGEST_UNBROKEN ((gmn_frac){ 2, 1 })

bool gmn_engine_allow_long_measures(gmn_notation *notation)
{
    bool any = false;
    GMN_EACH(const gmn_measure, measure, notation->measures)
        any |=
            measure->meter.beats &&
            gmn_frac_less((gmn_frac){ measure->meter.beats, measure->meter.unit }, measure->length);
    GMN_EACH(gmn_part *, part, notation->parts) {
        GMN_EACH(const gmn_direction, direction, (*part)->directions) {
            gmn_meter own;
            if (direction->tag->kind != GMN_TAG_METER)
                continue;
            gmn_meter_from_tag(direction->tag, &own);
            gmn_meter shared = notation->measures.at[direction->measure].meter;
            if (any || !own.beats ||
                !gmn_frac_equal(gmn_meter_length(own), gmn_meter_length(shared)))
                gmn_tag_set_text(notation->score, direction->tag, GMN_PARAM_AUTO_BARLINES, "off");
        }
    }
    return any;
}

/* A score of one voice needs none of these hints, and so stays plain. */
static bool has_several_voices(const gmn_notation *notation)
{
    return notation->parts.count > 1 || notation->parts.at[0]->voices.count > 1;
}

static void allow_breaks(gmn_notation *notation, uint32_t measure, gmn_frac offset,
                         const char *state)
{
    gmn_tag *tag = gmn_tag_new(notation->score, GMN_TAG_AUTO);
    gmn_tag_set_text(notation->score, tag, GMN_PARAM_SYSTEM_BREAK, state);
    gmn_notation_add_direction(notation, notation->parts.at[0],
                               (gmn_direction){ .tag = tag, .offset = offset, .measure = measure });
}

/* For each measure, the most events that one voice has in it. */
static size_t *count_columns(const gmn_notation *notation)
{
    size_t *columns = GMN_NEW_ARRAY(notation->arena, size_t, notation->measures.count);
    GMN_EACH(gmn_part *const, part, notation->parts) {
        GMN_EACH(gmn_part_voice *const, voice, (*part)->voices) {
            gmn_event *const *events = (*voice)->events.at;
            for (size_t i = 0, run = 0; i < (*voice)->events.count; i++) {
                uint32_t measure = events[i]->measure;
                run = i && events[i - 1]->measure == measure ? run + 1 : 1;
                columns[measure] = GMN_MAX(columns[measure], run);
            }
        }
    }
    return columns;
}

/* Some sources have only the breaks that were made by hand, with several systems between two. */
static bool has_every_break(const gmn_notation *notation)
{
    enum { NARROWEST_COLUMN = 4 }; /* in half spaces: a note head and a small gap */
    gmn_page page = gmn_notation_page(notation);
    double width = page.width - page.margins[GMN_LEFT] - page.margins[GMN_RIGHT];
    const gmn_break *breaks = gmn_notation_breaks(notation);
    const size_t *columns = count_columns(notation);
    bool has_any = false;
    for (size_t i = 0, in_system = 0; i < notation->measures.count; i++) {
        has_any |= breaks[i] != GMN_NO_BREAK;
        in_system = (breaks[i] ? 0 : in_system) + columns[i] + 1; /* and the bar line */
        if ((double)in_system * NARROWEST_COLUMN * page.scale.half_space > width)
            return false;
    }
    return has_any;
}

bool gmn_engine_keep_systems(gmn_notation *notation)
{
    if (!gmn_keeps_layout(notation->score->ctx) || !has_every_break(notation))
        return false;
    allow_breaks(notation, 0, GMN_FRAC_ZERO, "off");
    return true;
}

static void find_late_chords(const gmn_part_voice *voice, bool *in_measure)
{
    GMN_EACH(gmn_event *const, event, voice->events)
        if ((*event)->notes && (*event)->notes->next &&
            gmn_frac_less(LONGEST_UNBROKEN, gmn_event_end(*event)))
            in_measure[(*event)->measure] = true;
}

/* The last start of an event in the measure before the engine might break the system. */
static gmn_frac last_safe_moment(const gmn_part_voice *voice, uint32_t measure)
{
    gmn_frac moment = GMN_FRAC_ZERO;
    for (size_t i = gmn_voice_find_measure(voice, measure); i < voice->events.count; i++) {
        const gmn_event *event = voice->events.at[i];
        if (event->measure != measure || gmn_frac_less(LONGEST_UNBROKEN, event->offset))
            break;
        moment = event->offset;
    }
    return moment.num ? moment : LONGEST_UNBROKEN;
}

void gmn_engine_prevent_breaks_in_chords(gmn_notation *notation)
{
    bool any_long = false;
    GMN_EACH(const gmn_measure, measure, notation->measures)
        any_long |= gmn_frac_less(LONGEST_UNBROKEN, measure->length);
    if (!any_long || !has_several_voices(notation))
        return;
    bool *has_chord = GMN_NEW_ARRAY(notation->arena, bool, notation->measures.count);
    GMN_EACH(gmn_part *, part, notation->parts)
        GMN_EACH(gmn_part_voice *, voice, (*part)->voices)
            find_late_chords(*voice, has_chord);
    for (uint32_t i = 0; i < notation->measures.count; i++) {
        if (!has_chord[i] || !notation->measures.at[i].meter.beats)
            continue;
        allow_breaks(notation, i, last_safe_moment(notation->parts.at[0]->voices.at[0], i), "off");
        allow_breaks(notation, i, notation->measures.at[i].length, "on");
    }
}

/* How many notes, or notes and rests, a voice shows in one measure between two directions. */
static size_t count_shown(const gmn_part_voice *voice, uint32_t measure, const gmn_direction *start,
                          const gmn_direction *stop, bool with_rests)
{
    size_t count = 0;
    for (size_t i = gmn_voice_find_measure(voice, measure);
         i < voice->events.count && voice->events.at[i]->measure == measure; i++) {
        const gmn_event *event = voice->events.at[i];
        bool is_shown =
            event->notes || (with_rests && !gmn_marks_find(event->marks, GMN_TAG_HIDDEN));
        count += is_shown && !event->cue &&
                 gmn_moment_order(start->measure, start->offset, measure, event->offset) <= 0 &&
                 gmn_moment_order(measure, event->offset, stop->measure, stop->offset) < 0;
    }
    return count;
}

bool gmn_engine_can_draw_octave(const gmn_part_voice *voice, const gmn_direction *start,
                                const gmn_direction *stop)
{
    bool may_break = start->measure != stop->measure;
    uint32_t last = stop->measure - (may_break && !stop->offset.num);
    return count_shown(voice, last, start, stop, false) > 0 &&
           (!may_break || count_shown(voice, start->measure, start, stop, true) > 1);
}

void gmn_engine_name_transposition(gmn_notation *notation, const gmn_part *part)
{
    gmn_tag *instrument = gmn_marks_find(part->header, GMN_TAG_INSTR);
    gmn_interval interval = { 0, 0 };
    size_t changes = 0;
    GMN_EACH(const gmn_direction, direction, part->directions)
        if (direction->tag->kind == GMN_TAG_TRANSPOSITION && !changes++ && !direction->measure)
            gmn_transposition_from_tag(direction->tag, &interval);
    if (!instrument || changes != 1 || part->staff_count > 1 || interval.semitones % 12 == 0)
        return;
    char name[GMN_PITCH_NAME_SIZE];
    gmn_pitch_name(gmn_pitch_from_fifths(gmn_interval_fifths(interval)), false, name);
    name[0] = gmn_upper(name[0]);
    gmn_tag_set_text(
        notation->score, instrument, GMN_PARAM_TRANSP,
        gmn_arena_printf(notation->arena, "%s%s", name, interval.semitones > 0 ? "+" : ""));
}

static bool has_printed_name(const gmn_mark *header)
{
    const gmn_tag *instrument = gmn_marks_find(header, GMN_TAG_INSTR);
    const gmn_param *name = instrument ? gmn_tag_peek(instrument, GMN_PARAM_NAME) : NULL;
    return name && *name->text;
}

static bool has_chord_symbols(const gmn_voice_directions *assigned)
{
    GMN_EACH(const gmn_voice_direction, item, assigned->directions)
        if (item->direction->tag->kind == GMN_TAG_HARMONY)
            return true;
    return false;
}

gmn_tag *gmn_engine_placements(gmn_notation *notation, const gmn_mark *header,
                               const gmn_voice_directions *assigned)
{
    bool name = has_printed_name(header) && has_several_voices(notation);
    bool chords = has_chord_symbols(assigned);
    gmn_tag *tag = name || chords ? gmn_tag_new(notation->score, GMN_TAG_AUTO) : NULL;
    if (name)
        gmn_tag_set_text(notation->score, tag, GMN_PARAM_INSTR_AUTO_POS, "on");
    if (chords)
        gmn_tag_set_text(notation->score, tag, GMN_PARAM_HARMONY_POS, "above");
    return tag;
}
