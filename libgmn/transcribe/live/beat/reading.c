/* Proposes readings (a meter and a tempo), tries them on excerpts, and tracks the chosen one. */
#include "transcribe/live/beat/reading.h"
#include "core/sort.h"

/* These values were chosen by trial, as a balance of accuracy and speed. */
enum { MOST_EXCERPTS = 6, EXCERPT_CHORDS = 150, TRIAL_BEAM = 16, FIRST_BEAM = 16, FULL_BEAM = 24 };
enum { MOST_KEPT = 6 }; /* runners-up after the first excerpt, and fewer after each further one */

/* A reading is dropped when its log odds are this far behind, and more after the first excerpts. */
static const float drop_margin = 2.5f, early_margin = 5;
/* The log odds against a reading made wholly of duplets. The fitted choice has seen too few. */
static const float duplet_cost = 30;
/* The log odds against each factor of e by which a short piece's beat is over these seconds. */
static const float slow_cost = 8, slow_beat = 0.85f, long_piece_chords = 500;
/* Likewise for a drummer's beat under these seconds. */
static const float quick_cost = 15, quick_drum_beat = 0.32f;
/* The commonest step is taken for a dotted note only if that leaves a beat of so many seconds. */
static const float shortest_dotted_beat = 0.25f;
/* The seconds that a beat may last, and the factor by which it may differ from --tempo. */
static const float shortest_beat = 0.17f, longest_beat = 2.6f, tempo_tolerance = 1.16f;
/* An adagio in a given 6/8 may have a beat that nobody would guess. */
static const float longest_given_beat = 5;
/* The log odds for going on after a silence in the same meter, within that factor of the tempo. */
static const float resuming_gain = 4;

/* Every other meter in common use is one of these in longer or shorter notes. */
static const struct {
    gmn_live_meter meter;
    int pulses[10], line_pulses[8]; /* the values that the commonest step may have */
} kinds[] = {
    { { GMN_LIVE_QUARTER, 4 * GMN_LIVE_QUARTER },
      { 4, 6, 8, 12, 16, 24, 36, 48, 72 },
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

static gmn_live_search search_for(const gmn_live_known *known, const gmn_live_reading *reading,
                                  gmn_live_grammar *grammar)
{
    gmn_live_meter meter = reading->meter;
    int first_place = known->pickup < 0 ? -1 : (meter.bar - known->pickup % meter.bar) % meter.bar;

    while (first_place > 0 && gmn_live_level_at(meter, first_place) == GMN_LIVE_OFF_GRID)
        first_place--;
    gmn_live_search search = { .meter = meter,
                               .grammar = grammar,
                               .first_place = first_place,
                               .beam = TRIAL_BEAM,
                               .tempo_given = known->beat_seconds > 0,
                               .strict = known->tapped,
                               .opens = true,
                               .closes = true };

    gmn_live_set_tempo(&search, reading->tempo);
    return search;
}

void gmn_live_try_reading(const gmn_live_recording *recording, const gmn_live_known *known,
                          const gmn_live_reading *reading, size_t first, size_t count,
                          gmn_live_chord *tracked, float *evidence)
{
    gmn_live_search search = search_for(known, reading, reading->grammar);

    search.opens = first == 0;
    search.closes = first + count == recording->chord_count;
    memcpy(tracked, recording->chords + first, count * sizeof *tracked);
    float cost = gmn_live_track(recording, &search, tracked, count);
    float bar_cost = gmn_live_place_bars(recording, &search, tracked, count);

    gmn_live_list_evidence(evidence, &search, tracked, count, cost, bar_cost);
}

/* The share of chords that halve or quarter a dotted beat, where plain notes in a simple meter
 * would do. */
static float duplet_share(const gmn_live_chord *chords, size_t count)
{
    enum { HALF = GMN_LIVE_DOTTED / 2, QUARTER = HALF / 2 };
    size_t duplets = 0;

    for (size_t i = 1; chords->meter.beat == GMN_LIVE_DOTTED && i < count; i++) {
        int64_t step = chords[i].tick - chords[i - 1].tick;
        int place = chords[i].place % GMN_LIVE_DOTTED;

        duplets += (place == HALF && step % HALF == 0) ||
                   (place > 0 && place % QUARTER == 0 && step == QUARTER);
    }
    return (float)duplets / (float)count;
}

/* A short piece is seldom an adagio, and a band seldom plays faster than 190 beats a minute. */
static float tempo_cost(const gmn_live_recording *recording, const gmn_live_reading *reading)
{
    float beat = reading->tempo * (float)reading->meter.beat;
    float shortness = GMN_MAX(1 - (float)recording->chord_count / long_piece_chords, 0.0f);

    if (beat < quick_drum_beat && recording->texture == GMN_LIVE_DRUMS)
        return quick_cost * gmn_live_log(quick_drum_beat / beat);
    return beat > slow_beat ? slow_cost * shortness * gmn_live_log(beat / slow_beat) : 0;
}

static bool is_in(const gmn_live_reading *reading, gmn_live_meter meter)
{
    return reading->meter.bar == meter.bar && reading->meter.beat == meter.beat;
}

static bool resumes(const gmn_live_reading *reading, const gmn_live_reading *before)
{
    return is_in(reading, before->meter) && reading->tempo < before->tempo * tempo_tolerance &&
           before->tempo < reading->tempo * tempo_tolerance;
}

static int better_first(const void *a, const void *b)
{
    return GMN_ORDER(((const gmn_live_reading *)b)->score, ((const gmn_live_reading *)a)->score);
}

/* Tries the readings on one excerpt after another, and drops those that fall far behind. */
static void compare_on_excerpts(const gmn_live_recording *recording, const gmn_live_known *known,
                                gmn_live_readings *readings)
{
    size_t excerpts = GMN_CLAMP(recording->chord_count / EXCERPT_CHORDS, 1, MOST_EXCERPTS);
    size_t length =
        GMN_MIN(recording->chord_count / excerpts, excerpts > 1 ? EXCERPT_CHORDS : SIZE_MAX);
    gmn_live_chord *scratch = GMN_NEW_ARRAY(recording->arena, gmn_live_chord, length);

    for (size_t i = 0; i < excerpts && (i == 0 || readings->count > 1); i++) {
        /* From both ends inwards, since a piece may change as it goes. */
        size_t place = i % 2 ? excerpts - 1 - i / 2 : i / 2;
        size_t first = (recording->chord_count - length) * place / GMN_MAX(excerpts - 1, 1);
        float margin = drop_margin + early_margin / (float)(i * i + 1);
        gmn_live_table evidence =
            gmn_live_table_new(recording->arena, readings->count, GMN_LIVE_EVIDENCE);

        float *costs = GMN_NEW_ARRAY(recording->arena, float, readings->count);

        for (size_t k = 0; k < readings->count; k++) {
            gmn_live_try_reading(recording, known, &readings->at[k], first, length, scratch,
                                 gmn_live_row(&evidence, k));
            costs[k] = duplet_cost * duplet_share(scratch, length) +
                       tempo_cost(recording, &readings->at[k]) -
                       (resumes(&readings->at[k], &known->before) ? resuming_gain : 0);
            if (i == 0)
                readings->at[k].heard_tempo = tempo_found(scratch, length, readings->at[k].tempo);
        }
        gmn_live_table scores =
            gmn_live_classify(recording->arena, &recording->style->choice, &evidence);

        for (size_t k = 0; k < readings->count; k++)
            readings->at[k].score +=
                (scores.at[k] - costs[k] - readings->at[k].score) / (float)(i + 1);
        GMN_SORT(recording->ctx, *readings, better_first);
        while (GMN_LAST(*readings).score < readings->at->score - margin ||
               readings->count > GMN_MAX(MOST_KEPT / (i + 1), 1) + 1)
            readings->count--;
    }
}

/* Adds the tempos at which the commonest step is a usual value, and that the hints allow. */
static void propose(const gmn_live_recording *recording, gmn_live_readings *readings,
                    gmn_live_meter meter, const int *pulses, float pulse,
                    const gmn_live_known *known)
{
    float wanted = known->beat_seconds;
    float least = wanted > 0 ? wanted / tempo_tolerance : shortest_beat,
          most = wanted > 0         ? wanted * tempo_tolerance
                 : known->meter.bar ? longest_given_beat
                                    : longest_beat;
    gmn_live_reading reading = { .meter = meter,
                                 .grammar = gmn_live_grammar_new(recording, meter) };
    size_t before = readings->count;

    for (; !known->tapped && *pulses; pulses++) {
        float beat = pulse / (float)*pulses * (float)meter.beat;

        reading.tempo = pulse / (float)*pulses;
        bool is_dotted = meter.beat == GMN_LIVE_QUARTER && *pulses % 9 == 0;

        if (beat > least && beat < most &&
            (!is_dotted || wanted > 0 || beat > shortest_dotted_beat))
            *GMN_PUSH(recording->arena, *readings) = reading;
    }
    reading.tempo = (wanted > 0 ? wanted : pulse) / (float)meter.beat;
    if (readings->count == before && (wanted > 0 || before == 0))
        *GMN_PUSH(recording->arena, *readings) = reading;
}

gmn_live_readings gmn_live_propose_readings(const gmn_live_recording *recording,
                                            const gmn_live_known *known)
{
    static const int simple[] = { 4, 6, 8, 12, 16, 24, 36, 48, 72, 96, 0 };
    static const int compound[] = { 4, 6, 12, 24, 48, 72, 0 };
    gmn_live_readings readings = { 0 };
    float pulse = gmn_live_pulse(recording->chords, recording->chord_count);

    if (known->meter.bar)
        propose(recording, &readings, known->meter,
                known->meter.beat == GMN_LIVE_DOTTED ? compound : simple, pulse, known);
    for (size_t i = 0; !known->meter.bar && i < GMN_COUNTOF(kinds); i++)
        propose(recording, &readings, kinds[i].meter,
                recording->texture == GMN_LIVE_LINE ? kinds[i].line_pulses : kinds[i].pulses, pulse,
                known);
    return readings;
}

static gmn_live_readings rank(const gmn_live_recording *recording, const gmn_live_known *known)
{
    gmn_live_readings readings = gmn_live_propose_readings(recording, known);

    compare_on_excerpts(recording, known, &readings);
    return readings;
}

/*
 * A meter alone leaves the tempo open, and must not lead to a worse guess of it. So the reading
 * that would have been chosen anyway stands if it is in that meter.
 */
gmn_live_readings gmn_live_rank_readings(const gmn_live_recording *recording,
                                         const gmn_live_known *known)
{
    if (!known->meter.bar || known->beat_seconds > 0 || known->pickup >= 0)
        return rank(recording, known);
    gmn_live_readings unaided =
        rank(recording, &(gmn_live_known){ .pickup = -1, .before = known->before });
    size_t kept = 0;

    if (!is_in(unaided.at, known->meter))
        return rank(recording, known);
    GMN_EACH(const gmn_live_reading, reading, unaided)
        if (is_in(reading, known->meter))
            unaided.at[kept++] = *reading;
    unaided.count = kept;
    return unaided;
}

void gmn_live_track_reading(gmn_live_recording *recording, const gmn_live_known *known,
                            const gmn_live_reading *reading)
{
    gmn_live_recording passing = *recording;
    gmn_live_chord *chords = recording->chords;
    size_t count = recording->chord_count;

    passing.arena = gmn_arena_child(recording->arena);
    gmn_live_search search =
        search_for(known, reading, gmn_live_grammar_new(&passing, reading->meter));

    search.beam = FIRST_BEAM;
    gmn_live_track(recording, &search, chords, count);
    if (!known->tapped)
        gmn_live_set_tempo(&search, tempo_found(chords, count, search.tempo));
    search.beam = FULL_BEAM;

    gmn_live_grammar_adapt(search.grammar, chords, count);
    int64_t *first_ticks = GMN_NEW_ARRAY(passing.arena, int64_t, count);

    for (size_t i = 0; i < count; i++)
        first_ticks[i] = chords[i].tick;
    gmn_live_track(recording, &search, chords, count);
    gmn_live_place_bars(recording, &search, chords, count);
    for (size_t i = 1; i < count; i++)
        chords[i].retracked =
            chords[i].tick - chords[i - 1].tick != first_ticks[i] - first_ticks[i - 1];
    gmn_arena_clear(passing.arena);
}
