/* What the writer types. The syntax is that of LilyPond 2.24's Notation Reference. */
#include "tests/support.h"

#define IN_TWO(music) "[ \\meter<\"2/4\"> " music " ]"
#define PIANO(upper, lower)                                                                        \
    "{ [ \\accol<id=1, range=\"1-2\", type=\"curlyBrace\"> \\staff<1> \\meter<\"2/4\"> " upper     \
    " ], [ \\staff<2> \\clef<\"f\"> " lower " ] }"

static const struct {
    const char *gmn, *lilypond;
} scores[] = {
    /* Pitches and lengths. */
    { IN_TWO("c d | g c2"), "\\relative { \\time 2/4 c'4 d | g4 c |" },
    { IN_TWO("c g0 | f0 c1"), "c'4 g | f4 c' |" },
    { IN_TWO("e& a& | f## b&&"), "es'4 as | fisis4 beses |" },
    { IN_TWO("\\alter<0.5>(c) \\alter<-0.5>(e&)"), "cih'4 eeseh" },
    { IN_TWO("{c, g, e2} d1"), "<c' g' e'>4 d |" },
    { IN_TWO("\\acc(c) \\acc<style=\"cautionary\">(d)"), "c'!4 d? |" },
    { IN_TWO("c/4. d/16 e"), "c'4. d16[ e] |" },
    { IN_TWO("c/12 d e f/4"), "\\tuplet 3/2 { c'8[ d e] } f4 |" },
    { IN_TWO("\\tie({c, e} {c, g})"), "<c'~ e>4 <c g'> |" },
    { IN_TWO("\\tieStart(c) d"), "c'4\\laissezVibrer d" },
    { IN_TWO("c/2 _ _ _ d"), "c'2 | R2*3 |" },
    { IN_TWO("\\grace<slash=\"true\">(d/8) c/2"), "\\slashedGrace { d'8 } c2" },
    { IN_TWO("c/2 \\grace(d/8) | e/2"), "\\afterGrace c'2 { d8 } |" },
    { IN_TWO("\\trem<style=\"//\">(c/2)"), "c'2:16" },
    { IN_TWO("\\tremoloPair<2>(c e)"), "\\repeat tremolo 4 { c'16 e }" },
    { IN_TWO("c \\cue(d)"), "c'4 \\teeny d" },
    /* Signs of the staff. */
    { "[ \\clef<\"g-8\"> \\key<\"f#\"> c ]", "\\clef \"treble_8\" \\key fis \\minor" },
    { "[ \\key<0, mode=\"dorian\"> c ]", "\\key d \\dorian" },
    { "[ \\key<\"free=f# b&\"> c ]", "keyAlterations = #'((3 . 1/2) (6 . -1/2))" },
    { "[ \\meter<\"4/4\"> c/1 \\meter<\"C\"> c ]", "\\defaultTimeSignature \\time 4/4 c1" },
    { "[ \\meter<\"2+3/8\"> c*5/8 ]", "\\compoundMeter #'((2 3 8))" },
    { "[ \\transposition<steps=-1, semitones=-2> c ]", "\\transposition bes" },
    { IN_TWO("\\oct<1>(c2 d) e f"), "\\ottava #1 c''4 d \\ottava #0" },
    /* Bars and form. */
    { IN_TWO("c | d e"), "\\partial 4 c'4 | d4 e |" },
    { IN_TWO("c d | e | f g"), "measureLength = #(ly:make-moment 1/4) e4 |" },
    { IN_TWO("c d | e \\repeatEnd f | g a"), "c'4 d | e4 } f4 |" },
    { IN_TWO("c/2 \\repeatBegin d \\repeatEnd<times=3> e"), "\\repeat volta 3 { d2" },
    { IN_TWO("c/2 \\volta<\"1.\">(d) \\repeatEnd \\volta<\"2.\">(e) f"),
      "c'2 | \\alternative { \\volta 1 { d2 | } \\volta 2 { e2 | } } } f2" },
    { IN_TWO("c/2 \\volta<\"1.\">(d) \\repeatEnd e"), "#`((volta #f) end-repeat) e2" },
    { IN_TWO("c \\volta<\"1.\">(d | e) f | g/2"), "#`((volta #f)) g2" },
    { IN_TWO("c/2 | \\measureRepeatBegin<1> c | c | \\measureRepeatEnd d"),
      "\\repeat percent 3 { c'2 } | d2" },
    { "{ " IN_TWO("\\grace(d/8) c/2") ", " IN_TWO("e/2") " }", "\\grace s8 e'2" },
    { "[ \\key<\"D\"> \\meter<\"2/4\"> d/2 \\endBar \\movement<\"Air\"> a ]",
      "MovementII = \\relative { \\key d \\major \\time 2/4 a'2 |" },
    /* Marks. */
    { IN_TWO("\\stacc(\\accent(c)) \\fermata(d)"), "d\\fermata" },
    { IN_TWO("\\slur(c \\slur(d e) f)"), "c'4\\( d( | e4) f\\) |" },
    { IN_TWO("\\intens<\"p\"> \\cresc(c d) e f"), "c'4\\p\\< d | e4\\! f" },
    { "{ " IN_TWO("\\staff<1> c/2") ", [ \\staff<1> empty/4 \\intens<\"f\"> empty ] }",
      "<< c'2 { s4 s\\f } >>" },
    { IN_TWO("\\intens<\"sffz\"> c/2"), "c'2\\dynamicText \\markup { \"sffz\" }" },
    { IN_TWO("\\tempo<\"Slow [1/4] = 60\"> c/2"), "\\tempo \"Slow\" 4 = 60" },
    { IN_TWO("\\pedalOn c \\pedalOff d"), "c'4\\sustainOn d\\sustainOff" },
    { IN_TWO("\\text<\"hush\", printed=\"false\"> c d"), "c'4 d |" },
    { IN_TWO("\\text<\"a \"> \\text<\"b\", follows=\"true\"> c/2"), "\\concat { \"a \" \"b\" }" },
    { IN_TWO("\\text<\"B\xEE\x89\xA0\"> c/2"), "\"B♭\"" },
    /* Words, chords and figures. */
    { IN_TWO("\\lyrics<\"Glo--ri-a\">(c d e f)"), "Glo -- _ ri -- a }" },
    { IN_TWO("c \\verse<2, \"2nd\">(d)"), "\\skip 1 \"2nd\" }" },
    { IN_TWO("\\harmony<\"B&m7/F\"> c \\harmony<\"N.C.\"> d"), "\\chordmode { bes4:m7/f r | }" },
    { IN_TWO("c \\figures<\"#6 4\"> d"), "\\figuremode { s4 <6+ 4> | }" },
    { IN_TWO("\\figures<\"6_ 4\"> c \\figures<\"_ 3\"> d"),
      "<6 4>4 \\bassFigureExtendersOn <6 3> |" },
    /* Staves. */
    { PIANO("c2/2", "c0/2"), "\\new PianoStaff <<" },
    { PIANO("c2 \\staff<2> g0 \\staff<1> c2 c", "c-1/2 c"), "\\change Staff = \"partLower\"" },
    { PIANO("\\slurBegin:1 c2 d", "c0 d \\slurEnd:1"), "\\change Staff = \"partLower\" d,,) |" },
    { IN_TWO("\\clef<\"perc\"> f c2"), "\\drummode { \\time 2/4 bd4 sn | }" },
    { IN_TWO("\\clef<\"perc\"> f c2"), "(bassdrum () #f -3) (snare () #f 1)" },
    { IN_TWO("\\clef<\"TAB\"> s5:3:/2"), "\\stringTuning <e, a, d g b e'>" },
};

TABLE_TEST(a_score_is_typed_as_the_reference_has_it, scores)
{
    assert_contains(squeezed(ctx, must_convert(ctx, "gmn", scores[row].gmn, "lilypond")),
                    scores[row].lilypond);
}

TEST(a_plain_tune_loses_nothing)
{
    must_convert(ctx, "gmn", IN_TWO("\\title<\"Air\"> \\key<\"D\"> \\slur(d e) f#/2"), "lilypond");
    assert_no_diagnostics(ctx);
}

TEST(a_fine_microtone_is_rounded_and_reported)
{
    assert_contains(must_convert(ctx, "gmn", IN_TWO("\\alter<0.4>(c/2)"), "lilypond"), "cih'2");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "approximated", "microtone"));
}

static const struct {
    const char *option, *value, *lilypond;
} settings[] = {
    { "paper", "Letter", "(set-paper-size \"letter\")" },
    { "paper", "a5-landscape", "(set-paper-size \"a5landscape\")" },
    { "paper", "240x320", "paper-width = 240\\mm paper-height = 320\\mm" },
    { "staff-size", "17.5", "(set-global-staff-size 17.5)" },
    { "crop", "true", "ly:one-page-breaking" },
    { "keep-layout", "true", "\\break" },
};

TABLE_TEST(an_option_changes_the_page, settings)
{
    const char *score = IN_TWO("c/2 \\newSystem d");
    ck_assert_ptr_null(
        strstr(squeezed(ctx, must_convert(ctx, "gmn", score, "lilypond")), settings[row].lilypond));
    must_set(ctx, settings[row].option, settings[row].value);
    assert_contains(squeezed(ctx, must_convert(ctx, "gmn", score, "lilypond")),
                    settings[row].lilypond);
}

static const struct {
    const char *option, *value;
} wrong_settings[] = {
    { "paper", "a4\")" }, { "paper", "10x10" },  { "paper", "210" },
    { "paper", "" },      { "staff-size", "0" }, { "staff-size", "20)" },
};

TABLE_TEST(a_size_that_is_none_is_refused, wrong_settings)
{
    ck_assert_int_eq(gmn_context_set(ctx, wrong_settings[row].option, wrong_settings[row].value),
                     GMN_ERR_USAGE);
}

TEST(a_cropped_picture_tells_of_the_copyright_that_it_leaves_out)
{
    must_set(ctx, "crop", "true");
    must_convert(ctx, "gmn", "[ \\title<\"Air\"> \\composer<\"Ann\"> c ]", "lilypond");
    ck_assert_ptr_null(find_diagnostic(ctx, "dropped", "--crop"));
    must_convert(ctx, "gmn", "[ \\footer<\"(c) Ann\"> c ]", "lilypond");
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "--crop leaves out the copyright"));
}

TEST(a_tempo_that_stands_above_and_below_is_printed_once)
{
    const char *lilypond = must_convert(
        ctx, "gmn", "[ \\tempo<\"Lent\", position=\"below\"> \\tempo<\"Lent\"> c ]", "lilypond");
    assert_contains(lilypond, "\\tempo \"Lent\"");
    ck_assert_ptr_null(strstr(lilypond, "markup { \\bold \"Lent\""));
}
