#include "find/search/shortlist.h"

#include <stdlib.h>

/* The right tune has more rivals in a larger collection, so the list grows with it. */
enum {
    LEAST_CANDIDATES = 60,
    SCORES_PER_CANDIDATE = 200,
    MOST_CANDIDATES = 5000,
    CANDIDATES_PER_HIT = 6
};

static size_t length_for(size_t score_count, size_t hits_wanted)
{
    size_t usual = MIN(LEAST_CANDIDATES + score_count / SCORES_PER_CANDIDATE, MOST_CANDIDATES);
    return MAX(usual, MIN(hits_wanted, SIZE_MAX / CANDIDATES_PER_HIT) * CANDIDATES_PER_HIT);
}

shortlist gmnf_shortlist_new(size_t hits_wanted, size_t most_scores)
{
    return (shortlist){ .hits_wanted = hits_wanted,
                        .longest = length_for(most_scores, hits_wanted),
                        .worst_cost = UINT8_MAX };
}

static int by_id(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    return (a->score_id > b->score_id) - (a->score_id < b->score_id);
}

static int best_first(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    if (a->rough_cost != b->rough_cost)
        return a->rough_cost - b->rough_cost;
    if (a->checksum != b->checksum)
        return a->checksum < b->checksum ? -1 : 1;
    return by_id(a, b);
}

/* Keeps the best `length` candidates, which are then in order. */
static void cut(shortlist *list, size_t length)
{
    candidate *all = list->candidates.data;
    size_t count = ITEM_COUNT(list->candidates, candidate), by_cost[UINT8_MAX + 1] = { 0 },
           kept = 0;
    for (size_t i = 0; i < count; i++)
        by_cost[all[i].rough_cost]++;
    unsigned worst = 0;
    for (size_t within = by_cost[0]; within < length && worst < UINT8_MAX;)
        within += by_cost[++worst];
    for (size_t i = 0; i < count; i++) {
        if (all[i].rough_cost <= worst)
            all[kept++] = all[i];
        else
            free(all[i].hit);
    }
    if (kept)
        qsort(all, kept, sizeof *all, best_first);
    for (; kept > length; kept--)
        free(all[kept - 1].hit);
    list->candidates.size = kept * sizeof *all;
    list->worst_cost = worst;
}

bool gmnf_shortlist_offer(shortlist *list, candidate offered)
{
    list->score_count++;
    if (offered.rough_cost <= list->worst_cost)
        gmnf_buffer_put(&list->candidates, &offered, sizeof offered);
    if (offered.rough_cost > list->worst_cost || list->candidates.failed) {
        free(offered.hit);
        return !list->candidates.failed;
    }
    if (ITEM_COUNT(list->candidates, candidate) / 2 >= list->longest)
        cut(list, list->longest);
    return true;
}

void gmnf_shortlist_close(shortlist *list)
{
    cut(list, length_for(list->score_count, list->hits_wanted));
    if (list->candidates.size)
        qsort(list->candidates.data, ITEM_COUNT(list->candidates, candidate), sizeof(candidate),
              by_id);
}

void gmnf_shortlist_free(shortlist *list)
{
    candidate *all = list->candidates.data;
    for (size_t i = 0; i < ITEM_COUNT(list->candidates, candidate); i++)
        free(all[i].hit);
    gmnf_buffer_free(&list->candidates);
}
