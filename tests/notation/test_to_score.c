/* Making a score from the notation view, as a reader does. */
#include "tests/support.h"

#include "notation/notation.h"

typedef struct {
    gmn_notation *notation;
    gmn_score *score;
    gmn_part *part;
} builder;

static void direct(const builder *b, gmn_tag *tag, uint32_t measure, gmn_frac offset, gmn_edge edge)
{
    gmn_notation_add_direction(b->notation, b->part,
                               (gmn_direction){ tag, offset, measure, GMN_ALL_STAVES, edge });
}

static builder begin(gmn_context *ctx, const char *meter)
{
    builder b = { .score = gmn_score_create_in(ctx->scratch) };
    b.notation = gmn_notation_new(b.score);
    b.part = gmn_notation_add_part(b.notation);
    direct(&b, gmn_tag_with_text(b.score, GMN_TAG_METER, meter), 0, GMN_FRAC_ZERO, GMN_EDGE_NONE);
    return b;
}

/* Times are in 48ths of a whole note; names are those of a chord's notes. */
static gmn_event *add(const builder *b, size_t measure, int offset, int length, const char *names)
{
    gmn_part_voice *voice = gmn_notation_voice(b->notation, b->part, 1);
    gmn_event *event = gmn_notation_add_event(b->notation, voice, measure,
                                              gmn_frac_make(offset, 48), gmn_frac_make(length, 48));
    for (gmn_pitch pitch; gmn_pitch_scan(&names, 4, &pitch); names += *names == ' ')
        gmn_notation_add_note(b->notation, event, pitch);
    return event;
}

static void span(const builder *b, gmn_tag *tag, gmn_event *first, gmn_event *last)
{
    gmn_notation_add_mark(b->notation, &first->marks, tag, GMN_EDGE_START);
    gmn_notation_add_mark(b->notation, &last->marks, tag, GMN_EDGE_STOP);
}

static const char *finish(const builder *b)
{
    gmn_notation_to_score(b->notation);
    return squeezed(b->score->ctx, must_write(b->score, "gmn", NULL));
}

TEST(marks_on_neighbours_share_a_range_and_crossing_ranges_use_begin_and_end)
{
    builder b = begin(ctx, "4/4");
    gmn_event *c = add(&b, 0, 0, 12, "c"), *d = add(&b, 0, 12, 12, "d"),
              *e = add(&b, 0, 24, 12, "e");
    span(&b, gmn_tag_new(b.score, GMN_TAG_SLUR), c, d);
    span(&b, gmn_tag_new(b.score, GMN_TAG_SLUR), d, e);
    gmn_notation_add_mark(b.notation, &c->marks, gmn_tag_new(b.score, GMN_TAG_STACC),
                          GMN_EDGE_NONE);
    gmn_notation_add_mark(b.notation, &d->marks, gmn_tag_new(b.score, GMN_TAG_STACC),
                          GMN_EDGE_NONE);
    assert_contains(finish(&b), "\\slur(\\stacc(c1/4 \\slurBegin d)) e \\slurEnd ]");
}

TEST(part_of_a_chord_is_tied_note_by_note)
{
    builder b = begin(ctx, "4/4");
    add(&b, 0, 0, 24, "c e")->notes->tie_start = true;
    add(&b, 0, 24, 24, "c e")->notes->tie_stop = true;
    assert_contains(finish(&b), "{\\tieBegin:1 c1/2, e} {c1/2 \\tieEnd:1, e}");
}

TEST(a_direction_inside_a_note_gets_a_voice_of_its_own)
{
    builder b = begin(ctx, "4/4");
    add(&b, 0, 0, 48, "c");
    direct(&b, gmn_tag_with_text(b.score, GMN_TAG_HARMONY, "G7"), 0, (gmn_frac){ 1, 2 },
           GMN_EDGE_NONE);
    assert_contains(finish(&b), "[ \\staff<1> \\auto<harmonyPos=\"above\"> "
                                "\\meter<\"4/4\"> empty/2 \\harmony<\"G7\"> empty ]");
}

TEST(syllables_of_a_bar_share_a_tag)
{
    builder b = begin(ctx, "4/4");
    gmn_notation_add_lyric(b.notation, add(&b, 0, 0, 12, "c"),
                           &(gmn_lyric){ .text = "A", .verse = 1, .hyphen = true });
    add(&b, 0, 12, 12, "d");
    gmn_notation_add_lyric(b.notation, add(&b, 0, 24, 24, "e"),
                           &(gmn_lyric){ .text = "men", .verse = 1, .continues = true });
    assert_contains(finish(&b), "\\lyrics<\"A--men\">(c1/4 d e/2)");
}

TEST(written_pitches_and_keys_become_sounding_ones)
{
    builder b = begin(ctx, "4/4");
    direct(&b, gmn_tag_with_text(b.score, GMN_TAG_KEY, "D"), 0, GMN_FRAC_ZERO, GMN_EDGE_NONE);
    direct(&b, gmn_tag_for_transposition(b.score, (gmn_interval){ -1, -2 }), 0, GMN_FRAC_ZERO,
           GMN_EDGE_NONE);
    add(&b, 0, 0, 48, "f#");
    assert_contains(finish(&b), "\\key<\"C\"> \\meter<\"4/4\"> e1/1");
}

TEST(a_long_measure_turns_automatic_bar_lines_off)
{
    builder b = begin(ctx, "2/4");
    add(&b, 0, 0, 48, "c");
    assert_contains(finish(&b), "\\meter<\"2/4\", autoBarlines=\"off\"> c1/1");
}

TEST(a_system_is_not_broken_at_a_chord_far_into_a_measure)
{
    builder b = begin(ctx, "4/4");
    add(&b, 0, 0, 96, "c");
    add(&b, 0, 96, 48, "c e");
    b.part = gmn_notation_add_part(b.notation);
    add(&b, 0, 0, 144, "g");
    assert_contains(finish(&b),
                    "c1*2 \\auto<systemBreak=\"off\"> {c/1, e} \\auto<systemBreak=\"on\">");
}

TEST_ROWS(names_are_set_beside_the_staves_unless_there_is_one_voice, 2)
{
    builder b = begin(ctx, "4/4");
    gmn_notation_add_mark(b.notation, &b.part->header,
                          gmn_tag_with_text(b.score, GMN_TAG_INSTR, "Oboe"), GMN_EDGE_NONE);
    add(&b, 0, 0, 48, "c");
    if (row)
        add(&b, 0, 0, 24, "e");
    assert_contains(finish(&b),
                    row ? "\\auto<instrAutoPos=\"on\"> \\instr<\"Oboe\">" : "[ \\instr<\"Oboe\">");
}

TEST(overlapping_events_go_to_as_few_voices_as_hold_them)
{
    builder b = begin(ctx, "4/4");
    add(&b, 0, 0, 48, "c");
    add(&b, 0, 0, 24, "d");
    add(&b, 0, 12, 36, "e");
    add(&b, 0, 24, 24, "f");
    assert_contains(finish(&b), "d1/2 f ]");
    ck_assert_uint_eq(b.score->voices.count, 3);
}

TEST(a_tie_with_no_partner_keeps_its_one_end)
{
    builder b = begin(ctx, "4/4");
    add(&b, 0, 0, 24, "c")->notes->tie_stop = true;
    add(&b, 0, 24, 24, "d")->notes->tie_start = true;
    assert_contains(finish(&b), "\\tieStop(c1/2) \\tieStart(d)");
}

TEST(a_transcriber_may_count_from_the_first_measure)
{
    builder b = begin(ctx, "1/4");
    b.notation->by_the_beat = true;
    gmn_notation_measure(b.notation, 1);
    add(&b, 0, 12, 12, "c");
    direct(&b, gmn_tag_new(b.score, GMN_TAG_PEDAL_OFF), 0, (gmn_frac){ 1, 2 }, GMN_EDGE_NONE);
    assert_contains(finish(&b), "_/4 | c1 \\pedalOff");
}

/* Eighths that begin a beam, go on, end it, or have flags. */
static const struct {
    const char *meter, *beams, *gmn;
} beamings[] = {
    { "2/4", "[][]", "> c1/8 c c c ]" },
    { "6/8", "[-][-]", "> c1/8 c c c c c ]" },
    { "5/8", "[][-]", "> c1/8 c c c c ]" },
    { "5/8", "[-][]", "> \\beam(c1/8 c c) \\beam(c c) ]" },
    { "3/4", "[--][]", "> \\beam(c1/8 c c c) c c ]" },
    { "2/4", "[]  ", "\\beamsOff \\meter<\"2/4\"> \\beam(c1/8 c) c c ]" },
};

TABLE_TEST(only_beams_that_the_beat_does_not_give_are_written, beamings)
{
    builder b = begin(ctx, beamings[row].meter);
    b.notation->beams_given = true;
    for (int i = 0; beamings[row].beams[i]; i++)
        add(&b, 0, 6 * i, 6, "c")->beam =
            (uint8_t)strcspn(" [-]", (char[]){ beamings[row].beams[i], 0 });
    assert_contains(finish(&b), beamings[row].gmn);
}

static const struct {
    const char *meter;
    int offset, length;
    const char *gmn;
} beats[] = {
    { "4/4", 12, 24, "_/4 c1/2 _/4" },
    { "4/4", 18, 12, "_/4 _/8 \\tie(c1 c) _ _/4" },
    { "4/4", 6, 12, "_/8 c1/4 _/8 _/2" },
    { "4/4", 0, 16, "\\tieBegin c1/4 \\tuplet<\"-3-\">(c/12 \\tieEnd _/6) _/2" },
    { "4/4", 8, 8, "\\tuplet<\"-3-\">(_/6 c1 _) _/2" },
    { "6/8", 0, 24, "\\tie(c1/4. c/8) _ _ |" },
    { "4/4", 0, 42, "c1/2.. _/8 |" },
    { "4/4", 0, 21, "\\tie(c1/4 c/8.) _/16" },
    { "3/4", 12, 36, "_/4 \\tie(c1/2 | c/4) _ _" },
};

TABLE_TEST(plain_lengths_are_cut_to_show_the_beat, beats)
{
    builder b = begin(ctx, beats[row].meter);
    b.notation->by_the_beat = true;
    gmn_notation_measure(b.notation, 1);
    add(&b, 0, beats[row].offset, beats[row].length, "c");
    assert_contains(finish(&b), beats[row].gmn);
}
