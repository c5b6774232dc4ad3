/*
 * Finding a melody, or words, in a collection of scores. Link with -lgmn-find as well; libgmn
 * itself does not need SQLite.
 *
 *     gmn_finder_new(ctx, &finder);
 *     gmn_finder_set(finder, "melody", "d1/8 e f#/4 a");
 *     gmn_finder_search(finder, inputs, input_count);
 *     for (size_t i = 0; (hit = gmn_finder_hit_at(finder, i)) != NULL; i++)
 *         puts(hit->json);
 *
 * A call that fails leaves an error on the finder's context. Separate finders, each with its own
 * context, may use one index at the same time.
 */
#ifndef GMN_FIND_H
#define GMN_FIND_H

#include <gmn/gmn.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gmn_finder gmn_finder;

/**
 * @param[out] out  A finder, to release with gmn_finder_free() before @p ctx; NULL on failure.
 * @return GMN_OK or GMN_ERR_NOMEM.
 */
GMN_API gmn_status gmn_finder_new(gmn_context *ctx, gmn_finder **out);

/** Release @p finder, which may be NULL, and its hits. */
GMN_API void gmn_finder_free(gmn_finder *finder);

/**
 * Say what to look for, or how. The value is copied, and NULL restores the default. Each of the
 * first four replaces the others.
 *
 *     "melody"        GMN, with or without its brackets; never taken as the name of a file
 *     "melody-file"   the path of a score in any format, read with the context's options
 *     "contour"       a letter for each step: U up, D down, R repeated, ? any
 *     "rhythm"        note values such as "4. 8 4 4", or GMN whose pitches do not count
 *     "text"          words that a title, a name or the lyrics must hold
 *     "ignore-pitch"  "true": match only the rhythm of the melody
 *     "ignore-rhythm" "true": match only its pitches
 *     "exact"         "true": only matches at distance 0
 *     "same-key"      "true": no transposing, except by octaves
 *     "max-distance"  the worst distance that counts as a match (0.5)
 *     "hits"          the most hits to keep (10), or 0 for all
 *     "jobs"          threads that read files (one for each core)
 *
 * @return GMN_OK, GMN_ERR_USAGE, GMN_ERR_NOMEM, or what reading the melody failed with. A syntax
 *         error has an excerpt with a caret.
 */
GMN_API gmn_status gmn_finder_set(gmn_finder *finder, const char *name, const char *value);

/** Any callback may be NULL. They are called on any thread, but one at a time. */
typedef struct {
    size_t size; /**< sizeof(gmn_finder_callbacks) */
    /** Gives options and formats to a context that will read files. Each thread has its own. */
    gmn_status (*prepare)(void *user, gmn_context *ctx);
    /** Hears of a file, or one score in it, that is passed over because it cannot be read. */
    void (*bad_input)(void *user, const char *path, const gmn_diagnostic *error);
    /** Follows each file that is read. Returning false ends the call with GMN_ERR_CANCELLED. */
    bool (*progress)(void *user, uint64_t files_done, uint64_t file_count);
} gmn_finder_callbacks;

/** Copy @p callbacks, or remove them if it is NULL. @p user is handed to each as it is. */
GMN_API void gmn_finder_set_callbacks(gmn_finder *finder, const gmn_finder_callbacks *callbacks,
                                      void *user);

/**
 * Search @p count files, folders and indexes. A file that cannot be read is passed over, which is
 * no error. An index counts only if it is named itself, and not if it lies in a folder.
 * gmn_context_cancel() on the finder's context stops this call and gmn_finder_make_index(), once
 * the scores that are being read are done.
 *
 * @return GMN_OK, even with no hits; GMN_ERR_USAGE if there is nothing to look for; GMN_ERR_FORMAT
 *         for a damaged or newer index; GMN_ERR_IO, GMN_ERR_CANCELLED or GMN_ERR_NOMEM.
 */
GMN_API gmn_status gmn_finder_search(gmn_finder *finder, const char *const *inputs, size_t count);

/** The best match in one score. The library owns it, and may add fields at the end. */
typedef struct {
    const char *input;     /**< the path of the file */
    size_t position;       /**< of the score in that file, from 1 */
    const char *title;     /**< or NULL */
    size_t part;           /**< from 1 */
    const char *part_name; /**< or NULL */
    long bar;              /**< as printed, so a pickup is bar 0 */
    double beat;           /**< from 1; a bar of 6/8 has two */
    double distance;       /**< 0 if exact; roughly the share of the query's notes that differ */
    const char *notes;     /**< the matching notes, as GMN */
    const char *json;      /**< all of this as one line of JSON, without a line end */
    gmn_frac start, end;   /**< of those notes, as written; both 0 for words that are not sung */
} gmn_hit;

/**
 * The hit at @p index, counted from 0 and best first; NULL past the last. It lives until the next
 * search, or until the finder is released.
 */
GMN_API const gmn_hit *gmn_finder_hit_at(const gmn_finder *finder, size_t index);

/** What gmn_finder_make_index() did. The library owns it, and may add fields at the end. */
typedef struct {
    uint64_t files_read, files_unchanged, files_dropped;
    uint64_t scores; /**< in the whole index */
} gmn_index_summary;

/**
 * Make the index at @p path, or bring it up to date: add the files and folders in @p inputs, read
 * again the files that have changed, and drop those that are gone. It can be searched meanwhile,
 * and if the call is cut short the next one goes on from there. Any other file at @p path is
 * refused and left as it is.
 *
 * @param[out] summary  Lives until the next call or the finder's release; may be NULL.
 * @return GMN_OK, GMN_ERR_FORMAT (no index, a damaged one or a newer one), GMN_ERR_IO,
 *         GMN_ERR_CANCELLED or GMN_ERR_NOMEM.
 */
GMN_API gmn_status gmn_finder_make_index(gmn_finder *finder, const char *path,
                                         const char *const *inputs, size_t count,
                                         const gmn_index_summary **summary);

#ifdef __cplusplus
}
#endif

#endif
