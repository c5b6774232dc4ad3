/* The order of playing: repeats, endings and jumps. */
#include "tests/performance/played.h"

static const played_case repeats[] = {
    { "[ c \\repeatBegin d e \\repeatEnd f ]", "c d e d e f" },
    { "[ \\repeatBegin<3> c \\repeatEnd d ]", "c c c d" },
    { "[ \\repeatBegin c \\repeatEnd<times=4> d ]", "c c c c d" },
    { "[ \\repeatBegin c \\repeatEnd<times=1> d ]", "c d" },
    { "[ \\repeatBegin c \\repeatEnd \\repeatBegin d \\repeatEnd ]", "c c d d" },
    /* Nested. */
    { "[ \\repeatBegin c \\repeatBegin d \\repeatEnd e \\repeatEnd ]", "c d d e c d d e" },
    { "[ \\repeatBegin \\repeatBegin c \\repeatEnd d \\repeatEnd ]", "c c d c c d" },
    { "[ \\repeatBegin c \\repeatBegin d \\repeatEnd \\repeatEnd ]", "c d d c d d" },
    { "[ \\repeatBegin \\repeatBegin c \\volta<\"1\">(d) \\repeatEnd \\volta<\"2\">(e) f "
      "\\repeatEnd ]",
      "c d c e f c d c e f" },
    /* Implied starts. */
    { "[ c d \\repeatEnd e \\repeatEnd ]", "c d c d e e" },
    { "[ c \\doubleBar d \\repeatEnd ]", "c d c d" },
    { "[ c \\repeatEnd d \\doubleBar e \\repeatEnd ]", "c c d e e" },
    { "[ c \\volta<\"1\">(d) \\repeatEnd \\volta<\"2\">(e) f \\repeatEnd ]", "c d c e f f" },
    { "[ c \\volta<\"1\">(d) \\repeatEnd \\volta<\"2\">(e) f \\volta<\"1\">(g) \\repeatEnd "
      "\\volta<\"2\">(a) ]",
      "c d c e f g f a" },
    /* Endings. */
    { "[ \\repeatBegin c \\volta<\"1.\">(d) \\repeatEnd \\volta<\"2.\">(e) f ]", "c d c e f" },
    { "[ \\repeatBegin c \\volta<\"1.\">(d \\repeatEnd) e ]", "c d c e" },
    { "[ \\repeatBegin c \\volta<\"1.\">(d) e \\repeatEnd \\volta<\"2.\">(f) ]", "c d e c f" },
    { "[ \\repeatBegin c \\volta<\"1,2\">(d) \\repeatEnd e ]", "c d c d c e" },
    { "[ \\repeatBegin c \\volta<\"1-3\">(d) \\repeatEnd \\volta<\"4\">(e) ]", "c d c d c d c e" },
    { "[ c \\volta<\"1,3\">(d) \\repeatEnd \\volta<\"2\">(e) \\repeatEnd \\volta<\"4\">(f) ]",
      "c d c e c d c f" },
    { "[ c \\volta<\"2\">(d) \\volta<\"1\">(e) \\repeatEnd f ]", "c e c d f" },
    { "[ c \\volta<\"1\">(d) \\repeatEnd \\volta<\"2\">(\\repeatBegin e) f \\repeatEnd ]",
      "c d c e f e f" },
    { "[ c \\voltaBegin<\"1\"> d \\repeatEnd \\voltaBegin<\"2\"> e \\doubleBar f \\repeatEnd "
      "]",
      "c d c e f f" },
    { "[ c \\repeatBegin \\volta<\"1\">(d) \\repeatEnd \\volta<\"2\">(e) ]", "c d e" },
    { "[ c \\volta<\"1\">(d) \\volta<\"2\">(e) ]", "c d e" },
    /* As the 1997 specification writes them. */
    { "[ \\repeatBegin c \\repeatEnd<1>(d) e ]", "c d c e" },
    { "[ \\repeatBegin<3> c \\repeatEnd<1>(d) \\repeatEnd<2>(e) f ]", "c d c e c f" },
    /* Any voice speaks for all. */
    { "{ [ c d e ], [ f \\repeatBegin g \\repeatEnd a ] }", "c d d e | f g g a" },
    { "{ [ \\repeatBegin c \\repeatEnd ], [ \\repeatBegin e \\repeatEnd ] }", "c c | e e" },
    { "[ c \\volta<\"1\">(d) \\repeatEnd \\voltaBegin<\"2\"> e \\repeatBegin f \\repeatEnd ]",
      "c d c e f f" },
};

PLAYED_TEST(repeats_and_endings_are_unfolded, repeats, melody)

static const played_case jumps[] = {
    { "[ c d \\daCapo ]", "c d c d" },
    { "[ c \\fine d \\daCapoAlFine ]", "c d c" },
    { "[ c \\segno d \\dalSegno e ]", "c d d e" },
    { "[ c \\segno d \\fine e \\dalSegnoAlFine ]", "c d e d" },
    { "[ c \\segno d \\daCoda e \\dalSegno \\coda f ]", "c d e d f" },
    { "[ c \\coda d \\daCapo \\coda e ]", "c d c e" },
    { "[ c \\daCoda d \\daCapo e ]", "c d c e" },
    { "[ c \\fine d \\daCapoAlFine e ]", "c d c" },
    { "[ c \\fine d \\daCapoAlFine \\endBar e \\fine f \\daCapoAlFine ]", "c d c e f e" },
    { "[ c \\fine d ]", "c d" },
    { "[ c \\dalSegno d ]", "c d" },
    { "[ \\segno<id=1> c \\segno<id=2> d \\dalSegno<id=1> ]", "c d c d" },
    /* After a jump repeats are left out and last endings taken, but not in the coda. */
    { "[ c \\repeatEnd \\fine d \\repeatEnd \\daCapoAlFine ]", "c c d d c" },
    { "[ c \\repeatEnd \\fine d \\daCapoAlFine<repeats=\"true\"> ]", "c c d c c" },
    { "[ c \\volta<\"1\">(d) \\repeatEnd \\volta<\"2\">(e) \\fine f \\daCapoAlFine ]",
      "c d c e f c e" },
    { "[ c \\daCoda d \\daCapo \\coda \\repeatBegin e \\repeatEnd ]", "c d c e e" },
    { "[ \\repeatBegin c \\fine d \\daCapo e \\repeatEnd ]", "c d e c d c" },
    { "[ \\playOrder<\"A B A\"> \\mark<\"A\"> c \\repeatEnd \\mark<\"B\"> d ]", "c c d c c" },
    { "[ \\playOrder<\"B A\"> g \\mark<\"A\"> c \\mark<\"B\"> d \\repeatEnd ]", "g d d c" },
    { "[ \\playOrder<\"A\"> \\mark<\"A\"> c \\mark<\"B\"> d ]", "c" },
    { "[ \\playOrder<\"X\"> \\mark<\"A\"> c \\mark<\"B\"> d ]", "c d" },
    { "[ c \\coda d \\daCapo e ]", "c d c d e" },
};

PLAYED_TEST(jumps_are_taken_once, jumps, melody)

static const played_case ties[] = {
    { "[ \\tie(c c/8) c ]", "60@0+3/2 60@3/2+1/2" },
    { "[ \\tie({c, e} {c, g} c) ]", "60@0+3 64@0+1 67@1+1" },
    { "{ [ \\staff<1> \\tieStart(c) _ ], [ \\staff<1> _ \\tieStop(c) ] }", "60@0+2" },
    { "{ [ \\tieStart(c) _ ], [ _ \\tieStop(c) ] }", "60@0+1 | 60@1+1" },
    { "{ [ \\staff<1> _ c/2 ], [ \\staff<1> \\tie(c c) ] }", "60@0+2 60@1+2" },
    { "[ \\tieBegin c \\volta<\"1\">(c \\tieEnd) \\repeatEnd \\volta<\"2\">(\\tieStop(c)) ]",
      "60@0+2 60@2+2" },
    { "[ \\tieBegin c \\volta<\"1\">(c \\tieEnd) \\repeatEnd \\volta<\"2\">(d) ]",
      "60@0+2 60@2+1 62@3+1" },
    { "[ \\tieBegin c \\repeatBegin c \\tieEnd d \\repeatEnd ]", "60@0+2 62@2+1 60@3+1 62@4+1" },
    /* A note held across a jump ends there. */
    { "{ [ c \\repeatEnd d ], [ e/2 ] }", "60@0+1 60@1+1 62@2+1 | 64@0+1 64@1+2" },
};

PLAYED_TEST(ties_join_what_meets_after_unfolding, ties, timing)

static const char *const endless[] = {
    "[ \\repeatBegin<2000000000> c/64 \\repeatEnd ]",
    "[ \\repeatEnd<times=2000000000> c ]",
    ("[ \\repeatBegin<999> \\repeatBegin<999> \\repeatBegin<999> _/64 \\repeatEnd "
     "\\repeatEnd \\repeatEnd ]"),
    "[ \\trill(c*9999) ]",
    "[ \\trem<1024>(c*999) ]",
};

static void play_endless(gmn_context *ctx, void *gmn)
{
    play(ctx, gmn);
}

TABLE_TEST(unfolding_stops_at_the_limit, endless)
{
    must_set(ctx, "max-events", "10000");
    ck_assert_int_eq(gmn_run(ctx, play_endless, (void *)endless[row]), GMN_ERR_LIMIT);
}
