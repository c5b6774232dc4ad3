/* Typed GMN as the elements of MusicXML. */
#include "tests/formats/musicxml/documents.h"

static const struct {
    const char *gmn, *xml;
} cases[] = {
    { "[ \\meter<\"C/\"> c/1 ]",
      "<time symbol='cut'><beats>2</beats><beat-type>2</beat-type></time>" },
    { "[ \\clef<\"g-8\"> c ]", "<line>2</line><clef-octave-change>-1</clef-octave-change>" },
    { "[ \\meter<\"2/4\"> c/4 d/2 ]", "<tied type='start'/></notations></note></measure>" },
    { "[ c/12 d e ]", "<actual-notes>3</actual-notes><normal-notes>2</normal-notes>" },
    { "[ \\alter<0.5>(c) ]", "<alter>0.5</alter>" },
    { "[ \\oct<1>(c3) ]", "<octave-shift type='down' size='8'" },
    { "[ \\repeatBegin<times=4> c \\repeatEnd ]", "<repeat direction='backward' times='4'/>" },
    { "[ \\segno c \\dalSegno ]", "<words>D.S.</words></direction-type><sound dalsegno='segno'/>" },
    { "[ \\instr<\"Flute\", MIDI=73> c ]", "<midi-program>74</midi-program>" },
    { "[ \\clef<\"perc\"> c2 ]", "<midi-unpitched>39</midi-unpitched>" },
    { "[ \\harmony<\"tacet\"> c ]", "<kind text='tacet'>other</kind>" },
    { "[ \\ornament<\"roll\">(c) ]", "<other-ornament>roll</other-ornament>" },
    { "[ \\intens<\"forte\"> c ]", "<other-dynamics>forte</other-dynamics>" },
    { "[ \\arpeggio({c, e}) ]", "<arpeggiate/></notations></note><note><chord/>" },
    { "[ \\trem<speed=32>(c/8) ]", "<tremolo type='single'>2</tremolo>" },
    { "[ \\mord({d, c}) ]", "<mordent/>" },
    { "[ \\key<0> \\acc<\"none\">(f#) ]", "<type>quarter</type></note>" },
    { "[ \\stemsDown(c) d ]",
      "<stem>down</stem></note><note><pitch><step>D</step><octave>4</octave></pitch><duration>1</"
      "duration><voice>1</voice><type>quarter</type></note>" },
    { "[ \\meter<\"2/4\"> c \\fermata d ]", "<fermata type='upright'/></notations></note><note>" },
    { "[ \\meter<\"1/4\"> c \\grace(d/8) | e/4 ]", "<type>eighth</type></note></measure>" },
    { "[ \\cue(c d) e f ]", "<voice>2</voice>" },
    { "[ \\tuplet<\"3\">(c/12 empty d) ]", "<note print-object='no'><rest/>" },
    { "[ \\harmony<\"F\", frame=\"1[ 1]\"> c ]", "<fret>1</fret><barre type='start'/>" },
    { "[ \\clef<\"perc\"> \\pitched(c) ]", "<note><pitch>" },
    { "{ [ \\title<\"A\"> c ], [ \\title<\"A\"> e ] }", "</identification><part-list>" },
    { "{ [ c ], [ \\sound<\"x\", channel=1> e ] }", "<midi-instrument id='P1-I1'/>" },
    /* No one number of divisions holds these times. */
    { "[ c*1/97 c*96/97 | c*1/89 c*88/89 | c*1/83 c*82/83 ]", "<divisions>89</divisions>" },
};

TABLE_TEST(typed_gmn_becomes_the_elements_of_the_standard, cases)
{
    assert_contains(compact(must_convert(ctx, "gmn", cases[row].gmn, "musicxml")), cases[row].xml);
}

/* Values that the schema has no room for stay out, and are reported. */
static const struct {
    const char *gmn, *absent, *code, *message;
} misfits[] = {
    { "[ \\dispDur<1, 1>(c/64) ]", "whole", "layout", "" },
    { "[ c9 ]", "<octave>12", "approximated", "octaves" },
    { "[ \\arpeggio<\"sideways\">({c, e}) ]", "sideways", "dropped", "direction" },
    { "[ \\instr<\"x\", MIDI=500> c ]", "midi-program", "dropped", "MIDI's range" },
    { "[ \\text<\"a\1b\"> c ]", "\1", "dropped", "character" },
    { "[ \\technique<\"fret\", \"high\">(c) ]", "<fret>", "dropped", "fret numbers" },
    { "[ \\meter<\"fast\"> c ]", "<time", "repaired", "cannot be understood" },
    { "[ \\swing<0, 1> c ]", "<swing", "dropped", "swing" },
    { "[ \\scordatura<\"low\"> c ]", "<scordatura", "dropped", "scordatura" },
    { "[ \\tempo<\"[1/12] = 60\"> c ]", "<beat-unit-tied", "approximated", "no note value" },
};

TABLE_TEST(misfits_are_left_out_and_reported, misfits)
{
    ck_assert_ptr_null(
        strstr(must_convert(ctx, "gmn", misfits[row].gmn, "musicxml"), misfits[row].absent));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, misfits[row].code, misfits[row].message));
}
