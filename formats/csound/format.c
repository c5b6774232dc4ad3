/* The two Csound formats: a score alone, and a .csd that holds one with its orchestra. */
#include "core/files/encoding.h"
#include "core/text.h"
#include "formats/csound/csound.h"

static bool accepts_fields(const char *value)
{
    cs_layout layout = { 0 };
    return gmn_cs_layout_parse(value, &layout);
}

static const gmn_option_spec options[] = {
    { { "csound-pitch", CS_PITCH_NAMES, "how a Csound score gives pitch (pch)", "Csound" }, NULL },
    { { "csound-fields", "LIST",
        "the fields from p4 on: pitch, amp, level, db, dbfs, velocity, a number or - (amp,pitch)",
        "Csound" },
      accepts_fields },
    { { 0 }, NULL },
};

static const char *find_in(const char *data, size_t size, const char *word)
{
    size_t length = strlen(word);
    const char *end = data + size;
    for (const char *at = data; (at = memchr(at, *word, (size_t)(end - at))) != NULL; at++)
        if ((size_t)(end - at) >= length && memcmp(at, word, length) == 0)
            return at;
    return NULL;
}

/* Whether the line is an `i`, `f` or `t` statement, or a directive. */
static bool is_statement(const char *at, const char *end)
{
    size_t size = GMN_MIN((size_t)(end - at), 8);
    if (find_in(at, size, "#define") == at || find_in(at, size, "#include") == at)
        return true;
    if (at == end || (*at != 'i' && *at != 'f' && *at != 't'))
        return false;
    while (++at < end && (*at == ' ' || *at == '\t'))
        continue;
    return at < end && (gmn_is_digit(*at) || *at == '"' || *at == '$');
}

/* GMN may start with a brace too, and holds lines such as "f1/4", but it opens a voice first. */
static int probe_score(const char *data, size_t size)
{
    const char *end = data + size;
    if (memchr(data, '\0', GMN_MIN(size, 65536)))
        return GMN_BID_NO;
    for (const char *at = data; at < end;) {
        while (at < end && gmn_is_space(*at))
            at++;
        if (is_statement(at, end))
            return GMN_BID_LIKELY;
        const char *after = at + (at < end && *at == '{');
        while (after < end && gmn_is_space(*after))
            after++;
        if (after < end && (strchr("[<%(", *after) || (after + 1 < end && after[1] == ':')))
            return GMN_BID_NO;
        if (after > at && after < end && (gmn_is_digit(*after) || *after == '$'))
            return GMN_BID_LIKELY + 1;
        while (at < end && *at != '\n' && *at != '\r')
            at++;
    }
    return GMN_BID_NO;
}

static int probe_csd(const char *data, size_t size)
{
    size = GMN_MIN(size, 65536);
    const char *root = find_in(data, size, "<CsoundSynthesi");
    /* Any text may come first, but the tag starts a line; in a title elsewhere it does not. */
    while (root && root > data && (root[-1] == ' ' || root[-1] == '\t'))
        root--;
    if (root == data)
        return GMN_BID_CERTAIN;
    return root && (root[-1] == '\n' || root[-1] == '\r') ? GMN_BID_LIKELY + 2 : GMN_BID_NO;
}

static void read_text(const gmn_source *source, const char *text, uint32_t line,
                      const char *orchestra, gmn_score *score)
{
    gmn_context *ctx = source->ctx;
    cs_header header = gmn_cs_read_header(ctx->scratch, text);
    gmn_cs_hints_from_orchestra(ctx->scratch, orchestra, &header.instruments);
    cs_text expanded = gmn_cs_expand(ctx, text, line, source->path);
    cs_score *statements = gmn_cs_parse(ctx, &expanded);
    gmn_cs_lay_out(statements);
    gmn_cs_interpret(statements, &header, score);
}

static const char *decoded(const gmn_source *source)
{
    size_t length = 0;
    return gmn_decode_text(source->ctx->scratch, source->data, source->size, NULL, &length);
}

static void read_score(gmn_source *source, gmn_score *score)
{
    read_text(source, decoded(source), 1, "", score);
}

typedef struct {
    const char *attributes, *text; /* NULL if there is no such element */
    uint32_t line;
} element;

/* A tag counts unless a comment or string has begun on its line. */
static const char *find_tag(const char *text, const char *tag, uint32_t *line)
{
    for (; *text; text += strcspn(text, "\n"), text += *text != '\0', ++*line)
        for (; *(text += strcspn(text, "<;\"\n")) == '<'; text++)
            if (gmn_text_after(text, tag))
                return text;
    return NULL;
}

static element find_element(gmn_context *ctx, const char *text, const char *name)
{
    element found = { .line = 1 };
    const char *open = find_tag(text, gmn_arena_printf(ctx->scratch, "<%s", name), &found.line);
    if (!open)
        return found;
    const char *start = open + strcspn(open, ">"), *attributes = open + 1 + strlen(name);
    uint32_t lines = 0;
    const char *close = gmn_arena_printf(ctx->scratch, "</%s>", name);
    const char *end = find_tag(start, close, &lines);
    end = end ? end : strstr(start, close);
    if (!end)
        gmn_fail(ctx, GMN_ERR_SYNTAX, GMN_AT_LINE(found.line, 0), "<%s> is not closed", name);
    found.attributes = gmn_text_trimmed(ctx->scratch, attributes, (size_t)(start - attributes));
    found.text = gmn_arena_text(ctx->scratch, start + 1, (size_t)(end - start - 1));
    return found;
}

static void read_csd(gmn_source *source, gmn_score *score)
{
    gmn_context *ctx = source->ctx;
    const char *text = decoded(source);
    element notes = find_element(ctx, text, "CsScore");
    element orchestra = find_element(ctx, text, "CsInstruments");
    if (!notes.text)
        gmn_fail(ctx, GMN_ERR_SYNTAX, GMN_NOWHERE, "the file has no <CsScore>");
    if (*notes.attributes)
        gmn_fail(ctx, GMN_ERR_SYNTAX, GMN_AT_LINE(notes.line, 0),
                 "the score is input for another program, which is not run");
    if (orchestra.text && !gmn_text_after(gmn_skip_spaces(orchestra.text), CS_OWN_ORCHESTRA))
        gmn_report(ctx, GMN_DIAG_SKIPPED, GMN_AT_LINE(orchestra.line, 0),
                   "skipped the orchestra, and all else outside <CsScore>");
    read_text(source, notes.text, notes.line, orchestra.text ? orchestra.text : "", score);
}

static void write_score(gmn_score *score, gmn_buf *out)
{
    cs_ensemble ensemble = gmn_cs_ensemble_of(score);
    gmn_cs_put_score(&ensemble, out);
}

static void write_csd(gmn_score *score, gmn_buf *out)
{
    cs_ensemble ensemble = gmn_cs_ensemble_of(score);
    gmn_buf_text(out, "<CsoundSynthesizer>\n<CsOptions>\n-odac -d\n</CsOptions>\n"
                      "<CsInstruments>\n");
    gmn_cs_put_orchestra(&ensemble, out);
    gmn_buf_text(out, "</CsInstruments>\n<CsScore>\n");
    gmn_cs_put_score(&ensemble, out);
    gmn_buf_text(out, "</CsScore>\n</CsoundSynthesizer>\n");
}

const gmn_format gmn_csound_format = {
    .name = "csound",
    .title = "Csound",
    .description = "Csound score",
    .extensions = "sco",
    .traits = GMN_FORMAT_TIMED,
    .has_no_lyrics = true,
    .options = options,
    .probe = probe_score,
    .read = read_score,
    .write = write_score,
};

const gmn_format gmn_csd_format = {
    .name = "csd",
    .title = "Csound",
    .description = "Csound score with an orchestra",
    .extensions = "csd",
    .traits = GMN_FORMAT_TIMED,
    .has_no_lyrics = true,
    .options = options,
    .probe = probe_csd,
    .read = read_csd,
    .write = write_csd,
};
