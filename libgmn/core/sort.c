#include "core/sort.h"

#include "core/context.h"

#include <stdlib.h>

typedef struct {
    size_t size;
    gmn_order order;
    char *spare; /* room for the shorter of two runs */
} sorter;

/* The right run is never the longer, so it is the one set aside. */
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

void gmn_sort(gmn_context *ctx, void *items, size_t count, size_t size, gmn_order order)
{
    char *bytes = items;
    size_t sorted = 1;
    while (sorted < count && order(bytes + (sorted - 1) * size, bytes + sorted * size) <= 0)
        sorted++;
    if (sorted >= count)
        return;

    _Alignas(max_align_t) char small[1024];
    size_t spare_size = count / 2 * size;
    sorter s = { size, order, spare_size <= sizeof small ? small : malloc(spare_size) };
    if (!s.spare)
        gmn_fail_no_memory(ctx);
    for (size_t run = 1; run < count; run *= 2)
        for (size_t first = 0; first + run < count; first += 2 * run)
            merge(&s, bytes + first * size, bytes + (first + run) * size,
                  bytes + GMN_MIN(first + 2 * run, count) * size);
    if (s.spare != small)
        free(s.spare);
}
