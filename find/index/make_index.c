/*
 * A file's scores are replaced within one transaction, so the index is whole at every moment. A
 * file is known by its real path, and also keeps the name that it was given by.
 */
#include "find/index/make_index.h"

#include "find/index/database.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    COLUMN_ID,
    COLUMN_SIZE,
    COLUMN_MODIFIED,
    COLUMN_FIRST_SCORE,
    COLUMN_SCORE_COUNT,
    COLUMN_PATH
};
/* A row of outlines is full at this size: one row costs a search as much as 200 notes do. */
enum { BUNDLE_BYTES = 2048 };

#define FILE_COLUMNS "id, size, modified, first_score, score_count, path"

/* In a worker's buffer, this is followed by the blocks of the entry. */
typedef struct {
    size_t position, sizes[BLOCK_COUNT];
} entry_header;

typedef struct {
    database db;
    sqlite3_stmt *find_file, *add_file, *drop_file, *add_block[BLOCK_COUNT],
        *drop_blocks[BLOCK_COUNT];
    int64_t next_score;
    buffer bundle; /* the outlines that wait for their row */
    int64_t first_in_bundle;
    time_t begun;    /* when the transaction began */
    buffer *entries; /* for each worker, those of the file that it is reading */
    gmn_index_summary *summary;
} index_writer;

static void prepare_statements(index_writer *w)
{
    database *db = &w->db;
    w->find_file = gmnf_database_prepare(db, "SELECT " FILE_COLUMNS " FROM files WHERE path = ?");
    w->add_file = gmnf_database_prepare(db, "INSERT INTO files VALUES (NULL, ?, ?, ?, ?, ?, ?)");
    w->drop_file = gmnf_database_prepare(db, "DELETE FROM files WHERE id = ?");
    w->add_block[BLOCK_OUTLINE] = gmnf_database_prepare(db, "INSERT INTO outlines VALUES (?1, ?2)");
    w->add_block[BLOCK_WORDS] = gmnf_database_prepare(db, "INSERT INTO words VALUES (?1, ?2)");
    w->add_block[BLOCK_DETAILS] =
        gmnf_database_prepare(db, "INSERT INTO scores VALUES (?1, ?3, ?4, ?2)");
    w->drop_blocks[BLOCK_OUTLINE] =
        gmnf_database_prepare(db, "DELETE FROM outlines WHERE id >= ?1 AND id < ?1 + ?2");
    w->drop_blocks[BLOCK_WORDS] =
        gmnf_database_prepare(db, "DELETE FROM words WHERE id >= ?1 AND id < ?1 + ?2");
    w->drop_blocks[BLOCK_DETAILS] =
        gmnf_database_prepare(db, "DELETE FROM scores WHERE id >= ?1 AND id < ?1 + ?2");
}

static void begin(index_writer *w)
{
    gmnf_database_run(&w->db, "BEGIN IMMEDIATE");
    w->next_score = 1 + gmnf_database_number(&w->db, "SELECT max(id) FROM scores");
    w->begun = time(NULL);
}

/* Drops the file in a row of FILE_COLUMNS. */
static void drop_file(index_writer *w, sqlite3_stmt *row)
{
    for (size_t i = 0; i < BLOCK_COUNT; i++) {
        sqlite3_bind_int64(w->drop_blocks[i], 1, sqlite3_column_int64(row, COLUMN_FIRST_SCORE));
        sqlite3_bind_int64(w->drop_blocks[i], 2, sqlite3_column_int64(row, COLUMN_SCORE_COUNT));
        gmnf_database_step(&w->db, w->drop_blocks[i]);
    }
    sqlite3_bind_int64(w->drop_file, 1, sqlite3_column_int64(row, COLUMN_ID));
    gmnf_database_step(&w->db, w->drop_file);
}

static bool is_unchanged(sqlite3_stmt *row, listed_file now)
{
    return sqlite3_column_int64(row, COLUMN_SIZE) == now.size &&
           sqlite3_column_int64(row, COLUMN_MODIFIED) == now.modified;
}

/* Whether the index has the file. If so, find_file is at its row, and the caller resets it. */
static bool find_file(index_writer *w, const char *real_path)
{
    sqlite3_bind_text(w->find_file, 1, real_path, -1, SQLITE_STATIC);
    return gmnf_database_step(&w->db, w->find_file);
}

/* A file that is to be read, unless it turns out to be in the list already. */
typedef struct {
    char *real_path; /* NULL if it has none */
    listed_file file;
    size_t order;
} due_file;

static void add_due_file(index_writer *w, buffer *due, listed_file file, char *real_path)
{
    due_file added = { real_path, file, ITEM_COUNT(*due, due_file) };
    added.file.name = strdup(file.name);
    if (added.file.name)
        gmnf_buffer_put(due, &added, sizeof added);
    if (!added.file.name || due->failed) {
        gmnf_database_note(&w->db, GMN_ERR_NOMEM);
        free(added.file.name);
        free(real_path);
    }
}

/* Lists the given files that are new or have changed. */
static void survey_given_files(index_writer *w, const buffer *files, buffer *due)
{
    const listed_file *given = files->data;
    for (size_t i = 0; i < ITEM_COUNT(*files, listed_file) && w->db.status == GMN_OK; i++) {
        char *real_path = realpath(given[i].name, NULL);
        bool is_current =
            real_path && find_file(w, real_path) && is_unchanged(w->find_file, given[i]);
        sqlite3_reset(w->find_file);
        if (is_current)
            free(real_path);
        else
            add_due_file(w, due, given[i], real_path);
    }
}

/* Drops the files of the index that are gone, and lists those that have changed. */
static void survey_indexed_files(index_writer *w, buffer *due)
{
    sqlite3_stmt *row =
        gmnf_database_prepare(&w->db, "SELECT " FILE_COLUMNS " FROM files ORDER BY id");
    while (gmnf_database_step(&w->db, row)) {
        const char *path = gmnf_database_text(&w->db, row, COLUMN_PATH);
        listed_file now = gmnf_file_facts(path);
        if (now.size < 0) {
            drop_file(w, row);
            w->summary->files_dropped++;
        } else if (is_unchanged(row, now)) {
            w->summary->files_unchanged++;
        } else {
            now.name = (char *)path;
            now.from_folder = true;
            add_due_file(w, due, now, realpath(path, NULL));
        }
    }
}

static int by_real_path(const void *left, const void *right)
{
    const due_file *a = left, *b = right;
    int order = strcmp(a->real_path ? a->real_path : "", b->real_path ? b->real_path : "");
    return order ? order : (a->order > b->order) - (a->order < b->order);
}

/* A list of the files to read, each once, for gmnf_file_list_free(). */
static buffer files_to_read(index_writer *w, const buffer *given)
{
    buffer due = { 0 }, files = { 0 };
    survey_given_files(w, given, &due);
    survey_indexed_files(w, &due);
    due_file *all = due.data;
    size_t count = ITEM_COUNT(due, due_file);
    if (count)
        qsort(all, count, sizeof *all, by_real_path);
    for (size_t i = 0; i < count; i++) {
        bool is_repeated = i && all[i - 1].real_path && all[i].real_path &&
                           !strcmp(all[i].real_path, all[i - 1].real_path);
        if (!is_repeated)
            gmnf_buffer_put(&files, &all[i].file, sizeof(listed_file));
        if (is_repeated || files.failed)
            free(all[i].file.name);
    }
    for (size_t i = 0; i < count; i++)
        free(all[i].real_path);
    gmnf_buffer_free(&due);
    gmnf_database_note(&w->db, files.failed ? GMN_ERR_NOMEM : GMN_OK);
    return files;
}

static gmn_status take_entry(void *user, file_in_hand from, size_t position,
                             buffer blocks[BLOCK_COUNT])
{
    buffer *entries = &((index_writer *)user)->entries[from.worker];
    entry_header header = { .position = position };
    for (size_t i = 0; i < BLOCK_COUNT; i++) {
        gmnf_append_checksum(&blocks[i]);
        header.sizes[i] = blocks[i].size;
        entries->failed |= blocks[i].failed;
    }
    gmnf_buffer_put(entries, &header, sizeof header);
    for (size_t i = 0; i < BLOCK_COUNT; i++)
        gmnf_buffer_put(entries, blocks[i].data, blocks[i].size);
    return entries->failed ? GMN_ERR_NOMEM : GMN_OK;
}

static size_t next_entry(bytes entries, size_t offset, entry_header *header)
{
    memcpy(header, entries.data + offset, sizeof *header);
    return offset + sizeof *header + header->sizes[BLOCK_OUTLINE] + header->sizes[BLOCK_WORDS] +
           header->sizes[BLOCK_DETAILS];
}

static void add_block(index_writer *w, entry_block kind, int64_t id, bytes block)
{
    sqlite3_bind_int64(w->add_block[kind], 1, id);
    sqlite3_bind_blob64(w->add_block[kind], 2, block.data, block.size, SQLITE_STATIC);
    gmnf_database_step(&w->db, w->add_block[kind]);
}

static void add_outline(index_writer *w, bytes outline, bool is_last)
{
    if (!w->bundle.size)
        w->first_in_bundle = w->next_score;
    gmnf_bundle_put(&w->bundle, outline);
    gmnf_database_note(&w->db, w->bundle.failed ? GMN_ERR_NOMEM : GMN_OK);
    if (is_last || w->bundle.size >= BUNDLE_BYTES) {
        add_block(w, BLOCK_OUTLINE, w->first_in_bundle, bytes_of(&w->bundle));
        w->bundle.size = 0;
    }
}

static void add_scores(index_writer *w, int64_t file_id, bytes entries)
{
    entry_header header;
    for (size_t offset = 0; offset < entries.size; w->next_score++) {
        const uint8_t *block = entries.data + offset + sizeof header;
        offset = next_entry(entries, offset, &header);
        sqlite3_bind_int64(w->add_block[BLOCK_DETAILS], 3, file_id);
        sqlite3_bind_int64(w->add_block[BLOCK_DETAILS], 4, (int64_t)header.position);
        for (entry_block kind = 0; kind < BLOCK_COUNT; block += header.sizes[kind++]) {
            if (kind == BLOCK_OUTLINE)
                add_outline(w, (bytes){ block, header.sizes[kind] }, offset == entries.size);
            else
                add_block(w, kind, w->next_score, (bytes){ block, header.sizes[kind] });
        }
    }
}

static void replace_file(index_writer *w, const listed_file *file, const char *real_path,
                         bytes entries)
{
    entry_header header;
    int64_t count = 0;
    for (size_t offset = 0; offset < entries.size; count++)
        offset = next_entry(entries, offset, &header);
    if (find_file(w, real_path))
        drop_file(w, w->find_file);
    sqlite3_reset(w->find_file);
    sqlite3_bind_text(w->add_file, 1, real_path, -1, SQLITE_STATIC);
    sqlite3_bind_text(w->add_file, 2, file->name, -1, SQLITE_STATIC);
    sqlite3_bind_int64(w->add_file, 3, file->size);
    sqlite3_bind_int64(w->add_file, 4, file->modified);
    sqlite3_bind_int64(w->add_file, 5, w->next_score);
    sqlite3_bind_int64(w->add_file, 6, count);
    gmnf_database_step(&w->db, w->add_file);
    add_scores(w, sqlite3_last_insert_rowid(w->db.sqlite), entries);
    w->summary->files_read++;
}

/* Commits about once a second, which is all the work that a kill can undo. */
static gmn_status end_file(void *user, file_in_hand from, bool was_read)
{
    index_writer *w = user;
    char *real_path = was_read ? realpath(from.file->name, NULL) : NULL;
    if (real_path)
        replace_file(w, from.file, real_path, bytes_of(&w->entries[from.worker]));
    free(real_path);
    w->entries[from.worker].size = 0;
    if (time(NULL) != w->begun) {
        gmnf_database_run(&w->db, "COMMIT");
        begin(w);
    }
    return w->db.status;
}

static void finish(index_writer *w)
{
    w->summary->scores =
        (uint64_t)gmnf_database_number(&w->db, "SELECT sum(score_count) FROM files");
    gmnf_database_run(&w->db, "COMMIT");
    if (w->db.status != GMN_OK)
        return;
    /* Without its log the index can be read from a read-only disk. While others have it open the
     * change fails, which does no harm. */
    sqlite3_busy_timeout(w->db.sqlite, 0);
    sqlite3_exec(w->db.sqlite, "PRAGMA journal_mode = DELETE", NULL, NULL, NULL);
}

gmn_status gmnf_make_index(gmn_context *ctx, const char *path, const buffer *files,
                           const reading_options *options, gmn_index_summary *summary)
{
    index_writer w = { .entries = calloc(options->jobs, sizeof(buffer)), .summary = summary };
    if (!w.entries)
        return GMN_ERR_NOMEM;
    w.db = gmnf_database_open_to_write(ctx, path);
    prepare_statements(&w);
    begin(&w);
    buffer due = files_to_read(&w, files);
    gmn_status status = w.db.status;
    if (status == GMN_OK)
        status = gmnf_read_files(&due, options, (entry_consumer){ take_entry, end_file, &w });
    if (status == GMN_OK || status == GMN_ERR_CANCELLED)
        finish(&w);
    gmnf_file_list_free(&due);
    for (size_t i = 0; i < options->jobs; i++)
        gmnf_buffer_free(&w.entries[i]);
    free(w.entries);
    gmnf_buffer_free(&w.bundle);
    return gmnf_database_close(&w.db) != GMN_OK ? w.db.status : status;
}
