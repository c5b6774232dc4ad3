/* Reading many files into entries, on several threads. */
#ifndef FIND_COLLECTION_READ_FILES_H
#define FIND_COLLECTION_READ_FILES_H

#include "find/collection/file_list.h"
#include "find/entry/entry.h"

#include <gmn/find.h>

/* How the caller of the library wants files to be read. */
typedef struct {
    gmn_context *caller; /* only asked whether it is cancelled, which any thread may do */
    gmn_finder_callbacks callbacks;
    void *user;
    size_t jobs; /* at least 1 */
} reading_options;

typedef struct {
    const listed_file *file;
    size_t file_index;
    size_t worker; /* below reading_options.jobs, and different for calls that run at once */
} file_in_hand;

/* Returning anything but GMN_OK ends the reading with that status. */
typedef struct {
    /* Called for each score, on several threads at once. It may change the blocks. */
    gmn_status (*take_entry)(void *user, file_in_hand from, size_t position,
                             buffer blocks[BLOCK_COUNT]);
    /* Called after each file, one call at a time. `was_read` is false if another try may do better.
     */
    gmn_status (*end_file)(void *user, file_in_hand from, bool was_read);
    void *user;
} entry_consumer;

/* Reports nothing on the caller's context. */
gmn_status gmnf_read_files(const buffer *files, const reading_options *options,
                           entry_consumer consumer);

#endif
