#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for strsep() */
#include "tests/edit/edited.h"

static void set_options(gmn_context *ctx, const char *options)
{
    char *rest = gmn_arena_strdup(ctx->scratch, options);
    for (char *name = strsep(&rest, "="); rest; name = strsep(&rest, "="))
        must_set(ctx, name, strsep(&rest, ";"));
}

static const char *first_message(const gmn_context *ctx)
{
    ck_assert_ptr_nonnull(gmn_diagnostic_at(ctx, 0));
    return gmn_diagnostic_message(gmn_diagnostic_at(ctx, 0));
}

void assert_edit(gmn_context *ctx, const edit_row *row)
{
    set_options(ctx, row->options);
    const char *got = squeezed(ctx, must_convert(ctx, "gmn", row->gmn, "gmn"));
    ck_assert_msg(!strcmp(got, row->wanted), "%s\n   got %s\nwanted %s", row->options, got,
                  row->wanted);
    if (row->reported)
        assert_contains(first_message(ctx), row->reported);
    else
        assert_no_diagnostics(ctx);
}

void assert_refused(gmn_context *ctx, const edit_row *row)
{
    gmn_score *score = NULL;
    set_options(ctx, row->options);
    ck_assert_int_eq(gmn_score_read(ctx, NULL, row->gmn, strlen(row->gmn), &score), GMN_ERR_USAGE);
    ck_assert_ptr_null(score);
    assert_contains(first_message(ctx), row->wanted);
}
