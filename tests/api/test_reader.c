/* Readers: inputs that hold several scores, and converting them to memory or a file. */
#include "tests/support.h"

static const char book[] = "X:7\nK:C\nC|\n\nX:9\nK:G\nG|\n";

TEST(a_book_is_not_one_score)
{
    gmn_score *score = NULL;
    ck_assert_int_eq(gmn_score_read(ctx, NULL, book, strlen(book), &score), GMN_ERR_USAGE);
    ck_assert_ptr_null(score);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "usage", "several scores"));
}

TEST(a_reader_gives_each_score_and_then_no_more)
{
    gmn_reader *reader = NULL;
    gmn_score *score = NULL;
    ck_assert_int_eq(gmn_reader_new(ctx, NULL, book, strlen(book), NULL, &reader), GMN_OK);
    for (long number = 7; number <= 9; number += 2) {
        ck_assert(gmn_reader_has_more(reader));
        ck_assert_int_eq(gmn_reader_next(reader, &score), GMN_OK);
        ck_assert_int_eq(gmn_reader_score_number(reader), number);
        ck_assert_ptr_eq(gmn_score_context(score), ctx);
        gmn_score_free(score);
    }
    ck_assert(!gmn_reader_has_more(reader));
    ck_assert_int_eq(gmn_reader_next(reader, &score), GMN_ERR_USAGE);
    ck_assert_ptr_null(score);
    gmn_reader_free(reader);
}

TEST(an_output_file_needs_a_path)
{
    gmn_reader *reader = NULL;
    ck_assert_int_eq(gmn_reader_new(ctx, NULL, "[c]", 3, NULL, &reader), GMN_OK);
    ck_assert_int_eq(gmn_reader_convert_file(reader, NULL, NULL), GMN_ERR_USAGE);
    gmn_reader_free(reader);
    ck_assert_int_eq(gmn_score_write_file(must_read_text(ctx, NULL, "[c]"), NULL, NULL),
                     GMN_ERR_USAGE);
    ck_assert_int_eq(gmn_file_write(ctx, NULL, "", 0), GMN_ERR_USAGE);
}
