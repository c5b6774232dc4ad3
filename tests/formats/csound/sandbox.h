/* Files for a test, and running Csound's own programs on them. */
#ifndef GMN_TESTS_FORMATS_CSOUND_SANDBOX_H
#define GMN_TESTS_FORMATS_CSOUND_SANDBOX_H

#include "core/buf.h"
#include "tests/support.h"

/* A new folder, removed when the test ends. */
const char *sandbox_new(gmn_context *ctx);
/* Returns the file's path. */
const char *sandbox_put(gmn_context *ctx, const char *folder, const char *name, const char *text);
/* What the shell command prints when run in the folder; it must succeed. */
gmn_buf sandbox_run(gmn_context *ctx, const char *folder, const char *command);

#endif
