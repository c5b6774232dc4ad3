#include "tests/formats/abc/listing.h"

#include "core/buf.h"
#include "core/text.h"
#include "notation/notation.h"
#include "performance/performance.h"

char *tune_of(gmn_context *ctx, const char *text)
{
    bool has_key = gmn_text_after(text, "K:") || strstr(text, "\nK:");
    return gmn_arena_printf(ctx->scratch, "X:1\nM:4/4\nL:1/4\n%s%s\n", has_key ? "" : "K:C\n",
                            text);
}

gmn_score *read_tune(gmn_context *ctx, const char *text)
{
    return must_read_text(ctx, "abc", tune_of(ctx, text));
}

static void put_event(gmn_buf *list, const gmn_event *event)
{
    bool chord = event->notes && event->notes->next;
    gmn_buf_text(list, chord ? "{" : event->notes ? "" : "z");
    GMN_EACH_LINKED(const gmn_note, note, event->notes) {
        gmn_buf_int(list, gmn_pitch_key(note->pitch));
        gmn_buf_text(list, chord && note->tie_start ? "-" : "");
        gmn_buf_text(list, note->next ? " " : chord ? "}" : "");
    }
    gmn_frac quarters = gmn_frac_scale(event->duration, 4, 1);
    if (!gmn_frac_equal(quarters, GMN_FRAC_ONE)) {
        gmn_buf_char(list, ':');
        gmn_buf_frac(list, quarters);
    }
    gmn_buf_text(list, !chord && event->notes && event->notes->tie_start ? "-" : "");
}

static void put_voice(gmn_buf *list, const gmn_part_voice *voice)
{
    for (size_t i = 0; i < voice->events.count; i++) {
        const gmn_event *event = voice->events.at[i];
        if (i)
            gmn_buf_text(list, event->measure == voice->events.at[i - 1]->measure ? " " : " | ");
        put_event(list, event);
    }
}

char *written_notes(gmn_score *score)
{
    gmn_buf list = { .arena = score->ctx->scratch };
    gmn_notation *notation = gmn_notation_from_score(score);
    GMN_EACH(gmn_part *, part, notation->parts) {
        GMN_EACH(gmn_part_voice *, voice, (*part)->voices) {
            gmn_buf_text(&list, list.size ? " // " : "");
            put_voice(&list, *voice);
        }
    }
    return gmn_buf_string(&list);
}

static char *list_sounds(gmn_score *score, bool timed)
{
    gmn_buf list = { .arena = score->ctx->scratch };
    must_set(score->ctx, "literal", "true");
    gmn_performance *performance = gmn_performance_from_score(score);
    GMN_EACH(gmn_track *, track, performance->tracks) {
        GMN_EACH(const gmn_sound, sound, (*track)->sounds) {
            gmn_buf_printf(&list, "%s%d", list.size ? " " : "", sound->key);
            if (!timed)
                continue;
            gmn_buf_char(&list, '@');
            gmn_buf_frac(&list, sound->onset);
            gmn_buf_char(&list, '+');
            gmn_buf_frac(&list, sound->duration);
        }
    }
    return gmn_buf_string(&list);
}

char *played_keys(gmn_score *score)
{
    return list_sounds(score, false);
}

char *played_notes(gmn_score *score)
{
    return list_sounds(score, true);
}

char *sung_words(gmn_score *score, int verse)
{
    gmn_buf list = { .arena = score->ctx->scratch };
    const gmn_part_voice *voice = gmn_notation_from_score(score)->parts.at[0]->voices.at[0];
    GMN_EACH(gmn_event *const, event, voice->events) {
        const gmn_lyric *lyric = (*event)->lyrics;
        while (lyric && lyric->verse != verse)
            lyric = lyric->next;
        if (!(*event)->notes || (*event)->grace)
            continue;
        gmn_buf_text(&list, list.size ? " " : "");
        gmn_buf_text(&list, lyric ? lyric->text : "*");
        gmn_buf_text(&list, !lyric ? "" : lyric->hyphen ? "-" : lyric->extends ? "_" : "");
    }
    return gmn_buf_string(&list);
}

char *as_gmn(gmn_score *score)
{
    return squeezed(score->ctx, must_write(score, "gmn", NULL));
}
