#include "core/sort.h"

#include "core/context.h"

#include <stdlib.h>

typedef struct {
    size_t size;
    gmn_order order;
    char *spare; /* room for the right one of two runs */
} sorter;

/* Sets the right run aside. */
static void merge(const sorter *s, char *start, char *middle, char *end)
{
    size_t size = s->size;
    if (s->order(middle - size, middle) <= 0)
        return;
    char *right = s->spare + (end - middle);
    memcpy(s->spare, middle, (size_t)(end - middle));
    while (right > s->spare && middle > start) {
        char **from = s->order(middle - size, right - size) > 0 ? &middle : &right;
        *from -= size;
        end -= size;
        memcpy(end, *from, size);
    }
    memcpy(start, s->spare, (size_t)(right - s->spare));
}

static size_t run_length(const char *items, size_t count, size_t size, gmn_order order)
{
    size_t length = 1;
    while (length < count && order(items + (length - 1) * size, items + length * size) <= 0)
        length++;
    return length;
}

static void sort_range(const sorter *s, char *items, size_t count)
{
    size_t size = s->size;
    for (size_t run = 1; run < count; run *= 2)
        for (size_t first = 0; first + run < count; first += 2 * run)
            merge(s, items + first * size, items + (first + run) * size,
                  items + GMN_MIN(first + 2 * run, count) * size);
}

void gmn_sort(gmn_context *ctx, void *items, size_t count, size_t size, gmn_order order)
{
    char *bytes = items;
    size_t sorted = run_length(bytes, count, size, order);
    if (sorted >= count)
        return;

    _Alignas(max_align_t) char small[1024];
    size_t spare_size = count / 2 * size;
    sorter s = { size, order, spare_size <= sizeof small ? small : malloc(spare_size) };
    if (!s.spare)
        gmn_fail_no_memory(ctx);
    /* What is in order already, such as the first of two voices, is left until the last merge. */
    size_t kept = sorted >= count - count / 2 ? sorted : 0;
    sort_range(&s, bytes + kept * size, count - kept);
    if (kept)
        merge(&s, bytes, bytes + kept * size, bytes + count * size);
    if (s.spare != small)
        free(s.spare);
}
