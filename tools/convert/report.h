/* --report: what happened to each score, as JSON Lines. docs/archives.md describes a record. */
#ifndef GCONVERT_REPORT_H
#define GCONVERT_REPORT_H

#include "tools/convert/request.h"
#include "tools/convert/sha256.h"

#include <stdatomic.h>

typedef enum {
    OUTCOME_CLEAN,
    OUTCOME_LOSSY,
    OUTCOME_CURRENT, /* --update found it done */
    OUTCOME_SKIPPED, /* a file in a folder that is not music */
    OUTCOME_REFUSED, /* by --strict or --verify */
    OUTCOME_FAILED,
    OUTCOME_COUNT
} outcome;

/* Of a call that returned status and left its diagnostics on the context. */
outcome outcome_of(const gmn_context *ctx, gmn_status status);

typedef struct {
    const char *input, *output;
    const gmn_format *from, *to;
    digest input_digest;
    long number; /* of the score in its input, or -1 */
    outcome outcome;
    char *diagnostics; /* as JSON objects between commas, or NULL */
} record;

typedef struct {
    const request *request;
    int file; /* -1 if no report is wanted */
    atomic_int error;
} report;

/* These say why, and return false, if the report cannot be written. */
bool report_open(report *log, const request *r);
bool report_close(report *log);

/* Empty if no report is wanted or path is NULL. */
digest report_digest(const report *log, const char *path);

/* Adds the context's diagnostics to the record, if a report is wanted. */
void report_note_diagnostics(const report *log, const gmn_context *ctx, record *result);

/* Appends the record in one write, and frees its diagnostics. Any thread may call it. */
void report_add(report *log, record *result);

#endif
