/* The text of elements, which MEI mixes with markup; and lists of words in attributes. */
#include "formats/mei/read/reader.h"

static void put_blank(gmn_buf *out)
{
    if (out->size && !gmn_is_space(out->data[out->size - 1]))
        gmn_buf_char(out, ' ');
}

/* White space with a line break in it is the file's own layout, and stands for one blank. */
static void put_run(gmn_buf *out, const char *text)
{
    while (*text) {
        size_t length = strcspn(text, " \t\r\n");
        gmn_buf_put(out, text, length);
        text += length;
        length = (size_t)(gmn_skip_spaces(text) - text);
        if (strspn(text, " ") < length)
            put_blank(out);
        else
            gmn_buf_put(out, text, length);
        text += length;
    }
}

static uint32_t glyph_named(const char *name)
{
    static const struct {
        const char *name;
        uint32_t code;
    } glyphs[] = {
        { "metNoteWhole", 0xECA2 },     { "metNoteHalfUp", 0xECA3 },
        { "metNoteQuarterUp", 0xECA5 }, { "metNote8thUp", 0xECA7 },
        { "metNote16thUp", 0xECA9 },    { "metAugmentationDot", MEI_METRONOME_DOT },
        { "accidentalFlat", 0x266D },   { "accidentalNatural", 0x266E },
        { "accidentalSharp", 0x266F },
    };
    for (size_t i = 0; i < GMN_COUNTOF(glyphs); i++)
        if (gmn_text_equal(glyphs[i].name, name))
            return glyphs[i].code;
    return 0;
}

/* By its name, or by a number such as "U+E1D5" or "#xE1D5". */
static bool put_symbol(gmn_buf *out, const gmn_xml *node)
{
    enum { LAST_CHARACTER = 0x10FFFF, FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF };
    static const char digits[] = "0123456789abcdef";
    const char *number = gmn_mei_either(node, "glyph.num", "glyphnum");
    uint32_t code = 0;
    for (number = number && strlen(number) > 2 ? number + 2 : "";
         *number && strchr(digits, gmn_lower(*number)) && code <= LAST_CHARACTER; number++)
        code = 16 * code + (uint32_t)(strchr(digits, gmn_lower(*number)) - digits);
    code = code ? code : glyph_named(gmn_mei_either(node, "glyph.name", "glyphname"));
    if (code < ' ' || code > LAST_CHARACTER || (code >= FIRST_SURROGATE && code <= LAST_SURROGATE))
        return false;
    gmn_buf_utf8(out, code);
    return true;
}

static void put_line_break(gmn_buf *out)
{
    while (out->size && out->data[out->size - 1] == ' ')
        out->size--;
    gmn_buf_char(out, '\n');
}

/* Text with an alignment of its own is a block, and does not go on from the text before it. */
static bool starts_block(const gmn_buf *out, const gmn_xml *node)
{
    return gmn_xml_is(node, "rend") && out->size && out->data[out->size - 1] != '\n' &&
           gmn_xml_attr(node, "halign");
}

static void put_content(gmn_buf *out, gmn_xml *node)
{
    node->used = true;
    put_run(out, node->text);
    const gmn_xml *before = NULL;
    GMN_EACH_LINKED(gmn_xml, child, node->children) {
        bool is_text = gmn_xml_is(child, GMN_XML_TEXT);
        /* Indentation between two elements was not kept. */
        if (before && !is_text && child->line != before->line)
            put_blank(out);
        before = is_text ? NULL : child;
        if (starts_block(out, child))
            put_line_break(out);
        if (gmn_xml_is(child, "lb")) {
            put_line_break(out);
            child->used = true;
        } else if (gmn_xml_is(child, "symbol")) {
            child->used = put_symbol(out, child);
        } else if (!gmn_xml_is(child, "annot") && !gmn_xml_is(child, "titlePart")) {
            gmn_xml_attr(child, "role");
            gmn_xml_attr(child, "glyph.auth");
            put_content(out, child);
        }
    }
}

char *gmn_mei_untrimmed_text(mei_reader *r, gmn_xml *node)
{
    r->text.size = 0;
    put_content(&r->text, node);
    return gmn_arena_strdup(r->arena, gmn_buf_string(&r->text));
}

char *gmn_mei_text(mei_reader *r, gmn_xml *node)
{
    r->text.size = 0;
    put_content(&r->text, node);
    return gmn_text_trimmed(r->arena, gmn_buf_string(&r->text), r->text.size);
}

static void read_exact_font(mei_reader *r, gmn_xml *node, gmn_tag *tag)
{
    const char *family = gmn_mei_either(node, "fontfam", "fontname");
    if (family)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_FONT, family);
    for (size_t i = 0; i < node->attribute_count; i++) {
        const char *size = node->attributes[i].value;
        double points = 0;
        if (gmn_xml_same(node->attributes[i].name, "fontsize") && gmn_scan_real(&size, &points) &&
            (!*size || gmn_text_equal(size, "pt"))) {
            node->attributes[i].used = true;
            gmn_tag_set_length(r->score, tag, GMN_PARAM_FSIZE, points, "pt");
        }
    }
    gmn_mei_read_look(r, node, tag);
}

void gmn_mei_read_font(mei_reader *r, gmn_xml *node, gmn_tag *tag)
{
    gmn_xml *font = gmn_xml_is(node, "rend") ? node : node->children;
    if (!gmn_xml_is(font, "rend"))
        return;
    if (r->keeps_layout)
        read_exact_font(r, font, tag);
    if (tag->kind != GMN_TAG_TEXT && tag->kind != GMN_TAG_MARK && !r->keeps_layout)
        return;
    const char *look = gmn_xml_attr(font, "rend");
    const char *enclosure = gmn_mei_meaning_of(gmn_mei_enclosures, look);
    bool bold =
        gmn_text_equal(gmn_xml_attr(font, "fontweight"), "bold") || gmn_mei_has_word(look, "bold");
    bool italic = gmn_text_equal(gmn_xml_attr(font, "fontstyle"), "italic") ||
                  gmn_mei_has_word(look, "italic");
    if (enclosure)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_ENCLOSURE, enclosure);
    if (bold || italic)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_FATTRIB, !italic ? "b" : bold ? "bi" : "i");
}

const char *gmn_mei_next_word(mei_reader *r, const char **list)
{
    if (!*list || !*(*list = gmn_skip_spaces(*list)))
        return NULL;
    const char *word = *list + (**list == '#');
    size_t length = strcspn(word, " \t\r\n");
    *list = word + length;
    return gmn_arena_text(r->arena, word, length);
}

const char *gmn_mei_type_value(mei_reader *r, const gmn_xml *node, const char *prefix)
{
    const char *list = gmn_xml_attr(node, "type");
    for (const char *word; (word = gmn_mei_next_word(r, &list));)
        if (gmn_text_after(word, prefix))
            return gmn_text_after(word, prefix);
    return NULL;
}

static void set_parameter(mei_reader *r, gmn_tag *tag, const char *key, const char *value)
{
    const char *end = value;
    double number = 0;
    if (gmn_scan_real(&end, &number) && !*end)
        gmn_tag_set_real(r->score, tag, key, number);
    else
        gmn_tag_set_text(r->score, tag, key, value);
}

void gmn_mei_read_type(mei_reader *r, const gmn_xml *node, gmn_tag *tag)
{
    const char *list = gmn_xml_attr(node, "type");
    for (const char *word; (word = gmn_mei_next_word(r, &list));) {
        for (const char *const *key = gmn_mei_type_keys; *key; key++) {
            const char *rest = gmn_text_after(word, *key);
            if (rest && *rest == '-' && gmn_tag_kind_declares(tag->kind, *key))
                set_parameter(r, tag, *key, rest + 1);
        }
    }
}
