/* Numbers as text, and decoding text to UTF-8. */
#include "tests/support.h"

#include "core/files/encoding.h"
#include "core/text.h"

static const struct {
    double value;
    int decimals;
    const char *text;
} reals[] = {
    { 0.5, 4, "0.5" },         { -0.00001, 4, "0" }, { 2.99996, 4, "3" },
    { -12.034, 3, "-12.034" }, { 120, 2, "120" },
};

TABLE_TEST(reals_are_written_without_trailing_zeros, reals)
{
    gmn_buf text = { .arena = ctx->scratch };
    gmn_buf_real(&text, reals[row].value, reals[row].decimals);
    ck_assert_str_eq(gmn_buf_string(&text), reals[row].text);
}

TEST(a_word_is_found_only_whole)
{
    ck_assert_int_eq(gmn_word_index("auto|grid|free", "free"), 2);
    ck_assert_int_eq(gmn_word_index("beam bm b", "b"), 2);
    ck_assert_int_eq(gmn_word_index("beam bm", "be"), -1);
    ck_assert_int_eq(gmn_word_index("beam bm", "beam bm"), -1);
    ck_assert_int_eq(gmn_word_index("beam", NULL), -1);
}

static const char *const not_utf8[] = { "\xC0\xAF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "caf\xE9",
                                        "\xE2\x82" };

TABLE_TEST(overlong_surrogate_and_cut_sequences_are_not_utf8, not_utf8)
{
    ck_assert(!gmn_utf8_is_valid(not_utf8[row], strlen(not_utf8[row])));
}

#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *data;
    size_t size;
} spellings[] = {
    { BYTES("a\xC3\xA9\n\xE2\x82\xAC") },
    { BYTES("\xEF\xBB\xBF"
            "a\xC3\xA9\r\n\xE2\x82\xAC") },
    { BYTES("a\xE9\r\x80") },
    { BYTES("\xFF\xFE"
            "a\0\xE9\0\n\0\xAC\x20") },
    { BYTES("\0a\0\xE9\0\n\x20\xAC") },
};

TABLE_TEST(text_is_decoded_to_utf8_with_line_feeds, spellings)
{
    size_t length = 0;
    const char *text =
        gmn_decode_text(ctx->scratch, spellings[row].data, spellings[row].size, NULL, &length);
    ck_assert_str_eq(text, "a\xC3\xA9\n\xE2\x82\xAC");
    ck_assert_uint_eq(length, 7);
    ck_assert_int_eq(find_diagnostic(ctx, "guessed", "Windows-1252") != NULL, row == 2);
}

TEST(the_encoding_option_overrides_the_guess)
{
    size_t length = 0;
    must_set(ctx, "encoding", "ISO-8859-2");
    ck_assert_str_eq(gmn_decode_text(ctx->scratch, BYTES("\xF8"), NULL, &length), "\xC5\x99");
}

TEST(bytes_that_are_no_text_are_reported)
{
    size_t length = 0;
    ck_assert_str_eq(gmn_decode_text(ctx->scratch, BYTES("ab\0c"), NULL, &length), "abc");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "skipped", "NUL"));
    /* Half of a surrogate pair. */
    ck_assert_str_eq(gmn_decode_text(ctx->scratch, BYTES("a\0b\0\0\xD8z\0"), NULL, &length),
                     "ab\xEF\xBF\xBDz");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "repaired", "not UTF-16LE"));
}
