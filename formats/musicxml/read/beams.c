/* Beams. The outermost is kept, with the breaks in the second; the values give the rest. */
#include "formats/musicxml/read/reader.h"

static gmn_beam beam_named(const char *text)
{
    if (gmn_xml_same(text, "begin"))
        return GMN_BEAM_BEGIN;
    if (gmn_xml_same(text, "continue"))
        return GMN_BEAM_CONTINUE;
    gmn_beam beam = GMN_BEAM_END;
    while (beam <= GMN_BEAM_HOOK_BACK && !gmn_xml_same(text, gmn_mx_beams[beam]))
        beam++;
    return beam <= GMN_BEAM_HOOK_BACK ? beam : GMN_BEAM_NONE;
}

void gmn_mx_read_beams(mx_reader *r, gmn_xml *first)
{
    gmn_event *event = r->event;
    r->notation->beams_given = true;
    uint8_t second_before = r->second_beam;
    r->second_beam = GMN_BEAM_NONE;
    for (gmn_xml *node = first; node; node = gmn_xml_again(node)) {
        int64_t number = gmn_xml_int(gmn_xml_attr(node, "number"), 1);
        gmn_beam beam = beam_named(gmn_xml_text(node));
        bool is_hook = beam > GMN_BEAM_END;
        if (!beam || number < 1 || number > GMN_MOST_BEAMS) {
            gmn_mx_skip(r, node, "of an unknown kind");
            continue;
        }
        if (number == 1)
            event->beam = is_hook ? GMN_BEAM_NONE : (uint8_t)beam;
        if (number == 2) {
            if (beam == GMN_BEAM_BEGIN && event->beam > GMN_BEAM_BEGIN)
                event->beam_break = second_before == GMN_BEAM_END;
            r->second_beam = (uint8_t)beam;
        }
        if (is_hook || (number > 2 && beam == GMN_BEAM_BEGIN) || !event->beam ||
            (number > 1 && r->keeps_layout))
            *GMN_PUSH(r->arena, r->part->inner_beams) =
                (mx_inner_beam){ r->voice, r->voice->events.count - 1, (size_t)number - 1, beam };
    }
}

static void keep_beam(const mx_reader *r, gmn_event *event, size_t level, gmn_beam beam)
{
    gmn_tag *tag = gmn_tag_new(r->score, GMN_TAG_BEAM_LEVEL);
    gmn_tag_set_int(r->score, tag, GMN_PARAM_N, (int64_t)level + 1);
    gmn_tag_set_text(r->score, tag, GMN_PARAM_TYPE, gmn_mx_beams[beam]);
    gmn_notation_add_mark(r->notation, &event->marks, tag, GMN_EDGE_NONE);
}

/* Gives the event what a \beam range can hold, and keeps what the file says as a mark. */
static void replace_beam(const mx_reader *r, gmn_event *event, gmn_beam beam)
{
    if (!gmn_marks_find(event->marks, GMN_TAG_BEAM_LEVEL))
        keep_beam(r, event, 0, event->beam);
    event->beam = (uint8_t)beam;
}

static void close_beam(const mx_reader *r, gmn_event *last)
{
    if (last)
        replace_beam(r, last, last->beam == GMN_BEAM_BEGIN ? GMN_BEAM_NONE : GMN_BEAM_END);
}

/* A \beam runs from a note to a note. One in a file may lack an end, or have it on a rest. */
static void keep_loose_beams(const mx_reader *r, const gmn_part_voice *voice)
{
    gmn_event *open = NULL; /* the last note, if its beam goes on */
    GMN_EACH(gmn_event *const, each, voice->events) {
        gmn_event *event = *each;
        if (!event->notes && event->beam)
            replace_beam(r, event, GMN_BEAM_NONE);
        if (event->grace || !event->notes)
            continue;
        if (event->beam <= GMN_BEAM_BEGIN)
            close_beam(r, open);
        else if (!open)
            replace_beam(r, event, event->beam == GMN_BEAM_END ? GMN_BEAM_NONE : GMN_BEAM_BEGIN);
        open = event->beam == GMN_BEAM_BEGIN || event->beam == GMN_BEAM_CONTINUE ? event : NULL;
    }
    close_beam(r, open);
}

void gmn_mx_check_beams(const mx_reader *r, const mx_part *part)
{
    for (size_t i = 0; r->keeps_layout && i < part->part->voices.count; i++)
        keep_loose_beams(r, part->part->voices.at[i]);
    GMN_EACH(const mx_inner_beam, given, part->inner_beams) {
        gmn_beam beams[GMN_MOST_BEAMS];
        gmn_event *event = given->voice->events.at[given->event];
        if (given->level < gmn_event_beams(given->voice, given->event, beams) &&
            beams[given->level] == given->beam)
            continue;
        if (r->keeps_layout)
            keep_beam(r, event, given->level, given->beam);
        else
            gmn_report_layout(r->ctx, GMN_AT_BAR(part->index, event->measure));
    }
}
