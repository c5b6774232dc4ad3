/* Joining, stacking and the composer's edits: small cases, and their laws on random scores. */
#include "tests/edit/edited.h"
#include "tests/robust/random_score.h"

#include <gmn/compare.h>
#include <gmn/compose.h>
#include <gmn/info.h>
#include <gmn/score.h>

enum { SEEDS = 30 };

static void release(void *score)
{
    gmn_score_free(score);
}

static gmn_score *kept(gmn_context *ctx, gmn_status status, gmn_score *const *score)
{
    ck_assert_msg(status == GMN_OK, "%s",
                  status ? gmn_diagnostic_message(gmn_diagnostic_at(ctx, 0)) : "");
    gmn_arena_defer(ctx->scratch, release, *score);
    return *score;
}

static gmn_score *edited(gmn_score *score, const char *name, const char *value)
{
    gmn_score *out = NULL;
    return kept(score->ctx, gmn_score_edit(score, name, value, &out), &out);
}

static gmn_score *joined(const gmn_score *a, const gmn_score *b, unsigned flags)
{
    gmn_score *out = NULL;
    return kept(a->ctx, gmn_score_join((const gmn_score *[]){ a, b }, 2, flags, &out), &out);
}

static gmn_score *gmn(gmn_context *ctx, const char *text)
{
    return must_read_text(ctx, "gmn", text);
}

static void assert_same(gmn_score *a, gmn_score *b)
{
    gmn_comparison *comparison = NULL;
    ck_assert_int_eq(gmn_score_compare(a, b, 0, &comparison), GMN_OK);
    const gmn_difference *difference = gmn_difference_at(comparison, 0);
    if (difference)
        ck_abort_msg("%s: %s\n%.1500s\n%.1500s", difference->kind, difference->message,
                     must_write(a, "gmn", NULL), must_write(b, "gmn", NULL));
    gmn_comparison_free(comparison);
}

static const struct {
    const char *name, *value, *gmn, *wanted;
} edits[] = {
    { "stretch", "2", "[ \\meter<\"2/4\"> c1/4 d/8 e | f/2 ]",
      "[ \\meter<\"2/4\"> c1/2 d/4 e f/1 ]" },
    { "stretch", "2/3", "[ \\meter<\"2/4\"> c1/8 d e f/4. ]",
      "[ \\meter<\"2/4\"> c1/12 d e f/4 ]" },
    { "stretch", "1/2", "[ \\meter<\"2/4\"> g0/4 | \\slur(c1/2 | d) ]",
      "[ \\meter<\"2/4\"> g0/8 | \\slur(c1/4 d) ]" },
    { "invert", "C4", "[ c1 e g b&0 ]", "[ c1 a&0 f d1 ]" },
    { "invert-in-key", "d1", "[ \\key<2> d1 e f# a g# ]", "[ \\key<2> d1 c# b0 g a& ]" },
    { "invert", "C4", "[ \\clef<\"perc\"> f1 c2 ]", "[ \\clef<\"perc\"> f1 c2 ]" },
    { "retrograde", NULL, "[ \\meter<\"2/4\"> \\slur(c1/8 d) \\stacc(e/4) \\tie(f/4 f/8) g ]",
      "[ \\meter<\"2/4\"> g1/8 \\tie(f/8 f/4) \\stacc(e/4) \\slur(d/8 c) ]" },
    { "retrograde", NULL,
      "[ \\meter<\"2/4\"> \\key<1> \\intens<\"p\"> \\cresc(c1/4 d) \\key<-1> \\intens<\"f\"> e/2 ]",
      "[ \\meter<\"2/4\"> \\key<-1> \\intens<\"f\"> e1/2 \\key<1> \\intens<\"p\"> \\dim(d/4 c) ]" },
    { "retrograde", NULL, "[ \\meter<\"3/4\"> \\lyrics<\"ho-ly night\">(c1/4 d e) ]",
      "[ \\meter<\"3/4\"> \\lyrics<\"night ly-ho\">(e1/4 d c) ]" },
    /* A syllable starts its melisma. */
    { "retrograde", NULL, "[ \\meter<\"3/4\"> \\lyrics<\"A--men\">(\\slur(c1/4 d) e) ]",
      "[ \\meter<\"3/4\"> \\lyrics<\"men-A\">(e1/4 \\slur(d c)) ]" },
    /* The opening had no key and no dynamic, and a dynamic keeps off rests. */
    { "retrograde", NULL, "[ \\meter<\"2/4\"> c1/2 \\key<2> \\intens<\"p\"> d/4 _ ]",
      "[ \\meter<\"2/4\"> \\key<2> _/4 \\intens<\"p\"> d1 \\key<0> "
      "\\intens<\"mf\", printed=\"false\"> c/2 ]" },
    { "retrograde", NULL, "[ \\meter<\"2/4\"> c1/4 \\grace(e/16) d/4 \\repeatEnd ]",
      "[ \\meter<\"2/4\"> \\grace(e1/16) d/4 c \\grace(e/16) d/4 c \\endBar ]" },
};

TABLE_TEST(an_edit_gives_what_a_composer_means_by_it, edits)
{
    assert_same(gmn(ctx, edits[row].wanted),
                edited(gmn(ctx, edits[row].gmn), edits[row].name, edits[row].value));
}

TEST(inverting_says_that_chord_symbols_no_longer_fit)
{
    ck_assert_ptr_null(
        strstr(must_write(edited(gmn(ctx, "[ \\harmony<\"C\"> c1 ]"), "invert", "G4"), "gmn", NULL),
               "harmony"));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "dropped", "chord symbols"));
}

TEST(a_run_of_empty_bars_ends_at_a_rehearsal_mark)
{
    const char *part = "[ \\meter<\"2/4\"> c1/2 _ _ _ \\mark<\"A\"> _ _ c _ c ]";
    assert_contains(
        squeezed(ctx, must_write(edited(gmn(ctx, part), "multi-bar-rests", NULL), "gmn", NULL)),
        "c1/2 \\mrest<3> _ _ _ \\mark<\"A\"> \\mrest<2> _ _ c _ c");
}

static const char *const joins[][3] = {
    /* Parts are found by name, and one that is absent rests. */
    { "{ [ \\instr<\"Flute\"> \\meter<\"2/4\"> c2/2 ], [ \\instr<\"Oboe\"> \\meter<\"2/4\"> e1/2 ] "
      "}",
      "[ \\instr<\"oboe\"> \\meter<\"3/4\"> g1/2. ]",
      "{ [ \\instr<\"Flute\"> \\meter<\"2/4\"> c2/2 \\meter<\"3/4\"> _/2. ], [ \\instr<\"Oboe\"> "
      "\\meter<\"2/4\"> e1/2 \\meter<\"3/4\"> g/2. ] }" },
    /* Other names go by order, unless they are those of different instruments. */
    { "{ [ \\instr<\"Flute\"> \\meter<\"C\"> c2/1 ], [ \\instr<\"Violin 1\"> \\meter<\"C\"> e1/1 ] "
      "}",
      "{ [ \\instr<\"Violino I\"> \\meter<\"C\"> g1/1 ], [ \\instr<\"Oboe\"> \\meter<\"C\"> a1/1 ] "
      "}",
      "{ [ \\instr<\"Flute\"> \\meter<\"C\"> c2/1 _ ], [ \\instr<\"Violin 1\"> \\meter<\"C\"> e1/1 "
      "g ], "
      "[ \\instr<\"Oboe\"> \\meter<\"C\"> _/1 a1 ] }" },
    /* A piece with no key is in C, and its repeat starts with it. */
    { "[ \\key<2> \\meter<\"2/4\"> d1/2 \\endBar ]", "[ \\meter<\"2/4\"> c1/2 \\repeatEnd ]",
      "[ \\key<2> \\meter<\"2/4\"> d1/2 \\repeatBegin \\key<0> c \\repeatEnd ]" },
};

TABLE_TEST(scores_are_joined, joins)
{
    assert_same(gmn(ctx, joins[row][2]),
                joined(gmn(ctx, joins[row][0]), gmn(ctx, joins[row][1]), 0));
}

TEST(a_join_restates_only_what_changes)
{
    gmn_score *piece = gmn(ctx, "[ \\clef<\"f\"> \\key<1> \\meter<\"2/4\"> g0/2 ]");
    const char *text = must_write(joined(piece, piece, 0), "gmn", NULL);
    const char *after_first_note = strstr(text, "g0");
    ck_assert_msg(!strchr(after_first_note, '\\'), "%s", text);
}

TEST(joined_movements_keep_their_titles_tempos_and_jumps)
{
    gmn_score *first =
        gmn(ctx, "[ \\title<\"Prelude\"> \\meter<\"2/4\"> \\tempo<\"[1/4] = 60\"> c1/2 ]");
    gmn_score *second = gmn(ctx, "[ \\title<\"Minuet\"> \\meter<\"2/4\"> d1/2 \\daCapo ]");
    const gmn_info *info = NULL;
    ck_assert_int_eq(gmn_score_info(joined(first, second, GMN_JOIN_AS_MOVEMENTS), &info), GMN_OK);
    ck_assert_str_eq(info->movements[1]->title, "Minuet");
    /* Two beats at 60, and twice two at the 120 of a piece that gives no tempo. */
    ck_assert_double_eq_tol(info->seconds, 4, 0.01);
}

TEST(stacking_pads_and_says_where_scores_disagree)
{
    const gmn_score *both[] = { gmn(ctx, "[ \\meter<\"2/4\"> c1/2 d e \\repeatEnd ]"),
                                gmn(ctx, "[ \\meter<\"2/4\"> g1/2 \\meter<\"4/8\"> a ]") };
    gmn_score *out = NULL;
    assert_contains(
        squeezed(ctx, must_write(kept(ctx, gmn_score_stack(both, 2, &out), &out), "gmn", NULL)),
        "a _");
    ck_assert_uint_eq(find_diagnostic(ctx, "approximated", "different meters")->place.bar, 2);
    ck_assert_uint_eq(find_diagnostic(ctx, "approximated", "repeat")->place.bar, 3);
}

TEST(rhythm_and_pitches_are_borrowed)
{
    gmn_score *tune = gmn(
                  ctx,
                  "[ \\meter<\"4/4\"> \\lyrics<\"a b c  d\">(\\slur(c1/4 d) \\tie(e/8 e) f/4) ]"),
              *out = NULL;
    gmn_score *other = gmn(ctx, "[ \\meter<\"3/4\"> g1/2 _/8 {a, c2} ]");
    assert_same(
        gmn(ctx, "[ \\meter<\"3/4\"> \\lyrics<\"a  b c  d\">(\\slur(c1/2 _/8 d) e/2 _/8 f) ]"),
        kept(ctx, gmn_score_with_rhythm_of(tune, other, &out), &out));
    assert_same(gmn(ctx, "[ \\meter<\"4/4\"> \\lyrics<\"a b c  d\">(\\slur(g1/4 {a, c2}) "
                         "\\tie(g1/8 g) {a/4, c2}) ]"),
                kept(ctx, gmn_score_with_pitches_of(tune, other, &out), &out));
}

TEST(borrowed_pitches_sound_the_same_on_a_transposing_instrument)
{
    gmn_score *clarinet = gmn(ctx, "[ \\transposition<steps=-1, semitones=-2> c1/2 d ]");
    gmn_score *out = NULL;
    assert_same(clarinet, kept(ctx, gmn_score_with_pitches_of(clarinet, clarinet, &out), &out));
}

TEST(the_signs_of_a_filling_end_with_it)
{
    gmn_score *frame = gmn(ctx, "[ \\meter<\"2/4\"> c1/2 ref<a> g1/2 ]"), *out = NULL;
    gmn_score *motif = gmn(ctx, "[ \\instr<\"Oboe\"> \\key<2> \\meter<\"3/4\"> d2/2. ]");
    assert_same(gmn(ctx, "[ \\meter<\"2/4\"> c1/2 \\key<2> \\meter<\"3/4\"> d2/2. \\key<0> "
                         "\\meter<\"2/4\"> g1/2 ]"),
                kept(ctx, gmn_score_fill(frame, "a", motif, &out), &out));
}

TEST(holes_are_filled)
{
    gmn_score *frame = gmn(ctx, "[ \\meter<\"2/4\"> ref<a> g1/2 ref<a> ]"), *out = NULL;
    gmn_score *motif = gmn(ctx, "[ \\title<\"Motif\"> \\slur(c2/4 d) \\endBar ]");
    assert_same(gmn(ctx, "[ \\meter<\"2/4\"> \\slur(c2/4 d) g1/2 \\slur(c2/4 d) ]"),
                kept(ctx, gmn_score_fill(frame, "a", motif, &out), &out));
    ck_assert_int_eq(gmn_score_fill(frame, "b", motif, &out), GMN_ERR_USAGE);
    ck_assert_ptr_null(out);
}

static gmn_score *at_random(gmn_context *ctx, int seed)
{
    return gmn(ctx, random_score(ctx, (uint32_t)seed));
}

TEST_ROWS(twice_backwards_is_the_original_as_played, SEEDS)
{
    gmn_score *score = edited(at_random(ctx, row), "unfold", NULL);
    assert_same(score, edited(edited(score, "retrograde", NULL), "retrograde", NULL));
}

TEST_ROWS(twice_inverted_is_the_original, SEEDS)
{
    gmn_score *score = at_random(ctx, row);
    assert_same(score, edited(edited(score, "invert", "Eb4"), "invert", "Eb4"));
    assert_same(score, edited(edited(score, "invert-in-key", "A3"), "invert-in-key", "A3"));
}

TEST_ROWS(joining_is_associative, SEEDS)
{
    gmn_score *a = at_random(ctx, 3 * row), *b = at_random(ctx, 3 * row + 1),
              *c = at_random(ctx, 3 * row + 2);
    assert_same(joined(joined(a, b, 0), c, 0), joined(a, joined(b, c, 0), 0));
}

TEST_ROWS(stacking_the_parts_gives_the_score, SEEDS)
{
    enum { MOST_PARTS = 8 };
    gmn_score *score = at_random(ctx, row), *out = NULL;
    const gmn_info *info = NULL;
    const gmn_score *parts[MOST_PARTS];
    size_t count = 0;
    ck_assert_int_eq(gmn_score_info(score, &info), GMN_OK);
    for (; count < MOST_PARTS && info->parts[count]; count++)
        parts[count] = edited(score, "parts", gmn_arena_printf(ctx->scratch, "%zu", count + 1));
    assert_same(score, kept(ctx, gmn_score_stack(parts, count, &out), &out));
    assert_no_diagnostics(ctx);
}
