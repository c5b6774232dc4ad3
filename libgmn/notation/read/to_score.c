/*
 * Turns the notation that a reader has filled into a score: completes each part, then writes its
 * voices.
 */
#include "core/text.h"
#include "notation/read/direction_voices.h"
#include "notation/read/engine.h"
#include "notation/read/stems.h"
#include "score/layout/layout.h"
#include "score/parts.h"

/* Ids below this are reused within a voice. */
enum { FIRST_UNIQUE_ID = 100 };

/* Parts that have the same measures, as a notation of their own. */
typedef struct {
    gmn_notation notation;
    bool merges_silence;
} bar_group;

typedef struct {
    gmn_notation *notation;
    bar_group **groups; /* for each part */
    gmn_arena *arena;   /* for one part */
    int *first_staves;  /* the number of each part's top staff, and of the one after the last */
    uint32_t unique_id;
    int64_t accolades;
} builder;

/* Measures are shared, so a part with no time signature is read back with that of the others. */
static void report_missing_meters(const gmn_notation *notation)
{
    for (size_t i = 0; notation->measures.at[0].meter.beats && i < notation->parts.count; i++) {
        bool has_meter = false;
        GMN_EACH(const gmn_direction, direction, notation->parts.at[i]->directions)
            has_meter |= direction->tag->kind == GMN_TAG_METER;
        if (!has_meter)
            gmn_report(notation->score->ctx, GMN_DIAG_REPAIRED | GMN_DIAG_MINOR | GMN_DIAG_SILENT,
                       GMN_AT_BAR(notation->parts.at[i]->index, 0),
                       "a part with no time signature takes that of the others");
    }
}

static void add_bar_numbers(gmn_notation *notation)
{
    bool keeps_layout = gmn_keeps_layout(notation->score->ctx);
    int64_t count = 0;
    for (uint32_t i = 0; i < notation->measures.count; i++) {
        const gmn_measure *measure = &notation->measures.at[i];
        count = gmn_measure_count_before(notation, i, count);
        int64_t expected = count + 1;
        count = gmn_measure_next_number(count, measure->number);
        /* A pickup is taken to be implicit. */
        bool is_usual = measure->implicit ? gmn_measure_is_pickup(notation, i)
                                          : !keeps_layout || !gmn_measure_is_pickup(notation, i);
        if (!measure->number || (count == expected && is_usual))
            continue;
        gmn_tag *tag = gmn_tag_with_text(notation->score, GMN_TAG_BAR_NUMBER, measure->number);
        if (measure->implicit)
            gmn_tag_set_text(notation->score, tag, GMN_PARAM_IMPLICIT, "true");
        gmn_notation_add_direction(notation, notation->parts.at[0],
                                   (gmn_direction){ .tag = tag, .measure = i });
    }
}

/* Each movement starts on a new line, unless it has a break or the source's own lines are kept. */
static void add_movements(gmn_notation *notation)
{
    bool *has_break = GMN_NEW_ARRAY(notation->arena, bool, notation->measures.count + 1);
    bool has_any = false;
    GMN_EACH(gmn_part *, part, notation->parts)
        GMN_EACH(const gmn_direction, direction, (*part)->directions)
            if (direction->tag->kind == GMN_TAG_NEW_SYSTEM ||
                direction->tag->kind == GMN_TAG_NEW_PAGE)
                has_any = has_break[direction->measure + (direction->offset.num > 0)] = true;
    bool keeps_lines = has_any && gmn_keeps_layout(notation->score->ctx);
    for (uint32_t i = 0; i < notation->measures.count; i++) {
        gmn_direction start = { .tag = notation->measures.at[i].movement, .measure = i };
        if (!start.tag)
            continue;
        gmn_notation_add_direction(notation, notation->parts.at[0], start);
        start.tag = gmn_tag_new(notation->score, GMN_TAG_NEW_SYSTEM);
        if (i && !has_break[i] && !keeps_lines)
            gmn_notation_add_direction(notation, notation->parts.at[0], start);
    }
}

static void complete_part(gmn_notation *notation, gmn_part *part)
{
    gmn_signs_mark_staves(notation, part);
    gmn_voices_find_meters(notation, part);
    gmn_rhythm_complete(notation, part);
    gmn_bar_repeats_fill(notation, part);
    GMN_EACH(gmn_part_voice *, voice, part->voices) {
        gmn_tuplets_complete(notation, *voice, false);
        if (notation->beams_given)
            gmn_beams_complete(notation, *voice);
    }
    gmn_accidentals_force(notation, part);
    gmn_stems_simplify(notation, part);
    gmn_part_transpose(notation, part, true);
    gmn_engine_name_transposition(notation, part);
}

static void put_accolade(builder *b, gmn_voice *out, const gmn_tag *group, size_t first_part,
                         size_t last_part)
{
    gmn_score *score = out->score;
    gmn_tag *tag = gmn_tag_new(score, GMN_TAG_ACCOLADE);
    gmn_tag_set_int(score, tag, GMN_PARAM_ID, b->accolades++);
    gmn_tag_set_text(score, tag, GMN_PARAM_RANGE,
                     gmn_arena_printf(b->arena, "%d-%d", b->first_staves[first_part],
                                      b->first_staves[last_part + 1] - 1));
    gmn_tag_set_text(score, tag, GMN_PARAM_TYPE, group ? "straightBrace" : "curlyBrace");
    GMN_EACH_LINKED(const gmn_param, param, group ? group->params : NULL) {
        if (!param->key || gmn_text_equal(param->key, GMN_PARAM_ID) ||
            gmn_text_equal(param->key, GMN_PARAM_RANGE))
            continue;
        gmn_tag_set_text(score, tag, param->key, param->text);
        gmn_tag_peek(tag, param->key)->type = param->type;
    }
    if (group && gmn_accolade_is_brace(tag))
        gmn_tag_set_text(score, tag, GMN_PARAM_JOINS, "parts");
    gmn_voice_put_tag(out, tag);
}

static void put_marks(gmn_voice *out, const gmn_mark *marks)
{
    GMN_EACH_LINKED(const gmn_mark, mark, marks)
        gmn_voice_put_tag(out, mark->tag);
}

/* What goes before a part: the header of the score, and brackets. */
static void put_headings(builder *b, gmn_emitter *emitter, size_t index)
{
    const gmn_notation *notation = b->notation;
    const gmn_part *part = notation->parts.at[index];
    if (index == 0) {
        put_marks(emitter->out, notation->header);
        GMN_EACH(const gmn_group, group, notation->groups)
            if (group->first_part <= group->last_part && group->last_part < notation->parts.count)
                put_accolade(b, emitter->out, group->tag, group->first_part, group->last_part);
    }
    if (part->staff_count > 1)
        put_accolade(b, emitter->out, NULL, index, index);
}

static void put_voice(builder *b, size_t part, const gmn_part_voice *voice,
                      const gmn_voice_directions *assigned)
{
    gmn_score *score = b->notation->score;
    gmn_arena *arena = gmn_arena_child(b->arena);
    bar_group *group = b->groups[part];
    gmn_emitter emitter = { &group->notation, gmn_score_append_voice(score), b->first_staves[part],
                            .merges_silence = group->merges_silence, .unique_id = &b->unique_id };
    /* The n-th voice is on the n-th staff unless it says otherwise. */
    bool one_each = b->notation->parts.at[part]->voices.count == 1 &&
                    emitter.first_staff == (int)score->voices.count;
    emitter.staff = one_each ? emitter.first_staff : 0;
    /* After any other tag, \staff makes the engine draw the clef and meter twice. */
    gmn_emit_staff(&emitter, assigned->staff);
    bool opens_part = assigned->is_first_on_staff && assigned->staff == 0;
    const gmn_mark *header = opens_part ? b->notation->parts.at[part]->header : NULL;
    if (opens_part)
        put_headings(b, &emitter, part);
    gmn_tag *placements = gmn_engine_placements(b->notation, header, assigned);
    if (placements)
        gmn_voice_put_tag(emitter.out, placements);
    put_marks(emitter.out, header);
    gmn_plan plan = gmn_plan_voice(&group->notation, arena, voice);
    gmn_emit_voice(&emitter, &plan, assigned);
    gmn_arena_clear(arena);
}

static void put_part(builder *b, size_t index)
{
    const gmn_part *part = b->notation->parts.at[index];
    gmn_part_directions assigned =
        gmn_part_assign_directions(b->arena, &b->groups[index]->notation, part);
    for (size_t i = 0; i < part->voices.count; i++) {
        const gmn_voice_directions *extra = &assigned.extra_voices[part->voices.at[i]->staff];
        put_voice(b, index, part->voices.at[i], &assigned.voices[i]);
        if ((i + 1 == part->voices.count || assigned.voices[i + 1].is_first_on_staff) &&
            gmn_directions_need_own_voice(extra))
            put_voice(b, index, &(gmn_part_voice){ 0 }, extra);
    }
    gmn_arena_clear(b->arena);
}

/* Completes the parts of a group, and adds the directions that its measures call for. */
static void complete_group(bar_group *group, uint64_t *staves)
{
    gmn_notation *notation = &group->notation;
    gmn_context *ctx = notation->score->ctx;
    gmn_voices_find_features(notation);
    gmn_measures_place(notation);
    GMN_EACH(gmn_part *, part, notation->parts) {
        gmn_voices_arrange(notation, *part);
        *staves += (*part)->staff_count;
        gmn_check_limit(ctx, GMN_LIMIT_STAVES, *staves, GMN_NOWHERE);
        gmn_check_limit(ctx, GMN_LIMIT_EVENTS, *staves * notation->measures.count, GMN_NOWHERE);
        complete_part(notation, *part);
    }
    /* Without automatic bar lines, the engine aborts where a system breaks inside an event. */
    group->merges_silence = !gmn_engine_allow_long_measures(notation);
    report_missing_meters(notation);
    if (!gmn_engine_keep_systems(notation))
        gmn_engine_prevent_breaks_in_chords(notation);
    add_movements(notation);
    add_bar_numbers(notation);
    gmn_directions_sort(notation, notation->parts.at[0]);
}

/* How many measures a part's events and directions reach. */
static size_t measures_reached(const gmn_part *part)
{
    size_t count = 0;
    GMN_EACH(gmn_part_voice *const, voice, part->voices)
        GMN_EACH(gmn_event *const, event, (*voice)->events)
            count = GMN_MAX(count, (size_t)(*event)->measure + 1);
    GMN_EACH(const gmn_direction, direction, part->directions)
        count = GMN_MAX(count, (size_t)direction->measure + 1);
    return count;
}

static bar_group *new_group(const gmn_notation *whole, gmn_measures measures)
{
    bar_group *group = GMN_NEW(whole->arena, bar_group);
    group->notation = *whole;
    group->notation.measures = measures;
    memset(&group->notation.parts, 0, sizeof group->notation.parts);
    return group;
}

static bar_group *own_group(gmn_notation *whole, gmn_part *part)
{
    bar_group *group = new_group(whole, part->own_measures);
    gmn_notation_measure(&group->notation, GMN_MAX(measures_reached(part), 1U) - 1);
    gmn_notation_add_mark(whole, &part->header, gmn_tag_new(whole->score, GMN_TAG_OWN_BARS),
                          GMN_EDGE_NONE);
    return group;
}

/* Adding an event to a part with measures of its own has made common ones too, of no length. */
static void drop_unused_measures(gmn_notation *common)
{
    size_t needed = 1;
    GMN_EACH(gmn_part *, part, common->parts)
        needed = GMN_MAX(needed, measures_reached(*part));
    while (common->measures.count > needed && !GMN_LAST(common->measures).length.num)
        common->measures.count--;
}

static bar_group **group_parts(gmn_notation *whole)
{
    bar_group **groups = GMN_NEW_ARRAY(whole->arena, bar_group *, whole->parts.count);
    bar_group *common = new_group(whole, whole->measures);
    for (size_t i = 0; i < whole->parts.count; i++) {
        gmn_part *part = whole->parts.at[i];
        groups[i] = part->own_measures.count ? own_group(whole, part) : common;
        *GMN_PUSH(whole->arena, groups[i]->notation.parts) = part;
    }
    if (common->notation.parts.count < whole->parts.count)
        drop_unused_measures(&common->notation);
    return groups;
}

void gmn_notation_to_score(gmn_notation *notation)
{
    if (!notation->parts.count)
        gmn_notation_add_part(notation);
    size_t count = notation->parts.count;
    builder b = { notation, group_parts(notation), gmn_arena_child(notation->arena),
                  GMN_NEW_ARRAY(notation->arena, int, count + 1), .unique_id = FIRST_UNIQUE_ID };
    uint64_t staves = 0;
    b.first_staves[0] = 1;
    for (size_t i = 0; i < count; i++) {
        if (b.groups[i]->notation.parts.at[0] == notation->parts.at[i])
            complete_group(b.groups[i], &staves);
        b.first_staves[i + 1] = b.first_staves[i] + (int)notation->parts.at[i]->staff_count;
    }
    for (size_t i = 0; i < count; i++)
        put_part(&b, i);
    gmn_arena_clear(notation->arena);
}
