#include "transcribe/draft.h"

/* Keeps sums and small multiples of times clear of overflow, whatever the limits allow. */
#define LATEST_TICK ((gmn_tick)1 << 52)

gmn_tick gmn_tick_of(gmn_context *ctx, gmn_frac time)
{
    double wholes = gmn_frac_real(time);
    gmn_check_limit(ctx, GMN_LIMIT_LENGTH, (uint64_t)GMN_MAX(wholes, 0), GMN_NOWHERE);
    return (gmn_tick)GMN_CLAMP(wholes * (double)GMN_WHOLE + 0.5, 0, (double)LATEST_TICK);
}

/* The first of the two anchors around a moment, given by either of its members. */
static const gmn_anchor *anchor_before(const gmn_anchors *anchors, gmn_anchor moment, bool by_time)
{
    size_t low = 0, high = anchors->count - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        const gmn_anchor *anchor = &anchors->at[middle];
        if (by_time ? anchor->time <= moment.time : anchor->seconds <= moment.seconds)
            low = middle;
        else
            high = middle;
    }
    return &anchors->at[low];
}

double gmn_seconds_at(const gmn_anchors *anchors, gmn_tick time)
{
    const gmn_anchor *a = anchor_before(anchors, (gmn_anchor){ .time = time }, true), *b = a + 1;
    return a->seconds +
           (b->seconds - a->seconds) * (double)(time - a->time) / (double)(b->time - a->time);
}

gmn_tick gmn_time_at(const gmn_anchors *anchors, double seconds)
{
    const gmn_anchor *a = anchor_before(anchors, (gmn_anchor){ .seconds = seconds }, false);
    const gmn_anchor *b = a + 1;
    double time = (double)a->time +
                  (double)(b->time - a->time) * (seconds - a->seconds) / (b->seconds - a->seconds);
    return time > 0 ? (gmn_tick)GMN_MIN(time + 0.5, (double)LATEST_TICK) : 0;
}

gmn_tick gmn_written_time(const gmn_draft *draft, gmn_frac time)
{
    gmn_tick tick = gmn_tick_of(draft->ctx, time);
    return gmn_time_at(&draft->anchors, gmn_seconds_at(&draft->clock, tick));
}

size_t gmn_bar_at(const gmn_draft *draft, gmn_tick time)
{
    size_t low = 0, high = draft->bars.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (draft->bars.at[middle].start <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

gmn_tick gmn_beat_length(const gmn_draft_bar *bar)
{
    if (bar->unit >= 8 && bar->beats % 3 == 0)
        return 3 * GMN_WHOLE / bar->unit;
    return GMN_WHOLE / GMN_MAX(bar->unit, 4);
}

gmn_span gmn_beat_at(const gmn_draft *draft, gmn_tick time)
{
    size_t index = gmn_bar_at(draft, time);
    const gmn_draft_bar *bar = &draft->bars.at[index];
    gmn_tick beat = gmn_beat_length(bar), offset = GMN_MAX(time - bar->start, 0);
    gmn_tick odd = bar->length % beat, odd_start = index == 0 ? 0 : bar->length - odd;
    /* What a pickup has before its first whole beat, or another short bar after its last. */
    if (offset >= odd_start && offset < odd_start + odd)
        beat = gmn_gcd(odd, GMN_WHOLE);
    gmn_tick origin = offset >= odd_start + odd ? odd_start + odd : 0;
    return (gmn_span){ bar->start + offset - (offset - origin) % beat, beat };
}

void gmn_extend_bars(gmn_draft *draft, gmn_tick end)
{
    gmn_draft_bar bar = GMN_LAST(draft->bars);
    while (bar.start + bar.length < end) {
        bar.start += bar.length;
        bar.length = GMN_WHOLE * bar.beats / bar.unit;
        gmn_check_limit(draft->ctx, GMN_LIMIT_EVENTS,
                        draft->bars.count * GMN_MAX(draft->parts.count, 1), GMN_NOWHERE);
        *GMN_PUSH(draft->arena, draft->bars) = bar;
    }
}

size_t gmn_note_from(const gmn_draft_part *part, gmn_tick time)
{
    size_t low = 0, high = part->notes.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (part->notes.at[middle].onset < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

gmn_tick gmn_nearest_onset(const gmn_draft_part *part, gmn_tick time)
{
    size_t index = gmn_note_from(part, time);
    gmn_tick before = part->notes.at[index ? index - 1 : 0].onset;
    gmn_tick after = part->notes.at[GMN_MIN(index, part->notes.count - 1)].onset;
    return gmn_distance(before, time) <= gmn_distance(after, time) ? before : after;
}

int gmn_attack_order(const void *a, const void *b)
{
    const gmn_draft_note *x = a, *y = b;
    return x->attack != y->attack ? GMN_ORDER(x->attack, y->attack) : x->key - y->key;
}
