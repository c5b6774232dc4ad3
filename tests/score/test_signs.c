/* Clefs, keys and the other signs, from their tags and back. */
#include "tests/support.h"

#include "score/signs/signs.h"

static gmn_tag *tag_with(gmn_context *ctx, gmn_tag_kind kind, const char *text)
{
    return gmn_tag_with_text(gmn_score_create_in(ctx->scratch), kind, text);
}

static const struct {
    const char *text;
    gmn_clef clef;
    int middle_key; /* the note on the middle line */
} clefs[] = {
    { "treble", { GMN_CLEF_G, 2, 0 }, 71 }, { "g2-8", { GMN_CLEF_G, 2, -1 }, 59 },
    { "gg", { GMN_CLEF_G, 2, -1 }, 59 },    { "fa4", { GMN_CLEF_F, 4, 0 }, 50 },
    { "f+15", { GMN_CLEF_F, 4, 2 }, 74 },   { "tenor", { GMN_CLEF_C, 4, 0 }, 57 },
    { "do3", { GMN_CLEF_C, 3, 0 }, 60 },
};

TABLE_TEST(clefs_are_read_by_any_name, clefs)
{
    gmn_clef clef;
    ck_assert(gmn_clef_from_tag(tag_with(ctx, GMN_TAG_CLEF, clefs[row].text), &clef));
    ck_assert_mem_eq(&clef, &clefs[row].clef, sizeof clef);
    int degree = gmn_clef_middle(clef);
    ck_assert_int_eq(gmn_pitch_key((gmn_pitch){ degree % 7, 0, degree / 7, 0 }),
                     clefs[row].middle_key);
}

static const struct {
    const char *text;
    int fifths;
    const char *mode;
} keys[] = {
    { "C", 0, "major" }, { "e&", -6, "minor" }, { "mi&", -6, "minor" }, { "F#", 6, "major" },
    { "h", 2, "minor" }, { "Bb", -2, "major" }, { "Dm", -1, "minor" },  { "-3", -3, NULL },
};

TABLE_TEST(keys_are_read_by_name_or_number, keys)
{
    gmn_key key;
    ck_assert(gmn_key_from_tag(tag_with(ctx, GMN_TAG_KEY, keys[row].text), &key));
    ck_assert_int_eq(key.fifths, keys[row].fifths);
    ck_assert_pstr_eq(key.mode, keys[row].mode);
}

TEST(a_signature_alters_its_steps)
{
    static const float three_flats[] = { 0, 0, -1, 0, 0, -1, -1 },
                       free_key[] = { 1, 0, -0.5F, 1, 0, 0, 0 };
    gmn_key flats = { .fifths = -3 }, signs;
    ck_assert(gmn_key_from_tag(tag_with(ctx, GMN_TAG_KEY, "free=f# c e[-0.5]"), &signs));
    for (int step = 0; step < 7; step++) {
        ck_assert_float_eq(gmn_key_alter(&flats, step), three_flats[step]);
        ck_assert_float_eq(gmn_key_alter(&signs, step), free_key[step]);
    }
}

static const struct {
    const char *text;
    gmn_frac length, offset, beat_start, beat_end;
} meters[] = {
    { "C", { 1, 1 }, { 3, 4 }, { 3, 4 }, { 1, 1 } },
    { "C/", { 1, 1 }, { 3, 4 }, { 1, 2 }, { 1, 1 } },
    { "6/8", { 3, 4 }, { 1, 2 }, { 3, 8 }, { 3, 4 } },
    { "3+2/8", { 5, 8 }, { 1, 4 }, { 0, 1 }, { 3, 8 } },
    { "7/8", { 7, 8 }, { 3, 4 }, { 1, 2 }, { 7, 8 } },
    { "7/8", { 7, 8 }, { 7, 8 }, { 7, 8 }, { 9, 8 } },
    { "2/4+3/8", { 7, 8 }, { 5, 8 }, { 1, 2 }, { 7, 8 } },
    { "3", { 3, 4 }, { 1, 4 }, { 1, 4 }, { 1, 2 } },
};

TABLE_TEST(meters_have_lengths_and_beats, meters)
{
    gmn_meter meter;
    gmn_frac start, end;
    ck_assert(gmn_meter_parse(meters[row].text, &meter));
    assert_frac(gmn_meter_length(meter), meters[row].length.num, meters[row].length.den);
    gmn_meter_beat(meter, meters[row].offset, &start, &end);
    assert_frac(start, meters[row].beat_start.num, meters[row].beat_start.den);
    assert_frac(end, meters[row].beat_end.num, meters[row].beat_end.den);
}

static const struct {
    const char *text, *bpm, *words;
    double quarters;
} tempos[] = {
    { "Allegro [3/8] = 60", NULL, "Allegro", 90 },
    { "Lento ([1/2]=ca. 40)", NULL, "Lento", 80 },
    { "Presto", "1/2=160", "Presto", 320 },
    { "Andante", NULL, "Andante", 0 },
};

TABLE_TEST(tempos_come_from_bpm_or_the_text, tempos)
{
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    gmn_tag *tag = gmn_tag_with_text(score, GMN_TAG_TEMPO, tempos[row].text);
    if (tempos[row].bpm)
        gmn_tag_set_text(score, tag, "bpm", tempos[row].bpm);
    gmn_tempo tempo;
    gmn_tempo_from_tag(ctx->scratch, tag, &tempo);
    ck_assert_str_eq(tempo.words, tempos[row].words);
    ck_assert_double_eq(tempo.quarters_per_minute, tempos[row].quarters);
}

TEST(an_ending_lists_its_passes)
{
    ck_assert_uint_eq(gmn_volta_passes(tag_with(ctx, GMN_TAG_VOLTA, "1.-3., 5")), 0x17);
    ck_assert_uint_eq(gmn_volta_passes(tag_with(ctx, GMN_TAG_VOLTA, "Coda")), 0);
}

TEST(transposition_keeps_the_spelling)
{
    char name[GMN_PITCH_NAME_SIZE];
    gmn_pitch f_sharp = { 3, 1, 4, 0 };
    gmn_interval major_sixth_down = { -5, -9 };
    ck_assert_str_eq(gmn_pitch_name(gmn_pitch_transpose(f_sharp, major_sixth_down), true, name),
                     "a0");
    ck_assert_int_eq(gmn_interval_fifths(major_sixth_down), -3);
    ck_assert_str_eq(gmn_pitch_name(gmn_pitch_spell(59, -7), true, name), "c&1");
}

static const char *const not_meters[] = { "", "0/4", "3/", "3/0", "3+", "4/4x", "1/9973+1/9967" };

TABLE_TEST(a_meter_that_makes_no_sense_is_refused, not_meters)
{
    gmn_meter meter;
    ck_assert(!gmn_meter_parse(not_meters[row], &meter));
    ck_assert_int_eq(meter.beats, 0);
}

static const char *const not_keys[] = { "", "x", "free=f# x", "free=e[0.5", "free=e[99]" };

TABLE_TEST(a_key_that_makes_no_sense_is_refused, not_keys)
{
    gmn_key key;
    ck_assert(!gmn_key_from_tag(tag_with(ctx, GMN_TAG_KEY, not_keys[row]), &key));
    ck_assert(!key.fifths && !key.sign_count);
}

TEST(a_moved_key_moves_its_own_signs_and_keeps_its_parameters)
{
    gmn_score *score = must_read_text(ctx, "gmn", "[ \\key<\"free=b& f#\", dx=2cm> ]");
    gmn_tag *moved = gmn_tag_for_moved_key(score, gmn_score_opening_tag(score, GMN_TAG_KEY),
                                           (gmn_interval){ 3, 5 });
    ck_assert_str_eq(gmn_tag_text(moved, "key"), "free=e& b[0]");
    ck_assert_str_eq(gmn_tag_peek(moved, "dx")->unit, "cm");
}

TEST(an_ending_whose_text_names_no_pass_keeps_its_passes)
{
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    ck_assert_uint_eq(gmn_volta_passes(gmn_tag_for_volta(score, 6, "Fine", true)), 6);
}
