/* Repeat signs and double bars, which formats imply and merge in their own ways. */
#include "compare/facts.h"
#include "core/sort.h"
#include "performance/by_time.h"

/* What stands at one time. */
typedef struct {
    gmn_frac time;
    const gmn_tag *repeat_end;
    bool repeat_start, double_bar, ending_stop, later_ending;
} boundary;

typedef struct {
    gmn_frac time;
    size_t index;
} sign;

typedef GMN_VEC(sign) signs;

static bool is_double_bar(const gmn_fact *fact)
{
    return fact->tag && !fact->part &&
           (fact->tag->kind == GMN_TAG_DOUBLE_BAR || fact->tag->kind == GMN_TAG_END_BAR);
}

static void take(boundary *here, const gmn_fact *fact)
{
    gmn_tag_kind kind = fact->tag->kind;
    here->repeat_end = kind == GMN_TAG_REPEAT_END ? fact->tag : here->repeat_end;
    here->repeat_start |= kind == GMN_TAG_REPEAT_BEGIN;
    here->double_bar |= is_double_bar(fact);
    here->ending_stop |= kind == GMN_TAG_VOLTA && fact->closes;
    here->later_ending |= kind == GMN_TAG_VOLTA && fact->value && *fact->value != '1';
}

/* A repeat with no start goes back to the end of the one before, or to a double bar since. */
static void state_starts(gmn_facts *facts, const signs *all)
{
    gmn_frac anchor = GMN_FRAC_ZERO;
    bool open = false;
    for (size_t i = 0; i < all->count;) {
        boundary here = { .time = all->at[i].time };
        for (; i < all->count && gmn_frac_equal(all->at[i].time, here.time); i++)
            take(&here, &facts->facts.at[all->at[i].index]);
        if (here.repeat_end && !open && anchor.num)
            gmn_facts_add(facts, GMN_FACT_REPEAT, GMN_REPEAT_START, 0, anchor)->tag =
                here.repeat_end;
        if (here.repeat_end || here.ending_stop || (here.double_bar && !open && anchor.num)) {
            anchor = here.time;
            open = false;
        }
        open |= here.repeat_start || here.later_ending;
    }
}

static void mark_time(gmn_map *times, gmn_frac time)
{
    gmn_map_put(times, &time, sizeof time)->value = times;
}

static bool is_implied(const gmn_fact *fact, const gmn_map *covered)
{
    if (fact->closes && !fact->part && !fact->time.num)
        return true;
    if (is_double_bar(fact))
        return gmn_map_get(covered, &fact->time, sizeof fact->time) != NULL;
    return !fact->time.num && !fact->value && !strcmp(fact->name, GMN_REPEAT_START);
}

void gmn_facts_settle_form(gmn_facts *facts)
{
    signs all = { 0 };
    GMN_EACH(const gmn_fact, fact, facts->facts)
        if (fact->topic == GMN_FACT_REPEAT || is_double_bar(fact))
            *GMN_PUSH(facts->arena, all) = (sign){ fact->time, (size_t)(fact - facts->facts.at) };
    GMN_SORT(facts->ctx, all, gmn_by_time);
    state_starts(facts, &all);

    gmn_map covered = { .arena = facts->arena };
    mark_time(&covered, gmn_frac_add(GMN_LAST(facts->bars).start, GMN_LAST(facts->bars).length));
    GMN_EACH(const gmn_fact, fact, facts->facts)
        if (fact->topic == GMN_FACT_REPEAT && (gmn_role(fact->tag) == GMN_ROLE_BARLINE ||
                                               (fact->tag->kind == GMN_TAG_VOLTA && fact->closes)))
            mark_time(&covered, fact->time);
    size_t kept = 0;
    GMN_EACH(const gmn_fact, fact, facts->facts)
        if (!is_implied(fact, &covered))
            facts->facts.at[kept++] = *fact;
    facts->facts.count = kept;
}
