/* Rhythm, meter and signs from playing with no click. What is expected is what was played. */
#include "tests/transcribe/live/rubato.h"

#include "transcribe/live/recording.h"
#include "transcribe/transcribe.h"

#include <math.h>

#define HYMN                                                                                       \
    "s480 55,59,62,67 55,59,62,67 50,57,62,66 52,55,59,64 47,55,62,67 48,55,64,72 50,57,66,69 "    \
    "43,55,62,71 55,59,62,71 48,60,64,72 47,59,67,74 48,57,64,72 50,57,66,69 s1440 43,59,62,67 "

static const struct {
    const char *played;
    double quarter;
    int beats, unit, pickup;
} pieces[] = {
    { WALTZ, 0.42, 3, 4, 0 },
    { "--tempo=115 --pickup=0 " MARCH, 0.55, 4, 4, 0 },
    { JIG, 0.38, 6, 8, 0 },
    { SONG, 0.6, 4, 4, 480 },
    { SONG " | c1 p42 _ (s1920 43 48 50 43)2", 0.6, 4, 4, 480 },
    /* A hymn, and chords of 3 + 3 + 2 eighths. */
    { HYMN HYMN, 0.7, 4, 4, 480 },
    { "(s720 48,60,64,67 60,64,67 s480 60,64,67 s720 45,60,64,69 60,64,69 s480 60,64,69 "
      "s720 41,60,65,69 60,65,69 s480 60,65,69 s720 43,59,62,67 59,62,67 s480 59,62,67)3 "
      "g1920 48,60,64,67",
      0.55, 4, 4, 0 },

    /* A rock beat, which starts with its bass drum and has the snare on 2 and 4. */
    { "c9 (s240 36,42 42 38,42 42 36,42 36,42 38,42 42)8 36,49", 0.55, 4, 4, 0 },
    { "c9 s240 38,42 42 (36,22 22 38,22 36,22 36,22 22 38,22 22)8 36,49", 0.6, 4, 4, 480 },
    /* Quintuplets. */
    { "--meter=4/4 --tempo=75 --pickup=0 (s480 48,72 55,76 s96 43,72 74 76 77 79 s480 55,81)4 "
      "g1920 48,72",
      0.8, 4, 4, 0 },
    { "--tempo=100 --pickup=0 (s160 48,72 76 79 s480 55,84 s120 53,81 79 77 76 s480 55,74)8 g1920 "
      "48,72",
      0.6, 4, 4, 0 },
};

TABLE_TEST(rhythm_and_bars_come_back_through_rubato, pieces)
{
    gmn_draft *strict = draft_of(ctx, pieces[row].played);
    gmn_draft *found = gmn_draft_of(played_freely(ctx, pieces[row].played, pieces[row].quarter));
    const gmn_draft_part *wanted = strict->parts.at, *got = found->parts.at;

    ck_assert(found->free_timing);
    ck_assert_uint_eq(got->notes.count, wanted->notes.count);
    for (size_t i = 0; i < got->notes.count; i++)
        ck_assert_int_eq(TICKS(got->notes.at[i].onset), TICKS(wanted->notes.at[i].onset));
    for (size_t i = 1; i < found->bars.count; i++) {
        ck_assert_int_eq(found->bars.at[i].beats, pieces[row].beats);
        ck_assert_int_eq(found->bars.at[i].unit, pieces[row].unit);
    }
    ck_assert_int_eq(TICKS(found->bars.at[0].length % found->bars.at[1].length),
                     pieces[row].pickup);
    ck_assert_ptr_null(find_diagnostic(ctx, "doubtful", ""));
}

static void print_length(gmn_buf *out, const gmn_draft_note *note)
{
    gmn_buf_int(out, TICKS(note->length));
}

TEST(a_sung_line_keeps_its_values)
{
    assert_contains(notes_of(gmn_draft_of(played_freely(ctx, SONG, 0.6)), print_length),
                    "480 720 240 480 480 480 240 240 960 720 240 480 480 1440 480 720");
}

/* In the tracker's ticks, 48 to a beat. The second chord lies two thirds into the first beat. */
static const struct {
    int ticks[9], second;
} lazy_dots[] = {
    { { 0, 32, 48, 84, 96, 132, 144, 168, 192 }, 36 },
    { { 0, 32, 48, 84, 96, 120, 144, 168, 192 }, 32 }, /* too few dotted figures */
    { { 0, 32, 48, 84, 96, 132, 144, 160, 192 }, 32 }, /* another kind of triplet */
};

TABLE_TEST(a_lone_triplet_figure_among_dotted_ones_is_dotted, lazy_dots)
{
    gmn_live_chord chords[GMN_COUNTOF(lazy_dots->ticks)] = { 0 };
    gmn_live_recording recording = { .ctx = ctx,
                                     .chords = chords,
                                     .chord_count = GMN_COUNTOF(chords) };

    for (size_t i = 0; i < GMN_COUNTOF(chords); i++) {
        chords[i].tick = lazy_dots[row].ticks[i];
        chords[i].place = lazy_dots[row].ticks[i] % 192;
        chords[i].meter = (gmn_live_meter){ 48, 192 };
    }
    gmn_live_sharpen_dots(&recording);
    ck_assert_int_eq(chords[1].tick, lazy_dots[row].second);
}

static int most_voices(gmn_context *ctx, const char *words)
{
    int most = 0;
    gmn_draft *draft = gmn_draft_of(played_freely(ctx, words, 0.6));

    GMN_EACH(const gmn_draft_note, note, draft->parts.at->notes)
        most = GMN_MAX(most, note->voice + 1);
    return most;
}

#define HELD_ARPEGGIO "p24 (s240 g1920 40 g1680 47 g1440 52 g240 56 59 64 59 56)8"

TEST(a_held_arpeggio_gets_two_voices_at_most)
{
    ck_assert_int_le(most_voices(ctx, HELD_ARPEGGIO), 2);
    ck_assert_int_gt(most_voices(ctx, "--max-voices=4 " HELD_ARPEGGIO), 2);
}

static const example signs[] = {
    { "(s480 g100 48,72 52,76 55,79 52,76 53,77 50,74 43,71 47,74)4", "\\stacc" },
    { MARCH " s50 g900 36 43 52 s810 g800 60 " MARCH, "\\arpeggio" },
    { MARCH " s60 43,74 (76 74)15 _ " MARCH, "\\trill" },
    { MARCH " s1850 g1700 43,55,74 s70 78 s1920 36,48,79 " MARCH, "\\grace" },
    { SONG, "\\slur" },
    { SONG, "\\playTempo" },
    { "x64=127 " MARCH " x64=0", "\\pedalOn" },
};

static gmn_score *score_of(gmn_context *ctx, gmn_performance *performance)
{
    gmn_score *score = gmn_score_create_in(ctx->scratch);

    gmn_transcribe(performance, score);
    return score;
}

TABLE_TEST(touch_becomes_signs, signs)
{
    gmn_score *score = score_of(ctx, played_freely(ctx, signs[row].played, 0.55));

    assert_contains(must_write(score, "gmn", NULL), signs[row].wanted);
}

TEST(a_hesitation_is_a_fermata_and_moves_no_bar_line)
{
    const char *words =
        "p73 s480 62 s960 67 s480 71 s960 74 s480 71 72 69 66 s960 67 s480 62 "
        "s960 67 s480 71 74 g450 s1150 76 s480 74 72 71 69 g900 s960 71 g450 s480 74 "
        "g900 s960 76 g450 s480 72 g900 s960 74 g450 s480 71 72 69 66 g1400 67";
    gmn_draft *draft = gmn_draft_of(played_freely(ctx, words, 0.55));
    const gmn_draft_note *held = &draft->parts.at->notes.at[13];

    ck_assert(held->signs & GMN_SIGN_FERMATA);
    ck_assert_int_eq(TICKS(held[1].onset - held->onset), 480);
    for (size_t i = 1; i < draft->bars.count; i++)
        ck_assert_int_eq(TICKS(draft->bars.at[i].length), 1440);
}

#define PHRASE_START                                                                               \
    "s960 48,64,72 s480 48,64,67 52,67,72 s960 43,62,71 s480 43,62,67 47,62,74 s960 45,60,72 "
#define PHRASE_END "s480 41,60,69 s1920 43,59,67 "
#define PHRASE PHRASE_START "s480 41,60,65 " PHRASE_END

TEST(a_pause_of_half_a_bar_moves_no_bar_line)
{
    const char *words = PHRASE PHRASE_START "s1440 g450 41,60,65 " PHRASE_END PHRASE PHRASE;
    gmn_draft *strict = draft_of(ctx, PHRASE PHRASE PHRASE PHRASE);
    gmn_draft *found = gmn_draft_of(played_freely(ctx, words, 0.6));

    ck_assert_int_eq(TICKS(GMN_LAST(found->parts.at->notes).onset),
                     TICKS(GMN_LAST(strict->parts.at->notes).onset));
    ck_assert_uint_eq(found->bars.count, 16);
}

#define PAUSED MARCH " s2600 g2400 43,55,71,74 s960 36,48,72 " MARCH

TEST(playback_keeps_time_with_the_recording_through_a_pause)
{
    gmn_performance *played = played_freely(ctx, PAUSED, 0.55);
    const gmn_track *track = played->tracks.at[0];
    double wanted =
        2 * gmn_frac_real(gmn_frac_sub(GMN_LAST(track->sounds).onset, track->sounds.at->onset));
    gmn_draft *again = gmn_draft_new(gmn_performance_from_score(score_of(ctx, played)),
                                     (gmn_transcribe_settings){ 0 });
    gmn_find_parts(again);

    ck_assert_double_eq_tol(
        GMN_LAST(again->parts.at->notes).attack - again->parts.at->notes.at->attack, wanted, 0.1);
}

static const struct {
    const char *played;
    double quarter; /* or 0 to leave the ticks as they are */
    bool is_free;
} timings[] = {
    { "--timing=auto " MARCH, 0, false },
    { "--timing=auto (s147 60 s148 62)20 s3000 _ (s480 60)8", 0, true },
    { "--timing=auto s137 (60 62)3 64 @960 s480 65", 0, false },
    { "--timing=auto s43 (60 62 64)3 @384 @480 s480 65 64 62 60", 0, false },
    { "--timing=auto (s497 60 s451 62 s262 64 s230 65 s480 67)8", 0, false },
    /* Steady at 90 and at 80, in a file that says 120; then real triplets in a file that says 90.
     */
    { "--timing=auto (s640 66 66 67 69 69 67 66 64 62 62 64 66 s960 66 s320 64 s1280 64)2", 0,
      true },
    { "--timing=auto (s720 48,64 s360 67 72 s720 43,71 67)8", 0, true },
    { "--timing=auto t90 (s160 60 64 67)16", 0, false },
    { "--timing=free " MARCH, 0, true },
    { MARCH, 0.53, true },
    { SONG, 0.7, true },
    { "--timing=grid " SONG, 0.7, false },
    { "60 62 64", 0.7, false },
};

TABLE_TEST(free_timing_is_told_from_a_click, timings)
{
    double quarter = timings[row].quarter;
    gmn_draft *draft = gmn_draft_of(quarter ? played_freely(ctx, timings[row].played, quarter)
                                            : performance_of(ctx, timings[row].played));

    ck_assert_int_eq(draft->free_timing, timings[row].is_free);
}

TEST(each_movement_has_its_own_meter)
{
    const char *words = "("
                        "s480 36,48,72 55,64,76 55,64,79 43,74 55,62,77 55,62,71)24 s9000 _ " MARCH
                        " " MARCH " " MARCH;
    gmn_draft *draft = gmn_draft_of(played_freely(ctx, words, 0.5));

    ck_assert_int_eq(draft->bars.at[1].beats, 3);
    ck_assert_int_eq(GMN_LAST(draft->bars).beats, 4);
}

TEST(a_stumble_is_named_as_doubtful)
{
    const char *words =
        "--meter=4/4 --tempo=110 --pickup=0 " MARCH
        " s310 60 s150 75 s570 43 s200 80 s410 61 s280 50 s790 44 s140 70 s990 51 " MARCH;

    gmn_draft_of(played_freely(ctx, words, 0.55));
    ck_assert_ptr_nonnull(find_diagnostic(ctx, "doubtful", "17"));
}

static const char *const settings[] = {
    "",
    "--meter=7/8",
    "--meter=1/128",
    "--meter=63/1",
    "--tempo=10",
    "--tempo=600",
    "--pickup=1/64",
    "--quantize=1/4",
    "--no-tuplets",
    "--meter=6/8 --quantize=1/4 --pickup=1/8",
    "--meter=2/2 --pickup=1/12",
};

static char *random_words(gmn_context *ctx, const char *setting, unsigned seed)
{
    gmn_buf words = { .arena = ctx->scratch };
    int count = (int)exp(2.8 + 2.8 * wobble(&seed));
    double pace = 4.5 + 3 * wobble(&seed), spread = 2 + 2 * wobble(&seed);

    gmn_buf_printf(&words, "--timing=free %s", setting);
    for (int i = 0; i < count; i++) {
        int step = (int)exp(pace + spread * wobble(&seed));
        int held = 1 + (int)exp(5 + 4 * wobble(&seed));

        gmn_buf_printf(&words, " s%d g%d %d", step, held,
                       64 + (int)(wobble(&seed) * (seed % 2 ? 3 : 60)));
    }
    return gmn_buf_string(&words);
}

TEST_ROWS(any_playing_gives_a_sound_draft, 6 * GMN_COUNTOF(settings))
{
    char *words = random_words(ctx, settings[row % GMN_COUNTOF(settings)], 2654435761u * (row + 1));
    gmn_draft *draft = draft_of(ctx, words);
    gmn_tick end = 0;

    GMN_EACH(const gmn_draft_bar, bar, draft->bars) {
        ck_assert(bar->start == end && bar->length > 0);
        ck_assert(bar->start == 0 || bar->length == GMN_WHOLE * bar->beats / bar->unit);
        end += bar->length;
    }
    ck_assert_uint_ge(draft->anchors.count, 2);
    for (const gmn_anchor *a = draft->anchors.at; a < &GMN_LAST(draft->anchors); a++)
        ck_assert(a[1].time > a->time && a[1].seconds > a->seconds);
    GMN_EACH(const gmn_draft_note, note, draft->parts.at->notes)
        ck_assert(note->onset >= 0 && note->onset + note->length <= end);
    must_read_text(ctx, "gmn", transcribed(ctx, words));
}
