/* --join: one score after another. Parts are matched by name, and then by order. */
#include "core/text.h"
#include "edit/analysis/analysis.h"
#include "edit/compose/compose.h"
#include "edit/compose/default_signs.h"
#include "edit/compose/rebuild.h"
#include "notation/passes.h"
#include "score/names/instruments.h"

/* The signs that hold on from one piece into the next. */
static const gmn_tag_kind lasting_kinds[] = { GMN_TAG_CLEF, GMN_TAG_KEY, GMN_TAG_METER,
                                              GMN_TAG_TRANSPOSITION };

enum { LASTING_KINDS = GMN_COUNTOF(lasting_kinds) };

typedef struct {
    gmn_rebuilder b;
    bool as_movements;
    gmn_map in_force; /* the latest lasting sign, by part, staff and kind */
    /* The piece at hand. */
    const gmn_notation *piece;
    size_t first_measure;
    bool is_last;
} joiner;

static const char *name_of(const gmn_part *part)
{
    gmn_tag *instrument = gmn_marks_find(part->header, GMN_TAG_INSTR);
    const char *name = instrument ? gmn_tag_text(instrument, GMN_PARAM_NAME) : NULL;
    name = instrument && (!name || !*name) ? gmn_tag_text(instrument, GMN_PARAM_UNPRINTED) : name;
    return name && *name ? name : NULL;
}

/* Each round matches, in order, the parts that the rounds before it have left. */
typedef enum { BY_NAME, WITH_NO_NAME, BY_INSTRUMENT, MATCH_ROUNDS } match_round;

static bool fits(const gmn_part *a, const gmn_part *b, match_round round)
{
    if (!name_of(a) || !name_of(b))
        return round != BY_NAME;
    if (round != BY_INSTRUMENT)
        return gmn_text_equal_any_case(name_of(a), name_of(b));
    /* "Violino I" continues "Violin 1", but an oboe does not continue a flute. */
    int one = gmn_program_named(name_of(a)), other = gmn_program_named(name_of(b));
    return one == other || one == GMN_NO_PROGRAM || other == GMN_NO_PROGRAM;
}

/* For each part of the whole, the part of the piece that continues it, or NULL. Adds new parts. */
static const gmn_part **match_parts(joiner *j)
{
    gmn_notation *whole = j->b.out;
    size_t known = whole->parts.count, count = j->piece->parts.count;
    const gmn_part **sources = GMN_NEW_ARRAY(whole->arena, const gmn_part *, known + count);
    bool *is_matched = GMN_NEW_ARRAY(whole->arena, bool, count);
    for (match_round round = BY_NAME; round < MATCH_ROUNDS; round++) {
        for (size_t i = 0; i < count; i++) {
            for (size_t k = 0; k < known && !is_matched[i]; k++) {
                is_matched[i] =
                    !sources[k] && fits(whole->parts.at[k], j->piece->parts.at[i], round);
                sources[k] = is_matched[i] ? j->piece->parts.at[i] : sources[k];
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (!is_matched[i])
            sources[gmn_rebuild_part(&j->b, j->piece->parts.at[i])->index] = j->piece->parts.at[i];
        GMN_EACH_LINKED(const gmn_mark, mark, j->piece->parts.at[i]->header)
            gmn_tag_use_all(mark->tag);
    }
    for (size_t k = 0; k < known; k++)
        if (sources[k] && name_of(sources[k]) && !fits(whole->parts.at[k], sources[k], BY_NAME))
            gmn_report(whole->score->ctx, GMN_DIAG_APPROXIMATED, GMN_NOWHERE,
                       "no earlier part is called '%s', so it continues part %zu",
                       name_of(sources[k]), k + 1);
    return sources;
}

static gmn_tag **sign_in_force(joiner *j, const gmn_part *part, size_t staff, gmn_tag_kind kind)
{
    size_t key[3] = { part->index, staff, kind };
    return (gmn_tag **)&gmn_map_put(&j->in_force, key, sizeof key)->value;
}

static bool is_lasting(const gmn_tag *tag)
{
    for (size_t i = 0; i < LASTING_KINDS; i++)
        if (tag->kind == lasting_kinds[i])
            return true;
    return false;
}

/* A tempo or dynamic, which would go on to be heard in the next movement. */
static bool is_played_on(gmn_tag *tag)
{
    gmn_sign_type type = gmn_sign_type_of(tag);
    return type == GMN_SIGN_TYPE_TEMPO || type == GMN_SIGN_TYPE_DYNAMIC;
}

static gmn_tag_kind played_kind(const gmn_tag *tag)
{
    return tag->kind == GMN_TAG_PLAY_TEMPO ? GMN_TAG_TEMPO : tag->kind;
}

static bool is_at_start(const gmn_direction *direction)
{
    return direction->measure == 0 && direction->offset.num == 0;
}

/* Notes a lasting sign as in force, and returns whether it changes anything. */
static bool brings_change(joiner *j, const gmn_part *part, const gmn_direction *direction)
{
    bool changes = false;
    for (size_t staff = 0; staff < part->staff_count; staff++) {
        gmn_tag **before = sign_in_force(j, part, staff, direction->tag->kind);
        if (direction->staff == GMN_ALL_STAVES || (size_t)direction->staff == staff) {
            changes |= !*before || !gmn_tag_equal(*before, direction->tag);
            *before = direction->tag;
        }
    }
    return changes;
}

static void add_direction(joiner *j, gmn_part *part, gmn_direction direction)
{
    bool is_repeated =
        is_lasting(direction.tag) && !brings_change(j, part, &direction) && is_at_start(&direction);
    direction.tag = gmn_rebuild_tag(&j->b, direction.tag);
    direction.measure += (uint32_t)j->first_measure;
    if (direction.tag->kind == GMN_TAG_END_BAR && !j->is_last && !j->as_movements)
        return;
    if (!direction.edge && is_played_on(direction.tag))
        *sign_in_force(j, part, 0, played_kind(direction.tag)) = direction.tag;
    if (!is_repeated || (j->as_movements && direction.tag->kind == GMN_TAG_METER))
        gmn_notation_add_direction(j->b.out, part, direction);
}

/* The measure of the first note on a staff, or UINT32_MAX if it only rests. */
static uint32_t entry_of(const gmn_part *part, size_t staff)
{
    uint32_t entry = UINT32_MAX;
    GMN_EACH(gmn_part_voice *const, voice, part->voices)
        GMN_EACH(gmn_event *const, event, (*voice)->events)
            if ((*event)->notes && (*event)->staff == staff)
                entry = GMN_MIN(entry, (*event)->measure);
    return entry;
}

static bool has_sign_by(const gmn_part *part, gmn_tag_kind kind, size_t staff, uint32_t measure)
{
    GMN_EACH(const gmn_direction, direction, part->directions)
        if (direction->tag->kind == kind &&
            gmn_moment_order(direction->measure, direction->offset, measure, GMN_FRAC_ZERO) <= 0 &&
            (direction->staff == GMN_ALL_STAVES || (size_t)direction->staff == staff))
            return true;
    return false;
}

static bool has_dynamic_by(const gmn_part *part, uint32_t measure)
{
    GMN_EACH(const gmn_direction, direction, part->directions)
        if (direction->measure <= measure &&
            gmn_sign_type_of(direction->tag) == GMN_SIGN_TYPE_DYNAMIC)
            return true;
    return false;
}

/* Where a staff enters without a clef, key or transposition, that of the piece before must end. */
static void cancel_signs(joiner *j, gmn_part *part, const gmn_part *source)
{
    for (size_t staff = 0; staff < source->staff_count; staff++) {
        uint32_t entry = entry_of(source, staff);
        for (size_t i = 0; entry != UINT32_MAX && i < LASTING_KINDS; i++) {
            gmn_tag *before = *sign_in_force(j, part, staff, lasting_kinds[i]);
            gmn_tag *tag = before && !has_sign_by(source, lasting_kinds[i], staff, entry)
                               ? gmn_cancelling_sign(j->b.out->score, before)
                               : NULL;
            int staves = lasting_kinds[i] == GMN_TAG_CLEF ? (int)staff : GMN_ALL_STAVES;
            if (tag)
                add_direction(j, part,
                              (gmn_direction){ tag, GMN_FRAC_ZERO, entry, staves, GMN_EDGE_NONE });
        }
    }
}

static bool opens_with_tempo(const gmn_notation *piece)
{
    GMN_EACH(gmn_part *const, part, piece->parts)
        GMN_EACH(const gmn_direction, direction, (*part)->directions)
            if (!direction->measure && gmn_sign_type_of(direction->tag) == GMN_SIGN_TYPE_TEMPO)
                return true;
    return false;
}

/* A movement is played as it would be by itself, not at the tempo and dynamic of the one before. */
static void cancel_played_signs(joiner *j, gmn_part *part, const gmn_part *source)
{
    gmn_tag *tempo = *sign_in_force(j, part, 0, GMN_TAG_TEMPO);
    gmn_tag *dynamic = *sign_in_force(j, part, 0, GMN_TAG_INTENS);
    uint32_t entry = source ? entry_of(source, 0) : UINT32_MAX;
    bool keeps_dynamic = entry == UINT32_MAX || has_dynamic_by(source, entry);
    gmn_tag *ended[] = { opens_with_tempo(j->piece) ? NULL : tempo,
                         keeps_dynamic ? NULL : dynamic };
    for (size_t i = 0; i < GMN_COUNTOF(ended); i++) {
        gmn_tag *tag = ended[i] ? gmn_cancelling_sign(j->b.out->score, ended[i]) : NULL;
        if (tag)
            add_direction(j, part, (gmn_direction){ .tag = tag, .offset = GMN_FRAC_ZERO });
    }
}

/* A repeat with no start would now go back into the piece before, and so would a D.C. */
static void keep_form_inside(joiner *j, gmn_part *part, const gmn_part *source)
{
    bool has_start = false;
    GMN_EACH(const gmn_direction, direction, source->directions) {
        gmn_tag_kind kind = direction->tag->kind;
        if (kind == GMN_TAG_REPEAT_END && !has_start && j->first_measure)
            add_direction(
                j, part,
                (gmn_direction){ .tag = gmn_tag_new(j->b.out->score, GMN_TAG_REPEAT_BEGIN),
                                 .offset = GMN_FRAC_ZERO,
                                 .staff = GMN_ALL_STAVES });
        has_start |= kind == GMN_TAG_REPEAT_END || kind == GMN_TAG_REPEAT_BEGIN;
        if (gmn_tag_is_jump(direction->tag))
            gmn_report(j->b.out->score->ctx, GMN_DIAG_APPROXIMATED,
                       GMN_AT_BAR(part->index, j->first_measure + direction->measure),
                       "a jump or Fine now counts for the whole joined piece; --as-movements keeps "
                       "it within its own");
    }
}

/* Voices of different staves stay apart, although the pieces may have different numbers of them. */
static gmn_part_voice *voice_for(joiner *j, gmn_part *part, size_t staff, size_t nth)
{
    enum { VOICES_PER_STAFF = 10000 };
    return gmn_notation_voice(j->b.out, part, (int)(staff * VOICES_PER_STAFF + nth) + 1);
}

static void add_music(joiner *j, gmn_part *part, const gmn_part *source)
{
    cancel_signs(j, part, source);
    GMN_EACH(const gmn_direction, direction, source->directions)
        add_direction(j, part, *direction);
    for (size_t i = 0, nth = 0; i < source->voices.count; i++) {
        const gmn_part_voice *from = source->voices.at[i];
        nth = i && source->voices.at[i - 1]->staff == from->staff ? nth + 1 : 0;
        gmn_part_voice *voice = voice_for(j, part, from->staff, nth);
        GMN_EACH(gmn_event *const, event, from->events)
            gmn_rebuild_event(&j->b, voice, *event, j->first_measure + (*event)->measure,
                              (*event)->offset);
    }
}

/* A part that has no music in this piece still has its meters and bar lines. */
static void add_bar_lines(joiner *j, gmn_part *part)
{
    GMN_EACH(const gmn_direction, direction, j->piece->parts.at[0]->directions)
        if (direction->tag->kind == GMN_TAG_METER || gmn_role(direction->tag) == GMN_ROLE_BARLINE)
            add_direction(j, part,
                          (gmn_direction){ direction->tag, direction->offset, direction->measure,
                                           GMN_ALL_STAVES, direction->edge });
}

static void add_rests(joiner *j, gmn_part *part, size_t first_staff)
{
    for (size_t staff = first_staff; staff < part->staff_count; staff++) {
        gmn_part_voice *voice = voice_for(j, part, staff, 0);
        for (size_t i = 0; i < j->piece->measures.count; i++) {
            gmn_event *rest =
                gmn_notation_add_event(j->b.out, voice, j->first_measure + i, GMN_FRAC_ZERO,
                                       j->piece->measures.at[i].length);
            rest->staff = (uint16_t)staff;
            rest->whole_measure = true;
        }
    }
}

static void add_measures(joiner *j)
{
    for (size_t i = 0; i < j->piece->measures.count; i++) {
        const gmn_measure *from = &j->piece->measures.at[i];
        gmn_measure *measure = gmn_notation_measure(j->b.out, j->first_measure + i);
        measure->length = from->length;
        measure->movement = gmn_rebuild_tag(&j->b, from->movement);
        if (j->as_movements) {
            measure->number = from->number;
            measure->implicit = from->implicit;
        }
    }
}

/* The whole has the titles of the first piece that has any. Each may also head its movement. */
static void add_titles(joiner *j)
{
    gmn_tag *title = gmn_marks_find(j->piece->header, GMN_TAG_TITLE);
    const gmn_tag *of_whole = gmn_marks_find(j->b.out->header, GMN_TAG_TITLE);
    bool repeats_title = title && of_whole && gmn_tag_equal(title, of_whole);
    if (j->as_movements && !j->piece->measures.at[0].movement)
        gmn_notation_start_movement(j->b.out, j->first_measure,
                                    title && !repeats_title ? gmn_tag_text(title, GMN_PARAM_NAME)
                                                            : NULL);
    if (!j->first_measure) {
        gmn_rebuild_header(&j->b, j->piece);
        return;
    }
    if (!j->b.out->header)
        gmn_rebuild_marks(&j->b, &j->b.out->header, j->piece->header);
    bool loses_any = false;
    GMN_EACH_LINKED(const gmn_mark, mark, j->piece->header) {
        const gmn_mark *kept = j->b.out->header;
        while (kept && !gmn_tag_equal(kept->tag, mark->tag))
            kept = kept->next;
        bool is_kept = kept || (j->as_movements && mark->tag == title);
        loses_any |= !is_kept && !gmn_tag_has_flag(mark->tag, GMN_TAG_DRAWN);
        gmn_tag_use_all(mark->tag);
    }
    if (loses_any)
        gmn_report(j->b.out->score->ctx, GMN_DIAG_DROPPED | GMN_DIAG_MINOR | GMN_DIAG_SILENT,
                   GMN_NOWHERE, "the joined score has the %s of the first only",
                   j->as_movements ? "credits" : "titles and credits");
    GMN_EACH(const gmn_group, group, j->piece->groups)
        gmn_tag_use_all(group->tag);
}

static void add_piece(joiner *j, const gmn_part *const *sources, size_t source_count)
{
    add_measures(j);
    add_titles(j);
    GMN_EACH(gmn_part *, part, j->b.out->parts) {
        const gmn_part *source = (*part)->index < source_count ? sources[(*part)->index] : NULL;
        if (j->as_movements)
            cancel_played_signs(j, *part, source);
        else
            keep_form_inside(j, *part, source ? source : j->piece->parts.at[0]);
        if (source)
            add_music(j, *part, source);
        else
            add_bar_lines(j, *part);
        add_rests(j, *part, source ? source->staff_count : 0);
    }
    j->first_measure += j->piece->measures.count;
}

typedef struct {
    const gmn_notation *notation;
    const gmn_part **sources; /* by part of the whole, as far as those were known */
    size_t source_count;
} matched_piece;

gmn_score *gmn_join(gmn_score *const *scores, size_t count, bool as_movements)
{
    gmn_context *ctx = scores[0]->ctx;
    joiner j = { .b = gmn_rebuild_begin(ctx),
                 .as_movements = as_movements,
                 .in_force.arena = ctx->scratch };
    j.b.out->beams_given = true;
    matched_piece *pieces = GMN_NEW_ARRAY(ctx->scratch, matched_piece, count);
    /* All parts and staves must be known first, so that a latecomer rests from the start. */
    for (size_t i = 0; i < count; i++) {
        pieces[i].notation = j.piece = gmn_rebuild_open(scores[i]);
        pieces[i].sources = match_parts(&j);
        pieces[i].source_count = j.b.out->parts.count;
        GMN_EACH(gmn_part *, part, j.b.out->parts)
            if (pieces[i].sources[(*part)->index])
                (*part)->staff_count =
                    GMN_MAX((*part)->staff_count, pieces[i].sources[(*part)->index]->staff_count);
    }
    for (size_t i = 0; i < count; i++) {
        j.piece = pieces[i].notation;
        j.is_last = i + 1 == count;
        add_piece(&j, pieces[i].sources, pieces[i].source_count);
        gmn_rebuild_report_unused(scores[i]);
    }
    return gmn_rebuild_end(&j.b);
}
