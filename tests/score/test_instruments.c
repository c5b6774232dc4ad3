/* Instruments and drums, by their names and signs. */
#include "score/names/instruments.h"
#include "score/names/percussion.h"
#include "tests/support.h"

/* General MIDI level 1, counted from 0. */
static const struct {
    const char *name;
    int program;
} names[] = {
    { "Pianoforte", 0 },
    { "Klavier", 0 },
    { "Clavecin", 6 },
    { "Orgue", 19 },
    { "Vln. II", 40 },
    { "Violino1", 40 },
    { "Violon", 40 },
    { "Bratsche", 41 },
    { "Violoncelle", 42 },
    { "Double Bass", 43 },
    { "Kontrabaß", 43 },
    { "Pauken", 47 },
    { "Soprano", 52 },
    { "Bass", 52 },
    { "Trompette en ut", 56 },
    { "Bass Trombone", 57 },
    { "2 Hörner in F", 60 },
    { "Saxophone ténor", 66 },
    { "Alto Saxophone", 65 },
    { "Hautbois", 68 },
    { "Corno inglese", 69 },
    { "Contrabassoon", 70 },
    { "Cl 1 (in A)", 71 },
    { "Bass Clarinet", 71 },
    { "Flauto piccolo", 72 },
    { "FLÛTE", 73 },
    { "Alto Flute", 73 },
    { "Blockflöte", 74 },
    { "Steel Drums", 114 },
    { "Schlagzeug", GMN_DRUM_KIT },
    { "Bass Drum", GMN_DRUM_KIT },
    { "Grosse caisse", GMN_DRUM_KIT },
    { "Part 1", GMN_NO_PROGRAM },
    { "Voice 2", 52 },
    { "", GMN_NO_PROGRAM },
};

TABLE_TEST(a_name_gives_its_program, names)
{
    ck_assert_msg(gmn_program_named(names[row].name) == names[row].program, "%s gives %d",
                  names[row].name, gmn_program_named(names[row].name));
}

TEST(every_general_midi_name_gives_its_own_program)
{
    for (int program = 0; program < GMN_PROGRAMS; program++)
        ck_assert_int_eq(gmn_program_named(gmn_program_name(program)), program);
    ck_assert_str_eq(gmn_program_name(40), "Violin");
    ck_assert_ptr_null(gmn_program_name(GMN_PROGRAMS));
}

TEST(every_drum_is_found_by_its_sign_and_by_its_name)
{
    for (int key = GMN_FIRST_DRUM; key <= GMN_LAST_DRUM; key++) {
        const gmn_drum *drum = gmn_drum_of_key(key);
        ck_assert_int_eq(gmn_drum_key_at(drum->position, drum->head), key);
        ck_assert_int_eq(gmn_drum_key_named(drum->name), key);
    }
    ck_assert_str_eq(gmn_drum_of_key(81)->name, "Open Triangle");
    ck_assert_ptr_null(gmn_drum_of_key(GMN_LAST_DRUM + 1));
}

TEST(an_unusual_sign_is_the_nearest_drum_or_cymbal)
{
    ck_assert_int_eq(gmn_drum_key_at((gmn_pitch){ .step = 0, .octave = 3 }, NULL), 35);
    ck_assert_int_eq(gmn_drum_key_at((gmn_pitch){ .step = 2, .octave = 4 }, "x"), 44);
}
