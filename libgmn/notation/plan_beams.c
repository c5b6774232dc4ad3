/* Writes only the beams that beaming by the beat would not find. */
#include "notation/emit.h"

typedef struct {
    uint8_t beam;
    bool beam_break;
} beaming;

/* What the events would have with no \beam tags. */
static void find_automatic(const gmn_notation *notation, gmn_part_voice run, beaming *other)
{
    for (size_t i = 0; i < run.events.count; i++) {
        gmn_event *event = run.events.at[i];
        other[i] = (beaming){ event->beam, event->beam_break };
        event->beam = GMN_BEAM_UNDECIDED;
    }
    gmn_beams_complete(notation, &run);
    for (size_t i = 0; i < run.events.count; i++) {
        gmn_event *event = run.events.at[i];
        beaming given = other[i];
        other[i] = (beaming){ event->beam, false };
        event->beam = given.beam;
        event->beam_break = given.beam_break;
    }
}

static bool may_beam(gmn_event *const *events, size_t count)
{
    size_t short_notes = 0;
    for (size_t i = 0; i < count; i++)
        short_notes += events[i]->value.den >= 8;
    return short_notes > 1;
}

/*
 * Sets beams_off if beaming by the beat would join a note that stands alone, and then stops, since
 * every beam is written. It goes measure by measure, as such beams cross no bar line.
 */
static const beaming *automatic_beams(gmn_plan *plan)
{
    gmn_event **events = plan->voice->events.at;
    size_t count = plan->voice->events.count;
    beaming *automatic = GMN_NEW_ARRAY(plan->arena, beaming, count);
    for (size_t first = 0, end = 0; first < count && !plan->beams_off; first = end) {
        while (end < count && events[end]->measure == events[first]->measure)
            end++;
        if (!may_beam(events + first, end - first))
            continue;
        find_automatic(plan->notation,
                       (gmn_part_voice){ .events = { events + first, end - first, 0 } },
                       automatic + first);
        for (size_t i = first; i < end; i++)
            plan->beams_off |= events[i]->beam == GMN_BEAM_NONE &&
                               automatic[i].beam != GMN_BEAM_NONE && !events[i]->grace;
    }
    return automatic;
}

static void add_beam(gmn_plan *plan, size_t first, size_t last)
{
    gmn_plan_add(plan, gmn_tag_new(plan->notation->score, GMN_TAG_BEAM), first, last,
                 GMN_NEST_BEAM);
}

static void plan_group(gmn_plan *plan, size_t first, size_t last)
{
    gmn_event *const *events = plan->voice->events.at;
    add_beam(plan, first, last);
    size_t inner = first;
    for (size_t i = first + 1; i <= last + 1; i++) {
        bool breaks = i <= last ? events[i]->beam_break : inner > first;
        if (breaks && i - 1 > inner && gmn_plan_allows(plan, inner, i - 1))
            add_beam(plan, inner, i - 1);
        inner = breaks ? i : inner;
    }
}

void gmn_plan_beams(gmn_plan *plan)
{
    if (!plan->notation->beams_given)
        return;
    gmn_event *const *events = plan->voice->events.at;
    const beaming *automatic = automatic_beams(plan);
    size_t count = plan->voice->events.count, first = 0;
    bool differs = false;
    for (size_t i = 0; i < count; i++) {
        const gmn_event *event = events[i];
        if (event->grace)
            continue;
        if (event->beam == GMN_BEAM_BEGIN) {
            first = i;
            differs = plan->beams_off;
        }
        differs |= event->beam != automatic[i].beam || event->beam_break;
        if (event->beam == GMN_BEAM_END && differs)
            plan_group(plan, first, i);
    }
}
