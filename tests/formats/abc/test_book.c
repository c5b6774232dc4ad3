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
