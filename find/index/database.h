/*
 * An open index. It remembers its first failure, which it reports on the context, and after that
 * its calls do nothing. So a caller can go through several steps and check `status` once.
 */
#ifndef FIND_INDEX_DATABASE_H
#define FIND_INDEX_DATABASE_H

#include "find/entry/buffer.h"

#include <gmn/gmn.h>
#include <sqlite3.h>

typedef struct {
    gmn_context *ctx;
    const char *path;
    sqlite3 *sqlite;
    gmn_status status;
} database;

/* Opens an index for one search, which sees it as it is now. */
database gmnf_database_open(gmn_context *ctx, const char *path);

/* Opens or makes an index, in a mode in which others can search it while it changes. */
database gmnf_database_open_to_write(gmn_context *ctx, const char *path);

/* Finalizes the statements, undoes what was not committed, and returns the status. */
gmn_status gmnf_database_close(database *db);

void gmnf_database_run(database *db, const char *sql);

/* The number that a query gives. */
int64_t gmnf_database_number(database *db, const char *sql);

/* A statement that lasts until the index is closed; NULL after a failure. */
sqlite3_stmt *gmnf_database_prepare(database *db, const char *sql);

/* True if there is another row. Otherwise the statement is reset. */
bool gmnf_database_step(database *db, sqlite3_stmt *statement);

/* A column's bytes, of which there must be some. */
bytes gmnf_database_bytes(database *db, sqlite3_stmt *row, int column);

/* A block of an entry from a column, after checking its checksum. */
bytes gmnf_database_block(database *db, sqlite3_stmt *row, int column);

/* A column's text; "" after a failure. */
const char *gmnf_database_text(database *db, sqlite3_stmt *row, int column);

/* Records a failure outside SQLite, if it is one. GMN_ERR_FORMAT means that the index is damaged.
 */
void gmnf_database_note(database *db, gmn_status status);

#endif
