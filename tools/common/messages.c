#include "tools/common/messages.h"

#include <inttypes.h>

const char *severity_name(gmn_severity severity)
{
    static const char *const names[] = { "note", "warning", "error" };
    return names[severity];
}

void print_name(FILE *out, const char *name)
{
    for (; *name; name++)
        fputc((unsigned char)*name < ' ' || *name == 0x7F ? '?' : *name, out);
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
    print_name(out, input);
    print_place(out, place);
    fprintf(out, ": %s: %s", severity_name(severity), message);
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
