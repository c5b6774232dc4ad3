#include "notation/passes.h"

static size_t flags_of(const gmn_event *event)
{
    int halvings = event->value.num == 1 ? __builtin_ctzll((uint64_t)event->value.den) : 0;
    return (size_t)GMN_CLAMP(halvings - 2, 0, GMN_MOST_BEAMS);
}

static inline bool has_flags(const gmn_event *event)
{
    return event->value.den >= 8 && event->value.num == 1;
}

/* The beat found last, for events that are asked about in order. */
typedef struct {
    const gmn_notation *notation;
    bool has_gaps;
    uint32_t measure; /* UINT32_MAX at first */
    gmn_frac lead, end;
} beat;

static beat no_beat(const gmn_notation *notation, const gmn_part_voice *voice)
{
    return (beat){ notation, gmn_voice_may_have(voice, GMN_GAPS), .measure = UINT32_MAX };
}

static void find_beat(beat *b, const gmn_event *event)
{
    if (b->measure != event->measure)
        b->lead = gmn_measure_lead(b->notation, event->measure);
    b->measure = event->measure;
    gmn_frac start, offset = b->lead.num ? gmn_frac_add(b->lead, event->offset) : event->offset;
    gmn_meter_beat(b->notation->measures.at[b->measure].meter, offset, &start, &b->end);
    if (b->lead.num)
        b->end = gmn_frac_sub(b->end, b->lead);
}

/* Whether the event follows `before` at once and in the same beat. */
GMN_ALWAYS_INLINE static inline bool shares_beat(beat *b, const gmn_event *before,
                                                 const gmn_event *event)
{
    if (before->measure != event->measure ||
        (b->has_gaps && !gmn_frac_equal(gmn_event_end(before), event->offset)))
        return false;
    if (b->measure != before->measure || !gmn_frac_less(before->offset, b->end))
        find_beat(b, before);
    return gmn_frac_less(event->offset, b->end);
}

/* A group in the making. Grace notes have their own, which may lie inside another. */
typedef struct {
    gmn_event *last;
    bool automatic;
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

GMN_ALWAYS_INLINE static inline void beam_event(beat *b, group *g, gmn_event *event)
{
    uint8_t wanted = event->beam;
    event->beam = GMN_BEAM_NONE;
    if (!event->notes) {
        /* A given beam passes over a rest. */
        if (g->automatic || wanted == GMN_BEAM_BEGIN || wanted == GMN_BEAM_END)
            end_group(g);
    } else if (wanted == GMN_BEAM_NONE || !has_flags(event)) {
        end_group(g);
    } else if (wanted == GMN_BEAM_UNDECIDED) {
        if (!g->last || !g->automatic || !shares_beat(b, g->last, event))
            end_group(g);
        join_group(g, event, true);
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
    beat of_notes = no_beat(notation, voice), of_graces = of_notes;
    GMN_EACH(gmn_event *, slot, voice->events) {
        gmn_event *event = *slot;
        if (event->grace) {
            event->beam = GMN_BEAM_UNDECIDED;
            beam_event(&of_graces, &graces, event);
        } else {
            end_group(&graces);
            beam_event(&of_notes, &notes, event);
        }
    }
    end_group(&notes);
    end_group(&graces);
}

const bool *gmn_beams_by_the_beat(gmn_arena *arena, const gmn_notation *notation,
                                  const gmn_part_voice *voice)
{
    bool *joins = GMN_NEW_ARRAY(arena, bool, voice->events.count);
    beat b = no_beat(notation, voice);
    const gmn_event *before = NULL; /* if it could have a beam */
    gmn_event *const *events = voice->events.at;
    for (size_t i = 0, count = voice->events.count; i < count; i++) {
        const gmn_event *event = events[i];
        if (event->grace)
            continue;
        bool beamable = has_flags(event) && event->notes;
        if (beamable && before && shares_beat(&b, before, event)) {
            if (before->beam == GMN_BEAM_NONE || event->beam == GMN_BEAM_NONE)
                return NULL;
            joins[i] = true;
        }
        before = beamable ? event : NULL;
    }
    return joins;
}

static inline const gmn_event *beamed_neighbour(const gmn_part_voice *voice, size_t index,
                                                bool after)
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
