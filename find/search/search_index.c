/* Searching an index: a first pass over all its outlines, then an alignment of the shortlist. */
#include "find/index/database.h"
#include "find/search/search.h"
#include "find/search/shortlist.h"

#include <stdlib.h>
#include <string.h>

/* The first pass takes about this many notes at a time, so that its rows fit the fastest cache. */
enum { BATCH_NOTES = 2048 };

/* A score whose outline waits for the first pass. */
typedef struct {
    int64_t id;
    uint32_t checksum;
    size_t note_count;
} waiting_score;

typedef struct {
    database db;
    sqlite3_stmt *get_score, *get_bundle, *get_file;
    const request *wanted;
    examiner examiner;
    buffer waiting;
    shortlist shortlist;
    hit_list *hits;
} index_search;

/* Ends the loops over the index, as any failure does. */
static void check_cancel(index_search *search)
{
    if (gmn_context_is_cancelled(search->db.ctx))
        gmnf_database_note(&search->db, GMN_ERR_CANCELLED);
}

/* Moves a statement to the row with that id, which a whole index has. */
static bool go_to_row(index_search *search, sqlite3_stmt *statement, int64_t id)
{
    sqlite3_reset(statement);
    sqlite3_bind_int64(statement, 1, id);
    if (!gmnf_database_step(&search->db, statement))
        gmnf_database_note(&search->db, GMN_ERR_FORMAT);
    return search->db.status == GMN_OK;
}

/* The name that the file was indexed by, if it leads there from here; else its real path. */
static const char *name_to_show(index_search *search)
{
    const char *path = gmnf_database_text(&search->db, search->get_file, 0);
    const char *name = gmnf_database_text(&search->db, search->get_file, 1);
    if (*name == '/')
        return name;
    char *real_path = realpath(name, NULL);
    bool leads_there = real_path && !strcmp(real_path, path);
    free(real_path);
    return leads_there ? name : path;
}

static void examine_score(index_search *search, int64_t id)
{
    database *db = &search->db;
    check_cancel(search);
    if (!go_to_row(search, search->get_score, id))
        return;
    bytes details = gmnf_database_block(db, search->get_score, 2);
    gmnf_database_note(db, gmnf_examine_notes(&search->examiner, details));
    if (db->status != GMN_OK || gmnf_examined_distance(&search->examiner) > search->hits->worst ||
        !go_to_row(search, search->get_file, sqlite3_column_int64(search->get_score, 0)))
        return;
    size_t position = (size_t)sqlite3_column_int64(search->get_score, 1);
    if (!gmnf_hits_add(search->hits,
                       gmnf_examined_hit(&search->examiner, name_to_show(search), position)))
        gmnf_database_note(db, GMN_ERR_NOMEM);
}

static void run_first_pass(index_search *search)
{
    rough_pass *pass = &search->examiner.matcher->rough;
    const waiting_score *scores = search->waiting.data;
    const uint8_t *costs = gmnf_rough_run(pass);
    bool has_memory = costs && !search->waiting.failed;
    for (size_t i = 0; has_memory && i < ITEM_COUNT(search->waiting, waiting_score); i++) {
        uint8_t least = gmnf_rough_cost(pass, costs, scores[i].note_count);
        has_memory = gmnf_shortlist_offer(
            &search->shortlist, (candidate){ least, scores[i].checksum, scores[i].id, NULL });
        costs += scores[i].note_count;
    }
    search->waiting.size = 0;
    gmnf_database_note(&search->db, has_memory ? GMN_OK : GMN_ERR_NOMEM);
    check_cancel(search);
}

static void add_to_first_pass(index_search *search, bytes outline, int64_t id)
{
    rough_pass *pass = &search->examiner.matcher->rough;
    waiting_score score = { .id = id };
    if (!gmnf_strip_checksum(&outline, &score.checksum)) {
        gmnf_database_note(&search->db, GMN_ERR_FORMAT);
        return;
    }
    score.note_count = outline.size / 2;
    gmnf_buffer_put(&search->waiting, &score, sizeof score);
    gmnf_rough_add(pass, outline);
    if (pass->count >= BATCH_NOTES)
        run_first_pass(search);
}

static void go_through_outlines(index_search *search)
{
    sqlite3_stmt *row = gmnf_database_prepare(&search->db, "SELECT bundle, id FROM outlines");
    while (gmnf_database_step(&search->db, row)) {
        bytes bundle = gmnf_database_bytes(&search->db, row, 0), outline;
        uint64_t id = (uint64_t)sqlite3_column_int64(row, 1);
        while (gmnf_bundle_take(&bundle, &outline))
            add_to_first_pass(search, outline, (int64_t)id++);
        gmnf_database_note(&search->db, bundle.size ? GMN_ERR_FORMAT : GMN_OK);
    }
}

static void add_outline_of(index_search *search, int64_t id)
{
    if (!go_to_row(search, search->get_bundle, id))
        return;
    bytes bundle = gmnf_database_bytes(&search->db, search->get_bundle, 0), outline;
    for (int64_t at = sqlite3_column_int64(search->get_bundle, 1);
         gmnf_bundle_take(&bundle, &outline); at++) {
        if (at == id) {
            add_to_first_pass(search, outline, id);
            return;
        }
    }
    gmnf_database_note(&search->db, GMN_ERR_FORMAT);
}

static void go_through_words(index_search *search)
{
    sqlite3_stmt *row = gmnf_database_prepare(&search->db, "SELECT words, id FROM words");
    while (gmnf_database_step(&search->db, row)) {
        check_cancel(search);
        if (!gmnf_examine_words(&search->examiner, search->wanted,
                                gmnf_database_block(&search->db, row, 0)))
            continue;
        int64_t id = sqlite3_column_int64(row, 1);
        if (!search->wanted->melody &&
            gmnf_examined_distance(&search->examiner) <= search->hits->worst)
            examine_score(search, id);
        else if (search->wanted->melody)
            add_outline_of(search, id);
    }
}

static void examine_shortlist(index_search *search)
{
    run_first_pass(search);
    gmnf_shortlist_close(&search->shortlist);
    const candidate *all = search->shortlist.candidates.data;
    for (size_t i = 0;
         i < ITEM_COUNT(search->shortlist.candidates, candidate) && search->db.status == GMN_OK;
         i++)
        examine_score(search, all[i].score_id);
}

gmn_status gmnf_search_index(gmn_context *ctx, const char *path, const request *wanted,
                             hit_list *hits)
{
    index_search search = { .db = gmnf_database_open(ctx, path), .wanted = wanted, .hits = hits };
    database *db = &search.db;
    int64_t last_id = gmnf_database_number(db, "SELECT max(id) FROM scores");
    search.shortlist = gmnf_shortlist_new(hits->limit, (size_t)last_id);
    search.get_score =
        gmnf_database_prepare(db, "SELECT file, position, details FROM scores WHERE id = ?");
    search.get_bundle = gmnf_database_prepare(
        db, "SELECT bundle, id FROM outlines WHERE id <= ? ORDER BY id DESC LIMIT 1");
    search.get_file = gmnf_database_prepare(db, "SELECT path, name FROM files WHERE id = ?");
    gmnf_database_note(db, gmnf_examiner_init(&search.examiner, wanted) ? GMN_OK : GMN_ERR_NOMEM);
    if (wanted->words.size)
        go_through_words(&search);
    else
        go_through_outlines(&search);
    if (wanted->melody && db->status == GMN_OK)
        examine_shortlist(&search);
    gmnf_examiner_free(&search.examiner);
    gmnf_shortlist_free(&search.shortlist);
    gmnf_buffer_free(&search.waiting);
    return gmnf_database_close(db);
}
