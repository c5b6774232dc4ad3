/* What is played for each part besides its notes, and what is reported as not played. */
#include "tests/performance/played.h"

static const played_case pitches[] = {
    { "[ \\clef<\"g-8\"> \\oct<1>(c2) \\instr<\"Clarinet\", transp=\"B&\"> fis1 ]", "72 66" },
    { "[ \\alter<0.5>(c) \\alter<-1.25>(e) ]", "60+50c 63-25c" },
    /* 9/8, 5/4, 4/3, 3/2, 5/3, 15/8, 6/5 and 16/15 are 204, 386, 498, 702, 884, 1088, 316 and 112
       cents. */
    { "[ \\tuning<\"just\"> c d e f g a b e& d& ]",
      "60 62+4c 64-14c 65-2c 67+2c 69-16c 71-12c 63+16c 61+12c" },
    { "[ \\tuning<\"just\", tonic=\"D\", a=440> d f# a ]", "62-2c 66-16c 69" },
    { "[ \\tuning<\"pythagorean\"> e g# a& ]", "64+8c 68+16c 68-8c" },
    { "[ \\tuning<\"meantone\"> e g ]", "64-14c 67-3c" },
    { "[ \\tuning<\"werckmeister\"> f# ]", "66-12c" },
    { "[ \\tuning<\"equal\", a=432> a \\tuning<\"equal\"> a ]", "69-32c 69" },
    { "[ \\tuningMap<\"c#=-0.1 e=-0.14\"> c# d& e2 ]", "61-10c 61 76-14c" },
    { "{ [ \\tuning<\"just\"> c ], [ e ] }", "60 | 64-14c" },
    { "[ s1:0: s6:3: s2:12: ]", "64 43 71" },
    { "[ c9 c-9 ]", "120 0" },
    { "[ e \\tuning<\"just\"> e ]", "64 64-14c" },
};

PLAYED_TEST(typed_pitch_sounds_in_its_tuning, pitches, keys)

static const played_case drums[] = {
    { "[ \\clef<\"perc\"> f1 c2 \\noteFormat<\"x\">(g2) \\clef<\"g\"> c2 ]", "d36 d38 d42 72" },
    { "[ \\unpitched(c2) \\clef<\"perc\"> \\pitched(c2) ]", "d38 72" },
    { "{ [ \\staff<1> f1 ], [ \\staff<1> \\clef<\"perc\"> c2 ] }", "d36 d38" },
    { "[ \\instr<\"Triangolo\"> \\clef<\"perc\"> b1 ]", "d81" },
    { "[ \\instr<\"Percussion\"> \\sound<\"Bells\", program=9> c2 ]", "72" },
    { "[ \\instr<\"Drums\"> c-1 d ]", "d36 d38" },
    { "[ \\sound<\"Bell\", key=56> \\clef<\"perc\"> b1 ]", "d56" },
    { "[ \\sound<\"A\", key=60, at=\"c2\"> \\sound<\"B\", key=61, at=\"c2\", head=\"x\"> "
      "\\clef<\"perc\"> c2 \\noteFormat<\"x\">(c) \\playedBy<\"B\">(c) f1 ]",
      "d60 d61 d61 d36" },
    { "[ \\clef<\"perc\"> \\playedBy<\"Cowbell\">(c2) ]", "d56" },
};

PLAYED_TEST(unpitched_notes_play_drums, drums, keys)

static const char *programs(gmn_performance *performance)
{
    return messages(performance, GMN_MESSAGE_PROGRAM, -1);
}

static const played_case instruments[] = {
    { "[ \\instr<\"Oboe\", \"MIDI 3\"> c ]", "3@0" },
    { "[ \\instr<\"Flauto 1\"> c \\instr<\"Ottavino\"> c \\repeatEnd ]", "73@0 72@1 73@2 72@3" },
    { "[ c \\instr<\"Cor anglais\"> c \\repeatEnd ]", "0@0 69@1 0@2 69@3" },
    { "{ [ \\staff<1> \\instr<\"Violin\"> c ], [ \\staff<1> \\instr<\"Oboe\"> e ] }", "40@0 68@0" },
    { "[ \\sound<\"arco\", program=40> \\sound<\"pizz\", program=45> c "
      "\\playedBy<\"pizz\">(c) c ]",
      "40@0 45@1 40@2" },
    { "[ \\sound<\"arco\", program=40> \\sound<\"pizz\", program=45> c \\playedBy<\"pizz\">(c c) ]",
      "40@0 45@1" },
};

PLAYED_TEST(instruments_give_programs, instruments, programs)

static const char *pedalling(gmn_performance *performance)
{
    return messages(performance, GMN_MESSAGE_CONTROL, GMN_CONTROL_SUSTAIN);
}

static const played_case pedals[] = {
    { "[ \\pedalOn c \\pedalOn d \\pedalOff ]", "127@0 0@1 127@1 0@2" },
    { "[ \\pedalOn c \\pedalOff \\repeatEnd d ]", "127@0 0@1 127@1 0@2" },
    { "[ c \\pedalOn d \\repeatEnd ]", "0@0 127@1 0@2 127@3 0@4" },
    { "[ \\pedalOn \\pedalOn c \\pedalOff ]", "127@0 0@1" },
};

PLAYED_TEST(the_pedal_is_a_controller, pedals, pedalling)

static const char *syllables(gmn_performance *performance)
{
    return messages(performance, GMN_MESSAGE_META, GMN_META_LYRIC);
}

static const played_case verses[] = {
    { "[ \\lyrics<\"Glo-ry be\">(c d e) ]", "Glo@0 ry @1 be @2" },
    { "[ \\lyrics<\"one\">(\\verse<2, \"two\">(c)) \\repeatEnd \\lyrics<\"end\">(d) ]",
      "one @0 two @1 end @2" },
    { "[ \\lyrics<\"la\">(c) \\repeatEnd ]", "la @0 la @1" },
    { "{ [ \\staff<1> \\lyrics<\"a b\">(c c) ], [ \\staff<1> \\lyrics<\"a o\">(e e) ] }",
      "a @0 b @1 o @1" },
};

PLAYED_TEST(each_pass_sings_its_verse, verses, syllables)

TEST(key_meter_and_marks_come_back_with_a_repeat)
{
    gmn_performance *performance =
        play(ctx, "[ \\title<\"Air\"> \\footer<\"Free\"> \\instr<\"Harp\"> \\mark<\"A\"> "
                  "\\key<\"d\"> \\meter<\"1/4\"> c \\key<2> \\meter<\"6/8\"> c/2. \\repeatEnd ]");
    ck_assert_str_eq(performance->title, "Air");
    ck_assert_str_eq(performance->tracks.at[0]->name, "Harp");
    ck_assert_str_eq(messages(performance, GMN_MESSAGE_META, GMN_META_KEY),
                     "-1,1@0 2,0@1 -1,1@4 2,0@5");
    ck_assert_str_eq(messages(performance, GMN_MESSAGE_META, GMN_META_METER),
                     "1,2@0 6,3@1 1,2@4 6,3@5");
    ck_assert_str_eq(messages(performance, GMN_MESSAGE_META, GMN_META_MARKER), "A@0 A@4");
    ck_assert_str_eq(messages(performance, GMN_MESSAGE_META, GMN_META_COPYRIGHT), "Free@0");
    assert_no_diagnostics(ctx);
}

static const played_case chords[] = {
    { "[ \\harmony<\"Am/G\"> c \\harmony<\"N.C.\"> c ]",
      "60@0+1 60@1+1 | 43@0+1 52@0+1 57@0+1 60@0+1" },
    { "[ \\meter<\"1/4\"> \\harmony<\"C5\"> c/2 ]",
      "60@0+2 | 36@0+1 55@0+1 60@0+1 36@1+1 55@1+1 60@1+1" },
    { "[ \\transposition<steps=-1, semitones=-2> \\harmony<\"D5\"> c \\repeatEnd ]",
      "60@0+1 60@1+1 | 36@0+1 55@0+1 60@0+1 36@1+1 55@1+1 60@1+1" },
    { "[ c ]", "60@0+1" },
    { "[ \\harmony<\"C5\"> \\harmony<\"D5\"> c ]", "60@0+1 | 36@0+1 55@0+1 60@0+1" },
};

TABLE_TEST(chord_symbols_sound_on_request, chords)
{
    must_set(ctx, "play-chords", "true");
    ck_assert_str_eq(timing(play(ctx, chords[row].gmn)), chords[row].wanted);
}

static const struct {
    const char *gmn, *code, *text;
} losses[] = {
    { "[ \\harmony<\"C\"> c ]", "guessed", "--play-chords" },
    { "[ \\lyrics<\"a\">(\\verse<2, \"b\">(c)) ]", "dropped", "further verses" },
    { "[ \\tempo<\"Con spirito\"> c ]", "dropped", "tempo marks" },
    { "[ \\i<\"dolce\"> c ]", "dropped", "does not play dynamics" },
    { "[ \\ornament<\"unheard-of\">(c) ]", "dropped", "unheard of signs" },
    { "[ \\tuning<\"wolf\"> c ]", "dropped", "its system" },
    { "[ \\tuningMap<\"c=x\"> c ]", "dropped", "not a list" },
    { "[ \\instr<\"Oboe\", MIDI=300> c ]", "dropped", "from 0 to 127" },
    { "[ \\sound<\"A\", pan=9> \\sound<\"B\", pan=-9> c ]", "dropped", "the panning of" },
    { "[ \\sound<\"A\", channel=17> c ]", "dropped", "from 1 to 16" },
    { "[ \\sound<\"A\", key=38, program=25> c ]", "approximated", "standard kit" },
    { "[ c \\dalSegno ]", "dropped", "segno before" },
    { "[ \\playOrder<\"A Z\"> \\mark<\"A\"> c ]", "dropped", "playing order names" },
    { "[ \\playOrder<\"A\"> \\mark<\"A\"> c \\mark<\"B\"> d ]", "dropped", "never played" },
    { "[ c*0 d/4 ]", "dropped", "no length" },
    { "[ c9 ]", "approximated", "nearest octave" },
    { "[ \\key<0, mode=\"dorian\"> c ]", "approximated", "major or minor" },
    { "[ \\repeatBegin c ]", "guessed", "no repeat end" },
    { "[ s1:0: ]", "guessed", "standard tuning" },
    { "[ \\tuning<\"just\", tonic=\"x\"> c ]", "dropped", "its tonic" },
    { "[ \\tuning<\"just\", a=4400> c ]", "dropped", "its a" },
    { "[ \\tieStart({c, c, c, c, c, c, c, c, c}) c ]", "approximated", "ties on one pitch" },
};

TABLE_TEST(what_is_not_played_is_reported, losses)
{
    play(ctx, losses[row].gmn);
    ck_assert_msg(find_diagnostic(ctx, losses[row].code, losses[row].text), "%s", losses[row].gmn);
}
