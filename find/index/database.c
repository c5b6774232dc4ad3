#include "find/index/database.h"

#include "find/collection/file_list.h"
#include "find/entry/entry.h"
#include "find/errors.h"

#include <string.h>

#define APPLICATION_ID 0x474D4E46 /* "GMNF" */
#define INDEX_VERSION 1
#define QUOTED(number) #number
#define TEXT_OF(macro) QUOTED(macro)

enum { BUSY_MILLISECONDS = 60000 };

/*
 * Outlines and words have tables of their own, so that a search can run through them quickly. A row
 * of `outlines` is a bundle for successive scores of one file, and has the id of the first.
 */
static const char schema[] =
    "CREATE TABLE files (id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, name TEXT NOT NULL,"
    " size INTEGER, modified INTEGER, first_score INTEGER, score_count INTEGER);"
    "CREATE TABLE scores (id INTEGER PRIMARY KEY, file INTEGER, position INTEGER, details BLOB);"
    "CREATE TABLE outlines (id INTEGER PRIMARY KEY, bundle BLOB);"
    "CREATE TABLE words (id INTEGER PRIMARY KEY, words BLOB);"
    "PRAGMA application_id = " TEXT_OF(APPLICATION_ID) ";"
                                                       "PRAGMA user_version = " TEXT_OF(
                                                           INDEX_VERSION) ";";

static gmn_status report_damage(const database *db, const char *how)
{
    return gmnf_fail(db->ctx, "unknown-format",
                     "the index %s is damaged (%s): delete it and make it again", db->path, how);
}

void gmnf_database_note(database *db, gmn_status status)
{
    if (db->status == GMN_OK)
        db->status =
            status == GMN_ERR_FORMAT ? report_damage(db, "a score in it is not whole") : status;
}

static void check(database *db, int result)
{
    if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE ||
        db->status != GMN_OK)
        return;
    const char *why = sqlite3_errmsg(db->sqlite);
    if (result == SQLITE_NOMEM)
        db->status = GMN_ERR_NOMEM;
    else if (result == SQLITE_CORRUPT || result == SQLITE_NOTADB || result == SQLITE_ERROR ||
             result == SQLITE_CONSTRAINT)
        db->status = report_damage(db, why);
    else
        db->status = gmnf_fail(db->ctx, "io", "cannot use the index %s: %s", db->path, why);
}

void gmnf_database_run(database *db, const char *sql)
{
    if (db->status == GMN_OK)
        check(db, sqlite3_exec(db->sqlite, sql, NULL, NULL, NULL));
}

sqlite3_stmt *gmnf_database_prepare(database *db, const char *sql)
{
    sqlite3_stmt *statement = NULL;
    if (db->status == GMN_OK)
        check(db, sqlite3_prepare_v2(db->sqlite, sql, -1, &statement, NULL));
    return statement;
}

bool gmnf_database_step(database *db, sqlite3_stmt *statement)
{
    int result = db->status == GMN_OK ? sqlite3_step(statement) : SQLITE_DONE;
    if (result == SQLITE_ROW)
        return true;
    check(db, result);
    sqlite3_reset(statement);
    return false;
}

int64_t gmnf_database_number(database *db, const char *sql)
{
    sqlite3_stmt *statement = gmnf_database_prepare(db, sql);
    int64_t number = gmnf_database_step(db, statement) ? sqlite3_column_int64(statement, 0) : 0;
    sqlite3_finalize(statement);
    return number;
}

/* A column gives NULL if memory ran out, and if it holds nothing. */
static void note_bad_column(database *db)
{
    gmnf_database_note(db, sqlite3_errcode(db->sqlite) == SQLITE_NOMEM ? GMN_ERR_NOMEM
                                                                       : GMN_ERR_FORMAT);
}

bytes gmnf_database_bytes(database *db, sqlite3_stmt *row, int column)
{
    const uint8_t *data = sqlite3_column_blob(row, column);
    if (data)
        return (bytes){ data, (size_t)sqlite3_column_bytes(row, column) };
    note_bad_column(db);
    return (bytes){ (const uint8_t *)"", 0 };
}

bytes gmnf_database_block(database *db, sqlite3_stmt *row, int column)
{
    uint32_t checksum = 0;
    bytes block = gmnf_database_bytes(db, row, column);
    if (gmnf_strip_checksum(&block, &checksum))
        return block;
    gmnf_database_note(db, GMN_ERR_FORMAT);
    return (bytes){ (const uint8_t *)"", 0 };
}

const char *gmnf_database_text(database *db, sqlite3_stmt *row, int column)
{
    const char *text = (const char *)sqlite3_column_text(row, column);
    if (!text)
        note_bad_column(db);
    return text ? text : "";
}

static void open_file(database *db, int flags)
{
    /* SQLite gives a meaning to names such as ":memory:" and "file:x". */
    buffer path = { 0 };
    gmnf_buffer_put_text(&path, *db->path == '/' ? "" : "./");
    gmnf_buffer_put_text(&path, db->path);
    gmnf_database_note(db, path.failed ? GMN_ERR_NOMEM : GMN_OK);
    if (db->status == GMN_OK)
        check(db, sqlite3_open_v2(path.data, &db->sqlite, flags | SQLITE_OPEN_NOMUTEX, NULL));
    if (db->status == GMN_OK) {
        sqlite3_busy_timeout(db->sqlite, BUSY_MILLISECONDS);
        /* An index has no views or triggers, so a file that has some does not get to run them. */
        sqlite3_db_config(db->sqlite, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
        sqlite3_db_config(db->sqlite, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    }
    gmnf_buffer_free(&path);
}

static void check_version(database *db)
{
    int64_t application = gmnf_database_number(db, "PRAGMA application_id");
    int64_t version = gmnf_database_number(db, "PRAGMA user_version");
    if (db->status != GMN_OK)
        return;
    if (application != APPLICATION_ID)
        db->status = gmnf_fail(db->ctx, "unknown-format",
                               "%s is a database, but not an index of scores", db->path);
    else if (version > INDEX_VERSION)
        db->status = gmnf_fail(db->ctx, "unknown-format",
                               "the index %s is from a newer version of libgmn (schema %lld, not "
                               "%d): upgrade, or delete it and make it again",
                               db->path, (long long)version, INDEX_VERSION);
    else if (version != INDEX_VERSION)
        db->status = report_damage(db, "it has no version");
}

database gmnf_database_open(gmn_context *ctx, const char *path)
{
    database db = { .ctx = ctx, .path = path };
    /* If the file allows it, SQLite may write, to tidy up after a writer that was killed. */
    open_file(&db, SQLITE_OPEN_READWRITE);
    /* Few pages are read twice, and a small cache stays in the processor's own. */
    gmnf_database_run(&db, "PRAGMA cache_size = 6; BEGIN");
    check_version(&db);
    return db;
}

database gmnf_database_open_to_write(gmn_context *ctx, const char *path)
{
    database db = { .ctx = ctx, .path = path };
    db.status = gmnf_file_facts(path).size > 0 ? gmnf_probe_database(path) : GMN_OK;
    if (db.status == GMN_ERR_FORMAT)
        db.status =
            gmnf_fail(ctx, "unknown-format", "%s is not an index, and was left as it is", path);
    open_file(&db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    gmnf_database_run(&db, "PRAGMA page_size = 16384; BEGIN IMMEDIATE");
    if (!gmnf_database_number(&db, "SELECT count(*) FROM sqlite_master") &&
        !gmnf_database_number(&db, "PRAGMA application_id"))
        gmnf_database_run(&db, schema);
    check_version(&db);
    gmnf_database_run(&db, "COMMIT; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
    return db;
}

gmn_status gmnf_database_close(database *db)
{
    for (sqlite3_stmt *each = NULL;
         db->sqlite && (each = sqlite3_next_stmt(db->sqlite, NULL)) != NULL;)
        sqlite3_finalize(each);
    sqlite3_close(db->sqlite);
    return db->status;
}
