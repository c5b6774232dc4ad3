/*
 * --pitches-of and --rhythm-of. Each voice borrows from the voice of the same number in the other
 * score, which starts again when it runs out. Tied notes count as one.
 */
#include "edit/compose/compose.h"
#include "edit/compose/pitches.h"
#include "edit/compose/rebuild.h"
#include "edit/edits.h"
#include "notation/passes.h"
#include "notation/staves.h"

/* A note or chord with the notes tied to it, or a rest. */
typedef struct {
    const gmn_event *event;
    gmn_frac duration;
} sound;

typedef GMN_VEC(sound) line;
typedef GMN_VEC(line) lines;

static bool continues_tie(const gmn_event *event)
{
    const gmn_note *note = event->notes;
    while (note && note->tie_stop)
        note = note->next;
    return event->notes && !note;
}

/* A gap becomes a rest. A line that has no note is left empty. */
static line line_of(const gmn_notation *notation, const gmn_part_voice *voice)
{
    line sounds = { 0 };
    gmn_frac time = GMN_FRAC_ZERO;
    bool has_note = false;
    GMN_EACH(gmn_event *const, each, voice->events) {
        const gmn_event *event = *each;
        gmn_frac start = gmn_time_in(notation, event->measure, event->offset);
        if (event->grace || event->cue)
            continue;
        if (gmn_frac_less(time, start))
            *GMN_PUSH(notation->arena, sounds) = (sound){ NULL, gmn_frac_sub(start, time) };
        if (continues_tie(event) && sounds.count && GMN_LAST(sounds).event)
            GMN_LAST(sounds).duration = gmn_frac_add(GMN_LAST(sounds).duration, event->duration);
        else
            *GMN_PUSH(notation->arena, sounds) =
                (sound){ event->notes ? event : NULL, event->duration };
        has_note |= event->notes != NULL;
        time = gmn_frac_add(start, event->duration);
    }
    return has_note ? sounds : (line){ 0 };
}

static lines lines_of(const gmn_notation *notation)
{
    lines all = { 0 };
    GMN_EACH(gmn_part *const, part, notation->parts) {
        GMN_EACH(gmn_part_voice *const, voice, (*part)->voices) {
            line sounds = line_of(notation, *voice);
            if (sounds.count)
                *GMN_PUSH(notation->arena, all) = sounds;
        }
    }
    if (!all.count)
        gmn_fail(notation->score->ctx, GMN_ERR_USAGE, GMN_NOWHERE,
                 "the score to borrow from has no notes");
    return all;
}

/* The notation of the score that lends, at sounding pitch. What it cannot show is no loss. */
static gmn_notation *open_lender(gmn_score *other)
{
    gmn_context *ctx = other->ctx;
    bool was_muted = ctx->muted;
    ctx->muted = true;
    gmn_edit_concert_pitch(other, ctx->scratch, "true");
    gmn_notation *notation = gmn_notation_from_score(other);
    ctx->muted = was_muted;
    return notation;
}

static bool has_notes(const gmn_part_voice *voice)
{
    GMN_EACH(gmn_event *const, event, voice->events)
        if ((*event)->notes)
            return true;
    return false;
}

/* Pitches. */

/* From sounding to written pitch. Events must come in order of time. */
static gmn_interval to_written_pitch(gmn_staves *staves, const gmn_event *event)
{
    gmn_staves_advance(staves, event->measure, event->offset);
    gmn_interval sounds = staves->staves[event->staff].transposition;
    return (gmn_interval){ -sounds.steps, -sounds.semitones };
}

static void replace_notes(gmn_notation *out, gmn_event *event, const gmn_event *lender,
                          gmn_interval to_written)
{
    bool starts_tie = gmn_notes_start_tie(event->notes), stops_tie = continues_tie(event);
    gmn_mark *marks = event->notes->marks;
    event->notes = NULL;
    out->open_chord = NULL;
    GMN_EACH_LINKED(const gmn_note, lent, lender->notes) {
        gmn_note *note =
            gmn_notation_add_note(out, event, gmn_pitch_transpose(lent->pitch, to_written));
        note->tie_start = starts_tie;
        note->tie_stop = stops_tie;
    }
    if (event->notes)
        event->notes->marks = marks;
}

/* Only a whole chord can be tied over, since the new one may have other notes. */
static void drop_ties_to(const gmn_notation *out, const gmn_part *part, gmn_event *event)
{
    GMN_EACH_LINKED(gmn_note, note, event->notes) {
        if (note->tie_stop)
            gmn_report(out->score->ctx, GMN_DIAG_DROPPED, GMN_AT_BAR(part->index, event->measure),
                       "left out ties that do not join a whole chord to the next");
        note->tie_stop = false;
    }
}

static void lend_pitches(gmn_notation *out, const gmn_part *part, const gmn_part_voice *voice,
                         line lent)
{
    gmn_staves staves = gmn_staves_begin(out->arena, part);
    const gmn_event *lender = NULL;
    gmn_event *before = NULL;
    size_t next = 0;
    GMN_EACH(gmn_event *, each, voice->events) {
        gmn_event *event = *each;
        if (!event->notes || event->grace || event->cue)
            continue;
        bool follows_at_once =
            before && gmn_frac_equal(gmn_time_in(out, before->measure, gmn_event_end(before)),
                                     gmn_time_in(out, event->measure, event->offset));
        if (!follows_at_once || !continues_tie(event)) {
            GMN_EACH_LINKED(gmn_note, note, before ? before->notes : NULL)
                note->tie_start = false;
            drop_ties_to(out, part, event);
            for (lender = NULL; !lender; next++)
                lender = lent.at[next % lent.count].event;
        }
        replace_notes(out, event, lender, to_written_pitch(&staves, event));
        before = event;
    }
}

gmn_score *gmn_take_pitches(gmn_score *score, gmn_score *other)
{
    lines lent = lines_of(open_lender(other));
    gmn_drop_signs_of_pitch(score);
    const gmn_notation *from = gmn_rebuild_open(score);
    gmn_rebuilder b = gmn_rebuild_begin(score->ctx);
    b.out->beams_given = true;
    for (size_t i = 0; i < from->measures.count; i++) {
        gmn_measure *measure = gmn_notation_measure(b.out, i);
        *measure = from->measures.at[i];
        measure->movement = gmn_rebuild_tag(&b, measure->movement);
    }
    gmn_rebuild_header(&b, from);
    size_t next_line = 0;
    GMN_EACH(gmn_part *const, source, from->parts) {
        gmn_part *part = gmn_rebuild_part(&b, *source);
        GMN_EACH(const gmn_direction, direction, (*source)->directions)
            gmn_notation_add_direction(b.out, part,
                                       (gmn_direction){ gmn_rebuild_tag(&b, direction->tag),
                                                        direction->offset, direction->measure,
                                                        direction->staff, direction->edge });
        for (size_t i = 0; i < (*source)->voices.count; i++) {
            gmn_part_voice *voice = gmn_notation_voice(b.out, part, (int)i + 1);
            GMN_EACH(gmn_event *const, event, (*source)->voices.at[i]->events)
                gmn_rebuild_event(&b, voice, *event, (*event)->measure, (*event)->offset);
            if (has_notes(voice))
                lend_pitches(b.out, part, voice, lent.at[next_line++ % lent.count]);
        }
    }
    gmn_rebuild_report_unused(score);
    return gmn_rebuild_end(&b);
}

/* Rhythm. */

typedef struct {
    gmn_frac before, after;
} moved_time;

typedef struct {
    gmn_rebuilder b;
    const gmn_notation *from;
    gmn_frac first_length, bar_length;
    GMN_VEC(moved_time) moves; /* of the notes of the part's first voice */
} retimer;

/* The measure that holds a time. Makes measures as far as `end`. */
static size_t measure_for(retimer *r, gmn_frac time, gmn_frac end)
{
    gmn_notation *out = r->b.out;
    gmn_check_time(out->score->ctx, end, GMN_NOWHERE);
    while (!out->measures.count || gmn_frac_less(gmn_notation_length(out), end) ||
           !gmn_frac_less(time, gmn_notation_length(out))) {
        gmn_frac start = out->measures.count ? gmn_notation_length(out) : GMN_FRAC_ZERO;
        gmn_measure *measure = gmn_notation_measure(out, out->measures.count);
        measure->start = start;
        measure->length = start.num ? r->bar_length : r->first_length;
    }
    return gmn_measure_at(out, time);
}

/* Tuplets and beams went with the old values. */
static void put_retimed(retimer *r, gmn_part_voice *voice, const gmn_event *old, gmn_frac time,
                        gmn_frac duration)
{
    size_t measure = measure_for(r, time, gmn_frac_add(time, duration));
    gmn_event plain = { .notes = old->notes,
                        .marks = old->marks,
                        .lyrics = old->lyrics,
                        .grace = old->grace,
                        .duration = duration,
                        .value = old->grace ? old->value : GMN_FRAC_ZERO,
                        .actual = 1,
                        .normal = 1,
                        .staff = old->staff };
    gmn_event *event = gmn_rebuild_event(&r->b, voice, &plain, measure,
                                         gmn_frac_sub(time, r->b.out->measures.at[measure].start));
    GMN_EACH_LINKED(gmn_note, note, event->notes)
        note->tie_start = note->tie_stop = false;
    for (gmn_mark **link = &event->marks; *link;) {
        if ((*link)->tag->kind == GMN_TAG_TUPLET)
            *link = (*link)->next;
        else
            link = &(*link)->next;
    }
}

/* The note that takes the place of several tied ones also takes their marks, such as a slur's end.
 */
static void merge_tied(retimer *r, gmn_part_voice *voice, const gmn_event *tied)
{
    GMN_EACH_LINKED(const gmn_mark, mark, tied->marks) {
        gmn_tag *copy = gmn_rebuild_tag(&r->b, mark->tag);
        gmn_mark **marks = &GMN_LAST(voice->events)->marks;
        if (copy->kind != GMN_TAG_TUPLET && (mark->edge || !gmn_marks_find(*marks, copy->kind)))
            gmn_notation_add_mark(r->b.out, marks, copy, mark->edge);
    }
}

static void retime_voice(retimer *r, gmn_part_voice *voice, const gmn_part_voice *from, line lent)
{
    bool leads = !r->moves.count;
    gmn_frac time = GMN_FRAC_ZERO;
    size_t next = 0;
    GMN_EACH(gmn_event *const, each, from->events) {
        const gmn_event *old = *each;
        if (!old->notes || old->cue)
            continue;
        if (continues_tie(old) && voice->events.count) {
            merge_tied(r, voice, old);
            continue;
        }
        for (; !lent.at[next % lent.count].event; next++)
            time = gmn_frac_add(time, lent.at[next % lent.count].duration);
        if (leads)
            *GMN_PUSH(r->b.out->arena, r->moves) =
                (moved_time){ gmn_time_in(r->from, old->measure, old->offset), time };
        gmn_frac duration = old->grace ? GMN_FRAC_ZERO : lent.at[next++ % lent.count].duration;
        put_retimed(r, voice, old, time, duration);
        time = gmn_frac_add(time, duration);
    }
    if (leads)
        *GMN_PUSH(r->b.out->arena, r->moves) = (moved_time){ GMN_FRAC_HUGE, time };
}

/* A direction goes with the first note at or after it. Bar lines and meters are the lender's. */
static void retime_directions(retimer *r, gmn_part *part, const gmn_part *from)
{
    size_t next = 0;
    GMN_EACH(const gmn_direction, old, from->directions) {
        gmn_frac time = gmn_time_in(r->from, old->measure, old->offset);
        while (next + 1 < r->moves.count && gmn_frac_less(r->moves.at[next].before, time))
            next++;
        gmn_direction direction = { gmn_rebuild_tag(&r->b, old->tag), .staff = old->staff,
                                    .edge = old->edge };
        if (gmn_role(old->tag) != GMN_ROLE_BARLINE && old->tag->kind != GMN_TAG_METER &&
            old->tag->kind != GMN_TAG_MREST && !gmn_tag_is_break(old->tag))
            gmn_rebuild_direction_at(&r->b, part, direction,
                                     time.num && r->moves.count ? r->moves.at[next].after
                                                                : GMN_FRAC_ZERO);
    }
}

gmn_score *gmn_take_rhythm(gmn_score *score, gmn_score *other)
{
    const gmn_notation *lender = open_lender(other);
    lines lent = lines_of(lender);
    gmn_meter meter = lender->measures.at[0].meter.beats ? lender->measures.at[0].meter
                                                         : (gmn_meter){ "4/4", 4, 4 };
    gmn_edit_unfold(score, score->ctx->scratch, "true");
    retimer r = { .b = gmn_rebuild_begin(score->ctx),
                  .from = gmn_rebuild_open(score),
                  .bar_length = gmn_meter_length(meter) };
    r.first_length = lender->measures.count > 1 && gmn_measure_is_pickup(lender, 0)
                         ? lender->measures.at[0].length
                         : r.bar_length;
    r.b.out->by_the_beat = true;
    measure_for(&r, GMN_FRAC_ZERO, GMN_FRAC_ZERO);
    gmn_rebuild_header(&r.b, r.from);
    size_t next_line = 0;
    GMN_EACH(gmn_part *const, source, r.from->parts) {
        gmn_part *part = gmn_rebuild_part(&r.b, *source);
        r.moves.count = 0;
        for (size_t i = 0; i < (*source)->voices.count; i++)
            if (has_notes((*source)->voices.at[i]))
                retime_voice(&r, gmn_notation_voice(r.b.out, part, (int)i + 1),
                             (*source)->voices.at[i], lent.at[next_line++ % lent.count]);
        retime_directions(&r, part, *source);
        gmn_rebuild_direction_at(
            &r.b, part,
            (gmn_direction){ gmn_tag_with_text(r.b.out->score, GMN_TAG_METER, meter.text),
                             .staff = GMN_ALL_STAVES },
            GMN_FRAC_ZERO);
    }
    gmn_rebuild_report_unused(score);
    return gmn_rebuild_end(&r.b);
}
