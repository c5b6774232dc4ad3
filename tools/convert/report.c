#include "tools/convert/report.h"

#include "tools/common/json.h"
#include "tools/common/memory.h"
#include "tools/common/messages.h"
#include "tools/common/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { REPORT_VERSION = 1 };

outcome outcome_of(const gmn_context *ctx, gmn_status status)
{
    if (status != GMN_OK)
        return status == GMN_ERR_LOSS ? OUTCOME_REFUSED : OUTCOME_FAILED;
    for (size_t i = 0; gmn_diagnostic_at(ctx, i); i++)
        if (gmn_diagnostic_severity(gmn_diagnostic_at(ctx, i)) != GMN_SEVERITY_NOTE)
            return OUTCOME_LOSSY;
    return OUTCOME_CLEAN;
}

static bool complain(const report *log, const char *reason)
{
    fprintf(stderr, "%s: cannot write the report %s: %s\n", log->request->program,
            log->request->given[OPTION_REPORT], reason);
    return false;
}

/* A full disk may have cut the last record of an earlier run short. */
static void drop_unfinished_line(int file)
{
    off_t size = lseek(file, 0, SEEK_END), end = size;
    char last = 0;
    while (end > 0 && pread(file, &last, 1, end - 1) == 1 && last != '\n')
        end--;
    if (end < size && ftruncate(file, end) != 0)
        lseek(file, 0, SEEK_END);
}

bool report_open(report *log, const request *r)
{
    const char *path = r->given[OPTION_REPORT];
    *log = (report){ r, -1, 0 };
    if (!path)
        return true;
    for (size_t i = 0; i < r->input_count; i++)
        if (is_same_file(path, r->inputs[i]))
            return complain(log, "it is an input");
    bool goes_on = r->given[OPTION_UPDATE] != NULL;
    if (!strcmp(path, "-")) {
        log->file = dup(STDOUT_FILENO);
    } else {
        log->file = open(
            path, O_CREAT | O_APPEND | O_CLOEXEC | (goes_on ? O_RDWR : O_WRONLY | O_TRUNC), 0666);
        if (log->file >= 0 && goes_on)
            drop_unfinished_line(log->file);
    }
    return log->file >= 0 || complain(log, strerror(errno));
}

bool report_close(report *log)
{
    if (log->file >= 0 && close(log->file) != 0)
        log->error = errno;
    return !log->error || complain(log, strerror(log->error));
}

digest report_digest(const report *log, const char *path)
{
    return log->file >= 0 && path ? digest_file(path) : (digest){ 0 };
}

static void put_file(FILE *out, const char *key, const char *path, const gmn_format *format,
                     const digest *sum)
{
    fprintf(out, ",\"%s\":", key);
    if (json_string(out, path) && path) {
        fprintf(out, ",\"%s_hex\":\"", key);
        for (const char *byte = path; *byte; byte++)
            fprintf(out, "%02x", (unsigned char)*byte);
        fputc('"', out);
    }
    fprintf(out, ",\"%s_format\":", key);
    json_string(out, format ? gmn_format_name(format) : NULL);
    if (*sum->sha256)
        fprintf(out, ",\"%s_size\":%" PRIu64 ",\"%s_sha256\":\"%s\"", key, sum->size, key,
                sum->sha256);
    else
        fprintf(out, ",\"%s_size\":null,\"%s_sha256\":null", key, key);
}

static void put_diagnostic(FILE *out, const gmn_diagnostic *diagnostic)
{
    gmn_place at = gmn_diagnostic_place(diagnostic);
    const struct {
        const char *key;
        uint64_t value, first;
    } fields[] = { { "line", at.line, 1 },
                   { "column", at.column, 1 },
                   { "offset", at.byte, 0 },
                   { "part", at.part, 1 },
                   { "bar", at.bar, 1 } };
    fprintf(out, "{\"code\":\"%s\",\"severity\":\"%s\",\"count\":%zu,\"message\":",
            gmn_diagnostic_code(diagnostic), severity_name(gmn_diagnostic_severity(diagnostic)),
            gmn_diagnostic_count(diagnostic));
    json_string(out, gmn_diagnostic_message(diagnostic));
    fputs(",\"place\":{", out);
    for (size_t i = 0, written = 0; i < sizeof fields / sizeof *fields; i++)
        if (fields[i].value)
            fprintf(out, "%s\"%s\":%" PRIu64, written++ ? "," : "", fields[i].key,
                    fields[i].value - 1 + fields[i].first);
    fputs("}}", out);
}

void report_note_diagnostics(const report *log, const gmn_context *ctx, record *result)
{
    if (log->file < 0 || !gmn_diagnostic_at(ctx, 0))
        return;
    char *earlier = result->diagnostics;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&result->diagnostics, &size));
    fputs(earlier ? earlier : "", out);
    for (size_t i = 0; gmn_diagnostic_at(ctx, i); i++) {
        fputs(i || earlier ? "," : "", out);
        put_diagnostic(out, gmn_diagnostic_at(ctx, i));
    }
    must_have(fclose(out) == 0 ? result->diagnostics : NULL);
    free(earlier);
}

static void put_record(FILE *out, const report *log, const record *result)
{
    static const char *const statuses[OUTCOME_COUNT] = { "ok",      "lossy",   "current",
                                                         "skipped", "refused", "failed" };
    const char *output = result->outcome <= OUTCOME_CURRENT ? result->output : NULL;
    digest output_digest = report_digest(log, output);
    fprintf(out, "{\"version\":%d", REPORT_VERSION);
    put_file(out, "input", result->input, result->from, &result->input_digest);
    if (result->number >= 0)
        fprintf(out, ",\"tune\":%ld", result->number);
    put_file(out, "output", output, result->to, &output_digest);
    fprintf(out, ",\"status\":\"%s\",\"diagnostics\":[%s]}\n", statuses[result->outcome],
            result->diagnostics ? result->diagnostics : "");
}

static void append_record(report *log, const record *result)
{
    char *line = NULL;
    size_t size = 0;
    FILE *out = must_have(open_memstream(&line, &size));
    put_record(out, log, result);
    must_have(fclose(out) == 0 ? line : NULL);
    ssize_t put = write(log->file, line, size);
    if (put != (ssize_t)size)
        log->error = put < 0 ? errno : ENOSPC;
    free(line);
}

void report_add(report *log, record *result)
{
    if (log->file >= 0 && !log->error)
        append_record(log, result);
    free(result->diagnostics);
    result->diagnostics = NULL;
}
