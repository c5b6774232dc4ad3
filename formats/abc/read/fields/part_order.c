/* Reads the order of parts in the header's P: field, such as "(AB)2.A". */
#include "formats/abc/read/reader.h"

/* Makes what was added since `from` come that many times in all. */
static void multiply(abc_reader *r, gmn_buf *parts, size_t from, int64_t times)
{
    size_t length = parts->size - from;
    uint64_t copies = (uint64_t)GMN_MIN(times, INT32_MAX);
    if (copies > 1) /* each letter gets a blank */
        gmn_abc_count_usage(r, GMN_LIMIT_EXPANSION, 2 * (copies - 1) * length);
    for (uint64_t i = 1; length && i < copies; i++) {
        char *room = gmn_buf_room(parts, length);
        memcpy(room, parts->data + from, length);
        parts->size += length;
    }
}

/* Spells the order out as letters; false if the text is something else. */
static bool spell_out(abc_reader *r, const char *at, gmn_buf *parts)
{
    size_t groups[ABC_MOST_NESTED], depth = 0, latest = 0;
    while (*at) {
        int64_t times = 0;
        if (gmn_is_digit(*at) && gmn_scan_int(&at, &times)) {
            multiply(r, parts, latest, times);
            continue;
        }
        char c = *at++;
        if (gmn_is_upper(c)) {
            latest = parts->size;
            gmn_buf_char(parts, c);
        } else if (c == '(' && depth < ABC_MOST_NESTED) {
            latest = groups[depth++] = parts->size;
        } else if (c == ')' && depth) {
            latest = groups[--depth];
        } else if (!strchr(". \t,-", c)) {
            return false;
        }
    }
    return true;
}

void gmn_abc_read_part_order(abc_reader *r, const char *value)
{
    gmn_buf parts = { .arena = r->arena }, order = { .arena = r->arena };
    bool complete = true;
    size_t plays['Z' - 'A' + 1] = { 0 };
    if (!spell_out(r, value, &parts))
        parts.size = 0;
    for (const char *part = gmn_buf_string(&parts); *part; part++) {
        if (!(r->parts.labels >> (*part - 'A') & 1)) {
            complete = false;
            continue;
        }
        plays[*part - 'A']++;
        r->usage.most_plays = GMN_MAX(r->usage.most_plays, plays[*part - 'A']);
        if (order.size)
            gmn_buf_char(&order, ' ');
        gmn_buf_char(&order, *part);
    }
    if (!order.size) {
        ABC_REPAIRED(r, "kept as a note a P: field that orders no labelled parts");
        gmn_abc_add_info(r, "notes", gmn_abc_unescape(r->arena, value, strlen(value)));
        return;
    }
    if (!complete)
        ABC_SKIPPED(r, "skipped a part of the playing order that the tune does not label");
    gmn_abc_add_header(r, gmn_tag_with_text(r->score, GMN_TAG_PLAY_ORDER, gmn_buf_string(&order)));
}
