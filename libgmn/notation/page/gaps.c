/*
 * The Advanced GUIDO specification spaces staves with \staff<id, dy>, the gap down to the next
 * staff, and systems with \newSystem<dy>, from the top of one to the top of the next. Other formats
 * give the gap above each.
 */
#include "notation/page/page.h"
#include "notation/passes.h"
#include "score/parts.h"

enum { STAFF_HEIGHT = 8 }; /* in half spaces */

static void add_distance(gmn_notation *notation, gmn_part *part, gmn_direction place, double gap)
{
    gmn_tag_set_length(notation->score, place.tag, GMN_PARAM_DISTANCE, gap, "hs");
    gmn_notation_add_direction(notation, part, place);
}

/* The \staff with a dy that stands before the voice's first event, or NULL. */
static gmn_tag *opening_gap(const gmn_voice *voice)
{
    for (size_t i = 0; i < voice->nodes.count && !gmn_node_is_event(&voice->nodes.at[i]); i++) {
        const gmn_node *node = &voice->nodes.at[i];
        if (node->kind == GMN_NODE_TAG && node->tag->kind == GMN_TAG_STAFF &&
            gmn_tag_peek(node->tag, GMN_PARAM_DY))
            return node->tag;
    }
    return NULL;
}

/* Returns the height of a system in half spaces, or 0 unless every gap in it is given. */
static double resolve_staves(gmn_notation *notation, const gmn_scale *scale, gmn_score *score)
{
    const gmn_score *plain = gmn_score_plain(score);
    const gmn_parts *parts = gmn_parts_of(notation->arena, plain);
    size_t count = parts->staves.count, given = 0;
    bool *has_gap = GMN_NEW_ARRAY(notation->arena, bool, count);
    double height = STAFF_HEIGHT * (double)count, gap = 0;
    GMN_EACH(gmn_voice *const, voice, plain->voices) {
        gmn_tag *tag = opening_gap(*voice);
        if (!tag)
            continue;
        size_t below =
            (size_t)(gmn_parts_staff(parts, gmn_staff_number(tag, 1)) - parts->staves.at) + 1;
        if (below >= count || has_gap[below] || !gmn_tag_length(scale, tag, GMN_PARAM_DY, &gap))
            continue;
        const gmn_staff *staff = &parts->staves.at[below];
        gmn_tag *format = gmn_tag_new(notation->score, GMN_TAG_STAFF_FORMAT);
        add_distance(notation, notation->parts.at[staff->part],
                     (gmn_direction){ format, GMN_FRAC_ZERO, 0, (int)staff->index, GMN_EDGE_NONE },
                     gap);
        has_gap[below] = true;
        height += gap;
        given++;
    }
    return given + 1 == count ? height : 0;
}

static void resolve_systems(gmn_notation *notation, const gmn_scale *scale, double height)
{
    gmn_part *part = notation->parts.at[0];
    for (size_t i = 0, count = part->directions.count; i < count; i++) {
        gmn_direction place = part->directions.at[i];
        double distance = 0;
        if (place.tag->kind != GMN_TAG_NEW_SYSTEM || place.offset.num ||
            !gmn_tag_length(scale, place.tag, GMN_PARAM_DY, &distance))
            continue;
        place.tag = gmn_tag_new(notation->score, GMN_TAG_SYSTEM_FORMAT);
        add_distance(notation, part, place, distance - height);
    }
}

void gmn_notation_resolve_gaps(gmn_notation *notation, const gmn_scale *scale, gmn_score *score)
{
    bool has_any = false;
    GMN_EACH(gmn_voice *const, voice, score->voices)
        has_any |= opening_gap(*voice) != NULL;
    if (!has_any)
        return;
    double height = resolve_staves(notation, scale, score);
    if (height > 0)
        resolve_systems(notation, scale, height);
    GMN_EACH(gmn_part *const, part, notation->parts)
        gmn_directions_sort(notation, *part);
}
