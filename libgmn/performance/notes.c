/* The sounds of one voice, in written time. */
#include "performance/skim.h"
#include "performance/voice.h"

enum { RELEASE_VELOCITY = 64 };

static gmn_place place_of(const gmn_playing *voice)
{
    return (gmn_place){ .part = (uint32_t)voice->number + 1 };
}

GMN_NOT_INLINE static void set_pitch(const gmn_playing *voice, gmn_pitch pitch, gmn_sound *sound)
{
    int key = gmn_pitch_key(pitch);
    float detune = pitch.detune;
    if (voice->desk->tunings && sound->channel != GMN_DRUM_CHANNEL)
        detune += gmn_tuning_at(voice->desk, pitch, sound->onset);
    if (detune != 0) {
        int whole = (int)GMN_CLAMP(detune, -1000.0F, 1000.0F);
        key += whole;
        sound->detune = GMN_CLAMP(detune - (float)whole, -1.0F, 1.0F);
    }
    sound->key = gmn_key_in_range(key);
    if (sound->key != key)
        gmn_report(voice->player->ctx, GMN_DIAG_APPROXIMATED, place_of(voice),
                   "a note outside the 128 keys is played in the nearest octave");
}

GMN_ALWAYS_INLINE static inline void make_sound(gmn_playing *voice, const gmn_head *head,
                                                gmn_frac time, gmn_sound *sound)
{
    if (!gmn_frac_less(time, voice->loudness.until))
        voice->loudness = gmn_loudness_at(voice->desk, voice->number, time);
    unsigned ties = head->node->flags & (GMN_TIED_ON | GMN_TIED_BACK);
    int key = gmn_pitch_key(head->pitch);
    *sound = (gmn_sound){ .onset = time,
                          .duration = head->duration,
                          .key = (uint8_t)key,
                          .velocity = (uint8_t)voice->loudness.velocity,
                          .release_velocity = RELEASE_VELOCITY,
                          .channel = GMN_ANY_CHANNEL };
    if (ties) {
        sound->start_order = ties & GMN_TIED_BACK ? GMN_SOUND_TIED : 0;
        sound->end_order = ties & GMN_TIED_ON ? GMN_SOUND_TIED : 0;
        voice->desk->has_ties = true;
    }
    bool is_ordinary =
        voice->is_ordinary && !head->mark_count && head->pitch.detune == 0 && key == (key & 127);
    if (!is_ordinary && !gmn_kit_sound(voice->player, voice->desk, head, sound))
        set_pitch(voice, head->pitch, sound);
}

/* For notes that are left out on purpose, whose marks are then no further loss. */
static void pass_over(const gmn_step *step)
{
    GMN_EACH(gmn_tag *, mark, step->marks)
        gmn_tag_use_all(*mark);
    GMN_EACH(const gmn_head, head, step->heads)
        for (size_t i = 0; i < head->mark_count; i++)
            gmn_tag_use_all(head->marks[i]);
}

static void keep_grace(gmn_playing *voice, const gmn_step *step)
{
    gmn_tag_use_all(step->grace);
    if (voice->player->literal) {
        pass_over(step);
        return;
    }
    int64_t place = voice->graces.count ? GMN_LAST(voice->graces).onset.num + 1 : 0;
    GMN_EACH(const gmn_head, head, step->heads) {
        gmn_sound *sound = GMN_PUSH(voice->player->arena, voice->graces);
        make_sound(voice, head, step->time, sound);
        sound->onset = (gmn_frac){ place, 1 };
    }
    voice->grace_tag = step->grace;
}

/* Notes of no length go, and so do those that a figure has taken the place of. */
static void drop_silent(gmn_track *track, size_t first)
{
    size_t kept = first;
    for (size_t i = first; i < track->sounds.count; i++)
        if (track->sounds.at[i].duration.num > 0)
            track->sounds.at[kept++] = track->sounds.at[i];
    track->sounds.count = kept;
}

static void play_event(gmn_playing *voice, const gmn_step *step)
{
    gmn_player *player = voice->player;
    gmn_track *track = voice->track;
    if (!step->heads.count)
        gmn_graces_after(voice, step->time);
    size_t first = track->sounds.count;
    bool is_plain = !voice->graces.count && !voice->trill && !step->marks.count;
    for (size_t i = 0; i < step->heads.count; i++) {
        const gmn_head *head = &step->heads.at[i];
        make_sound(voice, head, step->time, GMN_PUSH(player->performance->arena, track->sounds));
        is_plain &= !head->mark_count;
        if (head->duration.num <= 0) {
            gmn_report(player->ctx, GMN_DIAG_DROPPED, place_of(voice),
                       "a note of no length is not played");
            is_plain = false;
        }
    }
    if (!is_plain) {
        gmn_graces_before(voice, first);
        gmn_articulate(voice, step, first);
        gmn_ornament(voice, step, first);
        drop_silent(track, first);
    }
    if (voice->glissando || voice->tremolo_pair)
        gmn_play_spans(voice, step, first);
    else
        voice->previous = (gmn_run_of_sounds){ first, track->sounds.count };
}

GMN_NOT_INLINE static void take_event(gmn_playing *voice, const gmn_step *step)
{
    if (step->cue) {
        if (voice->player->literal)
            gmn_tag_use_all(step->cue);
        pass_over(step);
        if (step->grace)
            gmn_tag_use_all(step->grace);
        return;
    }
    GMN_EACH(const gmn_lyric, lyric, step->lyrics)
        *GMN_PUSH(voice->player->arena, voice->desk->syllables) = (gmn_sung){ step->time, *lyric };
    if (step->grace)
        keep_grace(voice, step);
    else
        play_event(voice, step);
}

/* Most events are one note, with nothing about it that changes how it is played. */
static inline bool is_plain_note(const gmn_playing *voice, const gmn_step *step)
{
    return step->heads.count == 1 && step->heads.at->duration.num > 0 &&
           !(step->marks.count | step->lyrics.count | step->heads.at->mark_count |
             voice->graces.count) &&
           !step->cue && !step->grace && !voice->trill && !voice->glissando && !voice->tremolo_pair;
}

static inline void play_plain_note(gmn_playing *voice, const gmn_step *step)
{
    gmn_track *track = voice->track;
    voice->previous = (gmn_run_of_sounds){ track->sounds.count, track->sounds.count + 1 };
    make_sound(voice, step->heads.at, step->time,
               GMN_PUSH(voice->player->performance->arena, track->sounds));
}

static void take_span(gmn_playing *voice, gmn_tag *tag, bool opens)
{
    bool is_whole = gmn_span_is_whole(tag);
    int change = !is_whole ? 0 : opens ? 1 : -1;
    if (tag->kind == GMN_TAG_SLUR) {
        voice->slurs = GMN_MAX(voice->slurs + change, 0);
        gmn_tag_use(tag);
    } else if (tag->kind == GMN_TAG_WAVY_LINE) {
        voice->wavy_lines = GMN_MAX(voice->wavy_lines + change, 0);
        if ((voice->trill && is_whole) || voice->player->literal)
            gmn_tag_use(tag);
    } else if (tag->kind == GMN_TAG_GLISSANDO || tag->kind == GMN_TAG_TREMOLO_PAIR) {
        gmn_tag **span = tag->kind == GMN_TAG_GLISSANDO ? &voice->glissando : &voice->tremolo_pair;

        if (voice->player->literal)
            gmn_tag_use_all(tag);
        *span = opens && is_whole && !voice->player->literal ? tag : NULL;
        voice->events_in_span = 0;
    }
}

static void take_tag(gmn_playing *voice, const gmn_step *step)
{
    if (step->kind != GMN_STEP_TAG) {
        take_span(voice, step->tag, step->kind == GMN_STEP_OPEN);
    } else if (gmn_role(step->tag) == GMN_ROLE_BARLINE) {
        gmn_graces_after(voice, step->time);
    } else if (step->tag->kind == GMN_TAG_BREATH_MARK) {
        gmn_tag_use_all(step->tag);
        gmn_breathe(voice, step->time);
    }
}

/* With repeats and a few ornaments, so that the sounds need not be moved. */
static size_t likely_sounds(const gmn_player *player, const gmn_desk *desk)
{
    const gmn_leg *last = &GMN_LAST(player->route);
    double written = gmn_frac_real(player->length);
    double ratio = written > 0 ? gmn_frac_real(gmn_frac_add(last->to, last->shift)) / written : 1;
    return (size_t)((double)desk->note_count * (GMN_CLAMP(ratio, 1, 3) + 0.05));
}

void gmn_play_voice(gmn_player *player, size_t number)
{
    gmn_desk *desk = player->voice_desk[number];
    gmn_playing voice = { .player = player,
                          .desk = desk,
                          .track = desk->track,
                          .number = number,
                          .is_ordinary = !desk->tunings && !gmn_kit_has_drums(desk),
                          .loudness.until = GMN_FRAC_ZERO };
    GMN_RESERVE(player->performance->arena, desk->track->sounds, likely_sounds(player, desk));
    gmn_walk *walk = gmn_walk_voice(player->arena, player->score, number);
    for (const gmn_step *step = NULL; (step = gmn_walk_next(walk)) != NULL;) {
        if (step->kind != GMN_STEP_EVENT)
            take_tag(&voice, step);
        else if (is_plain_note(&voice, step))
            play_plain_note(&voice, step);
        else
            take_event(&voice, step);
    }
    gmn_graces_after(&voice, gmn_walk_time(walk));
}
