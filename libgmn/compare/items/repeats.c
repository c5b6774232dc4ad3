/* Puts repeat signs and double bars in one form, since formats differ in which they imply. */
#include "compare/items/items.h"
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

static void note_sign(boundary *here, const gmn_item *item)
{
    gmn_tag_kind kind = item->tag->kind;
    here->repeat_end = kind == GMN_TAG_REPEAT_END ? item->tag : here->repeat_end;
    here->repeat_start |= kind == GMN_TAG_REPEAT_BEGIN;
    here->double_bar |= gmn_item_is_double_bar(item);
    here->ending_stop |= kind == GMN_TAG_VOLTA && item->ends_bar;
    here->later_ending |= kind == GMN_TAG_VOLTA && item->value && *item->value != '1';
}

/* A repeat with no start goes back to the end of the one before, or to a double bar since. */
static void add_implied_starts(gmn_items *items, const signs *all)
{
    gmn_frac anchor = GMN_FRAC_ZERO;
    bool open = false;
    for (size_t i = 0; i < all->count;) {
        boundary here = { .time = all->at[i].time };
        for (; i < all->count && gmn_frac_equal(all->at[i].time, here.time); i++)
            note_sign(&here, &items->all.at[all->at[i].index]);
        if (here.repeat_end && !open && anchor.num)
            gmn_items_add(items, GMN_ITEM_REPEAT, GMN_REPEAT_START, 0, anchor)->tag =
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

static bool is_implied(const gmn_item *item, const gmn_map *covered)
{
    if (item->ends_bar && !item->part && !item->time.num)
        return true;
    if (gmn_item_is_double_bar(item))
        return gmn_map_get(covered, &item->time, sizeof item->time) != NULL;
    return !item->time.num && !item->value && !strcmp(item->name, GMN_REPEAT_START);
}

void gmn_items_normalize_repeats(gmn_items *items)
{
    signs all = { 0 };
    GMN_EACH(const gmn_item, item, items->all)
        if (item->topic == GMN_ITEM_REPEAT || gmn_item_is_double_bar(item))
            *GMN_PUSH(items->arena, all) = (sign){ item->time, (size_t)(item - items->all.at) };
    GMN_SORT(items->ctx, all, gmn_by_time);
    add_implied_starts(items, &all);

    gmn_map covered = { .arena = items->arena };
    mark_time(&covered, gmn_frac_add(GMN_LAST(items->bars).start, GMN_LAST(items->bars).length));
    GMN_EACH(const gmn_item, item, items->all)
        if (item->topic == GMN_ITEM_REPEAT &&
            (gmn_role(item->tag) == GMN_ROLE_BARLINE ||
             (item->tag->kind == GMN_TAG_VOLTA && item->ends_bar)))
            mark_time(&covered, item->time);
    size_t kept = 0;
    GMN_EACH(const gmn_item, item, items->all) {
        if (!is_implied(item, &covered))
            items->all.at[kept++] = *item;
        else if (gmn_item_is_double_bar(item))
            *GMN_PUSH(items->arena, items->covered_double_bars) = item->time;
    }
    items->all.count = kept;
}
