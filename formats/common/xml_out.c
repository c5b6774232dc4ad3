#include "formats/common/xml_out.h"

#include "core/context.h"
#include "core/text.h"

enum { DECIMALS = 6 };

void gmn_xml_put_prolog(gmn_xml_out *out, const char *doctype)
{
    gmn_buf_text(out->buf, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    if (doctype)
        gmn_buf_printf(out->buf, "<!DOCTYPE %s>\n", doctype);
}

/* Filling a fixed width is much faster than filling just enough. */
static char *indent(char *at, size_t depth)
{
    memset(at, '\t', GMN_XML_DEEPEST);
    return at + depth;
}

char *gmn_xml_start_line(gmn_xml_out *out, size_t room)
{
    if (out->depth == GMN_XML_DEEPEST)
        gmn_fail(out->buf->arena->ctx, GMN_ERR_LIMIT, GMN_NOWHERE, "an element lies too deep");
    char *at = gmn_buf_room(out->buf, GMN_XML_LINE_ROOM + room);
    at = indent(out->in_tag ? gmn_xml_copy(at, ">\n") : at, out->depth);
    out->in_tag = false;
    *at = '<';
    return at + 1;
}

char *gmn_xml_digits(char *at, int64_t value)
{
    uint64_t rest = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    if (value < 0)
        *at++ = '-';
    for (uint64_t higher = rest; higher > 9; higher /= 10)
        at++;
    char *end = at + 1;
    for (; rest > 9; rest /= 10)
        *at-- = (char)('0' + rest % 10);
    *at = (char)('0' + rest);
    return end;
}

void gmn_xml_close(gmn_xml_out *out)
{
    const struct gmn_xml_level *level = &out->levels[--out->depth];
    char *at = gmn_buf_room(out->buf, GMN_XML_LINE_ROOM + level->length);
    if (out->in_tag) {
        *at++ = '/';
    } else {
        at = gmn_xml_copy(out->in_text ? at : indent(at, out->depth), "</");
        at = (char *)memcpy(at, level->name, level->length) + level->length;
    }
    out->buf->size = (size_t)(gmn_xml_copy(at, ">\n") - out->buf->data);
    out->in_tag = out->in_text = false;
}

bool gmn_xml_close_if_filled(gmn_xml_out *out)
{
    if (!out->in_tag || out->buf->data[out->buf->size - 1] == '"') {
        gmn_xml_close(out);
        return true;
    }
    const struct gmn_xml_level *level = &out->levels[--out->depth];
    out->buf->size = level->start;
    out->in_tag = level->parent_in_tag;
    return false;
}

static void put_special(gmn_buf *buf, const char **text, const char *end, bool in_attribute)
{
    const char *start = *text;
    int32_t code = gmn_utf8_next(text, end);
    if (code == '<' || code == '>' || code == '&')
        gmn_buf_text(buf, code == '<' ? "&lt;" : code == '>' ? "&gt;" : "&amp;");
    else if (code == '\r' || (in_attribute && (code == '"' || code == '\n' || code == '\t')))
        gmn_buf_printf(buf, "&#%d;", (int)code);
    else if (code == '\n' || code == '\t' || (code >= ' ' && code != 0xFFFE && code != 0xFFFF))
        gmn_buf_put(buf, start, (size_t)(*text - start));
    else
        gmn_report_loss(buf->arena->ctx, GMN_LOSS_CHARACTERS, GMN_DIAG_DROPPED, GMN_NOWHERE,
                        "left out a character that XML does not allow");
}

static bool is_ordinary(char c)
{
    return (signed char)c > '>' || ((signed char)c >= ' ' && c < '<' && c != '&' && c != '"');
}

static void put_escaped(gmn_buf *buf, const char *text, bool in_attribute)
{
    for (const char *end = text + strlen(text); text < end;) {
        char *at = gmn_buf_room(buf, (size_t)(end - text));
        while (is_ordinary(*text))
            *at++ = *text++;
        buf->size = (size_t)(at - buf->data);
        if (text < end)
            put_special(buf, &text, end, in_attribute);
    }
}

static void start_attribute(gmn_xml_out *out, const char *name)
{
    char *at = gmn_buf_room(out->buf, strlen(name) + 3);
    *at++ = ' ';
    out->buf->size = (size_t)(gmn_xml_copy(gmn_xml_copy(at, name), "=\"") - out->buf->data);
}

void gmn_xml_set(gmn_xml_out *out, const char *name, const char *value)
{
    if (!value)
        return;
    start_attribute(out, name);
    put_escaped(out->buf, value, true);
    gmn_buf_char(out->buf, '"');
}

void gmn_xml_set_int(gmn_xml_out *out, const char *name, int64_t value)
{
    start_attribute(out, name);
    char *at = gmn_xml_digits(gmn_buf_room(out->buf, GMN_XML_LINE_ROOM), value);
    out->buf->size = (size_t)(gmn_xml_copy(at, "\"") - out->buf->data);
}

void gmn_xml_set_real(gmn_xml_out *out, const char *name, double value)
{
    start_attribute(out, name);
    gmn_buf_real(out->buf, value, DECIMALS);
    gmn_buf_char(out->buf, '"');
}

static void start_text(gmn_xml_out *out)
{
    if (out->in_tag)
        gmn_buf_char(out->buf, '>');
    out->in_tag = false;
    out->in_text = true;
}

void gmn_xml_put_text(gmn_xml_out *out, const char *text)
{
    if (!text || !*text)
        return;
    start_text(out);
    put_escaped(out->buf, text, false);
}

void gmn_xml_put(gmn_xml_out *out, const char *name, const char *text)
{
    if (!text)
        return;
    gmn_xml_open(out, name);
    gmn_xml_put_text(out, text);
    gmn_xml_close(out);
}

void gmn_xml_put_real(gmn_xml_out *out, const char *name, double value)
{
    gmn_xml_open(out, name);
    start_text(out);
    gmn_buf_real(out->buf, value, DECIMALS);
    gmn_xml_close(out);
}
