/* Tunebooks, character sets, and input that is cut short or made to be large. */
#include "core/buf.h"
#include "tests/formats/abc/listing.h"

static void free_reader(void *reader)
{
    gmn_reader_free(reader);
}

static void free_score(void *score)
{
    gmn_score_free(score);
}

/* The notes of each tune after its number, or "failed". */
static char *list_book(gmn_context *ctx, const char *text)
{
    gmn_reader *reader = NULL;
    ck_assert_int_eq(gmn_reader_new(ctx, NULL, text, strlen(text), NULL, &reader), GMN_OK);
    gmn_arena_defer(ctx->scratch, free_reader, reader);
    gmn_buf list = { .arena = ctx->scratch };
    while (gmn_reader_has_more(reader)) {
        gmn_score *score = NULL;
        if (gmn_reader_next(reader, &score) == GMN_OK)
            gmn_arena_defer(ctx->scratch, free_score, score);
        gmn_buf_printf(&list, "[%ld: %s]", gmn_reader_score_number(reader),
                       score ? written_notes(score) : "failed");
    }
    return gmn_buf_string(&list);
}

static const struct {
    const char *wanted, *book, *tunes;
} books[] = {
    { NULL, "L:1/4\n\nX:1\nK:C\nC\n\nSome words.\n\nX:7\nL:1/2\nK:C\nD\nX:7\nK:C\nE",
      "[1: 60][7: 62:2][7: 64]" },
    { "7", "X:1\nK:C\nC2\n\nX: 07\nK:C\nD2\n\nX:8\nK:C\nE2\n", "[7: 62]" },
    { "3", "X:1\nK:C\nC2\n", "[-1: failed]" },
    { NULL, "X:1\nK:C\nZ2000000000\n\nX:2\nK:C\nD2\n", "[1: failed][2: 62]" },
    { NULL, "X:1\nK:C\nZ2000000000\n\nX:2\nM:2/4\nK:C\nZ\n", "[1: failed][2: z:2]" },
    { NULL, "Words.\nL:1/4\n% a\n\nX:1\nK:C\nC\n\nX:2\nK:C\nD\n", "[1: 60][2: 62]" },
    { NULL, "X:1\nm:C2=F2\nK:G\nC2\n\nX:2\nK:C\nC2F2\n", "[1: 66][2: 60 65]" },
    { NULL, "T:No number\nK:C\nC2\n", "[-1: 60]" },
    { NULL, "X:1\rK:C\rC2\r\rX:2\r\nK:C\r\nD2", "[1: 60][2: 62]" },
    { NULL, "X:1\nT:No key\nC2D2|\n", "[1: 60 62]" },
};

TABLE_TEST(a_book_gives_its_tunes, books)
{
    if (books[row].wanted)
        must_set(ctx, "tune", books[row].wanted);
    ck_assert_str_eq(list_book(ctx, books[row].book), books[row].tunes);
}

static const char *repeated(gmn_context *ctx, const char *text, size_t times, const char *last)
{
    gmn_buf all = { .arena = ctx->scratch };
    while (times--)
        gmn_buf_text(&all, text);
    gmn_buf_text(&all, last);
    return gmn_buf_string(&all);
}

static size_t count_read(gmn_context *ctx, const char *book, bool *last_was_read)
{
    gmn_reader *reader = NULL;
    size_t count = 0;
    ck_assert_int_eq(gmn_reader_new(ctx, NULL, book, strlen(book), NULL, &reader), GMN_OK);
    while (gmn_reader_has_more(reader)) {
        gmn_score *score = NULL;
        *last_was_read = gmn_reader_next(reader, &score) == GMN_OK;
        count += *last_was_read;
        gmn_score_free(score);
    }
    gmn_reader_free(reader);
    return count;
}

TEST(a_long_preface_hides_no_tune_and_is_not_counted_for_each)
{
    const char *tunes = repeated(ctx, "\nX:1\nK:C\nC\n", 100, "");
    bool last_was_read = false;
    const char *book = repeated(ctx, "A line about the collector.\n", 3000, tunes);
    ck_assert_uint_eq(count_read(ctx, book, &last_was_read), 100);
}

/* Each is within the limits, but asks for thousands of times its size. */
static const char *const greedy_tunes[] = {
    "X:1\nK:C\nZ9000\n\n",
    "X:1\nL:16\nK:C\nC1000\n\n",
    "X:1\nL:1\nK:C\nTC1000\n\n",
    "X:1\nK:C\nCDEF\"^9000x\":|\n\n",
    "X:1\nP:(A99)99\nK:C\nP:A\nCDEF|\n\n",
};

TABLE_TEST(a_book_shares_its_limits_but_keeps_its_ordinary_tunes, greedy_tunes)
{
    const char *book = repeated(ctx, greedy_tunes[row], 40, "X:2\nU:W=!trill!\nK:C\n|:WC8|Z4:|\n");
    bool last_was_read = false;
    size_t count = count_read(ctx, book, &last_was_read);
    ck_assert_uint_ge(count, 2);
    ck_assert_uint_le(count, 15);
    ck_assert(last_was_read);
}

TEST(written_tunes_join_into_a_book)
{
    const char *first = must_convert(ctx, "gmn", "[ \\info<\"words\", \"la\"> c ]", "abc");
    const char *second = must_convert(ctx, "gmn", "[ \\info<\"number\", \"5\"> d ]", "abc");
    ck_assert_str_eq(list_book(ctx, gmn_arena_printf(ctx->scratch, "%s%s", first, second)),
                     "[1: 60][5: 62]");
    assert_no_diagnostics(ctx);
}

TEST(the_file_header_holds_for_each_tune)
{
    must_set(ctx, "tune", "1");
    assert_contains(as_gmn(must_read_fixture(ctx, "abc/book.abc")),
                    "\\info<\"origin\", \"Nowhere in particular\">");
    ck_assert_uint_eq(find_diagnostic(ctx, "skipped", "between tunes")->place.line, 13);
}

TEST(a_declared_character_set_is_used)
{
    const char *tune = "I:abc-charset iso-8859-2\n\nX:1\nT:Dvo\xF8\xE1k\nK:C\nC";
    assert_contains(as_gmn(must_read_text(ctx, NULL, tune)), "Dvořák");
    assert_no_diagnostics(ctx);
}

static const char *const too_large[] = {
    "X:1\nP:((((A99)99)99)99)99\nK:C\nP:A\nC",
    "X:1\nK:C\nZ99999999999999999999",
    "X:1\nL:16\nK:C\nC4096 C4096 C4096 C4096 C4096 C4096 C4096 C4096 C4096 C4096 C4096 C4096 C4096 "
    "C4096 C4096 C4096 C4096",
    "X:1\nK:C\nC/4093 C/4091 C/4079 C/4073 C/4057 C/4051 C/4049",
};

TABLE_TEST(a_demand_past_the_limits_is_refused, too_large)
{
    gmn_score *score = NULL;
    ck_assert_int_eq(gmn_score_read(ctx, NULL, too_large[row], strlen(too_large[row]), &score),
                     GMN_ERR_LIMIT);
}

TEST(a_tune_cut_short_anywhere_is_read_and_written)
{
    static const char tune[] =
        "X:1\nT:\\u00e9&amp;\nP:(AB)2\nQ:\"a\" 1/4=60\nU:W=!trill!\nm:~n2=onm\n%%score {(1 2)|3}\n"
        "V:1 name=\"a\" clef=bass\nK:D exp ^f\nP:A\n[V:1]|:\"Am\"!<(!(3:2:2{/g}[C-E]2(^/C|1W~c2>z)"
        "!<)!:|[2Z2&x.|\nw:a-b\\-c_|\ns:!f! *\nP:B\n[V:2]+CE+(&C&D&)\\\n[K:Hp]y|]\nW:end";
    for (size_t size = strlen("X:1\nT:"); size < sizeof tune; size++) {
        gmn_score *score = must_read(ctx, "abc", tune, size);
        assert_contains(must_write(score, "abc", NULL), "\nK:");
    }
}
