#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */
#include "tools/convert/allocator.h"

#include <stdint.h>
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

#ifdef M_TOP_PAD
enum { HUGE_PAGE = 2 << 20, HUGE_HEAP = 16 << 20, SMALL_HEAP = 256 << 10 };

/*
 * Page faults are a quarter of a long score's time. A short score never reaches the huge pages,
 * and a batch uses the same pages again.
 */
static void ask_for_huge_pages(void)
{
#ifdef MADV_HUGEPAGE
    mallopt(M_MMAP_THRESHOLD, HUGE_HEAP + HUGE_PAGE);
    char *heap = malloc(HUGE_HEAP);
    size_t skipped = SMALL_HEAP + -((uintptr_t)heap + SMALL_HEAP) % HUGE_PAGE;
    if (heap)
        madvise(heap + skipped, HUGE_HEAP - skipped, MADV_HUGEPAGE);
    free(heap);
#endif
}
#endif

/*
 * Keeps freed memory for the next score, where glibc would hand it back and fault it in again.
 * With no next score, large arrays are mapped instead, so that they leave no holes as they grow.
 */
void tune_allocator(bool for_many_scores)
{
#ifdef M_TOP_PAD
    mallopt(M_TRIM_THRESHOLD, 2 * HUGE_HEAP);
    if (!for_many_scores)
        ask_for_huge_pages();
    mallopt(M_MMAP_THRESHOLD, for_many_scores ? 4 << 20 : SMALL_HEAP);
#else
    (void)for_many_scores;
#endif
}
