/* The public walk by part, staff and bar, over the notation view. */
#include "api/walk/bar_content.h"
#include "notation/write/generated_marks.h"
#include "performance/exact/exact.h"
#include "score/copy.h"
#include "transcribe/transcribe.h"

/* How far the walk has come on one staff. */
typedef struct {
    const gmn_part *part;
    size_t next_direction; /* in the part */
    gmn_staff_bar bar;     /* what carries over from bar to bar */
} staff_state;

typedef struct {
    const gmn_score *score;
    unsigned flags;
    gmn_bar_visitor visit;
    void *user;
    gmn_tag_map spans;
    gmn_bar_maker maker;
    GMN_VEC(staff_state) staves; /* of all parts, top down */
} bar_walk;

static void set_clef(gmn_staff_bar *bar, gmn_clef clef)
{
    static const char *const signs[] = {
        [GMN_CLEF_G] = "G",     [GMN_CLEF_F] = "F",
        [GMN_CLEF_C] = "C",     [GMN_CLEF_PERCUSSION] = "percussion",
        [GMN_CLEF_TAB] = "TAB", [GMN_CLEF_NONE] = "none"
    };
    bar->clef_sign = signs[clef.sign];
    bar->clef_line = clef.line;
    bar->clef_octaves = clef.octaves;
}

static void set_meter(gmn_staff_bar *bar, gmn_meter meter)
{
    bar->meter = meter.text;
    bar->meter_beats = meter.beats;
    bar->meter_unit = meter.unit;
}

/* Takes note of a clef, key, meter or transposition. */
static void apply_sign(gmn_staff_bar *bar, gmn_tag *tag)
{
    gmn_clef clef;
    gmn_key key;
    gmn_meter meter;
    gmn_interval interval;
    if (tag->kind == GMN_TAG_CLEF && gmn_clef_from_tag(tag, &clef)) {
        set_clef(bar, clef);
    } else if (tag->kind == GMN_TAG_KEY && gmn_key_from_tag(tag, &key)) {
        bar->key_fifths = key.fifths;
        bar->key_mode = key.mode;
    } else if (tag->kind == GMN_TAG_METER && gmn_meter_from_tag(tag, &meter)) {
        set_meter(bar, meter);
    } else if (tag->kind == GMN_TAG_TRANSPOSITION && gmn_transposition_from_tag(tag, &interval)) {
        bar->transposition = interval.semitones;
    }
}

/* The bar of a staff, with its directions and the signs in force at its start. */
static gmn_staff_bar begin_bar(gmn_bar_maker maker, staff_state *staff, size_t index)
{
    const gmn_measure *measure = &maker.notation->measures.at[index];
    gmn_staff_bar bar = staff->bar;
    GMN_VEC(const gmn_element *) directions = { 0 };
    for (; staff->next_direction < staff->part->directions.count; staff->next_direction++) {
        const gmn_direction *direction = &staff->part->directions.at[staff->next_direction];
        if (direction->measure > index)
            break;
        if (direction->staff != GMN_ALL_STAVES && (size_t)direction->staff != bar.staff)
            continue;
        apply_sign(&staff->bar, direction->tag);
        if (!direction->offset.num)
            bar = staff->bar;
        maker.place.time = gmn_frac_add(measure->start, direction->offset);
        *GMN_PUSH(maker.arena, directions) =
            gmn_bar_element(&maker, direction->tag, direction->edge);
    }
    *GMN_PUSH(maker.arena, directions) = NULL;
    bar.directions = directions.at;
    bar.index = index;
    bar.number = measure->number;
    bar.is_counted = !measure->implicit;
    bar.start = measure->start;
    bar.length = measure->length;
    return bar;
}

/* Returns whether the visitor wants to go on. */
static bool visit_bar(bar_walk *walk, staff_state *staff, size_t index)
{
    gmn_bar_maker maker = walk->maker;
    gmn_check_cancel(walk->score->ctx);
    maker.place.part = staff->bar.part;
    gmn_staff_bar bar = begin_bar(maker, staff, index);
    GMN_VEC(const gmn_bar_voice *) voices = { 0 };
    for (size_t i = 0; i < staff->part->voices.count; i++) {
        if (staff->part->voices.at[i]->staff != bar.staff)
            continue;
        const gmn_bar_voice *voice = gmn_bar_voice_in(maker, staff->part, i, index);
        if (voice)
            *GMN_PUSH(maker.arena, voices) = voice;
    }
    *GMN_PUSH(maker.arena, voices) = NULL;
    bar.voices = voices.at;
    bool goes_on = walk->visit(walk->user, &bar);
    gmn_arena_clear(maker.arena);
    return goes_on;
}

static const gmn_part_group *const *groups_of(const gmn_bar_maker *maker)
{
    GMN_VEC(const gmn_part_group *) list = { 0 };
    GMN_EACH(const gmn_group, group, maker->notation->groups) {
        gmn_part_group *shown = GMN_NEW(maker->arena, gmn_part_group);
        *shown = (gmn_part_group){ group->first_part, group->last_part,
                                   gmn_bar_element(maker, group->tag, GMN_EDGE_NONE) };
        *GMN_PUSH(maker->arena, list) = shown;
    }
    *GMN_PUSH(maker->arena, list) = NULL;
    return list.at;
}

static void list_staves(bar_walk *walk, gmn_bar_maker maker)
{
    const gmn_notation *notation = maker.notation;
    gmn_staff_bar bar = { .part_count = notation->parts.count,
                          .bar_count = notation->measures.count,
                          .score_tags = gmn_bar_marks(&maker, notation->header),
                          .groups = groups_of(&maker) };
    set_clef(&bar, GMN_TREBLE_CLEF);
    set_meter(&bar, notation->measures.at[0].meter);
    for (; bar.part < notation->parts.count; bar.part++) {
        const gmn_part *part = notation->parts.at[bar.part];
        maker.place.part = bar.part;
        bar.part_tags = gmn_bar_marks(&maker, part->header);
        bar.staff_count = part->staff_count;
        for (bar.staff = 0; bar.staff < part->staff_count; bar.staff++)
            *GMN_PUSH(maker.arena, walk->staves) = (staff_state){ part, 0, bar };
    }
}

/* An exact score is transcribed first, as it is when it is written as notation. */
static const gmn_notation *notation_of(gmn_score *score)
{
    if (!gmn_score_is_exact(score))
        return gmn_notation_from_score(score);
    gmn_score *transcribed = gmn_score_create_in(score->ctx->scratch);
    gmn_transcribe(gmn_performance_from_score(score), transcribed);
    return gmn_notation_from_score(transcribed);
}

static void walk_bars(gmn_context *ctx, void *argument)
{
    bar_walk *walk = argument;
    if (walk->flags & ~(unsigned)GMN_WALK_BAR_BY_BAR)
        gmn_fail(ctx, GMN_ERR_USAGE, GMN_NOWHERE, "unknown flags for a walk");
    walk->spans.arena = ctx->scratch;
    walk->maker = (gmn_bar_maker){ notation_of(gmn_score_working_copy(walk->score)),
                                   ctx->scratch,
                                   &walk->spans,
                                   { .time = GMN_FRAC_ZERO, .duration = GMN_FRAC_ZERO } };
    list_staves(walk, walk->maker);
    walk->maker.arena = gmn_arena_child(ctx->scratch);
    size_t staves = walk->staves.count, bars = walk->maker.notation->measures.count;
    bool bar_by_bar = walk->flags & GMN_WALK_BAR_BY_BAR;
    for (size_t i = 0; i < staves * bars; i++) {
        size_t staff = bar_by_bar ? i % staves : i / bars, bar = bar_by_bar ? i / staves : i % bars;
        if (!visit_bar(walk, &walk->staves.at[staff], bar))
            break;
    }
    /* A program holds a working copy only inside a format's writer. */
    if (walk->score->working_copy)
        gmn_notation_report_generated(walk->maker.notation, "the format");
}

gmn_status gmn_score_walk_bars(const gmn_score *score, unsigned flags, gmn_bar_visitor visit,
                               void *user)
{
    bar_walk walk = { .score = score, .flags = flags, .visit = visit, .user = user };
    return gmn_run(score->ctx, walk_bars, &walk);
}
