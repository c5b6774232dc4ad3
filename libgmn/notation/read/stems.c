/*
 * Drops stem directions that follow the usual rule, since the next program works them out again,
 * and adds them where several voices share a staff.
 */
#include "notation/read/stems.h"

#include "notation/passes.h"
#include "notation/staves.h"
#include "score/layout/layout.h"

/* The voices with notes in one measure of a staff. */
typedef struct {
    const gmn_part_voice *first;
    bool several;
} measure_voices;

static void find_measure_voices(gmn_part_voice *const *voices, size_t count,
                                measure_voices *measures)
{
    for (size_t i = 0; i < count; i++) {
        GMN_EACH(gmn_event *, event, voices[i]->events) {
            measure_voices *here = &measures[(*event)->measure];
            if (!(*event)->notes)
                continue;
            here->first = here->first ? here->first : voices[i];
            here->several |= here->first != voices[i];
        }
    }
}

typedef enum { FORCED, BY_AVERAGE, BY_FARTHEST } stem_rule;

/* Which rule, if any, gives a beamed group or a single event the stems that it has. */
static stem_rule find_stem_rule(gmn_staves *staves, gmn_event *const *events, size_t count)
{
    int64_t above = INT32_MIN, below = INT32_MIN, sum = 0;
    for (size_t i = 0; i < count; i++) {
        if (events[i]->grace || !events[i]->notes)
            continue;
        if (events[i]->stem != events[0]->stem || events[i]->staff != events[0]->staff)
            return FORCED;
        gmn_staves_advance(staves, events[i]->measure, events[i]->offset);
        GMN_EACH_LINKED(const gmn_note, note, events[i]->notes) {
            int height =
                gmn_pitch_degree(note->pitch) - gmn_clef_middle(staves->staves[note->staff].clef);
            above = GMN_MAX(above, height);
            below = GMN_MAX(below, -height);
            sum += height;
        }
    }
    /* Programs go by the note farthest from the middle line, and choose down when two are equally
     * far. */
    if (events[0]->stem == GMN_STEM_UP)
        return below > above ? BY_FARTHEST : below == above || sum <= 0 ? BY_AVERAGE : FORCED;
    if (events[0]->stem == GMN_STEM_DOWN)
        return above >= below ? BY_FARTHEST : sum >= 0 ? BY_AVERAGE : FORCED;
    return FORCED;
}

/*
 * Programs differ on the rule of the average pitch, so dropping such a stem is reported as layout.
 */
static bool follows_usual_rule(gmn_context *ctx, gmn_staves *staves, gmn_event *const *events,
                               size_t count)
{
    stem_rule found = find_stem_rule(staves, events, count);
    if (found == BY_AVERAGE)
        gmn_report_layout(ctx, GMN_AT_BAR(staves->part->index, events[0]->measure));
    return found != FORCED;
}

static size_t group_size(const gmn_part_voice *voice, size_t first)
{
    gmn_event *const *events = voice->events.at;
    size_t last = first;
    if (events[first]->beam == GMN_BEAM_BEGIN)
        while (last + 1 < voice->events.count &&
               (events[last]->beam != GMN_BEAM_END || events[last]->grace))
            last++;
    return last - first + 1;
}

bool gmn_stems_point_inward(gmn_event *const *events, size_t count)
{
    int top = INT32_MAX, bottom = -1;
    for (size_t i = 0; i < count; i++) {
        if (events[i]->notes && !events[i]->grace) {
            top = GMN_MIN(top, events[i]->staff);
            bottom = GMN_MAX(bottom, events[i]->staff);
        }
    }
    for (size_t i = 0; top < bottom && i < count; i++)
        if (events[i]->stem != GMN_STEM_NONE)
            events[i]->stem = events[i]->staff == top ? GMN_STEM_DOWN : GMN_STEM_UP;
    return top < bottom;
}

static void simplify_voice(gmn_context *ctx, gmn_staves staves, gmn_part_voice *voice,
                           const measure_voices *measures)
{
    if (gmn_voice_may_have(voice, GMN_STEMS) && gmn_keeps_layout(ctx))
        return;
    for (size_t first = 0, count = 1; first < voice->events.count; first += count) {
        gmn_event **group = &voice->events.at[first];
        const measure_voices *here = &measures[group[0]->measure];
        count = group[0]->grace ? 1 : group_size(voice, first);
        uint8_t stem = group[0]->stem;
        if (here->several && stem == GMN_STEM_AUTO)
            stem = here->first == voice ? GMN_STEM_UP : GMN_STEM_DOWN;
        else if (!here->several && stem != GMN_STEM_AUTO &&
                 follows_usual_rule(ctx, &staves, group, count))
            stem = GMN_STEM_AUTO;
        else
            continue;
        bool is_inward = stem != GMN_STEM_AUTO && count > 1 && gmn_stems_point_inward(group, count);
        for (size_t i = 0; !is_inward && i < count; i++)
            group[i]->stem = stem;
        voice->absent_features &= ~(unsigned)GMN_STEMS;
    }
}

void gmn_stems_simplify(gmn_notation *notation, gmn_part *part)
{
    gmn_arena *arena = gmn_arena_child(notation->arena);
    gmn_part_voice **voices = part->voices.at;
    for (size_t first = 0, end = 0; first < part->voices.count; first = end) {
        while (end < part->voices.count && voices[end]->staff == voices[first]->staff)
            end++;
        if (end - first == 1 && !gmn_voice_may_have(voices[first], GMN_STEMS))
            continue;
        measure_voices *measures = GMN_NEW_ARRAY(arena, measure_voices, notation->measures.count);
        find_measure_voices(voices + first, end - first, measures);
        for (size_t i = first; i < end; i++)
            simplify_voice(arena->ctx, gmn_staves_begin(arena, part), voices[i], measures);
        gmn_arena_clear(arena);
    }
}
