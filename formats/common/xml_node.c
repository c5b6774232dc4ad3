/* Looking into the trees that the XML reader hands out. */
#include "formats/common/xml_in.h"

static bool is_spacing(const char *blanks, size_t length)
{
    return length && !memchr(blanks, '\n', length);
}

const char *gmn_xml_trim(gmn_xml *node)
{
    const char *text = gmn_skip_spaces(node->text);
    /* Any text but the empty one is the reader's own copy. */
    char *end = strchr(text, '\0');
    while (end > text && gmn_is_space(end[-1]))
        end--;
    node->trimmed = *text && (is_spacing(node->text, (size_t)(text - node->text)) ||
                              is_spacing(end, strlen(end)));
    node->padded = false;
    if (*end)
        *end = '\0';
    return node->text = text;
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
