/* Labels the source's items with their losses, and judges changes in marks, lyrics and bars. */
#include "compare/verify/excuses.h"

#include "core/text.h"

enum { LOST = GMN_LOSS_ALTERED | GMN_LOSS_DROPPED };

/* A time on a bar line lies in the bars on both sides of it. */
static bool is_rounded_at(const gmn_items *source, size_t part, gmn_frac time)
{
    return (gmn_loss_index_of_bar(source->losses, part, gmn_items_bar_at(source, time, false)) |
            gmn_loss_index_of_bar(source->losses, part, gmn_items_bar_at(source, time, true))) &
           GMN_LOSS_ROUNDING;
}

static bool is_rounded(const gmn_items *source, const gmn_item *item, size_t bar)
{
    if (item->topic != GMN_ITEM_NOTE)
        return is_rounded_at(source, item->part, item->time);
    size_t last_bar =
        item->rank ? bar : gmn_items_bar_at(source, gmn_frac_add(item->time, item->length), true);
    return (gmn_loss_index_of_bar(source->losses, item->part, bar) |
            gmn_loss_index_of_bar(source->losses, item->part, last_bar)) &
           GMN_LOSS_ROUNDING;
}

static void label_items(gmn_items *source)
{
    const gmn_loss_index *losses = source->losses;
    GMN_EACH(gmn_item, item, source->all) {
        size_t bar = gmn_items_bar_at(source, item->written_at, item->ends_bar);
        if (item->tag)
            item->losses |= gmn_loss_index_of_tag(losses, item->tag, item->part, bar);
        item->keeps_time = !(losses->kinds & GMN_LOSS_ROUNDING) || !is_rounded(source, item, bar);
    }
    for (size_t i = 0; i < source->bars.count; i++)
        source->bars.at[i].keeps_length =
            !(gmn_loss_index_of_bar(losses, 0, i + 1) & GMN_LOSS_ROUNDING);
}

/* Notes the losses that concern a whole part. */
static void label_parts(gmn_diff *diff, const gmn_loss_index *losses)
{
    GMN_EACH(const gmn_loss, loss, losses->reported.all) {
        size_t number = loss->subject.part;
        if (!number || number > diff->sides[0]->parts.count)
            continue;
        gmn_compared_part *part = &diff->sides[0]->parts.at[number - 1];
        part->gains_staff |= (loss->kinds & GMN_LOSS_EXTRA_STAFF) != 0;
        if (loss->kinds & GMN_LOSS_ENHARMONIC &&
            (!part->respelled_from || loss->subject.bar < part->respelled_from))
            part->respelled_from = loss->subject.bar;
    }
}

void gmn_excuses_prepare(gmn_diff *diff, const gmn_loss_index *losses)
{
    if (diff->by_sound)
        return; /* the items of a performance get all their losses when they are made */
    label_items(diff->sides[0]);
    label_parts(diff, losses);
}

/* The next character that every format can hold, blanks apart; or 0 at the end. */
static int32_t next_sound_character(const char **text, const char *end)
{
    enum { DELETE = 0x7F, REPLACEMENT = 0xFFFD, LAST_NONCHARACTER = 0xFFFF };
    while (*text < end) {
        int32_t code = gmn_utf8_next(text, end);
        if (code > ' ' && code != DELETE && (code < REPLACEMENT || code > LAST_NONCHARACTER))
            return code;
    }
    return 0;
}

static bool differs_in_bad_characters(const gmn_change *change)
{
    const gmn_item *a = change->items[0], *b = change->items[1];
    if (!a || !a->value || change->aspect == GMN_ASPECT_TIME)
        return false;
    const char *from = a->value, *to = b && b->value ? b->value : "";
    const char *from_end = from + strlen(from), *to_end = to + strlen(to);
    for (int32_t code = 1; code;) {
        code = next_sound_character(&from, from_end);
        if (code != next_sound_character(&to, to_end))
            return false;
    }
    return true;
}

static bool is_altered(const gmn_item *item)
{
    while (item && !(item->losses & GMN_LOSS_ALTERED))
        item = item->duplicate;
    return item != NULL;
}

/*
 * Equal marks in two voices are compared as one, which may go only if both were dropped. One report
 * is enough where they are written as one: for an altered mark, and for a sign for all parts.
 */
static bool is_lost(const gmn_item *item)
{
    bool any = item->losses & LOST, all = any;
    for (const gmn_item *each = item->duplicate; each; each = each->duplicate) {
        any |= (each->losses & LOST) != 0;
        all &= (each->losses & LOST) != 0;
    }
    return item->part ? all || is_altered(item) : any;
}

static bool is_form(const gmn_item *item)
{
    return item->topic == GMN_ITEM_REPEAT || gmn_item_is_double_bar(item);
}

static bool is_implied_start(const gmn_item *item)
{
    return item->topic == GMN_ITEM_REPEAT && item->tag->kind == GMN_TAG_REPEAT_END &&
           !item->ends_bar;
}

/* An implied repeat start follows from other signs, whose own changes are judged. */
static bool is_excused_form(const gmn_excuses *excuses, const gmn_item *item)
{
    if (!is_form(item))
        return false;
    if (is_implied_start(item))
        return excuses->form_is_changed;
    return gmn_loss_index_of_bar(excuses->losses, 0, gmn_source_bar(excuses->diff, item)) &
           GMN_LOSS_REPEATS;
}

static const char *mark_key(const gmn_items *items, const gmn_item *mark)
{
    return gmn_arena_printf(items->arena, "%zu %lld/%lld %s %s", gmn_item_pair(items, mark),
                            (long long)mark->written_at.num, (long long)mark->written_at.den,
                            mark->name, mark->value ? mark->value : "");
}

static void list_mark(gmn_map *marks, const gmn_items *items, const gmn_item *mark)
{
    const char *key = mark_key(items, mark);
    gmn_map_put(marks, key, strlen(key))->value = marks;
}

/* A double bar under a repeat sign or an ending comes to light if the other side lacks that sign.
 */
static void list_marks(gmn_map *marks, const gmn_items *items)
{
    GMN_EACH(const gmn_item, item, items->all)
        if (item->topic == GMN_ITEM_MARK)
            list_mark(marks, items, item);
    GMN_EACH(const gmn_frac, time, items->covered_double_bars)
        list_mark(marks, items, &(gmn_item){ .name = GMN_DOUBLE_BAR, .written_at = *time });
}

/*
 * A mark on tied notes is compared at the start of the tie. So it seems to move if a writer
 * regroups the notes of its chord, although the other side has it written in the same place.
 */
static bool is_on_other_side(const gmn_excuses *excuses, const gmn_item *item, int side)
{
    for (; item; item = item->duplicate) {
        const char *key = mark_key(excuses->diff->sides[side], item);
        if (!gmn_map_get(&excuses->marks[!side], key, strlen(key)))
            return false;
    }
    return true;
}

static bool covers_sign(gmn_excuses *excuses, const gmn_change *change)
{
    const gmn_item *a = change->items[0], *b = change->items[1];
    if (excuses->losses->kinds & GMN_LOSS_CHARACTERS && differs_in_bad_characters(change))
        return true;
    if (a && !is_lost(a) && !is_excused_form(excuses, a) && !is_on_other_side(excuses, a, 0))
        return false;
    return !b || is_altered(a) || is_excused_form(excuses, b) || is_on_other_side(excuses, b, 1) ||
           gmn_excuses_take_stand_in(excuses, b);
}

/* Bars may be divided, but they keep their length. */
static bool covers_bars(const gmn_excuses *excuses, const gmn_change *change)
{
    const gmn_item *a = change->items[0], *b = change->items[1];
    if (!a || !b || gmn_order_times(a->length, b->length, excuses->diff->tolerance))
        return false;
    for (size_t bar = a->bar; bar < a->bar + (size_t)a->rank; bar++)
        if (!(gmn_loss_index_of_bar(excuses->losses, 0, bar) & GMN_LOSS_BAR_LINES))
            return false;
    return true;
}

static bool covers(gmn_excuses *excuses, const gmn_change *change)
{
    const gmn_diff *diff = excuses->diff;
    const gmn_item *item = gmn_change_item(change);
    if (item->topic == GMN_ITEM_NOTE)
        return gmn_excuses_cover_note(excuses, change);
    if (item->topic == GMN_ITEM_BAR)
        return covers_bars(excuses, change);
    if (item->topic == GMN_ITEM_PART && !item->name) /* the number of parts */
        return excuses->losses->kinds & GMN_LOSS_EXTRA_STAFF &&
               diff->sides[0]->parts.count < diff->sides[1]->parts.count;
    if (gmn_item_is_setting(item) && (item->topic != GMN_ITEM_TEMPO || diff->by_sound))
        return gmn_excuses_cover_setting(excuses, change);
    return covers_sign(excuses, change);
}

void gmn_excuses_apply(gmn_diff *diff, const gmn_loss_index *losses)
{
    gmn_arena *arena = diff->ctx->scratch;
    gmn_excuses excuses = { .diff = diff,
                            .losses = losses,
                            .stand_ins = { .arena = arena },
                            .timelines = { { .arena = arena }, { .arena = arena } },
                            .marks = { { .arena = arena }, { .arena = arena } },
                            .form_is_changed = losses->kinds & GMN_LOSS_REPEATS };
    if (!diff->changes.count)
        return;
    GMN_EACH(const gmn_item, item, diff->sides[0]->all)
        excuses.form_is_changed |= item->losses & LOST && is_form(item);
    if (losses->kinds & GMN_LOSS_ROUNDING && !diff->by_sound)
        gmn_excuses_pair_across_bars(diff);
    list_marks(&excuses.marks[0], diff->sides[0]);
    list_marks(&excuses.marks[1], diff->sides[1]);
    gmn_excuses_list_settings(&excuses);
    gmn_excuses_list_stand_ins(&excuses);
    size_t kept = 0;
    GMN_EACH(const gmn_change, change, diff->changes)
        if (!covers(&excuses, change))
            diff->changes.at[kept++] = *change;
    diff->changes.count = kept;
    gmn_excuses_check_meters_return(&excuses);
}
