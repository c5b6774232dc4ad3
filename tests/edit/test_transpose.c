/* --transpose: what moves, how it is spelled, and what stays. */
#include "tests/edit/edited.h"

static const edit_row moves[] = {
    { "transpose=M2", "[ \\key<\"F\"> f a b& c2 ]", "[ \\key<\"G\"> g b c2 d2 ]" },
    { "transpose=-m3", "[ \\key<\"c\"> c e& g ]", "[ \\key<\"a\"> a0 c1 e ]" },
    { "transpose=P8", "[ cis h ]", "[ cis2 h ]" },
    { "transpose=-12", "[ \\key<7> b# ]", "[ \\key<7> b#0 ]" },
    { "transpose=M2", "[ \\key<0> do re mi ]", "[ \\key<2> re mi fa# ]" },
    /* A staff with no key is in C major. */
    { "transpose=P5", "[ \\clef<\"f\"> \\meter<\"C\"> b ]",
      "[ \\clef<\"f\"> \\key<1> \\meter<\"C\"> f#2 ]" },
    { "transpose=P5", "[ {\\staff<2> c, \\staff<1> e} ]",
      "[ \\key<1> {\\staff<2> g, \\staff<1> b} ]" },
    /* D flat rather than C sharp, unless that is asked for. */
    { "transpose=1", "[ \\key<\"C\"> c e ]", "[ \\key<\"D&\"> d& f ]" },
    { "transpose=A1", "[ \\key<\"C\"> c e ]", "[ \\key<\"C#\"> c# e# ]" },
    { "transpose=C#", "[ \\key<\"C\"> c e ]", "[ \\key<\"C#\"> c# e# ]" },
    { "transpose=M2", "[ \\key<\"E\"> e \\key<\"F#\"> f# ]",
      "[ \\key<\"F#\"> f# \\key<\"A&\"> a& ]" },
    { "transpose=A1", "[ \\key<0> f## ]", "[ \\key<7> g# ]" },
    /* To a key by the nearer way, or the given one. */
    { "transpose=Bb", "[ \\key<\"C\"> c ]", "[ \\key<\"B&\"> b&0 ]" },
    { "transpose=+Bb", "[ \\key<\"C\"> c ]", "[ \\key<\"B&\"> b& ]" },
    { "transpose=Em", "[ \\key<-1> d ]", "[ \\key<1> e ]" },
    { "transpose=A", "[ \\key<1, mode=\"dorian\"> a ]", "[ \\key<1, mode=\"dorian\"> a ]" },
    { "transpose=E", "[ \\key<\"d\"> d ]", "[ \\key<\"e\"> e ]" },
    { "transpose=M2", "[ \\key<\"free=b&\"> b& ]", "[ \\key<\"free=f#\"> c2 ]" },
    { "transpose=m2", "[ \\key<-2> b& ]", "[ \\key<5> b ]" },
    { "transpose=M2", "[ \\key<0> { [ c \\key<1> d ], [ e*500ms ] } f ]",
      "[ \\key<2> { [ d \\key<3> e ], [ f#*500ms ] } g ]" },
};

TABLE_TEST(notes_and_keys_move, moves)
{
    assert_edit(ctx, &moves[row]);
}

static const edit_row followers[] = {
    { "transpose=m3",
      "[ \\key<0> \\harmony<\"Am7/G\"> a \\harmony<\"Bbmaj7\"> a \\harmony<\"N.C.\"> a ]",
      "[ \\key<-3> \\harmony<\"Cm7/B&\"> c2 \\harmony<\"Dbmaj7\"> c \\harmony<\"N.C.\"> c ]" },
    { "transpose=M2", "[ \\key<0> \\harmony<\"C6/9 (Dm)\"> c ]",
      "[ \\key<2> \\harmony<\"D6/9 (Em)\"> d ]" },
    { "transpose=M2", "[ \\key<0> \\trill<\"f#\">(e) \\trem<pitch=\"b\">(g) ]",
      "[ \\key<2> \\trill<\"g#\">(f#) \\trem<pitch=\"c#2\">(a) ]" },
    { "transpose=M2", "[ \\key<0> \\mine<1> c % low\n d ]", "[ \\key<2> \\mine<1> d % low e ]" },
    { "transpose=-M2", "[ \\key<0> s1:3: s1:0: ]", "[ \\key<-2> s1:1: s2:3: ]" },
    { "transpose=M2", "[ \\key<0> \\figures<\"#6\"> c ]", "[ \\key<2> \\figures<\"#6\"> d ]",
      "transposing leaves" },
    /* The clarinet would have eight sharps, and gets four flats. */
    { "transpose=M2", "[ \\transposition<steps=-1, semitones=-2> \\key<4> \\harmony<\"F#\"> e ]",
      "[ \\transposition<steps=-2, semitones=-2> \\key<6> \\harmony<\"A&\"> f# ]" },
    { "concert-pitch=true",
      "[ \\instr<\"Cl\", transp=\"B&\"> \\transposition<steps=-1, semitones=-2> \\key<-2> "
      "\\harmony<\"C7\"> b& ]",
      "[ \\instr<\"Cl\"> \\key<-2> \\harmony<\"B&7\"> b& ]" },
    { "concert-pitch=true", "[ \\instr<\"Hn\", transp=\"F\"> \\harmony<\"G\"> c ]",
      "[ \\instr<\"Hn\"> \\harmony<\"C\"> c ]" },
    { "transpose=M2", "[ \\key<0> \\tuning<\"just\", tonic=\"c\"> \\trem<pitch=\"{e, g}\">(c) ]",
      "[ \\key<2> \\tuning<\"just\", tonic=\"d\"> \\trem<pitch=\"{f#1, a1}\">(d) ]" },
    { "transpose=-M2", "[ \\key<0> s6:0: s6:x: ]", "[ \\key<-2> s6:10: s6:x: ]",
      "raised by octaves" },
};

TABLE_TEST(tags_follow, followers)
{
    assert_edit(ctx, &followers[row]);
}

static const edit_row drums[] = {
    { "transpose=M2", "[ \\clef<\"perc\"> c d ]", "[ \\clef<\"perc\"> c d ]" },
    { "transpose=M2", "[ \\instr<\"Drum kit\"> c d ]", "[ \\instr<\"Drum kit\"> c d ]" },
    { "transpose=M2", "[ \\key<0> \\unpitched(c) c ]", "[ \\key<2> \\unpitched(c) d ]" },
    { "transpose=M2", "{ [ \\clef<\"perc\"> \\pitched(c) ], [ \\staff<1> c ] }",
      "{ [ \\clef<\"perc\"> \\pitched(d) ], [ \\staff<1> c ] }" },
    { "transpose=2", "[ \\sequence \\channel<10> c \\channel<1> c \\keyPressure<60, 9> ]",
      "[ \\sequence \\channel<10> c \\channel<1> d \\keyPressure<62, 9> ]" },
    { "transpose=M2", "[ \\key<0> \\unpitched c c ]", "[ \\key<2> \\unpitched c d ]" },
    { "transpose=M2", "[ \\sound<\"Kit\", channel=10> c ]", "[ \\sound<\"Kit\", channel=10> c ]" },
};

TABLE_TEST(drums_stay, drums)
{
    assert_edit(ctx, &drums[row]);
}

static const char *const bad_values[][2] = {
    { "transpose", "" },  { "transpose", "M4" },  { "transpose", "P3" }, { "transpose", "M0" },
    { "transpose", "H" }, { "transpose", "1.5" }, { "transpose", "-" },  { "transpose", "999" },
    { "bars", "" },       { "bars", "-" },        { "bars", "1-2-3" },   { "bars", "first" },
    { "parts", "" },      { "parts", "1,,2" },    { "parts", "1," },
};

TABLE_TEST(a_bad_value_is_refused, bad_values)
{
    ck_assert_int_eq(gmn_context_set(ctx, bad_values[row][0], bad_values[row][1]), GMN_ERR_USAGE);
}

TEST(the_mode_cannot_change)
{
    assert_refused(ctx, &(edit_row){ "transpose=Dm", "[ \\key<\"G\"> g ]", "in a major key" });
}
