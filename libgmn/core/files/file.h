/* Reading whole files. These fail with GMN_ERR_IO. */
#ifndef GMN_CORE_FILES_FILE_H
#define GMN_CORE_FILES_FILE_H

#include "core/buf.h"

#include <sys/stat.h>

/* Appends the file, or standard input if path is NULL. */
void gmn_file_load(gmn_buf *out, const char *path);

/*
 * The same for a file that the input includes. No output may replace such a file, until
 * gmn_file_forget_included() is called for the next input.
 */
void gmn_file_load_included(gmn_buf *out, const char *path);
bool gmn_file_was_included(const gmn_context *ctx, const struct stat *about);
void gmn_file_forget_included(gmn_context *ctx);

/* Whether both name one regular file; either may be NULL. */
bool gmn_file_is_same(const char *a, const char *b);

/* Fails with "cannot <verb> <path>" and the reason for an errno. */
_Noreturn void gmn_file_fail(gmn_context *ctx, const char *verb, const char *path, int error);

#endif
