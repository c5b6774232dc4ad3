/* --retrograde: the music from its end to its beginning. */
#include "edit/analysis/analysis.h"
#include "edit/compose/default_signs.h"
#include "edit/compose/rebuild.h"
#include "edit/edits.h"
#include "notation/passes.h"
#include "score/copy.h"

typedef struct {
    gmn_rebuilder b;
    const gmn_notation *from;
    gmn_frac length;
} mirror;

static gmn_edge other_edge(gmn_edge edge)
{
    return edge == GMN_EDGE_START ? GMN_EDGE_STOP : edge == GMN_EDGE_STOP ? GMN_EDGE_START : edge;
}

/* Copies an event to its mirrored place. A grace note takes the offset of its main note. */
static gmn_event *mirror_event(mirror *m, gmn_part_voice *voice, const gmn_event *old,
                               const gmn_event *main)
{
    gmn_frac bar_length = m->from->measures.at[main->measure].length;
    gmn_event *event =
        gmn_rebuild_event(&m->b, voice, old, m->from->measures.count - 1 - main->measure,
                          gmn_frac_sub(bar_length, gmn_event_end(main)));
    GMN_EACH_LINKED(gmn_note, note, event->notes) {
        bool starts = note->tie_start;
        note->tie_start = note->tie_stop;
        note->tie_stop = starts;
    }
    GMN_EACH_LINKED(gmn_lyric, lyric, event->lyrics) {
        bool goes_on = lyric->hyphen;
        lyric->hyphen = lyric->continues;
        lyric->continues = goes_on;
    }
    if (!old->grace && (old->beam == GMN_BEAM_BEGIN || old->beam == GMN_BEAM_END))
        event->beam = old->beam == GMN_BEAM_BEGIN ? GMN_BEAM_END : GMN_BEAM_BEGIN;
    event->beam_break = false;
    return event;
}

/* Grace notes stay before their main note, so a slur among them keeps its direction. */
static void turn_spans(gmn_event *const *group, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        GMN_EACH_LINKED(gmn_mark, mark, group[i]->marks) {
            bool is_inside = false;
            for (size_t k = 0; mark->edge && k < count; k++)
                GMN_EACH_LINKED(const gmn_mark, other, group[k]->marks)
                    is_inside |= other != mark && other->tag == mark->tag;
            mark->edge = is_inside ? mark->edge : other_edge(mark->edge);
        }
    }
}

static bool share_a_slur(const gmn_event *first, const gmn_event *last)
{
    GMN_EACH_LINKED(const gmn_mark, start, first->marks)
        GMN_EACH_LINKED(const gmn_mark, stop, last->marks)
            if (start->tag == stop->tag && start->tag->kind == GMN_TAG_SLUR)
                return true;
    return false;
}

/* The far end of the notes without words that are tied or slurred to one, going by `step`. */
static size_t end_of_melisma(const gmn_part_voice *voice, size_t index, int step)
{
    gmn_event *const *events = voice->events.at;
    size_t end = index;
    for (size_t i = index + (size_t)step;
         i < voice->events.count && events[i]->notes && !events[i]->lyrics; i += (size_t)step) {
        bool is_tied =
            i - (size_t)step == end && gmn_notes_start_tie(events[GMN_MIN(i, end)]->notes);
        if (!events[i]->grace && (is_tied || share_a_slur(events[i], events[end])))
            end = i;
    }
    return end;
}

/* A syllable on the first of its notes is now on the last, so it goes to their other end. */
static void move_syllables(const gmn_part_voice *voice)
{
    for (size_t i = 0; i < voice->events.count; i++) {
        gmn_lyric *lyrics = voice->events.at[i]->lyrics;
        if (!lyrics)
            continue;
        size_t other = end_of_melisma(voice, i, -1);
        other = other == i ? end_of_melisma(voice, i, 1) : other;
        voice->events.at[i]->lyrics = NULL;
        voice->events.at[other]->lyrics = lyrics;
        i = GMN_MAX(i, other);
    }
}

static void mirror_voice(mirror *m, gmn_part_voice *voice, const gmn_part_voice *from)
{
    gmn_event *const *old = from->events.at;
    for (size_t end = from->events.count, first = 0; end > 0; end = first) {
        for (first = end - 1; first > 0 && old[first - 1]->grace &&
                              old[first - 1]->measure == old[end - 1]->measure;)
            first--;
        for (size_t i = first; i < end; i++)
            mirror_event(m, voice, old[i], old[end - 1]);
        turn_spans(voice->events.at + voice->events.count - (end - first), end - first);
    }
    move_syllables(voice);
}

/* The tag for the same thing heard backwards. */
static gmn_tag *reversed_tag(mirror *m, gmn_tag *tag)
{
    static const gmn_tag_kind opposites[][2] = { { GMN_TAG_CRESC, GMN_TAG_DIM },
                                                 { GMN_TAG_ACCEL, GMN_TAG_RIT },
                                                 { GMN_TAG_PEDAL_ON, GMN_TAG_PEDAL_OFF } };
    gmn_tag *copy = gmn_rebuild_tag(&m->b, tag);
    for (size_t i = 0; i < GMN_COUNTOF(opposites); i++) {
        if (tag->kind != opposites[i][0] && tag->kind != opposites[i][1])
            continue;
        copy->kind = (uint16_t)opposites[i][tag->kind == opposites[i][0]];
        copy->name = gmn_tag_usual_name(m->b.out->score, copy->kind);
        /* Words and goals were for the other direction. */
        copy->params =
            copy->kind == GMN_TAG_ACCEL || copy->kind == GMN_TAG_RIT ? NULL : copy->params;
        gmn_tag_remove(copy, GMN_PARAM_TO);
        gmn_tag_remove(copy, GMN_PARAM_LEVEL);
    }
    return copy;
}

/* Whether one sign takes the place of another, if it comes later. */
static bool replaces(const gmn_direction *later, const gmn_direction *sign)
{
    bool is_same_staff = later->staff == sign->staff || later->staff == GMN_ALL_STAVES ||
                         gmn_role(sign->tag) != GMN_ROLE_ATTRIBUTE;
    return is_same_staff && gmn_sign_type_of(later->tag) == gmn_sign_type_of(sign->tag);
}

/* When the last note of the part that starts before `until` ends, but within the two times. */
static gmn_frac end_of_notes(const mirror *m, const gmn_part *part, gmn_frac since, gmn_frac until)
{
    gmn_frac latest = since;
    GMN_EACH(gmn_part_voice *const, voice, part->voices) {
        for (size_t i = gmn_voice_find_measure(*voice, gmn_measure_at(m->from, until) + 1); i--;) {
            const gmn_event *event = (*voice)->events.at[i];
            gmn_frac end = gmn_time_in(m->from, event->measure, gmn_event_end(event));
            if (!gmn_frac_less(latest, end))
                break;
            if (event->notes &&
                gmn_frac_less(gmn_time_in(m->from, event->measure, event->offset), until))
                latest = gmn_frac_min(end, until);
        }
    }
    return latest;
}

/* When a sign such as a key or a dynamic stops being in force. */
static gmn_frac end_of_sign(const mirror *m, const gmn_part *part, const gmn_direction *sign)
{
    gmn_frac start = gmn_time_in(m->from, sign->measure, sign->offset);
    for (const gmn_direction *later = sign + 1;
         later < part->directions.at + part->directions.count; later++) {
        gmn_frac time = gmn_time_in(m->from, later->measure, later->offset);
        if (replaces(later, sign) && gmn_frac_less(start, time))
            return time;
    }
    return m->length;
}

static bool is_first_of_its_type(const gmn_part *part, const gmn_direction *sign)
{
    for (const gmn_direction *earlier = sign; earlier > part->directions.at;)
        if (replaces(--earlier, sign) || replaces(sign, earlier))
            return false;
    return true;
}

/* The notes before the first key, dynamic or the like now come last, and must not take it over. */
static void cancel_first_sign(mirror *m, gmn_part *part, const gmn_part *from,
                              const gmn_direction *sign)
{
    gmn_frac start = gmn_time_in(m->from, sign->measure, sign->offset);
    if (!start.num || !is_first_of_its_type(from, sign))
        return;
    gmn_frac notes_end = end_of_notes(m, from, GMN_FRAC_ZERO, start);
    gmn_tag *tag = notes_end.num ? gmn_cancelling_sign(m->b.out->score, sign->tag) : NULL;
    if (tag)
        gmn_rebuild_direction_at(
            &m->b, part, (gmn_direction){ .tag = tag, .staff = sign->staff },
            gmn_frac_sub(m->length, tag->kind == GMN_TAG_INTENS ? notes_end : start));
}

/* A sign covers the same notes as before, so it stands at their other end. */
static void mirror_sign(mirror *m, gmn_part *part, const gmn_part *from, const gmn_direction *old)
{
    gmn_direction sign = { gmn_rebuild_tag(&m->b, old->tag), .staff = old->staff };
    gmn_frac start = gmn_time_in(m->from, old->measure, old->offset);
    gmn_frac end = end_of_sign(m, from, old);
    if (gmn_frac_equal(end, m->length) && gmn_is_hidden_default(m->b.out->score, old->tag))
        return;
    /* A dynamic stands under a note, and not under the rests that now come before it. */
    gmn_frac notes_end =
        old->tag->kind == GMN_TAG_INTENS ? end_of_notes(m, from, start, end) : start;
    end = gmn_frac_less(start, notes_end) ? notes_end : end;
    gmn_rebuild_direction_at(&m->b, part, sign, gmn_frac_sub(m->length, end));
    cancel_first_sign(m, part, from, old);
}

/* Words stay with their note, so they move to where that note ended. */
static gmn_frac end_of_note_under(const mirror *m, const gmn_part *part,
                                  const gmn_direction *direction)
{
    GMN_EACH(gmn_part_voice *const, voice, part->voices)
        for (size_t i = gmn_voice_find_measure(*voice, direction->measure);
             i < gmn_voice_find_measure(*voice, direction->measure + 1); i++)
            if (!(*voice)->events.at[i]->grace &&
                gmn_frac_equal((*voice)->events.at[i]->offset, direction->offset))
                return gmn_time_in(m->from, direction->measure,
                                   gmn_event_end((*voice)->events.at[i]));
    return gmn_time_in(m->from, direction->measure, direction->offset);
}

static void mirror_direction(mirror *m, gmn_part *part, const gmn_part *from,
                             const gmn_direction *old)
{
    gmn_sign_type type = old->edge ? GMN_SIGN_TYPE_NONE : gmn_sign_type_of(old->tag);
    if (type != GMN_SIGN_TYPE_NONE && type != GMN_SIGN_TYPE_PEDAL) {
        mirror_sign(m, part, from, old);
        return;
    }
    gmn_direction direction = { reversed_tag(m, old->tag), .staff = old->staff,
                                .edge = other_edge(old->edge) };
    gmn_frac time = gmn_time_in(m->from, old->measure, old->offset);
    if (gmn_tag_is_break(old->tag) || old->tag->kind == GMN_TAG_MREST)
        return;
    if (gmn_role(old->tag) == GMN_ROLE_BARLINE)
        time = gmn_frac_equal(time, m->length) ? GMN_FRAC_ZERO : time;
    else if (!old->edge && type != GMN_SIGN_TYPE_PEDAL)
        time = time.num || gmn_role(old->tag) == GMN_ROLE_DIRECTION
                   ? end_of_note_under(m, from, old)
                   : m->length;
    gmn_rebuild_direction_at(&m->b, part, direction, gmn_frac_sub(m->length, time));
}

static void mirror_measures(mirror *m)
{
    const gmn_measures *old = &m->from->measures;
    gmn_frac start = GMN_FRAC_ZERO;
    for (size_t i = 0; i < old->count; i++) {
        gmn_measure *measure = gmn_notation_measure(m->b.out, i);
        measure->start = start;
        measure->length = old->at[old->count - 1 - i].length;
        start = gmn_frac_add(start, measure->length);
    }
}

void gmn_edit_retrograde(gmn_score *score, gmn_arena *arena, const char *value)
{
    gmn_edit_unfold(score, arena, value);
    mirror m = { .b = gmn_rebuild_begin(score->ctx), .from = gmn_rebuild_open(score) };
    m.b.out->beams_given = true;
    m.length = gmn_notation_length(m.from);
    mirror_measures(&m);
    gmn_rebuild_header(&m.b, m.from);
    GMN_EACH(gmn_part *const, from, m.from->parts) {
        gmn_part *part = gmn_rebuild_part(&m.b, *from);
        for (size_t i = 0; i < (*from)->voices.count; i++)
            mirror_voice(&m, gmn_notation_voice(m.b.out, part, (int)i + 1), (*from)->voices.at[i]);
        GMN_EACH(const gmn_direction, direction, (*from)->directions)
            mirror_direction(&m, part, *from, direction);
    }
    gmn_rebuild_report_unused(score);
    const gmn_score *reversed = gmn_rebuild_end(&m.b);
    unsigned lost = score->lost;
    score->voices.count = score->comments.count = 0;
    gmn_score_copy_whole(score, reversed);
    score->lost = lost;
}
