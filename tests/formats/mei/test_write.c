/* Writing MEI: the ids that programs rely on, what Verovio needs spelled out, and the way back. */
#include "tests/support.h"

static const struct {
    const char *gmn, *mei;
} written[] = {
    { "[ \\meter<\"2/4\"> c/2 | d/4. e/8 ]", "<measure xml:id=\"m2\"" },
    { "[ \\meter<\"2/4\"> c/2 | d/4. e/8 ]", "<note xml:id=\"p1-m2-v1-t3_8\"" },
    { "{ [ c ], [ _/4 ] }", "<rest xml:id=\"p2-m1-v1-t0_1\"" },
    { "[ {c, e} ]", "<chord xml:id=\"p1-m1-v1-t0_1\"" },
    { "[ {c, e} ]", "<note xml:id=\"p1-m1-v1-t0_1-n2\" pname=\"e\"" },
    { "[ c \\grace(d/16 e) f/4 ]", "xml:id=\"p1-m1-v1-t1_4-g2\"" },
    { "[ \\key<1> f# ]", "pname=\"f\" oct=\"4\" accid.ges=\"s\"" },
    { "[ \\oct<1>(c3) ]", "pname=\"c\" oct=\"5\" oct.ges=\"6\"" },
    { "[ \\transposition<steps=-1, semitones=-2> c ]", "trans.diat=\"-1\" trans.semi=\"-2\"" },
    { "[ \\transposition<steps=-1, semitones=-2> c ]", "pname=\"d\"" },
    { "[ \\meter<\"6/8\"> c/4. \\intens<\"p\"> d ]", "tstamp=\"4\"" },
    { "[ \\composer<\"Ann & Bo\"> c ]", "<composer>Ann &amp; Bo</composer>" },
    { "[ \\tempo<\"Lento [1/4] = 50\"> c ]",
      ">Lento <rend glyph.auth=\"smufl\">\xEE\xB2\xA5</rend> = 50</tempo>" },
};

TABLE_TEST(a_score_is_written_as_documented, written)
{
    assert_contains(must_convert(ctx, "gmn", written[row].gmn, "mei"), written[row].mei);
}

static const struct {
    const char *gmn, *back;
} kept[] = {
    { "[ \\lyrics<\"why? a~b\">(c d) ]", "why? a" },
    { "[ \\repeatBegin c/1 \\repeatEnd<times=3> ]", "\\repeatEnd<times=3>" },
    { "[ \\text<\"a\", dx=2> c ]", "dx=2" },
    { "[ \\slur<color=\"#ff0000\">(c d) ]", "color=" },
};

TABLE_TEST(details_come_back, kept)
{
    must_set(ctx, "keep-layout", "true");
    const char *mei = must_convert(ctx, "gmn", kept[row].gmn, "mei");
    assert_contains(must_convert(ctx, "mei", mei, "gmn"), kept[row].back);
}

TEST(a_syllable_under_a_rest_is_reported)
{
    must_convert(ctx, "gmn", "[ \\lyrics<\"la\">(_) ]", "mei");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "lyrics under a rest"));
}

TEST(a_fermata_over_one_parts_bar_line_stays_in_that_part)
{
    must_set(ctx, "verify", "true");
    const char *mei = must_convert(
        ctx, "gmn",
        "{ [ \\meter<\"2/4\"> c/2 \\bar<fermata=\"true\"> d ], [ \\meter<\"2/4\"> e/2 | f ] }",
        "mei");
    const char *fermata = strstr(must_convert(ctx, "mei", mei, "gmn"), "fermata");
    ck_assert_ptr_nonnull(fermata);
    ck_assert_ptr_null(strstr(fermata + 1, "fermata"));
}
