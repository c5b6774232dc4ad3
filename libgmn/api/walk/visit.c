/* The public walk through a score as it is written, voice after voice. */
#include "api/walk/element.h"
#include "score/copy.h"
#include "score/parts.h"
#include "score/walk/walk.h"

#include <gmn/score.h>

typedef struct {
    const gmn_score *original;
    gmn_score *score; /* its working copy */
    gmn_tag_map spans;
    gmn_element_visitor visit;
    void *user;
    gmn_element base; /* what the elements of one step share */
    bool stopped;
} walker;

static void hand_over(walker *w, gmn_element element, gmn_tag *tag)
{
    gmn_tagged_element tagged = { element, tag };
    if (tag)
        gmn_element_describe_tag(&tagged, w->score, &w->spans);
    w->stopped = w->stopped || !w->visit(w->user, &tagged.element);
}

static void visit_tag(walker *w, gmn_element_kind kind, gmn_tag *tag)
{
    gmn_element element = w->base;
    element.kind = kind;
    hand_over(w, element, tag);
}

static void visit_event(walker *w, const gmn_step *step)
{
    gmn_element element = w->base;
    element.grace = step->grace != NULL;
    element.cue = step->cue != NULL;
    GMN_EACH(const gmn_lyric, lyric, step->lyrics)
        element.syllable = lyric->verse == 1 ? lyric->text : element.syllable;
    if (step->event == GMN_NODE_REST) {
        element.kind = GMN_ELEMENT_REST;
        element.duration = step->duration;
        hand_over(w, element, NULL);
    }
    GMN_EACH(const gmn_head, head, step->heads) {
        element.duration = head->duration;
        element.step = (int)head->pitch.step;
        element.alter = (int)head->pitch.alter;
        element.octave = head->pitch.octave - GMN_OCTAVE_SHIFT;
        element.key = gmn_pitch_key(head->pitch) + (double)head->pitch.detune;
        element.tied_to_next = head->node->flags & GMN_TIED_ON;
        element.tied_to_previous = head->node->flags & GMN_TIED_BACK;
        hand_over(w, element, NULL);
        element.syllable = NULL;
        for (size_t i = 0; i < head->mark_count; i++)
            visit_tag(w, GMN_ELEMENT_TAG, head->marks[i]);
    }
    GMN_EACH(gmn_tag *, mark, step->marks)
        visit_tag(w, GMN_ELEMENT_TAG, *mark);
}

static void walk_score(gmn_context *ctx, void *argument)
{
    static const gmn_element_kind kinds[] = { [GMN_STEP_TAG] = GMN_ELEMENT_TAG,
                                              [GMN_STEP_OPEN] = GMN_ELEMENT_TAG_OPEN,
                                              [GMN_STEP_CLOSE] = GMN_ELEMENT_TAG_CLOSE };
    walker *w = argument;
    w->score = gmn_score_working_copy(w->original);
    w->spans.arena = ctx->scratch;
    const gmn_score *plain = gmn_score_plain(w->score);
    const gmn_parts *parts = gmn_parts_of(ctx->scratch, plain);
    for (size_t voice = 0; voice < plain->voices.count; voice++) {
        gmn_walk *walk = gmn_walk_voice(ctx->scratch, plain, voice);
        size_t part = gmn_parts_staff(parts, parts->voice_staff[voice])->part;
        for (const gmn_step *step = NULL; !w->stopped && (step = gmn_walk_next(walk)) != NULL;) {
            gmn_check_cancel(ctx);
            w->base = (gmn_element){ GMN_ELEMENT_NOTE, voice, part, step->time,
                                     .duration = GMN_FRAC_ZERO };
            if (step->kind == GMN_STEP_EVENT)
                visit_event(w, step);
            else
                visit_tag(w, kinds[step->kind], step->tag);
        }
    }
}

gmn_status gmn_score_walk(gmn_score *score, gmn_element_visitor visit, void *user)
{
    walker w = { .original = score, .visit = visit, .user = user };
    return gmn_run(score->ctx, walk_score, &w);
}
