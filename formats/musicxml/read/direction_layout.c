/* How the signs of a <direction> are grouped, placed and anchored. Only for --keep-layout. */
#include "formats/musicxml/read/reader.h"
#include "score/tag_map.h"

static bool is_printed_sign(const gmn_tag *tag)
{
    return (gmn_role(tag) == GMN_ROLE_DIRECTION || gmn_role(tag) == GMN_ROLE_LINE) &&
           tag->kind != GMN_TAG_SWING && tag->kind != GMN_TAG_PLAY_STRINGS &&
           tag->kind != GMN_TAG_PLAY_TEMPO;
}

void gmn_mx_read_direction_layout(mx_reader *r, gmn_xml *node, size_t first)
{
    const gmn_part *part = r->part->part;
    bool has_offset = gmn_xml_child(node, "offset"), follows = false;
    for (size_t i = first; i < part->directions.count; i++) {
        gmn_tag *tag = part->directions.at[i].tag;
        if (!is_printed_sign(tag))
            continue;
        *GMN_PUSH(r->arena, r->anchors) = (mx_anchor){ i, r->now.exact, has_offset };
        if (part->directions.at[i].edge != GMN_EDGE_STOP) {
            gmn_mx_keep_placement(r, tag, gmn_mx_side(node));
            gmn_mx_read_fields(r->score, node, gmn_mx_scope_fields, tag);
            if (follows && !gmn_tag_peek(tag, GMN_PARAM_FOLLOWS))
                gmn_tag_set_text(r->score, tag, GMN_PARAM_JOINED, "true");
        }
        follows = true;
    }
    gmn_xml_attr(node, "system"); /* the stop of a line has that of its start */
}

/* Whether a note or rest of the present measure lasts across the moment. */
static bool is_inside_event(const mx_reader *r, gmn_frac offset)
{
    GMN_EACH(gmn_part_voice *const, voice, r->part->part->voices) {
        size_t i = (*voice)->events.count;
        gmn_event *const *events = (*voice)->events.at;
        while (i && events[i - 1]->measure == r->measure &&
               !gmn_frac_less(events[i - 1]->offset, offset))
            i--;
        if (i && events[i - 1]->measure == r->measure &&
            gmn_frac_less(offset, gmn_frac_add(events[i - 1]->offset, events[i - 1]->duration)))
            return true;
    }
    return false;
}

static gmn_direction *sign_of(const mx_reader *r, const mx_anchor *anchor)
{
    return &r->part->part->directions.at[anchor->direction];
}

/*
 * Whether the writer lists two signs in this order unasked. It goes staff by staff, and then by
 * time. At one anchor it goes by the voices of the GMN, and there a line may be in any voice.
 */
static bool is_usual_order(const mx_reader *r, const mx_anchor *first, const mx_anchor *second)
{
    const gmn_direction *a = sign_of(r, first), *b = sign_of(r, second);
    if (a->staff != b->staff)
        return a->staff < b->staff;
    if (!gmn_frac_equal(first->offset, second->offset))
        return gmn_frac_less(first->offset, second->offset);
    bool is_joined = gmn_tag_peek(b->tag, GMN_PARAM_JOINED);
    return gmn_frac_equal(a->offset, b->offset) &&
           !(is_joined ? a->edge || b->edge : a->edge && b->edge);
}

/* Programs stack signs, and pair the ends of lines, in the order of the file. */
static void keep_order(mx_reader *r)
{
    size_t usual = 1;
    while (usual < r->anchors.count &&
           is_usual_order(r, &r->anchors.at[usual - 1], &r->anchors.at[usual]))
        usual++;
    for (size_t i = 0; usual < r->anchors.count && i < r->anchors.count; i++) {
        const gmn_direction *sign = sign_of(r, &r->anchors.at[i]);
        gmn_tag_set_int(r->score, sign->tag,
                        sign->edge == GMN_EDGE_STOP ? GMN_PARAM_ORDER2 : GMN_PARAM_ORDER,
                        (int64_t)i + 1);
    }
}

/* Without a `lead`, the writer would anchor a sign to the note of the top voice that it falls in.
 */
void gmn_mx_finish_anchors(mx_reader *r)
{
    GMN_EACH(const mx_anchor, anchor, r->anchors) {
        gmn_direction *sign = sign_of(r, anchor);
        gmn_frac offset = gmn_frac_min(sign->offset, r->length);
        gmn_frac lead = gmn_frac_sub(offset, anchor->offset);
        if (gmn_tag_is_jump(sign->tag))
            continue;
        /* What starts at the bar line would belong to the next measure, away from its anchor. */
        if (lead.num > 0 && sign->edge == GMN_EDGE_START && gmn_frac_equal(offset, r->length)) {
            gmn_tag_set_frac(r->score, sign->tag, GMN_PARAM_OFFSET, lead);
            sign->offset = offset = anchor->offset;
            lead = GMN_FRAC_ZERO;
        }
        if ((lead.num || (offset.num && !anchor->has_offset && is_inside_event(r, offset))))
            gmn_tag_set_frac(r->score, sign->tag,
                             sign->edge == GMN_EDGE_STOP ? GMN_PARAM_LEAD2 : GMN_PARAM_LEAD, lead);
    }
    keep_order(r);
    r->anchors.count = 0;
}

void gmn_mx_keep_end_staves(mx_reader *r, const gmn_part *part)
{
    if (part->staff_count < 2)
        return;
    gmn_tag_map start_staves = { .arena = r->arena }; /* counted from 1 */
    GMN_EACH(const gmn_direction, start, part->directions)
        if (start->edge == GMN_EDGE_START && start->staff >= 0)
            gmn_tag_map_set(&start_staves, start->tag, (uint32_t)start->staff + 1);
    GMN_EACH(const gmn_direction, stop, part->directions) {
        uint32_t first =
            stop->edge == GMN_EDGE_STOP ? gmn_tag_map_get(&start_staves, stop->tag) : 0;
        if (first && stop->staff >= 0 && first != (uint32_t)stop->staff + 1)
            gmn_tag_set_int(r->score, stop->tag, GMN_PARAM_STAFF2, stop->staff + 1);
    }
}
