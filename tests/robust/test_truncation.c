/* A file in each format, cut short at every length. */
#include "core/files/file.h"
#include "core/text.h"
#include "tests/support.h"

#include <glob.h>
#include <stdlib.h>

static const char music[] =
    "[ \\title<\"\u00C9t\u00E9\"> \\key<1> \\meter<\"2/4\"> \\repeatBegin \\harmony<\"G7\"> "
    "\\lyrics<\"la\">({g1/4, b}) \\slur(f#/12 e d) \\repeatEnd ]";

/* These have no mark at their end, so a file that is cut short may look whole. */
static const char open_ended[] = "abc csound csd";

typedef GMN_VEC(gmn_buf) file_list;

/* The music above if the format is written, and the small files in its folder of fixtures. */
static file_list samples_of(gmn_context *ctx, const char *format)
{
    enum { LARGEST = 3000 };
    file_list samples = { 0 };
    if (gmn_format_traits(gmn_format_find(ctx, format)) & GMN_FORMAT_WRITES) {
        gmn_buf file = { .arena = ctx->scratch };
        file.data = must_write(must_read_text(ctx, NULL, music), format, &file.size);
        *GMN_PUSH(ctx->scratch, samples) = file;
    }
    glob_t found = { 0 };
    glob(gmn_arena_printf(ctx->scratch, SOURCE_DIR "/fixtures/%s/*", format), 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        gmn_buf file = { .arena = ctx->scratch };
        gmn_file_load(&file, found.gl_pathv[i]);
        if (file.size <= LARGEST)
            *GMN_PUSH(ctx->scratch, samples) = file;
    }
    globfree(&found);
    ck_assert_msg(samples.count, "%s needs a small file in fixtures/%s", format, format);
    return samples;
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

static void read_each_start(gmn_context *ctx, const char *format, gmn_buf file)
{
    enum { TRAILER = 5 };
    for (size_t size = 1; size < file.size; size++) {
        gmn_status status = read_start(ctx, format, file.data, size);
        if (status == GMN_ERR_USAGE) /* a book, from which one score has to be chosen */
            return;
        if (status != GMN_OK)
            ck_assert_msg(find_diagnostic(ctx, "syntax", "") ||
                              find_diagnostic(ctx, "unknown-format", ""),
                          "%s: status %d at %zu bytes", format, status, size);
        else if (gmn_word_index(open_ended, format) < 0 && size + TRAILER < file.size)
            ck_assert_msg(gmn_has_loss(ctx), "%s: a cut at %zu bytes goes unnoticed", format, size);
    }
    ck_assert_int_eq(read_start(ctx, format, file.data, file.size), GMN_OK);
}

FORMAT_TEST(a_file_cut_anywhere_gives_a_score_or_a_reason, GMN_FORMAT_READS)
{
    const char *format = nth_format(GMN_FORMAT_READS, row);
    file_list samples = samples_of(ctx, format);
    GMN_EACH(const gmn_buf, file, samples)
        read_each_start(ctx, format, *file);
}

static void detect_each_start(gmn_context *ctx, const char *format, gmn_buf file)
{
    for (size_t size = 1; size <= file.size; size++) {
        char *start = memcpy(malloc(size), file.data, size);
        gmn_reader *reader = NULL;
        gmn_status status = gmn_reader_new(ctx, NULL, start, size, NULL, &reader);
        bool refused = status == GMN_ERR_FORMAT || status == GMN_ERR_SYNTAX;
        ck_assert(status == GMN_OK || (refused && size < file.size));
        if (size == file.size)
            ck_assert_str_eq(gmn_format_name(gmn_reader_format(reader)), format);
        gmn_reader_free(reader);
        free(start);
    }
}

FORMAT_TEST(detection_stays_within_a_file_cut_anywhere, GMN_FORMAT_READS)
{
    const char *format = nth_format(GMN_FORMAT_READS, row);
    file_list samples = samples_of(ctx, format);
    GMN_EACH(const gmn_buf, file, samples)
        detect_each_start(ctx, format, *file);
}
