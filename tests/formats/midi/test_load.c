/* Reading the bytes, text and tempos of a MIDI file. */
#include "formats/midi/midi.h"
#include "tests/formats/midi/files.h"

static gmn_performance *heard(gmn_context *ctx, const char *hex)
{
    gmn_buf file = bytes_of(ctx, hex);
    gmn_performance *performance = gmn_midi_load(ctx, (const uint8_t *)file.data, file.size);
    gmn_midi_interpret(performance);
    return performance;
}

/* Times are in ticks of 96 to the quarter note. */
static char *sounds_in(gmn_context *ctx, const gmn_performance *performance)
{
    gmn_buf out = { .arena = ctx->scratch };
    GMN_EACH(gmn_track *const, track, performance->tracks)
        GMN_EACH(const gmn_sound, sound, (*track)->sounds)
            gmn_buf_printf(&out, " %d:%d@%d-%d", sound->channel + 1, sound->key,
                           (int)gmn_frac_ticks(sound->onset, 384),
                           (int)gmn_frac_ticks(gmn_frac_add(sound->onset, sound->duration), 384));
    return squeezed(ctx, gmn_buf_string(&out));
}

#define C4 "00 903C40 60 803C40 "
#define D4 "00 903E40 60 803E40 "
#define END "00 FF2F00 "
#define TWO_TRACKS "'MThd' 00000006 0001 0002 0060 "

static const struct {
    const char *file, *sounds;
    const char *warning; /* NULL for a clean file */
    int offset;
} files[] = {
    { ONE_TRACK(C4 "00 913E40 8140 3E00"), "1:60@0-96 2:62@96-288" },
    /* Running status across meta and SysEx events. */
    { ONE_TRACK("00 903C40 00 FF0601 'A' 60 3C00 00 F002 7EF7 00 3E40 60 3E00"),
      "1:60@0-96 1:62@96-192" },
    /* Overlaps pair first in, first out, and by channel. */
    { ONE_TRACK("00 903C40 30 3C40 30 3C00 60 3C00"), "1:60@0-96 1:60@48-192" },
    { ONE_TRACK("00 903C40 30 913C40 30 3C00 60 903C00"), "1:60@0-192 2:60@48-96" },
    { ONE_TRACK("00 803C40" D4), "1:62@0-96" },
    { ONE_TRACK("00 F8 00 F20102" C4), "1:60@0-96" },
    { "'MThd' 00000006 0002 0002 0060 [" C4 END "][" D4 END "]", "1:60@0-96 1:62@96-192" },
    /* 25 frames of 4 ticks: 100 ticks are a second, which is two quarter notes. */
    { "'MThd' 00000006 0000 0001 E704 [00 903C40 64 3C00" END "]", "1:60@0-192" },
    { "'RIFF' 2E000000 'RMIDdata' 22000000" ONE_TRACK(C4), "1:60@0-96" },
    { ONE_TRACK("00 992640 60 2640 60 FF0100"), "10:38@0-96 10:38@96-192" },

    { "'RIFF' 3A000000 'RMIDdata' 22000000" ONE_TRACK(C4) "'LIST' 04000000 'INFO'", "1:60@0-96",
      "RIFF", 54 },
    { "'junk'" ONE_TRACK(C4), "1:60@0-96", "before the header", 0 },
    { HEADER "'XFIH' 00000004 'MTrk' [" C4 END "]", "1:60@0-96", "unknown chunk 'XFIH'", 14 },
    { ONE_TRACK(C4) "1A", "1:60@0-96", "outside any track", 34 },
    { HEADER "[" C4 END D4 "]", "1:60@0-96", "after the end of a track", 34 },
    { TWO_TRACKS "'MTrk' 00000005" C4 END "[" D4 END "]", "1:60@0-96 1:62@0-96", "as long as", 18 },
    { TWO_TRACKS "'MTrk' 00FFFFFF" C4 END "[" D4 END "]", "1:60@0-96 1:62@0-96", "as long as", 18 },
    { TWO_TRACKS "'MTrk' 00000020" C4 END "[" D4 END "]", "1:60@0-96 1:62@0-96", "as long as", 18 },
    { TWO_TRACKS "[" C4 END "]", "1:60@0-96", "count of tracks", 34 },
    { HEADER "[" C4 "]", "1:60@0-96", "no end-of-track", 30 },
    { HEADER "[" C4 "00 903E]", "1:60@0-96", "breaks off", 30 },
    { HEADER "[" C4 "00 FF0170 'cut']", "1:60@0-96", "breaks off", 30 },
    { ONE_TRACK(C4 "FFFFFFFF00" D4), "1:60@0-96", "over four bytes", 30 },
    { HEADER "[00 903C40 60 B00701 FF7F 90]", "1:60@0-96", "breaks off", 30 },
    { ONE_TRACK("00 3E40" C4), "1:60@0-96", "no status", 22 },
    { ONE_TRACK("00 903CF0 60 3C00"), "1:60@0-96", "above 127", 22 },
    { "'MThd' 00000006 0000 0001 0000 [" C4 END "]", "1:60@0-96", "division", 12 },
    /* A missing note-off does not shift the ends of the notes after it. */
    { ONE_TRACK("00 903C40 60 3C40 30 3C00 30 3C40 30 3C00"), "1:60@0-96 1:60@96-144 1:60@192-240",
      "no note-off", -1 },
    { ONE_TRACK("00 FF5902 0900" C4), "1:60@0-96", "impossible key", -1 },
    { ONE_TRACK("00 FF5804 00021808" C4), "1:60@0-96", "impossible time", -1 },
    { ONE_TRACK("00 FF5103 000000" C4), "1:60@0-96", "impossible tempo", -1 },
    { "'RIFF' 38000000 'RMIDDISP' 01000000 0000 'data' 22000000" ONE_TRACK(C4), "1:60@0-96",
      "precedes", 12 },
    { "'MThd' 00000008 0000 0001 0060 0000 [" C4 END "]", "1:60@0-96", "length is not 6", 4 },
};

TABLE_TEST(a_file_gives_what_it_holds, files)
{
    ck_assert_str_eq(sounds_in(ctx, heard(ctx, files[row].file)), files[row].sounds);
    if (!files[row].warning) {
        assert_no_diagnostics(ctx);
        return;
    }
    const gmn_diagnostic *warning = find_diagnostic(ctx, "skipped", files[row].warning);
    warning = warning ? warning : find_diagnostic(ctx, "repaired", files[row].warning);
    ck_assert_msg(warning, "no warning of '%s'", files[row].warning);
    ck_assert_int_eq(warning->place.byte, files[row].offset + 1);
    ck_assert_int_eq(warning->count, 1);
}

TEST(the_reader_finds_the_notes_that_libsmf_does)
{
    const char *file =
        TWO_TRACKS "[" C4 "8300 924070 10 B20740 10 924000" END "][30 F002 7EF7" D4 END "]";
    ck_assert_str_eq(sounds_in(ctx, heard(ctx, file)),
                     notes_in(ctx, song_of(ctx, bytes_of(ctx, file))));
}

TEST(a_file_cut_anywhere_is_read_with_a_warning_or_refused)
{
    gmn_buf file = bytes_of(ctx, TWO_TRACKS "[00 FF0302 'Ab' 00 F002 7EF7" C4 END "][" D4 END "]");
    must_set(ctx, "exact", "true");
    for (size_t size = 0; size < file.size; size++) {
        gmn_score *score = NULL;
        gmn_diagnostics_clear(ctx);
        void *cut = memcpy(gmn_arena_alloc(ctx->scratch, size, 1), file.data, size);
        gmn_status status = gmn_score_read(ctx, &gmn_midi_format, cut, size, &score);
        ck_assert_int_eq(status, size < 14 ? GMN_ERR_SYNTAX : GMN_OK);
        ck_assert(gmn_diagnostic_at(ctx, 0));
        gmn_score_free(score);
    }
}

static const struct {
    const char *events, *encoding, *title;
} titles[] = {
    { "00 FF0305 C3A9 't' C3A9", NULL, "été" },
    { "00 FF0303 E9 't' E9", NULL, "été" },
    { "00 FF0307 'Pr' E9 'lude'", NULL, "Prélude" },
    { "00 FF0305 'It' 92 's' 20", NULL, "It’s" },
    { "00 FF0306 82B3 82AD 82E7", NULL, "さくら" },
    { "00 FF0304 8D72 8FE9", NULL, "荒城" },
    { "00 FF0304 CBDF B1C9", NULL, "ﾋﾟｱﾉ" },
    { "00 FF0304 D2F4 B9EC", NULL, "音轨" },
    { "00 FF030C BEC6 B8AE B6FB BEC6 B6F3 B8AE", NULL, "아리랑아라리" },
    { "00 FF0307 'P' E4E4 'st' E4E4", NULL, "Päästää" },
    { "00 FF0303 CCE8F0", "windows-1251", "Мир" },
    { "00 FF0304 'Air' 00", NULL, "Air" },
    { "00 FF0305 'Words' 00 FF0105 '@TAir' 00 FF0104 '@TMe'", NULL, "Air" },
};

TABLE_TEST(text_is_decoded, titles)
{
    if (titles[row].encoding)
        must_set(ctx, "encoding", titles[row].encoding);
    const char *file = gmn_arena_printf(ctx->scratch, ONE_TRACK("%s"), titles[row].events);
    ck_assert_str_eq(heard(ctx, file)->title, titles[row].title);
}

TEST(bytes_that_are_not_in_the_chosen_encoding_are_reported)
{
    must_set(ctx, "encoding", "UTF-8");
    ck_assert_str_eq(heard(ctx, ONE_TRACK("00 FF0302 'A' FF"))->title, "A\uFFFD");
    ck_assert(find_diagnostic(ctx, "repaired", "not UTF-8"));
}

static const char *const lyrics[] = {
    "00 FF0504 'Moon' 10 FF0506 'beams ' 10 FF0505 'drift'",
    "00 FF0505 ' Moon' 10 FF0505 'beams' 10 FF0506 ' drift'",
    "00 FF0505 'Moon-' 10 FF0505 'beams' 10 FF0505 'drift'",
    "00 FF0506 'Moon- ' 10 FF0506 'beams ' 00 FF0501 0D 10 FF0506 'drift' 0A",
    "00 FF0102 '@K' 00 FF0105 '\\Moon' 10 FF0105 'beams' 10 FF0107 '/drift '",
    "00 FF0105 '\\Moon' 10 FF0105 'beams' 10 FF0107 '/drift '",
    /* The same words as karaoke text and as lyrics. */
    ("00 FF0102 '@K' 00 FF0104 'Moon' 00 FF0504 'Moon' 10 FF0106 'beams ' 00 FF0506 'beams '"
     "10 FF0105 'drift' 00 FF0505 'drift'"),
};

TABLE_TEST(every_way_of_ending_words_gives_the_same_syllables, lyrics)
{
    gmn_buf out = { .arena = ctx->scratch };
    const char *file = gmn_arena_printf(ctx->scratch, ONE_TRACK("%s"), lyrics[row]);
    const gmn_track *track = heard(ctx, file)->tracks.at[0];
    GMN_EACH(const gmn_message, message, track->messages)
        if (message->text)
            gmn_buf_printf(&out, "%d<%s>", message->number, message->text);
    ck_assert_str_eq(gmn_buf_string(&out), "5<Moon>5<beams >5<drift >");
}

TEST(tempos_of_all_tracks_are_in_one_map)
{
    gmn_performance *performance =
        heard(ctx, TWO_TRACKS "[60 FF5103 0F4240" END "][00 FF5103 03D090" END "]");
    ck_assert_int_eq(performance->tempos.count, 2);
    ck_assert_double_eq(performance->tempos.at[0].quarters_per_minute, 240);
    ck_assert_double_eq(performance->tempos.at[1].quarters_per_minute, 60);
    assert_frac(performance->tempos.at[1].time, 1, 4);
}
