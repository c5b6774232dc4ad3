/* What counts as a difference between two scores, as notation and as sound. */
#include "core/buf.h"
#include "tests/support.h"

#include <gmn/compare.h>

/* The messages, joined by "; ". */
static char *differences_of(gmn_score *a, gmn_score *b, unsigned flags)
{
    gmn_buf text = { .arena = a->ctx->scratch };
    gmn_comparison *comparison = NULL;
    ck_assert_int_eq(gmn_score_compare(a, b, flags, &comparison), GMN_OK);
    const gmn_difference *each = NULL;
    for (size_t i = 0; (each = gmn_difference_at(comparison, i)) != NULL; i++)
        gmn_buf_printf(&text, "%s%s", i ? "; " : "", each->message);
    gmn_comparison_free(comparison);
    return gmn_buf_string(&text);
}

static char *differences(gmn_context *ctx, const char *a, const char *b, unsigned flags)
{
    return differences_of(must_read_text(ctx, NULL, a), must_read_text(ctx, NULL, b), flags);
}

#define IN(meter, music) "[ \\instr<\"Alto\"> \\meter<\"" meter "\"> " music " ]"
#define ALTO(music) IN("2/4", music)
#define PART(name, music) "[ \\instr<\"" name "\"> \\meter<\"2/4\"> " music " ]"

static const struct {
    const char *a, *b;
} same_music[] = {
    { ALTO("c/2 d"), ALTO("\\tie(c/4 c/8 c) \\tie(d/4. d/8)") },
    { ALTO("c/4 \\accent(d/2) e/4"), ALTO("c/4 \\tie(\\accent(d) | d) e") },
    { ALTO("c/4 _"), ALTO("c/4 _/8 empty") },
    { ALTO("{c/2, e}"), ALTO("{e/2, c}") },
    { "{ [ \\staff<1> e/4 f ], [ \\staff<1> c/2 ] }",
      "{ [ \\staff<1> c/2 ], [ \\staff<1> e/4 f ] }" },
    { "{ [ \\staff<1> e/2 ], [ \\staff<1> c/2 ] }", "[ {c/2, e} ]" },
    { ALTO("\\slur(c/8 d) e f"),
      ALTO("\\stemsDown \\sl<dy=2>(\\beam(c/8 d)) \\space<4> \\noteFormat<color=\"red\"> e f") },
    { ALTO("\\key<1> c/2 d"), ALTO("\\key<\"G\"> c/2 \\key<1> \\meter<\"2/4\"> \\newSystem d") },
    { "{" PART("Alto", "c/2") "," PART("Bass", "d0/2") "}",
      "{" PART("Bass", "d0/2") "," PART("Alto", "c/2") "}" },
    { "[ \\meter<\"2/4\"> \\key<\"G\"> f#1/4 g a/2 ]", "X:1\nM:2/4\nL:1/4\nK:G\nFG|A-A|]\n" },
    { ALTO("\\fermata<\"regular\">(c/2)"), ALTO("\\fermata(c/2)") },
    { ALTO("\\i<\"p\", before=\"sub.\"> c/2"), ALTO("\\text<\"sub.\"> \\i<\"p\"> c/2") },
    { ALTO("\\tempo<\"Largo\"> c/2"), ALTO("\\text<\"Largo\"> c/2") },
    { ALTO("\\key<1> \\trill<\"f#\">(e/2)"), ALTO("\\key<1> \\trill(e/2)") },
    { ALTO("c/2 \\repeatEnd<times=2> d"), ALTO("c/2 \\repeatEnd d") },
};

TABLE_TEST(the_same_music_written_otherwise_is_equal, same_music)
{
    ck_assert_str_eq(differences(ctx, same_music[row].a, same_music[row].b, 0), "");
    ck_assert_str_eq(differences(ctx, same_music[row].b, same_music[row].a, 0), "");
}

static const struct {
    const char *a, *b, *want;
} edits[] = {
    { ALTO("c/4 d e f#"), ALTO("c/4 d e f"), "Alto, bar 2, beat 2: F#4 became F4" },
    { ALTO("c/4 f#"), ALTO("c/4 g&"), "Alto, bar 1, beat 2: F#4 became Gb4" },
    { ALTO("c/2"), ALTO("\\alter<0.5>(c/2)"), "Alto, bar 1, beat 1: C4 became C4 +50 cents" },
    { ALTO("{c/2, e, g}"), ALTO("{c/2, g}"), "Alto, bar 1, beat 1: E4 removed" },
    { ALTO("c/4 d"), ALTO("c/4 d/8 _"),
      "Alto, bar 1, beat 2: length of D4 changed from 1/4 to 1/8" },
    { ALTO("\\tie(c/4 c)"), ALTO("c/4 c"),
      "Alto, bar 1, beat 1: length of C4 changed from 1/2 to 1/4; Alto, bar 1, beat 2: C4 added" },
    { ALTO("c/8 _ d/4"), ALTO("_/8 c d/4"), "Alto, bar 1, beat 1: C4 moved to beat 1.5" },
    { ALTO("c/2"), ALTO("\\grace(d/8) c/2"), "Alto, bar 1, beat 1: grace note D4 added" },
    { IN("6/8", "c/4. d"), IN("6/8", "c/4. e"), "Alto, bar 1, beat 2: D4 became E4" },
    { IN("2+3/8", "c/4 d/4."), IN("2+3/8", "c/4 e/4."), "Alto, bar 1, beat 2: D4 became E4" },
    { IN("3/4", "c/4 | d/2."), IN("3/4", "e/4 | d/2."), "Alto, bar 0, beat 3: C4 became E4" },
    { ALTO("c/4 \\stacc(d)"), ALTO("c/4 d"), "Alto, bar 1, beat 2: staccato removed" },
    { ALTO("\\i<\"p\"> c/2"), ALTO("\\i<\"f\"> c/2"),
      "Alto, bar 1, beat 1: dynamic \"p\" became \"f\"" },
    { ALTO("\\slur(c/8 d) e f"), ALTO("\\slur(c/8 d e) f"),
      "Alto, bar 1, beat 1.5: end of slur moved to beat 2" },
    { ALTO("\\verse<2, \"la di\">(c/4 d)"), ALTO("\\verse<2, \"la da\">(c/4 d)"),
      "Alto, bar 1, beat 2: verse 2 lyric \"di\" became \"da\"" },
    { ALTO("\\key<1> c/2"), ALTO("\\key<-2> c/2"),
      "Alto, bar 1, beat 1: key signature 1 sharp became 2 flats" },
    { ALTO("\\key<\"C\"> c/2"), ALTO("\\key<\"a\"> c/2"),
      "Alto, bar 1, beat 1: mode major became minor" },
    { IN("3/4", "c/2."), IN("6/8", "c/2."), "Alto, bar 1, beat 1: meter 3/4 became 6/8" },
    { ALTO("c/2"), ALTO("\\clef<\"f\"> c/2"), "Alto, bar 1, beat 1: clef G2 became F4" },
    { ALTO("c/2 \\repeatEnd d"), ALTO("c/2 d"), "Bar 1, end: repeat end removed" },
    { ALTO("\\title<\"Air\"> c/2"), ALTO("\\title<\"Jig\"> c/2"), "title \"Air\" became \"Jig\"" },
    { ALTO("c/2 d e f#"), ALTO("c/2 a b d e f"),
      "Bars 2-3: 2 bars added; Alto, bar 4 (now 6), beat 1: F#4 became F4" },
    { ALTO("c/2 d e f"), ALTO("c/2 e \\accent(f)"),
      "Bar 2: 1 bar removed; Alto, bar 4 (now 3), beat 1: accent added" },
    { ALTO("\\key<2> c/2 d"), ALTO("\\key<2> g/2 c d"), "Bar 1: 1 bar added" },
    { ALTO("c/8 d e f g/2"), ALTO("a/2 c/8 d e f# g/2"),
      "Bar 1: 1 bar added; Alto, bar 1 (now 2), beat 2.5: F4 became F#4" },
    { "[ c/4 d | e f ]", "[ c/4 d e f ]", "Bars 1-2: 2 bars lasting 1 became 1 bar lasting 1" },
    { "{" PART("Alto", "c/2") "," PART("Bass", "d0/2") "}",
      "{" PART("Alto", "c/2") "," PART("Tenor", "g0/2") "," PART("Bass", "e0/2") "}",
      "Tenor: part added; Bass, bar 1, beat 1: D3 became E3" },
    { "{ [ c/4 d e f ], [ g/4 a b c ] }", "{ [ g/4 a b d ] }",
      "Part 1: part removed; Part 2, bar 1, beat 4: C4 became D4" },
    { ALTO("\\stacc<type=\"heavy\">(c/2)"), ALTO("\\stacc(c/2)"),
      "Alto, bar 1, beat 1: staccato \"heavy\" became a plain staccato" },
    { ALTO("\\tempo<\"[1/4] = [1/8]\"> c/2"), ALTO("c/2"),
      "Bar 1, beat 1: tempo \"1/4=1/8\" removed" },
    { ALTO("c/2"), ALTO("\\text<\"a\x1B\"> c/2"), "Alto, bar 1, beat 1: text \"a?\" added" },
    { "{ [ e/1 ], [ c/1 ] }", "[ {c/1, e} ]", "2 parts became 1 part" },
    { "[ c/4 d | e f | g/1 ]", "[ c/4 d e f | a/1 ]",
      "Bars 1-2: 2 bars lasting 1 became 1 bar lasting 1; Part 1, bar 3 (now 2), beat 1: G4 became "
      "A4" },
};

TABLE_TEST(an_edit_is_named_with_its_place, edits)
{
    ck_assert_str_eq(differences(ctx, edits[row].a, edits[row].b, 0), edits[row].want);
    assert_no_diagnostics(ctx);
}

TEST(by_sound_repeats_are_unfolded_and_spelling_is_nothing)
{
    const char *folded = ALTO("\\repeatBegin c#/2 \\repeatEnd d");
    ck_assert_str_eq(differences(ctx, folded, ALTO("d&/2 d& d"), GMN_COMPARE_SOUND), "");
    ck_assert_str_eq(differences(ctx, folded, ALTO("d&/2 d& e"), GMN_COMPARE_SOUND),
                     "Alto, bar 2 (now 3), beat 1: D4 became E4");
}

#define SEQUENCE(events) "[ \\sequence<format=0, division=480> \\channel<2> " events " ]"

static const struct {
    const char *a, *b, *want;
} sequences[] = {
    { SEQUENCE("\\control<1, 10> c"), SEQUENCE("\\control<1, 20> c"),
      "Channel 2, bar 1, beat 1: controller 1 10 became 20" },
    { SEQUENCE("c \\bend<100> d"), SEQUENCE("c d"),
      "Channel 2, bar 1, beat 2: pitch bend 100 removed" },
    { SEQUENCE("c e*0 d/4"), SEQUENCE("c d"), "" },
    /* A bend of 2048 is a quarter tone. */
    { SEQUENCE("\\bend<2048> c"), "[ \\alter<0.5>(c) ]", "" },
};

TABLE_TEST(sequences_are_compared_with_their_controllers, sequences)
{
    ck_assert_str_eq(differences(ctx, sequences[row].a, sequences[row].b, 0), sequences[row].want);
}

static const char *const playings[] = { "false", "true" };

TABLE_TEST(timed_events_equal_their_score_played_either_way, playings)
{
    gmn_score *score = must_read_text(ctx, "gmn", ALTO("g/4 | \\stacc(c) \\trill(d) | e/2"));
    gmn_score *other = must_read_text(ctx, "gmn", ALTO("g/4 | \\stacc(c) \\trill(d) | f/2"));
    size_t size = 0;
    must_set(ctx, "literal", playings[row]);
    char *bytes = must_write(score, "midi", &size);
    must_set(ctx, "literal", NULL);
    must_set(ctx, "exact", "true");
    gmn_score *events = must_read(ctx, "midi", bytes, size);
    ck_assert_str_eq(differences_of(score, events, 0), "");
    ck_assert_str_eq(differences_of(events, other, 0), "Alto, bar 2, beat 1: E4 became F4");
}

/* Bars that are all different, or with a short period that leaves nothing unique to hold on to. */
static const uint32_t periods[] = { 100000, 5 };

static char *long_piece(gmn_context *ctx, uint32_t period, int extra_at, int left_out)
{
    gmn_buf text = { .arena = ctx->scratch };
    gmn_buf_text(&text, "[ \\meter<\"2/4\"> ");
    for (int bar = 1; bar <= 2000; bar++) {
        uint32_t n = (uint32_t)bar % period;
        gmn_buf_text(&text, bar == extra_at ? "c#/2 " : "");
        for (int i = 0; i < 4 && bar != left_out; i++, n /= 7)
            gmn_buf_printf(&text, "%c/8 ", "cdefgab"[n % 7]);
    }
    gmn_buf_text(&text, "]");
    return gmn_buf_string(&text);
}

TABLE_TEST(a_long_piece_is_realigned, periods)
{
    ck_assert_str_eq(differences(ctx, long_piece(ctx, periods[row], 0, 0),
                                 long_piece(ctx, periods[row], 10, 1990), 0),
                     "Bar 10: 1 bar added; Bar 1990: 1 bar removed");
}

TEST(scores_of_two_contexts_are_refused)
{
    gmn_context *other = gmn_context_new();
    gmn_score *foreign = NULL;
    gmn_comparison *comparison = NULL;
    ck_assert_int_eq(gmn_score_read(other, NULL, "[c]", 3, &foreign), GMN_OK);
    ck_assert_int_eq(gmn_score_compare(must_read_text(ctx, "gmn", "[c]"), foreign, 0, &comparison),
                     GMN_ERR_USAGE);
    ck_assert_ptr_null(comparison);
    gmn_score_free(foreign);
    gmn_context_free(other);
}
