#include "performance/timeline.h"

/* A rank is an order, a kind and an index, from the top bit down. */
enum { KIND_SHIFT = 32, ORDER_SHIFT = 34, LAST_ORDER = (1 << 30) - 1 };

static const gmn_due never = { INT64_MAX, UINT64_MAX };

static bool is_before(gmn_due a, gmn_due b)
{
    return a.tick < b.tick || (a.tick == b.tick && a.rank < b.rank);
}

void gmn_queue_push(gmn_arena *arena, gmn_queue *queue, gmn_due due)
{
    GMN_RESERVE(arena, *queue, queue->count + 1);
    size_t hole = queue->count++;
    for (; hole && is_before(due, queue->at[(hole - 1) / 2]); hole = (hole - 1) / 2)
        queue->at[hole] = queue->at[(hole - 1) / 2];
    queue->at[hole] = due;
}

gmn_due gmn_queue_pop(gmn_queue *queue)
{
    gmn_due first = queue->at[0], last = queue->at[--queue->count];
    size_t hole = 0;
    for (size_t child = 1; child < queue->count; hole = child, child = 2 * hole + 1) {
        child += child + 1 < queue->count && is_before(queue->at[child + 1], queue->at[child]);
        if (!is_before(queue->at[child], last))
            break;
        queue->at[hole] = queue->at[child];
    }
    queue->at[hole] = last;
    return first;
}

int64_t gmn_nearest_tick(gmn_frac time, int64_t grid)
{
    return time.num > 0 ? GMN_MIN(gmn_frac_ticks(time, grid), INT64_MAX / 4) : 0;
}

static uint64_t rank_of(uint32_t order, gmn_timed_kind kind, size_t index)
{
    return (uint64_t)GMN_MIN(order, (uint32_t)LAST_ORDER) << ORDER_SHIFT |
           (uint64_t)kind << KIND_SHIFT | index;
}

static inline gmn_due start_at(const gmn_timeline *timeline, size_t index)
{
    if (index == timeline->track->sounds.count)
        return never;
    const gmn_sound *sound = &timeline->track->sounds.at[index];
    return (gmn_due){ gmn_tick_at(sound->onset, timeline->grid),
                      rank_of(sound->start_order, GMN_TIMED_START, index) };
}

static gmn_due message_at(const gmn_timeline *timeline, size_t index)
{
    if (index == timeline->track->messages.count)
        return never;
    const gmn_message *message = &timeline->track->messages.at[index];
    return (gmn_due){ gmn_tick_at(message->time, timeline->grid),
                      rank_of(message->order, GMN_TIMED_MESSAGE, index) };
}

gmn_timeline gmn_timeline_of(gmn_arena *arena, const gmn_track *track, int64_t grid)
{
    gmn_timeline timeline = { .arena = arena, .track = track, .grid = grid };
    timeline.start = start_at(&timeline, 0);
    timeline.message = message_at(&timeline, 0);
    return timeline;
}

static void begin_sound(gmn_timeline *timeline, gmn_timed *start)
{
    const gmn_sound *sound = &timeline->track->sounds.at[start->index];
    start->end = gmn_sound_end_tick(sound, start->tick, timeline->grid);
    gmn_timed_kind kind = start->end == start->tick ? GMN_TIMED_INSTANT_END : GMN_TIMED_END;
    gmn_queue_push(timeline->arena, &timeline->ends,
                   (gmn_due){ start->end, rank_of(sound->end_order, kind, start->index) });
    timeline->start = start_at(timeline, start->index + 1);
}

bool gmn_timeline_next(gmn_timeline *timeline, gmn_timed *out)
{
    gmn_due next =
        is_before(timeline->message, timeline->start) ? timeline->message : timeline->start;
    if (timeline->ends.count && is_before(timeline->ends.at[0], next))
        next = gmn_queue_pop(&timeline->ends);
    else if (next.tick == never.tick)
        return false;
    *out = (gmn_timed){ next.tick, next.tick, (gmn_timed_kind)(next.rank >> KIND_SHIFT & 3),
                        (uint32_t)next.rank };
    if (out->kind == GMN_TIMED_START)
        begin_sound(timeline, out);
    else if (out->kind == GMN_TIMED_MESSAGE)
        timeline->message = message_at(timeline, out->index + 1);
    return true;
}

int64_t gmn_source_grid(const gmn_performance *performance)
{
    /* A whole note lasts two seconds at the tempo that holds where none is given. */
    int64_t frames = performance->frames == 29 ? 30 : performance->frames;
    return (frames ? 2 * frames : 4) * performance->division;
}

/* False if the time needs too fine a grid. */
static inline bool refine(int64_t *ticks, gmn_frac time, int64_t most)
{
    if (time.den <= *ticks && (uint32_t)*ticks % (uint32_t)time.den == 0)
        return true;
    int64_t finer = gmn_lcm(*ticks, time.den);
    if (finer <= most)
        *ticks = finer;
    return finer <= most;
}

gmn_grid gmn_grid_for(const gmn_performance *performance, int64_t least, int64_t most)
{
    /* Where not all fit, what is heard most has the first claim. */
    gmn_grid grid = { .ticks = least };
    GMN_EACH(gmn_track *const, track, performance->tracks)
        GMN_EACH(const gmn_sound, sound, (*track)->sounds)
            grid.rounds_times |= !refine(&grid.ticks, sound->onset, most);
    GMN_EACH(gmn_track *const, track, performance->tracks)
        GMN_EACH(const gmn_sound, sound, (*track)->sounds)
            grid.rounds_lengths |= !refine(&grid.ticks, sound->duration, most);
    GMN_EACH(gmn_track *const, track, performance->tracks)
        GMN_EACH(const gmn_message, message, (*track)->messages)
            grid.rounds_times |= !refine(&grid.ticks, message->time, most);
    GMN_EACH(const gmn_tempo_change, tempo, performance->tempos)
        grid.rounds_times |= !refine(&grid.ticks, tempo->time, most);
    return grid;
}
