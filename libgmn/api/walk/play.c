/* The public walks through what a score sounds like. */
#include "performance/clock.h"
#include "performance/playback/player.h"
#include "score/copy.h"

#include <gmn/score.h>
#include <stdlib.h>

typedef struct {
    const gmn_score *score;
    gmn_timed_note_visitor visit;
    void *user;
} player;

static void play_score(gmn_context *ctx, void *argument)
{
    const player *p = argument;
    const gmn_performance *performance =
        gmn_performance_from_score(gmn_score_working_copy(p->score));
    const gmn_clock clock = gmn_clock_of(performance);
    size_t part = 0;
    GMN_EACH(gmn_track *, track, performance->tracks) {
        GMN_EACH(const gmn_sound, sound, (*track)->sounds) {
            gmn_timed_note note = { part,
                                    sound->onset,
                                    sound->duration,
                                    sound->key + (double)sound->detune,
                                    sound->velocity,
                                    sound->channel == GMN_DRUM_CHANNEL };
            gmn_check_cancel(ctx);
            if (!p->visit(p->user, &note, gmn_clock_seconds(&clock, note.onset),
                          gmn_clock_seconds(&clock, gmn_frac_add(note.onset, note.duration))))
                return;
        }
        /* A track of an exact score that has no notes, only tempos, is not a part. */
        part += !performance->exact || (*track)->sounds.count;
    }
}

gmn_status gmn_score_play(gmn_score *score, gmn_timed_note_visitor visit, void *user)
{
    player p = { score, visit, user };
    return gmn_run(score->ctx, play_score, &p);
}

typedef struct {
    gmn_score *score;
    GMN_VEC(gmn_played_note) notes;
    gmn_played_note *copy; /* for the caller */
} note_table;

static bool add_row(void *user, const gmn_timed_note *note, double start, double end)
{
    note_table *table = user;
    gmn_played_note *row = GMN_PUSH(table->score->ctx->scratch, table->notes);
    memset(row, 0, sizeof *row); /* the padding too, since a table may be stored as bytes */
    row->start = start;
    row->end = end;
    row->onset = gmn_frac_real(note->onset);
    row->duration = gmn_frac_real(note->duration);
    row->key = note->key;
    row->part = (int32_t)note->part;
    row->velocity = (int16_t)note->velocity;
    row->drum = note->drum;
    return true;
}

static void fill_table(gmn_context *ctx, void *argument)
{
    note_table *table = argument;
    play_score(ctx, &(player){ table->score, add_row, table });
    size_t size = table->notes.count * sizeof *table->copy;
    if (!size || !table->notes.at)
        return;
    table->copy = malloc(size);
    if (!table->copy)
        gmn_fail_no_memory(ctx);
    memcpy(table->copy, table->notes.at, size);
}

gmn_status gmn_score_played_notes(gmn_score *score, gmn_played_note **notes, size_t *count)
{
    note_table table = { .score = score };
    gmn_status status = gmn_run(score->ctx, fill_table, &table);
    *notes = table.copy;
    *count = table.copy ? table.notes.count : 0;
    return status;
}

typedef struct {
    const gmn_score *score;
    gmn_passage_visitor visit;
    void *user;
    gmn_clock clock;
    size_t next_tempo; /* the first change that has not been passed */
} follower;

/* Visits the passage in pieces, one for each tempo. False if the visitor has had enough. */
static bool visit_passage(follower *f, const gmn_played_passage *whole)
{
    const gmn_performance *performance = f->clock.performance;
    const gmn_tempo_change *tempos = performance->tempos.at;
    gmn_frac start = gmn_frac_add(whole->from, whole->shift);
    for (gmn_frac end = gmn_frac_add(whole->to, whole->shift); gmn_frac_less(start, end);) {
        while (f->next_tempo < performance->tempos.count &&
               !gmn_frac_less(start, tempos[f->next_tempo].time))
            f->next_tempo++;
        gmn_frac stop = f->next_tempo < performance->tempos.count
                            ? gmn_frac_min(end, tempos[f->next_tempo].time)
                            : end;
        gmn_passage piece = { gmn_frac_sub(start, whole->shift), gmn_frac_sub(stop, whole->shift),
                              gmn_clock_seconds(&f->clock, start),
                              gmn_clock_seconds(&f->clock, stop) };
        gmn_check_cancel(performance->ctx);
        if (!f->visit(f->user, &piece))
            return false;
        start = stop;
    }
    return true;
}

/* An exact performance has no repeats, and lasts until its last note ends. */
static gmn_played_passage only_passage(const gmn_performance *performance)
{
    gmn_played_passage all = { .from = GMN_FRAC_ZERO, .to = GMN_FRAC_ZERO, .shift = GMN_FRAC_ZERO };
    GMN_EACH(gmn_track *, track, performance->tracks)
        GMN_EACH(const gmn_sound, sound, (*track)->sounds)
            all.to = gmn_frac_max(all.to, gmn_frac_add(sound->onset, sound->duration));
    return all;
}

static void follow_score(gmn_context *ctx, void *argument)
{
    follower *f = argument;
    gmn_score *score = gmn_score_working_copy(f->score);
    const gmn_performance *performance = gmn_performance_from_score(score);
    f->clock = gmn_clock_of(performance);
    if (performance->exact) {
        gmn_played_passage all = only_passage(performance);
        visit_passage(f, &all);
        return;
    }
    gmn_player *form = gmn_player_for_form(score, ctx->scratch);
    gmn_plan_playing_order(form);
    GMN_EACH(const gmn_played_passage, passage, form->passages)
        if (!visit_passage(f, passage))
            return;
}

gmn_status gmn_score_play_passages(gmn_score *score, gmn_passage_visitor visit, void *user)
{
    follower f = { .score = score, .visit = visit, .user = user };
    return gmn_run(score->ctx, follow_score, &f);
}
