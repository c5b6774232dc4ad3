/*
 * Tracks chords twice, drawn towards the printed rhythm and away from it, and finds how each
 * chord's leeway and each correction of the grammar change the first path's cost less the second's.
 */
#include "transcribe/live/beat/pace.h"

enum { OUTPUTS = GMN_LEEWAYS + GMN_LIVE_RATIOS, FIRST_BEAM = 8, BEAM = 16 };

/* A change of tempo is followed for so many chords, by when it has mostly worn off. */
enum { HORIZON = 8 };

/* A path as it arrives at a chord. */
typedef struct {
    gmn_live_pace pace;
    size_t step;
} state;

typedef struct {
    const gmn_live_tracking *rules;
    const gmn_live_search *search;
    gmn_live_chord *chords;
    size_t count;
    gmn_live_gap *gaps;
    state *states;
    float *costs;
} replay;

/* Adds to `slopes`, a row for each chord, and to `rule_slopes`, one for each rule of the grammar.
 */
void probe_contrast(gmn_live_recording *recording, int beat, int bar, float tempo, bool adapt,
                    const gmn_live_bias *towards, const gmn_live_bias *away, float *slopes,
                    float *rule_slopes);

static size_t step_into(const replay *r, size_t index)
{
    const gmn_live_chord *chord = &r->chords[index];

    return gmn_live_step_index(chord->tick - chord[-1].tick -
                               gmn_live_empty_bars(r->search, chord) * r->search->meter.bar);
}

/* Moves a state on to the chord at `index` as the tracker did, and returns what that cost. */
static float move(const replay *r, size_t index, const gmn_live_gap *gap, state *at)
{
    const gmn_live_chord *chord = &r->chords[index];
    gmn_live_grammar *grammar = r->search->grammar;
    size_t step = step_into(r, index), before = at->step;
    gmn_live_level level = grammar->levels[chord->place];

    if (step == GMN_LIVE_STEPS) {
        gmn_live_follow_joining(gap, &at->pace);
        return gap->joining;
    }
    at->step = step;
    at->pace.tempo = chord->a_tempo ? at->pace.usual : at->pace.tempo;
    gmn_live_outlook due = gmn_live_expect(gap, at->pace.tempo, at->pace.spread, at->pace.lag);
    float ticks = (float)gmn_live_steps[step];
    float error = gmn_live_error(gap, due.heard, due.tick, ticks);

    gmn_live_follow_step(gap, &at->pace, ticks * due.tick, error);
    return due.cost + gmn_live_error_cost(gap, due.precision, error) +
           (chord->a_tempo ? gap->rules.a_tempo : 0) +
           gap->rules.grammar * gmn_live_step_costs(grammar, chord[-1].place, before)[step] +
           gmn_live_ratio_cost(gap, chord, grammar->ratios[before][step]) -
           gap->rules.period * gmn_live_period_odds(chord, r->search->periods[level]) -
           (level == GMN_LIVE_BAR ? gap->rules.downbeat * chord->downbeat : 0);
}

static replay tracked(const gmn_live_recording *recording, gmn_live_search *search,
                      const gmn_live_bias *biases)
{
    size_t count = recording->chord_count;
    replay r = { &recording->style->tracking,
                 search,
                 GMN_NEW_ARRAY(recording->arena, gmn_live_chord, count),
                 count,
                 GMN_NEW_ARRAY(recording->arena, gmn_live_gap, count),
                 GMN_NEW_ARRAY(recording->arena, state, count),
                 GMN_NEW_ARRAY(recording->arena, float, count) };

    memcpy(r.chords, recording->chords, count * sizeof *r.chords);
    search->biases = biases;
    gmn_live_track(recording, search, r.chords, count);
    r.states[0] = (state){ gmn_live_first_pace(r.rules, 0), step_into(&r, 1) % GMN_LIVE_STEPS };
    for (size_t i = 1; i < count; i++) {
        gmn_live_study_gap(&r.gaps[i], r.rules, search, &r.chords[i], r.chords[i].leeway);
        r.states[i] = r.states[i - 1];
        r.costs[i] = move(&r, i, &r.gaps[i], &r.states[i]);
    }
    return r;
}

/* The change of the path's cost with the logarithm of one factor of a chord's leeway. */
static float slope(const replay *r, size_t index, size_t factor)
{
    const float nudge = 0.05f;
    size_t end = GMN_MIN(index + (factor < GMN_LEEWAY_LOOSENESS ? HORIZON : 1), r->count);
    float factors[GMN_LEEWAYS], change = 0;
    state at = r->states[index - 1];
    gmn_live_gap gap;

    memcpy(factors, r->chords[index].leeway, sizeof factors);
    factors[factor] *= 1 + nudge;
    gmn_live_study_gap(&gap, r->rules, r->search, &r->chords[index], factors);
    for (size_t i = index; i < end; i++)
        change += move(r, i, i == index ? &gap : &r->gaps[i], &at) - r->costs[i];
    return change / nudge;
}

static void add_slopes(const replay *r, size_t index, float sign, float *row, float *rule_slopes)
{
    size_t step = step_into(r, index), before = r->states[index - 1].step, rules[GMN_LIVE_RULES];

    for (size_t factor = 0; factor < GMN_LEEWAYS; factor++)
        row[factor] += sign * slope(r, index, factor);
    if (step == GMN_LIVE_STEPS)
        return;
    row[GMN_LEEWAYS + r->search->grammar->ratios[before][step]] += sign;
    gmn_live_rules(r->search->meter, r->chords[index - 1].place, before, step, rules);
    for (size_t i = 0; i < GMN_LIVE_RULES; i++)
        rule_slopes[rules[i]] += sign * r->gaps[index].rules.grammar;
}

/* Whether two paths differ near enough to a chord for their slopes there to differ. */
static bool differ_near(const replay *a, const replay *b, size_t index)
{
    for (size_t i = index - GMN_MIN(index - 1, HORIZON); i < GMN_MIN(index + HORIZON, a->count);
         i++)
        if (a->chords[i].place != b->chords[i].place || a->states[i].step != b->states[i].step)
            return true;
    return false;
}

void probe_contrast(gmn_live_recording *recording, int beat, int bar, float tempo, bool adapt,
                    const gmn_live_bias *towards, const gmn_live_bias *away, float *slopes,
                    float *rule_slopes)
{
    gmn_live_recording passing = *recording;
    gmn_live_search search = { .meter = { beat, bar }, .first_place = -1, .beam = FIRST_BEAM };

    passing.arena = gmn_arena_child(recording->arena);
    search.grammar = gmn_live_grammar_new(&passing, search.meter);
    gmn_live_set_tempo(&search, tempo);
    if (adapt) {
        gmn_live_track(&passing, &search, passing.chords, passing.chord_count);
        gmn_live_grammar_adapt(search.grammar, passing.chords, passing.chord_count);
    }
    search.beam = BEAM;
    replay better = tracked(&passing, &search, towards), worse = tracked(&passing, &search, away);

    for (size_t i = 1; i < passing.chord_count; i++)
        if (differ_near(&better, &worse, i)) {
            add_slopes(&better, i, 1, slopes + i * OUTPUTS, rule_slopes);
            add_slopes(&worse, i, -1, slopes + i * OUTPUTS, rule_slopes);
        }
    gmn_arena_clear(passing.arena);
}
