/* Old forms become today's, and today's stay as they are. */
#include "tests/support.h"

static char *rewritten(gmn_context *ctx, const char *gmn)
{
    return squeezed(ctx, must_convert(ctx, "gmn", gmn, "gmn"));
}

static char *voice(gmn_context *ctx, const char *music)
{
    return gmn_arena_printf(ctx->scratch, "[ %s ]", music);
}

static const struct {
    const char *old, *today;
} upgrades[] = {
    { "\\bar<7> c \\doubleBar<8> d \\dottedBar<9>",
      "\\bar<measNum=7> c \\doubleBar<measNum=8> d \\dottedBar<measNum=9>" },
    { "\\repeatBegin<4> c \\repeatEnd", "\\repeatBegin<times=4> c \\repeatEnd" },
    { "\\repeatBegin c \\repeatEnd<1>(d e) f g",
      "\\repeatBegin c \\volta<\"1.\">(d e) \\repeatEnd \\volta<\"2.\", format=\"|-\">(f) g" },
    { "\\repeatBegin<3> c \\repeatEnd<1>(d) \\repeatEnd<2>(e) \\sl(f g) a",
      "\\repeatBegin<times=3> c \\volta<\"1.\">(d) \\repeatEnd \\volta<\"2.\">(e) \\repeatEnd "
      "\\volta<\"3.\", format=\"|-\">(\\sl(f g)) a" },
    { "\\x(c \\repeatEnd<1>(d)) e", "\\x(c \\volta<\"1.\">(d) \\repeatEnd) e" },
    { "\\intens<\"p\",0.25> c \\i<\"ff\",1>",
      "\\intens<\"p\", level=0.25> c \\i<\"ff\", level=1>" },
    { "\\cresc<\"f\">(c d) \\dim<\"pp\",0.1>(e f)",
      "\\cresc<to=\"f\">(c d) \\dim<to=\"pp\", level=0.1>(e f)" },
    { "\\crescBegin c \\crescEnd<\"ff\",0.9> \\dimBegin d \\dimEnd<\"p\">",
      "\\crescBegin<to=\"ff\", level=0.9> c \\crescEnd \\dimBegin<to=\"p\"> d \\dimEnd" },
    { "\\accel<\"Vivace\">(c) \\rit<\"Largo\",\"1/8=70\">(d)",
      "\\accel<after=\"Vivace\">(c) \\rit<after=\"Largo\", bpm=\"1/8=70\">(d)" },
    { "\\accelBegin c \\accelEnd<\"Vivo\",\"1/4=150\"> \\ritBegin d \\ritEnd<\"lento\">",
      "\\accelBegin<after=\"Vivo\", bpm=\"1/4=150\"> c \\accelEnd \\ritBegin<after=\"lento\"> d "
      "\\ritEnd" },
    { "\\instr<\"Viola\",\"MIDI 41\">", "\\instr<\"Viola\", MIDI=41>" },
    { "\\trill<16>({c,d}) \\mord<32>({c,b0}) \\turn<64>({c1,d,b0})",
      "\\trill<dur=16>({c, d}) \\mord<dur=32>({c, b0}) \\turn<dur=64>({c1, d, b0})" },
    { "\\trem<16>(c d)", "\\trem<speed=16>(c d)" },
    { "\\grace<8,\"/\">(c) d \\grace<\"/\">(c) d",
      "\\grace<8, slash=\"true\">(c) d \\grace<slash=\"true\">(c) d" },
    { "\\slur<-3>(c d) \\sl<+4,+6>(c d)", "\\slur<dy1=-3, dy2=-3>(c d) \\sl<dy1=+4, dy2=+6>(c d)" },
    { "\\slur<0,2,0.5,9,0,3>(c d)",
      "\\slur<time1=0, dy1=2, controlTime=0.5, controlDy=9, time2=0, dy2=3>(c d)" },
    { "\\bm<5,7>(c/8 d)", "\\bm<dy1=5, dy2=7>(c/8 d)" },
    { "\\clef<\"violino\"> \\clef<\"sol1\"> \\clef<\"fa\"> \\clef<\"do4\"> \\clef<\"sol-8\"> "
      "\\clef<\"solsol\">",
      "\\clef<\"g2\"> \\clef<\"g1\"> \\clef<\"f4\"> \\clef<\"c4\"> \\clef<\"g2-8\"> "
      "\\clef<\"gg\">" },
    { "\\clef<bass> \\clef<\"G\",0.75>", "\\clef<\"bass\"> \\clef<\"g2\", size=0.75>" },
    { "\\key<\"Sol\"> \\key<\"si&\"> \\key<\"fis\"> \\key<\"Eb\"> \\key<\"Am\"> \\key<\"-2\">",
      "\\key<\"G\"> \\key<\"b&\"> \\key<\"f#\"> \\key<\"E&\"> \\key<\"a\"> \\key<-2>" },
    { "\\meter<sig=\"2+3/8\"> \\accol<id=1,style=\"curlyBrace\"> \\noteFormat<type=\"x\">",
      "\\meter<type=\"2+3/8\"> \\accol<id=1, type=\"curlyBrace\"> \\noteFormat<style=\"x\">" },
    { "\\staff<\"low\"> c \\staff<1> d \\staff<\"low\"> \\staff<\"3\">",
      "\\staff<2, name=\"low\"> c \\staff<1> d \\staff<2, name=\"low\"> \\staff<3>" },
    { "\\trill<1,2,3,4>(c) \\cluster<1,2,3>({c,g})",
      "\\trill<dx=1, dy=2, adx=3, ady=4>(c) \\cluster<dx=1, dy=2, hdx=3>({c, g})" },
    { "\\glissando<0,1,0,1,0.5,\"wavy\">(c g)",
      "\\glissando<0, 1, 0, 1, thickness=0.5, lineStyle=\"wavy\">(c g)" },
    { "\\symbol<\"a.png\",\"top\",2,30,40>", "\\symbol<\"a.png\", \"top\", size=2, w=30, h=40>" },
    { "\\slBegin:1 c d \\slEnd:1 \\crescendoBegin e \\crescEnd",
      "\\slurBegin:1 c d \\slurEnd:1 \\crescBegin e \\crescEnd" },
    { "\\tupletBegin:4<\"3\"> c/12 \\accentBegin d \\accentEnd e \\tupletEnd:4",
      "\\tuplet<\"3\">(c/12 \\accent(d) e)" },
    { "\\tenBegin c \\accentBegin d \\tenEnd e \\accentEnd",
      "\\tenBegin c \\accent(d \\tenEnd e)" },
    { "\\meter<3/8> \\i<p>", "\\meter<\"3/8\"> \\i<\"p\">" },
    { "ut me rest \\empty/8 \\bar", "do mi _ empty/8 |" },
    { "\\coda<m=\"Tail\">", "\\coda<\"Tail\">" },
};

TABLE_TEST(old_forms_are_written_for_the_engine, upgrades)
{
    const char *today = voice(ctx, upgrades[row].today);
    ck_assert_str_eq(rewritten(ctx, voice(ctx, upgrades[row].old)), today);
    ck_assert_str_eq(rewritten(ctx, today), today);
    assert_no_diagnostics(ctx);
}

static const char *const kept[] = {
    "c cis1 h& sol*2/4 d*2 e/8.. f*250ms g _ empty ref<a> s6:x:/4 s1:12:",
    "\\title<\"T\"> \\composer<\"C\"> \\tempo<\"Lento\", \"3/8=40\"> \\instr<\"Horn\", \"F\"> "
    "\\staff<2>",
    "\\clef<\"treble\"> \\clef<\"f3+15\"> \\clef<\"gg\"> \\clef<\"perc\"> \\clef<\"no such\">",
    "\\key<+3> \\key<\"h\"> \\key<\"A&\"> \\key<\"free=f# b&\"> \\key<\"D dorian\"> "
    "\\meter<\"C/\"> \\meter<\"5/8\">",
    "\\tie(c | c) \\sl(d \\slur(e f)) \\stacc(c) \\accent(c) \\ten(c) \\marcato(c) \\fermata "
    "\\fermata(c)",
    "\\grace<32>(c) \\cue(d) \\trem(e) \\oct<-1> c \\oct<0> \\tactus \\doubleBar",
    "\\beamsOff \\beam<4>(\\bm(c/16 d) e f) \\beamsAuto \\stemsUp \\stemsDown \\stemsAuto",
    "\\text<\"arco\", -3> \\t<\"x\"> \\mark<\"B\"> \\label<\"whole\"> \\label<\"motif\">(c d)",
    "\\cresc<1hs, 2hs>(c) \\rit<\"poco\">(c) \\accel<\"90\", \"120\">(c) \\slur<\"down\", 1>(c)",
    "\\pageFormat<0.2m, 30cm, 9mm, 1in, 12pt, 2pc> \\space<-.5hs> \\title<\"T\", dy=5rl>",
    "\\slurBegin:1 c \\slurBegin:2<h=2> d \\slurEnd:1 e \\slurEnd:2",
    "\\slur(c \\accentBegin d) e \\accentEnd {\\tenBegin c, e \\tenEnd}",
    "\\trill<tr=\"false\", anchor=\"note\">({g}) \\noteFormat<\"[diamond]\"> \\staffOff c "
    "\\staffOn",
    "\\glissando<fill=\"true\">({c, e} {g, b}) \\cluster({c, a}) \\symbol<file=\"a.png\", "
    "dx=-3>(c)",
    "\\fBeam<durations=\"1/8,1/32\">(c/16 d) \\fBeamBegin:1<drawDuration=\"true\"> e f "
    "\\fBeamEnd:1",
    "\\tuning<\"just\", tonic=\"D\", a=440> \\tuningMap<\"c#=-0.1\"> \\alter<+0.5>(c)",
    "\\mine \\my_2:9<1, b=\"x\", word, 2.5cm>(c \\mineBegin d \\mineEnd) \\slur<colour=\"red\">(c "
    "d)",
    "\\slurBegin(c d) {(* low *) c, e (* high *)}",
    "c { [ d e ], (* second *) [ f [ g ] [ a ] ] } b",
};

TABLE_TEST(other_forms_are_kept, kept)
{
    ck_assert_str_eq(rewritten(ctx, voice(ctx, kept[row])), voice(ctx, kept[row]));
    assert_no_diagnostics(ctx);
}

TEST(voices_that_name_one_staff_share_it)
{
    ck_assert_str_eq(rewritten(ctx, "{[\\staff<'R'> c], [d], [\\staff<'L'>], [\\staff<'R'>]}"),
                     "{ [ \\staff<1, name=\"R\"> c ], [ d ], [ \\staff<3, name=\"L\"> ], "
                     "[ \\staff<1, name=\"R\"> ] }");
}
