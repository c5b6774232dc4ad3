/* Reads and writes the attributes that say how an element is drawn. */
#include "formats/musicxml/layout.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_LENGTH = 1000000, LARGEST_FONT = 1000, OPAQUE = 0xFF, ALPHA_SHIFT = 24 };

const mx_length gmn_mx_page_margins[] = { { "left-margin", GMN_PARAM_LM },
                                          { "right-margin", GMN_PARAM_RM },
                                          { "top-margin", GMN_PARAM_TM },
                                          { "bottom-margin", GMN_PARAM_BM },
                                          { 0 } };
const mx_length gmn_mx_system_margins[] = { { "left-margin", GMN_PARAM_DX },
                                            { "right-margin", GMN_PARAM_RM },
                                            { 0 } };
const mx_length gmn_mx_system_distances[] = { { "system-distance", GMN_PARAM_DISTANCE },
                                              { "top-system-distance", GMN_PARAM_TOP },
                                              { 0 } };
const mx_length gmn_mx_measure_gaps[] = { { "measure-distance", GMN_PARAM_GAP }, { 0 } };

const mx_appearance gmn_mx_appearances[MX_APPEARANCES] = {
    { "line-width", GMN_PARAM_W, GMN_TAG_LINE_WIDTH, MX_TENTHS_PER_HALF_SPACE },
    { "note-size", GMN_PARAM_SIZE, GMN_TAG_NOTE_SIZE, 100 },
    { "distance", GMN_PARAM_W, GMN_TAG_GAP, MX_TENTHS_PER_HALF_SPACE },
};

const mx_length gmn_mx_default_fonts[MX_DEFAULT_FONTS] = { { "music-font", "music" },
                                                           { "word-font", "text" },
                                                           { "lyric-font", "lyrics" } };

unsigned gmn_mx_layout_groups(const char *element)
{
    static const struct {
        const char *elements;
        unsigned groups;
    } rows[] = {
        { "slur|tied", MX_POSITION | MX_BEZIER | MX_COLOR | MX_DASHES },
        { "words|symbol|credit-words|display-text", MX_TEXT_FORMAT },
        { "rehearsal", MX_TEXT_FORMAT & ~MX_ENCLOSURE }, /* which is kept in any case */
        { "dynamics", MX_TEXT_FORMAT & ~MX_JUSTIFY },
        { "wedge", MX_POSITION | MX_COLOR | MX_SPREAD },
        { "lyric", MX_POSITION | MX_COLOR | MX_JUSTIFY },
        { "text", MX_FONT | MX_FONT_STYLE | MX_UNDERLINE },
        { "tuplet", MX_POSITION },
        { "dashes", MX_POSITION | MX_COLOR | MX_DASHES },
        { "bracket", MX_POSITION | MX_COLOR | MX_DASHES | MX_HOOK },
        { "octave-shift|glissando|slide", MX_PRINT_STYLE | MX_DASHES },
        { "other-articulation|other-notation|other-ornament|other-technical|accidental",
          MX_PRINT_STYLE | MX_GLYPH },
        { "other-direction", MX_PRINT_STYLE | MX_ALIGN | MX_GLYPH },
        { "arpeggiate|non-arpeggiate|wavy-line", MX_POSITION | MX_COLOR },
        { "metronome", MX_PRINT_STYLE | MX_ALIGN | MX_JUSTIFY },
        { "pedal|segno|coda|damp|damp-all|eyeglasses|string-mute|harp-pedals|principal-voice|"
          "accordion-registration|staff-divide|time|figured-bass",
          MX_PRINT_STYLE | MX_ALIGN },
        { "fret", MX_FONT | MX_FONT_STYLE | MX_COLOR },
        { "music-font|word-font|lyric-font", MX_FONT | MX_FONT_STYLE },
        { "kind", MX_ALIGN },
        { "scordatura|image|percussion|staff-details|transpose|for-part|measure-style", 0 },
    };
    for (size_t i = 0; i < GMN_COUNTOF(rows); i++)
        if (gmn_mx_is_one_of(rows[i].elements, element))
            return rows[i].groups;
    return MX_PRINT_STYLE;
}

static const struct {
    const char *name;
    unsigned group;
} coordinates[GMN_COORDINATES] = {
    [GMN_X] = { "default-x", MX_DEFAULT_XY },
    [GMN_Y] = { "default-y", MX_DEFAULT_XY },
    [GMN_SHIFT_X] = { "relative-x", MX_RELATIVE_XY },
    [GMN_SHIFT_Y] = { "relative-y", MX_RELATIVE_XY },
    [GMN_BEND_X] = { "bezier-x", MX_BEZIER },
    [GMN_BEND_Y] = { "bezier-y", MX_BEZIER },
};

/* Values that a letter of `fattrib` or `textformat` stands for. */
typedef struct {
    const char *name, *value;
    char letter;
} lettered;

static const lettered font_styles[] = {
    { "font-weight", "bold", 'b' },  { "font-weight", "normal", 'r' },
    { "font-style", "italic", 'i' }, { "font-style", "normal", 'n' },
    { "underline", "1", 'u' },
};
enum { UNDERLINE = GMN_COUNTOF(font_styles) - 1 };

static const lettered alignments[][4] = {
    { { "halign", "left", 'l' }, { "halign", "center", 'c' }, { "halign", "right", 'r' } },
    { { "valign", "top", 't' },
      { "valign", "middle", 'c' },
      { "valign", "bottom", 'b' },
      { "valign", "baseline", 's' } },
};

static const mx_field justify_fields[] = {
    { "@justify", GMN_PARAM_JUSTIFY, MX_WORD, .words = "left|center|right" }, { 0 }
};
static const mx_field enclosure_fields[] = {
    { "@enclosure", GMN_PARAM_ENCLOSURE, MX_WORD,
      .words = "rectangle|square|oval|circle|bracket|inverted-bracket|triangle|diamond|pentagon|"
               "hexagon|heptagon|octagon|nonagon|decagon|none" },
    { 0 }
};

static const mx_field glyph_fields[] = { { "@smufl", GMN_PARAM_GLYPH, .type = MX_NAME }, { 0 } };

const mx_field gmn_mx_scope_fields[] = {
    { "@system", GMN_PARAM_SCOPE, MX_WORD, .words = "only-top|also-top|none" }, { 0 }
};
const mx_field gmn_mx_numbering_fields[] = {
    { "measure-numbering", GMN_PARAM_NUMBERING, MX_WORD, .words = "none|measure|system" }, { 0 }
};
const mx_field gmn_mx_page_number_fields[] = { { "@page-number", GMN_PARAM_PAGE, .type = MX_NAME },
                                               { 0 } };
const mx_field gmn_mx_tie_fields[] = { { "@line-type", GMN_PARAM_LINE, MX_WORD,
                                         .words = "solid|dashed|dotted|wavy", .usual = "solid" },
                                       { 0 } };
const mx_field gmn_mx_clef_layout_fields[] = {
    { "@after-barline", GMN_PARAM_AFTER_BAR, MX_YES_NO, .usual = "no" }, { 0 }
};

/* Lengths that are no positions, with their parameter at each end. */
static const struct {
    const char *name, *keys[GMN_SECOND_END + 1];
    unsigned group;
} lengths[] = {
    { "spread", { GMN_PARAM_TIP_GAP, GMN_PARAM_DELTA_Y }, MX_SPREAD },
    { "end-length", { GMN_PARAM_HOOK_LENGTH, GMN_PARAM_HOOK_LENGTH2 }, MX_HOOK },
    { "dash-length", { GMN_PARAM_DASH }, MX_DASHES },
    { "space-length", { GMN_PARAM_DASH_GAP }, MX_DASHES },
};

/* A tempo with words and a metronome mark has a font for each. Other tags have one look. */
static unsigned groups_at(const gmn_tag *tag, gmn_tag_end end, unsigned groups)
{
    unsigned own =
        MX_POSITION | MX_BEZIER | MX_SPREAD | MX_HOOK | (tag->kind == GMN_TAG_TEMPO ? MX_FONT : 0);
    return end == GMN_FIRST_END ? groups : groups & own;
}

/* The engine's deltaY is the opening of a hairpin at its wide end. */
static const char *length_key(size_t row, const gmn_tag *tag, gmn_tag_end end)
{
    return lengths[row].keys[tag->kind == GMN_TAG_DIM ? end == GMN_FIRST_END : end];
}

static gmn_xml_attribute *find_attribute(gmn_xml *node, const char *name)
{
    for (size_t i = 0; i < node->attribute_count; i++)
        if (gmn_xml_same(node->attributes[i].name, name))
            return &node->attributes[i];
    return NULL;
}

/* What is no number, or lies beyond the limit, stays unused. */
static bool read_number(gmn_xml_attribute *attribute, double limit, double *out)
{
    const char *text = attribute ? attribute->value : "";
    if (!attribute || !gmn_scan_real(&text, out) || *text || fabs(*out) > limit)
        return false;
    return attribute->used = true;
}

/* Returns whether there are other attributes left to read. */
static bool read_position(gmn_score *score, gmn_xml *node, gmn_tag *tag, gmn_tag_end end,
                          unsigned groups)
{
    gmn_position position = { 0 };
    bool has_others = false;
    for (size_t i = 0; i < node->attribute_count; i++) {
        gmn_xml_attribute *attribute = &node->attributes[i];
        gmn_coordinate which = attribute->used ? GMN_COORDINATES : GMN_X;
        while (which < GMN_COORDINATES && !gmn_xml_same(attribute->name, coordinates[which].name))
            which++;
        double tenths = 0;
        if (which < GMN_COORDINATES && (groups & coordinates[which].group) &&
            read_number(attribute, LONGEST_LENGTH, &tenths))
            gmn_position_set(&position, which, tenths / MX_TENTHS_PER_HALF_SPACE);
        has_others |= !attribute->used;
    }
    gmn_tag_set_position(score, tag, end, &position);
    return has_others;
}

static bool read_letter(gmn_xml *node, const lettered *row)
{
    gmn_xml_attribute *attribute = row->name ? find_attribute(node, row->name) : NULL;
    return attribute && gmn_text_equal(attribute->value, row->value) && (attribute->used = true);
}

static void read_font_style(gmn_score *score, gmn_xml *node, gmn_tag *tag, unsigned groups)
{
    char letters[GMN_COUNTOF(font_styles) + 1] = "";
    for (size_t i = 0; i < GMN_COUNTOF(font_styles); i++)
        if ((groups & (i == UNDERLINE ? MX_UNDERLINE : MX_FONT_STYLE)) &&
            read_letter(node, &font_styles[i]))
            letters[strlen(letters)] = font_styles[i].letter;
    if (*letters)
        gmn_tag_set_text(score, tag, GMN_PARAM_FATTRIB, letters);
}

static void read_font(gmn_score *score, gmn_xml *node, gmn_tag *tag, gmn_tag_end end)
{
    const char *family = gmn_xml_attr(node, "font-family");
    double size = 0;
    if (family && *family)
        gmn_tag_set_text(score, tag, end ? GMN_PARAM_FONT2 : GMN_PARAM_FONT, family);
    if (read_number(find_attribute(node, "font-size"), LARGEST_FONT, &size))
        gmn_tag_set_length(score, tag, end ? GMN_PARAM_FSIZE2 : GMN_PARAM_FSIZE, size, "pt");
}

/* "#RRGGBB" or "#AARRGGBB". */
static void read_color(gmn_score *score, gmn_xml *node, gmn_tag *tag)
{
    gmn_xml_attribute *attribute = find_attribute(node, "color");
    const char *digits = attribute ? gmn_text_after(attribute->value, "#") : NULL;
    size_t count = digits ? strspn(digits, "0123456789ABCDEFabcdef") : 0;
    bool has_alpha = count == strlen("AARRGGBB");
    if (!digits || (!has_alpha && count != strlen("RRGGBB")) || digits[count])
        return;
    uint32_t value = (uint32_t)strtoul(digits, NULL, 16);
    gmn_tag_set_color(score, tag, value << 8 | (has_alpha ? value >> ALPHA_SHIFT : OPAQUE));
    attribute->used = true;
}

static void read_alignment(gmn_score *score, gmn_xml *node, gmn_tag *tag)
{
    char letters[] = "--";
    for (size_t axis = 0; axis < GMN_COUNTOF(alignments); axis++)
        for (size_t i = 0; i < GMN_COUNTOF(alignments[axis]); i++)
            if (read_letter(node, &alignments[axis][i]))
                letters[axis] = alignments[axis][i].letter;
    /* Without a halign, text is aligned as it is justified. */
    const gmn_xml_attribute *justify = find_attribute(node, "justify");
    if (*letters == '-' && justify && gmn_mx_is_one_of("left|center|right", justify->value))
        *letters = *justify->value;
    if (!gmn_text_equal(letters, "--"))
        gmn_tag_set_text(score, tag, GMN_PARAM_TEXTFORMAT, letters);
}

void gmn_mx_read_layout(gmn_score *score, gmn_xml *node, gmn_tag *tag, gmn_tag_end end,
                        unsigned groups)
{
    groups = groups_at(tag, end, groups);
    if (!read_position(score, node, tag, end, groups))
        return;
    double tenths = 0;
    for (size_t row = 0; row < GMN_COUNTOF(lengths); row++)
        if ((groups & lengths[row].group) &&
            read_number(find_attribute(node, lengths[row].name), LONGEST_LENGTH, &tenths))
            gmn_tag_set_real(score, tag, length_key(row, tag, end),
                             tenths / MX_TENTHS_PER_HALF_SPACE);
    if (groups & MX_GLYPH)
        gmn_mx_read_fields(score, node, glyph_fields, tag);
    if (groups & MX_FONT)
        read_font(score, node, tag, end);
    read_font_style(score, node, tag, groups);
    if (groups & MX_COLOR)
        read_color(score, node, tag);
    if (groups & MX_ALIGN)
        read_alignment(score, node, tag);
    if (groups & MX_JUSTIFY)
        gmn_mx_read_fields(score, node, justify_fields, tag);
    if (groups & MX_ENCLOSURE)
        gmn_mx_read_fields(score, node, enclosure_fields, tag);
}

static void write_position(gmn_xml_out *out, const gmn_scale *scale, gmn_tag *tag, gmn_tag_end end,
                           unsigned groups)
{
    unsigned wanted = 0;
    for (gmn_coordinate which = GMN_X; which < GMN_COORDINATES; which++)
        wanted |= groups & coordinates[which].group ? 1U << which : 0;
    gmn_position position = gmn_tag_position(scale, tag, end, wanted);
    for (gmn_coordinate which = GMN_X; which < GMN_COORDINATES; which++)
        if (gmn_position_has(&position, which))
            gmn_xml_set_real(out, coordinates[which].name,
                             position.at[which] * MX_TENTHS_PER_HALF_SPACE);
}

void gmn_mx_write_font_style(gmn_xml_out *out, const char *letters)
{
    const char *written = NULL;
    for (size_t i = 0; letters && i < UNDERLINE; i++)
        if (strchr(letters, font_styles[i].letter) && !gmn_text_equal(font_styles[i].name, written))
            gmn_xml_set_word(out, written = font_styles[i].name, font_styles[i].value);
}

static void write_font(gmn_xml_out *out, const gmn_scale *scale, gmn_tag *tag, gmn_tag_end end)
{
    const gmn_param *family = gmn_tag_peek(tag, end ? GMN_PARAM_FONT2 : GMN_PARAM_FONT);
    double size = 0;
    /* The schema wants a list of names between commas. */
    if (family && *family->text && *family->text != ',' && !strstr(family->text, ",,") &&
        family->text[strlen(family->text) - 1] != ',')
        gmn_xml_set(out, "font-family", gmn_tag_text(tag, family->key));
    if (gmn_tag_length_in(scale, tag, end ? GMN_PARAM_FSIZE2 : GMN_PARAM_FSIZE, "pt", "pt", &size))
        gmn_xml_set_real(out, "font-size", size);
}

static void write_color(gmn_xml_out *out, gmn_tag *tag)
{
    uint32_t color = 0;
    char text[sizeof "#AARRGGBB"];
    if (!gmn_tag_color(tag, &color))
        return;
    if ((color & OPAQUE) == OPAQUE)
        (void)snprintf(text, sizeof text, "#%06X", (unsigned)(color >> 8));
    else
        (void)snprintf(text, sizeof text, "#%08X", (unsigned)(color >> 8 | color << ALPHA_SHIFT));
    gmn_xml_set(out, "color", text);
}

static void write_alignment(gmn_xml_out *out, gmn_tag *tag, unsigned groups)
{
    const char *letters = gmn_tag_text(tag, GMN_PARAM_TEXTFORMAT);
    const gmn_param *justify = groups & MX_JUSTIFY ? gmn_tag_peek(tag, GMN_PARAM_JUSTIFY) : NULL;
    bool is_implied = letters && *letters && justify && *justify->text == *letters;
    for (size_t axis = is_implied; letters && axis < GMN_COUNTOF(alignments) && letters[axis];
         axis++)
        for (size_t i = 0; i < GMN_COUNTOF(alignments[axis]); i++)
            if (alignments[axis][i].letter == letters[axis])
                gmn_xml_set_word(out, alignments[axis][i].name, alignments[axis][i].value);
}

void gmn_mx_write_layout(gmn_xml_out *out, const gmn_scale *scale, gmn_tag *tag, gmn_tag_end end,
                         unsigned groups)
{
    groups = groups_at(tag, end, groups);
    write_position(out, scale, tag, end, groups);
    double length = 0;
    for (size_t row = 0; row < GMN_COUNTOF(lengths); row++)
        if ((groups & lengths[row].group) &&
            gmn_tag_length(scale, tag, length_key(row, tag, end), &length))
            gmn_xml_set_real(out, lengths[row].name, length * MX_TENTHS_PER_HALF_SPACE);
    if (groups & MX_GLYPH)
        gmn_mx_write_fields(out, glyph_fields, tag);
    if (groups & MX_FONT)
        write_font(out, scale, tag, end);
    const char *letters =
        groups & (MX_FONT_STYLE | MX_UNDERLINE) ? gmn_tag_text(tag, GMN_PARAM_FATTRIB) : NULL;
    if (groups & MX_FONT_STYLE)
        gmn_mx_write_font_style(out, letters);
    if ((groups & MX_UNDERLINE) && letters && strchr(letters, font_styles[UNDERLINE].letter))
        gmn_xml_set_word(out, font_styles[UNDERLINE].name, font_styles[UNDERLINE].value);
    if (groups & MX_COLOR)
        write_color(out, tag);
    if (groups & MX_ALIGN)
        write_alignment(out, tag, groups);
    if (groups & MX_JUSTIFY)
        gmn_mx_write_fields(out, justify_fields, tag);
    if (groups & MX_ENCLOSURE)
        gmn_mx_write_fields(out, enclosure_fields, tag);
}

bool gmn_mx_side_is_open(gmn_tag *tag)
{
    const gmn_param *position = gmn_tag_peek(tag, GMN_PARAM_POSITION);
    return position && gmn_text_equal(position->text, "auto") &&
           gmn_tag_text(tag, GMN_PARAM_POSITION);
}

double gmn_mx_six_digits(double value)
{
    double steps = 1;
    while (steps < 1e6 && fabs(value) * steps < 1e5)
        steps *= 10;
    return round(value * steps) / steps;
}
