/* Which parameters each kind of change makes stale, and taking them out of a score. */
#include "edit/stale_layout.h"

#include "core/text.h"
#include "edit/analysis/analysis.h"
#include "edit/rewrite.h"
#include "score/layout/layout.h"

struct gmn_layout_record {
    gmn_arena *arena;
    size_t staves, events, breaks;
    double half_space;  /* of the largest staff, in millimetres; 0 if none has a size */
    bool has_all_stems; /* even those that follow the usual rule, as --keep-layout reads them */
    GMN_VEC(uint64_t) pitches; /* for each part, a hash of its notes as they are written */
};

static const char *const height_keys[] = { GMN_PARAM_Y,  GMN_PARAM_Y2,    GMN_PARAM_H,
                                           GMN_PARAM_H2, GMN_PARAM_REACH, GMN_PARAM_REACH2,
                                           NULL };
static const char *const beam_keys[] = { GMN_PARAM_DY,  GMN_PARAM_DY1, GMN_PARAM_DY2,
                                         GMN_PARAM_DY3, GMN_PARAM_DY4, NULL };
static const char *const stem_keys[] = { GMN_PARAM_LENGTH, NULL };
static const char *const x_keys[] = { GMN_PARAM_X, GMN_PARAM_X2, NULL };
static const char *const place_keys[] = { GMN_PARAM_X, GMN_PARAM_Y, GMN_PARAM_X2, GMN_PARAM_Y2,
                                          NULL };
static const char *const reach_keys[] = { GMN_PARAM_REACH, GMN_PARAM_REACH2, NULL };
static const char *const spacing_keys[] = { GMN_PARAM_W,        GMN_PARAM_DD,
                                            GMN_PARAM_DX,       GMN_PARAM_RM,
                                            GMN_PARAM_DISTANCE, GMN_PARAM_TOP,
                                            GMN_PARAM_PAGE,     NULL };
static const char *const time_keys[] = { GMN_PARAM_LEAD,   GMN_PARAM_LEAD2, GMN_PARAM_ORDER,
                                         GMN_PARAM_ORDER2, GMN_PARAM_PAIR,  NULL };
static const char *const no_keys[] = { NULL };

static const char *const *keys_for_pitches(const gmn_tag *tag)
{
    gmn_tag_role role = gmn_role(tag);
    if (gmn_tag_has_flag(tag, GMN_TAG_SETS_STEMS))
        return stem_keys;
    if (tag->kind == GMN_TAG_BEAM)
        return beam_keys;
    bool is_on_note = role == GMN_ROLE_NOTE || role == GMN_ROLE_HEAD || role == GMN_ROLE_SPAN ||
                      tag->kind == GMN_TAG_TIE || tag->kind == GMN_TAG_TIE_START;
    return is_on_note ? height_keys : no_keys;
}

/* Programs count the y of a note from the top staff of its part or system. */
static const char *const *keys_for_systems(const gmn_tag *tag, bool has_other_staves)
{
    switch (tag->kind) {
    case GMN_TAG_AT:
        return has_other_staves ? place_keys : x_keys;
    case GMN_TAG_SLUR:
    case GMN_TAG_TIE:
        return reach_keys;
    case GMN_TAG_BAR_WIDTH:
    case GMN_TAG_SPACE:
    case GMN_TAG_SYSTEM_FORMAT:
    case GMN_TAG_STAFF_FORMAT:
        return spacing_keys;
    default:
        return no_keys;
    }
}

static bool has_any(const gmn_tag *tag, const char *const *keys)
{
    while (*keys && !gmn_tag_peek(tag, *keys))
        keys++;
    return *keys;
}

static bool remove_all(gmn_tag *tag, const char *const *keys)
{
    bool any = has_any(tag, keys);
    for (; any && *keys; keys++)
        gmn_tag_remove(tag, *keys);
    return any;
}

/* Whether the tag keeps the engine from adding system breaks to those of the score. */
static bool forbids_breaks(const gmn_tag *tag)
{
    const gmn_param *state =
        tag->kind == GMN_TAG_AUTO ? gmn_tag_peek(tag, GMN_PARAM_SYSTEM_BREAK) : NULL;
    return state && gmn_text_equal(state->text, "off");
}

/* The tag before the first event that does so for the whole score, or NULL. */
static gmn_tag *opening_ban(const gmn_score *score)
{
    const gmn_voice *voice = score->voices.count ? score->voices.at[0] : NULL;
    for (size_t i = 0; voice && i < voice->nodes.count && !gmn_node_is_event(&voice->nodes.at[i]);
         i++)
        if (voice->nodes.at[i].kind == GMN_NODE_TAG && forbids_breaks(voice->nodes.at[i].tag))
            return voice->nodes.at[i].tag;
    return NULL;
}

static bool has_positions(const gmn_score *score)
{
    GMN_EACH(gmn_voice *const, voice, score->voices)
        GMN_EACH(const gmn_node, node, (*voice)->nodes)
            if (node->kind == GMN_NODE_TAG && node->tag->params &&
                (has_any(node->tag, keys_for_pitches(node->tag)) || has_any(node->tag, time_keys) ||
                 has_any(node->tag, keys_for_systems(node->tag, true))))
                return true;
    return opening_ban(score) != NULL;
}

static uint64_t hash_in(uint64_t hash, const gmn_node *node)
{
    enum { PRIME = 1000003 };
    if (node->kind == GMN_NODE_NOTE)
        return hash * PRIME + (uint64_t)gmn_pitch_degree(gmn_node_pitch(node));
    bool moves_heads =
        gmn_node_is_tag(node, GMN_TAG_TRANSPOSITION) || gmn_node_is_tag(node, GMN_TAG_CLEF);
    GMN_EACH_LINKED(const gmn_param, param, moves_heads ? node->tag->params : NULL)
        for (const char *at = param->text; *at; at++)
            hash = hash * PRIME + (uint8_t)*at;
    return hash;
}

static gmn_frac end_of_first_system(const gmn_analysis *analysis)
{
    gmn_frac end = GMN_FRAC_HUGE;
    for (size_t v = 0; v < analysis->score->voices.count; v++) {
        const gmn_voice *voice = analysis->score->voices.at[v];
        for (size_t i = 0; i < voice->nodes.count; i++)
            if (gmn_node_is_tag(&voice->nodes.at[i], GMN_TAG_NEW_SYSTEM) ||
                gmn_node_is_tag(&voice->nodes.at[i], GMN_TAG_NEW_PAGE))
                end = analysis->positions[v][i].time.num
                          ? gmn_frac_min(end, analysis->positions[v][i].time)
                          : end;
    }
    return end;
}

static void record_tag(gmn_layout_record *record, const gmn_tag *tag)
{
    record->has_all_stems |= tag->kind == GMN_TAG_AT;
    record->breaks += tag->kind == GMN_TAG_NEW_SYSTEM || tag->kind == GMN_TAG_NEW_PAGE;
    const gmn_param *size =
        tag->kind == GMN_TAG_STAFF_FORMAT ? gmn_tag_peek(tag, GMN_PARAM_SIZE) : NULL;
    const char *text = size && gmn_text_equal(size->unit, "mm") ? size->text : "";
    double half_space = 0;
    if (gmn_scan_real(&text, &half_space))
        record->half_space = GMN_MAX(record->half_space, half_space);
}

static gmn_layout_record *make_record(const gmn_analysis *analysis)
{
    const gmn_score *score = analysis->score;
    gmn_layout_record *record = GMN_NEW(analysis->arena, gmn_layout_record);
    record->arena = analysis->arena;
    record->staves = analysis->parts->staves.count;
    record->has_all_stems = gmn_keeps_layout(score->ctx);
    while (record->pitches.count < analysis->parts->part_count)
        *GMN_PUSH(record->arena, record->pitches) = 0;
    for (size_t i = 0; i < score->voices.count; i++) {
        uint64_t *hash = &record->pitches.at[gmn_part_of_voice(analysis, i)];
        GMN_EACH(const gmn_node, node, score->voices.at[i]->nodes) {
            *hash = hash_in(*hash, node);
            record->events += gmn_node_is_event(node);
            if (node->kind == GMN_NODE_TAG)
                record_tag(record, node->tag);
        }
    }
    return record;
}

gmn_layout_record *gmn_record_layout(gmn_score *score, gmn_arena *arena)
{
    return gmn_keeps_layout(score->ctx) || has_positions(score)
               ? make_record(gmn_analyze_score(score, arena))
               : NULL;
}

/* What is stale in one voice. */
typedef struct {
    bool heights, stems, times, has_other_staves;
    gmn_frac spacing_until;
} staleness;

/* Tags that say nothing once their positions are gone. */
static bool is_only_position(const gmn_tag *tag)
{
    return tag->kind == GMN_TAG_AT || tag->kind == GMN_TAG_BAR_WIDTH ||
           tag->kind == GMN_TAG_SPACE || tag->kind == GMN_TAG_SYSTEM_FORMAT;
}

static bool is_dropped(const gmn_node *node, const staleness *stale)
{
    if (node->kind != GMN_NODE_TAG && node->kind != GMN_NODE_RANGE_END)
        return false;
    const gmn_tag *tag = node->tag;
    return (!tag->params && is_only_position(tag)) ||
           (stale->stems && (tag->kind == GMN_TAG_STEMS_UP || tag->kind == GMN_TAG_STEMS_DOWN));
}

/* Returns whether anything was stale. */
static bool clean_voice(gmn_voice *voice, const gmn_node_position *positions,
                        const staleness *stale)
{
    bool any = false;
    gmn_rewriter out = gmn_rewrite(voice);
    for (size_t i = 0; i < out.count; i++) {
        const gmn_node *node = &out.old[i];
        if (node->kind == GMN_NODE_TAG && stale->heights)
            any |= remove_all(node->tag, keys_for_pitches(node->tag));
        if (node->kind == GMN_NODE_TAG && gmn_frac_less(positions[i].time, stale->spacing_until))
            any |= remove_all(node->tag, keys_for_systems(node->tag, stale->has_other_staves));
        if (node->kind == GMN_NODE_TAG && stale->times)
            any |= remove_all(node->tag, time_keys);
        if (is_dropped(node, stale)) {
            gmn_rewrite_skip(&out, node);
            any = true;
        } else {
            gmn_rewrite_put(&out, node);
        }
    }
    return any;
}

/* Stems tell voices apart on a shared staff, and end a stemless passage; elsewhere pitch sets them.
 */
static bool stems_follow_pitch(const gmn_analysis *analysis, size_t voice)
{
    for (size_t other = 0; other < analysis->score->voices.count; other++) {
        bool has_notes = false;
        if (analysis->parts->voice_staff[other] != analysis->parts->voice_staff[voice])
            continue;
        GMN_EACH(const gmn_node, node, analysis->score->voices.at[other]->nodes) {
            has_notes |= node->kind == GMN_NODE_NOTE;
            if (gmn_node_is_tag(node, GMN_TAG_STEMS_OFF) || (has_notes && other != voice))
                return false;
        }
    }
    return true;
}

/* Lets the engine break systems again. */
static void lift_ban(gmn_score *score)
{
    gmn_tag *ban = opening_ban(score);
    if (ban)
        gmn_tag_set_text(score, ban, GMN_PARAM_SYSTEM_BREAK, "on");
}

static bool is_in_millimetres(const gmn_tag *tag)
{
    const char *key = gmn_unscaled_key(tag);
    const gmn_param *length = key ? gmn_tag_peek(tag, key) : NULL;
    return length && gmn_text_equal(length->unit, "mm");
}

/* Lengths that were in millimetres for the old staff size become half spaces, which fit any. */
static void scale_with_staves(gmn_score *score, double old_half_space)
{
    gmn_scale scale = { old_half_space, NULL };
    GMN_EACH(gmn_voice *const, voice, score->voices)
        GMN_EACH(const gmn_node, node, (*voice)->nodes)
            if (node->kind == GMN_NODE_TAG && is_in_millimetres(node->tag))
                gmn_tag_restate_unscaled(score, &scale, node->tag, "hs");
}

static void report(gmn_context *ctx, const char *message)
{
    gmn_report(ctx, GMN_DIAG_DROPPED | GMN_DIAG_MINOR | GMN_DIAG_SILENT, GMN_NOWHERE, "%s",
               message);
}

void gmn_drop_stale_layout(gmn_score *score, const gmn_layout_record *before, unsigned changes)
{
    if (!before)
        return;
    const gmn_analysis *analysis = gmn_analyze_score(score, before->arena);
    const gmn_layout_record *after = make_record(analysis);
    staleness stale = { .times = changes & GMN_CHANGES_TIMES,
                        .has_other_staves = after->staves != before->staves,
                        .spacing_until = GMN_FRAC_ZERO };
    if (after->events != before->events || after->breaks != before->breaks ||
        stale.has_other_staves || stale.times)
        stale.spacing_until = changes & GMN_CHANGES_SYSTEMS ? GMN_FRAC_HUGE
                              : changes & GMN_CHANGES_START ? end_of_first_system(analysis)
                                                            : GMN_FRAC_ZERO;
    if (gmn_frac_equal(stale.spacing_until, GMN_FRAC_HUGE))
        lift_ban(score);
    if (before->half_space > 0 && after->half_space != before->half_space)
        scale_with_staves(score, before->half_space);
    bool any = false;
    for (size_t i = 0; i < score->voices.count; i++) {
        size_t part = gmn_part_of_voice(analysis, i);
        stale.heights = (changes & GMN_CHANGES_PITCHES) &&
                        (after->pitches.count != before->pitches.count ||
                         after->pitches.at[part] != before->pitches.at[part]);
        stale.stems = stale.heights && before->has_all_stems && stems_follow_pitch(analysis, i);
        if (stale.heights || stale.spacing_until.num)
            any |= clean_voice(score->voices.at[i], analysis->positions[i], &stale);
    }
    if (any && (changes & GMN_CHANGES_PITCHES))
        report(score->ctx, "dropped the exact heights of notes, stems, curves and their marks, "
                           "since the notes have moved");
    if (any && stale.spacing_until.num)
        report(score->ctx,
               changes & GMN_CHANGES_SYSTEMS
                   ? "dropped the exact spacing, since the systems have changed"
                   : "dropped the exact spacing of the first system, which has changed");
}
