#include "tests/fuzz/index_entry.h"

#include "find/match/read_query.h"
#include "find/search/examine.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    gmn_status (*read)(gmn_context *ctx, const char *text, query *out); /* NULL for words */
    const char *text;
    bool same_key;
} queries[] = {
    { gmnf_query_from_gmn, "c1/4 d/8 e f/2", false },
    { NULL, " a ", false },
    { gmnf_query_from_gmn, "c d e c", false },
    { gmnf_query_from_contour, "UD?R", false },
    { gmnf_query_from_rhythm, "4. 8 4", false },
    { gmnf_query_from_gmn, "\\match<\"exact\">(c1/8 d) \\match<\"any\">(e) \\match<\"loose\">(g)",
      false },
    { gmnf_query_from_gmn, "g1/4 a b", true },
    { NULL, " la la ", false },
};

static void run_first_pass(rough_pass *pass, bytes outline)
{
    gmnf_rough_add(pass, outline);
    const uint8_t *costs = gmnf_rough_run(pass);
    if (costs)
        gmnf_rough_cost(pass, costs, outline.size / 2);
}

static const char *fault_in(const hit *found)
{
    if (!found)
        return "a hit cannot be made";
    if (!(found->shown.distance >= 0))
        return "a distance is negative or no number";
    if (found->shown.start.den <= 0 || found->shown.end.den <= 0)
        return "a time has no denominator";
    return strchr(found->shown.json, '\n') ? "the JSON is not one line" : NULL;
}

static const char *search(const request *wanted, bytes block)
{
    examiner e;
    const char *fault = gmnf_examiner_init(&e, wanted) ? NULL : "there is no memory";
    if (e.matcher)
        run_first_pass(&e.matcher->rough, block);
    for (bytes bundle = block, outline; e.matcher && gmnf_bundle_take(&bundle, &outline);)
        run_first_pass(&e.matcher->rough, outline);
    if (!fault && gmnf_examine_words(&e, wanted, block) &&
        gmnf_examine_notes(&e, block) == GMN_OK && gmnf_examined_distance(&e) <= 1) {
        hit *found = gmnf_examined_hit(&e, "input", 1);
        fault = fault_in(found);
        free(found);
    }
    gmnf_examiner_free(&e);
    return fault;
}

const char *exercise_index_entry(const uint8_t *data, size_t size, unsigned variant)
{
    size_t chosen = variant % COUNT_OF(queries);
    const char *text = queries[chosen].text;
    bytes block = { data, size };
    if (!queries[chosen].read)
        return search(&(request){ .words = { (const uint8_t *)text, strlen(text) } }, block);
    gmn_context *ctx = gmn_context_new();
    query melody = { .count = 0 };
    gmn_status status = ctx ? queries[chosen].read(ctx, text, &melody) : GMN_ERR_NOMEM;
    gmn_context_free(ctx);
    melody.same_key = queries[chosen].same_key;
    return status == GMN_OK ? search(&(request){ .melody = &melody }, block)
                            : "the query is refused";
}
