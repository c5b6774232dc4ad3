/* An edit drops the positions that it makes stale, and no others. */
#include "tests/support.h"

#define TUNE                                                                                       \
    "[ \\meter<\"2/4\"> \\barWidth<30> \\text<\"a\", dy=12hs> \\stemsUp<7> \\at<3, -6>(g) g | "    \
    "\\barWidth<31> \\at<4, -6>(g) g | \\newSystem \\barWidth<32> \\at<5, -6>(g) g ]"
#define HORN "[ \\transposition<steps=-4, semitones=-7> \\at<1, -6>(c) ]"

static const struct {
    const char *gmn, *option, *value, *kept, *dropped, *message;
} edits[] = {
    { TUNE, "transpose", "M2", "\\at<3>", "-6", "heights" },
    { TUNE, "transpose", "M2", "dy=12hs", "stemsUp", "heights" },
    { TUNE, "transpose", "P1", "\\at<3, -6>", NULL, NULL },
    { TUNE, "bars", "2-3", "\\barWidth<32>", "\\barWidth<31>", "first system" },
    { TUNE, "bars", "1-2", "\\barWidth<30>", NULL, NULL },
    { TUNE, "stretch", "2/1", "dy=12hs", "barWidth", "systems" },
    { TUNE, "multi-bar-rests", "true", "dy=12hs", "barWidth", "systems" },
    { "[ \\text<\"a\", dy=12hs, order=2> c \\text<\"b\", order=1> d ]", "retrograde", "true",
      "dy=12hs", "order", "systems" },
    { TUNE, "unfold", "true", "\\barWidth<30>", NULL, NULL },
    { "[ \\repeatBegin \\barWidth<30> \\at<3, -6>(g/1) \\repeatEnd ]", "unfold", "true", "y=-6",
      "barWidth", "systems" },
    { "{ " HORN ", [ \\accent<y=2>(\\at<2, -40>(g)) ] }", "parts", "2", "\\accent<y=2>", "\\at",
      "systems" },
    { "{ " HORN ", [ \\at<2, -40>(g) ] }", "concert-pitch", "true", "\\at<2, -40>", "-6",
      "heights" },
};

TABLE_TEST(stale_positions_are_dropped_and_reported, edits)
{
    must_set(ctx, edits[row].option, edits[row].value);
    const char *gmn = must_convert(ctx, "gmn", edits[row].gmn, "gmn");
    assert_contains(gmn, edits[row].kept);
    if (!edits[row].dropped) {
        assert_no_diagnostics(ctx);
        return;
    }
    ck_assert_msg(!strstr(gmn, edits[row].dropped), "%s", gmn);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", edits[row].message));
}
