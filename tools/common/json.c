#include "tools/common/json.h"

/* The length of the well-formed UTF-8 sequence at text, or 0 (Unicode, table 3-7). */
static size_t sequence_length(const unsigned char *text)
{
    unsigned lead = text[0];
    if (lead < 0x80)
        return 1;
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (lead < 0xC2 || lead > 0xF4 || text[1] < low || text[1] > high)
        return 0;
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    for (size_t i = 2; i < length; i++)
        if ((text[i] & 0xC0) != 0x80)
            return 0;
    return length;
}

size_t json_string(FILE *out, const char *text)
{
    size_t bad_bytes = 0;
    if (!text) {
        fputs("null", out);
        return 0;
    }
    fputc('"', out);
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        size_t length = sequence_length(at);
        if (!length)
            fputs("\\ufffd", out);
        else if (*at == '"' || *at == '\\')
            fprintf(out, "\\%c", *at);
        else if (*at < ' ' || *at == 0x7F)
            fprintf(out, "\\u%04x", *at);
        else
            fwrite(at, 1, length, out);
        bad_bytes += !length;
        at += length ? length : 1;
    }
    fputc('"', out);
    return bad_bytes;
}

void json_field(const char *before, const char *name, const char *text)
{
    printf("%s\"%s\":", before, name);
    json_string(stdout, text);
}
