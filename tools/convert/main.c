#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise() */
#include "tools/common/memory.h"
#include "tools/convert/commands.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

static int run(const request *r, gmn_context *ctx)
{
    if (r->given[OPTION_HELP])
        return show_help(r, ctx);
    if (r->given[OPTION_LIST_FORMATS])
        return list_formats(ctx);
    if (r->given[OPTION_VERSION]) {
        printf("%s (libgmn) %s\n", r->program, gmn_version());
        return EXIT_DONE;
    }
    if (r->given[OPTION_INFO])
        return show_info(r, ctx);
    return r->given[OPTION_DIRECTORY] ? convert_many(r, ctx) : convert_one(r, ctx);
}

#ifdef M_TOP_PAD
enum { HUGE_PAGE = 2 << 20, HUGE_HEAP = 8 << 20, SMALL_HEAP = 256 << 10 };

/* Page faults are a quarter of a long score's time. A short score never reaches the huge pages. */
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
static void tune_allocator(const request *r)
{
#ifdef M_TOP_PAD
    mallopt(M_TRIM_THRESHOLD, 2 * HUGE_HEAP);
    ask_for_huge_pages();
    mallopt(M_MMAP_THRESHOLD, r->given[OPTION_DIRECTORY] ? 4 << 20 : SMALL_HEAP);
#else
    (void)r;
#endif
}

int main(int argc, char **argv)
{
    /* A file past the size limit is then a write that fails, as on a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
    gmn_context *ctx = must_have(gmn_context_new());
    request r;
    request_parse(&r, ctx, argc, argv);
    tune_allocator(&r);
    int status = run(&r, ctx);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "%s: cannot write to standard output: %s\n", r.program, strerror(errno));
        status = EXIT_FAILED;
    }
    request_free(&r);
    gmn_context_free(ctx);
    return status;
}
