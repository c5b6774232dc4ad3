/* Looking into the trees that the XML reader hands out. */
#include "formats/common/xml_in.h"

const char *gmn_xml_trim(gmn_xml *node)
{
    node->text = gmn_skip_spaces(node->text);
    /* Any text but the empty one is the reader's own copy. */
    for (char *end = strchr(node->text, '\0'); end > node->text && gmn_is_space(end[-1]);)
        *--end = '\0';
    node->padded = false;
    return node->text;
}

const char *gmn_xml_child_text(const gmn_xml *node, const char *name)
{
    return gmn_xml_text(gmn_xml_child(node, name));
}

int64_t gmn_xml_long_int(const char *text, int64_t absent)
{
    int64_t value = 0;
    text = gmn_skip_spaces(text);
    return gmn_scan_int(&text, &value) ? value : absent;
}

double gmn_xml_real(const char *text, double absent)
{
    if (!text)
        return absent;
    double value = 0;
    text = gmn_skip_spaces(text);
    return gmn_scan_real(&text, &value) ? value : absent;
}

gmn_xml *gmn_xml_following(const gmn_xml *node, const gmn_xml *root, bool descend)
{
    if (descend && node->children)
        return node->children;
    while (node != root && !node->next)
        node = node->parent;
    return node == root ? NULL : node->next;
}

void gmn_xml_use_all(gmn_xml *node)
{
    for (gmn_xml *at = node; at; at = gmn_xml_following(at, node, true)) {
        at->used = true;
        for (size_t i = 0; i < at->attribute_count; i++)
            at->attributes[i].used = true;
    }
}

static bool is_listed(const char *names, const char *name)
{
    return names && gmn_word_index(names, name) >= 0;
}

static void report_attributes(gmn_context *ctx, const gmn_xml *node, const gmn_xml_leftovers *known)
{
    for (size_t i = 0; i < node->attribute_count; i++) {
        const gmn_xml_attribute *attribute = &node->attributes[i];
        if (attribute->used)
            continue;
        if (is_listed(known->layout_attributes, attribute->name))
            gmn_report_layout(ctx, gmn_xml_place(node));
        else if (!is_listed(known->idle_attributes, attribute->name))
            gmn_report(ctx, GMN_DIAG_SKIPPED, gmn_xml_place(node), "skipped the %s of <%s>",
                       attribute->name, node->name);
    }
}

static void report_element(gmn_context *ctx, const gmn_xml *node, const gmn_xml_leftovers *known)
{
    if (is_listed(known->layout_elements, node->name))
        gmn_report_layout(ctx, gmn_xml_place(node));
    else if (is_listed(known->idle_elements, node->name))
        return;
    else if (node->parent)
        gmn_report(ctx, GMN_DIAG_SKIPPED, gmn_xml_place(node), "skipped <%s> in <%s>", node->name,
                   node->parent->name);
    else
        gmn_report(ctx, GMN_DIAG_SKIPPED, gmn_xml_place(node), "skipped <%s>", node->name);
}

void gmn_xml_report_unused(gmn_context *ctx, const gmn_xml *node, const gmn_xml_leftovers *known)
{
    for (const gmn_xml *at = node; at; at = gmn_xml_following(at, node, at->used)) {
        /* Most elements are leaves with nothing to report. */
        while (at->used && !at->children && !at->attribute_count && at->next && at != node)
            at = at->next;
        if (!at->used)
            report_element(ctx, at, known);
        else if (at->attribute_count && (at->attribute_count > 1 || !at->attributes->used))
            report_attributes(ctx, at, known);
    }
}

static const char *skip_past(const char *at, const char *end, const char *mark)
{
    size_t length = strlen(mark);
    for (; (size_t)(end - at) >= length; at++)
        if (memcmp(at, mark, length) == 0)
            return at + length;
    return end;
}

bool gmn_xml_root_is(const char *data, size_t size, const char *name)
{
    const char *at = data, *end = data + size;
    while (at < end && gmn_is_space(*at))
        at++;
    if (at == end || *at != '<')
        return false;
    while ((at = skip_past(at, end, "<")) < end && (*at == '?' || *at == '!'))
        if (end - at >= 3 && memcmp(at, "!--", 3) == 0)
            at = skip_past(at, end, "-->");
    const char *stop = at;
    for (; stop < end && !gmn_is_space(*stop) && *stop != '>' && *stop != '/'; stop++)
        if (*stop == ':')
            at = stop + 1;
    return (size_t)(stop - at) == strlen(name) && memcmp(at, name, strlen(name)) == 0;
}
