#include "tools/common/messages.h"

#include "tools/common/utf8.h"

#include <inttypes.h>
#include <string.h>

const char *severity_name(gmn_severity severity)
{
    static const char *const names[] = { "note", "warning", "error" };
    return names[severity];
}

/* A stray byte from 80 to 9F is a control character to a terminal that is not set to UTF-8. */
static void print_without_controls(FILE *out, const char *text, const char *kept, bool joins_lines)
{
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        size_t length = utf8_length(at);
        bool is_control = length ? utf8_control(at) >= 0 && !strchr(kept, *at) : *at < 0xA0;
        length = length ? length : 1;
        if (is_control)
            fputc(joins_lines && *at == '\n' ? ' ' : '?', out);
        else
            fwrite(at, 1, length, out);
        at += length;
    }
}

void print_safely(FILE *out, const char *text)
{
    print_without_controls(out, text, "", false);
}

void print_lines_safely(FILE *out, const char *text)
{
    print_without_controls(out, text, "\n\t", false);
}

void print_on_one_line(FILE *out, const char *text)
{
    print_without_controls(out, text, "", true);
}

static void print_place(FILE *out, gmn_place place)
{
    if (place.line)
        fprintf(out, ":%" PRIu32, place.line);
    if (place.line && place.column)
        fprintf(out, ":%" PRIu32, place.column);
    if (place.byte)
        fprintf(out, ": byte %" PRIu64, place.byte - 1);
    if (place.part)
        fprintf(out, ": part %" PRIu32, place.part);
    if (place.bar)
        fprintf(out, "%c bar %" PRIu32, place.part ? ',' : ':', place.bar);
}

void print_message(FILE *out, const char *input, gmn_place place, gmn_severity severity,
                   const char *message, size_t count, const char *code)
{
    print_safely(out, input);
    print_place(out, place);
    fprintf(out, ": %s: ", severity_name(severity));
    print_safely(out, message);
    if (count > 1)
        fprintf(out, " (%zu times)", count);
    fprintf(out, " [%s]\n", code);
}

void print_diagnostic(FILE *out, const char *input, const gmn_diagnostic *diagnostic)
{
    print_message(out, input, gmn_diagnostic_place(diagnostic), gmn_diagnostic_severity(diagnostic),
                  gmn_diagnostic_message(diagnostic), gmn_diagnostic_count(diagnostic),
                  gmn_diagnostic_code(diagnostic));
    if (gmn_diagnostic_excerpt(diagnostic))
        fprintf(out, "%s\n", gmn_diagnostic_excerpt(diagnostic));
}

void flush_diagnostics(gmn_context *ctx, const char *input, gmn_severity least)
{
    const gmn_diagnostic *diagnostic = NULL;
    for (size_t i = 0; (diagnostic = gmn_diagnostic_at(ctx, i)) != NULL; i++)
        if (gmn_diagnostic_severity(diagnostic) >= least)
            print_diagnostic(stderr, input, diagnostic);
    gmn_diagnostics_clear(ctx);
}

bool matters_for(const gmn_format *to, const gmn_diagnostic *diagnostic)
{
    bool sound_only = to && gmn_format_traits(to) & GMN_FORMAT_TIMED;
    return !sound_only || !(gmn_diagnostic_traits(diagnostic) & GMN_DIAGNOSTIC_SILENT);
}
