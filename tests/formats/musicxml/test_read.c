/* Reading MusicXML, and what is reported or refused. */
#include "tests/formats/musicxml/documents.h"

#include <gmn/gmn.h>

static const struct {
    const char *measure, *code, *message;
} losses[] = {
    { "<grouping type='single'/>" QUARTER(C, ""), "skipped", "a bracket for analysis" },
    { NOTATED(C, "<ornaments><shimmy/></ornaments>"), "skipped", "<shimmy> in <ornaments>" },
    { NOTATED(C, "<technical><fret>high</fret></technical>"), "skipped", "\"high\" in <fret>" },
    { DIRECTION("<words default-x='3'>a</words>", "") QUARTER(C, ""), "layout", "" },
    { QUARTER(C, "") "<backup><duration>9</duration></backup>", "repaired", "goes back" },
    { QUARTER(C, "<staff>7</staff>"), "repaired", "more staves" },
    { "<attributes><transpose><chromatic>-12</chromatic></transpose></attributes>", "repaired",
      "over an octave" },
    { DIRECTION("<dynamics><other-dynamics>pp</other-dynamics></dynamics>", ""), "repaired",
      "spelled out" },
    { "<harmony><root><root-step>D</root-step></root><kind>sad</kind></harmony>", "repaired",
      "kind of chord" },
    { QUARTER(C, "<tie type='start'/>") QUARTER(C, "<tie type='start'/>")
          QUARTER(C, "<tie type='stop'/>"),
      "repaired", "no end" },
    { QUARTER(H, ""), "skipped", "a pitch" },
    { "<note><rest/><duration>-1</duration></note>", "skipped", "takes no time" },
    { "<note><rest/><type>half</type></note>", "repaired", "as long as its type" },
    { "<note><rest/><duration>6</duration><type>crotchet</type></note>", "skipped",
      "no note value" },
    { QUARTER(C, "<time-modification><actual-notes>0</actual-notes></time-modification>"),
      "skipped", "no ratio" },
    { QUARTER(C, "<dot/><dot/><dot/><dot/><dot/>"), "skipped", "<dot>" },
    { QUARTER(C, "<notehead>star</notehead>"), "skipped", "a note head" },
    { QUARTER(C, "<beam>sideways</beam>"), "skipped", "a beam" },
    { QUARTER(C, "<instrument id='X'/>"), "skipped", "an instrument" },
    { "<note><rest/><duration>6</duration><notations><tied type='start'/></notations></note>",
      "skipped", "on a rest" },
    { "<attributes><divisions>0</divisions></attributes>", "skipped", "not above zero" },
    { "<attributes><time><beats>x</beats></time></attributes>", "skipped", "no meter" },
    { "<attributes><clef><sign>jianpu</sign></clef></attributes>", "skipped", "a clef" },
    { "<barline><bar-style>wavy</bar-style></barline>", "skipped", "a bar line" },
    { "<sound dynamics='-1'/>", "skipped", "below zero" },
    { "<sound dynamics='200'/>", "approximated", "loudest" },
    { "<sound><midi-instrument id='I'><midi-program>0</midi-program></midi-instrument></sound>",
      "skipped", "MIDI's range" },
    { DIRECTION("<words>D.C.</words>", "<sound dacapo='yes'/>") QUARTER(C, ""), "approximated",
      "jump" },

    { DIRECTION("<words>  dolce</words>", ""), "layout", "" },
    { QUARTER(C, "<lyric><extend type='stop'/></lyric>"), "layout", "" },
    { DIRECTION("<words>a</words>", "<offset>-1</offset>") QUARTER(C, ""), "layout", "" },
    { DIRECTION("<words>a</words>", "<offset>9</offset>") QUARTER(C, ""), "layout", "" },
    { NOTATED(C, "<ornaments><turn placement='above'/></ornaments>"), "layout", "" },
    { NOTATED(C, "<slur type='continue'/>"), "layout", "" },
    { QUARTER(B, "<stem>up</stem>"), "layout", "" }, /* the middle line usually has it down */
    { QUARTER(C, "<accidental>natural</accidental>") "<note><pitch><step>F</step><alter>1</"
                                                     "alter><octave>4</octave></pitch><duration>6</"
                                                     "duration></note>",
      "layout", "" },
    { QUARTER(C, "<lyric number='2'><text>la</text></lyric>"), "layout", "" },
    { QUARTER(C, "<lyric name='a'><text>la</text></lyric><lyric name='a'><text>lo</text></lyric>"),
      "layout", "" },
    { "<note>" PITCH(C,
                     4) "<duration>3</duration><type>eighth</type><beam>forward hook</beam></note>",
      "layout", "" },
    { "<barline><bar-style>heavy-heavy</bar-style><repeat direction='backward'/></barline>",
      "layout", "" },
};

TABLE_TEST(what_is_not_kept_is_reported, losses)
{
    must_read_text(ctx, NULL, one_measure(ctx, losses[row].measure));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, losses[row].code, losses[row].message));
}

/* These are as the file is laid out, or as any program would draw them. */
static const char *const no_losses[] = {
    DIRECTION("<words>\n  dolce\n</words>", ""),
    "<note><rest/><duration> 6 </duration></note>",
    QUARTER(A, "<stem>up</stem>") QUARTER(B, "<stem>down</stem>"),
};

TABLE_TEST(what_makes_no_difference_is_not_reported, no_losses)
{
    must_read_text(ctx, NULL, one_measure(ctx, no_losses[row]));
    assert_no_diagnostics(ctx);
}

static const struct {
    const char *words, *gmn;
} credits[] = {
    { "<credit-words>Printed</credit-words><credit-words>in Leipzig</credit-words>",
      "\"Printed\\nin Leipzig\"" },
    { "<credit-words>P</credit-words><credit-words font-size='8'>RINTED</credit-words>",
      "\"PRINTED\"" },
    { "<credit-words default-y='90'>Plate 7</credit-words>", "place=\"bottom\"" },
};

TABLE_TEST(the_words_of_a_credit_make_one_text, credits)
{
    const char *header = gmn_arena_printf(
        ctx->scratch,
        "<identification><encoding><software>Finale 2012</software></encoding></identification>"
        "<credit>%s</credit><part-list><score-part id='P1'/></part-list>",
        credits[row].words);
    assert_contains(must_convert(ctx, NULL, one_note(ctx, header, ""), "gmn"), credits[row].gmn);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "layout", ""));
}

#define PARTS                                                                                      \
    "<part-list><score-part id='A'><part-name/></score-part>"                                      \
    "<score-part id='B'><part-name/></score-part></part-list>"
#define OPENING "<attributes><divisions>6</divisions></attributes>"

TEST(a_timewise_score_gives_each_part_its_measures)
{
    const char *text = "<score-timewise>" PARTS "<measure number='1'><part id='B'>" OPENING QUARTER(
        E, "") "</part>"
               "<part id='A'>" OPENING QUARTER(
                   C, "") "</part></measure>"
                          "<measure number='2'><part id='A'>" QUARTER(
                              D, "") "</part>"
                                     "<part id='B'>" QUARTER(
                                         F, "") "</part></measure></score-timewise>";
    assert_contains(squeezed(ctx, must_convert(ctx, NULL, text, "gmn")),
                    "c1/4 | d ], [ e1/4 | f ]");
    assert_no_diagnostics(ctx);
}

TEST(a_drum_is_known_by_its_place)
{
    const char *text =
        "<score-partwise><part-list><score-part id='D'><part-name/>"
        "<score-instrument id='K'><instrument-name>Kick</instrument-name></score-instrument>"
        "<score-instrument id='S'><instrument-name>Snare</instrument-name></score-instrument>"
        "<midi-instrument id='S'><midi-unpitched>39</midi-unpitched></midi-instrument>"
        "</score-part></part-list><part id='D'><measure number='1'><attributes>"
        "<divisions>1</divisions><clef><sign>percussion</sign></clef></attributes><note><unpitched>"
        "<display-step>C</display-step><display-octave>5</display-octave></unpitched>"
        "<duration>1</duration><instrument id='S'/></note></measure></part></score-partwise>";
    char *gmn = must_convert(ctx, NULL, text, "gmn");
    assert_contains(gmn, "\\sound<\"Snare\", key=38, at=\"c2\">");
    ck_assert(!strstr(gmn, "playedBy") && !strstr(gmn, "pitched"));
    assert_contains(must_convert(ctx, "gmn", gmn, "musicxml"), "<instrument id=\"P1-I2\"/>");
}

TEST(a_document_cut_short_is_refused_at_every_length)
{
    const char *text = one_measure(ctx, NOTATED(C, "<slur type='start'/>"));
    for (size_t size = strlen("<score-partwise"); size < strlen(text); size++) {
        gmn_score *score = NULL;
        ck_assert_int_eq(gmn_score_read(ctx, gmn_format_find(ctx, "musicxml"), text, size, &score),
                         GMN_ERR_SYNTAX);
    }
}
