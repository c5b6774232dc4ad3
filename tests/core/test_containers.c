/* Sorting, and the containers that live in an arena. */
#include "tests/support.h"

#include "core/sort.h"

typedef struct {
    unsigned key, arrival;
} item;

static int by_key(const void *a, const void *b)
{
    return GMN_ORDER(((const item *)a)->key, ((const item *)b)->key);
}

static const unsigned counts[] = { 2, 3, 17, 1000, 4097 };

TABLE_TEST(sorting_keeps_equal_items_in_order, counts)
{
    GMN_VEC(item) items = { 0 };
    unsigned seed = 1, arrivals = 0;
    for (unsigned i = 0; i < counts[row]; i++) {
        seed = seed * 1103515245 + 12345;
        *GMN_PUSH(ctx->scratch, items) = (item){ (seed >> 16) % 10, i };
    }
    GMN_SORT(ctx, items, by_key);
    bool ordered = true;
    for (size_t i = 0; i < items.count; i++) {
        const item *a = &items.at[i ? i - 1 : 0], *b = &items.at[i];
        ordered &= !i || a->key < b->key || (a->key == b->key && a->arrival < b->arrival);
        arrivals += b->arrival;
    }
    ck_assert(ordered);
    ck_assert_uint_eq(arrivals, counts[row] * (counts[row] - 1) / 2);
}

TEST(a_sort_merges_a_short_run_into_a_long_one_and_keeps_equals_in_order)
{
    item items[] = { { 1, 0 }, { 2, 1 }, { 4, 2 }, { 6, 3 }, { 4, 4 }, { 0, 5 }, { 2, 6 } };
    static const size_t arrivals[] = { 5, 0, 1, 6, 2, 4, 3 };
    gmn_sort(ctx, items, GMN_COUNTOF(items), sizeof *items, by_key);
    for (size_t i = 0; i < GMN_COUNTOF(items); i++)
        ck_assert_uint_eq(items[i].arrival, arrivals[i]);
}

TEST(a_map_keeps_its_values_as_it_grows)
{
    static int values[500];
    gmn_map map = { .arena = ctx->scratch };
    for (int i = 0; i < 500; i++)
        gmn_map_put(&map, &i, sizeof i)->value = &values[i];
    for (int i = 0; i < 501; i++)
        ck_assert_ptr_eq(gmn_map_get(&map, &i, sizeof i), i < 500 ? &values[i] : NULL);
}
