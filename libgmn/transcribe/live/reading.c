#include "transcribe/live/reading.h"
#include "core/sort.h"

enum { MOST_EXCERPTS = 6, EXCERPT_CHORDS = 180, TRIAL_BEAM = 10, FULL_BEAM = 24 };

/* Every other meter in common use is one of these in longer or shorter notes. */
static const struct {
    gmn_live_meter meter;
    int pulses[8], line_pulses[8]; /* the values that the commonest step may have */
} kinds[] = {
    { { GMN_LIVE_QUARTER, 4 * GMN_LIVE_QUARTER },
      { 4, 6, 8, 12, 16, 24, 48 },
      { 6, 12, 16, 24, 36, 48, 96 } },
    { { GMN_LIVE_QUARTER, 3 * GMN_LIVE_QUARTER },
      { 6, 8, 12, 16, 24, 48 },
      { 12, 16, 24, 36, 48, 96 } },
    { { GMN_LIVE_DOTTED, 2 * GMN_LIVE_DOTTED }, { 4, 6, 12, 24 }, { 6, 12, 24, 48 } },
    { { GMN_LIVE_DOTTED, 4 * GMN_LIVE_DOTTED }, { 12, 24 }, { 12, 24 } },
    { { GMN_LIVE_DOTTED, 3 * GMN_LIVE_DOTTED }, { 12, 24 }, { 12, 24 } },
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

static gmn_live_course course_for(const gmn_live_given *given, const gmn_live_reading *reading,
                                  gmn_live_grammar *grammar)
{
    gmn_live_meter meter = reading->meter;
    int first_place = given->pickup < 0 ? -1 : (meter.bar - given->pickup % meter.bar) % meter.bar;

    while (first_place > 0 && gmn_live_level_at(meter, first_place) == GMN_LIVE_OFF_GRID)
        first_place--;
    return (gmn_live_course){ .meter = meter,
                              .grammar = grammar,
                              .tempo = reading->tempo,
                              .first_place = first_place,
                              .beam = TRIAL_BEAM,
                              .strict = given->tapped,
                              .opens = true,
                              .closes = true };
}

/* The chords on which all readings still in the race are tried next. */
typedef struct {
    size_t first, count;
    size_t number; /* from 1 */
} excerpt;

static void try_reading(const gmn_live_work *work, gmn_live_course course, excerpt part,
                        gmn_live_reading *reading, gmn_live_chord *scratch)
{
    const int16_t *weights = work->model->choice + (work->is_line ? GMN_LIVE_MERITS : 0);
    float merits[GMN_LIVE_MERITS];

    course.opens = part.first == 0;
    course.closes = part.first + part.count == work->chord_count;
    memcpy(scratch, work->chords + part.first, part.count * sizeof *scratch);
    float cost = gmn_live_track(work, &course, scratch, part.count);
    float bar_cost = gmn_live_place_bars(work, &course, scratch, part.count);

    gmn_live_list_merits(merits, reading, scratch, part.count, cost, bar_cost);
    reading->score = 0;
    for (size_t i = 0; i < GMN_LIVE_MERITS; i++) {
        reading->merits[i] += (merits[i] - reading->merits[i]) / (float)part.number;
        reading->score += reading->merits[i] * (float)weights[i] / GMN_LIVE_WEIGHT_UNIT;
    }
}

static int better_first(const void *a, const void *b)
{
    return GMN_ORDER(((const gmn_live_reading *)b)->score, ((const gmn_live_reading *)a)->score);
}

/* Tries the readings on one excerpt after another, and drops those that fall far behind. */
static void race(const gmn_live_work *work, const gmn_live_given *given,
                 gmn_live_readings *readings)
{
    size_t excerpts = GMN_CLAMP(work->chord_count / EXCERPT_CHORDS, 1, MOST_EXCERPTS);
    size_t length = GMN_MIN(work->chord_count / excerpts, excerpts > 1 ? EXCERPT_CHORDS : SIZE_MAX);
    gmn_live_chord *scratch = GMN_NEW_ARRAY(work->arena, gmn_live_chord, length);

    for (size_t i = 0; i < excerpts && (i == 0 || readings->count > 1); i++) {
        /* From both ends inwards, since a piece may change as it goes. */
        size_t place = i % 2 ? excerpts - 1 - i / 2 : i / 2;
        excerpt part = { (work->chord_count - length) * place / GMN_MAX(excerpts - 1, 1), length,
                         i + 1 };
        float margin = 2.5f + 5 / (float)(i * i + 1);

        GMN_EACH(gmn_live_reading, reading, *readings)
            try_reading(work, course_for(given, reading, reading->grammar), part, reading, scratch);
        GMN_SORT(work->ctx, *readings, better_first);
        while (GMN_LAST(*readings).score < readings->at->score - margin)
            readings->count--;
    }
}

/* Adds the tempos at which the commonest step is a usual value, and that the hints allow. */
static void propose(const gmn_live_work *work, gmn_live_readings *readings, gmn_live_meter meter,
                    const int *pulses, const gmn_live_given *given)
{
    float wanted = given->beat_seconds, pulse = gmn_live_pulse(work->chords, work->chord_count);
    float least = wanted > 0 ? wanted / 1.16f : 0.17f, most = wanted > 0 ? wanted * 1.16f : 2.6f;
    gmn_live_reading reading = { .meter = meter, .grammar = gmn_live_grammar_new(work, meter) };
    size_t before = readings->count;

    for (; !given->tapped && *pulses; pulses++) {
        float beat = pulse / (float)*pulses * (float)meter.beat;

        reading.tempo = pulse / (float)*pulses;
        if (beat > least && beat < most)
            *GMN_PUSH(work->arena, *readings) = reading;
    }
    reading.tempo = (wanted > 0 ? wanted : pulse) / (float)meter.beat;
    if (readings->count == before && (wanted > 0 || before == 0))
        *GMN_PUSH(work->arena, *readings) = reading;
}

gmn_live_readings gmn_live_read(const gmn_live_work *work, const gmn_live_given *given)
{
    static const int simple[] = { 4, 6, 8, 12, 16, 24, 36, 48, 96, 0 };
    static const int compound[] = { 4, 6, 12, 24, 48, 72, 0 };
    gmn_live_readings readings = { 0 };

    if (given->meter.bar)
        propose(work, &readings, given->meter,
                given->meter.beat == GMN_LIVE_DOTTED ? compound : simple, given);
    for (size_t i = 0; !given->meter.bar && i < GMN_COUNTOF(kinds); i++)
        propose(work, &readings, kinds[i].meter,
                work->is_line ? kinds[i].line_pulses : kinds[i].pulses, given);
    race(work, given, &readings);
    return readings;
}

void gmn_live_follow(gmn_live_work *work, const gmn_live_given *given,
                     const gmn_live_reading *reading)
{
    gmn_live_work passing = *work;
    gmn_live_chord *chords = work->chords;
    size_t count = work->chord_count;

    passing.arena = gmn_arena_child(work->arena);
    gmn_live_course course =
        course_for(given, reading, gmn_live_grammar_new(&passing, reading->meter));

    gmn_live_track(work, &course, chords, count);
    gmn_live_place_bars(work, &course, chords, count);
    if (!given->tapped)
        course.tempo = tempo_found(chords, count, course.tempo);
    course.beam = FULL_BEAM;
    gmn_live_grammar_adapt(course.grammar, chords, count);
    gmn_live_track(work, &course, chords, count);
    gmn_live_place_bars(work, &course, chords, count);
    gmn_arena_clear(passing.arena);
}
