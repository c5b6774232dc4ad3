/* Building, walking and playing a score through the public calls. */
#include "tests/support.h"

#include "core/buf.h"

#include <gmn/score.h>
#include <stdlib.h>
#include <unistd.h>

#define OK(call) ck_assert_int_eq(call, GMN_OK)

static const gmn_frac quarter = { 1, 4 };

TEST(a_built_score_is_whole_even_with_a_range_left_open)
{
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    gmn_voice *voice = NULL;
    OK(gmn_score_add_voice(score, &voice));
    OK(gmn_voice_add_tag(voice, "instr", "Oboe"));
    OK(gmn_voice_set_tag_number(voice, "MIDI", 68));
    OK(gmn_voice_begin_range(voice, "slur", NULL));
    OK(gmn_voice_set_tag_text(voice, "curve", "up"));
    OK(gmn_voice_begin_range(voice, "stacc", NULL));
    OK(gmn_voice_add_note(voice, "f#2", (gmn_frac){ 6, 16 }));
    OK(gmn_voice_end_range(voice));
    OK(gmn_voice_add_rest(voice, quarter));
    OK(gmn_voice_add_note(voice, "c e&", quarter));
    ck_assert_str_eq(
        squeezed(ctx, must_write(score, "gmn", NULL)),
        "[ \\instr<\"Oboe\", MIDI=68> \\slur<curve=\"up\">(\\stacc(f#2/4.) _/4 {c1, e&}) ]");
}

TEST(bad_arguments_leave_the_voice_as_it_was)
{
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    gmn_voice *voice = NULL;
    OK(gmn_score_add_voice(score, &voice));
    ck_assert_int_eq(gmn_voice_add_note(voice, "c x", quarter), GMN_ERR_USAGE);
    ck_assert_int_eq(gmn_voice_add_note(voice, "c e", (gmn_frac){ 1, INT64_MAX }), GMN_ERR_LIMIT);
    ck_assert_int_eq(gmn_voice_add_rest(voice, (gmn_frac){ 1, 0 }), GMN_ERR_USAGE);
    ck_assert_int_eq(gmn_voice_add_tag(voice, "a> c <", NULL), GMN_ERR_USAGE);
    ck_assert_int_eq(gmn_voice_add_tag(voice, "title", "\xFF"), GMN_ERR_USAGE);
    ck_assert_int_eq(gmn_voice_set_tag_text(voice, "color", "red"), GMN_ERR_USAGE);
    ck_assert_int_eq(gmn_voice_end_range(voice), GMN_ERR_USAGE);
    ck_assert_uint_eq(voice->nodes.count, 0);
}

static bool list_element(void *text, const gmn_element *element)
{
    static const char *const signs[] = { "", "_", "\\", "<", ">" };
    gmn_buf_text(text, signs[element->kind]);
    if (element->kind == GMN_ELEMENT_NOTE)
        gmn_buf_printf(text, "%d%s", (int)element->key, element->syllable ? element->syllable : "");
    const char *type = gmn_element_parameter(element, "type");
    gmn_buf_printf(text, "%s%s@%zu:", element->name ? element->name : "", type ? type : "",
                   element->part);
    gmn_buf_frac(text, element->time);
    gmn_buf_char(text, ' ');
    return element->key != 72;
}

TEST(the_walk_visits_in_written_order_until_it_is_stopped)
{
    gmn_buf text = { .arena = ctx->scratch };
    gmn_score *score = must_read_text(
        ctx, "gmn", "{ [ \\i<\"p\"> \\sl(\\lyrics<\"la\">(\\ten({c, e})) _) ], [ c2 d ] }");
    OK(gmn_score_walk(score, list_element, &text));
    ck_assert_str_eq(
        gmn_buf_string(&text),
        "\\intensp@0:0 <slur@0:0 60la@0:0 64@0:0 \\ten@0:0 _@0:1/4 >slur@0:1/2 72@1:0 ");
}

static bool list_note(void *text, const gmn_timed_note *note, double start, double end)
{
    gmn_buf_printf(text, "%d:%d-%d ", (int)note->key, (int)(1000 * start), (int)(1000 * end));
    return true;
}

TEST(playing_unfolds_repeats_and_follows_the_tempo)
{
    gmn_buf text = { .arena = ctx->scratch };
    must_set(ctx, "literal", "true");
    OK(gmn_score_play(
        must_read_text(ctx, "gmn",
                       "[ \\repeatBegin c \\repeatEnd \\tempo<\"\", \"1/4=60\"> \\tie(d d) ]"),
        list_note, &text));
    ck_assert_str_eq(gmn_buf_string(&text), "60:0-500 60:500-1000 62:1000-3000 ");
}

static bool list_passage(void *user, const gmn_passage *passage)
{
    gmn_buf_printf(user, "%g-%g@%g-%g ", gmn_frac_real(passage->from), gmn_frac_real(passage->to),
                   passage->start_seconds, passage->end_seconds);
    return true;
}

TEST(passages_follow_repeats_and_changes_of_tempo)
{
    gmn_buf text = { .arena = ctx->scratch };
    must_set(ctx, "literal", "true");
    OK(gmn_score_play_passages(
        must_read_text(ctx, "gmn",
                       "[ c \\repeatBegin d \\repeatEnd \\tempo<\"\", \"1/4=60\"> e/2 ]"),
        list_passage, &text));
    ck_assert_str_eq(gmn_buf_string(&text), "0-0.5@0-1 0.25-0.5@1-1.5 0.5-1@1.5-3.5 ");
}

TEST(timed_notes_in_any_order_are_transcribed)
{
    gmn_timed_note notes[] = { { 0, { 1, 2 }, { 1, 2 }, 67, 80, false },
                               { 0, { 0, 1 }, { 2, 4 }, 72, 80, false } };
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    notes[0].key = 128;
    ck_assert_int_eq(gmn_score_transcribe(score, notes, 2, 100), GMN_ERR_USAGE);
    notes[0].key = 67;
    OK(gmn_score_transcribe(score, notes, 2, 100));
    assert_contains(must_write(score, "gmn", NULL), "c2/2 g1");
}

TEST(an_exact_score_is_transcribed_for_a_notation_format)
{
    gmn_timed_note note = { 0, { 0, 1 }, { 1919, 1920 }, 60, 80, false };
    gmn_score *score = gmn_score_create_in(ctx->scratch);
    must_set(ctx, "exact", "true");
    OK(gmn_score_transcribe(score, &note, 1, 100));
    assert_contains(must_write(score, "gmn", NULL), "1919");
    assert_contains(must_write(score, "musicxml", NULL), "<type>whole</type>");
}

TEST(a_new_score_is_written_to_a_file_and_converted)
{
    char folder[] = "/tmp/gmn-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(folder));
    const char *first = gmn_arena_printf(ctx->scratch, "%s/a.mxl", folder);
    const char *second = gmn_arena_printf(ctx->scratch, "%s/b.abc", folder);
    gmn_score *built = NULL, *read = NULL;
    gmn_voice *voice = NULL;
    OK(gmn_score_new(ctx, &built));
    OK(gmn_score_add_voice(built, &voice));
    OK(gmn_voice_add_note(voice, "f#2", quarter));
    OK(gmn_score_write_file(built, NULL, first));
    OK(gmn_convert_file(ctx, first, second));
    OK(gmn_score_read_file(ctx, gmn_format_find(ctx, "abc"), second, &read));
    assert_contains(must_write(read, "gmn", NULL), "f#2/4");
    ck_assert_int_eq(gmn_convert_file(ctx, first, first), GMN_ERR_USAGE);
    gmn_score_free(built);
    gmn_score_free(read);
    ck_assert_int_eq(unlink(first) | unlink(second) | rmdir(folder), 0);
}
