#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */
#include "tools/convert/allocator.h"

#include <stdint.h>
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

#ifdef M_TOP_PAD
enum {
    HUGE_PAGE = 2 << 20,
    HUGE_HEAP = 16 << 20,   /* how much of the heap may use huge pages */
    SMALL_HEAP = 256 << 10, /* its start, which keeps small pages and is enough for a short score */
    BATCH_MAPPING = 4 << 20, /* in a batch, the size from which a block is mapped by itself */
};

/*
 * Marks the heap for huge pages, by growing it once and giving the block back. This spares a long
 * score most of its page faults; docs/benchmarks.md has the figures. A batch does not need it,
 * since it uses the same pages again.
 */
static void ask_for_huge_pages(void)
{
#ifdef MADV_HUGEPAGE
    mallopt(M_MMAP_THRESHOLD, HUGE_HEAP + HUGE_PAGE);
    char *heap = malloc(HUGE_HEAP);
    if (!heap)
        return;
    size_t gap = -((uintptr_t)heap + SMALL_HEAP) % HUGE_PAGE, skipped = gap + SMALL_HEAP;
    madvise(heap + skipped, HUGE_HEAP - skipped, MADV_HUGEPAGE);
    free(heap);
    /* Huge pages start at a multiple of their size. The gap is never touched, so it costs nothing.
     */
    static void *volatile gap_filler;
    gap_filler = malloc(gap + 1);
    (void)gap_filler;
#endif
}
#endif

/*
 * glibc gives freed memory back to the system, and the next score would have to fault it in again,
 * so it is told to keep it. For a single score, large arrays are mapped by themselves, so that they
 * leave no holes in the heap as they grow. Other C libraries are left as they are.
 */
void tune_allocator(bool for_many_scores)
{
#ifdef M_TOP_PAD
    mallopt(M_TRIM_THRESHOLD, 2 * HUGE_HEAP);
    if (!for_many_scores)
        ask_for_huge_pages();
    mallopt(M_MMAP_THRESHOLD, for_many_scores ? BATCH_MAPPING : SMALL_HEAP);
#else
    (void)for_many_scores;
#endif
}
