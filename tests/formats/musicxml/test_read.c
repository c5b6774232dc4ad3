#include "tests/formats/musicxml/documents.h"

#include <gmn/gmn.h>

static const struct {
    const char *measure, *code, *message;
} losses[] = {
    { "<grouping type='single'/>" QUARTER(C, ""), "skipped", "<grouping> in <measure>" },
    { NOTATED(C, "<ornaments><shimmy/></ornaments>"), "skipped", "<shimmy> in <ornaments>" },
    { NOTATED(C, "<technical><fret>high</fret></technical>"), "skipped", "\"high\" in <fret>" },
    { DIRECTION("<words default-x='3'>a</words>", "") QUARTER(C, ""), "layout", "" },
    { QUARTER(C, "") "<backup><duration>9</duration></backup>", "repaired", "<backup>" },
    { QUARTER(C, "<staff>7</staff>"), "repaired", "staff" },
    { "<attributes><transpose><chromatic>-12</chromatic></transpose></attributes>", "repaired",
      "<chromatic>" },
    { DIRECTION("<dynamics><other-dynamics>pp</other-dynamics></dynamics>", ""), "repaired",
      "<other-dynamics>" },
    { "<harmony><root><root-step>D</root-step></root><kind>sad</kind></harmony>", "repaired",
      "<kind>" },
    { QUARTER(C, "<tie type='start'/>") QUARTER(C, "<tie type='start'/>")
          QUARTER(C, "<tie type='stop'/>"),
      "repaired", "no stop" },
    { QUARTER(H, ""), "skipped", "<pitch>" },
    { "<note><rest/><duration>-1</duration></note>", "skipped", "takes no time" },
};

TABLE_TEST(what_is_not_kept_is_reported, losses)
{
    must_read_text(ctx, NULL, one_measure(ctx, losses[row].measure));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, losses[row].code, losses[row].message));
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
