/* Reads numbers, texts and codes that the two binary formats share. */
#include "formats/capella/read/bytes.h"

#include "core/files/encoding.h"

void gmn_cap_refuse(const cap_bytes *in, const char *what)
{
    gmn_fail(in->page->ctx, GMN_ERR_SYNTAX, GMN_AT_BYTE(in->at - (in->at > 0)), "%s", what);
}

void gmn_cap_skip(const cap_bytes *in, const char *what)
{
    gmn_report(in->page->ctx, GMN_DIAG_SKIPPED, GMN_AT_BYTE(in->at), "skipped %s", what);
}

const uint8_t *gmn_cap_take(cap_bytes *in, size_t size)
{
    if (size > in->size - in->at)
        gmn_cap_refuse(in, "the Capella file is cut short");
    in->at += size;
    return in->data + in->at - size;
}

uint8_t gmn_cap_u8(cap_bytes *in)
{
    return *gmn_cap_take(in, 1);
}

int gmn_cap_i8(cap_bytes *in)
{
    return (gmn_cap_u8(in) ^ 0x80) - 0x80;
}

uint16_t gmn_cap_u16(cap_bytes *in)
{
    const uint8_t *bytes = gmn_cap_take(in, 2);
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

int gmn_cap_i16(cap_bytes *in)
{
    return (gmn_cap_u16(in) ^ 0x8000) - 0x8000;
}

uint32_t gmn_cap_u32(cap_bytes *in)
{
    uint32_t low = gmn_cap_u16(in);
    return low | (uint32_t)gmn_cap_u16(in) << 16;
}

char *gmn_cap_text(cap_bytes *in, size_t size, bool glyphs)
{
    const char *bytes = (const char *)gmn_cap_take(in, size);
    gmn_buf text = { .arena = in->page->arena };
    if (size && gmn_encoding_convert(&text, glyphs ? "ISO-8859-1" : "WINDOWS-1252", bytes, size))
        gmn_report(in->page->ctx, GMN_DIAG_REPAIRED, GMN_AT_BYTE(in->at - size),
                   "a text holds bytes that are not Windows-1252");
    char *start = gmn_buf_string(&text), *to = start;
    for (const char *at = start; *at; at++)
        if (at[0] != '\r' || at[1] != '\n')
            *to++ = *at;
    *to = '\0';
    return start;
}

bool gmn_cap_clef_from(uint8_t byte, gmn_clef *out)
{
    static const gmn_clef_sign signs[] = { GMN_CLEF_G, GMN_CLEF_C, GMN_CLEF_F, GMN_CLEF_PERCUSSION,
                                           GMN_CLEF_NONE };
    size_t sign = byte & 7U;
    if (sign >= GMN_COUNTOF(signs))
        return false;
    *out = (gmn_clef){ signs[sign], GMN_MAX(5 - (byte >> 3 & 7), 1), GMN_MAX(1 - (byte >> 6), -1) };
    return true;
}

gmn_frac gmn_cap_value_from(const cap_bytes *in, unsigned code)
{
    enum { BREVE = 9 };
    if (code > BREVE)
        gmn_cap_refuse(in, "a note has an unknown value");
    return code == BREVE ? (gmn_frac){ 2, 1 } : (gmn_frac){ 1, 1 << code };
}

int gmn_cap_fifths_from(const cap_bytes *in, unsigned code)
{
    if (code > 14)
        gmn_cap_refuse(in, "a key signature has more than seven sharps");
    return (int)code - 7;
}

const char *gmn_cap_shape_from(const cap_bytes *in, unsigned code)
{
    enum { CROSS = 6 };
    if (code && code != CROSS)
        gmn_cap_skip(in, "an unknown shape of note head");
    return code == CROSS ? "x" : NULL;
}
