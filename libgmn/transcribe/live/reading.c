#include "transcribe/live/reading.h"
#include "core/sort.h"
#include <stdlib.h>

enum { EXCERPTS = 4, EXCERPT_CHORDS = 300, TRIAL_BEAM = 12, FULL_BEAM = 40 };

/* Every other meter in common use is one of these in longer or shorter notes. */
static const struct {
    gmn_live_meter meter;
    int pulses[8]; /* the values that the commonest step may have */
} kinds[] = {
    { { GMN_LIVE_QUARTER, 4 * GMN_LIVE_QUARTER }, { 4, 6, 8, 12, 16, 24, 48 } },
    { { GMN_LIVE_QUARTER, 3 * GMN_LIVE_QUARTER }, { 6, 8, 12, 16, 24, 48 } },
    { { GMN_LIVE_DOTTED, 2 * GMN_LIVE_DOTTED }, { 4, 6, 12, 24 } },
    { { GMN_LIVE_DOTTED, 4 * GMN_LIVE_DOTTED }, { 12, 24 } },
    { { GMN_LIVE_DOTTED, 3 * GMN_LIVE_DOTTED }, { 12, 24 } },
};

/* The median seconds to a tick of tracked chords, over spans of a few chords. */
static float tempo_found(const gmn_live_chord *chords, size_t count, float expected)
{
    enum { BINS = 128, SPAN = 4 };
    size_t votes[BINS] = { 0 }, total = 0, bin = 0;

    for (size_t i = SPAN; i < count; i++) {
        int64_t ticks = chords[i].tick - chords[i - SPAN].tick;
        float seconds = (float)(chords[i].time - chords[i - SPAN].time) + 1e-4f;

        if (ticks <= 0)
            continue;
        float at = gmn_live_log(seconds / (float)ticks / expected) * 64 + BINS / 2.0f + 0.5f;

        votes[(size_t)GMN_CLAMP(at, 0.0f, BINS - 1.0f)]++;
        total++;
    }
    for (size_t below = 0; (below += votes[bin]) * 2 < total;)
        bin++;
    return total ? expected * gmn_live_exp(((float)bin - BINS / 2.0f) / 64) : expected;
}

static int sign(int value)
{
    return GMN_ORDER(value, 0);
}

/* How alike, from 0 to 1, the ways into two chords are. */
static float likeness(const gmn_live_chord *a, const gmn_live_chord *b)
{
    int a_top = a->high - a[-1].high, b_top = b->high - b[-1].high;
    int a_bass = a->low - a[-1].low, b_bass = b->low - b[-1].low;
    int alike = 1 + (a->tick - a[-1].tick == b->tick - b[-1].tick) +
                (a->end - a->first == b->end - b->first) + (sign(a_top) == sign(b_top)) +
                (sign(a_bass) == sign(b_bass)) + (abs(a_top - b_top) <= 1) +
                (abs(a_bass - b_bass) <= 1);

    return (float)(alike * alike) / 49;
}

/* How far the music repeats itself after so many ticks. */
static float repetition(const gmn_live_chord *chords, size_t count, int lag)
{
    float sum = 0;

    for (size_t i = 1, later = 1; i < count; i++) {
        while (later < count && chords[later].tick < chords[i].tick + lag)
            later++;
        if (later < count && chords[later].tick == chords[i].tick + lag)
            sum += likeness(&chords[i], &chords[later]);
    }
    return sum / (float)count;
}

/* How much better it does so after `lag` than a third or a quarter sooner or later. */
static float repetition_peak(const gmn_live_chord *chords, size_t count, int lag, int part)
{
    return repetition(chords, count, lag) -
           (repetition(chords, count, lag - part) + repetition(chords, count, lag + part)) / 2;
}

static void add_merits(gmn_live_reading *reading, const gmn_live_chord *chords, size_t count,
                       float cost, float bar_cost, float share)
{
    gmn_live_meter meter = reading->meter;
    float bars = 1 + (float)(chords[count - 1].tick - chords[0].tick) / (float)meter.bar;
    float downbeats = 0, downbeat_odds = 0, period_odds = 0, triplets = 0, doubtful = 0,
          off_beat = 0;
    float each = 1 / (float)count, merits[GMN_LIVE_MERITS];

    for (const gmn_live_chord *chord = chords; chord < chords + count; chord++) {
        gmn_live_level level = gmn_live_level_at(meter, chord->place);

        downbeats += level == GMN_LIVE_BAR;
        downbeat_odds += level == GMN_LIVE_BAR ? chord->downbeat : 0;
        off_beat += level == GMN_LIVE_BEAT || level == GMN_LIVE_HALF_BAR ? chord->downbeat : 0;
        period_odds +=
            gmn_live_period_odds(chord, reading->tempo * (float)gmn_live_period(meter, level));
        triplets += chord->place % 3 != 0;
        doubtful += chord->doubt > 5;
    }
    float length = gmn_live_log(reading->tempo * (float)meter.bar / 2);
    float density = gmn_live_log((float)count / bars / 10);
    int beats = meter.bar / meter.beat;

    GMN_LIVE_FILL(
        merits, GMN_LIVE_MERITS, cost * each, bar_cost * each, downbeat_odds * each,
        downbeat_odds / bars, off_beat * each, period_odds * each, downbeats / bars,
        triplets * each, doubtful * each, length, length * length, density, density * density,
        beats == 3, meter.beat == GMN_LIVE_DOTTED, meter.beat == GMN_LIVE_DOTTED && beats > 2,
        repetition(chords, count, meter.bar), repetition(chords, count, 2 * meter.bar),
        repetition(chords, count, 4 * meter.bar),
        repetition_peak(chords, count, meter.bar, beats == 2 ? meter.beat / 3 * 2 : meter.beat),
        repetition_peak(chords, count, meter.beat, meter.beat == GMN_LIVE_DOTTED ? 24 : 12));
    for (size_t i = 0; i < GMN_LIVE_MERITS; i++)
        reading->merits[i] += share * merits[i];
}

static gmn_live_course course_for(const gmn_live_work *work, gmn_arena *arena,
                                  const gmn_live_given *given, const gmn_live_reading *reading)
{
    gmn_live_meter meter = reading->meter;
    int first_place = given->pickup < 0 ? -1 : (meter.bar - given->pickup % meter.bar) % meter.bar;

    while (first_place > 0 && gmn_live_level_at(meter, first_place) == GMN_LIVE_OFF_GRID)
        first_place--;
    return (gmn_live_course){ meter,          gmn_live_grammar_new(arena, work->model, meter),
                              reading->tempo, first_place,
                              FULL_BEAM,      given->tapped };
}

/* Scores a reading on the whole of a short passage, or on excerpts of a long one. */
static void try_reading(const gmn_live_work *work, const gmn_live_given *given,
                        gmn_live_reading *reading, const gmn_live_chord *chords, size_t count)
{
    gmn_arena *arena = gmn_arena_child(work->arena);
    gmn_live_course course = course_for(work, arena, given, reading);
    size_t excerpts = count > (size_t)EXCERPTS * EXCERPT_CHORDS ? EXCERPTS : 1;
    size_t length = excerpts > 1 ? EXCERPT_CHORDS : count;
    gmn_live_chord *copy = GMN_NEW_ARRAY(arena, gmn_live_chord, length);

    course.beam = TRIAL_BEAM;
    for (size_t i = 0; i < excerpts; i++) {
        memcpy(copy, chords + i * (count / excerpts), length * sizeof *copy);
        float cost = gmn_live_track(work, &course, copy, length);
        float bar_cost = gmn_live_place_bars(work, &course, copy, length);

        add_merits(reading, copy, length, cost, bar_cost, 1 / (float)excerpts);
        course.first_place = -1;
    }
    for (size_t i = 0; i < GMN_LIVE_MERITS; i++)
        reading->score += reading->merits[i] * (float)work->model->choice[i] / GMN_LIVE_WEIGHT_UNIT;
    gmn_arena_clear(arena);
}

/* Adds the tempos at which the commonest step is a usual value, and that the hints allow. */
static void propose(gmn_arena *arena, gmn_live_readings *readings, gmn_live_meter meter,
                    const int *pulses, const gmn_live_given *given, float pulse)
{
    float wanted = given->beat_seconds;
    float least = wanted > 0 ? wanted / 1.16f : 0.17f, most = wanted > 0 ? wanted * 1.16f : 2.6f;
    size_t before = readings->count;

    for (; !given->tapped && *pulses; pulses++) {
        float tempo = pulse / (float)*pulses, beat = tempo * (float)meter.beat;

        if (beat > least && beat < most)
            *GMN_PUSH(arena, *readings) = (gmn_live_reading){ .meter = meter, .tempo = tempo };
    }
    if (readings->count == before && (wanted > 0 || before == 0))
        *GMN_PUSH(arena, *readings) =
            (gmn_live_reading){ .meter = meter,
                                .tempo = (wanted > 0 ? wanted : pulse) / (float)meter.beat };
}

static int better_first(const void *a, const void *b)
{
    return GMN_ORDER(((const gmn_live_reading *)b)->score, ((const gmn_live_reading *)a)->score);
}

gmn_live_readings gmn_live_read(const gmn_live_work *work, const gmn_live_given *given,
                                const gmn_live_chord *chords, size_t count)
{
    static const int simple[] = { 4, 6, 8, 12, 16, 24, 48, 96, 0 },
                     compound[] = { 4, 6, 12, 24, 72, 0 };
    float pulse = gmn_live_pulse(chords, count);
    gmn_live_readings readings = { 0 };

    if (given->meter.bar)
        propose(work->arena, &readings, given->meter,
                given->meter.beat == GMN_LIVE_DOTTED ? compound : simple, given, pulse);
    for (size_t i = 0; !given->meter.bar && i < GMN_COUNTOF(kinds); i++)
        propose(work->arena, &readings, kinds[i].meter, kinds[i].pulses, given, pulse);
    GMN_EACH(gmn_live_reading, reading, readings)
        try_reading(work, given, reading, chords, count);
    GMN_SORT(work->ctx, readings, better_first);
    return readings;
}

void gmn_live_follow(const gmn_live_work *work, const gmn_live_given *given,
                     const gmn_live_reading *reading, gmn_live_chord *chords, size_t count)
{
    gmn_arena *arena = gmn_arena_child(work->arena);
    gmn_live_course course = course_for(work, arena, given, reading);

    course.beam = TRIAL_BEAM;
    gmn_live_track(work, &course, chords, count);
    gmn_live_place_bars(work, &course, chords, count);
    course = course_for(work, arena, given, reading);
    if (!given->tapped)
        course.tempo = tempo_found(chords, count, course.tempo);
    gmn_live_grammar_adapt(course.grammar, chords, count);
    gmn_live_track(work, &course, chords, count);
    gmn_live_place_bars(work, &course, chords, count);
    gmn_arena_clear(arena);
}
