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

/* Appends the record and the context's diagnostics in one write; any thread may call it. */
void report_add(report *log, const gmn_context *ctx, const record *result);

#endif
