/*
 * Changes that keep text well formed. Changing bytes at random nearly always breaks XML, and
 * seldom makes a huge number, so alone it would leave the music behind the syntax untried.
 */
#include "core/text.h"

#include <stdlib.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

typedef struct {
    char *data;
    size_t size, room;
    unsigned seed;
} sample;

typedef struct {
    size_t start, end;
} stretch;

static const char *const numbers[] = {
    "0",
    "1",
    "2",
    "3",
    "5",
    "7",
    "12",
    "16",
    "64",
    "-1",
    "-9",
    "0.5",
    "0.0000001",
    "127",
    "128",
    "255",
    "256",
    "1024",
    "32768",
    "65536",
    "1000003",
    "2147483647",
    "2147483648",
    "-2147483648",
    "99",
    "1e300",
    "1/3",
    "999983",
    "4294967296",
    "4611686018427387904",
    "9223372036854775807",
    "-9223372036854775808",
    "99999999999999999999999999999999999999999",
};

static size_t below(sample *s, size_t count)
{
    return count ? (size_t)rand_r(&s->seed) % count : 0;
}

static void replace(sample *s, stretch old, const char *text, size_t length)
{
    size_t size = s->size - (old.end - old.start) + length;
    char *copy = size <= s->room ? malloc(length + 1) : NULL;
    if (!copy)
        return;
    memcpy(copy, text, length);
    memmove(s->data + old.start + length, s->data + old.end, s->size - old.end);
    memcpy(s->data + old.start, copy, length);
    s->size = size;
    free(copy);
}

static bool is_xml(const sample *s)
{
    return s->size > 1 && s->data[0] == '<' && s->data[1] != 'C';
}

/* The next run of characters of a kind, after a random place. */
static stretch any_run(sample *s, bool (*belongs)(char))
{
    stretch run = { below(s, s->size), 0 };
    while (run.start < s->size && !belongs(s->data[run.start]))
        run.start++;
    while (run.start && belongs(s->data[run.start - 1]))
        run.start--;
    for (run.end = run.start; run.end < s->size && belongs(s->data[run.end]);)
        run.end++;
    return run;
}

static bool is_in_word(char c)
{
    return !gmn_is_space(c);
}

static bool is_in_line(char c)
{
    return c != '\n';
}

static stretch element_from(const sample *s, size_t at)
{
    while (at + 1 < s->size && (s->data[at] != '<' || !gmn_is_letter(s->data[at + 1])))
        at++;
    stretch element = { at, at };
    for (int depth = 0; ++at < s->size && element.end == element.start;) {
        if (s->data[at - 1] == '<' && gmn_is_letter(s->data[at]))
            depth++;
        else if (!memcmp(s->data + at - 1, "</", 2) || !memcmp(s->data + at - 1, "/>", 2))
            depth--;
        if (s->data[at] == '>' && depth <= 0)
            element.end = at + 1;
    }
    return element;
}

/* An element, or else a word or a line with the blank after it. */
static stretch any_unit(sample *s)
{
    if (is_xml(s))
        return element_from(s, below(s, s->size));
    stretch unit = any_run(s, below(s, 3) ? is_in_word : is_in_line);
    unit.end += unit.end < s->size;
    return unit;
}

static void change_number(sample *s)
{
    const char *number = numbers[below(s, GMN_COUNTOF(numbers))];
    replace(s, any_run(s, gmn_is_digit), number, strlen(number));
}

static void remove_unit(sample *s)
{
    replace(s, any_unit(s), "", 0);
}

static void repeat_unit(sample *s)
{
    stretch unit = any_unit(s);
    for (size_t times = below(s, 8) ? 1 : below(s, 70); times; times--)
        replace(s, (stretch){ unit.end, unit.end }, s->data + unit.start, unit.end - unit.start);
}

/* An element means little under the wrong parent, so it goes beside one that starts alike. */
static void insert_unit(sample *s, sample *from)
{
    stretch unit = any_unit(from), beside = any_unit(s);
    size_t alike = GMN_MIN(unit.end - unit.start, 4);
    for (int tries = is_xml(s) ? 30 : 0; tries; tries--, beside = any_unit(s))
        if (beside.end - beside.start >= alike &&
            !memcmp(s->data + beside.start, from->data + unit.start, alike))
            break;
    size_t at = below(s, 2) ? beside.start : beside.end;
    replace(s, (stretch){ at, at }, from->data + unit.start, unit.end - unit.start);
}

static void copy_unit(sample *s)
{
    insert_unit(s, s);
}

static bool is_in_value(char c)
{
    return !strchr("<>\"\n", c);
}

/* Lets libFuzzer, which knows the dictionary, change one name or value. */
static void change_value(sample *s)
{
    char value[64];
    stretch old = any_run(s, is_in_value);
    for (int tries = 20; tries && old.start && !strchr(">\"", s->data[old.start - 1]); tries--)
        old = any_run(s, is_in_value);
    size_t size = below(s, 2) ? GMN_MIN(old.end - old.start, sizeof value) : 0;
    memcpy(value, s->data + old.start, size);
    replace(s, old, value, LLVMFuzzerMutate((uint8_t *)value, size, sizeof value));
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    static void (*const changes[])(sample *) = { change_number, change_number, remove_unit,
                                                 repeat_unit,   copy_unit,     change_value };
    sample s = { (char *)data, size, room, seed };
    if (!size || memchr(data, 0, size) || !below(&s, is_xml(&s) ? 10 : 2))
        return LLVMFuzzerMutate(data, size, room);
    changes[below(&s, GMN_COUNTOF(changes))](&s);
    return s.size;
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *first, size_t first_size, const uint8_t *second,
                                 size_t second_size, uint8_t *out, size_t room, unsigned seed)
{
    sample s = { (char *)out, GMN_MIN(first_size, room), room, seed };
    sample other = { (char *)second, second_size, second_size, ~seed };
    memcpy(out, first, s.size);
    insert_unit(&s, &other);
    return s.size;
}
