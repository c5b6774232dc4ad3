/* Making the notation view of a score: bars, values, ties and beams. */
#include "tests/support.h"

#include "notation/notation.h"

static void describe_event(gmn_buf *text, const gmn_event *event)
{
    char name[GMN_PITCH_NAME_SIZE];
    GMN_EACH_LINKED(const gmn_mark, mark, event->marks)
        gmn_buf_text(text,
                     mark->tag->kind == GMN_TAG_TUPLET && mark->edge == GMN_EDGE_START ? "<" : "");
    gmn_buf_text(text, event->beam == GMN_BEAM_BEGIN ? "[" : "");
    gmn_buf_text(text, event->notes ? "" : event->whole_measure ? "R" : "r");
    GMN_EACH_LINKED(const gmn_note, note, event->notes)
        gmn_buf_printf(text, "%s%s", gmn_pitch_name(note->pitch, false, name),
                       note->accidental ? "!" : "");
    if (!event->whole_measure)
        gmn_buf_printf(text, "%d%.*s", (int)event->value.den, event->dots, "....");
    if (event->actual != event->normal)
        gmn_buf_printf(text, "(%d:%d)", event->actual, event->normal);
    gmn_buf_text(text, event->notes && event->notes->tie_start ? "~" : "");
    gmn_buf_text(text, event->beam == GMN_BEAM_END ? "]" : "");
    GMN_EACH_LINKED(const gmn_mark, mark, event->marks)
        gmn_buf_text(text,
                     mark->tag->kind == GMN_TAG_TUPLET && mark->edge == GMN_EDGE_STOP ? ">" : "");
}

/* Name, ! for an accidental, value, ~ for a tie; [beams] and <tuplets>; ';' between voices. */
static const char *describe(gmn_context *ctx, const char *gmn)
{
    const gmn_notation *notation = gmn_notation_from_score(must_read_text(ctx, "gmn", gmn));
    gmn_buf text = { .arena = ctx->scratch };
    GMN_EACH(gmn_part *, part, notation->parts) {
        GMN_EACH(gmn_part_voice *, voice, (*part)->voices) {
            uint32_t measure = 0;
            gmn_buf_text(&text, text.size ? "; " : "");
            GMN_EACH(gmn_event *, event, (*voice)->events) {
                for (; measure < (*event)->measure; measure++)
                    gmn_buf_text(&text, "| ");
                describe_event(&text, *event);
                gmn_buf_char(&text, ' ');
            }
        }
    }
    return squeezed(ctx, gmn_buf_string(&text));
}

#define IN(meter, notes) "[ \\meter<\"" meter "\"> " notes " ]"

static const struct {
    const char *gmn, *drawn;
} scores[] = {
    /* Bars */
    { IN("3/4", "c/2 d e"), "c2 d4~ | d4 e2" },
    { IN("3/4", "c/4 | d/2. e/4"), "c4 | d2. | e4" },
    { "[ c/1 d/2 ]", "c1 | d2" },
    { "[ c/1 d/2 | e ]", "c1 d2 | e2" },
    { IN("3/4", "_*3/2 c/4"), "R | R | c4" },
    { "{ " IN("2/4", "c/2 d") ", [ e/4 ] }", "c2 | d2 ; e4 r4 | R" },
    /* Values */
    { IN("4/4", "c*5/8 d/4."), "c2~ c8 d4." },
    { IN("6/8", "c*5/8 d/8"), "c4.~ c4 d8" },
    { IN("4/4", "c/8 d/2 e/4."), "c8 d2 e4." },
    { IN("4/4", "{c/2, e/4} d/2"), "c2 d2 ; e4" },
    { IN("4/4", "\\dispDur<1, 2>(c/4)"), "c2(2:1)" },
    { IN("4/4", "c*490ms d*1010ms"), "c4 d2" },
    { IN("4/4", "\\trem<pitch=\"{e, g}\">(c/2) d/2"), "c2(2:1) eg2(2:1) d2" },
    { IN("4/4", "c/1024. d/1024."), "[c1024. d1024.]" },
    /* Tuplets */
    { IN("2/4", "c/12 d e f/6 g/12"), "<[c8(3:2) d8(3:2) e8(3:2)]> <f4(3:2) g8(3:2)>" },
    { IN("2/4", "c*5/12 d/12"), "c4~ <c4(3:2) d8(3:2)>" },
    { IN("1/4", "c/20 d e f/10"), "<[c16(5:4) d16(5:4) e16(5:4) f8(5:4)]>" },
    { IN("3/8", "\\tuplet<\"2\">(c/8. d)"), "<[c8(2:3) d8(2:3)]>" },
    { IN("1/4", "\\tuplet<\"\">(c/6 d/12)"), "c4(3:2) d8(3:2)" },
    /* Beams */
    { IN("6/8", "c/8 d e f _ g"), "[c8 d8 e8] f8 r8 g8" },
    { IN("3/4", "c/8 | d e f g a/4"), "c8 | [d8 e8] [f8 g8] a4" },
    { IN("2/4", "\\beam(c/8 d e) f \\beamsOff g a"), "[c8 d8 e8] f8 | g8 a8" },
    /* Accidentals */
    { IN("4/4", "\\key<1> f# f f f# f# c# c#2 \\acc(d)"), "f#4 f!4 f4 f#!4 | f#4 c#!4 c#!4 d!4" },
    { IN("2/4", "c/4 c#/2 c#/4"), "c4 c#!4~ | c#4 c#!4" },
    /* A clarinet in B flat reads a tone higher, in D major. */
    { "[ \\instr<\"Clarinet\", transp=\"B&\"> e b& ]", "f#4 c!4" },
};

TABLE_TEST(typed_music_becomes_good_notation, scores)
{
    ck_assert_str_eq(describe(ctx, scores[row].gmn), scores[row].drawn);
}

static const struct {
    const char *gmn;
    gmn_tag_kind kind;
    uint32_t measure;
    gmn_frac offset;
} directions[] = {
    { IN("2/4", "c d \\text<\"x\"> | e"), GMN_TAG_TEXT, 0, { 1, 2 } },
    { IN("2/4", "c d | \\text<\"x\"> e"), GMN_TAG_TEXT, 1, { 0, 1 } },
    { IN("2/4", "c d \\fine e"), GMN_TAG_FINE, 0, { 1, 2 } },
    { IN("2/4", "c d \\key<2> | e"), GMN_TAG_KEY, 1, { 0, 1 } },
    { IN("2/4", "c \\repeatEnd d"), GMN_TAG_REPEAT_END, 0, { 1, 4 } },
    { "{ [\\staff<1> c \\clef<\"f\"> d], [\\staff<1> c \\clef<\"f\"> d] }",
      GMN_TAG_CLEF,
      0,
      { 1, 4 } },
};

TABLE_TEST(a_direction_is_placed_once_on_its_side_of_the_bar, directions)
{
    const gmn_notation *notation =
        gmn_notation_from_score(must_read_text(ctx, "gmn", directions[row].gmn));
    int found = 0;
    GMN_EACH(const gmn_direction, direction, notation->parts.at[0]->directions) {
        if (direction->tag->kind == directions[row].kind) {
            ck_assert_uint_eq(direction->measure, directions[row].measure);
            assert_frac(direction->offset, directions[row].offset.num, directions[row].offset.den);
            found++;
        }
    }
    ck_assert_int_eq(found, 1);
}

TEST(a_pickup_is_not_counted)
{
    const gmn_notation *notation =
        gmn_notation_from_score(must_read_text(ctx, "gmn", IN("2/4", "c | d e \\bar<7> f g a")));
    static const char *const numbers[] = { "0", "1", "7", "8" };
    ck_assert_uint_eq(notation->measures.count, 4);
    for (size_t i = 0; i < 4; i++)
        ck_assert_str_eq(notation->measures.at[i].number, numbers[i]);
    ck_assert(notation->measures.at[0].implicit);
}

TEST(a_short_note_after_a_dotted_one_has_a_hook)
{
    const gmn_notation *notation =
        gmn_notation_from_score(must_read_text(ctx, "gmn", IN("1/4", "c/8. d/16")));
    gmn_beam beams[GMN_MOST_BEAMS];
    ck_assert_uint_eq(gmn_event_beams(notation->parts.at[0]->voices.at[0], 1, beams), 2);
    ck_assert_int_eq(beams[0], GMN_BEAM_END);
    ck_assert_int_eq(beams[1], GMN_BEAM_HOOK_BACK);
}
