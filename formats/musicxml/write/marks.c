/* Elements from the table of marks, and the numbers that pair the edges of lines and spans. */
#include "formats/musicxml/write/writer.h"

static void record_edge(mx_writer *w, const gmn_tag *tag, gmn_edge edge)
{
    if (edge != GMN_EDGE_NONE)
        gmn_tag_map_set(&w->edges, tag, gmn_tag_map_get(&w->edges, tag) | 1U << edge);
}

static bool starts_slur(const gmn_mark *mark)
{
    return mark->edge == GMN_EDGE_START && mark->tag->kind == GMN_TAG_SLUR;
}

/* Gives this mark the first in `order` of the slurs that start with it or after it. */
static void take_first_slur(gmn_mark *mark)
{
    enum { FARTHEST = 64 };
    size_t seen = 0;
    for (gmn_mark *other = mark->next; other && seen++ < FARTHEST; other = other->next) {
        gmn_tag *tag = other->tag;
        if (starts_slur(other) &&
            gmn_tag_int(tag, GMN_PARAM_ORDER, 1) < gmn_tag_int(mark->tag, GMN_PARAM_ORDER, 1)) {
            other->tag = mark->tag;
            mark->tag = tag;
        }
    }
}

static void record_marks(mx_writer *w, gmn_mark *marks)
{
    GMN_EACH_LINKED(gmn_mark, mark, marks) {
        if (starts_slur(mark))
            take_first_slur(mark);
        record_edge(w, mark->tag, mark->edge);
    }
}

void gmn_mx_find_edges(mx_writer *w)
{
    w->edges = w->half_written = (gmn_tag_map){ .arena = w->arena };
    GMN_EACH(const gmn_direction, direction, w->part->directions)
        record_edge(w, direction->tag, direction->edge);
    GMN_EACH(gmn_part_voice *, voice, w->part->voices)
        GMN_EACH(gmn_event *, event, (*voice)->events)
            if ((*event)->marks)
                record_marks(w, (*event)->marks);
    memset(w->numbered, 0, sizeof w->numbered);
}

/*
 * The number, from 0, that the tag's `pair` asks for; or -1. A source may give two lines the same
 * one at once, but a line that was added later must not be mistaken for them.
 */
static int take_stated_number(mx_writer *w, mx_numbers *numbers, gmn_tag *tag)
{
    int64_t stated = gmn_tag_int(tag, GMN_PARAM_PAIR, 0);
    if (stated < 1 || stated > MX_MOST_NUMBERS)
        return -1;
    gmn_tag **holder = &numbers->open[stated - 1];
    bool is_last_edge = gmn_tag_map_get(&w->half_written, tag) ||
                        gmn_tag_map_get(&w->edges, tag) != (MX_HAS_START | MX_HAS_STOP);
    if (!is_last_edge && *holder && !gmn_tag_peek(*holder, GMN_PARAM_PAIR))
        return -1;
    gmn_tag_map_set(&w->half_written, tag, !is_last_edge);
    if (!is_last_edge)
        *holder = tag;
    numbers->highest = GMN_MAX(numbers->highest, (int)stated);
    return (int)stated - 1;
}

static int take_number(mx_writer *w, mx_numbers *numbers, gmn_tag *tag)
{
    gmn_tag **open = numbers->open;
    for (int held = 0; held < numbers->highest; held++) {
        if (open[held] == tag) {
            open[held] = NULL;
            if (w->half_written.count)
                gmn_tag_map_set(&w->half_written, tag, false);
            return held;
        }
    }
    int number = tag->params ? take_stated_number(w, numbers, tag) : -1;
    if (number >= 0)
        return number;
    /* Starts and stops with no partner keep out of the way, or a reader would find them one. */
    uint32_t edges = gmn_tag_map_get(&w->edges, tag);
    number = MX_MOST_NUMBERS - (edges == MX_HAS_START ? 1 : 2);
    if (!open[number] && (edges == MX_HAS_START || edges == MX_HAS_STOP))
        return number;
    for (number = 0; number < MX_MOST_NUMBERS - 1 && open[number];)
        number++;
    if (open[number])
        gmn_report_altered(w->ctx, tag, gmn_mx_here(w),
                           "MusicXML cannot tell more than 16 %s apart at once",
                           gmn_tag_table[tag->kind].noun);
    open[number] = edges == (MX_HAS_START | MX_HAS_STOP) ? tag : NULL;
    numbers->highest = GMN_MAX(numbers->highest, number + 1);
    return number;
}

void gmn_mx_set_number(mx_writer *w, gmn_tag *tag, gmn_tag_kind family)
{
    if (!w->numbered[family])
        w->numbered[family] = GMN_NEW(w->arena, mx_numbers);
    gmn_xml_set_int(w->out, "number", take_number(w, w->numbered[family], tag) + 1);
}

void gmn_mx_open_mark(mx_writer *w, const mx_mark *mark, gmn_tag *tag, gmn_edge edge)
{
    gmn_tag_use(tag);
    gmn_xml_open(w->out, mark->element);
    bool is_line = gmn_role(tag) == GMN_ROLE_LINE || gmn_role(tag) == GMN_ROLE_SPAN;
    if (is_line && edge == GMN_EDGE_STOP)
        gmn_xml_set_word(w->out, "type", "stop");
    else if (mark->attribute.name)
        gmn_xml_set_word(w->out, mark->attribute.name, mark->attribute.value);
    else if (is_line)
        gmn_xml_set_word(w->out, "type", "start");
    if (is_line && !(mark->flags & MX_UNNUMBERED))
        gmn_mx_set_number(w, tag, tag->kind == GMN_TAG_DIM ? GMN_TAG_CRESC : tag->kind);
    if (mark->home <= MX_DIRECTION_TYPE)
        gmn_mx_put_layout(w, tag, gmn_mx_end_of(edge));
}

void gmn_mx_close_mark(mx_writer *w, const mx_mark *mark, gmn_tag *tag, gmn_edge edge)
{
    gmn_mx_write_fields(w->out,
                        edge == GMN_EDGE_STOP ? gmn_mx_stop_fields(tag->kind) : mark->fields, tag);
    gmn_xml_close(w->out);
}
