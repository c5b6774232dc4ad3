#include "tools/common/suggest.h"

#include <string.h>

enum { LONGEST_WORD = 40 };

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edits between two words, where swapping two letters is one. */
static size_t distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t table[LONGEST_WORD + 1][LONGEST_WORD + 1] = { { 0 } };
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t edits = i + j;
            if (i && j)
                edits = least(least(table[i - 1][j], table[i][j - 1]) + 1,
                              table[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                edits = least(edits, table[i - 2][j - 2] + 1);
            table[i][j] = edits;
        }
    }
    return table[a_length][b_length];
}

void suggestion_consider(suggestion *s, const char *candidate)
{
    size_t typed = strlen(s->typed), length = strlen(candidate);
    if (typed > LONGEST_WORD || length > LONGEST_WORD)
        return;
    size_t edits =
        typed > 2 && strstr(candidate, s->typed) ? 1 : distance(s->typed, typed, candidate, length);
    if (edits <= 1 + typed / 4 && (!s->best || edits < s->distance)) {
        s->best = candidate;
        s->distance = edits;
    }
}
