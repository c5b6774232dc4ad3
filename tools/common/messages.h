/* Diagnostics as lines for a person. */
#ifndef TOOLS_MESSAGES_H
#define TOOLS_MESSAGES_H

#include <gmn/gmn.h>
#include <stdio.h>

const char *severity_name(gmn_severity severity);

/* A file name with its control characters made harmless. */
void print_name(FILE *out, const char *name);

/* "song.xml:41:7: warning: skipped <grouping> (3 times) [skipped]" */
void print_message(FILE *out, const char *input, gmn_place place, gmn_severity severity,
                   const char *message, size_t count, const char *code);
void print_diagnostic(FILE *out, const char *input, const gmn_diagnostic *diagnostic);

/* Prints those that are at least that severe, then forgets them all. */
void flush_diagnostics(gmn_context *ctx, const char *input, gmn_severity least);

#endif
