/*
 * Pairs the starts and stops of lines and spans. Voices follow each other in a measure, so a stop
 * may come before its start; and programs reuse one number for several at once.
 */
#include "formats/musicxml/read/reader.h"

/* Past this many, the oldest edge is taken to have no partner. */
enum { MOST_WAITING = 48 };

gmn_edge gmn_mx_edge_of(const gmn_xml *node)
{
    const char *type = gmn_xml_attr(node, "type");
    if (type && gmn_xml_same(type, "continue"))
        return GMN_EDGE_NONE;
    return type && gmn_xml_same(type, "stop") ? GMN_EDGE_STOP : GMN_EDGE_START;
}

static int compare(mx_moment a, mx_moment b)
{
    return a.measure != b.measure ? GMN_ORDER(a.measure, b.measure)
                                  : gmn_frac_compare(a.offset, b.offset);
}

/* How well an earlier edge in the file suits a new one; 0 if not at all. */
static int fitness(const mx_edge *earlier, const mx_edge *edge)
{
    if (earlier->edge == edge->edge || earlier->element != edge->element ||
        earlier->number != edge->number)
        return 0;
    bool same_voice = earlier->voice == edge->voice;
    int order = compare(earlier->when, edge->when);
    if (edge->edge == GMN_EDGE_START)
        return order > 0 || (order == 0 && edge->event && !same_voice);
    if (order > 0 || (edge->tag->kind == GMN_TAG_TUPLET && !same_voice))
        return 0;
    /* A slur that ends where the next begins may list the two in either order. */
    bool apart = earlier->event != edge->event || edge->tag->kind == GMN_TAG_WAVY_LINE ||
                 (!edge->event && order < 0);
    bool recent = edge->when.measure - earlier->when.measure <= 1;
    return 1 + 4 * apart + 2 * recent + same_voice;
}

static void remove_edge(mx_part *part, mx_edge *edge)
{
    const mx_edge *end = part->waiting.at + --part->waiting.count;
    for (; edge < end; edge++)
        edge[0] = edge[1];
}

/* The start's tag takes over, with the layout that its stop had. */
static void replace_stop(const mx_reader *r, gmn_tag *stop, const gmn_tag *start)
{
    gmn_param *layout = r->keeps_layout ? stop->params : NULL;
    *stop = *start;
    GMN_EACH_LINKED(const gmn_param, param, layout)
        if (gmn_key_is_for_drawing(param->key) && !gmn_tag_peek(stop, param->key))
            gmn_tag_append(r->score, stop, param->key, (gmn_value_type)param->type, param->text,
                           strlen(param->text));
}

/* A tuplet's number follows from its nesting, and the others here have none. */
static bool has_own_number(const gmn_tag *tag)
{
    static const bool without[GMN_TAG_KINDS] = {
        [GMN_TAG_TUPLET] = true,          [GMN_TAG_TREMOLO_PAIR] = true,
        [GMN_TAG_PRINCIPAL_VOICE] = true, [GMN_TAG_MEASURE_REPEAT] = true,
        [GMN_TAG_BEAT_REPEAT] = true,     [GMN_TAG_SLASHES] = true,
    };
    return !without[tag->kind];
}

static void keep_number(const mx_reader *r, const mx_edge *edge)
{
    if (has_own_number(edge->tag) && edge->number >= 1 && edge->number <= MX_MOST_NUMBERS &&
        !gmn_tag_peek(edge->tag, GMN_PARAM_PAIR))
        gmn_tag_set_int(r->score, edge->tag, GMN_PARAM_PAIR, edge->number);
}

/* The writer gives a line that overlaps no other of its element the number 1. */
static void keep_numbers(const mx_reader *r, const mx_edge *edge)
{
    bool overlaps = false;
    GMN_EACH(const mx_edge, earlier, r->part->waiting) {
        if (earlier->element == edge->element) {
            keep_number(r, earlier);
            overlaps = true;
        }
    }
    if (overlaps || edge->number != 1)
        keep_number(r, edge);
}

void gmn_mx_keep_loose_numbers(const mx_reader *r, const mx_part *part)
{
    GMN_EACH(const mx_edge, edge, part->waiting)
        keep_number(r, edge);
}

gmn_tag *gmn_mx_pair(mx_reader *r, const gmn_xml *node, gmn_edge edge, gmn_tag *tag,
                     const gmn_event *event)
{
    mx_part *part = r->part;
    mx_edge new_edge = { node->name,
                         gmn_xml_int(gmn_xml_attr(node, "number"), 1),
                         edge,
                         tag,
                         { r->measure, event ? event->offset : r->now.exact },
                         event,
                         event ? r->voice : NULL };
    mx_edge *best = NULL;
    int best_fitness = 1;
    GMN_EACH(mx_edge, earlier, part->waiting) {
        int fit = fitness(earlier, &new_edge);
        if (fit >= best_fitness) {
            best = earlier;
            best_fitness = fit;
        }
    }
    if (!best) {
        if (r->keeps_layout)
            keep_numbers(r, &new_edge);
        if (part->waiting.count == MOST_WAITING)
            remove_edge(part, part->waiting.at);
        *GMN_PUSH(r->arena, part->waiting) = new_edge;
        return tag;
    }
    gmn_tag *shared = best->tag;
    if (edge == GMN_EDGE_START)
        replace_stop(r, shared, tag);
    remove_edge(part, best);
    return shared;
}
