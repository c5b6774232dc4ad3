#include "formats/common/xml_out.h"

#include "core/context.h"
#include "core/text.h"

enum { INDENT = 2, DECIMALS = 6, LINE_ROOM = INDENT * GMN_XML_DEEPEST + 8 };

void gmn_xml_put_prolog(gmn_xml_out *out, const char *doctype)
{
    gmn_buf_text(out->buf, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    if (doctype)
        gmn_buf_printf(out->buf, "<!DOCTYPE %s>\n", doctype);
}

/* Needs LINE_ROOM. Filling a fixed width is much faster than filling just enough. */
static char *indent(char *at, size_t depth)
{
    memset(at, ' ', (size_t)INDENT * GMN_XML_DEEPEST);
    return at + INDENT * depth;
}

static char *copy(char *at, const char *text, size_t length)
{
    memcpy(at, text, length);
    return at + length;
}

void gmn_xml_open_sized(gmn_xml_out *out, const char *name, size_t length)
{
    gmn_buf *buf = out->buf;
    if (out->depth == GMN_XML_DEEPEST)
        gmn_fail(buf->arena->ctx, GMN_ERR_LIMIT, GMN_NOWHERE, "<%s> lies too deep", name);
    out->levels[out->depth] = (struct gmn_xml_level){ name, length, buf->size, out->in_tag };
    char *at = gmn_buf_room(buf, LINE_ROOM + length);
    if (out->in_tag)
        at = copy(at, ">\n", 2);
    at = indent(at, out->depth++);
    *at++ = '<';
    buf->size = (size_t)(copy(at, name, length) - buf->data);
    out->in_tag = true;
}

void gmn_xml_close(gmn_xml_out *out)
{
    const struct gmn_xml_level *level = &out->levels[--out->depth];
    char *at = gmn_buf_room(out->buf, LINE_ROOM + level->length);
    if (out->in_tag) {
        *at++ = '/';
    } else {
        at = copy(out->in_text ? at : indent(at, out->depth), "</", 2);
        at = copy(at, level->name, level->length);
    }
    out->buf->size = (size_t)(copy(at, ">\n", 2) - out->buf->data);
    out->in_tag = out->in_text = false;
}

void gmn_xml_cancel(gmn_xml_out *out)
{
    const struct gmn_xml_level *level = &out->levels[--out->depth];
    out->buf->size = level->start;
    out->in_tag = level->parent_in_tag;
    out->in_text = false;
}

bool gmn_xml_close_if_filled(gmn_xml_out *out)
{
    bool empty = out->in_tag && out->buf->data[out->buf->size - 1] != '"';
    if (empty)
        gmn_xml_cancel(out);
    else
        gmn_xml_close(out);
    return !empty;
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
        gmn_report(buf->arena->ctx, GMN_DIAG_DROPPED, GMN_NOWHERE,
                   "left out a character that XML does not allow");
}

static bool is_ordinary(char c)
{
    return (signed char)c > '>' || ((signed char)c >= ' ' && c < '<' && c != '&' && c != '"');
}

static void put_escaped(gmn_buf *buf, const char *text, bool in_attribute)
{
    const char *end = NULL;
    while (*text) {
        if (is_ordinary(*text)) {
            gmn_buf_char(buf, *text++);
        } else {
            end = end ? end : strchr(text, '\0');
            put_special(buf, &text, end, in_attribute);
        }
    }
}

static void start_attribute(gmn_xml_out *out, const char *name)
{
    gmn_buf_char(out->buf, ' ');
    gmn_buf_text(out->buf, name);
    gmn_buf_put(out->buf, "=\"", 2);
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
    gmn_buf_int(out->buf, value);
    gmn_buf_char(out->buf, '"');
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

void gmn_xml_put_int(gmn_xml_out *out, const char *name, int64_t value)
{
    gmn_xml_open(out, name);
    start_text(out);
    gmn_buf_int(out->buf, value);
    gmn_xml_close(out);
}

void gmn_xml_put_real(gmn_xml_out *out, const char *name, double value)
{
    gmn_xml_open(out, name);
    start_text(out);
    gmn_buf_real(out->buf, value, DECIMALS);
    gmn_xml_close(out);
}
