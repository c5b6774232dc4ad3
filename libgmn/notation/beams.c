#include "notation/passes.h"

static size_t flags_of(const gmn_event *event)
{
    int halvings = event->value.num == 1 ? __builtin_ctzll((uint64_t)event->value.den) : 0;
    return (size_t)GMN_CLAMP(halvings - 2, 0, GMN_MOST_BEAMS);
}

/* A group in the making. Grace notes have their own, which may lie inside another. */
typedef struct {
    gmn_event *last;
    bool automatic;
    gmn_frac beat_end; /* of an automatic group; found once a second note could join */
} group;

static inline void end_group(group *g)
{
    if (g->last)
        g->last->beam = g->last->beam == GMN_BEAM_BEGIN ? GMN_BEAM_NONE : GMN_BEAM_END;
    g->last = NULL;
}

static inline void join_group(group *g, gmn_event *event, bool automatic)
{
    event->beam = g->last ? GMN_BEAM_CONTINUE : GMN_BEAM_BEGIN;
    event->beam_break = event->beam_break && g->last;
    g->last = event;
    g->automatic = automatic;
}

static gmn_frac end_of_beat(const gmn_notation *notation, const gmn_event *event)
{
    gmn_frac lead = gmn_measure_lead(notation, event->measure), start, end;
    gmn_meter meter = notation->measures.at[event->measure].meter;
    gmn_meter_beat(meter, lead.num ? gmn_frac_add(lead, event->offset) : event->offset, &start,
                   &end);
    return lead.num ? gmn_frac_sub(end, lead) : end;
}

GMN_ALWAYS_INLINE static inline void beam_by_the_beat(const gmn_notation *notation, group *g,
                                                      gmn_event *event)
{
    bool may_join = g->last && g->automatic && g->last->measure == event->measure &&
                    gmn_frac_equal(gmn_event_end(g->last), event->offset);
    if (may_join && g->last->beam == GMN_BEAM_BEGIN)
        g->beat_end = end_of_beat(notation, g->last);
    if (!may_join || !gmn_frac_less(event->offset, g->beat_end))
        end_group(g);
    join_group(g, event, true);
}

GMN_ALWAYS_INLINE static inline void beam_event(const gmn_notation *notation, group *g,
                                                gmn_event *event)
{
    uint8_t wanted = event->beam;
    event->beam = GMN_BEAM_NONE;
    if (!event->notes) {
        /* A given beam passes over a rest. */
        if (g->automatic || wanted == GMN_BEAM_BEGIN || wanted == GMN_BEAM_END)
            end_group(g);
    } else if (wanted == GMN_BEAM_NONE || event->value.den < 8 || !flags_of(event)) {
        end_group(g);
    } else if (wanted == GMN_BEAM_UNDECIDED) {
        beam_by_the_beat(notation, g, event);
    } else {
        if (wanted == GMN_BEAM_BEGIN || g->automatic)
            end_group(g);
        join_group(g, event, false);
        if (wanted == GMN_BEAM_END)
            end_group(g);
    }
}

void gmn_beams_complete(const gmn_notation *notation, gmn_part_voice *voice)
{
    group notes = { 0 }, graces = { 0 };
    GMN_EACH(gmn_event *, slot, voice->events) {
        gmn_event *event = *slot;
        if (event->grace) {
            event->beam = GMN_BEAM_UNDECIDED;
            beam_event(notation, &graces, event);
        } else {
            end_group(&graces);
            beam_event(notation, &notes, event);
        }
    }
    end_group(&notes);
    end_group(&graces);
}

static const gmn_event *beamed_neighbour(const gmn_part_voice *voice, size_t index, bool after)
{
    const gmn_event *event = voice->events.at[index];
    if (event->beam == (after ? GMN_BEAM_END : GMN_BEAM_BEGIN))
        return NULL;
    while ((index = after ? index + 1 : index - 1) < voice->events.count) {
        const gmn_event *other = voice->events.at[index];
        if (other->beam != GMN_BEAM_NONE && !other->grace == !event->grace)
            return other;
    }
    return NULL;
}

size_t gmn_event_beams(const gmn_part_voice *voice, size_t index, gmn_beam beams[GMN_MOST_BEAMS])
{
    const gmn_event *event = voice->events.at[index];
    if (event->beam == GMN_BEAM_NONE)
        return 0;
    const gmn_event *before = beamed_neighbour(voice, index, false),
                    *after = beamed_neighbour(voice, index, true);
    size_t back = !before ? 0 : event->beam_break ? 1 : flags_of(before);
    size_t on = !after ? 0 : after->beam_break ? 1 : flags_of(after);
    /* A hook points to the dotted note that it completes. */
    bool hooks_back = !after || (before && (before->dots || (!after->dots && back > on)));
    size_t count = flags_of(event);
    for (size_t level = 0; level < count; level++) {
        if (level < back)
            beams[level] = level < on ? GMN_BEAM_CONTINUE : GMN_BEAM_END;
        else if (level < on)
            beams[level] = GMN_BEAM_BEGIN;
        else
            beams[level] = hooks_back ? GMN_BEAM_HOOK_BACK : GMN_BEAM_HOOK_FORWARD;
    }
    return count;
}
