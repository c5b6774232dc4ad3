/* A file in each format, cut short at every length. */
#include "core/file.h"
#include "tests/support.h"

#include <stdlib.h>

static const char music[] =
    "[ \\title<\"\u00C9t\u00E9\"> \\key<1> \\meter<\"2/4\"> \\repeatBegin \\harmony<\"G7\"> "
    "\\lyrics<\"la\">({g1/4, b}) \\slur(f#/12 e d) \\repeatEnd ]";

static const struct {
    const char *format, *fixture;
    bool marks_its_end; /* so a cut before its last bytes must not pass in silence */
} files[] = {
    { "gmn", NULL, true },
    { "musicxml", NULL, true },
    { "mxl", NULL, true },
    { "abc", NULL, false },
    { "midi", NULL, true },
    { "csound", NULL, false },
    { "csd", NULL, false },
    { "capella", NULL, true },
    { "capella", "capella/version2.cap", true },
    { "capella", "capella/version3.cap", true },
};

static gmn_buf whole_file(gmn_context *ctx, int row)
{
    gmn_buf file = { .arena = ctx->scratch };
    if (files[row].fixture)
        gmn_file_load(
            &file, gmn_arena_printf(ctx->scratch, SOURCE_DIR "/fixtures/%s", files[row].fixture));
    else
        file.data = must_write(must_read_text(ctx, NULL, music), files[row].format, &file.size);
    return file;
}

/* The copy is of just that size, so that a sanitizer sees any read past the cut. */
static gmn_status read_start(gmn_context *ctx, const char *format, const char *data, size_t size)
{
    char *start = memcpy(malloc(size), data, size);
    gmn_score *score = NULL;
    gmn_diagnostics_clear(ctx);
    gmn_status status = gmn_score_read(ctx, gmn_format_find(ctx, format), start, size, &score);
    ck_assert((status == GMN_OK) == (score != NULL));
    gmn_score_free(score);
    free(start);
    return status;
}

TABLE_TEST(a_file_cut_anywhere_gives_a_score_or_a_reason, files)
{
    enum { TRAILER = 5 };
    gmn_buf file = whole_file(ctx, row);
    for (size_t size = 1; size < file.size; size++) {
        gmn_status status = read_start(ctx, files[row].format, file.data, size);
        if (status != GMN_OK)
            ck_assert_msg(find_diagnostic(ctx, "syntax", "") ||
                              find_diagnostic(ctx, "unknown-format", ""),
                          "status %d at %zu bytes", status, size);
        else if (files[row].marks_its_end && size + TRAILER < file.size)
            ck_assert_msg(gmn_has_loss(ctx), "a cut at %zu bytes goes unnoticed", size);
    }
    ck_assert_int_eq(read_start(ctx, files[row].format, file.data, file.size), GMN_OK);
}

TABLE_TEST(detection_stays_within_a_file_cut_anywhere, files)
{
    gmn_buf file = whole_file(ctx, row);
    for (size_t size = 1; size <= file.size; size++) {
        char *start = memcpy(malloc(size), file.data, size);
        gmn_reader *reader = NULL;
        gmn_status status = gmn_reader_new(ctx, NULL, start, size, NULL, &reader);
        bool refused = status == GMN_ERR_FORMAT || status == GMN_ERR_SYNTAX;
        ck_assert(status == GMN_OK || (refused && size < file.size));
        if (size == file.size)
            ck_assert_str_eq(gmn_format_name(gmn_reader_format(reader)), files[row].format);
        gmn_reader_free(reader);
        free(start);
    }
}
