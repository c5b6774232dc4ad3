/* A context: how an operation fails, and the diagnostics that it keeps. */
#include "core/text.h"
#include "tests/support.h"

static void count_release(void *count)
{
    ++*(int *)count;
}

static void fail_midway(gmn_context *ctx, void *released)
{
    gmn_arena_defer(ctx->scratch, count_release, released);
    gmn_check_time(ctx, (gmn_frac){ 2000000000, 1 }, GMN_NOWHERE);
}

static void fail_at_two(gmn_context *ctx, void *text)
{
    gmn_fail_in_text(ctx, text, strstr(text, "two"), "expected %s", "three");
}

TEST(a_failure_releases_what_the_operation_held)
{
    int released = 0;
    ck_assert_int_eq(gmn_run(ctx, fail_midway, &released), GMN_ERR_LIMIT);
    ck_assert_int_eq(released, 1);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "limit", "--max-length"));
}

TEST(a_syntax_error_points_at_its_character)
{
    char text[] = "one\nt\xC3\xA9 two\nthree";
    ck_assert_int_eq(gmn_run(ctx, fail_at_two, text), GMN_ERR_SYNTAX);
    const gmn_diagnostic *error = find_diagnostic(ctx, "syntax", "expected three");
    ck_assert_uint_eq(gmn_diagnostic_place(error).line, 2);
    ck_assert_uint_eq(gmn_diagnostic_place(error).column, 4);
    ck_assert_str_eq(gmn_diagnostic_excerpt(error), "t\xC3\xA9 two\n   ^");
}

TEST(equal_reports_are_counted_and_keep_the_first_place)
{
    gmn_report(ctx, GMN_DIAG_SKIPPED, GMN_AT_LINE(3, 1), "skipped <%s>", "a\033b");
    gmn_report(ctx, GMN_DIAG_SKIPPED, GMN_AT_LINE(9, 1), "skipped <%s>", "a\033b");
    const gmn_diagnostic *warning = gmn_diagnostic_at(ctx, 0);
    ck_assert_str_eq(gmn_diagnostic_message(warning), "skipped <a?b>");
    ck_assert_uint_eq(gmn_diagnostic_count(warning), 2);
    ck_assert_uint_eq(gmn_diagnostic_place(warning).line, 3);
    ck_assert_ptr_null(gmn_diagnostic_at(ctx, 1));
}

TEST(a_guess_is_no_loss)
{
    gmn_report(ctx, GMN_DIAG_GUESSED, GMN_NOWHERE, "guessed");
    ck_assert(!gmn_has_loss(ctx));
    gmn_report_layout(ctx, GMN_NOWHERE);
    ck_assert(gmn_has_loss(ctx));
}

static const struct {
    const char *name, *value;
    gmn_status status;
} settings[] = {
    { "literal", "true", GMN_OK },
    { "literal", "maybe", GMN_ERR_USAGE },
    { "max-nesting", "12", GMN_OK },
    { "max-nesting", "-1", GMN_ERR_USAGE },
    { "encoding", "klingon", GMN_ERR_USAGE },
    { "colour", "red", GMN_ERR_USAGE },
    { "tune", NULL, GMN_OK },
};

TABLE_TEST(options_are_checked_when_set, settings)
{
    ck_assert_int_eq(gmn_context_set(ctx, settings[row].name, settings[row].value),
                     settings[row].status);
}

TEST(a_long_message_is_cut_and_stays_utf8)
{
    char text[1001] = "";
    for (size_t i = 0; i < 1000; i++)
        text[i] = "\xC3\xA9"[i % 2];
    gmn_report(ctx, GMN_DIAG_SKIPPED, GMN_NOWHERE, "a %s b %s", text, text);
    const char *message = gmn_diagnostic_message(gmn_diagnostic_at(ctx, 0));
    ck_assert_uint_lt(strlen(message), 400);
    ck_assert(gmn_text_after(message, "a \xC3\xA9") && gmn_utf8_is_valid(message, strlen(message)));
}

TEST(past_500_kinds_the_rest_are_counted_as_one)
{
    for (int i = 0; i < 510; i++)
        gmn_report(ctx, GMN_DIAG_SKIPPED, GMN_NOWHERE, "skipped %d", i);
    ck_assert_uint_eq(gmn_diagnostic_count(gmn_diagnostic_at(ctx, 500)), 10);
    ck_assert_ptr_null(gmn_diagnostic_at(ctx, 501));
}
