/*
 * Each allocation of a call fails in turn. The call must say so or give its usual result, and the
 * context must work afterwards. Under AddressSanitizer every item in an arena is an allocation,
 * and leaks show.
 */
#include "core/files/file.h"
#include "tests/robust/failing_malloc.h"
#include "tests/support.h"

#include <gmn/bars.h>
#include <gmn/compare.h>

static const char music[] =
    "[ \\title<\"\u00C9t\u00E9\"> \\lyrics<\"la\">({c1/4, e}) \\slur(d/8 e) ]";

typedef struct {
    gmn_context *ctx;
    const gmn_format *format;
    gmn_buf input;
    gmn_score *score;
    char *output;
    size_t size;
} trial;

/* Calls stop_failing() once the call under test is over, and leaves what it made in `output`. */
typedef gmn_status (*attempt)(trial *t);

static void assert_says_no_memory(const gmn_context *ctx, gmn_status status, size_t at)
{
    const gmn_diagnostic *first = gmn_diagnostic_at(ctx, 0);
    ck_assert_msg(status == GMN_ERR_NOMEM && find_diagnostic(ctx, "no-memory", ""),
                  "allocation %zu gives status %d: %s", at, status,
                  first ? gmn_diagnostic_message(first) : "");
}

static void fail_each_allocation(trial *t, attempt call)
{
    ck_assert_int_eq(call(t), GMN_OK);
    const char *usual = gmn_arena_text(t->ctx->scratch, t->output, t->size);
    size_t usual_size = t->size, refusals = 0;
    for (size_t at = 0, struck = true; struck; at++) {
        gmn_free(t->output);
        t->output = NULL;
        gmn_diagnostics_clear(t->ctx);
        /* Every other time, the report of the failure finds no memory either. */
        start_failing(at, at % 2);
        gmn_status status = call(t);
        struck = stop_failing();
        if (status == GMN_OK || !struck) {
            ck_assert_msg(!status && t->size == usual_size && !memcmp(t->output, usual, t->size),
                          "allocation %zu changes the result", at);
        } else {
            assert_says_no_memory(t->ctx, status, at);
            ck_assert_ptr_null(t->output);
            refusals++;
        }
    }
    gmn_free(t->output);
    ck_assert_uint_gt(refusals, 0);
}

static gmn_status try_writing(trial *t)
{
    return gmn_score_write(t->score, t->format, &t->output, &t->size);
}

static gmn_status try_reading(trial *t)
{
    gmn_score *score = NULL;
    gmn_status status = gmn_score_read(t->ctx, NULL, t->input.data, t->input.size, &score);
    stop_failing();
    if (status == GMN_OK)
        status = gmn_score_write(score, NULL, &t->output, &t->size);
    gmn_score_free(score);
    return status;
}

FORMAT_TEST(writing_survives_each_failed_allocation, GMN_FORMAT_WRITES)
{
    trial t = { ctx, gmn_format_find(ctx, nth_format(GMN_FORMAT_WRITES, row)),
                .score = must_read_text(ctx, NULL, music) };
    fail_each_allocation(&t, try_writing);
}

FORMAT_TEST(reading_survives_each_failed_allocation, READ_AND_WRITTEN)
{
    trial t = { .ctx = ctx };
    t.input.data = must_write(must_read_text(ctx, NULL, music), nth_format(READ_AND_WRITTEN, row),
                              &t.input.size);
    fail_each_allocation(&t, try_reading);
}

#define BYTES(text) text, sizeof(text) - 1

/* What no writer makes: other encodings, entities, and gzip (of "[c]", in a stored block). */
static const struct {
    const char *data;
    size_t size;
} inputs[] = {
    { BYTES("\xFF\xFE[\0c\0]\0") },
    { BYTES("[ \\text<\"\xE9\"> c ]") },
    { BYTES("\x1F\x8B\x08\0\0\0\0\0\0\x03\x01\x03\0\xFC\xFF[c]\x6E\x0D\xA2\xC4\x03\0\0\0") },
    { BYTES("<?xml version='1.0' encoding='ISO-8859-2'?><!DOCTYPE score-partwise [<!ENTITY t "
            "'\xB3'>]><score-partwise xmlns:x='y'><movement-title>&t;&eacute;</movement-title>"
            "<part-list><score-part id='a'/></part-list><part id='a'><measure><note><rest/>"
            "<duration>1</duration></note></measure></part></score-partwise>") },
};

TABLE_TEST(decoding_survives_each_failed_allocation, inputs)
{
    trial t = { ctx, .input = { .data = (char *)inputs[row].data, .size = inputs[row].size } };
    fail_each_allocation(&t, try_reading);
}

static const char *const binary_fixtures[] = { "capella/version2.cap", "capella/version3.cap" };

TABLE_TEST(reading_old_capella_survives_each_failed_allocation, binary_fixtures)
{
    trial t = { ctx, .input = { .arena = ctx->scratch } };
    gmn_file_load(&t.input,
                  gmn_arena_printf(ctx->scratch, SOURCE_DIR "/fixtures/%s", binary_fixtures[row]));
    fail_each_allocation(&t, try_reading);
}

static gmn_status try_converting(trial *t)
{
    gmn_reader *reader = NULL;
    gmn_status status = gmn_reader_new(t->ctx, NULL, t->input.data, t->input.size, "in", &reader);
    if (status == GMN_OK)
        status = gmn_reader_convert(reader, t->format, &t->output, &t->size);
    gmn_reader_free(reader);
    return status;
}

static const struct {
    const char *input, *format;
} conversions[] = {
    { "X:1\nK:C\nC\n\nX:2\nK:G\nF\n", "abc" },
    { "i1 0 1 9000 8.00\ne\n", "midi" },
};

TABLE_TEST(converting_survives_each_failed_allocation, conversions)
{
    trial t = { ctx, gmn_format_find(ctx, conversions[row].format), { .arena = ctx->scratch } };
    gmn_buf_text(&t.input, conversions[row].input);
    fail_each_allocation(&t, try_converting);
}

static gmn_status try_comparing(trial *t)
{
    gmn_comparison *comparison = NULL;
    gmn_score *other = NULL;
    gmn_status status = gmn_score_read(t->ctx, NULL, BYTES("[c]"), &other);
    if (status == GMN_OK)
        status = gmn_score_compare(t->score, other, 0, &comparison);
    stop_failing();
    if (status == GMN_OK) {
        t->output = strdup(gmn_difference_at(comparison, 0)->message);
        t->size = strlen(t->output);
    }
    gmn_comparison_free(comparison);
    gmn_score_free(other);
    return status;
}

TEST(comparing_survives_each_failed_allocation)
{
    fail_each_allocation(&(trial){ ctx, .score = must_read_text(ctx, NULL, "[d]") }, try_comparing);
}

static bool pass_bar(void *user, const gmn_staff_bar *bar)
{
    return true;
}

static gmn_status try_sharing_editing_and_walking(trial *t)
{
    gmn_score *shared = NULL, *edited = NULL;
    gmn_status status = gmn_score_share(t->ctx, t->score, &shared);
    if (status == GMN_OK)
        status = gmn_score_edit(shared, "transpose", "M2", &edited);
    if (status == GMN_OK)
        status = gmn_score_walk_bars(edited, 0, pass_bar, NULL);
    stop_failing();
    if (status == GMN_OK)
        status = gmn_score_write(edited, NULL, &t->output, &t->size);
    gmn_score_free(edited);
    gmn_score_free(shared);
    return status;
}

TEST(sharing_editing_and_walking_survive_each_failed_allocation)
{
    fail_each_allocation(&(trial){ ctx, .score = must_read_text(ctx, NULL, music) },
                         try_sharing_editing_and_walking);
}

TEST(without_memory_there_is_no_context)
{
    start_failing(0, true);
    gmn_context *other = gmn_context_new();
    stop_failing();
    ck_assert_ptr_null(other);
}
