/* The public calls of <gmn/find.h>. */
#include "find/errors.h"
#include "find/index/make_index.h"
#include "find/match/read_query.h"
#include "find/search/search.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { USUAL_HITS = 10, MOST_JOBS = 1024 };

/* Beyond this, more of a passage is wrong than right. */
static const double usual_max_distance = 0.5;

enum { FLAG_IGNORE_PITCH, FLAG_IGNORE_RHYTHM, FLAG_EXACT, FLAG_SAME_KEY, FLAG_COUNT };

struct gmn_finder {
    gmn_context *ctx;
    query melody; /* it has no notes if there is none */
    buffer words;
    bool flags[FLAG_COUNT];
    double max_distance;
    size_t hits_wanted;
    reading_options reading;
    hit_list hits;
    gmn_index_summary summary;
};

/* The code below the public calls leaves these two failures to be reported here. */
static gmn_status reported(gmn_context *ctx, gmn_status status)
{
    if (status == GMN_ERR_NOMEM || status == GMN_ERR_CANCELLED)
        gmnf_fail(ctx, status == GMN_ERR_NOMEM ? "no-memory" : "cancelled", "%s",
                  gmn_status_string(status));
    return status;
}

static size_t core_count(void)
{
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return (size_t)MAX(1, MIN(cores, MOST_JOBS));
}

gmn_status gmn_finder_new(gmn_context *ctx, gmn_finder **out)
{
    *out = malloc(sizeof **out);
    if (!*out)
        return reported(ctx, GMN_ERR_NOMEM);
    **out = (gmn_finder){ .ctx = ctx,
                          .max_distance = usual_max_distance,
                          .hits_wanted = USUAL_HITS,
                          .reading = { .caller = ctx, .jobs = core_count() } };
    return GMN_OK;
}

void gmn_finder_free(gmn_finder *finder)
{
    if (finder) {
        gmnf_buffer_free(&finder->words);
        gmnf_hits_free(&finder->hits);
    }
    free(finder);
}

static gmn_status set_words(gmn_finder *finder, const char *text)
{
    buffer words = { 0 };
    if (text && !gmnf_put_words(&words, text, false))
        return gmnf_fail(finder->ctx, "usage", "there is no word to look for in '%s'", text);
    if (text)
        gmnf_buffer_put_byte(&words, ' ');
    bool failed = words.failed;
    gmnf_buffer_free(failed ? &words : &finder->words);
    if (!failed)
        finder->words = words;
    return failed ? GMN_ERR_NOMEM : GMN_OK;
}

/* Reads digits with at most one point, in any locale; -1 if the text is anything else. */
static double number_in(const char *text, bool may_have_point)
{
    double digits = 0, divisor = 1;
    const char *point = may_have_point ? strchr(text, '.') : NULL;
    if (!strpbrk(text, "0123456789"))
        return -1;
    for (const char *at = text; *at; at++) {
        if (at == point)
            continue;
        if (*at < '0' || *at > '9')
            return -1;
        digits = 10 * digits + (*at - '0');
        divisor *= point && at > point ? 10 : 1;
    }
    return digits / divisor;
}

static gmn_status set_number(gmn_finder *finder, const char *name, const char *value)
{
    double number = value ? number_in(value, !strcmp(name, "max-distance")) : 0;
    if (!strcmp(name, "max-distance")) {
        if (!(number >= 0 && number <= 1))
            return gmnf_fail(finder->ctx, "usage",
                             "the distance must be a number from 0 to 1, not '%s'", value);
        finder->max_distance = value ? number : usual_max_distance;
    } else if (!strcmp(name, "hits")) {
        if (number < 0)
            return gmnf_fail(finder->ctx, "usage",
                             "the number of hits must be a whole number, not '%s'", value);
        finder->hits_wanted = !value                             ? USUAL_HITS
                              : number > 0 && number < INT32_MAX ? (size_t)number
                                                                 : SIZE_MAX;
    } else if (!strcmp(name, "jobs")) {
        if (value && (number < 1 || number > MOST_JOBS))
            return gmnf_fail(finder->ctx, "usage",
                             "the number of jobs must be from 1 to %d, not '%s'", MOST_JOBS, value);
        finder->reading.jobs = value ? (size_t)number : core_count();
    } else {
        return gmnf_fail(finder->ctx, "usage", "a search has no option '%s'", name);
    }
    return GMN_OK;
}

static gmn_status set_option(gmn_finder *finder, const char *name, const char *value)
{
    static const char *const flags[FLAG_COUNT] = { "ignore-pitch", "ignore-rhythm", "exact",
                                                   "same-key" };
    static const struct {
        const char *name;
        gmn_status (*read)(gmn_context *ctx, const char *value, query *out);
    } melodies[] = { { "melody", gmnf_query_from_gmn },
                     { "melody-file", gmnf_query_from_file },
                     { "contour", gmnf_query_from_contour },
                     { "rhythm", gmnf_query_from_rhythm } };
    for (size_t i = 0; i < COUNT_OF(melodies); i++) {
        if (strcmp(name, melodies[i].name) != 0)
            continue;
        query melody = { .count = 0 };
        gmn_status status = value ? melodies[i].read(finder->ctx, value, &melody) : GMN_OK;
        if (status == GMN_OK)
            finder->melody = melody;
        return status;
    }
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        if (strcmp(name, flags[i]) != 0)
            continue;
        if (value && strcmp(value, "true") != 0 && strcmp(value, "false") != 0)
            return gmnf_fail(finder->ctx, "usage", "%s is true or false, not '%s'", name, value);
        finder->flags[i] = value && !strcmp(value, "true");
        return GMN_OK;
    }
    return strcmp(name, "text") ? set_number(finder, name, value) : set_words(finder, value);
}

gmn_status gmn_finder_set(gmn_finder *finder, const char *name, const char *value)
{
    return reported(finder->ctx, set_option(finder, name, value));
}

void gmn_finder_set_callbacks(gmn_finder *finder, const gmn_finder_callbacks *callbacks, void *user)
{
    gmn_finder_callbacks *kept = &finder->reading.callbacks;
    *kept = (gmn_finder_callbacks){ 0 };
    if (callbacks)
        memcpy(kept, callbacks, MIN(callbacks->size, sizeof *kept));
    finder->reading.user = user;
}

/* The melody as the options would have it matched. */
static gmn_status adjust_melody(const gmn_finder *finder, query *melody)
{
    bool has_pitch = false, has_rhythm = false;
    *melody = finder->melody;
    if (finder->flags[FLAG_IGNORE_PITCH])
        gmnf_query_ignore_pitch(melody);
    if (finder->flags[FLAG_IGNORE_RHYTHM])
        gmnf_query_ignore_rhythm(melody);
    for (size_t i = 0; i < melody->count; i++) {
        has_pitch |= melody->notes[i].pitch != MATCH_ANY;
        has_rhythm |= melody->notes[i].rhythm != MATCH_ANY;
    }
    melody->same_key = finder->flags[FLAG_SAME_KEY];
    if (!melody->count && !finder->words.size)
        return gmnf_fail(finder->ctx, "usage", "there is no melody or text to look for");
    if (melody->count && !has_pitch && !has_rhythm)
        return gmnf_fail(
            finder->ctx, "usage",
            "the query has neither pitches nor note values that count, so anything would match");
    if (melody->same_key && (!has_pitch || melody->pitch_kind == PITCH_CONTOUR))
        return gmnf_fail(finder->ctx, "usage",
                         "only a query with pitches can be matched in the same key");
    return GMN_OK;
}

gmn_status gmn_finder_search(gmn_finder *finder, const char *const *inputs, size_t count)
{
    query melody;
    buffer files = { 0 };
    gmn_status status = adjust_melody(finder, &melody);
    request wanted = { melody.count ? &melody : NULL, bytes_of(&finder->words) };
    gmnf_hits_free(&finder->hits);
    finder->hits = (hit_list){ .limit = finder->hits_wanted,
                               .worst = finder->flags[FLAG_EXACT] ? 0 : finder->max_distance };
    for (size_t i = 0; i < count && status == GMN_OK; i++) {
        gmn_status probed = gmn_format_for_path(finder->ctx, inputs[i])
                                ? GMN_ERR_FORMAT
                                : gmnf_probe_database(inputs[i]);
        if (probed == GMN_ERR_FORMAT)
            gmnf_list_files(&files, inputs[i]);
        else
            status = probed == GMN_OK
                         ? gmnf_search_index(finder->ctx, inputs[i], &wanted, &finder->hits)
                         : probed;
    }
    if (status == GMN_OK)
        status = files.failed ? GMN_ERR_NOMEM
                              : gmnf_search_files(&files, &finder->reading, &wanted, &finder->hits);
    gmnf_file_list_free(&files);
    if (status == GMN_OK)
        gmnf_hits_sort(&finder->hits);
    else
        gmnf_hits_free(&finder->hits);
    return reported(finder->ctx, status);
}

const gmn_hit *gmn_finder_hit_at(const gmn_finder *finder, size_t index)
{
    hit *const *hits = finder->hits.hits.data;
    return index < ITEM_COUNT(finder->hits.hits, hit *) ? &hits[index]->shown : NULL;
}

gmn_status gmn_finder_make_index(gmn_finder *finder, const char *path, const char *const *inputs,
                                 size_t count, const gmn_index_summary **summary)
{
    buffer files = { 0 };
    finder->summary = (gmn_index_summary){ 0 };
    if (summary)
        *summary = &finder->summary;
    if (gmn_format_for_path(finder->ctx, path))
        return gmnf_fail(finder->ctx, "usage",
                         "%s is the name of a score; give the index a name such as tunes.db", path);
    for (size_t i = 0; i < count; i++)
        gmnf_list_files(&files, inputs[i]);
    gmn_status status = files.failed ? GMN_ERR_NOMEM
                                     : gmnf_make_index(finder->ctx, path, &files, &finder->reading,
                                                       &finder->summary);
    gmnf_file_list_free(&files);
    return reported(finder->ctx, status);
}
