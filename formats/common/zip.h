/* Zip archives in memory: members are read in pieces, and written the same on every run. */
#ifndef GMN_FORMATS_COMMON_ZIP_H
#define GMN_FORMATS_COMMON_ZIP_H

#include "core/buf.h"

typedef struct gmn_zip gmn_zip;

/* For probes, which may see only the start: whether it is a zip, and one that names this text. */
bool gmn_zip_is_archive(const char *data, size_t size);
bool gmn_zip_mentions(const char *data, size_t size, const char *text);

/* Fails with GMN_ERR_SYNTAX if the data is no whole archive. The arena closes it. */
GMN_NEVER_NULL gmn_zip *gmn_zip_open(gmn_arena *arena, const char *data, size_t size);
/* Starts on the first member, then on each next one, and returns its name; NULL after the last. */
const char *gmn_zip_next(gmn_zip *zip, bool first);
/* Starts on the member of that name, in any case; false if there is none. */
bool gmn_zip_find(gmn_zip *zip, const char *name);
/* Unpacks more of the member; 0 at its end. Fails on damage, or past "max-unzipped". */
size_t gmn_zip_read(gmn_zip *zip, char *into, size_t room);

typedef struct {
    const char *name, *data;
    size_t size;
    bool stored; /* not compressed */
} gmn_zip_member;

/* Fills an empty buffer with an archive of these members. */
void gmn_zip_write(gmn_buf *out, const gmn_zip_member *members, size_t count);

#endif
