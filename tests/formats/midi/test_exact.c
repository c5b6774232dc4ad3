/* MIDI as exact GMN and back, also after an edit. */
#include "performance/exact/exact.h"
#include "tests/formats/midi/files.h"

static char *exact_gmn(gmn_context *ctx, gmn_buf file)
{
    must_set(ctx, "exact", "true");
    char *gmn = must_write(must_read(ctx, NULL, file.data, file.size), "gmn", NULL);
    must_set(ctx, "exact", NULL);
    return gmn;
}

static void assert_same_bytes(gmn_buf got, gmn_buf wanted)
{
    ck_assert_int_eq(got.size, wanted.size);
    ck_assert_mem_eq(got.data, wanted.data, wanted.size);
}

/* The events use running status wherever they may, as the writer does. */
static const struct {
    const char *events, *gmn;
} mappings[] = {
    { "00 903C50 60 3C00", "\\channel<1> \\velocity<80> c1/4 ]" },
    { "07 923D01 0B 823D22", "\\channel<3> _*7/384 \\velocity<1> \\release<34> c#1*11/384" },
    { "00 903C50 00 4050 8110 3C00 00 4000", "\\velocity<80> {c1/4., e}" },
    { "00 903C50 00 3C00", "c1*0" },
    { "00 903C50 60 FF0100", "\\release<\"never\"> c1/4" },
    { "00 903C50 00 4050 60 4000 00 3C00", "{\\order<end=1> c1/4, e}" },
    { "00 903C50 00 B00701 60 903C00", "\\order<1> \\control<\"volume\", 1>" },
    { "00 803C07 00 903D00", "\\noteOff<60, 7> \\noteOff<61>" },
    { "00 B0407F 30 0305", "\\control<\"sustain\", 127> empty/8 \\control<3, 5>" },
    { "00 C949 00 D905 00 A93C06",
      "\\channel<10> \\program<73> \\pressure<5> \\keyPressure<60, 6>" },
    { "00 E00000 00 0040 00 7F7F", "\\bend<-8192> \\bend<0> \\bend<8191>" },
    { "00 F005 7E7F0901F7", "\\sysex<\"7E 7F 09 01 F7\">" },
    { "00 F001 43 00 F702 12F7", "\\sysex<\"43\"> \\escape<\"12 F7\">" },
    { "00 F20102", "\\systemMessage<\"F2 01 02\">" },
    { "00 FF5103 07A120", "\\playTempo<\"1/4=120\">" },
    { "00 FF5103 068A1B", "\\playTempo<\"1/4=140\">" },
    { "00 FF5103 FFFFFE", "\\playTempo<\"1/4=3.576279" },
    { "00 FF5103 000000", "\\meta<81, \"00 00 00\">" },
    { "00 FF5804 03021808", "\\meter<\"3/4\">" },
    { "00 FF5804 06032410", "\\meter<\"6/8\", clocks=36, thirtySeconds=16>" },
    { "00 FF5804 FF070000", "\\meter<\"255/128\"" },
    { "00 FF5902 FD01", "\\key<\"c\">" },
    { "00 FF5902 0700", "\\key<" },
    { "00 FF5902 09FF", "\\meta<89, \"09 FF\">" },
    { "00 FF0002 0102 00 FF2001 09 00 FF2101 00",
      "\\sequenceNumber<258> \\channelPrefix<10> \\port<1>" },
    { "00 FF5405 2102030405", "\\smpteOffset<\"01:02:03:04.05\", frames=25>" },
    { "00 FF7F02 0041", "\\meta<127, \"00 41\">" },
    { "00 FF0303 'Air' 00 FF0603 '\"\\%'", "\\trackName<\"Air\"> \\marker<\"\\\"\\\\%\">" },
    { "00 FF0502 C3A9", "\\syllable<\"é\">" },
    { "00 FF0503 E9 0D 00", "\\syllable<\"é{0D}{00}\", encoding=\"windows-1252\">" },
    { "00 FF0104 82B3 955C", "\\textEvent<\"さ表\", encoding=\"CP932\">" },
    { "00 FF0203 'a' 81 FF", "\\copyright<\"a{81}{FF}\">" },
    { "00 FF0107 '{41}{a}'", "\\textEvent<\"{7B}41}{a}\">" },
    { "00 FF5803 030218", "\\meta<88, \"03 02 18\">" },
    { "00 FF5401 21", "\\meta<84, \"21\">" },
};

TABLE_TEST(events_read_well_and_come_back, mappings)
{
    gmn_buf file =
        bytes_of(ctx, gmn_arena_printf(ctx->scratch, ONE_TRACK("%s"), mappings[row].events));
    char *gmn = exact_gmn(ctx, file);
    assert_contains(squeezed(ctx, gmn), mappings[row].gmn);
    assert_same_bytes(midi_of(ctx, gmn), file);
    ck_assert(!gmn_has_loss(ctx));
}

#define NINE_TIMES(text) text text text text text text text text text

static const struct {
    const char *file, *gmn;
} layouts[] = {
    { HEADER "[60 FF2F00]", "\\sequence<format=0, division=96> \\track<1> empty/4 \\endOfTrack" },
    { HEADER "[00 FF2F01 07]", "\\meta<47, \"07\">" },
    { "'MThd' 00000006 0002 0002 7FFF [00 FF2F00][00 C001 00 FF2F00]", "\\track<2>" },
    { "'MThd' 00000006 0001 0001 E350 [05 903C01 07 3C00 00 FF2F00]", "frames=29, division=80" },
    { "'MThd' 00000006 0001 0000 0060", "[ \\sequence<format=1, division=96> ]" },
    { "'MThd' 00000006 0000 0001 7FFF [FFFFFF7F C001 FFFFFF7F 02 00 FF2F00]", "\\program<2>" },
    /* Nine of the longest steps are more ticks than one length can count. */
    { "'MThd' 00000006 0000 0001 7FFF [00 903C01 00 3C00" NINE_TIMES(
          " FFFFFF7F FF0100") "00 903C01 00 3C00 00 FF2F00]",
      "c1*0" },
};

TABLE_TEST(the_layout_of_the_file_comes_back, layouts)
{
    gmn_buf file = bytes_of(ctx, layouts[row].file);
    char *gmn = exact_gmn(ctx, file);
    assert_contains(squeezed(ctx, gmn), layouts[row].gmn);
    assert_same_bytes(midi_of(ctx, gmn), file);
    assert_no_diagnostics(ctx);
}

static unsigned below(uint32_t *seed, unsigned count)
{
    *seed = *seed * 1664525 + 1013904223;
    return (*seed >> 16) % count;
}

/* Few keys and short steps, so that notes overlap, stick, and crowd onto one tick. */
TEST_ROWS(random_events_come_back_in_order, 30)
{
    static const int kinds[] = { 0x80, 0x90, 0x90, 0x90, 0xB0, 0xE0 };
    uint32_t seed = (uint32_t)row;
    gmn_buf hex = { .arena = ctx->scratch };
    gmn_buf_text(&hex, "'MThd' 00000006 0001 0002 0018");
    for (int track = 0; track < 2; track++) {
        gmn_buf_char(&hex, '[');
        for (int i = 0; i < 200; i++) {
            gmn_buf_printf(&hex, "%02X", below(&seed, 3) ? 0 : below(&seed, 4));
            gmn_buf_printf(&hex, "%02X", kinds[below(&seed, 6)] + below(&seed, 2));
            gmn_buf_printf(&hex, "%02X", 60 + below(&seed, 4));
            gmn_buf_printf(&hex, "%02X", 40 * below(&seed, 3));
        }
        gmn_buf_printf(&hex, "%02X FF2F00]", below(&seed, 2));
    }
    gmn_buf file = bytes_of(ctx, gmn_buf_string(&hex));
    ck_assert_str_eq(events_in(ctx, song_of(ctx, midi_of(ctx, exact_gmn(ctx, file))), ""),
                     events_in(ctx, song_of(ctx, file), ""));
    assert_no_diagnostics(ctx);
}

#define EDITED(music) "[ \\sequence<division=96> \\channel<1> " music " ]"

static const struct {
    const char *gmn, *events, *code, *warning;
} edits[] = {
    { EDITED("\\tie(c c)"), "0:903C50 192:903C00 192:FF2F00" },
    { EDITED("\\velocity<1>(c) d"), "0:903C01 96:903C00 96:903E50 192:903E00 192:FF2F00" },
    { EDITED("\\endOfTrack c"), "0:903C50 96:903C00 96:FF2F00" },
    { EDITED("c/28"), "0:903C50 96:903C00 96:FF2F00" }, /* the division is now 7 * 96 */
    { EDITED("c*250ms"), "0:903C50 48:903C00 48:FF2F00" },
    { EDITED("\\alter<0.5>(c)"), "0:E00050 0:903C50 96:903C00 96:FF2F00" },
    { EDITED("\\order<5> c*0"), "0:903C50 0:903C00 0:FF2F00" },
    { EDITED("\\tempo<\"\", \"1/4=60\">"), "0:FF51030F4240 0:FF2F00" },
    /* An added voice joins the track before it, on a channel of its own. */
    { "{ " EDITED("c") ", [ e ] }", "0:903C50 0:914050 96:903C00 96:914000 96:FF2F00" },
    { "{ [ \\sequence \\track<9> \\program<1> ], [ \\track<2> \\channel<5> \\program<2> ] }",
      "0:C402 0:FF2F00 | 0:C001 0:FF2F00" },
    { EDITED("\\program<300>"), "0:C07F 0:FF2F00", "repaired", "from 0 to 127" },
    { EDITED("\\stacc(c)"), "0:903C50 96:903C00 96:FF2F00", "dropped", "staccatos" },
    { EDITED("\\grace(d) c"), "0:903C50 96:903C00 96:FF2F00", "dropped", "grace notes" },
    { EDITED("\\playTempo<\"1/4=1\">"), "0:FF5103FFFFFF 0:FF2F00", "approximated",
      "no tempo below" },
    { EDITED("c9"), "0:FF2F00", "dropped", "128 keys" },
    { EDITED("\\marker<\"Ω\", encoding=\"windows-1252\">"), "0:FF0602CEA9 0:FF2F00", "approximated",
      "UTF-8" },
    { EDITED("\\channel<\"any\"> \\velocityBegin<1> c \\velocityEnd d"),
      "0:903C01 96:903C00 96:903E50 192:903E00 192:FF2F00" },
    { EDITED("s1:0:"), "0:FF2F00", "dropped", "notes by name" },
    { EDITED("\\meter<\"3/5\">"), "0:FF2F00" },
    { EDITED("\\key<9>"), "0:FF2F00" },
    { EDITED("\\smpteOffset<\"99:00\">"), "0:FF2F00", "dropped", "SMPTE start" },
    { EDITED("\\smpteOffset<\"01\", frames=23>"), "0:FF2F00", "dropped", "SMPTE start" },
    { EDITED("\\marker<\"a\", encoding=\"no-such\">"), "0:FF060161 0:FF2F00", "approximated",
      "UTF-8" },
};

TABLE_TEST(an_edited_sequence_plays_as_written, edits)
{
    ck_assert_str_eq(events_in(ctx, song_of(ctx, midi_of(ctx, edits[row].gmn)), ""),
                     edits[row].events);
    if (edits[row].code)
        ck_assert(find_diagnostic(ctx, edits[row].code, edits[row].warning));
    else
        ck_assert(!find_diagnostic(ctx, "dropped", ""));
}

static const char *const senseless[] = { "\\sysex<\"7G\">", "\\control<\"loud\", 1>", "\\bend" };

TABLE_TEST(a_message_that_makes_no_sense_is_an_error_at_its_place, senseless)
{
    const char *gmn = gmn_arena_printf(ctx->scratch, "[ \\sequence\n%s ]", senseless[row]);
    char *data = NULL;
    size_t size = 0;
    ck_assert_int_eq(gmn_score_write(must_read_text(ctx, "gmn", gmn), gmn_format_find(ctx, "midi"),
                                     &data, &size),
                     GMN_ERR_SYNTAX);
    ck_assert_int_eq(gmn_diagnostic_at(ctx, 0)->place.line, 2);
}

TEST(a_format_can_keep_its_own_tags_on_notes_and_at_times)
{
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    gmn_performance *source = gmn_performance_new(ctx);
    gmn_track *track = gmn_performance_add_track(source);
    *GMN_PUSH(source->arena, track->sounds) =
        (gmn_sound){ { 1, 7 },
                     { 2, 1000 / 2 + 1 },
                     gmn_tag_with_text(score, GMN_TAG_PLAYED_BY, "x"),
                     .detune = 0.25F,
                     .key = 61,
                     .velocity = 9,
                     .channel = GMN_ANY_CHANNEL };
    *GMN_PUSH(source->arena, track->messages) =
        (gmn_message){ { 1, 3 }, .tag = gmn_tag_with_text(score, GMN_TAG_TEXT, "y") };
    gmn_exact_score(source, score);

    track =
        gmn_exact_play(must_read_text(ctx, "gmn", must_write(score, "gmn", NULL)))->tracks.at[0];
    const gmn_sound *sound = track->sounds.at;
    assert_frac(sound->onset, 1, 7);
    assert_frac(sound->duration, 2, 501);
    ck_assert(sound->detune == 0.25F && sound->key == 61 && sound->channel == GMN_ANY_CHANNEL);
    ck_assert_str_eq(gmn_tag_text(sound->tag, "sound"), "x");
    assert_frac(track->messages.at->time, 1, 3);
    ck_assert_str_eq(gmn_tag_text(track->messages.at->tag, "text"), "y");
}
