/* The check must be able to fail, so these tests write with a format that is faulty on purpose. */
#include "core/format.h"
#include "notation/write/losses.h"
#include "tests/support.h"

#include <gmn/plugin.h>

#define ALTO(music) "[ \\instr<\"Alto\"> \\meter<\"2/4\"> c/2 " music " ]"

typedef struct {
    const char *source, *written;
    unsigned announced;  /* GMN_LOSS_ kinds, which are reported for every note of the first part */
    gmn_tag_kind unused; /* the writer claims every tag of another kind */
    const char *want;    /* NULL if the output passes */
    unsigned traits;
} fault;

static const fault faults[] = {
    { ALTO("d/4 f#"), ALTO("d/4 f#"), 0, 0, NULL },
    { ALTO("d/4 f#"), ALTO("d/4 f"), 0, 0, "Alto, bar 2, beat 2: F#4 became F4" },
    { ALTO("d/4 f#"), ALTO("d/4 f"), 0, 0, "Alto, bar 2, beat 2: F#4 became F4", GMN_FORMAT_TIMED },
    { ALTO("d/4 f#"), ALTO("d/4 g&"), 0, 0, "F#4 became Gb4" },
    { ALTO("d/4 f#"), ALTO("d/4 g&"), 0, 0, NULL, GMN_FORMAT_TIMED },
    { ALTO("d/4 f#"), ALTO("d/4 g&"), GMN_LOSS_SPELLING, 0, NULL },
    /* No other kind of warning excuses a wrong, missing or extra note. */
    { ALTO("d/4 f#"), ALTO("d/4 f"), ~(unsigned)GMN_LOSS_PITCH, 0, "F#4 became F4" },
    { ALTO("d/4 f#"), ALTO("d/4 _"), ~(unsigned)GMN_LOSS_NOTE, 0, "F#4 removed" },
    { ALTO("d/4 _"), ALTO("d/4 g"), ~0U, 0, "G4 added" },
    { ALTO("\\stacc(d/2)"), ALTO("e/2"), 0, GMN_TAG_STACC, "D4 became E4" },
    { ALTO("d/2"), ALTO("d/4 _"), GMN_LOSS_ROUNDING, 0, "length of D4" },
    { ALTO("d/2"), ALTO("d/4 _"), GMN_LOSS_TIE, 0, "length of D4" },
    { ALTO("d/2"), ALTO("d/4 _"), GMN_LOSS_PITCH, 0, "length of D4" },
    { ALTO("d/2"), ALTO("d*63/128 _/128"), GMN_LOSS_ROUNDING, 0, NULL },
    { ALTO("d/2"), ALTO("d*63/128 _/128"), 0, 0, "length of D4" },
    /* Rounding may carry a note across the point from which it counts as in the next bar. */
    { ALTO("_*12/25 \\tie(d/50 d/2)"), ALTO("_*63/128 \\tie(d/128 d/2)"), GMN_LOSS_ROUNDING, 0,
      NULL },
    { ALTO("_*12/25 \\tie(d/50 d/2)"), ALTO("_*63/128 \\tie(e/128 e/2)"), GMN_LOSS_ROUNDING, 0,
      "D4 removed" },
    { ALTO("_*12/25 \\tie(d/50 d/2)"), ALTO("_/2 d/2"), GMN_LOSS_ROUNDING, 0, "D4 removed" },
    /* Rounding may bring a note near its neighbour, or near the bar line, or two marks together. */
    { ALTO("_/16 d/512 _*5/512 d/64 _*13/32"), ALTO("_*5/64 d/64 _*13/32"), GMN_LOSS_ROUNDING, 0,
      NULL },
    { ALTO("\\slur(d*25/52 e/52) f/2"), ALTO("\\slur(d*31/64 e/64) f/2"), GMN_LOSS_ROUNDING, 0,
      NULL },
    { ALTO("\\slur(d*25/52 e/52) f/2"), ALTO("d*31/64 e/64 f/2"), GMN_LOSS_ROUNDING, 0,
      "slur removed" },
    { "{ [ \\staff<1> \\stacc(e/1) ], [ \\staff<1> _/384 \\stacc(c*383/384) ] }",
      "{ [ \\staff<1> \\stacc(e/1) ], [ \\staff<1> \\stacc(c/1) ] }", GMN_LOSS_ROUNDING, 0, NULL },
    { "{ [ \\staff<1> \\stacc(e/1) ], [ \\staff<1> _/384 \\stacc(c*383/384) ] }",
      "{ [ \\staff<1> \\stacc(e/1) ], [ \\staff<1> c/1 ] }", GMN_LOSS_ROUNDING, 0,
      "staccato removed" },
    /* A cue note that is not kept takes its ties with it, but not the note that it is tied to. */
    { ALTO("\\cue(\\tieStart(d/4)) empty \\tieStop(d)"), ALTO("_/4 d"), 0, GMN_TAG_CUE, NULL },
    { ALTO("\\cue(\\tieStart(d/4)) empty \\tieStop(d)"), ALTO("_/2"), 0, GMN_TAG_CUE,
      "D4 removed" },
    { ALTO("\\tie(d/4 d)"), ALTO("d/4 d"), GMN_LOSS_TIE, 0, NULL },
    { ALTO("\\tie(d/4 d)"), ALTO("d/4 d"), GMN_LOSS_OCTAVE, 0, "D4 added" },
    { ALTO("d/2"), ALTO("d2/2"), GMN_LOSS_OCTAVE, 0, NULL },
    { ALTO("\\alter<0.3>(d/2)"), ALTO("d/2"), GMN_LOSS_TUNING, 0, NULL },
    { ALTO("\\alter<0.3>(d/2)"), ALTO("d/2"), 0, 0, "D4 +30 cents became D4" },
    { ALTO("\\stacc(d/2)"), ALTO("d/2"), 0, 0, "staccato removed" },
    { ALTO("\\stacc(d/2)"), ALTO("d/2"), 0, GMN_TAG_STACC, NULL },
    { ALTO("\\stacc(\\accent(d/2))"), ALTO("d/2"), 0, GMN_TAG_STACC, "accent removed" },
    { ALTO("\\lyrics<\"la\">(d/2)"), ALTO("d/2"), ~0U, 0, "lyric \"la\" removed" },
    { ALTO("\\key<2> d/2"), ALTO("d/2"), 0, 0, "key signature 2 sharps removed" },
    { ALTO("\\i<\"p\"> d/2"), ALTO("d/2"), 0, 0, "velocity of D4", GMN_FORMAT_TIMED },
    /* A dropped mark may only be missing, and an equal one in another voice must stay. */
    { ALTO("\\stacc(d/4) e"), ALTO("d/4 \\stacc(e)"), 0, GMN_TAG_STACC, "staccato moved" },
    { ALTO("\\i<\"p\"> d/2"), ALTO("\\i<\"f\"> d/2"), 0, GMN_TAG_INTENS, "\"p\" became \"f\"" },
    { ALTO("\\grace(e/8) d/2"), ALTO("\\grace(f/8) d/2"), 0, GMN_TAG_GRACE, "E4 became F4" },
    { "{ [ \\staff<1> \\text<\"x\">(e/1) ], [ \\staff<1> \\label<\"x\">(c/1) ] }",
      "{ [ \\staff<1> e/1 ], [ \\staff<1> c/1 ] }", 0, GMN_TAG_LABEL, "\"x\" removed" },
    /* A mark stays where it is written when the tied note of its chord changes voices. */
    { ALTO("\\tieStart(d/4) \\accent({\\tieStop(d), f})"),
      "{ [ \\staff<1> \\instr<\"Alto\"> \\meter<\"2/4\"> c/2 \\tie(d/4 \\accent(d)) ], [ "
      "\\staff<1> empty/2. f/4 ] }",
      0, 0, NULL },
    { ALTO("\\tieStart(d/4) \\accent({\\tieStop(d), f})"),
      "{ [ \\staff<1> \\instr<\"Alto\"> \\meter<\"2/4\"> c/2 \\tie(\\accent(d/4) d) ], [ "
      "\\staff<1> empty/2. f/4 ] }",
      0, 0, "accent moved" },
    /* Replacing bad characters leaves the rest of a text as it is. */
    { ALTO("\\text<\"n\xC3\xA9\x7F\"> d/2"), ALTO("\\text<\"n\xC3\xA9\"> d/2"), GMN_LOSS_CHARACTERS,
      0, NULL },
    { ALTO("\\text<\"n\xC3\xA9\x7F\"> d/2"), ALTO("\\text<\"n\"> d/2"), GMN_LOSS_CHARACTERS, 0,
      "became \"n\"" },
    /* These are reported for the second bar of the first part. */
    { ALTO("d/2 e"), ALTO("\\meter<\"4/8\"> d/2 \\meter<\"2/4\"> e"), GMN_LOSS_METER, 0, NULL },
    { ALTO("d/2 e"), ALTO("\\meter<\"4/8\"> d/2 e"), GMN_LOSS_METER, 0,
      "bar 3, beat 1: meter 2/4 removed" },
    { ALTO("d/2 e"), ALTO("d/2 \\meter<\"4/8\"> e"), GMN_LOSS_METER, 0, "meter 4/8 added" },
    { ALTO("d/4 e f g"), ALTO("d/4 | e | f g"), GMN_LOSS_BAR_LINES, 0, NULL },
    { ALTO("d/4 e f g"), ALTO("d/4 | e | f | g"), GMN_LOSS_BAR_LINES, 0, "became 2 bars" },
    { ALTO("f#/2 f#"), ALTO("g&/2 g&"), GMN_LOSS_ENHARMONIC, 0, NULL },
    { "[ f#/1 | f# ]", "[ g&/1 | g& ]", GMN_LOSS_ENHARMONIC, 0, "bar 1, beat 1: F#4 became Gb4" },
    { "{ [ {c/1, e} ], [ g/1 ] }", "{ [ c/1 ], [ e/1 ], [ g/1 ] }", GMN_LOSS_EXTRA_STAFF, 0, NULL },
    { "{ [ {c/1, e} ], [ g/1 ] }", "{ [ c/1 ], [ g/1 ], [ e/1 ] }", GMN_LOSS_EXTRA_STAFF, 0,
      "E4 became G4" },
    { "{ [ {c/1, e} ], [ g/1 ] }", "{ [ c/1 ], [ e/1 ], [ g/1 ] }", 0, 0,
      "2 parts became 3 parts" },
    { ALTO("d/2"), "[ c (", 0, 0, "cannot be read back" },
};

static const fault *current;

static void announce(gmn_context *ctx, gmn_loss loss, size_t measure)
{
    if (loss.kinds & current->announced)
        gmn_report_loss(ctx, loss, GMN_DIAG_APPROXIMATED, GMN_AT_BAR(0, measure), "a loss");
}

static void announce_losses(gmn_score *score)
{
    gmn_context *ctx = score->ctx;
    const gmn_part *part = gmn_notation_from_score(score)->parts.at[0];
    GMN_EACH(gmn_part_voice *const, voice, part->voices) {
        GMN_EACH(gmn_event *, event, (*voice)->events) {
            announce(ctx, gmn_rounding_loss((gmn_frac){ 1, 64 }), (*event)->measure);
            GMN_EACH_LINKED(const gmn_note, note, (*event)->notes)
                for (unsigned kind = GMN_LOSS_SPELLING; kind <= GMN_LOSS_TIE; kind <<= 1)
                    announce(ctx, gmn_note_loss(kind, *event, note), (*event)->measure);
        }
    }
    for (unsigned kind = GMN_LOSS_METER; kind <= GMN_LOSS_ENHARMONIC; kind <<= 1)
        announce(ctx, gmn_bar_loss(kind), 1);
    announce(ctx, gmn_character_loss(), 0);
}

static void write_faultily(gmn_score *score, gmn_buf *out)
{
    if (current->announced)
        announce_losses(score);
    for (size_t i = 0; i < score->voices.count; i++)
        GMN_EACH(gmn_node, node, score->voices.at[i]->nodes)
            if (node->kind == GMN_NODE_TAG && node->tag->kind != current->unused)
                gmn_tag_use_all(node->tag);
    gmn_report_layout(score->ctx, GMN_NOWHERE);
    gmn_report(score->ctx, GMN_DIAG_DROPPED, GMN_NOWHERE, "something");
    gmn_buf_text(out, current->written);
}

static void read_noisily(gmn_source *source, gmn_score *score)
{
    gmn_report(source->ctx, GMN_DIAG_SKIPPED, GMN_NOWHERE, "said on reading back");
    gmn_format_find(source->ctx, "gmn")->read(source, score);
}

static gmn_status write_verified(gmn_context *ctx, const char *source, const gmn_format *format)
{
    char *data = NULL;
    size_t size = 0;
    must_set(ctx, "verify", "true");
    gmn_status status = gmn_score_write(must_read_text(ctx, "gmn", source), format, &data, &size);
    ck_assert((data != NULL) == (status == GMN_OK));
    gmn_free(data);
    return status;
}

TABLE_TEST(only_a_warning_of_its_kind_excuses_a_difference, faults)
{
    current = &faults[row];
    const gmn_format format = {
        .name = "faulty", .traits = current->traits, .read = read_noisily, .write = write_faultily
    };
    ck_assert_int_eq(write_verified(ctx, current->source, &format),
                     current->want ? GMN_ERR_LOSS : GMN_OK);
    if (current->want)
        ck_assert_ptr_nonnull(find_diagnostic(ctx, "differs", current->want));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "something"));
    ck_assert_ptr_null(find_diagnostic(ctx, "skipped", ""));
    ck_assert_ptr_null(find_diagnostic(ctx, "syntax", ""));
}

TEST(a_tie_that_loses_its_dashes_is_the_same_tie)
{
    const char *dashed = "[ \\meter<\"2/4\"> \\tie<line=\"dashed\">(g/4 g/8) a ]";
    ck_assert_int_eq(write_verified(ctx, dashed, gmn_format_find(ctx, "abc")), GMN_OK);
}

TEST(a_difference_has_its_part_and_bar_as_its_place)
{
    const gmn_format format = { .name = "faulty", .read = read_noisily, .write = write_faultily };
    current = &faults[1];
    write_verified(ctx, current->source, &format);
    gmn_place place = gmn_diagnostic_place(find_diagnostic(ctx, "differs", ""));
    ck_assert_int_eq(place.part, 1);
    ck_assert_int_eq(place.bar, 2);
}

static gmn_status write_nothing(void *user, gmn_context *ctx, gmn_score *score, gmn_output *out)
{
    return gmn_context_report(ctx, "dropped", GMN_NOWHERE, "the colours");
}

static gmn_status read_nothing(void *user, gmn_context *ctx, const char *data, size_t size,
                               gmn_score *score)
{
    return GMN_OK;
}

TEST(a_programs_own_format_is_verified_if_it_can_be_read)
{
    gmn_format_definition own = {
        .size = sizeof own, .name = "sink", .extensions = "sink", .write = write_nothing
    };
    ck_assert_int_eq(gmn_context_add_format(ctx, &own), GMN_OK);
    ck_assert_int_eq(write_verified(ctx, "[ c ]", gmn_format_find(ctx, "sink")), GMN_ERR_USAGE);
    own.name = own.extensions = "void";
    own.read = read_nothing;
    ck_assert_int_eq(gmn_context_add_format(ctx, &own), GMN_OK);
    ck_assert_int_eq(write_verified(ctx, "[ c ]", gmn_format_find(ctx, "void")), GMN_ERR_LOSS);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "differs", "C4 removed"));
}

/* Music that some format cannot hold as it is. */
static const char *const hard_cases[] = {
    ALTO("\\key<\"e\"> \\i<\"p\"> \\slur(\\lyrics<\"A-men\">(d/4 \\stacc(f#))) \\repeatEnd {g/2, "
         "b}"),
    "[ \\meter<\"2+3/8\"> c/4 d/4. ]",
    "[ \\clef<\"TAB\"> s1:5:/4 s2:x: ]",
    "[ \\transposition<steps=-1, semitones=-2> \\key<-2> b&0/1 ]",
    ALTO("\\harmonic(d/4) \\text<\"D.C.\"> e"),
    ALTO("\\trem<pitch=\"g\">(d/2)"),
    ALTO("\\wavyLineBegin \\trill(d/2)"),
    ALTO("\\clef<\"g-15\"> d/2"),
    ALTO("\\rit(d/4 e) f/2"),
    ALTO("\\tuplet<\"-7:5-\">(\\dispDur<1, 4, 1>(c/4) \\dispDur<1, 4, 1>(d))"),
    ALTO("\\harmony<\"C7sus4\"> d/2"),
    ALTO("d/512 e*255/512"),
    ALTO("\\crescBegin d/4 e/8. \\crescEnd f/16"),
    ALTO("\\trill({d/2, e&})"),
    ALTO("\\cluster(\\noteFormat<dx=2>({d/2, a}))"),
    ALTO("{c10/2, d7}"),
    ALTO("d/4 \\instr<\"Oboe\", MIDI=68> e"),
    "{ [ \\staff<1> c/1 ], [ \\staff<1> \\cresc(empty/4) empty/2. ] }",
    "[ \\fermata c/4 d ]",
    ALTO("\\slurBegin:1 d/4 e \\slur(f) g a \\slurEnd:2 b"),
    ALTO("\\tie({d&/2, d} {d&, d})"),
    ALTO("\\tieBegin d&/2 {d& \\tieEnd, d}"),
    ALTO("\\volta<\"1\">(d/2) \\volta<\"2\">(e) f \\volta<\"1\">(g) \\volta<\"2\">(a)"),
    ALTO("\\volta<\"1\">(d/2) e \\repeatEnd \\volta<\"2\">(f) g"),
    ALTO("\\volta<\"1\">(d/2) \\repeatEnd \\repeatBegin \\volta<\"2\">(e) f \\repeatEnd"),
    ALTO("\\tempo<\"[1/4] = 104\", bpm=\"1/4=104.5\"> d/2"),
    ALTO("\\tempo<\"[1/4] = 60\", \"1/4=60\"> d/2 \\tempo<\"[1/4] = 90\", \"1/4=60\"> e"),
    "{ [ \\staff<1> c2/1 c ], [ \\staff<1> c/2 \\clef<\"f\"> c0 c c ] }",
    "{ [ \\staff<1> \\meter<\"4/4\"> c/1 \\volta<\"1\">(d \\playTempo<\"1/4=60\"> e "
    "\\playTempo<\"1/4=70\"> f) "
    "\\repeatEnd \\volta<\"2\">(g) ], [ \\staff<2> c/1 \\volta<\"1\">(d e f) \\repeatEnd "
    "\\volta<\"2\">(g) ] }",
    ALTO("d/4 \\volta<\"1\">(e f/2) \\repeatEnd \\volta<\"2\">(g)"),
    ALTO("d/4 \\dimBegin \\dimEnd e"),
    ALTO("d/2 \\dimBegin \\dimEnd e"),
    ALTO("\\tie(d/4 d/1024) \\tie(d/1024 d*127/512)"),
    ALTO("\\harmony<\"rescc.\"> d/2"),
    ALTO("\\grace(\\hidden(d/8)) e/2"),
    "{ [ \\staff<1> \\wavyLineBegin:1 \\trill(c2/1) ], [ \\staff<1> c/2 d \\wavyLineEnd:1 ] }",
    ALTO("d/7 e/17 f/11 \\tie(g*543/2618 g/2) a"),
    ALTO("\\tieBegin d/4 \\cue(d/8 \\tieEnd e) empty/4"),
    ALTO("c/4 f/64 g \\tuplet<\"-5-\">(f/80. _/80) f/64. \\tuplet<\"5\">(\\tie(g/80 g/640) "
         "\\tie(a/80 a/320.)) \\tie(b/128 b) \\tuplet<\"-5-\">(\\tie(c/80 c/320.) _/80 _/640) "
         "e/64. \\tuplet<\"5\">(f/80 a/80.) g/64 e"),
    ALTO("d/4 \\tempo<\"[1/2] = 40\"> e"),
    ALTO("\\tempo<\"[1/4] = [1/8]\"> d/2"),
    ALTO("\\volta<\"1,3\">(d/2) \\repeatEnd \\volta<\"2\">(e) \\repeatEnd"),
    ALTO("d/4 \\bar<style=\"dashed\"> e"),
    ALTO("\\i<\"n\"> d/2"),
    ALTO("\\lyrics<\"la la\">(_/4 d)"),
    ALTO("d###/2"),
    ALTO("\\tempo<\"[1/4] = 60\"> d/4 \\playTempo<\"1/4=70\"> e"),
    ALTO("\\clef<\"c0\"> d/2"),
    ALTO("\\volta<\"1\">(d/2) \\volta<\"2\">(e) f \\doubleBar \\volta<\"1\">(g) \\repeatEnd "
         "\\volta<\"2\">(a) \\repeatEnd"),
    ALTO("d/2 \\instr<MIDI=68> e"),
    "{ [ \\staff<1> c2/1 ], [ \\staff<1> empty/2 \\clef<\"f\"> empty/2 ], [ \\staff<1> c/2 c ] }",
    ALTO("\\alter<0.3>(d/1) \\stacc(\\tie(d###/2 d###))"),
    "[ \\transposition<steps=-1, semitones=-2> \\key<\"e\"> d###/1 \\key<9> c10 \\key<\"g\"> c1 ]",
    "[ \\transposition<steps=-2, semitones=-2> \\key<1> d/1 e \\key<2> f ]",
    "{ [ \\meter<\"2/4\"> c/2 d \\meter<\"3/4\"> e/2. ], [ \\meter<\"4/8\"> c/2 d e/2. ] }",
    "{ [ \\staff<1> \\tieStart(c/2) _ ], [ \\staff<1> \\tie(c/2 c) ], [ \\staff<1> _/2 "
    "\\stacc(\\tieStop(c)) ] }",
    ALTO("d/2 \\instr<\"Oboe\", MIDI=68> e \\instr<\"Flute\", MIDI=73> f \\instr<\"Oboe\", "
         "MIDI=68> g"),
    ALTO("\\tempo<\"[1/4] = 1\"> d/2 \\tempo<\"[1/4] = 2\"> e \\tempo<\"[1/4] = 60\"> f"),
    ALTO("\\lyrics<\"/la li\">(d/4 e) \\text<\"a\x01z\"> f/2"),
    "[ \\clef<\"perc\"> f#2/4 c ]",
    ALTO("\\repeatBegin d/2 \\repeatBegin e \\repeatEnd f \\repeatEnd g \\repeatEnd"),
    ALTO("\\segno d/2 \\coda e \\dalSegno \\coda f"),
    "[ \\transposition<steps=-1, semitones=-2> c ]",
    "[ \\meter<\"1/4\"> \\transposition<steps=-1, semitones=-2> \\key<0> c "
    "\\transposition<steps=-2, semitones=-3> d ]",
    ALTO("\\key<9> d/2"),
    ALTO("\\hidden(d/4) \\noteFormat<size=0.5>(e)"),
    ALTO("\\wavyLine(\\trill(d/4) e)"),
    ALTO("\\wavyLine(d/4 e)"),
    ALTO("d/4 \\repeatEnd e"),
    ALTO("d/4 \\meter<\"3/4\"> e f g"),
    ALTO("\\text<\" \"> d/2"),
    "{ [ \\staff<1> c/1 ], [ \\staff<1> empty/4 \\i<\"p\"> empty/2. ] }",
    "{ [\\staff<1> c/1], [\\staff<1> d/1], [\\staff<1> e/1], [\\staff<1> f/1], [\\staff<1> g/1], "
    "[\\staff<1> a/1], [\\staff<1> b/1] }",
};

TABLE_TEST(every_format_keeps_the_music_or_says_what_it_lost, hard_cases)
{
    const gmn_format *format = NULL;
    for (size_t i = 0; (format = gmn_format_at(ctx, i)) != NULL; i++) {
        if ((gmn_format_traits(format) & READ_AND_WRITTEN) != READ_AND_WRITTEN)
            continue;
        gmn_status status = write_verified(ctx, hard_cases[row], format);
        const gmn_diagnostic *differs = find_diagnostic(ctx, "differs", "");
        ck_assert_msg(status == GMN_OK, "%s: %s", format->name, differs ? differs->message : "");
    }
}
