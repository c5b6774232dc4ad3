/* The bridge to and from libsmf, and its example. */
#include "tests/formats/midi/files.h"

#include <gmn/smf.h>
#include <stdio.h>

static smf_t *song_from(gmn_context *ctx, gmn_score *score)
{
    smf_t *song = NULL;
    ck_assert_int_eq(gmn_score_to_smf(score, &song), GMN_OK);
    return kept(ctx, song);
}

TEST(a_score_becomes_a_song_with_its_tempo)
{
    must_set(ctx, "literal", "true");
    smf_t *song = song_from(ctx, must_read_text(ctx, "gmn", "[ \\tempo<\"\", \"1/4=60\"> c d/2 ]"));
    ck_assert_str_eq(notes_in(ctx, song), "1:60@0-480 1:62@480-1440");
    ck_assert_double_eq_tol(smf_get_length_seconds(song), 3, 1e-9);
}

TEST(a_song_comes_back_from_an_exact_score)
{
    smf_t *song =
        song_of(ctx, bytes_of(ctx, "'MThd' 00000006 0001 0002 0060 [00 FF5103 0F4240 10 FF2F00]"
                                   "[00 F003 7E01F7 00 C005 8100 903C40 60 3C00 05 FF2F00]"));
    /* libsmf holds a timing clock, though it cannot load one. */
    smf_track_add_event_pulses(smf_get_track_by_number(song, 2),
                               smf_event_new_from_bytes(0xF8, -1, -1), 7);
    gmn_score *score = NULL;
    must_set(ctx, "exact", "true");
    ck_assert_int_eq(gmn_score_from_smf(ctx, song, &score), GMN_OK);
    ck_assert_str_eq(events_in(ctx, song_from(ctx, score), ""), events_in(ctx, song, ""));
    gmn_score_free(score);
    assert_no_diagnostics(ctx);
}

TEST(a_song_built_in_memory_needs_no_end)
{
    smf_t *song = kept(ctx, smf_new());
    smf_track_t *track = smf_track_new();
    smf_add_track(song, track);
    smf_track_add_event_pulses(track, smf_event_new_from_bytes(0x90, 62, 70), 0);
    smf_track_add_event_pulses(track, smf_event_new_from_bytes(0x90, 62, 0), 2 * song->ppqn);
    gmn_score *score = NULL;
    ck_assert_int_eq(gmn_score_from_smf(ctx, song, &score), GMN_OK);
    assert_contains(must_write(score, "gmn", NULL), "d1/2");
    gmn_score_free(score);
    ck_assert(!gmn_has_loss(ctx));
}

static const struct {
    const char *gmn, *cause;
    gmn_status status;
} beyond_libsmf[] = {
    { "[ \\sequence<format=2> c ]", "formats 0 and 1", GMN_ERR_FORMAT },
    { "[ \\sequence<frames=25, division=40> c ]", "SMPTE", GMN_ERR_FORMAT },
    { "[ \\sequence \\sysex<\"43\"> \\escape<\"12 F7\"> ]", "packets", GMN_ERR_FORMAT },
    { "[ \\sequence \\sysex<\"\"> ]", "empty", GMN_ERR_FORMAT },
    { "[ \\sequence \\meta<81, \"01\"> ]", "tempo", GMN_ERR_FORMAT },
    /* 20000 whole notes of 131068 ticks are over 2^31. */
    { "[ \\sequence<division=32767> _*20000/1 c/4 ]", "ticks", GMN_ERR_LIMIT },
};

TABLE_TEST(what_libsmf_cannot_hold_is_refused_with_its_cause, beyond_libsmf)
{
    smf_t *song = NULL;
    gmn_score *score = must_read_text(ctx, "gmn", beyond_libsmf[row].gmn);
    ck_assert_int_eq(gmn_score_to_smf(score, &song), beyond_libsmf[row].status);
    ck_assert_ptr_null(song);
    ck_assert_int_eq(gmn_diagnostic_at(ctx, 0)->severity, GMN_SEVERITY_ERROR);
    assert_contains(gmn_diagnostic_at(ctx, 0)->message, beyond_libsmf[row].cause);
}

static const struct {
    int division, tick;
    const char *cause;
} beyond_files[] = { { 32768, 0, "division" }, { 96, 1 << 28, "silence" } };

TABLE_TEST(what_no_file_can_hold_is_refused_with_its_cause, beyond_files)
{
    smf_t *song = kept(ctx, smf_new());
    smf_track_t *track = smf_track_new();
    ck_assert_int_eq(smf_set_ppqn(song, beyond_files[row].division), 0);
    smf_add_track(song, track);
    smf_track_add_event_pulses(track, smf_event_new_from_bytes(0x90, 62, 70),
                               beyond_files[row].tick);
    gmn_score *score = NULL;
    ck_assert_int_eq(gmn_score_from_smf(ctx, song, &score), GMN_ERR_LIMIT);
    ck_assert_ptr_null(score);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "limit", beyond_files[row].cause));
}

TEST(the_example_transposes)
{
    FILE *output = popen("echo '[ \\key<1> \\meter<\"4/4\"> g a b c2 d/1 ]' |"
                         " examples/smf_transpose /dev/stdin 2",
                         "r");
    char text[1000] = "";
    ck_assert_int_gt(fread(text, 1, sizeof text - 1, output), 0);
    ck_assert_int_eq(pclose(output), 0);
    assert_contains(squeezed(ctx, text), "a1/4 b c#2 d | e/1");
}
