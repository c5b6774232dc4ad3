/* Where in a measure its directions are listed, if their tags say so with `lead` or `order`. */
#include "core/sort.h"
#include "formats/musicxml/write/writer.h"

gmn_param *gmn_mx_lead_of(const gmn_direction *sign)
{
    return gmn_tag_peek(sign->tag, sign->edge == GMN_EDGE_STOP ? GMN_PARAM_LEAD2 : GMN_PARAM_LEAD);
}

static bool is_direction_element(const gmn_tag *tag)
{
    return !gmn_mx_is_attribute(tag) && !gmn_mx_is_barline(tag);
}

bool gmn_mx_find_anchor(const mx_writer *w, const gmn_direction *sign, gmn_frac *anchor)
{
    const gmn_param *lead = gmn_mx_lead_of(sign);
    if (!lead || !is_direction_element(sign->tag))
        return false;
    gmn_frac time = gmn_frac_sub(sign->offset, gmn_tag_frac(sign->tag, lead->key, GMN_FRAC_ZERO));
    if (time.num < 0 || gmn_frac_less(w->measures->at[w->measure].length, time))
        return false;
    *anchor = time;
    return true;
}

/* From 1, or 0 if the sign has none. */
static int64_t order_of(const gmn_direction *sign)
{
    const char *key = sign->edge == GMN_EDGE_STOP ? GMN_PARAM_ORDER2 : GMN_PARAM_ORDER;
    if (!gmn_tag_peek(sign->tag, key) || !is_direction_element(sign->tag))
        return 0;
    int64_t order = gmn_tag_int(sign->tag, key, 0);
    return GMN_MAX(order, 0);
}

static int by_order(const void *a, const void *b)
{
    return GMN_ORDER(((const mx_hosted *)a)->order, ((const mx_hosted *)b)->order);
}

static int by_place(const void *a, const void *b)
{
    const mx_hosted *x = a, *y = b;
    return x->host != y->host ? GMN_ORDER(x->host, y->host) : gmn_frac_compare(x->time, y->time);
}

/* The next voice of the same staff that has anything in this measure, or else the same one. */
static int next_host(const mx_writer *w, int host)
{
    gmn_part_voice *const *voices = w->part->voices.at;
    for (size_t next = (size_t)host + 1;
         next < w->part->voices.count && voices[next]->staff == voices[host]->staff; next++)
        if (gmn_mx_next_event(w, next))
            return (int)next;
    return host;
}

/* Moves a sign on until it comes after another: into the next voice, where the time goes back. */
static void put_after(const mx_writer *w, mx_hosted *sign, const mx_hosted *before)
{
    if (by_place(before, sign) <= 0)
        return;
    sign->host = before->host;
    if (gmn_frac_less(sign->time, before->time))
        sign->host = next_host(w, before->host);
    if (sign->host == before->host)
        sign->time = gmn_frac_max(sign->time, before->time);
}

bool gmn_mx_restore_order(const mx_writer *w, mx_hosted_list *signs)
{
    bool has_any = false;
    GMN_EACH(mx_hosted, sign, *signs) {
        sign->time = sign->direction->offset;
        if (!sign->direction->tag->params)
            continue;
        sign->order = order_of(sign->direction);
        has_any |= gmn_mx_find_anchor(w, sign->direction, &sign->time) || sign->order;
    }
    if (!has_any)
        return false;
    GMN_SORT(w->ctx, *signs, by_order);
    for (size_t i = 1; i < signs->count; i++)
        if (signs->at[i - 1].order)
            put_after(w, &signs->at[i], &signs->at[i - 1]);
    GMN_SORT(w->ctx, *signs, by_place);
    return true;
}
