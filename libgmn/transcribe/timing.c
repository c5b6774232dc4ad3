/* How closely a hand keeps to the grid, and the habits that take it off: lag and swing. */
#include "core/sort.h"
#include "transcribe/grid.h"

#define SIXTEENTH (GMN_WHOLE / 16)

typedef GMN_VEC(gmn_tick) tick_list;

static int tick_order(const void *a, const void *b)
{
    return GMN_ORDER(*(const gmn_tick *)a, *(const gmn_tick *)b);
}

static gmn_tick off_grid(const gmn_hand *hand, gmn_tick time, gmn_tick unit)
{
    gmn_tick offset = time - gmn_beat_at(hand->draft, time).start;
    return offset - gmn_round_to(offset, unit);
}

/* From the nearer of a binary grid and the triplets just coarser than it. */
static gmn_tick stray(const gmn_hand *hand, gmn_tick time, gmn_tick unit)
{
    gmn_tick binary = off_grid(hand, time, unit), ternary = off_grid(hand, time, unit * 4 / 3);
    return gmn_distance(binary, 0) <= gmn_distance(ternary, 0) ? binary : ternary;
}

static gmn_tick median(const gmn_hand *hand, tick_list *values)
{
    GMN_SORT(hand->draft->ctx, *values, tick_order);
    return values->at[values->count / 2];
}

static void shift_note(gmn_draft_note *note, gmn_tick lag)
{
    note->from = GMN_MAX(note->from - lag, 0);
    note->to = GMN_MAX(note->to - lag, note->from);
}

/*
 * A bar of odd length can leave all that follows it off the grid by just the same amount. A run of
 * notes that share such an offset, with none on the grid among them, starts or ends a shift.
 */
static void follow_shifts(gmn_hand *hand)
{
    enum { RUN = 24 };
    gmn_tick lag = 0;
    for (size_t i = 0; i < hand->notes.count; i++) {
        gmn_draft_note *note = hand->notes.at[i];
        gmn_tick own = off_grid(hand, note->from - lag, SIXTEENTH);
        size_t agree = 0, end = GMN_MIN(i + RUN, hand->notes.count);
        for (size_t j = i; j < end; j++) {
            gmn_tick other = off_grid(hand, hand->notes.at[j]->from - lag, SIXTEENTH);
            if (gmn_distance(other, 0) <= GMN_HAIR / 2) {
                agree = 0;
                break;
            }
            agree += gmn_distance(other, own) <= GMN_HAIR / 2;
        }
        bool on_finer_grid =
            gmn_distance(stray(hand, note->from - lag, SIXTEENTH / 2), 0) <= GMN_HAIR / 2;
        if (3 * agree > RUN && !on_finer_grid)
            lag += own - gmn_round_to(lag + own, SIXTEENTH);
        shift_note(note, lag);
    }
}

static bool is_exact(const gmn_hand *hand, gmn_tick time)
{
    static const int divisions[] = { 8, 6, 5, 7 };
    for (size_t i = 0; i < GMN_COUNTOF(divisions); i++)
        if (gmn_distance(off_grid(hand, time, GMN_QUARTER / divisions[i]), 0) <= GMN_HAIR / 2)
            return true;
    return false;
}

void gmn_measure_timing(gmn_hand *hand)
{
    follow_shifts(hand);
    tick_list strays = { 0 };
    size_t on_grid = 0;
    for (size_t i = 0; i < hand->notes.count; i++) {
        gmn_tick from = hand->notes.at[i]->from;
        on_grid += is_exact(hand, from);
        *GMN_PUSH(hand->draft->arena, strays) = stray(hand, from, SIXTEENTH);
    }
    gmn_tick lag = median(hand, &strays);
    hand->exact = 10 * on_grid >= 6 * hand->notes.count;
    hand->slack = GMN_HAIR / 2;
    if (hand->exact)
        return;
    for (size_t i = 0; i < hand->notes.count; i++) {
        shift_note(hand->notes.at[i], lag);
        strays.at[i] = gmn_distance(stray(hand, hand->notes.at[i]->from, SIXTEENTH), 0);
    }
    gmn_tick typical = 2 * median(hand, &strays);
    hand->slack = GMN_CLAMP(typical, GMN_HAIR, GMN_QUARTER / 14);
}

/* Where in its beat a time lies, from 0 to 1; or -1 if the beat is not a quarter note. */
static double phase_of(const gmn_hand *hand, gmn_tick time)
{
    gmn_span beat = gmn_beat_at(hand->draft, time);
    return beat.length == GMN_QUARTER ? (double)(time - beat.start) / (double)GMN_QUARTER : -1;
}

static bool is_inner(double phase)
{
    return phase > 0.17 && phase < 0.44;
}

/* Where the late eighths lie, or 0 if there is no swing. */
static double swing_phase(const gmn_hand *hands, size_t count)
{
    size_t late = 0, even = 0, inner = 0, all = 0;
    double sum = 0;
    for (const gmn_hand *hand = hands; hand < hands + count; hand++)
        for (size_t i = 0; i < hand->notes.count; i++, all++) {
            double phase = phase_of(hand, hand->notes.at[i]->from);
            bool is_late = phase >= 0.57 && phase < 0.72;
            inner += is_inner(phase);
            even += phase >= 0.44 && phase < 0.57;
            late += is_late;
            sum += is_late ? phase : 0;
        }
    return late >= 4 && 8 * late > all && late > 4 * (inner + even) ? sum / (double)late : 0;
}

static gmn_tick evened(gmn_tick time, gmn_tick beat_start, double swing)
{
    double phase = (double)(time - beat_start) / (double)GMN_QUARTER;
    double even = phase < swing ? phase / swing / 2 : 1 - (1 - phase) / (1 - swing) / 2;
    return beat_start + (gmn_tick)(even * (double)GMN_QUARTER + 0.5);
}

/* A beat with three notes or more is left as the triplet that it is. */
static void even_out(gmn_hand *hand, double swing)
{
    gmn_draft_note **notes = hand->notes.at;
    for (size_t first = 0, end = 0; first < hand->notes.count; first = end) {
        gmn_span beat = gmn_beat_at(hand->draft, notes[first]->from);
        bool swung = beat.length == GMN_QUARTER;
        for (; end < hand->notes.count && notes[end]->from < beat.start + beat.length; end++)
            swung &= !is_inner(phase_of(hand, notes[end]->from));
        for (size_t i = first; swung && i < end; i++) {
            gmn_span last = gmn_beat_at(hand->draft, notes[i]->to);
            notes[i]->from = evened(notes[i]->from, beat.start, swing);
            if (last.length == GMN_QUARTER)
                notes[i]->to = evened(notes[i]->to, last.start, swing);
        }
    }
}

void gmn_undo_swing(gmn_hand *hands, size_t count)
{
    double swing = swing_phase(hands, count);
    if (swing == 0)
        return;
    hands->draft->swing = true;
    gmn_report(hands->draft->ctx, GMN_DIAG_APPROXIMATED, GMN_NOWHERE,
               "swung eighths are written as even ones, under the word \"Swing\"");
    for (size_t i = 0; i < count; i++)
        even_out(&hands[i], swing);
}
