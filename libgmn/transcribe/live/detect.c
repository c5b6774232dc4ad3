/* Tells playing that ignores the file's clock from music entered on it, or played to its click. */
#include "core/text.h"
#include "transcribe/live/live.h"

#include <math.h>

enum { FEWEST_ONSETS = 8, MOST_SAMPLED = 4096 };

/* The parts into which a quarter note is commonly divided. */
static const int divisions[] = { 1, 2, 3, 4, 6 };

typedef struct {
    double onsets;
    double on_eighths;
    double exact; /* gaps that are note values */
    /* The sums of the onsets' phases as unit vectors: long if all fall on the same pulse. */
    double cosines[GMN_COUNTOF(divisions)], sines[GMN_COUNTOF(divisions)];
} evidence;

static bool is_multiple(gmn_tick gap, gmn_tick unit)
{
    return gmn_distance(gap, gmn_round_to(gap, unit)) <= GMN_QUARTER / 380;
}

/* Rarer tuplets would often match by chance, so their gaps count only in a row. */
static bool is_exact(gmn_tick gap, gmn_tick before)
{
    return is_multiple(gap, GMN_QUARTER / 8) || is_multiple(gap, GMN_QUARTER / 12) ||
           (gmn_distance(gap, before) <= GMN_QUARTER / 190 &&
            (is_multiple(gap, GMN_QUARTER / 5) || is_multiple(gap, GMN_QUARTER / 7) ||
             is_multiple(gap, GMN_QUARTER / 9)));
}

static void weigh_part(evidence *seen, const gmn_draft_part *part)
{
    const gmn_draft_note *last = NULL;
    gmn_tick gap = 0;
    size_t stride = 1 + part->notes.count / MOST_SAMPLED, onsets = 0;

    GMN_EACH(const gmn_draft_note, note, part->notes) {
        if (last && note->attack - last->attack < 0.04)
            continue;
        gmn_tick before = gap;

        gap = last ? note->from - last->from : 0;
        last = note;
        if (onsets++ % stride != 0)
            continue;
        seen->onsets++;
        seen->on_eighths += is_multiple(note->from, GMN_QUARTER / 2);
        seen->exact += is_exact(gap, before);
        for (size_t i = 0; i < GMN_COUNTOF(divisions); i++) {
            double turns = (double)(note->from % GMN_QUARTER * divisions[i]) / (double)GMN_QUARTER;

            seen->cosines[i] += cos(GMN_TWO_PI * turns);
            seen->sines[i] += sin(GMN_TWO_PI * turns);
        }
    }
}

static bool follows_clock(const gmn_draft *draft)
{
    evidence seen = { 0 };
    int division = draft->performance->frames ? 0 : draft->performance->division;

    GMN_EACH(const gmn_draft_part, part, draft->parts)
        weigh_part(&seen, part);
    /* With coarse ticks, many gaps are exact by chance. */
    double by_chance = GMN_CLAMP(16.0 / (division ? division : 200), 0.1, 0.7);
    if (seen.onsets < FEWEST_ONSETS || seen.exact / seen.onsets > 0.35 + 0.65 * by_chance ||
        seen.on_eighths > 1.5 + seen.onsets * (0.08 + by_chance / 6))
        return true;
    /* Random phases add up to about the root of their number. */
    double needed = GMN_CLAMP(2.8 / sqrt(seen.onsets), 0.25, 0.7);
    for (size_t i = 0; i < GMN_COUNTOF(divisions); i++)
        if (hypot(seen.cosines[i], seen.sines[i]) > needed * seen.onsets)
            return true;
    return false;
}

bool gmn_live_timing_is_free(const gmn_draft *draft)
{
    static const char *const hints[] = { "beats", "tempo", "pickup" };
    const char *timing = gmn_option_text(draft->ctx, "timing");
    bool is_free = gmn_text_equal(timing, "free") ||
                   (!gmn_text_equal(timing, "grid") &&
                    (gmn_option_text(draft->ctx, "beats") || !follows_clock(draft)));

    for (size_t i = 0; !is_free && i < GMN_COUNTOF(hints); i++)
        if (gmn_option_text(draft->ctx, hints[i]))
            gmn_report(draft->ctx, GMN_DIAG_GUESSED, GMN_NOWHERE,
                       "--%s is not used, since the file's ticks follow the beat; "
                       "--timing=free sets them aside",
                       hints[i]);
    return is_free && draft->parts.count > 0;
}
