/* Pitches, lengths and bars. The values are worked out from the ABC 2.1 standard. */
#include "tests/formats/abc/listing.h"

static const struct {
    const char *abc, *notes;
} tunes[] = {
    { "C, C c c' | C,' c,", "48 60 72 84 | 60 60" },
    { "C2 C/ C// C/4 C3/2 C3/", "60:2 60:1/2 60:1/4 60:1/4 60:3/2 60:3/2" },
    { "C>D C<D | C>>D z>D", "60:3/2 62:1/2 60:1/2 62:3/2 | 60:7/4 62:1/4 z:3/2 62:1/2" },
    { "C>{E}D C{E}<D", "60:3/2 64:0 62:1/2 60:1/2 64:0 62:3/2" },
    { "C [L:1/8] C C\nL:1/2\nC", "60 60:1/2 60:1/2 60:2" },
    { "C/3 D/3 E/3 F | G12/4", "60:1/3 62:1/3 64:1/3 65 | 67:3" },
    { "{C[P:A]}D E", "60:0 62 64" },

    /* Keys and accidentals */
    { "K:D\nC F G B", "61 66 67 71" },
    { "K:Bbm\nC D F G", "60 61 65 66" },
    { "K:A Mixolydian\nC F G A", "61 66 67 69" },
    { "K:F#DOR\nC D E G", "61 63 64 68" },
    { "K:C#\nC E G B", "61 65 68 72" },
    { "K:Cb\nC F", "59 64" },
    { "K:Hp\nc f g", "73 78 79" },
    { "K:D =c ^g\nC F G", "60 66 68" },
    { "K:D exp _b _e\nC E F B", "60 63 65 70" },
    { "K:D\nF [K:none] F [K:F] B [K:clef=bass] B", "66 65 70 70" },
    { "^F F f =F | F ^^F __B B", "66 66 78 65 | 65 67 69 69" },
    { "%%propagate-accidentals octave\n^F F f F", "66 66 77 66" },
    { "%%propagate-accidentals not\n^F F", "66 65" },
    { "^F4- | F F2 F", "66:4- | 66 65:2 65" },
    { "^F4 & F4 |", "66:4 // 65:4" },

    /* Chords and ties */
    { "[CEG]2 [C2E2]/ +CE+", "{60 64 67}:2 {60 64} {60 64}" },
    { "[CE]-[CE] [C-E][CG]", "{60- 64-} {60 64} {60- 64} {60 67}" },
    { "[CE]>[DF]", "{60 64}:3/2 {62 65}:1/2" },

    /* Tuplets */
    { "(3CDE F2", "60:2/3 62:2/3 64:2/3 65:2" },
    { "(2CD F", "60:3/2 62:3/2 65" },
    { "(3:2:2C2D E", "60:4/3 62:2/3 64" },
    { "(3::2C2z E", "60:4/3 z:2/3 64" },
    { "(5CCCCC", "60:2/5 60:2/5 60:2/5 60:2/5 60:2/5" },
    { "M:6/4\n(5CCCCC", "60:3/5 60:3/5 60:3/5 60:3/5 60:3/5" },
    { "(3:2:5C(3D/D/D/E", "60:2/3 62:2/9 62:2/9 62:2/9 64:2/3" },

    /* Rests and bars */
    { "M:3/4\nC3|Z2|D3|", "60:3 | z:3 | z:3 | 62:3" },
    { "C x D z | y E4", "60 62 z | 64:4" },
    { "C | D4 | | E3 |]", "60 | 62:4 | 64:3" },
    { "C2 \\\nD2 | E4\nF4 |", "60:2 62:2 | 64:4 | 65:4" },

    /* Clefs and voices */
    { "K:C clef=treble-8\nc", "60" },
    { "K:C bass octave=-2\nc", "48" },
    { "V:1 clef=treble-8\nV:2\nK:G\n[V:1] f4|\n[V:2] f4|", "66:4 // 78:4" },
    { "V:a\nC4|\nV:b\n[K:D]F4|\nV:a\nF4|\nV:b\nF4|", "60:4 | 65:4 // 66:4 | 66:4" },
    { "%%score 2 1\nV:1\nV:2\nK:C\nV:1\nC4|\nV:2\nE4|", "64:4 // 60:4" },
    { "V:1\nC4|D4|\nV:2\nE3|F2 G3|", "60:4 | 62:4 // 64:3 65- | 65 67:3" },
    { "V:1\nC4|\nV:2\nE4|F4|", "60:4 // 64:4 | 65:4" },
    { "(&C4|D4&E4|F4&)|G4|", "60:4 | 62:4 | 67:4 // 64:4 | 65:4" },

    /* Macros and symbols */
    { "m:~G2 = G/A/G\nK:C\n~G2 G2", "67:1/2 69:1/2 67 67:2" },
    { "m:~n2 = o/m/n\nK:C\n~c2 ~B,2", "74:1/2 71:1/2 72 60:1/2 57:1/2 59" },
    { "m:T = D\nK:C\n\"^T\"C T", "60 62" },
};

TABLE_TEST(notes_are_as_the_standard_says, tunes)
{
    ck_assert_str_eq(written_notes(read_tune(ctx, tunes[row].abc)), tunes[row].notes);
}

static const struct {
    const char *meter, *notes;
} units[] = {
    { "2/4", "60:1/4" }, { "3/4", "60:1/2" },  { "6/8", "60:1/2" },
    { "C|", "60:1/2" },  { "none", "60:1/2" }, { "(2+3)/8", "60:1/4" },
};

TABLE_TEST(meter_implies_the_unit_length, units)
{
    const char *tune = gmn_arena_printf(ctx->scratch, "X:1\nM:%s\nK:C\nC", units[row].meter);
    ck_assert_str_eq(written_notes(must_read_text(ctx, "abc", tune)), units[row].notes);
    assert_no_diagnostics(ctx);
}

static const struct {
    const char *abc, *keys;
} forms[] = {
    { "|:C4:|D4|]", "60 60 62" },
    { "C4::D4:|", "60 60 62 62" },
    { "C4:|:D4:||:E4:|", "60 60 62 62 64 64" },
    { "C4:|D4:|", "60 60 62 62" },
    { "C4||D4:|", "60 62 60 62" },
    { "C4:|D4||E4:|", "60 60 62 64 64" },
    { "|::C4::|", "60 60 60" },
    { "|:C4\"^4x\":|", "60 60 60 60" },
    { "C4|1D4:|2E4|]", "60 62 60 64" },
    { "C4|[1D4:|\n[2E4||F4|1G4:|2A4|]", "60 62 60 64 65 67 65 69" },
    { "C4|1D4:|2E4|F4|G4:|", "60 62 60 64 65 67 65 67" },
    { "|:C4|[1,3D4:|[2E4:|[4F4|]", "60 62 60 64 60 62 60 65" },
    { "|:C4|1-2D4:|3E4|]", "60 62 60 62 60 64" },
    { "C2[1D2:|[2E2|]", "60 62 60 64" },
    { "P:(AB)2.A2\nK:C\nP:A\nC4|\nP:B\nD4|]", "60 62 60 62 60 60" },
    { "P:BA\nK:C\nG|\nP:A\nC4:|\nP:B\nD4|]", "67 62 60 60" },
    { "C2 !fine!D2||!D.C.alfine!E2 F2|]", "60 62 64 65 60 62" },
    { "C4|SD4!dacoda!|E4!D.S.!||OF4|]", "60 62 64 62 65" },
    { "K:C transpose=-2\nC4|]", "58" },
    { "K:C bass middle=d transpose=-24\nd4|]", "50" },
};

TABLE_TEST(form_is_played_as_written, forms)
{
    ck_assert_str_eq(played_keys(read_tune(ctx, forms[row].abc)), forms[row].keys);
    assert_no_diagnostics(ctx);
}

TABLE_TEST(form_survives_being_written, forms)
{
    const char *again = must_write(read_tune(ctx, forms[row].abc), "abc", NULL);
    ck_assert_str_eq(played_keys(must_read_text(ctx, "abc", again)), forms[row].keys);
}

/* The music is on line 5. */
static const struct {
    const char *abc, *notes, *code, *message;
    unsigned line;
} slips[] = {
    { "C # D", "60 62", "skipped", "'#'", 5 },
    { "C !nonsense!D", "60 62", "skipped", "!nonsense!", 5 },
    { "C ^ D", "60 62", "skipped", "accidental", 5 },
    { "[CE D | E", "{60 64 62} | 64", "repaired", "']'", 5 },
    { "{C | D4", "60:0 62:4", "repaired", "'}'", 5 },
    { "\"Am C D", "60 62", "repaired", "chord symbol", 5 },
    { "[K:D | F", "66", "repaired", "inline field", 5 },
    { "C-D", "60 62", "repaired", "slur", 5 },
    { "C- z\nD", "60 z 62", "skipped", "tie", 5 },
    { "(C D\nE", "60 62 64", "skipped", "slur", 5 },
    { "C D)", "60 62", "skipped", "slur", 5 },
    { "|:C4|:D4:|", "60:4 | 62:4", "repaired", "no ':|'", 5 },
    { "[C>E] [+CE]", "{60 64} {60 64}", "skipped", "in a chord", 5 },
    { "[K:D [FA] C", "{66 69} 61", "repaired", "inline field", 5 },
    { ">C D", "60 62", "skipped", "broken rhythm", 5 },
    { "C0 D/0", "60 62", "repaired", "unit length", 5 },
    { "(0CD", "60 62", "skipped", "tuplet", 5 },
    { "[C2E] D", "{60 64}:2 62", "approximated", "chord", 5 },
    { "C4|\n\nD4|", "60:4 | 62:4", "repaired", "blank line", 6 },
    { "C\nM:fast\nD", "60 62", "skipped", "M:", 6 },
    { "C\nL:0\nD", "60 62", "skipped", "L:", 6 },
    { "C\nY:what\nD", "60 62", "skipped", "Y:", 6 },
    { "C\nw:too many", "60", "skipped", "syllables", 6 },
    { "K:G nonsense\nF", "66", "skipped", "'nonsense'", 4 },
};

TABLE_TEST(a_slip_is_reported_and_costs_no_note, slips)
{
    gmn_score *score = read_tune(ctx, slips[row].abc);
    const gmn_diagnostic *found = find_diagnostic(ctx, slips[row].code, slips[row].message);
    ck_assert_ptr_nonnull(found);
    ck_assert_uint_eq(found->place.line, slips[row].line);
    ck_assert_str_eq(written_notes(score), slips[row].notes);
}

TEST(the_user_chooses_how_far_accidentals_carry)
{
    ck_assert_str_eq(written_notes(read_tune(ctx, "%%MIDI nobarlines\n^F F")), "66 66");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "skipped", "--abc-accidentals=note"));
    gmn_diagnostics_clear(ctx);
    must_set(ctx, "abc-accidentals", "note");
    const char *tune = "%%MIDI nobarlines\n%%propagate-accidentals pitch\n^F F";
    ck_assert_str_eq(written_notes(read_tune(ctx, tune)), "66 65");
    assert_no_diagnostics(ctx);
}
