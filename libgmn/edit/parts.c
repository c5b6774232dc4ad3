/*
 * --parts: keeps the voices of some parts. They inherit the tags of the others that apply to the
 * whole score, such as the title, tempos and repeats.
 */
#include "core/sort.h"
#include "edit/analysis/part_list.h"
#include "edit/edits.h"
#include "edit/rewrite.h"
#include "score/layout/layout.h"
#include "score/signs/playing_words.h"

/* Inherited spans get ids above those of any other span that may be open. */
enum { FIRST_INHERITED_ID = 9000 };

/* A tag that the kept voices inherit from a voice that is left out. */
typedef struct {
    gmn_frac time;
    gmn_tag *tag;
    bool belongs_before;
} inherited_tag;

typedef GMN_VEC(inherited_tag) inherited_tags;

typedef struct {
    gmn_analysis *analysis;
    gmn_part_list part_list;
    int *kept_above;      /* by staff from the top, how many of those above it are kept */
    gmn_map first_voices; /* for each kind of tag at each time, the first voice that has it */
    bool has_kind[GMN_TAG_KINDS]; /* in a voice that is kept */
    inherited_tags inherited;
} selection;

static bool is_kept(const selection *s, size_t voice)
{
    return s->part_list.at[gmn_part_of_voice(s->analysis, voice)].chosen;
}

/* How many kept staves lie above the staff with that number. */
static int staves_above(const selection *s, int number)
{
    const gmn_staff *staff = gmn_parts_staff(s->analysis->parts, number);
    return s->kept_above[(staff - s->analysis->parts->staves.at) + (staff->number < number)];
}

static bool is_for_all_parts(const gmn_tag *tag)
{
    static const bool kinds[GMN_TAG_KINDS] = {
        [GMN_TAG_METER] = true,       [GMN_TAG_TEMPO] = true,    [GMN_TAG_PLAY_TEMPO] = true,
        [GMN_TAG_ACCEL] = true,       [GMN_TAG_RIT] = true,      [GMN_TAG_SWING] = true,
        [GMN_TAG_MARK] = true,        [GMN_TAG_VOLTA] = true,    [GMN_TAG_SEGNO] = true,
        [GMN_TAG_CODA] = true,        [GMN_TAG_ACCOLADE] = true, [GMN_TAG_BAR_NUMBER] = true,
        [GMN_TAG_PAGE_FORMAT] = true, [GMN_TAG_AUTO] = true,     [GMN_TAG_TUNING] = true,
        [GMN_TAG_MOVEMENT] = true,
    };
    return tag->form != GMN_FORM_END &&
           (kinds[tag->kind] || gmn_tag_says_jump(tag) || gmn_role(tag) == GMN_ROLE_HEADER ||
            gmn_role(tag) == GMN_ROLE_BARLINE);
}

/*
 * Whether no earlier voice has such a tag at that time. Header tags are told apart by their text.
 */
static bool is_first_to_have(selection *s, const gmn_tag *tag, gmn_frac time, size_t voice)
{
    bool by_text = gmn_role(tag) == GMN_ROLE_HEADER || tag->kind == GMN_TAG_ACCOLADE;
    const char *key =
        gmn_arena_printf(s->analysis->arena, "%d %lld/%lld %s", tag->kind, (long long)time.num,
                         (long long)time.den, by_text && tag->params ? tag->params->text : "");
    gmn_map_entry *entry = gmn_map_put(&s->first_voices, key, strlen(key));
    if (!entry->value)
        entry->value = s->analysis->positions[voice];
    return entry->value == s->analysis->positions[voice];
}

/* An \accol tag for the renumbered staves; NULL if it no longer joins any. */
static gmn_tag *renumbered_accolade(const selection *s, gmn_tag *tag)
{
    int first = 0, last = 0;
    if (!gmn_accolade_range(tag, &first, &last))
        return tag;
    int top = staves_above(s, first) + 1, bottom = staves_above(s, last + 1);
    if (bottom < top || (bottom == top && last > first))
        return NULL;
    gmn_tag *copy = gmn_tag_copy(s->analysis->score, tag);
    gmn_tag_set_text(s->analysis->score, copy, GMN_PARAM_RANGE,
                     gmn_arena_printf(s->analysis->arena, "%d-%d", top, bottom));
    return copy;
}

/* Adds a copy of the tag to those that are inherited, with its End if it is a line. */
static void inherit(selection *s, gmn_tag *tag, const gmn_node_position *positions, size_t index)
{
    gmn_score *score = s->analysis->score;
    const gmn_node_position *position = &positions[index];
    gmn_tag *copy =
        tag->kind == GMN_TAG_ACCOLADE ? renumbered_accolade(s, tag) : gmn_tag_copy(score, tag);
    if (!copy)
        return;
    gmn_frac time = gmn_role(tag) == GMN_ROLE_HEADER ? GMN_FRAC_ZERO : position->time;
    bool comes_first =
        position->belongs_before || (position->action == GMN_ACTION_ONCE && !time.num);
    *GMN_PUSH(s->analysis->arena, s->inherited) = (inherited_tag){ time, copy, comes_first };
    if (gmn_role(tag) != GMN_ROLE_LINE || tag->form == GMN_FORM_POSITION)
        return;
    copy->form = GMN_FORM_BEGIN;
    copy->id = FIRST_INHERITED_ID + (uint32_t)s->inherited.count;
    if (position->partner == GMN_NO_NODE)
        return;
    gmn_tag *end = gmn_tag_clone(score, copy);
    end->form = GMN_FORM_END;
    end->params = NULL;
    gmn_frac stop = positions[position->partner].time;
    *GMN_PUSH(s->analysis->arena, s->inherited) =
        (inherited_tag){ stop, end, gmn_frac_less(time, stop) };
}

/*
 * Notes the tags of a kept voice that apply to all parts, or inherits those of a dropped voice. A
 * part with meters or plain bar lines of its own inherits none.
 */
static void collect_shared_tags(selection *s, size_t index, bool kept)
{
    const gmn_voice *voice = s->analysis->score->voices.at[index];
    const gmn_node_position *positions = s->analysis->positions[index];
    for (size_t i = 0; i < voice->nodes.count; i++) {
        gmn_tag *tag = voice->nodes.at[i].kind == GMN_NODE_TAG ? voice->nodes.at[i].tag : NULL;
        if (!tag || !is_for_all_parts(tag))
            continue;
        s->has_kind[tag->kind] |= kept;
        bool has_own =
            (tag->kind == GMN_TAG_METER || tag->kind == GMN_TAG_BAR) && s->has_kind[tag->kind];
        if (!has_own && is_first_to_have(s, tag, positions[i].time, index) && !kept)
            inherit(s, tag, positions, i);
    }
}

static int inherited_order(const void *a, const void *b)
{
    int order = gmn_by_time(a, b);
    return order ? order
                 : ((const inherited_tag *)b)->belongs_before -
                       ((const inherited_tag *)a)->belongs_before;
}

/* Whether a tag is among those that stand at the head of a bar, before any direction. */
static bool opens_a_bar(const gmn_tag *tag)
{
    gmn_tag_role role = gmn_role(tag);
    return tag->form == GMN_FORM_POSITION &&
           (role == GMN_ROLE_UNKNOWN || role == GMN_ROLE_HEADER || role == GMN_ROLE_PART ||
            role == GMN_ROLE_ATTRIBUTE || role == GMN_ROLE_BARLINE || tag->kind == GMN_TAG_STAFF);
}

/* Whether an inherited tag is to be written before this node. */
static bool goes_before(const inherited_tag *g, const gmn_node *node,
                        const gmn_node_position *position)
{
    if (position->in_chord || node->kind == GMN_NODE_RANGE_END)
        return false;
    if (!gmn_frac_equal(g->time, position->time))
        return gmn_frac_less(g->time, position->time);
    bool is_sign = node->kind == GMN_NODE_TAG && opens_a_bar(node->tag);
    return g->belongs_before ? !gmn_node_closes(node) : !position->belongs_before && !is_sign;
}

static void put_renumbered(const selection *s, gmn_rewriter *out, const gmn_node *node, int staff)
{
    gmn_score *score = s->analysis->score;
    gmn_tag *tag = NULL;
    if (gmn_node_is_tag(node, GMN_TAG_STAFF) && node->tag->form == GMN_FORM_POSITION) {
        tag = gmn_tag_copy(score, node->tag);
        gmn_tag_set_int(score, tag, GMN_PARAM_ID, staves_above(s, staff) + 1);
    } else if (gmn_node_is_tag(node, GMN_TAG_ACCOLADE) && node->tag->form == GMN_FORM_POSITION) {
        tag = renumbered_accolade(s, node->tag);
    } else {
        gmn_rewrite_put(out, node);
        return;
    }
    if (tag)
        gmn_rewrite_put(out, node)->tag = tag;
    else
        gmn_rewrite_skip(out, node);
}

static bool names_its_staff(const gmn_rewriter *out)
{
    for (size_t i = 0; i < out->count && !gmn_node_is_event(&out->old[i]); i++)
        if (gmn_node_is_tag(&out->old[i], GMN_TAG_STAFF))
            return true;
    return false;
}

/*
 * Renumbers the staves of a kept voice and merges the inherited tags into it. Returns those that
 * do not fit, since they fall inside one of its events or after its end.
 */
static inherited_tags rewrite_voice(const selection *s, size_t index, size_t new_index,
                                    inherited_tags inherited)
{
    gmn_rewriter out = gmn_rewrite(s->analysis->score->voices.at[index]);
    const gmn_node_position *positions = s->analysis->positions[index];
    inherited_tags unplaced = { 0 };
    int staff = staves_above(s, s->analysis->parts->voice_staff[index]) + 1;
    if (staff != (int)new_index + 1 && !names_its_staff(&out))
        gmn_rewrite_tag(&out, gmn_tag_for_staff(s->analysis->score, staff));
    for (size_t i = 0, next = 0; i <= out.count; i++) {
        for (; next < inherited.count &&
               (i == out.count || goes_before(&inherited.at[next], &out.old[i], &positions[i]));
             next++) {
            if (gmn_frac_equal(inherited.at[next].time, positions[i].time))
                gmn_rewrite_tag(&out, inherited.at[next].tag);
            else
                *GMN_PUSH(s->analysis->arena, unplaced) = inherited.at[next];
        }
        if (i < out.count)
            put_renumbered(s, &out, &out.old[i], positions[i].staff);
    }
    return unplaced;
}

/* Adds a silent voice to hold the tags that did not fit. */
static void add_voice_for(gmn_score *score, inherited_tags inherited)
{
    gmn_rewriter out = gmn_rewrite(gmn_score_append_voice(score));
    gmn_frac time = GMN_FRAC_ZERO;
    gmn_rewrite_tag(&out, gmn_tag_for_staff(score, 1));
    GMN_EACH(const inherited_tag, g, inherited) {
        gmn_rewrite_gap(&out, gmn_frac_sub(g->time, time));
        gmn_rewrite_tag(&out, g->tag);
        time = g->time;
    }
}

/* A comment just before a voice goes with it. */
static void move_comments(const selection *s, const size_t *new_indexes)
{
    gmn_score *score = s->analysis->score;
    size_t kept = 0;
    GMN_EACH(gmn_comment, comment, score->comments) {
        size_t voice = GMN_MIN(comment->before_voice, score->voices.count);
        if (voice && voice < score->voices.count && !is_kept(s, voice))
            continue;
        comment->before_voice = new_indexes[voice];
        score->comments.at[kept++] = *comment;
    }
    score->comments.count = kept;
}

static void keep_voices(selection *s)
{
    gmn_score *score = s->analysis->score;
    size_t count = score->voices.count;
    size_t *new_indexes = GMN_NEW_ARRAY(s->analysis->arena, size_t, count + 1), kept = 0;
    inherited_tags unplaced = { 0 };
    for (size_t i = 0; i < count; i++) {
        new_indexes[i] = kept;
        if (!is_kept(s, i))
            continue;
        if (kept)
            rewrite_voice(s, i, kept, (inherited_tags){ 0 });
        else
            unplaced = rewrite_voice(s, i, kept, s->inherited);
        score->voices.at[kept++] = score->voices.at[i];
    }
    new_indexes[count] = kept + (unplaced.count > 0);
    move_comments(s, new_indexes);
    score->voices.count = kept;
    if (unplaced.count)
        add_voice_for(score, unplaced);
}

static bool is_small_staff(gmn_tag *format)
{
    static const double usual_half_space = 0.875; /* in millimetres, for a staff of 7 */
    double half_space = 0;
    return gmn_tag_length_in(&(gmn_scale){ .half_space = usual_half_space }, format, GMN_PARAM_SIZE,
                             "hs", "mm", &half_space) &&
           half_space < usual_half_space && !gmn_tag_peek(format, GMN_PARAM_TYPE);
}

/* A full score has small staves so that all fit the page. A player needs the usual size. */
static void drop_small_staff_size(gmn_score *score)
{
    GMN_EACH(gmn_voice *, voice, score->voices) {
        gmn_rewriter out = gmn_rewrite(*voice);
        for (const gmn_node *node = out.old; node < out.old + out.count; node++) {
            bool is_format =
                gmn_node_is_tag(node, GMN_TAG_STAFF_FORMAT) && node->tag->form == GMN_FORM_POSITION;
            if (is_format && is_small_staff(node->tag))
                gmn_tag_remove(node->tag, GMN_PARAM_SIZE);
            if (is_format && !node->tag->params)
                gmn_rewrite_skip(&out, node);
            else
                gmn_rewrite_put(&out, node);
        }
    }
}

void gmn_edit_parts(gmn_score *score, gmn_arena *arena, const char *value)
{
    gmn_analysis *analysis = gmn_analyze_plain_score(score, arena);
    const gmn_parts *parts = analysis->parts;
    selection s = { analysis, gmn_part_list_of_score(analysis),
                    GMN_NEW_ARRAY(arena, int, parts->staves.count + 1),
                    .first_voices.arena = arena };
    if (!gmn_part_list_choose(s.part_list, arena, value))
        return;
    for (size_t i = 0; i < parts->staves.count; i++)
        s.kept_above[i + 1] = s.kept_above[i] + s.part_list.at[parts->staves.at[i].part].chosen;
    for (int kept = 1; kept >= 0; kept--)
        for (size_t i = 0; i < score->voices.count; i++)
            if (is_kept(&s, i) == kept)
                collect_shared_tags(&s, i, kept);
    GMN_SORT(score->ctx, s.inherited, inherited_order);
    keep_voices(&s);
    size_t chosen = 0;
    for (size_t i = 0; i < s.part_list.count; i++)
        chosen += s.part_list.at[i].chosen;
    if (chosen == 1) {
        drop_small_staff_size(score);
        gmn_edit_written_pitch(score, arena);
    }
}
