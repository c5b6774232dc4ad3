#include "tools/convert/names.h"

#include "tools/common/memory.h"
#include "tools/common/paths.h"

#include <stdlib.h>
#include <string.h>

typedef enum { AS_STEM, AS_BASE_OF_NUMBERED } claim_kind;

/* FNV-1a. Case is ignored, since some file systems ignore it. */
static uint64_t hash_name(const char *name, size_t length, claim_kind kind)
{
    uint64_t hash = (14695981039346656037U ^ kind) * 1099511628211U;
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)name[i];
        hash = (hash ^ (c >= 'A' && c <= 'Z' ? c + 32U : c)) * 1099511628211U;
    }
    return hash ? hash : 1;
}

static uint64_t *find_slot(const claims *taken, uint64_t hash)
{
    size_t i = (size_t)(hash ^ hash >> 32) & (taken->capacity - 1);
    while (taken->slots[i] && taken->slots[i] != hash)
        i = (i + 1) & (taken->capacity - 1);
    return &taken->slots[i];
}

static bool holds(const claims *taken, uint64_t hash)
{
    return taken->count && *find_slot(taken, hash);
}

static void add(claims *taken, uint64_t hash)
{
    if (4 * taken->count >= 3 * taken->capacity) {
        claims old = *taken;
        taken->capacity = old.capacity ? 2 * old.capacity : 64;
        taken->slots = must_have(calloc(taken->capacity, sizeof *taken->slots));
        for (size_t i = 0; i < old.capacity; i++)
            if (old.slots[i])
                *find_slot(taken, old.slots[i]) = old.slots[i];
        free(old.slots);
    }
    uint64_t *slot = find_slot(taken, hash);
    taken->count += !*slot;
    *slot = hash;
}

/* "book.12" could be a tune of "book", so the two exclude each other. */
static bool try_claim(claims *taken, const char *stem)
{
    size_t length = strlen(stem);
    const char *dot = strrchr(base_name(stem), '.');
    bool numbered = dot && dot[1] && !dot[1 + strspn(dot + 1, "0123456789-")];
    size_t base = numbered ? (size_t)(dot - stem) : 0;
    if (holds(taken, hash_name(stem, length, AS_STEM)) ||
        holds(taken, hash_name(stem, length, AS_BASE_OF_NUMBERED)) ||
        (numbered && holds(taken, hash_name(stem, base, AS_STEM))))
        return false;
    add(taken, hash_name(stem, length, AS_STEM));
    if (numbered)
        add(taken, hash_name(stem, base, AS_BASE_OF_NUMBERED));
    return true;
}

static char *numbered_name(const char *name, const char *separator, size_t count)
{
    char digits[24] = "", *first = digits + sizeof digits - 1;
    do
        *--first = (char)('0' + count % 10);
    while (count /= 10);
    return joined(name, separator, first, NULL);
}

static bool is_taken(const claims *taken, const char *name, const char *separator, size_t count)
{
    char *candidate = numbered_name(name, separator, count);
    bool held = holds(taken, hash_name(candidate, strlen(candidate), AS_STEM));
    free(candidate);
    return held;
}

/* Counts are used from 2 up, so the first free one is found by doubling and halving. */
static char *claim_with_count(claims *taken, const char *name, const char *separator)
{
    size_t used = 1, unused = 2;
    for (; is_taken(taken, name, separator, unused); unused *= 2)
        used = unused;
    while (unused - used > 1) {
        size_t middle = (used + unused) / 2;
        *(is_taken(taken, name, separator, middle) ? &used : &unused) = middle;
    }
    for (;; unused++) {
        char *candidate = numbered_name(name, separator, unused);
        if (try_claim(taken, candidate))
            return candidate;
        free(candidate);
    }
}

char *claim_stem(claims *taken, const char *relative, bool keep_extension)
{
    char *stem = new_text("%.*s", (int)stem_length(relative), relative);
    if (!keep_extension && try_claim(taken, stem))
        return stem;
    free(stem);
    return try_claim(taken, relative) ? joined(relative, NULL)
                                      : claim_with_count(taken, relative, "~");
}

char *claim_number(claims *taken, size_t number)
{
    char *plain = numbered_name("", "", number);
    if (try_claim(taken, plain))
        return plain;
    char *counted = claim_with_count(taken, plain, "-");
    free(plain);
    return counted;
}

void claims_free(claims *taken)
{
    free(taken->slots);
}
