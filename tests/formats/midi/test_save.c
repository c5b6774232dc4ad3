/* Writing MIDI files: their notes, channels and times. */
#include "tests/formats/midi/files.h"

static smf_t *played(gmn_context *ctx, const char *gmn)
{
    must_set(ctx, "literal", "true");
    return song_of(ctx, midi_of(ctx, gmn));
}

#define ON(channel) "\\sound<\"\", channel=" #channel ">"
#define ONE_STAFF(a, b) "{ [ \\staff<1> " a " ], [ \\staff<1> " b " ] }"

static const struct {
    const char *gmn;
    int division;
    const char *notes;
} pieces[] = {
    { "[ c d/8 _ {e/2, g} ]", 480, "1:60@0-480 1:62@480-720 1:64@960-1920 1:67@960-1920" },
    { "{ [ c ], [ e ] }", 480, "1:60@0-480 2:64@0-480" },
    { "[ c c ]", 480, "1:60@0-480 1:60@480-960" },
    /* The division makes tuplets exact. */
    { "[ c/12 d/20 ]", 480, "1:60@0-160 1:62@160-256" },
    { "[ c/28 d ]", 3360, "1:60@0-480 1:62@480-960" },
    { "[ c/28 d/44 ]", 77, "1:60@0-11 1:62@11-18" },
    /* Voices that share a pitch. */
    { ONE_STAFF("c/1", "_/4 c"), 480, "2:60@480-960 1:60@0-1920" },
    { ONE_STAFF("c/2", "_/4 c/2"), 480, "1:60@0-960 2:60@480-1440" },
    { ONE_STAFF("c/2 d", "c/2 d"), 480, "1:60@0-960 1:62@960-1920" },
    { ONE_STAFF("\\clef<\"perc\"> c2/2", "c2/4"), 480, "10:38@0-960" },
    /* A part has the channel that it asks for, else that of its number, else a free one. */
    { "{ [ c ], [ " ON(1) " e ], [ g ], [ " ON(16) " b ] }", 480,
      "2:60@0-480 1:64@0-480 3:67@0-480 16:71@0-480" },
    { "{ [ \\clef<\"perc\"> c2 ], [ e1 ] }", 480, "10:38@0-480 2:64@0-480" },
    { "{ [ " ON(5) " c ], [ " ON(5) " e c ] }", 480, "5:60@0-480 5:64@0-480 5:60@480-960" },
    /* The grid grows finer between two notes of one key, and for a message. */
    { "[ c/4 c/256 ]", 960, "1:60@0-960 1:60@960-975" },
    { "[ c/4 _/256 \\mark<\"A\"> _ ]", 960, "1:60@0-960" },
    /* Different bends at once need different channels; one after another they do not. */
    { "[ {c, \\alter<0.5>(e), g} ]", 480, "1:60@0-480 2:64@0-480 1:67@0-480" },
    { "[ \\alter<0.5>(c) d ]", 480, "1:60@0-480 1:62@480-960" },
    { "[ \\sound<\"Snare\", key=38, at=\"c2\"> \\clef<\"perc\"> c2 ]", 480, "10:38@0-480" },
};

TABLE_TEST(libsmf_finds_the_notes, pieces)
{
    smf_t *song = played(ctx, pieces[row].gmn);
    ck_assert_int_eq(song->format, 1);
    ck_assert_int_eq(song->ppqn, pieces[row].division);
    ck_assert_str_eq(notes_in(ctx, song), pieces[row].notes);
    ck_assert(!find_diagnostic(ctx, "approximated", ""));
}

static const struct {
    const char *gmn, *notes, *warning;
} compromises[] = {
    /* On one channel these would change each other's program, or cut each other's notes. */
    { "{ [ " ON(5) " c ], [ \\instr<\"Oboe\"> " ON(5) " e ] }", "5:60@0-480 2:64@0-480",
      "another part needs it" },
    { "{ [ " ON(5) " c/2 ], [ " ON(5) " c/4 ] }", "5:60@0-960 2:60@0-480",
      "another part needs it" },
    { "{ [ " ON(5) " _ c ], [ " ON(5) " c ] }", "5:60@480-960 2:60@0-480",
      "another part needs it" },
    { "[ " ON(5) " c " ON(6) " d ]", "5:60@0-480 5:62@480-960", "its part has another" },
    { "[ " ON(5) " \\clef<\"perc\"> c2 ]", "10:38@0-480", "drums are on channel 10" },
    { "[ \\sound<\"\", key=38, channel=5> \\unpitched(c) ]", "10:38@0-480",
      "drums are on channel 10" },
    { "[ \\tempo<\"\", \"1/4=3\"> c ]", "1:60@0-480", "no tempo below" },
};

TABLE_TEST(what_a_file_cannot_keep_is_reported, compromises)
{
    ck_assert_str_eq(notes_in(ctx, played(ctx, compromises[row].gmn)), compromises[row].notes);
    ck_assert(find_diagnostic(ctx, "approximated", compromises[row].warning));
}

TEST(a_unison_in_one_part_is_played_as_the_longer_note_and_is_no_loss)
{
    smf_t *song = played(ctx, ONE_STAFF("c/2 d", "c/4 _ d/2"));
    ck_assert_str_eq(notes_in(ctx, song), "1:60@0-960 1:62@960-1920");
    assert_no_diagnostics(ctx);
}

TEST(the_first_part_gives_the_key_for_all)
{
    smf_t *song = played(ctx, "{ [ \\key<1> c ], [ \\key<3> c ] }");
    ck_assert_str_eq(events_in(ctx, song, "FF59"), "0:FF59020100 | |");
    assert_no_diagnostics(ctx);
}

static const struct {
    const char *gmn, *prefix, *events;
} messages[] = {
    { "[ \\tempo<\"\", \"1/4=60\"> c \\tempo<\"\", \"1/2=120\"> d ]", "FF51",
      "0:FF51030F4240 480:FF510303D090 |" },
    { "{ [ \\meter<\"3/4\"> c ], [ \\meter<\"3/4\"> c ] }", "FF58", "0:FF580403021808 | |" },
    { "{ [ \\key<-2> c ], [ \\key<-2> c ] }", "FF59", "0:FF5902FE00 | |" },
    { "[ \\title<\"Air\"> \\instr<\"Oboe\"> c ]", "FF03", "0:FF0303416972 | 0:FF03044F626F65" },
    /* A quarter tone is a quarter of the range of two semitones. */
    { "[ \\alter<0.5>(c d) e \\alter<-0.5>(f) ]", "E", "| 0:E00050 960:E00040 1440:E00030" },
    { "[ \\clef<\"perc\"> \\control<\"pan\", 3> c2 ]", "B", "| 0:B90A03" },
    { "[ \\sound<\"\", volume=100, pan=-90> c \\sound<\"\", pan=180> c ]", "B",
      "| 0:B0077F 0:B00A00 480:B00A40" },
    /* A unison is as loud as its louder note: p is 49, and f is 96. */
    { ONE_STAFF("\\i<\"p\"> c", "\\i<\"f\"> c"), "9", "| 0:903C60" },
    /* A spare channel sounds like the part's own. */
    { ONE_STAFF("\\instr<\"\", MIDI=19> c/1", "_/4 c"), "C", "| 0:C013 0:C113" },
};

TABLE_TEST(libsmf_finds_the_messages, messages)
{
    smf_t *song = played(ctx, messages[row].gmn);
    ck_assert_str_eq(events_in(ctx, song, messages[row].prefix), messages[row].events);
}

/* Part n has program n % programs and plays a key of its own, unless `music` says otherwise. */
static smf_t *ensemble(gmn_context *ctx, int parts, int programs, const char *music)
{
    gmn_buf gmn = { .arena = ctx->scratch };
    for (int i = 0; i < parts; i++) {
        gmn_buf_printf(&gmn, "%s[ \\instr<\"\", MIDI=%d> ", i ? ", " : "{ ", i % programs);
        if (music)
            gmn_buf_printf(&gmn, "%s ]", music);
        else
            gmn_buf_printf(&gmn, "%c%d ]", "cdefgab"[i % 7], i / 7);
    }
    gmn_buf_text(&gmn, " }");
    return played(ctx, gmn_buf_string(&gmn));
}

TEST(melodies_keep_off_the_drum_channel)
{
    assert_contains(events_in(ctx, ensemble(ctx, 15, 15, NULL), "C"), "0:C808 | 0:CA09 | 0:CB0A");
    assert_no_diagnostics(ctx);
}

TEST(equal_instruments_share_a_channel_when_there_are_too_many)
{
    smf_t *song = ensemble(ctx, 17, 15, NULL);
    assert_contains(events_in(ctx, song, "C"), "0:CF0E | 0:C000 | 0:C101");
    ck_assert(!strstr(events_in(ctx, song, ""), "FF21"));
    assert_no_diagnostics(ctx);
}

TEST(unisons_on_a_shared_channel_are_reported)
{
    gmn_buf gmn = { .arena = ctx->scratch };
    gmn_buf_text(&gmn, "{ [ c/1 ]");
    for (int i = 0; i < 15; i++)
        gmn_buf_text(&gmn, ", [ c/4 ]");
    gmn_buf_text(&gmn, " }");
    played(ctx, gmn_buf_string(&gmn));
    ck_assert(find_diagnostic(ctx, "approximated", "unisons"));
}

TEST(asked_channels_give_way_before_a_second_port_is_taken)
{
    gmn_buf gmn = { .arena = ctx->scratch };
    gmn_buf_text(&gmn, "{ [ " ON(1) " c ], [ " ON(2) " \\sound<\"\"> e ]");
    for (int program = 1; program < 15; program++)
        gmn_buf_printf(&gmn, ", [ \\instr<\"\", MIDI=%d> g ]", program);
    gmn_buf_text(&gmn, " }");
    assert_contains(notes_in(ctx, played(ctx, gmn_buf_string(&gmn))), "1:60@0-480 1:64@0-480 2:67");
    ck_assert(find_diagnostic(ctx, "approximated", "another part needs it"));
    ck_assert(!find_diagnostic(ctx, "approximated", "ports"));
}

TEST(a_volume_that_is_shared_is_reported)
{
    gmn_buf gmn = { .arena = ctx->scratch };
    for (int i = 0; i < 16; i++)
        gmn_buf_printf(&gmn, "%s[ \\sound<\"\", volume=%d> c ]", i ? ", " : "{ ", 50 + i);
    gmn_buf_text(&gmn, " }");
    played(ctx, gmn_buf_string(&gmn));
    ck_assert(find_diagnostic(ctx, "approximated", "volume and pan"));
}

TEST(further_instruments_go_to_a_second_port)
{
    smf_t *song = ensemble(ctx, 17, 17, NULL);
    assert_contains(events_in(ctx, song, "FF21"), "0:FF210100 | 0:FF210101 | 0:FF210101");
    assert_contains(events_in(ctx, song, "C"), "0:CF0E | 0:C00F | 0:C110");
    ck_assert(find_diagnostic(ctx, "approximated", "ports"));
}

TEST(without_a_spare_channel_a_tuning_is_approximated)
{
    smf_t *song = ensemble(ctx, 15, 15, "{c, \\alter<0.5>(e)}");
    assert_contains(notes_in(ctx, song), "1:60@0-480 1:64@0-480 2:60@0-480");
    ck_assert(find_diagnostic(ctx, "approximated", "tuning"));
}

TEST(a_tuning_without_a_channel_takes_the_nearest)
{
    /* The one spare channel goes to the first part, whose third note is nearer to its second. */
    smf_t *song = ensemble(ctx, 14, 14, "{c, \\alter<0.5>(e), \\alter<0.4>(g)}");
    assert_contains(notes_in(ctx, song), "1:60@0-480 16:64@0-480 16:67@0-480");
}

TEST(without_a_spare_channel_a_key_is_struck_again_and_held_to_the_end)
{
    smf_t *song = ensemble(ctx, 15, 15, "{ [ c/1 ], [ _/4 c ] }");
    assert_contains(notes_in(ctx, song), "1:60@0-480 1:60@480-1920 2:60@0-480");
    ck_assert(find_diagnostic(ctx, "approximated", "struck again"));
}

TEST(times_that_fit_no_division_are_rounded_and_reported)
{
    /* The first length sets the grid, 4 * 251 * 130; the second is 507.9 ticks of it. */
    ck_assert_str_eq(notes_in(ctx, played(ctx, "[ c/251 d/257 ]")), "1:60@0-520 1:62@520-1028");
    ck_assert(find_diagnostic(ctx, "approximated", "division"));
}

TEST(a_silence_too_long_for_one_delta_is_bridged)
{
    must_set(ctx, "max-length", "1000000");
    /* 140000 whole notes are 268800000 ticks, and a delta holds 268435455. */
    ck_assert_str_eq(notes_in(ctx, played(ctx, "[ _*140000/1 c/4 ]")), "1:60@268800000-268800480");
}
