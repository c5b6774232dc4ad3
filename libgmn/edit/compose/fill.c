/* --fill: puts a score where another has Extended GUIDO's ref<NAME>. */
#include "core/text.h"
#include "edit/analysis/analysis.h"
#include "edit/compose/compose.h"
#include "edit/compose/default_signs.h"
#include "edit/rewrite.h"
#include "score/copy.h"

/* The signs of a staff that a filling may change. They are put back after it. */
static const gmn_tag_kind restored_kinds[] = { GMN_TAG_CLEF, GMN_TAG_KEY, GMN_TAG_METER };

enum { RESTORED_KINDS = GMN_COUNTOF(restored_kinds) };

typedef struct {
    gmn_tag *in_force[RESTORED_KINDS];
} staff_signs;

/* Returns false if the node only restates a sign that is in force. */
static bool note_sign(staff_signs *signs, const gmn_node *node)
{
    for (size_t i = 0; i < RESTORED_KINDS; i++) {
        if (!gmn_node_is_tag(node, restored_kinds[i]) || node->tag->form != GMN_FORM_POSITION)
            continue;
        if (signs->in_force[i] && gmn_tag_equal(signs->in_force[i], node->tag))
            return false;
        signs->in_force[i] = node->tag;
    }
    return true;
}

static void restore_signs(gmn_rewriter *out, const staff_signs *before, const staff_signs *after)
{
    gmn_score *score = out->voice->score;
    for (size_t i = 0; i < RESTORED_KINDS; i++) {
        gmn_tag *old = before->in_force[i], *changed = after->in_force[i];
        if (!changed || (old && gmn_tag_equal(old, changed)))
            continue;
        gmn_tag *tag = old ? gmn_tag_copy(score, old) : gmn_cancelling_sign(score, changed);
        if (tag)
            gmn_rewrite_tag(out, tag);
    }
}

/* What made the filling a score of its own: its titles, parts, staves and pages. */
static bool is_frame(const gmn_node *node)
{
    static const bool kinds[GMN_TAG_KINDS] = {
        [GMN_TAG_END_BAR] = true,    [GMN_TAG_STAFF] = true,      [GMN_TAG_STAFF_FORMAT] = true,
        [GMN_TAG_ACCOLADE] = true,   [GMN_TAG_AUTO] = true,       [GMN_TAG_TRANSPOSITION] = true,
        [GMN_TAG_BAR_NUMBER] = true, [GMN_TAG_NEW_SYSTEM] = true, [GMN_TAG_NEW_PAGE] = true,
    };
    return node->kind == GMN_NODE_TAG && node->tag->form == GMN_FORM_POSITION &&
           (kinds[node->tag->kind] || gmn_role(node->tag) == GMN_ROLE_HEADER ||
            gmn_role(node->tag) == GMN_ROLE_PART);
}

/* The staff takes its clefs, keys and meters from the first voice alone. */
static bool is_put(const gmn_node *node, bool in_first_voice, staff_signs *signs)
{
    if (is_frame(node))
        return false;
    if (in_first_voice)
        return note_sign(signs, node);
    return node->kind != GMN_NODE_TAG || node->tag->form != GMN_FORM_POSITION ||
           gmn_role(node->tag) != GMN_ROLE_ATTRIBUTE;
}

static void put_bracket(gmn_rewriter *out, gmn_node_kind kind)
{
    gmn_rewrite_put(out, &(gmn_node){ .kind = (uint8_t)kind, .den = 1 });
}

/* Several voices go in as a segment of sequences, which start together. */
static void put_filling(gmn_rewriter *out, const gmn_score *filling, const staff_signs *before)
{
    staff_signs signs = *before;
    gmn_context *ctx = filling->ctx;
    gmn_score *copy = gmn_score_create_in(ctx->scratch); /* each hole needs tags of its own */
    gmn_score_copy_whole(copy, filling);
    bool has_several = copy->voices.count > 1;
    if (has_several)
        put_bracket(out, GMN_NODE_SEGMENT);
    GMN_EACH(gmn_voice *const, voice, copy->voices) {
        gmn_check_limit(ctx, GMN_LIMIT_EVENTS, out->voice->nodes.count + (*voice)->nodes.count,
                        GMN_NOWHERE);
        if (has_several)
            put_bracket(out, GMN_NODE_SEQUENCE);
        GMN_EACH(gmn_node, node, (*voice)->nodes) {
            node->flags &= (uint8_t)~GMN_STARTS_LINE;
            if (is_put(node, voice == copy->voices.at, &signs))
                gmn_rewrite_put(out, node);
        }
        if (has_several)
            put_bracket(out, GMN_NODE_SEQUENCE_END);
    }
    if (has_several)
        put_bracket(out, GMN_NODE_SEGMENT_END);
    restore_signs(out, before, &signs);
}

gmn_score *gmn_fill_holes(gmn_score *score, const char *name, gmn_score *filling)
{
    size_t filled = 0;
    GMN_EACH(gmn_voice *, voice, score->voices) {
        gmn_rewriter out = gmn_rewrite(*voice);
        staff_signs signs = { 0 };
        bool in_chord = false;
        for (const gmn_node *node = out.old; node < out.old + out.count; node++) {
            in_chord =
                node->kind == GMN_NODE_CHORD || (in_chord && node->kind != GMN_NODE_CHORD_END);
            if (node->kind != GMN_NODE_HOLE || !gmn_text_equal(node->text, name)) {
                note_sign(&signs, node);
                gmn_rewrite_put(&out, node);
                continue;
            }
            if (in_chord)
                gmn_fail(score->ctx, GMN_ERR_USAGE, GMN_NOWHERE,
                         "ref<%s> stands in a chord, where a score does not fit", name);
            gmn_rewrite_skip(&out, node);
            put_filling(&out, filling, &signs);
            filled++;
        }
    }
    if (!filled)
        gmn_fail(score->ctx, GMN_ERR_USAGE, GMN_NOWHERE, "the score has no ref<%s> to fill", name);
    if (gmn_analyze_score(filling, score->ctx->scratch)->parts->staves.count > 1)
        gmn_report(score->ctx, GMN_DIAG_APPROXIMATED | GMN_DIAG_SILENT, GMN_NOWHERE,
                   "the staves that fill ref<%s> all go on the one staff that holds it", name);
    return score;
}
