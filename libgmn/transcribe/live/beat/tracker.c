/* The beam search that gives each chord its place in the bar while it follows the tempo. */
#include "transcribe/live/beat/pace.h"

#include "transcribe/vectors.h"

enum { STEPS = GMN_LIVE_STEPS, JOINED = STEPS, TEMPO_BANDS = 5, COST_BINS = 24 };

/* So many steps, next to each other in length, are tried for a gap. */
enum { WINDOW = 16 };

/* Each path is tried at its present tempo, and at its usual one if that is not close. */
enum { MOST_TRIES = 2 * GMN_LIVE_WIDEST_BEAM, MOST_MOVES = MOST_TRIES * (WINDOW + 1) };

/* A path that costs this much more than the best is given up. */
static const float beam_margin = 10;

/* These limits of the search were chosen by trial; the fitted values are in the model. */
static const float most_step_share = 1.8f; /* of the gap that was played */
static const float margin_slack = 2;       /* beyond the cost at which the beam last ran full */
static const float least_joining_odds = -7;
/* A plain upbeat is left for the barring to judge, or the first steps would be bent to avoid it. */
static const float opening_share = 0.1f;
static const float tempo_strayed = 0.12f; /* from the usual tempo, as a logarithm */
static const float tap_lag_cost = 60; /* for each second between the first chord and its place */
enum { LEAST_TRACED_COST = -6, TRACE_UNITS = 8 }; /* a step's cost is stored in one byte */

typedef struct {
    float cost;
    gmn_live_pace pace;
    int place;
    uint8_t step; /* its last step other than a joining */
} path;

/* What is kept of a path once it has moved on. */
typedef struct {
    uint8_t step, parent;
    uint8_t cost; /* in eighths of a nat */
    bool a_tempo;
} trace;

/* The tries for one chord, as columns so that they are worked out in vector registers. */
typedef struct {
    size_t count;
    float cost[MOST_TRIES], tempo[MOST_TRIES], spread[MOST_TRIES], lag[MOST_TRIES];
    float heard[MOST_TRIES], tick[MOST_TRIES], precision[MOST_TRIES];
    int place[MOST_TRIES], band[MOST_TRIES];
    uint8_t parent[MOST_TRIES], first_step[MOST_TRIES];
    bool a_tempo[MOST_TRIES];
    float totals[MOST_TRIES][WINDOW]; /* of each step, but for the accent where it lands */
} tries;

/*
 * A step from a try, packed so that the cheaper of two is the smaller number: the bits of its cost,
 * which COST_OFFSET makes positive, and then a byte each for the try and the step.
 */
typedef uint64_t move;

enum { COST_OFFSET = 256 };
#define NO_MOVE UINT64_MAX

typedef struct {
    const gmn_live_search *search;
    const gmn_live_tracking *style;
    const uint8_t *levels; /* for each place in the bar */
    int *wrapped;          /* the place of each number of ticks that a step can reach */
    float lengths[STEPS];
    uint8_t windows[GMN_LIVE_LONGEST_STEP + 1]; /* the first step to try, by the longest in ticks */
    path *paths, *next;
    size_t path_count;
    /* Paths at one place are merged unless their tempos differ widely: a state is both of those. */
    move *move_into; /* the best for each state */
    int *reached;    /* the states that have one */
    size_t reached_count;
    /* About the chord being placed. */
    gmn_live_gap gap;
    const gmn_live_bias *bias;
    tries tried;
    float best, margin, accents[GMN_LIVE_OFF_GRID + 1], least_accent, ratio_costs[GMN_LIVE_RATIOS];
    float after[STEPS][STEPS]; /* the ratio costs of each step after another */
} tracker;

void gmn_live_set_tempo(gmn_live_search *search, float tempo)
{
    const float shortest_period = 1.0f / 16, octaves_a_nat = 1.442695f;

    search->tempo = tempo;
    for (gmn_live_level level = GMN_LIVE_BAR; level <= GMN_LIVE_OFF_GRID; level++) {
        float seconds = (float)gmn_live_period(search->meter, level) * tempo;

        search->periods[level] = GMN_CLAMP(gmn_live_log(seconds / shortest_period) * octaves_a_nat,
                                           0.0f, GMN_LIVE_PERIODS - 1.001f);
    }
}

void gmn_live_accent_costs(const gmn_live_search *search, const gmn_live_chord *chord, float period,
                           float downbeat, float costs[GMN_LIVE_OFF_GRID + 1])
{
    for (gmn_live_level level = GMN_LIVE_BAR; level <= GMN_LIVE_OFF_GRID; level++)
        costs[level] = -period * gmn_live_period_odds(chord, search->periods[level]);
    costs[GMN_LIVE_BAR] -= downbeat * chord->downbeat;
}

float gmn_live_opening_cost(const gmn_live_search *search, int place)
{
    static const float costs[GMN_LIVE_OFF_GRID] = { 0, 2, 2, 3, 5, 4, 7, 6, 9, 9 };
    const float inner_beat_cost = 5; /* few pieces start on a weak beat other than the last */
    gmn_live_level level = (gmn_live_level)search->grammar->levels[place];

    if (search->opens && search->first_place >= 0)
        return place == search->first_place ? 0 : GMN_LIVE_NEVER;
    if (level == GMN_LIVE_OFF_GRID)
        return GMN_LIVE_NEVER;
    if (level == GMN_LIVE_BEAT && place < search->meter.bar - search->meter.beat)
        return search->opens ? inner_beat_cost : costs[level] / 8;
    return search->opens ? costs[level] : costs[level] / 8;
}

static void weigh_accents(tracker *t, const gmn_live_tracking *rules, const gmn_live_chord *chord)
{
    gmn_live_accent_costs(t->search, chord, rules->period, rules->downbeat, t->accents);
    /* Once told where the bars lie, it must not bend the rhythm to move them. */
    if (t->search->first_place >= 0) {
        float least = GMN_MIN(t->accents[GMN_LIVE_BAR], t->accents[GMN_LIVE_BEAT]);

        t->accents[GMN_LIVE_BAR] = t->accents[GMN_LIVE_HALF_BAR] = t->accents[GMN_LIVE_BEAT] =
            least;
    }
    t->least_accent = GMN_LIVE_NEVER;
    for (size_t level = 0; level < GMN_LIVE_OFF_GRID; level++) {
        t->accents[level] += t->bias->levels[level];
        t->least_accent = GMN_MIN(t->least_accent, t->accents[level]);
    }
}

static void weigh_chord(tracker *t, const gmn_live_chord *chord)
{
    gmn_live_study_gap(&t->gap, t->style, t->search, chord, chord->leeway);
    weigh_accents(t, &t->gap.rules, chord);
    for (size_t i = 0; i < GMN_LIVE_RATIOS; i++)
        t->ratio_costs[i] = gmn_live_ratio_cost(&t->gap, chord, i);
    t->best = GMN_LIVE_NEVER;
}

static void list_ratio_costs(tracker *t, uint32_t steps_before)
{
    for (; steps_before; steps_before &= steps_before - 1) {
        size_t before = (size_t)__builtin_ctz(steps_before);
        const uint8_t *ratios = t->search->grammar->ratios[before];

#pragma GCC unroll 28
        for (size_t step = 0; step < STEPS; step++)
            t->after[before][step] = t->ratio_costs[ratios[step]] + t->bias->steps[step];
    }
}

static inline void put_try(tracker *t, size_t at, size_t parent, bool a_tempo)
{
    const path *from = &t->paths[parent];
    tries *all = &t->tried;

    all->cost[at] = from->cost + (a_tempo ? t->gap.rules.a_tempo : 0);
    all->tempo[at] = a_tempo ? from->pace.usual : from->pace.tempo;
    all->spread[at] = from->pace.spread;
    all->lag[at] = from->pace.lag;
    all->place[at] = from->place;
    all->parent[at] = (uint8_t)parent;
    all->a_tempo[at] = a_tempo;
}

/* The first tries are the paths themselves, in their order. */
static void list_tries(tracker *t)
{
    size_t count = t->path_count;
    uint32_t strayed = 0, steps_before = 0; /* as bits */

    for (size_t i = 0; i < t->path_count; i++) {
        const path *from = &t->paths[i];

        put_try(t, i, i, false);
        strayed |= (uint32_t)(fabsf(from->pace.tempo - from->pace.usual) > tempo_strayed) << i;
        steps_before |= 1U << from->step;
    }
    for (; strayed; strayed &= strayed - 1)
        put_try(t, count++, (size_t)__builtin_ctz(strayed), true);
    t->tried.count = count;
    list_ratio_costs(t, steps_before);
}

/* Fills in a window of tries, of which the last may be left over from an earlier chord. */
GMN_ALWAYS_INLINE static inline void expect_gap(tries *restrict all,
                                                const gmn_live_gap *restrict gap, size_t first)
{
    for (size_t k = 0; k < WINDOW; k++) {
        size_t i = first + k;
        gmn_live_outlook outlook = gmn_live_expect(gap, all->tempo[i], all->spread[i], all->lag[i]);
        int band = (int)(all->tempo[i] * 4 + TEMPO_BANDS / 2.0f);

        all->heard[i] = outlook.heard;
        all->tick[i] = outlook.tick;
        all->precision[i] = outlook.precision;
        all->cost[i] += outlook.cost;
        all->band[i] = GMN_CLAMP(band, 0, TEMPO_BANDS - 1);
    }
}

/* Works out the totals of the steps that the gap could be. Returns, as bits, those below `limit`.
 */
GMN_ALWAYS_INLINE static inline uint32_t try_steps(tracker *t, size_t index, float limit)
{
    static const uint32_t bits[WINDOW] = { 1,   2,   4,    8,    16,   32,   64,    128,
                                           256, 512, 1024, 2048, 4096, 8192, 16384, 32768 };
    tries *all = &t->tried;
    const path *from = &t->paths[all->parent[index]];
    float heard = all->heard[index], tick = all->tick[index], precision = all->precision[index];
    float most = (heard + (float)GMN_CHORD_SPREAD) / tick * most_step_share;
    size_t first = t->windows[(int)GMN_MIN(most, (float)GMN_LIVE_LONGEST_STEP)];
    const float *grammar = gmn_live_step_costs(t->search->grammar, from->place, from->step) + first;
    const float *ratios = t->after[from->step] + first, *lengths = t->lengths + first;
    float cost = all->cost[index], totals[WINDOW];
    uint32_t likely = 0;

    for (size_t i = 0; i < WINDOW; i++) {
        float error = gmn_live_error(&t->gap, heard, tick, lengths[i]);

        totals[i] = cost + t->gap.rules.grammar * grammar[i] + ratios[i] +
                    gmn_live_error_cost(&t->gap, precision, error);
        likely |= bits[i] & -(uint32_t)(totals[i] < limit);
    }
    memcpy(all->totals[index], totals, sizeof totals);
    all->first_step[index] = (uint8_t)first;
    return likely;
}

static inline float cost_of(move made)
{
    uint32_t bits = (uint32_t)(made >> 32);
    float cost;

    memcpy(&cost, &bits, sizeof cost);
    return cost - COST_OFFSET;
}

/* Which move is the better cannot be foreseen, so this is written to need no branch. */
static inline void offer(tracker *t, size_t index, size_t step, int place, float cost)
{
    int state = place * TEMPO_BANDS + t->tried.band[index];
    float raised = GMN_MAX(cost + COST_OFFSET, 0.0f);
    uint32_t bits;

    memcpy(&bits, &raised, sizeof bits);
    move offered = (move)bits << 32 | index << 8 | step, held = t->move_into[state];

    t->reached[t->reached_count] = state;
    t->reached_count += held == NO_MOVE;
    t->move_into[state] = GMN_MIN(held, offered);
    t->best = GMN_MIN(t->best, raised - COST_OFFSET);
}

/* `likely` has WINDOW bits for each try from `first` on. */
static inline void offer_steps(tracker *t, size_t first, uint64_t likely)
{
    const tries *all = &t->tried;

    for (; likely; likely &= likely - 1) {
        size_t bit = (size_t)__builtin_ctzll(likely), index = first + bit / WINDOW;
        size_t step = all->first_step[index] + bit % WINDOW;
        int place = t->wrapped[all->place[index] + gmn_live_steps[step]];

        offer(t, index, step, place,
              all->totals[index][bit % WINDOW] + t->accents[t->levels[place]]);
    }
}

/* The best path goes first, since its moves show which of the others are hopeless. */
GMN_ALWAYS_INLINE static inline void offer_all_steps_inline(tracker *t)
{
    enum { AT_ONCE = 64 / WINDOW };
    const float on_grid = GMN_LIVE_NEVER / 100; /* more than any step on the grid costs */
    size_t count = t->tried.count;
    uint64_t likely[MOST_TRIES / AT_ONCE] = { 0 };
    float least = on_grid;

    for (size_t first = 0; first < count; first += WINDOW)
        expect_gap(&t->tried, &t->gap, first);
    try_steps(t, 0, on_grid);
    for (size_t i = 0; i < WINDOW; i++) {
        int place = t->wrapped[t->paths->place + gmn_live_steps[t->tried.first_step[0] + i]];

        least = GMN_MIN(least, t->tried.totals[0][i] + t->accents[t->levels[place]]);
    }
    for (size_t i = 0; i < count; i++)
        likely[i / AT_ONCE] |= (uint64_t)try_steps(t, i, least + t->margin - t->least_accent)
                               << i % AT_ONCE * WINDOW;
    for (size_t first = 0; first < count; first += AT_ONCE)
        offer_steps(t, first, likely[first / AT_ONCE]);
}

GMN_VECTORIZED(offer_all_steps, offer_all_steps_inline, (tracker * t), (t))

static void offer_moves(tracker *t, const gmn_live_chord *chord)
{
    list_tries(t);
    offer_all_steps(t);
    for (size_t i = 0; chord->joined > least_joining_odds && i < t->path_count; i++)
        offer(t, i, JOINED, t->paths[i].place,
              t->paths[i].cost + t->gap.joining + t->bias->steps[JOINED]);
    if (t->reached_count == 0)
        offer(t, 0, JOINED, t->paths->place, t->paths->cost + beam_margin);
}

/* `apart` is what every move at this chord has been spared, which the trace must show. */
static void make_move(const tracker *t, int state, float apart, path *to, trace *traced)
{
    const tries *all = &t->tried;
    move made = t->move_into[state];
    uint8_t index = (uint8_t)(made >> 8), step = (uint8_t)made;

    *to = t->paths[all->parent[index]];
    float eighths = (cost_of(made) + apart - to->cost - LEAST_TRACED_COST) * TRACE_UNITS;

    *traced = (trace){ step, all->parent[index], (uint8_t)GMN_CLAMP((int)eighths, 0, UINT8_MAX),
                       all->a_tempo[index] };
    to->cost = cost_of(made) - t->best;
    to->place = state / TEMPO_BANDS;
    if (step == JOINED) {
        gmn_live_follow_joining(&t->gap, &to->pace);
        return;
    }
    float tick = all->tick[index], ticks = t->lengths[step];

    to->step = step;
    to->pace.tempo = all->tempo[index];
    gmn_live_follow_step(&t->gap, &to->pace, ticks * tick,
                         gmn_live_error(&t->gap, all->heard[index], tick, ticks));
}

/* Puts the cheapest states that were reached in `ranked`, roughly in order. Returns how many. */
static size_t rank_states(const tracker *t, int ranked[MOST_MOVES])
{
    unsigned starts[COST_BINS + 1] = { 0 }, bins[MOST_MOVES];
    int states[MOST_MOVES];
    size_t count = 0;

    for (size_t i = 0; i < t->reached_count; i++) {
        float behind = cost_of(t->move_into[t->reached[i]]) - t->best;

        states[count] = t->reached[i];
        bins[count] = (unsigned)(fabsf(behind) * (COST_BINS / beam_margin));
        count += bins[count] < COST_BINS;
    }
    for (size_t i = 0; i < count; i++)
        starts[bins[i] + 1]++;
    for (unsigned bin = 1, total = 0; bin < COST_BINS; bin++)
        starts[bin] = total += starts[bin];
    for (size_t i = 0; i < count; i++)
        ranked[starts[bins[i]]++] = states[i];
    return GMN_MIN(count, t->search->beam);
}

static void keep_best(tracker *t, float apart, trace *traces)
{
    int ranked[MOST_MOVES];
    path *old = t->paths;

    t->path_count = rank_states(t, ranked);
    for (size_t i = 0; i < t->path_count; i++)
        make_move(t, ranked[i], apart, &t->next[i], &traces[i]);
    for (size_t i = 0; i < t->reached_count; i++)
        t->move_into[t->reached[i]] = NO_MOVE;
    t->reached_count = 0;
    t->margin = t->path_count < t->search->beam
                    ? beam_margin
                    : GMN_MIN(t->next[t->path_count - 1].cost + margin_slack, beam_margin);
    t->paths = t->next;
    t->next = old;
}

/* Nothing precedes the first step, so it is taken to repeat one of about its own length. */
static uint8_t step_near(double ticks)
{
    uint8_t step = 0;

    for (size_t other = 1; other < STEPS; other++)
        if (GMN_LIVE_QUARTER * 4 % gmn_live_steps[other] == 0 &&
            ticks * ticks > gmn_live_steps[step] * gmn_live_steps[other])
            step = (uint8_t)other;
    return step;
}

/* Starts a path at each place where the music may begin, the strongest first. */
static void begin(tracker *t, const gmn_live_chord *chord, uint8_t step)
{
    const gmn_live_search *search = t->search;
    double tick = search->tempo;

    weigh_accents(t, t->style, chord);
    for (size_t level = 0; level < GMN_LIVE_OFF_GRID; level++) {
        float share = level <= GMN_LIVE_8TH ? opening_share : 1;

        for (int place = 0; place < search->meter.bar && t->path_count < search->beam; place++) {
            float cost =
                t->levels[place] == level ? gmn_live_opening_cost(search, place) : GMN_LIVE_NEVER;
            float lag = search->strict ? (float)remainder(chord->time - place * tick,
                                                          search->meter.beat * tick)
                                       : 0;

            if (cost < GMN_LIVE_NEVER)
                t->paths[t->path_count++] =
                    (path){ .cost = share * (cost + t->accents[level]) + fabsf(lag) * tap_lag_cost,
                            .pace = gmn_live_first_pace(t->style, lag),
                            .place = place,
                            .step = step };
        }
    }
}

static void set_up(tracker *t, gmn_arena *arena)
{
    size_t places = (size_t)t->search->meter.bar;

    t->levels = t->search->grammar->levels;
    t->paths = GMN_NEW_ARRAY(arena, path, t->search->beam);
    t->next = GMN_NEW_ARRAY(arena, path, t->search->beam);
    t->move_into = GMN_NEW_ARRAY(arena, move, places * TEMPO_BANDS);
    t->reached = GMN_NEW_ARRAY(arena, int, places *TEMPO_BANDS + 1);
    t->wrapped = GMN_NEW_ARRAY(arena, int, places + GMN_LIVE_LONGEST_STEP);

    for (size_t state = 0; state < places * TEMPO_BANDS; state++)
        t->move_into[state] = NO_MOVE;
    for (size_t ticks = 0; ticks < places + GMN_LIVE_LONGEST_STEP; ticks++)
        t->wrapped[ticks] = ticks < places ? (int)ticks : t->wrapped[ticks - places];
    for (size_t i = 0; i < MOST_TRIES; i++)
        t->tried.spread[i] = 1;
    for (size_t step = 0; step < STEPS; step++)
        t->lengths[step] = (float)gmn_live_steps[step];
    for (int ticks = 0, end = WINDOW; ticks <= GMN_LIVE_LONGEST_STEP; ticks++) {
        end += end < STEPS && gmn_live_steps[end] <= ticks;
        t->windows[ticks] = (uint8_t)(end - WINDOW);
    }
}

static void trace_back(const tracker *t, const trace *traces, gmn_live_chord *chords, size_t count)
{
    size_t index = 0;
    int64_t tick = 0;

    for (size_t i = 1; i < t->path_count; i++)
        if (t->paths[i].cost < t->paths[index].cost)
            index = i;
    int last_place = t->paths[index].place, bar = t->search->meter.bar;

    for (size_t i = count - 1; i > 0; i--) {
        const trace *came = &traces[i * t->search->beam + index];

        chords[i].tick = tick;
        chords[i].doubt = (float)came->cost / TRACE_UNITS + LEAST_TRACED_COST;
        tick -= came->step == JOINED ? 0 : gmn_live_steps[came->step];
        chords[i].a_tempo = came->a_tempo;
        tick -= gmn_live_empty_bars(t->search, &chords[i]) * bar;
        index = came->parent;
    }
    chords[0].tick = tick;
    int64_t shift = ((last_place + tick) % bar + bar) % bar - tick;

    for (size_t i = 0; i < count; i++) {
        chords[i].tick += shift;
        chords[i].meter = t->search->meter;
        chords[i].rebarred = false;
        chords[i].place = (int)(chords[i].tick % bar);
    }
}

float gmn_live_track(const gmn_live_recording *recording, const gmn_live_search *search,
                     gmn_live_chord *chords, size_t count)
{
    static const gmn_live_bias no_bias = { { 0 }, { 0 } };
    gmn_arena *arena = gmn_arena_child(recording->arena);
    trace *traces = gmn_arena_alloc(arena, count, search->beam * sizeof(trace));
    tracker t = { .search = search,
                  .style = &recording->style->tracking,
                  .bias = &no_bias,
                  .margin = beam_margin };
    float cost = 0;

    set_up(&t, arena);
    begin(&t, chords, step_near((chords[count > 1].time - chords->time) / search->tempo));
    for (size_t i = 1; i < count; i++) {
        float apart = t.style->joining * gmn_live_surprise(-chords[i].joined);

        t.bias = search->biases ? &search->biases[i] : &no_bias;
        weigh_chord(&t, &chords[i]);
        offer_moves(&t, &chords[i]);
        keep_best(&t, apart, &traces[i * search->beam]);
        cost += t.best + apart;
    }
    trace_back(&t, traces, chords, count);
    gmn_arena_clear(arena);
    return cost;
}
