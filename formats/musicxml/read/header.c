/* Titles, creators, rights and catalogue fields. */
#include "formats/musicxml/read/reader.h"

/* These return NULL for an empty text. */
static gmn_tag *add_tag(mx_reader *r, gmn_tag_kind kind, const char *text)
{
    if (!text || !*text)
        return NULL;
    gmn_tag *tag = gmn_tag_with_text(r->score, kind, text);
    gmn_notation_add_mark(r->notation, &r->notation->header, tag, GMN_EDGE_NONE);
    return tag;
}

static gmn_tag *add_info(mx_reader *r, const char *name, const char *text)
{
    gmn_tag *tag = text && *text ? add_tag(r, GMN_TAG_INFO, name && *name ? name : "notes") : NULL;
    if (tag)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_VALUE, text);
    return tag;
}

static void read_work(mx_reader *r, gmn_xml *node)
{
    add_tag(r, GMN_TAG_TITLE, gmn_mx_printed_text(r, gmn_xml_child(node, "work-title")));
    add_info(r, "opus", gmn_xml_child_text(node, "work-number"));
}

static void read_movement_number(mx_reader *r, gmn_xml *node)
{
    add_info(r, "number", gmn_xml_text(node));
}

/* Many programs put a piece's only title here. */
static void read_movement_title(mx_reader *r, gmn_xml *node)
{
    if (gmn_marks_find(r->notation->header, GMN_TAG_TITLE)) {
        add_info(r, "movement", gmn_mx_printed_text(r, node));
        return;
    }
    gmn_tag *title = add_tag(r, GMN_TAG_TITLE, gmn_mx_printed_text(r, node));
    if (title)
        gmn_tag_set_text(r->score, title, GMN_PARAM_MOVEMENT, "true");
}

static void read_creator(mx_reader *r, gmn_xml *node)
{
    const char *type = gmn_xml_attr(node, "type"), *name = gmn_mx_printed_text(r, node);
    if (type && gmn_text_equal_any_case(type, "composer")) {
        add_tag(r, GMN_TAG_COMPOSER, name);
        return;
    }
    bool known = gmn_mx_is_one_of(gmn_mx_creators, type);
    gmn_tag *tag = add_info(r, known ? type : "creator", name);
    if (tag && type && !known)
        gmn_tag_set_text(r->score, tag, GMN_PARAM_ROLE, type);
}

static void read_encoding(mx_reader *r, const gmn_xml *node)
{
    add_info(r, "transcriber", gmn_xml_child_text(node, "encoder"));
    add_info(r, "encoding", gmn_xml_child_text(node, "encoding-description"));
    GMN_XML_EACH(software, node, "software")
        r->is_from_finale |= strstr(software->text, "Finale") != NULL;
    GMN_XML_EACH(supports, node, "supports") {
        if (gmn_text_equal(gmn_xml_attr(supports, "element"), "beam"))
            r->notation->beams_given = gmn_text_equal(gmn_xml_attr(supports, "type"), "yes");
        gmn_xml_use_all(supports);
    }
}

static void read_identification(mx_reader *r, gmn_xml *node)
{
    GMN_XML_EACH(creator, node, "creator")
        read_creator(r, creator);
    GMN_XML_EACH(rights, node, "rights") {
        const char *type = gmn_xml_attr(rights, "type");
        gmn_tag *tag = add_tag(r, GMN_TAG_FOOTER, gmn_mx_printed_text(r, rights));
        if (tag && type)
            gmn_tag_set_text(r->score, tag, GMN_PARAM_TYPE, type);
    }
    read_encoding(r, gmn_xml_child(node, "encoding"));
    add_info(r, "source", gmn_xml_child_text(node, "source"));
    add_info(r, "relation", gmn_xml_child_text(node, "relation"));
    GMN_XML_EACH(field, gmn_xml_child(node, "miscellaneous"), "miscellaneous-field")
        add_info(r, gmn_xml_attr(field, "name"), gmn_xml_text(field));
}

void gmn_mx_read_header(mx_reader *r, gmn_xml *node)
{
    static const struct {
        const char *name;
        void (*read)(mx_reader *r, gmn_xml *node);
    } elements[] = {
        { "work", read_work },
        { "movement-number", read_movement_number },
        { "movement-title", read_movement_title },
        { "identification", read_identification },
        { "defaults", gmn_mx_read_defaults },
        { "credit", gmn_mx_read_credit },
        { "part-list", gmn_mx_read_part_list },
    };
    for (size_t i = 0; i < GMN_COUNTOF(elements); i++)
        if (gmn_xml_seek(node, elements[i].name))
            elements[i].read(r, node);
}
