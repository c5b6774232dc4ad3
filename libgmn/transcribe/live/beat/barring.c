/*
 * Places the bar lines of tracked chords. The tracker's beam soon forgets all but one way to bar
 * a passage; here every likely place in the bar is followed from the first chord to the last. The
 * rhythm stays as it is, except where a hesitation, another step or a short bar puts the bars
 * right.
 */
#include "transcribe/live/beat/tracker.h"

enum { STEPS = GMN_LIVE_STEPS, TEMPO_SPAN = 4 };

/* The limits below were chosen by trial; the fitted values are in the model. */
/* The first bars, and all after a given pickup, move only at a step that cost this much. */
static const float lost_count = 3;
/* A step that cost less than this is never changed, which saves time and loses nothing. */
static const float good_fit = 0.5f;
/* A state is dropped when it is so many short bars' cost behind the best. */
static const float dropped_behind = 1.25f;
/* An upbeat costs at most this share of a short bar. */
static const float upbeat_share = 0.8f;
/* A hesitation adds at least these seconds to a step, and multiplies it by this at least. */
static const float shortest_hesitation = 0.4f, hesitation_factor = 1.45f;
/*
 * A short piece has few bars that can speak for a hesitation, so there it costs less: its fitted
 * cost goes with this power of the piece's length, up to usual_chords.
 */
static const float hesitation_growth = 0.4f;
/* It also costs less in place of a rare step: for these costs of that step, down to a fifth. */
static const float usual_step_cost = 3, rarest_step_cost = 10, rarity_weight = 0.5f;
/* Any other step is within this factor of the tracked one. */
enum { OTHER_STEP_FACTOR = 2 };
/* Accents and grammar were fitted to bars of up to four beats, and say less of longer ones. */
enum { MOST_USUAL_BEATS = 4 };
static const float unusual_meter_trust = 0.35f;
/* The number of chords for which the weights of a piece's first and last chords are given. */
static const float usual_chords = 1000;

typedef struct {
    float cost;
    int place;
    uint8_t step;
} state;

/* How a chord's states were reached. */
typedef struct {
    int best_before; /* the place of the best state of the chord before, where a short bar ends */
    uint8_t *ways;   /* for each place on the grid */
} column;

/* A way is the index of another step, or one of these. */
enum { AS_TRACKED = STEPS, SHORT_BAR };

typedef struct {
    const gmn_live_search *search;
    const gmn_live_tracking *rules;
    const uint8_t *levels;
    int *index_of; /* each place's index among those on the grid, or -1 */
    size_t grid_places;
    state *now, *next; /* costs in `now` are relative to its best */
    size_t now_count, next_count, best;
    size_t *slots; /* for each place, 1 more than the index of its state in `next`, or 0 */
    float margin;
    float trust; /* in the accents and the grammar */
    float ends;  /* the weight of the first and last chords, which grows with the piece's length */
    float hesitation; /* its cost in this piece, where the long step is a usual one */
    float accents[GMN_LIVE_OFF_GRID + 1];
} bar_search;

static inline void reach(bar_search *s, column *col, state arrival, uint8_t way)
{
    int index = s->index_of[arrival.place];
    size_t *slot = &s->slots[arrival.place];

    arrival.cost += s->accents[s->levels[arrival.place]];
    if (index < 0 || (*slot && s->next[*slot - 1].cost <= arrival.cost))
        return;
    if (!*slot)
        *slot = ++s->next_count;
    s->next[*slot - 1] = arrival;
    col->ways[index] = way;
}

/* Makes the states that were reached the present ones. Returns the cost of the best. */
static float move_on(bar_search *s)
{
    float least = GMN_LIVE_NEVER;

    for (size_t i = 0; i < s->next_count; i++)
        least = GMN_MIN(least, s->next[i].cost);
    size_t count = 0, best = 0;

    for (state *next = s->next; next < s->next + s->next_count; next++) {
        s->slots[next->place] = 0;
        best = next->cost == least ? count : best;
        s->now[count] = (state){ next->cost - least, next->place, next->step };
        count += next->cost - least < s->margin;
    }
    s->best = best;
    s->now_count = count;
    s->next_count = 0;
    return least;
}

static inline int place_after(const bar_search *s, int place, int ticks)
{
    int bar = s->search->meter.bar;
    int reached = place + ticks - (place + ticks >= bar) * bar;

    return reached < bar ? reached : reached % bar;
}

static inline state after_step(const bar_search *s, const state *from, size_t step, float extra)
{
    const float *costs = gmn_live_step_costs(s->search->grammar, from->place, from->step);

    return (state){ from->cost + s->trust * s->rules->bar_grammar * costs[step] + extra,
                    place_after(s, from->place, gmn_live_steps[step]), (uint8_t)step };
}

/* What it costs to read a gap of `heard` ticks as a step. */
static float misfit(const bar_search *s, float heard, int step)
{
    float slack = s->rules->jitter / s->search->tempo;
    float off = gmn_live_log((heard + slack) / ((float)step + slack)) / s->rules->spread;

    return s->rules->tail * gmn_live_log(1 + off * off / 16);
}

static void take_tracked_step(bar_search *s, column *col, int64_t ticks, size_t step)
{
    int shift = (int)(ticks % s->search->meter.bar);

    for (const state *from = s->now; from < s->now + s->now_count; from++)
        reach(s, col,
              step < STEPS ? after_step(s, from, step, 0)
                           : (state){ from->cost, place_after(s, from->place, shift), from->step },
              AS_TRACKED);
}

static void take_short_bar(bar_search *s, column *col, size_t step)
{
    state arrival = after_step(s, &s->now[s->best], step, s->rules->short_bar);

    if (arrival.place % s->search->meter.beat == 0)
        reach(s, col, (state){ arrival.cost, 0, arrival.step }, SHORT_BAR);
}

static float hesitation_cost(const bar_search *s, int64_t ticks)
{
    const state *best = &s->now[s->best];
    size_t step = gmn_live_step_index(ticks);
    float rarity = step < STEPS
                       ? gmn_live_step_costs(s->search->grammar, best->place, best->step)[step]
                       : rarest_step_cost;

    rarity = GMN_CLAMP(rarity, usual_step_cost, rarest_step_cost) - usual_step_cost;
    return s->hesitation / (1 + rarity_weight * rarity);
}

/* Only the best state tries a step that merely fits worse; every state tries a hesitation. */
static void take_other_steps(bar_search *s, column *col, int64_t ticks, float heard,
                             bool may_differ)
{
    float tracked = may_differ ? misfit(s, heard, (int)GMN_MIN(ticks, INT16_MAX)) : 0;
    float least_added = shortest_hesitation / s->search->tempo;

    for (uint8_t step = 0; step < STEPS && gmn_live_steps[step] <= OTHER_STEP_FACTOR * ticks;
         step++) {
        int length = gmn_live_steps[step];
        bool hesitates =
            length < ticks && length % (GMN_LIVE_QUARTER / 4) == 0 &&
            heard > GMN_MAX((float)length + least_added, hesitation_factor * (float)length);

        float hesitation = hesitates ? hesitation_cost(s, ticks) : 0;

        for (size_t i = 0; hesitates && i < s->now_count; i++)
            reach(s, col, after_step(s, &s->now[i], step, hesitation), step);
        if (!may_differ || OTHER_STEP_FACTOR * length < ticks || length == ticks ||
            s->index_of[place_after(s, s->now[s->best].place, length)] < 0)
            continue;
        float cost = s->rules->other_step + GMN_MAX(misfit(s, heard, length) - tracked, 0.0f);

        reach(s, col, after_step(s, &s->now[s->best], step, cost), step);
    }
}

/* The gap before a chord in ticks, at the tempo of the steps around it. */
static float ticks_heard(const bar_search *s, const gmn_live_chord *chords, size_t count,
                         size_t index)
{
    const gmn_live_chord *from = &chords[index - GMN_MIN(index, TEMPO_SPAN)],
                         *chord = &chords[index];
    const gmn_live_chord *to = &chords[GMN_MIN(index + TEMPO_SPAN, count - 1)];
    double gap = chord->time - chord[-1].time;
    /* A sixteenth at the piece's tempo is added, so that there is always a tempo. */
    double ticks =
        (double)(to->tick - chord->tick + chord[-1].tick - from->tick) + GMN_LIVE_QUARTER / 4.0;

    return (float)(gap * ticks /
                   (to->time - from->time - gap + s->search->tempo * GMN_LIVE_QUARTER / 4.0));
}

static void weigh_accents(bar_search *s, const gmn_live_chord *chord)
{
    gmn_live_accent_costs(s->search, chord, s->trust * s->rules->bar_period,
                          s->trust * s->rules->bar_downbeat, s->accents);
}

static void advance(bar_search *s, column *col, const gmn_live_chord *chords, size_t count,
                    size_t index)
{
    const gmn_live_search *search = s->search;
    int64_t ticks = chords[index].tick - chords[index - 1].tick;
    size_t step = gmn_live_step_index(ticks);
    bool counted = search->first_place >= 0 ||
                   (search->opens && chords[index].tick < (int64_t)3 * search->meter.bar);
    bool may_differ = step < STEPS && chords[index].doubt > (counted ? lost_count : good_fit);

    col->best_before = s->now[s->best].place;
    weigh_accents(s, &chords[index]);
    take_tracked_step(s, col, ticks, step);
    if (may_differ)
        take_short_bar(s, col, step);
    if (!search->strict && ticks > 0 &&
        (may_differ || chords[index].time - chords[index - 1].time > shortest_hesitation))
        take_other_steps(s, col, ticks, ticks_heard(s, chords, count, index), may_differ);
}

/* An upbeat costs less than a short bar, or each would be written as one. */
static float opening_cost(const bar_search *s, int place)
{
    float cost = gmn_live_opening_cost(s->search, place), most = upbeat_share * s->rules->short_bar;
    float weighted = cost * s->rules->opening * s->ends;

    return cost < GMN_LIVE_NEVER ? most * weighted / (most / 2 + weighted) : cost;
}

static void set_up(bar_search *s, gmn_arena *arena, const gmn_live_chord *first)
{
    gmn_live_meter meter = s->search->meter;
    size_t places = (size_t)meter.bar;

    s->levels = s->search->grammar->levels;
    s->index_of = GMN_NEW_ARRAY(arena, int, places);
    s->slots = GMN_NEW_ARRAY(arena, size_t, places);
    s->now = GMN_NEW_ARRAY(arena, state, places);
    s->next = GMN_NEW_ARRAY(arena, state, places);
    s->trust = meter.bar > MOST_USUAL_BEATS * meter.beat ? unusual_meter_trust : 1;
    s->margin = dropped_behind * s->rules->short_bar;
    weigh_accents(s, first);
    uint8_t eighth = (uint8_t)gmn_live_step_index(GMN_LIVE_QUARTER / 2);

    for (int place = 0; place < meter.bar; place++) {
        s->index_of[place] = s->levels[place] == GMN_LIVE_OFF_GRID ? -1 : (int)s->grid_places++;
        if (s->index_of[place] >= 0 &&
            (!s->search->strict || (place - first->place) % meter.beat == 0))
            s->next[s->next_count++] =
                (state){ opening_cost(s, place) + s->accents[s->levels[place]], place, eighth };
    }
}

static void trace_back(const bar_search *s, const column *columns, gmn_live_chord *chords,
                       size_t count)
{
    int bar = s->search->meter.bar, place = s->now[s->best].place;

    /* On the way back each tick becomes the step before it; then the steps are added up. */
    for (size_t i = count - 1; i > 0; i--) {
        uint8_t way = columns[i].ways[s->index_of[place]];

        chords[i].place = place;
        chords[i].tick = way < STEPS ? gmn_live_steps[way] : chords[i].tick - chords[i - 1].tick;
        chords[i].rebarred = way != AS_TRACKED;
        place = way == SHORT_BAR ? columns[i].best_before
                                 : gmn_floor_mod(place - (int)(chords[i].tick % bar), bar);
    }
    chords[0].tick = chords[0].place = place;
    for (size_t i = 1; i < count; i++)
        chords[i].tick += chords[i - 1].tick;
}

float gmn_live_place_bars(const gmn_live_recording *recording, const gmn_live_search *search,
                          gmn_live_chord *chords, size_t count)
{
    enum { WORST_COST_A_CHORD = 10 };
    gmn_arena *arena = gmn_arena_child(recording->arena);
    float length = GMN_MIN((float)recording->chord_count / usual_chords, 1.0f);
    bar_search s = { .search = search,
                     .rules = &recording->style->tracking,
                     .hesitation = recording->style->tracking.hesitation *
                                   gmn_live_exp(hesitation_growth * gmn_live_log(length)),
                     .ends = sqrtf((float)count / usual_chords) };
    column *columns = GMN_NEW_ARRAY(arena, column, count);
    float cost = 0;

    set_up(&s, arena, chords);
    uint8_t *ways = gmn_arena_alloc(arena, count, s.grid_places);

    for (size_t i = 1; i < count && s.next_count; i++) {
        cost += move_on(&s);
        columns[i].ways = ways + i * s.grid_places;
        advance(&s, &columns[i], chords, count, i);
    }
    for (size_t i = 0; search->closes && i < s.next_count; i++)
        s.next[i].cost +=
            s.rules->closing * s.ends * (float)GMN_MIN(s.levels[s.next[i].place], GMN_LIVE_BEAT);
    cost += move_on(&s);
    /* If every state has left the grid, the bars stay as the tracker had them. */
    if (cost < GMN_LIVE_NEVER / 100)
        trace_back(&s, columns, chords, count);
    gmn_arena_clear(arena);
    return GMN_MIN(cost, WORST_COST_A_CHORD * (float)count);
}
