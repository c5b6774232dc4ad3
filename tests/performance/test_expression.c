/* Playing ornaments, articulation, dynamics and tempo, musically and literally. */
#include "tests/performance/played.h"

static const played_case tempo_cases[] = {
    { "[ c ]", "120@0" },
    { "[ \\tempo<\"Lively\", \"3/8=60\"> c \\tempo<\"[1/2] = 30\"> d ]", "90@0 60@1" },
    { "[ \\tempo<\"Allegro ma non troppo\"> c \\tempo<\"Sehr mäßig\"> d ]", "132@0 108@1" },
    { "[ \\text<\"Adagio\"> c \\text<\"Presto\"> d ]", "70@0" },
    { "[ \\tempo<\"\", \"1/4=80\"> c \\tempo<\"\", \"1/4=3/8\"> d \\tempo<\"Tempo I\"> e ]",
      "80@0 120@1 80@2" },
    { "[ \\tempo<\"\", \"1/4=100\"> c \\tempo<\"Più mosso\"> d ]", "100@0 115@1" },
    { "[ \\accel<\"Presto\", \"1/4=160\">(c) d ]", "120@0 130@1/4 140@1/2 150@3/4 160@1" },
    { "[ \\ritBegin c \\ritEnd<\"Largo\", \"1/4=40\"> d ]", "120@0 100@1/4 80@1/2 60@3/4 40@1" },
    { "[ \\rit(c/8) \\tempo<\"\", \"1/4=60\"> d ]", "120@0 90@1/4 60@1/2" },
    { "[ \\rit(c/8) d ]", "120@0 105@1/4 120@1/2" },
    { "[ \\rit(c/8) d \\text<\"a tempo\"> e ]", "120@0 105@1/4 90@1/2 120@1" },
    { "[ c/8 \\text<\"poco rit.\"> d ]", "120@0 105@3/4" },
    { "[ c \\fermata(d) e ]", "120@0 60@1 120@2" },
    { "[ \\fermata<\"long\">(_) e ]", "40@0 120@1" },
    { "[ c \\fermata d ]", "120@0 24@3/4 120@1" },
    { "{ [ c \\fermata(d) e ], [ \\fermata(c/2) c/4 ] }", "120@0 60@1 120@2" },
    { "[ c \\tempo<\"\", \"1/4=60\"> d \\repeatEnd ]", "120@0 60@1 120@2 60@3" },
    { "[ \\tempo<\"Largo\", \"1/4=50\"> \\playTempo<\"1/4=92\"> \\rit(c) \\tempo<\"Presto\"> d "
      "\\playTempo<\"1/4=40\"> \\fermata(e) f ]",
      "92@0 40@2" },
    { "[ c \\playTempo<\"1/4=92\"> c \\tempo<\"\", \"1/4=60\"> d \\tempo<\"Presto\"> e ]",
      "120@0 92@1 60@2 184@3" },
    { "[ \\tempo<\"Largo\"> \\playTempo<\"1/4=92\"> c \\fermata(d) e ]", "92@0 46@1 92@2" },
    { "[ \\playTempo<\"1/4=50\"> \\playTempo<\"1/4=70\"> c ]", "70@0" },
    { "[ {c, \\fermata(e)} \\shortFermata g a ]", "60@0 80@1 120@2" },
    { "[ \\fermata(c \\fermata<\"long\">(d) e) f ]", "60@0 40@1 60@2 120@3" },
    { "[ \\cue(\\fermata(c)) d \\rit ]", "120@0" },
};

PLAYED_TEST(the_tempo_follows_marks_words_and_fermatas, tempo_cases, tempos)

static const played_case dynamics[] = {
    { "[ c \\i<\"pp\"> c \\i<\"p\"> c \\i<\"f\"> c \\i<\"subito ff\"> c ]", "80 33 49 96 112" },
    { "[ \\i<\"mf\", 0.5> c \\i<\"pp\", 1.0> c ]", "64 127" },
    { "[ \\i<\"p\"> c \\i<\"sfz\"> c c \\i<\"f\"> c \\i<\"fp\"> c c ]", "49 81 49 96 96 49" },
    { "[ \\i<\"mp\"> \\cresc<\"f\">(c c c c) c ]", "64 72 80 88 96" },
    { "[ \\i<\"f\"> \\dim(c c) \\i<\"mp\"> c ]", "96 80 64" },
    { "[ \\cresc(c c) c \\dimBegin c c \\dimEnd<\"p\", 0.0> c ]", "80 90 100 100 51 1" },
    { "[ \\i<\"p\"> \\velocity<101>(c) c ]", "101 49" },
    { "[ \\cresc(c c) \\i<\"p\"> c ]", "80 90 49" },
    { "[ \\text<\"cresc.\"> c c \\i<\"f\"> c ]", "80 88 96" },
    { "[ \\accent(c) \\marcato(c) \\ten(c) {\\accent(c), e} ]", "96 104 84 96 80" },
    { "[ \\i<\"p\"> c \\i<\"f\"> c \\repeatEnd ]", "49 96 49 96" },
    { "{ [ \\staff<1> \\i<\"p\"> c ], [ \\staff<1> e ], [ \\staff<2> g ] }", "49 49 | 80" },
    { "{ [ \\staff<1> \\i<\"p\"> c ], [ \\staff<1> \\i<\"f\"> e ] }", "49 96" },
    { "{ [ \\staff<1> _ _ \\crescEnd c ], [ \\staff<1> \\crescBegin<\"f\"> e e ] }", "80 88 96" },
    { "[ \\i<\"p\"> c/12 c \\i<\"f\"> c c/4 ]", "49 49 96 96" },
};

PLAYED_TEST(dynamics_give_velocities, dynamics, velocities)

static const played_case touches[] = {
    { "[ \\stacc(c) \\stacc<\"heavy\">(c) \\slur(\\stacc(c) d) ]",
      "60@0+1/2 60@1+1/4 60@2+3/4 62@3+1" },
    { "[ \\stacc(\\tie(c c)) ]", "60@0+3/2" },
    { "[ c \\breathMark d ]", "60@0+3/4 62@1+1" },
    { "[ \\grace<slash=\"true\">(d/8) c/4 ]", "62@0+1/8 60@1/8+7/8" },
    { "[ \\grace(d/8) c/2 ]", "62@0+1/2 60@1/2+3/2" },
    { "[ \\grace(d/4) c/4 ]", "62@0+1/2 60@1/2+1/2" },
    { "[ \\grace<16>(e d) c/4 ]", "64@0+1/4 62@1/4+1/4 60@1/2+1/2" },
    { "[ \\grace(e d) c/16 ]", "64@0+1/16 62@1/16+1/16 60@1/8+1/8" },
    { "[ c/4 \\grace(d/16) | e/4 ]", "60@0+7/8 62@7/8+1/8 64@1+1" },
    { "[ c/4 \\grace(d/16) ]", "60@0+7/8 62@7/8+1/8" },
    { "[ \\arpeggio({g, c, e}) ]", "60@0+1 64@1/16+15/16 67@1/8+7/8" },
    { "[ \\arpeggio<\"down\">({c, e}) ]", "64@0+1 60@1/16+15/16" },
    { "[ \\mord(c) ]", "60@0+1/8 62@1/8+1/8 60@1/4+3/4" },
    { "[ \\tie(\\mord(c) c) ]", "60@0+1/8 62@1/8+1/8 60@1/4+7/4" },
    { "[ \\trem<style=\"/\">(c) ]", "60@0+1/2 60@1/2+1/2" },
    { "[ \\trem<style=\"/\">(c/12) ]", "60@0+1/6 60@1/6+1/6" },
    { "[ \\glissando(c d#) ]", "60@0+1/2 61@1/2+1/4 62@3/4+1/4 63@1+1" },
    { "[ c \\cue(d e) f ]", "60@0+1 65@1+1" },
    { "[ \\tie(c \\grace(d/16) c/4) ]", "60@0+2 62@1+1/4" },
    { "[ _/4 \\grace(d/16) _/4 ]", "62@7/8+1/8" },
    { "[ c/4 _ \\breathMark d ]", "60@0+1 62@2+1" },
    { "[ \\mord(c/32) ]", "60@0+1/32 62@1/32+1/32 60@1/16+1/16" },
    { "[ \\glissando(c c#) \\cluster(d) ]", "60@0+1 61@1+1 62@2+1" },
    { "[ \\slurBegin \\stacc(c) d \\slurEnd \\stacc(e) ]", "60@0+3/4 62@1+1 64@2+1/2" },
};

PLAYED_TEST(articulations_and_graces_change_lengths, touches, timing)

static const played_case ornaments[] = {
    { "[ \\trill(e/8) ]", "e f e f" },
    { "[ \\key<\"G\"> \\trill(e/8) ]", "e f# e f#" },
    { "[ \\trill<note=\"d&\">(c/8) ]", "c c# c c#" },
    { "[ \\trill<8>({e&/2, f}) ]", "d# f d# f" },
    { "[ \\tie(\\trill(c/8) c) ]", "c d c d c d c d" },
    { "[ \\trill({c/8, g}) ]", "c g a g a" },
    { "[ \\tempo<\"\", \"1/4=200\"> \\trill(c/4) ]", "c d c d" },
    { "[ \\mord<type=\"inverted\">(c) ]", "c b c" },
    { "[ \\mord<32>({e&, d}) ]", "d# d d#" },
    { "[ \\wavyLine(\\trill(c/8) e) g ]", "c d c d e f e f g" },
    { "[ \\wavyLineBegin \\trill(c/8) e ]", "c d c d e" },
    { "{ [ \\glissandoBegin c e g ], [ c \\glissandoEnd ] }", "c e g | c" },
    { "[ \\turn<delayed=\"true\">(c) ]", "c d c b c" },
    { "[ \\turn(c) ]", "d c b c" },
    { "[ \\turn<type=\"inverted\">(c) ]", "b c d c" },
    { "[ \\turn<64>({e&, d, f}) ]", "d d# f d#" },
    { "[ \\ornament<\"roll\">(g/4.) ]", "g a g f g" },
    { "[ \\ornament<\"schleifer\">(g) ]", "e f g" },
    { "[ \\trem<16>({c/8, e}) ]", "c e c e" },
    { "[ \\trem<style=\"//\", pitch=\"e\">(c) ]", "c e c e" },
    { "[ \\tremoloPair<2>(c/8 e) g ]", "c e c e g" },
    { "[ \\cluster({c, f}) ]", "c f d e" },
};

PLAYED_TEST(ornaments_are_played_in_the_key, ornaments, melody)

TEST(a_tremolos_other_note_is_in_the_octave_of_the_first)
{
    ck_assert_str_eq(keys(play(ctx, "[ \\trem<style=\"//\", pitch=\"e\">(c2) ]")), "72 76 72 76");
}

TEST(literal_playback_is_the_written_notes_and_no_loss)
{
    must_set(ctx, "literal", "true");
    gmn_performance *performance = play(
        ctx,
        "[ \\grace(\\accent(d)) \\stacc(c) \\rit(\\trill<note=\"f\">(e) \\fermata(\\accent(g))) "
        "\\cue(\\grace(b) {\\ten(a), c}) \\breathMark \\glissando(\\trem<32>(c) \\arpeggio({e, "
        "g})) ]");
    ck_assert_str_eq(timing(performance), "60@0+1 64@1+1 67@2+1 60@3+1 64@4+1 67@4+1");
    ck_assert_str_eq(velocities(performance), "80 80 80 80 80 80");
    ck_assert_str_eq(tempos(performance), "120@0");
    assert_no_diagnostics(ctx);
}
