#include "tools/convert/batch/names.h"

#include "tools/common/memory.h"
#include "tools/common/paths.h"
#include "tools/common/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The stem "book.12" is recorded twice: as a stem, and "book" as the base of a numbered one. */
typedef enum { AS_STEM, AS_BASE_OF_NUMBERED } claim_kind;

/* FNV-1a. Case is ignored, since some file systems ignore it. */
static uint64_t hash_name(const char *name, size_t length, claim_kind kind)
{
    static const uint64_t basis = 14695981039346656037U, prime = 1099511628211U;
    uint64_t hash = (basis ^ kind) * prime;
    for (size_t i = 0; i < length; i++) {
        unsigned char c = (unsigned char)name[i];
        hash = (hash ^ (c >= 'A' && c <= 'Z' ? c + 32U : c)) * prime;
    }
    return hash;
}

/* "book.12" could be a tune of "book", so the two exclude each other. */
static bool try_claim(hash_set *taken, const char *stem)
{
    size_t length = strlen(stem);
    const char *dot = strrchr(base_name(stem), '.');
    bool numbered = dot && dot[1] && !dot[1 + strspn(dot + 1, "0123456789-")];
    size_t base = numbered ? (size_t)(dot - stem) : 0;
    if (hash_set_has(taken, hash_name(stem, length, AS_STEM)) ||
        hash_set_has(taken, hash_name(stem, length, AS_BASE_OF_NUMBERED)) ||
        (numbered && hash_set_has(taken, hash_name(stem, base, AS_STEM))))
        return false;
    hash_set_add(taken, hash_name(stem, length, AS_STEM));
    if (numbered)
        hash_set_add(taken, hash_name(stem, base, AS_BASE_OF_NUMBERED));
    return true;
}

static char *numbered_name(const char *name, const char *separator, size_t count)
{
    char digits[24] = "", *first = digits + sizeof digits - 1;
    do
        *--first = (char)('0' + count % 10);
    while (count /= 10);
    return concatenate(name, separator, first, NULL);
}

static bool is_taken(const hash_set *taken, const char *name, const char *separator, size_t count)
{
    char *candidate = numbered_name(name, separator, count);
    bool held = hash_set_has(taken, hash_name(candidate, strlen(candidate), AS_STEM));
    free(candidate);
    return held;
}

/* Counts are used from 2 up, so the first free one is found by doubling and halving. */
static char *claim_with_count(hash_set *taken, const char *name, const char *separator,
                              stem_test is_barred, void *user)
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
        if (!(is_barred && is_barred(user, candidate)) && try_claim(taken, candidate))
            return candidate;
        free(candidate);
    }
}

char *claim_stem(hash_set *taken, const char *relative, bool keep_extension, stem_test is_barred,
                 void *user)
{
    char *stem = format_text("%.*s", (int)stem_length(relative), relative);
    if (!keep_extension && !is_barred(user, stem) && try_claim(taken, stem))
        return stem;
    free(stem);
    if (!is_barred(user, relative) && try_claim(taken, relative))
        return concatenate(relative, NULL);
    return claim_with_count(taken, relative, "~", is_barred, user);
}

char *claim_number(hash_set *taken, size_t number)
{
    char *plain = numbered_name("", "", number);
    if (try_claim(taken, plain))
        return plain;
    char *counted = claim_with_count(taken, plain, "-", NULL, NULL);
    free(plain);
    return counted;
}

/* The bytes of the letter or digit at the start of a text; 0 if it starts with something else. */
static size_t letter_length(const char *text)
{
    static const char ascii[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    unsigned lead = (unsigned char)*text;
    bool is_latin_greek_or_cyrillic = lead >= 0xC3 && lead <= 0xD3;
    bool is_east_asian = lead >= 0xE3 && lead <= 0xED;
    bool is_sharp_or_flat = !strncmp(text, "♭", strlen("♭")) || !strncmp(text, "♯", strlen("♯"));
    if (is_latin_greek_or_cyrillic || is_east_asian || is_sharp_or_flat)
        return utf8_length((const unsigned char *)text);
    return strchr(ascii, *text) != NULL;
}

char *part_suffix(const char *before, size_t number, size_t part_count, const char *name)
{
    enum { LONGEST_NAME = 32, ROOM_FOR_LAST_LETTER = 5 };
    char plain[LONGEST_NAME + ROOM_FOR_LAST_LETTER] = "";
    size_t length = 0;
    for (bool starts_word = true; name && *name && length < LONGEST_NAME;) {
        size_t bytes = letter_length(name);
        if (bytes && starts_word)
            plain[length++] = '-';
        memcpy(plain + length, name, bytes);
        length += bytes;
        starts_word = !bytes;
        name += bytes ? bytes : 1;
    }
    int digits = snprintf(NULL, 0, "%zu", part_count);
    return format_text("%spart%0*zu%s", before, digits, number, plain);
}
