/* Chord symbols: reading them, their notes, and their tags. */
#include "core/text.h"
#include "score/harmony/harmony.h"
#include "tests/support.h"

static const char *printed(gmn_context *ctx, const gmn_harmony *harmony, char flat)
{
    gmn_buf text = { .arena = ctx->scratch };
    gmn_harmony_print(&text, harmony, flat);
    return gmn_buf_string(&text);
}

static const char *semitones(gmn_context *ctx, const gmn_harmony *harmony)
{
    gmn_buf text = { .arena = ctx->scratch };
    for (int n = 0; n < 32; n++)
        if (gmn_harmony_tones(harmony) >> n & 1)
            gmn_buf_printf(&text, text.size ? " %d" : "%d", n);
    return gmn_buf_string(&text);
}

static const struct {
    const char *text, *kind, *semitones;
} symbols[] = {
    { "C", "major", "0 4 7" },
    { "Bbm", "minor", "0 3 7" },
    { "F#min7", "minor-seventh", "0 3 7 10" },
    { "CMi7", "minor-seventh", "0 3 7 10" },
    { "D-7", "minor-seventh", "0 3 7 10" },
    { "G7/B", "dominant", "0 4 7 10" },
    { "EbM7", "major-seventh", "0 4 7 11" },
    { "CΔ", "major-seventh", "0 4 7 11" },
    { "C7M", "major-seventh", "0 4 7 11" },
    { "Cmaj", "major", "0 4 7" },
    { "Bbmaj7#11", "major-seventh", "0 4 7 11 18" },
    { "Cm(maj7)", "major-minor", "0 3 7 11" },
    { "CmM9", "major-minor", "0 3 7 11 14" },
    { "Bm7b5", "half-diminished", "0 3 6 10" },
    { "Bø", "half-diminished", "0 3 6 10" },
    { "Co", "diminished", "0 3 6" },
    { "C°7", "diminished-seventh", "0 3 6 9" },
    { "C+", "augmented", "0 4 8" },
    { "C7+", "augmented-seventh", "0 4 8 10" },
    { "C7+5", "dominant", "0 4 8 10" },
    { "C75+", "dominant", "0 4 8 10" },
    { "Calt", "dominant", "0 4 6 10 13 15 20" },
    { "Cm7sus4", "minor-seventh", "0 5 7 10" },
    { "Cdim(maj7)", "diminished", "0 3 6 11" },
    { "C+maj7", "major-seventh", "0 4 8 11" },
    { "C7(b9,#9)", "dominant", "0 4 7 10 13 15" },
    { "C13b9", "dominant-13th", "0 4 7 10 13 17 21" },
    { "C7alt", "dominant", "0 4 6 10 13 15 20" },
    { "C6/9", "major-sixth", "0 4 7 9 14" },
    { "Cm69", "minor-sixth", "0 3 7 9 14" },
    { "Cadd9", "major", "0 4 7 14" },
    { "Cmadd9", "minor", "0 3 7 14" },
    { "C2", "major", "0 2 4 7" },
    { "Dsus", "suspended-fourth", "0 5 7" },
    { "D4", "suspended-fourth", "0 5 7" },
    { "Absus2", "suspended-second", "0 2 7" },
    { "D7sus4", "suspended-fourth", "0 5 7 10" },
    { "D9sus", "suspended-fourth", "0 5 7 10 14" },
    { "Dmaj7sus4", "suspended-fourth", "0 5 7 11" },
    { "E5", "power", "0 7" },
    { "C7no3", "dominant", "0 7 10" },
    { "C(b5)", "major", "0 4 6" },
    { "A minor", "minor", "0 3 7" },
    { "G(Em)", "major", "0 4 7" },
    { "AbGer+6", "German", "0 4 7 10" },
    { "N.C.", "none", "" },
    { "/F#", "other", "" },
};

TABLE_TEST(typed_symbols_give_their_notes_and_print_as_typed, symbols)
{
    gmn_harmony harmony;
    ck_assert_msg(gmn_harmony_parse(ctx->scratch, symbols[row].text, &harmony), "%s",
                  symbols[row].text);
    ck_assert_str_eq(harmony.kind, symbols[row].kind);
    ck_assert_str_eq(semitones(ctx, &harmony), symbols[row].semitones);
    ck_assert_str_eq(printed(ctx, &harmony, 'b'), symbols[row].text);
    gmn_tag *tag = gmn_tag_for_harmony(gmn_score_create_in(ctx->scratch), &harmony);
    ck_assert_msg(!tag->params->next, "%s needs %s", symbols[row].text, tag->params->next->key);
}

static const char *const words[] = { "",     "Fine", "Coda", "D.C.",   "Allegro", "End",
                                     "Bass", "am",   "3",    "Chorus", "Drums",   "A tempo" };

TABLE_TEST(words_are_no_symbols, words)
{
    gmn_harmony harmony;
    ck_assert_msg(!gmn_harmony_parse(ctx->scratch, words[row], &harmony), "%s", words[row]);
}

static const struct {
    const char *typed, *in_gmn;
} spellings[] = {
    { "Bb7b9/Ab", "B&7&9/A&" }, { "E♭m/G♭", "E&m/G&" }, { "D/f#", "D/F#" },
    { "Gm/bb", "Gm/B&" },       { "H7", "B7" },         { "B&m7&5", "B&m7&5" },
};

TABLE_TEST(flats_are_spelled_for_the_engine, spellings)
{
    gmn_harmony harmony;
    ck_assert(gmn_harmony_parse(ctx->scratch, spellings[row].typed, &harmony));
    ck_assert_str_eq(printed(ctx, &harmony, '&'), spellings[row].in_gmn);
}

/* MusicXML 4.0, kind-value. */
static const char *const kinds[] = {
    "major",
    "minor",
    "augmented",
    "diminished",
    "dominant",
    "major-seventh",
    "minor-seventh",
    "diminished-seventh",
    "augmented-seventh",
    "half-diminished",
    "major-minor",
    "major-sixth",
    "minor-sixth",
    "dominant-ninth",
    "major-ninth",
    "minor-ninth",
    "dominant-11th",
    "major-11th",
    "minor-11th",
    "dominant-13th",
    "major-13th",
    "minor-13th",
    "suspended-second",
    "suspended-fourth",
    "Neapolitan",
    "Italian",
    "French",
    "German",
    "pedal",
    "power",
    "Tristan",
    "other",
    "none",
};

TABLE_TEST(each_kind_is_plain_text, kinds)
{
    gmn_harmony harmony = { .has_root = strcmp(kinds[row], "none") != 0, .kind = kinds[row] };
    gmn_tag *tag = gmn_tag_for_harmony(gmn_score_create_in(ctx->scratch), &harmony);
    ck_assert_int_eq(tag->params->next != NULL, !strcmp(kinds[row], "other"));
}

static int pick(uint32_t *seed, int count)
{
    *seed = *seed * 1664525 + 1013904223;
    return (int)(*seed >> 16) % count;
}

static gmn_harmony any_harmony(uint32_t *seed, const char *kind)
{
    static const char *const suffixes[] = { NULL, NULL,  NULL, "",  "b9",   "#",
                                            "/G", " x ", "&7", "m", "N.C.", "\"\\" };
    gmn_harmony harmony = { pick(seed, 8) > 0, pick(seed, 2), .kind = kind };
    harmony.root = (gmn_pitch){ (int8_t)pick(seed, 7), (int8_t)(pick(seed, 5) - 2) };
    harmony.bass = (gmn_pitch){ (int8_t)pick(seed, 7), (int8_t)(pick(seed, 5) - 2) };
    harmony.suffix = suffixes[pick(seed, GMN_COUNTOF(suffixes))];
    harmony.degree_count = pick(seed, 4);
    for (size_t i = 0; i < harmony.degree_count; i++)
        harmony.degrees[i] = (gmn_degree){ pick(seed, 3), 1 + pick(seed, 14), pick(seed, 5) - 2 };
    return harmony;
}

TABLE_TEST(any_harmony_comes_back_from_its_tag, kinds)
{
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    uint32_t seed = row;
    for (int i = 0; i < 200; i++) {
        gmn_harmony harmony = any_harmony(&seed, kinds[row]), back;
        ck_assert(gmn_harmony_from_tag(ctx->scratch, gmn_tag_for_harmony(score, &harmony), &back));
        ck_assert_str_eq(back.kind, harmony.kind);
        ck_assert(back.has_root == harmony.has_root && back.has_bass == harmony.has_bass);
        ck_assert(!back.has_root || gmn_pitch_fifths(back.root) == gmn_pitch_fifths(harmony.root));
        ck_assert(!back.has_bass || gmn_pitch_fifths(back.bass) == gmn_pitch_fifths(harmony.bass));
        ck_assert_uint_eq(back.degree_count, harmony.degree_count);
        ck_assert(!memcmp(back.degrees, harmony.degrees, back.degree_count * sizeof(gmn_degree)));
        ck_assert_str_eq(printed(ctx, &back, 'b'), printed(ctx, &harmony, 'b'));
    }
}
