/* The measures of a part: its voices one after another, with the directions woven in. */
#include "core/sort.h"
#include "formats/musicxml/write/writer.h"

enum { VOICES_PER_STAFF = 4 };

/* Directions are written with a voice, or else as part of a bar line. */
enum { LEFT_BARLINE = -2, OPENING = -1, RIGHT_BARLINE = INT32_MAX };

typedef struct {
    mx_writer *w;
    int *staff_host; /* for each staff, its first voice in this measure */
    mx_hosted_list hosted;
    GMN_VEC(const gmn_direction *) ordered;
    size_t taken; /* of those two */
} part_state;

static inline int64_t ticks(const mx_writer *w, gmn_frac offset)
{
    if (offset.num >= INT32_MAX || offset.den >= INT32_MAX)
        return gmn_frac_ticks(offset, w->per_whole);
    int64_t scaled = offset.num * w->per_whole + (w->rounds_down ? 0 : offset.den / 2);
    return gmn_is_power_of_two(offset.den) ? scaled >> __builtin_ctzll((uint64_t)offset.den)
                                           : scaled / offset.den;
}

/* Returns the first voice that has anything in this measure, or 0. */
static int find_staff_hosts(part_state *p)
{
    const gmn_part *part = p->w->part;
    int first = 0;
    for (size_t staff = 0; staff < part->staff_count; staff++)
        p->staff_host[staff] = -1;
    for (size_t v = part->voices.count; v-- > 0;)
        if (gmn_mx_next_event(p->w, v))
            first = p->staff_host[part->voices.at[v]->staff] = (int)v;
    return first;
}

static int host_of(const part_state *p, const gmn_direction *direction, int first_voice)
{
    bool at_start = direction->offset.num == 0;
    if (direction->tag->kind == GMN_TAG_VOLTA)
        return direction->edge == GMN_EDGE_STOP ? RIGHT_BARLINE : LEFT_BARLINE;
    if (gmn_mx_is_barline(direction->tag)) {
        if (at_start)
            return LEFT_BARLINE;
        if (!gmn_frac_less(direction->offset, p->w->measures->at[p->w->measure].length))
            return RIGHT_BARLINE;
    } else if (at_start && gmn_mx_is_attribute(direction->tag)) {
        return OPENING;
    }
    int host = direction->staff < 0 ? -1 : p->staff_host[direction->staff];
    return host < 0 ? first_voice : host;
}

static int by_host(const void *a, const void *b)
{
    return GMN_ORDER(((const mx_hosted *)a)->host, ((const mx_hosted *)b)->host);
}

/* A line of no length may have its stop listed first, even in the bar before. */
static bool is_reversed(const gmn_part *part, size_t index)
{
    enum { REACH = 32 };
    const gmn_direction *edge = &part->directions.at[index];
    if (!edge->edge || edge->tag->kind == GMN_TAG_VOLTA)
        return false;
    bool stops = edge->edge == GMN_EDGE_STOP;
    size_t room = stops ? part->directions.count - 1 - index : index;
    for (size_t i = 1; i <= room && i <= REACH; i++) {
        const gmn_direction *other = stops ? edge + i : edge - i;
        if (other->tag == edge->tag)
            return true;
        if (other->measure > edge->measure + 1 || other->measure + 1 < edge->measure)
            break;
    }
    return false;
}

/* The stop of a line may be on another staff than its start. */
static const gmn_direction *on_its_staff(const mx_writer *w, const gmn_direction *stop)
{
    int64_t staff = gmn_tag_int(stop->tag, GMN_PARAM_STAFF2, 0);
    if (staff < 1 || (size_t)staff > w->part->staff_count)
        return stop;
    gmn_direction *moved = GMN_NEW(w->arena, gmn_direction);
    *moved = *stop;
    moved->staff = (int)staff - 1;
    return moved;
}

static void host_direction(part_state *p, size_t index, int first_voice)
{
    const mx_writer *w = p->w;
    const gmn_direction *direction = &w->part->directions.at[index];
    bool reversed = is_reversed(w->part, index);
    if (reversed && direction->edge == GMN_EDGE_STOP)
        return;
    if (direction->edge == GMN_EDGE_STOP)
        direction = on_its_staff(w, direction);
    int host = host_of(p, direction, first_voice);
    *GMN_PUSH(w->arena, p->hosted) = (mx_hosted){ direction, .host = host };
    if (!reversed)
        return;
    gmn_direction *stop = GMN_NEW(w->arena, gmn_direction);
    *stop = *direction;
    stop->edge = GMN_EDGE_STOP;
    *GMN_PUSH(w->arena, p->hosted) = (mx_hosted){ stop, .host = host };
}

static void gather_directions(part_state *p)
{
    mx_writer *w = p->w;
    p->hosted.count = p->ordered.count = p->taken = 0;
    if (w->next_direction == w->part->directions.count ||
        w->part->directions.at[w->next_direction].measure > w->measure)
        return;
    int first_voice = find_staff_hosts(p);
    for (; w->next_direction < w->part->directions.count; w->next_direction++) {
        if (w->part->directions.at[w->next_direction].measure > w->measure)
            break;
        host_direction(p, w->next_direction, first_voice);
    }
    if (!gmn_mx_restore_order(w, &p->hosted))
        GMN_SORT(w->ctx, p->hosted, by_host);
    GMN_EACH(const mx_hosted, item, p->hosted)
        *GMN_PUSH(w->arena, p->ordered) = item->direction;
}

static mx_run take_run(part_state *p, int host)
{
    mx_run run = { p->ordered.at + p->taken, 0 };
    for (; p->taken < p->hosted.count && p->hosted.at[p->taken].host == host; p->taken++)
        run.count++;
    return run;
}

static void advance(mx_run *run, size_t count)
{
    run->at += count;
    run->count -= count;
}

static void move_to(mx_writer *w, int64_t tick)
{
    if (tick == w->now)
        return;
    gmn_xml_open(w->out, tick < w->now ? "backup" : "forward");
    gmn_xml_put_int(w->out, "duration", tick < w->now ? w->now - tick : tick - w->now);
    gmn_xml_close(w->out);
    w->reached = GMN_MAX(w->reached, GMN_MAX(w->now, tick));
    w->now = tick;
}

/* The start of the run that is of one sort and time. */
static mx_run leading(mx_run run, bool (*is_of_sort)(const gmn_tag *tag))
{
    size_t count = 0;
    while (count < run.count && is_of_sort(run.at[count]->tag) &&
           gmn_frac_equal(run.at[count]->offset, run.at[0]->offset))
        count++;
    return (mx_run){ run.at, count };
}

/* Figures have no offset: each lasts until the next under the same note. */
static int64_t figures_duration(const mx_writer *w, mx_run run, int64_t end)
{
    int64_t start = ticks(w, run.at[0]->offset);
    for (size_t i = 1; i < run.count && ticks(w, run.at[i]->offset) < end; i++)
        if (run.at[i]->tag->kind == GMN_TAG_FIGURES)
            return ticks(w, run.at[i]->offset) - start;
    return start > w->now ? end - start : 0;
}

/*
 * Writes the directions that come before `end`. Those after `start` fall inside the note that
 * follows, and get an offset if they can have one.
 */
static void write_directions(mx_writer *w, mx_run *run, int64_t start, int64_t end)
{
    bool has_figures = false;
    while (run->count) {
        const gmn_direction *next = run->at[0];
        int64_t tick = ticks(w, next->offset);
        gmn_frac anchor = next->offset;
        bool has_anchor = next->tag->params && gmn_mx_find_anchor(w, next, &anchor);
        int64_t due = has_anchor ? ticks(w, anchor) : tick;
        if (due > start && due >= end)
            return;
        mx_run attributes = leading(*run, gmn_mx_is_attribute),
               bars = leading(*run, gmn_mx_is_barline);
        bool figures = next->tag->kind == GMN_TAG_FIGURES;
        if (tick > start && (attributes.count || bars.count))
            return;
        move_to(w, figures && !has_figures ? tick : has_anchor ? due : GMN_MIN(tick, start));
        size_t count = GMN_MAX(attributes.count + bars.count, 1U);
        if (attributes.count)
            gmn_mx_write_attributes(w, attributes, false);
        else if (bars.count)
            gmn_mx_write_barline(w, bars, "middle");
        else if (figures)
            gmn_mx_write_figures(w, next->tag, figures_duration(w, *run, end));
        else if (tick == start && next->tag->kind == GMN_TAG_INTENS &&
                 gmn_tag_bool(next->tag, GMN_PARAM_ON_NOTE, false))
            *GMN_PUSH(w->arena, w->note_dynamics) = next->tag;
        else
            count = gmn_mx_write_direction(w, *run, tick - w->now);
        has_figures |= figures && tick == start;
        advance(run, count);
    }
}

static void write_voice(part_state *p, size_t voice, int number)
{
    mx_writer *w = p->w;
    mx_run run = take_run(p, (int)voice);
    for (const gmn_event *event; (event = gmn_mx_next_event(w, voice)); w->next_event[voice]++) {
        int64_t start = ticks(w, event->offset);
        int64_t end = !w->rounds ? start + ticks(w, event->duration)
                                 : ticks(w, gmn_frac_add(event->offset, event->duration));
        end = event->duration.num ? GMN_MAX(end, start + 1) : start;
        if (run.count)
            write_directions(w, &run, start, end);
        if (start != w->now)
            move_to(w, start);
        gmn_mx_write_event(w, w->part->voices.at[voice], w->next_event[voice], number, end - start);
        w->now = end;
    }
    if (run.count)
        write_directions(w, &run, INT64_MAX, 0);
}

/* Whether a measure of the common ones starts at that time. */
static bool is_common_bar_line(const gmn_notation *notation, gmn_frac time)
{
    size_t index = 0;
    GMN_BISECT(index, notation->measures.count - 1,
               gmn_frac_less(notation->measures.at[index].start, time));
    return gmn_frac_equal(notation->measures.at[index].start, time);
}

/* MusicXML has no element for a movement, but a bookmark names a place. */
static void write_movement(mx_writer *w, gmn_tag *movement)
{
    w->movement_count = w->measure ? GMN_MAX(w->movement_count, 1U) + 1 : 1;
    gmn_xml_open(w->out, "bookmark");
    gmn_xml_set(w->out, "id", gmn_arena_printf(w->arena, MX_MOVEMENT_ID "%zu", w->movement_count));
    gmn_xml_set(w->out, "name", gmn_tag_text(movement, GMN_PARAM_NAME));
    gmn_xml_close(w->out);
}

static void open_measure(mx_writer *w, const gmn_measure *measure, mx_run directions)
{
    bool is_own = w->part->own_measures.count;
    gmn_xml_open(w->out, "measure");
    gmn_xml_set(w->out, "number", measure->number);
    gmn_xml_set_word(w->out, "implicit", measure->implicit ? "yes" : NULL);
    if (is_own && !is_common_bar_line(w->notation, measure->start))
        gmn_xml_set_word(w->out, "non-controlling", "yes");
    if (directions.count || w->widths)
        gmn_mx_set_width(w, directions);
    if (measure->movement && !w->part_index && !is_own)
        write_movement(w, measure->movement);
    gmn_mx_write_print(w, directions);
}

static void write_measure(part_state *p)
{
    mx_writer *w = p->w;
    const gmn_measure *measure = &w->measures->at[w->measure];
    w->now = w->reached = 0;
    gather_directions(p);
    open_measure(w, measure, (mx_run){ p->ordered.at, p->ordered.count });
    gmn_mx_write_barline(w, take_run(p, LEFT_BARLINE), "left");
    gmn_mx_write_attributes(w, take_run(p, OPENING), w->measure == 0);
    int number = 0;
    for (size_t v = 0; v < w->part->voices.count; v++) {
        number = GMN_MAX(number, VOICES_PER_STAFF * w->part->voices.at[v]->staff) + 1;
        write_voice(p, v, number);
    }
    mx_run without_voice = take_run(p, 0), closing = take_run(p, RIGHT_BARLINE);
    write_directions(w, &without_voice, INT64_MAX, 0);
    int64_t length = ticks(w, measure->length);
    if (GMN_MAX(w->reached, w->now) < length)
        move_to(w, length);
    gmn_mx_write_barline(w, closing, "right");
    gmn_xml_close(w->out);
}

void gmn_mx_write_part(mx_writer *w)
{
    part_state p = { .w = w, .staff_host = GMN_NEW_ARRAY(w->arena, int, w->part->staff_count) };
    GMN_RESERVE(w->arena, p.ordered, 1);
    w->measures = gmn_part_measures(w->notation, w->part);
    gmn_mx_find_edges(w);
    w->key = (gmn_key){ 0 };
    w->to_written = (gmn_interval){ 0, 0 };
    w->measure = w->next_direction = 0;
    w->next_event = GMN_NEW_ARRAY(w->arena, size_t, w->part->voices.count);
    w->staff_sizes = GMN_NEW_ARRAY(w->arena, double, w->part->staff_count);
    w->repeat_times = 0;
    w->undrawn_ties = NULL;
    bool by_measure = !gmn_mx_divide_part(w);
    for (; w->measure < w->measures->count; w->measure++) {
        if (by_measure)
            gmn_mx_divide_measure(w);
        write_measure(&p);
        gmn_xml_settle(w->out);
    }
}
