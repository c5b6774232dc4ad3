/* Reads the properties that K: and V: fields share, such as "clef=bass" and "transpose=-2". */
#include "formats/abc/read/reader.h"

abc_property gmn_abc_take_property(abc_reader *r, const char **text)
{
    const char *at = *text;
    size_t length = 1 + strcspn(at + 1, " \t=");
    abc_property taken = { gmn_arena_text(r->arena, at, length), NULL };
    at = gmn_skip_spaces(at + length);
    /* In "K:D treble =c" the sign is a natural. */
    if (*at == '=' && (at == *text + length || gmn_is_space(at[1]))) {
        at = gmn_skip_spaces(at + 1);
        bool quoted = *at == '"';
        length = quoted ? (size_t)(gmn_abc_closing_quote(at + 1) - at - 1) : strcspn(at, " \t");
        taken.value = gmn_abc_unescape(r->arena, at + quoted, length);
        at += quoted + length;
        at += *at == '"';
    }
    *text = gmn_skip_spaces(at);
    return taken;
}

static bool set_number(const char *text, int low, int high, int *out)
{
    int64_t number = 0;
    if (!gmn_scan_int(&text, &number) || *text || number < low || number > high)
        return false;
    *out = (int)number;
    return true;
}

static bool set_clef(abc_settings *set, const char *name)
{
    if (!gmn_abc_clef_named(name, &set->clef))
        return false;
    set->changed |= ABC_NEW_CLEF | (set->middle_octave ? ABC_NEW_TRANSPOSITION : 0);
    set->middle_octave = 0;
    return true;
}

/* Finds the line for the clef, and the octave, that put that note on the middle line. */
static bool set_middle(abc_settings *set, const char *name)
{
    gmn_pitch middle = { 0 };
    if (!gmn_abc_scan_letter(&name, &middle))
        return false;
    for (int line = 1; line <= 5; line++) {
        int distance =
            gmn_clef_middle((gmn_clef){ set->clef.sign, line, 0 }) - gmn_pitch_degree(middle);
        if (distance % 7 == 0) {
            set->clef.line = line;
            set->middle_octave = distance / 7;
            set->changed |= ABC_NEW_CLEF | ABC_NEW_TRANSPOSITION;
            return true;
        }
    }
    return false;
}

bool gmn_abc_property_is(abc_property p, const char *names)
{
    return gmn_word_index(names, p.name) >= 0;
}

static bool set_stem(abc_settings *set, const char *direction)
{
    int stem = gmn_word_index("auto up down", direction);
    if (stem >= 0)
        set->stem = (gmn_stem)stem;
    return stem >= 0;
}

static const gmn_pitch REFERENCE_C = { .octave = 5 }; /* the note "c" */

/* The interval between two notes; false if it is too wide to be meant. */
static bool find_interval(gmn_pitch from, gmn_pitch to, gmn_interval *out)
{
    enum { WIDEST = 48 };
    int semitones = gmn_pitch_key(to) - gmn_pitch_key(from);
    if (semitones < -WIDEST || semitones > WIDEST)
        return false;
    *out = (gmn_interval){ gmn_pitch_degree(to) - gmn_pitch_degree(from), semitones };
    return true;
}

/* Two notes, such as "c_B". In score= the second may be left out, and is then c. */
static bool set_interval(const char *text, bool needs_second, gmn_interval *out)
{
    gmn_pitch from, to = REFERENCE_C;
    return gmn_abc_scan_pitch(&text, &from) && (gmn_abc_scan_pitch(&text, &to) || !needs_second) &&
           !*text && find_interval(from, to, out);
}

/*
 * "instrument=_B" is typed as the player of a B flat instrument reads it, and "instrument=_B/c" as
 * it sounds. Drafts of the standard spelled the second "_B;abc@concert".
 */
static bool set_instrument(abc_settings *set, const char *text)
{
    gmn_pitch instrument, typed;
    if (!gmn_abc_scan_pitch(&text, &instrument))
        return false;
    typed = *text == ';' && strstr(text, "concert") ? REFERENCE_C : instrument;
    if (*text == '/' && gmn_abc_scan_pitch(&(const char *){ text + 1 }, &typed))
        text = "";
    return (!*text || *text == ';') && find_interval(instrument, typed, &set->score) &&
           find_interval(REFERENCE_C, typed, &set->sound);
}

/* The transpositions of ABC 2.2. */
static bool set_intervals(abc_settings *set, abc_property p)
{
    gmn_interval before = gmn_abc_score_shift(set);
    bool is_set = (gmn_abc_property_is(p, "score") && set_interval(p.value, false, &set->score)) ||
                  (gmn_abc_property_is(p, "sound") && set_interval(p.value, true, &set->sound)) ||
                  (gmn_abc_property_is(p, "shift") && set_interval(p.value, true, &set->shift)) ||
                  (gmn_abc_property_is(p, "instrument") && set_instrument(set, p.value));
    if (is_set)
        set->changed |= ABC_NEW_INTERVALS | ABC_NEW_TRANSPOSITION;
    if (gmn_interval_fifths(before) != gmn_interval_fifths(gmn_abc_score_shift(set)))
        set->changed |= ABC_NEW_KEY;
    return is_set;
}

bool gmn_abc_set_staff_property(abc_reader *r, abc_settings *set, abc_property p)
{
    if (!p.value)
        return (strlen(p.name) > 1 && set_clef(set, p.name)) || set_stem(set, p.name);
    if (gmn_abc_property_is(p, "clef cl"))
        return set_clef(set, p.value);
    if (gmn_abc_property_is(p, "middle m"))
        return set_middle(set, p.value);
    if (gmn_abc_property_is(p, "octave"))
        return set_number(p.value, -4, 4, &set->octave);
    if (gmn_abc_property_is(p, "stem stems"))
        return set_stem(set, p.value);
    if (gmn_abc_property_is(p, "transpose t") &&
        set_number(p.value, -ABC_MOST_SEMITONES, ABC_MOST_SEMITONES, &set->transpose))
        set->changed |= ABC_NEW_TRANSPOSITION | ABC_NEW_TRANSPOSE_PROPERTY;
    else if (gmn_abc_property_is(p, "stafflines") && set_number(p.value, 0, 9, &set->staff_lines))
        set->changed |= ABC_NEW_LINES;
    else if (gmn_abc_property_is(
                 p, "scale staffscale gstem dyn lyrics gchord space spc staves stv brace brc "
                    "bracket brk cue"))
        gmn_report_layout(r->ctx, gmn_abc_place(r));
    else
        return set_intervals(set, p);
    return true;
}
