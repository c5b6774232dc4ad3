/* Parts, staves, voices, keys and spelling. */
#include "tests/transcribe/playing.h"

#define TUNE "72 74 76 77 79 77 76 74"
#define BASS "s960 48 43 48 43"

/* Each part as its program, or "d" for drums, and its number of staves. */
static const example parts[] = {
    { TUNE, "0x1" },
    { TUNE " @0 " BASS, "0x2" },
    { TUNE " | " BASS, "0x2" },
    { "'Right~hand " TUNE " | 'Left~hand c1 " BASS, "0x2" },
    { "'Soprano " TUNE " | 'Bass c1 " BASS, "0x1 0x1" },
    { "p73 " TUNE " | c1 p42 " BASS, "73x1 42x1" },
    { "c1 p42 " BASS " @0 c0 p73 " TUNE, "73x1 42x1" },
    { "p19 " TUNE " | 60 62 | " BASS, "19x3" },
    { "p24 " TUNE " @0 " BASS, "24x1" },
    { "p28 60 62 p29 64 p56 67", "28x1 56x1" },
    { "p40 | " TUNE, "40x1" },
    { "c9 36 | p73 " TUNE " | c9 42", "73x1 dx1" },
    { "x0=120 p0 36 38", "dx1" },
    { "x0=127 p0 36 38", "0x1" },
    { "p8 60 p16 60 p24 60 p40 60 p56 60", "8x1" },
    /* Roland makes part 2 one for rhythm; a Yamaha reset makes bank 127 the drums. */
    { "y41,10,42,12,40,12,15,01,18,F7 c1 36 38", "dx1" },
    { "y41,10,42,12,40,10,15,00,1B,F7 c9 60 62", "0x1" },
    { "y43,10,4C,00,00,7E,00,F7 x0=127 p0 36 38", "dx1" },
};

TABLE_TEST(parts_come_from_tracks_channels_and_programs, parts)
{
    gmn_buf out = { .arena = ctx->scratch };
    gmn_draft *draft = draft_of(ctx, parts[row].played);
    GMN_EACH(gmn_draft_part, part, draft->parts)
        if (part->drums)
            gmn_buf_printf(&out, " dx%d", part->staves);
        else
            gmn_buf_printf(&out, " %dx%d", part->program, part->staves);
    ck_assert_str_eq(gmn_buf_string(&out) + 1, parts[row].wanted);
}

static void print_staff(gmn_buf *out, const gmn_draft_note *note)
{
    gmn_buf_printf(out, "%d%c", note->key, "RL"[note->staff]);
}

static const example staves[] = {
    /* Middle C is no boundary for either hand. */
    { "s960 79 81 @0 s240 48 55 64 55 48 55 64 55", "48L 79R 55L 64L 55L 48L 81R 55L 64L 55L" },
    { "67 64 60 59 @0 s960 36 31", "36L 67R 64R 31L 60R 59R" },
    { "--split-at=E4 60,64 63,65", "60L 64R 63L 65R" },
    { "--split-at=50 49,50", "49L 50R" },
};

TABLE_TEST(hands_are_told_apart, staves)
{
    ck_assert_str_eq(notes_of(draft_of(ctx, staves[row].played), print_staff), staves[row].wanted);
}

static void print_voice(gmn_buf *out, const gmn_draft_note *note)
{
    gmn_buf_printf(out, "%d%c%ld", note->key, 'a' + note->voice, TICKS(note->length));
}

static const example voices[] = {
    { "64,67,72 65,69", "64a480 67a480 72a480 65a480 69a480" },
    { "s960 76 @0 s480 64 65", "64b480 76a960 65b480" },
    { "s960 64 @0 s480 76 77", "64b960 76a480 77a480" },
    /* Two lines stay two where they move together. */
    { "s960 76 s480 74 72 @0 64 65 67 64", "64b480 76a960 65b480 67b480 74a480 64b480 72a480" },
    /* A line that leaps is still one line. */
    { "(48 60)3", "48a480 60a480 48a480 60a480 48a480 60a480" },
    { "--max-voices=1 s960 76 @480 s480 65", "76a480 65a480" },
    { "c9 s240 g20 36,42 42 38,42 42", "36b480 42a240 42a240 38a240 42a240 42a240" },
};

TABLE_TEST(held_notes_get_a_voice_of_their_own, voices)
{
    ck_assert_str_eq(notes_of(draft_of(ctx, voices[row].played), print_voice), voices[row].wanted);
}

#define C_MAJOR "60 64 67 72 65 69 72 69 67 71 74 71 72 67 64 60"
#define E_MAJOR "64 68 71 76 69 73 76 73 71 75 78 75 76 71 68 64"
#define G_MINOR "67 70 74 70 72 75 72 69 74 66 69 66 70 69 67 67"

static const example keys[] = {
    { C_MAJOR, "0" },
    { E_MAJOR, "4" },
    { G_MINOR, "-2m" },
    { "k0 " E_MAJOR, "4" },
    { "k0 " C_MAJOR, "0" },
    { "k-2 " G_MINOR, "-2m" },
    { "k1 " C_MAJOR " k4 " E_MAJOR, "1 4" },
    { "k9 " C_MAJOR, "0" },
    { "(" C_MAJOR ")5 (" E_MAJOR ")5", "0 4" },
    { "(" C_MAJOR ")5 " E_MAJOR " (" C_MAJOR ")5", "0" },
    { "--key=Eb " C_MAJOR, "-3" },
    { "--key=F#m k1 " C_MAJOR, "3m" },
    { "--key=bb " C_MAJOR, "-5m" },
    { "--key=-1 " C_MAJOR, "-1" },
};

TABLE_TEST(keys_are_found_unless_given_with_care, keys)
{
    gmn_buf out = { .arena = ctx->scratch };
    gmn_draft *draft = draft_of(ctx, keys[row].played);
    GMN_EACH(gmn_draft_bar, bar, draft->bars)
        if (bar == draft->bars.at || bar->fifths != bar[-1].fifths)
            gmn_buf_printf(&out, " %d%s", bar->fifths, bar->minor ? "m" : "");
    ck_assert_str_eq(gmn_buf_string(&out) + 1, keys[row].wanted);
}

static void print_name(gmn_buf *out, const gmn_draft_note *note)
{
    char name[GMN_PITCH_NAME_SIZE];
    gmn_buf_text(out, gmn_pitch_name(gmn_pitch_from_fifths(note->fifths), false, name));
}

static const example spellings[] = {
    { "k-2 67 70 74 75 66 67", "g b& d e& f# g" },
    { "k6 66 68 70 71 73 75 77 78", "f# g# a# b c# d# e# f#" },
    { "k-6 66 68 70 71 73 75 77 78", "g& a& b& c& d& e& f g&" },
    /* One key in one signature, as the third of E major and of F minor. */
    { "--key=C 60,64,67 64,68,71 64,69,72", "c e g e g# b e a c" },
    { "--key=C 60,64,67 60,65,68 60,64,67", "c e g c f a& c e g" },
};

TABLE_TEST(notes_are_spelled_by_key_and_harmony, spellings)
{
    ck_assert_str_eq(notes_of(draft_of(ctx, spellings[row].played), print_name),
                     spellings[row].wanted);
}

static const char *const bad_options[][2] = {
    { "quantize", "1/12" }, { "quantize", "16" },  { "meter", "3/5" },  { "meter", "0/4" },
    { "meter", "" },        { "key", "H" },        { "key", "8" },      { "key", "G#" },
    { "key", "Cx" },        { "split-at", "200" }, { "split-at", "C" }, { "max-voices", "5" },
};

TABLE_TEST(senseless_options_are_refused, bad_options)
{
    ck_assert_int_ne(gmn_context_set(ctx, bad_options[row][0], bad_options[row][1]), GMN_OK);
}
