/* One voice's bar as pieces that ABC can spell: gaps filled, lengths drawable, tuplets counted. */
#include "formats/abc/writer.h"

enum {
    FINEST_CUT = 32,
    FINEST_LOOSE_CUT = 8, /* for signs that engravers nudge to where there is room */
    FINEST_VALUE = 128,
    LARGEST_RATIO = 127,
    MOST_DOTS = 3,
    LONGEST_VALUE = 2
};

static bool is_binary(gmn_frac length)
{
    return gmn_is_power_of_two(length.den);
}

bool gmn_abc_is_on_grid(const abc_bar *bar, const abc_direction *sign)
{
    gmn_frac offset = gmn_frac_sub(sign->time, bar->start);
    bool loose = sign->edge || sign->tag->kind == GMN_TAG_INTENS || sign->tag->kind == GMN_TAG_TEXT;
    return is_binary(offset) && offset.den <= (loose ? FINEST_LOOSE_CUT : FINEST_CUT);
}

static int64_t power_of_two_within(int64_t number)
{
    return (int64_t)1 << (63 - __builtin_clzll((uint64_t)number));
}

gmn_frac gmn_abc_drawable_part(gmn_frac length)
{
    int64_t odd = gmn_odd_part(length.num);
    bool dotted_value = gmn_is_power_of_two(odd + 1) && odd < 2 << MOST_DOTS;
    if (dotted_value && gmn_frac_compare(length, (gmn_frac){ 2 * LONGEST_VALUE, 1 }) <= 0)
        return length;
    return gmn_frac_min(gmn_frac_make(power_of_two_within(length.num), length.den),
                        (gmn_frac){ LONGEST_VALUE, 1 });
}

static bool try_ratio(abc_piece *piece, int64_t actual, int64_t normal)
{
    piece->actual = actual;
    piece->normal = normal;
    piece->written =
        actual == normal ? piece->duration : gmn_frac_scale(piece->duration, actual, normal);
    return is_binary(piece->written);
}

/* The tuplet in which an event looks as it should, even if its source rounded its length. */
static bool try_own_ratio(abc_piece *piece)
{
    const gmn_event *event = piece->event;
    if (!event || event->actual <= 1 || !event->normal || event->actual == event->normal)
        return false;
    gmn_frac drawn = gmn_frac_dotted(event->value, event->dots);
    if (try_ratio(piece, event->actual, event->normal) &&
        (gmn_frac_equal(piece->written, drawn) || !piece->first || !piece->last))
        return true;
    gmn_frac ratio = gmn_frac_div(drawn, piece->duration);
    return ratio.num > 1 && ratio.num <= LARGEST_RATIO && ratio.den <= LARGEST_RATIO &&
           try_ratio(piece, ratio.num, ratio.den);
}

/* The event's own tuplet, else none, else its neighbour's, else the simplest that fits. */
static void choose_ratio(const abc_writer *w, abc_piece *piece)
{
    if (try_own_ratio(piece))
        return;
    if (try_ratio(piece, 1, 1))
        return;
    if (w->pieces.count && try_ratio(piece, GMN_LAST(w->pieces).actual, GMN_LAST(w->pieces).normal))
        return;
    int64_t odd = gmn_odd_part(piece->duration.den);
    try_ratio(piece, odd, power_of_two_within(odd));
}

static void add_pieces(abc_writer *w, abc_piece whole)
{
    choose_ratio(w, &whole);
    /* A value too short to draw becomes a longer one in a faster tuplet. */
    while (whole.written.den > FINEST_VALUE && 2 * whole.actual <= LARGEST_RATIO &&
           whole.written.num < whole.written.den)
        try_ratio(&whole, 2 * whole.actual, whole.normal);
    gmn_check_time(w->ctx, whole.written, w->place);
    while (whole.written.num > 0) {
        abc_piece piece = whole;
        piece.written = gmn_abc_drawable_part(whole.written);
        if (gmn_frac_equal(piece.written, whole.written)) {
            *GMN_PUSH(w->arena, w->pieces) = piece;
            return;
        }
        piece.duration = gmn_frac_scale(piece.written, piece.normal, piece.actual);
        piece.last = whole.first = false;
        *GMN_PUSH(w->arena, w->pieces) = piece;
        gmn_check_limit(w->ctx, GMN_LIMIT_EVENTS, w->pieces.count, w->place);
        whole.written = gmn_frac_sub(whole.written, piece.written);
        whole.duration = gmn_frac_sub(whole.duration, piece.duration);
        whole.time = gmn_frac_add(whole.time, piece.duration);
    }
}

typedef struct {
    abc_writer *w;
    const abc_bar *bar;
    abc_queue signs[2]; /* copies of the voice's queues */
} cutter;

/* The first moment within a silence that a field or mark needs, or else its end. */
static gmn_frac next_cut(cutter *c, gmn_frac start, gmn_frac end)
{
    for (size_t i = 0; i < GMN_COUNTOF(c->signs); i++) {
        for (abc_queue *queue = &c->signs[i]; gmn_abc_is_due(queue, end); queue->next++) {
            const abc_direction *sign = &queue->all.at[queue->next];
            if (gmn_frac_less(start, sign->time) && gmn_abc_is_on_grid(c->bar, sign)) {
                end = sign->time;
                break;
            }
        }
    }
    return end;
}

static void add_span(cutter *c, abc_piece piece, gmn_frac end)
{
    const gmn_event *event = piece.event;
    bool can_cut = !event || ((!event->notes || event->cue) && event->actual == event->normal);
    bool last = piece.last;
    while (gmn_frac_less(piece.time, end)) {
        gmn_frac cut = can_cut ? next_cut(c, piece.time, end) : end;
        piece.duration = gmn_frac_sub(cut, piece.time);
        piece.last = last && gmn_frac_equal(cut, end);
        add_pieces(c->w, piece);
        piece.time = cut;
        piece.first = false;
    }
}

static void add_grace(abc_writer *w, abc_piece piece)
{
    piece.duration = GMN_FRAC_ZERO;
    piece.written = gmn_frac_dotted(piece.event->value, piece.event->dots);
    piece.actual = piece.normal = 1;
    if (!piece.event->cue && piece.event->notes)
        *GMN_PUSH(w->arena, w->pieces) = piece;
}

static bool has_tuplet_edge(const abc_piece *piece, gmn_edge edge)
{
    if (!piece->event || !(edge == GMN_EDGE_START ? piece->first : piece->last))
        return false;
    GMN_EACH_LINKED(const gmn_mark, mark, piece->event->marks)
        if (mark->tag->kind == GMN_TAG_TUPLET && mark->edge == edge)
            return true;
    return false;
}

/* ABC programs do not nest tuplets, so each run of one ratio is a tuplet of its own. */
static void count_tuplets(abc_writer *w)
{
    abc_piece *head = NULL;
    GMN_EACH(abc_piece, piece, w->pieces) {
        if (!piece->duration.num)
            continue;
        if (piece->actual == piece->normal) {
            head = NULL;
            continue;
        }
        if (!head || head->actual != piece->actual || head->normal != piece->normal ||
            has_tuplet_edge(piece, GMN_EDGE_START))
            head = piece;
        head->tuplet_size++;
        if (has_tuplet_edge(piece, GMN_EDGE_STOP))
            head = NULL;
    }
}

void gmn_abc_cut_bar(abc_writer *w, abc_out_voice *voice, const abc_bar *bar)
{
    cutter c = { w, bar, { voice->fields, voice->marks } };
    gmn_frac now = bar->start;
    w->pieces.count = 0;
    for (; voice->next_event < voice->source->events.count; voice->next_event++) {
        gmn_event *event = voice->source->events.at[voice->next_event];
        gmn_frac start = gmn_abc_time_of(w, event->measure, event->offset);
        gmn_frac end = gmn_frac_add(start, event->duration);
        if (event->measure > bar->measure ||
            gmn_frac_compare(start, bar->end) >= (event->grace ? 1 : 0))
            break;
        add_span(&c, (abc_piece){ .time = now }, start);
        now = gmn_frac_max(now, start);
        abc_piece piece = { .event = event, .index = voice->next_event, .time = now };
        piece.first = gmn_frac_equal(now, start);
        piece.last = !gmn_frac_less(bar->end, end);
        now = gmn_frac_max(now, gmn_frac_min(end, bar->end));
        if (event->grace)
            add_grace(w, piece);
        else
            add_span(&c, piece, now);
        if (!piece.last)
            break;
    }
    add_span(&c, (abc_piece){ .time = now }, bar->end);
    count_tuplets(w);
}
