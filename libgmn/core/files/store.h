/* Writing a file that appears whole or not at all. These fail with GMN_ERR_IO. */
#ifndef GMN_CORE_FILES_STORE_H
#define GMN_CORE_FILES_STORE_H

#include "core/buf.h"

typedef struct gmn_store gmn_store;

/*
 * Writes nothing yet, and leaves nothing behind unless gmn_store_finish() is called. A symbolic
 * link stays and its target is written. A read-only file is refused.
 */
GMN_NEVER_NULL gmn_store *gmn_store_begin(gmn_context *ctx, const char *path);

/* Takes the start of the file early. NULL for a pipe or descriptor, where it cannot be undone. */
gmn_sink *gmn_store_sink(gmn_store *store);

/* Adds the last bytes, and lets the file appear. */
void gmn_store_finish(gmn_store *store, const char *data, size_t size);

#endif
