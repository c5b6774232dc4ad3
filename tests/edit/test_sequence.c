/* Edits of exact scores, judged by what is played afterwards. */
#include "tests/edit/edited.h"
#include "tests/performance/played.h"

/* The first track has no notes, so what is played starts with a bar between tracks. */
static const char sequence[] =
    "{ [ \\sequence<format=1, division=480> \\track<1> \\meter<\"2/4\"> \\playTempo<\"1/4=60\">"
    "    empty/4 \\playTempo<\"1/4=90\"> empty/2 \\playTempo<\"1/4=100\"> ],"
    "  [ \\track<2> \\channel<1> \\trackName<\"Tune\"> \\program<5> \\syllable<\"la\">"
    "    \\control<\"sustain\", 127> c/4 \\program<6> d/2 e f/4 ],"
    "  [ \\track<3> \\channel<2> \\program<32> c0/1 ],"
    "  [ \\track<3> \\channel<10> d-1/1 ] }";

TEST(bars_of_a_sequence_start_with_what_is_in_force)
{
    must_set(ctx, "bars", "2");
    gmn_performance *played = play(ctx, sequence);
    ck_assert_str_eq(timing(played), " | 62@0+1 64@1+1 | 48@0+2");
    ck_assert_str_eq(tempos(played), "90@0 100@1");
    ck_assert_str_eq(messages(played, GMN_MESSAGE_PROGRAM, -1), "6@0 32@0");
    ck_assert_str_eq(messages(played, GMN_MESSAGE_CONTROL, GMN_CONTROL_SUSTAIN), "127@0 0@2");
    ck_assert_str_eq(messages(played, GMN_MESSAGE_META, GMN_META_LYRIC), "");
    ck_assert_str_eq(messages(played, GMN_MESSAGE_META, GMN_META_END_OF_TRACK), "0@2");
    assert_no_diagnostics(ctx);
}

static const struct {
    const char *parts, *keys;
    size_t tracks;
} choices[] = {
    { "tune", " | 60 62 64 65", 2 },
    { "2", " | 48", 2 },
    { "bass", " | 48", 2 },
    { "drums", " | d38", 2 },
    { "1,3", " | 60 62 64 65 | d38", 3 },
};

TABLE_TEST(a_part_of_a_sequence_is_one_channel_of_one_track, choices)
{
    must_set(ctx, "parts", choices[row].parts);
    gmn_performance *played = play(ctx, sequence);
    ck_assert_str_eq(keys(played), choices[row].keys);
    ck_assert_uint_eq(played->tracks.count, choices[row].tracks);
    ck_assert_str_eq(tempos(played), "60@0 90@1 100@3");
}

TEST(a_sequence_has_only_its_own_bars)
{
    assert_refused(ctx, &(edit_row){ "bars=4", sequence, "the bars run from 1 to 3" });
}

TEST(a_comment_that_cannot_stay_is_reported)
{
    must_set(ctx, "bars", "1");
    must_read_text(ctx, "gmn", "[ \\sequence c/1 (* again *) c ]");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "comments"));
}
