/* Where a note or rest stands with its stem and dots, and their colours. Only for --keep-layout. */
#include "formats/musicxml/read/reader.h"

#include <math.h>

#define LONGEST_STEM 1e4

static void add_mark(mx_reader *r, gmn_note *note, gmn_tag *tag)
{
    gmn_notation_add_mark(r->notation, note ? &note->marks : &r->event->marks, tag, GMN_EDGE_NONE);
}

/* The note's or rest's mark of that kind, made if new. */
static gmn_tag *mark_of(mx_reader *r, gmn_note *note, gmn_tag_kind kind)
{
    gmn_tag *tag = gmn_marks_find(note ? note->marks : r->event->marks, kind);
    if (!tag)
        add_mark(r, note, tag = gmn_tag_new(r->score, kind));
    return tag;
}

static bool has_unused_attribute(const gmn_xml *node)
{
    for (size_t i = 0; node && i < node->attribute_count; i++)
        if (!node->attributes[i].used)
            return true;
    return false;
}

static void read_into_mark(mx_reader *r, gmn_xml *node, gmn_note *note, gmn_tag_kind kind,
                           unsigned groups)
{
    if (!has_unused_attribute(node))
        return;
    gmn_tag *known = gmn_marks_find(note ? note->marks : r->event->marks, kind);
    gmn_tag *tag = known ? known : gmn_tag_new(r->score, kind);
    gmn_mx_read_layout(r->score, node, tag, GMN_FIRST_END, groups);
    if (!known && tag->params)
        add_mark(r, note, tag);
}

static void wait_for_clef(mx_reader *r, gmn_tag *tag, double height)
{
    *GMN_PUSH(r->arena, r->part->heights) = (mx_height){ r->event, tag, height };
}

/* A grace note has a stem of its own only as a mark. */
static void read_stem(mx_reader *r, gmn_xml *node)
{
    gmn_event *event = r->event;
    if (!event->stem || (!node->attribute_count && !event->grace))
        return;
    double tenths = gmn_xml_real(gmn_xml_attr(node, "default-y"), LONGEST_STEM);
    gmn_tag *tag = gmn_event_stem_mark(event);
    if (tag) /* from an earlier note of the chord */
        return;
    tag = gmn_tag_for_stem(r->score, event->stem);
    add_mark(r, NULL, tag);
    gmn_mx_read_layout(r->score, node, tag, GMN_FIRST_END, MX_COLOR);
    if (fabs(tenths) < LONGEST_STEM && event->stem != GMN_STEM_NONE)
        wait_for_clef(r, tag, tenths / MX_TENTHS_PER_HALF_SPACE);
}

/*
 * Later dots follow from the first. Its place and side go on the note's \at, since a
 * \dotFormat in a chord can make the engine abort at a system break.
 */
static void read_dots(mx_reader *r, gmn_xml *first, gmn_note *note)
{
    if (gmn_mx_peek(first, "default-x") || gmn_mx_peek(first, "default-y"))
        gmn_mx_read_layout(r->score, first, mark_of(r, note, GMN_TAG_AT), GMN_SECOND_END,
                           MX_DEFAULT_XY);
    if (gmn_mx_side(first))
        gmn_tag_set_side(r->score, mark_of(r, note, GMN_TAG_AT), gmn_mx_side(first));
    read_into_mark(r, first, note, GMN_TAG_DOT_FORMAT, MX_RELATIVE_XY | MX_COLOR);
    for (gmn_xml *dot = gmn_xml_again(first); dot && first->attribute_count;
         dot = gmn_xml_again(dot))
        gmn_xml_use_all(dot);
}

/* A writer centres a rest that fills a whole bar of the meter, and no other. It gives it no type.
 */
static void read_centring(mx_reader *r, const mx_note_elements *elements)
{
    const gmn_event *event = r->event;
    gmn_frac meter = r->part->meter_length, value;
    uint8_t dots = 0;
    if (event->offset.num || event->grace || gmn_xml_is(elements->note->next, "note"))
        return;
    if (!event->whole_measure || !meter.num || gmn_frac_less(event->duration, meter))
        gmn_tag_set_text(r->score, mark_of(r, NULL, GMN_TAG_REST_FORMAT), GMN_PARAM_CENTERED,
                         event->whole_measure ? "true" : "false");
    if (event->whole_measure && elements->type && gmn_value_of(event->duration, &value, &dots) &&
        gmn_frac_equal(value, gmn_value_named(gmn_xml_text(elements->type))) &&
        !gmn_frac_equal(value, GMN_FRAC_ONE))
        gmn_tag_set_text(r->score, mark_of(r, NULL, GMN_TAG_REST_FORMAT), GMN_PARAM_SHOWN, "value");
}

void gmn_mx_read_note_layout(mx_reader *r, const mx_note_elements *elements, gmn_note *note)
{
    gmn_tag_kind format = note ? GMN_TAG_NOTE_FORMAT : GMN_TAG_REST_FORMAT;
    gmn_pitch shown;
    read_into_mark(r, elements->note, note, GMN_TAG_AT, MX_DEFAULT_XY);
    read_into_mark(r, elements->note, note, format, MX_COLOR | (note ? MX_RELATIVE_XY : 0));
    read_into_mark(r, elements->head, note, format, MX_COLOR);
    if (!note && elements->rest)
        read_centring(r, elements);
    if (elements->dot)
        read_dots(r, elements->dot, note);
    if (elements->stem && note)
        read_stem(r, elements->stem);
    if (!note && elements->rest && elements->rest->children &&
        gmn_mx_read_pitch(elements->rest, "display-step", NULL, "display-octave", &shown))
        wait_for_clef(r, mark_of(r, NULL, format), gmn_pitch_degree(shown));
}

void gmn_mx_keep_undrawn_tie(mx_reader *r, gmn_note *note)
{
    gmn_tag_set_text(r->score, mark_of(r, note, GMN_TAG_TIE), GMN_PARAM_SHOWN, "none");
}

void gmn_mx_finish_heights(mx_reader *r, const mx_part *part)
{
    if (!part->heights.count)
        return;
    gmn_middle_lines lines = gmn_find_middle_lines(r->arena, part->part);
    GMN_EACH(const mx_height, height, part->heights) {
        const gmn_event *event = height->event;
        if (height->tag->kind == GMN_TAG_REST_FORMAT) {
            gmn_tag_set_real(r->score, height->tag, GMN_PARAM_DY,
                             height->value - gmn_middle_degree(&lines, event, event->staff));
            continue;
        }
        double length = height->value - gmn_stem_foot(&lines, event);
        gmn_tag_set_real(r->score, height->tag, GMN_PARAM_LENGTH,
                         event->stem == GMN_STEM_UP ? length : -length);
    }
}
