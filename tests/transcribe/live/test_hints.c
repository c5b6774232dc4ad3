/* What the user can say about a performance, in advance or when asked. */
#include "tests/transcribe/live/rubato.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void print_onset(gmn_buf *out, const gmn_draft_note *note)
{
    gmn_buf_int(out, TICKS(note->onset));
}

#define TRIPLETS "p73 (s480 72 s160 74 76 77 s240 79 76 s480 72)6"

static const struct {
    const char *played, *onsets;
    int beats, unit, first_bar;
} hinted[] = {
    { "--meter=2/2 --tempo=50 " SONG, "0 480 1200 1440 1920", 2, 2, 480 },
    { "--meter=2/4 --tempo=50 " SONG, "0 240 600 720 960", 2, 4, 240 },
    { "--meter=4/4 --tempo=200 --pickup=1/2 " SONG, "0 960 2400 2880 3840", 4, 4, 960 },
    { "--meter=3/8 --tempo=200 --pickup=0 " JIG, "0 480 720 960 1200 1440", 3, 8, 720 },
    { "--meter=6/4 " JIG, "0 960 1440 1920 2400 2880", 6, 4, 2880 },
    { "--meter=5/4 p73 (s960 67 s480 69 s240 71 72 s480 74)6", "0 960 1440 1680 1920 2400", 5, 4,
      2400 },
    { "--meter=4/4 --tempo=100 --pickup=3/4 " TRIPLETS, "0 480 640 800 960 1200 1440", 4, 4, 1440 },
    { "--meter=4/4 --tempo=100 --pickup=0 --no-tuplets " TRIPLETS, "0 480 600 840 960 1200 1440", 4,
      4, 1920 },
    { "--meter=4/4 --tempo=100 --pickup=0 --quantize=1/8 " TRIPLETS, "0 480 720 720 960 1200 1440",
      4, 4, 1920 },
};

TABLE_TEST(options_settle_the_reading, hinted)
{
    gmn_draft *draft = gmn_draft_of(played_freely(ctx, hinted[row].played, 0.6));
    char *onsets = notes_of(draft, print_onset);

    onsets[strlen(hinted[row].onsets)] = '\0';
    ck_assert_str_eq(onsets, hinted[row].onsets);
    ck_assert_int_eq(draft->bars.at[1].beats, hinted[row].beats);
    ck_assert_int_eq(draft->bars.at[1].unit, hinted[row].unit);
    ck_assert_int_eq(TICKS(draft->bars.at->length), hinted[row].first_bar);
}

static const char *const metered[][2] = {
    { "3/4", WALTZ }, { "4/4", MARCH }, { "6/8", JIG }, { "4/4", SONG }
};

TABLE_TEST(giving_the_meter_that_is_found_anyway_changes_nothing, metered)
{
    gmn_performance *played = played_freely(ctx, metered[row][1], 0.5);
    const char *unaided = notes_of(gmn_draft_of(played), print_onset);

    must_set(ctx, "meter", metered[row][0]);
    ck_assert_str_eq(notes_of(gmn_draft_of(played), print_onset), unaided);
}

static void remove_file(void *path)
{
    remove(path);
}

static void set_beats(gmn_context *ctx, const char *text)
{
    char *path = gmn_arena_strdup(ctx->scratch, "beats-XXXXXX");
    FILE *file = fdopen(mkstemp(path), "w");

    gmn_arena_defer(ctx->scratch, remove_file, path);
    fputs(text, file);
    fclose(file);
    must_set(ctx, "beats", path);
}

/* Without the taps, these even notes would be put on the beat. */
TEST(tapped_beats_reveal_syncopation)
{
    gmn_buf taps = { .arena = ctx->scratch };

    gmn_buf_text(&taps, "# seconds\r\n");
    for (int beat = 0; beat < 20; beat++) {
        gmn_buf_real(&taps, swayed_seconds(beat / 4.0, 0.7), 3);
        gmn_buf_text(&taps, "\tbeat\r\n");
    }
    set_beats(ctx, gmn_buf_string(&taps));
    gmn_draft *draft = gmn_draft_of(played_freely(ctx, "p73 @240 (72 74 76 77)4", 0.7));

    ck_assert_uint_eq(draft->parts.at->notes.count, 16);
    GMN_EACH(const gmn_draft_note, note, draft->parts.at->notes)
        ck_assert_int_eq(TICKS(note->onset - gmn_beat_at(draft, note->onset).start) % 480,
                         note->onset || draft->bars.at->length % GMN_QUARTER == 0 ? 240 : 0);
}

static const struct {
    const char *beats, *options, *message;
} refused[] = {
    { "1.0\nsoon\n", "", "line 2: expected a time in seconds" },
    { "1.0\n2.0\n1.5\n", "", "line 3: a beat must be" },
    { "1.0\n", "", "fewer than two beats" },
    { "1\n2\n", "--meter=2/4 --pickup=3/4", "longer than a bar of 2/4" },
};

static void transcribe(gmn_context *ctx, void *performance)
{
    gmn_draft_of(performance);
}

TABLE_TEST(bad_hints_are_refused, refused)
{
    char *words = gmn_arena_printf(ctx->scratch, "%s %s", refused[row].options, SONG);

    set_beats(ctx, refused[row].beats);
    ck_assert_int_eq(gmn_try(ctx, transcribe, played_freely(ctx, words, 0.6)), GMN_ERR_USAGE);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "usage", refused[row].message));
}

static const gmn_setting bad_values[] = {
    { "tempo", "0" },    { "tempo", "fast" },   { "pickup", "-1/4" },
    { "pickup", "1/7" }, { "timing", "loose" },
};

TABLE_TEST(bad_values_are_refused, bad_values)
{
    ck_assert_int_eq(gmn_context_set(ctx, bad_values[row].name, bad_values[row].value),
                     GMN_ERR_USAGE);
}

TEST(a_hint_that_is_not_used_is_reported)
{
    draft_of(ctx, "--tempo=90 " SONG);
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "guessed", "--tempo is not used"));
}

/* Takes the second reading, and notes the number of beats that it names. */
static size_t pick_second(void *beats, const char *question, const char *const *choices,
                          size_t count)
{
    if (!strstr(question, "meter"))
        return 0;
    ck_assert_uint_ge(count, 2);
    ck_assert_str_ne(choices[0], choices[1]);
    *(int *)beats = atoi(choices[1]);
    return 1;
}

TEST(the_user_may_pick_another_reading)
{
    int beats = 0;

    gmn_context_set_chooser(ctx, pick_second, &beats);
    gmn_draft *draft = gmn_draft_of(played_freely(ctx, "p73 (s240 72)25", 0.6));

    ck_assert_int_eq(draft->bars.at[1].beats, beats);
    ck_assert_ptr_null(find_diagnostic(ctx, "guessed", "no click"));
}
