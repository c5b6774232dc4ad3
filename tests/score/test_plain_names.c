/* Pitches and keys as they are named in English. */
#include "score/names/pitch_names.h"
#include "tests/support.h"

TEST(pitches_and_keys_are_named_as_in_english)
{
    gmn_arena *arena = ctx->scratch;
    ck_assert_str_eq(gmn_name_of_pitch(arena, (gmn_pitch){ 3, 1, 4 }), "F#4");
    ck_assert_str_eq(gmn_name_of_pitch(arena, (gmn_pitch){ 6, -2, -1 }), "Bbb-1");
    ck_assert_str_eq(gmn_name_of_signature(arena, 1, "none"), "1 sharp");
    ck_assert_str_eq(gmn_name_of_signature(arena, -2, "none"), "2 flats");
    ck_assert_str_eq(gmn_name_of_signature(arena, 0, "none"), "none");
    ck_assert_str_eq(gmn_name_of_key(arena, 3, "minor"), "F# minor");
    ck_assert_str_eq(gmn_name_of_key(arena, 2, "dorian"), "E dorian");
}

static const struct {
    const char *text, *tonic, *mode; /* with no tonic it is refused */
} keys[] = {
    { "Eb", "Eb4" },
    { "bb", "Bb4" },
    { "F#m", "F#4", "minor" },
    { "a& maj", "Ab4", "major" },
    { "D dorian", "D4", "dorian" },
    { "" },
    { "H" },
    { "C##" },
    { "Cx" },
    { "C major maj" },
};

TABLE_TEST(a_key_is_read_from_its_name, keys)
{
    gmn_pitch tonic;
    const char *mode = NULL;
    ck_assert_int_eq(gmn_parse_key_name(keys[row].text, &tonic, &mode), keys[row].tonic != NULL);
    if (keys[row].tonic) {
        ck_assert_str_eq(gmn_name_of_pitch(ctx->scratch, tonic), keys[row].tonic);
        ck_assert_pstr_eq(mode, keys[row].mode);
    }
}
