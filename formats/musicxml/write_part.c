/* The measures of a part: its voices one after another, with the directions woven in. */
#include "core/sort.h"
#include "formats/musicxml/writer.h"

/* Divisions of a whole note: the most for all of a part, and for one measure. */
enum { MOST_FOR_PART = 4 * 16383, MOST_FOR_MEASURE = 1 << 28, WHEN_ROUNDING = 4 * 10080 };
enum { VOICES_PER_STAFF = 4 };

/* Directions are written with a voice, or else as part of a bar line. */
enum { LEFT_BARLINE = -2, OPENING = -1, RIGHT_BARLINE = INT32_MAX };

typedef struct {
    const gmn_direction *direction;
    int host;
} hosted;

typedef struct {
    mx_writer *w;
    size_t *next_event; /* for each voice */
    int *staff_host;    /* for each staff, its first voice in this measure */
    size_t next_direction;
    GMN_VEC(hosted) hosted;
    GMN_VEC(const gmn_direction *) ordered;
    size_t taken; /* of those two */
} part_state;

static inline int64_t ticks(const mx_writer *w, gmn_frac offset)
{
    if (gmn_is_power_of_two(offset.den) && offset.num < INT32_MAX)
        return (offset.num * w->per_whole + offset.den / 2) >>
               __builtin_ctzll((uint64_t)offset.den);
    if (offset.num < INT32_MAX && offset.den < INT32_MAX)
        return (offset.num * w->per_whole + offset.den / 2) / offset.den;
    return gmn_frac_ticks(offset, w->per_whole);
}

static inline int64_t refine(int64_t per_whole, gmn_frac time)
{
    bool fits = gmn_is_power_of_two(time.den) ? (per_whole & (time.den - 1)) == 0
                                              : per_whole % time.den == 0;
    return fits || per_whole == INT64_MAX ? per_whole : gmn_lcm(per_whole, time.den);
}

/* A tuplet that is drawn a little off its length would be read as rounded, unless both fit. */
static int64_t refine_for_event(int64_t per_whole, const gmn_event *event)
{
    per_whole = refine(refine(per_whole, event->offset), event->duration);
    if (event->actual == event->normal || event->grace)
        return per_whole;
    gmn_frac drawn = gmn_frac_dotted(event->value, event->dots);
    return refine(per_whole, gmn_frac_scale(drawn, event->normal, event->actual));
}

/* What holds every time from the present measure up to `end`. */
static int64_t needed_divisions(const part_state *p, size_t end)
{
    const mx_writer *w = p->w;
    int64_t per_whole = 4;
    for (size_t m = w->measure; m < end; m++)
        per_whole = refine(per_whole, w->notation->measures.at[m].length);
    for (size_t i = p->next_direction;
         i < w->part->directions.count && w->part->directions.at[i].measure < end; i++)
        per_whole = refine(per_whole, w->part->directions.at[i].offset);
    for (size_t v = 0; v < w->part->voices.count; v++) {
        const gmn_part_voice *voice = w->part->voices.at[v];
        for (size_t i = p->next_event[v];
             i < voice->events.count && voice->events.at[i]->measure < end; i++)
            per_whole = refine_for_event(per_whole, voice->events.at[i]);
    }
    return per_whole;
}

/* What a \divisions tag asks for, if it rounds only tuplets, and those only a little; else 0. */
static int64_t asked_divisions(const gmn_part *part)
{
    enum { FEWEST_TO_ROUND = 8 };
    gmn_tag *tag = gmn_marks_find(part->header, GMN_TAG_DIVISIONS);
    int64_t count = tag ? gmn_tag_int(tag, "count", 0) : 0;
    if (count < 1 || count > MOST_FOR_PART / 4)
        return 0;
    GMN_EACH(gmn_part_voice *, voice, part->voices) {
        GMN_EACH(gmn_event *, event, (*voice)->events) {
            gmn_frac ticks = gmn_frac_scale((*event)->duration, 4 * count, 1);
            if (ticks.den != 1 &&
                ((*event)->actual == (*event)->normal || gmn_frac_floor(ticks) < FEWEST_TO_ROUND))
                return 0;
        }
    }
    gmn_tag_use(tag);
    return 4 * count;
}

static void choose_divisions(const part_state *p)
{
    mx_writer *w = p->w;
    int64_t per_whole = needed_divisions(p, w->measure + 1);
    w->rounds = per_whole > MOST_FOR_MEASURE;
    if (w->rounds) {
        gmn_report_loss(w->ctx, GMN_LOSS_ROUNDING, GMN_DIAG_APPROXIMATED, gmn_mx_here(w),
                        "rounded durations that are too fine for MusicXML's divisions");
        per_whole = WHEN_ROUNDING;
    }
    w->new_divisions = per_whole != w->per_whole;
    w->per_whole = per_whole;
}

static inline const gmn_event *next_event(const part_state *p, size_t voice)
{
    const gmn_part_voice *events = p->w->part->voices.at[voice];
    size_t next = p->next_event[voice];
    return next < events->events.count && events->events.at[next]->measure == p->w->measure
               ? events->events.at[next]
               : NULL;
}

/* Returns the first voice that has anything in this measure, or 0. */
static int find_staff_hosts(part_state *p)
{
    const gmn_part *part = p->w->part;
    int first = 0;
    for (size_t staff = 0; staff < part->staff_count; staff++)
        p->staff_host[staff] = -1;
    for (size_t v = part->voices.count; v-- > 0;)
        if (next_event(p, v))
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
        if (!gmn_frac_less(direction->offset, p->w->notation->measures.at[p->w->measure].length))
            return RIGHT_BARLINE;
    } else if (at_start && gmn_mx_is_attribute(direction->tag)) {
        return OPENING;
    }
    int host = direction->staff < 0 ? -1 : p->staff_host[direction->staff];
    return host < 0 ? first_voice : host;
}

static int by_host(const void *a, const void *b)
{
    return GMN_ORDER(((const hosted *)a)->host, ((const hosted *)b)->host);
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

static void host_direction(part_state *p, size_t index, int first_voice)
{
    const mx_writer *w = p->w;
    const gmn_direction *direction = &w->part->directions.at[index];
    bool reversed = is_reversed(w->part, index);
    if (reversed && direction->edge == GMN_EDGE_STOP)
        return;
    int host = host_of(p, direction, first_voice);
    *GMN_PUSH(w->arena, p->hosted) = (hosted){ direction, host };
    if (!reversed)
        return;
    gmn_direction *stop = GMN_NEW(w->arena, gmn_direction);
    *stop = *direction;
    stop->edge = GMN_EDGE_STOP;
    *GMN_PUSH(w->arena, p->hosted) = (hosted){ stop, host };
}

static void gather_directions(part_state *p)
{
    const mx_writer *w = p->w;
    p->hosted.count = p->ordered.count = p->taken = 0;
    if (p->next_direction == w->part->directions.count ||
        w->part->directions.at[p->next_direction].measure > w->measure)
        return;
    int first_voice = find_staff_hosts(p);
    for (; p->next_direction < w->part->directions.count; p->next_direction++) {
        if (w->part->directions.at[p->next_direction].measure > w->measure)
            break;
        host_direction(p, p->next_direction, first_voice);
    }
    GMN_SORT(w->ctx, p->hosted, by_host);
    GMN_EACH(const hosted, item, p->hosted)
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
        if (tick > start && tick >= end)
            return;
        mx_run attributes = leading(*run, gmn_mx_is_attribute),
               bars = leading(*run, gmn_mx_is_barline);
        bool figures = next->tag->kind == GMN_TAG_FIGURES;
        if (tick > start && (attributes.count || bars.count))
            return;
        move_to(w, figures && !has_figures ? tick : GMN_MIN(tick, start));
        size_t count = GMN_MAX(attributes.count + bars.count, 1U);
        if (attributes.count)
            gmn_mx_write_attributes(w, attributes, false);
        else if (bars.count)
            gmn_mx_write_barline(w, bars, "middle");
        else if (figures)
            gmn_mx_write_figures(w, next->tag, figures_duration(w, *run, end));
        else if (tick == start && next->tag->kind == GMN_TAG_INTENS &&
                 gmn_tag_bool(next->tag, "onNote", false))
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
    for (const gmn_event *event; (event = next_event(p, voice)); p->next_event[voice]++) {
        int64_t start = ticks(w, event->offset);
        int64_t end = !w->rounds ? start + ticks(w, event->duration)
                                 : ticks(w, gmn_frac_add(event->offset, event->duration));
        end = event->duration.num ? GMN_MAX(end, start + 1) : start;
        if (run.count)
            write_directions(w, &run, start, end);
        if (start != w->now)
            move_to(w, start);
        gmn_mx_write_event(w, w->part->voices.at[voice], p->next_event[voice], number, end - start);
        w->now = end;
    }
    if (run.count)
        write_directions(w, &run, INT64_MAX, 0);
}

static void open_measure(mx_writer *w, const gmn_measure *measure)
{
    gmn_xml_open(w->out, "measure");
    gmn_xml_set(w->out, "number", measure->number);
    gmn_xml_set_word(w->out, "implicit", measure->implicit ? "yes" : NULL);
    if (w->breaks[w->measure]) {
        gmn_xml_open(w->out, "print");
        gmn_xml_set(w->out, w->breaks[w->measure] == GMN_TAG_NEW_PAGE ? "new-page" : "new-system",
                    "yes");
        gmn_xml_close(w->out);
    }
}

static void write_measure(part_state *p)
{
    mx_writer *w = p->w;
    const gmn_measure *measure = &w->notation->measures.at[w->measure];
    w->now = w->reached = 0;
    gather_directions(p);
    open_measure(w, measure);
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

static bool implies_tie_stops(const gmn_part *part)
{
    gmn_tag *tag = gmn_marks_find(part->header, GMN_TAG_TIE_ENDS);
    if (tag)
        gmn_tag_use(tag);
    return tag && gmn_text_equal(gmn_tag_text(tag, "style"), "implied");
}

void gmn_mx_write_part(mx_writer *w)
{
    part_state p = { .w = w,
                     .next_event = GMN_NEW_ARRAY(w->arena, size_t, w->part->voices.count),
                     .staff_host = GMN_NEW_ARRAY(w->arena, int, w->part->staff_count) };
    GMN_RESERVE(w->arena, p.ordered, 1);
    gmn_mx_find_edges(w);
    w->key = (gmn_key){ 0 };
    w->to_written = (gmn_interval){ 0, 0 };
    w->measure = 0;
    w->repeat_times = 0;
    w->marks_tie_stops = !implies_tie_stops(w->part);
    w->per_whole = asked_divisions(w->part);
    w->rounds = w->per_whole != 0;
    if (!w->rounds)
        w->per_whole = needed_divisions(&p, w->notation->measures.count);
    w->new_divisions = true;
    bool by_measure = w->per_whole > MOST_FOR_PART;
    w->per_whole = by_measure ? 0 : w->per_whole;
    for (; w->measure < w->notation->measures.count; w->measure++) {
        if (by_measure)
            choose_divisions(&p);
        write_measure(&p);
        gmn_xml_settle(w->out);
    }
}
