/* Output that comes as several pages, each of which is a file of its own. */
#ifndef GMN_API_FILES_PAGES_H
#define GMN_API_FILES_PAGES_H

#include "core/buf.h"

/* Where each page but the first starts in the output. */
typedef GMN_VEC(size_t) gmn_page_starts;

/* Writes song-page1.png, song-page2.png and so on for song.png, and says so. `path` may be NULL,
 * which fails. */
void gmn_pages_store(const char *path, const gmn_buf *bytes, const gmn_page_starts *starts);

#endif
