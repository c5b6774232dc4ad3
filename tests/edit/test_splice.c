/* --bars and --unfold, which cut a score and put the pieces together. */
#include "tests/edit/edited.h"

static const edit_row excerpts[] = {
    { "bars=2",
      "[ \\title<\"T\"> \\clef<\"f\"> \\key<1> \\meter<\"2/4\"> \\tempo<\"Largo\"> \\i<\"p\"> c0 "
      "\\i<\"sfz\"> d | e f | g a ]",
      "[ \\title<\"T\"> \\clef<\"f\"> \\key<1> \\meter<\"2/4\"> \\tempo<\"Largo\"> \\i<\"p\"> "
      "\\barNumber<\"2\"> e0 f | ]" },
    { "bars=2-", "[ \\key<1> \\meter<\"2/4\"> c d \\key<2> | e f ]",
      "[ \\meter<\"2/4\"> \\key<2> \\barNumber<\"2\"> e f ]" },
    /* A pickup is bar 0, and numbers may be given. */
    { "bars=1", "[ \\meter<\"2/4\"> c | d e | f g ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"1\"> d e | ]" },
    { "bars=-1", "[ \\meter<\"2/4\"> c | d e | f g ]", "[ \\meter<\"2/4\"> c | d e | ]" },
    { "bars=12a", "[ \\meter<\"2/4\"> c d | \\barNumber<\"12a\"> e f ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"12a\"> e f ]" },
    /* Spans and notes end at the cut. */
    { "bars=1", "[ \\meter<\"2/4\"> \\slur(c d | e) f ]", "[ \\meter<\"2/4\"> \\slur(c d) | ]" },
    { "bars=2", "[ \\meter<\"2/4\"> \\slur(c d | e) f ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> e f ]" },
    { "bars=2", "[ \\meter<\"2/4\"> c \\tie(d | d) \\crescBegin f | g \\crescEnd a ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> d \\crescBegin f \\crescEnd | ]" },
    { "bars=2", "[ \\meter<\"2/4\"> c {d/1, f} g/4 ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> {d/2, f} ]" },
    { "bars=2-3", "[ \\meter<\"2/4\"> \\tie(c/2 | c | c) ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> \\tieBegin:99 c/2 | c \\tieEnd:99 ]" },
    { "bars=2", "[ \\meter<\"2/4\"> \\lyrics<\"a b c-d e\">(c d | e f | g) ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> \\lyrics<\"c-d\">(e f) | ]" },
    { "bars=2", "[ \\meter<\"2/4\"> \\pedalOn \\oct<1> c d | \\grace(d) e f | g \\pedalOff ]",
      "[ \\meter<\"2/4\"> \\oct<1> \\pedalOn \\barNumber<\"2\"> \\grace(d) e f | \\pedalOff ]" },
    /* A cue goes with the bar in which it starts. */
    { "bars=2", "[ \\meter<\"2/4\"> c \\cue(d e) empty empty f ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> empty f ]", "cue notes" },
    { "bars=2", "[ \\meter<\"2/4\"> c \\cue(d/2) empty/4 empty f ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> empty f ]", "cue notes" },
    { "bars=2", "[ \\meter<\"2/4\"> c \\cue(d) empty | \\cue(e) empty f ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> \\cue(e) empty f ]" },
    /* The latest tempo counts, whichever voice has it. */
    { "bars=3",
      "{ [ \\meter<\"2/4\"> \\tempo<\"Largo\"> c/2 d e ], [ c/2 \\tempo<\"Presto\"> d e ] }",
      "{ [ \\meter<\"2/4\"> \\barNumber<\"3\"> e/2 ], [ \\tempo<\"Presto\"> e/2 ] }" },
    /* A repeat stays if it is whole. */
    { "bars=2", "[ \\meter<\"2/4\"> c/2 \\repeatBegin d \\repeatEnd e ]",
      "[ \\meter<\"2/4\"> \\repeatBegin \\barNumber<\"2\"> d/2 \\repeatEnd ]" },
    { "bars=-2", "[ \\meter<\"2/4\"> c/2 \\volta<\"1.\">(d \\repeatEnd) \\volta<\"2.\">(e) ]",
      "[ \\meter<\"2/4\"> c/2 d | ]", "reaches beyond" },
    { "bars=2", "[ \\meter<\"2/4\"> c/2 d \\daCapo ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> d/2 ]", "reaches beyond" },
    { "bars=1", "[ \\meter<\"2/4\"> { [ c d e ], [ g/2 ] } ]",
      "{ [ \\meter<\"2/4\"> c d ], [ \\staff<1> g1/2 ] }", "nested sequences" },
    { "bars=1-", "[ \\meter<\"2/4\"> c d e f ]", "[ \\meter<\"2/4\"> c d e f ]" },
    /* Spans that are cut keep their order, and a voice its staff. */
    { "bars=2", "[ \\meter<\"2/4\"> \\cresc(\\slur(c d | e f)) ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> \\cresc(\\slur(e f)) ]" },
    { "bars=2", "[ \\meter<\"2/4\"> c \\staff<2> d | e f ]",
      "[ \\meter<\"2/4\"> \\staff<2> \\barNumber<\"2\"> e f ]" },
    { "bars=1", "[ \\meter<\"2/4\"> c \\tieStart(d) | \\tieStop(d) e ]",
      "[ \\meter<\"2/4\"> c d | ]" },
    { "bars=2", "[ \\meter<\"2/4\"> \\oct<1> c d \\oct<0> | e \\fermata f ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> e \\fermata f ]" },
    /* A span between two voices stays only if both its ends do. */
    { "bars=1", "{ [ \\meter<\"2/4\"> \\slurBegin:1 c/2 | d ], [ e/2 f \\slurEnd:1 ] }",
      "{ [ \\meter<\"2/4\"> c/2 | ], [ e/2 ] }" },
    { "bars=-1", "[ \\playOrder<\"A\"> \\meter<\"2/4\"> \\mark<\"A\"> c/2 d ]",
      "[ \\meter<\"2/4\"> \\mark<\"A\"> c/2 ]", "reaches beyond" },
};

TABLE_TEST(an_excerpt_stands_alone, excerpts)
{
    assert_edit(ctx, &excerpts[row]);
}

static const edit_row unfoldings[] = {
    { "unfold=true", "[ \\title<\"T\"> \\meter<\"2/4\"> c d \\repeatEnd e f ]",
      "[ \\title<\"T\"> \\meter<\"2/4\"> c d | c d | e f ]" },
    { "unfold=true", "[ \\meter<\"2/4\"> c/2 | \\volta<\"1.\">(d \\repeatEnd) \\volta<\"2.\">(e) ]",
      "[ \\meter<\"2/4\"> c/2 | d | c/2 | e ]" },
    { "unfold=true", "[ \\meter<\"2/4\"> c/2 \\fine | d \\daCapoAlFine \\endBar ]",
      "[ \\meter<\"2/4\"> c/2 | d \\doubleBar c/2 | ]" },
    { "unfold=true",
      "[ \\playOrder<\"B A\"> \\meter<\"2/4\"> \\mark<\"A\"> c/2 | \\mark<\"B\"> d ]",
      "[ \\meter<\"2/4\"> \\mark<\"B\"> d/2 | \\mark<\"A\"> c/2 | ]" },
    /* A pickup joins the short bar before it. */
    { "unfold=true", "[ \\meter<\"2/4\"> c | d e | f \\repeatEnd g | a b ]",
      "[ \\meter<\"2/4\"> c | d e | f c | d e | f g | a b ]" },
    { "unfold=true", "[ \\meter<\"2/4\"> \\repeatBegin c | d e | f \\repeatEnd ]",
      "[ \\meter<\"2/4\"> c | d e | f c | d e | f \\endBar ]" },
    /* The signs of the target come back. */
    { "unfold=true",
      "[ \\meter<\"2/4\"> \\i<\"p\"> \\repeatBegin c d \\key<2> \\i<\"f\"> e f \\repeatEnd ]",
      "[ \\meter<\"2/4\"> \\i<\"p\"> c d \\key<2> \\i<\"f\"> e f | \\key<0> \\i<\"p\"> c d "
      "\\key<2> \\i<\"f\"> e f \\endBar ]" },
    /* A tie goes into the ending that has its pitch. */
    { "unfold=true",
      "[ \\meter<\"2/4\"> \\tieBegin c/2 | \\volta<\"1.\">(c \\tieEnd \\repeatEnd) "
      "\\volta<\"2.\">(\\tieStop(c)) ]",
      "[ \\meter<\"2/4\"> \\tieBegin c/2 | c \\tieEnd | \\tieBegin:99 c/2 | c \\tieEnd:99 ]" },
    /* Each pass gets its verse, unless some would be left over. */
    { "unfold=true", "[ \\meter<\"2/4\"> \\lyrics<\"a\">(\\verse<2, \"b\">(c/2)) \\repeatEnd ]",
      "[ \\meter<\"2/4\"> \\lyrics<\"a\">(c/2) | \\lyrics<\"b\">(c/2) \\endBar ]" },
    { "unfold=true", "[ \\meter<\"2/4\"> \\lyrics<\"a\">(\\verse<3, \"c\">(c/2)) \\repeatEnd ]",
      "[ \\meter<\"2/4\"> \\lyrics<\"a\", verse3=\"c\">(c/2) | \\lyrics<\"a\", verse3=\"c\">(c/2) "
      "\\endBar ]" },
    /* One text may reach over several repeats. */
    { "unfold=true", "[ \\meter<\"1/4\"> \\lyrics<\"a b\">(c \\repeatEnd d \\repeatEnd) ]",
      "[ \\meter<\"1/4\"> \\lyrics<\"a\">(c) | \\lyrics<\"a b\">(c | d) | \\lyrics<\"b\">(d) "
      "\\endBar ]" },
    /* A voice that ends early waits for the others. */
    { "unfold=true", "{ [ \\meter<\"2/4\"> c d \\repeatEnd ], [ e ] }",
      "{ [ \\meter<\"2/4\"> c d | c d \\endBar ], [ e empty e ] }" },
    { "bars=2;unfold=true;transpose=P8", "[ \\meter<\"2/4\"> c/2 \\repeatBegin d \\repeatEnd e ]",
      "[ \\meter<\"2/4\"> \\barNumber<\"2\"> d2/2 | d \\endBar ]" },
    { "unfold=true", "[ \\meter<\"2/4\"> c d ]", "[ \\meter<\"2/4\"> c d ]" },
    { "unfold=true", "[ \\meter<\"2/4\"> c/2 \\clef<\"f\"> d \\repeatEnd ]",
      "[ \\meter<\"2/4\"> c/2 \\clef<\"f\"> d | \\clef<\"treble\"> c/2 \\clef<\"f\"> d \\endBar "
      "]" },
    /* Of a chord, only the note that was tied is tied again. */
    { "unfold=true",
      "[ \\meter<\"2/4\"> {c/2, e} | {\\tieStart(c), e} \\repeatEnd {\\tieStop(c), e} ]",
      "[ \\meter<\"2/4\"> {c/2, e} | {\\tieStart(c), e} | {\\tieStop(c/2), e} | "
      "{\\tieStart(c), e} | {\\tieStop(c), e} ]" },
};

TABLE_TEST(repeats_are_written_out, unfoldings)
{
    assert_edit(ctx, &unfoldings[row]);
}

static const edit_row missing_bars[] = {
    { "bars=2-9", "[ \\meter<\"2/4\"> c/2 d e ]", "there is no bar 9: the bars run from 1 to 3" },
    { "bars=0", "[ \\meter<\"2/4\"> c/2 d e ]", "there is no bar 0" },
    { "bars=3-2", "[ \\meter<\"2/4\"> c/2 d e ]", "bar 2 comes before bar 3" },
};

TABLE_TEST(a_bar_must_be_there, missing_bars)
{
    assert_refused(ctx, &missing_bars[row]);
}
