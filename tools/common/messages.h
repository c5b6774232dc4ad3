/* Diagnostics as lines for a person. */
#ifndef TOOLS_COMMON_MESSAGES_H
#define TOOLS_COMMON_MESSAGES_H

#include <gmn/gmn.h>
#include <stdio.h>

const char *severity_name(gmn_severity severity);

/* False for a loss that has no sound, if the output holds only sound. `to` may be NULL. */
bool matters_for(const gmn_format *to, const gmn_diagnostic *diagnostic);

/* Prints a file name, or text from a file, with '?' for each control character. */
void print_safely(FILE *out, const char *text);
/* The same, but line ends and tabs are kept. */
void print_lines_safely(FILE *out, const char *text);
/* For a title or a name, which may have several lines: these are joined by blanks. */
void print_on_one_line(FILE *out, const char *text);

/* "song.xml:41:7: warning: skipped <grouping> (3 times) [skipped]" */
void print_message(FILE *out, const char *input, gmn_place place, gmn_severity severity,
                   const char *message, size_t count, const char *code);
void print_diagnostic(FILE *out, const char *input, const gmn_diagnostic *diagnostic);

/* Prints the context's diagnostics that are at least that severe, then clears them all. */
void flush_diagnostics(gmn_context *ctx, const char *input, gmn_severity least);

#endif
