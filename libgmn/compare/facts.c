#include "compare/facts.h"

#include "core/sort.h"
#include "core/text.h"

#include <math.h>

#define ROUNDS_UP 0.58F /* a little over a half */

gmn_facts *gmn_facts_new(gmn_context *ctx)
{
    gmn_facts *facts = GMN_NEW(ctx->scratch, gmn_facts);
    *facts = (gmn_facts){ .ctx = ctx, .arena = ctx->scratch };
    return facts;
}

gmn_fact *gmn_facts_add(gmn_facts *facts, gmn_topic topic, const char *name, size_t part,
                        gmn_frac time)
{
    gmn_fact *fact = GMN_PUSH(facts->arena, facts->facts);
    *fact = (gmn_fact){ .time = time,
                        .length = GMN_FRAC_ZERO,
                        .offset = GMN_FRAC_ZERO,
                        .name = name,
                        .part = (uint32_t)part,
                        .topic = (uint8_t)topic };
    return fact;
}

size_t gmn_facts_add_part(gmn_facts *facts, const char *name)
{
    *GMN_PUSH(facts->arena, facts->parts) = (gmn_part_facts){ gmn_facts_words(facts, name), 0 };
    return facts->parts.count;
}

const char *gmn_facts_words(gmn_facts *facts, const char *text)
{
    if (!text)
        return NULL;
    char *words = gmn_text_trimmed(facts->arena, text, strlen(text)), *end = words;
    for (const char *at = words; *at; at++) {
        if (!gmn_is_space(*at))
            *end++ = *at;
        else if (!gmn_is_space(at[1]))
            *end++ = ' ';
    }
    *end = '\0';
    return *words ? words : NULL;
}

int gmn_fact_key(const gmn_fact *note)
{
    float detune = GMN_CLAMP(note->pitch.detune, -1000, 1000);
    return gmn_pitch_key(note->pitch) + (detune == 0 ? 0 : (int)floorf(detune + ROUNDS_UP));
}

static int by_time(const void *a, const void *b)
{
    return gmn_frac_compare(((const gmn_fact *)a)->time, ((const gmn_fact *)b)->time);
}

static gmn_frac end_of(const gmn_fact *note)
{
    return gmn_frac_add(note->time, note->length);
}

void gmn_facts_find_touching(gmn_facts *facts, size_t first)
{
    enum { KEYS = 128 };
    gmn_fact *longest[KEYS] = { 0 };
    if (first == facts->facts.count)
        return;
    gmn_sort(facts->ctx, &facts->facts.at[first], facts->facts.count - first, sizeof(gmn_fact),
             by_time);
    for (size_t i = first; i < facts->facts.count; i++) {
        gmn_fact *note = &facts->facts.at[i];
        if (note->topic != GMN_FACT_NOTE || note->rank)
            continue;
        gmn_fact **earlier = &longest[gmn_floor_mod(gmn_fact_key(note), KEYS)];
        int order = *earlier ? gmn_frac_compare(note->time, end_of(*earlier)) : 1;
        if (order == 0)
            note->follows = (*earlier)->leads = true;
        else if (order < 0)
            note->overlaps = (*earlier)->overlaps = true;
        if (order >= 0 || gmn_frac_less(end_of(*earlier), end_of(note)))
            *earlier = note;
    }
}

static uint32_t bar_of(const gmn_facts *facts, const gmn_fact *fact, gmn_frac slack)
{
    gmn_frac time = slack.num ? gmn_frac_add(fact->time, slack) : fact->time;
    const gmn_bar *bars = facts->bars.at;
    size_t started = 0;
    GMN_BISECT(started, facts->bars.count,
               fact->closes ? gmn_frac_less(bars[started].start, fact->time)
                            : !gmn_frac_less(time, bars[started].start));
    return (uint32_t)GMN_MAX(started, 1);
}

static int by_bar(const void *a, const void *b)
{
    return GMN_ORDER(((const gmn_fact *)a)->bar, ((const gmn_fact *)b)->bar);
}

void gmn_facts_place(gmn_facts *facts, gmn_frac slack)
{
    facts->first_of_bar = GMN_NEW_ARRAY(facts->arena, size_t, facts->bars.count + 2);
    GMN_EACH(gmn_fact, fact, facts->facts) {
        fact->bar = fact->timeless ? 0 : bar_of(facts, fact, slack);
        facts->first_of_bar[fact->bar + 1]++;
    }
    for (size_t bar = 0; bar <= facts->bars.count; bar++)
        facts->first_of_bar[bar + 1] += facts->first_of_bar[bar];
    GMN_SORT(facts->ctx, facts->facts, by_bar);
}
