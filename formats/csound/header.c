/*
 * Comments that hold titles and names. Any byte that could end the comment, or the element that it
 * lies in, is written as \xNN.
 */
#include "core/text.h"
#include "formats/csound/csound.h"

static const char hex_digits[] = "0123456789ABCDEF";

void gmn_cs_put_comment(gmn_buf *out, const char *label, const char *key, const char *text)
{
    if (!text)
        return;
    gmn_buf_printf(out, "; %s%s%s%s: ", label ? "i" : "", label ? label : "", label ? " " : "",
                   key);
    for (const char *at = text; *at; at++) {
        unsigned char c = (unsigned char)*at;
        if (c < ' ' || strchr("\\\"<", c) || (c == ' ' && (at == text || !at[1])))
            gmn_buf_printf(out, "\\x%02X", c);
        else
            gmn_buf_char(out, *at);
    }
    gmn_buf_char(out, '\n');
}

static const char *unescaped(gmn_arena *arena, const char *text)
{
    char *copy = gmn_text_trimmed(arena, text, strcspn(text, "\n")), *to = copy;
    for (const char *at = copy; *at; at++) {
        bool escape = at[0] == '\\' && at[1] == 'x' && at[2] >= '0' && at[2] <= '7' && at[3];
        const char *low = escape ? strchr(hex_digits, at[3]) : NULL;
        *to++ = (char)(low ? (at[2] - '0') * 16 + (int)(low - hex_digits) : *at);
        at += low ? 3 : 0;
    }
    *to = '\0';
    return copy;
}

cs_hints *gmn_cs_hints_for(gmn_map *instruments, const char *label, size_t size)
{
    gmn_map_entry *entry = gmn_map_put(instruments, label, size);
    if (!entry->value) {
        cs_hints *made = entry->value = GMN_NEW(instruments->arena, cs_hints);
        made->program = -1;
    }
    return entry->value;
}

static void read_hint(gmn_arena *arena, const char *line, cs_hints *hints)
{
    const char *value = NULL;
    int64_t program = 0;
    if ((value = gmn_text_after(line, " name:")) != NULL)
        hints->name = unescaped(arena, value);
    else if ((value = gmn_text_after(line, " fields:")) != NULL)
        hints->fields = unescaped(arena, value);
    else if ((value = gmn_text_after(line, " pitch:")) != NULL)
        hints->pitch = unescaped(arena, value);
    else if (gmn_text_after(line, " kit: General MIDI"))
        hints->drums = true;
    else if ((value = gmn_text_after(line, " program: ")) != NULL && gmn_scan_int(&value, &program))
        hints->program = (int)GMN_CLAMP(program, 0, 127);
}

cs_header gmn_cs_read_header(gmn_arena *arena, const char *text)
{
    cs_header header = { .instruments.arena = arena };
    for (const char *at = text; *(at = gmn_skip_spaces(at)); at += strcspn(at, "\n")) {
        const char *title = gmn_text_after_any_case(at, "; title:");
        const char *label = gmn_text_after(at, "; i");
        size_t size = label ? strcspn(label, " \n") : 0;
        if (title && !header.title)
            header.title = unescaped(arena, title);
        else if (size)
            read_hint(arena, label + size, gmn_cs_hints_for(&header.instruments, label, size));
    }
    return header;
}
