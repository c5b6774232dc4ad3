/* Reads the K: field: a tonic and mode, further accidentals, and properties of the staff. */
#include "formats/abc/read/reader.h"

static void set_signature(abc_settings *set, int fifths, const char *mode)
{
    set->key = (gmn_key){ .fifths = fifths, .mode = mode };
    static const int8_t sharpened[7] = { 3, 0, 4, 1, 5, 2, 6 }; /* F C G D A E B */
    int rounds = gmn_floor_div(fifths, 7), further = gmn_floor_mod(fifths, 7);
    for (int i = 0; i < 7; i++)
        set->scale[sharpened[i]] = (gmn_pitch){ .alter = (int8_t)(rounds + (i < further)) };
    set->changed |= ABC_NEW_KEY;
}

static size_t count_letters(const char *text)
{
    size_t count = 0;
    while (gmn_is_letter(text[count]))
        count++;
    return count;
}

static int scan_tonic_sign(const char **at)
{
    static const char *const signs[] = { "b", "♭", "#", "♯" };
    for (size_t i = 0; i < GMN_COUNTOF(signs); i++) {
        const char *rest = gmn_text_after(*at, signs[i]);
        if (rest) {
            *at = rest;
            return i < 2 ? -1 : 1;
        }
    }
    return 0;
}

/* Reads a tonic and mode if the field starts with them, and returns the rest. */
static const char *read_tonic(abc_reader *r, abc_settings *set, const char *text)
{
    static const char steps[] = "CDEFGAB";
    const char *step = *text ? strchr(steps, gmn_upper(*text)) : NULL;
    if (!step)
        return text;
    const char *at = text + 1;
    gmn_pitch tonic = { .step = (int8_t)(step - steps), .alter = (int8_t)scan_tonic_sign(&at) };
    const char *word = gmn_skip_spaces(at);
    size_t length = count_letters(word);
    const char *mode = word[length] == '=' && length == 1 ? NULL : gmn_abc_mode_named(word, length);
    if (gmn_is_lower(*text)) {
        if (!mode && gmn_is_letter(*at)) /* "bass", "clef=" */
            return text;
        ABC_REPAIRED(r, "read a key whose letter is in lower case");
    }
    const char *said = mode ? mode : "major";
    set_signature(set, gmn_pitch_fifths(tonic) - gmn_mode_offset(said), said);
    return mode ? word + length : word;
}

static const char *read_signature(abc_reader *r, abc_settings *set, const char *text)
{
    if (gmn_text_after_any_case(text, "hp")) { /* the scale of the Highland pipes */
        set_signature(set, 2, "mixolydian");
        return text + 2;
    }
    if (*text && !gmn_text_after_any_case(text, "none"))
        return read_tonic(r, set, text);
    set_signature(set, 0, NULL);
    return *text ? text + strlen("none") : text;
}

static void put_sign(gmn_key *key, gmn_pitch sign)
{
    size_t index = 0;
    while (index < key->sign_count && key->signs[index].step != sign.step)
        index++;
    key->signs[index] = sign;
    key->sign_count = GMN_MAX(key->sign_count, index + 1);
}

/* Lists the signs of a regular signature, so that others can join them. */
static void spell_signature(abc_settings *set)
{
    int fifths = set->key.fifths;
    for (int i = 0; i < 7; i++) {
        gmn_pitch sign = gmn_pitch_from_fifths(fifths < 0 ? -2 - i : 6 + i);
        sign = gmn_abc_altered_as(sign, set->scale[sign.step]);
        if (sign.alter)
            put_sign(&set->key, sign);
    }
}

static bool read_key_accidental(abc_settings *set, const char **text)
{
    const char *at = *text;
    gmn_pitch sign = { 0 }, letter = { 0 };
    if (!gmn_abc_scan_accidental(&at, &sign) || !gmn_abc_scan_letter(&at, &letter))
        return false;
    if (!set->key.sign_count)
        spell_signature(set);
    set->scale[letter.step] = sign;
    put_sign(&set->key, gmn_abc_altered_as(letter, sign));
    set->changed |= ABC_NEW_KEY;
    *text = gmn_skip_spaces(at);
    return true;
}

void gmn_abc_read_key(abc_reader *r, const char *value)
{
    abc_settings *set = gmn_abc_settings(r);
    const char *at = gmn_skip_spaces(read_signature(r, set, value));
    while (*at) {
        if (read_key_accidental(set, &at))
            continue;
        abc_property p = gmn_abc_take_property(r, &at);
        if (gmn_text_equal_any_case(p.name, "exp"))
            set_signature(set, 0, NULL);
        else if (!gmn_abc_set_staff_property(r, set, p))
            ABC_SKIPPED(r, "skipped '%s' in a K: field", p.name);
    }
    if (r->header.in_body && (set->changed & ABC_NEW_KEY))
        r->voice->accidentals.count = 0;
    gmn_abc_end_header(r);
}
