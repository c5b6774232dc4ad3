/* Reads the fields that describe a tune in words, such as its title, composer and history. */
#include "formats/abc/read/reader.h"

void gmn_abc_add_header(abc_reader *r, gmn_tag *tag)
{
    gmn_notation_add_mark(r->notation, r->header.end, tag, GMN_EDGE_NONE);
    r->header.end = &(*r->header.end)->next;
}

void gmn_abc_add_info(abc_reader *r, const char *name, const char *value)
{
    gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_INFO, name);
    gmn_tag_set_text(r->score, tag, GMN_PARAM_VALUE, value);
    gmn_abc_add_header(r, tag);
}

void gmn_abc_end_prose(abc_reader *r)
{
    r->prose.text.size = r->prose.trimmed_size;
    if (r->prose.text.size)
        gmn_abc_add_info(r, r->prose.field->name, gmn_buf_string(&r->prose.text));
    r->prose.text.size = r->prose.trimmed_size = 0;
    r->prose.field = NULL;
}

static const abc_catalogue_field *find_field(const abc_reader *r, char letter, const char *value)
{
    if (r->prose.field && r->prose.field->letter == letter)
        return r->prose.field;
    const abc_catalogue_field *first = gmn_abc_catalogue;
    while (first->letter != letter)
        if (!(++first)->letter)
            return NULL;
    for (const abc_catalogue_field *field = first + 1; field->letter == letter; field++)
        if (*field->prefix && gmn_text_after(value, field->prefix))
            return field;
    return first;
}

/* The first title is the tune's, later ones are subtitles, and one in the music heads a section. */
static void read_title(abc_reader *r, const char *text)
{
    if (r->voice && r->voice->started) {
        gmn_tag *tag = gmn_tag_with_text(r->score, GMN_TAG_TEXT, text);
        gmn_tag_set_side(r->score, tag, GMN_SIDE_ABOVE);
        gmn_abc_add_sign_now(r, gmn_abc_body_voice(r), tag);
    } else if (r->header.has_title) {
        gmn_abc_add_info(r, "subtitle", text);
    } else {
        gmn_abc_add_header(r, gmn_tag_with_text(r->score, GMN_TAG_TITLE, text));
        r->header.has_title = true;
    }
}

static void read_value(abc_reader *r, const abc_catalogue_field *field, const char *value)
{
    if (*field->prefix)
        value = gmn_skip_spaces(value + strlen(field->prefix));
    const char *text = gmn_abc_unescape_value(r->arena, value);
    if (field->prose) {
        if (r->prose.text.size)
            gmn_buf_char(&r->prose.text, '\n');
        gmn_buf_text(&r->prose.text, text);
        if (*text)
            r->prose.trimmed_size = r->prose.text.size;
        r->prose.field = field;
    } else if (!*text) {
        return;
    } else if (field->kind == GMN_TAG_TITLE) {
        read_title(r, text);
    } else if (field->kind == GMN_TAG_INFO) {
        gmn_abc_add_info(r, field->name, text);
    } else {
        gmn_abc_add_header(r, gmn_tag_with_text(r->score, field->kind, text));
    }
}

bool gmn_abc_read_catalogue_field(abc_reader *r, char letter, const char *value)
{
    const abc_catalogue_field *field = find_field(r, letter, value);
    if (field != r->prose.field)
        gmn_abc_end_prose(r);
    if (field)
        read_value(r, field, value);
    return field != NULL;
}
