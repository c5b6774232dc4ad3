/* The editing options, and the order in which the edits are made. */
#include "edit/edit.h"

#include "core/text.h"
#include "edit/analysis/bars.h"
#include "edit/analysis/part_list.h"
#include "edit/arrange/fretting.h"
#include "edit/compose/compose.h"
#include "edit/edits.h"
#include "edit/stale_layout.h"
#include "edit/transpose/interval.h"
#include "performance/exact/exact.h"
#include "score/copy.h"
#include "transcribe/transcribe.h"

static const char editing[] = "Editing";

const gmn_option_spec gmn_edit_options[] = {
    { { "transpose", "BY",
        "by an interval (M2, -m3, P8) or semitones (+3, -5), or to a key (Bb, F#m)", editing },
      gmn_accepts_transpose },
    { { "concert-pitch", NULL, "write transposing instruments as they sound", editing }, NULL },
    { { "parts", "LIST", "keep these parts, by number or name (1,3-4 or alto,bass)", editing },
      gmn_accepts_part_list },
    { { "bars", "FROM-TO", "keep these bars, by printed number (5-12, 5-, -12 or 5)", editing },
      gmn_accepts_bar_range },
    { { "unfold", NULL, "write out repeats and jumps in the order of playing", editing }, NULL },
    { { "stretch", "N/D", "multiply every note value, as by 2 or 1/2", editing },
      gmn_accepts_stretch },
    { { "retrograde", NULL, "write the music backwards", editing }, NULL },
    { { "invert", "NOTE", "mirror every interval about a note, such as G4", editing },
      gmn_accepts_axis },
    { { "invert-in-key", "NOTE", "the same by steps of the scale, so that the key stays", editing },
      gmn_accepts_axis },
    { { "multi-bar-rests", NULL, "join empty bars into one rest, as in a player's part", editing },
      NULL },
    { { "guess-chords", NULL, "write chord symbols that fit the notes", editing }, NULL },
    { { "tab", "TUNING",
        "write tablature: guitar, bass, drop-d, ukulele, or strings as in E2,A2,D3", editing },
      gmn_accepts_string_tuning },
    { { 0 }, NULL },
};

typedef struct {
    const char *option;
    bool is_flag;
    gmn_editor *edit, *edit_exact; /* the second may be NULL */
    unsigned changes;              /* a set of gmn_layout_change */
} edit_step;

/* In the table below: the edit needs notation, so an exact score is transcribed first. */
static void transcribe_first(gmn_score *score, gmn_arena *arena, const char *value)
{
    (void)value;
    gmn_score *transcribed = gmn_score_create_in(arena);
    gmn_transcribe(gmn_performance_from_score(score), transcribed);
    transcribed->lost = score->lost;
    score->voices.count = score->comments.count = 0;
    gmn_score_copy_whole(score, transcribed);
}

/*
 * Bars come first, while their numbers are the printed ones. An exact score has neither repeats
 * nor transposing instruments.
 */
static const edit_step steps[] = {
    { "bars", false, gmn_edit_bars, gmn_edit_exact_bars, GMN_CHANGES_START },
    { "unfold", true, gmn_edit_unfold, NULL, GMN_CHANGES_SYSTEMS },
    { "parts", false, gmn_edit_parts, gmn_edit_exact_parts, GMN_CHANGES_SYSTEMS },
    { "concert-pitch", true, gmn_edit_concert_pitch, NULL, GMN_CHANGES_PITCHES },
    { "stretch", false, gmn_edit_stretch, transcribe_first,
      GMN_CHANGES_SYSTEMS | GMN_CHANGES_TIMES },
    { "retrograde", true, gmn_edit_retrograde, transcribe_first,
      GMN_CHANGES_TIMES | GMN_CHANGES_SYSTEMS | GMN_CHANGES_PITCHES },
    { "invert", false, gmn_edit_invert, transcribe_first, GMN_CHANGES_PITCHES },
    { "invert-in-key", false, gmn_edit_invert_in_key, transcribe_first, GMN_CHANGES_PITCHES },
    { "transpose", false, gmn_edit_transpose, gmn_edit_transpose, GMN_CHANGES_PITCHES },
    { "guess-chords", true, gmn_edit_guess_chords, transcribe_first, 0 },
    { "tab", false, gmn_edit_tablature, transcribe_first,
      GMN_CHANGES_SYSTEMS | GMN_CHANGES_PITCHES },
    { "multi-bar-rests", true, gmn_edit_multi_bar_rests, NULL, GMN_CHANGES_SYSTEMS },
};

/* An excerpt from the first bar on starts as the score did. */
static unsigned changes_of(const edit_step *step, const char *value)
{
    bool keeps_start = *value == '-' || gmn_text_after(value, "1-");
    return keeps_start ? step->changes & ~(unsigned)GMN_CHANGES_START : step->changes;
}

static void apply(gmn_score *score, const edit_step *step, const char *value)
{
    gmn_editor *edit = gmn_score_is_exact(score) ? step->edit_exact : step->edit;
    if (!edit || (step->is_flag && !gmn_text_equal(value, "true")))
        return;
    gmn_arena *arena = gmn_arena_child(score->ctx->scratch);
    const gmn_layout_record *layout = gmn_record_layout(score, arena);
    edit(score, arena, value);
    if (edit == transcribe_first)
        step->edit(score, arena, value);
    gmn_drop_stale_layout(score, layout, changes_of(step, value));
    gmn_arena_clear(arena);
}

void gmn_edit(gmn_score *score)
{
    for (size_t i = 0; i < GMN_COUNTOF(steps); i++) {
        const char *value = gmn_option_text(score->ctx, steps[i].option);
        if (value)
            apply(score, &steps[i], value);
    }
}

void gmn_edit_by_name(gmn_score *score, const char *name, const char *value)
{
    const gmn_option_spec *spec = gmn_edit_options;
    while (spec->about.name && !gmn_text_equal(spec->about.name, name))
        spec++;
    if (!spec->about.name)
        gmn_fail(score->ctx, GMN_ERR_USAGE, GMN_NOWHERE, "unknown edit '%s'", name);
    if (!value)
        value = spec->about.argument ? "" : "true";
    gmn_option_check(score->ctx, spec, value);
    for (size_t i = 0; i < GMN_COUNTOF(steps); i++)
        if (gmn_text_equal(steps[i].option, name))
            apply(score, &steps[i], value);
}
