/* A track's starts, ends and messages as one stream, counted in ticks. */
#ifndef GMN_PERFORMANCE_TIMELINE_H
#define GMN_PERFORMANCE_TIMELINE_H

#include "performance/performance.h"

/* Events that share a tick and an order come by kind, and then as they stand in the track. */
typedef enum {
    GMN_TIMED_END,
    GMN_TIMED_MESSAGE,
    GMN_TIMED_START,
    GMN_TIMED_INSTANT_END /* of a note that has no length */
} gmn_timed_kind;

typedef struct {
    int64_t tick, end; /* the end is that of a note which starts here */
    gmn_timed_kind kind;
    size_t index; /* in the track's sounds or messages */
} gmn_timed;

/* A queue that hands out the least tick first, and among equals the least rank. */
typedef struct {
    int64_t tick;
    uint64_t rank;
} gmn_due;

typedef GMN_VEC(gmn_due) gmn_queue;

void gmn_queue_push(gmn_arena *arena, gmn_queue *queue, gmn_due due);
/* The queue must not be empty. */
gmn_due gmn_queue_pop(gmn_queue *queue);

/* Holds only the notes that are sounding. */
typedef struct {
    gmn_arena *arena;
    const gmn_track *track;
    int64_t grid;
    gmn_due start, message;
    gmn_queue ends;
} gmn_timeline;

/* The grid is the number of ticks in a whole note. */
gmn_timeline gmn_timeline_of(gmn_arena *arena, const gmn_track *track, int64_t grid);
/* False at the end. */
bool gmn_timeline_next(gmn_timeline *timeline, gmn_timed *out);

/* Nearly every time lies on the grid, and then takes one short division. */
static inline bool gmn_is_on_grid(gmn_frac time, int64_t grid, int64_t *tick)
{
    if ((time.num | time.den | grid) >> 30)
        return false;
    uint32_t step = (uint32_t)grid / (uint32_t)time.den;
    *tick = time.num * step;
    return step * time.den == grid;
}

/* Never one before 0. */
int64_t gmn_nearest_tick(gmn_frac time, int64_t grid);

static inline int64_t gmn_tick_at(gmn_frac time, int64_t grid)
{
    int64_t tick = 0;
    return gmn_is_on_grid(time, grid, &tick) ? tick : gmn_nearest_tick(time, grid);
}

/* For a sound whose first tick is known. The sum is rounded, so that notes which meet still do. */
static inline int64_t gmn_sound_end_tick(const gmn_sound *sound, int64_t start, int64_t grid)
{
    int64_t length = 0;
    if (gmn_is_on_grid(sound->duration, grid, &length))
        return start + length;
    int64_t end = gmn_nearest_tick(gmn_frac_add(sound->onset, sound->duration), grid);
    return GMN_MAX(start, end);
}

/* The ticks in a whole note of the performance's source; 0 if it had none. */
int64_t gmn_source_grid(const gmn_performance *performance);

typedef struct {
    int64_t ticks;
    bool rounds_times, rounds_lengths;
} gmn_grid;

/* The least multiple of `least` that all times lie on, leaving out those that need over `most`,
 * which is below 2^32. */
gmn_grid gmn_grid_for(const gmn_performance *performance, int64_t least, int64_t most);

#endif
