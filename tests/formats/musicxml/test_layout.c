/* The page through GMN and back: what always passes, and what passes with --keep-layout. */
#include "core/buf.h"
#include "tests/formats/musicxml/documents.h"

#define PART_LIST "<part-list><score-part id='P1'><part-name/></score-part></part-list>"
#define SCALING "<scaling><millimeters>6</millimeters><tenths>40</tenths></scaling>"
#define DEFAULTS(content) "<defaults>" SCALING content "</defaults>" PART_LIST
#define MARGINS(type, left)                                                                        \
    "<page-margins" type "><left-margin>" #left "</left-margin><right-margin>60</right-margin>"    \
    "<top-margin>70</top-margin><bottom-margin>80</bottom-margin></page-margins>"
#define PAGE(margins)                                                                              \
    "<page-layout><page-height>2000</page-height><page-width>1400</page-width>" margins            \
    "</page-layout>"
#define TITLED(credits)                                                                            \
    "<work><work-title>Rain</work-title></work><identification><creator type='composer'>Lee"       \
    "</creator></identification>" credits PART_LIST
#define ATTRIBUTES(content) "<attributes>" content "</attributes>"
#define NOTE(attributes, content)                                                                  \
    "<note " attributes ">" PITCH(C, 5) "<duration>6</duration><type>quarter</type>" content       \
                                        "</note>"

#define TRIPLET(marks)                                                                             \
    "<note>" PITCH(                                                                                \
        C, 5) "<duration>2</duration><type>eighth</type><time-modification><actual-notes>3"        \
              "</actual-notes><normal-notes>2</normal-notes></time-modification><notations>" marks \
              "</notations></note>"

typedef struct {
    const char *header, *music; /* one of them is NULL */
    const char *gmn, *xml;
} trip;

static const char *read_as_gmn(gmn_context *ctx, const trip *case_)
{
    const char *source =
        case_->header ? one_note(ctx, case_->header, "") : one_measure(ctx, case_->music);
    return must_convert(ctx, "musicxml", source, "gmn");
}

static void check_trip(gmn_context *ctx, const trip *case_)
{
    const char *gmn = read_as_gmn(ctx, case_);
    assert_contains(gmn, case_->gmn);
    assert_contains(compact(must_convert(ctx, "gmn", gmn, "musicxml")), case_->xml);
}

/* With 6 mm to 40 tenths, a tenth is 0.15 mm and half a space 0.75 mm. */
static const trip always[] = {
    { DEFAULTS(PAGE(MARGINS("", 100))), NULL, "\\pageFormat<w=210mm, h=300mm, lm=15mm, tm=10.5mm",
      PAGE(MARGINS("", 100)) },
    { DEFAULTS(""), NULL, "\\staffFormat<size=0.75mm>", SCALING },
    { NULL, ATTRIBUTES("<staff-details><staff-size>75</staff-size></staff-details>") QUARTER(C, ""),
      "size=0.75>", "<staff-size>75</staff-size>" },
    { NULL, ATTRIBUTES("<staff-details print-object='no'/>") QUARTER(C, ""), "\\staffOff",
      "<staff-details print-object='no'/>" },
    { NULL,
      QUARTER(E, "<stem>up</stem><notations><slur type='start' placement='below'/></notations>")
          NOTATED(F, "<slur type='stop'/>"),
      "curve=\"down\"", "placement='below'" },
    { NULL,
      QUARTER(C,
              "<notations print-object='no'><articulations><accent/></articulations></notations>"),
      "\\accent<printed=\"false\">", "<notations print-object='no'><articulations><accent/>" },
    { NULL, QUARTER(C, "<lyric print-object='no'><text>la</text></lyric>"), "printed=\"false\"",
      "<lyric number='1' print-object='no'>" },
    { NULL, QUARTER(C, "<accidental cautionary='yes'>natural</accidental>"), "courtesy",
      "<accidental cautionary='yes'>natural" },
    { NULL, QUARTER(C, "<accidental parentheses='yes'>natural</accidental>"), "cautionary",
      "parentheses='yes'>natural" },
    { NULL,
      ATTRIBUTES("<key><key-step>B</key-step><key-alter>-0.5</key-alter>"
                 "<key-accidental>slash-flat</key-accidental></key>") QUARTER(C, ""),
      "signs=\"slash-flat\"", "<key-accidental>slash-flat</key-accidental>" },
    { NULL,
      QUARTER(C, "") "<note><cue/><chord/>" PITCH(
          E, 4) "<duration>6</duration><type>quarter</type></note>",
      "\\velocity<0>", "<cue/><chord/><pitch><step>E" },
    { NULL, NOTATED(C, "<tied type='start' line-type='dashed'/>") NOTATED(C, "<tied type='stop'/>"),
      "line=\"dashed\"", "<tied type='start' line-type='dashed'/>" },
    { NULL, DIRECTION("<pedal type='resume' line='yes' sign='yes'/>", "") QUARTER(C, ""),
      "sign=\"true\"", "<pedal type='resume' line='yes' sign='yes'/>" },
    { NULL, NOTATED(C, "<non-arpeggiate type='top' number='2'/>"), "group=2",
      "<non-arpeggiate type='top' number='2'/>" },
    { NULL,
      TRIPLET("<tuplet type='start'><tuplet-actual><tuplet-number>3</tuplet-number>"
              "<tuplet-type>eighth</tuplet-type></tuplet-actual><tuplet-normal><tuplet-number>1"
              "</tuplet-number><tuplet-type>quarter</tuplet-type></tuplet-normal></tuplet>")
          TRIPLET("") TRIPLET("<tuplet type='stop'/>"),
      "\\tuplet<\"-3-\">(c",
      "<type>eighth</type><time-modification><actual-notes>3</actual-notes><normal-notes>2<" },
    { TITLED("<credit><credit-words justify='center'>Rain, Op. 2</credit-words></credit>"), NULL,
      "\\title<\"Rain\", printed=\"false\">",
      "valign='top'>Rain, Op. 2</credit-words></credit><part-list>" },
};

TABLE_TEST(the_page_passes_without_an_option, always)
{
    check_trip(ctx, &always[row]);
}

/* A half space is five tenths, and the middle line is 20 below the top line. */
static const trip exact[] = {
    { DEFAULTS(PAGE(MARGINS(" type='even'", 50) MARGINS(" type='odd'", 100))), NULL,
      "\\evenMargins<lm=7.5mm", MARGINS(" type='even'", 50) MARGINS(" type='odd'", 100) },
    { DEFAULTS("<appearance><line-width type='stem'>1.5</line-width></appearance>"), NULL,
      "\\lineWidth<\"stem\", 0.3>", "<line-width type='stem'>1.5</line-width>" },
    { DEFAULTS("<word-font font-family='Edwin' font-size='9'/>"), NULL, "font=\"Edwin\", fsize=9pt",
      "<word-font font-family='Edwin' font-size='9'/>" },
    { TITLED("<credit><credit-words default-x='600' default-y='1500' halign='center'>Rain"
             "</credit-words></credit>"),
      NULL, "\\title<\"Rain\", x=120, y=300",
      "default-x='600' default-y='1500' halign='center'>Rain<" },
    { "<part-list><score-part id='P1'><part-name>Horn</part-name><part-name-display><display-text>"
      "Horn in E</display-text><accidental-text>flat</accidental-text></part-name-display>"
      "</score-part></part-list>",
      NULL, "shown=\"Horn in E♭\"", "Horn in E</display-text><accidental-text>flat<" },
    { NULL,
      "<print><system-layout><system-margins><left-margin>50</left-margin><right-margin>0"
      "</right-margin></system-margins></system-layout></print>" QUARTER(C, ""),
      "\\systemFormat<dx=10hs", "<left-margin>50</left-margin>" },
    { NULL, NOTE("default-x='81.25' default-y='-15'", ""), "\\at<16.25, -3>",
      "<note default-x='81.25' default-y='-15'>" },
    { NULL,
      "<note>" PITCH(C, 5) "<duration>9</duration><type>quarter</type><dot default-x='20' "
                           "default-y='-15'/></note>",
      "\\at<x2=4, y2=-3>", "<dot default-x='20' default-y='-15'/>" },
    { TITLED("<credit><credit-words default-x='600' default-y='1500' "
             "font-size='9'>Lee</credit-words></credit>"),
      NULL, "fsize=9pt, dy=9pt>", "default-y='1500' font-size='9'>Lee<" },
    { NULL, NOTATED(C, "<tied type='start' orientation='over'/>"), "\\tieStart<curve=\"up\">",
      "<tied type='start' orientation='over'/>" },
    { NULL, NOTE("color='#80FF0000'", ""), "color=\"0xFF000080\"", "<note color='#80FF0000'>" },
    { NULL, NOTE("", "<stem default-y='-50'>down</stem>"), "\\stemsDown<length=7>",
      "<stem default-y='-50'>down" },
    { NULL,
      ATTRIBUTES(
          "<clef><sign>F</sign><line>4</line></clef>") "<note><rest><display-step>A</display-step>"
                                                       "<display-octave>3</display-octave></"
                                                       "rest><duration>6</duration><type>quarter</"
                                                       "type></note>" QUARTER(C, ""),
      "\\restFormat<dy=4>", "<display-step>A</display-step><display-octave>3<" },
    { NULL,
      NOTATED(C, "<slur type='start' bezier-x='10' bezier-y='15'/>")
          NOTATED(D, "<slur type='stop' bezier-x='-5' bezier-y='20'/>"),
      "reach=2, h=3, reach2=-1, h2=4",
      "<slur type='stop' number='1' bezier-x='-5' bezier-y='20'/>" },
    { NULL,
      NOTATED(C, "<tied type='start' orientation='under'/>") NOTATED(C, "<tied type='stop'/>"),
      "<curve=\"down\">", "<tied type='start' orientation='under'/>" },
    { NULL,
      "<direction placement='above'><direction-type><words default-y='20' relative-y='10' "
      "font-size='9'>dolce</words></direction-type></direction>" QUARTER(C, ""),
      "dy=14hs", "<words default-y='20' relative-y='10' font-size='9'>" },
    { NULL,
      DIRECTION("<words>cresc.</words></direction-type><direction-type><dashes type='start'/>", "")
          QUARTER(C, "") DIRECTION("<dashes type='stop'/>", ""),
      "joined",
      "<direction><direction-type><words>cresc.</words></direction-type><direction-type><dashes" },
    { NULL,
      DIRECTION("<wedge type='diminuendo' spread='15'/>", "") QUARTER(C, "") QUARTER(D, "")
          DIRECTION("<wedge type='stop'/>", "<offset>-6</offset>"),
      "deltaY=3", "<wedge type='stop' number='1'/></direction-type><offset>-1</offset>" },
    { NULL, QUARTER(C, "<lyric default-y='-80'><text font-style='italic'>la</text></lyric>"),
      "dy=-8hs, fattrib=\"i\"",
      "default-y='-80'><syllabic>single</syllabic><text font-style='italic'>" },
};

TABLE_TEST(exact_layout_passes_with_the_option, exact)
{
    must_set(ctx, "keep-layout", "true");
    check_trip(ctx, &exact[row]);
    assert_no_diagnostics(ctx);
}

#define LYRIC(content) QUARTER(C, "<lyric>" content "</lyric>")
#define DYNAMICS(content) DIRECTION("<dynamics>" content "</dynamics>", "") QUARTER(C, "")
#define METER "<time><beats>4</beats><beat-type>4</beat-type></time>"
#define BAR_REST(type) "<note><rest measure='yes'/><duration>6</duration>" type "</note>"
#define EIGHTH(sound, beam)                                                                        \
    "<note>" sound "<duration>3</duration><type>eighth</type><beam>" beam "</beam></note>"

/* Blanks move a text, and the other details change what a program draws. */
static const trip details[] = {
    { "<work><work-title>Rain  </work-title></work>" PART_LIST, NULL, "\"Rain  \"",
      "<work-title>Rain  <" },
    { "<part-list><score-part id='P1'><part-name>Horn </part-name></score-part></part-list>", NULL,
      "\"Horn \"", "<part-name>Horn <" },
    { NULL, LYRIC("<text>la </text>"), "\"la~\"", "<text>la <" },
    { NULL, LYRIC("<text>of</text><elision> </elision><text>a</text>"), "blank=\" \"",
      "<elision> <" },
    { NULL, DYNAMICS("<p/><other-dynamics>  dolce</other-dynamics>"), "after=\"  dolce\"",
      "<p/><other-dynamics>  dolce<" },
    { NULL, DYNAMICS("<other-dynamics>poco</other-dynamics><f/>"), "spaced=\"false\"",
      ">poco</other-dynamics><f/>" },
    { NULL,
      DIRECTION("<words>Lento  </words></direction-type><direction-type><metronome><beat-unit>half"
                "</beat-unit><per-minute>40</per-minute></metronome>",
                "") QUARTER(C, ""),
      "blank=\"  \"", "<words>Lento  <" },
    { NULL, ATTRIBUTES(METER) BAR_REST(""), "centered=\"true\"",
      "<rest measure='yes'/><duration>1</duration><voice>1</voice></note>" },
    { NULL, ATTRIBUTES(METER) BAR_REST("<type>quarter</type>"), "shown=\"value\"",
      "<rest measure='yes'/><duration>1</duration><voice>1</voice><type>quarter<" },
    { NULL,
      QUARTER(C, "") "<barline><bar-style>heavy-heavy</bar-style><repeat direction='backward'/>"
                     "</barline>",
      "style=\"heavy-heavy\"", "heavy-heavy</bar-style><repeat" },
    { NULL, EIGHTH(PITCH(C, 5), "begin") EIGHTH(PITCH(D, 5), "continue") QUARTER(C, ""),
      "\\beamLevel<1, \"continue\">", "<beam number='1'>continue<" },
    { NULL,
      "<print><measure-layout><measure-distance>50</measure-distance></measure-layout></"
      "print>" QUARTER(C, ""),
      "\\systemFormat<gap=10hs>", "<measure-distance>50<" },
    { NULL, QUARTER(C, "<tie type='start'/>") QUARTER(C, "<tie type='stop'/>"), "shown=\"none\"",
      "<tie type='stop'/><voice>1</voice><type>quarter</type></note>" },
    { NULL, DIRECTION("<words> </words><words>zart</words>", "") QUARTER(C, ""), "follows",
      "<words> </words>" },
    { NULL, "<note><rest measure='yes'/><duration>30</duration></note>", "centered=\"true\"",
      "<rest measure='yes'/><duration>5<" },
    { NULL, EIGHTH("<rest/>", "begin") EIGHTH(PITCH(D, 5), "continue") EIGHTH(PITCH(E, 5), "end"),
      "\\beamLevel<1, \"begin\">(_", "begin</beam></note><note><pitch><step>D" },
};

TABLE_TEST(details_of_the_print_pass_with_the_option, details)
{
    must_set(ctx, "keep-layout", "true");
    check_trip(ctx, &details[row]);
    assert_no_diagnostics(ctx);
}

#define WEDGE(attributes, content) DIRECTION("<wedge " attributes "/>", content)
#define WORDS(text, content) DIRECTION("<words>" text "</words>", content)
#define BACK_TO_START "<backup><duration>12</duration></backup>"
#define IN_VOICE(number) QUARTER(C, "<voice>" #number "</voice>")

/* Each row's pieces must come back in the order that its source has them. */
static const struct {
    const char *music, *pieces[4];
} listed[] = {
    { IN_VOICE(1) IN_VOICE(1) WEDGE("type='stop' number='2'", "")
          BACK_TO_START WEDGE("type='crescendo' number='2'", "") IN_VOICE(2) IN_VOICE(2),
      { "type='stop' number='2'", "<backup>", "type='crescendo' number='2'", "<voice>2" } },
    { IN_VOICE(1) WORDS("late", "") IN_VOICE(1) BACK_TO_START WORDS("early", "") IN_VOICE(2),
      { "late", "<backup>", "early", "<voice>2" } },
    { QUARTER(C, "") WORDS("one", "<offset>-2</offset>") WORDS("two", "<offset>-4</offset>")
          QUARTER(D, ""),
      { "<step>C", "one", "two", "<step>D" } },
    { ATTRIBUTES("<staves>2</staves>") WEDGE("type='crescendo'", "<staff>1</staff>") QUARTER(C, "")
          WEDGE("type='stop'", "<staff>2</staff>"),
      { "crescendo", "<staff>1", "'stop' number='1'/></direction-type><staff>2", "" } },
    { NOTATED(C, "<slur type='start' placement='below'/>"
                 "<slur type='start' number='2' placement='above'/>")
          NOTATED(D, "<slur type='stop'/>") NOTATED(E, "<slur type='stop' number='2'/>"),
      { "number='1' placement='below'", "number='2' placement='above'", "'stop' number='1'",
        "'stop' number='2'" } },
    { NOTATED(C, "<slur type='start' number='3'/>"), { "'start' number='3'", "", "", "" } },
};

TABLE_TEST(signs_keep_their_order_and_numbers, listed)
{
    must_set(ctx, "keep-layout", "true");
    const char *gmn = must_convert(ctx, "musicxml", one_measure(ctx, listed[row].music), "gmn");
    const char *rest = compact(must_convert(ctx, "gmn", gmn, "musicxml"));
    for (size_t i = 0; i < GMN_COUNTOF(listed[row].pieces); i++) {
        assert_contains(rest, listed[row].pieces[i]);
        rest = strstr(rest, listed[row].pieces[i]);
    }
    assert_no_diagnostics(ctx);
}

/* Two parts on staves whose half space is 0.75 mm. The first has the measures that are given. */
static const char *read_small_score(gmn_context *ctx, const char *measures)
{
    const char *source = gmn_arena_printf(
        ctx->scratch,
        "<score-partwise><defaults>" SCALING
        "</defaults><part-list><score-part id='P1'><part-name/>"
        "</score-part><score-part id='P2'><part-name/></score-part></part-list><part id='P1'>"
        "<measure><attributes><divisions>6</divisions></attributes>%s</measure></part><part "
        "id='P2'/></score-partwise>",
        measures);
    must_set(ctx, "keep-layout", "true");
    return must_convert(ctx, "musicxml", source, "gmn");
}

/* The stem runs from 15 to 50 tenths below the top line; the dynamic is 4 half spaces below the
 * engine's own height. */
TEST(lengths_that_the_engine_does_not_scale_are_in_millimetres)
{
    const char *gmn =
        read_small_score(ctx, DIRECTION("<dynamics default-y='-80'><p/></dynamics>", "")
                                  NOTE("", "<stem default-y='-50'>down</stem>"));
    assert_contains(gmn, "length=5.25mm");
    assert_contains(gmn, "dy=-3mm");
    const char *xml = compact(must_convert(ctx, "gmn", gmn, "musicxml"));
    assert_contains(xml, "<stem default-y='-50'>");
    assert_contains(xml, "<dynamics default-y='-80'>");
    /* A part alone gets larger staves, and its stems grow with them. */
    must_set(ctx, "parts", "1");
    assert_contains(must_convert(ctx, "gmn", gmn, "gmn"), "length=7hs");
}

#define NEW_SYSTEM "</measure><measure><print new-system='yes'/>"

TEST(the_engine_adds_no_breaks_to_those_of_the_source_until_an_edit)
{
    const char *gmn = read_small_score(ctx, QUARTER(C, "") NEW_SYSTEM QUARTER(D, ""));
    assert_contains(gmn, "\\auto<systemBreak=\"off\">");
    must_convert(ctx, "gmn", gmn, "musicxml");
    assert_no_diagnostics(ctx);
    must_set(ctx, "parts", "2");
    ck_assert_ptr_null(strstr(must_convert(ctx, "gmn", gmn, "gmn"), "\"off\""));
}

TEST(the_engine_may_break_a_passage_that_is_too_long_for_one_system)
{
    gmn_buf measures = { .arena = ctx->scratch };
    gmn_buf_text(&measures, QUARTER(C, "") NEW_SYSTEM QUARTER(C, ""));
    for (int i = 0; i < 60; i++)
        gmn_buf_text(&measures, "</measure><measure>" QUARTER(D, ""));
    ck_assert_ptr_null(strstr(read_small_score(ctx, gmn_buf_string(&measures)), "systemBreak"));
}

TEST(a_rest_keeps_its_instrument)
{
    const char *source =
        "<score-partwise><part-list><score-part id='P1'><part-name/>"
        "<score-instrument id='A'><instrument-name>Oboe</instrument-name></score-instrument>"
        "<score-instrument id='B'><instrument-name>Viola</instrument-name></score-instrument>"
        "</score-part></part-list><part id='P1'><measure><note><rest/><duration>1</duration>"
        "<instrument id='B'/></note></measure></part></score-partwise>";
    must_set(ctx, "keep-layout", "true");
    const char *gmn = must_convert(ctx, "musicxml", source, "gmn");
    assert_contains(compact(must_convert(ctx, "gmn", gmn, "musicxml")),
                    "</duration><instrument id='P1-I2'/>");
}

TEST(a_slur_that_is_typed_in_is_not_mistaken_for_a_numbered_one)
{
    const char *gmn = "[ \\slurBegin:1 c \\slurBegin:2<pair=1> d e \\slurEnd:1 f \\slurEnd:2 ]";
    const char *xml = compact(must_convert(ctx, "gmn", gmn, "musicxml"));
    assert_contains(xml, "<slur type='start' number='2'/>");
    assert_contains(strstr(xml, "<step>F"), "<slur type='stop' number='2'/>");
}

TEST(without_the_option_positions_stay_out_and_the_note_names_it)
{
    const char *gmn = must_convert(
        ctx, "musicxml", one_measure(ctx, NOTE("default-x='81' default-y='-15'", "")), "gmn");
    ck_assert_ptr_null(strstr(gmn, "\\at"));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "layout", "--keep-layout"));
}

#define SPACED_STAVES                                                                              \
    "{ [ \\staff<id=1, dy=14mm> \\staffFormat<size=1mm> c/1 | \\newSystem<dy=5cm> "                \
    "\\systemFormat<dx=5mm> c ],"                                                                  \
    "[ \\staffFormat<size=1mm> c/1 | c ] }"

/* With staves of 8 mm, a millimetre is five tenths. */
static const struct {
    const char *gmn, *xml;
} typed[] = {
    { "[ \\pageFormat<\"A4\", lm=2cm> \\staffFormat<size=1mm> c ]",
      "<page-height>1485</page-height><page-width>1050</"
      "page-width><page-margins><left-margin>100<" },
    { "[ \\staffFormat<size=1mm> \\space<4mm> c \\space<1cm> d \\space<6mm> | e ]", "width='100'" },
    { "[ \\staffFormat<size=1mm> \\space<4mm> c \\space<1cm> d ]",
      "<note default-x='70'><pitch><step>D" },
    /* The system is 8 + 14 + 8 mm high, which leaves 20 of the 50 for the gap. */
    { SPACED_STAVES, "<staff-distance>70<" },
    { SPACED_STAVES, "<left-margin>25</left-margin><right-margin>0</right-margin></"
                     "system-margins><system-distance>100<" },
    { "[ \\units<\"mm\"> \\staffFormat<size=1mm> \\accent<dx=2>(c) ]",
      "<accent relative-x='10'/>" },
    { "[ \\noteFormat<color=\"red\"> c \\restFormat<dy=2> _ d ]",
      "<note color='#FF0000'><pitch><step>D" },
    { "[ \\noteFormat<color=\"red\"> c \\restFormat<dy=2> _ d ]",
      "<display-step>D</display-step>" },
    { "[ \\stemsUp<6hs> g ]", "<stem default-y='0'>up" },
    { "[ \\title<\"Air\", fsize=30pt> c ]", "font-size='30'>Air</credit-words>" },
};

TABLE_TEST(layout_that_was_typed_is_written, typed)
{
    assert_contains(compact(must_convert(ctx, "gmn", typed[row].gmn, "musicxml")), typed[row].xml);
}

static double number_in(const char *xml, const char *element)
{
    const char *at = strstr(xml, element);
    double value = 0;
    ck_assert_msg(at, "no %s", element);
    at += strlen(element);
    ck_assert(gmn_scan_real(&at, &value));
    return value;
}

static const int staff_counts[] = { 14, 24, 40 };

/* Each staff needs its own 40 tenths, and MuseScore leaves at least 65 below it. */
TABLE_TEST(a_system_of_many_staves_fits_the_page, staff_counts)
{
    gmn_buf gmn = { .arena = ctx->scratch };
    for (int i = 0; i < staff_counts[row]; i++)
        gmn_buf_text(&gmn, i ? ", [ c ]" : "{ [ c ]");
    gmn_buf_text(&gmn, " }");
    const char *xml = must_convert(ctx, "gmn", gmn_buf_string(&gmn), "musicxml");
    double room = number_in(xml, "<page-height>") - number_in(xml, "<top-margin>") -
                  number_in(xml, "<bottom-margin>");
    ck_assert(room >= 105 * staff_counts[row]);
    ck_assert(number_in(xml, "<millimeters>") >= 3);
}

TEST(a_page_that_cannot_be_is_reported_and_left_out)
{
    const char *header = "<defaults><scaling><millimeters>-1</millimeters><tenths>40</tenths>"
                         "</scaling></defaults>" PART_LIST;
    ck_assert_ptr_null(
        strstr(must_convert(ctx, "musicxml", one_note(ctx, header, ""), "gmn"), "size"));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "skipped", "staff size"));
}
