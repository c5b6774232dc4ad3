/* The public calls: options, callbacks, and running out of memory. */
#include "tests/robust/failing_malloc.h"
#include "tests/support.h"

#include <gmn/find.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char *const duet[] = { SOURCE_DIR "/fixtures/abc/duet.abc" };

static bool stop(void *user, uint64_t done, uint64_t all)
{
    ++*(int *)user;
    return done != 1 || all != 1;
}

TEST(a_finder_can_be_used_again_after_a_failure)
{
    gmn_finder *finder = NULL;
    int calls = 0;
    ck_assert_int_eq(gmn_finder_new(ctx, &finder), GMN_OK);
    ck_assert_int_eq(gmn_finder_search(finder, duet, 1), GMN_ERR_USAGE);
    ck_assert_int_eq(gmn_finder_set(finder, "colour", "red"), GMN_ERR_USAGE);
    ck_assert_int_eq(gmn_finder_set(finder, "contour", "UU"), GMN_OK);
    ck_assert_int_eq(gmn_finder_set(finder, "melody", duet[0]), GMN_ERR_SYNTAX);
    gmn_finder_callbacks callbacks = { .size = sizeof callbacks, .progress = stop };
    gmn_finder_set_callbacks(finder, &callbacks, &calls);
    ck_assert_int_eq(gmn_finder_search(finder, duet, 1), GMN_ERR_CANCELLED);
    ck_assert(calls == 1 && !gmn_finder_hit_at(finder, 0));
    gmn_finder_set_callbacks(finder, NULL, NULL);
    ck_assert_int_eq(gmn_finder_search(finder, duet, 1), GMN_OK);
    ck_assert_str_eq(gmn_finder_hit_at(finder, 0)->input, duet[0]);
    ck_assert_ptr_null(gmn_finder_hit_at(finder, 1));
    gmn_finder_free(finder);
}

/* Returns whether it found the duet. */
static bool search_for_duet(gmn_context *ctx, const char *input, gmn_status *status)
{
    gmn_finder *finder = NULL;
    *status = gmn_finder_new(ctx, &finder);
    if (*status == GMN_OK)
        *status = gmn_finder_set(finder, "melody", "c d e");
    if (*status == GMN_OK)
        *status = gmn_finder_search(finder, &input, 1);
    bool found = finder && gmn_finder_hit_at(finder, 0);
    gmn_finder_free(finder);
    return found;
}

static void make_index(gmn_context *ctx, char *path)
{
    gmn_finder *finder = NULL;
    close(mkstemp(path));
    ck_assert_int_eq(gmn_finder_new(ctx, &finder), GMN_OK);
    ck_assert_int_eq(gmn_finder_make_index(finder, path, duet, 1, NULL), GMN_OK);
    gmn_finder_free(finder);
}

TEST_ROWS(cancelling_the_context_stops_a_search, 2)
{
    char index[] = "find-test-XXXXXX";
    gmn_status status = GMN_OK;
    gmn_finder *finder = NULL;
    const char *input = row ? index : duet[0];
    make_index(ctx, index);
    ck_assert_int_eq(gmn_finder_new(ctx, &finder), GMN_OK);
    ck_assert_int_eq(gmn_finder_set(finder, "melody", "c d e"), GMN_OK);
    gmn_context_cancel(ctx);
    ck_assert_int_eq(gmn_finder_search(finder, &input, 1), GMN_ERR_CANCELLED);
    ck_assert(find_diagnostic(ctx, "cancelled", "") && !gmn_finder_hit_at(finder, 0));
    gmn_finder_free(finder);
    gmn_context_resume(ctx);
    ck_assert(search_for_duet(ctx, input, &status));
    remove(index);
}

TEST_ROWS(lack_of_memory_is_an_error_and_never_a_wrong_answer, 2)
{
    char index[] = "find-test-XXXXXX";
    make_index(ctx, index);
    bool failed = true;
    for (size_t successes = 0; failed; successes++) {
        gmn_status status = GMN_OK;
        gmn_context *own = gmn_context_new();
        start_failing(successes, false);
        bool found = search_for_duet(own, row ? index : duet[0], &status);
        failed = stop_failing();
        gmn_context_free(own);
        ck_assert_msg(status == GMN_OK ? found : status == GMN_ERR_NOMEM, "allocation %zu gives %d",
                      successes, status);
    }
    remove(index);
}
